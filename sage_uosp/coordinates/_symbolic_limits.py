r"""
Which formulas of a symbolic level are small enough to compute
"""

from __future__ import annotations

from collections.abc import Sequence

#: A rational function is held multiplied out. In a modulus, the top row and twice `k_2` may add to this.
MAX_MODULUS = 14
#: For each `k_2`, the most entries of the top row and the new row together.
MAX_ENTRIES = {"density": (15, 11, 7, 5, 3, 1), "B": (15, 11, 7, 5, 3, 1), "line element": (11, 9, 7, 4, 2)}
#: The most odd pairs in the density of several levels.
MAX_PAIRS = 8
#: Over ``SR``: the longest top row, and the most factors in all the terms.
MAX_ROW, MAX_FACTORS = 50, 4 * 10**5

#: The lengths of the top row, of the new row and of the fermionic eigenvalues of a level.
Lengths = Sequence[int]


def _rational_excess(what: str, levels: Sequence[Lengths]) -> str | None:
    top, _, k2 = levels[0]
    if what == "moduli":
        size = top + 2 * k2
        return f"the length of the top row plus 2*k2 is {size}, past {MAX_MODULUS}" if size > MAX_MODULUS else None
    most, entries = MAX_ENTRIES[what], top + levels[-1][1]
    if k2 >= len(most):
        return f"k2 = {k2} is past {len(most) - 1}"
    if len(levels) > 1 and (k2 > 3 or k2 * len(levels) > MAX_PAIRS):
        return f"{len(levels)} levels with k2 = {k2} are past {MAX_PAIRS} odd pairs or k2 = 3"
    longest = (most[k2] + 1) // 2
    if top > longest:
        return f"the top row has {top} entries, past {longest} for k2 = {k2}"
    # Each further level multiplies the number of coefficients.
    limit = most[k2] - min(k2 * (len(levels) - 1), longest - 1)
    if entries > limit:
        return f"the first and the last row have {entries} entries, past {limit} for k2 = {k2}"
    return None


def _symbolic_excess(what: str, levels: Sequence[Lengths]) -> str | None:
    top, _, k2 = levels[0]
    if top > MAX_ROW:
        return f"the top row has {top} entries, past {MAX_ROW}"
    # Without odd coordinates the work lies in the factors alone, each of which costs about as much as 100 terms.
    terms = 2 ** (k2 * len(levels)) * (4 if what == "moduli" else 4**k2)
    if sum((row + k2) ** 2 for row, _, _ in levels) * max(terms, 100) > MAX_FACTORS:
        return f"it has more than {MAX_FACTORS:.0e} factors"
    return None


def check_size(what: str, levels: Sequence[Lengths], over_expressions: bool) -> None:
    """Refuse the ``moduli``, ``B``, the ``density`` or the ``line element`` of these levels if it is too large."""
    excess = (_symbolic_excess if over_expressions else _rational_excess)(what, levels)
    if excess:
        ways = ["use a chart for its values at a point"]
        if not over_expressions and what != "line element" and not _symbolic_excess(what, levels):
            ways.insert(0, "use L.change_ring(SR), where products are not multiplied out")
        raise ValueError(f"the formula is past the limit, since {excess}: {', or '.join(ways)}")
