r"""
The Stiefel manifold of the first columns of a supergroup

Its measure is that of the first levels of the chart. A bosonic column lies on a supersphere, whose dimension is one
less than that of the column before it, and a fermionic level has mass one. The components of a compact orthosymplectic
group differ only in the last bosonic column, where the identity component has half of the mass.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.misc.latex import latex
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.numbers.rings import symbolic_ring
from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.integration.exact._later_columns import later_column
from sage_uosp.integration.exact._means import integrated, read_integrand
from sage_uosp.integration.exact._measures import HaarMeasure, ProductMeasure
from sage_uosp.integration.polynomials.generic_matrix import group_domain
from sage_uosp.integration.volumes import leading_stiefel_volume


class _ColumnMeasure(HaarMeasure):
    r"""The invariant measure on the first ``columns`` of a group. Its ``volume`` `c \pi^n` is given as `(c, n)`."""

    def __init__(self, group: Parent, columns: int, is_connected: bool, volume: tuple[Rational, int]) -> None:
        super().__init__(group_domain(group), raw_form(group).family.weingarten(columns=columns), is_connected)
        self._known_volume = volume

    def _volume(self, is_divisor: bool) -> tuple[Rational, int]:
        return self._known_volume


class StiefelManifold(UniqueRepresentation, SageObject):
    r"""
    The first `n` columns of the elements of a group `G`, as ``G.stiefel_manifold(n)`` returns them.

    This is the coset space `G/H`, where `H` is the subgroup in ``G.chain()`` that fixes these columns. The integral
    over `G` of a function of them is its integral over `G/H` times the volume of `H`. The integrals and the volume for
    ``OSp`` are those for ``UOSp`` of the same signature.

    EXAMPLES::

        sage: G = UOSp(3, 0)
        sage: X = G.stiefel_manifold(1); X
        Stiefel manifold of the first column of UOSp(3|0)
        sage: X.volume(), G.volume() / G.chain()[1].volume()
        (4*pi, 4*pi)
        sage: TestSuite(X).run()
    """

    @staticmethod
    def __classcall_private__(cls: type, group: Parent, n: object) -> StiefelManifold:
        outline = raw_form(group)
        bosonic, fermionic = outline.family.sizes
        columns = as_integer(n, "the number of columns", minimum=0)
        if columns > bosonic + fermionic:
            raise ValueError(
                f"the number of columns must be at most {bosonic + fermionic} for {outline.title}, not {columns}"
            )
        if columns > bosonic and (columns - bosonic) % outline.family.fermionic_step:
            raise ValueError(
                f"the fermionic columns of {outline.title} come in pairs: take {columns - 1} or {columns + 1} columns, "
                f"not {columns}"
            )
        return UniqueRepresentation.__classcall__(cls, group, columns)

    def __init__(self, group: Parent, n: Any) -> None:
        self._group = group
        self._columns: int = n
        self._family = raw_form(group).family

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._group, "stiefel_manifold", self._columns)

    def _title(self) -> str:
        """Return the name of the manifold in a sentence."""
        columns = "column" if self._columns == 1 else f"{self._columns} columns"
        return f"Stiefel manifold of the first {columns} of {raw_form(self._group).title}"

    def _repr_(self) -> str:
        algebra = raw_form(self._group).algebra
        return self._title() + ("" if algebra is None else f" over {algebra}")

    def _latex_(self) -> str:
        return rf"V_{{{self._columns}}}\left({latex(self._group)}\right)"

    def group(self) -> Parent:
        """
        Return the group whose columns these are.

        EXAMPLES::

            sage: UOSp(3, 2).stiefel_manifold(2).group()
            UOSp(3|2)
        """
        return self._group

    def ncols(self) -> Integer:
        """
        Return the number of columns.

        EXAMPLES::

            sage: UOSp(3, 2).stiefel_manifold(2).ncols()
            2
        """
        return ZZ(self._columns)

    def dimension(self) -> tuple[Integer, Integer]:
        """
        Return the numbers of even and of odd coordinates, which are those of the first levels of the chart.

        EXAMPLES::

            sage: [UOSp(3, 2).stiefel_manifold(n).dimension() for n in (0, 1, 2, 3, 5)]
            [(0, 0), (2, 2), (3, 4), (3, 6), (6, 6)]
        """
        k1, k2 = self._family.parameters
        bosonic_levels = min(self._columns, k1)
        fermionic_levels = (self._columns - bosonic_levels) // self._family.fermionic_step
        # The body of a level is a real, complex or quaternionic sphere or hyperboloid.
        bosonic_index, fermionic_index = self._family.dyson_indices
        even = sum(bosonic_index * (k1 - j) - 1 for j in range(bosonic_levels))
        even += sum(fermionic_index * (k2 - j) - 1 for j in range(fermionic_levels))
        return ZZ(even), ZZ(2 * k2 * bosonic_levels)

    def _has_finite_volume(self) -> bool:
        """Return whether the body of each column has a definite form, so that the real form is compact."""
        bosonic, fermionic = self._family.signature
        if self._columns > bosonic.size and not fermionic.is_definite:
            return False
        return self._columns == 0 or bosonic.is_definite

    def is_compact(self) -> bool:
        """
        Return whether the bodies of the columns form a compact set.

        The body of a bosonic column has no fermionic entries. So it may be compact although the group is not. For the
        complex group ``OSp`` the set is compact only if it is finite.

        EXAMPLES::

            sage: UOSp((2, 1), 2).stiefel_manifold(1).is_compact()
            False
            sage: [UOSp(2, (2, 2)).stiefel_manifold(n).is_compact() for n in (1, 2, 4)]
            [True, True, False]
        """
        if raw_form(self._group).is_unitary:
            return self._has_finite_volume()
        even, _ = self.dimension()
        return even == 0

    def _is_one_of_two_components(self) -> bool:
        """Return whether the group is an identity component, and the columns are enough to tell it from the other."""
        return raw_form(self._group).is_identity_component and self._columns >= self._family.sizes[0]

    def _volume(self) -> tuple[Rational, int]:
        r"""Return `(c, n)` for a finite volume `c \pi^n`."""
        rational, power, order_of_zero = leading_stiefel_volume(self._family, self._columns)
        if order_of_zero:
            return QQ.zero(), power
        if self._is_one_of_two_components():
            return rational / 2, power
        return rational, power

    def volume(self) -> Element:
        r"""
        Return the exact volume, or ``+Infinity`` if the bodies of the real form are not compact.

        It is the product of the areas `A(M) A(M - 1) \cdots` of the bosonic columns, with `M = k_1 - 2k_2`. On a
        unitary group they are `A(2M) A(2M - 2) \cdots`, with `M = k_1 - k_2`. An area has a factor `-1` for each
        fermionic level whose sign in `K` is not that of the column.

        EXAMPLES::

            sage: [UOSp(5, 2).stiefel_manifold(n).volume() for n in range(6)]
            [1, 4*pi, 8*pi^2, 16*pi^2, 0, 0]
            sage: UOSp(7, (2, 2)).stiefel_manifold(1).volume(), UOSp((1, 2), 2).stiefel_manifold(1).volume()
            (-4*pi, +Infinity)
        """
        if not self._has_finite_volume():
            return Infinity
        rational, power = self._volume()
        return rational * symbolic_ring().pi() ** power

    def integral(self, polynomial: object, normalized: bool = False) -> Element:
        r"""
        Return the exact integral of a polynomial in the entries of these columns. The volume must be finite.

        INPUT:

        - ``polynomial`` -- a polynomial in the entries of ``group().generic_matrix()``, or a function that makes one
          out of that matrix. A list, a matrix or a supermatrix is integrated entry by entry. The entries are free
          variables, so a later column is refused even if it would cancel on the group.
        - ``normalized`` -- whether to divide by the volume, which must not be zero

        OUTPUT:

        A symbolic expression; with Grassmann parameters, an element of their algebra over ``SR``.

        ALGORITHM:

        The Weingarten sum of the group, times the volume of this manifold, in the limit of `M`. With both kinds of
        rows, the limit is checked on cases, not proved.

        EXAMPLES::

            sage: X = UOSp(4, 2).stiefel_manifold(2)
            sage: X.integral(lambda u: u[0, 0]^2 * u[1, 1]^2), X.integral(lambda u: u[4, 0] * u[5, 0])
            (3/2*pi, -2*pi)
            sage: X.integral(lambda u: (~u)[2, 0]^2)
            Traceback (most recent call last):
            ...
            ValueError: the integrand holds the entry u_0_2 of the column 2, so it is no function on the Stiefel
            manifold of the first 2 columns of UOSp(4|2)

        Supertraces are contracted at any size. A projector keeps them to the first columns::

            sage: P = diagonal_matrix([1] * 2 + [0] * 68)
            sage: X = UOSp(66, 4).stiefel_manifold(2)
            sage: X.integral(lambda u: (~u * P * u * P).supertrace(), normalized=True)
            2/31

        .. SEEALSO:: :meth:`integrate`, :meth:`~sage_uosp.groups.supergroup.MatrixSupergroup.integral`
        """
        if not self._has_finite_volume():
            raise ValueError(
                f"the {self._title()} is not compact, so a polynomial has no integral over it: "
                "use its method integrate, for a function that decays"
            )
        rational, power = self._volume()
        if normalized and not rational:
            raise ValueError(
                f"the measure cannot be normalized: the volume of the {self._title()} is zero, because one of its "
                "columns lies on a supersphere of area zero; use normalized=False"
            )
        entries = read_integrand(ProductMeasure([HaarMeasure.of(self._group)]), polynomial)
        for integrand in entries.integrands:
            found = later_column(integrand._form, self._columns)
            if found:
                raise ValueError(f"the integrand holds {found}, so it is no function on the {self._title()}")
        on_columns = _ColumnMeasure(self._group, self._columns, self._is_one_of_two_components(), (rational, power))
        return integrated(entries, ProductMeasure([on_columns]), *on_columns.scale(normalized))

    def integrate(self, function: Callable[[Any], Any], **options: Any) -> Any:
        """
        Return the numerical integral of a function of these columns, with an estimate of its error.

        The ``function`` gets a group element, and may use only these columns of it. If the manifold is not compact, the
        function must decay. The ``options`` are those of :func:`~sage_uosp.integration.numerical.integral.integrate`.

        OUTPUT: a :class:`~sage_uosp.integration.numerical.integral.NumericalIntegral`

        EXAMPLES::

            sage: X = UOSp((1, 2), (0, 2)).identity_component().stiefel_manifold(1)
            sage: X.integrate(lambda u: exp(-u[0, 0])).value  # abs tol 1e-9
            0.36787944117144233

        .. SEEALSO:: :meth:`integral`, :doc:`/numerical_integrals`
        """
        from sage_uosp.integration.numerical.integral import integrate

        return integrate(self, function, **options)
