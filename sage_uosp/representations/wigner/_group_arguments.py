r"""
What acts in a Wigner matrix: a group element, a point of a chart, or a point of the Lie superalgebra

The last two also name an element of the universal cover. Each can be written as a product of turns, of the exponential
of an ordinary even element, and of that of a nilpotent point.
"""

from __future__ import annotations

from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from sage.rings.complex_double import CDF
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent

from sage_uosp._core.echelon import field_of
from sage_uosp._core.grassmann import exponential, inverse_and_determinant
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.exact import KEPT, Coefficient
from sage_uosp._core.rotations import Turn, factorized
from sage_uosp._core.support import masks
from sage_uosp._core.support.protocols import SuperMatrixLike, from_raw, raw_form
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.points import Point
from sage_uosp.algebras.root_datum import RootDatum
from sage_uosp.coordinates.point import ChartPoint
from sage_uosp.groups.element import SupergroupElement
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra
from sage_uosp.integration.polynomials.generic_matrix import at_an_element
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace


class Factors(NamedTuple):
    """The product of a reflection where ``sign`` is negative, the turns, and the exponentials of two matrices."""

    sign: Coefficient
    turns: list[Turn]
    exponent: Table
    soul: Table


def _of_turns(group: Parent, algebra: Parent, turns: list[Turn]) -> Factors:
    nothing = raw_form(SuperMatrixSpace(algebra, group.superdimension()).zero())
    return Factors(nothing.numbers.one, turns, nothing, nothing)


def _soul_logarithm(table: Table, inverse_body: Table) -> Table:
    terms = masks.degree(table.support())
    return inverse_and_determinant.tidy(
        exponential.log_series(inverse_and_determinant.tidy(inverse_body @ table.soul()), terms)
    )


def _adjoint(table: Table) -> Table:
    return table.transpose().conjugate()


def _polar(body: Table) -> Table:
    """Return the unitary factor of a matrix, beside the logarithm of its positive factor on the right."""
    exponent = exponential.log(_adjoint(body) @ body).scaled(body.numbers.rational(QQ((1, 2))))
    return (body @ exponential.exp(exponent.scaled(-body.numbers.one))).beside(exponent)


class Argument:
    """An element of a group. ``sample`` stands in for a matrix of polynomials, whose component it tells."""

    #: Whether an element of the universal cover is known.
    is_lifted = False

    def __init__(self, given: Element, sample: Element | None = None) -> None:
        self.given, self._sample = given, given if sample is None else sample
        self.group = self._sample.parent()

    @property
    def element(self) -> Element:
        return self.given

    @property
    def algebra(self) -> Parent:
        return self.matrix.base_ring()

    @property
    def matrix(self) -> SuperMatrix:
        return self.element.supermatrix()

    def inverse(self) -> SuperMatrix:
        return (~self.element).supermatrix()

    def entry(self, i: int, j: int) -> Terms:
        return raw_form(self.matrix).entry(i, j)

    def sign(self) -> Terms | None:
        """Return the Berezinian of an orthosymplectic element, or ``None`` if it plainly holds no reflection."""
        if not raw_form(self.group).has_two_components:
            return None
        return raw_form(self._sample.berezinian())

    def is_identity(self) -> bool:
        """Return whether this is an exact group element that is plainly 1."""
        table = None if self.is_lifted or not self.algebra.is_exact() else raw_form(self.matrix)
        return table is not None and (table - table.identity()).is_zero()

    def is_reflected(self) -> bool:
        """Return whether the element may lie outside the identity component, for a batch at any of its points."""
        if (sign := self.sign()) is None:
            return False
        return bool((sign - 1).magnitude() > 1) if sign.numbers.epsilon else not (sign - 1).is_zero()

    def is_compact(self) -> bool:
        """Return whether a body of numbers is unitary, up to rounding."""
        if raw_form(self.group).is_unitary:
            return True
        matrix = self.matrix.truncate(1)
        body = raw_form(matrix if raw_form(matrix).numbers.epsilon else matrix.change_ring(CDF))
        return bool((_adjoint(body) @ body - body.identity()).magnitude() <= 16 * body.shape[0] * body.numbers.epsilon)

    def _turns(self, body: Table) -> tuple[Coefficient, list[Turn], Table]:
        numbers, size, bosonic = body.numbers, range(body.shape[0]), self.group.superdimension()[0]
        exponent = body.scaled(numbers.zero) if self.is_compact() else None
        if exponent is None:
            if not body.magnitude() ** 2 * numbers.allowance(KEPT) < 1:
                raise ValueError("the body is so far from unitary that half of the digits are lost: use more digits")
            both = (
                inverse_and_determinant.widened(_polar, body, 64)
                if rings.is_floating_point(numbers.ring)
                else _polar(body)
            )
            body, exponent = (both.block(size, [start + j for j in size]) for start in (0, len(size)))
        rows, sign = body.body(), self.sign()
        sign = numbers.one if sign is None else sign.converted(numbers).body()
        if bosonic:
            rows[bosonic - 1] = [c * sign for c in rows[bosonic - 1]]
        return sign, factorized(rows, numbers, raw_form(self.group).family), exponent

    def _soul(self, algebra: Parent) -> Table:
        matrix = self.matrix.change_ring(algebra)
        # The conjugate of a root of symbols would not simplify.
        is_divided = rings.is_symbolic(algebra.base_ring()) and not raw_form(self.group).family.is_self_dual
        inverse = ~matrix.truncate(1) if is_divided else self.inverse().truncate(1).change_ring(algebra)
        return _soul_logarithm(raw_form(matrix), raw_form(inverse))

    def factors(self, algebra: Parent) -> Factors:
        """Return the factors of the matrix, over a Grassmann algebra with floating-point coefficients."""
        body = raw_form(self.matrix.truncate(1).change_ring(algebra))
        return Factors(*self._turns(body), self._soul(algebra))

    def lifted_factors(self, algebra: Parent) -> Factors:
        """Return the factors of the element of the universal cover, over any Grassmann algebra."""
        raise NotImplementedError

    def has_pieces(self) -> bool:
        """Return whether this is a product of pieces that each hold a few of its symbols."""
        return False

    def pieces(self, algebra: Parent) -> list[Factors]:
        """Return the factors of those pieces, or else the lifted ones of the whole."""
        return [self.lifted_factors(algebra)]


class ChartArgument(Argument):
    """A point of a chart. Its group element is built only as far as it is needed."""

    is_lifted = True

    def __init__(self, given: ChartPoint) -> None:
        super().__init__(given)
        self.group, self._column = given.parent().group(), cache(given.column)

    @cached_property
    def element(self) -> Element:
        return self.given.group_element()

    @property
    def algebra(self) -> Parent:
        return self.given.grassmann_algebra()

    def entry(self, i: int, j: int) -> Terms:
        # In floating point the standard module is to give the very same digits.
        return raw_form(self._column(j)[i]) if raw_form(self.algebra).epsilon is None else super().entry(i, j)

    def sign(self) -> Terms | None:
        return None if raw_form(self.given)[0] == 1 else raw_form(-self.algebra.one())

    def is_compact(self) -> bool:
        return True

    def lifted_factors(self, algebra: Parent) -> Factors:
        turns = [turn for level in raw_form(self.given)[1]() for part in level for turn in part]
        factors = _of_turns(self.group, algebra, turns)
        return factors._replace(soul=self._soul(algebra)) if self.algebra.ngens() else factors

    def has_pieces(self) -> bool:
        return rings.is_symbolic(self.algebra.base_ring())

    def pieces(self, algebra: Parent) -> list[Factors]:
        if not self.has_pieces():
            return super().pieces(algebra)
        (sign, turns), bosonic, pieces = raw_form(self.given), self.group.superdimension()[0], []
        for n, (first, rest) in enumerate(turns(), 1):
            pieces += [_of_turns(self.group, algebra, [turn]) for turn in first]
            piece = _of_turns(self.group, algebra, rest)
            if self.algebra.ngens():
                piece = piece._replace(soul=Argument(self.group.embed(self.given.level_matrix(n)))._soul(algebra))
            pieces.append(piece._replace(sign=piece.sign * sign) if n == bosonic else piece)
        return pieces


class ExponentArgument(Argument):
    """A point of the Lie superalgebra, or an even element of it, which stands for its exponential."""

    is_lifted = True

    def __init__(self, given: Element, exponent: SuperMatrix, group: Parent) -> None:
        super().__init__(given)
        self.exponent, self.group = exponent, group

    @cached_property
    def matrix(self) -> SuperMatrix:
        return self.exponent.exp()

    def inverse(self) -> SuperMatrix:
        return (-self.exponent).exp()

    def sign(self) -> None:
        return None

    def lifted_factors(self, algebra: Parent) -> Factors:
        table, body = raw_form(self.exponent.change_ring(algebra)), self.exponent.truncate(1)
        soul = table.soul()
        if soul.count() and raw_form(body).count():
            whole, inverse = (raw_form(m.change_ring(algebra)) for m in (self.matrix, (-body).exp()))
            soul = _soul_logarithm(whole, inverse)
        return Factors(table.numbers.one, [], table.truncated(0), soul)


def is_group_like(value: object) -> bool:
    """Return whether a value is meant as an element of a group, and not as a number."""
    kinds = SuperMatrixLike, ChartPoint, MatrixSuperalgebraElement, Matrix, list, tuple
    return isinstance(value, kinds) or (isinstance(value, np.ndarray) and value.ndim == 2)


def _check_group(datum: RootDatum, given: Parent, what: str) -> None:
    own = datum.family.group(is_unitary=raw_form(given).is_unitary)
    if given.superdimension() != datum.sizes or not own.has_coerce_map_from(raw_form(given).plain):
        raise TypeError(f"{what} does not act on a module of {datum}, whose group is {raw_form(own).title}")


def _exponent(module: Parent, u: Point | MatrixSuperalgebraElement) -> ExponentArgument:
    datum, is_point = module._datum, isinstance(u, Point)
    source = raw_form(u.parent().lie_superalgebra() if is_point else u.parent()).whole
    name = f"{'a point' if is_point else 'an element'} of {source}"
    group = source.family.group(is_unitary=is_point)
    _check_group(datum, source.family.group(), f"{name}, with its exponential in {group},")
    if not is_point and u.odd_component():
        raise ValueError(f"{u!s:.60} has an odd part, which needs an odd Grassmann coefficient: use g.points(A)")
    matrix = u.supermatrix() if is_point else SuperMatrixSpace(u.base_ring(), datum.sizes)(u.matrix())
    if datum is not datum.whole:
        algebra, table = module.lie_superalgebra(), raw_form(matrix)
        algebra, rows = algebra.change_ring(field_of([algebra.base_ring(), table.numbers.ring])), table.rows()
        for mask in {mask for row in rows for x in row for mask in x.data}:
            algebra([[table.numbers.decode(x.data[mask]) if mask in x.data else 0 for x in row] for row in rows])
    return ExponentArgument(u, matrix, group)


def as_argument(module: Parent, u: object) -> Argument:
    """Return what a user gave, after checking that it belongs to the group of a module."""
    datum = module._datum
    if isinstance(u, (Point, MatrixSuperalgebraElement)):
        return _exponent(module, u)
    if not is_group_like(u):
        raise TypeError(
            f"a Wigner matrix is taken at a group element, a point of a chart or a point of the algebra, not {u!s:.60}"
        )
    if datum is not datum.whole:
        raise TypeError(
            f"{datum} has no group of its own: give a point of the subalgebra, or use a module of {datum.whole}"
        )
    if isinstance(u, SupergroupElement) and isinstance(u.supermatrix().base_ring(), EntryAlgebra):
        u = u.supermatrix()  # A saved Wigner matrix holds its matrix of polynomials as an element of the group.
    if isinstance(u, (ChartPoint, SupergroupElement)):
        argument = ChartArgument(u) if isinstance(u, ChartPoint) else Argument(u)
        _check_group(datum, argument.group, f"an element of {raw_form(argument.group).title}")
        return argument
    group = datum.family.group(is_unitary=False)
    if isinstance(u, SuperMatrix) and isinstance(u.base_ring(), EntryAlgebra):
        source, sample = at_an_element(u)
        _check_group(datum, source, f"a matrix of polynomials on {raw_form(source).title}")
        return Argument(from_raw(source, u), group(sample))
    if isinstance(u, SuperMatrix) and u.parent().superdimension() != datum.sizes:
        size = "({}|{})".format(*u.parent().superdimension())
        raise TypeError(f"a {size} supermatrix does not act on a module of {datum}, whose group is {group}")
    return Argument(group(u))
