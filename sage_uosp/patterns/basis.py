r"""
Patterns that count a typical simple module of `\mathfrak{osp}(k_1|2k_2)`
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from sage_uosp._core.numbers.user_input import orthosymplectic_sizes
from sage_uosp.algebras.weights import atypical_roots, highest_weight, orthogonal_dimension, symplectic_dimension
from sage_uosp.base.saving import saved_call
from sage_uosp.patterns._chain import _ChainPattern, _ChainSet
from sage_uosp.patterns._rectangle import _RectangleSet
from sage_uosp.patterns.drawing import _row_latex, _row_text
from sage_uosp.patterns.family import PatternFamily, _PatternLayout
from sage_uosp.patterns.orthogonal import OrthogonalPatterns
from sage_uosp.patterns.pattern import Pattern, Rows
from sage_uosp.patterns.scheme import _Scheme
from sage_uosp.patterns.symplectic import SymplecticPatterns, _mirror_size, _weight


class _RectanglePattern(_ChainPattern, Pattern):
    """A pattern whose bosonic rows are followed by a rectangle of zeros and ones, and by a symplectic pattern."""

    _forms = ("half", "rectangle", "half")

    def rectangle(self) -> Rows:
        """
        Return the `k_1` rows of `k_2` occupation numbers.

        EXAMPLES::

            sage: uosp(3, 2).basis_patterns([1], [3]).last().rectangle()
            ((1,), (1,), (1,))
        """
        return self._parts[1]

    def symplectic_pattern(self) -> Pattern:
        """
        Return the symplectic pattern, whose top row is ``sp`` minus the rows of the rectangle.

        EXAMPLES::

            sage: uosp(3, 2).basis_patterns([1], [3]).last().symplectic_pattern()
            [[0], [0]]
        """
        rows = self._parts[2]
        return SymplecticPatterns(rows[0] if rows else ())(rows)

    def symplectic_weight(self) -> tuple[Any, ...]:
        r"""
        Return the coordinates of the weight along `\delta_1, \ldots, \delta_{k_2}`.

        It is the weight of this pattern's vector in ``gelfand_tsetlin_module``. The chain removes `\delta_1` first, so
        it is the ``weight()`` of the symplectic pattern read backwards.

        EXAMPLES::

            sage: [p.symplectic_weight() for p in uosp(1, 2).basis_patterns([], [1])]
            [(1,), (-1,), (0,)]
        """
        return _weight(self._parts[2])[::-1]

    def parity(self) -> Integer:
        """
        Return the parity, 0 or 1, which is that of the sum of the symplectic weight.

        So the standard module has the superdimension `(k_1|2k_2)`, and each one in the rectangle flips the parity.

        EXAMPLES::

            sage: [p.parity() for p in uosp(1, 2).basis_patterns([], [1])]
            [1, 1, 0]
        """
        return sum(self.symplectic_weight(), ZZ.zero()) % 2


class BasisPattern(_RectanglePattern):
    """
    An orthogonal pattern, a rectangle of zeros and ones, and a symplectic pattern.

    EXAMPLES::

        sage: p = uosp(3, 2).basis_patterns([1], [3])([[1], [0]], [[0], [1], [0]], [[2], [1]]); p
        ([[1], [0]], [[0], [1], [0]], [[2], [1]])
        sage: p.pp()
        1
          0
        <BLANKLINE>
         0
         1
         0
        <BLANKLINE>
        2
          1
    """

    def orthogonal_pattern(self) -> Pattern:
        """
        Return the orthogonal pattern, whose top row is ``so``.

        EXAMPLES::

            sage: uosp(3, 2).basis_patterns([1], [3]).last().orthogonal_pattern()
            [[1], [-1]]
        """
        return self.parent()._orthogonal(self._parts[0])


def _fermionic_count(k1: int, sp: Sequence[Any]) -> Integer:
    """Return the number of the pairs of a rectangle and a symplectic pattern below the row ``sp``."""
    # Kac's formula is 2^(k1 k2) times Weyl's for so and for sp - k1/2. For odd k1 those are half-integers, where
    # 2^k2 times the formula of type C is the formula of type B.
    m, odd = divmod(k1, 2)
    k2 = len(sp)
    lowered_sp = [entry - m for entry in sp]
    fermionic = orthogonal_dimension(2 * k2 + 1, lowered_sp) if odd else symplectic_dimension(lowered_sp)
    return 4 ** (m * k2) * fermionic


class BasisPatterns(_ChainSet, _RectangleSet, PatternFamily):
    r"""
    The patterns that count the simple module of `\mathfrak{osp}(k_1|2k_2)` with a typical highest weight.

    Subtract the `k_1` rows of a rectangle of zeros and ones from `\lambda` = ``sp``, one at a time. With `d` rows left,
    the rest must decrease weakly and have `2(\lambda_{k_2} + 1) > d`. A basis pattern is such a rectangle, an
    orthogonal pattern with the top row ``so``, and a symplectic pattern whose top row is what remains of `\lambda`.
    Their number is Kac's dimension formula.

    The order and the coordinates take the rectangle first, with 0 before 1, then the orthogonal and the symplectic
    pattern, each in decreasing lexicographic order. For the methods see
    :class:`~sage_uosp.patterns.enumerated.RankedPatterns` and :class:`~sage_uosp.patterns.family.PatternFamily`.

    EXAMPLES::

        sage: B = uosp(3, 2).basis_patterns(so=[1], sp=[3]); B
        Basis patterns of osp(3|2) with so = [1] and sp = [3]
        sage: B.cardinality()
        60
        sage: uosp(6, 6).basis_patterns(so=[2, 1, 0], sp=[9, 8, 7]).cardinality()
        315680096256
        sage: uosp(3, 2).basis_patterns(so=[0], sp=[1])
        Traceback (most recent call last):
        ...
        ValueError: the weight with so = [0] and sp = [1] is atypical for the root delta_1 + epsilon_1,
        so patterns do not count its simple module: use simple_module
    """

    Element = BasisPattern
    _part_names = ("the orthogonal pattern", "the symplectic pattern", "the rectangle")
    #: Whether the bounds of the rectangle are those of a typical weight.
    _is_typical = True

    @staticmethod
    def __classcall_private__(
        cls: type, bosonic: object, fermionic: object, so: object = None, sp: object = None
    ) -> BasisPatterns:
        k1, k2 = orthosymplectic_sizes(bosonic, fermionic)
        so, sp = highest_weight(k1, k2, so, sp)
        roots = atypical_roots(k1, k2, so, sp)
        if roots:
            raise ValueError(
                f"the weight with so = {_row_text(so)} and sp = {_row_text(sp)} is atypical for the "
                f"{'root' if len(roots) == 1 else 'roots'} {_row_text(roots)[1:-1]}, "
                "so patterns do not count its simple module: use simple_module"
            )
        return PatternFamily.__classcall__(cls, k1, 2 * k2, so, sp)

    def __init__(self, k1: int, fermionic: int, so: Any = None, sp: Any = None) -> None:
        self._orthogonal = OrthogonalPatterns(k1, so)
        self._bosons = k1
        self._fermionic_pairs = fermionic // 2
        self._so = self._orthogonal.top_row()
        self._sp = sp
        self._mirror_sizes = (k1, 0, _mirror_size(sp))
        super().__init__()

    def _repr_(self) -> str:
        return (
            f"Basis patterns of osp({self._bosons}|{2 * self._fermionic_pairs}) "
            f"with so = {_row_text(self._so)} and sp = {_row_text(self._sp)}"
        )

    def _latex_(self) -> str:
        sizes = f"{self._bosons}|{2 * self._fermionic_pairs}"
        return rf"\mathrm{{GT}}_{{\mathfrak{{osp}}({sizes})}}{_row_latex(self._so, self._sp)}"

    def __reduce__(self) -> tuple[Any, ...]:
        from sage_uosp.algebras.uosp import uosp

        return saved_call(uosp(self._bosons, 2 * self._fermionic_pairs), "basis_patterns", self._so, self._sp)

    def top_rows(self) -> tuple[tuple[Any, ...], tuple[Any, ...]]:
        """
        Return the rows ``(so, sp)`` of the highest weight.

        EXAMPLES::

            sage: uosp(3, 2).basis_patterns([1/2], [3]).top_rows()
            ((1/2,), (3,))
        """
        return self._so, self._sp

    def _count(self) -> Integer:
        return self._orthogonal.cardinality() * _fermionic_count(self._bosons, self._sp)

    def _lay_out(self) -> _PatternLayout:
        """In place of the rectangle come the *remainders*: ``sp``, and what remains of it below each row."""
        scheme = _Scheme(self._so, self._sp)
        so_top, sp_top = scheme.tops
        remainders = scheme.add_rectangle(self._bosons, sp_top, self._is_typical)
        orthogonal = scheme.add_orthogonal(self._bosons, so_top)
        symplectic = scheme.add_symplectic(remainders[-1])
        return scheme, [orthogonal, symplectic, remainders]
