"""
Sparse columns of Grassmann numbers over any ring, and the exact factors of a Wigner matrix that act on them
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import reduce

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_uosp._core import exponential
from sage_uosp._core.blocks import components
from sage_uosp._core.kinds import from_kernel
from sage_uosp._core.limits import SizeLimitError
from sage_uosp._core.policy import Data, Numbers
from sage_uosp._core.progress import with_progress
from sage_uosp._core.rings import gaussian_field
from sage_uosp._core.rotations import Generator, Turn
from sage_uosp._core.tables import Table
from sage_uosp._core.terms import Terms, accumulate
from sage_uosp.algebras.scalars import exact_entries, in_ring, with_imaginary_unit
from sage_uosp.algebras.sparse import Entries, by_columns, combine, multiply
from sage_uosp.representations._formulas import as_coefficient
from sage_uosp.representations._model import Stage, eigenvectors

#: The nonzero entries of a column, and the nonzero columns of a matrix.
Column = dict[int, Terms]
Operator = dict[int, Column]


def times(operator: Operator, column: Column) -> Column:
    """Return a matrix times a column."""
    totals: dict[int, Data] = defaultdict(dict)
    for k, y in column.items():
        for i, x in operator.get(k, {}).items():
            accumulate(totals[i], x.data, y.data, None)
    entries = ((i, y.new(total)) for i, total in totals.items())
    return {i: x for i, x in entries if x.data}


def tidied(column: Column) -> Column:
    return {i: x.mapped(x.numbers.tidy) for i, x in column.items()}


def constant_operator(numbers: Numbers, entries: Entries) -> Operator:
    return by_columns({place: Terms(numbers, {0: as_coefficient(numbers, c)}) for place, c in entries.items()})


def coefficients(module: Parent, point: Table) -> dict[Hashable, Terms]:
    """Return the nonzero coefficients of a point in the basis of the algebra, which are entries of its matrix."""
    entries = ((key, point.entry(*key)) for key in module.lie_superalgebra().indices())
    return {key: x for key, x in entries if x.data}


def point_operator(module: Parent, point: Table) -> Operator:
    """Return the matrix by which a point of the algebra acts."""
    operator: Operator = defaultdict(dict)
    for key, x in coefficients(module, point).items():
        for j, column in module._columns(key).items():
            for i, c in column.items():
                term = x.scaled(as_coefficient(point.numbers, c))
                operator[j][i] = operator[j][i] + term if i in operator[j] else term
    return operator


def exponential_times(operator: Operator, column: Column, terms: int) -> Column:
    """Return the exponential of a matrix times a column, if the series ends after so many terms."""
    total = dict(column)
    for k in range(1, terms + 1):
        column = tidied({i: x * QQ((1, k)) for i, x in times(operator, column).items()})
        total.update({i: total[i] + x if i in total else x for i, x in column.items()})
    return total


def generator_entries(module: Parent, generator: Generator) -> Entries:
    """Return the matrix of a generator of turns in a module."""
    algebra = module.lie_superalgebra()
    algebra = algebra.change_ring(with_imaginary_unit(algebra.base_ring()))
    return module._operator(from_kernel(algebra, in_ring(algebra.base_ring(), dict(generator))))


def diagonal_form(module: Parent, generator: Generator) -> tuple[list[Rational], Stage | None] | None:
    """Return the eigenvalues of a generator over `i` and its eigenvectors, if they are exact and form a basis."""
    try:
        entries = exact_entries(
            combine([(exact_entries(generator_entries(module, generator)), -gaussian_field().gen())])
        )
        weights, stage = eigenvectors(entries, int(module.dimension()))
    except SizeLimitError:
        raise
    except ValueError:
        return None
    entries = entries if stage is None else multiply(stage[1], multiply(entries, stage[0]))
    return (weights, stage) if all(i == j for i, j in entries) else None


def _exponential(operator: Operator, zero: Terms, size: int) -> Operator:
    """Return the exponential of a matrix of exact numbers, block by block."""
    result = {}
    for group in components(((i, j) for j, column in operator.items() for i in column), size):
        rows = [[operator.get(j, {}).get(i, zero) for j in group] for i in group]
        block = exponential.exp(Table(zero.numbers, rows, len(group)))
        result.update({j: dict(zip(group, column)) for j, column in zip(group, block.transpose().rows())})
    return result


def _spectral(stage: Stage | None, values: Sequence[Terms]) -> list[Operator]:
    """Return the factors of the matrix with these eigenvectors and eigenvalues."""
    diagonal = {n: {n: value} for n, value in enumerate(values)}
    frames = [constant_operator(values[0].numbers, frame) for frame in stage or ()]
    return [*frames[:1], diagonal, *frames[1:]]


def _turn_factors(module: Parent, turns: Sequence[Turn], zero: Terms) -> list[list[Operator]]:
    numbers, factors, scale, spinors = zero.numbers, [], zero + 1, None
    for turn in turns:
        if (form := module._diagonal_form(turn.generator)) is None:
            angle, matrix = turn.value(numbers), constant_operator(numbers, generator_entries(module, turn.generator))
            scaled = {j: {i: x.scaled(angle) for i, x in column.items()} for j, column in matrix.items()}
            factors.append([_exponential(scaled, zero, int(module.dimension()))])
            continue
        weights, stage = form
        values = {weight: zero.constant(turn.eigenvalue(weight, numbers)) for weight in set(weights)}
        factors.append(_spectral(stage, [values[weight] for weight in weights]))
        if turn.is_acute and any(weight.denominator() > 1 for weight in values):
            scale, spinors = scale.scaled(turn.scale(numbers)), form
    if spinors is not None:  # Those form a summand, on which a scalar commutes with everything.
        factors.insert(0, _spectral(spinors[1], [scale if x.denominator() > 1 else zero + 1 for x in spinors[0]]))
    return factors


def exact_body(module: Parent, turns: Sequence[Turn], exponent: Table) -> Callable[[list[Column]], list[Column]]:
    """Return the action on columns of some turns times an exponential. ``OutsideRing`` asks for symbols."""
    zero = Terms(exponent.numbers, {})
    factors = _turn_factors(module, turns, zero)
    if exponent.count():
        factors.append([_exponential(point_operator(module, exponent), zero, int(module.dimension()))])

    def image(column: Column) -> Column:
        for operators in reversed(factors):
            column = tidied(reduce(lambda column, operator: times(operator, column), reversed(operators), column))
        return column

    return lambda columns: list(map(image, with_progress(columns, len(columns), "Wigner matrix", " columns")))
