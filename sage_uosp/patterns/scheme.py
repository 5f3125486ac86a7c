r"""
The inequalities that make a list of numbers a pattern

All kinds of patterns are described in one way. A pattern is a flat list: first its top rows, then the other entries,
each of which runs in steps of one between bounds that earlier entries set. Every entry is held *doubled*, so that
half-integers are Python integers too. A *position* is an index into this list, and a variable ``at`` holds one.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

#: ``(position, sign, constant)`` stands for ``sign * entries[position] + constant``.
Bound = tuple[int, int, int]

#: The doubled entries of a pattern.
DoubledEntries = tuple[Any, ...]

#: The position of an entry, its lower bounds and its upper bounds.
_BoundedEntry = tuple[int, list[Bound], list[Bound]]


def _doubled(entry: RingElement) -> RingElement:
    """Return twice ``entry``, as a Python integer if it is an integer."""
    # The weight of so(2), the entries that rise from it, and the rows of gl may stay fractions.
    twice = 2 * QQ(entry)
    return int(twice) if twice.denominator() == 1 else twice


@lru_cache(maxsize=1024)
def _halved(twice: RingElement) -> RingElement:
    """Return half of ``twice``, as one of Sage's integers if it is an integer."""
    entry = QQ(twice) / 2
    return entry.numerator() if entry.denominator() == 1 else entry


def _known_values(bounds: Iterable[Bound], entries: Sequence[Any]) -> list[Any]:
    """Return the values of the ``bounds``, without those that come from an entry ``None``."""
    return [sign * entries[at] + constant for at, sign, constant in bounds if entries[at] is not None]


def _real_text(twice: RingElement) -> str:
    """Return half of a real number, for an error message."""
    if isinstance(twice, float):
        return f"{twice / 2:.15g}"
    return f"{_halved(twice)}"


def _out_of_bounds(entry: RingElement, low: RingElement, high: RingElement) -> ValueError:
    """Return the error for a doubled entry outside its doubled bounds, of which one may be infinite."""
    if high == np.inf:
        place = f"be at least {_real_text(low)}"
    elif low == -np.inf:
        place = f"be at most {_real_text(high)}"
    else:
        place = f"lie between {_real_text(low)} and {_real_text(high)}"
    return ValueError(f"the rows do not interlace: {_real_text(entry)} must {place}")


class _SchemeRow(NamedTuple):
    r"""
    One row below the top.

    The number of ways to complete the pattern is proportional to `\prod_i x_i^e \prod_{i<j} (x_i^q - x_j^q)`, where
    `x` is the row plus ``shifts``, `q` is ``power`` and `e` is ``odd``. This is Weyl's dimension formula.
    """

    #: LaTeX for an entry, with ``%d`` for its index.
    name: str
    positions: range
    #: The bounds of each entry.
    lower: list[list[Bound]]
    upper: list[list[Bound]]
    #: Twice the `\rho` of Weyl's formula.
    shifts: list[int]
    power: int
    odd: int
    #: The index that the first entry has in its name.
    first_index: int = 1

    def intervals(self, entries: Sequence[Any]) -> list[tuple[int, int]]:
        """Return the interval that the rows above leave for each entry."""
        start = self.positions.start
        intervals = []
        for lower, upper in zip(self.lower, self.upper):
            low = max(sign * entries[at] + constant for at, sign, constant in lower)
            high = min(sign * entries[at] + constant for at, sign, constant in upper if at < start)
            intervals.append((low, high))
        return intervals


class _Scheme:
    r"""
    The rows of a set of patterns, with their bounds.

    A method ``add_...`` appends the rows that hang from one of the top rows, and returns the positions of these rows,
    with that top row first.

    If the scheme ``is_shifted``, an orthogonal row is a highest weight plus `\rho`. Then each of its entries is at
    least 1/2 away from those that bound it.
    """

    def __init__(self, *top_rows: Sequence[Any], is_shifted: bool = False) -> None:
        #: The least doubled distance between an orthogonal entry and one that bounds it.
        self._gap = int(is_shifted)
        #: The doubled entries of all top rows.
        self.top = tuple(_doubled(entry) for row in top_rows for entry in row)
        #: No doubled entry has a larger absolute value.
        self.largest: Any = max(map(abs, self.top), default=0)
        #: The number of entries, with those of the top rows.
        self.size = 0
        #: The positions of each top row.
        self.tops = [self._reserve(len(row)) for row in top_rows]
        self.rows: list[_SchemeRow] = []
        #: An entry of a rectangle is held as what remains of the entry above it: this maps its position to that one's.
        self.subtracted: dict[int, int] = {}
        #: An entry of a rectangle is the entry above it plus this sign times its zero or one. For gl it is 1.
        self.occupation_sign = -1
        #: The rows whose entries rise, or fall if the direction is -1. They have no formula of Weyl, and an entry at
        #: one end of each lacks a bound.
        self.rising: list[_SchemeRow] = []
        self.direction = 1

    def _reserve(self, length: int) -> range:
        """Return the positions of ``length`` new entries."""
        self.size += length
        return range(self.size - length, self.size)

    def _add(
        self,
        name: str,
        lower: list[list[Bound]],
        upper: list[list[Bound]],
        *,
        last_shift: int | None,
        power: int,
        odd: int,
        first_index: int = 1,
    ) -> range:
        """
        Append a row unless it is empty, and return its positions.

        Its shifts fall by 2 down to ``last_shift``. With ``None`` they are 0, for a row that is shifted already.
        """
        positions = self._reserve(len(upper))
        if positions:
            shifts = [0 if last_shift is None else last_shift + 2 * i for i in reversed(range(len(positions)))]
            self.rows.append(_SchemeRow(name, positions, lower, upper, shifts, power, odd, first_index))
        return positions

    @staticmethod
    def _interlacing(above: range, length: int, gap: int = 0) -> tuple[list[list[Bound]], list[list[Bound]]]:
        r"""
        Return the lower and the upper bounds `a_{i+1} \le x_i \le a_i` of a row `x` below the row `a` at ``above``.

        If `x` is as long as `a`, its last entry has no lower bound yet. Each bound is tighter by half the ``gap``.
        """
        lower = [[(at + 1, 1, gap)] if at + 1 in above else [] for at in above[:length]]
        upper = [[(at, 1, -gap)] for at in above[:length]]
        return lower, upper

    def _add_orthogonal_row(self, d: int, above: range, name: str) -> range:
        """Append the row of SO(d), below that of SO(d + 1)."""
        if d < 2:
            return self._reserve(0)
        lower, upper = self._interlacing(above, d // 2, self._gap)
        # The last entry is at least the negative of the last entry above.
        lower[-1].append((above[-1], -1, self._gap))
        return self._add(name, lower, upper, last_shift=None if self._gap else d % 2, power=2, odd=d % 2)

    def _add_rising_row(self, above: range, name: str) -> range:
        r"""Append a row `x` with `x_1 \ge a_1 \ge x_2 \ge \dots \ge x_r \ge |a_r|` below the row `a` at ``above``."""
        if not above:
            return self._reserve(0)
        lower = [[(at, 1, self._gap)] for at in above]
        lower[-1].append((above[-1], -1, self._gap))
        upper = [[], *([(at, 1, -self._gap)] for at in above[:-1])]
        positions = self._add(name, lower, upper, last_shift=None, power=2, odd=0)
        self.rising.append(self.rows[-1])
        self.largest = np.inf
        return positions

    def add_orthogonal(self, k: int, top: range) -> list[range]:
        """Append the rows of SO(k - 1), ..., SO(2)."""
        rows = [top]
        for d in range(k - 1, 1, -1):
            rows.append(self._add_orthogonal_row(d, rows[-1], f"s_{{%d}}^{{({k - d})}}"))
        return rows

    def add_indefinite(self, p: int, q: int, top: range) -> list[range]:
        r"""
        Append the rows of SO(p - 1, q), ..., SO(0, q), and then those of SO(q - 1), ..., SO(2).

        Each of the first has its `s`, which interlace, and then ``q // 2`` entries `\sigma`, which rise.
        """
        first_sigma = len(top) - q // 2
        s = top[:first_sigma]
        sigma = top[first_sigma:]
        rows = [top]
        for n in range(1, p + 1):
            s = self._add_orthogonal_row(p - n, s, f"s_{{%d}}^{{({n})}}")
            sigma = self._add_rising_row(sigma, rf"\sigma_{{%d}}^{{({n})}}")
            rows.append(range(s.start, sigma.stop))
        for d in range(q - 1, 1, -1):
            rows.append(self._add_orthogonal_row(d, rows[-1], rf"\sigma_{{%d}}^{{({p + q - d})}}"))
        return rows

    def add_symplectic(self, top: range) -> list[range]:
        """Append the rows of Zhelobenko's patterns, two for each step from USp(2k) to USp(2k - 2)."""
        rows = [top]
        for k in range(len(top), 0, -1):
            above = rows[-1]
            lower, upper = self._interlacing(above, k)
            # The last entry is at least 0.
            lower[-1].append((above[-1], 0, 0))
            primed = self._add(rf"\lambda_{{{k},%d}}'", lower, upper, last_shift=1, power=2, odd=0)
            lower, upper = self._interlacing(primed, k - 1)
            unprimed = self._add(rf"\lambda_{{{k - 1},%d}}", lower, upper, last_shift=2, power=2, odd=1)
            rows += [primed, unprimed]
        return rows

    def _add_unitary_row(self, above: range, name: str, second_block: int = 0, gap: int = 0) -> range:
        """
        Append the row of U(k - 1), below that of U(k). With a ``gap`` the two are shifted by rho.

        The last ``second_block`` entries fall, as long as there are others before them.
        """
        if len(above) <= second_block:
            second_block = 0
        first_block = len(above) - second_block
        bounds = self._interlacing(above[:first_block], first_block - 1, gap)
        positions = self._add(name, *bounds, last_shift=None if gap else 0, power=1, odd=0)
        if not second_block:
            return positions
        bounds = self._interlacing(above[first_block:], second_block, gap)
        falling = self._add(name, *bounds, last_shift=None, power=1, odd=0, first_index=first_block)
        self.rising.append(self.rows[-1])
        self.direction = -1
        self.largest = np.inf
        return range(positions.start, falling.stop)

    def add_unitary(self, top: range, letter: str = r"\tau", second_block: int = 0) -> list[range]:
        """Append the rows of a Gelfand-Tzetlin triangle, in which the last ``second_block`` entries fall at first."""
        rows = [top]
        for n in range(1, len(top)):
            rows.append(self._add_unitary_row(rows[-1], f"{letter}_{{%d}}^{{({n})}}", second_block))
        return rows

    def _add_rectangle_row(
        self, above: range, name: str, lower: list[list[Bound]], upper: list[list[Bound]], **weyl_formula: int
    ) -> range:
        """Append the weakly decreasing row that a row of zeros and ones makes of the row at ``above``."""
        # An entry is at most its left neighbour. Weyl's formula is zero on a row that does not decrease, so counting
        # may ignore this bound.
        for left_neighbour, bounds in enumerate(upper[1:], self.size):
            bounds.append((left_neighbour, 1, 0))
        positions = self._add(name, lower, upper, **weyl_formula)
        self.subtracted.update(zip(positions, above))
        return positions

    def add_linear(self, bosonic_top: range, fermionic_top: range, second_block: int = 0) -> list[list[range]]:
        """
        Append the rows of gl(m - 1|n), ..., gl(0|n), each with its bosonic entries first, and those of gl(n - 1), ....

        Return the positions of the bosonic triangle, of the fermionic one, and of the fermionic rows that lead to it.
        """
        self.occupation_sign = 1
        self.largest += 2 * len(bosonic_top)
        bosonic = [bosonic_top]
        fermionic = [fermionic_top]
        for n in range(1, len(bosonic_top) + 1):
            bosonic.append(self._add_unitary_row(bosonic[-1], rf"\lambda_{{%d}}^{{({n})}}", second_block, self._gap))
            above = fermionic[-1]
            lower = [[(at, 1, 0)] for at in above]
            upper = [[(at, 1, 2)] for at in above]
            name = rf"\mu_{{%d}}^{{({n})}}"
            fermionic.append(self._add_rectangle_row(above, name, lower, upper, last_shift=0, power=1, odd=0))
        return [bosonic[:-1], self.add_unitary(fermionic[-1], r"\nu"), fermionic]

    def add_rectangle(self, k1: int, top: range, is_typical: bool = True) -> list[range]:
        """
        Append what remains of the row ``top`` as `k_1` rows of zeros and ones are subtracted from it.

        With `d` rows left, what remains decreases weakly. It is at least ``d // 2`` for a typical weight, and else 0.
        """
        rows = [top]
        for d in range(k1 - 1, -1, -1):
            above = rows[-1]
            least = 2 * (d // 2) if is_typical else 0
            lower = [[(at, 1, -2), (at, 0, least)] for at in above]
            upper = [[(at, 1, 0)] for at in above]
            name = rf"\lambda_{{%d}}^{{({k1 - d})}}"
            rows.append(self._add_rectangle_row(above, name, lower, upper, last_shift=2 - d, power=2, odd=1))
        return rows

    def below_rising(self, entries: Sequence[Any]) -> _Scheme:
        """Return the scheme of the rows that do not rise, for ranking. The others are fixed as in ``entries``."""
        scheme = copy(self)
        scheme.top = tuple(entries)
        rising = {row.positions for row in self.rising}
        scheme.rows = [row for row in self.rows if row.positions not in rising]
        scheme.rising = []
        return scheme

    def bounds(self) -> Iterator[_BoundedEntry]:
        """Yield the position and the lower and upper bounds of each entry below the top rows."""
        for row in self.rows:
            yield from zip(row.positions, row.lower, row.upper)

    def check(self, entries: Sequence[Any], tolerance: float | None = None) -> None:
        """
        Raise an error that names the first entry out of its bounds.

        With a ``tolerance`` the entries are real numbers, and ``None`` stands for an unknown one.
        """
        for at, lower, upper in self.bounds():
            entry = entries[at]
            if entry is None:
                continue
            low = max(_known_values(lower, entries), default=-np.inf)
            high = min(_known_values(upper, entries), default=np.inf)
            if tolerance is not None:
                if low - entry > tolerance or entry - high > tolerance:
                    raise _out_of_bounds(entry, low, high)
            elif at in self.subtracted and not low <= entry <= high:
                if self.occupation_sign > 0:
                    raise ValueError("the rectangle adds too much: each fermionic row must decrease weakly")
                raise ValueError(
                    "the rectangle takes too much from the sp weight: with d of its rows left, "
                    "the rest must decrease weakly and end in an entry of at least floor(d/2)"
                )
            elif not low <= entry <= high:
                raise _out_of_bounds(entry, low, high)
            else:
                self._check_on_lattice(entry, high if upper else low)

    def _check_on_lattice(self, entry: RingElement, bound: RingElement) -> None:
        """Raise an error unless an entry differs from one of its bounds by an integer. Both are doubled."""
        steps = bound - entry
        if steps == int(steps) and int(steps) % 2 == 0:
            return
        if self._gap or not isinstance(bound, int):
            raise ValueError(f"the entry {_halved(entry)} must differ from {_halved(bound)} by an integer")
        kind = "a half-integer" if bound % 2 else "an integer"
        raise ValueError(f"the entry {_halved(entry)} must be {kind}, like those of its top row")
