r"""
The supergroups `\mathrm{OSp}(k_1|2k_2)` and `\mathrm{UOSp}(k_1|2k_2)`
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from sage.structure.element import Element, Matrix, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.families import OrthosymplecticFamily
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.user_input import orthosymplectic_sizes
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.uosp import uosp
from sage_uosp.base.saving import saved_call
from sage_uosp.groups._logarithm import logarithm
from sage_uosp.groups.supergroup import MatrixSupergroup
from sage_uosp.groups.unitary import _unitarity
from sage_uosp.superlinear.grassmann import as_grassmann_algebra
from sage_uosp.superlinear.supermatrix import SuperMatrix


def OSp(bosonic: object, fermionic: object, base_ring: Parent | None = None) -> OrthosymplecticGroup:
    r"""
    Return the group of the even supermatrices with `u^{st} L u = L`, where `L = \mathrm{diag}(1, J, \ldots, J)`.

    The input is that of :func:`UOSp`.

    EXAMPLES::

        sage: m = matrix([[2, 0], [0, 1/2]])
        sage: m in OSp(0, 2), m in UOSp(0, 2)
        (True, False)
    """
    return _group(bosonic, fermionic, base_ring, False)


def UOSp(bosonic: object, fermionic: object, base_ring: Parent | None = None) -> OrthosymplecticGroup:
    r"""
    Return the group of the even supermatrices with `u^{st} L u = L` and `u^\dagger u = 1`.

    ``UOSp(k, 0)`` is `\mathrm{O}(k)`, and ``UOSp(0, 2*k)`` is `\mathrm{USp}(2k)`.

    INPUT:

    - ``bosonic`` -- the size `k_1`
    - ``fermionic`` -- the full fermionic size `2k_2`
    - ``base_ring`` -- (optional) a Grassmann algebra, or a ring for one without generators; without it the group
      contains the elements over every algebra

    EXAMPLES::

        sage: G = UOSp(3, 2); G
        UOSp(3|2)
        sage: u = G.gt_coordinates().random_element().group_element()
        sage: u.matrix() in G
        True
    """
    return _group(bosonic, fermionic, base_ring, True)


def _group(bosonic: object, fermionic: RingElement, base_ring: Parent | None, unitary: bool) -> OrthosymplecticGroup:
    """Read the arguments of :func:`UOSp`, and return that group if ``unitary``, and otherwise :func:`OSp`."""
    k1, k2 = orthosymplectic_sizes(bosonic, fermionic)
    algebra = None if base_ring is None else as_grassmann_algebra(base_ring)
    return OrthosymplecticGroup(k1, 2 * k2, algebra, unitary, False)


class OrthosymplecticGroup(MatrixSupergroup):
    """
    The groups that :func:`OSp` and :func:`UOSp` return, and their identity components.

    EXAMPLES::

        sage: TestSuite(UOSp(3, 2, GrassmannAlgebra(QQ, 'a, b'))).run()
    """

    _family: OrthosymplecticFamily

    def __init__(self, bosonic: int, fermionic: int, algebra: Parent | None, unitary: bool, connected: bool) -> None:
        self._unitary = unitary
        self._connected = connected
        super().__init__(OrthosymplecticFamily.compact(bosonic, fermionic), algebra)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._connected:
            return saved_call(_group(*self._superdimension, self._algebra, self._unitary), "identity_component")
        return saved_call(None, self._name(), *self._superdimension, self._algebra)

    def _name(self) -> str:
        return "UOSp" if self._unitary else "OSp"

    def _title(self) -> str:
        title = super()._title()
        return f"the identity component of {title}" if self._connected else title

    def _repr_(self) -> str:
        return super()._repr_().replace("the identity", "Identity", 1)

    def _latex_(self) -> str:
        whole = super()._latex_()
        return whole + "_{0}" if self._connected else whole

    def _like(self, sizes: tuple[int, int], algebra: Parent | None) -> OrthosymplecticGroup:
        return OrthosymplecticGroup(*sizes, algebra, self._unitary, self._connected and sizes[0] > 0)

    def _equations(self, matrix: SuperMatrix) -> Iterator[tuple[str, Any, Any]]:
        # L is a signed permutation, so this product minus 1 has the same coefficients as u^st L u - L.
        yield "u^st L u = L", self._inverse(matrix), matrix
        if self._unitary:
            yield _unitarity(matrix)
        if self._connected:
            yield "Ber u = 1", matrix.parent()(self._berezinian(matrix)), matrix.parent().one()

    def _advice(self, matrix: SuperMatrix) -> str:
        """Say how to reorder a matrix that is symplectic in one of the two other usual conventions."""
        k1, n = self._superdimension
        ring = raw_form(matrix).numbers.ring
        has_numbers = rings.is_floating_point(ring) or rings.is_algebraic(ring)
        if k1 or n < 4 or not has_numbers:
            return ""
        partners = {"[[0, 1], [-1, 0]] in blocks": range(n // 2, n), "of Sage's Sp": range(n - 1, n // 2 - 1, -1)}
        for form, partner in partners.items():
            order = [index for pair in enumerate(partner) for index in pair]
            if self._refusal(from_raw(matrix.parent(), raw_form(matrix).block(order, order)), None) is None:
                return (
                    f"; it keeps the symplectic form {form}, but here the rows are paired as they come: "
                    f"use m.matrix_from_rows_and_columns(r, r) with r = {order}"
                )
        return ""

    def _inverse(self, matrix: SuperMatrix) -> SuperMatrix:
        return from_raw(matrix.parent(), raw_form(matrix).image(self._family.inverse, reverses=True))

    def _tangent(self, matrix: SuperMatrix) -> SuperMatrix:
        if self._unitary:
            matrix = matrix - matrix.conjugate_transpose()
        return super()._tangent(matrix)

    def _logarithm(self, matrix: SuperMatrix) -> SuperMatrix:
        return logarithm(matrix, self._inverse, self._unitary)

    def _join(self, other: MatrixSupergroup) -> MatrixSupergroup | None:
        if not self._family.is_related(raw_form(other).family):
            return super()._join(other)
        unitary = self._unitary and other._unitary
        connected = self._connected and other._connected
        return OrthosymplecticGroup(*self._superdimension, self._algebra, unitary, connected)

    def _berezinian(self, matrix: SuperMatrix) -> Element:
        """Return the Berezinian of an element, which is the determinant of the body of its bosonic block."""
        numbers = raw_form(matrix).numbers
        bosons = range(self._superdimension[0])
        body = raw_form(matrix).block(bosons, bosons).body()
        if body and self._unitary and rings.is_algebraic(numbers.ring):
            # The body is real and orthogonal, so doubles decide the sign. Sums of roots would take exponential time.
            sign = numbers.rational(round(np.linalg.det(numbers.array(body)).real))
        else:
            sign = numbers.determinant(body)
        if rings.is_floating_point(numbers.ring):
            sign = numbers.rational(numbers.sign(sign))
        return from_raw(matrix.base_ring(), Terms(numbers, {}).constant(sign))

    def metric(self) -> Matrix:
        r"""
        Return the integer matrix `L = \mathrm{diag}(1, J, \ldots, J)`.

        EXAMPLES::

            sage: UOSp(1, 2).metric()
            [ 1  0  0]
            [ 0  0  1]
            [ 0 -1  0]
        """
        return self._family.metric.matrix()

    def is_unitary(self) -> bool:
        """
        Return whether the elements are unitary.

        EXAMPLES::

            sage: UOSp(3, 2).is_unitary(), OSp(3, 2).is_unitary()
            (True, False)
        """
        return self._unitary

    def identity_component(self) -> OrthosymplecticGroup:
        r"""
        Return the subgroup with Berezinian 1; for `k_2 = 0` it is `\mathrm{SO}(k_1)`.

        EXAMPLES::

            sage: G = UOSp(1, 0).identity_component(); G
            Identity component of UOSp(1|0)
            sage: [[1]] in G, [[-1]] in G
            (True, False)
        """
        return OrthosymplecticGroup(*self._superdimension, self._algebra, self._unitary, self._superdimension[0] > 0)

    def is_identity_component(self) -> bool:
        """
        Return whether this is the subgroup with Berezinian 1 of a group with two components.

        EXAMPLES::

            sage: UOSp(3, 2).is_identity_component(), UOSp(3, 2).identity_component().is_identity_component()
            (False, True)
        """
        return self._connected

    def lie_superalgebra(self, base_ring: Parent | None = None) -> Any:
        """
        Return the Lie superalgebra.

        EXAMPLES::

            sage: UOSp(3, 2).lie_superalgebra() is uosp(3, 2)
            True
        """
        return uosp(*self._superdimension, base_ring)

    def gt_coordinates(self, s: Any = None, t: Any = None, base_ring: Parent = None) -> Parent:
        """
        Return the Gelfand-Tzetlin chart for the eigenvalues ``s`` and ``t``, for a Cartan element, or a default one.

        See :class:`~sage_uosp.coordinates.orthosymplectic.OrthosymplecticChart`.

        EXAMPLES::

            sage: UOSp(3, 2).gt_coordinates()
            Gelfand-Tzetlin chart of UOSp(3|2) at s = (1.0), t = (4.0) over Complex Double Field

        .. SEEALSO:: :meth:`symbolic_level`, :doc:`/coordinates`

        REFERENCES:

        - [GK]_
        """
        from sage_uosp.coordinates.orthosymplectic import OrthosymplecticChart

        return OrthosymplecticChart(self, s, t, base_ring)  # type: ignore[call-arg]

    def symbolic_level(self, level: object = 1) -> SageObject:
        """
        Return the formulas of a level, with symbols for the eigenvalues.

        OUTPUT: a :class:`~sage_uosp.coordinates.symbolic.SymbolicLevel`

        EXAMPLES::

            sage: UOSp(3, 2).symbolic_level(1)
            Symbolic level 1 of UOSp(3|2)

        .. SEEALSO:: :meth:`gt_coordinates`, :doc:`/symbolic`
        """
        from sage_uosp.coordinates.symbolic import symbolic_level

        return symbolic_level(self, level)

    def gelfand_patterns(self, so: Any = None, sp: Any = None) -> Parent:
        r"""
        Return the paper's generalized patterns (3.6) with these top rows, around a rectangle of the `|\xi|^2`.

        EXAMPLES::

            sage: UOSp(3, 2).gelfand_patterns([1], [3]).cardinality()
            3
            sage: UOSp(3, 0).gelfand_patterns([2]).cardinality()
            5

        .. SEEALSO:: :meth:`~sage_uosp.algebras.uosp.uosp.basis_patterns`

        REFERENCES:

        - [GK]_, section III
        """
        from sage_uosp.patterns.generalized import GeneralizedPatterns

        return GeneralizedPatterns(*self._superdimension, so, sp)

    def harish_chandra_integral(self, a: object, b: object, normalized: bool = False) -> RingElement:
        r"""
        Return `\int \exp(\mathrm{str}(u^{-1} A u B)/2) \, d\mu(u)` for two Cartan elements, or pairs ``(s, t)``.

        OUTPUT:

        If the eigenvalues are numbers and one of them is a floating-point number, a floating-point number that is right
        to their lowest precision. Otherwise an exact symbolic expression.

        ALGORITHM:

        The closed formula, a product of two determinants over Vandermonde products. Where eigenvalues coincide,
        derivatives take the place of equal rows. With both kinds of rows, the formula is checked on cases, not proved.

        EXAMPLES::

            sage: UOSp(2, 0).harish_chandra_integral(([1], []), ([2], []), normalized=True)
            cosh(2)

        .. SEEALSO:: :mod:`sage_uosp.integration.closed_forms.harish_chandra`, :meth:`integral`

        REFERENCES:

        - [HC1957]_, for an ordinary group
        """
        from sage_uosp.integration.closed_forms.harish_chandra import harish_chandra_integral

        return harish_chandra_integral(self, a, b, normalized)
