"""
The basis of a module that may be too large to list
"""

from __future__ import annotations

import builtins
from typing import Any

from sage.rings.integer import Integer
from sage.sets.family import LazyFamily
from sage.structure.element import Element, parent
from sage.structure.parent import Parent

from sage_uosp.base.saving import saved_call


class LazyBasis(LazyFamily):
    """
    The family of the basis vectors of a module, which refuses to be listed if it is too large.

    Sage's own lazy family counts its keys with ``len``, and lists them without a limit.
    """

    def __init__(self, module: Parent) -> None:
        self._module = module
        super().__init__(module.indices(), module.monomial, name="v")

    def __reduce__(self) -> builtins.tuple[Any, ...]:
        return saved_call(self._module, "basis")

    def __len__(self) -> int:
        self._module._require_listable()
        return int(self.cardinality())

    def __bool__(self) -> bool:
        return True

    def __contains__(self, v: Any) -> bool:
        return parent(v) is self._module and [c for _, c in v] == [1]

    def cardinality(self) -> Integer:
        return self._module.dimension()

    def list(self) -> builtins.list[Element]:
        return list(self)

    def tuple(self) -> builtins.tuple[Element, ...]:
        return tuple(self)
