r"""
How large a result will be, known before it is computed
"""

from __future__ import annotations

from sage.structure.parent import Parent

from sage_uosp._core.chart_protocols import RawPoint
from sage_uosp._core.grassmann import monomial_pairs
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.coordinates._chain import Chain


def radicals(chain: Chain, data: RawPoint, levels: int) -> int:
    """Return an estimate of the number of products of square roots that one exact coefficient is a sum of."""
    if chain.one.numbers.epsilon is not None:
        return 1
    counts = [1, 1]
    for n in range(1, min(levels, len(data.rows))):
        if n != chain.bosonic:
            # A new eigenvalue that equals an old one mixes no rows.
            old = [side * x for x in data.rows[n - 1] for side in (1, -1)]
            counts[n > chain.bosonic] *= 1 + sum(all((x - y).data for y in old) for x in data.rows[n])
    return counts[0] * counts[1]


def _kind(algebra: Parent) -> str:
    kind = raw_form(algebra).kind
    return "floats" if kind == "doubles" and algebra.ngens() > monomial_pairs.MAX_GENERATORS else kind


def check_matrix(what: str, algebra: Parent, count: int, rows: int, columns: int) -> None:
    """Refuse a matrix with ``count`` monomials if it is past the limit."""
    limit, total = limits.ELEMENT[_kind(algebra)], float(min(count * rows * columns, 1e300))
    way_out = limit.way_out if algebra.ngens() else "use the first columns by p.column(j)"
    limit.check(
        total,
        what + " has too many terms: {} coefficients",
        way_out + ", or a chart over CDF" * (not raw_form(algebra).dtype),
    )


def check_even(what: str, algebra: Parent, data: RawPoint, levels: int) -> None:
    r"""Refuse a function of the `|\xi|^2` of the first levels if it is past the limit."""
    generators, is_plain = data.support(levels)
    count = 2 ** max(generators - 1, 0)
    if is_plain:
        count = min(count, 2 ** sum(bool(xi.data and star.data) for row in data.odd[:levels] for xi, star in row))
    limit = limits.DENSITY["doubles" if _kind(algebra) == "doubles" else "other numbers"]
    limit.check(count, f"{what} has up to 2^{count.bit_length() - 1} terms")


def check_level(what: str, algebra: Parent, data: RawPoint, level: int, size: int) -> None:
    """Refuse the matrix of one level, with ``size`` rows and columns, if it is past the limit."""
    if level > len(data.odd):
        check_matrix(what, algebra, 1, size, size)
    elif size > 1:
        check_even(what, algebra, data, level)
        generators, is_plain = data.support(level)
        count = 2 ** (generators // 2) * (2 * len(data.odd[0]) + 1) ** 2 if is_plain else 2**generators
        check_matrix(what, algebra, min(count, 2**generators), size, size)
    else:
        check_even(what, algebra, data._replace(odd=[row[:1] for row in data.odd]), level)
