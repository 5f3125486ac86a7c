"""
Saved files

Every parent and element is pickled as a call of a public constructor or method, so that a file does not depend on
the private layout of a class. The arguments are written as plain data, so that it does not depend on the version of
Sage or NumPy either. Files name :func:`restore` by its module: it must never move.
"""

from __future__ import annotations

from typing import Any

import sage_uosp
from sage_uosp.base.plain_data import from_plain, to_plain

FORMAT_VERSION = 1


def saved_call(owner: object, name: str, *args: object, **kwds: object) -> tuple[Any, ...]:
    """
    Return the value of ``__reduce__`` for the object ``owner.name(*args, **kwds)``.

    An ``owner`` of ``None`` stands for the package, and the name ``'__call__'`` for ``owner(*args, **kwds)``.

    EXAMPLES::

        sage: from sage_uosp.base.saving import saved_call
        sage: function, data = saved_call(QQ['x'], '__call__', [1/2, 3])
        sage: function(*data)
        3*x + 1/2
        sage: saved_call(QQ, '_an_element_')
        Traceback (most recent call last):
        ...
        ValueError: a saved file may call only public names, not '_an_element_'
    """
    if name.startswith("_") and not name.endswith("__"):
        raise ValueError(f"a saved file may call only public names, not {name!r}")
    owner, args, values = to_plain((owner, args, tuple(kwds.values())))
    return restore, (FORMAT_VERSION, owner, name, args, ["dict", tuple(kwds), values])


def restore(version: int, owner: object, name: str, args: object, kwds: object) -> Any:
    """
    Rebuild an object from the data of :func:`saved_call`.

    EXAMPLES::

        sage: from sage_uosp.base.saving import restore
        sage: restore(99, None, 'UOSp', (3, 2), {})
        Traceback (most recent call last):
        ...
        ValueError: this file has format version 99, but sage_uosp ... reads versions up to 1: upgrade sage_uosp
    """
    if version > FORMAT_VERSION:
        raise ValueError(
            f"this file has format version {version}, but sage_uosp {sage_uosp.__version__} "
            f"reads versions up to {FORMAT_VERSION}: upgrade sage_uosp"
        )
    owner, args, kwds = from_plain((owner, args, kwds))
    if owner is None:
        owner = sage_uosp
    return getattr(owner, name)(*args, **kwds)
