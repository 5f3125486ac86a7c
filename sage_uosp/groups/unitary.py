r"""
The unitary supergroup `\mathrm{U}(k_1|k_2)`
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.families import Family, UnitaryFamily
from sage_uosp._core.signatures import Inertia, Signature, as_signature
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.gl import gl
from sage_uosp.algebras.scalars import check_base_ring
from sage_uosp.base.saving import saved_call
from sage_uosp.groups._logarithm import logarithm
from sage_uosp.groups.supergroup import MatrixSupergroup
from sage_uosp.superlinear.grassmann import as_grassmann_algebra


class UnitarySupergroup(MatrixSupergroup):
    r"""
    The group of the even supermatrices with `u^\dagger u = 1`; ``UnitarySupergroup(k)`` is `\mathrm{U}(k)`.

    INPUT:

    - ``bosonic``, ``fermionic`` -- the sizes `k_1` and `k_2`. A pair `(p, q)` in the place of a size is a signature:
      `p` rows have the sign `+1` in a diagonal matrix `K`, the next `q` have `-1`, and the equation is
      `u^\dagger K u = K`. See :doc:`/noncompact`.
    - ``base_ring`` -- (optional) a Grassmann algebra, or a ring for one without generators

    EXAMPLES::

        sage: G = UnitarySupergroup(2, 1); G
        U(2|1)
        sage: G.residual(G.random_element()) < 1e-10
        True
        sage: [[5/4, 3/4], [3/4, 5/4]] in UnitarySupergroup((1, 1))
        True
    """

    @staticmethod
    def __classcall_private__(cls: Any, bosonic: Any, fermionic: Any = 0, base_ring: Parent = None) -> Parent:
        signature = as_signature(bosonic, fermionic)
        return super().__classcall__(cls, *signature, None if base_ring is None else as_grassmann_algebra(base_ring))

    def __init__(self, bosonic: Inertia, fermionic: Inertia, base_ring: Parent | None) -> None:
        super().__init__(UnitaryFamily.of(Signature(bosonic, fermionic)), base_ring)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(None, "UnitarySupergroup", *self._family.signature.arguments(), self._algebra)

    def _like(self, family: Family, algebra: Parent | None) -> UnitarySupergroup:
        return UnitarySupergroup(*family.signature, algebra)

    def _equations(self, matrix: RingElement) -> Iterator[tuple[str, Any, Any]]:
        yield self._unitarity(matrix)

    def _inverse(self, matrix: RingElement) -> RingElement:
        return self._adjoint(matrix)

    def _logarithm(self, matrix: RingElement) -> RingElement:
        # Off the unit circle the eigenvalues come in pairs, which rounding may put on opposite sides of the cut.
        if self._family.is_compact or raw_form(matrix).numbers.epsilon is None:
            return matrix.log()
        return logarithm(matrix, None, self._adjoint)

    def _berezinian(self, matrix: RingElement) -> Element:
        return matrix.berezinian()

    def lie_superalgebra(self, base_ring: Parent | None = None) -> gl:
        r"""
        Return `\mathfrak{gl}(k_1|k_2)`, the complexified Lie superalgebra, by default over `\QQ(i)`.

        EXAMPLES::

            sage: UnitarySupergroup(2, 1).lie_superalgebra().standard_module()
            Standard module of gl(2|1)
        """
        return gl(*self._family.signature, check_base_ring(base_ring))

    def gt_coordinates(self, x: Any = None, y: Any = None, base_ring: Parent = None) -> Parent:
        r"""
        Return the Gelfand-Tzetlin chart for `H = \mathrm{diag}(x, y)`, where
        `y_1 > \cdots > y_{k_2} > x_1 > x_2 > \cdots`.

        See :class:`~sage_uosp.coordinates.unitary.UnitaryChart`.

        EXAMPLES::

            sage: UnitarySupergroup(2, 1).gt_coordinates([1, 0], [3], base_ring=CDF)
            Gelfand-Tzetlin chart of U(2|1) at x = (1.0, 0.0), y = (3.0) over Complex Double Field
        """
        from sage_uosp.coordinates.unitary import UnitaryChart

        return UnitaryChart(self, x, y, base_ring)  # type: ignore[call-arg]

    def symbolic_level(self, level: object = 1) -> SageObject:
        """
        Return the formulas of a level, with symbols for the eigenvalues.

        EXAMPLES::

            sage: UnitarySupergroup(2, 1).symbolic_level(1)
            Symbolic level 1 of U(2|1)
        """
        from sage_uosp.coordinates.symbolic import symbolic_level

        return symbolic_level(self, level)

    def itzykson_zuber_integral(self, a: object, b: object, normalized: bool = False) -> RingElement:
        r"""
        Return `\int \exp \mathrm{str}(u^{-1} A u B) \, d\mu(u)` for two supermatrices, or their eigenvalues.

        INPUT:

        - ``a``, ``b`` -- each a pair of the lists of the bosonic and the fermionic eigenvalues, one list of all of
          them, or a supermatrix that has :meth:`~sage_uosp.superlinear.supermatrix.SuperMatrix.eigenvalues`; an
          eigenvalue may be an even Grassmann element
        - ``normalized`` -- whether to divide by the volume, which must be neither zero nor infinite

        OUTPUT:

        If the eigenvalues are numbers and one of them is a floating-point number, a floating-point number that is right
        to their lowest precision. Otherwise an exact symbolic expression. Where eigenvalues coincide, it is the limit.
        With nilpotent parts, the result is a Grassmann element with such coefficients. The eigenvalues of a
        floating-point matrix are found at its own precision.

        On a non-compact group the integrand has to decay. For all rows `i, k` with the sign `+1` and `j, l` with `-1`,
        the real part of `(a_i - a_j)(b_k - b_l)` must be negative if they are bosonic, and positive if they are
        fermionic. Other eigenvalues are refused. Symbols are refused only if Sage's assumptions show that they break
        this condition, and otherwise the result holds for those of their values that meet it. An eigenvalue of a matrix
        belongs to a row with the sign that the Hermitian form has on its eigenvector.

        ALGORITHM:

        The closed formula, a product of two determinants over Vandermonde products. Where eigenvalues coincide,
        derivatives take the place of equal rows. With both kinds of rows, the formula is checked on cases, not proved.

        EXAMPLES::

            sage: a, b, x, y = var('a, b, x, y')
            sage: UnitarySupergroup(1, 1).itzykson_zuber_integral(([a], [x]), ([b], [y]))
            2*(a - x)*(b - y)*e^(a*b - x*y)
            sage: UnitarySupergroup(2).itzykson_zuber_integral([a, a], [b, y], normalized=True)
            e^(a*b + a*y)
            sage: UnitarySupergroup(2, 1).itzykson_zuber_integral(([1, 2], [-1]), ([3, 1], [0.5]))
            73671.1558475993
            sage: A.<xi, xis> = GrassmannAlgebra(QQ)
            sage: UnitarySupergroup(1, 1).itzykson_zuber_integral([[2, xis], [xi, 5]], [1, 0])
            -6*e^2 - 2*e^2*xi*xis

        A non-compact group::

            sage: G = UnitarySupergroup((1, 1))
            sage: G.itzykson_zuber_integral([a, x], [b, y])
            -4*pi^3*e^(a*b + x*y)/((a - x)*(b - y))
            sage: G.itzykson_zuber_integral([2, 1], [3, 0])
            Traceback (most recent call last):
            ...
            ValueError: the Itzykson-Zuber integrand does not decay, so the integral is not defined: for the bosonic
            eigenvalues a of A and b of B, the real part of (a[0] - a[1])*(b[0] - b[1]) must be negative, but this
            product is 3

        .. SEEALSO:: :mod:`sage_uosp.integration.closed_forms.itzykson_zuber` for the formula

        REFERENCES:

        - [IZ1980]_, for an ordinary group
        - [AMU1994]_, for the supergroup; the constant here is that of our measure
        """
        from sage_uosp.integration.closed_forms.itzykson_zuber import itzykson_zuber_integral

        return itzykson_zuber_integral(self, a, b, normalized)
