r"""
The polytope that the eigenvalues of a chart of `\mathrm{U}(k_1|k_2)` fill

It is the product of two polytopes of Gelfand and Tzetlin, one below the bosonic and one below the fermionic row. For
`\mathrm{U}(p, q|a, b)` it is unbounded: as long as the first block of a row lasts, the entries of the second one fall,
`x_{p + 1} \ge x'_p \ge x_{p + 2} \ge \dots \ge x_k \ge x'_{k - 1}`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.structure.element import Element, RingElement
from sage.structure.sage_object import SageObject

from sage_uosp._core.signatures import Signature
from sage_uosp.patterns._noncompact import checked_signature, two_blocks
from sage_uosp.patterns._polytope_plot import _plot
from sage_uosp.patterns.polytope import _polytope
from sage_uosp.patterns.real_entries import _exact_rows
from sage_uosp.patterns.scheme import _Scheme


def _scheme(
    x: Sequence[RingElement], y: Sequence[RingElement], signature: Signature | None
) -> tuple[_Scheme, list[Any]]:
    """Return the scheme of two Gelfand-Tzetlin triangles, and apart from it the entries of their top rows."""
    scheme = _Scheme([0] * len(x), [0] * len(y))
    for top, letter, inertia in zip(scheme.tops, "xy", checked_signature(signature, len(x), len(y))):
        _, second_block = two_blocks(inertia)
        scheme.add_unitary(top, letter, second_block)
    return scheme, [*x, *y]


def unitary_polytope(x: Sequence[RingElement], y: Sequence[RingElement], signature: Signature | None = None) -> Element:
    """
    Return the polytope of the rows that interlace below the decreasing rows ``x`` and ``y``.

    With the ``signature`` of a non-compact group it has rays.

    EXAMPLES::

        sage: from sage_uosp.patterns.unitary import unitary_polytope
        sage: len(unitary_polytope([2, 1, 0], []).integral_points())
        8
        sage: from sage_uosp._core.signatures import as_signature
        sage: unitary_polytope([2, 1], [], as_signature((1, 1), 0)).rays_list()
        [[-1]]
    """
    exact_x, exact_y = _exact_rows(x, y)
    scheme, top = _scheme(exact_x, exact_y, signature)
    return _polytope(scheme, top)


def plot_unitary_polytope(
    x: Sequence[RingElement], y: Sequence[RingElement], signature: Any = None, **options: object
) -> SageObject:
    """
    Return a picture of :func:`unitary_polytope`, or of its projection to the first three coordinates that vary.

    An unbounded polytope is cut off where an entry has fallen by the option ``height``.

    EXAMPLES::

        sage: from sage_uosp.patterns.unitary import plot_unitary_polytope
        sage: plot_unitary_polytope([1, 0], [pi, 2])
        Graphics object consisting of ... graphics primitives
    """
    rational_x, rational_y = _exact_rows(x, y, rounded=True)
    scheme, top = _scheme(rational_x, rational_y, signature)
    return _plot(scheme, top, None, options)
