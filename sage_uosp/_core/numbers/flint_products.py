"""
Long sums of products with rational or Gaussian coefficients and few Grassmann monomials, through FLINT

A *part* of a number is its rational coefficient at a monomial and a power of `i`. So a matrix is a sum of rational
matrices, one for each part, and a product of two is a signed sum of products of rational matrices.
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
    """For each two parts whose product is not zero, yield their places, the part of the product, and its sign."""
    for (k, (left_mask, left_power)), (n, (right_mask, right_power)) in product(enumerate(left), enumerate(right)):
        if left_mask & right_mask:
            continue
        # There is a minus sign for each swap of two generators, and one for i * i.
        minus_signs = degree(left_mask & crossings(right_mask)) + left_power * right_power
        sign = -1 if minus_signs & 1 else 1
        yield k, n, (left_mask | right_mask, left_power ^ right_power), sign


def _joined(ring: Parent, parts: dict[Part, list[Any]], count: int) -> list[dict[int, Any]]:
    """Return the entries with these parts."""
    entries: list[dict[int, Any]] = [{} for _ in range(count)]
    for (mask, power), values in parts.items():
        unit = ring.gen() ** power
        for data, c in zip(entries, values):
            if c:
                data[mask] = data[mask] + unit * c if mask in data else unit * c
    return entries


def _terms_per_monomial(entries: Line) -> float:
    """Return in how many of the entries a monomial occurs, on average over those that occur at all."""
    monomials = list(chain(*entries))
    return len(monomials) / max(len(set(monomials)), 1)


def _density(ring: Parent, left: Line, right: Line) -> float:
    """Return how many pairs of terms go with a pair of monomials, or 0 for a ring that is not held here."""
    if ring is not QQ and ring is not gaussian_field():
        return 0
    return _terms_per_monomial(left) * _terms_per_monomial(right)


def dense_products(ring: Parent, rows: Sequence[Line], columns: Sequence[Line]) -> Iterator[dict[int, Any]] | None:
    """Return the entries of a product of matrices column by column, or ``None`` if the plain way is quicker."""
    height = len(rows)
    width = len(columns)
    inner = len(rows[0])
    left = list(chain(*rows))
    right = list(chain(*columns))
    # The cost of one product in FLINT, counted in products of two terms. One pair of terms in ``inner`` is multiplied.
    flint_cost = 50 + height * inner * width / 100
    if _density(ring, left, right) < inner * flint_cost:
        return None

    # The transposed product is computed, since its list of entries runs through the columns of the product.
    left_parts = _parts(ring, left)
    right_parts = _parts(ring, right)
    left_space = MatrixSpace(QQ, height, inner)
    right_space = MatrixSpace(QQ, width, inner)
    left_transposes = [left_space(values).transpose() for values in left_parts.values()]
    right_transposes = [right_space(values) for values in right_parts.values()]
    totals: dict[Part, Any] = defaultdict(MatrixSpace(QQ, width, height).zero)
    for k, n, part, sign in _pairs(left_parts, right_parts):
        term = right_transposes[n] * left_transposes[k]
        totals[part] = totals[part] + term if sign > 0 else totals[part] - term
    parts = {part: total.list() for part, total in totals.items()}
    return iter(_joined(ring, parts, height * width))


def dense_dot(ring: Parent, left: Line, right: Line) -> dict[int, Any] | None:
    """Return the sum of the products of the entries of two lines, or ``None`` if the plain way is quicker."""
    length = len(left)
    # As in dense_products, for the scalar product of two rational vectors.
    flint_cost = 10 + length / 50
    if _density(ring, left, right) < length * flint_cost:
        return None

    # Each part is a row, so one product of matrices has the scalar products of all pairs of parts.
    left_parts = _parts(ring, left)
    right_parts = _parts(ring, right)
    left_matrix = MatrixSpace(QQ, len(left_parts), length)(list(left_parts.values()))
    right_matrix = MatrixSpace(QQ, len(right_parts), length)(list(right_parts.values()))
    products = left_matrix * right_matrix.transpose()
    totals: dict[Part, Any] = defaultdict(int)
    for k, n, part, sign in _pairs(left_parts, right_parts):
        totals[part] += sign * products[k, n]
    parts = {part: [total] for part, total in totals.items()}
    return _joined(ring, parts, 1)[0]
