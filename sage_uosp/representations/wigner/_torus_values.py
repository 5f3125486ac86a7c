r"""
Values of characters that are sums over the weights, and need no Wigner matrix

For gl the torus is made of all invertible diagonal matrices. For osp it is `\exp H(s, t)`: a rotation in each pair of
bosonic rows, and `(y, 1/y)` on the diagonal of each fermionic pair. An ordinary unitary element in floating point is
conjugate to an element of the torus, which its eigenvalues give.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from itertools import product

import numpy as np
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Matrix, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support.progress import paced
from sage_uosp._core.support.protocols import SuperMatrixLike, from_raw, raw_form
from sage_uosp.algebras.points import Point
from sage_uosp.algebras.root_datum import RootDatum
from sage_uosp.algebras.split import SplitForm
from sage_uosp.groups.element import SupergroupElement
from sage_uosp.groups.orthosymplectic import OSp
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra
from sage_uosp.representations.characters.even_decomposition import Multiplicities, summed
from sage_uosp.representations.wigner._group_arguments import Argument
from sage_uosp.superlinear.grassmann import common_algebra
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace, holding

#: Up to this dimension, a character at one element in doubles is faster as a trace than from the eigenvalues.
_MAX_TRACE_IN_DOUBLES = 500
#: The same in a batch, or with more digits.
_MAX_TRACE = 15
#: The eigenvalues of a matrix with more digits than doubles are found with so many further bits.
_GUARD = 32

#: The value of a variable of the character, and its inverse.
Eigenvalue = tuple[Terms, Terms]


def _is_block_diagonal(table: Table, pairs: int) -> bool:
    """Return whether a matrix is diagonal, apart from so many blocks of two rows at its start."""
    places = product(range(table.shape[0]), repeat=2)
    return not any(table.entry(i, j).data for j, i in places if i != j and not (i ^ 1 == j and i < 2 * pairs))


def _orthosymplectic_eigenvalues(datum: SplitForm, table: Table) -> list[Eigenvalue] | None:
    """Return the eigenvalues of an element of OSp that is diagonal or in the torus, and has no reflection."""
    k1, one = datum.k1, Terms(table.numbers, {0: table.numbers.one})
    if _is_block_diagonal(table, 0):
        # The bosonic entries are 1 and -1. A rotation moves those with -1 into pairs.
        signs = [table.numbers.sign(table.entry(n, n).body()) for n in range(k1)]
        if None in signs or signs.count(-1) % 2:
            return None
        values = [-one if q < signs.count(-1) // 2 else one for q in range(datum.m)]
        found = list(zip(values, values))
    else:
        if rings.is_symbolic(table.numbers.ring) or rings.imaginary_unit(table.numbers.ring) is None:
            return None  # The Wigner matrix gives a polynomial in the sines and cosines, without i.
        found = []
        for row in range(0, 2 * datum.m, 2):
            cosine, sine = table.entry(row, row), table.entry(row, row + 1)
            determinant = cosine * table.entry(row + 1, row + 1) - sine * table.entry(row + 1, row)
            if (determinant - 1).magnitude() > 1:
                return None
            turned = sine.scaled(table.numbers.imaginary_unit())
            found.append((cosine - turned, cosine + turned))
        if k1 % 2 and (table.entry(k1 - 1, k1 - 1) - 1).magnitude() > 1:
            return None
    return found + [(table.entry(n, n), table.entry(n + 1, n + 1)) for n in range(k1, table.shape[0], 2)]


def _as_supermatrix(module: Parent, u: object) -> SuperMatrix | None:
    """Return a matrix or a group element of the size of the module's group as a supermatrix, and else ``None``."""
    if isinstance(u, Point) or not isinstance(u, (SuperMatrixLike, Matrix, np.ndarray, list, tuple)):
        return None
    with suppress(TypeError, ValueError):
        return holding(SuperMatrixSpace(QQ, module._datum.sizes), u)
    return None


def _signed_weights(module: Parent, odd_sign: int) -> Multiplicities:
    """Return the coefficients of the character, or of the supercharacter if ``odd_sign`` is -1."""
    return summed((weight, n * odd_sign**odd) for (weight, odd), n in module._graded_weights().items())


def _sum_over_weights(module: Parent, eigenvalues: Sequence[Eigenvalue], odd_sign: int, zero: Terms) -> Terms:
    """Return the character with these values of its variables, as a number of the kind of ``zero``."""

    @cache
    def power(position: int, exponent: int) -> Terms:
        return eigenvalues[position][exponent < 0] ** abs(exponent)

    terms = _signed_weights(module, odd_sign)
    total = zero
    for weight, n in paced(terms.items(), len(terms), 30 * len(terms) * len(eigenvalues), "character"):
        term = zero.lifted(n)
        for position, exponent in enumerate(weight):
            term = term * power(position, int(exponent)) if exponent else term
        total += term
    return total.mapped(total.numbers.shortened)


def value_on_torus(module: Parent, u: object, odd_sign: int) -> Element | None:
    """Return the value of the character, or of the supercharacter, if ``u`` lies in the torus; and else ``None``."""
    datum, matrix = module._datum, _as_supermatrix(module, u)
    if matrix is None or datum is not datum.whole or isinstance(matrix.base_ring(), EntryAlgebra):
        return None
    is_orthosymplectic = isinstance(datum, SplitForm)
    if not _is_block_diagonal(raw_form(matrix), datum.m if is_orthosymplectic else 0):
        return None
    if module._polynomial_degree() is None or any(x not in ZZ for top, _ in module._decomposition() for x in top):
        return None
    algebra = common_algebra(matrix.base_ring(), [module.base_ring(), QQ])
    if is_orthosymplectic:
        element = u if isinstance(u, SupergroupElement) else OSp(*datum.sizes)(u)
        if not raw_form(element.parent()).is_orthosymplectic:
            return None
        eigenvalues = _orthosymplectic_eigenvalues(datum, raw_form(matrix.change_ring(algebra)))
    else:
        if not all(0 in raw_form(matrix).entry(n, n).data for n in range(datum.rank)):
            raise ValueError("the matrix is in no group, since its body has a zero on the diagonal")
        inverse = ~matrix.change_ring(algebra)
        algebra = inverse.base_ring()
        tables = raw_form(matrix.change_ring(algebra)), raw_form(inverse)
        eigenvalues = [(tables[0].entry(n, n), tables[1].entry(n, n)) for n in range(datum.rank)]
    if eigenvalues is None:
        return None
    return from_raw(algebra, _sum_over_weights(module, eigenvalues, odd_sign, raw_form(algebra.zero())))


def _torus_angles(datum: RootDatum, body: Array, is_chiral: bool) -> Array:
    """Return the argument of each variable of the character, at each of some unitary bodies without a reflection."""
    from scipy.linalg import hessenberg

    k = datum.sizes[0]
    angles = [np.angle(np.linalg.eigvals(block)) for block in (body[..., :k, :k], body[..., k:, k:])]
    if not isinstance(datum, SplitForm):
        return np.concatenate(angles, axis=-1)
    found = np.concatenate([-np.sort(-np.abs(row))[..., 1::2] for row in angles], axis=-1)
    for point in np.ndindex(body.shape[:-2]) if is_chiral else ():
        # The Pfaffian tells the sense of the rotations.
        form, frame = hessenberg((body[point].T - body[point])[:k, :k].real, calc_q=True)
        found[(*point, 0)] *= -1 if np.linalg.det(frame) * np.prod(np.sign(form.diagonal(1)[::2])) < 0 else 1
    return found


def _precise_angles(datum: RootDatum, body: Matrix) -> list[RingElement]:
    """Return the :func:`_torus_angles` of one body over a ``ComplexField``, with all its digits."""
    import mpmath

    k, field = datum.sizes[0], body.base_ring().zero().real().parent()

    def angles(block: Matrix) -> list[RingElement]:
        with mpmath.workprec(field.precision()):
            entries = [[mpmath.mpc(c.real().str(), c.imag().str()) for c in row] for row in block.rows()]
            triangle = mpmath.schur(mpmath.matrix(entries))[1] if entries else None
            digits = mpmath.mp.dps + 5
            return [field(mpmath.nstr(mpmath.arg(triangle[n, n]), digits)) for n in range(len(entries))]  # type: ignore[index]

    rows = angles(body[:k, :k]), angles(body[k:, k:])
    if not isinstance(datum, SplitForm):
        return [*rows[0], *rows[1]]
    found = [angle for row in rows for angle in sorted(map(abs, row), reverse=True)[1::2]]
    if datum.m and k % 2 == 0 and (body.transpose() - body)[:k, :k].pfaffian("bfl", check=False).real() < 0:
        found[0] = -found[0]
    return found


def value_from_eigenvalues(module: Parent, argument: Argument, odd_sign: int) -> Element | None:
    """Return the value of the character at an ordinary unitary element in floating point, and else ``None``."""
    algebra, datum = common_algebra(argument.algebra, [module.base_ring(), gaussian_field()]), module._datum
    numbers, zero = raw_form(algebra), raw_form(algebra.zero())
    if numbers.epsilon is None or numbers.epsilon > numbers_of(CDF).epsilon:
        return None
    has_more_digits = numbers.epsilon < numbers_of(CDF).epsilon
    is_double = rings.is_floating_point(numbers.ring) and not has_more_digits
    if module.dimension() <= (_MAX_TRACE_IN_DOUBLES if is_double else _MAX_TRACE):
        return None
    if datum is not datum.whole or not module._is_single_valued() or module._polynomial_degree() is None:
        return None
    table = raw_form(argument.matrix.change_ring(algebra))
    if table.support() or not argument.is_compact() or argument.is_reflected():
        return None
    if has_more_digits:
        field = ComplexField(numbers.ring.precision() + _GUARD)
        wide = Terms(numbers_of(field), {})
        phases = [field(0, angle).exp() for angle in _precise_angles(datum, table.body_matrix().change_ring(field))]
        eigenvalues = [(wide.constant(z), wide.constant(z.conjugate())) for z in phases]
        return from_raw(algebra, _sum_over_weights(module, eigenvalues, odd_sign, wide).converted(numbers))
    terms = _signed_weights(module, odd_sign)
    is_chiral = datum.m and any(terms.get((-weight[0], *weight[1:])) != n for weight, n in terms.items())
    angles = _torus_angles(datum, numbers.array(table.body()), bool(is_chiral))
    value = sum(float(n) * np.exp(1j * (angles @ np.array(weight, dtype=float))) for weight, n in terms.items())
    return from_raw(algebra, zero.constant(value)) if np.ndim(value) else algebra(value)
