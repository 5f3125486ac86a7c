"""
The standard and adjoint modules, duals, tensor products and restrictions
"""

from __future__ import annotations

from collections.abc import Hashable
from functools import reduce
from itertools import product
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.structure.element import Element, get_coercion_model
from sage.structure.parent import Parent

from sage_uosp._core import limits
from sage_uosp._core.kinds import kernel_of
from sage_uosp._core.progress import paced, with_progress
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.algebras.split import Coordinates, plus
from sage_uosp.algebras.uosp import uosp
from sage_uosp.representations.characters import (
    Multiplicities,
    restricted_decomposition,
    straighten,
    weight_multiplicities,
)
from sage_uosp.representations.module import Representation

MAX_PRODUCT_TERMS = limits.KLIMYK_TERMS.value


class StandardModule(Representation):
    """
    The module of columns, on which each element acts by its defining matrix.

    EXAMPLES::

        sage: g = uosp(3, 2)
        sage: V = g.standard_module(); V
        Standard module of uosp(3|2)
        sage: all(V.representation_matrix(x) == x.matrix() for x in g.basis())
        True
    """

    def __init__(self, algebra: uosp) -> None:
        super().__init__(algebra, sum(algebra.sizes()), 0)

    def _recipe(self) -> tuple[Any, ...]:
        return self._uosp, "standard_module"

    def _short_name(self) -> str:
        return "standard"

    def _repr_(self) -> str:
        return f"Standard module of {self._split}"

    def _latex_(self) -> str:
        return r"\mathbb{{C}}^{{{}|{}}}".format(*self._uosp.sizes())

    @cached_method
    def _decomposition(self) -> Multiplicities:
        return straighten(self._split, ((weight, 1) for weight in self._split.weights))

    def _parity(self, position: int) -> int:
        return int(position >= self._split.k1)

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        return kernel_of(x)


class AdjointModule(Representation):
    """
    The algebra as a module over itself, with its own basis and keys. Call it to turn an element into a vector.

    EXAMPLES::

        sage: g = uosp(3, 0)
        sage: V, X = g.adjoint_module(), g.basis()
        sage: X[0, 1] * V(X[1, 2])
        v[0, 2]
    """

    def __init__(self, algebra: uosp) -> None:
        super().__init__(algebra, algebra.indices(), 0)

    def _recipe(self) -> tuple[Any, ...]:
        return self._uosp, "adjoint_module"

    def _short_name(self) -> str:
        return "adjoint"

    def _repr_(self) -> str:
        return f"Adjoint module of {self._split}"

    def _latex_(self) -> str:
        return rf"\operatorname{{ad}} {latex(self._uosp)}"

    def _repr_term(self, key: Any) -> str:
        return f"v[{key[0]}, {key[1]}]"

    def _latex_term(self, key: Any) -> str:
        return f"v_{{{key[0]},{key[1]}}}"

    @cached_method
    def _places(self) -> dict[object, int]:
        return {key: position for position, key in enumerate(self._indices)}

    def _locate(self, key: object) -> int:
        return self._places()[key]

    def _element_constructor_(self, x: object) -> Element:
        return super()._element_constructor_(
            dict(iter(self._uosp(x))) if isinstance(x, MatrixSuperalgebraElement) else x
        )

    def __contains__(self, x: object) -> bool:
        return not isinstance(x, MatrixSuperalgebraElement) and super().__contains__(x)

    @cached_method
    def _decomposition(self) -> Multiplicities:
        form = self._split
        return straighten(form, [((0,) * form.rank, form.rank), *((root, 1) for root in form.root_keys)])

    def _parity(self, position: int) -> int:
        return self._uosp.degree_on_basis(self._indices.unrank(position))

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        return x.adjoint_matrix().dict()


class _SameKeys(Representation):
    """A module whose basis has the keys and the parities of another one."""

    def __init__(self, module: Representation, algebra: uosp) -> None:
        self._module = module
        super().__init__(algebra, module.indices(), module._shift)

    def _locate(self, key: Hashable) -> int:
        return self._module._locate(key)

    def _parity(self, position: int) -> int:
        return self._module._parity(position)

    def _repr_term(self, key: Any) -> str:
        return self._module._repr_term(key)

    def _latex_term(self, key: Any) -> str:
        return self._module._latex_term(key)


class DualModule(_SameKeys):
    """
    The dual of a module, in the dual basis.

    EXAMPLES::

        sage: W = uosp(1, 2).simple_module(sp=[1]).dual(); W
        Dual of L(so=[], sp=[1]), a module of uosp(1|2)
        sage: W.basis()[0], W.basis()[0].weight()
        (v[0]^*, -delta_1)
    """

    def __init__(self, module: Representation) -> None:
        self._has_weight_basis = module._has_weight_basis
        super().__init__(module, module.lie_superalgebra())

    def _recipe(self) -> tuple[Any, ...]:
        return self._module, "dual"

    def _short_name(self) -> str:
        return f"dual({self._module._short_name()})"

    def _repr_(self) -> str:
        return f"Dual of {self._module._short_name()}, a module of {self._split}"

    def _latex_(self) -> str:
        return rf"\left({latex(self._module)}\right)^*"

    def _repr_term(self, key: Any) -> str:
        term = super()._repr_term(key)
        return f"({term})^*" if "#" in term else f"{term}^*"

    def _latex_term(self, key: Any) -> str:
        return rf"\left({super()._latex_term(key)}\right)^*"

    @cached_method
    def _decomposition(self) -> Multiplicities:
        # The longest element of the Weyl group is -1, except for so(4n + 2), where it keeps the last sign.
        flipped = self._split.m - 1 if self._split.k1 % 4 == 2 else None
        return {
            tuple(-entry if n == flipped else entry for n, entry in enumerate(weight)): multiplicity
            for weight, multiplicity in self._module._decomposition().items()
        }

    def _weight(self, position: int) -> Coordinates:
        return tuple(-entry for entry in self._module._weight(position))

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        entries = self._module._operator(x)
        odd = {position for position in range(self.dimension()) if self._parity(position)}
        return {(j, i): value if i in odd and j not in odd else -value for (i, j), value in entries.items()}


class RestrictedModule(_SameKeys):
    """
    A module as one of the next algebra of the chain, which has one bosonic row fewer. The basis stays the same.

    EXAMPLES::

        sage: uosp(3, 2).simple_module([1], [3]).restriction()
        Restriction of L(so=[1], sp=[3]) from uosp(3|2) to uosp(2|2)
    """

    def __init__(self, module: Representation) -> None:
        k1, fermionic = module.lie_superalgebra().sizes()
        super().__init__(module, uosp(k1 - 1, fermionic, module.base_ring()))

    def _recipe(self) -> tuple[Any, ...]:
        return self._module, "restriction"

    def _short_name(self) -> str:
        return f"restriction({self._module._short_name()})"

    def _repr_(self) -> str:
        return f"Restriction of {self._module._short_name()} from {self._module._split} to {self._split}"

    def _latex_(self) -> str:
        return rf"\left. {latex(self._module)} \right\vert_{{{latex(self._uosp)}}}"

    @cached_method
    def _decomposition(self) -> Multiplicities:
        return restricted_decomposition(self._module._split, self._module._decomposition())

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        return self._module._operator(self._module._uosp.change_ring(x.base_ring()).embed(x))


def tensor_product(*factors: Any) -> Parent:
    """
    Return the tensor product of modules of one algebra, over a common base ring.

    EXAMPLES::

        sage: uosp(3, 2).standard_module().tensor(uosp(1, 2).standard_module())
        Traceback (most recent call last):
        ...
        ValueError: the factors must be modules of one algebra, not of uosp(3|2) and uosp(1|2)
    """
    for factor in factors:
        if not isinstance(factor, Representation):
            raise TypeError(f"a factor must be a module of uosp, not {factor!s:.60}")
        if factor._split is not factors[0]._split:
            names = f"{factors[0]._split} and {factor._split}"
            raise ValueError(f"the factors must be modules of one algebra, not of {names}")
    ring = get_coercion_model().common_parent(*(factor.base_ring() for factor in factors))
    modules = [factor if factor.base_ring() is ring else factor.change_ring(ring) for factor in factors]
    # The product is associative without signs, so nested products are flattened.
    flat = [part for module in modules for part in (module._factors if isinstance(module, TensorProduct) else [module])]
    return TensorProduct(tuple(flat))


class TensorProduct(Representation):
    """
    The tensor product of modules.

    EXAMPLES::

        sage: g = uosp(1, 2)
        sage: V = g.standard_module()
        sage: V.tensor(V)
        Tensor product standard # standard of modules of uosp(1|2)
        sage: v = V.basis()
        sage: g.basis()[0, 1] * v[1].tensor(v[1])
        v[0] # v[1] - v[1] # v[0]
    """

    def __init__(self, factors: tuple[Any, ...]) -> None:
        self._factors, self._sizes = factors, [int(factor.dimension()) for factor in factors]
        self._has_weight_basis = all(factor._has_weight_basis for factor in factors)
        super().__init__(factors[0]._uosp, prod(self._sizes), sum(factor._shift for factor in factors) % 2)

    def _recipe(self) -> tuple[Any, ...]:
        return self._factors[0], "tensor", *self._factors[1:]

    def _short_name(self) -> str:
        return " # ".join(factor._short_name() for factor in self._factors)

    def _repr_(self) -> str:
        return f"Tensor product {self._short_name()} of modules of {self._split}"

    def _latex_(self) -> str:
        return r" \otimes ".join(map(latex, self._factors))

    def _locate(self, key: object) -> int:
        if not isinstance(key, tuple):
            return super()._locate(key)
        if len(key) != len(self._factors):
            raise KeyError(key)
        position = 0
        for factor, size, part in zip(self._factors, self._sizes, key):
            position = position * size + factor._locate(part)
        return position

    def _parts(self, position: int) -> list[tuple[Any, int]]:
        """Return each factor with the position in it."""
        parts = []
        for factor, size in zip(reversed(self._factors), reversed(self._sizes)):
            position, part = divmod(int(position), size)
            parts.append((factor, part))
        return parts[::-1]

    def _repr_term(self, key: Any) -> str:
        return " # ".join(factor._repr_term(factor.indices().unrank(n)) for factor, n in self._parts(key))

    def _latex_term(self, key: Any) -> str:
        return r" \otimes ".join(factor._latex_term(factor.indices().unrank(n)) for factor, n in self._parts(key))

    def _pure_tensor(self, vectors: tuple[Any, ...]) -> Element:
        ring = self.base_ring()
        terms = {0: ring.one()}
        for v in vectors:
            size, entries = v.parent().dimension(), [(v.parent()._locate(key), ring(c)) for key, c in v]
            terms = {position * size + n: value * c for position, value in terms.items() for n, c in entries}
        return self._from_dict(terms)

    @cached_method
    def _decomposition(self) -> Multiplicities:
        # Klimyk's formula: the highest weights of the largest factor, plus all weights of the others.
        *others, largest = sorted(self._factors, key=lambda factor: factor.dimension())
        result = largest._decomposition()
        for factor in with_progress(others, len(others), "tensor product", " factors"):
            weights = weight_multiplicities(self._split, factor._decomposition())
            work = len(result) * len(weights)
            limits.KLIMYK_TERMS.check(work, "decomposing the product takes {} terms")
            rows = paced(result.items(), len(result), work, "adding weights")
            result = straighten(self._split, ((plus(a, b), m * n) for a, m in rows for b, n in weights.items()))
        return result

    def _supertrace(self) -> Integer:
        return prod(factor._supertrace() for factor in self._factors)

    def _parity(self, position: int) -> int:
        return sum(factor._parity(n) for factor, n in self._parts(position)) % 2

    def _weight(self, position: int) -> Coordinates:
        return reduce(plus, (factor._weight(n) for factor, n in self._parts(position)))

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        terms, before = [], [0]
        for index, (factor, size) in enumerate(zip(self._factors, self._sizes)):
            if not self.dimension():
                break
            factor._require_size()
            parities, after = [factor._parity(n) for n in range(size)], prod(self._sizes[index + 1 :])
            entries = {}
            for (i, j), value in factor._operator(x).items():
                signed = (value, -value if parities[i] != parities[j] else value)
                for (n, parity), k in product(enumerate(before), range(after)):
                    entries[(n * size + i) * after + k, (n * size + j) * after + k] = signed[parity]
            terms.append((entries, 1))
            before = [a ^ b for a in before for b in parities]
        return combine(terms)

    def factors(self) -> tuple[Any, ...]:
        """
        Return the modules whose tensor product this is.

        EXAMPLES::

            sage: g = uosp(3, 2)
            sage: g.standard_module().tensor(g.adjoint_module()).factors()
            (Standard module of uosp(3|2), Adjoint module of uosp(3|2))
        """
        return self._factors
