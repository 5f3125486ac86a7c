r"""
The matrix elements of gl in the basis of patterns, and the norms of its vectors

Write the row of `\mathfrak{gl}(d|n)` as its highest weight plus `\rho`, which is `(x_1, \ldots, x_d \mid -y_1, \ldots,
-y_n)`. These are the eigenvalues of the unitary chart, now on a lattice: the `x` interlace strictly, and each `y` moves
by `\pm 1/2` from one row to the next. The element `X_{k + 1, k}` adds `e = 1` to one entry of the weight in the row
`k + 1`, and `X_{k, k + 1}` adds `e = -1`. So an `x` moves by `e`, and a `y` by `-e`. The *midpoint* `z` of that move is
the entry plus half of it. The manual has the formulas, in :doc:`/linear_patterns`.

A formula is a quotient of linear factors. Only a difference `x - y` can vanish, and only in an atypical chain. There we
take the limit in which each `y` is lowered by `\epsilon`, as ``_atypical_steps.py`` does for osp: such a factor is left
out, and counts for the *order* of the step.

All entries are doubled here, as in the raw form of a pattern, and so each factor is twice that of the manual.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, product
from math import prod
from typing import Any, NamedTuple

from sage.misc.misc_c import prod as balanced_product
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_uosp.algebras.root_datum import Key
from sage_uosp.algebras.weights import Row
from sage_uosp.patterns.pattern import Rows
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import replaced
from sage_uosp.representations.gelfand_tsetlin._windows import Combination, WindowAction


class LinearRow(NamedTuple):
    """The doubled `x` and `y` of a row. They may be symbols."""

    x: Sequence[Any]
    y: Sequence[Any]

    @staticmethod
    def of(raw: Sequence[Any], bosons: int) -> LinearRow:
        """Return a raw row that has so many bosonic entries."""
        return LinearRow(raw[:bosons], [-entry for entry in raw[bosons:]])


class Quotient(NamedTuple):
    """The ``sign`` times the product of the ``numerators``, over that of the ``denominators``. These are doubled."""

    sign: Any
    numerators: list[Any]
    denominators: list[Any]

    def order(self) -> int:
        r"""Return the order in `\epsilon`."""
        return self.numerators.count(0) - self.denominators.count(0)

    def leading_coefficient(self) -> Rational:
        r"""Return the value, in which each factor `\epsilon` is 1."""
        numerator = prod([factor or 2 for factor in self.numerators], start=self.sign << len(self.denominators))
        denominator = prod([factor or 2 for factor in self.denominators], start=1 << len(self.numerators))
        return QQ(numerator) / denominator


def _others(entries: Sequence[Any], place: int) -> list[Any]:
    return [*entries[:place], *entries[place + 1 :]]


def even_step(above: LinearRow, middle: LinearRow, below: LinearRow, place: int, e: int) -> Quotient:
    """
    Return the coefficient of the step that adds ``e`` to the weight of the middle row, at a ``place``.

    A step up reads the row above, and a step down the row below.
    """
    neighbour = above if e > 0 else below
    d = len(middle.x)
    if place < d:
        x = middle.x[place]
        z = x + e
        numerators = [*(z - other for other in neighbour.x), *(x - y for y in middle.y)]
        denominators = [*(z - y for y in neighbour.y), *(x - other for other in _others(middle.x, place))]
        return Quotient(-e, numerators, denominators)
    p = place - d
    z = middle.y[p] - e
    new = z - e
    numerators = [*(x - z for x in neighbour.x), *(new - y for y in _others(middle.y, p))]
    denominators = [*(z - y for y in _others(neighbour.y, p)), *(x - new for x in middle.x)]
    return Quotient(1, numerators, denominators)


def odd_step(above: LinearRow, middle: LinearRow, below: LinearRow, p: int, e: int, sign: Any) -> Quotient:
    r"""
    Return the coefficient of the step that adds ``e`` to the entry ``p`` of the weight of `\mathfrak{gl}(0|n)`.

    The ``sign`` is `(-1)^{\lfloor y_1 \rfloor + \dots + \lfloor y_{p - 1} \rfloor}`, for the middle row.
    """
    z = above.y[p]
    if e > 0:
        return Quotient(sign, [above.x[0] - z], [z - y for y in _others(above.y, p)])
    return Quotient(sign, [z - y for y in below.y], [])


def window_rows(m: int, k: int, rows: Sequence[Sequence[Any]]) -> list[LinearRow]:
    """
    Return the raw rows `k`, `k + 1` and `k + 2` of an algebra with ``m`` bosonic rows.

    Once these are used up, the chain is that of an ordinary gl, and the fermionic entries take the part of the `x`.
    """
    if k >= m:
        return [LinearRow(row, ()) for row in rows]
    return [LinearRow.of(row, max(m - k - n, 0)) for n, row in enumerate(rows)]


def _allowed_places(above: LinearRow, middle: LinearRow, below: LinearRow, e: int) -> Iterator[int]:
    """Yield the places at which a step leaves a pattern. That holds for falling rows too."""
    for place, x in enumerate(middle.x):
        # An x cannot pass one of a neighbouring row.
        if x + e not in above.x and x + e not in below.x:
            yield place
    for p, y in enumerate(middle.y):
        z = y - e
        # A y stays 1/2 away from those above and below it. In the last triangle it is like an x.
        fits_below = below.y[p] == z if middle.x else z not in below.y
        if above.y[p] == z and fits_below and z - e not in middle.y:
            yield len(middle.x) + p


def _step(above: LinearRow, middle: LinearRow, below: LinearRow, place: int, e: int) -> Quotient:
    """Return the coefficient of a step between rows of numbers."""
    if middle.x or not middle.y:
        return even_step(above, middle, below, place, e)
    floors = sum((QQ(y) / 2).floor() for y in middle.y[:place])
    return odd_step(above, middle, below, place, e, -1 if floors % 2 else 1)


@lru_cache(maxsize=1 << 16)
def steps(m: int, k: int, rows: Rows, e: int, is_typical: bool) -> dict[Row, Rational]:
    """
    Return the coefficient of each new middle row, for the raw rows from the number ``k`` on.

    Unless the chain ``is_typical``, a step is dropped if its product with the reverse step tends to zero.
    """
    above, middle, below = window_rows(m, k, rows)
    terms = {}
    for place in _allowed_places(above, middle, below, e):
        new = replaced(rows[1], place, rows[1][place] + 2 * e)
        step = _step(above, middle, below, place, e)
        order = 0
        if not is_typical:
            _, reached, _ = window_rows(m, k, (rows[0], new, rows[2]))
            order = step.order() + _step(above, reached, below, place, -e).order()
        if order < 0:
            n = len(above.y)
            # No scaling of the vectors gives a limit.
            raise ValueError(
                f"the module is atypical, and its matrix elements have a pole at the step from gl({m - k}|{n}) to "
                f"gl({m - k - 1}|{n}), so they give no basis of patterns; simple_module has a weight basis"
            )
        if order == 0:
            terms[new] = step.leading_coefficient()
    return terms


class LinearAction(WindowAction):
    """The matrix units of gl with ``m`` bosonic rows. The index `i` leads from the row `i` to the row `i + 1`."""

    def __init__(self, m: int, is_typical: bool, target: Rows | None = None) -> None:
        super().__init__(target)
        self._m = m
        self._is_typical = is_typical

    def window(self, key: Key) -> slice:
        return slice(min(key), max(key) + 2)

    def commutator_keys(self, key: Key) -> tuple[Key, Key] | None:
        i, j = key
        middle = (i + j) // 2
        return ((i, middle), (middle, j)) if abs(i - j) > 1 else None

    def formula(self, key: Key, rows: Rows) -> Combination:
        i, j = key
        if i == j:
            weight = QQ(sum(rows[0]) - sum(rows[1])) / 2  # The coordinates of rho add up to zero.
            return {rows: weight} if weight else {}
        terms = steps(self._m, min(key), rows, i - j, self._is_typical)
        return {(rows[0], new, rows[2]): c for new, c in terms.items()}


# The norms


def _gamma_ratio(new: Any, old: Any) -> Rational:
    r"""Return `\Gamma(a + 1/2) / \Gamma(b + 1/2)` for the doubled ``new`` `a` and ``old`` `b`, without a factor 0."""
    count = int(new - old) // 2
    start = min(new, old) + 1
    rising = QQ(balanced_product([start + 2 * n or 2 for n in range(abs(count))])) / 2 ** abs(count)
    return rising if count >= 0 else ~rising


def _gamma_arguments(upper: LinearRow, lower: LinearRow) -> tuple[list[Any], list[Any]]:
    r"""Return the `a` of the factors `\Gamma(a + 1/2)` that two rows give to the numerator, and to the denominator."""
    numerators = [x - other for x, other in product(upper.x, lower.x)]
    numerators += [x - y for x, y in product(lower.x, upper.y)]
    numerators += [y - other for p, y in enumerate(upper.y) for other in _others(lower.y, p)]
    return numerators, [x - y for x, y in product(upper.x, lower.y)]


def _row_factor(row: LinearRow) -> Rational:
    """Return the inverse of the Berezinian of Vandermonde and Cauchy for a row."""
    differences = [a - b for entries in row for a, b in combinations(entries, 2)]
    return Quotient(1, [x - y for x, y in product(row.x, row.y)], differences).leading_coefficient()


def _row_ratio(m: int, k: int, new: Row, old: Row) -> Rational:
    """Return the part of the quotient of two squared norms that the raw row number ``k`` gives by itself."""
    if k == m:
        # An odd step up from a vector has the sign of its parity.
        new_degree, old_degree = ((QQ(sum(row)) / 2).floor() for row in (new, old))
        return QQ(-1) ** (new_degree.binomial(2) - old_degree.binomial(2))
    d = m - k if k < m else len(new)
    n = len(new) - d
    bosonic_change = int(sum(new[:d]) - sum(old[:d])) // 2
    fermionic_change = int(sum(new[d:]) - sum(old[d:])) // 2
    sign = QQ(-1) ** (d * bosonic_change + (n - 1) * fermionic_change)
    return sign * _row_factor(LinearRow.of(new, d)) / _row_factor(LinearRow.of(old, d))


def norm_ratio(m: int, start: int, new: Rows, old: Rows) -> Rational:
    """Return the quotient of the squared norms of two patterns. Their raw rows are given from ``start`` on."""
    ratio = QQ.one()
    for at, k in enumerate(range(start, start + len(new) - 1)):
        if new[at] != old[at]:
            ratio *= _row_ratio(m, k, new[at], old[at])
        pairs = new[at : at + 2], old[at : at + 2]
        if pairs[0] != pairs[1]:
            arguments = (_gamma_arguments(*window_rows(m, k, rows)) for rows in pairs)
            for exponent, (new_arguments, old_arguments) in zip((1, -1), zip(*arguments)):
                changed = ((a, b) for a, b in zip(new_arguments, old_arguments) if a != b)
                ratio *= prod((_gamma_ratio(a, b) for a, b in changed), start=QQ.one()) ** exponent
    return ratio
