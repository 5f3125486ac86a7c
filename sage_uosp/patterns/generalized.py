r"""
The sets of the generalized Gelfand patterns (3.6) of Guhr and Kohler

With integer rows they form an enumerated set. With real rows they are the patterns of the points of a chart, and fill
its polytope.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.categories.sets_cat import Sets
from sage.misc.lazy_attribute import lazy_attribute
from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.families import OrthosymplecticFamily
from sage_uosp._core.numbers.user_input import as_list, as_size, orthosymplectic_sizes
from sage_uosp._core.sage_workarounds import CACHED_BY_PARENTS, NEED_GENERATORS, copying, refusing
from sage_uosp._core.signatures import Signature
from sage_uosp.algebras.weights import check_orthogonal_weight, check_symplectic_weight
from sage_uosp.base.saving import saved_call
from sage_uosp.patterns import polytope
from sage_uosp.patterns._noncompact import BlockSizes, blocks_of, checked_signature
from sage_uosp.patterns._polytope_plot import _plot
from sage_uosp.patterns.drawing import _row_latex, _row_text
from sage_uosp.patterns.family import PatternFamily, _parts_of, _PatternLayout, _read_rows
from sage_uosp.patterns.generalized_pattern import GeneralizedPattern, _generic_rectangle
from sage_uosp.patterns.orthogonal import OrthogonalPatterns
from sage_uosp.patterns.pattern import Rows
from sage_uosp.patterns.real_entries import _check_rows, _check_top_rows, _exact_rows, _nilpotent_entry, _real_entry
from sage_uosp.patterns.scheme import DoubledEntries, _known_values, _Scheme

_PART_NAMES = ("the orthogonal triangle", "the tau triangle")


def _two_triangles(blocks: BlockSizes, so: Sequence[Any], sp: Sequence[Any]) -> _PatternLayout:
    """Return the scheme of the bosonic rows and the tau triangle, and the positions of their rows."""
    scheme = _Scheme(so, sp)
    so_top, sp_top = scheme.tops
    p, q, _, b = blocks
    orthogonal = scheme.add_indefinite(p, q, so_top) if q else scheme.add_orthogonal(p, so_top)
    tau = scheme.add_unitary(sp_top, second_block=b)
    return scheme, [orthogonal, tau]


def _three_parts(data: Sequence[Any]) -> list[Any]:
    """Return the orthogonal triangle, the rectangle and the tau triangle. A rectangle that is left out is ``None``."""
    what = "a generalized pattern, which is (orthogonal triangle, rectangle, tau triangle),"
    parts = as_list(data[0] if len(data) == 1 else data, what)
    if len(parts) == 2:
        return [parts[0], None, parts[1]]
    return as_list(parts, what, 3)


def _read_rectangle(rectangle: object, k1: int, k2: int) -> Rows | None:
    """Return the `k_1` rows of `k_2` nilpotent entries that a user gave, or ``None`` if they were left out."""
    if rectangle is None:
        return None
    rows = _read_rows(rectangle, [k2] * k1, "the rectangle")
    return tuple(tuple(map(_nilpotent_entry, row)) for row in rows)


class GeneralizedPatterns(PatternFamily):
    r"""
    The patterns (3.6) of `\mathrm{UOSp}(k_1|2k_2)` with integer rows, or half-integer rows in the orthogonal triangle.

    The rectangle holds the Grassmann elements `|\xi|^2` themselves, so only the two triangles are enumerated. They
    count a representation of `\mathrm{SO}(k_1) \times \mathrm{U}(k_2)`. For the patterns that count a representation of
    the supergroup, see :class:`~sage_uosp.patterns.basis.BasisPatterns`.

    The patterns come in decreasing lexicographic order, with the orthogonal triangle read first. For the methods see
    :class:`~sage_uosp.patterns.enumerated.RankedPatterns` and :class:`~sage_uosp.patterns.family.PatternFamily`.

    EXAMPLES::

        sage: P = UOSp(3, 4).gelfand_patterns([1], [3, 1]); P
        Generalized Gelfand patterns of UOSp(3|4) with so = [1] and sp = [3, 1]
        sage: P.cardinality()
        9

    The rectangle may be left out::

        sage: P([[1], [0]], [[3, 1], [2]]).rank()
        4
    """

    Element = GeneralizedPattern
    _part_names = _PART_NAMES

    @staticmethod
    def __classcall_private__(
        cls: type, bosonic: object, fermionic: object, so: object = None, sp: object = None
    ) -> GeneralizedPatterns:
        k1, k2 = orthosymplectic_sizes(bosonic, fermionic)
        so = check_orthogonal_weight(k1, so)
        sp = check_symplectic_weight(sp, k2)
        return PatternFamily.__classcall__(cls, k1, 2 * k2, so, sp)

    def __init__(self, k1: int, fermionic: int, so: Any = None, sp: Any = None) -> None:
        self._orthogonal = OrthogonalPatterns(k1, so)
        self._bosons = k1
        self._fermionic_pairs = fermionic // 2
        self._block_sizes = BlockSizes(k1, 0, self._fermionic_pairs, 0)
        self._so = self._orthogonal.top_row()
        self._sp = sp
        self._mirror_sizes = (k1, 0, 0)
        super().__init__()

    def _repr_(self) -> str:
        return (
            f"Generalized Gelfand patterns of UOSp({self._bosons}|{2 * self._fermionic_pairs}) "
            f"with so = {_row_text(self._so)} and sp = {_row_text(self._sp)}"
        )

    def _latex_(self) -> str:
        sizes = f"{self._bosons}|{2 * self._fermionic_pairs}"
        return rf"\mathrm{{GT}}_{{\mathrm{{UOSp}}({sizes})}}{_row_latex(self._so, self._sp)}"

    def __reduce__(self) -> tuple[Any, ...]:
        from sage_uosp.groups.orthosymplectic import UOSp

        return saved_call(UOSp(self._bosons, 2 * self._fermionic_pairs), "gelfand_patterns", self._so, self._sp)

    def top_rows(self) -> tuple[tuple[Any, ...], tuple[Any, ...]]:
        """
        Return the top rows ``(so, sp)`` of the two triangles.

        EXAMPLES::

            sage: UOSp(3, 2).gelfand_patterns([1/2], [3]).top_rows()
            ((1/2,), (3,))
        """
        return self._so, self._sp

    def real_patterns(self) -> RealPatterns:
        """
        Return the set of all the patterns of this group with real rows, where the patterns of a chart's points lie.

        EXAMPLES::

            sage: UOSp(3, 2).gelfand_patterns([1], [3]).real_patterns()
            Generalized Gelfand patterns of UOSp(3|2) with real entries
        """
        return RealPatterns(self._bosons, self._fermionic_pairs)

    def _count(self) -> Integer:
        # Weyl's formula for U(k2) is the product of (sp_i - sp_j + j - i) / (j - i) over i < j.
        factors = []
        for i, left in enumerate(self._sp):
            later = self._sp[i + 1 :]
            numerator = prod(left - right + gap for gap, right in enumerate(later, 1))
            factors.append(numerator / ZZ(len(later)).factorial())
        return ZZ(self._orthogonal.cardinality() * prod(factors))

    def _lay_out(self) -> _PatternLayout:
        return _two_triangles(self._block_sizes, self._so, self._sp)

    def _decode(self, entries: DoubledEntries) -> tuple[Any, ...]:
        r"""The rectangle is ``None``, which stands for the `|\xi|^2` of the generators."""
        orthogonal, tau = super()._decode(entries)
        return orthogonal, None, tau

    def _entries_of(self, *parts: object) -> DoubledEntries:
        orthogonal, rectangle, tau = _three_parts(parts)
        rows = _read_rectangle(rectangle, self._bosons, self._fermionic_pairs)
        if rows is not None and rows != _generic_rectangle(self._bosons, self._fermionic_pairs):
            raise ValueError("the rectangle must hold the |xi|^2 of the generators; it may be left out")
        return self._encode(self._read([orthogonal, tau]))


@copying(CACHED_BY_PARENTS)
@refusing(NEED_GENERATORS)
class RealPatterns(UniqueRepresentation, Parent):
    r"""
    The generalized patterns of `\mathrm{UOSp}(k_1|2k_2)` whose rows are real and interlace.

    An entry may be symbolic, or an even Grassmann element, of which the body counts. The rectangle holds even Grassmann
    elements without a body. Floating-point rows need to interlace only to half of their digits.

    EXAMPLES::

        sage: P = UOSp(3, 2).gelfand_patterns([1], [3])
        sage: R = P.real_patterns()
        sage: R([[1], [0.25]], [[3]])
        ([[1], [0.250000000000000]], [[|xi_1_1|^2], [|xi_2_1|^2], [|xi_3_1|^2]], [[3]])
        sage: R([[1.0], [0.0]], [[3.0]]) == P[1]
        True
        sage: R([[1], [1.25]], [[3]])
        Traceback (most recent call last):
        ...
        ValueError: the rows do not interlace: 1.25 must lie between -1 and 1

    For `\mathrm{UOSp}(p, q|2a, 2b)`, with `p` and `q` in the order of the chart, a bosonic row has its `s` and then
    `r = \lfloor q/2 \rfloor` entries `\sigma`. For `p` steps these rise, as
    `\sigma'_1 \ge \sigma_1 \ge \sigma'_2 \ge \dots \ge \sigma_r`, and the triangle of `\mathrm{O}(q)` follows. For
    `p = 1` and odd `q`, the top row starts with a real `\kappa` that stands for `s = i \kappa`. In the first `a` steps
    of the `\tau`, the last `b` entries fall::

        sage: R = UOSp((1, 2), (2, 2)).real_patterns(); R
        Generalized Gelfand patterns of UOSp(1,2|2,2) with real entries
        sage: R([[6], [100]], [[4, 3], [-50]]).coordinates()
        (100, -50)
        sage: R([[6], [5]], [[4, 3], [-50]])
        Traceback (most recent call last):
        ...
        ValueError: the rows do not interlace: 5 must be at least 6
    """

    Element = GeneralizedPattern

    @staticmethod
    def __classcall_private__(cls: type, k1: int, k2: int, signature: Signature | None = None) -> RealPatterns:
        signature = checked_signature(signature, k1, 2 * k2)
        family = OrthosymplecticFamily.of(signature)
        if family.is_compact:
            signature = family.complex_form().signature
        return UniqueRepresentation.__classcall__(cls, k1, k2, signature)

    def __init__(self, k1: int, k2: int, signature: Any = None) -> None:
        self._bosons = k1
        self._fermionic_pairs = k2
        self._group_signature = signature
        self._block_sizes = blocks_of(signature)
        self._mirror_sizes = (k1, 0, 0)
        Parent.__init__(self, category=Sets())

    def _repr_(self) -> str:
        return f"Generalized Gelfand patterns of UOSp({self._group_signature}) with real entries"

    def _latex_(self) -> str:
        return rf"\mathrm{{GT}}_{{\mathrm{{UOSp}}({self._group_signature})}}(\mathbb{{R}})"

    @lazy_attribute
    def _layout(self) -> _PatternLayout:
        """The scheme below top rows of zeros, which has the inequalities for all top rows."""
        return _two_triangles(self._block_sizes, [0] * (self._bosons // 2), [0] * self._fermionic_pairs)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._group_signature.has_minus_signs:
            return saved_call(OrthosymplecticFamily.of(self._group_signature).group(), "real_patterns")
        return saved_call(GeneralizedPatterns(self._bosons, 2 * self._fermionic_pairs), "real_patterns")

    def _decode(self, parts: tuple[Rows, ...]) -> tuple[Rows, ...]:
        """A real pattern holds its parts themselves, in place of doubled entries."""
        return parts

    def _check_tops(self, bosonic: Sequence[Any], tau: Sequence[Any]) -> None:
        """Raise an error unless these real numbers are top rows. ``None`` stands for an unknown entry."""
        _check_top_rows(self._block_sizes, bosonic, tau)

    def _element_constructor_(self, *data: object) -> GeneralizedPattern:
        orthogonal, rectangle, tau = _three_parts(_parts_of(data, self.Element))
        scheme, row_positions = self._layout
        entries = [None] * scheme.size
        triangles = []
        for part, positions, what in zip([orthogonal, tau], row_positions, _PART_NAMES):
            given = _read_rows(part, [len(row) for row in positions], what)
            rows = [tuple(_real_entry(entry, f"an entry of {what}") for entry in row) for row in given]
            for row, span in zip(rows, positions):
                entries[span.start : span.stop] = row
            triangles.append(tuple(row for row in rows if row))
        _check_rows(scheme, entries, self._check_tops)
        orthogonal_rows, tau_rows = triangles
        rectangle_rows = _read_rectangle(rectangle, self._bosons, self._fermionic_pairs)
        return self.element_class(self, (orthogonal_rows, rectangle_rows, tau_rows))

    __contains__ = PatternFamily.__contains__

    def _an_element_(self) -> GeneralizedPattern:
        scheme, row_positions = self._layout
        so = range(len(scheme.tops[0]), 0, -1)
        sp = range(self._bosons + self._fermionic_pairs, self._bosons, -1)
        # The sigma are the largest entries of the top row, and come last.
        r = self._block_sizes.q // 2
        entries = [ZZ(entry) for entry in (*so[r:], *so[:r], *sp)]
        for _, lower, upper in scheme.bounds():
            entries.append(max(_known_values(lower, entries)) if lower else min(_known_values(upper, entries)))
        return self(*([entries[row.start : row.stop] for row in rows] for rows in row_positions))


def pattern_of_point(
    bosonic: object,
    fermionic: object,
    so_rows: object,
    rectangle: object,
    sp_rows: object,
    signature: Signature | None = None,
) -> GeneralizedPattern:
    r"""
    Return the generalized pattern of `\mathrm{UOSp}(k_1|2k_2)` with the given real rows, the top rows among them.

    With the ``signature`` of a non-compact group, the rows are as :class:`RealPatterns` says.

    EXAMPLES::

        sage: from sage_uosp.patterns.generalized import pattern_of_point
        sage: A = GrassmannAlgebra(QQ, ['a', 'b']); a, b = A.gens()
        sage: pattern_of_point(1, 4, [[]], [[b*a, 0]], [[4, 3], [7/2 + a*b]])
        ([], [[-a*b, 0]], [[4, 3], [...7/2...]])
    """
    return RealPatterns(*orthosymplectic_sizes(bosonic, fermionic), signature)(so_rows, rectangle, sp_rows)


def _chart_scheme(
    k1: int, so_top: Sequence[RingElement], sp_top: Sequence[RingElement], signature: Signature | None
) -> tuple[_Scheme, list[Any]]:
    """Return the scheme of a chart, and the entries of its top rows as exact numbers."""
    size = as_size(k1, "the bosonic size")
    so_row = as_list(so_top, "the top row of s", size // 2)
    sp_row = as_list(sp_top, "the top row of tau")
    so, sp = _exact_rows(so_row, sp_row)
    fermionic = as_size(2 * len(sp), "the fermionic size")
    blocks = blocks_of(checked_signature(signature, size, fermionic))
    _check_top_rows(blocks, so, sp)
    scheme, _ = _two_triangles(blocks, [0] * len(so), [0] * len(sp))
    return scheme, [*so, *sp]


def pattern_polytope(k1: Any, so_top: Any, sp_top: Any, signature: Signature | None = None) -> Element:
    """
    Return the polytope that the ``coordinates()`` of the real patterns with the given top rows fill.

    It is exact: a float stands for the simplest fraction that rounds to it. Irrational top rows must be algebraic.
    With the ``signature`` of a non-compact group it has rays.

    EXAMPLES::

        sage: from sage_uosp.patterns.generalized import pattern_polytope
        sage: pattern_polytope(3, [0.5], [4, 3]).vertices_list()
        [[1/2, 3], [1/2, 4], [-1/2, 4], [-1/2, 3]]
        sage: pattern_polytope(3, [sqrt(2)], [3]).volume()^2 == 8
        True
        sage: from sage_uosp._core.signatures import as_signature
        sage: sorted(pattern_polytope(4, [1, 5], [], as_signature((2, 2), 0)).rays_list())
        [[0, 1], [1, 1]]
    """
    scheme, top = _chart_scheme(k1, so_top, sp_top, signature)
    return polytope._polytope(scheme, top)


def plot_pattern_polytope(k1: Any, so_top: Any, sp_top: Any, signature: Any = None, **options: Any) -> SageObject:
    """
    Return a picture of :func:`pattern_polytope`, or of its projection to the first three coordinates that vary.

    An unbounded polytope is cut off where an entry has risen or fallen by the option ``height``, which is by default
    the largest size of a top entry. Such an entry is always among the three. The other ``options`` go to ``show``.

    EXAMPLES::

        sage: from sage_uosp.patterns.generalized import plot_pattern_polytope
        sage: plot_pattern_polytope(4, [2, 1], [pi + 1, 3])
        Graphics object consisting of ... graphics primitives
    """
    so_row = as_list(so_top, "the top row of s")
    sp_row = as_list(sp_top, "the top row of tau")
    so, sp = _exact_rows(so_row, sp_row, rounded=True)
    scheme, top = _chart_scheme(k1, so, sp, signature)
    return _plot(scheme, top, None, options)
