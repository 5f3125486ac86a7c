r"""
The rows below a covariant highest weight of gl, or below the dual of one, and the number of their patterns

A covariant module of `\mathfrak{gl}(d|n)` belongs to a partition `\Lambda` with `\Lambda_{d + 1} \le n`. Its *hook
coordinates* `(\lambda, \mu)` are the first `d` rows of `\Lambda`, and the lengths of the first `n` columns below them.
They are its highest weight. The module restricts to those of the partitions with a horizontal strip less [BR1987]_. The
dual module has the highest weight `(-\mu, -\lambda)`, with both rows reversed, in the hook coordinates of the
transposed partition.

The dimension is the Schur function of `\Lambda` with `\sum h_j t^j = (1 + t)^n / (1 - t)^d` and
`\sum e_j t^j = (1 + t)^d / (1 - t)^n`. Put `l_i = \lambda_i - i` and `k_p = p - 1 - d - \mu_p`. In the language of free
fermions, `\Lambda` is the sea of the places below `c = n - d`, with holes at the `k_p` and further particles at the
`l_i`. By Wick's theorem the dimension is then, up to a sign that depends on `d` and `n` alone, the determinant of

.. MATH::

    G(l_i, k_p) = \sum_{a < c} (-1)^a \, h_{l_i - a} \, e_{a - k_p},

which is made square by the columns `h_{l_i - j}` for `c \le j < 0`, or by the rows `e_{j - k_p}` for `0 \le j < c`.
Each row depends on one `\lambda_i` and each column on one `\mu_p`. So a sum over a box of weights is a determinant too.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache
from math import comb
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_uosp._core.support import limits
from sage_uosp.patterns.scheme import _halved

#: The least and the largest value of an entry.
Interval = tuple[Any, Any]


@lru_cache(maxsize=1 << 16)
def _partial_sum(j: int, d: int, n: int) -> int:
    r"""Return `h_0 + \dots + h_j`, the coefficient of `t^j` in `(1 + t)^n / (1 - t)^{d + 1}`."""
    return sum(comb(n, i) * comb(j - i + d, d) for i in range(min(n, j) + 1))


def _h_sum(interval: Interval, shift: int, d: int, n: int) -> int:
    """Return the sum of `h_{x + shift}` over an interval of `x`. With ``d`` and ``n`` exchanged it is that of `e`."""
    low, high = interval
    return _partial_sum(high + shift, d, n) - _partial_sum(low - 1 + shift, d, n)


@lru_cache(maxsize=1 << 14)
def _contraction(particles: Interval, holes: Interval, d: int, n: int) -> int:
    """Return the sum of `G(l, k)` for `l` among the ``particles`` and `-k` among the ``holes``."""
    c = n - d
    places = range(-holes[1], c)
    total = 0
    sign = 1
    if particles[0] >= c and particles[1] - c < len(places):
        # The sum over all places is zero, since l and k differ. So the places from c on give a shorter sum.
        places = range(c, particles[1] + 1)
        sign = -1
    places = range(places.start, min(places.stop, particles[1] + 1))
    limits.HOOK_ENTRY.check(len(places), "both rows of this covariant weight spread over about {}")
    for a in places:
        term = _h_sum(particles, -a, d, n) * _h_sum(holes, a, n, d)
        total += -term if a % 2 else term
    return sign * total


def hook_count(rows: Sequence[Interval], columns: Sequence[Interval]) -> int:
    r"""Return the sum of the dimensions of the covariant modules whose `\lambda_i` and `\mu_p` lie in intervals."""
    d = len(rows)
    n = len(columns)
    particles = [(low - i, high - i) for i, (low, high) in enumerate(rows, 1)]
    holes = [(low + d - p, high + d - p) for p, (low, high) in enumerate(columns)]
    entries = [
        [*(_contraction(x, y, d, n) for y in holes), *(_h_sum(x, -j, d, n) for j in range(n - d, 0))] for x in particles
    ]
    entries += [[_h_sum(y, j, n, d) for y in holes] for j in range(n - d)]
    return int(abs(matrix(ZZ, max(d, n), max(d, n), entries).det()))


def _is_hook(rows: Sequence[Any], columns: Sequence[Any]) -> bool:
    """Return whether two weakly decreasing rows are the hook coordinates of a partition."""
    if any(entry < 0 or entry not in ZZ for entry in (*rows[-1:], *columns[-1:])):
        return False
    return not rows or rows[-1] >= sum(1 for entry in columns if entry)


class CovariantBranching:
    """
    The rows below a ``row`` with ``d`` bosonic entries, which is covariant or the dual of that, up to a ``twist``.

    All rows are doubled, and so is the twist, which is the exponent of the Berezinian that is taken off.
    """

    def __init__(self, row: Sequence[Any], d: int, twist: Any, is_dual: bool) -> None:
        self._row = row
        self._bosons = d
        self._twist = twist
        self._is_dual = is_dual

    @classmethod
    def of(cls, row: Sequence[Any], d: int) -> CovariantBranching | None:
        """Return the branching of a row if it is of this kind, as each row without fermionic entries is."""
        # The twist leaves the last hook coordinate at zero.
        candidates = [(-row[-1], False), (row[0], True)] if len(row) > d else [(row[-1], False)]
        for twist, is_dual in candidates:
            branching = cls(row, d, twist, is_dual)
            if _is_hook(*branching._hook_coordinates(row, d)):
                return branching
        return None

    def _hook_coordinates(self, row: Sequence[Any], d: int) -> tuple[list[Any], list[Any]]:
        """Return the hook coordinates of a row with ``d`` bosonic entries. They are not doubled."""
        bosonic = [_halved(entry - self._twist) for entry in row[:d]]
        fermionic = [_halved(entry + self._twist) for entry in row[d:]]
        if self._is_dual:
            return [-entry for entry in reversed(fermionic)], [-entry for entry in reversed(bosonic)]
        return bosonic, fermionic

    @cached_property
    def box(self) -> list[Interval]:
        """An interval for each entry of the next row."""
        bosonic = self._row[: self._bosons]
        fermionic = self._row[self._bosons :]
        rows, _ = self._hook_coordinates(self._row, self._bosons)
        if self._is_dual:
            can_rise = [length > 0 for length in reversed(rows)]  # A column of the partition loses a box.
        else:
            can_rise = [p < rows[-1] for p in range(len(fermionic))]  # Its last bosonic row keeps a box.
        rising = [(entry, entry + 2 * int(rises)) for entry, rises in zip(fermionic, can_rise)]
        return [*zip(bosonic[1:], bosonic), *rising]

    def occurs(self, below: Sequence[Any]) -> bool:
        """Return whether a row of the box lies below this one."""
        d = self._bosons - 1
        fermionic = below[d:]
        if any(left < right for left, right in zip(fermionic, fermionic[1:])):
            return False
        return not self._is_dual or _is_hook(*self._hook_coordinates(below, d))

    def count(self, start: Sequence[Any], least: Any) -> int:
        """Count the patterns whose next row has the ``start``, and after it an entry of at least ``least``."""
        box = list(self.box)
        box[len(start)] = least, box[len(start)][1]
        box[: len(start)] = zip(start, start)
        ends = [self._hook_coordinates(end, self._bosons - 1) for end in zip(*box)]
        if self._is_dual:
            ends.reverse()
        # A row of the box that does not occur has the determinant 0.
        rows, columns = ([(int(a), int(b)) for a, b in zip(low, high)] for low, high in zip(*ends))
        return hook_count(rows, columns)
