r"""
The matrix elements of the closed basis of patterns, with symbols for the entries of the rows

The functions that act on patterns are called with symbols here, so the formulas are those that are in use.

The symbol ``x_r_n`` is the entry `x_n` that belongs to the row `r` of a pattern. The letters ``s`` and ``t`` are the
entries of a highest weight plus `\rho`. The letters ``b``, ``a``, ``k``, ``u`` and ``v`` describe the vector of the
multiplicity space under a symplectic highest weight, as in :doc:`/pattern_basis`. For gl the letters are ``x`` and
``y``, as in :doc:`/linear_patterns`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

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
from sage_uosp.algebras.root_datum import Key
from sage_uosp.patterns.pattern import Rows
from sage_uosp.representations.gelfand_tsetlin import _linear_steps
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import (
    ShiftedRow,
    rotation_diagonal,
    rotation_step,
    shifted_row,
)
from sage_uosp.representations.gelfand_tsetlin._symplectic_steps import (
    coupled_vector,
    odd_step,
    reduced_spinor,
    sp2_coefficient,
    spinor_component,
    symplectic_step,
)

#: The names of the symbols that change, each with its change, and the coefficient.
_SymbolicTerm = tuple[list[tuple[str, int]], Expression]
#: Up to so many sites it is quick to bring the sums of products in a spinor into factors.
_FACTORED_SITES = 3


def _names(letter: str, row: int, count: int) -> list[str]:
    """Return the names of the first ``count`` symbols with a letter, for the row with the number ``row``."""
    return [f"{letter}_{row}_{n + 1}" for n in range(count)]


def _symbols(letter: str, row: int, count: int) -> list[Expression]:
    return [symbol(name) for name in _names(letter, row, count)]


def _multiplicity_space_names(row: int, n: int) -> list[str]:
    """Return the names of the endpoints, the contractions, `u` and `v`, but for `b_1` and `k_1`, which are 0."""
    endpoints = [name for pair in zip(_names("b", row, n), _names("a", row, n)) for name in pair]
    contractions = _names("k", row, n)
    return [*endpoints[1:], *contractions[1:], f"u_{row}", f"v_{row}"]


def _rotation_terms(k1: int, k2: int, n: int) -> Iterator[_SymbolicTerm]:
    """Yield the terms of the rotation `X_{n, n + 1}`."""

    def symbolic_row(row: int) -> ShiftedRow:
        d = k1 - row
        return ShiftedRow(d, _symbols("s", row, d // 2), _symbols("t", row, k2))

    above = symbolic_row(n)
    middle = symbolic_row(n + 1)
    below = symbolic_row(n + 2)
    unit = rings.symbolic_ring()(gaussian_field().gen())
    for place, x in enumerate([*middle.s, *middle.t]):
        for e in (1, -1):
            yield [(str(x), e)], unit * rotation_step(above, middle, below, place, e)
    if middle.d % 2:
        yield [], unit * rotation_diagonal(above, middle, below)


def _spinor_terms(row: int, n: int, places: Sequence[int], e: int, raises_weight: bool) -> Iterator[_SymbolicTerm]:
    """Yield the terms of a component of the spinors that add ``e`` at the ``places``, for ``n`` sites under a row."""
    limits.SYMBOLIC_PAIRS.check(n, "the formulas for sp(2n) are asked for at n = {}")
    names = _multiplicity_space_names(row, n)
    ring = PolynomialRing(QQ, names)
    *variables, u, v = ring.gens()
    endpoints = (ring.zero(), *variables[: 2 * n - 1])
    contractions = (ring.zero(), *variables[2 * n - 1 :])
    is_factored = n <= _FACTORED_SITES
    field = ring.fraction_field() if is_factored else rings.symbolic_ring()
    for place in places:
        if not 0 < place < 2 * n:
            continue
        # Symbols stay out of the cache of the numbers.
        reduced = reduced_spinor.__wrapped__(endpoints, contractions, place, e, field.one())
        for (new_contractions, spin_change), c in reduced.items():
            factor, new_u = spinor_component(u, v, spin_change, raises_weight)
            u_change = int(new_u - u)
            changes = [(names[place - 1], e)]
            changes += [(str(k), int(new_k - k)) for k, new_k in zip(contractions, new_contractions)]
            changes += [(str(u), u_change), (str(v), spin_change - u_change)]
            coefficient = as_expression(c * factor) if is_factored else c * factor
            yield changes, coefficient


def _generator_terms(k1: int, k2: int, i: int, j: int) -> Iterator[_SymbolicTerm]:
    """Yield the terms of a basis element `X_{ij}` that has a formula."""
    if j < k1:
        yield from _rotation_terms(k1, k2, i)
        return

    # The pair of j has the indices row and row + 1. Its multiplicity space lies under that row, and has n sites.
    pair = (j - k1) // 2
    row = k1 + 2 * pair
    n = k2 - pair
    if i >= row:
        u, v = symbol(f"u_{row}"), symbol(f"v_{row}")
        yield [(str(u), j - i), (str(v), i - j)], sp2_coefficient(u, v, j - i)
        return

    raises_weight = j > row
    sign = 1 if raises_weight else -1
    t = _symbols("t", row, n)
    for p, e in product(range(n), (1, -1)):
        # Which of two neighbouring endpoints is t[p] depends on the pattern.
        places = 2 * (n - p), 2 * (n - p) - 1
        if i < k1:
            upper: list[_SymbolicTerm] = [([], odd_step(_symbols("t", i, n), t, p, e))]
        else:
            upper_spinor = _spinor_terms(row - 2, n + 1, places, e, raises_weight=i == row - 2)
            upper = [(changes, symplectic_step(t, p, e) * c) for changes, c in upper_spinor]
        lower = _spinor_terms(row, n, places, e, raises_weight)
        for (upper_changes, a), (lower_changes, b) in product(upper, lower):
            yield [(str(t[p]), e), *upper_changes, *lower_changes], sign * a * b


def _link_number(k1: int, index: int) -> int:
    """Return the number of the bosonic row or the fermionic pair that has an index of the defining matrix."""
    return index if index < k1 else k1 + (index - k1) // 2


def _changes_text(changes: Sequence[tuple[str, int]]) -> str:
    """Return the key of a term, such as ``'u_0 + 1, v_0 - 1'``."""
    parts = [f"{name} {'+' if change > 0 else '-'} {abs(change)}" for name, change in changes if change]
    return ", ".join(parts) if parts else "diagonal"


def _one_term(algebra: Parent, x: object) -> tuple[Key, Expression]:
    """Return the key and the coefficient of a multiple of a basis element, in the complex form."""
    (element,) = in_common_algebra(algebra, x)
    if len(element) != 1:
        raise ValueError(f"formulas are given for one basis element at a time, not for {x!s:.60}")
    ((key, c),) = element.complex_form()
    return key, rings.symbolic_ring()(c)


def pattern_formulas(algebra: Parent, x: object) -> dict[str, Expression]:
    """
    Return the coefficient of each change of a pattern under a generator, as ``g.pattern_formulas(x)`` does.

    EXAMPLES::

        sage: g = uosp(0, 2)
        sage: g.pattern_formulas(g.basis()[0, 1])
        {'u_0 + 1, v_0 - 1': v_0}
    """
    form = raw_form(algebra)
    (i, j), factor = _one_term(algebra, x)
    if _link_number(form.k1, j) > _link_number(form.k1, i) + 1:
        raise ValueError(
            f"X[{i}, {j}] has no formula of its own: it is a commutator of the basis elements that join neighbouring "
            "bosonic rows or fermionic pairs, and these have formulas"
        )
    return {_changes_text(changes): factor * value for changes, value in _generator_terms(form.k1, form.k2, i, j)}


def _symbol_values(k1: int, rows: Rows) -> dict[Expression, Rational]:
    """Return the value of each symbol in the raw form of a pattern."""
    values: dict[str, Rational] = {}
    for r, row in enumerate(rows):
        is_row_between = r > k1 and (r - k1) % 2 == 1
        if is_row_between:
            endpoints, contractions, u, v = coupled_vector(*rows[r - 1 : r + 2])
            values.update(zip(_multiplicity_space_names(r - 1, len(row)), [*endpoints[1:], *contractions[1:], u, v]))
        else:
            _, s, t = shifted_row(max(k1 - r, 0), row)
            values.update(zip(_names("s", r, len(s)), s))
            values.update(zip(_names("t", r, len(t)), t))
    return {symbol(name): QQ(value) for name, value in values.items()}


def _linear_symbols(m: int, length: int, r: int) -> list[tuple[Expression, int]]:
    """Return the ``length`` symbols of the row ``r`` of gl, each with the sign that it has in a weight."""
    d = max(m - r, 0)
    return [*((x, 1) for x in _symbols("x", r, d)), *((y, -1) for y in _symbols("y", r, length - d))]


def linear_pattern_formulas(algebra: Parent, x: object) -> dict[str, Expression]:
    """
    Return the coefficient of each change of a pattern of gl under a generator, as ``g.pattern_formulas(x)`` does.

    EXAMPLES::

        sage: g = gl(1, 1)
        sage: g.pattern_formulas(g.basis()[1, 0]), g.pattern_formulas(g.basis()[0, 0])
        ({'y_1_1 - 1': x_0_1 - y_0_1}, {'diagonal': x_0_1 - y_0_1 + y_1_1})
    """
    from sage.functions.other import floor

    (i, j), factor = _one_term(algebra, x)
    if abs(i - j) > 1:
        raise ValueError(
            f"X[{i}, {j}] has no formula of its own: it is a commutator of the basis elements next to the diagonal, "
            "and these have formulas"
        )
    m, n = algebra.sizes()
    k = min(i, j)
    symbols = [_linear_symbols(m, m + n - r, r) for r in range(k, k + 3)]
    raw_rows = [[2 * sign * entry for entry, sign in row] for row in symbols]
    if i == j:
        return {"diagonal": factor * (sum(raw_rows[0]) - sum(raw_rows[1])) / 2}
    e = i - j
    above, middle, below = _linear_steps.window_rows(m, k, raw_rows)
    formulas = {}
    for place, (entry, sign) in enumerate(symbols[1]):
        if k == m - 1:
            exponent = sum(floor(y) for y, _ in symbols[1][:place])
            step = _linear_steps.odd_step(above, middle, below, place, e, (-1) ** exponent)
        else:
            step = _linear_steps.even_step(above, middle, below, place, e)
        numerator, denominator = (prod(term / 2 for term in terms) for terms in (step.numerators, step.denominators))
        formulas[_changes_text([(str(entry), sign * e)])] = factor * step.sign * numerator / denominator
    return formulas


def _linear_symbol_values(m: int, rows: Rows) -> dict[Expression, Rational]:
    """Return the value of each symbol in the raw form of a pattern of gl."""
    return {
        entry: QQ(sign * value) / 2
        for r, row in enumerate(rows)
        for (entry, sign), value in zip(_linear_symbols(m, len(row), r), row)
    }
