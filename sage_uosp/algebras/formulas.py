"""
Formulas in a highest weight whose entries may be symbols

A result is a rational number if all entries are. Otherwise it is a product in ``SR``, also for the variables of a
polynomial ring, whose own elements cannot stay in factors.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from sage.misc.misc_c import prod
from sage.modules.free_module_element import FreeModuleElement
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.user_input import as_number, has_floats
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.root_datum import RawWeight, euclidean, plus
from sage_uosp.algebras.scalars import is_row


def _as_symbol(entry: object) -> Expression | None:
    """Return an entry that has variables as an element of ``SR``."""
    if not isinstance(entry, (Expression, Polynomial, MPolynomial, FractionFieldElement)):
        return None
    if entry.parent().characteristic():
        raise ValueError(f"an entry of a weight must have the characteristic 0, unlike {entry}")
    if not (symbol := rings.symbolic_ring()(entry)).variables():
        return None
    if has_floats(as_number(symbol, "an entry of a weight")):
        raise ValueError(f"a symbolic entry of a weight must be exact: write {symbol} with fractions")
    return symbol


def symbolic_weight(space: Parent, so: Any, sp: Any = None) -> RawWeight:
    """
    Return the coordinates of what a weight space reads as a weight, with symbols allowed among the entries.

    EXAMPLES::

        sage: from sage_uosp.algebras.formulas import symbolic_weight
        sage: symbolic_weight(uosp(5, 2).weight_space(), [var('m'), 0.5])
        (m, 1/2, 0)
    """
    m, rows, symbols = space._form.m, list(space._two_rows(so, sp)), {}
    for side, row in enumerate(rows):
        # The number 1 stands in for a symbol, since a zero past the end of the row would not be refused.
        if (symbol := _as_symbol(row)) is not None:
            symbols[side * m], rows[side] = symbol, 1
        elif is_row(row) or isinstance(row, FreeModuleElement):
            found = [_as_symbol(entry) for entry in row]
            symbols.update({side * m + n: symbol for n, symbol in enumerate(found) if symbol is not None})
            rows[side] = [entry if symbol is None else 1 for entry, symbol in zip(row, found)]
    return tuple(symbols.get(n, entry) for n, entry in enumerate(raw_form(space(*rows))))


def _is_symbolic(weight: RawWeight) -> bool:
    return any(isinstance(entry, Expression) for entry in weight)


def _factored(weight: RawWeight, factors: Iterable[RingElement]) -> RingElement:
    if not _is_symbolic(weight):
        return prod(factors, QQ.one())
    ring = rings.symbolic_ring()

    def factored(factor: Expression) -> Expression:
        # Only a polynomial with rational coefficients is factored without Maxima.
        with suppress(TypeError, ValueError):
            if factor.variables() and factor.polynomial(QQ).degree() > 1:
                return factor.factor()
        return factor

    return prod((factored(ring(factor).expand()) for factor in factors), ring.one())


def casimir_value(space: Parent, weight: RawWeight, rho: RawWeight) -> RingElement:
    r"""
    Return `(\Lambda, \Lambda + 2\rho)`.

    EXAMPLES::

        sage: uosp(3, 0).casimir_eigenvalue([var('j')])
        (j + 1)*j
    """
    return _factored(weight, [space._form.inner_product(weight, plus(weight, plus(rho, rho)))])


def conditions(
    space: Parent, weight: RawWeight, rho: RawWeight, roots: Iterable[RawWeight]
) -> dict[Element, RingElement]:
    r"""
    Return `(\Lambda + \rho, \alpha)` for those of the ``roots`` that are isotropic.

    EXAMPLES::

        sage: uosp(2, 2).atypicality_conditions([1], [3])
        {delta_1 - epsilon_1: -4, delta_1 + epsilon_1: -2}
    """
    form, shifted = space._form, plus(weight, rho)
    isotropic = (root for root in roots if not form.inner_product(root, root))
    return {from_raw(space, root): _factored(weight, [form.inner_product(shifted, root)]) for root in isotropic}


def kac_dimension(space: Parent, weight: RawWeight) -> RingElement:
    """
    Return Kac's dimension formula, or refuse a weight for which it is known not to hold.

    EXAMPLES::

        sage: uosp(1, 2).typical_dimension([], [var('l')])
        2*l + 1
    """
    form = space._form
    if not _is_symbolic(weight):
        form.check_highest_weight(weight)
    roots, shifted = list(map(form.root, form.positive_keys)), plus(weight, form.rho)
    for root, value in conditions(space, weight, form.rho, roots).items():
        if value.is_trivial_zero() if isinstance(value, Expression) else not value:
            raise ValueError(
                f"the weight is atypical for the root {root}, so Kac's formula does not give its dimension: "
                "use the dimension() of simple_module"
            )
    even = [root for root in roots if not form.parity(root)]
    number = ZZ(2) ** (len(roots) - len(even)) / prod(euclidean(form.even_rho, root) for root in even)
    dimension = _factored(weight, [*(euclidean(shifted, root) for root in even), number])
    return dimension if _is_symbolic(weight) else ZZ(dimension)
