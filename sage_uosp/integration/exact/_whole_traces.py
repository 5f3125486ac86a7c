"""
Moments in which supertraces and products of matrices run over all rows of the symbolic size

The integrand is a formal expression, and all of it is contracted. Three kinds of constants occur in its necklaces.

- The *matrix units* come from entries. Only the rows that they name matter, so they are explicit matrices in a small
  *model*, which has these rows and one more, for the column of a vector.
- The unit matrix, the parity and the metric are *uniform*: they act alike on all rows of one parity. So the supertrace
  of a product of them is `M` times a diagonal entry, which the model shows.
- The symbolic constants have letters like those of a random matrix, which are never taken out.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby, product
from math import prod
from typing import Any

from sage.structure.parent import Parent

from sage_uosp._core.metric import Metric
from sage_uosp._core.numbers import rings
from sage_uosp._core.support import limits
from sage_uosp.integration._layout import Layout, flattened
from sage_uosp.integration.exact._contraction import Contraction, Term, WordSum
from sage_uosp.integration.exact._entrywise import Entrywise
from sage_uosp.integration.exact._keys import SIZE_VARIABLE
from sage_uosp.integration.exact._letters import Letters
from sage_uosp.integration.exact._measures import Measure, ProductMeasure
from sage_uosp.integration.exact._scalars import as_symbolic, has_symbols
from sage_uosp.integration.exact._short_necklaces import ShortNecklaces
from sage_uosp.integration.exact.integrands import Integrand, _called, _is_function
from sage_uosp.integration.polynomials import _formal as formal
from sage_uosp.integration.polynomials import _formal_words as words
from sage_uosp.integration.polynomials._formal import NO_INDEX, Formal
from sage_uosp.integration.polynomials._formal_words import NamedMatrix
from sage_uosp.integration.polynomials._lazy_products import GenericFactor

_ONLY_THE_SIZE = "whole traces know only M and the supertraces of constants: use traces='corner', or a fixed size"


class Model:
    """The rows of an integrand ``f``, renumbered. The fermionic ones stay together in sets of ``step``."""

    def __init__(self, f: Formal, step: int) -> None:
        p, q = f.sizes
        positions = [factor.position or () for monomial in f.terms for factor, _ in monomial.factors()]
        named = sorted({index for position in positions for index in position} - {NO_INDEX})
        bosons = [index for index in named if not f.is_fermionic(index)]
        sets = sorted({(index - p) // step for index in named if f.is_fermionic(index)})
        #: The numbers of bosonic and of fermionic rows that the entries name.
        self.named_sizes = len(bosons), step * len(sets)
        # Each parity of the group needs a row, on which the uniform matrices show.
        bosonic = max(len(bosons), 1 if p or not q else 0) + 1
        self.sizes = bosonic, step * max(len(sets), 1 if q else 0)
        fermions = [p + step * n + k for n in sets for k in range(step)]
        #: The row of the model for each index.
        self.rows = {index: row for row, index in enumerate([NO_INDEX, *bosons])}
        self.rows.update((index, row) for row, index in enumerate(fermions, start=bosonic))

    def terms(self, f: Formal) -> list[Term]:
        """Return the terms of the integrand, with their entries in the model."""
        terms = []
        for monomial, coefficient in f.terms.items():
            traces = []
            entries = []
            for (word, position), exponent in monomial.factors():
                matrix = WordSum((word,), self.sizes)
                if position is None:
                    traces.append((matrix, exponent))
                else:
                    entries += [(matrix, self.rows[position[0]], self.rows[position[1]])] * exponent
            for mask, c in coefficient.data.items():
                terms.append(Term(traces, entries, mask, coefficient.numbers.decode(c)))
        return terms


class _WholeContraction(Contraction):
    """The contraction in a ``model``, of terms that may hold the symbolic ``constants``."""

    _necklaces_class = ShortNecklaces

    def __init__(
        self,
        terms: Sequence[Term],
        ring: Parent,
        measures: dict[Any, Measure],
        model: Model,
        constants: Iterable[NamedMatrix],
    ) -> None:
        self._sizes = model.sizes
        super().__init__(terms, ring, measures, limits.CONTRACTION.value)
        self._model_letters = letters = self._letters[model.sizes]
        self._necklaces.letters = letters
        bosonic, _ = model.sizes
        parity = {(i, i): 1 if i < bosonic else -1 for i in range(sum(model.sizes))}
        self._exact_constants = {words.PARITY: letters.sparse(parity), words.COLUMN: letters.matrix_unit(0, 0, 1, 0)}
        #: The factor that each letter of a symbolic constant stands for.
        self._symbolic: dict[str, GenericFactor] = {}
        for matrix in constants:
            # A projector is its own transpose and adjoint.
            letters.generic[matrix] = self._necklaces.new_matrix(matrix.rank is not None, matrix.is_hermitian)
            for is_inverse, is_transposed in product((True, False), repeat=2):
                factor = GenericFactor(is_inverse, is_transposed, matrix)
                self._symbolic[letters.generic_letter(factor)] = factor
            if matrix.rank is not None:
                self._necklaces.projectors[letters.generic[matrix].plain] = matrix.origin

    def _alphabet(self) -> dict[tuple[int, int], Letters]:
        has_metric = any(measure.domain.family.is_self_dual for measure in self._measures.values())
        metric = Metric(self._sizes[0], (1,) * sum(self._sizes)) if has_metric else None
        return {self._sizes: Letters(self._sizes, metric, self.scalars, self._necklaces)}

    def _letters_of(self, measure: Measure) -> Letters:
        return self._model_letters

    def _has_letters(self) -> bool:
        return True

    def _is_uniform(self, string: str) -> bool:
        """Return whether a product of explicit constants is free of matrix units, which have a single entry."""
        return all(self._model_letters.product(letter).count() > 1 for letter in string)

    def _diagonal_entry(self, string: str) -> int:
        """Return the entry that a uniform matrix has all along its diagonal. It is 1, -1 or 0."""
        table = self._model_letters.product(string)
        diagonal = [table.entry(i, i) for i in range(1, table.shape[0])]
        for value in (1, -1, 0):
            if all((x - value).is_zero() for x in diagonal):
                return value
        raise ValueError(
            "through its supertransposes, this mean depends on the numbers of bosonic and of fermionic rows, and "
            f"{_ONLY_THE_SIZE}"
        )

    def _constant_term(self, necklace: str) -> tuple[str, Any]:
        starts = [n for n, letter in enumerate(necklace) if letter in self._symbolic]
        if starts:
            return self._symbolic_term(necklace[starts[0] :] + necklace[: starts[0]])
        if self._is_uniform(necklace):
            return SIZE_VARIABLE, self._diagonal_entry(necklace)
        return super()._constant_term(necklace)

    def _symbolic_term(self, necklace: str) -> tuple[str, Any]:
        """Return the value of a necklace that starts with a symbolic constant. Only signs may stand between these."""
        factors = tuple(self._symbolic[letter] for letter in necklace if letter in self._symbolic)
        groups = groupby(necklace, self._symbolic.__contains__)
        runs = ["".join(run) for is_symbolic, run in groups if not is_symbolic]
        if any(self._model_letters.product(run).is_zero() for run in runs):
            return "", 0
        text = "*".join(map(words.label, factors))
        if not all(map(self._is_uniform, runs)):
            raise ValueError(f"this mean depends on entries of {text}, and {_ONLY_THE_SIZE}")
        matrices = [factor.matrix for factor in factors]
        if all(matrix.rank is not None and matrix.origin == matrices[0].origin for matrix in matrices):
            # Orthogonal projectors commute with the uniform matrices.
            sign = self._diagonal_entry("".join(runs))
        else:
            sign = prod(map(self._diagonal_entry, runs))
            if not sign or self._has_ambiguous_transposes(factors):
                raise ValueError(f"this mean depends on {text} with a metric or a parity in it, and {_ONLY_THE_SIZE}")
        value = words.supertrace_symbol(factors)
        if value.is_trivial_zero():
            return "", 0
        return self._variables.as_symbol(value), sign

    def _has_ambiguous_transposes(self, factors: Sequence[GenericFactor]) -> bool:
        """Return whether a product has another supertrace than its transpose, as `A B^{st}` has with odd entries."""
        if self._model_letters.metric is not None or self._sizes[0] == 1:
            return False
        return len({factor.is_transposed for factor in factors if factor.matrix.rank is None}) > 1


class WholeIntegrand(Integrand):
    """A formal number ``f``, as an integrand over the random matrices that are the keys of ``measures``."""

    def __init__(self, f: Formal, measures: dict[NamedMatrix, Measure]) -> None:
        self._random = list(measures)
        degrees = [_degrees(monomial) for monomial in f.terms]
        matrices = dict.fromkeys(matrix for counts in degrees for matrix in counts)
        if any(matrix.is_random and matrix not in measures for matrix in matrices):
            raise ValueError(
                "the integrand holds an argument of another moment: give all the independent matrices to one function"
            )
        #: The symbolic constants.
        self.constants = [matrix for matrix in matrices if not matrix.is_random]
        #: The degree in each argument.
        self.degrees = [max((counts[matrix] for counts in degrees), default=0) for matrix in measures]
        for measure, degree in zip(measures.values(), self.degrees):
            measure.domain.check_degree(degree, "the integrand")
        if self.constants or any(measure.variance for measure in measures.values()):
            f = f.over(f.algebra.change_ring(rings.symbolic_ring()))
        self._formal = f
        self._parameters = f.algebra
        self._terms = {}
        self.model = Model(f, max(measure.domain.family.fermionic_step for measure in measures.values()))

    def _has_parameter(self, name: str) -> bool:
        if not has_symbols(self._parameters.base_ring()):
            return False
        scalars = (as_symbolic(term.scalar) for term in self.model.terms(self._formal))
        return any(str(symbol) == name for c in scalars for symbol in c.variables())

    def _contract_supertraces(self, measure: ProductMeasure) -> None:
        terms = self.model.terms(self._formal)
        measures = dict(zip(self._random, measure.factors))
        contraction = _WholeContraction(terms, self._parameters.base_ring(), measures, self.model, self.constants)
        self._contracted = contraction.integral() or ()
        self._bits = contraction.scalars.bits


def _degrees(monomial: formal.Monomial) -> Counter[NamedMatrix]:
    """Return how often each matrix occurs in a term."""
    counts: Counter[NamedMatrix] = Counter()
    for (word, _), exponent in monomial.factors():
        for factor in word:
            if isinstance(factor, GenericFactor):
                counts[factor.matrix] += exponent
    return counts


def _flattened(value: Any, sizes: tuple[int, int]) -> tuple[Layout, list[Any]]:
    """Return the layout and the entries of a value. Of a formal matrix or vector, these are the rows of the group."""
    if not isinstance(value, Formal) or value.shape == formal.NUMBER:
        return flattened(value)
    indices = range(sum(sizes))
    if value.shape == formal.MATRIX:
        return Layout("supermatrix", sizes), [value[i, j] for i in indices for j in indices]
    kind = "supervector" if value.shape == formal.COLUMN else "row supervector"
    return Layout(kind, sizes), [value[i] for i in indices]


def read_whole_integrand(measure: ProductMeasure, f: Any) -> Entrywise:
    """Return the entries of the function ``f`` at formal arguments, as instances of :class:`WholeIntegrand`."""
    measures = {}
    arguments: list[Formal] = []
    for n, factor in enumerate(measure.factors):
        domain = factor.domain
        domain.family.require_no_minus_signs("whole traces", "use traces='corner'")
        name = domain._variable_name(0, 0)[0] + (str(n + 1) if len(measure.factors) > 1 else "")
        matrix = NamedMatrix(name, object(), True, is_unitary=domain._is_group, is_hermitian=domain._is_hermitian)
        measures[matrix] = factor
        arguments.append(Formal.of(matrix, domain.sizes, formal.COLUMN if factor.is_vector else formal.MATRIX))
        arguments[0].check_rows(domain.sizes)

    def integrand(entry: Any) -> WholeIntegrand:
        number = arguments[0].read(entry)
        if number is None or number.shape != formal.NUMBER:
            raise TypeError(f"the integrand must be a polynomial in supertraces and entries, not {entry!r:.60}")
        return WholeIntegrand(number, measures)

    value = _called(f, arguments, formal.no_polynomial) if _is_function(f) else f
    layout, entries = _flattened(value, arguments[0].sizes)
    return Entrywise(layout, list(map(integrand, entries)))
