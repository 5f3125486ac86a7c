"""
The root datum of an algebra that is known by its structure constants alone
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_uosp.algebras.root_datum import RawWeight, RootDatum, compact
from sage_uosp.algebras.sparse import Entries


class StructureDatum(RootDatum):
    """
    The keys are those of the ``algebra``, and the raw form of an element is the dictionary of its coefficients.

    The torus only makes the linear algebra faster. It is spanned by the basis elements that act diagonally on the
    basis, and lie in an sl(2) of basis elements. So their eigenvalues are rational in each module of finite dimension.
    """

    has_matrices = False
    has_weights = False
    _even_roots = ()

    def __init__(self, algebra: Parent) -> None:
        self._superalgebra = algebra
        self._brackets = algebra._arithmetic()
        self.keys = tuple(algebra.indices())

    def __str__(self) -> str:
        return self._superalgebra._name_in_modules()

    def _eigenvalues_of(self, h: Any) -> dict[Any, Any] | None:
        """Return the eigenvalue of a basis element on each basis element, if it is diagonal and rational."""
        images = {key: self.bracket(h, key) for key in self.keys}
        if any(other != key or c.parent() is not QQ for key, image in images.items() for other, c in image.items()):
            return None
        return {key: image.get(key, 0) for key, image in images.items()}

    @lazy_attribute
    def _torus(self) -> dict[Any, dict[Any, Any]]:
        """The eigenvalues of each basis element of the torus."""
        even_keys = [key for key in self.keys if not self.key_parity(key)]
        torus = {}
        for h in even_keys:
            values = self._eigenvalues_of(h)
            if values is None:
                continue
            pairs = ((e, f) for e in even_keys if values[e] > 0 for f in even_keys)
            if any(list(self.bracket(e, f)) == [h] for e, f in pairs):
                torus[h] = values
        return torus

    @lazy_attribute
    def cartan_keys(self) -> Sequence[Any]:
        return tuple(self._torus)

    @lazy_attribute
    def rank(self) -> int:  # type: ignore[override]
        return len(self._torus)

    @lazy_attribute
    def m(self) -> int:  # type: ignore[override]
        return self.rank

    def root(self, key: Any) -> RawWeight:
        return compact(values[key] for values in self._torus.values())

    def key_parity(self, key: Any) -> int:
        return self._brackets.parity(key)

    def bracket(self, a: Any, b: Any) -> Entries:
        return self._brackets.constants(a, b)

    def from_standard(self, entries: Entries, ring: Parent, chain: bool = False) -> Entries:
        return entries

    def to_standard(self, key: Any, ring: Parent, chain: bool = False) -> Entries:
        return {key: ring.one()}
