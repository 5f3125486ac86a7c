r"""
What acts in a Wigner matrix: a group element or an invertible supermatrix, a point of a chart, or an exponential

The last two also name an element of the universal cover, except that a chart with minus signs gives only its group
element. Each can be written as a product of turns, of the exponential of an ordinary even element, and of that of a
nilpotent point.
"""

from __future__ import annotations

import math
from functools import cache, cached_property
from typing import NamedTuple

from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.families import Family
from sage_uosp._core.grassmann import exponential
from sage_uosp._core.grassmann.inverse_and_determinant import tidy
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.exact import KEPT, Coefficient
from sage_uosp._core.rotations import Turn, factorized
from sage_uosp._core.support import masks
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.points import Point
from sage_uosp.coordinates.point import ChartPoint
from sage_uosp.representations.wigner._polar import adjoint, halved, polar_decomposition
from sage_uosp.representations.wigner._term_columns import own_generator
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace

#: A body counts as unitary if it is so up to this many rounding errors for each row.
_UNITARY_ERRORS = 16
#: Up to this condition number, and this size of its entries, an invertible matrix needs no guard digits.
_WELL_CONDITIONED = 2**10


class ElementFactors(NamedTuple):
    r"""
    An element as the product `r \, t_1 \cdots t_n \exp(X) \exp(N)`.

    Here `r` negates the last bosonic row where ``sign`` is negative, and the `t_k` are the ``turns``. The ``exponent``
    `X` is an ordinary even matrix, and the ``soul`` `N` is a nilpotent point of the algebra.
    """

    sign: Coefficient
    turns: list[Turn]
    exponent: Table
    soul: Table


def _product_of_turns(group: Parent, algebra: Parent, turns: list[Turn]) -> ElementFactors:
    """Return the factors of an element that has nothing but these turns."""
    zero = raw_form(SuperMatrixSpace(algebra, group.superdimension()).zero())
    return ElementFactors(sign=zero.numbers.one, turns=turns, exponent=zero, soul=zero)


def _soul_logarithm(u: Table, inverse_body: Table) -> Table:
    r"""Return the nilpotent `N` with `u = u_0 \exp N`, where `u_0` is the body. The series of the logarithm ends."""
    generators = masks.degree(u.support())
    return tidy(exponential.log_series(tidy(inverse_body @ u.soul()), generators))


def _far_from_unitary() -> ValueError:
    """Return the error for an element whose rounding errors are too large for a Wigner matrix."""
    return ValueError("the body is so far from unitary that half of the digits are lost: use more digits")


class Argument:
    """
    An element `u` of a group, as the argument of a Wigner matrix. ``given`` is what a saved matrix keeps of it.

    For a matrix of polynomials, ``sample`` is its value at one element, which tells its group and its component.
    """

    #: Whether an element of the universal cover is known.
    is_lifted = False

    def __init__(self, given: Element, sample: Element | None = None) -> None:
        self.given = given
        self._sample = given if sample is None else sample
        self.group = self._sample.parent()

    @property
    def family(self) -> Family:
        """The member of a family that the group is."""
        return raw_form(self.group).family

    @property
    def _may_be_boost(self) -> bool:
        """Whether the rounding errors of the body may grow with its entries."""
        return self.family.signature.has_minus_signs

    @property
    def element(self) -> Element:
        """`u` as an element of its group."""
        return self.given

    @property
    def algebra(self) -> Parent:
        """The Grassmann algebra of the entries of `u`."""
        return self.matrix.base_ring()

    @property
    def given_algebra(self) -> Parent:
        """The Grassmann algebra in which `u` was given. It has fewer digits if :attr:`algebra` has guard digits."""
        return self.algebra

    @property
    def matrix(self) -> SuperMatrix:
        """`u` as a supermatrix."""
        return self.element.supermatrix()

    def inverse(self) -> SuperMatrix:
        """Return `u^{-1}` as a supermatrix."""
        return (~self.element).supermatrix()

    def entry(self, i: int, j: int) -> Terms:
        """Return `u_{ij}`."""
        return raw_form(self.matrix).entry(i, j)

    def component_sign(self) -> Terms | None:
        """Return the Berezinian 1 or -1, or ``None`` if the element plainly holds no reflection."""
        if not raw_form(self.group).is_disconnected:
            return None
        return raw_form(self._sample.berezinian())

    def is_identity(self) -> bool:
        """Return whether this is an exact group element that is plainly 1."""
        if self.is_lifted or not self.algebra.is_exact():
            return False
        table = raw_form(self.matrix)
        return (table - table.identity()).is_zero()

    def may_be_reflected(self) -> bool:
        """Return whether the element may lie outside the identity component, for a batch at any of its points."""
        sign = self.component_sign()
        if sign is None:
            return False
        if sign.numbers.epsilon:
            return bool((sign - 1).magnitude() > 1)  # It is near 0 or near 2.
        return not (sign - 1).is_zero()

    def has_unitary_body(self) -> bool:
        """Return whether a body of numbers is unitary, up to rounding."""
        return (raw_form(self.group).is_unitary and self.family.is_compact) or self._is_body_near_unitary()

    def _is_body_near_unitary(self) -> bool:
        """Return :meth:`has_unitary_body`, from the entries."""
        matrix = self.matrix.truncate(1)
        if not raw_form(matrix).numbers.epsilon:
            matrix = matrix.change_ring(CDF)
        body = raw_form(matrix)
        deviation = (adjoint(body) @ body - body.identity()).magnitude()
        return bool(deviation <= _UNITARY_ERRORS * body.shape[0] * body.numbers.epsilon)

    @cached_property
    def boost_bits(self) -> float:
        """
        The binary logarithm of the largest entry of the body, for one element that may be a boost.

        So many bits may cancel in each product with it. For other groups, and for a batch, it is 0.
        """
        ring = self.algebra.base_ring()
        is_batch = raw_form(self.algebra).epsilon is not None and not rings.is_floating_point(ring)
        if is_batch or not self._may_be_boost:
            return 0
        bodies = (self.matrix.truncate(1), self.inverse().truncate(1))
        return math.log2(max(1, *(raw_form(body).magnitude() for body in bodies)))

    def nilpotent_factor(self, algebra: Parent) -> Table:
        r"""Return the nilpotent `N` with `u = u_0 \exp N`, where `u_0` is the body."""
        matrix = self.matrix.change_ring(algebra)
        if rings.is_symbolic(algebra.base_ring()) and not self.family.is_self_dual:
            # The group inverts by a conjugation, and the conjugate of a root of symbols would not simplify.
            inverse_body = ~matrix.truncate(1)
        else:
            inverse_body = self.inverse().truncate(1).change_ring(algebra)
        return _soul_logarithm(raw_form(matrix), raw_form(inverse_body))

    def _in_algebra(self, table: Table) -> Table:
        """Return the projection of a matrix onto the Lie superalgebra of the group."""
        return halved(table - self.family.inverse(table))

    def _far_factors(self, algebra: Parent) -> tuple[Table, Table, Table]:
        r"""
        Return `U`, `X` and `N` with `u = U \exp(X) \exp(N)`, for a body that is not unitary.

        Rounding has moved `u` off the group. A boost magnifies that in `N`, so there the factors are put back into the
        group, and their product is compared with `u`.
        """
        u = raw_form(self.matrix.change_ring(algebra))
        body = u.truncated(0)
        is_boost = self.boost_bits > 0
        allowance = raw_form(self.algebra).allowance(KEPT) or u.numbers.allowance(KEPT)
        if not body.magnitude() ** (1 if is_boost else 2) * allowance < 1:
            raise _far_from_unitary()
        unitary, exponent = polar_decomposition(body, raw_form(self.inverse().truncate(1).change_ring(algebra)))
        if not (is_boost and u.support()):
            return unitary, exponent, self.nilpotent_factor(algebra)
        exponent = self._in_algebra(exponent)
        inverse_body = exponential.exp(exponent.scaled(-u.numbers.one)) @ adjoint(unitary)
        soul = self._in_algebra(_soul_logarithm(u, inverse_body))
        product = unitary @ exponential.exp(exponent) @ exponential.exp_series(soul, masks.degree(soul.support()))
        if not (product - u).magnitude() <= allowance * u.magnitude():
            raise _far_from_unitary()
        return unitary, exponent, soul

    def factors(self, algebra: Parent) -> ElementFactors:
        """Return the factors of the matrix, over a Grassmann algebra with floating-point coefficients."""
        body = raw_form(self.matrix.truncate(1).change_ring(algebra))
        numbers = body.numbers
        if self.has_unitary_body():
            unitary = body
            exponent = body.scaled(numbers.zero)
            soul = self.nilpotent_factor(algebra)
        else:
            unitary, exponent, soul = self._far_factors(algebra)

        # Take the reflection off, and reduce the rest to turns. These lie in the compact group of the complex form.
        family = self.family
        rows = family.to_complex_form(unitary).body()
        berezinian = self.component_sign()
        sign = numbers.one if berezinian is None else berezinian.converted(numbers).body()
        bosonic = self.group.superdimension()[0]
        if bosonic:
            rows[bosonic - 1] = [c * sign for c in rows[bosonic - 1]]
        turns = factorized(rows, numbers, family)
        turns = [turn._replace(generator=own_generator(family, turn.generator)) for turn in turns]
        return ElementFactors(sign, turns, exponent, soul)

    def lifted_factors(self, algebra: Parent) -> ElementFactors:
        """Return the factors of the element of the universal cover, over any Grassmann algebra."""
        raise NotImplementedError

    def has_pieces(self) -> bool:
        """Return whether this is a product of pieces that each hold a few of its symbols."""
        return False

    def pieces(self, algebra: Parent) -> list[ElementFactors]:
        """Return the factors of those pieces, or else the lifted ones of the whole."""
        return [self.lifted_factors(algebra)]


class InvertibleArgument(Argument):
    """Any invertible supermatrix, as an element of the complex group of gl. Its ``group`` gives only the sizes."""

    _may_be_boost = True

    def __init__(self, matrix: SuperMatrix, group: Parent) -> None:
        try:
            self._inverse = ~matrix
        except ZeroDivisionError:
            raise ValueError("the matrix is in no group, since its body is not invertible") from None
        # The inverse may need fractions.
        self._supermatrix = matrix.change_ring(self._inverse.base_ring())
        super().__init__(self._supermatrix)
        self.group = group
        if rings.is_floating_point(self.algebra.base_ring()):
            self._add_guard_digits()

    def _add_guard_digits(self) -> None:
        """Take the entries for exact, with more digits, if their size or their condition would cost many."""
        sizes = [raw_form(matrix.truncate(1)).magnitude() for matrix in (self._supermatrix, self._inverse)]
        if max(*sizes, math.prod(sizes)) > _WELL_CONDITIONED:
            bits = self.algebra.base_ring().precision() + 4 * math.ceil(self.boost_bits)
            self._supermatrix = self._supermatrix.change_ring(ComplexField(bits))
            self._inverse = ~self._supermatrix

    @property
    def given_algebra(self) -> Parent:
        return self.given.base_ring()

    @property
    def matrix(self) -> SuperMatrix:
        return self._supermatrix

    def inverse(self) -> SuperMatrix:
        return self._inverse

    def has_unitary_body(self) -> bool:
        return self._is_body_near_unitary()

    def _in_algebra(self, table: Table) -> Table:
        return table


class ChartElementArgument(Argument):
    """A point of a chart with minus signs. It stands for its group element, and takes the principal lift of that."""

    def __init__(self, given: ChartPoint) -> None:
        super().__init__(given, given.group_element())

    @property
    def element(self) -> Element:
        return self._sample


class ChartArgument(Argument):
    """A point of a chart without minus signs. Its group element is built only as far as it is needed."""

    is_lifted = True

    def __init__(self, given: ChartPoint) -> None:
        super().__init__(given)
        self.group = given.parent().group()
        self._column = cache(given.column)
        # The function gives, for each level, the turns of its angles and those of its eigenvalues.
        self._component, self._turns_by_level = raw_form(given)

    @cached_property
    def element(self) -> Element:
        return self.given.group_element()

    @property
    def algebra(self) -> Parent:
        return self.given.grassmann_algebra()

    def entry(self, i: int, j: int) -> Terms:
        if raw_form(self.algebra).epsilon is None:
            return raw_form(self._column(j)[i])
        # In floating point the standard module is to give the very same digits as the group element.
        return super().entry(i, j)

    def component_sign(self) -> Terms | None:
        return None if self._component == 1 else raw_form(-self.algebra.one())

    def has_unitary_body(self) -> bool:
        return True

    def lifted_factors(self, algebra: Parent) -> ElementFactors:
        turns: list[Turn] = []
        for angle_turns, eigenvalue_turns, _ in self._turns_by_level():
            turns += angle_turns + eigenvalue_turns
        factors = _product_of_turns(self.group, algebra, turns)
        if self.algebra.ngens():
            return factors._replace(soul=self.nilpotent_factor(algebra))
        return factors

    def _soul_of_level(self, level: int, passes_reflection: bool, algebra: Parent) -> Table:
        """Return the nilpotent factor of a level, which the reflection conjugates if it is moved past it."""
        # A radial level may lie outside the identity component, even if the point does not.
        group = self.family.group(is_unitary=raw_form(self.group).is_unitary)
        soul = Argument(group.embed(self.given.level_matrix(level))).nilpotent_factor(algebra)
        if not passes_reflection:
            return soul
        signs = [-1 if i == self.family.sizes[0] - 1 else 1 for i in range(soul.shape[0])]
        return soul.signed([[a * b for b in signs] for a in signs])

    def has_pieces(self) -> bool:
        return rings.is_symbolic(self.algebra.base_ring())

    def pieces(self, algebra: Parent) -> list[ElementFactors]:
        """With symbols, each turn of an angle is a piece, and so is the rest of each level."""
        if not self.has_pieces():
            return super().pieces(algebra)
        last_bosonic_level = self.group.superdimension()[0]
        pieces = []
        for level, (angle_turns, eigenvalue_turns, passes_reflection) in enumerate(self._turns_by_level(), 1):
            pieces += [_product_of_turns(self.group, algebra, [turn]) for turn in angle_turns]
            piece = _product_of_turns(self.group, algebra, eigenvalue_turns)
            if self.algebra.ngens():
                piece = piece._replace(soul=self._soul_of_level(level, passes_reflection, algebra))
            if level == last_bosonic_level:
                piece = piece._replace(sign=piece.sign * self._component)
            pieces.append(piece)
        return pieces


class ExponentArgument(Argument):
    """A point of the Lie superalgebra, or an even element of it, which stands for its exponential."""

    is_lifted = True

    def __init__(self, given: Element, exponent: SuperMatrix, group: Parent) -> None:
        super().__init__(given)
        self.exponent = exponent
        self.group = group

    @cached_property
    def matrix(self) -> SuperMatrix:
        return self.exponent.exp()

    def inverse(self) -> SuperMatrix:
        return (-self.exponent).exp()

    def component_sign(self) -> None:
        return None

    def has_unitary_body(self) -> bool:
        # An element of gl has the unitary group for its group, but need not be one of its tangent vectors.
        return super().has_unitary_body() if isinstance(self.given, Point) else self._is_body_near_unitary()

    def factors(self, algebra: Parent) -> ElementFactors:
        return super().factors(algebra) if self.has_unitary_body() else self.lifted_factors(algebra)

    def lifted_factors(self, algebra: Parent) -> ElementFactors:
        r"""Return `\exp(X + S) = \exp(X) \exp(N)`, for the body `X` and the soul `S`. If either is zero, `N = S`."""
        exponent = raw_form(self.exponent.change_ring(algebra))
        body = self.exponent.truncate(1)
        soul = exponent.soul()
        if soul.count() and raw_form(body).count():
            if raw_form(algebra).epsilon is None:
                u = raw_form(self.matrix.change_ring(algebra))
                inverse_body = raw_form((-body).exp().change_ring(algebra))
            else:  # The algebra may have guard digits.
                u = exponential.exp(exponent)
                inverse_body = exponential.exp(exponent.truncated(0).scaled(-exponent.numbers.one))
            soul = _soul_logarithm(u, inverse_body)
        return ElementFactors(sign=exponent.numbers.one, turns=[], exponent=exponent.truncated(0), soul=soul)
