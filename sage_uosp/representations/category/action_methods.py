r"""
The action of the algebra on any module, and the axioms that it must satisfy

A module is a super vector space with a homogeneous basis. Its matrices act on columns, have plain numbers as entries,
and satisfy `\rho([x, y]) = \rho(x)\rho(y) - (-1)^{|x||y|} \rho(y)\rho(x)`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cache
from itertools import combinations_with_replacement
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.misc.lazy_attribute import lazy_attribute
from sage.structure.element import Element, Matrix, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.echelon import field_of
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.entries import matrix_entries, matrix_with_entries
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import paced
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.category import in_common_algebra
from sage_uosp.algebras.classical import ClassicalSuperalgebra
from sage_uosp.algebras.enveloping import EnvelopingElement
from sage_uosp.algebras.free_module import SuperFreeModule
from sage_uosp.algebras.matrix_algebra import over_exact_field
from sage_uosp.algebras.root_datum import Key, RawWeight, RootDatum
from sage_uosp.algebras.scalars import disagreements, exact_entries, in_ring
from sage_uosp.algebras.sparse import Entries, by_columns, combine, multiply, supercommutator
from sage_uosp.representations._arguments import extended, numbers_in, own_vector
from sage_uosp.representations.structure._weight_model import Model, diagonalized

#: For a key of the algebra, the function that gives a column of its matrix, or ``None`` for zero.
Columns = Callable[[Any], Callable[[Any], Any]]


def _wrong_parity(algebra: Parent, parities: Sequence[int], operators: Mapping[Any, Entries]) -> str | None:
    for a, entries in operators.items():
        if any(parities[i] ^ parities[j] != algebra.degree_on_basis(a) for i, j in entries):
            return f"the matrix of the basis element {a} has the wrong parity"
    return None


def _wrong_bracket(algebra: Parent, operators: Mapping[Any, Entries], scale: RingElement) -> str | None:
    pairs = list(combinations_with_replacement(operators, 2))
    for a, b in paced(pairs, len(pairs), len(operators) * sum(map(len, operators.values())), "brackets"):
        found = supercommutator(operators[a], operators[b], algebra.degree_on_basis(a) and algebra.degree_on_basis(b))
        expected = combine((operators[key], value) for key, value in algebra.bracket_on_basis(a, b))
        if disagreements(algebra.base_ring(), found, expected, scale):
            return f"the matrices of the basis elements {a} and {b} have the wrong bracket"
    return None


class ActionMethods:
    """
    The matrices of a module.

    Inside the package, a basis vector is known by its position. A class gives ``_parity`` and ``_operator``, which by
    default come from the public ``degree_on_basis`` and ``action_on_basis``.

    EXAMPLES::

        sage: g = uosp(1, 2); V = g.standard_module()
        sage: V.representation_matrix(g.basis()[1, 1])
        [ 0  0  0]
        [ 0  1  0]
        [ 0  0 -1]
    """

    #: Whether the basis is that of the model, so that ``_weight`` gives the weight of each vector.
    _has_weight_basis = False
    #: Whether the compact group acts by unitary matrices, because the module is made of orthonormal pattern modules.
    _is_orthonormal = False
    #: Whether the contravariant form is diagonal with the entries 1 and -1. With fermionic rows it may be indefinite.
    _has_unit_norms = False
    #: Whether the axioms are known to hold. A user's class is checked before its structure is computed.
    _is_checked = False

    @lazy_attribute
    def _datum(self: Parent) -> RootDatum:
        return raw_form(self.lie_superalgebra())

    def _classical_algebra(self: Parent, what: str) -> Parent:
        """Return the algebra that acts, or refuse ``what`` if it is a subalgebra."""
        if not isinstance(algebra := self.lie_superalgebra(), ClassicalSuperalgebra):
            raise ValueError(f"{what} are defined for uosp and gl, not for {self._datum}")
        return algebra

    def _datum_element(self: Parent, key: Key, algebra: Parent | None = None) -> Element:
        """Return a basis element of the root datum as an element of ``algebra``, by default the one that acts."""
        algebra = self.lie_superalgebra() if algebra is None else algebra
        algebra = algebra.change_ring(self._datum.splitting_ring(algebra.base_ring()))
        field = over_exact_field(algebra).base_ring()
        return from_raw(algebra, in_ring(algebra.base_ring(), self._datum.to_standard(key, field)))

    def _signature(self: Parent) -> Hashable:
        """Return what this module has in common with itself over other rings, and with no other."""
        return (self,)

    def _short_name(self: Parent) -> str:
        """Return a short name, which the modules that are built from this one use."""
        return f"({self})"

    def _locate(self: Parent, key: Hashable) -> int:
        """Return the position of a key, or raise a ``KeyError``."""
        if key not in self.indices():
            raise KeyError(key)
        return self.indices().rank(key)

    def _term_at(self: Parent, position: int, is_latex: bool) -> str:
        return str((self._latex_term if is_latex else self._repr_term)(self.indices().unrank(position)))

    def _one_level_up(self: Parent, v: Element) -> Element | None:
        """Return a vector as one of the module of which this is a subrepresentation, if it is one."""
        return None

    def _column(self: Parent, v: Element) -> dict[int, RingElement]:
        return {self._locate(key): value for key, value in v}

    def _from_column(self: Parent, column: Mapping[int, RingElement]) -> Element:
        return self._from_dict({self.indices().unrank(n): c for n, c in in_ring(self.base_ring(), column).items()})

    def _parity(self: Parent, position: int) -> int:
        """Return the parity of a basis vector."""
        return int(self.degree_on_basis(self.indices().unrank(position))) % 2

    @cached_method
    def _parities(self: Parent) -> list[int]:
        self._require_size()
        return [self._parity(position) for position in range(self.dimension())]

    def _weight(self: Parent, position: int) -> RawWeight:
        """Return the weight of a vector of a weight basis."""
        return self._model().labels[position][0]

    @cached_method
    def _basis_operator(self: Parent, a: Hashable) -> Entries:
        if type(self).action_on_basis is ActionMethods.action_on_basis:
            if type(self).representation_matrix is ActionMethods.representation_matrix:
                raise NotImplementedError(f"{self} must define action_on_basis or representation_matrix")
            entries = matrix_entries(self.representation_matrix(self.lie_superalgebra().monomial(a)))
        else:
            images = (self._column(self(self.action_on_basis(a, key))) for key in self.indices())
            entries = {(i, j): value for j, image in enumerate(images) for i, value in image.items()}
        return in_ring(self.base_ring(), entries)

    def _operator(self: Parent, x: Element) -> Entries:
        """Return the nonzero entries of the matrix of ``x``, whose base ring contains the numbers of the module."""
        terms = [(self._basis_operator(key), value) for key, value in x]
        if not rings.coerces(numbers_in(self.base_ring()), x.base_ring()):
            terms = [(in_ring(x.base_ring(), entries), value) for entries, value in terms]
        return combine(terms)

    @cached_method
    def _model(self: Parent) -> Model:
        self._require_size()
        return self._weight_model()

    def _weight_model(self: Parent) -> Model:
        """Return the module in a basis of weight vectors. A construction knows better than to diagonalize."""
        if fault := None if self._is_checked else self._broken_axiom():
            raise ValueError(f"{self} is no module: {fault}")
        algebra = self.lie_superalgebra()
        exact = cache(lambda key: exact_entries(self._operator(algebra.monomial(key))))

        def operator(key: Key) -> Entries:
            return combine((exact(a), value) for a, value in self._datum_element(key, over_exact_field(algebra)))

        return diagonalized(self._datum, self._parities(), operator)

    def _aligned_model(self: Parent) -> Model | None:
        """Return a model for the Cartan subalgebra of the chain, if the module is made of orthogonal patterns."""
        return None

    def _acting(self: Parent, x: object) -> Element:
        """Return an element of the algebra or of its enveloping algebra, over a ring with the numbers of the module."""
        algebra = self.lie_superalgebra()
        if not isinstance(x, EnvelopingElement):
            return in_common_algebra(algebra, x)[0]
        ring = field_of([algebra.base_ring(), x.base_ring()])
        return algebra.change_ring(ring).universal_enveloping_algebra()(x)

    def _applied(self: Parent, u: Element, entries: dict[Any, Any], columns: Columns | None = None) -> dict[Any, Any]:
        """Return the image of some columns under the algebra or its enveloping algebra, by Horner's rule."""
        levels: dict[int, dict[tuple[Any, ...], list[tuple[Entries, RingElement]]]] = defaultdict(
            lambda: defaultdict(list)
        )
        for key, c in u:
            word = key if isinstance(u, EnvelopingElement) else (key,)
            levels[len(word)][word].append((entries, c))
        for length in range(max(levels, default=0), 0, -1):
            level = levels.pop(length)
            for word, terms in paced(level.items(), len(level), 10 * len(level) * len(entries), "matrices"):
                column, total = columns(word[-1]) if columns else self._columns(word[-1]).get, combine(terms)
                items = paced(total.items(), len(total), 10 * len(total), "terms")
                products = (({(i, j): a for i, a in (column(k) or {}).items()}, c) for (k, j), c in items)
                levels[length - 1][word[:-1]].append((combine(products), 1))
        return combine(levels[0][()])

    def _image(self: Parent, u: Element, v: Element) -> Element:
        """Return the image of a vector of this module over the same ring or a wider one."""
        image = self._applied(u, {(n, 0): c for n, c in v.parent()._column(v).items()})
        return v.parent()._from_column({n: c for (n, _), c in image.items()})

    def _require_size(self: Parent) -> None:
        limits.DIMENSION.check(self.dimension(), "matrices are asked for at the dimension {}")

    def _require_matrices(self: Parent) -> None:
        """Refuse a module that is too large even for the matrix of one element."""
        self._require_size()

    def _square(self: Parent, ring: Parent, entries: Entries) -> Matrix:
        return matrix_with_entries(ring, (self.dimension(), self.dimension()), entries, sparse=True)

    @cached_method
    def _columns(self: Parent, key: Hashable) -> dict[int, dict[int, RingElement]]:
        self._require_size()
        return by_columns(self._operator(self.lie_superalgebra().monomial(key)))

    def representation_matrix(self: Parent, x: SageObject) -> Matrix:
        """
        Return the sparse matrix by which an element of the algebra, or of its enveloping algebra, acts on columns.

        EXAMPLES::

            sage: g = uosp(1, 2)
            sage: g.simple_module(sp=[1]).representation_matrix(g.basis()[0, 1])
            [0 0 0]
            [1 0 0]
            [0 1 0]
        """
        x = self._acting(x)
        self._require_matrices()
        if isinstance(x, EnvelopingElement):
            entries = self._applied(x, {(n, n): 1 for n in range(self.dimension())})
        else:
            entries = self._operator(x)
        return self._square(
            x.base_ring()
            if numbers_in(self.base_ring()) is self.base_ring()
            else extended(self, x.base_ring()).base_ring(),
            entries,
        )

    def act(self: Parent, x: SageObject, v: SageObject) -> Element:
        """
        Return the image of the vector ``v`` under an element of the algebra or of its enveloping algebra: ``x * v``.

        EXAMPLES::

            sage: g = uosp(3, 2)
            sage: V = g.simple_module([1], [2])
            sage: V.act(g.cartan_subalgebra()([1], [3]), V.highest_weight_vector())
            7*v[0]
        """
        element = self._acting(x)
        vector = own_vector(extended(self, element.base_ring()), v)
        module, ring = vector.parent(), numbers_in(vector.base_ring())
        # The matrices are taken over the ring of the result if their own entries do not coerce into it.
        source = self if module is self or rings.coerces(self.base_ring(), module.base_ring()) else module
        return source._image(element if element.base_ring() is ring else element * ring.one(), vector)

    def casimir_matrix(self: Parent) -> Matrix:
        r"""
        Return the matrix of the quadratic Casimir element `\sum_a x_a x^a`, over dual bases of the algebra.

        EXAMPLES::

            sage: uosp(1, 2).standard_module().casimir_matrix()
            [-2  0  0]
            [ 0 -2  0]
            [ 0  0 -2]

        .. SEEALSO::

            :meth:`~sage_uosp.algebras.classical.ClassicalSuperalgebra.casimir_eigenvalue`, :doc:`/conventions`
        """
        self._require_size()
        algebra, datum = self._classical_algebra("Casimir elements"), self._datum
        algebra = algebra.change_ring((algebra.base_ring().one() / 2).parent())
        if self._has_weight_basis:
            # Here the matrices of the root vectors are the sparsest.
            keys = [
                *zip(datum.cartan_keys, datum.cartan_keys),
                *((key, datum.opposite(root)) for root, key in datum.root_keys.items()),
            ]
            elements = [[self._datum_element(key, algebra) for key in pair] for pair in keys]
            pairs = zip((x for x, _ in elements), (y / algebra.invariant_form(y, x) for x, y in elements))
        else:
            pairs = zip(algebra.basis(), algebra.dual_basis())
        entries = combine((multiply(self._operator(x), self._operator(dual)), 1) for x, dual in pairs)
        return self._square(algebra.base_ring(), entries)

    def lie_superalgebra(self: Parent) -> SuperFreeModule:
        """
        Return the Lie superalgebra that acts.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().lie_superalgebra()
            Lie superalgebra uosp(3|2) over QQ(i)
        """
        return self._acting_algebra()

    def action_on_basis(self: Parent, a: Hashable, key: Hashable) -> Element:
        """
        Return the image of the basis vector ``key`` under the basis element ``a`` of the algebra.

        A user's class defines this method, or else ``representation_matrix``.

        EXAMPLES::

            sage: uosp(1, 2).standard_module().action_on_basis((0, 1), 1)
            v[0]
        """
        return self.act(self.lie_superalgebra().monomial(a), self.monomial(key))

    def _operators(self: Parent) -> dict[Hashable, Entries]:
        self._require_size()
        return {
            key: self._operator(x) for key, x in zip(self.lie_superalgebra().indices(), self.lie_superalgebra().basis())
        }

    def _broken_axiom(self: Parent, scale: RingElement = 1) -> str | None:
        """Return what is wrong with the matrices, if anything. Rounding errors are measured against ``scale``."""
        algebra, operators = self.lie_superalgebra(), self._operators()
        return _wrong_parity(algebra, self._parities(), operators) or _wrong_bracket(algebra, operators, scale)

    def _test_grading(self: Parent, **options: object) -> None:
        """Check that an even element keeps the parity of a vector, and that an odd one changes it."""
        if fault := _wrong_parity(self.lie_superalgebra(), self._parities(), self._operators()):
            self._tester(**options).fail(fault)

    def _test_action(self: Parent, **options: object) -> None:
        """Check that the matrices of the basis of the algebra have the right parity and the right brackets."""
        if fault := self._broken_axiom():
            self._tester(**options).fail(fault)
