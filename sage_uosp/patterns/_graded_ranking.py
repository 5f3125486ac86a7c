r"""
The order of the patterns with rising or falling rows, and their number, without a list

The scheme is shifted, and has `p` rising rows of `r` entries. The *rise* of such an entry is its distance from the
least value that the entry above leaves it, and the *grade* of a pattern is the sum of all rises. The patterns are
ordered by their grades. Within a grade, read the rising rows from the top down, each from its last entry to its first,
and then the other entries: the pattern with the larger entry at the first difference comes first.

The last rising row `x` has a number of continuations that is proportional to `\det(x_i^{2k})`, by Weyl's formula. The
ways from a row to one `m` steps further down are paths that do not meet, so their number is a determinant too. By the
formula of Cauchy and Binet, the series in `z` that counts the continuations of a row `y` with `m` steps left, by their
rise, is proportional to the determinant of the vectors

.. MATH::

    v_m(y_i)_k = \sum_n \binom{n + m - 1}{n} (y_i + m/2 + n)^{2k} z^n = (y_i + m/2 + z \, d/dz)^{2k} \, w^m,

which are polynomials in `w = 1/(1 - z)`. The sum of `z^{x - a} v_m(x)` over all `x \ge a` is `v_{m + 1}(a - 1/2)`. An
entry's upper bound takes away a multiple of the vector of its left neighbour, as long as that is free, and so may be
ignored. This is why a row is read from its end.

The falling rows of gl are the mirror image of this: negate their entries, and read each row backwards. There Weyl's
formula has the powers `k` in the place of `2k`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache, partial
from math import comb
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.support import limits
from sage_uosp.patterns.ranking import _bisect_steps, _Cursor, _rank
from sage_uosp.patterns.scheme import Bound, DoubledEntries, _known_values, _Scheme

#: Picks a doubled entry from its least and its largest value.
Choice = Callable[[Any, Any], Any]


@lru_cache(maxsize=1 << 10)
def _path_vector(entry: RingElement, steps: int, length: int, power: int) -> tuple[RingElement, ...]:
    r"""Return the `v_m(y)_k` for `m` = ``steps`` and `k <` ``length``, for the ``entry`` `2y` in the place of `y`."""
    w = PolynomialRing(QQ, "w").gen()
    powers = [w**steps]
    for _ in range(power * (length - 1)):
        # The operator z d/dz is (w^2 - w) d/dw.
        powers.append((entry + steps) * powers[-1] + 2 * (w * w - w) * powers[-1].derivative())
    return tuple(powers[::power])


def _coefficient(series: RingElement, n: int) -> RingElement:
    """Return the coefficient of `z^n` in a polynomial in `w = 1/(1 - z)`."""
    if n < 0:
        return QQ.zero()
    return sum((c * comb(n + m - 1, n) if m else c * (n == 0) for m, c in series.dict().items()), QQ.zero())


class GradedOrder:
    """
    The patterns of a ``scheme`` with rising or falling rows.

    ``continuations`` counts the patterns that have given rows of that kind. It takes the last of them, not doubled.
    The *height* of an entry is its doubled value, negated if it falls.
    """

    def __init__(self, scheme: _Scheme, continuations: Callable[[list[Rational]], int]) -> None:
        self._scheme = scheme
        self._count_below = continuations
        self._direction = scheme.direction
        self._length = len(scheme.rising[0].positions)
        #: The positions of each rising row, from the highest entry down.
        self._rising_rows = [row.positions[:: self._direction] for row in scheme.rising]
        rising = []
        for row in scheme.rising:
            near, far = (row.lower, row.upper)[:: self._direction]
            rising += list(zip(row.positions, near, far))[:: -self._direction]
        #: The number of the rising entries, which come first among the ``bounded_entries``.
        self._rising = len(rising)
        #: The position of each entry, and the bounds of its height from below and from above.
        self._bounded_entries = [*rising, *scheme.below_rising(scheme.top).bounds()]
        #: For the position of each rising entry, that of the entry above it.
        self._above = {at: near[0][0] for at, near, _ in rising}
        #: The sign that turns each entry into its height.
        self._entry_signs = [1] * scheme.size
        for at in (*self._above, *self._above.values()):
            self._entry_signs[at] = self._direction

    def _height(self, entries: Sequence[Any], at: int) -> Any:
        return self._entry_signs[at] * entries[at]

    def _limits(self, entries: Sequence[Any], at: int, bounds: list[Bound]) -> list[Any]:
        """Return the values of some bounds of an entry, as heights."""
        return [self._entry_signs[at] * value for value in _known_values(bounds, entries)]

    def _rise(self, entries: Sequence[Any], at: int) -> int:
        return int(self._height(entries, at) - self._height(entries, self._above[at]) - 1) // 2

    def grade(self, entries: DoubledEntries) -> int:
        """Return the sum of the rises."""
        return sum(self._rise(entries, at) for at in self._above)

    def sorting_key(self, entries: DoubledEntries) -> tuple[Any, ...]:
        """Return a tuple that increases with the rank."""
        return (self.grade(entries), *(-self._height(entries, at) for at, _, _ in self._bounded_entries))

    # From one pattern to the next

    def _least_and_largest(self, entries: Sequence[Any], n: int, spare: int) -> tuple[Any, Any]:
        """Return the least and the largest height of the entry number ``n``, if ``spare`` is left of the grade."""
        at, lower, upper = self._bounded_entries[n]
        low = max(self._limits(entries, at, lower))
        if n >= self._rising:
            return low, min(self._limits(entries, at, upper))
        high = min([low + 2 * spare, *self._limits(entries, at, upper)])
        # The last rising entry has no upper bound, and takes all that is left.
        return (high if n == self._rising - 1 else low), high

    def _completed(self, entries: list[Any], start: int, grade: int, choose: Choice = max) -> DoubledEntries:
        """Return the pattern of this ``grade`` that keeps the first ``start`` entries, and chooses the others."""
        spare = grade
        for n in range(0 if start < self._rising else start, len(self._bounded_entries)):
            at = self._bounded_entries[n][0]
            if n >= start:
                entries[at] = self._entry_signs[at] * choose(*self._least_and_largest(entries, n, spare))
            if n < self._rising:
                spare -= self._rise(entries, at)
        return tuple(entries)

    def _blank(self) -> list[Any]:
        """Return the top rows, followed by room for the other entries."""
        return [*self._scheme.top, *[None] * len(self._bounded_entries)]

    def chosen(self, grade: int, choose: Choice = max) -> DoubledEntries:
        """Return the pattern of a ``grade`` in which each entry is chosen in its turn. By default it is the first."""
        return self._completed(self._blank(), 0, grade, choose)

    def _following(self, entries: DoubledEntries, grade: int) -> DoubledEntries | None:
        """Return the next pattern of the same ``grade``, or ``None`` after the last."""
        for n in reversed(range(len(self._bounded_entries))):
            at, lower, _ = self._bounded_entries[n]
            if n != self._rising - 1 and self._height(entries, at) > max(self._limits(entries, at, lower)):
                lowered = list(entries)
                lowered[at] -= 2 * self._entry_signs[at]
                return self._completed(lowered, n + 1, grade)
        return None

    def onwards(self, first: DoubledEntries) -> Iterator[DoubledEntries]:
        """Yield the patterns from ``first`` on, without an end."""
        grade = self.grade(first)
        entries: DoubledEntries | None = first
        while True:
            while entries is not None:
                yield entries
                entries = self._following(entries, grade)
            grade += 1
            entries = self.chosen(grade)

    # Counting

    def _determinant(self, entries_and_steps: Sequence[tuple[Any, int]]) -> RingElement:
        """Return the determinant of the vectors of some heights, each with its number of steps left."""
        self._require_time(1)
        power = self._scheme.rising[0].power
        rows = [_path_vector(entry, steps, self._length, power) for entry, steps in entries_and_steps]
        # This is Bareiss's elimination. A pivot counts the patterns of the first few entries, so none is zero.
        divisor = rows[0][0].parent().one()
        while len(rows) > 1:
            pivot, *first = rows[0]
            rows = [tuple((pivot * a - row[0] * b) // divisor for a, b in zip(row[1:], first)) for row in rows[1:]]
            divisor = pivot
        return rows[0][0]

    def _require_time(self, determinants: int) -> None:
        """Refuse so many determinants, if their products times the squares of their degrees are too many."""
        r = self._length
        degree = r * (len(self._scheme.rising) + r)
        limits.RISING_WORK.check(float(determinants * r**2 * degree**2), "these rising patterns need about {} steps")

    def _continuations(self, entries: Sequence[Any]) -> int:
        """Return the number of the patterns that have the rising rows of ``entries``."""
        return int(self._count_below([QQ(entries[at]) / 2 for at in self._scheme.rising[-1].positions]))

    @cached_property
    def _unit(self) -> RingElement:
        """The factor that turns a determinant into a number of patterns."""
        first = self.chosen(0)
        last_row = [(self._height(first, at), 0) for at in self._rising_rows[-1]]
        return self._continuations(first) / self._determinant(last_row)[0]

    @cached_property
    def series(self) -> RingElement:
        """The series in `z` that counts the patterns by their grades, as a polynomial in `w = 1/(1 - z)`."""
        top = [self._height(self._scheme.top, self._above[at]) for at in self._rising_rows[0]]
        return self._unit * self._determinant([(entry, len(self._scheme.rising)) for entry in top])

    def start(self, grade: int) -> int:
        """Return the number of the patterns of the lower grades."""
        return int(_coefficient(self.series.shift(1), grade - 1))

    def _count(self, entries: Sequence[Any], n: int, spare: int, values: int) -> int:
        """Count the patterns that keep the first ``n`` entries, and give the next one of its ``values`` largest."""
        if not values:
            return 0
        at = self._bounded_entries[n][0]
        row = n // self._length
        steps = len(self._scheme.rising) - row - 1
        least = self._least_and_largest(entries, n, spare)[1] - 2 * (values - 1)
        vectors = []
        for other in self._rising_rows[row]:
            if self._direction * (other - at) < 0:
                vectors.append((self._height(entries, self._above[other]), steps + 1))
            elif other == at:
                vectors.append((least - 1, steps + 1))
            else:
                vectors.append((self._height(entries, other), steps))
        rise = int(least - self._height(entries, self._above[at]) - 1) // 2
        return int(self._unit * _coefficient(self._determinant(vectors), spare - rise))

    def rank(self, entries: DoubledEntries) -> int:
        """Return the number of the patterns before the one with these ``entries``."""
        spare = self.grade(entries)
        self._require_time(self._rising)
        rank = self.start(spare)
        for n, (at, _, _) in enumerate(self._bounded_entries[: self._rising]):
            _, high = self._least_and_largest(entries, n, spare)
            rank += self._count(entries, n, spare, int(high - self._height(entries, at)) // 2)
            spare -= self._rise(entries, at)
        return rank + _rank(self._scheme.below_rising(entries), self._continuations(entries), entries)

    def seek(self, rank: int) -> DoubledEntries:
        """Return the entries of the pattern of a ``rank``."""
        too_high = 1
        while self.start(too_high) <= rank:
            too_high *= 2
        spare = _bisect_steps(self.start, too_high, rank)
        rank -= self.start(spare)
        self._require_time(self._rising * spare.bit_length())
        entries = self._blank()
        for n, (at, _, _) in enumerate(self._bounded_entries[: self._rising]):
            low, high = self._least_and_largest(entries, n, spare)
            count = partial(self._count, entries, n, spare)
            steps = _bisect_steps(count, int(high - low) // 2 + 1, rank)
            rank -= count(steps)
            entries[at] = self._entry_signs[at] * (high - 2 * steps)
            spare -= self._rise(entries, at)
        return _Cursor(self._scheme.below_rising(entries), self._continuations(entries)).seek(rank)
