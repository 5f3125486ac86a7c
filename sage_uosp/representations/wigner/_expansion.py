r"""
The expansion of a polynomial on a group in the Wigner functions of simple modules

An *expansion* has a matrix `C` for each simple module, and stands for the sum of the functions `\sum C_{ij} D_{ij}(u)`.
The product of `D_{ij}` with an entry of `u` is an entry in a tensor product, which is a direct sum of simple modules.
So a polynomial is expanded by multiplying one entry in after the other.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import NamedTuple

from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.support.progress import with_progress
from sage_uosp.algebras.scalars import exact_entries
from sage_uosp.algebras.sparse import Entries, by_columns, combine, multiply, transposed
from sage_uosp.integration.weingarten.orthogonal import Monomial

Expansion = dict[Parent, Entries]


class _SimpleSummand(NamedTuple):
    """A simple summand of a tensor product, with an inclusion and a projection whose product is 1 on it."""

    module: Parent
    inclusion_rows: dict[int, dict[int, RingElement]]
    projection_columns: dict[int, dict[int, RingElement]]


def _summands(simple: Parent, factor: Parent) -> list[_SimpleSummand]:
    """Return the summands of the product of a simple module with the standard one or its dual. Each occurs once."""
    product = simple.tensor(factor)
    summands = []
    for summand in product.composition_factors():
        (into,) = summand.intertwiners(product).basis()
        (back,) = product.intertwiners(summand).basis()
        inclusion = exact_entries(into._exact_entries())
        projection = exact_entries(back._exact_entries())
        # By Schur's lemma the projection times the inclusion is a scalar, which its first entry tells.
        scalar = sum(c * inclusion.get((k, 0), 0) for (i, k), c in projection.items() if i == 0)
        projection = combine([(projection, 1 / scalar)])
        # An expansion names each simple module by its highest weight alone.
        module = summand.lie_superalgebra().simple_module(summand.highest_weight())
        summands.append(_SimpleSummand(module, by_columns(transposed(inclusion)), by_columns(projection)))
    return summands


def _times_entry(
    expansion: Expansion, factor: Parent, a: int, b: int, summands_of: Callable[[Parent, Parent], list[_SimpleSummand]]
) -> Iterator[tuple[Parent, Entries]]:
    r"""
    Yield the terms of an expansion times the Wigner function `F_{ab}` of the module ``factor``.

    `D_{ij} F_{ab}` is `(-1)^{|j| (|a| + |b|)}` times the entry in the row `(i, a)` and the column `(j, b)` of the
    tensor product. That matrix is the sum of `\iota D' \pi` over the summands, with their inclusions and projections.
    """
    size = int(factor.dimension())
    is_odd_entry = factor._parity(a) != factor._parity(b)
    for simple, entries in expansion.items():
        parities = simple._parities()
        positions = range(len(parities))
        signed = {(i, j): -c if is_odd_entry and parities[j] else c for (i, j), c in entries.items()}
        for summand, rows, columns in summands_of(simple, factor):
            left = {(k, i): c for i in positions for k, c in rows.get(i * size + a, {}).items()}
            right = {(j, k): c for j in positions for k, c in columns.get(j * size + b, {}).items()}
            yield summand, multiply(multiply(left, signed), right)


def _summed(terms: Mapping[Parent, list[Entries]]) -> Expansion:
    """Return the sum of the matrices of each module, unless it is zero."""
    sums = {simple: combine([(entries, 1) for entries in matrices]) for simple, matrices in terms.items()}
    return {simple: entries for simple, entries in sums.items() if entries}


def expanded(algebra: Parent, polynomial: Mapping[Monomial, RingElement]) -> Expansion:
    """
    Return the expansion of a polynomial in the simple modules of ``algebra``, by Horner's rule.

    A monomial is a tuple of entries `(a, b)`. An entry of the dual module is written as ``(~a, ~b)``.
    """
    standard = algebra.standard_module()
    summands_of = cache(_summands)
    # For each tail of a monomial, the terms that are still to be multiplied by it. The longest tails go first.
    pending: dict[Monomial, dict[Parent, list[Entries]]] = defaultdict(lambda: defaultdict(list))
    for monomial, c in polynomial.items():
        pending[monomial][algebra.simple_module()].append({(0, 0): c})
    tails = {monomial[n:] for monomial in polynomial for n in range(len(monomial))}
    for tail in with_progress(sorted(tails, key=len, reverse=True), len(tails), "expanding", " products"):
        expansion = _summed(pending.pop(tail))
        a, b = tail[0]
        if a >= 0:
            terms = _times_entry(expansion, standard, a, b, summands_of)
        else:
            terms = _times_entry(expansion, standard.dual(), ~a, ~b, summands_of)
        for summand, entries in terms:
            pending[tail[1:]][summand].append(entries)
    return _summed(pending[()])
