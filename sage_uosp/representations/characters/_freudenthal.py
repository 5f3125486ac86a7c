r"""
The multiplicities of dominant weights, by Freudenthal's formula

Let `m(\nu)` be the multiplicity of the weight `\nu` in the simple module of so, sp or gl with the highest weight
`\lambda`, and `\rho` half the sum of the positive roots. Then `m(\lambda) = 1`, and by [Hum1972]_

.. MATH::

    \left(|\lambda + \rho|^2 - |\nu + \rho|^2\right) m(\nu) = 2 \sum_{\alpha > 0} S(\nu, \alpha), \qquad
    S(\nu, \alpha) = \sum_{j \geq 1} (\nu + j\alpha, \alpha) \, m(\nu + j\alpha).

The *string sum* `S(\nu, \alpha)` is its first term plus `S(\nu + \alpha, \alpha)`. Let `\nu` be dominant, and let the
element `w` of the Weyl group make `\nu' = w(\nu + \alpha)` dominant. Then `w\alpha` is a positive root too, and

.. MATH::

    S(\nu, \alpha) = (\nu + \alpha, \alpha) \, m(\nu') + S(\nu', w\alpha).

So `m` and `S` are needed for dominant weights only, and follow from the top down, in the order of the *height* `(\nu,
\rho)`. One table of dominant weights serves all highest weights of a *coset*, which is a class modulo the root lattice.

The even part of a superalgebra has two factors, each with one *row* of a weight. The formula is applied to each factor,
and the multiplicities are multiplied. Arrays of weights are as in ``_weight_sums.py``: scaled, with a weight in each
column.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from sage_uosp._core.grassmann.monomial_pairs import runs
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.algebras.root_datum import RawWeight, RootDatum, minus
from sage_uosp.representations.characters._weight_sums import (
    INT16_BOUND,
    WeightSum,
    common_denominator,
    integer_type,
    lexicographic_keys,
)

#: About so many string sums are held at once. It decides how many highest weights are taken together.
_BATCH_SIZE = 2 * 10**7
#: One step in Python takes about as long as this many steps in an array.
_ARRAY_SPEEDUP = 100


@lru_cache(maxsize=64)
def _cartan_type(factor: RootDatum) -> str:
    """Return ``"A"`` for gl and for a torus, ``"B"`` for so(2n + 1), ``"C"`` for sp(2n), and ``"D"`` for so(2n)."""
    roots = factor.even_simple_roots
    if all(sum(root) == 0 for root in roots):
        return "A"
    if any(sum(root) % 2 for root in roots):
        return "B"
    if all(any(root[:-1]) for root in roots):
        return "D"
    return "C"


@lru_cache(maxsize=64)
def _positive_roots(factor: RootDatum) -> np.ndarray:
    """Return the positive roots as columns, not scaled."""
    roots = [factor.root(key) for key in factor.positive_keys]
    return np.array(roots, dtype=np.int64).T


def _scaled_array(weights: Sequence[RawWeight], scale: int, dtype: Any) -> np.ndarray:
    """Return the array whose columns are the weights times ``scale``."""
    scaled = [[int(entry * scale) for entry in weight] for weight in weights]
    return np.array(scaled, dtype=dtype).T


def _positions(table: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Return the position of each weight in a table of weights, and the length of the table for a missing one."""
    size = table.shape[1]
    keys = lexicographic_keys(np.concatenate([table, weights], axis=1))
    table_keys, wanted_keys = keys[:size], keys[size:]
    order = table_keys.argsort()
    candidates = order.take(table_keys[order].searchsorted(wanted_keys), mode="clip")
    return np.where(table_keys[candidates] == wanted_keys, candidates, size)


def _to_dominant_chamber(factor: RootDatum, weights: np.ndarray, others: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    r"""
    Return the arrays of the `w\nu` and of the `w\alpha`, where `w` is in the Weyl group and makes `w\nu` dominant.

    Here `\nu` is a column of ``weights``, and `\alpha` is the same column of ``others``.
    """
    cartan_type = _cartan_type(factor)
    signs: Any = 1
    if cartan_type != "A":
        signs = np.where(weights < 0, np.int8(-1), np.int8(1))
    decreasing = np.argsort(weights * -signs, axis=0), np.arange(weights.shape[1])
    weights = (weights * signs)[decreasing]
    others = (others * signs)[decreasing]
    if cartan_type == "D":
        # Here the signs change in pairs only. The smallest entry makes up for an odd number of changes.
        last_signs = np.prod(signs, axis=0, dtype=np.int8)
        weights[-1] *= last_signs
        others[-1] *= last_signs
    return weights, others


def _dominant_weights_between(factor: RootDatum, bottom: np.ndarray, tops: np.ndarray, scale: int) -> np.ndarray:
    r"""
    Return the dominant weights of the coset of ``bottom`` whose partial sums lie between its own and those of the tops.

    That is, each `\nu_1 + \cdots + \nu_n` is at least that of ``bottom``, and at most the largest among the ``tops``.
    This holds for every dominant weight above ``bottom`` and below one of the tops. The order is lexicographic, from
    the largest.
    """
    cartan_type = _cartan_type(factor)
    rank = len(bottom)
    least_sums = np.cumsum(bottom)
    largest_sums = np.cumsum(tops, axis=0).max(axis=1)

    # The weights grow by one coordinate at a time, from one empty beginning.
    weights = np.zeros((0, 1), dtype=bottom.dtype)
    for n in range(rank):
        partial_sums = weights.sum(axis=0)
        largest_entries = largest_sums[n] - partial_sums
        if n:
            largest_entries = np.minimum(largest_entries, weights[-1])
        if cartan_type == "A":
            dominance_bound = tops.min()
        elif cartan_type == "D" and n == rank - 1:
            dominance_bound = -weights[-1]
        else:
            dominance_bound = bottom[0] % scale
        least_entries = np.maximum(least_sums[n] - partial_sums, dominance_bound)

        counts = np.maximum((largest_entries - least_entries) // scale + 1, 0)
        table_size = sum(counts.tolist()) * _positive_roots(factor).size
        limits.DOMINANT_WEIGHTS.check(table_size, "the dominant weights above this one need a table of {} entries")
        beginnings, steps_down = runs(counts)
        new_entries = largest_entries[beginnings] - scale * steps_down.astype(bottom.dtype)
        weights = np.vstack([weights[:, beginnings], new_entries])

    if cartan_type == "B":
        return weights
    # The coordinates of each root have an even sum.
    excess = (weights.sum(axis=0) - least_sums[-1]) // scale
    return weights[:, excess % 2 == 0]


def _sorted_by_height(weights: np.ndarray, rho: np.ndarray) -> tuple[np.ndarray, list[slice]]:
    r"""Return the weights by decreasing `(\nu, \rho)`, and the slice of each *level*, on which that is constant."""
    depths = -(weights * rho).sum(axis=0)
    order = np.argsort(depths, kind="stable")
    level_starts = np.flatnonzero(np.diff(depths[order])) + 1
    bounds = [0, *level_starts.tolist(), len(order)]
    levels = [slice(start, stop) for start, stop in zip(bounds, bounds[1:])]
    return weights[:, order], levels


class _StringSteps(NamedTuple):
    r"""
    The data of `S(\nu, \alpha) = (\nu + \alpha, \alpha) m(\nu') + S(\nu', w\alpha)`, for any highest weight.

    The first index of each array is the position of `\nu` in a table of dominant weights, and the second is that of
    `\alpha` among the positive roots. A weight `\nu'` outside the table has the position just past its end.
    """

    #: The products `(\nu + \alpha, \alpha)`, with a third axis of length 1 for the highest weights.
    products: np.ndarray
    #: The position of `\nu'`.
    next_weights: np.ndarray
    #: The position of `(\nu', w\alpha)` among all pairs of a weight and a root.
    next_strings: np.ndarray


def _string_steps(factor: RootDatum, weights: np.ndarray, roots: np.ndarray, length_bound: int) -> _StringSteps:
    r"""Return the steps for a table of dominant weights. No entry of a `\nu + \alpha` is above ``length_bound``."""
    weight_count = weights.shape[1]
    root_count = roots.shape[1]
    # These two arrays have a column for each pair of a weight and a root, so their integers are as short as can be.
    dtype = integer_type(length_bound)
    alphas = np.tile(roots.astype(dtype), weight_count)
    raised = np.repeat(weights.astype(dtype), root_count, axis=1) + alphas
    dominant_images, root_images = _to_dominant_chamber(factor, raised, alphas)

    products = weights.T @ roots + (roots**2).sum(axis=0)
    next_weights = _positions(weights, dominant_images).reshape(weight_count, root_count)
    next_roots = _positions(roots, root_images).reshape(weight_count, root_count)
    return _StringSteps(products[:, :, None], next_weights, next_weights * root_count + next_roots)


def _solve_recursion(
    steps: _StringSteps, levels: Sequence[slice], top_positions: np.ndarray, norm_gaps: np.ndarray, growth: int
) -> np.ndarray:
    r"""
    Return the `m(\nu)`, with a row for each weight `\nu` of the table and a column for each highest weight `\lambda`.

    ``top_positions`` are those of the `\lambda` in the table. ``norm_gaps`` has the shape of the result, and holds
    `|\lambda + \rho|^2 - |\nu + \rho|^2`, or 1 where that is not positive: there all string sums vanish. The sums grow
    by about the factor ``growth`` at most from level to level, which tells when 64 bits may not be enough.
    """
    products, next_weights, next_strings = steps
    weight_count, root_count = next_weights.shape
    top_count = len(top_positions)
    # The last row of both arrays stays zero. It stands for the weights outside the table.
    multiplicities = np.zeros((weight_count + 1, top_count), dtype=products.dtype)
    string_sums = np.zeros((weight_count + 1, root_count, top_count), dtype=products.dtype)
    multiplicities[:weight_count] = top_positions == np.arange(weight_count)[:, None]

    for level in with_progress_if_long(levels, len(levels), 10 * len(levels), "dominant weights"):
        level_sums = products[level] * multiplicities.take(next_weights[level], axis=0)
        level_sums += string_sums.reshape(-1, top_count).take(next_strings[level], axis=0)
        string_sums[level] = level_sums
        right_sides = 2 * level_sums.sum(axis=1)
        multiplicities[level] += right_sides // norm_gaps[level]
        if multiplicities.dtype != object and integer_type(int(right_sides.max()) * growth) is object:
            multiplicities = multiplicities.astype(object)
            string_sums = string_sums.astype(object)
    return multiplicities[:weight_count]


class _MultiplicityTable(NamedTuple):
    """The multiplicities of some dominant weights in several simple modules."""

    #: The weights from the top down, times ``scale``.
    weights: np.ndarray
    #: A row for each weight, and a column for each module.
    multiplicities: np.ndarray
    scale: int

    def by_module(self) -> Iterator[dict[RawWeight, int]]:
        """Yield for each module the multiplicities that are not zero."""
        for column in self.multiplicities.T:
            dominant_character = WeightSum(self.weights, column, self.scale)
            yield dominant_character[np.flatnonzero(column)].terms()


def _multiplicity_tables(
    factor: RootDatum, tops: Sequence[RawWeight], bottom: RawWeight
) -> Iterator[_MultiplicityTable]:
    """
    Yield the multiplicities of the dominant weights, down to the one in the orbit of ``bottom``, which is the last.

    The highest weights ``tops`` lie in the coset of ``bottom``. Each table has the columns of the next few of them.
    There is no table if no dominant weight lies between.
    """
    scale = common_denominator([bottom, factor.even_rho])
    # This bounds the sum of the absolute entries of a weight plus rho or plus a root, after scaling.
    length_bound = scale * max(sum(map(abs, weight)) + 2 * factor.rank**2 for weight in [*tops, bottom])
    # The multiplicities share this type, so it has at least 64 bits.
    dtype = integer_type(INT16_BOUND + length_bound**2)
    roots = _positive_roots(factor).astype(dtype) * scale
    rho = _scaled_array([factor.even_rho], scale, dtype)
    scaled_tops = _scaled_array(tops, scale, dtype)
    scaled_bottom = _scaled_array([bottom], scale, dtype)

    dominant_bottom, _ = _to_dominant_chamber(factor, scaled_bottom, scaled_bottom)
    weights = _dominant_weights_between(factor, dominant_bottom[:, 0], scaled_tops, scale)
    if not weights.size:
        return
    weights, levels = _sorted_by_height(weights, rho)

    root_count = roots.shape[1]
    string_count = weights.shape[1] * root_count
    work = string_count * len(tops)
    limits.FREUDENTHAL_STEPS.check(work, "Freudenthal's formula takes {} steps")
    steps = _string_steps(factor, weights, roots, length_bound)
    weight_norms = ((weights + rho) ** 2).sum(axis=0)
    top_norms = ((scaled_tops + rho) ** 2).sum(axis=0)
    top_positions = _positions(weights, scaled_tops)
    growth = length_bound * scale * root_count

    tops_per_batch = max(_BATCH_SIZE // string_count, 1)
    batch_starts = range(0, len(tops), tops_per_batch)
    for start in with_progress_if_long(batch_starts, len(batch_starts), work / _ARRAY_SPEEDUP, "Freudenthal's formula"):
        batch = slice(start, start + tops_per_batch)
        norm_gaps = np.maximum(top_norms[batch] - weight_norms[:, None], 1)
        multiplicities = _solve_recursion(steps, levels, top_positions[batch], norm_gaps, growth)
        yield _MultiplicityTable(weights, multiplicities, scale)


def _multiplicity_by_top(factor: RootDatum, tops: Sequence[RawWeight], weight: RawWeight) -> dict[RawWeight, int]:
    """Return the multiplicity of one weight in the simple module of each top. A top that is left out has none."""
    roots_keep_sum = _cartan_type(factor) == "A"
    candidates = []
    for top in tops:
        difference = minus(top, weight)
        if common_denominator([difference]) == 1 and (not roots_keep_sum or sum(difference) == 0):
            candidates.append(top)
    if not candidates or not factor.even_simple_roots:
        return {weight: 1}
    multiplicities = []
    for table in _multiplicity_tables(factor, candidates, weight):
        multiplicities += table.multiplicities[-1].tolist()
    return dict(zip(candidates, multiplicities))


def _lowest_in_coset(factor: RootDatum, top: RawWeight) -> RawWeight:
    """Return the lowest dominant weight that differs from ``top`` by a sum of roots."""
    rank = factor.rank
    cartan_type = _cartan_type(factor)
    # All entries have the same fractional part.
    fraction = 0 if type(top[0]) is int else top[0] - top[0].floor()
    integer_sum = int(sum(top) - fraction * rank)
    if cartan_type == "A":
        # The sum is spread as evenly as it can be.
        quotient, remainder = divmod(integer_sum, rank)
        entry = fraction + quotient
        return (entry + 1,) * remainder + (entry,) * (rank - remainder)
    # Only a short root of the type B changes the parity of the sum.
    parity = 0 if cartan_type == "B" else integer_sum % 2
    if fraction:
        return (fraction,) * (rank - 1) + (fraction - parity,)
    return (parity,) + (0,) * (rank - 1)


def _dominant_characters(factor: RootDatum, tops: Sequence[RawWeight]) -> dict[RawWeight, dict[RawWeight, int]]:
    """Return for each top the multiplicities of all dominant weights in its simple module."""
    if not factor.even_simple_roots:
        return {top: {top: 1} for top in tops}
    cosets = defaultdict(list)
    for top in tops:
        cosets[_lowest_in_coset(factor, top)].append(top)
    characters: dict[RawWeight, dict[RawWeight, int]] = {}
    for bottom, coset_tops in cosets.items():
        tables = _multiplicity_tables(factor, coset_tops, bottom)
        coset_characters = (character for table in tables for character in table.by_module())
        characters.update(zip(coset_tops, coset_characters))
    return characters


def dominant_multiplicities(datum: RootDatum, decomposition: Mapping[RawWeight, int]) -> dict[RawWeight, int]:
    """Return the dimensions of the dominant weight spaces in a sum of modules of the even part of uosp or gl."""
    m = datum.m
    bosonic_factor, fermionic_factor = datum.even_factors()
    bosonic_characters = _dominant_characters(bosonic_factor, list({top[:m] for top in decomposition}))
    fermionic_characters = _dominant_characters(fermionic_factor, list({top[m:] for top in decomposition}))

    # The fermionic characters that go with one bosonic top are added up before they are multiplied by its character.
    cofactors: dict[RawWeight, dict[RawWeight, int]] = defaultdict(lambda: defaultdict(int))
    for top, copies in decomposition.items():
        for fermionic_row, multiplicity in fermionic_characters[top[m:]].items():
            cofactors[top[:m]][fermionic_row] += copies * multiplicity

    work = sum(len(bosonic_characters[top]) * len(cofactor) for top, cofactor in cofactors.items())
    limits.FREUDENTHAL_STEPS.check(
        _ARRAY_SPEEDUP * work, "the dominant weights take {} steps", "ask for one weight_multiplicity"
    )
    total: dict[RawWeight, int] = defaultdict(int)
    for top, cofactor in with_progress_if_long(cofactors.items(), len(cofactors), work, "dominant weights"):
        for (bosonic_row, x), (fermionic_row, y) in product(bosonic_characters[top].items(), cofactor.items()):
            total[bosonic_row + fermionic_row] += x * y
    return {weight: multiplicity for weight, multiplicity in total.items() if multiplicity}


def weight_multiplicity(datum: RootDatum, decomposition: Mapping[tuple[RawWeight, int], int], weight: RawWeight) -> int:
    """Return the dimension of a weight space in a sum of modules of the even part of uosp or gl, of both parities."""
    m = datum.m
    bosonic_factor, fermionic_factor = datum.even_factors()
    bosonic = _multiplicity_by_top(bosonic_factor, list({top[:m] for top, _ in decomposition}), weight[:m])
    fermionic = _multiplicity_by_top(fermionic_factor, list({top[m:] for top, _ in decomposition}), weight[m:])
    return sum(
        copies * bosonic.get(top[:m], 0) * fermionic.get(top[m:], 0) for (top, _), copies in decomposition.items()
    )
