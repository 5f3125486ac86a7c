r"""
What all modules of uosp share: the action, the character and the constructions

A module is a super vector space with a homogeneous basis. Its matrices act on columns, have plain numbers as entries,
and satisfy `\rho([x, y]) = \rho(x)\rho(y) - (-1)^{|x||y|} \rho(y)\rho(x)`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Any

from sage.categories.modules import Modules
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.cachefunc import cached_method
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.sets.family import AbstractFamily
from sage.sets.integer_range import IntegerRange
from sage.structure.element import Element, Matrix
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core import limits
from sage_uosp._core.kinds import from_kernel, kernel_of
from sage_uosp._core.reading import as_integer
from sage_uosp._core.rings import is_floating_point
from sage_uosp.algebras.category import in_common_algebra
from sage_uosp.algebras.free_module import SuperFreeModule, SuperVector
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.scalars import disagreements
from sage_uosp.algebras.sparse import Entries, combine, multiply, supercommutator
from sage_uosp.algebras.split import Coordinates
from sage_uosp.representations.character_methods import CharacterMethods

MAX_DIMENSION, MAX_LISTED_DIMENSION = limits.DIMENSION.value, limits.LISTED_DIMENSION.value


def _size(v: Any) -> Any:
    """Return the number against which the rounding errors of a vector are measured."""
    return max(abs(c) for _, c in v) if is_floating_point(v.base_ring()) else 0


def _weight_pairs(algebra: SuperFreeModule) -> list[tuple[Any, Any]]:
    """Return dual bases of Cartan elements and root vectors, whose matrices in a weight basis are the sparsest."""
    system = algebra.root_system()
    pairs = [(algebra(H), algebra(H)) for H in algebra.cartan_subalgebra().basis()]
    pairs += [(system.root_vector(root), system.root_vector(-root)) for root in system.roots()]
    return [(x, y / algebra.invariant_form(y, x)) for x, y in pairs]


class ModuleVector(SuperVector):
    """
    A vector of a module. An element ``x`` of the algebra acts on it as ``x * v``.

    EXAMPLES::

        sage: g = uosp(1, 2)
        sage: v = g.standard_module().basis()
        sage: g.basis()[0, 1] * (v[0] + 2*v[1])
        2*v[0] + v[2]
    """

    def _acted_upon_(self, scalar: object, self_on_left: bool = False) -> ModuleVector | None:
        if isinstance(scalar, MatrixSuperalgebraElement):
            return None if self_on_left else self.parent().act(scalar, self)
        return super()._acted_upon_(scalar, self_on_left)

    def weight(self) -> Element:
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
        if module._has_weight_basis:
            weights = {module.weight_on_basis(key) for key, _ in self}
        else:
            images = [(H, module.act(H, self)) for H in module.lie_superalgebra().cartan_subalgebra().basis()]
            weights = set(module.weight_multiplicities()) if self else set()
            for H, image in images:
                ring, found = image.base_ring(), dict(iter(image))
                weights = {w for w in weights if not disagreements(ring, dict(iter(w(H) * self)), found, _size(self))}
        if len(weights) != 1:
            raise ValueError(f"{self!s:.60} is not a weight vector")
        return weights.pop()

    def tensor(self, *others: Any) -> Element:
        """
        Return the tensor product of this vector with ``others``.

        EXAMPLES::

            sage: v = uosp(1, 2).standard_module().basis()
            sage: v[0].tensor(v[1] - v[2])
            v[0] # v[1] - v[0] # v[2]
        """
        for other in others:
            if not isinstance(other, ModuleVector):
                raise TypeError(f"a factor must be a vector of a module, not {other!s:.60}")
        return self.parent().tensor(*(other.parent() for other in others))._pure_tensor((self, *others))


class Representation(CharacterMethods, SuperFreeModule):
    """
    A finite-dimensional module of uosp. Unless a subclass says otherwise, the keys of its basis are 0, 1, 2, ...

    A subclass defines ``_recipe``, ``_name``, ``_latex_``, ``_decomposition``, ``_parity`` and ``_operator``, and
    ``_weight`` if it has a weight basis. The parity of a weight vector is that of its weight plus ``shift``.

    EXAMPLES::

        sage: V = uosp(3, 2).simple_module([1], [2])
        sage: V.dimension(), V.base_ring() is I.parent()
        (30, True)
    """

    Element: Any = ModuleVector
    _has_weight_basis = False

    def __init__(self, algebra: SuperFreeModule, keys: object, shift: int) -> None:
        self._uosp, self._split, self._shift = algebra, kernel_of(algebra), shift
        ring = algebra.base_ring()
        keys = keys if isinstance(keys, Parent) else IntegerRange(ZZ(keys))
        category = Modules(ring).WithBasis().FiniteDimensional().Super()
        super().__init__(ring, keys, category=category, sorting_key=self._locate)

    def _short_name(self) -> str:
        """Return a short name, which the modules that are built from this one use."""
        raise NotImplementedError

    def _parity(self, position: int) -> int:
        """Return the parity of a basis vector."""
        return (self._split.parity(self._weight(position)) + self._shift) % 2

    def _weight(self, position: int) -> Coordinates:
        """Return the weight of a basis vector."""
        raise NotImplementedError

    def _operator(self, x: Any) -> Entries:
        """Return the nonzero entries of the matrix of ``x``, whose base ring contains that of the module."""
        raise NotImplementedError

    def _locate(self, key: Hashable) -> int:
        try:
            position = as_integer(key, "a key")
        except ValueError:
            raise KeyError(key) from None
        if not 0 <= position < self.dimension():
            raise KeyError(key)
        return position

    def _position(self, key: object) -> int:
        return self._locate(key)

    def _place(self, key: object) -> int:
        """Return the position of a key that a user gave."""
        with suppress(KeyError, TypeError):
            return self._locate(key)
        return self._locate(self.monomial(key).leading_support())  # This refuses the key by name.

    def _repr_term(self, key: Any) -> str:
        return f"v[{key}]"

    def _latex_term(self, key: Any) -> str:
        return f"v_{{{key}}}"

    def _require_size(self) -> None:
        limits.DIMENSION.check(self.dimension(), "matrices are asked for at the dimension {}")

    def _require_listable(self) -> None:
        limits.LISTED_DIMENSION.check(self.dimension(), "a whole basis or a dense vector has the dimension {}")

    def _dense_free_module(self, base_ring: Parent | None = None) -> Parent:
        self._require_listable()
        return super()._dense_free_module(base_ring)

    def dimension(self) -> Integer:
        """
        Return the dimension, that of the even part plus that of the odd part.

        EXAMPLES::

            sage: uosp(6, 6).simple_module(sp=[5, 5, 5]).dimension()
            22020096
        """
        return self._indices.cardinality()

    rank = dimension

    def is_exact(self) -> bool:
        """
        Return whether the coefficients are exact.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().is_exact(), uosp(3, 2, CDF).standard_module().is_exact()
            (True, False)
        """
        return self.base_ring().is_exact()

    def basis(self) -> AbstractFamily:
        """
        Return the family of the basis vectors.

        EXAMPLES::

            sage: uosp(1, 2).standard_module().basis().list()
            [v[0], v[1], v[2]]
        """
        self._require_listable()
        return super().basis()

    def lie_superalgebra(self) -> SuperFreeModule:
        """
        Return the Lie superalgebra that acts.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().lie_superalgebra()
            Lie superalgebra uosp(3|2) over QQ(i)
        """
        return self._uosp

    def degree_on_basis(self, key: object) -> int:
        """
        Return the parity of a basis vector.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: [V.degree_on_basis(key) for key in V.basis().keys()]
            [0, 1, 1]
        """
        return self._parity(self._place(key))

    def weight_on_basis(self, key: object) -> SageObject:
        """
        Return the weight of a basis vector. Simple modules, their duals and their tensor products have weight bases.

        EXAMPLES::

            sage: V = uosp(1, 2).simple_module(sp=[1])
            sage: [V.weight_on_basis(key) for key in V.basis().keys()]
            [delta_1, 0, -delta_1]
        """
        if not self._has_weight_basis:
            return self.monomial(key).weight()
        return from_kernel(self._uosp.weight_space(), self._weight(self._place(key)))

    def _matrix(self, ring: Parent, entries: Entries) -> Matrix:
        return MatrixSpace(ring, self.dimension(), sparse=True)(entries)

    def representation_matrix(self, x: SageObject) -> Matrix:
        """
        Return the sparse matrix by which the element ``x`` of the algebra acts on columns.

        EXAMPLES::

            sage: g = uosp(1, 2)
            sage: g.simple_module(sp=[1]).representation_matrix(g.basis()[0, 1])
            [0 0 0]
            [1 0 0]
            [0 1 0]
        """
        (x,) = in_common_algebra(self._uosp, x)
        self._require_size()
        return self._matrix(x.base_ring(), self._operator(x))

    @cached_method
    def _columns(self, key: Sequence[int]) -> dict[int, list[tuple[int, Any]]]:
        self._require_size()
        columns = defaultdict(list)
        for (row, column), value in self._operator(self._uosp.monomial(key)).items():
            columns[column].append((row, value))
        return dict(columns)

    def act(self, x: SageObject, v: SageObject) -> ModuleVector:
        """
        Return the image of the vector ``v`` under the element ``x`` of the algebra; ``x * v`` is the same.

        EXAMPLES::

            sage: g = uosp(3, 2)
            sage: V = g.simple_module([1], [2])
            sage: V.act(g.cartan_subalgebra()([1], [3]), V.highest_weight_vector())
            7*v[0]
        """
        (x,) = in_common_algebra(self._uosp, x)
        module = self if x.base_ring() is self.base_ring() else self.change_ring(x.base_ring())
        if isinstance(v, ModuleVector) and v.parent() is not module and self._pushout_(v.parent()) is not None:
            v = v * module.base_ring().one()
            module = v.parent()
        v, ring = module(v), module.base_ring()
        terms = [(self._locate(key), value) for key, value in v]
        image = combine(
            (dict(self._columns(key).get(column, ())), ring(coefficient) * value)
            for key, coefficient in x
            for column, value in terms
        )
        return module._from_dict({self._indices.unrank(row): ring(value) for row, value in image.items()})

    def casimir_matrix(self) -> Matrix:
        r"""
        Return the matrix of the quadratic Casimir element `\sum_a x_a x^a`, over dual bases of the algebra.

        EXAMPLES::

            sage: uosp(1, 2).standard_module().casimir_matrix()
            [-2  0  0]
            [ 0 -2  0]
            [ 0  0 -2]
        """
        self._require_size()
        algebra = self._uosp.change_ring((self.base_ring().one() / 2).parent())
        pairs = _weight_pairs(algebra) if self._has_weight_basis else zip(algebra.basis(), algebra.dual_basis())
        entries = combine((multiply(self._operator(x), self._operator(dual)), 1) for x, dual in pairs)
        return self._matrix(algebra.base_ring(), entries)

    def dual(self) -> Representation:
        r"""
        Return the dual module in the dual basis, with `(xf)(v) = -(-1)^{|x||f|} f(xv)`.

        EXAMPLES::

            sage: uosp(2, 2).simple_module([1/2], [1]).dual().composition_factors()
            {Simple module L(so=[-1/2], sp=[1]) of uosp(2|2): 1}
        """
        from sage_uosp.representations.constructions import DualModule

        return DualModule(self)

    def tensor(self, *others: object) -> Representation:
        r"""
        Return the tensor product with ``others``, with `x(v \otimes w) = xv \otimes w + (-1)^{|x||v|} v \otimes xw`.

        The keys of its basis count the products of basis vectors in lexicographic order. A tuple of keys of the factors
        stands for the key of their product.

        EXAMPLES::

            sage: V = uosp(3, 2).standard_module()
            sage: V.tensor(V, V).dimension()
            125
        """
        from sage_uosp.representations.constructions import tensor_product

        return tensor_product(self, *others)

    def restriction(self) -> Representation:
        r"""
        Return this vector space as a module of `\mathfrak{uosp}(k_1 - 1|2k_2)`, which acts through ``embed``.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().restriction().composition_factors()
            {Simple module L(so=[0], sp=[0]) of uosp(2|2): 1,
             Simple module L(so=[0], sp=[1]) of uosp(2|2): 1}
        """
        from sage_uosp.representations.constructions import RestrictedModule

        if not self._split.k1:
            raise ValueError(f"{self._split} has no bosonic row left to remove")
        return RestrictedModule(self)

    def _test_action(self, **options: object) -> None:
        """Check that the matrices of the basis of the algebra have the right parity and the right brackets."""
        tester, algebra = self._tester(**options), self._uosp
        self._require_size()
        parities = [self._parity(position) for position in range(self.dimension())]
        operators = {key: self._operator(algebra.monomial(key)) for key in algebra.indices()}
        for a, left in operators.items():
            if any(parities[i] ^ parities[j] != algebra.degree_on_basis(a) for i, j in left):
                tester.fail(f"the matrix of the basis element {a} has the wrong parity")
            for b, right in operators.items():
                if a <= b:
                    found = supercommutator(left, right, algebra.degree_on_basis(a) and algebra.degree_on_basis(b))
                    expected = combine((operators[key], value) for key, value in algebra.bracket_on_basis(a, b))
                    if disagreements(self.base_ring(), found, expected, scale=1):
                        tester.fail(f"the matrices of the basis elements {a} and {b} have the wrong bracket")
