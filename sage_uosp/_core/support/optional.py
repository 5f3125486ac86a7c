"""
Importing the parts that an installation may lack
"""

from __future__ import annotations

from importlib import import_module
from types import ModuleType


def require(module: str, purpose: str, needs: str) -> ModuleType:
    """
    Import ``module``, or say that ``purpose`` cannot work without ``needs``.

    EXAMPLES::

        sage: from sage_uosp.base.optional import require
        sage: require('no_such_module', 'drawing', 'a pencil: pip install pencil')
        Traceback (most recent call last):
        ...
        ImportError: drawing needs a pencil: pip install pencil
    """
    try:
        return import_module(module)
    except ImportError as error:
        raise ImportError(f"{purpose} needs {needs}") from error
