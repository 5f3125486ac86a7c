import json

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
