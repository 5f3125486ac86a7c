r"""
Spaces of even supermatrices, square and rectangular, and of supervectors
"""

from __future__ import annotations

import operator
from typing import Any

from sage.categories.action import Action
from sage.categories.commutative_additive_groups import CommutativeAdditiveGroups
from sage.categories.rings import Rings
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.families import Sizes
from sage_uosp._core.metric import Metric
from sage_uosp._core.numbers.user_input import as_list, as_size
from sage_uosp._core.sage_workarounds import CACHED_BY_PARENTS, NEED_GENERATORS, NEED_RING_GENERATORS, copying, refusing
from sage_uosp._core.support.protocols import SuperMatrixParent
from sage_uosp.base.saving import saved_call
from sage_uosp.superlinear._even_matrix_space import EvenMatrixSpace
from sage_uosp.superlinear._shapes import Shape
from sage_uosp.superlinear._symbolic_entries import general_hermitian, general_symmetric
from sage_uosp.superlinear.grassmann import as_grassmann_algebra
from sage_uosp.superlinear.rectangular import RectangularSuperMatrix, SupervectorElement
from sage_uosp.superlinear.supermatrix import SuperMatrix


def _read_sizes(pair: object, what: str) -> Sizes:
    p, q = as_list(pair, what, 2)
    return as_size(p, "the bosonic size"), as_size(q, "the fermionic size")


class _Space(EvenMatrixSpace):
    """A space that knows those of the other shapes, in which its transposes and products lie."""

    @staticmethod
    def _space_of(algebra: Parent, shape: Shape) -> Any:
        if None in shape:
            return SupervectorSpace(algebra, shape)
        return SuperMatrixSpace(algebra, shape.row_sizes, shape.column_sizes)


@copying(CACHED_BY_PARENTS)
@refusing(NEED_GENERATORS, NEED_RING_GENERATORS, "nilradical")
class SuperMatrixSpace(SuperMatrixParent, _Space):
    r"""
    The ring of even square supermatrices: even entries in the diagonal blocks, and odd ones in the others.

    INPUT:

    - ``algebra`` -- a Grassmann algebra, or a commutative ring for one without generators
    - ``superdimension`` -- the pair `(p, q)` of the numbers of bosonic and fermionic rows; the bosonic ones come first
    - ``columns`` -- (optional) such a pair for the columns; if it differs, the result is a
      :class:`RectangularSuperMatrixSpace`

    An element is made from its rows, a flat list, a matrix of Sage or NumPy, or an even scalar.

    EXAMPLES::

        sage: A.<a, b> = GrassmannAlgebra(QQ)
        sage: S = SuperMatrixSpace(A, (1, 1)); S
        Space of (1|1) supermatrices over Grassmann algebra in a, b over Rational Field
        sage: S([[2, a], [b, 3]]).berezinian()
        2/3 - 1/9*a*b
        sage: S([[2, 1], [b, 3]])
        Traceback (most recent call last):
        ...
        ValueError: the entry at (0, 1) must be odd, but it is 1
    """

    Element = SuperMatrix

    @staticmethod
    def __classcall_private__(cls: Any, algebra: Parent, superdimension: Any, columns: Any = None) -> Parent:
        sizes = _read_sizes(superdimension, "the superdimension")
        column_sizes = sizes if columns is None else _read_sizes(columns, "the superdimension of the columns")
        if column_sizes != sizes:
            return RectangularSuperMatrixSpace(as_grassmann_algebra(algebra), Shape(sizes, column_sizes))
        return super().__classcall__(cls, as_grassmann_algebra(algebra), sizes)

    def __init__(self, algebra: Parent, superdimension: Sizes, columns: Sizes | None = None) -> None:
        self._sizes = superdimension
        self._size = sum(superdimension)
        super().__init__(algebra, Shape(superdimension, columns or superdimension), Rings())

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(None, "SuperMatrixSpace", self._algebra, self._sizes)

    def _repr_(self) -> str:
        return "Space of ({}|{}) supermatrices over {}".format(*self._sizes, self._algebra)

    def _latex_(self) -> str:
        return r"\mathrm{{Mat}}_{{{}|{}}}\left({}\right)".format(*self._sizes, latex(self._algebra))

    def _from_scalar(self, value: object) -> SuperMatrix:
        """Return an even scalar times the unit matrix."""
        scalar = self._algebra(value)
        if not scalar.is_even():
            raise ValueError(f"a scalar of even supermatrices must be even, but it is {scalar!s:.60}")
        diagonal = self._entry(scalar, 0, 0)
        zero = self._algebra.zero()._raw_form()
        indices = range(self._size)
        return self._from_raw([[diagonal if i == j else zero for j in indices] for i in indices])

    def _algebra_of(self, other: object) -> Any:
        if isinstance(other, (EvenMatrixSpace, MatrixSpace)):
            return super()._algebra_of(other)
        if isinstance(other, SuperMatrixParent):
            return self._algebra_of(other.supermatrix_space())
        return other if isinstance(other, type) or other in Rings() else None

    def _metric(self) -> Metric:
        """Return the metric `L` of the orthosymplectic group of this size."""
        p, q = self._sizes
        if q % 2:
            raise ValueError(f"the size ({p}|{q}) has no symmetric supermatrices, which need pairs of fermionic rows")
        return Metric(p, (1,) * self._size)

    def superdimension(self) -> tuple[int, int]:
        """
        Return the numbers of bosonic and fermionic rows.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (3, 2)).superdimension()
            (3, 2)
        """
        return self._sizes

    def characteristic(self) -> Integer:
        """
        Return the characteristic.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (3, 2)).characteristic()
            0
        """
        return self._algebra.base_ring().characteristic() if self._size else ZZ.one()

    def is_commutative(self) -> bool:
        """
        Return whether there is at most one row.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (2, 0)).is_commutative()
            False
        """
        return self._size <= 1

    def supervectors(self) -> SupervectorSpace:
        """
        Return the space of the columns on which these supermatrices act.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: V = SuperMatrixSpace(A, (2, 1)).supervectors(); V
            Space of (2|1) supervectors over Grassmann algebra in a, b over Rational Field
            sage: V([1, 2, a])
            (1, 2 | a)
        """
        return self._with_shape(Shape(self._sizes, None))

    def general_hermitian(self, name: str = "h") -> SuperMatrix:
        """
        Return the Hermitian supermatrix with a symbol for each free entry, over ``SR`` and with new generators.

        An even entry below the diagonal is ``h_j_i + I*h_i_j`` in the row `i` and the column `j`. These symbols are
        declared real. An odd one there is the generator ``h_i_j``, whose conjugate is ``hs_i_j``.

        EXAMPLES::

            sage: H = SuperMatrixSpace(QQ, (2, 1)).general_hermitian(); H
            [          h_0_0 h_0_1 - I*h_1_0|         hs_2_0]
            [h_0_1 + I*h_1_0           h_1_1|         hs_2_1]
            [-------------------------------+---------------]
            [          h_2_0           h_2_1|          h_2_2]
            sage: H.is_hermitian()
            True
        """
        return general_hermitian(self, name)

    def general_symmetric(self, name: str = "h") -> SuperMatrix:
        """
        Return the supermatrix that is symmetric and Hermitian, in symbols as those of :meth:`general_hermitian`.

        Its bosonic block is real and symmetric, and its fermionic block is self-dual.

        EXAMPLES::

            sage: H = SuperMatrixSpace(QQ, (1, 2)).general_symmetric(); H
            [ h_0_0|-h_2_0 hs_2_0]
            [------+-------------]
            [hs_2_0| h_1_1      0]
            [ h_2_0|     0  h_1_1]
            sage: H.is_symmetric(), H.is_hermitian()
            (True, True)
        """
        return general_symmetric(self, name, self._metric())


class _Multiplication(Action):
    """The product with a number or a matrix of Sage's from the left, whose own operator asks for an action."""

    def _act_(self, factor: Element, element: Any) -> Element:
        return element.__rmul__(factor)


@copying(CACHED_BY_PARENTS)
@refusing(NEED_GENERATORS)
class _NonSquareSpace(_Space):
    """A space of matrices that can be added, but not multiplied by each other."""

    def __init__(self, algebra: Parent, shape: Shape) -> None:
        super().__init__(algebra, shape, CommutativeAdditiveGroups())

    def _repr_(self) -> str:
        plural = f"{self._shape.noun()}s" if None in self._shape else "supermatrices"
        return f"Space of {self._shape.size_text()} {plural} over {self._algebra}"

    def _latex_(self) -> str:
        sizes = r" \times ".join(f"({p}|{q})" for p, q in (self._shape.row_sizes, self._shape.column_sizes))
        return rf"\mathrm{{Mat}}_{{{sizes}}}\left({latex(self._algebra)}\right)"

    def _get_action_(self, other: Parent, operation: object, self_on_left: bool) -> Action | None:
        is_factor = isinstance(other, MatrixSpace) or other in Rings()
        if operation is operator.mul and is_factor and not self_on_left:
            return _Multiplication(other, self, True, operation)
        return None


class RectangularSuperMatrixSpace(_NonSquareSpace):
    """
    The even supermatrices whose rows and columns have different sizes, as :class:`SuperMatrixSpace` gives them.

    An entry is even if its row and its column have the same parity, and otherwise odd.

    EXAMPLES::

        sage: A.<a, b> = GrassmannAlgebra(QQ)
        sage: R = SuperMatrixSpace(A, (1, 1), (0, 1)); R
        Space of (1|1) x (0|1) supermatrices over Grassmann algebra in a, b over Rational Field
        sage: R([a, 2])
        [a]
        [-]
        [2]
    """

    Element = RectangularSuperMatrix

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(None, "SuperMatrixSpace", self._algebra, *self.superdimensions())

    def superdimensions(self) -> tuple[Sizes, Sizes]:
        """
        Return the numbers of bosonic and fermionic rows, and those of the columns.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (3, 2), (1, 0)).superdimensions()
            ((3, 2), (1, 0))
        """
        return self._shape.row_sizes, self._shape.column_sizes


class SupervectorSpace(_NonSquareSpace):
    """
    The supervectors with `p` even and then `q` odd entries, as :meth:`SuperMatrixSpace.supervectors` gives them.

    An element is made from a list, or from a vector of Sage or NumPy.

    EXAMPLES::

        sage: A.<a, b> = GrassmannAlgebra(QQ)
        sage: V = SuperMatrixSpace(A, (1, 1)).supervectors()
        sage: V([2, 3])
        Traceback (most recent call last):
        ...
        ValueError: the entry at 1 must be odd, but it is 3
    """

    Element = SupervectorElement

    def __reduce__(self) -> tuple[Any, ...]:
        if self._shape.rows is None:
            return saved_call(self.dual(), "dual")
        return saved_call(SuperMatrixSpace(self._algebra, self.superdimension()), "supervectors")

    def superdimension(self) -> Sizes:
        """
        Return the numbers of even and of odd entries.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (3, 2)).supervectors().superdimension()
            (3, 2)
        """
        return self._shape.rows or self._shape.column_sizes

    def dual(self) -> SupervectorSpace:
        """
        Return the space of the rows for that of the columns, and the reverse.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (2, 0)).supervectors().dual()([1, 2])
            [1, 2]
        """
        return self._with_shape(self._shape.transposed())


def holding(space: SuperMatrixSpace, value: object, own_precision: bool = False) -> SuperMatrix:
    """
    Return a matrix as a supermatrix of the size of ``space``, over the smallest algebra that has the entries of both.

    EXAMPLES::

        sage: from sage_uosp.superlinear.supermatrix_space import holding
        sage: holding(SuperMatrixSpace(QQ, (1, 0)), [[0.5r]]).base_ring()
        Grassmann algebra in no generators over Real Double Field
    """
    return space._holding(value, own_precision)
