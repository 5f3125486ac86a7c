"""
The checks of the three axioms of a Lie superalgebra, on its whole basis

Each check returns a sentence on the first fault, or ``None``. Over floating-point numbers, rounding is forgiven.
"""

from __future__ import annotations

from itertools import combinations_with_replacement
from math import comb
from typing import Any

from sage.structure.parent import Parent

from sage_uosp._core.numbers.rings import is_floating_point
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.algebras.scalars import disagreements
from sage_uosp.algebras.sparse import combine

#: About how many steps of the interpreter the Jacobi identity takes for one triple.
_WORK_OF_TRIPLE = 10


class Axioms:
    """The checks for one algebra, which share its table of brackets."""

    def __init__(self, algebra: Parent) -> None:
        self._superalgebra = algebra
        self._odd = {key: int(algebra.degree_on_basis(key)) % 2 for key in algebra.indices()}
        self._table = {(a, b): dict(iter(algebra.bracket_on_basis(a, b))) for a in self._odd for b in self._odd}

    def _differ(self, left: dict[Any, Any], right: dict[Any, Any], scale: Any = 0) -> bool:
        return bool(left or right) and bool(disagreements(self._superalgebra.base_ring(), left, right, scale))

    def wrong_grading(self) -> str | None:
        """Check that the parity of a bracket is the sum of the parities."""
        odd = self._odd
        for (a, b), terms in self._table.items():
            if any(odd[key] != odd[a] ^ odd[b] for key in terms):
                value = self._superalgebra.bracket_on_basis(a, b)
                return f"the bracket of the basis elements {a} and {b} has the wrong parity: {value}"
        return None

    def wrong_symmetry(self) -> str | None:
        """Check that `[x, y] = -(-1)^{|x||y|} [y, x]`."""
        for (a, b), terms in self._table.items():
            sign = 1 if self._odd[a] and self._odd[b] else -1
            if self._differ(terms, combine([(self._table[b, a], sign)])):
                return f"super-antisymmetry fails on the basis elements {a} and {b}"
        return None

    def wrong_jacobi_identity(self) -> str | None:
        """Check that the cyclic sum of `(-1)^{|x||z|} [x, [y, z]]` is 0. With super-antisymmetry, one order will do."""
        odd = self._odd
        table = self._table
        scale = 0
        if is_floating_point(self._superalgebra.base_ring()):
            scale = max((abs(c) for terms in table.values() for c in terms.values()), default=0) ** 2
        count = comb(len(odd) + 2, 3)
        triples = combinations_with_replacement(odd, 3)
        for a, b, c in with_progress_if_long(triples, count, _WORK_OF_TRIPLE * count, "Jacobi identity"):
            total = combine(
                (table[x, key], -coefficient if odd[x] and odd[z] else coefficient)
                for x, y, z in ((a, b, c), (b, c, a), (c, a, b))
                for key, coefficient in table[y, z].items()
            )
            if self._differ(total, {}, scale):
                value = self._superalgebra._from_dict(total)
                return f"the super Jacobi identity fails on the basis elements {a}, {b} and {c}: {value}"
        return None


def require_axioms(algebra: Parent) -> None:
    """Refuse a bracket that a user gave, unless it is that of a Lie superalgebra."""
    limits.ABSTRACT_DIMENSION.check(algebra.dimension(), "an algebra of the dimension {} is given by its brackets")
    axioms = Axioms(algebra)
    fault = axioms.wrong_grading() or axioms.wrong_symmetry() or axioms.wrong_jacobi_identity()
    if fault:
        raise ValueError(f"these are not the brackets of a Lie superalgebra: {fault}")
