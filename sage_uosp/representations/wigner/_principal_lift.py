r"""
The element of the universal cover that stands for a plain element of a group with minus signs

The lift is taken in the complex group, and only the body matters. With at least three real bosonic rows there are two
lifts. The *principal* one has the trace `t` in the Dirac spinor with `\mathrm{Re}\, t + \mathrm{Im}\, t / 7 > 0`. The
trace is real on the identity component of `\mathrm{O}(p, q)`, and there this is the exponential of the principal
logarithm. If `t = 0`, which means an eigenvalue `-1`, or if `t` holds symbols, either lift may result.

For `\mathrm{SO}(2)`, and for the determinant of each block of a unitary group, the argument lies in `(-\pi, \pi]`.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import permutations

import numpy as np
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_uosp._core.families import Family
from sage_uosp._core.grassmann import exponential
from sage_uosp._core.grassmann.inverse_and_determinant import tidy
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.exact import Coefficient, Numbers
from sage_uosp._core.numbers.rings import OutsideRing, gaussian_field
from sage_uosp._core.rotations import Turn, TurnGenerator, phase, plane
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.root_datum import Key, RootDatum, minus
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.representations.wigner._acting_elements import Argument, ElementFactors
from sage_uosp.representations.wigner._entry_formulas import as_coefficient
from sage_uosp.representations.wigner._exact_factors import entries_of_product
from sage_uosp.representations.wigner._float_bodies import BallBody, DoubleBody
from sage_uosp.representations.wigner._term_columns import own_generator

#: The sign of a trace is that of the real part of its product with this number, which avoids both axes.
_TILT = gaussian_field()((7, -1))


def _rows_by_parity(family: Family) -> tuple[range, range]:
    """Return the bosonic and the fermionic rows."""
    return range(family.sizes[0]), range(family.sizes[0], sum(family.sizes))


def _within(turns: Sequence[Turn], rows: range) -> list[Turn]:
    """Return the turns of one diagonal block."""
    return [turn for turn in turns if all(i in rows for (i, _), _ in turn.generator)]


def _half_spinors(family: Family) -> list[Parent]:
    r"""Return the one or two simple modules of `\mathfrak{so}(p, q)` whose sum is the Dirac spinor."""
    bosonic = family.sizes[0]
    algebra = family.last_rows((bosonic, 0)).group().lie_superalgebra()
    half = QQ((1, 2))
    last_entries = [half] if bosonic % 2 else [half, -half]
    return [algebra.simple_module([half] * (bosonic // 2 - 1) + [last]) for last in last_entries]


# In floating point


def _spinor_turn(family: Family, factors: ElementFactors, shape: tuple[int, ...]) -> Turn:
    """Return a full turn where the factors give the other lift to the spin group, and else none, at each point."""
    numbers = factors.exponent.numbers
    bosons, _ = _rows_by_parity(family)

    def spread(c: Coefficient) -> Array:
        return np.broadcast_to(np.asarray(c, dtype=complex), shape).reshape(-1)

    trace = np.zeros(math.prod(shape), dtype=complex)
    for spinor in _half_spinors(family):
        identity = np.eye(int(spinor.dimension()), dtype=complex)[..., None].repeat(len(trace), axis=2)
        balls = BallBody(spinor, _within(factors.turns, bosons), factors.exponent, np.finfo(float).nmant)
        trace += DoubleBody(balls, spread).times(identity).trace()
    is_other = (trace * complex(_TILT)).real.reshape(shape) < 0
    angle = 2 * numbers.argument(-numbers.one) * (is_other if shape else int(is_other))
    return Turn(own_generator(family, plane(0, 1)), angle=Terms(numbers, {0: angle}))


def _phase_turn(turns: Sequence[Turn], rows: range, numbers: Numbers) -> Turn:
    """Return the full turns that bring the sum of the phases of a unitary block to its principal value."""
    phases = [turn.parameter(numbers) for turn in _within(turns, rows) if len(turn.generator) == 1]
    total = sum(phases, numbers.zero)
    principal = numbers.argument(numbers.function("exp", numbers.imaginary_unit() * total))
    return Turn(phase(rows.start), angle=Terms(numbers, {0: principal - total}))


def principal_factors(argument: Argument, algebra: Parent) -> ElementFactors:
    """Return the factors of the principal lift, over a Grassmann algebra with floating-point coefficients."""
    family = argument.family
    factors = argument.factors(algebra)
    numbers = factors.exponent.numbers
    full_turns = []
    if family.has_spinors:
        shape = numbers.array(raw_form(argument.matrix.truncate(1).change_ring(algebra)).body()).shape[:-2]
        full_turns.append(_spinor_turn(family, factors, shape))
    if not family.is_self_dual:
        full_turns += [_phase_turn(factors.turns, rows, numbers) for rows in _rows_by_parity(family) if rows]
    return factors._replace(turns=full_turns + factors.turns)


# Over exact numbers and symbols


class _GaussJordan:
    """
    The elimination of a body by the exponentials of root vectors, in the frame of a root datum. It only divides.

    The product of the exponentials of the ``exponents`` and of the ``rest`` is always the body.
    """

    def __init__(self, body: Table, datum: RootDatum) -> None:
        self._body = body
        self._datum = datum
        self._numbers = body.numbers
        frame, inverse = datum.frame(gaussian_field())
        self.rest = tidy(self._table(inverse) @ body @ self._table(frame))
        self.exponents: list[Table] = []
        for rows in _rows_by_parity(datum.family):
            for column in rows:
                self._make_pivot(range(column, rows.stop))
                self._clear(column, rows)

    def _table(self, entries: Entries) -> Table:
        """Return a sparse matrix over the numbers of the body."""
        rows = range(self._body.shape[0])
        return self._body.constant(
            [[as_coefficient(self._numbers, entries.get((i, j), 0)) for j in rows] for i in rows]
        )

    def entry(self, i: int, j: int) -> Coefficient:
        """Return an entry of the rest."""
        return self.rest.entry(i, j).body()

    def _root_key(self, i: int, j: int) -> Key | None:
        """Return the key of the root vector that adds the row ``j`` to the row ``i``, if there is one."""
        return self._datum.root_keys.get(minus(self._datum.weights[i], self._datum.weights[j]))

    def _split_off(self, key: Key, c: Coefficient) -> None:
        r"""Record `\exp(c E)` for a root vector `E`, and multiply the rest by its inverse from the left."""
        self.exponents.append(self._table(self._datum.to_standard(key, gaussian_field())).scaled(c))
        self.rest = tidy(exponential.exp(self._table(self._datum.entries(key)).scaled(-c)) @ self.rest)

    def _make_pivot(self, rows: range) -> None:
        """Mix these rows until the first diagonal entry is not zero. In so(k), opposite rows meet in two steps."""
        for i, j in 2 * list(permutations(rows, 2)):
            if not self._numbers.is_zero(self.entry(rows.start, rows.start)):
                return
            key = self._root_key(i, j)
            if key is not None:
                self._split_off(key, self._numbers.one)

    def _clear(self, column: int, rows: range) -> None:
        """Clear a column outside the diagonal. The row of the opposite weight comes last, as the others change it."""
        weights = self._datum.weights
        for i in sorted(rows, key=lambda i: not any(a + b for a, b in zip(weights[i], weights[column]))):
            key = self._root_key(i, column)
            if key is not None and not self._numbers.is_zero(self.entry(i, column)):
                pivot = self.entry(column, column) * self._datum.entries(key)[i, column]
                self._split_off(key, self._numbers.tidy(self.entry(i, column) * self._numbers.inverse(pivot)))


def _torus_generator(datum: RootDatum, coefficients: Entries) -> TurnGenerator:
    """Return `i` times the element of the torus that has these coefficients in the basis of a root datum."""
    field = gaussian_field()
    return tuple(combine((datum.to_standard(key, field), c * field.gen()) for key, c in coefficients.items()).items())


def _power(generator: TurnGenerator, z: Coefficient, numbers: Numbers) -> Turn:
    """Return the turn with the eigenvalue `z^m` where its generator has `im`, for integers `m`."""
    inverse = numbers.inverse(z)
    half = numbers.inverse(numbers.rational(2))
    cos = (z + inverse) * half
    sin = (inverse - z) * half * numbers.imaginary_unit()
    return Turn(generator, pair=[Terms(numbers, {0: numbers.tidy(c)}) for c in (cos, sin)])


def _square_root(c: Coefficient, numbers: Numbers) -> Coefficient:
    """Return a square root. A long Gaussian rational is tested first, since the general test factors its norm."""
    if numbers.ring is gaussian_field() and not c.is_square():
        raise OutsideRing(f"the root of {c}", None)
    return numbers.sqrt(c)


def _torus_turns(datum: RootDatum, diagonal: Entries, is_bosonic: bool, numbers: Numbers) -> list[Turn]:
    r"""
    Return turns that multiply the weight `w` by `\prod t_j^{w_j}`, for the ``diagonal`` `t` of one block.

    The `w_j` differ from the first by integers. So only the first turn, by `\prod t_j`, takes a root or a logarithm.
    """
    first, *others = diagonal
    turns = [_power(_torus_generator(datum, {key: 1, first: -1}), diagonal[key], numbers) for key in others]
    generator = _torus_generator(datum, {first: 1})
    product = numbers.tidy(math.prod(diagonal.values(), start=numbers.one))
    if is_bosonic and datum.family.has_spinors:
        turn = _power(generator, _square_root(product, numbers), numbers)
        return [turn._replace(share=2 * turn.share), *turns]
    if not is_bosonic and datum.family.is_self_dual:  # The weights of sp are integers.
        return [_power(generator, product, numbers), *turns]
    return [Turn(generator, angle=Terms(numbers, {0: numbers.argument(product)})), *turns]


def _is_other_lift(family: Family, pieces: Sequence[ElementFactors], zero: Terms) -> bool:
    """Return whether the product of some exact pieces is known not to be the principal lift to the spin group."""
    bosons, _ = _rows_by_parity(family)
    bosonic_pieces = [piece._replace(turns=_within(piece.turns, bosons)) for piece in pieces]
    trace = zero
    for spinor in _half_spinors(family):
        entry = entries_of_product(spinor, bosonic_pieces, zero)
        trace = sum((entry(n, n) for n in range(spinor.dimension())), trace)
    numbers = zero.numbers
    if rings.variables(numbers.ring):  # Polynomials have no sign, but a constant one has as an expression.
        numbers = numbers_of(rings.symbolic_ring())
    return numbers.sign(trace.converted(numbers).body() * numbers.read(_TILT)) == -1


def principal_pieces(argument: Argument, algebra: Parent) -> list[ElementFactors]:
    """Return pieces whose product is the principal lift. ``OutsideRing`` asks for a ring with more numbers."""
    family = argument.family
    datum = family.root_datum()
    body = raw_form(argument.matrix.truncate(1).change_ring(algebra))
    numbers = body.numbers
    elimination = _GaussJordan(body, datum)
    turns = []
    for rows, is_bosonic in zip(_rows_by_parity(family), (True, False)):
        diagonal = {key: elimination.entry(*key) for key in datum.cartan_keys if key[0] in rows}
        if diagonal:
            turns += _torus_turns(datum, diagonal, is_bosonic, numbers)

    zero = body.scaled(numbers.zero)
    identity = ElementFactors(sign=numbers.one, turns=[], exponent=zero, soul=zero)
    pieces = [identity._replace(exponent=exponent) for exponent in elimination.exponents]
    if family.has_spinors and _is_other_lift(family, [*pieces, identity._replace(turns=turns)], zero.entry(0, 0)):
        turns[0] = turns[0]._replace(pair=[-x for x in turns[0].pair])  # This takes the other square root.
    return [*pieces, identity._replace(turns=turns, soul=argument.nilpotent_factor(algebra))]
