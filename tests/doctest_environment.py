"""
The names that every ``sage:`` example starts with: those of a Sage prompt, and those of ``from sage_uosp import *``
"""

import sys as _sys

from sage.all_cmdline import *  # noqa: F403

import sage_uosp as _package

_broken = []
for _name in _package.__all__:
    # One broken module must not hide the results of the others. Its own examples fail, and so does test_layout.py.
    try:
        globals()[_name] = getattr(_package, _name)
    except Exception as _error:
        _broken.append(f"{_name} ({type(_error).__name__})")
if _broken:
    print("These names cannot be imported:", ", ".join(_broken), file=_sys.stderr)
