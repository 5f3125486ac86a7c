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
    """Return an entry that has variables as an element of ``SR``, and ``None`` for anything else."""
    if not isinstance(entry, (Expression, Polynomial, MPolynomial, FractionFieldElement)):
        return None
    if entry.parent().characteristic():
        raise ValueError(f"an entry of a weight must have the characteristic 0, unlike {entry}")
    symbol = rings.symbolic_ring()(entry)
    if not symbol.variables():
        return None
    if has_floats(as_number(symbol, "an entry of a weight")):
        raise ValueError(f"a symbolic entry of a weight must be exact: write {symbol} with fractions")
    return symbol


def _without_symbols(row: Any) -> tuple[Any, dict[int, Expression]]:
    """
    Return a row, or a single entry, with the number 1 in place of each symbol; and the symbols by their positions.

    A zero would not do, since one past the end of the row is not refused.
    """
    symbol = _as_symbol(row)
    if symbol is not None:
        return 1, {0: symbol}
    if not (is_row(row) or isinstance(row, FreeModuleElement)):
        return row, {}
    numbers = list(row)
    symbols = {}
    for position, entry in enumerate(row):
        symbol = _as_symbol(entry)
        if symbol is not None:
            numbers[position] = 1
            symbols[position] = symbol
    return numbers, symbols


def symbolic_weight(space: Parent, so: Any, sp: Any = None) -> RawWeight:
    """
    Return the coordinates of what a weight space reads as a weight, with symbols allowed among the entries.

    EXAMPLES::

        sage: from sage_uosp.algebras.formulas import symbolic_weight
        sage: symbolic_weight(uosp(5, 2).weight_space(), [var('m'), 0.5])
        (m, 1/2, 0)
    """
    so, sp = space._two_rows(so, sp)
    so, so_symbols = _without_symbols(so)
    sp, sp_symbols = _without_symbols(sp)
    coordinates = list(raw_form(space(so, sp)))
    for q, symbol in so_symbols.items():
        coordinates[q] = symbol
    for p, symbol in sp_symbols.items():
        coordinates[space._root_datum.m + p] = symbol
    return tuple(coordinates)


def _is_symbolic(weight: RawWeight) -> bool:
    return any(isinstance(entry, Expression) for entry in weight)


def _factored_polynomial(expression: Expression) -> Expression:
    """Return an expression in factors if it is a polynomial over the rationals. Any other would need Maxima."""
    with suppress(TypeError, ValueError):
        if expression.variables() and expression.polynomial(QQ).degree() > 1:
            return expression.factor()
    return expression


def _product(weight: RawWeight, factors: Iterable[RingElement]) -> RingElement:
    """Return the product of ``factors``: a rational number, or a factored expression if ``weight`` holds symbols."""
    if not _is_symbolic(weight):
        return prod(factors, QQ.one())
    ring = rings.symbolic_ring()
    return prod((_factored_polynomial(ring(factor).expand()) for factor in factors), ring.one())


def casimir_value(space: Parent, weight: RawWeight, rho: RawWeight) -> RingElement:
    r"""
    Return `(\Lambda, \Lambda + 2\rho)`.

    EXAMPLES::

        sage: uosp(3, 0).casimir_eigenvalue([var('j')])
        (j + 1)*j
    """
    shifted = plus(weight, plus(rho, rho))
    return _product(weight, [space._root_datum.inner_product(weight, shifted)])


def conditions(
    space: Parent, weight: RawWeight, rho: RawWeight, roots: Iterable[RawWeight]
) -> dict[Element, RingElement]:
    r"""
    Return `(\Lambda + \rho, \alpha)` for those of the ``roots`` that are isotropic.

    EXAMPLES::

        sage: uosp(2, 2).atypicality_conditions([1], [3])
        {delta_1 - epsilon_1: -4, delta_1 + epsilon_1: -2}
    """
    datum = space._root_datum
    shifted = plus(weight, rho)
    isotropic = (root for root in roots if not datum.inner_product(root, root))
    return {from_raw(space, root): _product(weight, [datum.inner_product(shifted, root)]) for root in isotropic}


def kac_dimension(space: Parent, weight: RawWeight) -> RingElement:
    """
    Return Kac's dimension formula, or refuse a weight for which it is known not to hold.

    EXAMPLES::

        sage: uosp(1, 2).typical_dimension([], [var('l')])
        2*l + 1
    """
    datum = space._root_datum
    if not _is_symbolic(weight):
        datum.check_highest_weight(weight)
    roots = [datum.root(key) for key in datum.positive_keys]
    for root, value in conditions(space, weight, datum.rho, roots).items():
        is_zero = value.is_trivial_zero() if isinstance(value, Expression) else not value
        if is_zero:
            raise ValueError(
                f"the weight is atypical for the root {root}, so Kac's formula does not give its dimension: "
                "use the dimension() of simple_module"
            )
    shifted = plus(weight, datum.rho)
    even_roots = [root for root in roots if not datum.parity(root)]
    odd_count = len(roots) - len(even_roots)
    factors = [euclidean(shifted, root) for root in even_roots]
    constant = ZZ(2) ** odd_count / prod(euclidean(datum.even_rho, root) for root in even_roots)
    dimension = _product(weight, [*factors, constant])
    return dimension if _is_symbolic(weight) else ZZ(dimension)
