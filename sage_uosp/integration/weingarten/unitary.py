r"""
Integrals of monomials by the unitary Weingarten function

Over `\mathrm{U}(p|q)`, a product of `n` entries of `u` and `n` entries of `u^{-1}` has the integral

.. MATH::

    \lim_{M \to p - q} \mathrm{vol}(M) \sum \pm \mathrm{Wg}(\mu; M).

The sum is over the ways to arrange the factors in cycles that alternate between `u` and `u^{-1}`, in which the row of
each factor is the column of the next, and `\mu` lists half their lengths. For `q = 0` see [CS2006]_. For `q > 0` the
formula is checked on cases, not proved.
"""

from __future__ import annotations

from collections.abc import Callable
from math import factorial
from typing import Any

from sage.rings.rational_field import QQ

from sage_uosp._core.support.partitions import Shape, character, shapes_of
from sage_uosp.integration.volumes import leading_unitary_volume
from sage_uosp.integration.weingarten.orthogonal import MonomialIntegrals


class UnitaryIntegrals(MonomialIntegrals):
    r"""
    The integrals over `\mathrm{U}(p|q)` of products of entries ``(i, j)`` and of their conjugates ``(~i, ~j)``.

    These are the entries of the element `\mathrm{diag}(u, u^*)` of `\mathrm{UOSp}(2p|2q)`, whose metric pairs ``i``
    with ``~i``. So the cycles are counted as for that group, and only the Weingarten function differs.

    EXAMPLES::

        sage: from sage_uosp.integration.weingarten.unitary import UnitaryIntegrals
        sage: UnitaryIntegrals(1, 1).plain([(0, 0), (-1, -1)])
        2
    """

    _step = 1
    _leading_volume = staticmethod(leading_unitary_volume)  # type: ignore[assignment]

    def _metric(self) -> tuple[list[tuple[int, int]], list[bool]]:
        p, size = self._k1, self._k1 + self._k2
        indices = [*range(size), *range(-size, 0)]
        return [(~i, -1 if ~i >= p else 1) for i in indices], [max(i, ~i) >= p for i in indices]

    @staticmethod
    def _class_sum(size: int, weight: Callable[[Shape], Any]) -> dict[Shape, Any]:
        shapes, order = shapes_of(size), QQ(factorial(size))
        values: dict[Shape, Any] = {}
        for shape in shapes:
            if share := weight(shape):
                share = share * character(shape, shapes[-1]) / order
                for mu in shapes:
                    term = share * character(shape, mu)
                    values[mu] = values[mu] + term if mu in values else term
        return values
