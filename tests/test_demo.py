"""
The command ``python -m sage_uosp``
"""

import re

import pytest

from sage_uosp.__main__ import _main


@pytest.mark.parametrize("size", ["0 0", "1 0", "2 0", "0 2", "1 2", "3 2", "2 4", "14 0", "5 4", "7 6"])
def test_any_size_prints_small_residuals(size, capsys):
    assert _main([*size.split(), "--seed", "1"]) == 0
    output = capsys.readouterr().out
    residuals = re.findall(r"^  u\^(?:st L u = L|dagger u = 1) +(\S+)$", output, re.MULTILINE)
    assert len(residuals) == 2 and max(map(float, residuals)) < 1e-12
    assert "Gelfand pattern" in output and len(output) < 6000
    assert ("up to the Grassmann degree" in output) == (size in ("5 4", "7 6"))


def test_the_printed_seed_repeats_the_run(capsys):
    _main(["2", "2"])
    first = capsys.readouterr().out
    _main(["2", "2", *first.split()[-2:]])
    assert capsys.readouterr().out == first


@pytest.mark.parametrize(
    ("size", "cause"), [("2 3", "even"), ("-1 2", "at least 0"), ("500 2", "limit"), ("a 2", "int")]
)
def test_a_bad_size_names_the_cause(size, cause, capsys):
    with pytest.raises(SystemExit) as stop:
        _main(size.split())
    assert stop.value.code == 2 and cause in capsys.readouterr().err
