r"""
The lattice points of the pattern of a non-compact group, which index its discrete series

They form an infinite set, which is graded by the rise of the `\sigma`.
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
from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.sage_workarounds import CACHED_BY_PARENTS, NEED_GENERATORS, copying, refusing
from sage_uosp._core.signatures import orthosymplectic_signature
from sage_uosp.algebras.weights import Row, orthogonal_dimension
from sage_uosp.base.saving import saved_call
from sage_uosp.patterns._chain import _ChainLayout, _ChainSet
from sage_uosp.patterns._discrete_tops import checked_top_row, require_typical_steps, rising_blocks, unshifted
from sage_uosp.patterns._graded_ranking import GradedOrder
from sage_uosp.patterns._noncompact import BlockSizes, bosonic_grid, refuse_mirror, split_row
from sage_uosp.patterns.basis import _fermionic_count, _RectanglePattern, _RectangleSet
from sage_uosp.patterns.drawing import _Figure, _Grid, _row_latex, _row_text
from sage_uosp.patterns.enumerated import PatternSlice
from sage_uosp.patterns.family import _PatternLayout
from sage_uosp.patterns.pattern import Pattern, Rows
from sage_uosp.patterns.scheme import DoubledEntries, _Scheme

#: The grades of the patterns that serve as examples.
_SAMPLE_GRADES = (0, 1, 2, 7, 100)


def _middle(low: Any, high: Any) -> Any:
    """Return a doubled entry halfway between two others."""
    return low + 2 * (int(high - low) // 4)


class RisingPattern(_RectanglePattern):
    r"""
    Bosonic rows whose `\sigma` rise. With fermionic rows, a rectangle and a symplectic pattern follow.

    A bosonic row is a weight plus `\rho`, with the `s` first and then the `\sigma`, as in the chart. The picture has
    the `\sigma` first, so that each row decreases. The other two parts are those of a
    :class:`~sage_uosp.patterns.basis.BasisPattern`.

    EXAMPLES::

        sage: P = uosp((3, 2), 0).discrete_series([3/2, 11/2]).basis().keys()
        sage: p = P([[3/2, 11/2], [0, 7], [15/2], [9]]); p.grade()
        2
        sage: p.pp()
                    oo      11/2       3/2
               oo         7                   0
          oo      15/2
                9
    """

    def orthogonal_rows(self) -> Rows:
        r"""
        Return the bosonic rows, from the top down. Each has its `s` and then its `\sigma`.

        EXAMPLES::

            sage: uosp((1, 2), 2).discrete_series([3], [3/2]).basis().keys().first().orthogonal_rows()
            ((3,), (7/2,))
        """
        return self._parts[0]

    def grade(self) -> Integer:
        r"""
        Return by how much the `\sigma` have risen beyond the 1/2 that each must rise in a step.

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

    def _shown_parts(self) -> tuple[Rows, ...]:
        return self._parts if self.parent()._fermionic_pairs else self._parts[:1]

    def _figure(self, mirrored: bool = False) -> _Figure:
        refuse_mirror(mirrored)
        bosonic, rectangle, symplectic = self._parts
        upper = bosonic_grid(self.parent()._block_sizes, bosonic)
        middle = _Grid.of_rows(rectangle, "rectangle", None, "occupations")
        lower = _Grid.of_rows(symplectic, "triangle", None, f"USp({2 * self.parent()._fermionic_pairs})")
        return _Figure([upper, middle, lower])


@copying(CACHED_BY_PARENTS)
@refusing(NEED_GENERATORS)
class RisingPatterns(_ChainSet, _RectangleSet, UniqueRepresentation, Parent):
    r"""
    The lattice points below a top row `(s, \sigma \mid t)` of `\mathfrak{uosp}(p, q|2k_2)`, for even `q`.

    Each entry of a bosonic row differs by a half-odd number from those that bound it. In the first `p` steps the `s`
    interlace as for `\mathrm{O}(p)`, and the `\sigma` rise: `\sigma'_1 > \sigma_1 > \sigma'_2 > \dots > \sigma_r`. A
    pattern of `\mathrm{O}(q)` hangs from the last row of `\sigma`. Each `t` moves by `\pm 1/2` in a step, which the
    rectangle records as for :class:`~sage_uosp.patterns.basis.BasisPatterns`. The conditions on the top row are those
    of :meth:`~sage_uosp.algebras.uosp.uosp.discrete_series`, whose keys these patterns are.

    The patterns come by their grades. Within a grade, read the rising rows from the top down, each from its last
    `\sigma` to its first, and then the other ``coordinates()``: the larger entry comes first, but in the rectangle the
    zero. Counting, ranking and sampling list nothing.

    EXAMPLES::

        sage: P = uosp((3, 2), 0).discrete_series([3/2, 11/2]).basis().keys(); P
        Rising patterns of osp(3,2|0) with s and sigma = [3/2, 11/2] and t = []
        sage: P.cardinality(), P.graded_component(2).cardinality()
        (+Infinity, 18)
        sage: P[:2]
        [[[3/2, 11/2], [1, 6], [13/2], [7]], [[3/2, 11/2], [0, 6], [13/2], [7]]]
        sage: P([[3/2, 11/2], [1, 5], [13/2], [7]])
        Traceback (most recent call last):
        ...
        ValueError: the rows do not interlace: 5 must be at least 6
    """

    Element = RisingPattern
    _part_names = ("the bosonic rows", "the symplectic pattern", "the rectangle")

    @staticmethod
    def __classcall_private__(
        cls: type, bosonic: object, fermionic: object, s_and_sigma: object, t: object = ()
    ) -> RisingPatterns:
        signature = orthosymplectic_signature(bosonic, fermionic)
        p, q = rising_blocks(signature)
        k2 = signature.fermionic.size // 2
        return UniqueRepresentation.__classcall__(cls, (p, q), 2 * k2, *checked_top_row(p, q, k2, s_and_sigma, t))

    def __init__(self, bosonic: Any, fermionic: Any, s_and_sigma: Any, t: Any = ()) -> None:
        p, q = bosonic
        self._bosons = p + q
        self._fermionic_pairs = fermionic // 2
        self._block_sizes = BlockSizes(p, q, self._fermionic_pairs, 0)
        self._tops = s_and_sigma, t
        _, self._sp = unshifted(p + q, (), t)
        Parent.__init__(self, category=(InfiniteEnumeratedSets(), SetsWithGrading()))
        if t:
            require_typical_steps(p, q, self._scheme, self._chain_layout, self._order.chosen(0))

    def _sizes_text(self) -> str:
        return f"{self._block_sizes.p},{self._block_sizes.q}|{2 * self._fermionic_pairs}"

    def _repr_(self) -> str:
        bosonic, t = map(_row_text, self._tops)
        return f"Rising patterns of osp({self._sizes_text()}) with s and sigma = {bosonic} and t = {t}"

    def _latex_(self) -> str:
        return rf"\mathrm{{GT}}_{{\mathfrak{{osp}}({self._sizes_text()})}}{_row_latex(*self._tops)}"

    def __reduce__(self) -> tuple[Any, ...]:
        from sage_uosp.algebras.uosp import uosp

        algebra = uosp((self._block_sizes.p, self._block_sizes.q), 2 * self._fermionic_pairs)
        return saved_call(algebra.discrete_series(*self._tops), "indices")

    def _lay_out(self) -> _PatternLayout:
        """In place of the rectangle come the remainders, as for basis patterns."""
        scheme = _Scheme(self._tops[0], self._sp, is_shifted=True)
        bosonic_top, sp_top = scheme.tops
        bosonic = scheme.add_indefinite(self._block_sizes.p, self._block_sizes.q, bosonic_top)
        remainders = scheme.add_rectangle(self._bosons, sp_top)
        symplectic = scheme.add_symplectic(remainders[-1])
        return scheme, [bosonic, symplectic, remainders]

    @lazy_attribute
    def _chain_layout(self) -> _ChainLayout:
        r"""A raw row decreases, so it has the `\sigma` before the `s`."""
        bosonic, symplectic, remainders = self._row_positions
        rows: list[Any] = list(bosonic)
        for n, row in enumerate(bosonic[: self._block_sizes.p]):
            s, sigma = split_row(self._block_sizes, row)
            rows[n] = [*sigma, *s]
        return _ChainLayout(self._bosons, rows, symplectic, remainders, is_shifted=True)

    @lazy_attribute
    def _order(self) -> GradedOrder:
        p = self._block_sizes.p
        so, _ = unshifted(p, self._tops[0][: p // 2], ())
        return GradedOrder(self._scheme, orthogonal_dimension(p, so) * _fermionic_count(self._bosons, self._sp))

    def _entries_of(self, *parts: Any) -> DoubledEntries:
        if len(parts) == 1 and not self._fermionic_pairs:
            return super()._entries_of(parts[0], (), ())
        return super()._entries_of(*parts)

    def _pattern(self, entries: DoubledEntries) -> RisingPattern:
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

    def __iter__(self) -> Iterator[RisingPattern]:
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

    def _an_element_(self) -> RisingPattern:
        return self._pattern(self._order.chosen(2, _middle))

    def top_rows(self) -> tuple[Row, Row]:
        r"""
        Return the row of the `s` and the `\sigma`, and that of the `t`.

        EXAMPLES::

            sage: uosp((2, 2), 2).discrete_series([0, 5.5], [2]).basis().keys().top_rows()
            ((0, 11/2), (2,))
        """
        return self._tops

    def some_elements(self) -> list[RisingPattern]:
        """
        Return a few patterns of different grades, whose entries lie well within their bounds.

        EXAMPLES::

            sage: uosp((2, 2), 0).discrete_series([0, 1]).basis().keys().some_elements()[-1]
            [[0, 1], [103/2], [102]]
        """
        return [self._pattern(self._order.chosen(grade, _middle)) for grade in _SAMPLE_GRADES]

    def unrank(self, rank: object) -> RisingPattern:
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

    def next(self, pattern: object) -> RisingPattern:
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
        Return the :meth:`~RisingPattern.grade` of a pattern.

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

        The rising rows are paths that do not meet, and Weyl's formula counts what follows them. Both numbers are
        determinants, and by the formula of Cauchy and Binet so is the sum of their products.

        EXAMPLES::

            sage: uosp((4, 2), 0).discrete_series([1, 0, 2]).basis().keys().generating_series().factor()
            (z - 1)^-4
        """
        z = PolynomialRing(QQ, "z").gen()
        return self._order.series(1 / (1 - z))


class GradedComponent(PatternSlice):
    """
    The rising patterns of one grade. For the methods see :class:`~sage_uosp.patterns.enumerated.RankedPatterns`.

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
