"""
The chain of subgroups, and the embeddings of smaller groups
"""

from __future__ import annotations

from itertools import accumulate
from typing import Any

from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.families import Family
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.groups.element import SupergroupElement
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace, holding


class Subgroups(Parent):
    """The part of ``MatrixSupergroup`` that relates it to the smaller groups of its family."""

    def chain(self) -> list[Any]:
        """
        Return the chain of subgroups (2.5), from this group down: first the bosonic rows go, then the fermionic ones.

        EXAMPLES::

            sage: UOSp(2, 4).chain()
            [UOSp(2|4), UOSp(1|4), UOSp(0|4), UOSp(0|2), UOSp(0|0)]
            sage: UOSp((1, 2), 0).chain()
            [UOSp(1,2|0), UOSp(0,2|0), UOSp(0,1|0), UOSp(0|0)]
        """
        return [self._like(family, self._algebra) for family in self._family.chain()]

    def embed(self, element: SageObject) -> SupergroupElement:
        """
        Return an element of a smaller group, placed in the last bosonic and the last fermionic rows and columns.

        With a signature it takes the last rows of each sign, if there are enough of them.

        EXAMPLES::

            sage: u = UOSp(2, 0)([[0, 1], [-1, 0]])
            sage: UOSp(3, 0).embed(u)
            [ 1  0  0]
            [ 0  0  1]
            [ 0 -1  0]
            sage: UOSp((2, 1), 0).embed(u)
            [ 0  1  0]
            [-1  0  0]
            [ 0  0  1]
        """
        if not isinstance(element, SupergroupElement):
            raise TypeError(f"only an element of a smaller group can be embedded, not {element!s:.60}")
        p, q = self.superdimension()
        small_p, small_q = element.parent().superdimension()
        if small_p > p or small_q > q or (q - small_q) % self._family.fermionic_step:
            raise ValueError(f"{element.parent()._title()} does not fit into {self._title()}")
        family, places = self._places(raw_form(element.parent()).family)
        small = self._like(family, None)(element).supermatrix()
        space = SuperMatrixSpace(small.base_ring(), (p, q))
        rows = raw_form(space.one()).rows()
        for i, row in zip(places, raw_form(small).rows()):
            for j, entry in zip(places, row):
                rows[i][j] = entry
        return self._from_raw(holding(self._matrices, from_raw(space, rows)))

    def _places(self, smaller: Family) -> tuple[Family, list[int]]:
        """Return the member of this family as which a smaller group is embedded, and the rows that it acts on."""
        blocks = [*self._family.signature.bosonic, *self._family.signature.fermionic]
        counts = [*smaller.signature.bosonic, *smaller.signature.fermionic]
        step = self._family.fermionic_step
        if any(count > block for count, block in zip(counts, blocks)) or smaller.signature.fermionic.minus % step:
            smaller = self._family.last_rows(smaller.sizes)
            counts = [*smaller.signature.bosonic, *smaller.signature.fermionic]
        places = [i for end, count in zip(accumulate(blocks), counts) for i in range(end - count, end)]
        return self._family.of(smaller.signature), places

    def embed_even(self, bosonic: object, fermionic: object) -> SupergroupElement:
        r"""
        Return the element with these two diagonal blocks, each a matrix or an element of the ordinary group.

        For ``UOSp`` this is the embedding of `\mathrm{O}(k_1) \times \mathrm{USp}(2k_2)`.

        EXAMPLES::

            sage: UOSp(1, 2).embed_even([[-1]], [[I, 0], [0, -I]]).matrix()
            [-1  0  0]
            [ 0  I  0]
            [ 0  0 -I]
        """
        p, q = self.superdimension()
        return self._embedded_block(bosonic, (p, 0)) * self._embedded_block(fermionic, (0, q))

    def _embedded_block(self, block: object, sizes: tuple[int, int]) -> SupergroupElement:
        """Return the element that has one diagonal block of these sizes, and the identity for the other."""
        if isinstance(block, SupergroupElement):
            block = block.matrix()
        return self.embed(self._like(self._family.last_rows(sizes), None)(block))
