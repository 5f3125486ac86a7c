r"""
Lie superalgebras of matrices: what uosp and gl share with their subalgebras
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from sage.misc.abstract_method import abstract_method
from sage.structure.element import Matrix, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.echelon import field_of
from sage_uosp._core.numbers.coefficients import linear_hash
from sage_uosp._core.numbers.entries import converted_matrix, matrix_with_entries
from sage_uosp._core.numbers.rings import conjugate, gaussian_field
from sage_uosp._core.numbers.user_input import as_list
from sage_uosp.algebras._arithmetic import MatrixArithmetic
from sage_uosp.algebras.category import in_common_algebra
from sage_uosp.algebras.free_module import ActingElement
from sage_uosp.algebras.root_datum import RootDatum
from sage_uosp.algebras.scalars import as_scalar, disagreements
from sage_uosp.algebras.sparse import Entries, combine, supercommutator
from sage_uosp.algebras.superalgebra import Superalgebra


class MatrixSuperalgebraElement(ActingElement):
    """
    An element of :class:`~sage_uosp.algebras.uosp.uosp` or of a subalgebra.

    EXAMPLES::

        sage: X = uosp(1, 2).basis()
        sage: x = X[1, 1] + 2*X[0, 1]
        sage: x.even_component(), x.odd_component().is_even_odd()
        (X[1, 1], 1)
    """

    def _raw_form(self) -> Entries:
        """Return the nonzero entries of the defining matrix."""
        return combine((self.parent()._entries_on_basis(key), value) for key, value in self)

    def __hash__(self) -> int:
        # An element of a subalgebra equals its image in uosp, so the hash must not depend on the basis.
        return linear_hash(self._raw_form().items())

    def matrix(self) -> Matrix:
        """
        Return the defining matrix, a plain Sage matrix with the bosonic rows first.

        EXAMPLES::

            sage: uosp(1, 2).basis()[0, 1].matrix()
            [0 1 0]
            [0 0 0]
            [1 0 0]
        """
        algebra = self.parent()
        size = sum(algebra._whole_datum.sizes)
        return matrix_with_entries(algebra.base_ring(), (size, size), self._raw_form(), sparse=False)

    def _matrix_(self, ring: Parent | None = None) -> Any:
        return converted_matrix(self.matrix(), ring)

    def grade_star(self) -> MatrixSuperalgebraElement:
        r"""
        Return `x^\dagger`, the complex conjugate of the supertranspose, or with a signature `K x^\dagger K`.

        The map is antilinear, squares to the parity, and has `[x, y]^\dagger = (-1)^{|x||y|} [y^\dagger, x^\dagger]`.
        It negates the real form `\mathfrak{so}(p, q) \oplus \mathfrak{usp}(2a, 2b)` of the even part.

        EXAMPLES::

            sage: q = uosp(1, 2).basis()[0, 1]
            sage: (I*q).grade_star(), q.grade_star().grade_star()
            (-I*X[0, 2], -X[0, 1])
        """
        k1 = self.parent()._whole_datum.sizes[0]
        signs = self.parent()._family.signs
        entries = {}
        for (i, j), value in self._raw_form().items():
            # The supertranspose negates the block with bosonic rows and fermionic columns.
            is_negated = (i < k1 <= j) != (signs[i] != signs[j])
            entries[j, i] = conjugate(-value if is_negated else value)
        return self.parent()._from_entries(entries)

    def complex_form(self) -> MatrixSuperalgebraElement:
        r"""
        Return `D x D^{-1}` in the algebra without minus signs, where `D = \sqrt{K}` has the entries 1 and `i`.

        This is an isomorphism, and the derivative of the map of that name on the group. So an element of gl keeps its
        matrix. If the base ring lacks `i` and the map needs it, it is adjoined.

        EXAMPLES::

            sage: x = uosp((1, 3), 0).basis()[0, 1].complex_form()
            sage: x, x.parent()
            (-I*X[0, 1], Lie superalgebra uosp(4|0) over QQ(i))

        .. SEEALSO:: :meth:`~sage_uosp.algebras.classical.ClassicalSuperalgebra.from_complex_form`
        """
        whole = self.parent()._whole()
        if not whole._family.signature.has_minus_signs:
            return whole(self)
        return whole._carried_to(whole.complex_form(), self, is_inverse=False)


class MatrixSuperalgebra(Superalgebra):
    r"""
    A Lie superalgebra of matrices inside uosp or gl, whose root datum is its ``family``.

    Unless a subclass says otherwise, the basis element ``X[i, j]`` has `X_{ij} = 1`, and zeros at the other keys.

    EXAMPLES::

        sage: uosp(2, 0)([[0, 3], [-3, 0]])
        3*X[0, 1]
    """

    Element: Any = MatrixSuperalgebraElement
    #: What ties the entries of a matrix to each other, for a message.
    _equations = "X^st L + L X = 0"
    #: The invariant form is the supertrace of the product, divided by this number.
    _trace_divisor = 2

    def __init__(self, family: RootDatum, ring: Parent, keys: Sequence[Any]) -> None:
        self._whole_datum = family
        self._family = family.family
        super().__init__(ring, keys)

    def _repr_term(self, key: Sequence[int]) -> str:
        return f"X[{key[0]}, {key[1]}]"

    def _latex_term(self, key: Sequence[int]) -> str:
        return f"X_{{{key[0]},{key[1]}}}"

    @abstract_method
    def _entries_on_basis(self, key: Sequence[int]) -> Entries:
        """Return the nonzero entries of the matrix of a basis element."""
        raise NotImplementedError

    def _arithmetic(self) -> MatrixArithmetic:
        return MatrixArithmetic(self._whole())

    def _exact(self) -> MatrixSuperalgebra:
        """Return this algebra over QQ(i). A subalgebra takes the exact field that its basis needs."""
        return self.change_ring(gaussian_field())

    def _from_entries(self, entries: Entries) -> MatrixSuperalgebraElement:
        """Return the element with the given matrix, which is not checked."""
        return self._from_dict({key: value for key, value in entries.items() if key in self._positions}, coerce=True)

    def _from_raw(self, entries: Entries) -> MatrixSuperalgebraElement:
        return self._from_entries(entries)

    def _from_checked_entries(self, entries: Entries) -> MatrixSuperalgebraElement:
        """Return the element with the given matrix. Over floating-point numbers, rounding errors are forgiven."""
        ring = self.base_ring()
        entries = {position: as_scalar(ring, value, "an entry") for position, value in entries.items()}
        element = self._from_entries(entries)
        errors = disagreements(ring, entries, element._raw_form())
        if errors:
            position = min(errors)
            raise ValueError(
                f"the matrix is not in {self}: its entry {position} is {entries.get(position, 0)}, but the "
                f"other entries and {self._equations} make it {element._raw_form().get(position, 0)}"
            )
        return element

    def _element_constructor_(self, x: object) -> MatrixSuperalgebraElement:
        size = sum(self._whole_datum.sizes)
        if isinstance(x, MatrixSuperalgebraElement) and x.parent()._whole_datum.sizes == self._whole_datum.sizes:
            if x.parent()._family.signs != self._family.signs:
                raise TypeError(
                    f"{x.parent()._whole_datum} and {self._whole_datum} are different real forms: use "
                    "x.complex_form() and from_complex_form for the isomorphism, or x.matrix() for the same matrix"
                )
            return self._from_checked_entries(x._raw_form())
        if isinstance(x, (Matrix, list, tuple, np.ndarray)):
            rows = as_list(x.rows() if isinstance(x, Matrix) else x, "the list of rows of the matrix", size)
            rows = [as_list(row, "a row of the matrix", size) for row in rows]
            return self._from_checked_entries({(i, j): a for i, row in enumerate(rows) for j, a in enumerate(row)})
        return super()._element_constructor_(x)

    def degree_on_basis(self, key: Any) -> int:
        """
        Return the parity of a basis element.

        EXAMPLES::

            sage: uosp(1, 2).degree_on_basis((0, 1))
            1
        """
        return self._whole_datum.key_parity(key)

    def bracket_on_basis(self, a: object, b: object) -> MatrixSuperalgebraElement:
        """
        Return the bracket of two basis elements: the supercommutator of their matrices.

        EXAMPLES::

            sage: uosp(1, 2).bracket_on_basis((0, 1), (0, 2))
            -X[1, 1]
        """
        a = self._checked_key(a)
        b = self._checked_key(b)
        both_odd = self.degree_on_basis(a) and self.degree_on_basis(b)
        return self._from_entries(supercommutator(self._entries_on_basis(a), self._entries_on_basis(b), both_odd))

    def invariant_form(self, x: SageObject, y: SageObject) -> RingElement:
        r"""
        Return `(x, y) = \mathrm{str}(xy)/2`, which is even, supersymmetric, invariant and nondegenerate.

        On the Cartan subalgebra it is `\sum s s' - \sum t t'`. The Killing form is `2(k_1 - 2k_2 - 2)` times this form.
        For gl the form is `\mathrm{str}(xy)`.

        EXAMPLES::

            sage: g = uosp(3, 2)
            sage: H = g.cartan_subalgebra()([1], [3])
            sage: g.invariant_form(H, H)
            -8
        """
        x, y = in_common_algebra(self, x, y)
        left = x._raw_form()
        right = y._raw_form()
        k1 = self._whole_datum.sizes[0]
        terms = ((a if i < k1 else -a) * right[j, i] for (i, j), a in left.items() if (j, i) in right)
        supertrace = sum(terms, x.parent().base_ring().zero())
        return supertrace / self._whole()._trace_divisor

    def standard_module(self) -> Parent:
        """
        Return the module on which each element acts by its defining matrix.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().superdimension()
            (3, 2)
        """
        from sage_uosp.representations.constructions.basic_modules import StandardModule

        return StandardModule(self)


def over_exact_field(algebra: Parent) -> Any:
    """
    Return the same algebra over the smallest of our exact fields that has `i` and the coefficients of its basis.

    EXAMPLES::

        sage: from sage_uosp.algebras.matrix_algebra import over_exact_field
        sage: over_exact_field(uosp(3, 2, RDF))
        Lie superalgebra uosp(3|2) over QQ(i)
    """
    return algebra.change_ring(field_of([gaussian_field(), algebra._exact().base_ring()]))
