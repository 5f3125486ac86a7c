r"""
The values of all Jack polynomials of one argument, by adding one box at a time

Let `X` be a matrix or a supermatrix. The *content* of the point in the row `i` and the column `j`, counted from 0, is
`\alpha j - i`. For a partition `\lambda`, let `c_s` be the contents of its inner corners and `d_t` those of its outer
corners, and define the numbers `\sigma_t` by

.. MATH::

    \frac{\prod_s (z - c_s)}{\prod_t (z - d_t)} = z - \sum_t \frac{\sigma_t}{z - d_t}.

They are positive, and their sum is `\alpha |\lambda|`. Each outer corner carries a polynomial `U_{\lambda, t}` in `X`,
and Jack's polynomial in the normalization `J` is a trace:

.. MATH::

    U_{\lambda + s, s} = X \Big(J_\lambda + \sum_t \frac{\sigma_t}{c_s - d_t} U_{\lambda, t}\Big), \qquad
    J_\lambda = \operatorname{str} U_{\lambda, t} \text{ for every } t.

These are the eigenvectors of the Lax operator of Nazarov and Sklyanin, with the recursion of [MM2023]_. A partition
needs only those inside it, and costs the square of the number of its corners. No eigenvalue is divided by.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, lru_cache, reduce
from itertools import count
from typing import NamedTuple

import numpy as np
from sage.structure.element import RingElement

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp.integration.matrix_argument._arithmetic import Arithmetic, FloatArithmetic, SparseMatrix, ranges
from sage_uosp.integration.matrix_argument._nilpotents import Monomials
from sage_uosp.integration.matrix_argument._young_lattice import Layer, Shapes

#: The steps are kept for later calls while their coefficients take no more memory than this, in all.
_KEPT_BYTES = 12 * 10**6
#: The memory of a step apart from its coefficients.
_BYTES_OF_A_STEP = 4000


def _outer_weights(layer: Layer, alpha: Array, arithmetic: Arithmetic) -> Array:
    r"""Return the `\sigma_t` of all edges, as residues."""
    counts = layer.outer_counts[layer.outer_owners]
    edges = np.arange(len(counts))

    def product(starts: Array, lengths: Array, rows: Array, columns: Array, is_outer: bool) -> Array:
        """Return for each edge the product of the differences between its content and those of some corners."""
        own = np.repeat(edges, lengths)
        others = ranges(starts[layer.outer_owners], lengths)
        row_steps = layer.outer_rows[own] - rows[others]
        if is_outer:
            row_steps[own == others] = -1  # The corner itself gives the factor 1.
        column_steps = layer.outer_columns[own] - columns[others]
        differences: Array = arithmetic.integers(column_steps) * alpha - arithmetic.integers(row_steps)
        return np.multiply.reduceat(differences, np.cumsum(lengths) - lengths)

    inner = product(layer.inner_starts, counts + 1, layer.inner_rows, layer.inner_columns, False)
    return -inner / product(layer.outer_starts, counts, layer.outer_rows, layer.outer_columns, True)


class Step:
    r"""
    The coefficients that lead from the step ``last``, or from the empty partition, to the next ``layer``.

    - ``parents``, ``rows``, ``columns`` -- for each new partition `\nu`, the partition `\lambda` without its highest
      removable box, and that box
    - ``norm_ratios`` -- the `\alpha j_\lambda / j_\nu`, where `j` is the squared norm of `J`
    - ``edge_parents`` -- for each new edge, the partition without the box of that corner
    - ``mixing`` -- the matrix of the `\sigma_t / (c_s - d_t)`, from the old edges to the new ones
    - ``mean`` -- the mean over the edges of each new partition, with the weights `\sigma_t`
    """

    layer: Layer
    degree: int
    #: The number of coefficients in this step and in all before it.
    coefficients: int

    def __init__(self, last: Step | None, layer: Layer, filled: Array, alpha: Array, arithmetic: Arithmetic) -> None:
        below = last.layer if last else Layer.first()
        self.layer = layer
        self.degree = last.degree + 1 if last else 1
        self._weights = _outer_weights(layer, alpha, arithmetic)
        self.edge_parents = below.inner_owners[filled]
        self.mixing = None
        first_edges = layer.outer_starts
        inverse_transitions = arithmetic.integers(np.ones(len(first_edges)))
        self.coefficients = last.coefficients if last else 0
        if last:
            lengths = below.outer_counts[self.edge_parents]
            outer = ranges(below.outer_starts[self.edge_parents], lengths)
            inner = np.repeat(filled, lengths)
            column_steps = arithmetic.integers(below.inner_columns[inner] - below.outer_columns[outer])
            gaps: Array = column_steps * alpha - arithmetic.integers(below.inner_rows[inner] - below.outer_rows[outer])
            entries = last._weights[outer] / gaps
            self.mixing = SparseMatrix(entries, outer, lengths, len(below.outer_rows))
            self.coefficients += len(entries)
            # Kerov's transition probability of s is the inverse of the derivative of the quotient at c_s.
            slopes = np.add.reduceat(entries / gaps, np.cumsum(lengths) - lengths)
            inverse_transitions = inverse_transitions + slopes[first_edges]
        total_weight = alpha * arithmetic.integers(np.array([self.degree]))
        edges = np.arange(len(filled))
        self.mean = SparseMatrix(self._weights / total_weight, edges, layer.outer_counts, len(edges))
        self.parents = self.edge_parents[first_edges]
        self.rows = below.inner_rows[filled[first_edges]]
        self.columns = below.inner_columns[filled[first_edges]]
        self.norm_ratios = alpha / (inverse_transitions * self._weights[first_edges])

    @cached_property
    def different_boxes(self) -> tuple[Array, Array, Array]:
        """The rows and the columns of the different new boxes, and for each partition the place of its own."""
        height = self.rows.max() + 1
        boxes, places = np.unique(self.columns * height + self.rows, return_inverse=True)
        columns, rows = np.divmod(boxes, height)
        return rows, columns, places


@lru_cache(maxsize=8)
def _kept_steps(shapes: Shapes, alpha: RingElement, arithmetic: Arithmetic) -> dict[int, Step]:
    """Return the steps that earlier calls have left, by their degrees."""
    return {}


def steps(shapes: Shapes, alpha: RingElement, arithmetic: Arithmetic) -> Iterator[Step]:
    """Yield the steps to the degrees 1, 2, ..., for as long as there are ``shapes``."""
    kept = _kept_steps(shapes, alpha, arithmetic)
    parameter = arithmetic.reals([alpha])
    last = None
    for degree in count(1):
        step = kept.get(degree)
        if step is None:
            grown = (last.layer if last else Layer.first()).grown(shapes)
            if grown is None:
                return
            step = Step(last, *grown, parameter, arithmetic)
            if step.coefficients * arithmetic.bytes + _BYTES_OF_A_STEP * degree <= _KEPT_BYTES:
                kept[degree] = step
        yield step
        last = step


class JackValues:
    r"""
    The `J_\lambda` of one argument, at one degree after the other.

    The axes of ``values`` are the partitions and the Grassmann monomials. The ``states`` are what a recurrence carries
    along. They are homogeneous with the values.
    """

    def __init__(self, arithmetic: Arithmetic, monomials: Monomials) -> None:
        self._monomials = monomials
        self.values = monomials.one(arithmetic)[None]
        self.states = self.values[:0, :, None]
        #: In floating point, a bound for each value that is not made small by a cancellation in the last sum.
        self.bounds = np.ones(1)

    def advance(self, step: Step) -> None:
        """Go on to the next degree."""
        raise NotImplementedError

    def _bounds(self, step: Step) -> Array:
        raise NotImplementedError

    def advance_rescaled(self, step: Step, arithmetic: FloatArithmetic) -> int:
        """Go on to the next degree, take out a power of two if the numbers have grown, and return its exponent."""
        self.advance(step)
        self.bounds, exponent = arithmetic.rescaled(self._bounds(step))
        if exponent:
            self.states = self.states * arithmetic.power_of_two(-exponent)
            self.values = self.values * arithmetic.power_of_two(-exponent)
        return exponent


class _LaxVectors(JackValues):
    r"""
    The states are the `U_{\lambda, t}`.

    Their axes are the edges, the monomials, and the coordinates of a polynomial in `X`, which a subclass chooses.
    """

    def advance(self, step: Step) -> None:
        mixed = None if step.mixing is None else step.mixing @ self.states
        self.states = self._times_argument(self.values.take(step.edge_parents, axis=0)[:, :, None], mixed)
        self.values = step.mean @ self._traces()

    def _bounds(self, step: Step) -> Array:
        states = self.states.take(step.layer.outer_starts, axis=0)
        sizes = np.tile(self._coordinate_sizes(), len(self._monomials))
        return np.abs(states).reshape(len(states), -1) @ sizes

    def _times_argument(self, scalars: Array, polynomials: Array | None) -> Array:
        """Return `X` times the sum of scalars and of polynomials in `X`."""
        raise NotImplementedError

    def _traces(self) -> Array:
        """Return the supertraces of the states."""
        raise NotImplementedError

    def _coordinate_sizes(self) -> Array:
        """Return for each coordinate a bound for its supertrace."""
        raise NotImplementedError


class AtEigenvalues(_LaxVectors):
    """A polynomial is held by its values at the ``eigenvalues``, whose axes are the monomials and the eigenvalues."""

    def __init__(self, eigenvalues: Array, multiplicities: Array, arithmetic: Arithmetic, monomials: Monomials) -> None:
        super().__init__(arithmetic, monomials)
        self._points = eigenvalues[None]
        self._multiplicities = multiplicities

    def _times_argument(self, scalars: Array, polynomials: Array | None) -> Array:
        if polynomials is None:
            return self._monomials.product(self._points, scalars)
        polynomials += scalars
        return self._monomials.product(self._points, polynomials)

    def _traces(self) -> Array:
        edges, monomials, eigenvalues = self.states.shape
        return (self.states.reshape(-1, eigenvalues) @ self._multiplicities).reshape(edges, monomials)

    def _coordinate_sizes(self) -> Array:
        return np.abs(self._multiplicities)


class Power(NamedTuple):
    """A power of a matrix: the Grassmann coefficients of its ``supertrace``, and those of its ``entries``."""

    supertrace: Array
    entries: Array


class InPowers(_LaxVectors):
    r"""
    A polynomial is held by its coefficients of `X, X^2, \ldots`, so `X` counts by its power sums alone.

    This serves a matrix that has no eigenvalues, and one that has far more of them than the degree.
    """

    def __init__(self, powers: Iterator[Power], arithmetic: Arithmetic, monomials: Monomials) -> None:
        super().__init__(arithmetic, monomials)
        self._later_powers = powers
        self._powers: list[Power] = []

    def _times_argument(self, scalars: Array, polynomials: Array | None) -> Array:
        self._powers.append(next(self._later_powers))
        return scalars if polynomials is None else np.concatenate([scalars, polynomials], axis=2)

    def _traces(self) -> Array:
        power_sums = np.stack([power.supertrace for power in self._powers], axis=1)
        return self._monomials.product(power_sums[None], self.states).sum(axis=2)

    def _coordinate_sizes(self) -> Array:
        return np.array([np.abs(power.entries).sum() for power in self._powers])


def powers_of_matrix(matrix: Array, signs: Array, monomials: Monomials) -> Iterator[Power]:
    """Yield the powers of a matrix, whose axes are its rows, the monomials and its columns."""
    power = matrix
    while True:
        yield Power(power.diagonal(axis1=0, axis2=2) @ signs, power)
        terms = (monomials.product(matrix[:, :, n, None], power[n, None]) for n in range(len(power)))
        power = reduce(np.add, terms)


def powers_of_eigenvalues(eigenvalues: Array, multiplicities: Array, monomials: Monomials) -> Iterator[Power]:
    """Yield the powers of a diagonal matrix, which is given as for :class:`AtEigenvalues`."""
    power = eigenvalues[None] * multiplicities
    while True:
        yield Power(power[0].sum(axis=1), power)
        power = monomials.product(eigenvalues[None], power)
