r"""
Harmonic analysis: Schur's relations, values of characters, and expansions in Wigner functions
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, Matrix
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support.progress import with_progress
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.scalars import exact_entries
from sage_uosp.algebras.sparse import Entries, by_columns, combine, multiply, transposed
from sage_uosp.integration.exact.integrands import Integrand
from sage_uosp.integration.polynomials.generic_matrix import group_domain
from sage_uosp.integration.weingarten.orthogonal import Monomial
from sage_uosp.representations.wigner._dispatch import wigner_operator
from sage_uosp.representations.wigner._group_arguments import as_argument
from sage_uosp.representations.wigner._torus_values import value_from_eigenvalues, value_on_torus
from sage_uosp.representations.wigner.matrix import WignerMatrix
from sage_uosp.superlinear.grassmann import as_grassmann_algebra, common_algebra


def schur_constant(module: Parent) -> Expression:
    """
    Return ``module.schur_constant()``.

    EXAMPLES::

        sage: from sage_uosp.representations.wigner.peter_weyl import schur_constant
        sage: schur_constant(uosp(3, 0).standard_module())
        8/3*pi^2
    """
    datum = module._datum
    if datum is not datum.whole:
        raise ValueError(f"Schur's relations need a group, and {datum} has none of its own")
    if not module.is_simple():
        raise ValueError(f"{module} is not simple, so it has no Schur constant: use its composition_factors()")
    top = [QQ(entry) for entry in module._top_label()[0]]
    rational, power = datum.family.schur_constant(top)
    return rational * rings.symbolic_ring().pi() ** power


def character_value(module: Parent, u: object, odd_sign: int) -> Element:
    """
    Return the trace of a Wigner matrix, or its supertrace if ``odd_sign`` is -1.

    EXAMPLES::

        sage: from sage_uosp.representations.wigner.peter_weyl import character_value
        sage: character_value(uosp(3, 2).standard_module(), UOSp(3, 2).one(), -1)
        1
    """
    if (value := value_on_torus(module, u, odd_sign)) is not None:
        return value
    argument = as_argument(module, u)
    if (value := value_from_eigenvalues(module, argument, odd_sign)) is not None:
        return value
    matrix = WignerMatrix(module, wigner_operator(module, argument))
    return matrix.trace() if odd_sign > 0 else matrix.supertrace()


def _reduction(simple: Parent, factor: Parent) -> list[tuple[Parent, dict[int, Any], dict[int, Any]]]:
    """Return each summand of a product, with the rows of its inclusion and the columns of its projection."""
    product_module, found = simple.tensor(factor), []
    for summand in product_module.composition_factors():
        (into,), (back,) = summand.intertwiners(product_module).basis(), product_module.intertwiners(summand).basis()
        inclusion, projection = exact_entries(into._exact_entries()), exact_entries(back._exact_entries())
        scale = sum(c * inclusion.get((k, 0), 0) for (i, k), c in projection.items() if not i)
        plain = summand.lie_superalgebra().simple_module(summand.highest_weight())
        found.append((plain, by_columns(transposed(inclusion)), by_columns(combine([(projection, 1 / scale)]))))
    return found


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
    if not outline.family.is_semisimple:
        raise ValueError(
            f"the Wigner functions of simple modules do not span the polynomials on {outline.title}, since some of its "
            "modules are not semisimple: that needs an ordinary group, or the bosonic size 1 of an orthosymplectic one"
        )
    if outline.has_two_components:
        raise ValueError(
            f"simple modules have Wigner functions on one component of {outline.title}: use G.identity_component(), "
            "and for the other component expand the function of r*u, where r is a reflection"
        )
    ring, terms = Integrand(group_domain(group), f, group.generic_matrix).coefficients()
    ring = common_algebra(as_grassmann_algebra(ring), [gaussian_field()])
    ring = ring if ring.ngens() else ring.base_ring()
    standard, reduction = algebra.standard_module(), cache(_reduction)

    def times_entry(expansion: dict[Parent, Entries], a: int, b: int) -> Iterator[tuple[Parent, Entries]]:
        factor, a, b = (standard, a, b) if a >= 0 else (standard.dual(), ~a, ~b)
        size, is_odd = int(factor.dimension()), factor._parity(a) != factor._parity(b)
        for simple, entries in expansion.items():
            odd = simple._parities()
            signed = {(i, j): -c if is_odd and odd[j] else c for (i, j), c in entries.items()}
            for summand, rows, columns in reduction(simple, factor):
                left = {(k, i): c for i in range(len(odd)) for k, c in rows.get(i * size + a, {}).items()}
                right = {(j, k): c for j in range(len(odd)) for k, c in columns.get(j * size + b, {}).items()}
                yield summand, multiply(multiply(left, signed), right)

    # Horner's rule: the last entry of each product is multiplied in last.
    known: dict[Monomial, dict[Parent, list[tuple[Entries, int]]]] = defaultdict(lambda: defaultdict(list))
    for monomial, c in terms.items():
        known[monomial][algebra.simple_module()].append(({(0, 0): ring(c)}, 1))
    suffixes = sorted({monomial[n:] for monomial in terms for n in range(len(monomial))}, key=len, reverse=True)
    for suffix in with_progress(suffixes, len(suffixes), "expanding", " products"):
        expansion = {simple: combine(parts) for simple, parts in known.pop(suffix).items()}
        for summand, entries in times_entry({simple: x for simple, x in expansion.items() if x}, *suffix[0]):
            known[suffix[1:]][summand].append((entries, 1))
    found = sorted(known[()].items(), key=lambda pair: pair[0]._datum.height_key(pair[0]._top_label()[0]), reverse=True)
    return {simple: simple._square(ring, entries) for simple, parts in found if (entries := combine(parts))}
