"""
What the infinite sets of patterns share: those with rising rows, and those with falling ones

The *grade* of a pattern says how far these rows have moved. Each grade has finitely many patterns.
"""

from __future__ import annotations

import builtins
from collections.abc import Callable, Iterator
from itertools import takewhile
from typing import Any, NoReturn

import numpy as np
from sage.categories.infinite_enumerated_sets import InfiniteEnumeratedSets
from sage.categories.sets_with_grading import SetsWithGrading
from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.sage_workarounds import CACHED_BY_PARENTS, NEED_GENERATORS, copying, refusing
from sage_uosp.base.saving import saved_call
from sage_uosp.patterns._graded_ranking import GradedOrder
from sage_uosp.patterns.enumerated import PatternSlice
from sage_uosp.patterns.pattern import Pattern
from sage_uosp.patterns.scheme import DoubledEntries

#: The grades of the patterns that serve as examples.
_SAMPLE_GRADES = (0, 1, 2, 7, 100)


def _middle(low: Any, high: Any) -> Any:
    """Return a doubled entry halfway between two others."""
    return low + 2 * (int(high - low) // 4)


class GradedPattern(Pattern):
    """
    A pattern of an infinite set, in which it comes after those of lower grades.

    EXAMPLES::

        sage: P = gl((1, 1)).discrete_series([1/2, -1/2]).indices()
        sage: P[3], P[3] < P[4]
        ([[1/2, -1/2], [-4]], True)
    """

    def grade(self) -> Integer:
        """
        Return by how much the entries have risen, or fallen, beyond the 1/2 by which each must move in a step.

        EXAMPLES::

            sage: uosp((1, 2), 0).discrete_series([3]).basis().keys()([[3], [21/2]]).grade()
            7
        """
        return ZZ(self.parent()._order.grade(self._entries))

    def _compare(self, other: Element, relation: Any) -> bool:
        if not (isinstance(other, Pattern) and other.parent() is self.parent()):
            return super()._compare(other, relation)
        key = self.parent()._order.sorting_key
        return bool(relation(key(self._entries), key(other._entries)))


@copying(CACHED_BY_PARENTS)
@refusing(NEED_GENERATORS)
class GradedPatterns(UniqueRepresentation, Parent):
    """
    An infinite set of patterns, which come by their grades. Counting, ranking and sampling list nothing.

    EXAMPLES::

        sage: gl((2, 2)).discrete_series([3/2, 1/2, -1/2, -3/2]).indices().generating_series().factor()
        (z - 1)^-4
    """

    #: A subclass gives the order, and is a set with a scheme.
    _order: GradedOrder

    def __init__(self) -> None:
        Parent.__init__(self, category=(InfiniteEnumeratedSets(), SetsWithGrading()))

    def _pattern(self, entries: DoubledEntries) -> Pattern:
        return self.element_class(self, entries)

    # What a slice asks of its whole set

    def _seeker(self) -> Callable[[int], DoubledEntries]:
        return self._order.seek

    def _between(self, first: DoubledEntries, last: DoubledEntries) -> np.ndarray:
        patterns = [*takewhile(last.__ne__, self._order.onwards(first)), last]
        return np.array(patterns, dtype=object)[:, len(self._scheme.top) :]

    def _rank_of(self, entries: DoubledEntries) -> int:
        return self._order.rank(entries)

    # The enumerated set

    def __iter__(self) -> Iterator[Pattern]:
        return map(self._pattern, self._order.onwards(self._order.chosen(0)))

    def __bool__(self) -> bool:
        return True

    def __len__(self) -> NoReturn:
        # Python's list() and sorted() ask for this first, and would go on after a TypeError.
        raise NotImplementedError("cannot list an infinite set: use graded_component(grade) or slice(start, stop)")

    def __getitem__(self, index: object) -> Any:
        if isinstance(index, builtins.slice):
            return self.slice(index.start, index.stop)[:: index.step]
        return self.unrank(index)

    def _an_element_(self) -> Pattern:
        return self._pattern(self._order.chosen(2, _middle))

    def some_elements(self) -> list[Pattern]:
        """
        Return a few patterns of different grades, whose entries lie well within their bounds.

        EXAMPLES::

            sage: uosp((2, 2), 0).discrete_series([0, 1]).basis().keys().some_elements()[-1]
            [[0, 1], [103/2], [102]]
        """
        return [self._pattern(self._order.chosen(grade, _middle)) for grade in _SAMPLE_GRADES]

    def unrank(self, rank: object) -> Pattern:
        """
        Return the pattern with the given ``rank``, counted from 0, without listing the earlier ones.

        EXAMPLES::

            sage: uosp((2, 2), 0).discrete_series([0, 1]).basis().keys().unrank(10^12)
            [[0, 1], [2652011/2], [1414215]]
        """
        return self._pattern(self._order.seek(as_integer(rank, "the rank", minimum=0)))

    def rank(self, pattern: object) -> Integer:
        """
        Return the number of patterns before ``pattern``, without listing them.

        EXAMPLES::

            sage: uosp((2, 2), 0).discrete_series([0, 1]).basis().keys().rank([[0, 1], [3/2], [1002]])
            501500
        """
        return ZZ(self._order.rank(self(pattern)._entries))

    def next(self, pattern: object) -> Pattern:
        """
        Return the pattern after ``pattern``.

        EXAMPLES::

            sage: uosp((2, 2), 0).discrete_series([0, 1]).basis().keys().next([[0, 1], [3/2], [1002]])
            [[0, 1], [2005/2], [1003]]
        """
        patterns = self._order.onwards(self(pattern)._entries)
        next(patterns)
        return self._pattern(next(patterns))

    def slice(self, start: object = None, stop: object = None) -> PatternSlice:
        """
        Return the patterns from the rank ``start`` up to the rank ``stop``, as a finite enumerated set.

        EXAMPLES::

            sage: uosp((1, 2), 0).discrete_series([1/2]).basis().keys().slice(10, 12).list()
            [[[1/2], [11]], [[1/2], [12]]]
        """
        if stop is None:
            raise ValueError("a slice of an infinite set needs an end")
        first = 0 if start is None else as_integer(start, "the start of a slice", minimum=0)
        return PatternSlice(self, first, max(first, as_integer(stop, "the end of a slice", minimum=0)))

    # The grading

    def grading(self, pattern: object) -> Integer:
        """
        Return the :meth:`~GradedPattern.grade` of a pattern.

        EXAMPLES::

            sage: uosp((1, 2), 0).discrete_series([1/2]).basis().keys().grading([[1/2], [11]])
            10
        """
        return self(pattern).grade()

    def graded_component(self, grade: object) -> GradedComponent:
        r"""
        Return the finite set of the patterns of one grade.

        For `\mathfrak{so}(p, 2)` it has `\dim \mu \cdot \binom{N + p - 1}{N}` patterns at the grade `N`, where `\mu` is
        the weight `s - \rho` of `\mathfrak{so}(p)`.

        EXAMPLES::

            sage: P = uosp((3, 4), 0).discrete_series([1/2, 7/2, 3/2]).basis().keys()
            sage: [P.graded_component(N).cardinality() for N in range(4)]
            [16, 108, 420, 1232]
            sage: P.graded_component(10^6).random_element().grade()
            1000000

        .. SEEALSO:: :meth:`generating_series`
        """
        return GradedComponent(self, as_integer(grade, "the grade", minimum=0))

    subset = graded_component

    def generating_series(self) -> RingElement:
        """
        Return the rational function of `z` in whose series the coefficient of `z^N` counts the grade `N`.

        ALGORITHM:

        The rows that rise or fall are paths that do not meet, and Weyl's formula counts what follows them. Both
        numbers are determinants, and by the formula of Cauchy and Binet so is the sum of their products.

        EXAMPLES::

            sage: uosp((4, 2), 0).discrete_series([1, 0, 2]).basis().keys().generating_series().factor()
            (z - 1)^-4
        """
        z = PolynomialRing(QQ, "z").gen()
        return self._order.series(1 / (1 - z))


class GradedComponent(PatternSlice):
    """
    The patterns of one grade. For the methods see :class:`~sage_uosp.patterns.enumerated.RankedPatterns`.

    EXAMPLES::

        sage: C = uosp((2, 2), 0).discrete_series([0, 1]).basis().keys().graded_component(1); C
        Rising patterns of osp(2,2|0) with s and sigma = [0, 1] and t = [], of the grade 1
        sage: C.list()
        [[[0, 1], [5/2], [3]], [[0, 1], [3/2], [3]]]
    """

    def __init__(self, whole_set: Any, grade: int) -> None:
        self._grade = grade
        super().__init__(whole_set, whole_set._order.start(grade), whole_set._order.start(grade + 1))

    def _repr_(self) -> str:
        return f"{self._whole_set}, of the grade {self._grade}"

    def _latex_(self) -> str:
        return f"{latex(self._whole_set)}_{{{self._grade}}}"

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._whole_set, "graded_component", self._grade)

    def __contains__(self, pattern: object) -> bool:
        return pattern in self._whole_set and self._whole_set.grading(pattern) == self._grade
