r"""
The lattice points of the pattern of a non-compact group, which index its discrete series

They form an infinite set, which is graded by the rise of the `\sigma`.
"""

from __future__ import annotations

from typing import Any

from sage.misc.lazy_attribute import lazy_attribute
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.signatures import orthosymplectic_signature
from sage_uosp.algebras.weights import Row, orthogonal_dimension
from sage_uosp.base.saving import saved_call
from sage_uosp.patterns._chain import _ChainLayout, _ChainSet, _orthosymplectic_layout
from sage_uosp.patterns._discrete_tops import checked_top_row, require_typical_steps, rising_blocks, unshifted
from sage_uosp.patterns._graded_ranking import GradedOrder
from sage_uosp.patterns._noncompact import BlockSizes, bosonic_grid, refuse_mirror, split_row
from sage_uosp.patterns._rectangle import _RectangleSet
from sage_uosp.patterns.basis import _fermionic_count, _RectanglePattern
from sage_uosp.patterns.drawing import _Figure, _Grid, _row_latex, _row_text
from sage_uosp.patterns.family import _PatternLayout
from sage_uosp.patterns.graded import GradedPattern, GradedPatterns
from sage_uosp.patterns.pattern import Rows
from sage_uosp.patterns.scheme import DoubledEntries, _Scheme


class RisingPattern(GradedPattern, _RectanglePattern):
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

    def _shown_parts(self) -> tuple[Rows, ...]:
        return self._parts if self.parent()._fermionic_pairs else self._parts[:1]

    def _figure(self, mirrored: bool = False) -> _Figure:
        refuse_mirror(mirrored)
        bosonic, rectangle, symplectic = self._parts
        upper = bosonic_grid(self.parent()._block_sizes, bosonic)
        middle = _Grid.of_rows(rectangle, "rectangle", None, "occupations")
        lower = _Grid.of_rows(symplectic, "triangle", None, f"USp({2 * self.parent()._fermionic_pairs})")
        return _Figure([upper, middle, lower])


class RisingPatterns(_ChainSet, _RectangleSet, GradedPatterns):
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
        super().__init__()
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
        return _orthosymplectic_layout(self._bosons, rows, symplectic, remainders, is_shifted=True)

    @lazy_attribute
    def _order(self) -> GradedOrder:
        p = self._block_sizes.p
        so, _ = unshifted(p, self._tops[0][: p // 2], ())
        q = self._block_sizes.q
        others = orthogonal_dimension(p, so) * _fermionic_count(self._bosons, self._sp)
        return GradedOrder(self._scheme, lambda sigma: others * orthogonal_dimension(q, unshifted(q, sigma, ())[0]))

    def _entries_of(self, *parts: Any) -> DoubledEntries:
        if len(parts) == 1 and not self._fermionic_pairs:
            return super()._entries_of(parts[0], (), ())
        return super()._entries_of(*parts)

    def top_rows(self) -> tuple[Row, Row]:
        r"""
        Return the row of the `s` and the `\sigma`, and that of the `t`.

        EXAMPLES::

            sage: uosp((2, 2), 2).discrete_series([0, 5.5], [2]).basis().keys().top_rows()
            ((0, 11/2), (2,))
        """
        return self._tops
