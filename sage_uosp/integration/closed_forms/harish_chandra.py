r"""
The Harish-Chandra integral

For Cartan elements `A = H(a, p)` and `B = H(b, q)`, and over both components,

.. MATH::

    \int \exp\big(\tfrac12 \operatorname{str} u^{-1} A u B\big) \, d\mu(u)
    = C \, \frac{\det[2 f(a_i b_j)] \, \det[2 g(p_i q_j)]}{D(a, p) \, D(b, q)}.

Put `k_1 = 2m + e` and `\Delta(x) = \prod_{i < j} (x_i - x_j)`. For even `k_1`, `f = \cosh`, `g = \sinh` and
`D(s, t) = \Delta(s^2) \Delta(t^2) \prod t_j / \prod (t_j^2 - s_i^2)`. For odd `k_1`, `f` and `g` change places and
`\prod s_i` replaces `\prod t_j`. The constant is

.. MATH::

    C = (-1)^{k_1 k_2} \, 2^{e - k_2} \, (2\pi)^{m(m + e) - k_1 k_2} \prod_{j = 1}^{k_2} (2j - 1)!.

A compact group whose bosonic and fermionic rows have opposite signs in `K` has the further factor `(-1)^{k_1 k_2}`.

The formula is not in the paper. It is checked on cases, not proved.
"""

from __future__ import annotations

from itertools import product
from math import factorial
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.families import Family
from sage_uosp._core.grassmann.rounding import is_negligible, scale_of
from sage_uosp._core.numbers.exact import EQUAL
from sage_uosp._core.numbers.rings import symbolic_ring
from sage_uosp._core.numbers.user_input import as_list
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.cartan import CartanElement
from sage_uosp.algebras.normal_form import normal_form
from sage_uosp.integration.closed_forms._determinants import ClosedFormula, Clusters, determinant_over_vandermondes
from sage_uosp.integration.closed_forms._even_numbers import as_eigenvalue, clusters_of, in_ring
from sage_uosp.integration.closed_forms._matrices import as_square_matrix
from sage_uosp.integration.volumes import _DECAYING_FUNCTIONS, measure_sign, schur_scale
from sage_uosp.superlinear.supermatrix import SuperMatrix


def harish_chandra_integral(group: Parent, A: object, B: object, normalized: bool = False) -> RingElement:
    r"""
    Return the integral of `\exp(\operatorname{str}(u^{-1} A u B) / 2)` over ``group``.

    See :meth:`~sage_uosp.groups.orthosymplectic.OrthosymplecticGroup.harish_chandra_integral`. A floating-point value
    is computed in ball arithmetic, and is right to its precision however close the eigenvalues are. Where they coincide
    or vanish, the result is the limit.

    EXAMPLES::

        sage: a, b, p, q = var('a, b, p, q')
        sage: G = UOSp(3, 2)
        sage: G.harish_chandra_integral(([a], [p]), ([b], [q]))
        -2*(a^2 - p^2)*(b^2 - q^2)*cosh(p*q)*sinh(a*b)/(pi*a*b)
        sage: G.harish_chandra_integral(([0], [p]), ([b], [q]))
        2*(b^2 - q^2)*p^2*cosh(p*q)/pi
        sage: H = uosp(3, 2).cartan_subalgebra()([1], [3])
        sage: G.harish_chandra_integral(H, ([0.5], [0.25]))
        1.28849304694310
    """
    family = raw_form(group).family
    family.require_compact("the closed formula of Harish-Chandra does not hold on it", _DECAYING_FUNCTIONS)
    connected = group.is_identity_component()
    volume, power = family.volume(connected, is_divisor=True) if normalized else (1, 0)
    a, p = _eigenvalues(group, A, "A")
    b, q = _eigenvalues(group, B, "B")
    return _HarishChandraFormula(family, connected, [a, p, b, q]).divided_by(volume, power)


def _eigenvalues_of_matrix(group: Parent, matrix: SuperMatrix, name: str) -> tuple[list[Any], list[Any]]:
    """Return the lists s and t of the Cartan element to which the group conjugates a supermatrix."""
    family = raw_form(group).family
    table = raw_form(matrix)
    if not is_negligible(table + family.inverse(table), scale_of(table), EQUAL):
        raise ValueError(
            f"{name} does not lie in the Lie superalgebra, since {name}^st L + L {name} is not zero: "
            "for symmetric supermatrices use matrix_bessel"
        )
    # Only over the identity component of an even size does the sign of the last s count.
    needs_sign = group.is_identity_component() and family.sizes[0] % 2 == 0
    form = normal_form(family, matrix, with_group_element=needs_sign)
    return form.s, form.t


def _eigenvalues(group: Parent, element: object, name: str) -> tuple[list[Any], list[Any]]:
    """Return the lists s and t of a Cartan element, of a supermatrix or of a pair of lists."""
    k1, k2 = raw_form(group).family.parameters
    if isinstance(element, CartanElement):
        if element.matrix().nrows() != k1 + 2 * k2 or len(element.t()) != k2:
            raise ValueError(f"{name} lies in {element.parent()}, but the group has size ({k1}|{2 * k2})")
        element = element.s(), element.t()
    elif (matrix := as_square_matrix(group, element)) is not None:
        element = _eigenvalues_of_matrix(group, matrix, name)
    if not isinstance(element, (list, tuple)) or len(element) != 2:
        raise TypeError(
            f"{name} must be a supermatrix, an element of the Cartan subalgebra or a pair (s, t) of lists, "
            f"not {element!r:.60}"
        )
    what = f"an eigenvalue of {name}"
    s = [as_eigenvalue(value, what) for value in as_list(element[0], f"s of {name}", k1 // 2)]
    t = [as_eigenvalue(value, what) for value in as_list(element[1], f"t of {name}", k2)]
    return s, t


class _HarishChandraFormula(ClosedFormula):
    """The formula at the top of this file, or that of the identity component if ``connected``."""

    name = "Harish-Chandra"

    def __init__(self, family: Family, connected: bool, lists: list[list[RingElement]]) -> None:
        super().__init__(lists)
        a, p, b, q = self.lists
        self._family = family
        self._connected = connected
        self._bosonic_eigenvalues = a + b
        self._bosonic_clusters = clusters_of(a, up_to_sign=True), clusters_of(b, up_to_sign=True)
        self._fermionic_clusters = clusters_of(p, up_to_sign=True), clusters_of(q, up_to_sign=True)
        self.mixed_factors = [t**2 - s**2 for s, t in (*product(a, p), *product(b, q))]

    def evaluate(self, ring: Parent) -> RingElement:
        k1, k2 = self._family.parameters
        e = k1 % 2
        constant, power = schur_scale(k1, k2)
        constant *= measure_sign(self._family) * QQ(2) ** (e - k2)
        bosonic = _hyperbolic_determinant(ring, *self._bosonic_clusters, parity=e)
        if self._connected and k1:
            constant /= 2
            if e == 0:
                # Only the even changes of sign remain in the Weyl group, and their sum is (det cosh + det sinh) / 2.
                eigenvalue_product = prod(in_ring(value, ring) for value in self._bosonic_eigenvalues)
                bosonic += eigenvalue_product * _hyperbolic_determinant(ring, *self._bosonic_clusters, parity=1)
        mixed = prod(in_ring(factor, ring) for factor in self.mixed_factors)
        fermionic = _hyperbolic_determinant(ring, *self._fermionic_clusters, parity=1 - e)
        return constant * ring.pi() ** power * mixed * bosonic * fermionic


def _hyperbolic_determinant(ring: Parent, left: Clusters, right: Clusters, parity: int) -> RingElement:
    r"""
    Return `\det[\phi(a_i^2 b_j^2)] / \Delta(a^2) \Delta(b^2)` for the eigenvalues `a` and `b`, or its limit.

    The function `\phi(w^2)` is `2 \cosh w` for the ``parity`` 0, and `2 \sinh(w) / w` for the ``parity`` 1.
    """

    def derivatives(a: Expression, b: Expression, count: int) -> list[Any]:
        if a.is_trivial_zero() or b.is_trivial_zero():
            return [ring(QQ(2 * factorial(n)) / factorial(2 * n + parity)) for n in range(count)]
        w = ring(a) * ring(b)
        cosh, sinh = w.cosh(), w.sinh()
        # The derivatives of y = 2 cosh(w) by w^2, each as its coefficients of cosh(w) and of sinh(w). They follow from
        # 4 w^2 y'' + 2 y' = y.
        terms = [(ring(2), ring(0)), (ring(0), 1 / w)]
        for n in range(count + parity - 2):
            following = [(low - (4 * n + 2) * high) / (4 * w**2) for low, high in zip(terms[n], terms[n + 1])]
            if ring is symbolic_ring():
                following = [part.expand() for part in following]
            terms.append((following[0], following[1]))
        if parity:
            # Here phi is 2 y'.
            return [2 * (c * cosh + s * sinh) for c, s in terms[1:]]
        return [c * cosh + s * sinh for c, s in terms]

    return determinant_over_vandermondes(ring, left, right, 2, derivatives)
