r"""
Sums `\sum c_\nu e^\nu` of weights in arrays, for Weyl's formula

In an array of weights each column is one weight, so the row ``n`` has the coordinate ``n`` of all of them. The entries
are multiplied by a common denominator, the *scale*. They are Python's integers wherever 64 bits might not be enough.

In the numerator of Weyl's formula, `e^\nu` stands for the alternating sum `\sum_w \operatorname{sign}(w) e^{w\nu}` over
a Weyl group. So a term may be reflected at the cost of a sign, and it vanishes on a wall. To *straighten* a sum is to
make each weight strictly dominant in this way. A sum is *merged* if no weight stands twice in it.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import chain
from math import lcm
from operator import add
from typing import Any

import numpy as np
from sage.rings.rational_field import QQ

from sage_uosp._core.grassmann.monomial_pairs import runs
from sage_uosp.algebras.root_datum import RawWeight

#: A root, up to its length: the position and the sign of each of its one or two nonzero coordinates.
SparseRoot = Sequence[tuple[int, int]]

#: Numbers below these bounds are held in 16 and in 64 bits. There is room to add a few of them.
INT16_BOUND = 2**12
_INT64_BOUND = 2**59
#: A number that is known to stay below this bound is held in 64 bits.
_OVERFLOW_BOUND = 2**62
#: A coordinate whose values spread further than this enters a sorting key by the rank of its value.
_LARGEST_SPAN = 2**20


def sparse_roots(roots: Iterable[RawWeight]) -> list[SparseRoot]:
    """Return the positions and the signs of the nonzero coordinates of each root."""
    return [[(n, 1 if entry > 0 else -1) for n, entry in enumerate(root) if entry] for root in roots]


def common_denominator(weights: Iterable[RawWeight]) -> int:
    """Return the least common denominator of all coordinates."""
    entries = set(chain.from_iterable(weights))
    return lcm(*(int(QQ(x).denominator()) for x in entries if type(x) is not int))


def integer_type(bound: float) -> Any:
    """Return a type of integers in which a few numbers of this size can be added."""
    if bound < INT16_BOUND:
        return np.int16
    if bound < _INT64_BOUND:
        return np.int64
    return object


def _coefficient_type(bound: int) -> Any:
    """Return a type of integers for coefficients whose absolute values add up to at most ``bound``."""
    return np.int64 if bound < _OVERFLOW_BOUND else object


def _max_abs(values: np.ndarray) -> int:
    """Return the largest absolute value in an array, or 0 if it is empty."""
    if not values.size:
        return 0
    return max(int(values.max()), -int(values.min()))


def lexicographic_keys(weights: np.ndarray) -> np.ndarray:
    """
    Return a nonnegative integer for each weight, such that the integers compare as the weights do lexicographically.

    The coordinates are the digits of the key, in a mixed radix. Before it would overflow, the keys so far are replaced
    by their ranks. So only the keys from one call can be compared.
    """
    count = weights.shape[1]
    keys = np.zeros(count, dtype=np.int64)
    if not weights.size:
        return keys
    key_bound = 1
    for coordinate, low, high in zip(weights, weights.min(axis=1).tolist(), weights.max(axis=1).tolist()):
        digits = coordinate - low
        radix = high - low + 1
        if radix > _LARGEST_SPAN:
            _, digits = np.unique(digits, return_inverse=True)
            radix = count
        if key_bound * radix >= _OVERFLOW_BOUND:
            _, keys = np.unique(keys, return_inverse=True)
            key_bound = count
        if radix > 1:
            keys = keys * radix + digits.astype(np.int64)
            key_bound *= radix
    return keys


def make_dominant(weights: np.ndarray, roots: Sequence[SparseRoot], coefficients: np.ndarray | None = None) -> None:
    r"""
    Reflect each weight `\nu`, in place, until `(\nu, \alpha) \geq 0` for each of the given simple roots `\alpha`.

    If there are ``coefficients``, that of a weight changes its sign with each reflection, and becomes zero on a wall.
    A weight whose coefficient is zero is not reflected further.
    """
    roots_at: dict[int, list[int]] = {}
    for k, root in enumerate(roots):
        for n, _ in root:
            roots_at.setdefault(n, []).append(k)

    pending = deque(range(len(roots)))
    while pending:
        k = pending.popleft()
        root = roots[k]
        products = reduce(add, [weights[n] if sign > 0 else -weights[n] for n, sign in root])
        if coefficients is None:
            (to_reflect,) = (products < 0).nonzero()
        else:
            (to_reflect,) = (products <= 0).nonzero()
            coefficients[to_reflect] *= np.sign(products[to_reflect]).astype(np.int64)
            to_reflect = to_reflect[coefficients[to_reflect] != 0]
        if not len(to_reflect):
            continue
        # The reflection subtracts 2 (nu, alpha) / (alpha, alpha) times alpha, and here (alpha, alpha) = len(root).
        multiples = products[to_reflect] * (2 // len(root))
        for n, sign in root:
            weights[n][to_reflect] -= multiples if sign > 0 else -multiples
        # Only the products with the roots that share a coordinate with this one have changed.
        neighbours = {j for n, _ in root for j in roots_at[n]}
        pending.extend(sorted(neighbours.difference(pending, [k])))


class WeightSum:
    r"""A sum `\sum_k c_k e^{\nu_k}`, with `c_k` in ``coefficients[k]`` and ``scale`` `\nu_k` in ``weights[:, k]``."""

    def __init__(self, weights: np.ndarray, coefficients: np.ndarray, scale: int) -> None:
        self.weights = weights
        self.coefficients = coefficients
        self.scale = scale

    @classmethod
    def of(cls, terms: Iterable[tuple[RawWeight, int]], rank: int, scale: int) -> WeightSum:
        """Return the sum of some terms, whose ``rank`` coordinates have ``scale`` as a common denominator."""
        listed = list(terms)
        entries = [entry for weight, _ in listed for entry in weight]
        scaled = {entry: int(entry * scale) for entry in set(entries)}
        largest = max(map(abs, scaled.values()), default=0)
        flat = np.array(list(map(scaled.__getitem__, entries)), dtype=integer_type(largest))
        weights = flat.reshape(len(listed), rank).T.copy()

        coefficients = [int(c) for _, c in listed]
        dtype = _coefficient_type(sum(map(abs, coefficients)))
        return cls(weights, np.array(coefficients, dtype=dtype), scale)

    def __len__(self) -> int:
        return len(self.coefficients)

    def __getitem__(self, positions: Any) -> WeightSum:
        return WeightSum(self.weights[:, positions], self.coefficients[positions], self.scale)

    def _norm(self) -> int:
        r"""Return `\sum |c_k|`, up to rounding. It bounds every coefficient that merging can give."""
        dtype = object if self.coefficients.dtype == object else float
        return int(np.abs(self.coefficients).sum(dtype=dtype))

    def __add__(self, other: WeightSum) -> WeightSum:
        """Return the sum, not merged."""
        dtype = _coefficient_type(self._norm() + other._norm())
        coefficients = np.concatenate([self.coefficients.astype(dtype), other.coefficients.astype(dtype)])
        weights = np.concatenate([self.weights, other.weights], axis=1)
        return WeightSum(weights, coefficients, self.scale)

    def times(self, other: WeightSum, pairs: tuple[np.ndarray, np.ndarray] | None = None) -> WeightSum:
        """
        Return the product, not merged.

        With ``pairs = (left, right)`` it has only the term ``left[k]`` of this sum times the term ``right[k]`` of the
        other, for each ``k``.
        """
        left: tuple[Any, ...]
        right: tuple[Any, ...]
        if pairs is None:
            # NumPy's broadcasting forms all pairs.
            left, right = np.s_[None, :], np.s_[:, None]
        else:
            left, right = (pairs[0],), (pairs[1],)

        dtype = integer_type(_max_abs(self.weights) + _max_abs(other.weights))
        all_rows = slice(None)
        weights = self.weights.astype(dtype)[(all_rows, *left)] + other.weights.astype(dtype)[(all_rows, *right)]

        dtype = _coefficient_type(self._norm() * other._norm())
        coefficients = self.coefficients.astype(dtype)[left] * other.coefficients.astype(dtype)[right]
        return WeightSum(weights.reshape(len(weights), coefficients.size), coefficients.ravel(), self.scale)

    def shifted(self, weight: RawWeight) -> WeightSum:
        """Return the sum in which ``weight`` is added to each weight."""
        return self.times(WeightSum.of([(weight, 1)], len(weight), self.scale))

    def merged(self) -> WeightSum:
        """Return the same sum with one term for each weight, in lexicographic order and without zero coefficients."""
        nonzero = np.flatnonzero(self.coefficients)
        if not len(nonzero):
            return self[nonzero]
        keys = lexicographic_keys(self.weights)[nonzero]
        order = np.argsort(keys, kind="stable")
        positions = nonzero[order]
        # In this order equal weights form runs.
        run_starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        run_totals = np.add.reduceat(self.coefficients[positions], run_starts)
        kept = np.flatnonzero(run_totals)
        weights = self.weights.take(positions[run_starts[kept]], axis=1)
        return WeightSum(weights, run_totals[kept], self.scale)

    def straightened(self, roots: Sequence[SparseRoot]) -> WeightSum:
        """Return the same alternating sum, merged, with weights that are strictly dominant for these simple roots."""
        reflected = WeightSum(self.weights.copy(), self.coefficients.copy(), self.scale)
        make_dominant(reflected.weights, roots, reflected.coefficients)
        return reflected.merged()

    def demazure(self, root: RawWeight) -> WeightSum:
        r"""
        Return the image, merged, under Demazure's operator of a root `\alpha`.

        With the Dynkin label `k = 2 (\nu, \alpha) / (\alpha, \alpha)`, it takes `e^\nu` to

        .. MATH::

            \frac{e^{\nu - k\alpha} - e^{\nu + \alpha}}{1 - e^\alpha},

        which for `k \geq 0` is the string `e^\nu + e^{\nu - \alpha} + \cdots + e^{\nu - k\alpha}`. The numerators are
        merged first. Dividing by `1 - e^\alpha` is then a running sum along each line in the direction `\alpha`.
        """
        dtype = integer_type(4 * (_max_abs(self.weights) + self.scale))
        weights = self.weights.astype(dtype)
        support = np.flatnonzero(root)
        scaled_root = (self.scale * np.array(root, dtype=object)[:, None]).astype(dtype)[support]
        products: Any = sum(root[n] * weights[n] for n in support)
        labels = 2 * products // (self.scale * sum(x * x for x in root))

        # A weight is written as middle + height * alpha, where the middle of its line has the label 0 or 1.
        heights = labels // 2
        middles = weights
        middles[support] -= heights * scaled_root
        # The height is the last coordinate of the numerator, so merging sorts it by lines, and each line from below.
        reflections = np.vstack([middles, -labels // 2])
        successors = np.vstack([middles, heights + 1])
        coefficients = self.coefficients.astype(_coefficient_type(self._norm() * (_max_abs(labels) + 2)))
        signed_coefficients = np.concatenate([coefficients, -coefficients])
        numerator = WeightSum(np.hstack([reflections, successors]), signed_coefficients, self.scale).merged()

        # A running sum holds from one term of the numerator up to the next. It is zero at the end of each line.
        running_sums = np.cumsum(numerator.coefficients)
        start_heights = numerator.weights[-1]
        run_lengths = np.where(running_sums == 0, 0, np.diff(start_heights, append=0))
        sources, offsets = runs(run_lengths)
        image_heights = start_heights[sources] + offsets
        image = numerator.weights[:-1].take(sources, axis=1)
        image[support] += image_heights.astype(dtype) * scaled_root
        return WeightSum(image, running_sums[sources], self.scale)

    def terms(self) -> dict[RawWeight, int]:
        """Return the coefficient of each weight of a merged sum."""
        scale = self.scale
        scaled_rows = self.weights.tolist()
        unscaled = {x: QQ((x, scale)) if x % scale else x // scale for x in set(chain(*scaled_rows))}
        rows = [list(map(unscaled.__getitem__, row)) for row in scaled_rows]
        # At the rank 0 there is just the empty weight.
        weights = zip(*rows) if rows else [()]
        return dict(zip(weights, self.coefficients.tolist()))
