r"""
The values of Jack polynomials at a few eigenvalues, without a subtraction

The recurrence of ``_jack_recurrence.py`` cancels digits where the eigenvalues differ much in size. This one does not,
but it needs all rearrangements of the eigenvalues `x_1, \ldots, x_n`.

Let `E_\eta` be the non-symmetric Jack polynomial of a composition `\eta`, with `E_\eta(1, \ldots, 1) = 1`. Let `s_q`
exchange two neighbouring places, and let `r_q` be the place of `\eta_q` after a stable sort into decreasing order. Then
[KS1997]_

.. MATH::

    E_{(\eta_2, \ldots, \eta_n, \eta_1 + 1)}(x) = x_n E_\eta(x_n, x_1, \ldots, x_{n-1}), \qquad
    E_{s_q \eta} = \frac{d \, s_q E_\eta + E_\eta}{d + 1},

where `\eta_q < \eta_{q+1}`, and `d = \alpha (\eta_{q+1} - \eta_q) + r_q - r_{q+1}` is positive. The mean of `E_\eta`
over all rearrangements is `J_\lambda(x) / J_\lambda(1, \ldots, 1)`, where `\lambda` has the parts of `\eta`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from sage.combinat.permutation import Permutations
from sage.structure.element import RingElement

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp.integration.matrix_argument._arithmetic import FloatArithmetic
from sage_uosp.integration.matrix_argument._jack_recurrence import JackValues, Step
from sage_uosp.integration.matrix_argument._nilpotents import Monomials


class _Rearrangements(NamedTuple):
    """For each rearrangement its ``last`` eigenvalue, and its images under the ``rotation`` and the ``exchanges``."""

    last: Array
    rotation: Array
    exchanges: list[Array]


@lru_cache(maxsize=8)
def _rearrangements(multiplicities: tuple[int, ...]) -> _Rearrangements:
    letters = [letter for letter, count in enumerate(multiplicities) for _ in range(count)]
    words = [tuple(word) for word in Permutations(letters)]
    places = {word: n for n, word in enumerate(words)}
    rotation = [places[(word[-1], *word[:-1])] for word in words]
    exchanges = [
        np.array([places[(*word[:q], word[q + 1], word[q], *word[q + 2 :])] for word in words])
        for q in range(len(letters) - 1)
    ]
    return _Rearrangements(np.array([word[-1] for word in words], dtype=int), np.array(rotation), exchanges)


class AtRearrangements(JackValues):
    r"""
    The ``states`` are `J_\lambda(1, \ldots, 1) E_\eta` at all rearrangements, where `\eta` is `\lambda` reversed.

    The axes of ``eigenvalues`` are the monomials and the different eigenvalues.
    """

    def __init__(
        self,
        eigenvalues: Array,
        multiplicities: Sequence[int],
        alpha: RingElement,
        arithmetic: FloatArithmetic,
        monomials: Monomials,
    ) -> None:
        super().__init__(arithmetic, monomials)
        self._arithmetic = arithmetic
        self._alpha = arithmetic.reals([alpha])
        self._size = sum(multiplicities)
        self._maps = _rearrangements(tuple(multiplicities))
        self._last_eigenvalues = eigenvalues[None, :, self._maps.last]
        self._count = arithmetic.integers(np.array([len(self._maps.last)]))
        self.states = np.repeat(self.values[:, :, None], len(self._maps.last), axis=2)

    def _increasing_parents(self, step: Step) -> Array:
        """Return the parent of each partition, with as many parts as there are eigenvalues, in increasing order."""
        parts = step.layer.parts[:, : self._size]
        parents = np.zeros((len(parts), self._size), dtype=int)
        parents[:, : parts.shape[1]] = parts
        parents[np.arange(len(parts)), step.rows] -= 1
        return parents[:, ::-1]

    def advance(self, step: Step) -> None:
        """Take the part that grows to the front, past all smaller parts, and from there round to the end."""
        integers = self._arithmetic.integers
        parents = self._increasing_parents(step)
        states = self.states[step.parents]
        factors = integers(step.columns) * self._alpha + integers(self._size - step.rows)
        for q in reversed(range(self._size - 1)):
            passing = np.flatnonzero(parents[:, q] < step.columns)
            others = parents[passing]
            part = others[:, q, None]
            place = (others > part).sum(axis=1) + (others[:, :q] == part).sum(axis=1)
            d = integers(step.columns[passing] - part[:, 0]) * self._alpha + integers(place - step.rows[passing])
            old = states[passing]
            exchanged = old.take(self._maps.exchanges[q], axis=2)
            states[passing] = exchanged * (d / (d + 1))[:, None, None] + old / (d + 1)[:, None, None]
        rotated = states.take(self._maps.rotation, axis=2) * factors[:, None, None]
        self.states = self._monomials.product(self._last_eigenvalues, rotated)
        self.values = self.states.sum(axis=2) / self._count

    def _bounds(self, step: Step) -> Array:
        return np.abs(self.states).sum(axis=(1, 2)) / len(self._maps.last)
