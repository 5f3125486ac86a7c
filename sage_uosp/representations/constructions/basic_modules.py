"""
The trivial, the standard and the adjoint module
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.sets.finite_enumerated_set import FiniteEnumeratedSet
from sage.structure.element import Element, RingElement, parent
from sage.structure.parent import Parent

from sage_uosp._core.numbers.entries import matrix_entries
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support.protocols import is_lie_superalgebra, raw_form
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebra, MatrixSuperalgebraElement, over_exact_field
from sage_uosp.algebras.root_datum import Key
from sage_uosp.algebras.scalars import exact_entries
from sage_uosp.algebras.sparse import Entries
from sage_uosp.representations.category._algebra import datum_element
from sage_uosp.representations.category.base_class import Representation
from sage_uosp.representations.characters.even_decomposition import Graded, Label, decomposed
from sage_uosp.representations.structure._eigenspaces import Stage
from sage_uosp.representations.structure._weight_model import Model
from sage_uosp.representations.wigner._entry_formulas import Formula, between, kronecker


class TrivialModule(Representation):
    """
    The even line on which every element acts by zero.

    EXAMPLES::

        sage: uosp(3, 2).trivial_module()
        Trivial module of uosp(3|2)
    """

    _is_linear = True

    def __init__(self, algebra: MatrixSuperalgebra) -> None:
        super().__init__(algebra, 1)

    def _recipe(self) -> tuple[Any, ...]:
        return self._superalgebra, "trivial_module"

    def _short_name(self) -> str:
        return "trivial"

    def _repr_(self) -> str:
        return f"Trivial module of {self._datum}"

    def _latex_(self) -> str:
        return r"\mathbb{C}"

    def _parity(self, position: int) -> int:
        return 0

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        return {}

    def _ingredients(self) -> Sequence[Parent]:
        return ()

    def _formula(self) -> Formula:
        return lambda at, i, j: at.one

    def _reflected(self) -> Entries:
        return {(0, 0): 1}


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

    _is_linear = True

    def __init__(self, algebra: MatrixSuperalgebra) -> None:
        super().__init__(algebra, sum(raw_form(algebra).sizes))

    def _recipe(self) -> tuple[Any, ...]:
        return self._superalgebra, "standard_module"

    def _short_name(self) -> str:
        return "standard"

    def _repr_(self) -> str:
        return f"Standard module of {self._datum}"

    def _latex_(self) -> str:
        return r"\mathbb{{C}}^{{{}|{}}}".format(*self._datum.sizes)

    def _labels(self) -> list[Label]:
        """Return the weight and the parity of each column of the frame of the root datum."""
        return [(weight, self._parity(n)) for n, weight in enumerate(self._datum.weights)]

    @cached_method
    def _decomposition(self) -> Graded:
        return decomposed(self._datum, ((label, 1) for label in self._labels()))

    def _weight_model(self) -> Model:
        datum = self._datum
        frame, inverse = map(exact_entries, datum.frame(gaussian_field()))
        is_identity = all(i == j and c == 1 for (i, j), c in frame.items())
        stages = [] if is_identity else [(frame, inverse)]
        return Model(datum, self._labels(), lambda key: exact_entries(datum.entries(key)), lambda: stages)

    def _parity(self, position: int) -> int:
        return int(position >= self._datum.sizes[0])

    def _operator(self, x: MatrixSuperalgebraElement) -> Entries:
        return raw_form(x)

    def _ingredients(self) -> Sequence[Parent]:
        return ()

    def _formula(self) -> Formula:
        return lambda at, i, j: at.entry(i, j)

    def _reflected(self) -> Entries:
        last_bosonic = self._datum.sizes[0] - 1
        return {(n, n): -1 if n == last_bosonic else 1 for n in range(self.dimension())}


def adjoint_module(algebra: Parent) -> Representation:
    """
    Return an algebra as a module over itself.

    EXAMPLES::

        sage: g = gl(1, 1)
        sage: g.quotient(g.center()).adjoint_module().superdimension()
        (1, 2)
    """
    if isinstance(algebra, MatrixSuperalgebra):
        return AdjointModule(algebra)
    raw_form(algebra)  # This checks the axioms of a user's class.
    return _AdjointByBrackets(algebra)


def _key_text(key: object, separator: str) -> str:
    """Return a key of the basis of an algebra as text. A tuple loses its brackets."""
    return separator.join(map(str, key)) if isinstance(key, tuple) else str(key)


class _AdjointByBrackets(Representation):
    """The adjoint module of any Lie superalgebra. Call it to turn an element into a vector."""

    def __init__(self, algebra: Parent) -> None:
        super().__init__(algebra, FiniteEnumeratedSet(algebra.indices()))

    def _recipe(self) -> tuple[Any, ...]:
        return self._superalgebra, "adjoint_module"

    def _short_name(self) -> str:
        return "adjoint"

    def _repr_(self) -> str:
        return f"Adjoint module of {self._datum}"

    def _latex_(self) -> str:
        return rf"\operatorname{{ad}} {latex(self._superalgebra)}"

    def _repr_term(self, key: Any) -> str:
        return f"v[{_key_text(key, ', ')}]"

    def _latex_term(self, key: Any) -> str:
        return f"v_{{{_key_text(key, ',')}}}"

    def _element_constructor_(self, x: object) -> Element:
        if is_lie_superalgebra(parent(x)):
            x = dict(iter(self._superalgebra(x)))
        return super()._element_constructor_(x)

    def __contains__(self, x: object) -> bool:
        return not is_lie_superalgebra(parent(x)) and super().__contains__(x)

    def _parity(self, position: int) -> int:
        return int(self._superalgebra.degree_on_basis(self._indices.unrank(position))) % 2

    def _operator(self, x: Element) -> Entries:
        return matrix_entries(x.adjoint_matrix())


class AdjointModule(_AdjointByBrackets):
    """
    The algebra as a module over itself, with its own basis and keys. Call it to turn an element into a vector.

    EXAMPLES::

        sage: g = uosp(3, 0)
        sage: V, X = g.adjoint_module(), g.basis()
        sage: X[0, 1] * V(X[1, 2])
        v[0, 2]
    """

    def _labels(self) -> list[Label]:
        """Return the weight and the parity of each basis element of the root datum."""
        return [(self._datum.root(key), self._datum.key_parity(key)) for key in self._datum.keys]

    @cached_method
    def _decomposition(self) -> Graded:
        return decomposed(self._datum, ((label, 1) for label in self._labels()))

    def _weight_model(self) -> Model:
        """Return the model whose vectors are the basis of the root datum."""
        datum = self._datum
        algebra = over_exact_field(self._superalgebra)
        place = {key: n for n, key in enumerate(datum.keys)}

        def operator(key: Key) -> Entries:
            entries = {(place[c], n): value for b, n in place.items() for c, value in datum.bracket(key, b).items()}
            return exact_entries(entries)

        def stages() -> list[Stage]:
            images = (datum_element(self, key, algebra) for key in place)
            frame = {(self._locate(key), n): value for n, x in enumerate(images) for key, value in x}
            sources = (datum.from_standard(raw_form(x), algebra.base_ring()) for x in algebra.basis())
            inverse = {(place[key], n): value for n, x in enumerate(sources) for key, value in x.items()}
            return [(exact_entries(frame), exact_entries(inverse))]

        return Model(datum, self._labels(), operator, stages)

    def _ingredients(self) -> Sequence[Parent]:
        return ()

    def _formula(self) -> Formula:
        """A matrix is a vector of the product of the standard module with its dual."""
        standard = self._superalgebra.standard_module()
        size = int(standard.dimension())
        keys = list(self._indices)
        basis = over_exact_field(self._superalgebra).basis()

        def coefficient(n: int) -> dict[int, int]:
            # The coefficient of X[i, j] in a matrix is its entry (i, j).
            i, j = keys[n]
            return {i * size + j: 1}

        @cache
        def flattened_matrix(n: int) -> dict[int, RingElement]:
            return exact_entries({i * size + j: c for (i, j), c in raw_form(basis[keys[n]]).items()})

        conjugation = kronecker(standard._wigner_entry, standard._parity, standard.dual())
        return between(coefficient, conjugation, flattened_matrix)

    def _reflected(self) -> Entries:
        last_bosonic = self._datum.sizes[0] - 1
        return {(n, n): (-1) ** key.count(last_bosonic) for n, key in enumerate(self._indices)}
