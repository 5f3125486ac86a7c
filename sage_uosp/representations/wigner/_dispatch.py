"""
Whether an element acts in a module, and in which way its Wigner matrix is computed

Exact numbers and polynomials go through a polynomial formula. Floating-point numbers go through the factors of the
element, which stay accurate at any spin. So do the symbols of a chart, and everything in a module of a cover.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from sage.rings.complex_double import CDF
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_uosp._core.grassmann import monomial_pairs
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.exact import Numbers
from sage_uosp._core.numbers.rings import OutsideRing, gaussian_field
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra
from sage_uosp.representations.wigner._entry_formulas import Place, evaluated
from sage_uosp.representations.wigner._exact_factors import exact_entries_of
from sage_uosp.representations.wigner._float_operators import ByArrays, ByBalls
from sage_uosp.representations.wigner._group_arguments import Argument
from sage_uosp.representations.wigner._lazy_matrices import ByEntries, Converted, Operator, Stored, table_of
from sage_uosp.superlinear.grassmann import common_algebra
from sage_uosp.superlinear.radicals import RadicalField

#: Up to this degree, batches and bodies that are not unitary take the polynomials. At twice the degree, rounding in
#: them can cost most of the digits.
_LOW_DEGREE = 4
#: From this many Grassmann generators on, such polynomials are also faster than the series of the nilpotent factor.
_MANY_GENERATORS = 10


def _by_formula(algebra: Parent, module: Parent, argument: Argument) -> Operator:
    zero, sizes = raw_form(algebra.zero()), module._datum.sizes

    def place(entry: Callable[[int, int], Terms], source: Parent) -> Place:
        own = cache(lambda i, j: raw_form(algebra(from_raw(source, entry(i, j)))))
        return Place(zero, sizes, entry if source is algebra else own, inverse)

    def inverse() -> Place:
        matrix = argument.inverse()
        return place(raw_form(matrix).entry, matrix.base_ring())

    at = place(argument.entry, argument.algebra)
    if argument.is_identity():
        return ByEntries(algebra, module, argument, lambda i, j: at.one if i == j else zero)
    return ByEntries(algebra, module, argument, lambda i, j: evaluated((module._wigner_entry, at, i, j)))


def _check_component(module: Parent, argument: Argument) -> None:
    # A batch would be computed whole for its sign, and a symbolic determinant takes long.
    is_dear = not rings.is_floating_point(ring := argument.algebra.base_ring()) and not ring.is_exact()
    if (is_dear or argument.is_reflected()) and module._reflection_matrix() is None and argument.is_reflected():
        raise ValueError(
            f"the element is not in the identity component, and {module._short_name()} knows only {module._datum}. "
            "For the other component one must choose the matrix R of one reflection r, and then D(r*u) = R*D(u). For a "
            "simple module R is fixed up to its sign, and there is none if the reflection gives another highest "
            "weight. Tensor constructions on the standard module need no choice. Otherwise use G.identity_component()"
        )


def _cover_refusal(module: Parent) -> ValueError:
    if module._polynomial_degree() is None:
        reason = "it is not known that a full turn acts there as 1, since the weights are not rational numbers"
    elif module._datum is module._datum.whole and module._datum.family.has_spinors:
        reason = "a rotation by 2*pi acts on a spinor by the sign -1, so only the double cover acts"
    else:
        reason = "a full turn acts there by a sign, another phase or a Jordan block, so only a cover of the group acts"
    return ValueError(
        f"a group element does not determine its matrix in {module._short_name()}: {reason}. Give a point of a chart, "
        "or a point of the algebra for its exponential"
    )


def _takes_formula(module: Parent, argument: Argument, numbers: Numbers) -> bool:
    if rings.is_floating_point(numbers.ring) and argument.algebra.ngens() < _MANY_GENERATORS and argument.is_compact():
        return False
    degree = module._polynomial_degree()
    if numbers.epsilon is None and degree is None:
        module._decomposition()  # This says which number is not exact.
    return numbers.epsilon is None or (degree is not None and degree <= _LOW_DEGREE)


def _computed(module: Parent, argument: Argument, algebra: Parent) -> Operator:
    """Return the operator over a Grassmann algebra that has `i`, or over the larger one that it needs."""
    numbers, ring = raw_form(algebra), algebra.base_ring()
    is_plain = module._datum is module._datum.whole and module._is_single_valued()
    if is_plain and not argument.has_pieces() and _takes_formula(module, argument, numbers):
        return _by_formula(algebra, module, argument)
    if numbers.epsilon is None:
        try:
            entry = exact_entries_of(module, argument.pieces(algebra), raw_form(algebra.zero()))
        except OutsideRing as error:
            return _computed(module, argument, algebra.change_ring(error.ring or RadicalField()))
        return ByEntries(algebra, module, argument, entry)
    if rings.is_floating_point(ring) and ring.precision() <= 53:
        algebra = algebra.change_ring(CDF)
    factors = argument.factors(algebra) if is_plain else argument.lifted_factors(algebra)
    fits = ring.precision() <= 53 and algebra.ngens() <= monomial_pairs.MAX_GENERATORS
    return (ByArrays if fits else ByBalls)(algebra, module, argument, factors)


def wigner_operator(module: Parent, argument: Argument) -> Operator:
    """Return the matrix by which an element acts in a module, or say why it has none."""
    module._require_size()
    if module._datum is module._datum.whole:
        if not module._is_single_valued() and not argument.is_lifted:
            raise _cover_refusal(module)
        _check_component(module, argument)
    algebra = common_algebra(argument.algebra, [module.base_ring(), QQ])
    if isinstance(algebra, EntryAlgebra) and algebra.on_identity_component() is not algebra:
        algebra = algebra.on_identity_component() if module._reflection_matrix() is None else algebra
    if not module.dimension():
        return Stored(algebra, table_of(algebra, [], 0))
    if module._is_linear and module._datum is module._datum.whole:
        return _by_formula(algebra, module, argument)
    work = common_algebra(algebra, [gaussian_field()])
    # Symbols in the base ring of a module must not make floating-point numbers take the exact way.
    is_mixed = raw_form(argument.algebra).epsilon is not None and raw_form(algebra).epsilon is None
    if is_mixed and module._polynomial_degree() is not None:
        work = common_algebra(argument.algebra, [gaussian_field()])
    operator = _computed(module, argument, work)
    ring = algebra.base_ring()
    is_widened = operator.algebra is not work and not rings.is_floating_point(ring)
    if operator.algebra is algebra or is_widened or isinstance(algebra, EntryAlgebra) or rings.is_interval(ring):
        return operator
    return Converted(algebra, operator)
