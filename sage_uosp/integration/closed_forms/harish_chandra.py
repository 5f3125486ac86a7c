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

from sage_uosp._core.numbers.rings import symbolic_ring
from sage_uosp._core.numbers.user_input import as_list
from sage_uosp.algebras.cartan import CartanElement
from sage_uosp.integration.closed_forms._determinants import ClosedFormula, Clusters, kernel
from sage_uosp.integration.eigenvalues import as_expression, clusters
from sage_uosp.integration.volumes import normalizing_volume, schur_scale


def harish_chandra_integral(group: Parent, A: object, B: object, normalized: bool = False) -> RingElement:
    r"""
    Return the integral of `\exp(\operatorname{str}(u^{-1} A u B) / 2)` over ``group``.

    INPUT:

    - ``group`` -- ``UOSp(k1, 2*k2)``, ``OSp(k1, 2*k2)`` or an identity component
    - ``A``, ``B`` -- elements of the Cartan subalgebra, or pairs ``(s, t)`` of lists of their eigenvalues
    - ``normalized`` -- whether to divide by the volume, which must not be zero

    OUTPUT:

    If the eigenvalues are numbers and one of them is a floating-point number, a floating-point number of their lowest
    precision. It is computed in ball arithmetic and is right to that precision, however close the eigenvalues are.
    Otherwise an exact symbolic expression. Where eigenvalues coincide or vanish, the result is the limit.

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
    k1, fermionic = group.superdimension()
    k2, connected = fermionic // 2, group.is_identity_component()
    volume, power = normalizing_volume(k1, k2, connected) if normalized else (1, 0)
    lists = [*_eigenvalues(A, "A", k1, k2), *_eigenvalues(B, "B", k1, k2)]
    return _Formula(k1, k2, connected, lists).over(volume, power)


def _eigenvalues(element: object, name: str, k1: int, k2: int) -> tuple[list[Any], list[Any]]:
    """Return the lists s and t of a Cartan element, or of a pair of lists, as symbolic expressions."""
    if isinstance(element, CartanElement):
        if element.matrix().nrows() != k1 + 2 * k2 or len(element.t()) != k2:
            raise ValueError(f"{name} lies in {element.parent()}, but the group has size ({k1}|{2 * k2})")
        element = element.s(), element.t()
    if not isinstance(element, (list, tuple)) or len(element) != 2:
        raise TypeError(
            f"{name} must be an element of the Cartan subalgebra or a pair (s, t) of lists, not {element!r:.60}"
        )
    s, t = (
        [as_expression(value, f"an eigenvalue of {name}") for value in as_list(values, f"{letter} of {name}", length)]
        for values, letter, length in zip(element, "st", (k1 // 2, k2))
    )
    return s, t


class _Formula(ClosedFormula):
    name = "Harish-Chandra"

    def __init__(self, k1: int, k2: int, connected: bool, lists: list[list[Expression]]) -> None:
        super().__init__(lists)
        a, p, b, q = self.lists
        self._k1, self._k2, self._connected, self._s = k1, k2, connected, a + b
        self._bosonic, self._fermionic = (clusters(a), clusters(b)), (clusters(p), clusters(q))
        self.mixed = [t**2 - s**2 for s, t in (*product(a, p), *product(b, q))]

    def evaluate(self, ring: Parent) -> RingElement:
        k1, k2 = self._k1, self._k2
        e, (constant, power) = k1 % 2, schur_scale(k1, k2)
        constant *= QQ(2) ** (e - k2)
        bosonic = _kernel(ring, *self._bosonic, e)
        if self._connected and k1:
            constant /= 2
            if not e:
                # Only the even changes of sign remain in the Weyl group, and their sum is (det cosh + det sinh) / 2.
                bosonic += prod(map(ring, self._s)) * _kernel(ring, *self._bosonic, 1)
        mixed = prod(map(ring, self.mixed))
        fermionic = _kernel(ring, *self._fermionic, 1 - e)
        return constant * ring.pi() ** power * mixed * bosonic * fermionic


def _kernel(ring: Parent, left: Clusters, right: Clusters, odd: int) -> RingElement:
    r"""Return :func:`.kernel` where `\phi(w^2)` is `2 \sinh(w) / w` if ``odd``, and else `2 \cosh w`."""

    def derivatives(a: Expression, b: Expression, count: int) -> list[Any]:
        if a.is_trivial_zero() or b.is_trivial_zero():
            return [ring(QQ(2 * factorial(n)) / factorial(2 * n + odd)) for n in range(count)]
        w = ring(a) * ring(b)
        cosh, sinh = w.cosh(), w.sinh()
        # The derivatives of 2 cosh(w) by w^2, which obey 4 w^2 y'' + 2 y' = y. The first is half of 2 sinh(w) / w.
        terms = [(ring(2), ring(0)), (ring(0), 1 / w)]
        for n in range(count + odd - 2):
            step = [(low - (4 * n + 2) * high) / (4 * w**2) for low, high in zip(terms[n], terms[n + 1])]
            terms.append(tuple(part.expand() if ring is symbolic_ring() else part for part in step))
        return [(1 + odd) * (c * cosh + s * sinh) for c, s in terms[odd:]]

    return kernel(ring, left, right, 2, derivatives)
