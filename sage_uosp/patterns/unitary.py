r"""
The polytope that the eigenvalues of a chart of `\mathrm{U}(k_1|k_2)` fill

It is the product of two polytopes of Gelfand and Tzetlin, one below the bosonic and one below the fermionic row.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.structure.element import Element, RingElement
from sage.structure.sage_object import SageObject

from sage_uosp.patterns._polytope_plot import _plot
from sage_uosp.patterns.polytope import _polytope
from sage_uosp.patterns.real_entries import _exact_rows
from sage_uosp.patterns.scheme import _Scheme


def _scheme(x: Sequence[RingElement], y: Sequence[RingElement]) -> tuple[_Scheme, list[Any]]:
    """Return the scheme of two Gelfand-Tzetlin triangles, and apart from it the entries of their top rows."""
    scheme = _Scheme([0] * len(x), [0] * len(y))
    for top, letter in zip(scheme.tops, "xy"):
        scheme.add_unitary(top, letter)
    return scheme, [*x, *y]


def unitary_polytope(x: Sequence[RingElement], y: Sequence[RingElement]) -> Element:
    """
    Return the polytope of the rows that interlace below the decreasing rows ``x`` and ``y``.

    EXAMPLES::

        sage: from sage_uosp.patterns.unitary import unitary_polytope
        sage: len(unitary_polytope([2, 1, 0], []).integral_points())
        8
    """
    scheme, top = _scheme(*_exact_rows(x, y))
    return _polytope(scheme, top)


def plot_unitary_polytope(x: Sequence[RingElement], y: Sequence[RingElement], **options: object) -> SageObject:
    """
    Return a picture of :func:`unitary_polytope`, or of its projection to the first three coordinates that vary.

    EXAMPLES::

        sage: from sage_uosp.patterns.unitary import plot_unitary_polytope
        sage: plot_unitary_polytope([1, 0], [pi, 2])
        Graphics object consisting of ... graphics primitives
    """
    scheme, top = _scheme(*_exact_rows(x, y, rounded=True))
    return _plot(scheme, top, None, options)
