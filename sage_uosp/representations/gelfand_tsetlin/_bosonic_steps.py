r"""
The matrix elements that change a row of `\mathfrak{osp}(d|2k_2)`

The row of a pattern for `\mathfrak{osp}(d|2k_2)` is a highest weight `(\mu, \lambda)` plus `\rho`:

.. MATH::

    s_q = \mu_q + d/2 - q \quad (q \le d/2), \qquad t_p = \lambda_p + k_2 - p + 1 - d/2 \quad (p \le k_2).

We call `d` its *size*. From one row to the next the `s` interlace, and each `t_p` moves by `\pm 1/2`. The raw form of a
row has the numbers `2s_q` and then `2t_p`, and a *place* is a position in it. The polynomials of a row give

.. MATH::

    Q_{st}(z) = \prod_q (z^2 - s_q^2) \Big/ \prod_p (z^2 - t_p^2).

The rotation `X_{n, n + 1}` changes only the *middle* row `(s, t)`, of the size `d = k_1 - n - 1`. Its coefficients also
depend on the row `(S, T)` *above* and the row `(\sigma, \tau)` *below*. A *step* adds `e = \pm 1` to one entry.

The formulas take numbers or symbols. The manual states them, on its page about the basis of patterns.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import prod
from typing import NamedTuple

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.support.progress import Item
from sage_uosp.algebras.weights import Row

#: A function with the arguments and the result of :func:`rotation`.
RotationFormula = Callable[[int, Row, Row, Row], dict[Row, Rational]]
ONE = QQ.one()
HALF = QQ((1, 2))


class ShiftedRow(NamedTuple):
    """A row of the size ``d``, with its entries `s_q` and `t_p` themselves in place of their doubles."""

    d: int
    s: Sequence[RingElement]
    t: Sequence[RingElement]

    def without_t(self, p: int) -> ShiftedRow:
        """Return the row with the entry ``t[p]`` left out."""
        return ShiftedRow(self.d, self.s, [*self.t[:p], *self.t[p + 1 :]])


@lru_cache(maxsize=1 << 14)
def shifted_row(d: int, row: Row) -> ShiftedRow:
    """Return the `s` and the `t` of a raw row of the size ``d``."""
    values = [HALF * entry for entry in row]
    return ShiftedRow(d, values[: d // 2], values[d // 2 :])


def replaced(row: tuple[Item, ...], place: int, entry: Item) -> tuple[Item, ...]:
    """Return a tuple with one entry replaced."""
    return (*row[:place], entry, *row[place + 1 :])


def row_quotient(z: RingElement, s: Sequence[RingElement], t: Sequence[RingElement]) -> RingElement:
    """Return `Q_{st}(z)`."""
    square = z * z
    return prod([square - y * y for y in s], start=ONE) / prod([square - y * y for y in t], start=ONE)


def step_denominator(
    d: int, x: RingElement, z: RingElement, s: Sequence[RingElement], t: Sequence[RingElement]
) -> RingElement:
    r"""Return `\nu Q_{st}(x)`, where `\nu = 2` for even `d` and `\nu = 2zx` for odd `d`."""
    nu = 2 * z * x if d % 2 else 2
    return nu * row_quotient(x, s, t)


def rotation_step(above: ShiftedRow, middle: ShiftedRow, below: ShiftedRow, place: int, e: int) -> RingElement:
    r"""
    Return the coefficient with which `X_{n, n + 1} / i` adds ``e``, 1 or -1, to one entry of the middle row.

    For the entry `x = s_q`, with the midpoint `z = x + e/2` of the step and `\nu` of :func:`step_denominator`, it is

    .. MATH::

        \frac{\prod_j (ez + S_j)}{\prod_j (ez + T_j)} \, \frac{Q_{\sigma\tau}(z)^{(1 + e)/2}}{\nu \, Q_{st}(x)},

    where `s_q` is left out of `Q_{st}`. For the entry `t_p` it is `2x` times this expression for the reverse step: put
    `x = t_p + e`, and `-e` for `e`, which keeps `z`. There `T_p`, `t_p` and `\tau_p` are left out of their rows.

    In both cases, a step that raises its entry has the further sign `-(-1)^{\lfloor (d + 1)/2 \rfloor + k_2}`.
    """
    d, s, t = middle
    factor: RingElement = 1
    if e > 0 and ((d + 1) // 2 + len(t)) % 2 == 0:
        factor = -1

    if place < len(s):
        x = s[place]
        s = [*s[:place], *s[place + 1 :]]
    else:
        p = place - len(s)
        x = t[p] + e
        e = -e
        factor = 2 * x * factor
        above = above.without_t(p)
        t = middle.without_t(p).t
        below = below.without_t(p)

    z = x + e * HALF
    if e > 0:
        factor = factor * row_quotient(z, below.s, below.t)
    ez = e * z
    numerator = prod([ez + y for y in above.s], start=factor)
    denominator = prod([ez + y for y in above.t], start=step_denominator(d, x, z, s, t))
    return numerator / denominator


def has_diagonal(above: ShiftedRow, middle: ShiftedRow, below: ShiftedRow) -> bool:
    r"""
    Return whether the rotation has a diagonal entry: `d` is odd, and no `S_q` or `\sigma_q` is zero.

    With such a zero the entry vanishes, also where :func:`rotation_diagonal` would read `0/0`.
    """
    return middle.d % 2 == 1 and all(above.s) and all(below.s)


def rotation_diagonal(above: ShiftedRow, middle: ShiftedRow, below: ShiftedRow) -> RingElement:
    r"""
    Return the diagonal entry of `X_{n, n + 1} / i` for odd `d`, which is

    .. MATH::

        -\frac{\prod S \prod \sigma}{\prod T \prod \tau} \, \frac{\prod (t^2 - 1/4)}{\prod (s^2 - 1/4)}.
    """
    t_factors = [(x - HALF) * (x + HALF) for x in middle.t]
    s_factors = [(x - HALF) * (x + HALF) for x in middle.s]
    return -prod([*above.s, *below.s, *t_factors]) / prod([*above.t, *below.t, *s_factors], start=ONE)


def _interlace(upper: Row, lower: Row) -> bool:
    r"""Return whether `x_q > |y_q|` and `y_q > |x_{q + 1}|`, for the `s` of an upper row `x` and a lower row `y`."""
    return all(x > abs(y) for x, y in zip(upper, lower)) and all(y > abs(x) for y, x in zip(lower, upper[1:]))


def _follows(d: int, upper: Row, lower: Row, second_block: int) -> bool:
    r"""
    Return whether the `s` of a row of the size ``d`` may stand below those of an ``upper`` row.

    Down to the size of the ``second_block`` of a non-compact algebra, a row starts with its `\sigma`, which rise.
    """
    r = second_block // 2 if d >= second_block else 0
    return _interlace(upper[r:], lower[r:]) and (not r or _interlace(lower[:r], upper[:r]))


def is_symplectic_row(row: Row) -> bool:
    r"""Return whether a row of the size 0 is that of a dominant weight: `t_1 > t_2 > \cdots > 0`."""
    return all(x > y for x, y in zip(row, (*row[1:], 0)))


def allowed_steps(d: int, above: Row, middle: Row, below: Row, second_block: int = 0) -> Iterator[tuple[int, int, Row]]:
    """Yield ``(place, e, new row)`` for each step of the middle row that leaves a pattern. The rows are raw."""
    m = d // 2
    s_above = above[: (d + 1) // 2]
    s_below = below[: (d - 1) // 2]
    for place, e in product(range(m), (1, -1)):
        new = replaced(middle, place, middle[place] + 2 * e)
        if _follows(d, s_above, new[:m], second_block) and _follows(d - 1, new[:m], s_below, second_block):
            yield place, e, new

    # The entry t_p lies 1/2 away from both T_p and tau_p. So it can move only if they are equal, to their other side.
    t_above = above[len(s_above) :]
    t_below = below[len(s_below) :]
    for place, (x, y) in enumerate(zip(t_above, t_below), m):
        if x == y:
            e = x - middle[place]
            entry = x + e
            if entry not in middle[m:]:
                yield place, e, replaced(middle, place, entry)


@lru_cache(maxsize=1 << 14)
def rotation(d: int, above: Row, middle: Row, below: Row, second_block: int = 0) -> dict[Row, Rational]:
    """Return the coefficient of each new middle row, of the size ``d``, under `X_{n, n + 1} / i`. The rows are raw."""
    rows = shifted_row(d + 1, above), shifted_row(d, middle), shifted_row(d - 1, below)
    steps = allowed_steps(d, above, middle, below, second_block)
    terms = {new: rotation_step(*rows, place, e) for place, e, new in steps}
    if has_diagonal(*rows):
        terms[middle] = rotation_diagonal(*rows)
    return {new: c for new, c in terms.items() if c}
