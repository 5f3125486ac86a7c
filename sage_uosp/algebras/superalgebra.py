"""
The base class of the Lie superalgebras of this package
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.sets.finite_enumerated_set import FiniteEnumeratedSet
from sage.structure.parent import Parent

from sage_uosp.algebras.category import LieSuperalgebras
from sage_uosp.algebras.constructions import SuperalgebraConstructions
from sage_uosp.algebras.free_module import SuperFreeModule


class Superalgebra(SuperalgebraConstructions, SuperFreeModule):
    """
    A Lie superalgebra that is known by the public call that makes it. So it saves, and checks its input.

    EXAMPLES::

        sage: uosp(1, 2).monomial((0, 5))
        Traceback (most recent call last):
        ...
        ValueError: (0, 5) is not a key of the basis of Lie superalgebra uosp(1|2) over QQ(i)
    """

    def __init__(self, ring: Parent, keys: Sequence[Any]) -> None:
        self._positions = {key: position for position, key in enumerate(keys)}
        super().__init__(
            ring, FiniteEnumeratedSet(keys), category=LieSuperalgebras(ring), sorting_key=self._positions.__getitem__
        )

    def _position(self, key: Any) -> int:
        return self._positions[key]
