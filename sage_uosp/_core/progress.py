"""
Progress bars
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from sage_uosp._core.optional import require

Item = TypeVar("Item")

#: Fewer steps of the interpreter are over before a bar would appear.
_QUICK = 10**5

#: How many seconds pass before a progress bar appears unasked.
PROGRESS_DELAY = 3


def progress_bar(total: int | None, description: str, show: bool | None = None, unit: str = "it") -> Any:
    """
    Return a tqdm bar, to be used in a ``with`` block. By default it appears only once the work takes seconds.

    EXAMPLES::

        sage: from sage_uosp.base.parallel import progress_bar
        sage: with progress_bar(10, 'counting') as bar:
        ....:     _ = bar.update(10)
    """
    tqdm = require("tqdm", "a progress bar", "tqdm: pip install tqdm").tqdm
    # Sage's doctests compare standard error too, so they must not see a bar that depends on the clock.
    from sage.doctest import DOCTEST_MODE

    hidden = DOCTEST_MODE if show is None else not show
    return tqdm(
        total=total, desc=description, unit=unit, leave=False, disable=hidden, delay=0 if show else PROGRESS_DELAY
    )


def with_progress(items: Iterable[Item], total: int, description: str, unit: str) -> Iterator[Item]:
    """
    Yield ``items`` under a :func:`progress_bar`, which counts each one when the next is asked for.

    EXAMPLES::

        sage: from sage_uosp.base.parallel import with_progress
        sage: sum(with_progress(range(4), 4, 'adding', 'term'))
        6
    """
    with progress_bar(total, description, unit=unit) as bar:
        for item in items:
            yield item
            bar.update()


def paced(items: Iterable[Item], total: int, work: float, description: str) -> Iterable[Item]:
    """Return ``items``, under a bar if they take about ``work`` steps and that is many. A hidden bar takes time."""
    return with_progress(items, total, description, " steps") if work > _QUICK else items
