r"""
Integrals of products of supertraces, without their expansion in the entries

There are four steps.

1. The scalars move into an exact ring.
2. Each term becomes a sum of states, which are products of necklaces (``_letters.py``). A single entry in a term is a
   supertrace too: `u_{ij} = \pm \operatorname{str}(u E_{ji})`. For an odd entry the matrix unit `E_{ji}` is odd. It is
   made even by a factor that is a new Grassmann generator, an *auxiliary* one, which is taken out again at the end.
3. The random matrices are taken out one after the other. The measure of each sums over its pairings
   (``_necklaces.py``), and has a weight for each type of their cycles.
4. What is left is a polynomial in supertraces of constants, and these get their values (``_keys.py``).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, reduce
from itertools import chain
from typing import Any, NamedTuple

from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.exact import Data
from sage_uosp.integration.exact._keys import SIZE_VARIABLE, WEIGHT_VARIABLES, KeySum, TraceVariables, add_multiple
from sage_uosp.integration.exact._letters import Letters
from sage_uosp.integration.exact._measures import Measure
from sage_uosp.integration.exact._necklaces import MatrixLetters, Necklaces, StateSum
from sage_uosp.integration.exact._scalars import ExactScalars
from sage_uosp.integration.polynomials._entry_numbers import EntryNumbers
from sage_uosp.integration.polynomials._lazy_products import GenericFactor, MatrixWord, TracePolynomial, WordTable
from sage_uosp.integration.polynomials.domains import Position
from sage_uosp.integration.weingarten.orthogonal import _cycle_code

# In a product of two sums of states, a state costs as much as so many keys, and so many pairs of keys cost one step.
_KEYS_PER_STATE = 10
_PAIRS_PER_STEP = 10


class WordSum(NamedTuple):
    """A sum of words of the superdimension ``sizes``. A ``WordTable`` has these two attributes too."""

    words: tuple[MatrixWord, ...]
    sizes: tuple[int, int]


class Term(NamedTuple):
    """The product of some supertraces, some entries, a monomial of the Grassmann parameters, and a scalar."""

    #: Each matrix with the exponent of its supertrace.
    traces: Iterable[tuple[WordSum | WordTable, int]]
    #: Each matrix with a row and a column, in the order of the product.
    entries: Sequence[tuple[WordSum, int, int]]
    mask: int
    scalar: Any


class Contraction:
    """
    The sum of ``terms`` with scalars in ``ring``, to be integrated in at most ``budget`` steps.

    The ``measures`` are those of the random matrices, by the ``matrix`` of their generic factors.
    """

    _necklaces_class: Any = Necklaces

    def __init__(self, terms: Sequence[Term], ring: Parent, measures: dict[Any, Measure], budget: float) -> None:
        self._measures = measures
        #: The degrees of the terms in each matrix, once they are integrated.
        self.degrees: set[int] = set()
        constants = _constant_matrices(terms)

        # All scalars go into one exact ring, and are taken from it again in the same order.
        scalars = [term.scalar for term in terms]
        for x in chain(*constants.values()):
            scalars += [c.constant_coefficient() for c in x.data.values()]
        self.scalars = ExactScalars(ring, scalars)
        numbers = self.scalars.numbers
        exact_values = iter(self.scalars.values)

        self._variables = TraceVariables(self.scalars)
        self._necklaces = self._necklaces_class(self._constant_term, budget)
        #: The part of the alphabet for each superdimension.
        self._letters = self._alphabet()

        self._terms = [(term, Terms(numbers, {term.mask: next(exact_values)})) for term in terms]
        self._exact_constants: dict[Any, Table] = {}
        for table, entries in constants.items():
            # The odd entries are no generators here, so the Grassmann parameters move down to the start.
            shift = len(table.numbers.odd_positions)  # type: ignore[attr-defined]
            exact = [Terms(numbers, {mask >> shift: next(exact_values) for mask in x.data}) for x in entries]
            size = table.shape[0]
            self._exact_constants[table] = Table(numbers, [exact[i * size : (i + 1) * size] for i in range(size)], size)

        masks = [table.support() for table in self._exact_constants.values()] + [term.mask for term in terms]
        #: The generators from this one on are no parameters, and serve as the auxiliary ones.
        self._first_auxiliary = max(masks, default=0).bit_length()
        self._supertrace_states = cache(self._states)

    def _alphabet(self) -> dict[tuple[int, int], Letters]:
        """Return the letters of each superdimension. Its transposes are under a metric if one of its groups has one."""
        metrics: dict[tuple[int, int], Any] = {}
        for measure in self._measures.values():
            sizes = measure.domain.sizes
            metrics[sizes] = metrics.get(sizes) or measure.domain.family.metric
        return {sizes: Letters(sizes, metric, self.scalars, self._necklaces) for sizes, metric in metrics.items()}

    def _letters_of(self, measure: Measure) -> Letters:
        return self._letters[measure.domain.sizes]

    def _has_letters(self) -> bool:
        """
        Return whether each argument can be written in the alphabet of its size.

        A vector is the first column of a matrix, which must be bosonic. And all metrics of one size must be equal.
        """
        measures = self._measures.values()
        if any(measure.is_vector and not measure.domain.k1 for measure in measures):
            return False
        families = {measure.domain.family for measure in measures if measure.domain.family.is_self_dual}
        return len(families) == len({family.sizes for family in families})

    def _random_letters(self, matrix: Any, measure: Measure) -> MatrixLetters:
        """Add a random matrix to the alphabet, and return its letters."""
        letters = self._necklaces.new_matrix(measure.domain.family.is_self_dual, measure.domain._is_hermitian)
        alphabet = self._letters_of(measure)
        alphabet.generic[matrix] = letters
        self._necklaces.declare_random(letters, alphabet.unit)
        return letters

    def _constant_term(self, necklace: str) -> tuple[str, Any]:
        """Return the value of a necklace of constants, as a key and a factor."""
        letters = next(letters for letters in self._letters.values() if letters.holds(necklace[0]))
        return self._variables.as_term(letters.supertrace(necklace))

    def _states(self, matrix: WordSum | WordTable, last_factors: MatrixWord = ()) -> StateSum:
        """Return the supertrace of a sum of words, times the product of some exact constants."""
        states: StateSum = defaultdict(dict)
        for word in matrix.words:
            exact_word = tuple(self._exact_constants.get(factor, factor) for factor in word)
            string, sign = self._letters[matrix.sizes].necklace(exact_word + last_factors)
            state, key, factor = self._necklaces.normal_form(string)
            if sign * factor:
                add_multiple(states[state], {key: sign}, factor)
        return states

    def _entries_as_supertraces(self, entries: Iterable[tuple[WordSum, int, int]]) -> tuple[list[StateSum], int]:
        """Return the entries as supertraces, each odd one times an auxiliary generator, and the number of these."""
        supertraces = []
        auxiliaries = 0
        for matrix, i, j in entries:
            k1, _ = matrix.sizes
            # The supertrace has a minus in the fermionic rows.
            sign = 1 if i < k1 else -1
            mask = 0
            if (i < k1) != (j < k1):
                mask = 1 << (self._first_auxiliary + auxiliaries)
                auxiliaries += 1
            matrix_unit = self._letters[matrix.sizes].matrix_unit(j, i, sign, mask)
            supertraces.append(self._supertrace_states(matrix, (matrix_unit,)))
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

    def _integrand_states(self) -> dict[int, StateSum]:
        """Return the integrand, by the number of auxiliary generators in it."""
        parts: dict[int, StateSum] = defaultdict(lambda: defaultdict(dict))
        for term, parameter in self._terms:
            factors, auxiliaries = self._entries_as_supertraces(term.entries)
            for matrix, exponent in term.traces:
                factors += [self._supertrace_states(matrix)] * exponent
            key, c = self._variables.as_term(parameter)
            constant: StateSum = {(): {key: c}}
            for state, coefficient in reduce(self._state_product, factors, constant).items():
                add_multiple(parts[auxiliaries][state], coefficient, 1)
        return parts

    def _integrated(self, states: StateSum, measure: Measure, letters: MatrixLetters) -> StateSum | None:
        """Return the integral of some states over one matrix, or ``None`` if its measure cannot contract them."""
        by_degree: dict[int, StateSum] = defaultdict(dict)
        for state, coefficient in states.items():
            by_degree[letters.degree("".join(state))][state] = coefficient
        for degree in by_degree:
            measure.domain.check_degree(degree, "the integrand")
        self.degrees.update(by_degree)
        variance = self._variables.as_symbol(measure.variance.value) if measure.variance else ""
        total: StateSum = defaultdict(dict)
        for degree, part in by_degree.items():
            sums = measure.pairing_sums(self._necklaces, letters, part, degree)
            if sums is None:
                return None
            for pairings, weights in sums:
                weight_of = cache(lambda variables, weights=weights: _weight(variables, weights))
                for state, coefficient in pairings.items():
                    add_multiple(total[state], _weighted(coefficient, weight_of), 1, variance * (degree // 2))
        return total

    def integral(self) -> list[tuple[Any, Data]] | None:
        """
        Return the value of the measures as a list of terms, or ``None`` if the integrand has to be expanded.

        A term is a weight times a Grassmann number in the parameters. The weight is 1, or a power of `M` at a symbolic
        size.
        """
        if not self._has_letters():
            return None
        matrices = [(measure, self._random_letters(matrix, measure)) for matrix, measure in self._measures.items()]
        polynomials: dict[tuple[int, Any], KeySum] = defaultdict(dict)
        with self._necklaces.bar:
            for auxiliaries, states in self._integrand_states().items():
                for measure, letters in matrices:
                    integrated = self._integrated(states, measure, letters)
                    if integrated is None:
                        return None
                    states = integrated
                for key, weight in states[()].items():
                    for power, c in _terms_in_size(weight):
                        polynomials[auxiliaries, power][key] = c
            return self._variables.evaluated(polynomials, self._first_auxiliary)


def terms_with_supertraces(polynomial: TracePolynomial) -> list[Term]:
    """Return those terms of a polynomial that have supertraces."""
    numbers = polynomial.numbers
    terms = []
    for traces, coefficient in polynomial.products.items():
        if not traces:
            continue
        for monomial, mask, scalar in numbers.expanded(coefficient):
            entries = [_as_entry(numbers, position) for position in monomial]
            minus_signs = sum(sign < 0 for _, sign in entries)
            terms.append(Term(traces, [entry for entry, _ in entries], mask, -scalar if minus_signs % 2 else scalar))
    return terms


def _as_entry(numbers: EntryNumbers, position: Position) -> tuple[tuple[WordSum, int, int], int]:
    """Return a variable as an entry of a generic matrix or of its inverse, and a sign."""
    n, (i, j) = numbers.domain._place_in_factor(position)
    domain = numbers.domain._factor_domains[n]
    is_conjugate = i < 0
    sign = 1
    if is_conjugate:
        # A conjugate is an entry of the inverse, but for the signs of K and of the supertranspose.
        i, j = ~j, ~i
        sign = domain.family.signs[i] * domain.family.signs[j]
        if j < domain.k1 <= i:
            sign = -sign
    word = (GenericFactor(is_inverse=is_conjugate, matrix=n),)
    return (WordSum((word,), domain.sizes), i, j), sign


def _constant_matrices(terms: Iterable[Term]) -> dict[Table, list[Terms]]:
    """Return the matrices of parameters in the supertraces of some terms, each with its entries row by row."""
    matrices = dict.fromkeys(matrix for term in terms for matrix, _ in term.traces)
    factors = dict.fromkeys(factor for matrix in matrices for word in matrix.words for factor in word)
    return {factor: list(chain(*factor.rows())) for factor in factors if isinstance(factor, Table)}


def _size_in_keys(states: StateSum) -> int:
    """Return the number of keys in a sum of states, with an allowance for each state."""
    return sum(_KEYS_PER_STATE + len(coefficient) for coefficient in states.values())


def _weight(variables: str, weights: dict[int, Any]) -> Any:
    """Return the value of a monomial in the size and the cycles, given the ``weights`` of the cycle types."""
    cycles = variables.lstrip(SIZE_VARIABLE)
    weight = weights.get(sum(_cycle_code(ord(cycle)) for cycle in cycles), 0)
    if cycles == variables:
        return weight
    return weight * PolynomialRing(QQ, "M").gen() ** (len(variables) - len(cycles))


def _weighted(polynomial: KeySum, weight_of: Any) -> KeySum:
    """Return a polynomial with the size and the cycles of each key replaced by their weight."""
    weighted: KeySum = defaultdict(int)
    for key, c in polynomial.items():
        traces = key.lstrip(WEIGHT_VARIABLES)
        weight = weight_of(key[: len(key) - len(traces)])
        if weight:
            weighted[traces] += weight * c
    return weighted


def _terms_in_size(weight: RingElement) -> list[tuple[RingElement, Rational]]:
    """Return the monomials of a number or of a polynomial in `M`, with their coefficients."""
    if not isinstance(weight, Polynomial):
        return [(QQ.one(), weight)]
    M = PolynomialRing(QQ, "M").gen()
    return [(M**j, c) for j, c in weight.dict().items()]
