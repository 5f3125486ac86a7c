"""
The methods of a vector of any module
"""

from __future__ import annotations

from itertools import product
from typing import Any

from sage.structure.element import Element, parent

from sage_uosp._core.numbers.rings import is_floating_point
from sage_uosp._core.support.protocols import HasAction
from sage_uosp.algebras.scalars import disagreements, in_ring, plain_numbers
from sage_uosp.representations._arguments import numbers_in


def _size(v: Any) -> Any:
    """Return the number against which the rounding errors of a vector are measured."""
    return max(map(abs, plain_numbers(dict(iter(v))).values())) if is_floating_point(numbers_in(v.base_ring())) else 0


class VectorMethods:
    """
    What the category of representations gives to vectors.

    EXAMPLES::

        sage: uosp(1, 2).standard_module().basis()[1].weight()
        delta_1
    """

    def weight(self: Element) -> Element:
        """
        Return the weight of this vector, which must be a nonzero eigenvector of the Cartan subalgebra.

        EXAMPLES::

            sage: uosp(3, 2).simple_module([1], [2]).basis()[0].weight()
            2*delta_1 + epsilon_1
            sage: v = uosp(3, 2).standard_module().basis()
            sage: (v[0] + I*v[1]).weight()
            -epsilon_1
        """
        module = self.parent()
        module._weight_space()
        if module._has_weight_basis:
            weights = {module._weight(n) for n in module._column(self)}
        else:
            coordinates = []
            for position, key in enumerate(module._datum.cartan_keys if self else ()):
                image = module.act(module._datum_element(key), self)
                ring, found = image.base_ring(), dict(iter(image))
                scaled = {c: in_ring(ring, dict(iter(c * self))) for c in module._eigenvalues(position, self, image)}
                coordinates.append([c for c in scaled if not disagreements(ring, scaled[c], found, _size(self))])
            weights = set(product(*coordinates)) if self else set()
        if len(weights) != 1:
            raise ValueError(f"{self!s:.60} is not a weight vector")
        return module._as_weight(weights.pop())

    def tensor(self: Element, *others: Any) -> Element:
        r"""
        Return the tensor product of this vector with ``others``.

        Over a Grassmann algebra, `c\,v \otimes d\,w` is `(-1)^{|d|(|c| + |v|)} cd\, (v \otimes w)`. With this sign, an
        even supermatrix acts on both factors at once.

        EXAMPLES::

            sage: v = uosp(1, 2).standard_module().basis()
            sage: v[0].tensor(v[1] - v[2])
            v[0] # v[1] - v[0] # v[2]
        """
        for other in others:
            if not isinstance(parent(other), HasAction):
                raise TypeError(f"a factor must be a vector of a module, not {other!s:.60}")
        return self.parent().tensor(*(other.parent() for other in others))._pure_tensor((self, *others))
