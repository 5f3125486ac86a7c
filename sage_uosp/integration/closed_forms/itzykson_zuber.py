r"""
The Itzykson-Zuber integral

For `A = \mathrm{diag}(a; x)` and `B = \mathrm{diag}(b; y)`, over `\mathrm{U}(p|q)`,

.. MATH::

    \int \exp\big(\operatorname{str} u^{-1} A u B\big) \, d\mu(u)
    = C \, \frac{\det[e^{a_i b_j}] \, \det[e^{-x_i y_j}]}{D(a, x) \, D(b, y)}.

Here `D(a, x) = \Delta(a) \Delta(x) / \prod (x_j - a_i)` with `\Delta(a) = \prod_{i < j} (a_i - a_j)`, and

.. MATH::

    C = (-1)^{q(q - 1)/2} \, 2^p \, \pi^{p(p + 1)/2 - pq} \prod_{j < q} j!.

For `q = 0` see [IZ1980]_. For `q > 0` the formula with this constant is checked on cases, not proved.
"""

from __future__ import annotations

from itertools import product
from math import factorial

import numpy as np
from sage.misc.misc_c import prod
from sage.structure.element import Expression, Matrix, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers.rings import symbolic_ring
from sage_uosp._core.numbers.symbolic_normal_form import tidy
from sage_uosp._core.numbers.user_input import as_element, as_list
from sage_uosp._core.support.protocols import SuperMatrixLike, raw_form
from sage_uosp.integration.closed_forms._determinants import ClosedFormula, kernel
from sage_uosp.integration.eigenvalues import as_expression, clusters
from sage_uosp.integration.volumes import unitary_volume
from sage_uosp.superlinear.supermatrix_space import holding

# Up to this size a symbolic determinant is brought to lowest terms, which takes long for larger ones.
_TIDY_ROWS = 3


def itzykson_zuber_integral(group: Parent, A: object, B: object, normalized: bool = False) -> RingElement:
    r"""
    Return the integral of `\exp \operatorname{str}(u^{-1} A u B)` over the unitary supergroup ``group``.

    EXAMPLES::

        sage: UnitarySupergroup(1, 1).itzykson_zuber_integral([1, 3], [2, -1])  # indirect doctest
        -12*e^5
    """
    p, q = group.superdimension()
    volume, power = unitary_volume(p, q, True) if normalized else (1, 0)
    return _Formula([*_eigenvalues(group, A, "A"), *_eigenvalues(group, B, "B")]).over(volume, power)


def _eigenvalues(group: Parent, element: object, name: str) -> tuple[list[Expression], list[Expression]]:
    """Return the bosonic and the fermionic eigenvalues in a pair of lists, in one list or in a diagonal matrix."""
    p, q = group.superdimension()
    if isinstance(element, (Matrix, SuperMatrixLike)) or (
        isinstance(element, np.ndarray) and element.shape == (p + q,) * 2
    ):
        matrix = holding(group.supermatrix_space(), element)
        if not raw_form(matrix).soul().is_zero() or not matrix.body().is_diagonal():
            raise ValueError(f"{name} must be diagonal and without Grassmann generators: give its eigenvalues")
        element = matrix.body().diagonal()
    values = as_list(element, f"the eigenvalues of {name}")
    if len(values) == 2 and all(as_element(part) is None for part in values):
        parts = zip(values, ("bosonic", "fermionic"), (p, q))
        values = [x for part, kind, size in parts for x in as_list(part, f"the {kind} eigenvalues of {name}", size)]
    values = [
        as_expression(x, f"an eigenvalue of {name}") for x in as_list(values, f"the eigenvalues of {name}", p + q)
    ]
    return values[:p], values[p:]


class _Formula(ClosedFormula):
    name = "Itzykson-Zuber"

    def __init__(self, lists: list[list[Expression]]) -> None:
        super().__init__(lists)
        a, x, b, y = self.lists
        # With -x for x, the Vandermonde product takes the sign of the constant.
        self._blocks = [
            [clusters(side, up_to_sign=False) for side in block] for block in ((a, b), ([-t for t in x], y))
        ]
        self.mixed = [t - s for s, t in (*product(a, x), *product(b, y))]

    def evaluate(self, ring: Parent) -> RingElement:
        p, q = map(len, self.lists[:2])
        constant = 2**p * prod(map(factorial, range(q))) * ring.pi() ** (p * (p + 1) // 2 - p * q)
        kernels = (
            kernel(ring, left, right, 1, lambda s, t, n: [ring(s * t).exp()] * n) for left, right in self._blocks
        )
        if ring is symbolic_ring() and max(p, q) <= _TIDY_ROWS:
            kernels = (tidy(x) for x in kernels)
        return constant * prod(map(ring, self.mixed)) * prod(kernels)
