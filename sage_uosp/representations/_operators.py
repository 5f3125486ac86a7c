r"""
The ways in which a Wigner matrix acts on columns, and the choice between them

Exact numbers, symbols and polynomials go through a polynomial formula. Floating-point numbers go through the factors of
the element, which stay accurate at any spin. So does everything in a module of the universal cover.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property

import numpy as np
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.structure.parent import Parent

from sage_uosp._core import arrays, limits, masks, pairs, rings
from sage_uosp._core.arrays import ArrayTable
from sage_uosp._core.coefficients import numbers_of
from sage_uosp._core.kinds import from_kernel, kernel_of
from sage_uosp._core.pairs import Array
from sage_uosp._core.policy import Coefficient, Data, Numbers
from sage_uosp._core.progress import paced, with_progress
from sage_uosp._core.rings import OutsideRing, gaussian_field
from sage_uosp._core.tables import Table
from sage_uosp._core.terms import Terms, dot
from sage_uosp.algebras.split import SplitForm
from sage_uosp.integration.entries import EntryAlgebra
from sage_uosp.representations._exact_factors import exact_entries_of
from sage_uosp.representations._float_bodies import BallBody, DoubleBody, sparse_times
from sage_uosp.representations._formulas import Place, evaluated
from sage_uosp.representations._group_arguments import Argument, Factors
from sage_uosp.representations._term_columns import (
    Column,
    coefficients,
    constant_operator,
    exponential_times,
    point_operator,
    times,
)
from sage_uosp.representations._unitary_basis import in_doubles
from sage_uosp.superlinear.grassmann import common_algebra
from sage_uosp.superlinear.radicals import RadicalField

#: Up to this degree, batches and bodies that are not unitary take the polynomials, which then lose few digits.
_LOW_DEGREE = 8
#: A matrix of doubles with at most so many coefficients is computed whole, even for one entry.
_SMALL = 10**6
#: The guard bits for the nilpotent factor at a high precision.
_GUARD = 64


def table_of(algebra: Parent, columns: Sequence[Column], height: int) -> Table:
    """Return the matrix with these sparse columns."""
    zero = kernel_of(algebra.zero())
    rows = [[column.get(i, zero) for column in columns] for i in range(height)]
    return arrays.table(zero.numbers, algebra.ngens(), rows, len(columns))


class Operator:
    """A square matrix over a Grassmann algebra, whose columns are computed when they are asked for."""

    def __init__(self, algebra: Parent, size: int, argument: Argument | None = None) -> None:
        self.algebra, self.size, self.argument = algebra, size, argument
        self._one = kernel_of(algebra.one())
        self._column = cache(lambda j: self.image([{j: self._one}]))

    def image(self, columns: Sequence[Column]) -> Table:
        """Return this matrix times some columns."""
        raise NotImplementedError

    def _coefficients(self) -> int:
        """Return a bound for the number of coefficients of the whole matrix."""
        if self.argument is None or not self.algebra.ngens() or isinstance(self.algebra, EntryAlgebra):
            return self.size**2
        soul = kernel_of(self.argument.matrix).soul()
        return self.size**2 << min(masks.degree(soul.support()), soul.count())

    def check_whole(self) -> None:
        kind = "symbols" if isinstance(self.algebra, EntryAlgebra) else self._one.numbers.kind
        limits.WIGNER[kind].check(self._coefficients(), "the whole Wigner matrix may have {} coefficients")

    @cached_property
    def whole(self) -> Table:
        self.check_whole()
        return self.image([{j: self._one} for j in range(self.size)])

    def entry(self, i: int, j: int) -> Terms:
        return self.whole.entry(i, j) if "whole" in vars(self) else self._column(j).entry(i, 0)

    def diagonal(self) -> Iterable[Terms]:
        return (self.whole.entry(n, n) for n in range(self.size))


class Stored(Operator):
    """A matrix that is known whole."""

    def __init__(self, algebra: Parent, table: Table) -> None:
        super().__init__(algebra, table.shape[0])
        self.whole = table

    def image(self, columns: Sequence[Column]) -> Table:
        return self.whole @ table_of(self.algebra, columns, self.size)


def converted(table: Table, source: Parent, target: Parent) -> Table:
    """Return a matrix over another Grassmann algebra."""
    if source is target:
        return table
    numbers = kernel_of(target)
    if source.variable_names() != target.variable_names()[: source.ngens()]:
        rows = [[kernel_of(target(from_kernel(source, x))) for x in row] for row in table.rows()]
    elif isinstance(table, ArrayTable) and numbers.dtype and target.ngens() <= pairs.MAX_GENERATORS:
        return ArrayTable(numbers, table.masks, (table.values.real if numbers.is_real else table.values + 0j))
    else:
        rows = [[x.converted(numbers) for x in row] for row in table.rows()]
    return arrays.table(numbers, target.ngens(), rows, table.shape[1])


class Converted(Operator):
    """A matrix that is computed over one ring and known to lie in another."""

    def __init__(self, algebra: Parent, source: Operator) -> None:
        super().__init__(algebra, source.size, source.argument)
        self._source = source

    def _result(self, table: Table) -> Table:
        ring = self.algebra.base_ring()
        is_real = rings.is_floating_point(ring) and rings.complex_field(ring) is not ring
        if is_real and not (isinstance(table, ArrayTable) and ring is RDF):
            table = table.real_coefficients()
        return converted(table, self._source.algebra, self.algebra)

    def image(self, columns: Sequence[Column]) -> Table:
        used = sorted({j for column in columns for j in column})
        if not used:
            return table_of(self.algebra, columns, self.size)
        part = self._result(self._source.image([{j: self._source._one} for j in used]))
        right = [{k: column[j] for k, j in enumerate(used) if j in column} for column in columns]
        return part @ table_of(self.algebra, right, len(used))

    @cached_property
    def whole(self) -> Table:
        return self._result(self._source.whole)

    def entry(self, i: int, j: int) -> Terms:
        value = self._source.entry(i, j)
        return self._result(Table(value.numbers, [[value]], 1)).entry(0, 0)

    def diagonal(self) -> Iterable[Terms]:
        return self._result(Table(self._source._one.numbers, [list(self._source.diagonal())], self.size)).rows()[0]


class _ByEntries(Operator):
    """A matrix of which a single entry costs less than a column."""

    def __init__(self, algebra: Parent, module: Parent, argument: Argument, entry: Callable[[int, int], Terms]) -> None:
        super().__init__(algebra, int(module.dimension()), argument)
        self._entry = entry

    def entry(self, i: int, j: int) -> Terms:
        return self._entry(i, j)

    def _rows(self) -> Iterable[int]:
        return with_progress(range(self.size), self.size, "Wigner matrix", " rows")

    def image(self, columns: Sequence[Column]) -> Table:
        def entry(i: int, column: Column) -> Terms:
            if len(column) == 1 and (term := next(iter(column.items())))[1] is self._one:
                return self.entry(i, term[0])
            return dot([self.entry(i, j) for j in column], list(column.values())) if column else self._one * 0

        rows = [[entry(i, column) for column in columns] for i in self._rows()]
        return arrays.table(self._one.numbers, self.algebra.ngens(), rows, len(columns))

    def diagonal(self) -> Iterable[Terms]:
        return (self.entry(n, n) for n in self._rows())


def _by_formula(algebra: Parent, module: Parent, argument: Argument) -> Operator:
    zero, sizes = kernel_of(algebra.zero()), module._datum.sizes

    def place(entry: Callable[[int, int], Terms], source: Parent) -> Place:
        own = cache(lambda i, j: kernel_of(algebra(from_kernel(source, entry(i, j)))))
        return Place(zero, sizes, entry if source is algebra else own, inverse)

    def inverse() -> Place:
        matrix = argument.inverse()
        return place(kernel_of(matrix).entry, matrix.base_ring())

    at = place(argument.entry, argument.algebra)
    if argument.is_identity():
        return _ByEntries(algebra, module, argument, lambda i, j: at.one if i == j else zero)
    return _ByEntries(algebra, module, argument, lambda i, j: evaluated((module._wigner_entry, at, i, j)))


class _ByBalls(Operator):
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
        self._reflection = constant_operator(self._numbers, module._reflection()) if is_reflected else None

    def _body(self, columns: list[Column]) -> list[Column]:
        places = [
            (n, mask) for n, column in enumerate(columns) for mask in {m for x in column.values() for m in x.data}
        ]
        zero = Terms(self._numbers, {})
        rows = [[columns[n].get(i, zero).data.get(mask, 0) for n, mask in places] for i in range(self.size)]
        found: list[dict[int, Data]] = [defaultdict(dict) for _ in columns]
        for i, row in enumerate(self._balls.times(rows) if places else ()):
            for (n, mask), c in zip(places, row):
                found[n][i][mask] = self._numbers.read(c)
        return [{i: zero.new(data) for i, data in column.items()} for column in found]

    def image(self, columns: Sequence[Column]) -> Table:
        given = with_progress(columns, len(columns), "nilpotent factor", " columns")
        own = ({i: x.converted(self._numbers) for i, x in column.items()} for column in given)
        images = self._body([exponential_times(self._soul, column, self._terms) for column in own])
        images = images if self._reflection is None else [times(self._reflection, column) for column in images]
        rounded = [{i: x.converted(self._one.numbers) for i, x in column.items()} for column in images]
        return table_of(self.algebra, rounded, self.size)


def _nilpotent_levels(souls: Array, start: Array) -> list[Array]:
    """Return the monomials of each power of a point with the monomials ``souls``, times columns with ``start``."""
    levels = [start]
    while found := [np.unique(souls[i] | levels[-1][j]) for i, j in pairs.disjoint_pairs(souls, levels[-1], None)]:
        levels.append(np.unique(np.concatenate(found)))
    return levels


class _ByArrays(Operator):
    """The factors act on NumPy arrays, with an axis each for the rows, the monomials, the columns and the points."""

    def __init__(self, algebra: Parent, module: Parent, argument: Argument, factors: Factors) -> None:
        super().__init__(algebra, int(module.dimension()), argument)
        self._module, self._factors, self._soul = module, factors, defaultdict(list)
        for key, x in coefficients(module, factors.soul).items():
            for mask, c in x.data.items():
                self._soul[mask].append((module._unitary_basis().basis_matrix(key), c))
        self._reflection = None
        if np.any(np.real(factors.sign) < 0):
            self._reflection = in_doubles(module._reflection(), self.size)

    def entry(self, i: int, j: int) -> Terms:
        is_small = self._one.numbers.dtype and self._is_small
        return self.whole.entry(i, j) if is_small else super().entry(i, j)

    @cached_property
    def _is_small(self) -> bool:
        return self._coefficients() <= _SMALL

    def _shape(self, columns: Sequence[Column]) -> tuple[int, ...]:
        """Return the shape of a batch."""
        if self._one.numbers.dtype:
            return ()
        rows = (*kernel_of(self.argument.matrix).rows(), *(column.values() for column in columns))
        return np.broadcast_shapes(*{np.shape(c) for row in rows for x in row for c in x.data.values()})

    def _times_soul(self, levels: list[Array], monomials: Array, term: Array, spread: Callable[..., Array]) -> Array:
        total = np.zeros((self.size, len(monomials), *term.shape[2:]), dtype=complex)
        total[:, np.searchsorted(monomials, levels[0])] = term
        parts = self._soul
        if term.shape[3] == 1:
            parts = {a: [(sum(matrix * spread(c)[0] for matrix, c in terms), 1.0)] for a, terms in parts.items()}
        steps = list(enumerate(zip(levels, levels[1:]), 1))
        for k, (before, after) in paced(steps, len(steps), total.size * len(parts) / 1000, "nilpotent factor"):
            image, passed = np.zeros((self.size, len(after), *term.shape[2:]), dtype=complex), pairs.crossings(before)
            for a, terms in parts.items():
                if len(chosen := np.flatnonzero(before & a == 0)):
                    part = term[:, chosen] * ((1 - 2 * pairs.is_odd(a & passed[chosen])) / k)[:, None, None]
                    places = np.searchsorted(after, before[chosen] | a)
                    image[:, places] += sum(sparse_times(matrix, part) * spread(c) for matrix, c in terms)
            total[:, np.searchsorted(monomials, after)] += (term := image)
        return total

    def image(self, columns: Sequence[Column]) -> Table:
        numbers, shape, factors = self._one.numbers, self._shape(columns), self._factors

        def spread(c: Coefficient) -> Array:
            return np.broadcast_to(c, shape).reshape(-1)

        start = sorted({mask for column in columns for x in column.values() for mask in x.data})
        if not start:
            return table_of(self.algebra, columns, self.size)
        levels = _nilpotent_levels(np.array(list(self._soul), dtype=np.int64), np.array(start, dtype=np.int64))
        monomials, points = np.unique(np.concatenate(levels)), math.prod(shape)
        count, subject = self.size * len(monomials) * len(columns) * points, "these columns have {} coefficients"
        limits.WIGNER["doubles"].check(count, subject, "pass a smaller batch_size" if shape else None)
        state, places = np.zeros((self.size, len(start), len(columns), points), dtype=complex), {}
        places.update(zip(start, range(len(start))))
        for j, column in enumerate(columns):
            for i, x in column.items():
                for mask, c in x.data.items():
                    state[i, places[mask], j] = spread(c) if shape else c
        if len(levels) > 1:
            state = self._times_soul(levels, monomials, state, spread)
        body = DoubleBody(self._module, factors.turns, factors.exponent, spread)
        state = body.times(state.reshape(self.size, -1, points)).reshape(state.shape)
        if self._reflection is not None:
            state = np.where(spread(factors.sign).real < 0, sparse_times(self._reflection, state), state)
        if numbers.dtype:
            return ArrayTable(numbers, monomials, state[..., 0].transpose(1, 2, 0))

        def entry(values: Array) -> Terms:
            return Terms(numbers, {m: c.reshape(shape)[()] for m, c in zip(monomials.tolist(), values) if c.any()})

        return Table(numbers, [[entry(row[:, j]) for j in range(len(columns))] for row in state], len(columns))


def _check_component(module: Parent, argument: Argument) -> None:
    # A batch would be computed whole for its sign, and a symbolic determinant takes long.
    is_dear = not rings.is_floating_point(ring := argument.algebra.base_ring()) and not ring.is_exact()
    if (is_dear or argument.is_reflected()) and module._reflection() is None and argument.is_reflected():
        raise ValueError(
            f"the element is not in the identity component, and {module._short_name()} knows only {module._datum}. "
            "For the other component one must choose the matrix R of one reflection r, and then D(r*u) = R*D(u). For a "
            "simple module R is fixed up to its sign, and there is none if the reflection gives another highest "
            "weight. Tensor constructions on the standard module need no choice. Otherwise use G.identity_component()"
        )


def _cover_refusal(module: Parent) -> ValueError:
    if module._polynomial_degree() is None:
        reason = "it is not known that a full turn acts there as 1, since the weights are not rational numbers"
    elif isinstance(module._datum, SplitForm) and module._datum.k1 > 2:
        reason = "a rotation by 2*pi acts on a spinor by the sign -1, so only the double cover acts"
    else:
        reason = "a full turn acts there by a sign, another phase or a Jordan block, so only a cover of the group acts"
    return ValueError(
        f"a group element does not determine its matrix in {module._short_name()}: {reason}. Give a point of a chart, "
        "or a point of the algebra for its exponential"
    )


def _takes_formula(module: Parent, argument: Argument, numbers: Numbers) -> bool:
    if module._is_linear:
        return True
    if numbers.epsilon is not None and rings.is_floating_point(numbers.ring) and argument.is_compact():
        return False
    degree = module._polynomial_degree()
    if numbers.epsilon is None and degree is None:
        module._decomposition()  # This says which number is not exact.
    return numbers.epsilon is None or (degree is not None and degree <= _LOW_DEGREE)


def _computed(module: Parent, argument: Argument, algebra: Parent) -> Operator:
    """Return the operator over a Grassmann algebra that has `i`, or over the larger one that it needs."""
    numbers, ring = kernel_of(algebra), algebra.base_ring()
    is_plain = module._datum is module._datum.whole and module._is_single_valued()
    if is_plain and not argument.has_pieces() and _takes_formula(module, argument, numbers):
        return _by_formula(algebra, module, argument)
    if numbers.epsilon is None:
        try:
            entry = exact_entries_of(module, argument.pieces(algebra), kernel_of(algebra.zero()))
        except OutsideRing as error:
            return _computed(module, argument, algebra.change_ring(error.ring or RadicalField()))
        return _ByEntries(algebra, module, argument, entry)
    if rings.is_floating_point(ring) and ring.precision() <= 53:
        algebra = algebra.change_ring(CDF)
    factors = argument.factors(algebra) if is_plain else argument.lifted_factors(algebra)
    fits = ring.precision() <= 53 and algebra.ngens() <= pairs.MAX_GENERATORS
    return (_ByArrays if fits else _ByBalls)(algebra, module, argument, factors)


def wigner_operator(module: Parent, argument: Argument) -> Operator:
    """Return the matrix by which an element acts in a module, or say why it has none."""
    module._require_size()
    if module._datum is module._datum.whole:
        if not module._is_single_valued() and not argument.is_lifted:
            raise _cover_refusal(module)
        _check_component(module, argument)
    algebra = common_algebra(argument.algebra, [module.base_ring(), QQ])
    if not module.dimension():
        return Stored(algebra, table_of(algebra, [], 0))
    if module._is_linear and module._datum is module._datum.whole:
        return _by_formula(algebra, module, argument)
    work = common_algebra(algebra, [gaussian_field()])
    # Symbols in the base ring of a module must not make floating-point numbers take the exact way.
    is_mixed = kernel_of(argument.algebra).epsilon is not None and kernel_of(algebra).epsilon is None
    if is_mixed and module._polynomial_degree() is not None:
        work = common_algebra(argument.algebra, [gaussian_field()])
    operator = _computed(module, argument, work)
    ring = algebra.base_ring()
    is_widened = operator.algebra is not work and not rings.is_floating_point(ring)
    if operator.algebra is algebra or is_widened or isinstance(algebra, EntryAlgebra) or rings.is_interval(ring):
        return operator
    return Converted(algebra, operator)
