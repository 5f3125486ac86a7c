"""
Noticing that an integrand sums over the rows of its group, which at a symbolic size are only a corner

Such a sum arises while the integrand is built, and a polynomial in the entries no longer shows it. So the lazy products
report it to a watch, if one is set.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from sage_uosp._core.grassmann.tables import Table


@dataclass
class CornerWatch:
    """Whether an index has run over all rows of a generic matrix."""

    has_seen_sum: bool = False


_WATCH: ContextVar[CornerWatch | None] = ContextVar("watch", default=None)


@contextmanager
def watching_corners(watch: CornerWatch | None) -> Iterator[None]:
    """Let ``watch`` see the sums in a block of code."""
    token = _WATCH.set(watch)
    try:
        yield
    finally:
        _WATCH.reset(token)


def is_watched() -> bool:
    """Return whether a sum would be news to a watch."""
    watch = _WATCH.get()
    return watch is not None and not watch.has_seen_sum


def report_sum() -> None:
    """Report a sum over the rows."""
    watch = _WATCH.get()
    if watch is not None:
        watch.has_seen_sum = True


def stands_for_all_rows(constant: Table) -> bool:
    """
    Return whether a constant matrix is a multiple of a signed permutation, as a scalar or the metric is.

    Any other matrix is taken to confine a sum to its own rows on purpose.
    """
    rows = [[x for x in row if x.data] for row in constant.rows()]
    if any(len(row) != 1 for row in rows):
        return False
    return all((x - rows[0][0]).is_zero() or (x + rows[0][0]).is_zero() for (x,) in rows)
