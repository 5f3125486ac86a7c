r"""
Gelfand-Tzetlin patterns of the orthogonal group
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.integer import Integer

from sage_uosp._core.numbers.user_input import as_size
from sage_uosp.algebras.weights import check_orthogonal_weight, orthogonal_dimension
from sage_uosp.base.saving import saved_call
from sage_uosp.patterns._chain import _ChainPattern, _ChainSet
from sage_uosp.patterns.drawing import _row_latex, _row_text
from sage_uosp.patterns.family import PatternFamily, _PatternLayout
from sage_uosp.patterns.pattern import TriangularPattern
from sage_uosp.patterns.scheme import _doubled, _halved, _Scheme


class OrthogonalPattern(_ChainPattern, TriangularPattern):
    r"""
    The highest weights of a chain of representations of `\mathrm{SO}(k) \supset \dots \supset \mathrm{SO}(2)`.

    EXAMPLES::

        sage: p = OrthogonalPatterns(4, [3/2, 1/2])([[3/2, 1/2], [1/2], [-1/2]])
        sage: p.rows()
        ((3/2, 1/2), (1/2,), (-1/2,))
    """


class OrthogonalPatterns(_ChainSet, PatternFamily):
    r"""
    The patterns that label a basis of the representation of `\mathrm{SO}(k)` or `\mathrm{Spin}(k)` with a given weight.

    There is a row of `\lfloor d/2 \rfloor` entries for each `d = k, \ldots, 2`. Below a row `s` comes a row `s'` with
    `s_p \ge s'_p \ge |s_{p+1}|`. For odd `d = 2m + 1` the last new entry has a sign: `-s_m \le s'_m \le s_m`.

    The patterns come in decreasing lexicographic order. For their methods see
    :class:`~sage_uosp.patterns.enumerated.RankedPatterns` and :class:`~sage_uosp.patterns.family.PatternFamily`.

    INPUT:

    - ``k`` -- the size of the group
    - ``top_row`` -- a dominant weight, of integers or of half-integers; for `k = 2`, any rational number

    EXAMPLES::

        sage: P = OrthogonalPatterns(5, [2, 1]); P
        Orthogonal patterns of SO(5) with top row [2, 1]
        sage: P.cardinality()
        35
        sage: OrthogonalPatterns(4, [1/2, -1/2]).list()
        [[[1/2, -1/2], [1/2], [1/2]], [[1/2, -1/2], [1/2], [-1/2]]]
        sage: OrthogonalPatterns(5, [2, 1/2])
        Traceback (most recent call last):
        ...
        ValueError: the so(5) weight [2, 1/2] is not integral: its entries must be all integers or all half-integers

    REFERENCES:

    - [GT1950]_
    """

    Element = OrthogonalPattern

    @staticmethod
    def __classcall_private__(cls: type, k: object, top_row: object) -> OrthogonalPatterns:
        size = as_size(k, "the size of the orthogonal group")
        return PatternFamily.__classcall__(cls, size, check_orthogonal_weight(size, top_row))

    def __init__(self, k: int, top_row: Sequence[Any]) -> None:
        self._k = k
        # In this way an integral entry becomes one of Sage's integers.
        self._top = tuple(_halved(_doubled(entry)) for entry in top_row)
        self._mirror_sizes = (k,)
        super().__init__()

    def _repr_(self) -> str:
        return f"Orthogonal patterns of SO({self._k}) with top row {_row_text(self._top)}"

    def _latex_(self) -> str:
        return rf"\mathrm{{GT}}_{{\mathrm{{SO}}({self._k})}}{_row_latex(self._top)}"

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(None, "OrthogonalPatterns", self._k, self._top)

    def top_row(self) -> tuple[Any, ...]:
        """
        Return the top row, which is the highest weight.

        EXAMPLES::

            sage: OrthogonalPatterns(4, [1.5, -0.5]).top_row()
            (3/2, -1/2)
        """
        return self._top

    def _count(self) -> Integer:
        return orthogonal_dimension(self._k, self._top)

    def _lay_out(self) -> _PatternLayout:
        scheme = _Scheme(self._top)
        return scheme, [scheme.add_orthogonal(self._k, scheme.tops[0])]
