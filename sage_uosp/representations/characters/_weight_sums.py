"""
Sums of weights in arrays, for Weyl's formula

A term stands for the alternating sum of its images under a Weyl group. So it may be reflected at the cost of a sign,
and it vanishes on a wall. The arrays hold Python's integers wherever 64 bits might not be enough.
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

#: A root by its one or two nonzero coordinates, each with its sign.
Root = Sequence[tuple[int, int]]

_LARGEST = 2**62


def sparse_roots(roots: Iterable[RawWeight]) -> list[Root]:
    return [[(n, 1 if entry > 0 else -1) for n, entry in enumerate(root) if entry] for root in roots]


def denominator(weights: Iterable[RawWeight]) -> int:
    """Return the least common denominator of all coordinates."""
    return lcm(*(int(QQ(x).denominator()) for x in set(chain.from_iterable(weights)) if type(x) is not int))


def holding(bound: float) -> Any:
    """Return a type of integers in which a few numbers of this size can be added."""
    return np.int16 if bound < 2**12 else np.int64 if bound < _LARGEST // 8 else object


def _reach(values: np.ndarray) -> int:
    return max(int(values.max()), -int(values.min())) if values.size else 0


def packed(columns: np.ndarray) -> np.ndarray:
    """Return one integer for each term, in the lexicographic order of the weights."""
    keys, size = np.zeros(columns.shape[1], dtype=np.int64), 1
    bounds = zip(columns, columns.min(axis=1).tolist(), columns.max(axis=1).tolist()) if columns.size else ()
    for column, low, high in bounds:
        digits, span = column - low, high - low + 1
        if span > 2**20:
            digits, span = np.unique(digits, return_inverse=True)[1], len(keys)
        if size * span >= _LARGEST:
            keys, size = np.unique(keys, return_inverse=True)[1], len(keys)
        if span > 1:
            keys, size = keys * span + digits.astype(np.int64), size * span
    return keys


def reflect(columns: np.ndarray, roots: Sequence[Root], signs: np.ndarray | None = None) -> None:
    """
    Make weights dominant for some simple roots, in place.

    ``signs`` changes with each reflection, and becomes zero on a wall.
    """
    touching: dict[int, list[int]] = {}
    for k, root in enumerate(roots):
        for n, _ in root:
            touching.setdefault(n, []).append(k)
    pending = deque(range(len(roots)))

    while pending:
        root = roots[k := pending.popleft()]
        labels = reduce(add, [columns[n] if sign > 0 else -columns[n] for n, sign in root])
        (wrong,) = (labels <= 0 if signs is not None else labels < 0).nonzero()
        if signs is not None:
            signs[wrong] *= np.sign(labels[wrong]).astype(np.int64)
            wrong = wrong[signs[wrong] != 0]
        if len(wrong):
            step = labels[wrong] * (2 // len(root))
            for n, sign in root:
                columns[n][wrong] -= step if sign > 0 else -step
            pending.extend(sorted({j for n, _ in root for j in touching[n]}.difference(pending, [k])))


class WeightSum:
    """Integer multiples of weights. ``columns[n]`` has the coordinate ``n`` of each term, times ``scale``."""

    def __init__(self, columns: np.ndarray, numbers: np.ndarray, scale: int) -> None:
        self.columns, self.numbers, self.scale = columns, numbers, scale

    @classmethod
    def of(cls, terms: Iterable[tuple[RawWeight, int]], width: int, scale: int) -> WeightSum:
        """Return the sum of some terms, whose coordinates have ``scale`` as a common denominator."""
        listed = list(terms)
        entries = [entry for weight, _ in listed for entry in weight]
        table = {entry: int(entry * scale) for entry in set(entries)}
        columns = np.array(list(map(table.__getitem__, entries)), dtype=holding(max(map(abs, [0, *table.values()]))))
        numbers = [int(number) for _, number in listed]
        kind = np.int64 if sum(map(abs, numbers)) < _LARGEST else object
        return cls(columns.reshape(len(listed), width).T.copy(), np.array(numbers, dtype=kind), scale)

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, terms: Any) -> WeightSum:
        return WeightSum(self.columns[:, terms], self.numbers[terms], self.scale)

    def _mass(self) -> Any:
        """Return the sum of the absolute multiplicities, which bounds all that merging can give."""
        return np.abs(self.numbers).sum(dtype=object if self.numbers.dtype == object else float)

    def __add__(self, other: WeightSum) -> WeightSum:
        kind = np.int64 if int(self._mass()) + int(other._mass()) < _LARGEST else object
        numbers = np.concatenate([self.numbers.astype(kind), other.numbers.astype(kind)])
        return WeightSum(np.concatenate([self.columns, other.columns], axis=1), numbers, self.scale)

    def times(self, other: WeightSum, pairs: tuple[np.ndarray, np.ndarray] | None = None) -> WeightSum:
        """Return the product, not merged; or only the products of the terms at the places ``pairs``."""
        places: Any = (np.s_[None, :], np.s_[:, None]) if pairs is None else (pairs[:1], pairs[1:])
        mine, theirs = places
        kind = holding(_reach(self.columns) + _reach(other.columns))
        columns = self.columns.astype(kind)[(slice(None), *mine)] + other.columns.astype(kind)[(slice(None), *theirs)]
        kind = np.int64 if int(self._mass()) * int(other._mass()) < _LARGEST else object
        numbers = (self.numbers.astype(kind)[mine] * other.numbers.astype(kind)[theirs]).ravel()
        return WeightSum(columns.reshape(len(columns), len(numbers)), numbers, self.scale)

    def shifted(self, weight: RawWeight) -> WeightSum:
        return self.times(WeightSum.of([(weight, 1)], len(weight), self.scale))

    def straightened(self, roots: Sequence[Root] = ()) -> WeightSum:
        """Return the same alternating sum, with one term for each weight that is strictly dominant for these roots."""
        moved = WeightSum(self.columns.copy(), self.numbers.copy(), self.scale)
        reflect(moved.columns, roots, moved.numbers)
        alive = np.flatnonzero(moved.numbers)
        if not len(alive):
            return moved[alive]
        keys = packed(moved.columns)[alive]
        order = np.argsort(keys, kind="stable")
        starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        order = alive[order]
        numbers = np.add.reduceat(moved.numbers[order], starts)
        kept = np.flatnonzero(numbers)
        return WeightSum(moved.columns.take(order[starts[kept]], axis=1), numbers[kept], self.scale)

    def demazure(self, root: RawWeight) -> WeightSum:
        """Return the image under Demazure's operator, which turns a weight into the string down to its reflection."""
        step = self.scale * np.array(root, dtype=object)[:, None]
        kind = holding(4 * (_reach(self.columns) + self.scale))
        support, columns, step = np.flatnonzero(root), self.columns.astype(kind), step.astype(kind)
        labels: Any = 2 * sum(root[n] * columns[n] for n in support) // (self.scale * sum(x * x for x in root))
        columns[support] -= labels // 2 * step[support]
        # A string is known by its middle. It is the running sum of a term at its bottom and its negative past its top.
        ends = np.hstack([np.vstack([columns, height]) for height in (-labels // 2, labels // 2 + 1)])
        is_wide = int(self._mass()) * (_reach(labels) + 2) >= _LARGEST
        numbers = self.numbers.astype(object if is_wide else np.int64)
        jumps = WeightSum(ends, np.concatenate([numbers, -numbers]), self.scale).straightened()
        totals = np.cumsum(jumps.numbers)
        owners, places = runs(np.where(totals == 0, 0, np.diff(jumps.columns[-1], append=0)))
        heights = jumps.columns[-1, owners] + places
        columns = jumps.columns[:-1].take(owners, axis=1)
        columns[support] += heights.astype(kind) * step[support]
        return WeightSum(columns, totals[owners], self.scale)

    def terms(self) -> dict[RawWeight, int]:
        """Return the multiplicity of each weight of a merged sum."""
        columns, scale = self.columns.tolist(), self.scale
        table = {x: QQ((x, scale)) if x % scale else x // scale for x in set(chain(*columns))}
        columns = [list(map(table.__getitem__, column)) for column in columns]
        return dict(zip(zip(*columns) if columns else [()], self.numbers.tolist()))
