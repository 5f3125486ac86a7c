"""
The eigenspaces of an exact or symbolic matrix
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial, reduce
from operator import add

from sage.rings.complex_mpfr import ComplexField
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement

from sage_uosp._core.grassmann.matrix_functions import closed_eigenvalues
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.approximation import approximate
from sage_uosp._core.numbers.conversion import lies_in
from sage_uosp._core.numbers.exact import Coefficient, Numbers
from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp._core.spectra.eigenspaces import Eigenspace, decreasing, not_diagonalizable, shortened
from sage_uosp._core.support import limits

#: Exact eigenvalues are sorted by their values to so many bits, of which the last few may be rounding.
_SORTING_BITS = 200
_ROUNDED_BITS = 20

#: Different eigenvalues, with their multiplicities.
_Roots = list[tuple[Coefficient, int]]


def _algebraic_roots(numbers: Numbers, polynomial: RingElement) -> _Roots:
    """Return the complex roots of a polynomial over a ring of algebraic numbers, or ask for a ring that has them."""
    is_rational = all(lies_in(c, QQ) for c in polynomial)
    field = QQ if is_rational else QQbar
    roots = field["z"]([field(c) for c in polynomial]).roots(QQbar)
    try:
        return [(numbers.read(root), multiplicity) for root, multiplicity in roots]
    except (TypeError, ValueError):
        raise numbers.needs_algebraic_numbers("an eigenvalue") from None


def _roots_in_the_ring(numbers: Numbers, polynomial: RingElement) -> _Roots:
    """Return the roots of a polynomial that splits in its own ring, or else ask for symbolic expressions."""
    with suppress(ArithmeticError, NotImplementedError, TypeError):
        roots = polynomial.roots()
        if sum(multiplicity for _, multiplicity in roots) == polynomial.degree():
            return roots
    raise numbers.needs_symbols("an eigenvalue of the body")


def _sorted(numbers: Numbers, spectrum: _Roots) -> _Roots:
    """Return numbers in decreasing order, and other eigenvalues by their text, so that `s` comes before `-s`."""
    values = [numbers.exported(value) for value, _ in spectrum]
    is_constant = all(isinstance(value, Expression) and not value.variables() for value in values)
    if not is_constant and not rings.is_algebraic(numbers.ring):
        return sorted(spectrum, key=lambda pair: (len(repr(pair[0])), repr(pair[0])))
    field = ComplexField(_SORTING_BITS)
    points = [field(approximate(value, _SORTING_BITS) if is_constant else value) for value in values]
    key = decreasing(max(map(abs, points)) >> (_SORTING_BITS - _ROUNDED_BITS))
    order = sorted(range(len(points)), key=lambda k: key(points[k]))
    return [spectrum[k] for k in order]


def _symbolic_spectrum(body: Table, whole: Table) -> _Roots:
    """Return eigenvalues in closed form. Where square roots do not give one, algebraic numbers are preferred."""
    with suppress(ValueError):
        return closed_eigenvalues(body, "diagonalization", allows_cube_roots=False)
    coefficients = (c for row in whole.rows() for x in row for c in x.data.values())
    if all(lies_in(c, QQbar) for c in coefficients):
        raise OutsideRing("an eigenvalue", None)
    return closed_eigenvalues(body, "diagonalization", allows_cube_roots=not whole.support())


def _spectrum(body: Table, whole: Table) -> _Roots:
    """Return the eigenvalues of a constant matrix that is a part of the supermatrix ``whole``."""
    numbers = body.numbers
    if not numbers.ring.is_exact() and not rings.is_symbolic(numbers.ring):
        raise ValueError(f"eigenvalues are not found over {numbers.ring}: use change_ring with floats or exact numbers")
    limits.EXACT_EIGENVALUES.check(body.shape[0], "the matrix has {} rows")
    if rings.is_symbolic(numbers.ring):
        return _sorted(numbers, _symbolic_spectrum(body, whole))
    find_roots = _algebraic_roots if rings.is_algebraic(numbers.ring) else _roots_in_the_ring
    return _sorted(numbers, find_roots(numbers, numbers.matrix(body.body()).charpoly()))


def _divided(coefficients: Sequence[Coefficient], root: Coefficient) -> tuple[list[Coefficient], Coefficient]:
    """Return the quotient of a polynomial by `z` minus ``root``, and its value there. The highest power comes first."""
    partial_sums = [coefficients[0]]
    for c in coefficients[1:]:
        partial_sums.append(partial_sums[-1] * root + c)
    return partial_sums[:-1], partial_sums[-1]


def exact_eigenspaces(body: Table, whole: Table) -> list[Eigenspace]:
    r"""
    Return the eigenspaces of a constant matrix `A` that is a part of the supermatrix ``whole``.

    Write the characteristic polynomial as `(z - \lambda)^m q(z)`. Without a Jordan block at `\lambda`, the projector is
    `q(A) / q(\lambda)`. This formula holds no other eigenvalue, so it stays in a small field.
    """
    numbers = body.numbers

    @cache
    def power(exponent: int) -> Table:
        return shortened(power(exponent - 1).times(body)) if exponent else body.identity()

    @cache
    def characteristic_coefficients() -> list[Coefficient]:
        return numbers.matrix(body.body()).charpoly().list()[::-1]

    def projector(value: Coefficient, multiplicity: int) -> Table:
        q = characteristic_coefficients()
        for _ in range(multiplicity):
            q, _ = _divided(q, value)
        _, q_at_value = _divided(q, value)
        q_at_body = reduce(add, (power(k).scaled(c) for k, c in enumerate(reversed(q))))
        if multiplicity > 1 and not (body.times(q_at_body) - q_at_body.scaled(value)).is_zero():
            raise not_diagonalizable(numbers, value)
        return shortened(q_at_body.scaled(numbers.inverse(numbers.shortened(q_at_value))))

    return [Eigenspace(value, m, partial(projector, value, m)) for value, m in _spectrum(body, whole)]
