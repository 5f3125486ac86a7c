r"""
Which formulas of a symbolic level are small enough to compute
"""

from __future__ import annotations

from collections.abc import Sequence

from sage_uosp._core.support import limits

#: The lengths of the top row, of the new row and of the fermionic eigenvalues of a level.
Lengths = Sequence[int]


def _rational_excess(what: str, levels: Sequence[Lengths]) -> str | None:
    top, _, k2 = levels[0]
    if what == "moduli":
        size = top + 2 * k2
        return (
            f"the length of the top row plus 2*k2 is {size}, past {limits.MODULUS}"
            if size > limits.MODULUS.value
            else None
        )
    kind, entries = "density" if what == "B" else what, top + levels[-1][1]
    most = [limit.value for (name, _), limit in limits.FORMULA_ENTRIES.items() if name == kind]
    if k2 >= len(most):
        return f"k2 = {k2} is past {len(most) - 1}"
    if len(levels) > 1 and (k2 > 3 or k2 * len(levels) > limits.FORMULA_PAIRS.value):
        return f"{len(levels)} levels with k2 = {k2} are past {limits.FORMULA_PAIRS} odd pairs or k2 = 3"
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
    if top > limits.SYMBOLIC_ROW.value:
        return f"the top row has {top} entries, past {limits.SYMBOLIC_ROW}"
    # Without odd coordinates the work lies in the factors alone, each of which costs about as much as 100 terms.
    terms = 2 ** (k2 * len(levels)) * (4 if what == "moduli" else 4**k2)
    if sum((row + k2) ** 2 for row, _, _ in levels) * max(terms, 100) > limits.SYMBOLIC_FACTORS.value:
        return f"it has more than {limits.SYMBOLIC_FACTORS} factors"
    return None


def check_size(what: str, levels: Sequence[Lengths], over_expressions: bool) -> None:
    """Refuse the ``moduli``, ``B``, the ``density`` or the ``line element`` of these levels if it is too large."""
    excess = (_symbolic_excess if over_expressions else _rational_excess)(what, levels)
    if excess:
        ways = [limits.MODULUS.way_out]
        if not over_expressions and what != "line element" and not _symbolic_excess(what, levels):
            ways.insert(0, "use L.change_ring(SR), where products are not multiplied out")
        raise limits.MODULUS.error(f"the formula is past the limit, since {excess}", ", or ".join(ways))
