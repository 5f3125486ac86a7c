r"""
The supergroups `\mathrm{OSp}(k_1|2k_2)` and `\mathrm{UOSp}(k_1|2k_2)`
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from math import prod
from typing import Any

from sage.structure.element import Element, Matrix, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.families import Family, OrthosymplecticFamily
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.signatures import orthosymplectic_signature
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.uosp import uosp
from sage_uosp.base.saving import saved_call
from sage_uosp.groups._components import component
from sage_uosp.groups._logarithm import logarithm
from sage_uosp.groups.element import SupergroupElement
from sage_uosp.groups.supergroup import MatrixSupergroup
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

    A pair in the place of a size is a signature. With `K = \mathrm{diag}(1_p, -1_q, 1_{2a}, -1_{2b})`, the metric `L`
    then has the factor `K`, and the second equation is `u^\dagger K u = K`. See :doc:`/noncompact`.

    INPUT:

    - ``bosonic`` -- the size `k_1`, or the pair `(p, q)`
    - ``fermionic`` -- the full fermionic size `2k_2`, or the pair `(2a, 2b)`
    - ``base_ring`` -- (optional) a Grassmann algebra, or a ring for one without generators; without it the group
      contains the elements over every algebra

    EXAMPLES::

        sage: G = UOSp(3, 2); G
        UOSp(3|2)
        sage: u = G.gt_coordinates().random_element().group_element()
        sage: u.matrix() in G
        True
        sage: [[5/4, 3/4], [3/4, 5/4]] in UOSp((1, 1), 0)
        True
    """
    return _group(bosonic, fermionic, base_ring, True)


def _group(bosonic: object, fermionic: RingElement, base_ring: Parent | None, unitary: bool) -> OrthosymplecticGroup:
    """Read the arguments of :func:`UOSp`, and return that group if ``unitary``, and otherwise :func:`OSp`."""
    family = OrthosymplecticFamily.of(orthosymplectic_signature(bosonic, fermionic))
    algebra = None if base_ring is None else as_grassmann_algebra(base_ring)
    return OrthosymplecticGroup(family, algebra, unitary, False)


class OrthosymplecticGroup(MatrixSupergroup):
    """
    The groups that :func:`OSp` and :func:`UOSp` return, and their identity components.

    EXAMPLES::

        sage: TestSuite(UOSp(3, 2, GrassmannAlgebra(QQ, 'a, b'))).run()
    """

    _family: OrthosymplecticFamily

    def __init__(self, family: Family, algebra: Parent | None, unitary: bool, connected: bool) -> None:
        self._unitary = unitary
        self._connected = connected
        super().__init__(family, algebra)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._connected:
            whole = OrthosymplecticGroup(self._family, self._algebra, self._unitary, False)
            return saved_call(whole, "identity_component")
        return saved_call(None, self._name(), *self._family.signature.arguments(), self._algebra)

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

    def _like(self, family: Family, algebra: Parent | None) -> OrthosymplecticGroup:
        return OrthosymplecticGroup(family, algebra, self._unitary, self._connected and family.is_disconnected)

    def _equations(self, matrix: SuperMatrix) -> Iterator[tuple[str, Any, Any]]:
        # L is a signed permutation, so this product minus 1 has the same coefficients as u^st L u - L.
        yield "u^st L u = L", self._inverse(matrix), matrix
        if self._unitary:
            yield self._unitarity(matrix)
        if self._connected:
            space = matrix.parent()
            yield "Ber u = 1", space(self._berezinian(matrix)), space.one()
            if self._has_four_components():
                yield "sign det(first block) = 1", space(self._component(matrix)[0]), space.one()

    def _has_four_components(self) -> bool:
        """Return whether the whole group has two bosonic blocks, each of which may reverse its orientation."""
        return self._unitary and len(self._family.component_blocks) > 1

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
            matrix = matrix - self._adjoint(matrix)
        return super()._tangent(matrix)

    def _logarithm(self, matrix: SuperMatrix) -> SuperMatrix:
        return logarithm(matrix, self._inverse, self._adjoint if self._unitary else None)

    def _join(self, other: MatrixSupergroup) -> MatrixSupergroup | None:
        if self._family != raw_form(other).family:
            return super()._join(other)
        unitary = self._unitary and other._unitary
        connected = self._connected and other._connected
        return OrthosymplecticGroup(self._family, self._algebra, unitary, connected)

    def _berezinian(self, matrix: SuperMatrix) -> Element:
        """Return the Berezinian of an element, which is the determinant of the body of its bosonic block."""
        numbers = raw_form(matrix).numbers
        has_numbers = rings.is_algebraic(numbers.ring) or rings.is_floating_point(numbers.ring)
        if self._unitary and has_numbers:
            sign = numbers.rational(prod(self._component(matrix)))
        else:
            bosons = range(self._superdimension[0])
            sign = numbers.determinant(raw_form(matrix).block(bosons, bosons).body())
            if rings.is_floating_point(numbers.ring):
                sign = numbers.rational(numbers.sign(sign))
        return from_raw(matrix.base_ring(), Terms(numbers, {}).constant(sign))

    def _component(self, matrix: SuperMatrix) -> tuple[int, ...]:
        if self._unitary:
            return component(raw_form(matrix), self._family.component_blocks)
        if not self._family.is_disconnected:
            return ()
        return (1,) if self._berezinian(matrix) == 1 else (-1,)

    def _complex_form(self, matrix: SuperMatrix) -> SupergroupElement:
        return self.complex_form()._from_raw(self._rescaled(matrix, is_inverse=False))

    def _rescaled(self, matrix: SuperMatrix, is_inverse: bool) -> SuperMatrix:
        """Return `D M D^{-1}` or `D^{-1} M D`, over a ring that holds the entries of `D`."""
        if not self._family.signature.has_minus_signs:
            return matrix
        ring = rings.required_common_ring(raw_form(matrix).numbers.ring, rings.gaussian_field())
        matrix = matrix.change_ring(ring)
        rescaled = raw_form(matrix).image(partial(self._family.to_complex_form, is_inverse=is_inverse))
        return from_raw(matrix.parent(), rescaled)

    def complex_form(self) -> OrthosymplecticGroup:
        r"""
        Return the group ``OSp`` without minus signs, into which ``u.complex_form()`` maps this one.

        EXAMPLES::

            sage: UOSp((3, 1), 2).complex_form()
            OSp(4|2)
        """
        return OrthosymplecticGroup(self._family.complex_form(), None, False, self._connected)

    def from_complex_form(self, matrix: object) -> SupergroupElement:
        r"""
        Return the element `D^{-1} v D` whose ``complex_form()`` is the matrix `v`, and refuse a `v` that has none.

        EXAMPLES::

            sage: UOSp((1, 1), 0).from_complex_form([[5/4, -3/4*I], [3/4*I, 5/4]])
            [5/4 3/4]
            [3/4 5/4]
        """
        return self(self._rescaled(self.complex_form()(matrix).supermatrix(), is_inverse=True))

    def metric(self) -> Matrix:
        r"""
        Return the integer matrix `L = K \, \mathrm{diag}(1, J, \ldots, J)`, where `K` is the ``hermitian_form``.

        EXAMPLES::

            sage: UOSp(1, 2).metric()
            [ 1  0  0]
            [ 0  0  1]
            [ 0 -1  0]
        """
        return self._family.metric.matrix()

    def is_unitary(self) -> bool:
        """
        Return whether the elements keep the Hermitian form.

        EXAMPLES::

            sage: UOSp(3, 2).is_unitary(), OSp(3, 2).is_unitary()
            (True, False)
        """
        return self._unitary

    def identity_component(self) -> OrthosymplecticGroup:
        r"""
        Return the subgroup with Berezinian 1; for `k_2 = 0` it is `\mathrm{SO}(k_1)`.

        If there are bosonic rows of both signs, each of their two blocks has a body with a positive determinant.

        EXAMPLES::

            sage: G = UOSp(1, 0).identity_component(); G
            Identity component of UOSp(1|0)
            sage: [[1]] in G, [[-1]] in G
            (True, False)
        """
        return OrthosymplecticGroup(self._family, self._algebra, self._unitary, self._family.is_disconnected)

    def is_identity_component(self) -> bool:
        """
        Return whether this is the :meth:`identity_component` of a group with several components.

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
        return uosp(*self._family.signature, base_ring)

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

    def radial_coordinates(self, x: Any = None, y: Any = None, base_ring: Parent = None) -> Parent:
        r"""
        Return the radial chart for the symmetric supermatrix `H = \mathrm{diag}(x; y_1, y_1, y_2, y_2, \ldots)`.

        See :class:`~sage_uosp.coordinates.radial.RadialChart`.

        EXAMPLES::

            sage: UOSp(3, 2).radial_coordinates([3, 2, 1], [5], base_ring=CDF)
            Radial chart of UOSp(3|2) at x = (3.0, 2.0, 1.0), y = (5.0) over Complex Double Field

        .. SEEALSO:: :meth:`gt_coordinates`, :meth:`symbolic_level`, :doc:`/radial`
        """
        from sage_uosp.coordinates.radial import RadialChart

        return RadialChart(self, x, y, base_ring)  # type: ignore[call-arg]

    def symbolic_level(self, level: object = 1, radial: bool = False) -> SageObject:
        """
        Return the formulas of a level, with symbols for the eigenvalues; with ``radial``, in the radial chart.

        OUTPUT: a :class:`~sage_uosp.coordinates.symbolic.SymbolicLevel`

        EXAMPLES::

            sage: UOSp(3, 2).symbolic_level(1)
            Symbolic level 1 of UOSp(3|2)
            sage: UOSp(2, 2).symbolic_level(1, radial=True).shifted_eigenvalues()
            [y_0_1 + xis_1_1*xi_1_1/2]

        .. SEEALSO:: :meth:`gt_coordinates`, :doc:`/symbolic`
        """
        from sage_uosp.coordinates.symbolic import symbolic_level

        return symbolic_level(self, level, radial)

    def gelfand_patterns(self, so: Any = None, sp: Any = None) -> Parent:
        r"""
        Return the paper's generalized patterns (3.6) with these top rows, around a rectangle of the `|\xi|^2`.

        They are those of a compact group. A non-compact one has :meth:`real_patterns`, whose lattice points are the
        keys of a :meth:`~sage_uosp.algebras.uosp.uosp.discrete_series`.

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

        way_out = (
            "use real_patterns(), or for the lattice points lie_superalgebra().discrete_series(...).basis().keys(); "
            "lie_superalgebra().basis_patterns counts a finite-dimensional module at every signature"
        )
        self._family.require_compact("its patterns are unbounded", way_out)
        return GeneralizedPatterns(*self._superdimension, so, sp)

    def real_patterns(self, radial: bool = False) -> Parent:
        """
        Return the :class:`~sage_uosp.patterns.generalized.RealPatterns`, where the patterns of a chart's points lie.

        With ``radial`` they are the :class:`~sage_uosp.patterns.radial.RadialPatterns`.

        EXAMPLES::

            sage: UOSp((1, 2), 0).real_patterns()([[6], [100]], [])
            ([[6], [100]], [[], [], []], [])
        """
        from sage_uosp.patterns.generalized import RealPatterns
        from sage_uosp.patterns.radial import RadialPatterns

        if radial:
            self._family.require_radial_chart()
            return RadialPatterns(*self._family.parameters)
        return RealPatterns(*self._family.parameters, self._family.signature)

    def harish_chandra_integral(self, a: object, b: object, normalized: bool = False) -> RingElement:
        r"""
        Return `\int \exp(\mathrm{str}(u^{-1} A u B)/2) \, d\mu(u)` for two elements of the complex Lie superalgebra.

        The group must be compact, or be the ``OSp`` of a compact ``UOSp``.

        INPUT:

        - ``a``, ``b`` -- Cartan elements; or pairs ``(s, t)`` of lists, whose entries may be even Grassmann elements;
          or supermatrices with `X^{st} L + L X = 0` that have eigenvalues, such as points
        - ``normalized`` -- whether to divide by the volume, which must not be zero

        OUTPUT:

        If the eigenvalues are numbers and one of them is a floating-point number, a floating-point number that is right
        to their lowest precision. Otherwise an exact symbolic expression. With nilpotent parts, it is a Grassmann
        element with such coefficients. The eigenvalues of a floating-point matrix are found at its own precision.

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

    def matrix_bessel(
        self, a: object, b: object, normalized: bool = False, *, order: object = None, prec: object = None
    ) -> RingElement:
        r"""
        Return `\int \exp \mathrm{str}(u^{-1} A u B) \, d\mu(u)` for two symmetric supermatrices.

        The group must be compact, or be the ``OSp`` of a compact ``UOSp``.

        INPUT:

        - ``a``, ``b`` -- symmetric supermatrices, or pairs ``(x, y)`` of `k_1` bosonic and `k_2` fermionic eigenvalues,
          which stand for `\mathrm{diag}(x; y_1, y_1, \ldots)`; an eigenvalue may be an even Grassmann element
        - ``normalized`` -- whether to divide by the volume, which must not be zero
        - ``order`` -- (optional) return the series up to this degree in `A`, with exact coefficients
        - ``prec`` -- (optional) the number of bits to which the value is right

        OUTPUT:

        Without an ``order``, a floating-point number, or a Grassmann element with such coefficients. Its precision is
        as for :func:`~sage_uosp.integration.matrix_argument.bessel.matrix_bessel`.

        EXAMPLES::

            sage: G = UOSp(3, 2)
            sage: G.matrix_bessel(([2, .5, -1], [4]), ([1, .25, -.5], [.3]))  # rel tol 1e-11
            2.24930246443
            sage: x, y, p, q = var('x, y, p, q')
            sage: UOSp(1, 2).matrix_bessel(([x], [y]), ([p], [q]), normalized=True, order=1)
            -p*x + 2*q*x + 2*p*y - 4*q*y + 1

        .. SEEALSO:: :meth:`radial_coordinates`, :meth:`harish_chandra_integral`, :doc:`/matrix_argument`
        """
        from sage_uosp.integration.matrix_argument.super_bessel import super_bessel_integral

        return super_bessel_integral(self, a, b, normalized, order, prec)
