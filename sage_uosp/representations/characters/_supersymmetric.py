"""
From a Laurent polynomial back to the simple supercharacters whose sum it is

By Sergeev and Veselov [SV]_, the supercharacters are the polynomials that the Weyl group keeps, and that do not
depend on `t` after the substitution `x_1 = y_1 = t`.
"""

from __future__ import annotations

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp.algebras.root_datum import RootDatum, compact, euclidean, minus
from sage_uosp.representations.characters._composition import composition_labels
from sage_uosp.representations.characters._fractional_powers import read_root_name
from sage_uosp.representations.characters.even_decomposition import Graded, Multiplicities, decomposed, summed


def _coefficients_by_weight(datum: RootDatum, polynomial: RingElement) -> Multiplicities:
    """Return the coefficient of each weight, by the names of the variables."""
    names = [f"x{q + 1}" for q in range(datum.m)] + [f"y{p + 1}" for p in range(datum.rank - datum.m)]
    roots = [read_root_name(name) for name in polynomial.parent().variable_names()]
    terms = []
    for exponents, c in polynomial.dict().items():
        weight = [QQ.zero()] * datum.rank
        for (name, degree), exponent in zip(roots, [exponents] if exponents in ZZ else exponents):
            if exponent and name not in names:
                raise ValueError(f"a supercharacter of {datum} has the variables {', '.join(names)}, but not {name}")
            if exponent:
                weight[names.index(name)] += QQ(exponent) / degree
        terms.append((compact(weight), as_integer(c, "a coefficient of a supercharacter")))
    return summed(terms)


def _fault(datum: RootDatum, terms: Multiplicities) -> str | None:
    """Return why a sum of weights is no supercharacter, or ``None`` if it is one."""
    for root in datum.even_simple_roots:
        for weight, c in terms.items():
            steps = QQ(2 * euclidean(weight, root)) / euclidean(root, root)
            if steps not in ZZ:
                return "it has a weight that is not integral"
            if terms.get(minus(weight, tuple(steps * x for x in root))) != c:
                return "the Weyl group does not keep it"
    if 0 < datum.m < datum.rank:
        root = minus(datum.unit(0), datum.unit(datum.m))
        # Weights that differ by multiples of this isotropic root give the same power of t.
        strings = (
            (minus(weight, tuple(QQ(weight[0]).floor() * x for x in root)), c)
            for weight, c in terms.items()
            if datum.inner_product(weight, root)
        )
        if summed(strings):
            return "with x1 = y1 = t it depends on t; the ordinary character of a module with an odd part is none"
    return None


def simple_terms(datum: RootDatum, polynomial: RingElement) -> Graded:
    """Return the highest weights and the parities of the simple terms of a supercharacter, with integer factors."""
    terms = _coefficients_by_weight(datum, polynomial)
    if fault := _fault(datum, terms):
        raise ValueError(f"{polynomial!s:.60} is no supercharacter of {datum}: {fault}")
    # With its default parity a weight has the sign of that parity, so the multiplicities may be negative.
    labels = (((weight, datum.parity(weight)), c * (-1) ** datum.parity(weight)) for weight, c in terms.items())
    return composition_labels(datum, decomposed(datum, labels), is_virtual=True) if terms else {}
