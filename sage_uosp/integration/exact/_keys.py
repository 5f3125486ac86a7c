r"""
Polynomials in cycles and in supertraces of constant matrices, which are what a contraction gives

A term of a Weingarten sum is `\mathrm{Wg}(\mu)` times a product of supertraces of constants. Each part of the cycle
type `\mu`, and each such supertrace, is held as a commuting *variable*, whose name is one character. A *key* is a
monomial in the variables, written as the sorted string of their names. The variable ``chr(n)`` with a small ``n`` is a
cycle of half length ``n``, and ``chr(0)`` is a symbolic size `M`. The others are those of :class:`TraceVariables`, so
a key starts with its sizes and its cycles.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from math import comb, prod
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.element import Expression

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.exact import Data, Numbers
from sage_uosp._core.numbers.symbolic_normal_form import LONG_EXPRESSION, AtomPolynomials
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.integration.exact._scalars import ExactScalars, as_symbolic

#: A polynomial in the variables: the coefficient of each key.
KeySum = dict[str, Any]

# The variables below this code are the size and the cycles.
_FIRST_TRACE_VARIABLE = 32
#: The supertrace of the unit matrix, where the size is a symbol.
SIZE_VARIABLE = chr(0)
#: The variables that the weight of a measure replaces.
WEIGHT_VARIABLES = "".join(map(chr, range(_FIRST_TRACE_VARIABLE)))

# The terms of a supergroup cancel, so a long expansion may have a short result. It is tried up to this length.
_LONGEST_EXPANSION = 15 * LONG_EXPRESSION

# What the value of one key costs, in the steps of a progress bar.
_STEPS_PER_KEY = 10


def add_multiple(total: KeySum, polynomial: KeySum, factor: Any, variables: str = "") -> None:
    """Add to ``total`` the product of ``polynomial``, the number ``factor`` and the ``variables``."""
    for key, c in polynomial.items():
        longer = "".join(sorted(key + variables)) if variables else key
        total[longer] = total.get(longer, 0) + factor * c


class TraceVariables:
    """The variables for Grassmann numbers over ``scalars``: supertraces of constants, and coefficients of terms."""

    def __init__(self, scalars: ExactScalars) -> None:
        self._scalars = scalars
        self._values: dict[str, Terms] = {}
        self._symbols: dict[str, Expression] = {}
        #: The variable of each of these expressions, by its text. Sage's own comparison would attempt a proof.
        self._symbol_variables: dict[str, str] = {}

    def _new_variable(self) -> str:
        return chr(_FIRST_TRACE_VARIABLE + len(self._values) + len(self._symbols))

    def as_symbol(self, expression: Expression) -> str:
        """Return the variable for an exact expression that is none of the scalars. It is multiplied in last."""
        variable = self._symbol_variables.setdefault(repr(expression), self._new_variable())
        self._symbols[variable] = expression
        return variable

    def as_term(self, value: Terms) -> tuple[str, Any]:
        """Return a key and a factor for a value. Only plain numbers are quick enough to be multiplied in at once."""
        has_generators = any(value.data)
        if not has_generators and self._scalars.numbers.ring in (QQ, rings.gaussian_field()):
            return "", value.body()
        if not value.data:
            return "", 0
        variable = self._new_variable()
        self._values[variable] = value
        return variable, 1

    def evaluated(self, polynomials: dict[tuple[int, Any], KeySum], first_auxiliary: int) -> list[tuple[Any, Data]]:
        """
        Return the values of polynomials in these variables. If they are long, they stay in terms of supertraces.

        Each polynomial stands under a pair ``(n, weight)``, and its value is returned with that weight. It has ``n``
        auxiliary generators from ``first_auxiliary`` on, which are taken out.
        """
        if not self._symbols:
            return self._evaluated(polynomials, first_auxiliary)
        by_symbols: dict[tuple[int, Any], KeySum] = defaultdict(dict)
        for (auxiliaries, weight), polynomial in polynomials.items():
            for key, c in polynomial.items():
                symbols = "".join(filter(self._symbols.__contains__, key))
                others = "".join(filter(self._values.__contains__, key))
                by_symbols[auxiliaries, (weight, symbols)][others] = c
        values = []
        for (weight, symbols), data in self._evaluated(by_symbols, first_auxiliary):
            factors = [self._symbols[variable] for variable in symbols]
            values.append((weight, {mask: as_symbolic(c).mul(*factors) for mask, c in data.items()}))
        return values

    def _evaluated(self, polynomials: dict[tuple[int, Any], KeySum], first_auxiliary: int) -> list[tuple[Any, Data]]:
        """Return :meth:`evaluated` for polynomials without the variables of :meth:`as_symbol`."""
        scalars = self._scalars
        keys = {key for polynomial in polynomials.values() for key, c in polynomial.items() if c}
        values = {variable: self._values[variable] for variable in set().union(*keys)}

        def results(values: dict[str, Terms], numbers: Numbers) -> Iterator[tuple[Any, Terms]]:
            work = _STEPS_PER_KEY * len(keys) * len(polynomials)
            for (auxiliaries, weight), polynomial in with_progress_if_long(
                polynomials.items(), len(polynomials), work, "summing"
            ):
                terms = sorted((key, c) for key, c in polynomial.items() if c)
                value = _horner(terms, values, numbers)
                for generator in reversed(range(first_auxiliary, first_auxiliary + auxiliaries)):
                    value = -value.derivative(generator)
                yield weight, value

        if not scalars.reading or _longest_product(scalars.reading, keys, values) <= _LONGEST_EXPANSION:
            expanded = list(results(values, scalars.numbers))
            if all(scalars.length(c) <= LONG_EXPRESSION for _, value in expanded for c in value.data.values()):
                return [(weight, self._exported(value)) for weight, value in expanded]
        # The symbolic ring leaves a product of sums as it is.
        symbolic = numbers_of(rings.symbolic_ring())
        expressions = {variable: Terms(symbolic, self._exported(x, scalars.bits)) for variable, x in values.items()}
        return [(weight, value.data) for weight, value in results(expressions, symbolic)]

    def _exported(self, value: Terms, bits: int | None = None) -> Data:
        """Return the coefficients of a value as exact numbers, or as symbolic expressions of so many ``bits``."""
        return {mask: self._scalars.exported(c, bits) for mask, c in value.data.items()}


def _longest_product(reading: AtomPolynomials, keys: Iterable[str], values: dict[str, Terms]) -> int:
    """Return about how many terms the longest of the keys has, when it is expanded with these values."""
    lengths = {}
    degrees = {}
    for variable, value in values.items():
        polynomials = [part for c in value.data.values() for part in reading.parts(c)]
        lengths[variable] = max(part.number_of_terms() for part in polynomials)
        degrees[variable] = max(part.degree() for part in polynomials)
    symbols = reading.polynomials.ngens()

    def length(key: str) -> int:
        products_of_terms = prod(comb(lengths[variable] + k - 1, k) for variable, k in Counter(key).items())
        degree = sum(map(degrees.__getitem__, key))
        return min(products_of_terms, comb(symbols + degree, symbols))

    return max(map(length, keys), default=0)


def _horner(terms: list[tuple[str, Any]], values: dict[str, Terms], numbers: Numbers) -> Terms:
    """Return the value of a sum of sorted keys with their coefficients. Keys that start alike share that factor."""
    total = Terms(numbers, {})
    for variable, group in groupby(terms, lambda term: term[0][:1]):
        quotient = [(key[1:], c) for key, c in group]
        if variable:
            total += values[variable] * _horner(quotient, values, numbers)
        else:
            _, constant = quotient[0]
            total += constant
    return total
