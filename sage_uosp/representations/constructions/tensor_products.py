"""
Tensor products
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce
from itertools import product
from math import comb
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.support.progress import paced
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.root_datum import RawWeight, compact, plus
from sage_uosp.algebras.scalars import in_ring
from sage_uosp.algebras.sparse import Entries, combine, multiply
from sage_uosp.representations._arguments import numbers_in, over_common_ring
from sage_uosp.representations.category.base_class import Representation
from sage_uosp.representations.characters.even_decomposition import Graded, klimyk
from sage_uosp.representations.structure._weight_model import Model, ending_together
from sage_uosp.representations.wigner._entry_formulas import Formula, kronecker


def _in_place(entries: Entries, own: Sequence[int], before: Sequence[int], after: int) -> Entries:
    """
    Return the matrix of an operator on one factor, with Koszul's sign.

    The factor has the parities ``own``, those before it have ``before``, and those after it the dimension ``after``.
    """
    result, size = {}, len(own)
    for (i, j), value in entries.items():
        signed = (value, -value if own[i] != own[j] else value)
        for (n, parity), k in product(enumerate(before), range(after)):
            result[(n * size + i) * after + k, (n * size + j) * after + k] = signed[parity]
    return result


def _places(parities: Sequence[Sequence[int]]) -> Iterator[Callable[[Entries], Entries]]:
    """Yield for each factor the function that lets one of its operators act on the product."""
    before = [0]
    for index, own in enumerate(parities):
        yield partial(_in_place, own=own, before=before, after=prod(map(len, parities[index + 1 :])))
        before = [a ^ b for a in before for b in own]


def _product_model(models: Sequence[Model]) -> Model:
    pairs, labels = list(zip(_places([model.parities for model in models]), models)), models[0].labels
    for model in models[1:]:
        labels = [(compact(plus(a, b)), p ^ q) for a, p in labels for b, q in model.labels]
    return Model(
        models[0].datum,
        labels,
        lambda key: combine((place(model.operator(key)), 1) for place, model in pairs),
        lambda: ending_together([(place(p), place(q)) for p, q in model.stages()] for place, model in pairs),
    )


def tensor_product(*factors: Any) -> Parent:
    """
    Return the tensor product of modules of one algebra, over a common base ring.

    EXAMPLES::

        sage: uosp(3, 2, QQ).standard_module().tensor(uosp(3, 2, CDF).adjoint_module()).base_ring()
        Complex Double Field
    """
    modules = over_common_ring(*factors, what="the factors")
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
        self._is_orthonormal = all(factor._is_orthonormal for factor in factors)
        self._has_unit_norms = all(factor._has_unit_norms for factor in factors)
        super().__init__(factors[0].lie_superalgebra(), prod(self._sizes), factors[0].base_ring())

    def _recipe(self) -> tuple[Any, ...]:
        return self._factors[0], "tensor", *self._factors[1:]

    def _short_name(self) -> str:
        return " # ".join(factor._short_name() for factor in self._factors)

    def _repr_(self) -> str:
        return f"Tensor product {self._short_name()} of modules of {self._datum}"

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
        return " # ".join(factor._term_at(n, False) for factor, n in self._parts(key))

    def _latex_term(self, key: Any) -> str:
        return r" \otimes ".join(factor._term_at(n, True) for factor, n in self._parts(key))

    def _pure_tensor(self, vectors: tuple[Any, ...]) -> Element:
        ring = self.base_ring()
        # The terms are kept apart by their total parity, which an odd coefficient of a later factor must pass.
        terms = [{0: ring.one()}, {}]
        for v in vectors:
            module, parts = v.parent(), ([], [])  # type: ignore[var-annotated]
            for n, c in in_ring(ring, module._column(v)).items():
                pieces = (
                    [(c, 0, 0)]
                    if numbers_in(ring) is ring
                    else [
                        (d, odd, odd ^ module._parity(n))
                        for odd, d in enumerate((c.even_component(), c.odd_component()))
                    ]
                )
                for (d, odd, total), before in product(pieces, (0, 1)):
                    factor = -d if odd and before else d
                    parts[total ^ before].append(
                        ({k * module.dimension() + n: a * factor for k, a in terms[before].items()}, 1)
                    )
            terms = [combine(part) for part in parts]
        return self._from_column(combine((part, 1) for part in terms))

    @cached_method
    def _decomposition(self) -> Graded:
        # Klimyk's formula: the highest weights of the largest factor, plus all weights of the others.
        *others, largest = sorted(self._factors, key=lambda factor: factor.dimension())
        result = largest._decomposition()
        weights = {factor: factor._all_weights() for factor in dict.fromkeys(others)}
        for factor in paced(others, len(others), 10**5 * len(others), "tensor product"):
            result = klimyk(self._datum, [(result, weights[factor])])[0]
        return result

    def _supertrace(self) -> Integer:
        return prod(factor._supertrace() for factor in self._factors)

    def _parity(self, position: int) -> int:
        return sum(factor._parity(n) for factor, n in self._parts(position)) % 2

    def _weight(self, position: int) -> RawWeight:
        return reduce(plus, (factor._weight(n) for factor, n in self._parts(position)))

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        factors = self._factors if self.dimension() else ()
        places = _places([factor._parities() for factor in factors])
        return combine((place(factor._operator(x)), 1) for place, factor in zip(places, factors))

    def _ingredients(self) -> Sequence[Parent]:
        return self._factors

    def _formula(self) -> Formula:
        *others, last = self._factors
        first = others[0].tensor(*others[1:]) if len(others) > 1 else others[0] if others else None
        return last._wigner_entry if first is None else kronecker(first._wigner_entry, first._parity, last)

    def _reflected(self) -> Entries:
        places = _places([factor._parities() for factor in self._factors])
        return reduce(multiply, (place(factor._reflection_matrix()) for place, factor in zip(places, self._factors)))

    @cached_method
    def _contravariant_entries(self) -> Entries:
        places = _places([factor._parities() for factor in self._factors])
        forms = (place(factor._contravariant_entries()) for place, factor in zip(places, self._factors))
        # Koszul's sign counts the pairs of odd factors. It is taken relative to the first vector.
        pairs = [comb(sum(parities), 2) for parities in product(*(factor._parities() for factor in self._factors))]
        return {(i, j): -c if (pairs[i] - pairs[0]) % 2 else c for (i, j), c in reduce(multiply, forms).items()}

    def _weight_model(self) -> Model:
        return _product_model(
            [factor._model() for factor in self._factors if self.dimension() or not factor.dimension()]
        )

    @cached_method
    def _aligned_model(self) -> Model | None:
        models = [factor._aligned_model() for factor in self._factors]
        return _product_model(models) if all(models) else None

    def tensor_factors(self) -> tuple[Any, ...]:
        """
        Return the modules whose tensor product this is; ``factors`` returns them too.

        EXAMPLES::

            sage: g = uosp(3, 2)
            sage: g.standard_module().tensor(g.adjoint_module()).tensor_factors()
            (Standard module of uosp(3|2), Adjoint module of uosp(3|2))
        """
        return self._factors

    factors = tensor_factors
