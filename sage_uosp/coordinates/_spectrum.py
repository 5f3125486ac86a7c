r"""
The moduli of one level, which every family shares

A level projects a matrix with the bosonic eigenvalues `X` (the *poles*) and the fermionic ones `y` onto the complement
of a unit vector. The new eigenvalues are the *zeros* `x'` and `y' = y + |\xi|^2`. Everything follows from

.. MATH::

    \sum_p \frac{|v_p|^2}{z - X_p} + \sum_p \frac{|\alpha_p|^2}{z - y_p} = \frac{P(z; x') P(z; y)}{P(z; X) P(z; y')}.

The formulas use ring operations and square roots of :class:`.Terms` only, so the same code serves floating-point
numbers, exact ones, symbols, rational functions and batches. Indices start at 0.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Sequence
from functools import cached_property
from itertools import combinations, zip_longest
from typing import Any, ClassVar

import numpy as np
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.terms import Terms

HALF = QQ((1, 2))


def secular_zeros(poles: Array, weights: Array) -> Array:
    """Return the zeros of ``sum(weights / (z - poles))`` along the last axis, each to its own last digit."""
    high, low = poles[..., :-1], poles[..., 1:]
    while (is_open := (low < (middle := (low + high) / 2)) & (middle < high)).any():
        with np.errstate(all="ignore"):
            is_below = (weights[..., None, :] / (middle[..., None] - poles[..., None, :])).sum(axis=-1) > 0
        low, high = np.where(is_open & is_below, middle, low), np.where(is_open & ~is_below, middle, high)
    return np.where(low == poles[..., 1:], high, low)


class Spectrum:
    r"""
    The eigenvalues before and after a level.

    INPUT:

    - ``one`` -- the unit of the numbers in use
    - ``top``, ``row`` -- the bosonic eigenvalues before and after, in decreasing order
    - ``t`` -- the fermionic eigenvalues before
    - ``odd`` -- the pairs `(\xi_p, \xi_p^*)`
    - ``wick`` -- whether the `y` lie below the poles, and not above them
    """

    #: Whether the eigenvalues come in pairs of opposite signs, whose squares are the poles.
    is_mirrored: ClassVar[bool] = False

    def __init__(
        self,
        one: Terms,
        top: Sequence[Terms],
        row: Sequence[Terms],
        t: Sequence[Terms] = (),
        odd: Sequence[tuple[Terms, Terms]] = (),
        wick: bool = False,
    ) -> None:
        self.one, self.zero = one, one.new({})
        self.top, self.row, self.t, self.odd, self.wick = list(top), list(row), list(t), list(odd), wick
        self.poles = list(top)
        self.norms = [star * xi for xi, star in odd]
        self._roots: dict[tuple[Terms, Terms], Terms] = {}

    @cached_property
    def i(self) -> Terms:
        return self.one.constant(self.one.numbers.imaginary_unit())

    @staticmethod
    def pole(value: RingElement) -> RingElement:
        """Return the pole or the zero that belongs to an eigenvalue."""
        return value

    @staticmethod
    def eigenvalue(pole: RingElement, root: Callable[[RingElement], RingElement]) -> RingElement:
        """Undo :meth:`pole`, given the square root of the numbers in use."""
        return pole

    def gap(self, a: Terms, b: Terms) -> Terms:
        """Return the difference of the poles, zeros or `y` that belong to two eigenvalues."""
        return a - b

    def root(self, a: Terms, b: Terms) -> Terms:
        """Return the square root of a gap that is not negative."""
        if (a, b) not in self._roots:
            self._roots[a, b] = self.gap(a, b).sqrt()
        return self._roots[a, b]

    def fermionic_root(self, t: Terms, s: Terms) -> Terms:
        """Return the positive square root of the distance from a `y` to a pole or a zero."""
        return self.root(s, t) if self.wick else self.root(t, s)

    def ratio(self, above: Iterable[Terms], below: Iterable[Terms] = ()) -> Terms:
        """Return a quotient of two products. Their factors alternate, so that doubles stay in range."""
        result = self.one
        for a, b in zip_longest(above, below):
            result = result * (~b if a is None else a if b is None else a / b)
        return result

    @cached_property
    def shifted(self) -> list[Terms]:
        """The fermionic eigenvalues after the level."""
        return [t + norm for t, norm in zip(self.t, self.norms)]

    def resolvent(self, value: Terms) -> list[Terms]:
        """Return the `1/(y_p - z)` at the `z` of an eigenvalue, with zero where that is `y_p` itself."""
        return [self.zero if t is value else ~self.gap(t, value) for t in self.t]

    @cached_property
    def at_poles(self) -> list[list[Terms]]:
        return [self.resolvent(value) for value in self.poles]

    @cached_property
    def at_zeros(self) -> list[list[Terms]]:
        return [self.resolvent(value) for value in self.row]

    @cached_property
    def at_fermions(self) -> list[list[Terms]]:
        return [self.resolvent(value) for value in self.t]

    def shift(self, resolvent: Sequence[Terms], exponent: RingElement) -> Terms:
        r"""Return a power of `P(z; y)/P(z; y')`. Each factor is linear in `|\xi|^2`, whose square is zero."""
        return self.ratio(1 - norm * value * exponent for norm, value in zip(self.norms, resolvent))

    def _between(self, p: int, q: int) -> tuple[Terms, Terms]:
        """Return a pole and a zero, the larger one first."""
        return (self.poles[p], self.row[q]) if p <= q else (self.row[q], self.poles[p])

    def _modulus(
        self,
        above: Iterable[Any],
        values: Sequence[Terms],
        k: int,
        resolvent: Sequence[Terms],
        side: int,
        squared: bool,
    ) -> Terms:
        distance = self.gap if squared else self.root
        below = (distance(values[min(j, k)], values[max(j, k)]) for j in range(len(values)) if j != k)
        bosonic = self.ratio((distance(*pair) for pair in above), below)
        return bosonic * self.shift(resolvent, side if squared else side * HALF)

    def v(self, p: int, squared: bool = False, without: Container[int] = ()) -> Terms:
        """Return `|v_p|` or its square, without the factors of some zeros."""
        above = (self._between(p, q) for q in range(len(self.row)) if q not in without)
        return self._modulus(above, self.poles, p, self.at_poles[p], 1, squared)

    def w(self, q: int, squared: bool = False, without: Container[int] = ()) -> Terms:
        """Return the normalisation of `(X - x'_q)^{-1} u` or its square, without the factors of some poles."""
        above = (self._between(p, q) for p in range(len(self.poles)) if p not in without)
        return self._modulus(above, self.row, q, self.at_zeros[q], -1, squared)

    @cached_property
    def moduli(self) -> list[Terms]:
        return [self.v(p) for p in range(len(self.poles))]

    def eigenvector(self, q: int, count: int) -> tuple[list[Terms], list[Terms]]:
        """
        Return the `|v_p| w_q/(X_p - x'_q)` for the first ``count`` poles, and the `w_q/(y_p - x'_q)`.

        The other poles are left out of `w_q`.
        """
        others = range(count, len(self.poles))
        w = self.w(q, without=others)
        bosonic = [
            self.cancelled(p, q, others) if p - q in (0, 1) else self.moduli[p] * w / self.gap(pole, self.row[q])
            for p, pole in enumerate(self.poles[:count])
        ]
        return bosonic, [w * value for value in self.at_zeros[q]]

    def cancelled(self, p: int, q: int, without: Iterable[int] = ()) -> Terms:
        """Return `|v_p| w_q/(X_p - x'_q)` with the gap divided out, which is the limit on the wall where it closes."""
        value = self.v(p, without=[q]) * self.w(q, without=[p, *without])
        return value if p <= q else -value

    def c(self, p: int) -> Terms:
        r"""Return `c_p = |\alpha_p|^2/|\xi_p|^2`."""
        above, below = ([self.gap(self.t[p], value) for value in values] for values in (self.row, self.poles))
        return self.ratio(above, below) * self.shift(self.at_fermions[p], 1)

    @cached_property
    def root_c(self) -> list[Terms]:
        r"""The `\sqrt{c_p}`. The branch is chosen here, and not by the sign of a floating-point zero."""
        roots = []
        for t, resolvent in zip(self.t, self.at_fermions):
            above, below = ([self.fermionic_root(t, value) for value in values] for values in (self.row, self.poles))
            value = self.ratio(above, below) * self.shift(resolvent, HALF)
            roots.append(value * self.i if self.wick else value)
        return roots

    def slope(self, p: int) -> Terms:
        r"""
        Return the logarithmic derivative of `c_p` by `y_p`.

        The vector `(X - y_p)^{-1} u` without its own rows has the squared length `-c_p` times this, modulo `|\xi_p|^2`.
        That gives the normalisation of the fermionic columns in closed form.
        """
        total = sum((values[p] for values in self.at_zeros), self.zero)
        total = total - sum((values[p] for values in self.at_poles), self.zero)
        return total - sum((n * value * value for n, value in zip(self.norms, self.at_fermions[p])), self.zero)

    def b_factors(self, s: Sequence[Terms], t: Sequence[Terms]) -> tuple[list[Terms], list[Terms]]:
        """Return the factors of the numerator and of the denominator of the function `B`."""
        above = [self.gap(a, b) for values in (s, t) for a, b in combinations(values, 2)]
        return above, [self.gap(b, a) for a in s for b in t]


class SquaredSpectrum(Spectrum):
    """
    The spectrum of an orthosymplectic level, whose poles and zeros are the squares of the eigenvalues.

    For an odd size there are as many zeros as eigenvalues, and ``self.zero`` is one more pole, of modulus `\\kappa`.
    """

    is_mirrored: ClassVar[bool] = True

    def __init__(self, *args: Any, **kwds: Any) -> None:
        super().__init__(*args, **kwds)
        self.is_odd = len(self.row) == len(self.top)
        self.poles += [self.zero] * self.is_odd

    @staticmethod
    def pole(value: RingElement) -> RingElement:
        return value * value

    @staticmethod
    def eigenvalue(pole: RingElement, root: Callable[[RingElement], RingElement]) -> RingElement:
        return root(pole)

    def gap(self, a: Terms, b: Terms) -> Terms:
        return a * a if b is self.zero else (a - b) * (a + b)

    def root(self, a: Terms, b: Terms) -> Terms:
        # The last new eigenvalue keeps its sign here, and passes it on to the isolated entry.
        return a if b is self.zero else super().root(a, b)

    def fermionic_root(self, t: Terms, s: Terms) -> Terms:
        return -self.i * t if self.wick and s is self.zero else super().fermionic_root(t, s)

    @cached_property
    def shifted(self) -> list[Terms]:
        return [t + norm / t * HALF for t, norm in zip(self.t, self.norms)]
