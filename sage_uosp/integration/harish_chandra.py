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

from collections.abc import Sequence
from functools import cache
from itertools import combinations, product
from math import factorial
from typing import Any

from sage.matrix.constructor import matrix
from sage.misc.misc_c import prod
from sage.rings.complex_arb import ComplexBallField
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField
from sage.structure.element import Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core import limits
from sage_uosp._core.reading import as_list
from sage_uosp._core.rings import symbolic_ring
from sage_uosp.algebras.cartan import CartanElement
from sage_uosp.integration.eigenvalues import as_expression, clusters, vanishes, without_floats
from sage_uosp.integration.volumes import normalizing_volume, schur_scale

MAX_EXACT_RANK, MAX_NUMERICAL_RANK = limits.EXACT_RANK.value, limits.NUMERICAL_RANK.value
MAX_EXTRA_BITS = limits.LOST_BITS.value


# The logarithm of a number that MPFR can hold on every platform.
_MAX_LOGARITHM = 2**29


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
    symbolic = any(value.variables() for values in lists for value in values)
    converted = [[without_floats(value, simplest=symbolic) for value in values] for values in lists]
    precisions = [bits for values in converted for _, found in values for bits in found]
    numerical = bool(precisions) and not symbolic

    limit = limits.NUMERICAL_RANK if numerical else limits.EXACT_RANK
    if max(k1 // 2, k2) > limit.value:
        raise limit.error(
            f"{'a numerical' if numerical else 'an exact'} Harish-Chandra integral takes at most {limit} eigenvalues s "
            f"and {limit} eigenvalues t, and size ({k1}|{fermionic}) has {k1 // 2} and {k2}"
        )

    formula = _Formula(k1, k2, connected, *([exact for exact, _ in values] for values in converted))
    if numerical:
        return formula.approximate(min(precisions), volume, power)
    SR = symbolic_ring()
    return formula.evaluate(SR) / (volume * SR.pi() ** power)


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


class _Formula:
    """The closed formula at exact eigenvalues, to be evaluated in the symbolic ring or in a field of complex balls."""

    def __init__(
        self, k1: int, k2: int, connected: bool, a: list[Any], p: list[Any], b: list[Any], q: list[Any]
    ) -> None:
        self._k1, self._k2, self._connected = k1, k2, connected
        self._s, self._all = a + b, a + p + b + q
        self._bosonic, self._fermionic = (clusters(a), clusters(b)), (clusters(p), clusters(q))
        self._mixed = [*product(a, p), *product(b, q)]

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
        mixed = prod(ring(t**2 - s**2) for s, t in self._mixed)
        fermionic = _kernel(ring, *self._fermionic, 1 - e)
        return constant * ring.pi() ** power * mixed * bosonic * fermionic

    def approximate(self, bits: int, volume: object, power: int) -> RingElement:
        """
        Return the value over ``volume`` times pi to the ``power``, with the precision raised until ``bits`` are right.
        """
        field = RealField(bits)
        try:
            real = all(ComplexBallField(bits)(value).imag().is_zero() for value in self._all)
        except (TypeError, NotImplementedError) as error:
            raise ValueError(
                "an exact eigenvalue has no value in ball arithmetic: give it as a floating-point number"
            ) from error
        result = field if real else field.complex_field()
        if any(vanishes(t - s) or vanishes(t + s) for s, t in self._mixed):
            return result.zero()
        extra = 32
        while extra <= MAX_EXTRA_BITS:
            balls = ComplexBallField(bits + extra)
            value = self.evaluate(balls) / (volume * balls.pi() ** power)
            if value.accuracy() >= bits + 4:
                if not abs(value).log().abs() < _MAX_LOGARITHM:
                    raise OverflowError("the Harish-Chandra integral is too large or too small for floating point")
                return result(value.real().mid()) if real else result(value.mid())
            extra *= 2
        raise limits.LOST_BITS.error(
            f"the Harish-Chandra integral loses more than {MAX_EXTRA_BITS} bits at these eigenvalues, which are too "
            "large or too close to each other"
        )


def _kernel(ring: Parent, left: Sequence[tuple[Any, int]], right: Sequence[tuple[Any, int]], odd: int) -> RingElement:
    r"""
    Return `\det[\phi(a_i^2 b_j^2)] / \Delta(a^2) \Delta(b^2)`, or its limit, for clusters of `a` and of `b`.

    The function `\phi(w^2)` is `2 \sinh(w) / w` if ``odd``, and else `2 \cosh w`. The rows of a cluster become the
    successive Taylor coefficients of its first row in `a^2`, and likewise the columns.
    """
    rows = []
    for a, height in left:
        blocks = [_taylor_block(ring, a, height, b, width, odd) for b, width in right]
        rows += [[entry for block in blocks for entry in block[r]] for r in range(height)]
    vandermonde = prod(
        ring(second**2 - first**2) ** (m * n)
        for side in (left, right)
        for (first, m), (second, n) in combinations(side, 2)
    )
    if ring is symbolic_ring():
        # Few distinct products give few distinct terms, which are then worth collecting.
        return _symbolic_determinant(rows, collect=len(left) * len(right) < min(len(rows) ** 2, 10)) / vandermonde
    return matrix(ring, len(rows), len(rows), rows).determinant() / vandermonde


def _taylor_block(ring: Parent, a: Expression, height: int, b: Expression, width: int, odd: int) -> list[list[Any]]:
    r"""Return the Taylor coefficients of `\phi(x y)` at `x = a^2` and `y = b^2`, up to the given orders."""
    if a.is_trivial_zero() or b.is_trivial_zero():
        derivatives = [ring(QQ(2 * factorial(n)) / factorial(2 * n + odd)) for n in range(height + width - 1)]
    else:
        w = ring(a) * ring(b)
        cosh, sinh = w.cosh(), w.sinh()
        # The derivatives of 2 cosh(w) by w^2, which obey 4 w^2 y'' + 2 y' = y. The first is half of 2 sinh(w) / w.
        terms = [(ring(2), ring(0)), (ring(0), 1 / w)]
        for n in range(height + width + odd - 3):
            step = [(low - (4 * n + 2) * high) / (4 * w**2) for low, high in zip(terms[n], terms[n + 1])]
            terms.append(tuple(part.expand() if ring is symbolic_ring() else part for part in step))
        derivatives = [(1 + odd) * (c * cosh + s * sinh) for c, s in terms[odd:]]
    x, y = ring(a) ** 2, ring(b) ** 2

    def coefficient(r: int, s: int) -> RingElement:
        return sum(
            prod([x] * (s - n) + [y] * (r - n))
            * derivatives[r + s - n]
            / (factorial(n) * factorial(r - n) * factorial(s - n))
            for n in range(min(r, s) + 1)
        )

    return [[coefficient(r, s) for s in range(width)] for r in range(height)]


def _symbolic_determinant(rows: list[list[Any]], collect: bool) -> Expression:
    """Return a determinant by expansion in minors; Sage's own would try to simplify the hyperbolic functions."""

    @cache
    def minor(columns: tuple[int, ...]) -> Expression:
        if not columns:
            return symbolic_ring().one()
        row = rows[-len(columns)]
        total: Any = sum((-1) ** n * row[j] * minor(columns[:n] + columns[n + 1 :]) for n, j in enumerate(columns))
        return total.expand() if collect else total

    return minor(tuple(range(len(rows))))
