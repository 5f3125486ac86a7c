r"""
How large a result at a point will be, known before it is computed
"""

from __future__ import annotations

from sage.rings.integer import Integer
from sage.structure.parent import Parent

from sage_uosp._core.chart_protocols import RawPoint
from sage_uosp._core.grassmann import monomial_pairs
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.coordinates._chain import Chain

#: A count is cut off here, so that it fits into a double.
_LARGEST_COUNT = 1e300


def _products_of_roots(chain: Chain, data: RawPoint, levels: int) -> int:
    """Return an estimate of the number of products of square roots that one exact coefficient is a sum of."""
    if chain.one.numbers.epsilon is not None:
        return 1
    count = 1
    for n in range(1, min(levels, len(data.rows))):
        if n == chain.bosonic:
            continue
        # A new eigenvalue that equals an old one mixes no rows.
        old = [sign * x for x in data.rows[n - 1] for sign in (1, -1)]
        moved = [x for x in data.rows[n] if all((x - y).data for y in old)]
        count *= 1 + len(moved)
    return count


def terms_of_entry(chain: Chain, data: RawPoint, levels: int, cap: int | None) -> Integer:
    """Return an estimate of the number of terms of an entry in the product of the first levels, up to a degree."""
    return data.monomials(levels, cap) * _products_of_roots(chain, data, levels)


def _kind_of_numbers(algebra: Parent) -> str:
    """Return the key of the limits for an algebra. Doubles count as such only while arrays can hold the monomials."""
    kind = raw_form(algebra).kind
    if kind == "doubles" and algebra.ngens() > monomial_pairs.MAX_GENERATORS:
        return "floats"
    return kind


def check_matrix(what: str, algebra: Parent, count: int, rows: int, columns: int) -> None:
    """Refuse a matrix with ``count`` terms in each entry if it is past the limit."""
    limit = limits.ELEMENT[_kind_of_numbers(algebra)]
    total = float(min(count * rows * columns, _LARGEST_COUNT))
    way_out = limit.way_out if algebra.ngens() else "use the first columns by p.column(j)"
    if not raw_form(algebra).dtype:
        way_out += ", or a chart over CDF"
    limit.check(total, what + " has too many terms: {} coefficients", way_out)


def check_even(what: str, algebra: Parent, data: RawPoint, levels: int) -> None:
    r"""Refuse a function of the `|\xi|^2` of the first levels if it is past the limit."""
    count = 2 ** max(data.generator_count(levels) - 1, 0)  # all the even monomials
    if data.is_plain(levels):
        nonzero_pairs = sum(1 for row in data.odd[:levels] for xi, star in row if xi.data and star.data)
        count = min(count, 2**nonzero_pairs)
    limit = limits.DENSITY["doubles" if _kind_of_numbers(algebra) == "doubles" else "other numbers"]
    limit.check(count, f"{what} has up to 2^{count.bit_length() - 1} terms")


def check_level(what: str, algebra: Parent, data: RawPoint, level: int, size: int) -> None:
    """
    Refuse the matrix of one level, with ``size`` rows and columns, if it is past the limit. Levels count from 1.

    The size 1 also stands for an eigenvalue after that level.
    """
    is_bosonic = level <= len(data.odd)
    if not is_bosonic:
        check_matrix(what, algebra, 1, size, size)
    elif size > 1:
        check_even(what, algebra, data, level)
        generators = data.generator_count(level)
        count = 2**generators
        if data.is_plain(level):
            # An entry is a function of the |xi|^2, times at most two odd coordinates of this level.
            count = min(count, 2 ** (generators // 2) * (2 * len(data.odd[0]) + 1) ** 2)
        check_matrix(what, algebra, count, size, size)
    else:
        # A fermionic eigenvalue depends on one odd pair of each level.
        one_pair_each = data._replace(odd=[row[:1] for row in data.odd])
        check_even(what, algebra, one_pair_each, level)
