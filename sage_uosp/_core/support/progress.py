"""
Progress bars
"""

from __future__ import annotations

import os
import threading
from collections.abc import Iterable, Iterator
from functools import cache
from numbers import Integral
from time import monotonic
from typing import Any, TypeVar

from sage_uosp._core.support.optional import require

Item = TypeVar("Item")

#: Fewer steps of the interpreter are over before a bar would appear.
_QUICK_STEPS = 10**5

#: How many seconds pass before a progress bar appears unasked.
PROGRESS_DELAY = 3


def _python_number(count: float) -> float:
    """Return a count as a Python number. A quotient of Sage's integers is a rational, which tqdm cannot print."""
    return int(count) if isinstance(count, Integral) else float(count)


@cache
def _bar_class() -> type:
    """Return tqdm without its lock between processes, which would fix the start method of ``multiprocessing``."""
    tqdm: Any = require("tqdm", "a progress bar", "tqdm: pip install tqdm").tqdm

    class ProgressBar(tqdm):
        # The monitor is a thread, which would make a later fork unsafe.
        monitor_interval = 0

        def update(self, n: float = 1) -> bool | None:
            return super().update(_python_number(n))

    ProgressBar.set_lock(threading.RLock())
    return ProgressBar


def _are_bars_wanted() -> bool:
    """Return whether a bar may appear unasked."""
    # Sage's doctests compare standard error too, so they must not see a bar that depends on the clock.
    from sage.doctest import DOCTEST_MODE

    return not DOCTEST_MODE and os.environ.get("TQDM_DISABLE", "").lower() in ("", "0", "false")


def progress_bar(total: int | None, description: str, show: bool | None = None, unit: str = "it") -> Any:
    """
    Return a tqdm bar, to be used in a ``with`` block. By default it appears only once the work takes seconds.

    The environment variable ``TQDM_DISABLE=1`` hides every bar that is not asked for with ``show=True``.

    EXAMPLES::

        sage: from sage_uosp.base.parallel import progress_bar
        sage: with progress_bar(10, 'counting') as bar:
        ....:     _ = bar.update(10)
    """
    is_shown = _are_bars_wanted() if show is None else show
    delay = 0 if show else PROGRESS_DELAY
    length = None if total is None else _python_number(total)
    # With miniters=0 each update looks at the clock, so the bar keeps moving when the steps get slower.
    return _bar_class()(
        total=length, desc=description, unit=unit, leave=False, disable=not is_shown, delay=delay, miniters=0
    )


class DelayedBar:
    """A :func:`progress_bar` that is made only when it would appear, so that short work does not pay for it."""

    def __init__(self, total: int | None, description: str, unit: str, is_slow: bool = False) -> None:
        self._options = total, description, unit
        self._count: float = 0
        self._bar: Any = None
        delay = 0 if is_slow else PROGRESS_DELAY
        self._appears_at = monotonic() + delay

    def __enter__(self) -> DelayedBar:
        self.update(0)
        return self

    def __exit__(self, *exception: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def update(self, steps: float = 1) -> None:
        """Count some steps. With 0, only the time on the bar moves."""
        if self._bar is not None:
            self._bar.update(steps)
            return
        self._count += steps
        if monotonic() >= self._appears_at:
            total, description, unit = self._options
            self._bar = progress_bar(total, description, _are_bars_wanted(), unit)
            self._bar.update(self._count)


def with_progress(
    items: Iterable[Item], total: int, description: str, unit: str, is_slow: bool = False
) -> Iterator[Item]:
    """
    Yield ``items`` under a :func:`progress_bar`, which counts each one when the next is asked for.

    A bar moves only between items. If one item ``is_slow`` and takes seconds, the bar appears before the first.

    EXAMPLES::

        sage: from sage_uosp.base.parallel import with_progress
        sage: sum(with_progress(range(4), 4, 'adding', 'term'))
        6
    """
    with DelayedBar(total, description, unit, is_slow) as bar:
        for item in items:
            yield item
            bar.update()


def with_progress_if_long(items: Iterable[Item], total: int, work: float, description: str) -> Iterable[Item]:
    """Return ``items``, under a bar if they take about ``work`` steps and that is many. A hidden bar takes time."""
    return with_progress(items, total, description, " steps") if work > _QUICK_STEPS else items
