"""
The choice of the way in which a Wigner matrix is computed

There are three ways: a polynomial *formula* in the entries of the element, and the product of the *factors* of the
element, either exactly or in floating point. The first case that applies decides.

1. In a module like the standard one, the entries are those of the element. That is a formula, over every ring.
2. A module of a subalgebra, or one in which only a cover of the group acts, has no formula. It takes the factors.
3. A symbolic point of a chart takes the factors, since each of them holds only a few of its symbols.
4. All other exact numbers, symbols and polynomials take the formula, which needs neither a division nor a root.
5. Floating-point numbers take the factors, which stay accurate at any spin. But at a low degree the formula is accurate
   too, and it is taken where the factors are slow: for a batch, for many Grassmann generators, and for a body that is
   not unitary. A large boost takes the factors at every degree, since its powers would cancel in the formula.

In the case 2, an element of a group with minus signs takes the factors of its principal lift.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache

from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_uosp._core.grassmann import monomial_pairs
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import OutsideRing, gaussian_field
from sage_uosp._core.support import masks
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra
from sage_uosp.representations.wigner._acting_elements import Argument
from sage_uosp.representations.wigner._entry_formulas import FormulaArgument, evaluated
from sage_uosp.representations.wigner._exact_factors import entries_of_product
from sage_uosp.representations.wigner._float_operators import DOUBLE_BITS, MatrixByArrays, MatrixByBalls
from sage_uosp.representations.wigner._group_arguments import check_action
from sage_uosp.representations.wigner._lazy_matrices import (
    ConvertedMatrix,
    LazyMatrix,
    MatrixByEntries,
    StoredMatrix,
    table_of,
)
from sage_uosp.representations.wigner._principal_lift import principal_factors, principal_pieces
from sage_uosp.representations.wigner._term_columns import has_group
from sage_uosp.superlinear.grassmann import common_algebra
from sage_uosp.superlinear.radicals import RadicalField

#: Up to this degree, floating-point numbers may take the formula. At twice the degree, rounding in its polynomials can
#: cost most of the digits.
_LOW_DEGREE = 4
#: From this many Grassmann generators on, such polynomials are faster than the series of the nilpotent factor.
_MANY_GENERATORS = 10
#: So many bits may cancel between the powers of a boost, in the formula or in the nilpotent factor.
_CANCELLED_BITS = 16


def lazy_wigner_matrix(module: Parent, argument: Argument) -> LazyMatrix:
    """Return the matrix by which an element acts in a module, or say why it has none."""
    module._require_size()
    check_action(module, argument)
    algebra = _algebra_of_entries(module, argument)
    if not module.dimension():
        return StoredMatrix(algebra, table_of(algebra, [], 0))
    if module._is_linear and has_group(module):  # Case 1.
        return _by_formula(module, argument, algebra)
    working = _working_algebra(module, argument, algebra)
    matrix = _by_best_way(module, argument, working)
    if _needs_conversion(matrix, working, algebra):
        return ConvertedMatrix(algebra, matrix)
    return matrix


# The choice of the way


def _by_best_way(module: Parent, argument: Argument, algebra: Parent) -> LazyMatrix:
    """Return the matrix over a Grassmann algebra that has `i`, or over the larger one that it needs."""
    if _takes_formula(module, argument, algebra):
        return _by_formula(module, argument, algebra)
    if _is_rounded(algebra):
        return _by_float_factors(module, argument, algebra)
    return _by_exact_factors(module, argument, algebra)


def _takes_formula(module: Parent, argument: Argument, algebra: Parent) -> bool:
    """Return whether the formula is taken, and not the factors. The cases are those at the top of this file."""
    if not _group_itself_acts(module):  # Case 2.
        return False
    if argument.has_pieces():  # Case 3.
        return False
    if not _is_rounded(algebra):  # Case 4.
        if module._polynomial_degree() is None:
            module._decomposition()  # This raises an error that says which number is not exact.
        return True
    # Case 5. The ring of a batch is rounded, but it is no floating-point field.
    is_single_point = rings.is_floating_point(algebra.base_ring())
    if is_single_point and algebra.ngens() < _MANY_GENERATORS and argument.has_unitary_body():
        return False
    if _LOW_DEGREE * argument.boost_bits > _CANCELLED_BITS:
        return False
    degree = module._polynomial_degree()
    return degree is not None and degree <= _LOW_DEGREE


def _group_itself_acts(module: Parent) -> bool:
    """Return whether an element of the identity component has a matrix, without a choice of its lift to a cover."""
    return has_group(module) and module._is_single_valued()


def _is_rounded(algebra: Parent) -> bool:
    """Return whether the coefficients of a Grassmann algebra are floating-point numbers, or batches of them."""
    return raw_form(algebra).epsilon is not None


# The three ways


def _by_formula(module: Parent, argument: Argument, algebra: Parent) -> LazyMatrix:
    """Return the matrix whose entries are the module's polynomials in those of the element and of its inverse."""
    zero = raw_form(algebra.zero())

    def place(entry: Callable[[int, int], Terms], source: Parent) -> FormulaArgument:
        if source is algebra:
            return FormulaArgument(zero, module._datum.sizes, entry, inverse)
        converted_entry = cache(lambda i, j: raw_form(algebra(from_raw(source, entry(i, j)))))
        return FormulaArgument(zero, module._datum.sizes, converted_entry, inverse)

    def inverse() -> FormulaArgument:
        matrix = argument.inverse()
        return place(raw_form(matrix).entry, matrix.base_ring())

    at = place(argument.entry, argument.algebra)
    if argument.is_identity():
        return MatrixByEntries(algebra, module, argument, lambda i, j: at.one if i == j else zero)
    return MatrixByEntries(algebra, module, argument, lambda i, j: evaluated((module._wigner_entry, at, i, j)))


def _by_exact_factors(module: Parent, argument: Argument, algebra: Parent) -> LazyMatrix:
    """Return the exact product of the factors. If one needs roots or symbols, start again over a ring with them."""
    try:
        pieces = argument.pieces(algebra) if argument.is_lifted else principal_pieces(argument, algebra)
        entry = entries_of_product(module, pieces, raw_form(algebra.zero()))
    except OutsideRing as error:
        larger = RadicalField() if error.ring is None else error.ring
        return _by_best_way(module, argument, algebra.change_ring(larger))
    return MatrixByEntries(algebra, module, argument, entry)


def _guard_bits(argument: Argument) -> int:
    """
    Return the further bits that the factors of a boost with a soul need, or 0 if they can do without.

    Each generator in the nilpotent factor may come with the size of the boost, which cancels in the product.
    """
    bits = argument.boost_bits
    generators = masks.degree(raw_form(argument.matrix).support()) if bits else 0
    cancelled = (generators + 2) * bits
    return 2 * math.ceil(cancelled) if generators and cancelled > _CANCELLED_BITS else 0


def _by_float_factors(module: Parent, argument: Argument, algebra: Parent) -> LazyMatrix:
    """Return the product of the factors: in NumPy's arrays if they hold its digits and monomials, and else in balls."""
    ring = algebra.base_ring()
    fits_doubles = ring.precision() <= DOUBLE_BITS
    if fits_doubles and rings.is_floating_point(ring):
        algebra = algebra.change_ring(CDF)
    guard = _guard_bits(argument)
    guarded = algebra.change_ring(ComplexField(ring.precision() + guard)) if guard else algebra
    if _group_itself_acts(module):
        factors = argument.factors(guarded)
    elif argument.is_lifted:
        factors = argument.lifted_factors(guarded)
    else:
        factors = principal_factors(argument, guarded)
    if fits_doubles and not guard and algebra.ngens() <= monomial_pairs.MAX_GENERATORS:
        return MatrixByArrays(algebra, module, argument, factors)
    return MatrixByBalls(algebra, module, argument, factors)


# The choice of the ring


def _algebra_of_entries(module: Parent, argument: Argument) -> Parent:
    """
    Return the Grassmann algebra that holds the entries of the element and the numbers of the module.

    Without the matrix of a reflection, polynomials in the entries are functions on the identity component alone.
    """
    algebra = common_algebra(argument.given_algebra, [module.base_ring(), QQ])
    is_on_two_components = isinstance(algebra, EntryAlgebra) and algebra.on_identity_component() is not algebra
    if is_on_two_components and module._reflection_matrix() is None:
        return algebra.on_identity_component()
    return algebra


def _working_algebra(module: Parent, argument: Argument, algebra: Parent) -> Parent:
    """Return the Grassmann algebra in which a matrix over ``algebra`` is computed. It has `i`, as weight vectors do."""
    if argument.algebra is not argument.given_algebra:
        return algebra.change_ring(argument.algebra.base_ring())
    working = common_algebra(algebra, [gaussian_field()])
    # Symbols in the base ring of a module must not make floating-point numbers take the exact way.
    if _is_rounded(argument.algebra) and not _is_rounded(algebra) and module._polynomial_degree() is not None:
        return common_algebra(argument.algebra, [gaussian_field()])
    return working


def _needs_conversion(matrix: LazyMatrix, working: Parent, algebra: Parent) -> bool:
    """
    Return whether a matrix that was asked for over ``working`` is to be moved back into ``algebra``.

    It stays where it is if it needed roots or symbols. Polynomials in the entries and intervals also keep their `i`.
    """
    if matrix.algebra is algebra:
        return False
    ring = algebra.base_ring()
    was_enlarged = matrix.algebra is not working and not rings.is_floating_point(ring)
    return not (was_enlarged or isinstance(algebra, EntryAlgebra) or rings.is_interval(ring))
