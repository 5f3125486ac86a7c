"""
The sum of a function over one block of patterns, in which no integer overflows
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from sage_uosp.patterns._unbounded import _INTEGER_KINDS, _Unbounded

#: A larger value in a plain array of integers may come from a computation that wrapped around.
_LARGEST_TRUSTED = 2**40


def _block_sum(whole_set: Parent, function: Callable[[Any], Any], arrays: bool, ranks: range) -> Any:
    """Return the sum of ``function`` over the patterns with the given ``ranks``. This is the task of one worker."""
    block = whole_set.slice(ranks.start, ranks.stop)
    if arrays:
        return _array_sum(function, block, len(ranks))
    return _pattern_sum(function, block)


def _pattern_sum(function: Callable[[Any], Any], block: Iterable[Any]) -> Any:
    """Return the sum of a ``function`` of one pattern over a ``block`` that is not empty."""
    # Unlike map, a generator turns a StopIteration of the function into an error, instead of ending the sum early.
    values = (_without_overflow(function(pattern)) for pattern in block)
    first = next(values)
    return sum(values, first)


def _array_sum(function: Callable[[Any], Any], block: Parent, size: int) -> Any:
    """Return the sum of the values that ``function`` gives for the array of a ``block`` of ``size`` patterns."""
    # Here too a generator turns a StopIteration of the function into an error.
    returned = next(function(array) for array in [block.array().view(_Unbounded)])
    values = np.asarray(returned)
    if values.shape[:1] != (size,):
        raise ValueError(
            f"the summand must return one value for each of the {size} rows of a block, "
            f"not an array of shape {values.shape}"
        )
    if values.dtype.kind not in _INTEGER_KINDS:
        return _without_overflow(values.sum(axis=0))
    largest = max(int(values.max(initial=0)), -int(values.min(initial=0)))
    if largest > _LARGEST_TRUSTED and not isinstance(returned, _Unbounded):
        # The summand went over to plain arrays, and may have wrapped around there.
        try:
            values = np.asarray(function(block.array().astype(object)))
        except (TypeError, IndexError) as error:
            raise OverflowError("the summand may overflow NumPy's integers: compute with astype(object)") from error
        return _without_overflow(values.astype(object).sum(axis=0))
    dtype = np.int64 if largest * size < 2**63 else object
    return _without_overflow(values.sum(axis=0, dtype=dtype))


def _without_overflow(value: object) -> Any:
    """Return an integer as Sage's, and an array of integers as one of Python's, so that sums of them are exact."""
    if isinstance(value, (int, np.integer, np.bool_)):
        return ZZ(int(value))
    if isinstance(value, np.ndarray) and value.dtype.kind in _INTEGER_KINDS:
        return value.astype(object)
    return value
