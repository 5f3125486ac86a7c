r"""
A logarithm of an orthosymplectic supermatrix that lies in the Lie superalgebra

The principal one does unless the body has negative eigenvalues. Let `P` project onto their generalised eigenspace. Then
`N = \log(u (1 - 2P))` lies in the algebra, and so does `N + \pi J` for each `J` in it with `J^2 = -P` that commutes
with `N`. Each logarithm in the algebra has such a `J`. It is put together from the signs of elements that commute.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, combinations, product

import numpy as np
from sage.rings.complex_double import CDF
from sage.rings.real_double import RDF
from sage.structure.element import Expression, RingElement

from sage_uosp._core.grassmann.exponential import NARROW_CUT, log_coefficient
from sage_uosp._core.grassmann.inverse_and_determinant import tidy
from sage_uosp._core.grassmann.matrix_functions import Germ, matrix_function
from sage_uosp._core.grassmann.rounding import is_negligible, scale_of
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.exact import EQUAL, KEPT
from sage_uosp._core.numbers.floats import FloatNumbers
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.wrapped_matrix import as_judged
from sage_uosp.superlinear.supermatrix import SuperMatrix

Reflection = Callable[[SuperMatrix], SuperMatrix]


def _applied(matrix: SuperMatrix, germ: Germ) -> SuperMatrix:
    return from_raw(matrix.parent(), matrix_function(raw_form(matrix), germ, "log"))


def _is_small(matrix: SuperMatrix, scale: float = 1) -> bool:
    return is_negligible(raw_form(matrix), scale, EQUAL)


def _value(z: RingElement) -> RingElement:
    """Return an eigenvalue as a complex float, with a generic value for each symbol."""
    if isinstance(z, Expression):
        return z.subs({x: 1 + 1 / (k + RDF.pi()) for k, x in enumerate(z.variables())}) if z.variables() else z.n(400)
    return z


def _directions(projector: SuperMatrix, monomials: Sequence[int], inverse: Reflection) -> Iterator[SuperMatrix]:
    """Yield elements of the complex algebra, with these monomials, that span its part on the image of ``projector``."""
    space, table = projector.parent(), raw_form(projector)
    bosonic, body = space.superdimension()[0], table.body()
    rows = [
        i for i, row in enumerate(body) if not table.numbers.is_rounding(max(row, key=table.numbers.magnitude), 1, KEPT)
    ]
    rows.sort(key=lambda i: -table.numbers.magnitude(body[i][i]))
    limits.CENTRALIZER.check((len(monomials) - 1) * len(rows) ** 2 // 4, "this logarithm has {} unknowns")
    for mask, i, j in product(monomials, rows, rows):
        if masks.degree(mask) % 2 == ((i < bosonic) != (j < bosonic)):
            entries = raw_form(space.zero()).rows()
            entries[i][j] = Terms(table.numbers, {mask: table.numbers.one})
            unit = from_raw(space, entries)
            yield projector * (unit - inverse(unit)) * projector


def _commuting(directions: Iterable[SuperMatrix], other: SuperMatrix) -> Iterator[SuperMatrix]:
    """Yield the combinations of ``directions`` that commute with ``other``, by Gaussian elimination."""
    found: list[tuple[tuple[int, int, int], Table, Table]] = []
    scale, numbers = max(scale_of(raw_form(other)), 1), raw_form(other).numbers
    for direction in directions:
        x, image = raw_form(direction), raw_form(direction * other - other * direction)
        for (i, j, mask), source, target in found:
            if (c := image.entry(i, j).data.get(mask)) is not None:
                x, image = x - source.scaled(c), image - target.scaled(c)
        image = tidy(image)
        if is_negligible(image, scale, EQUAL):
            yield from_raw(other.parent(), tidy(x))
            continue
        terms = [
            ((i, j, m), c) for i, row in enumerate(image.rows()) for j, y in enumerate(row) for m, c in y.data.items()
        ]
        place, c = max(
            (term for term in terms if not numbers.is_zero(term[1])), key=lambda term: numbers.magnitude(term[1])
        )
        found.append((place, x.scaled(numbers.inverse(c)), image.scaled(numbers.inverse(c))))


def _rotation(projector: SuperMatrix, rest: SuperMatrix, inverse: Reflection, unitary: bool) -> SuperMatrix | None:
    """Return a `J` whose square is minus a part of ``projector``, and that commutes with ``rest``, if there is one."""
    table = raw_form(projector)
    i, generators = (
        from_raw(projector.base_ring(), Terms(table.numbers, {0: table.numbers.imaginary_unit()})),
        raw_form(rest).support() | table.support(),
    )

    def sign(z: RingElement, k: int) -> RingElement:
        value = CDF(_value(z))
        side = 0 if k or abs(value) < 1e-5 else (value.imag() + value.real() / 7).sign()
        return z.parent()(gaussian_field().gen()) * side

    def with_souls() -> Iterator[SuperMatrix]:
        bits = [1 << k for k in masks.indices(generators)]
        limits.CENTRALIZER.check(2 ** len(bits) // 2, "this logarithm has at least {} unknowns")
        monomials = [sum(part) for size in range(len(bits), -1, -1) for part in combinations(bits, size)]
        yield from _commuting(_directions(projector, monomials, inverse), rest) if bits else ()

    for x in chain(_commuting(_directions(projector, [0], inverse), rest), with_souls()):
        for y in (x - x.conjugate_transpose(), i * (x + x.conjugate_transpose())) if unitary else (x,):
            if not is_negligible(raw_form(y.truncate(1)), 1, 1 / 4):
                turn = _applied(y / scale_of(raw_form(y.truncate(1))), sign)
                if not _is_small(turn.truncate(1)):
                    return turn
    return None


def logarithm(matrix: SuperMatrix, inverse: Reflection, unitary: bool) -> SuperMatrix:
    """Return the logarithm of a group element. ``inverse`` is the linear map that inverts the elements of the group."""
    matrix = as_judged(matrix, None)
    numbers, body = raw_form(matrix).numbers, matrix.truncate(1)
    if isinstance(numbers, FloatNumbers) or rings.is_algebraic(numbers.ring):
        is_near = (
            bool(body)
            and np.pi - np.abs(np.angle(np.linalg.eigvals(numbers.array(raw_form(body).body())))).max() < NARROW_CUT
        )
    else:
        is_near = numbers.epsilon is None and numbers.is_zero(numbers.determinant(raw_form(body + 1).body()))
    if not is_near:
        return matrix.log()
    ring = rings.symbolic_ring() if numbers.epsilon is None else rings.complex_field(numbers.ring)
    u, width = matrix.change_ring(ring), numbers.allowance(KEPT) or 1e-100

    def is_negative(z: RingElement) -> bool:
        return bool(abs(_value(z).imag()) < -width * _value(z).real())

    remaining = _applied(u, lambda z, k: z.parent()(int(is_negative(z) and not k)))
    result = _applied(u, lambda z, k: (-z).log() if is_negative(z) and not k else log_coefficient(z, k))
    while not is_negligible(raw_form(remaining.truncate(1)), 1, 1 / 4):
        turn = _rotation(remaining, result * remaining, inverse, unitary)
        if turn is None:
            return matrix.log()
        result, remaining = result + turn * ring(ring.pi()), remaining + turn * turn
    if numbers.epsilon is None:
        return from_raw(result.parent(), tidy(raw_form(result)))
    # Near the cut, rounding errors grow in just the directions that leave the algebra.
    result = (result - inverse(result)) / 2
    result = (result - result.conjugate_transpose()) / 2 if unitary else result
    if not is_negligible(raw_form(result.exp() - u), scale_of(raw_form(u)), KEPT):
        raise ValueError(
            "the body is too near a negative eigenvalue for a logarithm at this precision: use more digits"
        )
    real = from_raw(result.parent(), raw_form(result).real_coefficients())
    return (
        real.change_ring(numbers.ring)
        if _is_small(real - result, scale_of(raw_form(result))) and ring is not numbers.ring
        else result
    )
