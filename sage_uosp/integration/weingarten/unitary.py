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

from sage_uosp._core.families import UnitaryFamily
from sage_uosp._core.support.partitions import Shape, character, shapes_of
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

    _family_class = UnitaryFamily

    def _index_pairing(self) -> tuple[list[tuple[int, int]], list[bool]]:
        """Pair ``i`` with ``~i``, by its sign in `K`, and a minus if ``i`` is the conjugate of a fermionic index."""
        p, q = self._k1, self._k2
        signs = self._family.signs
        # The negative indices come last, where Python looks for them.
        indices = [*range(p + q), *range(-p - q, 0)]
        signed_partners = [(~i, signs[max(i, ~i)] * (-1 if ~i >= p else 1)) for i in indices]
        return signed_partners, [max(i, ~i) >= p for i in indices]

    @staticmethod
    def _class_function(size: int, weight: Callable[[Shape], Any]) -> dict[Shape, Any]:
        r"""
        Return `\mu \mapsto \sum_\lambda w(\lambda) \chi^\lambda(1) \chi^\lambda(\mu) / n!`, where `w` is ``weight``.

        The `\chi^\lambda` are the irreducible characters of the symmetric group on `n` points, and `n` is ``size``.
        """
        shapes = shapes_of(size)
        identity = shapes[-1]
        group_order = QQ(factorial(size))
        values: dict[Shape, Any] = {}
        for shape in shapes:
            shape_weight = weight(shape)
            if not shape_weight:
                continue
            coefficient = shape_weight * character(shape, identity) / group_order
            for mu in shapes:
                term = coefficient * character(shape, mu)
                values[mu] = values[mu] + term if mu in values else term
        return values
