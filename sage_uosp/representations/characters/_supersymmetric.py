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
    variables_and_degrees = [read_root_name(name) for name in polynomial.parent().variable_names()]
    terms = []
    for key, coefficient in polynomial.dict().items():
        # A univariate polynomial has a bare exponent as its key.
        exponents = [key] if key in ZZ else key
        weight = [QQ.zero()] * datum.rank
        for (name, degree), exponent in zip(variables_and_degrees, exponents):
            if not exponent:
                continue
            if name not in names:
                raise ValueError(f"a supercharacter of {datum} has the variables {', '.join(names)}, but not {name}")
            weight[names.index(name)] += QQ(exponent) / degree
        terms.append((compact(weight), as_integer(coefficient, "a coefficient of a supercharacter")))
    return summed(terms)


def _depends_on_t(datum: RootDatum, terms: Multiplicities) -> bool:
    r"""
    Return whether a sum of weights depends on `t` after the substitution `x_1 = y_1 = t`.

    Two weights give the same monomial if they differ by a multiple of the isotropic root `\epsilon_1 - \delta_1`. The
    exponent of `t` is the inner product with that root.
    """
    root = minus(datum.unit(0), datum.unit(datum.m))
    terms_with_t = []
    for weight, coefficient in terms.items():
        if datum.inner_product(weight, root):
            steps = QQ(weight[0]).floor()
            representative = minus(weight, tuple(steps * x for x in root))
            terms_with_t.append((representative, coefficient))
    return bool(summed(terms_with_t))


def _why_no_supercharacter(datum: RootDatum, terms: Multiplicities) -> str | None:
    """Return why a sum of weights is no supercharacter, or ``None`` if it is one."""
    for root in datum.even_simple_roots:
        for weight, coefficient in terms.items():
            dynkin_label = QQ(2 * euclidean(weight, root)) / euclidean(root, root)
            if dynkin_label not in ZZ:
                return "it has a weight that is not integral"
            reflection = minus(weight, tuple(dynkin_label * x for x in root))
            if terms.get(reflection) != coefficient:
                return "the Weyl group does not keep it"
    if 0 < datum.m < datum.rank and _depends_on_t(datum, terms):
        return "with x1 = y1 = t it depends on t; the ordinary character of a module with an odd part is none"
    return None


def simple_terms(datum: RootDatum, polynomial: RingElement) -> Graded:
    """Return the highest weights and the parities of the simple terms of a supercharacter, with integer factors."""
    terms = _coefficients_by_weight(datum, polynomial)
    reason = _why_no_supercharacter(datum, terms)
    if reason is not None:
        raise ValueError(f"{polynomial!s:.60} is no supercharacter of {datum}: {reason}")
    if not terms:
        return {}
    # With its default parity a weight has the sign of that parity, so the multiplicities may be negative.
    graded_terms = []
    for weight, coefficient in terms.items():
        parity = datum.parity(weight)
        graded_terms.append(((weight, parity), coefficient * (-1) ** parity))
    return composition_labels(datum, decomposed(datum, graded_terms), is_virtual=True)
