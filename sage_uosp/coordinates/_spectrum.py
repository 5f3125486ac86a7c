r"""
The moduli of one level, which every kind of level shares

A level projects a matrix with the bosonic eigenvalues `X` (the *poles*) and the fermionic ones `y` onto the complement
of a unit vector `u`. The bosonic entries of `u` have the moduli `|v_p|`, and its odd entries are the `\alpha_p`. The
new eigenvalues are the *zeros* `x'` and `y' = y + |\xi|^2`. With `P(z; a) = \prod_q (z - a_q)`, everything follows from

.. MATH::

    \sum_p \frac{|v_p|^2}{z - X_p} + \sum_p \frac{|\alpha_p|^2}{z - y_p} = \frac{P(z; x') P(z; y)}{P(z; X) P(z; y')}.

The formulas use ring operations and square roots of :class:`.Terms` only, so the same code serves floating-point
numbers, exact ones, symbols, rational functions and batches. Indices start at 0.

With a signature these formulas give the complex form. There `|v_p|^2` and `w_q^2` are negative in the second block, and
so is `|\xi_p|^2` for a fermionic row whose sign is not that of `u`. Their roots have a factor `i`, as the rows and the
columns of the complex form do. Here these factors are cancelled: each root is taken of a positive gap, and `i^2` leaves
a sign in `w_q` and in the odd factor of a fermionic column.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Sequence
from functools import cached_property
from itertools import combinations, zip_longest
from typing import Any, ClassVar

import numpy as np
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.chart_protocols import OddPair
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp.coordinates._blocks import LevelSigns
from sage_uosp.coordinates._numbers import absolute

HALF = QQ((1, 2))
#: The signs of a level in a group without minus signs.
DEFINITE = LevelSigns()

#: The factors of a numerator, and those of a denominator.
FactoredFraction = tuple[list[Terms], list[Terms]]


def secular_zeros(poles: Array, weights: Array, constant: int = 0) -> Array:
    """
    Return the zeros of ``constant + sum(weights / (z - poles))`` along the last axis, each to its own last digit.

    The poles decrease. Between two of them the sum falls from plus to minus infinity, so bisection finds the zero.
    """
    high = poles[..., :-1]
    low = poles[..., 1:]
    while True:
        middle = (low + high) / 2
        is_open = (low < middle) & (middle < high)
        if not is_open.any():
            return np.where(low == poles[..., 1:], high, low)
        with np.errstate(all="ignore"):
            values = (weights[..., None, :] / (middle[..., None] - poles[..., None, :])).sum(axis=-1)
            is_below_zero = values > -constant
        low = np.where(is_open & is_below_zero, middle, low)
        high = np.where(is_open & ~is_below_zero, middle, high)


class Spectrum:
    r"""
    The eigenvalues before and after a level. Here the poles, the zeros and the `y` are the eigenvalues themselves.

    INPUT:

    - ``one`` -- the unit of the numbers in use
    - ``top``, ``row`` -- the bosonic eigenvalues before and after, which decrease within each block
    - ``t`` -- the fermionic eigenvalues before
    - ``odd`` -- the pairs `(\xi_p, \xi_p^*)`
    - ``wick`` -- whether the `y` lie below the poles, and not above those of the first block
    - ``signs`` -- what the signature means for the level
    """

    #: Whether the eigenvalues come in pairs of opposite signs, whose squares are the poles.
    is_mirrored: ClassVar[bool] = False
    #: How many rows share one fermionic eigenvalue. They share its shift too.
    multiplicity: ClassVar[int] = 1

    def __init__(
        self,
        one: Terms,
        top: Sequence[Terms],
        row: Sequence[Terms],
        t: Sequence[Terms] = (),
        odd: Sequence[OddPair] = (),
        wick: bool = False,
        signs: LevelSigns = DEFINITE,
    ) -> None:
        self.one = one
        self.zero = one.new({})
        self.top = list(top)
        self.row = list(row)
        self.t = list(t)
        self.odd = list(odd)
        self.wick = wick
        self.signs = signs
        #: The eigenvalues that belong to the poles.
        self.poles = list(top)
        #: The `|\xi_p|^2`, each with the :meth:`relative_sign` of its rows.
        self.norms = [-(star * xi) if p in signs.opposite else star * xi for p, (xi, star) in enumerate(odd)]
        self._roots_of_gaps: dict[tuple[Terms, Terms], Terms] = {}

    @cached_property
    def i(self) -> Terms:
        """The imaginary unit."""
        return self.one.constant(self.one.numbers.imaginary_unit())

    def relative_sign(self, p: int) -> int:
        """Return the sign of the rows of `y_p` in the Hermitian form, times that of the first column."""
        return -1 if p in self.signs.opposite else 1

    def is_in_second_block(self, k: int, values: Sequence[Terms]) -> bool:
        """Return whether the entry ``k`` of the top row or of the new row belongs to the second block."""
        return len(values) - self.signs.second <= k < len(values)

    # How the poles depend on the eigenvalues. SquaredSpectrum overrides each method of this part.

    @cached_property
    def heights(self) -> tuple[list[int], list[int]]:
        """
        Integers that are in the order of the poles and of the zeros. Two that can meet differ by 1.

        The `y` have the height 1. The second block lies below the first, and each zero below its pole.
        """
        of_poles = [-2 * p for p in range(len(self.poles))]
        first_zeros = len(self.row) - self.signs.second
        of_zeros = [height - 1 for height in of_poles[:first_zeros] + of_poles[first_zeros + 1 :]]
        return of_poles, of_zeros

    @staticmethod
    def pole(value: RingElement) -> RingElement:
        """Return the pole, the zero or the `y` that belongs to an eigenvalue."""
        return value

    @staticmethod
    def eigenvalue(pole: RingElement, root: Callable[[RingElement], RingElement]) -> RingElement:
        """Undo :meth:`pole`, given the square root of the numbers in use."""
        return pole

    @staticmethod
    def principal(value: Terms) -> Terms:
        """Return the eigenvalue that :meth:`eigenvalue` gives for the pole of ``value``, without taking a root."""
        return value

    @staticmethod
    def extent(values: Sequence[Terms]) -> Terms:
        """Return the scale of decreasing :meth:`principal` eigenvalues, by which their rounding is judged."""
        return values[0] - values[-1]

    @staticmethod
    def vector_scale(value: RingElement) -> RingElement:
        """Return the divisor that turns a squared normalisation here into the paper's, at a new eigenvalue."""
        return 1

    def gap(self, a: Terms, b: Terms) -> Terms:
        """Return the difference of the poles, zeros or `y` that belong to two eigenvalues."""
        return a - b

    def root_of_gap(self, a: Terms, b: Terms) -> Terms:
        """Return the square root of a gap that is not negative."""
        if (a, b) not in self._roots_of_gaps:
            self._roots_of_gaps[a, b] = self.gap(a, b).sqrt()
        return self._roots_of_gaps[a, b]

    def root_of_fermionic_gap(self, t: Terms, s: Terms, height: int) -> Terms:
        """Return the positive square root of the distance from a `y` to a pole or a zero of this height."""
        return self.root_of_gap(s, t) if self.wick or height > 1 else self.root_of_gap(t, s)

    @cached_property
    def shifted(self) -> list[Terms]:
        r"""The fermionic eigenvalues after the level, which belong to the `y' = y + |\xi|^2` if they are simple."""
        return [t + norm * QQ((1, self.multiplicity)) for t, norm in zip(self.t, self.norms)]

    def w_squared(self) -> list[Terms]:
        """Return the paper's `|w_q|^2`, which normalise the new bosonic eigenvectors."""
        return [self.w(q, squared=True) for q in range(len(self.row))]

    def characteristic_function(self, s: Terms) -> Terms:
        r"""Return `\mathrm{Ber}((1 - uu^\dagger) H - s)`, where `H` has the eigenvalues before the level."""
        numerator = [self.gap(value, s) for value in self.row]
        denominator = [self.gap(value, s) for _ in range(self.multiplicity) for value in self.shifted]
        return -s * self.ratio(numerator, denominator)

    # The formulas, in terms of the gaps.

    def ratio(self, numerator: Iterable[Terms], denominator: Iterable[Terms] = ()) -> Terms:
        """Return a quotient of two products. Their factors alternate, so that doubles stay in range."""
        result = self.one
        for a, b in zip_longest(numerator, denominator):
            if a is None:
                result = result * ~b
            elif b is None:
                result = result * a
            else:
                result = result * (a / b)
        return result

    def resolvent(self, value: Terms) -> list[Terms]:
        """Return the `1/(y_p - z)` at the `z` of an eigenvalue, with zero where that is `y_p` itself."""
        return [self.zero if t is value else ~self.gap(t, value) for t in self.t]

    @cached_property
    def at_poles(self) -> list[list[Terms]]:
        """The :meth:`resolvent` at each pole."""
        return [self.resolvent(value) for value in self.poles]

    @cached_property
    def at_zeros(self) -> list[list[Terms]]:
        """The :meth:`resolvent` at each zero."""
        return [self.resolvent(value) for value in self.row]

    @cached_property
    def at_fermions(self) -> list[list[Terms]]:
        """The :meth:`resolvent` at each `y`."""
        return [self.resolvent(value) for value in self.t]

    def fermionic_factor(self, resolvent: Sequence[Terms], exponent: RingElement) -> Terms:
        r"""
        Return a power of `P(z; y)/P(z; y')`, given the :meth:`resolvent` at `z`.

        Each factor is linear in `|\xi|^2`, whose square is zero.
        """
        return self.ratio(1 - norm * value * exponent for norm, value in zip(self.norms, resolvent))

    def _rise(self, p: int, q: int) -> int:
        """Return by how much the pole `X_p` is higher than the zero `x'_q`."""
        of_poles, of_zeros = self.heights
        return of_poles[p] - of_zeros[q]

    def _ordered(self, p: int, q: int) -> tuple[Terms, Terms]:
        """Return the eigenvalues of the pole `X_p` and of the zero `x'_q`, the larger one first."""
        return (self.poles[p], self.row[q]) if self._rise(p, q) > 0 else (self.row[q], self.poles[p])

    def _modulus(
        self,
        pairs: Iterable[tuple[Terms, Terms]],
        values: Sequence[Terms],
        heights: Sequence[int],
        k: int,
        resolvent: Sequence[Terms],
        exponent: int,
        squared: bool,
    ) -> Terms:
        r"""
        Return the formula that `|v_p|^2` and `w_q^2` share if ``squared``, and else its root, factor by factor.

        It is the product of the gaps of the ``pairs``, over that of the distances from ``values[k]`` to the other
        ``values``, times `(P(z; y)/P(z; y'))^e`. Here `z` belongs to ``values[k]``, and `e` is the ``exponent``.
        """
        distance = self.gap if squared else self.root_of_gap
        numerator = (distance(larger, smaller) for larger, smaller in pairs)
        denominator = (
            distance(other, values[k]) if height > heights[k] else distance(values[k], other)
            for other, height in zip(values, heights)
            if height != heights[k]
        )
        bosonic = self.ratio(numerator, denominator)
        return bosonic * self.fermionic_factor(resolvent, exponent if squared else exponent * HALF)

    def v(self, p: int, squared: bool = False, without: Container[int] = ()) -> Terms:
        """Return `|v_p|` or its square, which is the residue at `X_p`, without the factors of some zeros."""
        pairs = (self._ordered(p, q) for q in range(len(self.row)) if q not in without)
        value = self._modulus(pairs, self.poles, self.heights[0], p, self.at_poles[p], 1, squared)
        return -value if squared and self.is_in_second_block(p, self.top) else value

    def w(self, q: int, squared: bool = False, without: Container[int] = ()) -> Terms:
        """Return the normalisation `w_q` of `(X - x'_q)^{-1} u` or its square, without the factors of some poles."""
        pairs = (self._ordered(p, q) for p in range(len(self.poles)) if p not in without)
        value = self._modulus(pairs, self.row, self.heights[1], q, self.at_zeros[q], -1, squared)
        return -value if self.is_in_second_block(q, self.row) else value

    @cached_property
    def moduli(self) -> list[Terms]:
        """The `|v_p|`, one for each pole."""
        return [self.v(p) for p in range(len(self.poles))]

    def eigenvector(self, q: int, count: int) -> tuple[list[Terms], list[Terms]]:
        """
        Return the `|v_p| w_q/(X_p - x'_q)` for the first ``count`` poles, and the `w_q/(y_p - x'_q)`.

        The other poles are left out of `w_q`.
        """
        other_poles = range(count, len(self.poles))
        w = self.w(q, without=other_poles)
        bosonic = []
        for p, pole in enumerate(self.poles[:count]):
            if abs(self._rise(p, q)) == 1:  # Only these poles can meet the zero.
                bosonic.append(self.cancelled_entry(p, q, other_poles))
            else:
                bosonic.append(self.moduli[p] * w / self.gap(pole, self.row[q]))
        fermionic = [w * value for value in self.at_zeros[q]]
        return bosonic, fermionic

    def cancelled_entry(self, p: int, q: int, without: Iterable[int] = ()) -> Terms:
        """Return `|v_p| w_q/(X_p - x'_q)` with the gap divided out, which is the limit on the wall where it closes."""
        value = self.v(p, without=[q]) * self.w(q, without=[p, *without])
        return value if self._rise(p, q) > 0 else -value

    def c(self, p: int) -> Terms:
        r"""Return `c_p = |\alpha_p|^2/|\xi_p|^2`."""
        numerator = [self.gap(self.t[p], value) for value in self.row]
        denominator = [self.gap(self.t[p], value) for value in self.poles]
        return self.ratio(numerator, denominator) * self.fermionic_factor(self.at_fermions[p], 1)

    @cached_property
    def root_c(self) -> list[Terms]:
        r"""The `\sqrt{c_p}`. The branch is chosen here, and not by the sign of a floating-point zero."""
        of_poles, of_zeros = self.heights
        roots = []
        for p, (t, resolvent) in enumerate(zip(self.t, self.at_fermions)):
            numerator = [self.root_of_fermionic_gap(t, *zero) for zero in zip(self.row, of_zeros)]
            denominator = [self.root_of_fermionic_gap(t, *pole) for pole in zip(self.poles, of_poles)]
            root = self.ratio(numerator, denominator) * self.fermionic_factor(resolvent, HALF)
            if self.signs.column < 0 and p in self.signs.opposite:
                root = -root  # In the complex form both the column and the odd coordinate have a factor i.
            roots.append(root * self.i if self.wick else root)
        return roots

    def logarithmic_derivative(self, p: int) -> Terms:
        r"""
        Return the logarithmic derivative of `c_p` by `y_p`.

        The vector `(X - y_p)^{-1} u` without its own rows has the squared length `-c_p` times this, modulo `|\xi_p|^2`.
        That gives the normalisation of the fermionic columns in closed form.
        """
        of_zeros = sum((resolvent[p] for resolvent in self.at_zeros), self.zero)
        of_poles = sum((resolvent[p] for resolvent in self.at_poles), self.zero)
        of_fermions = sum((norm * value * value for norm, value in zip(self.norms, self.at_fermions[p])), self.zero)
        return of_zeros - of_poles - of_fermions

    def b_factors(self, s: Sequence[Terms], t: Sequence[Terms]) -> FactoredFraction:
        r"""Return `B = \prod_{p<q} (x_p - x_q) \prod_{p<q} (y_p - y_q) / \prod_{p,q} (y_q - x_p)` at eigenvalues."""
        bosonic = [self.gap(a, b) for a, b in combinations(s, 2)]
        fermionic = [self.gap(a, b) for a, b in combinations(t, 2)]
        mixed = [self.gap(b, a) for a in s for b in t]
        return bosonic + fermionic, mixed


class SquaredSpectrum(Spectrum):
    r"""
    The spectrum of an orthosymplectic level, whose poles, zeros and `y` are the squares of the eigenvalues.

    For an odd size there are as many zeros as eigenvalues, and ``self.zero`` is one more pole, of modulus `\kappa`.
    """

    is_mirrored: ClassVar[bool] = True

    def __init__(self, *args: Any, **kwds: Any) -> None:
        super().__init__(*args, **kwds)
        self.is_odd = len(self.row) == len(self.top)
        if self.is_odd:
            self.poles.append(self.zero)

    @cached_property
    def heights(self) -> tuple[list[int], list[int]]:
        """The second block lies above the `y` here, and each of its zeros above its pole. The origin is lowest."""
        second = self.signs.second
        first = len(self.top) - second
        of_second_block = [2 * (second - j) for j in range(second)]
        of_poles = [-2 * p for p in range(first)] + of_second_block + [-2 * first] * self.is_odd
        of_zeros = [-2 * q - 1 for q in range(len(self.row) - second)] + [height + 1 for height in of_second_block]
        return of_poles, of_zeros

    @staticmethod
    def pole(value: RingElement) -> RingElement:
        return value * value

    @staticmethod
    def eigenvalue(pole: RingElement, root: Callable[[RingElement], RingElement]) -> RingElement:
        return root(pole)

    @staticmethod
    def principal(value: Terms) -> Terms:
        return absolute(value)

    @staticmethod
    def extent(values: Sequence[Terms]) -> Terms:
        return values[0]

    @staticmethod
    def vector_scale(value: RingElement) -> RingElement:
        """Return `2s'^2`, since the vector here is `(H^2 - s'^2)^{-1} u`, and the paper's is `(H - s')^{-1} u`."""
        return 2 * value**2

    def gap(self, a: Terms, b: Terms) -> Terms:
        return a * a if b is self.zero else (a - b) * (a + b)

    def root_of_gap(self, a: Terms, b: Terms) -> Terms:
        # The last new eigenvalue keeps its sign here, and passes it on to the isolated entry.
        return a if b is self.zero else super().root_of_gap(a, b)

    def root_of_fermionic_gap(self, t: Terms, s: Terms, height: int) -> Terms:
        if self.wick and s is self.zero:
            return -self.i * t
        return super().root_of_fermionic_gap(t, s, height)

    @cached_property
    def shifted(self) -> list[Terms]:
        return [t + norm / t * HALF for t, norm in zip(self.t, self.norms)]

    def w_squared(self) -> list[Terms]:
        r"""Return the paper's `|w_q|^2`. For an even size one more, `1/\kappa^2`, belongs to the eigenvalue zero."""
        values = [w / self.vector_scale(new) for w, new in zip(super().w_squared(), self.row)]
        if not self.is_odd:
            bosonic = self.ratio(self.top, self.row) ** 2
            values.append(bosonic * self.fermionic_factor(self.resolvent(self.zero), -1))
        return values

    def characteristic_function(self, s: Terms) -> Terms:
        # The eigenvalues a and -a give (a - s)(-a - s), which is the gap with the opposite sign.
        numerator = [-self.gap(value, s) for value in self.row]
        denominator = [-self.gap(value, s) for value in self.shifted]
        order_at_zero = 1 if self.is_odd else 2
        return (-s) ** order_at_zero * self.ratio(numerator, denominator)
