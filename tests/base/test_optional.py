import json
import subprocess
import sys
from pathlib import Path

import pytest
import sage.all

from sage_uosp.base.optional import require, start_sage


def test_present_modules_are_returned():
    assert require("json", "reading", "Python") is json
    assert start_sage() is sage.all


def test_a_missing_module_is_named_with_its_cause():
    with pytest.raises(ImportError, match=r"^drawing needs a pencil$") as caught:
        require("no_such_module", "drawing", "a pencil")
    assert caught.value.__cause__.name == "no_such_module"


def test_a_missing_sage_gets_our_message():
    # With -S the interpreter sees no installed package.
    command = [sys.executable, "-E", "-S", "-c", "import sage_uosp"]
    result = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert result.returncode == 1
    assert "sage_uosp needs SageMath" in result.stderr.splitlines()[-1]
    assert "[passagemath]" in result.stderr.splitlines()[-1]
