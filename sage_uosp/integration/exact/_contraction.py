r"""
Integrals of products of supertraces, without their expansion in the entries

There are four steps.

1. The scalars move into an exact ring.
2. Each term becomes a sum of states, which are products of necklaces (``_letters.py``). A single entry in a term is a
   supertrace too: `u_{ij} = \pm \operatorname{str}(u E_{ji})`. For an odd entry the matrix unit `E_{ji}` is odd. It is
   made even by a factor that is a new Grassmann generator, an *auxiliary* one, which is taken out again at the end.
3. The sum over the pairings gives a polynomial in cycles and in supertraces of constants (``_necklaces.py``).
4. The Weingarten function replaces the cycles, and the supertraces get their values (``_keys.py``).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, reduce
from itertools import chain
from math import factorial
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.exact import Data
from sage_uosp.integration.exact._keys import CYCLE_VARIABLES, KeySum, TraceVariables, add_multiple
from sage_uosp.integration.exact._letters import Letters
from sage_uosp.integration.exact._necklaces import Necklaces, StateSum
from sage_uosp.integration.exact._scalars import ExactScalars
from sage_uosp.integration.polynomials._lazy_products import (
    GenericFactor,
    MatrixWord,
    TraceMonomial,
    TracePolynomial,
    WordTable,
    constant_factors,
)
from sage_uosp.integration.weingarten.orthogonal import _DETERMINANT_SHIFT, Monomial, MonomialIntegrals, _cycle_code

# In a product of two sums of states, a state costs as much as so many keys, and so many pairs of keys cost one step.
_KEYS_PER_STATE = 10
_PAIRS_PER_STEP = 10

#: A sum over pairings that waits for its weights: the number of its auxiliary generators, the sum, the Weingarten
#: function by cycle code, and a common factor.
_PairingSum = tuple[int, KeySum, dict[int, Any], Rational]


class Contraction:
    """The terms of ``polynomial`` that have supertraces, to be integrated in at most ``budget`` steps."""

    def __init__(self, polynomial: TracePolynomial, budget: float) -> None:
        entries = polynomial.numbers
        self._domain = entries.domain
        self._metric = self._domain.family.metric
        #: The degrees of the terms, once they are integrated.
        self.degrees: set[int] = set()

        terms = _terms_with_supertraces(polynomial)
        constants = _constant_matrices(traces for traces, *_ in terms)

        # All scalars go into one exact ring, and are taken from it again in the same order.
        scalars = [scalar for *_, scalar in terms]
        for x in chain(*constants.values()):
            scalars += [c.constant_coefficient() for c in x.data.values()]
        self.scalars = ExactScalars(entries.scalars.ring, scalars)
        numbers = self.scalars.numbers
        exact_values = iter(self.scalars.values)

        self._variables = TraceVariables(self.scalars)
        self._necklaces = Necklaces(self._domain.family.is_self_dual, self._constant_term, budget)
        self._letters = Letters(self._domain, self.scalars, self._necklaces)

        self._terms: list[tuple[TraceMonomial, Monomial, Terms]] = [
            (traces, monomial, Terms(numbers, {mask: next(exact_values)})) for traces, monomial, mask, _ in terms
        ]
        # The odd entries are no generators here, so the Grassmann parameters move down to the start.
        odd_entries = len(entries.odd_positions)
        self._exact_constants: dict[Table, Table] = {}
        for table, table_entries in constants.items():
            exact = [
                Terms(numbers, {mask >> odd_entries: next(exact_values) for mask in x.data}) for x in table_entries
            ]
            self._exact_constants[table] = self._letters.table(exact)

        masks = [table.support() for table in self._exact_constants.values()] + [mask for _, _, mask, _ in terms]
        #: The generators from this one on are no parameters, and serve as the auxiliary ones.
        self._first_auxiliary = max(masks, default=0).bit_length()
        self._supertrace_states = cache(self._find_supertrace_states)

    def _constant_term(self, necklace: str) -> tuple[str, Any]:
        """Return the value of a necklace of constants, as a key and a factor."""
        return self._variables.as_term(self._letters.supertrace(necklace))

    def _states(self, words: Iterable[MatrixWord]) -> StateSum:
        """Return the sum of the supertraces of words whose constants are exact."""
        states: StateSum = defaultdict(dict)
        for word in words:
            string, sign = self._letters.necklace(word)
            state, key, factor = self._necklaces.normal_form(string)
            if sign * factor:
                add_multiple(states[state], {key: sign}, factor)
        return states

    def _find_supertrace_states(self, matrix: WordTable) -> StateSum:
        """Return the supertrace of a sum of words of the integrand."""

        @cache
        def rewritten(factor: GenericFactor | Table) -> MatrixWord:
            if isinstance(factor, Table):
                return (self._exact_constants[factor],)
            if self._metric is None or not factor.is_transposed:
                return (factor,)
            # On a group with the metric L, the supertranspose of u is L u^-1 L^T.
            L = self._letters.sparse(self._metric.entries())
            return L, GenericFactor(is_inverse=not factor.is_inverse), L.transpose()

        return self._states(tuple(chain(*map(rewritten, word))) for word in matrix.words)

    def _entries_as_supertraces(self, monomial: Monomial) -> tuple[list[StateSum], int]:
        """Return the entries as supertraces, each odd one times an auxiliary generator, and the number of these."""
        k1 = self._domain.k1
        signs = self._domain.family.signs
        supertraces = []
        auxiliaries = 0
        for position in monomial:
            i, j = position
            is_conjugate = i < 0
            sign = 1
            if is_conjugate:
                # A conjugate is an entry of the inverse, but for the signs of K and of the supertranspose.
                i, j = ~j, ~i
                sign = signs[i] * signs[j]
                if j < k1 <= i:
                    sign = -sign
            if i >= k1:
                # The supertrace has a minus in the fermionic rows.
                sign = -sign
            mask = 0
            if self._domain.parity(position):
                mask = 1 << (self._first_auxiliary + auxiliaries)
                auxiliaries += 1
            matrix_unit = self._letters.sparse({(j, i): sign}, mask)
            supertraces.append(self._states([(GenericFactor(is_inverse=is_conjugate), matrix_unit)]))
        return supertraces, auxiliaries

    def _state_product(self, left: StateSum, right: StateSum) -> StateSum:
        """Return the product of two sums of states."""
        self._necklaces.spend(_size_in_keys(left) * _size_in_keys(right) / _PAIRS_PER_STEP)
        states: StateSum = defaultdict(dict)
        for left_state, left_coefficient in left.items():
            for right_state, right_coefficient in right.items():
                total = states[tuple(sorted(left_state + right_state))]
                for key, c in right_coefficient.items():
                    add_multiple(total, left_coefficient, c, key)
        return states

    def _homogeneous_parts(self) -> dict[tuple[int, int], StateSum]:
        """Return the integrand by its degree, and by the number of auxiliary generators in it."""
        parts: dict[tuple[int, int], StateSum] = defaultdict(lambda: defaultdict(dict))
        for traces, monomial, parameter in self._terms:
            factors, auxiliaries = self._entries_as_supertraces(monomial)
            for matrix, exponent in traces:
                factors += [self._supertrace_states(matrix)] * exponent
            key, c = self._variables.as_term(parameter)
            constant: StateSum = {(): {key: c}}
            for state, coefficient in reduce(self._state_product, factors, constant).items():
                degree = self._necklaces.degree("".join(state))
                add_multiple(parts[degree, auxiliaries][state], coefficient, 1)
        return parts

    def integral(self, integrals: MonomialIntegrals, connected: bool) -> list[tuple[Any, Data]] | None:
        """
        Return the integral, or twice that over the identity component if ``connected``, as a list of terms.

        A term is a weight times a Grassmann number in the parameters. The weight is 1, or a power of `M` if the
        ``integrals`` have a symbolic size. The result is ``None`` if a term of the integrand can tell the components of
        a group with odd entries apart.
        """
        with self._necklaces.bar:
            sums = self._pairing_sums(integrals, connected)
            if sums is None:
                return None
            return self._variables.evaluated(_weighted(sums), self._first_auxiliary)

    def _pairing_sums(self, integrals: MonomialIntegrals, connected: bool) -> list[_PairingSum] | None:
        """Return the sums over the pairings for :meth:`integral`, or ``None`` as it does."""
        k1, k2 = self._domain.k1, self._domain.k2
        sums = []
        for (degree, auxiliaries), states in self._homogeneous_parts().items():
            self.degrees.add(degree)
            if connected and self._domain.may_tell_components(degree):
                if k2:
                    return None
                # This is the formula of MonomialIntegrals.against_determinant. The derivatives bring one more k1!.
                derivatives = self._necklaces.determinant_of_derivatives(states, degree, k1)
                weights = integrals.weights((degree - k1) // 2, _DETERMINANT_SHIFT)
                pairings = self._necklaces.pairings(derivatives, degree - k1)
                sums.append((auxiliaries, pairings, weights, QQ((1, factorial(k1) ** 2))))
            pairings = self._necklaces.pairings(states, degree)
            if pairings:
                sums.append((auxiliaries, pairings, integrals.weights(degree // 2), QQ.one()))
        return sums


def _terms_with_supertraces(polynomial: TracePolynomial) -> list[tuple[TraceMonomial, Monomial, int, Any]]:
    """Return each such term as its supertraces, its entries, its monomial of Grassmann parameters, and its scalar."""
    terms = []
    for traces, coefficient in polynomial.products.items():
        if traces:
            for monomial, mask, scalar in polynomial.numbers.expanded(coefficient):
                terms.append((traces, monomial, mask, scalar))
    return terms


def _constant_matrices(products: Iterable[TraceMonomial]) -> dict[Table, list[Terms]]:
    """Return the matrices of parameters in products of supertraces, each with its entries row by row."""
    constants = {}
    for traces in dict.fromkeys(products):
        for table in constant_factors(traces):
            if table not in constants:
                constants[table] = list(chain(*table.rows()))
    return constants


def _size_in_keys(states: StateSum) -> int:
    """Return the number of keys in a sum of states, with an allowance for each state."""
    return sum(_KEYS_PER_STATE + len(coefficient) for coefficient in states.values())


def _weighted(sums: list[_PairingSum]) -> dict[tuple[int, Any], KeySum]:
    """
    Return the total of the sums with the Weingarten function in place of the cycles in each key.

    There is one polynomial for each number of auxiliary generators and each power of a symbolic size `M`.
    """

    @cache
    def code_of(cycles: str) -> int:
        return sum(_cycle_code(ord(cycle)) for cycle in cycles)

    polynomials: dict[tuple[int, Any], KeySum] = defaultdict(lambda: defaultdict(int))
    for auxiliaries, pairings, weights, scale in sums:
        weight_terms = {code: _terms_in_size(weight * scale) for code, weight in weights.items()}
        for key, count in pairings.items():
            traces = key.lstrip(CYCLE_VARIABLES)
            cycles = key[: len(key) - len(traces)]
            for power, c in weight_terms.get(code_of(cycles), ()):
                polynomials[auxiliaries, power][traces] += c * count
    return polynomials


def _terms_in_size(weight: RingElement) -> list[tuple[RingElement, Rational]]:
    """Return the monomials of a rational number or of a polynomial in `M`, with their coefficients."""
    if weight.parent() is QQ:
        return [(QQ.one(), weight)]
    M = weight.parent().gen()
    return [(M**j, c) for j, c in weight.dict().items()]
