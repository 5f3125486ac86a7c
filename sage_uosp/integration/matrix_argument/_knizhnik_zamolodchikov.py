r"""
The Bessel function from the system of Knizhnik and Zamolodchikov

A function `\phi` on the contingency tables solves

.. MATH::

    \tau \phi' = (\tau D - \theta \Omega) \phi, \qquad \phi(0) = 1,

where `\theta = \beta/2`. The tables `T` and the operator `\Omega` are those of ``_tables.py``, and `D` multiplies by
`\sum T_{ij} a_i b_j` for the eigenvalues `a` and `b`. The Bessel function is the mean of `\phi(1)`.

The Taylor coefficients at 0 obey `(n + \theta \Omega) c_n = D c_{n-1}`. With natural multiplicities,
`n/(n + \theta \Omega)` is a stochastic matrix. So for real `D`, once its least value is subtracted, no term is
negative.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, lru_cache
from itertools import count
from math import floor, inf, isinf, log, log2, sqrt

import numpy as np
from sage.structure.element import RingElement
from scipy.sparse import csr_matrix

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.numbers.approximation import approximate
from sage_uosp._core.numbers.rings import DOUBLE_BITS
from sage_uosp._core.support.progress import DelayedBar
from sage_uosp.integration.matrix_argument._arguments import Spectrum
from sage_uosp.integration.matrix_argument._arithmetic import (
    FloatArithmetic,
    SparseMatrix,
    log_size,
    nearby,
)
from sage_uosp.integration.matrix_argument._nilpotents import Monomials, Number
from sage_uosp.integration.matrix_argument._precision import Cost, Method, Summands
from sage_uosp.integration.matrix_argument._tables import Margins, Tables, tables

# Up to so many tables, Omega is diagonalized in doubles.
_DENSE_TABLES = 300
# Beyond so many tables no work is small enough, and the eigenvalues of Omega are not listed for the estimate.
_HOPELESS_TABLES = 10**7
# What a call of NumPy costs, and an entry of Omega, in steps.
_WORK_OF_A_CALL = 1500
_WORK_OF_AN_ENTRY = 200
# The memory of the indices from which an entry of Omega is made.
_BYTES_OF_AN_ENTRY = 70
# The number of Taylor terms between two tests of convergence.
_BLOCK = 8


def _range_of_products(left: Array, right: Array) -> Array:
    """Return the least and the largest scalar product of two real vectors, over all their rearrangements."""
    left, right = np.sort(left), np.sort(right)
    return np.array([left @ right[::-1], left @ right])


def half_ranges(a: Array, b: Array) -> tuple[float, float]:
    """Return bounds for half the spread of the real and of the imaginary parts of the rearranged scalar products."""
    real, imaginary = (
        sum(float(np.ptp(_range_of_products(left, right))) for left, right in pairs) / 2
        for pairs in (((a.real, b.real), (a.imag, b.imag)), ((a.real, b.imag), (a.imag, b.real)))
    )
    return real, imaginary


@lru_cache(maxsize=4)
def _eigenbasis(all_tables: Tables, is_moved: bool) -> tuple[Array, Array, Array]:
    r"""Return the eigenvalues of `\Omega`, and the matrices into an eigenbasis and back, in doubles."""
    entries, columns, lengths = all_tables.omega
    omega = csr_matrix((entries, columns, np.concatenate([[0], np.cumsum(lengths)]))).toarray()
    shares, places = all_tables.probabilities
    roots = np.sqrt(np.array(shares, dtype=float))[places]
    if not roots.all():
        raise FloatingPointError("underflow")
    # With the probabilities for weights, Omega is symmetric. A factor makes the roundings fall differently.
    factor = 0.7 if is_moved else 1
    values, vectors = np.linalg.eigh(factor * roots[:, None] * omega / roots)
    return np.rint(values / factor)[:, None], vectors.T * roots, vectors / roots[:, None]


def _leja_order(nodes: list[RingElement]) -> list[RingElement]:
    """Return nodes in an order that keeps Newton's interpolation stable: each is farthest from those before it."""
    values = np.array(nodes, dtype=float)
    scores = values * 1e-9
    order: list[int] = []
    for _ in nodes:
        scores[order] = -inf
        order.append(int(np.argmax(scores)))
        scores = scores + np.log(np.abs(values - values[order[-1]]) + 1e-9)
    return [nodes[n] for n in order]


class System:
    r"""
    The system of two arguments, which have no fermionic eigenvalue or one each.

    ``count`` bounds the number of its unknowns, and ``spread`` half the range of the real and of the imaginary parts
    of `D`.
    """

    def __init__(self, a: Spectrum, b: Spectrum, alpha: RingElement, monomials: Monomials) -> None:
        if len(a.bosonic) < len(b.bosonic):
            a, b = b, a
        self._arguments = a.numbers, b.numbers
        self.theta = 1 / alpha
        self.monomials = monomials
        rows, columns = (tuple(count for _, count in side.bosonic) for side in (a, b))
        self.margins = Margins(rows, columns, -alpha if a.fermionic else None)
        self.count = self.margins.count_bound()
        if a.fermionic:
            # Up to a constant, D has only the products of bosonic eigenvalues, each less the fermionic one of its side.
            x, p = (side.bodies[0] - side.bodies[1] for side in (a, b))
            zeros = np.zeros(len(x))
            self.spread = half_ranges(np.concatenate([x, zeros]), np.concatenate([p, zeros]))
        else:
            self.spread = half_ranges(a.bodies[0], b.bodies[0])

    @cached_property
    def tables(self) -> Tables:
        """The tables, which are listed only if this method is chosen."""
        return tables(self.margins)

    @cached_property
    def nodes(self) -> list[RingElement]:
        r"""The zeros of a polynomial that annihilates `\Omega`."""
        return _leja_order(self.margins.eigenvalues())

    @cached_property
    def stiffness(self) -> float:
        r"""The largest modulus of an eigenvalue of `\theta \Omega`."""
        return min(float(approximate(self.theta, DOUBLE_BITS)), 1e100) * float(max(map(abs, self.nodes)))

    def is_dense(self, arithmetic: FloatArithmetic) -> bool:
        r"""Return whether `\Omega` is diagonalized."""
        return arithmetic.bits == DOUBLE_BITS and self.margins.last is None and self.count <= _DENSE_TABLES

    def work_of_omega(self, arithmetic: FloatArithmetic) -> float:
        r"""Return the steps of one product with `\Omega`, and of the sums around it."""
        entries = self.count * (self.margins.transpositions() + 5)
        return 8 * _WORK_OF_A_CALL + entries * len(self.monomials) * arithmetic.cost

    def work_of_series(self, radius: float, arithmetic: FloatArithmetic) -> float:
        """Return the steps to list the tables and to sum the Taylor series at 0, if `|D|` is at most ``radius``."""
        digits = arithmetic.bits * log(2)
        terms = radius + min(sqrt(2 * radius * digits), digits) + digits / log(3 + digits / (radius + 1))
        if self.is_dense(arithmetic):
            resolvent = 4 * _WORK_OF_A_CALL + self.count**2 * len(self.monomials) * arithmetic.cost / 2
        else:
            resolvent = len(self.nodes) * self.work_of_omega(arithmetic)
        products = 3 * _WORK_OF_A_CALL * len(self.monomials) + self.count * self.monomials.pairs * arithmetic.cost
        rows, columns = self.margins.natural()
        listing = self.count * (self.margins.transpositions() * _WORK_OF_AN_ENTRY + 10 * len(rows) * len(columns)) / 2
        return listing + terms * (resolvent + products)

    def memory(self, arithmetic: FloatArithmetic) -> float:
        r"""Return the bytes that the tables and `\Omega` take while they are made."""
        rows, columns = self.margins.natural()
        entries = self.margins.transpositions() + min(sum(rows), len(rows) * len(columns))
        return self.count * entries * (_BYTES_OF_AN_ENTRY + len(self.monomials) * arithmetic.bytes)

    def diagonal(self, arithmetic: FloatArithmetic) -> Array:
        """Return `D`."""
        a, b = (self.monomials.array(numbers, arithmetic) for numbers in self._arguments)
        owners, rows, columns, values = self.tables.entries
        products = self.monomials.product(a[rows], b[columns]) * arithmetic.integers(values)[:, None]
        return np.add.reduceat(products, np.searchsorted(owners, np.arange(len(self.tables))))

    def omega(self, arithmetic: FloatArithmetic) -> SparseMatrix:
        r"""Return `\Omega`."""
        entries, columns, lengths = self.tables.omega
        return SparseMatrix(arithmetic.integers(entries), columns, lengths, len(lengths))

    def _resolvent(self, arithmetic: FloatArithmetic) -> Callable[[int, Array], Array]:
        r"""Return the function that takes `n` and `v` to `(n + \theta \Omega)^{-1} v`."""
        theta = arithmetic.reals([self.theta])
        if self.is_dense(arithmetic):
            values, into, back = _eigenbasis(self.tables, arithmetic.is_moved)
            scaled = theta * values

            def by_eigenbasis(n: int, vector: Array) -> Array:
                # The errors of the basis meet only the difference from 1/n, which is small for the many late terms.
                real = vector.view(float)
                return ((real - back @ (scaled / (n + scaled) * (into @ real))) / n).view(vector.dtype)

            return by_eigenbasis
        omega = self.omega(arithmetic)
        nodes = arithmetic.integers(np.array(self.nodes, dtype=float))
        # A negative eigenvalue belongs to functions of a higher degree in the table than n, which c_n does not hold.
        singular = [-self.theta * node if node < 0 else None for node in self.nodes]

        def by_interpolation(n: int, vector: Array) -> Array:
            """Apply the polynomial that agrees with the resolvent at the nodes, in Newton's form."""
            denominators = arithmetic.integers(np.array([n])) + theta * nodes
            used = [k for k, pole in enumerate(singular) if pole is None or pole != n]
            total = vector = vector / denominators[used[0], None]
            for previous, k in zip(used, used[1:]):
                vector = (vector * nodes[previous, None] - omega @ vector) * (theta / denominators[k, None])
                total = total + vector
            return total

        return by_interpolation

    def series(self, diagonal: Array, arithmetic: FloatArithmetic) -> Summands:
        r"""Return `\phi(1)` for this `D`, with one row for each table."""
        monomials = self.monomials
        resolvent = self._resolvent(arithmetic)
        # From the term n on, each is at most radius / (n - delay) times the last, in a norm that shrinks the souls.
        norm_of_souls = 1 if len(monomials) > 1 else 0
        radius = 2 ** log_size(diagonal[:, 0]) + norm_of_souls
        log_souls = monomials.order * max(log_size(diagonal[:, 1:]) + log2(len(monomials)), 0)
        entries, _, lengths = self.tables.omega
        starts = np.cumsum(lengths) - lengths
        row_excess = np.add.reduceat(np.abs(entries), starts) - np.abs(entries[starts]) - entries[starts]
        delay = float(row_excess.max() * self.theta) if self.margins.last is not None else 0
        total = term = np.repeat(monomials.one(arithmetic)[None], len(diagonal), axis=0)
        exponent = 0
        log_peak = 0.0
        with DelayedBar(None, "summing the Taylor series", " terms") as bar:
            for n in count(1):
                term = resolvent(n, monomials.product(diagonal, term))
                total = total + term
                if n % _BLOCK:
                    continue
                bar.update(_BLOCK)
                size = log_size(term)
                log_peak = max(log_peak, size)
                if n > delay + radius:
                    log_tail = size + log_souls + log2(1 + radius / (n - delay - radius))
                    if log_tail < log_peak - arithmetic.bits - self._log_least_share:
                        break
                if size > 64:
                    factor = arithmetic.power_of_two(-int(size))
                    term, total = term * factor, total * factor
                    exponent += int(size)
                    log_peak -= int(size)
        return Summands(total, exponent)

    @cached_property
    def _log_least_share(self) -> float:
        """By how many bits the mean of a function that is not negative may lie below its largest value."""
        shares, _ = self.tables.probabilities
        return max(-float(approximate(min(map(abs, shares)), DOUBLE_BITS).log2()), 0)

    def weighted(self, solution: Summands, arithmetic: FloatArithmetic) -> Summands:
        """Return the terms of the mean of a solution."""
        shares, places = self.tables.probabilities
        weights = arithmetic.reals(shares)
        arithmetic.check_range(weights)
        return solution._replace(values=solution.values * weights[places, None])


class _Solver(Method):
    """What the two ways to solve the system share. They subtract a constant from `D`."""

    def __init__(self, system: System) -> None:
        self._system = system

    def _real_centre(self, least: float, largest: float) -> float:
        """Return the real part of the constant, given the range of the real parts of `D`."""
        return (least + largest) / 2

    @cached_property
    def _centre(self) -> RingElement:
        bodies = self._system.diagonal(FloatArithmetic(DOUBLE_BITS, True))[:, 0]
        real = self._real_centre(bodies.real.min(), bodies.real.max())
        imaginary = (bodies.imag.min() + bodies.imag.max()) / 2
        return nearby(complex(real, imaginary))

    @property
    def exponent(self) -> Number:  # type: ignore[override]
        return {0: self._centre}

    def _diagonal(self, arithmetic: FloatArithmetic) -> Array:
        """Return `D` minus the constant."""
        return self._system.diagonal(arithmetic) - self._system.monomials.array([self.exponent], arithmetic)

    def cost(self, arithmetic: FloatArithmetic) -> Cost:
        system = self._system
        self.description = (
            f"the Knizhnik-Zamolodchikov system has up to {system.count:.2g} unknowns, "
            f"and exponents that spread over {2 * sum(system.spread):.2g}"
        )
        if system.count > _HOPELESS_TABLES:
            return Cost(inf, inf)
        return Cost(self._work(arithmetic), system.memory(arithmetic))

    def _work(self, arithmetic: FloatArithmetic) -> float:
        raise NotImplementedError


class TaylorSeries(_Solver):
    """The Taylor series at 0, summed at 1. It loses bits in proportion to the imaginary parts of `D`."""

    def __init__(self, system: System) -> None:
        super().__init__(system)
        real, imaginary = system.spread
        self._is_positive = system.margins.last is None
        reach = 2 * real if self._is_positive else real
        self._radius = abs(complex(reach, imaginary))
        self.loss = (self._radius - reach) / log(2)

    def _real_centre(self, least: float, largest: float) -> float:
        return least if self._is_positive else (least + largest) / 2

    def _work(self, arithmetic: FloatArithmetic) -> float:
        return self._system.work_of_series(self._radius, arithmetic)

    def terms(self, arithmetic: FloatArithmetic, accuracy: int) -> Summands:
        return self._system.weighted(self._system.series(self._diagonal(arithmetic), arithmetic), arithmetic)


class TaylorSteps(_Solver):
    r"""
    The series at 0 up to where `\tau D` is of the order 1, and from there Taylor series over short steps `h`.

    Their terms obey `\tau (n + 1) d_{n+1} = h (\tau D - \theta \Omega - n) d_n + h^2 D d_{n-1}`.
    """

    def __init__(self, system: System) -> None:
        super().__init__(system)
        self._radius = abs(complex(*system.spread))
        #: The longest step, a power of two. So every time is a double.
        self._longest = 2.0 ** min(floor(log2(3 / max(self._radius, 1))), 0)

    @property
    def _steps_per_time(self) -> float:
        r"""A step is at most `\tau` over this number, because of the pole at 0."""
        return 4 + self._system.stiffness / 2

    def _work(self, arithmetic: FloatArithmetic) -> float:
        system = self._system
        steps = 1 / self._longest + 1.5 * self._steps_per_time * min(log(1 / self._longest), log(self._steps_per_time))
        products = (6 * _WORK_OF_A_CALL + system.count * system.monomials.pairs * arithmetic.cost) * 2
        terms = steps * arithmetic.bits / 2
        return system.work_of_series(3, arithmetic) + terms * (system.work_of_omega(arithmetic) + products)

    def terms(self, arithmetic: FloatArithmetic, accuracy: int) -> Summands:
        system = self._system
        diagonal = self._diagonal(arithmetic)
        omega = system.omega(arithmetic)
        theta = arithmetic.reals([system.theta])
        time = self._longest
        solution, exponent = system.series(diagonal * arithmetic.integers(np.array([time])), arithmetic)
        with DelayedBar(1, "solving the Knizhnik-Zamolodchikov system", "") as bar:
            while time < 1:
                length = min(self._longest, 2.0 ** floor(log2(time / self._steps_per_time)), 1 - time)
                solution = self._stepped(solution, time, length, diagonal, omega, theta, arithmetic)
                solution, own = arithmetic.rescaled(solution)
                exponent += own
                time += length
                bar.update(length)
        return system.weighted(Summands(solution, exponent), arithmetic)

    def _stepped(
        self,
        solution: Array,
        time: float,
        length: float,
        diagonal: Array,
        omega: SparseMatrix,
        theta: Array,
        arithmetic: FloatArithmetic,
    ) -> Array:
        """Return the solution at ``time + length``."""
        tau, h = arithmetic.integers(np.array([time, length]))[:, None]
        log_threshold = log_size(solution) - arithmetic.bits - 2
        total = term = solution
        last_product = None
        small_terms = 0
        for n in count():
            product = self._system.monomials.product(diagonal, term)
            order, following = arithmetic.integers(np.array([n, n + 1]))[:, None]
            numerator = product * tau - (omega @ term) * theta - term * order
            if last_product is not None:
                numerator += last_product * h
            term = numerator * (h / (tau * following))
            total = total + term
            last_product = product
            size = log_size(term)
            small_terms = small_terms + 1 if isinf(size) or size < log_threshold else 0
            if small_terms == 2:
                break
        return total
