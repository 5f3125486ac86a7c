r"""
The dimension and the supertrace of a simple module, from its sum of Euler characters

The work depends on the rank and the atypicality, and not on the size of the entries.
"""

from __future__ import annotations

from functools import cache, lru_cache
from itertools import product
from math import comb, factorial, prod
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from sage_uosp._core.support import limits
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.progress import paced
from sage_uosp.algebras.root_datum import RawWeight, RootDatum
from sage_uosp.representations.characters._diagrams import HALF, Diagram, diagram_of
from sage_uosp.representations.characters._euler_characters import Euler, euler_sum


@cache
def _euler_weights(degree: int) -> list[Rational]:
    """Return the `w_k` with `p(0) - p(-1) + p(-2) - ... = sum w_k p(-k)`, in Abel's sense, up to a degree of `p`."""
    return [(-1) ** k * sum(comb(j, k) * HALF ** (j + 1) for j in range(k, degree + 1)) for k in range(degree + 1)]


def _stacks(diagram: Diagram, term: Euler) -> tuple[Rational, list[tuple[Rational, int]]]:
    """Return a term as a multiple of a product of stacks, each the `T`-th power of a series divided by `T!`."""
    # The sign reverses the order of one row of a stack.
    number = QQ(term.number * (-1) ** sum(comb(height, 2) for _, height in term.stacks))
    if not term.tail:
        return number, list(term.stacks)
    # For odd k1, changing the sign of each b makes the tail a stack.
    number *= (-1) ** (term.tail * diagram.powers[0]) * HALF ** (term.tail - 1 + diagram.beta)
    return number, [*term.stacks, (diagram.origin, term.tail)]


def _dimension(diagram: Diagram, term: Euler) -> Rational:
    r"""
    Return the dimension of a term, up to a factor that depends on the algebra alone.

    Weyl's polynomial is harmonic, so the product over all odd roots only multiplies it by a constant. What remains is
    its sum over the series of the stacks. In their variables it is a squared Vandermonde determinant times a weight,
    and Andreief's identity makes the sum a coefficient of `\det \sum t_j H_j`, with a Hankel matrix for each stack.
    """
    degree, powers = diagram.degree, diagram.powers
    number, stacks = _stacks(diagram, term)
    rows = [row + term.crosses for row in diagram.core]
    number *= prod(map(diagram.weyl_product, rows, powers))
    if not stacks:
        return number
    heights, others = [height for _, height in stacks], [x**degree for row in rows for x in row]
    size = sum(heights)
    weights = _euler_weights(degree * (len(others) + 2 * size - 2) + sum(powers))

    def hankel(place: Rational) -> Any:
        moments = [QQ.zero()] * (2 * size - 1)
        for k, weight in enumerate(weights):
            y = (place - k) ** degree
            value = prod((x - y for x in others), start=weight * (place - k) ** sum(powers))
            for n in range(len(moments)):
                moments[n], value = moments[n] + value, value * y
        return matrix(QQ, size, size, [moments[i + j] for i in range(size) for j in range(size)])

    *matrices, last = (hankel(place) for place, _ in stacks)
    if not matrices:
        return number * last.det()
    # With several stacks, the coefficient is a finite difference of the values at small integers.
    total = QQ.zero()
    for counts in product(*(range(height + 1) for height in heights)):
        sign = (-1) ** (size - sum(counts))
        combination = sum((k * h for k, h in zip(counts, matrices)), counts[-1] * last)
        total += sign * prod(map(comb, heights, counts)) * combination.det()
    return number * total / prod(map(factorial, heights))


@lru_cache(maxsize=4096)
def simple_dimension(form: RootDatum, top: RawWeight) -> Integer:
    if not all(form.sizes):
        return form.even_dimension(top)
    diagram = diagram_of(form, top)
    terms = euler_sum(diagram)
    work = sum(prod(height + 1 for _, height in _stacks(diagram, term)[1]) for term in terms)
    limits.EULER_DETERMINANTS.check(work, "the dimension is a sum of {} determinants")
    with interrupts_between_calls():
        total = sum(_dimension(diagram, term) for term in paced(terms, len(terms), 100 * work, "Euler characters"))
    unit = prod(map(diagram.weyl_product, diagram.rows_of(form.even_rho), diagram.powers))
    return ZZ(total * 2 ** (form.sizes[0] * (form.rank - form.m)) / unit)


def simple_supertrace(form: RootDatum, top: RawWeight) -> Integer:
    """
    Return the even dimension minus the odd one.

    The functor of Duflo and Serganova keeps it. That kills a term with a free cross, so the series of neighbouring
    places differ by a sign only, and every stack can move to that of the ground diagram. The ground module goes to the
    typical module of the core, or to it and its twin, and a typical module has no supertrace if it has isotropic roots.
    """
    diagram = diagram_of(form, top)
    if all(diagram.core):
        return ZZ.zero()
    ground = diagram.ground()
    origin = diagram.crosses[0] if diagram.crosses else diagram.origin

    def share(diagram: Diagram) -> Rational:
        terms = (_stacks(diagram, term) for term in euler_sum(diagram) if not term.crosses)
        return sum(
            number
            * prod(QQ((-1) ** (height * int(place - origin) % 2)) / factorial(height) for place, height in stacks)
            for number, stacks in terms
        )

    sign = (-1) ** form.parity(ground.weight())
    return ZZ(sign * ground.core_supertrace() * share(diagram) / share(ground))
