r"""
The patterns of the points of a radial chart, whose bosonic rows form a whole triangle
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.misc.lazy_attribute import lazy_attribute
from sage.structure.element import Element, RingElement
from sage.structure.sage_object import SageObject

from sage_uosp._core.families import OrthosymplecticFamily
from sage_uosp.base.saving import saved_call
from sage_uosp.patterns._noncompact import checked_signature
from sage_uosp.patterns._polytope_plot import _plot
from sage_uosp.patterns.family import _PatternLayout
from sage_uosp.patterns.generalized import RealPatterns
from sage_uosp.patterns.generalized_pattern import GeneralizedPattern
from sage_uosp.patterns.pattern import Pattern
from sage_uosp.patterns.polytope import _polytope
from sage_uosp.patterns.real_entries import _exact_rows
from sage_uosp.patterns.scheme import _Scheme


def _whole_triangles(k1: int, k2: int) -> _PatternLayout:
    """Return the scheme of the triangles of the `x` and of the tau, and the positions of their rows."""
    scheme = _Scheme([0] * k1, [0] * k2)
    x, tau = scheme.tops
    return scheme, [scheme.add_unitary(x, "x"), scheme.add_unitary(tau)]


def radial_polytope(x: Sequence[RingElement], y: Sequence[RingElement]) -> Element:
    """
    Return the polytope that the ``coordinates()`` of the radial patterns below the decreasing ``x`` and ``y`` fill.

    EXAMPLES::

        sage: from sage_uosp.patterns.radial import radial_polytope
        sage: sorted(radial_polytope([1, 0], [4, 3]).vertices_list())
        [[0, 3], [0, 4], [1, 3], [1, 4]]
    """
    x, y = _exact_rows(x, y)
    scheme, _ = _whole_triangles(len(x), len(y))
    return _polytope(scheme, [*x, *y])


def plot_radial_polytope(x: Sequence[RingElement], y: Sequence[RingElement], **options: object) -> SageObject:
    """
    Return a picture of :func:`radial_polytope`, or of its projection to the first three coordinates that vary.

    EXAMPLES::

        sage: from sage_uosp.patterns.radial import plot_radial_polytope
        sage: plot_radial_polytope([1, 0], [4, pi])
        Graphics object consisting of ... graphics primitives
    """
    x, y = _exact_rows(x, y, rounded=True)
    scheme, _ = _whole_triangles(len(x), len(y))
    return _plot(scheme, [*x, *y], None, options)


class RadialPattern(GeneralizedPattern):
    r"""
    The triangle of the `x`, the `k_1 \times k_2` rectangle of the `|\xi_p^{(n)}|^2`, and the triangle of the `\tau`.

    ``orthogonal_rows()`` gives the first triangle. It has no mirror image, so ``mirrored`` changes nothing.

    EXAMPLES::

        sage: UOSp(3, 2).real_patterns(radial=True)([[5, 3, 1], [4, 2], [3]], [[7]]).pp()
        5   3   1
          4   2
            3
        <BLANKLINE>
        |xi_1_1|^2
        |xi_2_1|^2
        |xi_3_1|^2
        <BLANKLINE>
            7
    """

    _forms = ("triangle", "rectangle", "triangle")

    def orthogonal_pattern(self) -> Pattern:
        r"""
        Refuse: the rows of a radial pattern are no weights of `\mathrm{SO}(k_1)`.

        EXAMPLES::

            sage: UOSp(3, 2).real_patterns(radial=True).an_element().orthogonal_pattern()
            Traceback (most recent call last):
            ...
            ValueError: the bosonic rows form a whole triangle, so they are no orthogonal pattern: use orthogonal_rows()
        """
        raise ValueError(
            "the bosonic rows form a whole triangle, so they are no orthogonal pattern: use orthogonal_rows()"
        )


class RadialPatterns(RealPatterns):
    r"""
    The patterns of the radial charts of `\mathrm{UOSp}(k_1|2k_2)`: two triangles of real rows that interlace.

    The entries may have either sign. Otherwise they are as in :class:`~sage_uosp.patterns.generalized.RealPatterns`.

    EXAMPLES::

        sage: P = UOSp(2, 2).real_patterns(radial=True); P
        Radial patterns of UOSp(2|2)
        sage: P([[1, -3], [-2]], [[5]])
        ([[1, -3], [-2]], [[|xi_1_1|^2], [|xi_2_1|^2]], [[5]])
        sage: P([[1, -3], [2]], [[5]])
        Traceback (most recent call last):
        ...
        ValueError: the rows do not interlace: 2 must lie between -3 and 1
    """

    Element = RadialPattern

    def __init__(self, k1: int, k2: int) -> None:
        super().__init__(k1, k2, checked_signature(None, k1, 2 * k2))

    def _repr_(self) -> str:
        return f"Radial patterns of UOSp({self._group_signature})"

    def _latex_(self) -> str:
        return rf"\mathrm{{Rad}}_{{\mathrm{{UOSp}}({self._group_signature})}}(\mathbb{{R}})"

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(OrthosymplecticFamily.of(self._group_signature).group(), "real_patterns", radial=True)

    @lazy_attribute
    def _layout(self) -> _PatternLayout:
        return _whole_triangles(self._bosons, self._fermionic_pairs)

    def _check_tops(self, bosonic: Sequence[Any], tau: Sequence[Any]) -> None:
        for row, name in [(bosonic, "x"), (tau, "tau")]:
            known = [entry for entry in row if entry is not None]
            if any(left < right for left, right in zip(known, known[1:])):
                raise ValueError(f"the top row {list(row)} of {name} must decrease weakly")
