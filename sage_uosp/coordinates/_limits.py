r"""
How large a result will be, known before it is computed
"""

from __future__ import annotations

from math import comb
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from sage_uosp.coordinates._chain import Chain, Coordinates
from sage_uosp.superlinear._kernel import masks, pairs, rings
from sage_uosp.superlinear._kernel.terms import Terms

#: The most monomials times entries, in doubles, in other floating-point numbers, in exact ones and in symbols.
MAX_COEFFICIENTS = {"doubles": 6 * 10**7, "floats": 3 * 10**6, "exact": 6 * 10**6, "symbols": 2 * 10**4}
#: The most monomials of a density, in doubles and in other numbers.
MAX_DENSITY_TERMS = 2**16, 2**12
#: The most rows of a group that has a chart.
MAX_ROWS = 200
#: The most terms of an entry from which coordinates are read, in doubles, other floats and exact numbers.
MAX_INVERSE_TERMS = 2**13, 2**9, 2**7

_WAY_OUT = "use p.body(), the first columns by p.column(j), or the low Grassmann degrees by p.truncate(n)"


def check_group(group: Any) -> None:
    """Refuse a group whose points alone would take too long."""
    if sum(group._sizes) > MAX_ROWS:
        raise ValueError(
            f"{group._title()} has {sum(group._sizes)} rows, past the limit of {MAX_ROWS} for a chart: "
            "use a smaller group"
        )


def support(data: Coordinates, levels: int) -> tuple[int, bool]:
    """Return how many generators the first levels hold, and whether those are all in odd coordinates of one term."""
    odd = [x for row in data.odd[:levels] for pair in row for x in pair]
    even = list(Coordinates(data.rows[:levels], data.angles[:levels], []).even())
    used = 0
    for x in odd + even:
        for mask in x.data:
            used |= mask
    return masks.degree(used), all(len(x.data) <= 1 for x in odd) and not any(any(x.data) for x in even)


def monomials(data: Coordinates, levels: int, cap: int | None) -> Any:
    r"""
    Return a bound for the number of monomials in the product of the first levels.

    An entry of that product has at most two more `\xi_p` than `\xi_p^*` or the reverse, summed over `p`.
    """
    generators, is_plain = support(data, levels)
    # Past the degree 60 the count is far above every limit, so the rest need not be added.
    degree = min(generators, 60 if cap is None else min(cap, 60))
    count = ZZ(sum(comb(generators, k) for k in range(degree + 1)))
    if not is_plain or not generators:
        return count
    n, k2, z = min(levels, len(data.odd)), len(data.odd[0]), PolynomialRing(ZZ, "z").gen()
    a, b, c = (sum((comb(n, j) * comb(n, j + q) * z ** (2 * j + q) for j in range(31)), 0 * z) for q in range(3))
    rest = a.power_trunc(max(k2 - 2, 0), degree + 1)
    one = a + 2 * k2 * (b + c)
    total = one if k2 == 1 else rest * (a * one + 2 * k2 * (k2 - 1) * b * b)
    return min(count, total.truncate(degree + 1)(1))


def radicals(chain: Chain, data: Coordinates, levels: int) -> int:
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


def _kind(algebra: Any) -> str:
    ring = algebra.base_ring()
    if rings.is_floating_point(ring):
        return "doubles" if algebra._numbers.dtype and algebra.ngens() <= pairs.MAX_GENERATORS else "floats"
    return "symbols" if rings.is_symbolic(ring) else "exact"


def check_matrix(what: str, algebra: Any, count: Any, rows: int, columns: int) -> None:
    """Refuse a matrix with ``count`` monomials if it is past the limit."""
    kind = _kind(algebra)
    if count * rows * columns > MAX_COEFFICIENTS[kind]:
        faster = "" if kind == "doubles" or algebra._numbers.dtype else ", or a chart over CDF"
        way_out = _WAY_OUT if algebra.ngens() else "use the first columns by p.column(j)"
        raise ValueError(
            f"{what} has too many terms: {float(min(count * rows * columns, 1e300)):.1e} coefficients are past the "
            f"limit of {MAX_COEFFICIENTS[kind]:.0e}; {way_out}{faster}"
        )


def check_even(what: str, algebra: Any, data: Coordinates, levels: int) -> None:
    r"""Refuse a function of the `|\xi|^2` of the first levels if it is past the limit."""
    generators, is_plain = support(data, levels)
    count = 2 ** max(generators - 1, 0)
    if is_plain:
        count = min(count, 2 ** sum(bool(xi.data and star.data) for row in data.odd[:levels] for xi, star in row))
    limit = MAX_DENSITY_TERMS[_kind(algebra) != "doubles"]
    if count > limit:
        raise ValueError(
            f"{what} has up to 2^{count.bit_length() - 1} terms, past the limit of {limit}: "
            "use the first levels alone, or give the point fewer odd coordinates, such as odd=0"
        )


def check_level(what: str, algebra: Any, data: Coordinates, level: int, size: int) -> None:
    """Refuse the matrix of one level, with ``size`` rows and columns, if it is past the limit."""
    if level > len(data.odd):
        check_matrix(what, algebra, 1, size, size)
    elif size > 1:
        check_even(what, algebra, data, level)
        generators, is_plain = support(data, level)
        count = 2 ** (generators // 2) * (2 * len(data.odd[0]) + 1) ** 2 if is_plain else 2**generators
        check_matrix(what, algebra, min(count, 2**generators), size, size)
    else:
        check_even(what, algebra, data._replace(odd=[row[:1] for row in data.odd]), level)


def check_inverse(column: list[Terms], level: int) -> None:
    """Refuse to read a level from a column that is past the limit."""
    for x in column:
        limit = MAX_INVERSE_TERMS[(not x.numbers.dtype) + (x.numbers.epsilon is None)]
        if len(x.data) > limit:
            raise ValueError(
                f"an entry has {len(x.data)} terms at level {level}, past the limit of {limit} for finding coordinates "
                f"({MAX_INVERSE_TERMS[0]} over CDF): use the body of the element, or fewer Grassmann generators"
            )
