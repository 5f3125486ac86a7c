"""
Wigner matrices in floating point: the nilpotent factor, and then the body, act on columns
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from sage.rings.complex_mpfr import ComplexField
from sage.structure.parent import Parent

from sage_uosp._core.grassmann import arrays, monomial_pairs
from sage_uosp._core.grassmann.arrays import ArrayTable
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.exact import Coefficient, Data
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.progress import paced, with_progress
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.representations.wigner._float_bodies import BallBody, DoubleBody, sparse_times
from sage_uosp.representations.wigner._group_arguments import Argument, Factors
from sage_uosp.representations.wigner._lazy_matrices import Operator, table_of
from sage_uosp.representations.wigner._term_columns import (
    Column,
    coefficients,
    constant_operator,
    exponential_times,
    point_operator,
    times,
)
from sage_uosp.representations.wigner._unitary_basis import in_doubles

#: A matrix of doubles with at most so many coefficients is computed whole, even for one entry.
_SMALL = 10**6
#: The guard bits for the nilpotent factor at a high precision.
_GUARD = 64


class ByBalls(Operator):
    """The factors act on sparse columns, with guard digits."""

    def __init__(self, algebra: Parent, module: Parent, argument: Argument, factors: Factors) -> None:
        super().__init__(algebra, int(module.dimension()), argument)
        precision = algebra.base_ring().precision()
        self._numbers = numbers_of(ComplexField(precision + _GUARD))
        self._balls, soul = BallBody(module, factors.turns, factors.exponent, precision), factors.soul
        self._soul, self._terms = (
            point_operator(module, arrays.converted(soul, self._numbers)),
            masks.degree(soul.support()),
        )
        is_reflected = soul.numbers.sign(factors.sign) == -1
        self._mirror = constant_operator(self._numbers, module._reflection_matrix()) if is_reflected else None

    def _body(self, columns: list[Column]) -> list[Column]:
        places = [
            (n, mask) for n, column in enumerate(columns) for mask in {m for x in column.values() for m in x.data}
        ]
        zero = Terms(self._numbers, {})
        rows = [[columns[n].get(i, zero).data.get(mask, 0) for n, mask in places] for i in range(self.size)]
        found: list[dict[int, Data]] = [defaultdict(dict) for _ in columns]
        image = self._balls.times(rows) if places else []
        for i, row in enumerate(with_progress(image, len(image), "storing", " rows")):
            for (n, mask), c in zip(places, row):
                found[n][i][mask] = self._numbers.read(c)
        stored = with_progress(found, len(found), "storing", " columns")
        return [{i: zero.new(data) for i, data in column.items()} for column in stored]

    def image(self, columns: Sequence[Column]) -> Table:
        given = with_progress(columns, len(columns), "nilpotent factor", " columns")
        own = ({i: x.converted(self._numbers) for i, x in column.items()} for column in given)
        images = self._body([exponential_times(self._soul, column, self._terms) for column in own])
        images = images if self._mirror is None else [times(self._mirror, column) for column in images]
        rounded = [
            {i: x.converted(self.one.numbers) for i, x in column.items()}
            for column in with_progress(images, len(images), "rounding", " columns")
        ]
        return table_of(self.algebra, rounded, self.size)


def _nilpotent_levels(souls: Array, start: Array) -> list[Array]:
    """Return the monomials of each power of a point with the monomials ``souls``, times columns with ``start``."""
    levels = [start]
    while found := [
        np.unique(souls[i] | levels[-1][j]) for i, j in monomial_pairs.disjoint_pairs(souls, levels[-1], None)
    ]:
        levels.append(np.unique(np.concatenate(found)))
    return levels


class ByArrays(Operator):
    """The factors act on NumPy arrays, with an axis each for the rows, the monomials, the columns and the points."""

    def __init__(self, algebra: Parent, module: Parent, argument: Argument, factors: Factors) -> None:
        super().__init__(algebra, int(module.dimension()), argument)
        self._sign, self._argument = factors.sign, argument
        self._balls = BallBody(module, factors.turns, factors.exponent, 53)
        self._soul: dict[int, list[tuple[Any, Coefficient]]] = defaultdict(list)
        for key, x in coefficients(module, factors.soul).items():
            for mask, c in x.data.items():
                self._soul[mask].append((module._unitary_basis().basis_matrix(key), c))
        self._mirror = None
        if np.any(np.real(factors.sign) < 0):
            self._mirror = in_doubles(module._reflection_matrix(), self.size)

    def entry(self, i: int, j: int) -> Terms:
        is_small = self.one.numbers.dtype and self._is_small
        return self.whole.entry(i, j) if is_small else super().entry(i, j)

    @cached_property
    def _is_small(self) -> bool:
        return self._coefficients() <= _SMALL

    def _shape(self, columns: Sequence[Column]) -> tuple[int, ...]:
        """Return the shape of a batch."""
        if self.one.numbers.dtype:
            return ()
        rows = (*raw_form(self._argument.matrix).rows(), *(column.values() for column in columns))
        return np.broadcast_shapes(*{np.shape(c) for row in rows for x in row for c in x.data.values()})

    def _times_soul(self, levels: list[Array], monomials: Array, term: Array, spread: Callable[..., Array]) -> Array:
        total = np.zeros((self.size, len(monomials), *term.shape[2:]), dtype=complex)
        total[:, np.searchsorted(monomials, levels[0])] = term
        parts = self._soul
        if term.shape[3] == 1:
            parts = {a: [(sum(matrix * spread(c)[0] for matrix, c in terms), 1.0)] for a, terms in parts.items()}
        steps = list(enumerate(zip(levels, levels[1:]), 1))
        for k, (before, after) in paced(steps, len(steps), total.size * len(parts) / 1000, "nilpotent factor"):
            image, passed = (
                np.zeros((self.size, len(after), *term.shape[2:]), dtype=complex),
                monomial_pairs.crossings(before),
            )
            for a, terms in parts.items():
                if len(chosen := np.flatnonzero(before & a == 0)):
                    part = term[:, chosen] * ((1 - 2 * monomial_pairs.is_odd(a & passed[chosen])) / k)[:, None, None]
                    places = np.searchsorted(after, before[chosen] | a)
                    image[:, places] += sum(sparse_times(matrix, part) * spread(c) for matrix, c in terms)
            total[:, np.searchsorted(monomials, after)] += (term := image)
        return total

    def image(self, columns: Sequence[Column]) -> Table:
        numbers, shape = self.one.numbers, self._shape(columns)

        def spread(c: Coefficient) -> Array:
            return np.broadcast_to(c, shape).reshape(-1)

        start = sorted({mask for column in columns for x in column.values() for mask in x.data})
        if not start:
            return table_of(self.algebra, columns, self.size)
        levels = _nilpotent_levels(np.array(list(self._soul), dtype=np.int64), np.array(start, dtype=np.int64))
        monomials, points = np.unique(np.concatenate(levels)), math.prod(shape)
        count, subject = self.size * len(monomials) * len(columns) * points, "these columns have {} coefficients"
        limits.WIGNER["doubles"].check(count, subject, "pass a smaller batch_size" if shape else None)
        state = np.zeros((self.size, len(start), len(columns), points), dtype=complex)
        places = {mask: n for n, mask in enumerate(start)}
        for j, column in enumerate(columns):
            for i, x in column.items():
                for mask, c in x.data.items():
                    state[i, places[mask], j] = spread(c) if shape else c
        if len(levels) > 1:
            state = self._times_soul(levels, monomials, state, spread)
        body = DoubleBody(self._balls, spread)
        state = body.times(state.reshape(self.size, -1, points)).reshape(state.shape)
        if self._mirror is not None:
            state = np.where(spread(self._sign).real < 0, sparse_times(self._mirror, state), state)
        if numbers.dtype:
            return ArrayTable(numbers, monomials, state[..., 0].transpose(1, 2, 0))

        def entry(values: Array) -> Terms:
            return Terms(numbers, {m: c.reshape(shape)[()] for m, c in zip(monomials.tolist(), values) if c.any()})

        return Table(numbers, [[entry(row[:, j]) for j in range(len(columns))] for row in state], len(columns))
