r"""
Contingency tables, and the sum of all transpositions as an operator on them

A rearrangement of the eigenvalues `b` against the eigenvalues `a` matters only through its *table*: `T_{ij}` counts how
often the eigenvalue `a_i` meets `b_j`. The sums of its rows and of its columns are the multiplicities. A transposition
takes 1 from `T_{ij}` and from `T_{kl}` and adds it to `T_{il}` and to `T_{kj}`, and `T_{ij} T_{kl}` of them do so.

All of this is polynomial in the last entry of the table. So it still makes sense if the last row and the last column
have one multiplicity `\mu` that is not a natural number, as a fermionic eigenvalue has. The tables are then finitely
many, and their last entries are `\mu, \mu - 1, \ldots`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, combinations, count, permutations
from math import comb, factorial, prod
from typing import NamedTuple

import numpy as np
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from scipy.special import gammaln

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp.integration.matrix_argument._arithmetic import ranges


class Margins(NamedTuple):
    """The natural multiplicities of the ``rows`` and the ``columns``, and ``last``, that of one more of each."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]
    last: Rational | None = None

    def natural(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """Return margins with the same tables up to the last entry, in which that entry never falls below zero."""
        if self.last is None:
            return self.rows, self.columns
        size = sum(self.rows)
        return (*self.rows, size), (*self.columns, size)

    def count_bound(self) -> float:
        """Return a bound for the number of tables, which is exact if all multiplicities on one side are 1."""
        log_bounds = []
        for rows, columns in permutations(map(np.array, self.natural())):
            rearrangements = gammaln(columns.sum() + 1) - gammaln(columns + 1).sum()
            # Each row is a composition, and the largest follows from the others.
            compositions = gammaln(rows + len(columns)) - gammaln(rows + 1) - gammaln(len(columns))
            log_bounds += [rearrangements, compositions.sum() - compositions.max()]
        return float(np.exp(min(*log_bounds, 200)))

    def transpositions(self) -> int:
        """Return a bound for the number of other tables that the transpositions make of one."""
        rows, columns = self.natural()
        by_margins = [
            sum(x * y for x, y in combinations([min(count, len(other)) for count in margin], 2))
            for margin, other in ((rows, columns), (columns, rows))
            if len(margin) <= len(other)
        ]
        return min(by_margins)

    def eigenvalues(self) -> list[Rational]:
        r"""
        Return the zeros of a polynomial that annihilates `\Omega`, the sum of `1 - (ij)` over all transpositions.

        On the Specht module of a shape, the sum of the transpositions is that of the contents. A shape occurs if it
        dominates both margins. With `\mu`, its first row grows or shrinks, and two shapes may give a double zero.
        """
        rows, columns = self.natural()
        size = sum(rows)
        sums = [list(accumulate(sorted(margin, reverse=True))) for margin in (rows, columns)]
        found = set()
        for shape in _dominating(size, [max(pair) for pair in zip(*sums)]):
            value = comb(size, 2) - sum(comb(part, 2) - row * part for row, part in enumerate(shape))
            if self.last is None:
                found.add((0, QQ(value)))
            else:
                lower_boxes = size - shape[0]
                found.add((lower_boxes, value + lower_boxes * (self.last - rows[-1])))
        return sorted(value for _, value in found)


def _dominating(size: int, least_sums: Sequence[int], shape: tuple[int, ...] = ()) -> Iterator[tuple[int, ...]]:
    """Yield the partitions of ``size`` that start with ``shape``, and whose partial sums reach ``least_sums``."""
    used = sum(shape)
    if used == size:
        yield shape
    elif len(shape) < len(least_sums):
        largest = min((size - used, *shape[-1:]))
        for part in range(max(least_sums[len(shape)] - used, 1), largest + 1):
            yield from _dominating(size, least_sums, (*shape, part))


def _compositions(total: int, bounds: Sequence[int]) -> Array:
    """Return all rows of natural numbers with this sum, whose entries are at most the ``bounds``."""
    found = np.zeros((1, 0), dtype=np.int32)
    for n, bound in enumerate(bounds):
        rest = total - found.sum(axis=1)
        least = np.maximum(rest - sum(bounds[n + 1 :]), 0)
        lengths = np.minimum(rest, bound) - least + 1
        found = np.column_stack([np.repeat(found, lengths, axis=0), ranges(least, lengths)])
    return found


def _all_tables(rows: Sequence[int], columns: Sequence[int]) -> Array:
    """Return the tables with these natural margins, along the first axis."""
    order = np.argsort(rows, kind="stable")
    choices = {total: _compositions(total, columns) for total in {rows[i] for i in order[:-1]}}
    remaining = np.array([columns])
    history = []
    for i in order[:-1]:
        earlier, chosen = np.nonzero((remaining[:, None] >= choices[rows[i]]).all(axis=2))
        remaining = remaining[earlier] - choices[rows[i]][chosen]
        history.append((i, earlier, chosen))
    tables = np.empty((len(remaining), len(rows), len(columns)), dtype=np.int8 if max(rows) < 128 else np.int32)
    tables[:, order[-1]] = remaining
    places = np.arange(len(remaining))
    for i, earlier, chosen in reversed(history):
        tables[:, i] = choices[rows[i]][chosen[places]]
        places = earlier[places]
    return tables


class Tables:
    """The ``natural`` tables of some margins, where the columns are the fewer."""

    def __init__(self, margins: Margins) -> None:
        self.margins = margins
        self.natural = _all_tables(*margins.natural())
        #: What the true last entry has more than the natural one.
        self.offset = QQ.zero() if margins.last is None else margins.last - sum(margins.rows)

    def __len__(self) -> int:
        return len(self.natural)

    @cached_property
    def entries(self) -> tuple[Array, Array, Array, Array]:
        """The table, the row, the column and the value of each entry that is not zero, in the order of the tables."""
        is_listed = self.natural > 0
        is_listed[:, -1, -1] |= bool(self.offset)
        owners, rows, columns = np.nonzero(is_listed)
        is_last = (rows == self.natural.shape[1] - 1) & (columns == self.natural.shape[2] - 1)
        return owners, rows, columns, self.natural[owners, rows, columns] + float(self.offset) * is_last

    @cached_property
    def probabilities(self) -> tuple[list[Rational], Array]:
        r"""
        The different shares of the rearrangements that a table has, and for each table the place of its own.

        With `\mu` they have the denominator `(\mu + 1) \cdots (\mu + k)`, where `k` is the sum of the other
        multiplicities. A factor of it that vanishes is left out.
        """
        margins = self.margins
        flat = self.natural.reshape(len(self), -1).copy()
        last_entries = flat[:, -1].copy()
        if margins.last is not None:
            flat[:, -1] = 0
        largest = np.sort(flat, axis=1)[:, -max(int((flat > 1).sum(axis=1).max()), 1) :]
        kinds, places = np.unique(np.column_stack([last_entries, largest]), axis=0, return_inverse=True)
        numerator = QQ(prod(map(factorial, margins.rows + margins.columns)))
        shares = []
        for last_entry, *others in kinds.tolist():
            share = numerator / prod(map(factorial, others))
            if margins.last is None:
                share /= factorial(sum(margins.rows))
            else:
                size = sum(margins.rows)
                share *= prod(margins.last - n for n in range(size - last_entry))
                share /= prod((margins.last + n) or 1 for n in range(1, size + 1))
            shares.append(share)
        return shares, places.ravel()

    def _keys(self) -> tuple[Array, Array]:
        """Return weights for the entries such that all tables have different weighted sums, and these sums."""
        for seed in count():
            weights = np.random.default_rng(seed).integers(2**62, size=self.natural.shape[1:])
            keys = self.natural.reshape(len(self), -1) @ weights.ravel()
            if len(np.unique(keys)) == len(keys):
                break
        return weights, keys

    @cached_property
    def omega(self) -> tuple[Array, Array, Array]:
        r"""The entries of `\Omega` and their columns, row by row, and the lengths of the rows."""
        weights, keys = self._keys()
        by_key = np.argsort(keys)
        sorted_keys = keys[by_key]
        owners, rows, columns, values = self.entries
        parts = []
        for left, right in combinations(range(self.natural.shape[2]), 2):
            in_left = np.flatnonzero(columns == left)
            in_right = np.flatnonzero(columns == right)
            counts = np.bincount(owners[in_right], minlength=len(self))
            lengths = counts[owners[in_left]]
            first = np.repeat(in_left, lengths)
            second = in_right[ranges((np.cumsum(counts) - counts)[owners[in_left]], lengths)]
            differ = rows[first] != rows[second]
            first, second = first[differ], second[differ]
            change = weights[:, right] - weights[:, left]
            new_keys = keys[owners[first]] + change[rows[first]] - change[rows[second]]
            new_tables = by_key[np.searchsorted(sorted_keys, new_keys)]
            parts.append((owners[first], new_tables, -values[first] * values[second]))
        sources, targets, rates = map(np.concatenate, zip(*parts))
        diagonal = np.arange(len(self))
        entries = np.concatenate([-np.bincount(sources, rates, len(self)), rates])
        sources = np.concatenate([diagonal, sources])
        order = np.argsort(sources, kind="stable")
        return entries[order], np.concatenate([diagonal, targets])[order], np.bincount(sources)


@lru_cache(maxsize=4)
def tables(margins: Margins) -> Tables:
    """Return the tables of some margins. The last few are kept."""
    return Tables(margins)
