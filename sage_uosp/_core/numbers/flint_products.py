"""
Long sums of products with rational or Gaussian coefficients and few Grassmann monomials, through FLINT

A *part* of a number is its rational coefficient at a monomial and a power of `i`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product
from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support.masks import crossings, degree

Line = Sequence[dict[int, Any]]
#: The monomial and the power of `i`.
Part = tuple[int, int]


def _parts(ring: Parent, entries: Line) -> dict[Part, list[Any]]:
    """Return for each part its values in all the entries."""
    found: dict[Part, list[Any]] = defaultdict(lambda: [0] * len(entries))
    for n, data in enumerate(entries):
        for mask, c in data.items():
            for power, value in enumerate([c] if ring is QQ else c.list()):
                if value:
                    found[mask, power][n] = value
    return found


def _pairs(left: Iterable[Part], right: Iterable[Part]) -> Iterator[tuple[int, int, Part, int]]:
    """Yield the places of two parts, the part that their product goes to, and its sign."""
    for (k, (a, m)), (n, (b, r)) in product(enumerate(left), enumerate(right)):
        if not a & b:
            yield k, n, (a | b, m ^ r), -1 if (degree(a & crossings(b)) + m * r) & 1 else 1


def _joined(ring: Parent, parts: dict[Part, list[Any]], count: int) -> list[dict[int, Any]]:
    """Return the entries with these parts."""
    entries: list[dict[int, Any]] = [{} for _ in range(count)]
    for (mask, power), values in parts.items():
        unit = ring.gen() ** power
        for data, c in zip(entries, values):
            if c:
                data[mask] = data[mask] + unit * c if mask in data else unit * c
    return entries


def _density(ring: Parent, left: Line, right: Line) -> float:
    """Return how many pairs of terms go with a pair of monomials, or 0 for a ring that is not held here."""
    if ring is not QQ and ring is not gaussian_field():
        return 0
    first, second = (len(terms) / max(len(set(terms)), 1) for terms in (list(chain(*left)), list(chain(*right))))
    return first * second


def dense_products(ring: Parent, rows: Sequence[Line], columns: Sequence[Line]) -> Iterator[dict[int, Any]] | None:
    """Return the entries of a product of matrices column by column, or ``None`` if the plain way is quicker."""
    height, width, inner = len(rows), len(columns), len(rows[0])
    left, right = list(chain(*rows)), list(chain(*columns))
    if _density(ring, left, right) < inner * (50 + height * inner * width / 100):
        return None
    first, second = _parts(ring, left), _parts(ring, right)
    x = [MatrixSpace(QQ, height, inner)(values).transpose() for values in first.values()]
    y = list(map(MatrixSpace(QQ, width, inner), second.values()))
    totals: dict[Part, Any] = defaultdict(MatrixSpace(QQ, width, height).zero)
    for k, n, part, sign in _pairs(first, second):
        totals[part] = totals[part] + y[n] * x[k] if sign > 0 else totals[part] - y[n] * x[k]
    return iter(_joined(ring, {part: total.list() for part, total in totals.items()}, height * width))


def dense_dot(ring: Parent, left: Line, right: Line) -> dict[int, Any] | None:
    """Return the sum of the products of the entries of two lines, or ``None`` if the plain way is quicker."""
    if _density(ring, left, right) < len(left) * (10 + len(left) / 50):
        return None
    first, second = _parts(ring, left), _parts(ring, right)
    x, y = (MatrixSpace(QQ, len(parts), len(left))(list(parts.values())) for parts in (first, second))
    products, totals = x * y.transpose(), defaultdict[Part, Any](int)
    for k, n, part, sign in _pairs(first, second):
        totals[part] += sign * products[k, n]
    return _joined(ring, {part: [total] for part, total in totals.items()}, 1)[0]
