"""
Consecutive patterns as the rows of a NumPy array

A *table* has one row for each pattern, and one column for each doubled entry below the top rows. It is filled from
left to right. Until it is complete, a row is a *prefix*: only its first columns count. A *suffix* is the rest of a
pattern. The prefixes are in decreasing lexicographic order, from that of a pattern ``first`` to that of ``last``.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

import numpy as np

from sage_uosp.patterns.scheme import Bound, DoubledEntries, _BoundedEntry, _halved, _Scheme

#: With more prefixes than this, a table looks for those with the same suffixes.
_MANY_PREFIXES = 1000
#: How many rows get their suffixes at a time. Parts that are this small need no fresh memory.
_ROWS_AT_A_TIME = 2**13
#: A double holds every integer below this exactly.
_EXACT_IN_DOUBLES = 2**53


def _narrowest_type(scheme: _Scheme) -> type:
    """Return the narrowest type that holds the entries and their differences. It makes the copies cheapest."""
    if not all(isinstance(entry, int) for entry in scheme.top):
        return object
    if scheme.largest < 2**5:
        return np.int8
    if scheme.largest < 2**13:
        return np.int16
    if scheme.largest < _EXACT_IN_DOUBLES:
        return np.int64
    return object


def _table(scheme: _Scheme, first: DoubledEntries, last: DoubledEntries) -> np.ndarray:
    """
    Return the table of the patterns from ``first`` to ``last``, both included.

    All prefixes grow together by one entry at a time. No prefix is a dead end, so the table never outgrows its final
    size.
    """
    dtype = _narrowest_type(scheme)
    table: np.ndarray = np.array([first[len(scheme.top) :]], dtype=dtype)
    bounded_entries = list(scheme.bounds())
    for n, entry in enumerate(bounded_entries):
        if len(table) > _MANY_PREFIXES and dtype is not object:
            return _completed(scheme, table, bounded_entries[n:], first, last)
        table = _extended(scheme, table, entry, first, last)
    return table


def _column(scheme: _Scheme, table: np.ndarray, at: int) -> np.ndarray:
    """Return the entry at the position ``at`` of each pattern. It may belong to a top row."""
    start = len(scheme.top)
    if at < start:
        # NumPy's full would turn a fraction into a float.
        return np.repeat(np.array([scheme.top[at]], dtype=table.dtype), len(table))
    return table[:, at - start]


def _bound_values(scheme: _Scheme, table: np.ndarray, bounds: Sequence[Bound]) -> list[np.ndarray]:
    """Return for each of the ``bounds`` a new array with its value in each row of the table."""
    return [sign * _column(scheme, table, at) + constant for at, sign, constant in bounds]


def _extended(
    scheme: _Scheme, table: np.ndarray, entry: _BoundedEntry, first: DoubledEntries, last: DoubledEntries
) -> np.ndarray:
    """Return the table that has each prefix with each value of one more ``entry``."""
    at, lower, upper = entry
    if len(table) == 1 and first[at] == last[at]:
        return table
    low = reduce(np.maximum, _bound_values(scheme, table, lower))
    high = reduce(np.minimum, _bound_values(scheme, table, upper))
    high[0] = first[at]
    low[-1] = last[at]
    counts = (((high - low) >> 1) + 1).astype(np.int64)
    table = np.repeat(table, counts, axis=0)
    # The new column is the cumulative sum of its differences. They are -2, except where a new prefix starts.
    differences = np.full(len(table), -2, dtype=table.dtype)
    differences[0] = high[0]
    differences[np.cumsum(counts[:-1])] = high[1:] - low[:-1]
    np.cumsum(differences, dtype=table.dtype, out=table[:, at - len(scheme.top)])
    return table


def _row_keys(table: np.ndarray) -> np.ndarray:
    """Return each row as one string of bytes, so that NumPy compares whole rows."""
    row_bytes = table.shape[1] * table.itemsize
    return np.ascontiguousarray(table).view(f"V{row_bytes}").ravel()


def _prefix_classes(table: np.ndarray, columns: list[int]) -> tuple[np.ndarray, np.ndarray]:
    """
    Return one prefix from each class of those that agree in ``columns``, and the number of the class of each prefix.

    The first and the last prefix have only some of their suffixes in the table, so each is a class of its own.
    """
    keys = _row_keys(table[1:-1, columns or [0]])
    _, inner_rows, inner_classes = np.unique(keys, return_index=True, return_inverse=True)
    representatives = table[np.r_[0, inner_rows + 1, -1]]
    classes = np.r_[0, inner_classes + 1, len(inner_rows) + 1]
    return representatives, classes


def _completed(
    scheme: _Scheme, table: np.ndarray, remaining: Sequence[_BoundedEntry], first: DoubledEntries, last: DoubledEntries
) -> np.ndarray:
    """
    Return the complete table of many prefixes, which lack the ``remaining`` entries.

    Prefixes that put the same bounds on these entries have the same suffixes, so only one of them is extended.
    """
    start = len(scheme.top)
    prefix_length = remaining[0][0] - start
    bounding_columns = {at - start for _, lower, upper in remaining for at, _, _ in lower + upper}
    suffixes, classes = _prefix_classes(table, sorted(bounding_columns & set(range(prefix_length))))
    for entry in remaining:
        suffixes = _extended(scheme, suffixes, entry, first, last)

    # The suffixes of the class c are in the rows from class_starts[c] up to class_starts[c + 1].
    prefixes = _row_keys(suffixes[:, :prefix_length])
    class_starts = np.r_[0, np.flatnonzero(prefixes[1:] != prefixes[:-1]) + 1, len(suffixes)]
    counts = np.diff(class_starts)[classes]

    # With zeros in their other columns, a pattern is the sum of a prefix and a suffix. The row r of the result takes
    # the suffix r + offsets[r].
    suffixes[:, :prefix_length] = 0
    table[:, prefix_length:] = 0
    prefix_starts = np.cumsum(counts) - counts
    offsets = np.repeat((class_starts[classes] - prefix_starts).astype(np.int32), counts)
    table = np.repeat(table, counts, axis=0)
    steps = np.arange(_ROWS_AT_A_TIME)
    for row in range(0, len(table), _ROWS_AT_A_TIME):
        part = offsets[row : row + _ROWS_AT_A_TIME]
        table[row : row + _ROWS_AT_A_TIME] += suffixes.take(part + steps[: len(part)] + row, axis=0)
    return table


def _coordinate_array(scheme: _Scheme, table: np.ndarray) -> np.ndarray:
    """Return the entries of ``table`` as the user sees them: halved, and with zeros and ones in a rectangle."""
    doubled = table.copy() if scheme.subtracted else table
    for at, above in scheme.subtracted.items():
        change = _column(scheme, table, at) - _column(scheme, table, above)
        doubled[:, at - len(scheme.top)] = scheme.occupation_sign * change
    if table.dtype == object:
        if scheme.largest >= _EXACT_IN_DOUBLES or any(entry != int(entry) for entry in doubled[0]):
            return np.frompyfunc(_halved, 1, 1)(doubled)
        doubled = doubled.astype(np.int64)
    has_half_integers = (doubled[0] & 1).any()
    if has_half_integers:
        return np.multiply(doubled, 0.5, dtype=np.float64)
    return (doubled >> 1).astype(np.int64)
