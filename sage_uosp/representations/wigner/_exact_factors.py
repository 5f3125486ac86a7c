r"""
A Wigner matrix as a product of turns and exponentials, over exact numbers or symbols

Each factor gives single entries and knows where a row may be nonzero, so one entry of the product costs little.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, reduce
from typing import Any, NamedTuple

from sage.rings.rational import Rational
from sage.structure.parent import Parent

from sage_uosp._core.echelon import components
from sage_uosp._core.grassmann import exponential
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms, dot
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.rotations import Generator, Turn
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.interrupts import checkpoint
from sage_uosp._core.support.limits import SizeLimitError
from sage_uosp._core.support.progress import progress_bar
from sage_uosp.algebras.scalars import exact_entries
from sage_uosp.algebras.sparse import by_columns, combine, multiply, transposed
from sage_uosp.representations.structure._eigenspaces import Stage, eigenvectors, rational
from sage_uosp.representations.wigner._entry_formulas import as_coefficient
from sage_uosp.representations.wigner._group_arguments import Factors
from sage_uosp.representations.wigner._term_columns import (
    Sparse,
    constant_operator,
    exponential_times,
    generator_entries,
    point_operator,
)


class LazyFactor(NamedTuple):
    entry: Callable[[int, int], Terms]
    #: The columns in which a row may be nonzero.
    reach: Callable[[int], Iterable[int]]


def diagonal_form(module: Parent, generator: Generator) -> tuple[list[Rational], Stage | None] | None:
    """Return the eigenvalues of a generator over `i` and its eigenvectors, if they are exact and form a basis."""
    try:
        entries = exact_entries(
            combine([(exact_entries(generator_entries(module, generator)), -gaussian_field().gen())])
        )
        values, stage = eigenvectors(entries, int(module.dimension()))
        weights = list(rational(values))
    except SizeLimitError:
        raise
    except ValueError:
        return None
    entries = entries if stage is None else multiply(stage[1], multiply(entries, stage[0]))
    return (weights, stage) if all(i == j for i, j in entries) else None


def _exponential(operator: Sparse, zero: Terms, size: int) -> Sparse:
    """Return the exponential of a matrix of exact numbers, block by block."""
    result = {}
    for group in components(((i, j) for j, column in operator.items() for i in column), size):
        rows = [[operator.get(j, {}).get(i, zero) for j in group] for i in group]
        block = exponential.exp(Table(zero.numbers, rows, len(group)))
        result.update({j: dict(zip(group, column)) for j, column in zip(group, block.transpose().rows())})
    return result


def _listed(operator: Sparse, zero: Terms) -> LazyFactor:
    rows = by_columns({(j, i): x for j, column in operator.items() for i, x in column.items()})
    return LazyFactor(lambda i, j: rows[i].get(j, zero), rows.__getitem__)


def _spectral(stage: Stage | None, values: Sequence[Terms]) -> LazyFactor:
    """Return the matrix with these eigenvectors and eigenvalues."""
    zero = values[0] * 0
    if stage is None:
        return _listed({n: {n: value} for n, value in enumerate(values)}, zero)
    rows, back = (by_columns(transposed(frame)) for frame in stage)

    @cache
    def entry(i: int, j: int) -> Terms:
        shares = combine(({values[n]: back[n][j]}, c) for n, c in rows[i].items() if j in back[n])
        total = sum((value.scaled(as_coefficient(zero.numbers, c)) for value, c in shares.items()), zero)
        return total.mapped(zero.numbers.shortened)

    return LazyFactor(entry, cache(lambda i: sorted({j for n in rows[i] for j in back[n]})))


def _simplified_dot(left: Sequence[Terms], right: Sequence[Terms]) -> Terms:
    total = dot(left, right)
    return total.mapped(total.numbers.shortened) if len(left) > 1 else total


class _LongSums:
    """Sums of products of symbolic entries. A long one stays as it is, and its length is estimated, not printed."""

    def __init__(self) -> None:
        self._lengths: dict[Terms, int] = {}
        self.bar: Any = None

    def _length(self, x: Terms) -> int:
        if x not in self._lengths:
            self._lengths[x] = sum(len(repr(c)) for c in x.data.values())
        return self._lengths[x]

    def __call__(self, left: Sequence[Terms], right: Sequence[Terms]) -> Terms:
        length = sum(self._length(x) * len(y.data) + self._length(y) * len(x.data) for x, y in zip(left, right))
        limits.EXPRESSION.check(length, "this entry has about {} characters")
        self.bar.update()
        if length <= 1000:
            return _simplified_dot(left, right)
        self._lengths[total := dot(left, right)] = length
        return total


def _product(factors: Sequence[LazyFactor], zero: Terms, summed: Callable[..., Terms] = _simplified_dot) -> LazyFactor:
    def times(right: LazyFactor, left: LazyFactor) -> LazyFactor:
        @cache
        def entry(i: int, j: int) -> Terms:
            column = {k: y for k in left.reach(i) if (y := right.entry(k, j)).data}
            checkpoint()
            return summed([left.entry(i, k) for k in column], list(column.values())) if column else zero

        return LazyFactor(entry, cache(lambda i: sorted({j for k in left.reach(i) for j in right.reach(k)})))

    if not factors:
        return LazyFactor(lambda i, j: zero + int(i == j), lambda i: [i])
    return reduce(times, reversed(factors))


def _turn_factors(module: Parent, turns: Sequence[Turn], zero: Terms) -> list[LazyFactor]:
    numbers, factors, scale, spinors = zero.numbers, [], zero + 1, None
    for turn in turns:
        if (form := module._diagonal_form(turn.generator)) is None:
            angle, matrix = turn.value(numbers), constant_operator(numbers, generator_entries(module, turn.generator))
            scaled = {j: {i: x.scaled(angle) for i, x in column.items()} for j, column in matrix.items()}
            factors.append(_listed(_exponential(scaled, zero, int(module.dimension())), zero))
            continue
        weights, stage = form
        values = {weight: zero.constant(numbers.shortened(turn.eigenvalue(weight, numbers))) for weight in set(weights)}
        factors.append(_spectral(stage, [values[weight] for weight in weights]))
        if turn.is_acute and numbers.kind == "exact" and any(weight.denominator() > 1 for weight in values):
            scale, spinors = scale.scaled(turn.scale(numbers)), form
    if spinors is not None:  # Those form a summand, on which a scalar commutes with everything.
        scales = zero + 1, scale
        factors.insert(0, _spectral(spinors[1], [scales[weight.denominator() > 1] for weight in spinors[0]]))
    return factors


def _piece(module: Parent, piece: Factors, zero: Terms) -> LazyFactor:
    size, factors = int(module.dimension()), _turn_factors(module, piece.turns, zero)
    if zero.numbers.sign(piece.sign) == -1:
        factors.insert(0, _listed(constant_operator(zero.numbers, module._reflection_matrix()), zero))
    if piece.exponent.count():
        factors.append(_listed(_exponential(point_operator(module, piece.exponent), zero, size), zero))
    if terms := masks.degree(piece.soul.support()):
        operator = point_operator(module, piece.soul)
        column = cache(lambda j: exponential_times(operator, {j: zero + 1}, terms))
        factors.append(LazyFactor(lambda i, j: column(j).get(i, zero), lambda i: range(size)))
    return _product(factors, zero)


def exact_entries_of(module: Parent, pieces: Sequence[Factors], zero: Terms) -> Callable[[int, int], Terms]:
    """Return the entries of the matrix of a product of pieces. ``OutsideRing`` asks for symbols."""
    sums = _LongSums()
    product = _product([_piece(module, piece, zero) for piece in pieces], zero, sums)

    def entry(i: int, j: int) -> Terms:
        with progress_bar(None, "Wigner function", unit=" sums") as sums.bar:
            return product.entry(i, j)

    return entry if zero.numbers.kind == "symbols" else product.entry
