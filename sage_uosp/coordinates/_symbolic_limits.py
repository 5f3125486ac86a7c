r"""
Which formulas of a symbolic level are small enough to compute
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sage_uosp._core.support import limits

#: The largest `k_2` for a rational formula of several levels.
_LARGEST_CUMULATIVE_K2 = 3
#: Without odd coordinates the work over ``SR`` lies in the factors alone. Each costs about as much as so many terms.
_TERMS_PER_FACTOR = 100


class RowLengths(NamedTuple):
    """The lengths of the top row, of the new row and of the fermionic eigenvalues of a level."""

    top: int
    row: int
    k2: int


def _rational_excess(what: str, levels: Sequence[RowLengths]) -> str | None:
    """Return why a formula is too large over the rational functions, or ``None`` if it is not."""
    top, _, k2 = levels[0]
    if what == "moduli":
        size = top + 2 * k2
        if size > limits.MODULUS.value:
            return f"the length of the top row plus 2*k2 is {size}, past {limits.MODULUS}"
        return None
    formula = "density" if what == "B" else what
    # For each k2, the most entries that the first and the last row may have together.
    most_entries = [limit.value for (name, _), limit in limits.FORMULA_ENTRIES.items() if name == formula]
    if k2 >= len(most_entries):
        return f"k2 = {k2} is past {len(most_entries) - 1}"
    count = len(levels)
    if count > 1 and (k2 > _LARGEST_CUMULATIVE_K2 or k2 * count > limits.FORMULA_PAIRS.value):
        return (
            f"{count} levels with k2 = {k2} are past {limits.FORMULA_PAIRS} odd pairs or k2 = {_LARGEST_CUMULATIVE_K2}"
        )
    longest = (most_entries[k2] + 1) // 2
    if top > longest:
        return f"the top row has {top} entries, past {longest} for k2 = {k2}"
    # Each further level multiplies the number of coefficients.
    limit = most_entries[k2] - min(k2 * (count - 1), longest - 1)
    entries = top + levels[-1].row
    if entries > limit:
        return f"the first and the last row have {entries} entries, past {limit} for k2 = {k2}"
    return None


def _symbolic_excess(what: str, levels: Sequence[RowLengths]) -> str | None:
    """Return why a formula is too large over ``SR``, or ``None`` if it is not."""
    top, _, k2 = levels[0]
    if top > limits.SYMBOLIC_ROW.value:
        return f"the top row has {top} entries, past {limits.SYMBOLIC_ROW}"
    monomials = 2 ** (k2 * len(levels))
    terms = monomials * (4 if what == "moduli" else 4**k2)
    factors = sum((level.top + k2) ** 2 for level in levels)
    if factors * max(terms, _TERMS_PER_FACTOR) > limits.SYMBOLIC_FACTORS.value:
        return f"it has more than {limits.SYMBOLIC_FACTORS} factors"
    return None


def check_size(what: str, levels: Sequence[RowLengths], over_expressions: bool) -> None:
    """Refuse the ``moduli``, ``B``, the ``density`` or the ``line element`` of these levels if it is too large."""
    excess = _symbolic_excess(what, levels) if over_expressions else _rational_excess(what, levels)
    if excess is None:
        return
    way_out = limits.MODULUS.way_out
    if not over_expressions and what != "line element" and _symbolic_excess(what, levels) is None:
        way_out = f"use L.change_ring(SR), where products are not multiplied out, or {way_out}"
    raise limits.MODULUS.error(f"the formula is past the limit, since {excess}", way_out)
