r"""
Zhelobenko's patterns of the symplectic group
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from sage_uosp._core.numbers.user_input import as_size
from sage_uosp.algebras.weights import check_symplectic_weight, symplectic_dimension
from sage_uosp.base.saving import saved_call
from sage_uosp.patterns.drawing import _row_latex, _row_text
from sage_uosp.patterns.family import PatternFamily, _PatternLayout
from sage_uosp.patterns.pattern import Rows, TriangularPattern
from sage_uosp.patterns.scheme import _Scheme


def _weight(rows: Rows) -> tuple[Any, ...]:
    """Return the weight of the pattern with these ``rows``; see :meth:`SymplecticPattern.weight`."""
    # From the bottom up, the sums are those of lambda_0, lambda'_1, lambda_1, lambda'_2, and so on.
    sums = [0, *(sum(row, ZZ.zero()) for row in reversed(rows))]
    return tuple(2 * sums[i + 1] - sums[i] - sums[i + 2] for i in range(0, len(rows), 2))


def _mirror_size(top_row: Sequence[Any]) -> int:
    """Return the length of a symplectic top row in the mirrored form, where 0 and its negatives follow it."""
    return 2 * len(top_row) + 1 if top_row else 0


class SymplecticPattern(TriangularPattern):
    r"""
    A pattern with the rows `\lambda_k, \lambda'_k, \ldots, \lambda_1, \lambda'_1`, where the index is the length.

    EXAMPLES::

        sage: SymplecticPatterns([2, 1])([[2, 1], [2, 0], [1], [0]]).pp()
        2   1
          2   0
            1
              0
    """

    def weight(self) -> tuple[Any, ...]:
        r"""
        Return the weight, whose `j`-th entry is `2|\lambda'_j| - |\lambda_j| - |\lambda_{j-1}|`.

        The bars denote the sum of a row. The first pattern has the highest weight.

        EXAMPLES::

            sage: [p.weight() for p in SymplecticPatterns([1, 0])]
            [(1, 0), (-1, 0), (0, 1), (0, -1)]
        """
        return _weight(self.rows())


class SymplecticPatterns(PatternFamily):
    r"""
    The patterns that label a basis of the representation of `\mathrm{USp}(2k)` with the highest weight `\lambda`.

    Below `\lambda` comes a row with `\lambda_1 \ge \lambda'_1 \ge \lambda_2 \ge \dots \ge \lambda_k \ge \lambda'_k \ge
    0`, then a row of `k - 1` entries that interlaces `\lambda'`, and so on.

    The patterns come in decreasing lexicographic order. For their methods see
    :class:`~sage_uosp.patterns.enumerated.RankedPatterns` and :class:`~sage_uosp.patterns.family.PatternFamily`.

    INPUT:

    - ``top_row`` -- a partition, written with `k` entries: its zeros count

    EXAMPLES::

        sage: P = SymplecticPatterns([2, 1]); P
        Symplectic patterns with top row [2, 1]
        sage: P.cardinality(), SymplecticPatterns([2, 1, 0]).cardinality()
        (16, 64)
        sage: SymplecticPatterns([1/2])
        Traceback (most recent call last):
        ...
        ValueError: the sp(2) weight [1/2] is not integral: it must be a partition, with integer entries

    REFERENCES:

    - [Mol2006]_
    """

    Element = SymplecticPattern

    @staticmethod
    def __classcall_private__(cls: type, top_row: object) -> SymplecticPatterns:
        top = check_symplectic_weight(top_row)
        as_size(2 * len(top), "the size of the symplectic group")
        return PatternFamily.__classcall__(cls, top)

    def __init__(self, top_row: Sequence[Any]) -> None:
        self._top = tuple(top_row)
        self._mirror_sizes = (_mirror_size(top_row),)
        super().__init__()

    def _repr_(self) -> str:
        return f"Symplectic patterns with top row {_row_text(self._top)}"

    def _latex_(self) -> str:
        return rf"\mathrm{{GT}}_{{\mathrm{{USp}}({2 * len(self._top)})}}{_row_latex(self._top)}"

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(None, "SymplecticPatterns", self._top)

    def top_row(self) -> tuple[Any, ...]:
        """
        Return the top row, which is the highest weight.

        EXAMPLES::

            sage: SymplecticPatterns(Partition([3, 1])).top_row()
            (3, 1)
        """
        return self._top

    def _count(self) -> Integer:
        return symplectic_dimension(self._top)

    def _lay_out(self) -> _PatternLayout:
        scheme = _Scheme(self._top)
        return scheme, [scheme.add_symplectic(scheme.tops[0])]
