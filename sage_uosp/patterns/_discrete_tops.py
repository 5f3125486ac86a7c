r"""
Which top rows have a discrete series: the lattice, the chamber, and the typicality of every step

A top row `(s, \sigma \mid t)` is a weight plus `\rho`. The bosonic blocks have the sizes `p > 0` and `q = 2r > 0`.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_uosp._core.families import OrthosymplecticFamily
from sage_uosp._core.numbers.user_input import as_element, as_list, as_rational
from sage_uosp._core.signatures import Signature
from sage_uosp.algebras.weights import Row, shifted_weight
from sage_uosp.patterns._chain import _ChainLayout
from sage_uosp.patterns.drawing import _row_text
from sage_uosp.patterns.pattern import Rows
from sage_uosp.patterns.polytope import _extremes
from sage_uosp.patterns.scheme import DoubledEntries, _halved, _Scheme


def rising_blocks(signature: Signature) -> tuple[int, int]:
    """Return the sizes of the bosonic blocks in the order of the chart, or say why no lattice has rising rows."""
    family = OrthosymplecticFamily.of(signature)
    if family.is_compact:
        raise ValueError(
            f"uosp({signature}) is compact, so its discrete series is finite-dimensional: use gelfand_tsetlin_module"
        )
    if signature.bosonic.is_definite:
        raise NotImplementedError(
            f"the discrete series needs two bosonic blocks, which uosp({signature}) lacks: "
            "that of sp(2a, 2b) is not implemented"
        )
    if family.has_boost:
        raise ValueError(
            f"uosp({signature}) has no discrete series: both bosonic blocks are odd, "
            "so there is no compact Cartan subalgebra"
        )
    return family.chart_blocks


def unshifted(k1: int, s: Sequence[Rational], t: Sequence[Rational]) -> tuple[Row, Row]:
    r"""Return the rows ``so`` and ``sp`` of the weight `(s \mid t) - \rho` for `\mathfrak{osp}(k_1|2k_2)`."""
    rho_s, rho_t = shifted_weight(k1, len(t), [0] * len(s), [0] * len(t))
    return tuple(x - y for x, y in zip(s, rho_s)), tuple(x - y for x, y in zip(t, rho_t))


def _read(row: object, what: str, length: int) -> Row:
    """Read a row. One number may stand for a row of one entry, and ``None`` for an empty one."""
    if row is None:
        row = ()
    elif length == 1 and as_element(row) is not None:
        row = [row]
    return tuple(as_rational(entry, f"an entry of {what}") for entry in as_list(row, what, length))


def _decreases(row: Sequence[Rational]) -> bool:
    return all(left > right for left, right in zip(row, row[1:]))


def _is_integral(row: Sequence[Rational]) -> bool:
    """Return whether the entries are all integers or all half-integers."""
    return {entry.denominator() for entry in row} in (set(), {1}, {2})


def checked_top_row(p: int, q: int, k2: int, s_and_sigma: object, t: object) -> tuple[Row, Row]:
    """Return the two parts of a top row as rational numbers, or say why they have no discrete series."""
    bosonic = _read(s_and_sigma, "the row of s and sigma", (p + q) // 2)
    fermionic = _read(t, "the row of t", k2)
    s = bosonic[: p // 2]
    sigma = bosonic[p // 2 :]

    if p > 2 and not _is_integral(s):
        raise ValueError(f"s = {_row_text(s)} must be all integers or all half-integers")
    if not _decreases([*s, 0] if p % 2 else [*s[:-1], abs(s[-1])]):
        end = "be positive" if p % 2 else "the last counts by its absolute value"
        raise ValueError(f"s = {_row_text(s)} is a weight of so({p}) plus rho, so it must decrease strictly, and {end}")
    if not _decreases([*sigma, max(map(abs, s), default=0)]):
        raise ValueError(
            f"sigma = {_row_text(sigma)} must decrease strictly, and be positive and larger than each |s|: "
            f"the row has its {len(s)} entries s first, and then the sigma"
        )
    if q > 2 and not _is_integral(bosonic):
        raise ValueError(f"with more than one sigma, {_row_text(bosonic)} must be all integers or all half-integers")
    if not (_decreases([*fermionic, 0]) and all(x - QQ(p) / 2 in ZZ for x in fermionic)):
        kind = "half-integers" if p % 2 else "integers"
        raise ValueError(f"t = {_row_text(fermionic)} must be positive {kind} that decrease strictly")
    return bosonic, fermionic


def _atypical_entries(
    first: Sequence[Any], lowest: Sequence[Any], highest: Sequence[Any], bosons: int, signs: Sequence[int] = (1, -1)
) -> tuple[int, int, int, Rational] | None:
    r"""
    Return ``(i, j, sign, value)`` if in some row of one size `t_j` is the bosonic entry `i` times the sign.

    The three rows are raw: that of one pattern, and the extremes of each entry. An entry takes all the values between
    its extremes, whatever the entries of the other parity are. The first ``bosons`` entries are `\sigma` and `s`.
    """
    for i, j, sign in product(range(bosons), range(bosons, len(first)), signs):
        if QQ(first[j] - sign * first[i]) / 2 not in ZZ:
            continue
        low, high = (lowest[i], highest[i]) if sign > 0 else (-highest[i], -lowest[i])
        value = min(high, highest[j])
        if value >= max(low, lowest[j]):
            return i + 1, j - bosons + 1, sign, _halved(value)
    return None


def _extreme_rows(scheme: _Scheme, layout: _ChainLayout) -> tuple[Rows, Rows]:
    """Return the least and the largest value of each entry, laid out as raw forms."""
    extremes = _extremes(scheme, [_halved(entry) for entry in scheme.top])
    lowest, highest = (layout.rows(tuple(2 * entry for entry in entries)) for entries in extremes)
    return lowest, highest


def require_typical_linear_steps(
    names: Sequence[object], scheme: _Scheme, layout: _ChainLayout, first: DoubledEntries, advice: str = ""
) -> None:
    """Refuse patterns of gl in some row of which a `y` is an `x`. The algebras with bosonic rows have the ``names``."""
    lowest, highest = _extreme_rows(scheme, layout)
    rows = layout.rows(first)
    for n in range(len(names)):
        found = _atypical_entries(rows[n], lowest[n], highest[n], len(names) - n, signs=(-1,))
        if found is not None:
            i, _, _, value = found
            where = f"the step from {names[n - 1]} to {names[n]} gives a row" if n else "the top row is one"
            raise ValueError(
                f"patterns index a basis only if every step of the chain is typical, but {where} in which "
                f"x_{i} = {-value} equals a y, which is atypical{advice}"
            )


def require_typical_steps(p: int, q: int, scheme: _Scheme, layout: _ChainLayout, first: DoubledEntries) -> None:
    r"""Refuse patterns in some row of which a `t` is `\pm s` or `\pm \sigma`, and name the first such step."""
    lowest, highest = _extreme_rows(scheme, layout)
    rows = layout.rows(first)
    fermionic = 2 * len(scheme.tops[1])

    def algebra(n: int) -> str:
        return f"uosp({p - n},{q}|{fermionic})" if n < p else f"uosp({p + q - n}|{fermionic})"

    for n in range(p + q - 1):
        found = _atypical_entries(rows[n], lowest[n], highest[n], (p + q - n) // 2)
        if found is None:
            continue
        i, j, sign, value = found
        entry = f"sigma_{i}" if i <= q // 2 else f"s_{i - q // 2}"
        where = f"the step from {algebra(n - 1)} to {algebra(n)} gives a row with" if n else "the top row has"
        advice = ""
        if n > p:
            advice = "; with more than one sigma, the s and the sigma must differ from the t by half-integers"
        raise ValueError(
            f"patterns index a basis only if every step of the chain is typical, but {where} "
            f"t_{j} = {'' if sign > 0 else '-'}{entry} = {value}, which is atypical{advice}"
        )
