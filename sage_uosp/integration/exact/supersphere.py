r"""
The unit supersphere and Pizzetti's formula

With `M = k_1 - 2k_2`, the integral of a polynomial over `\langle x, x \rangle = 1` is

.. MATH::

    \sum_k \frac{2 \pi^{M/2}}{4^k \, k! \, \Gamma(k + M/2)} \, (\Delta^k f)(0).

For a monomial of degree `2k`, `\Delta^k f / 4^k k!` is its mean against `\exp(-\langle x, x \rangle)`, which is a
product over the coordinates.
"""

from __future__ import annotations

from collections import Counter
from math import prod
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.numbers.rings import symbolic_ring
from sage_uosp._core.numbers.user_input import orthosymplectic_sizes
from sage_uosp._core.support.masks import ordered_product
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.integration.exact._entrywise import Entrywise
from sage_uosp.integration.polynomials.domains import Domain
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra
from sage_uosp.integration.volumes import leading_area
from sage_uosp.integration.weingarten.orthogonal import Monomial


class Supersphere(UniqueRepresentation, SageObject):
    r"""
    The unit supersphere `\langle x, x \rangle = x^{st} L x = 1` in the space of superdimension `(k_1|2k_2)`.

    The first column of an element of `\mathrm{UOSp}(k_1|2k_2)` lies on it. The bosonic coordinates are real, and each
    fermionic pair is `(\xi^*, \xi)`. For `k_1 = 1` it has two components. For `k_1 = 0` it is empty, and every integral
    is zero.

    INPUT:

    - ``bosonic`` -- the number `k_1` of bosonic coordinates
    - ``fermionic`` -- the even number `2k_2` of fermionic coordinates

    EXAMPLES::

        sage: S = Supersphere(3, 2); S
        Unit supersphere in the space of superdimension (3|2)
        sage: v = S.generic_point()
        sage: S.volume(), S.integral(v[0]^2), S.integral(v[3] * v[4])
        (2, 2, -2)
    """

    @staticmethod
    def __classcall_private__(cls: type, bosonic: object, fermionic: object) -> Supersphere:
        k1, k2 = orthosymplectic_sizes(bosonic, fermionic)
        return UniqueRepresentation.__classcall__(cls, k1, 2 * k2)

    def __init__(self, bosonic: int, fermionic: int) -> None:
        self._k1, self._k2 = bosonic, fermionic // 2
        self._domain = Domain("Supersphere", self._k1, self._k2)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(None, "Supersphere", *self.superdimension())

    def _repr_(self) -> str:
        return f"Unit supersphere in the space of superdimension ({self._k1}|{2 * self._k2})"

    def _latex_(self) -> str:
        return rf"S^{{{self._k1 - 1}|{2 * self._k2}}}"

    def superdimension(self) -> tuple[int, int]:
        """
        Return the superdimension `(k_1, 2k_2)` of the surrounding space.

        EXAMPLES::

            sage: Supersphere(3, 2).superdimension()
            (3, 2)
        """
        return self._k1, 2 * self._k2

    def coordinate_algebra(self, base_ring: Parent = None) -> Parent:
        """
        Return the algebra of polynomials in the coordinates of :meth:`generic_point`.

        EXAMPLES::

            sage: Supersphere(3, 2).coordinate_algebra(SR)
            Algebra of the coordinates of Supersphere(3, 2) over Symbolic Ring
        """
        return EntryAlgebra(self._domain, base_ring)

    def generic_point(self, base_ring: Parent | None = None) -> tuple[Any, ...]:
        """
        Return the tuple of the coordinates, as free generators of a Grassmann algebra over a polynomial ring.

        The parameters lie in ``base_ring``, a commutative ring or a Grassmann algebra. It grows by itself when a
        coordinate meets a new parameter.

        EXAMPLES::

            sage: v = Supersphere(1, 2).generic_point(); v
            (x_0, x_1, x_2)
            sage: [coordinate.conjugate() for coordinate in v]
            [x_0, -x_2, x_1]
        """
        algebra = self.coordinate_algebra(base_ring)
        numbers = raw_form(algebra)
        return tuple(from_raw(algebra, numbers.entry((i, 0))) for i in range(self._k1 + 2 * self._k2))

    def volume(self) -> Expression:
        r"""
        Return the area `2 \pi^{M/2} / \Gamma(M/2)` at `M = k_1 - 2k_2`. It is zero for `M = 0, -2, -4, \dots`.

        EXAMPLES::

            sage: [Supersphere(k1, 2).volume() for k1 in range(6)]
            [0, -1/pi, 0, 2, 2*pi, 4*pi]
        """
        return self._monomial_integral(()) * symbolic_ring().pi() ** self._power_of_pi()

    def integral(self, f: object, normalized: bool = False) -> Element:
        """
        Return the exact integral of the polynomial ``f``.

        INPUT:

        - ``f`` -- a polynomial in the coordinates of :meth:`generic_point` and their conjugates, or a function that
          makes one out of that point
        - ``normalized`` -- whether to divide by the area, which must not be zero

        OUTPUT:

        A symbolic expression. If ``f`` has Grassmann parameters, an element of their algebra over the symbolic ring.

        ALGORITHM:

        Pizzetti's formula, which is a product over the coordinates for each monomial.

        EXAMPLES::

            sage: Supersphere(3, 0).integral(lambda v: (x*v[0] + v[1])^2, normalized=True)
            1/3*x^2 + 1/3
            sage: Supersphere(2, 2).integral(lambda v: v[0]^2)
            1
            sage: Supersphere(2, 2).integral(lambda v: v[0]^2, normalized=True)
            Traceback (most recent call last):
            ...
            ValueError: the measure cannot be normalized: the area of the supersphere is zero at size (2|2), ...

        .. SEEALSO:: :meth:`volume`, :meth:`~sage_uosp.groups.supergroup.MatrixSupergroup.integral`

        REFERENCES:

        - [DBS2007]_
        """
        area = self._monomial_integral(())
        if normalized and not area:
            raise ValueError(
                f"the measure cannot be normalized: the area of the supersphere is zero at size ({self._k1}|"
                f"{2 * self._k2}), because Gamma(M/2) has a pole at M = k1 - 2*k2 = {self._k1 - 2 * self._k2}; "
                "use normalized=False"
            )
        entries = Entrywise.of(self._domain, f, lambda: [self.generic_point()])
        scale = 1 / area if normalized else 1
        power = 0 if normalized else self._power_of_pi()
        return entries.mapped(lambda integrand: integrand.integrate(self._monomial_integral, scale, power))

    def _power_of_pi(self) -> int:
        r"""Return the exponent of `\pi` in every integral, which is `M/2` rounded down."""
        return self._k1 // 2 - self._k2

    def _monomial_integral(self, monomial: Monomial) -> Rational:
        r"""
        Return the integral of an ordered product of coordinates, without its power of `\pi`.

        For the degree `2k` it is the area at the dimension `M + 2k`, over `2^k`, times the signed number of the ways to
        pair the factors. A bosonic coordinate pairs with itself, and a fermionic one with its conjugate.
        """
        k1 = self._k1
        exponents = Counter(i for i, _ in monomial if i < k1).values()
        odd = [i - k1 for i, _ in monomial if i >= k1]
        conjugates = {i ^ 1 for i in odd}
        if any(n % 2 for n in exponents) or sorted(odd) != sorted(conjugates):
            return QQ.zero()
        area, _, order_of_zero = leading_area(k1 - 2 * self._k2 + len(monomial))
        if order_of_zero:
            return QQ.zero()
        pairings = prod(prod(range(1, n, 2)) for n in exponents)
        _, sorting_sign = ordered_product(odd)
        sign = sorting_sign * (-1) ** (len(odd) // 2)
        return sign * area * pairings / 2 ** (len(monomial) // 2)
