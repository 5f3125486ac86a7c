"""
An integrand that is said to be a class function, and the check of that claim
"""

from __future__ import annotations

from collections.abc import Iterator
from math import pi

import numpy as np

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.terms import Terms, largest
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.integration.numerical._batch_levels import BatchPoints
from sage_uosp.integration.numerical._integrand import BatchIntegrand
from sage_uosp.integration.numerical._weyl_chart import WeylChart

#: How many matrices of each kind are compared with a conjugate.
_CONJUGATIONS = 16
#: A change is rounding up to this multiple of the measured rounding, plus this share of the value.
_ROUNDING_FACTOR = 1000
_TOLERANCE = 1e-10


def _conjugates(g: Array, matrices: Array) -> Array:
    """Return `g u g^{-1}` for two stacks of unitary matrices."""
    return g @ matrices @ g.conj().transpose(0, 2, 1)


def _distances(left: list[Terms], right: list[Terms]) -> Array:
    """Return the largest difference in each entry of two values of the integrand."""
    return np.array([(x - y).magnitude() for x, y in zip(left, right)])


class ClassIntegrand(BatchIntegrand):
    """
    A class function on a :class:`.WeylChart`. The arguments are those of :class:`.BatchIntegrand`.

    It is checked at matrices of the forms that the rules take. A function such as `1 + |u_{00}|^{200}` is all but
    constant on Haar-distributed matrices, and has another value on the diagonal ones.
    """

    chart: WeylChart

    def _probe(self) -> int:
        generator = np.random.default_rng(0)
        g = self.chart.group.random_matrices(_CONJUGATIONS, seed=generator)
        # The first call gets matrices without a special form, as it does without the claim.
        self._values_at(g, is_first_call=True)
        for matrices in self._trial_matrices(generator):
            self._check_invariance(g, matrices)
        return len(self.chart.kinds_and_sizes)

    def _trial_matrices(self, generator: np.random.Generator) -> Iterator[Array]:
        """Yield a stack of random Hessenberg matrices, and then one of random matrices of each alcove."""
        chart = self.chart
        yield np.moveaxis(chart.drawn_points(0, _CONJUGATIONS, generator).matrices, -1, 0)
        for alcove in chart.alcoves:
            angles = generator.uniform(0, pi if chart.is_mirrored else 2 * pi, (alcove.rank, _CONJUGATIONS))
            rows = chart.torus_points(alcove, angles).matrices
            entries = [[np.broadcast_to(x, _CONJUGATIONS) for x in row] for row in rows]
            yield np.moveaxis(np.array(entries), -1, 0)

    def _values_at(self, matrices: Array, is_first_call: bool = False) -> list[Terms]:
        """Return the entries of the integrand at a stack of matrices."""
        values, _ = self._values(BatchPoints([], [], matrices=np.moveaxis(matrices, 0, -1)), is_first_call)
        return values

    def _check_invariance(self, g: Array, matrices: Array) -> None:
        """Refuse an integrand of which an entry changes by more than its rounding, under the conjugations by ``g``."""
        conjugates = _conjugates(g, matrices)
        values = self._values_at(conjugates)
        # A conjugation and its inverse show how much of a change is rounding.
        same = _conjugates(g.conj().transpose(0, 2, 1), _conjugates(g, conjugates))
        rounding = _distances(values, self._values_at(same))
        changes = _distances(values, self._values_at(matrices))
        sizes = np.array([x.magnitude() for x in values])
        is_changed = changes > _ROUNDING_FACTOR * rounding + _TOLERANCE * sizes
        if is_changed.any():
            raise ValueError(
                f"the integrand is no class function on {raw_form(self.chart.group).title}: a conjugation "
                f"u -> g * u * ~g changes it by {largest(changes[is_changed]):.1e}; leave out class_function=True"
            )
