"""
Arrays of Grassmann numbers

A *number* is a dictionary from Grassmann monomials, as bitmasks, to exact coefficients. In an array, the second axis
runs over the monomials. Without nilpotent parts it has the length 1.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from sage.rings.rational_field import QQ

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.support import limits, masks
from sage_uosp.integration.matrix_argument._arithmetic import Arithmetic

Number = dict[int, Any]

_ZERO = QQ.zero()


def body(number: Number) -> Any:
    """Return the constant term."""
    return number.get(0, _ZERO)


def combination(terms: Iterable[tuple[Any, Number]]) -> Number:
    """Return the sum of scalars times numbers."""
    total: Number = {}
    for scalar, number in terms:
        for mask, coefficient in number.items():
            total[mask] = total.get(mask, _ZERO) + scalar * coefficient
    return total


class Monomials:
    """All products of the monomials in some ``numbers``, by increasing degree, with their multiplication table."""

    def __init__(self, numbers: Iterable[Number] = ()) -> None:
        found = {0}
        for factor in sorted({mask for number in numbers for mask in number}, key=masks.degree):
            if factor not in found:
                found |= {mask | factor for mask in found if not mask & factor}
                limits.NILPOTENT_MONOMIALS.check(len(found), "the nilpotent parts give at least {} monomials")
        self.masks = sorted(found, key=lambda mask: (masks.degree(mask), mask))
        places = {mask: n for n, mask in enumerate(self.masks)}
        # For each left factor: the places of the right factors, those of the products, and the signs.
        self._table = []
        for left in self.masks:
            rights = [right for right in self.masks if not left & right]
            signs = [(-1) ** masks.degree(left & masks.crossings(right)) for right in rights]
            self._table.append(([places[m] for m in rights], [places[left | m] for m in rights], np.array(signs)))

    def __len__(self) -> int:
        return len(self.masks)

    @cached_property
    def pairs(self) -> int:
        """The number of multiplications in a product."""
        return sum(len(rights) for rights, _, _ in self._table)

    @property
    def order(self) -> int:
        """A bound for the number of even nilpotent factors in a product that is not zero."""
        return masks.degree(self.masks[-1]) // 2

    def one(self, arithmetic: Arithmetic) -> Array:
        """Return the coefficients of 1."""
        return arithmetic.widened(arithmetic.integers(np.eye(1, len(self))[0]))

    def array(self, numbers: Sequence[Number], arithmetic: Arithmetic) -> Array:
        """Return the coefficients of some numbers, with one row for each."""
        coefficients = [number.get(mask, _ZERO) for number in numbers for mask in self.masks]
        return arithmetic.array(coefficients).reshape(len(numbers), len(self))

    def product(self, left: Array, right: Array) -> Array:
        """Return the products of the entries of two arrays, whose other axes are broadcast."""
        total = left[:, :1] * right
        for place in range(1, len(self)):
            factor = left[:, place : place + 1]
            if factor.any():
                rights, products, signs = self._table[place]
                terms = factor * right[:, rights]
                terms[:, signs < 0] = -terms[:, signs < 0]
                total[:, products] += terms
        return total
