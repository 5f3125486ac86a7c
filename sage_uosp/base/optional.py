"""
Starting Sage, and importing the parts that an installation may lack
"""

from __future__ import annotations

from importlib import import_module
from types import ModuleType

from sage_uosp._core.support.optional import require

__all__ = ["require", "start_sage"]


def start_sage() -> ModuleType:
    """
    Import Sage's top-level module and return it; Sage's other modules import in a circle without it.

    EXAMPLES::

        sage: from sage_uosp.base.optional import start_sage
        sage: start_sage().QQ
        Rational Field
    """
    try:
        return import_module("sage.all")
    except ImportError:
        return require(
            "sage.all__sagemath_modules",
            "sage_uosp",
            "SageMath: use the Python of your Sage installation, or run "
            "pip install '.[passagemath]' in the sage_uosp checkout",
        )
