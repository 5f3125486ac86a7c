r"""
Harmonic analysis: Schur's relations, values of characters, and expansions in Wigner functions
"""

from __future__ import annotations

from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, Matrix
from sage.structure.parent import Parent

from sage_uosp._core.families import Family
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.integration.exact.integrands import Integrand
from sage_uosp.integration.polynomials.generic_matrix import group_domain
from sage_uosp.representations.wigner._dispatch import lazy_wigner_matrix
from sage_uosp.representations.wigner._expansion import expanded
from sage_uosp.representations.wigner._group_arguments import as_argument
from sage_uosp.representations.wigner._term_columns import has_group
from sage_uosp.representations.wigner._torus_values import value_from_eigenvalues, value_on_torus
from sage_uosp.representations.wigner.matrix import WignerMatrix
from sage_uosp.superlinear.grassmann import as_grassmann_algebra, common_algebra


def _require_no_minus_signs(family: Family, what: str) -> None:
    """Refuse ``what``, a part of the theorem of Peter and Weyl, for a group with minus signs."""
    way_out = f"use {family.group_name}({family.complex_form().signature}), which has the same complex form"
    family.require_compact(f"its finite-dimensional modules are not square-integrable, and have no {what}", way_out)
    if family.signature.has_minus_signs:
        raise ValueError(f"the {what} is computed only for a group without minus signs: {way_out}")


def schur_constant(module: Parent) -> Expression:
    """
    Return ``module.schur_constant()``.

    EXAMPLES::

        sage: from sage_uosp.representations.wigner.peter_weyl import schur_constant
        sage: schur_constant(uosp(3, 0).standard_module())
        8/3*pi^2
    """
    datum = module._datum
    if not has_group(module):
        raise ValueError(f"Schur's relations need a group, and {datum} has none of its own")
    _require_no_minus_signs(datum.family, "Schur constant")
    if not module.is_simple():
        raise ValueError(f"{module} is not simple, so it has no Schur constant: use its composition_factors()")
    highest_weight, _ = module._top_label()
    rational, power = datum.family.schur_constant([QQ(entry) for entry in highest_weight])
    return rational * rings.symbolic_ring().pi() ** power


def character_value(module: Parent, u: object, odd_sign: int) -> Element:
    """
    Return the trace of a Wigner matrix, or its supertrace if ``odd_sign`` is -1.

    EXAMPLES::

        sage: from sage_uosp.representations.wigner.peter_weyl import character_value
        sage: character_value(uosp(3, 2).standard_module(), UOSp(3, 2).one(), -1)
        1
    """
    value = value_on_torus(module, u, odd_sign)
    if value is not None:
        return value
    argument = as_argument(module, u)
    value = value_from_eigenvalues(module, argument, odd_sign)
    if value is not None:
        return value
    matrix = WignerMatrix(module, lazy_wigner_matrix(module, argument))
    return matrix.trace() if odd_sign > 0 else matrix.supertrace()


def wigner_expansion(group: Parent, f: object) -> dict[Parent, Matrix]:
    """
    Return ``group.wigner_expansion(f)``.

    EXAMPLES::

        sage: from sage_uosp.representations.wigner.peter_weyl import wigner_expansion
        sage: wigner_expansion(UOSp(0, 2), lambda u: u[0, 0] * u[1, 1] - u[0, 1] * u[1, 0])
        {Simple module L(so=[], sp=[0]) of uosp(0|2): [1]}
    """
    algebra = group.lie_superalgebra()
    outline = raw_form(group)
    _require_no_minus_signs(outline.family, "Peter-Weyl expansion")
    if not outline.family.is_semisimple:
        raise ValueError(
            f"the Wigner functions of simple modules do not span the polynomials on {outline.title}, since some of its "
            "modules are not semisimple: that needs an ordinary group, or the bosonic size 1 of an orthosymplectic one"
        )
    if outline.is_disconnected:
        raise ValueError(
            f"simple modules have Wigner functions on one component of {outline.title}: use G.identity_component(), "
            "and for the other component expand the function of r*u, where r is a reflection"
        )
    ring, terms = Integrand(group_domain(group), f, group.generic_matrix).coefficients()
    ring = common_algebra(as_grassmann_algebra(ring), [gaussian_field()])
    if not ring.ngens():
        ring = ring.base_ring()
    expansion = expanded(algebra, {monomial: ring(c) for monomial, c in terms.items()})
    from_the_top = sorted(expansion, key=lambda simple: simple._datum.height_key(simple._top_label()[0]), reverse=True)
    return {simple: simple._square(ring, expansion[simple]) for simple in from_the_top}
