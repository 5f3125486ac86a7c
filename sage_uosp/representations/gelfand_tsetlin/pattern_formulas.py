r"""
The matrix elements of the closed basis of patterns, with symbols for the entries of the rows

The functions that act on patterns are called with symbols here, so the formulas are those that are in use.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Expression
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.numbers.symbols import as_expression, symbol
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.category import in_common_algebra
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import (
    Rows,
    Shifted,
    rotation_diagonal,
    rotation_step,
    shifted,
)
from sage_uosp.representations.gelfand_tsetlin._symplectic_steps import (
    coupling,
    odd_step,
    pair_step,
    shift,
    spinor_component,
    symplectic_step,
)

#: The names of the symbols that change, each with its step, and the coefficient.
_Term = tuple[list[tuple[str, int]], Expression]


def _names(letter: str, row: int, count: int) -> list[str]:
    return [f"{letter}_{row}_{n + 1}" for n in range(count)]


def _symbols(letter: str, row: int, count: int) -> list[Expression]:
    return list(map(symbol, _names(letter, row, count)))


def _coupling_names(row: int, n: int) -> list[str]:
    """Return the names of the ends, the joins, the ups and the downs, but for the first end and join, which are 0."""
    ends = [name for pair in zip(_names("b", row, n), _names("a", row, n)) for name in pair]
    return [*ends[1:], *_names("k", row, n)[1:], f"u_{row}", f"v_{row}"]


def _rotation(k1: int, k2: int, n: int) -> Iterator[_Term]:
    above, row, below = (
        Shifted(k1 - r, _symbols("s", r, (k1 - r) // 2), _symbols("t", r, k2)) for r in (n, n + 1, n + 2)
    )
    unit = rings.symbolic_ring()(gaussian_field().gen())
    for (place, x), e in product(enumerate([*row.s, *row.t]), (1, -1)):
        yield [(str(x), e)], unit * rotation_step(above, row, below, place, e)
    if row.d % 2:
        yield [], unit * rotation_diagonal(above, row, below)


def _spinor(row: int, n: int, places: Sequence[int], e: int, is_up: bool) -> Iterator[_Term]:
    limits.SYMBOLIC_PAIRS.check(n, "the formulas for sp(2n) are asked for at n = {}")
    names = _coupling_names(row, n)
    ring = PolynomialRing(QQ, names)
    *values, ups, downs = ring.gens()
    ends, joins = (ring.zero(), *values[: 2 * n - 1]), (ring.zero(), *values[2 * n - 1 :])
    # Sums of products are brought into factors only while that is quick.
    one = (ring.fraction_field() if n <= 3 else rings.symbolic_ring()).one()
    for place in (place for place in places if 0 < place < 2 * n):
        for (new, change), c in shift.__wrapped__(ends, joins, place, e, one).items():
            factor, new_ups = spinor_component(ups, downs, change, is_up)
            steps = [(names[place - 1], e), *((str(x), int(y - x)) for x, y in zip(joins, new))]
            steps += [(str(ups), int(new_ups - ups)), (str(downs), int(change - new_ups + ups))]
            yield steps, as_expression(c * factor) if n <= 3 else c * factor


def _terms(k1: int, k2: int, i: int, j: int) -> Iterator[_Term]:
    if j < k1:
        yield from _rotation(k1, k2, i)
        return
    pair, is_up = divmod(j - k1, 2)
    row, n = k1 + 2 * pair, k2 - pair
    if i >= row:
        ups, downs = (symbol(f"{letter}_{row}") for letter in "uv")
        yield [(str(ups), j - i), (str(downs), i - j)], pair_step(ups, downs, j - i)
        return
    t, sign = _symbols("t", row, n), 1 if is_up else -1
    for p, e in product(range(n), (1, -1)):
        place = 2 * (n - p)
        if i < k1:
            upper: list[_Term] = [([], odd_step(_symbols("t", i, n), t, p, e))]
        else:
            terms = _spinor(row - 2, n + 1, (place, place - 1), e, i == row - 2)
            upper = [(steps, symplectic_step(t, p, e) * c) for steps, c in terms]
        for (first, a), (second, b) in product(upper, _spinor(row, n, (place, place - 1), e, bool(is_up))):
            yield [(str(t[p]), e), *first, *second], sign * a * b


def pattern_formulas(algebra: Parent, x: object) -> dict[str, Expression]:
    """
    Return the coefficient of each change of a pattern under a generator, as ``g.pattern_formulas(x)`` does.

    EXAMPLES::

        sage: g = uosp(0, 2)
        sage: g.pattern_formulas(g.basis()[0, 1])
        {'u_0 + 1, v_0 - 1': v_0}
    """
    form, (element,) = raw_form(algebra), in_common_algebra(algebra, x)
    if len(element) != 1:
        raise ValueError(f"formulas are given for one basis element at a time, not for {x!s:.60}")
    (((i, j), c),) = element
    first, last = (min(index, form.k1) + max(index - form.k1, 0) // 2 for index in (i, j))
    if last > first + 1:
        raise ValueError(
            f"X[{i}, {j}] has no formula of its own: it is a commutator of the basis elements that join neighbouring "
            "bosonic rows or fermionic pairs, and these have formulas"
        )
    result, factor = {}, rings.symbolic_ring()(c)
    for steps, value in _terms(form.k1, form.k2, i, j):
        text = ", ".join(f"{name} {'+' if step > 0 else '-'} {abs(step)}" for name, step in steps if step)
        result[text or "diagonal"] = factor * value
    return result


def _symbol_values(k1: int, rows: Rows) -> dict[Expression, Rational]:
    values: dict[str, Rational] = {}
    for r, row in enumerate(rows):
        if r <= k1 or (r - k1) % 2 == 0:
            _, s, t = shifted(max(k1 - r, 0), row)
            values.update(zip([*_names("s", r, len(s)), *_names("t", r, len(t))], [*s, *t]))
        else:
            ends, joins, ups, downs = coupling(*rows[r - 1 : r + 2])
            values.update(zip(_coupling_names(r - 1, len(row)), [*ends[1:], *joins[1:], ups, downs]))
    return {symbol(name): QQ(value) for name, value in values.items()}
