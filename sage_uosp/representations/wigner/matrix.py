"""
Wigner matrices
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from functools import partialmethod
from itertools import product
from typing import Any

import numpy as np
from sage.categories.map import Map
from sage.matrix.constructor import matrix as sage_matrix
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.latex import latex
from sage.structure.element import Element, Matrix, RingElement, Vector, parent
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.grassmann import inverse_and_determinant
from sage_uosp._core.grassmann.rounding import is_negligible
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms, repeated
from sage_uosp._core.interfaces import Exported
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.entries import converted_matrix, matrix_entries
from sage_uosp._core.numbers.exact import EQUAL
from sage_uosp._core.numbers.user_input import as_element, as_index, as_integer, as_number, as_tolerance
from sage_uosp._core.numpy_protocols import MatrixArray, holds_numbers, numpy_product
from sage_uosp._core.support import limits
from sage_uosp._core.support.limits import SizeLimitError
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp._core.support.protocols import FiniteModule, SuperMatrixLike, from_raw, raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.representations._arguments import is_same_module, own_vector
from sage_uosp.representations.wigner._dispatch import lazy_wigner_matrix
from sage_uosp.representations.wigner._group_arguments import as_argument
from sage_uosp.representations.wigner._lazy_matrices import (
    ConvertedMatrix,
    LazyMatrix,
    StoredMatrix,
    converted_table,
    table_of,
)
from sage_uosp.representations.wigner._wigner_plot import plot_magnitudes
from sage_uosp.superlinear.grassmann import as_grassmann_algebra, common_algebra
from sage_uosp.superlinear.supermatrix import SuperMatrix


def _from_sage_matrix(value: Matrix) -> tuple[Parent, Table]:
    """Return the Grassmann algebra of the entries of a Sage matrix, and the matrix in its raw form."""
    algebra = as_grassmann_algebra(value.base_ring())
    columns: list[dict[int, Terms]] = [{} for _ in range(value.ncols())]
    all_places = product(range(value.nrows()), range(value.ncols()))
    places = all_places if value.is_dense() else matrix_entries(value)
    for i, j in places:
        columns[j][i] = raw_form(algebra(value[i, j]))
    return algebra, table_of(algebra, columns, value.nrows())


def _to_sage_matrix(algebra: Parent, table: Table) -> Matrix:
    """Return a raw matrix as a Sage matrix over its Grassmann algebra."""
    height, width = table.shape
    rows = with_progress_if_long(table.rows(), height, height * width, "storing")
    return MatrixSpace(algebra, height, width)([[from_raw(algebra, x) for x in row] for row in rows])


class WignerMatrix(Exported, MatrixArray, SageObject):
    """
    The matrix by which a group element acts on the columns of a module, with its rows in the order of the basis.

    An entry is a Grassmann number, whose parity is that of its row plus that of its column. ``D[i, j]`` takes
    positions, or keys of the basis, and computes no more than a column. Products, powers, sums and multiples are again
    such matrices, ``D * v`` is a vector, and a product with a Sage matrix is a Sage matrix.

    EXAMPLES::

        sage: V = uosp(1, 2).simple_module(sp=[2])
        sage: u = UOSp(1, 2).identity_component().gt_coordinates(t=[1]).an_element().group_element()
        sage: D = V.wigner_matrix(u); D
        Wigner matrix of size (3|2) in L(so=[], sp=[2]) over Grassmann algebra in xi_1_1, xis_1_1 over Field of
        algebraic numbers with formal square roots
        sage: D * D == V.wigner_matrix(u * u) and ~D == V.wigner_matrix(~u)
        True
        sage: D[0, 0] == u[1, 1]^2
        True
    """

    def __init__(self, module: Parent, entries: LazyMatrix) -> None:
        self._module = module
        self._lazy = entries

    def _new(self, algebra: Parent, table: Table) -> WignerMatrix:
        """Return the matrix with these entries in the same module."""
        return WignerMatrix(self._module, StoredMatrix(algebra, table))

    def __reduce__(self) -> tuple[Any, ...]:
        argument = self._lazy.argument
        if argument is not None:
            return saved_call(self._module, "wigner_matrix", argument.given)
        # A result of arithmetic belongs to no element, so its entries are saved.
        identity = self._module.wigner_matrix(self._module.lie_superalgebra().zero())
        return saved_call(identity, "with_entries", self.matrix())

    def _repr_(self) -> str:
        even, odd = self._module.superdimension()
        return f"Wigner matrix of size ({even}|{odd}) in {self._module._short_name()} over {self.base_ring()}"

    def _latex_(self) -> str:
        return rf"D^{{{latex(self._module)}}}"

    def _position(self, index: object) -> int:
        """Return the position of a row or a column that is given by a number, or by a key of the basis."""
        if as_element(index) is None:
            try:
                return self._module._locate(index)
            except (KeyError, TypeError):
                raise IndexError(f"{index!r:.60} is neither a position nor a key of the basis") from None
        return as_index(index, self._lazy.size)

    def _positions(self, index: object) -> Sequence[int]:
        """Return the positions of a slice, or the one of a single index."""
        if isinstance(index, slice):
            return range(self._lazy.size)[index]
        return [self._position(index)]

    def __getitem__(self, position: object) -> Element:
        if not isinstance(position, tuple) or len(position) != 2:
            raise TypeError(f"an entry is named by its row and its column, not by {position!r}")
        rows = self._positions(position[0])
        columns = self._positions(position[1])
        entries = [[from_raw(self.base_ring(), self._lazy.entry(i, j)) for j in columns] for i in rows]
        if any(isinstance(index, slice) for index in position):
            return MatrixSpace(self.base_ring(), len(rows), len(columns))(entries)
        return entries[0][0]

    def _operand(self, other: object) -> tuple[Parent, Table] | None:
        """Return a matrix, or a number times the identity, with its Grassmann algebra; and else ``None``."""
        if isinstance(other, WignerMatrix):
            if not is_same_module(self._module, other._module):
                raise TypeError(f"a matrix in {self._module} does not combine with one in {other._module}")
            return other.base_ring(), other._lazy.whole
        if isinstance(other, SuperMatrixLike):
            matrix = other if isinstance(other, SuperMatrix) else other.supermatrix()  # type: ignore[attr-defined]
            return matrix.base_ring(), raw_form(matrix)
        if isinstance(other, np.ndarray) and other.ndim == 2:
            return _from_sage_matrix(sage_matrix(*other.shape, [as_number(c, "an entry") for c in other.flat]))
        if isinstance(other, Matrix):
            return _from_sage_matrix(other)
        number = as_element(other)
        if number is None or isinstance(number, Map):
            return None
        algebra = common_algebra(self.base_ring(), [number.parent()])
        scalar = raw_form(algebra(number))
        if not scalar.has_parity(0):
            raise ValueError(f"a scalar of a Wigner matrix must be even, but it is {other!s:.60}")
        size = self._lazy.size
        return algebra, table_of(algebra, [{n: scalar} for n in range(size)], size)

    def _combined(self, operation: Callable[[Table, Table], Table], other: object, reflected: bool = False) -> Any:
        """Return a sum, a difference or a product, with ``other`` on the left if ``reflected``."""
        operand = self._operand(other)
        if operand is None:
            return NotImplemented
        other_algebra, other_table = operand
        algebra = common_algebra(self.base_ring(), [other_algebra])
        left = converted_table(self._lazy.whole, self.base_ring(), algebra)
        right = converted_table(other_table, other_algebra, algebra)
        if reflected:
            left, right = right, left
        is_product = operation is operator.matmul
        shapes_fit = left.shape[1] == right.shape[0] if is_product else left.shape == right.shape
        if not shapes_fit:
            raise ValueError(f"matrices of the shapes {left.shape} and {right.shape} do not fit together")
        result = operation(left, right)
        if is_product and isinstance(other, (Matrix, np.ndarray)):
            return _to_sage_matrix(algebra, result)
        return self._new(algebra, result)

    __add__ = partialmethod(_combined, operator.add)
    __radd__ = partialmethod(_combined, operator.add, reflected=True)
    __sub__ = partialmethod(_combined, operator.sub)
    __rsub__ = partialmethod(_combined, operator.sub, reflected=True)
    __rmul__ = partialmethod(_combined, operator.matmul, reflected=True)

    def __mul__(self, other: object) -> Any:
        if isinstance(parent(other), FiniteModule) or isinstance(other, (list, tuple, Vector)):
            return self._image(own_vector(self._module, other))
        return self._combined(operator.matmul, other)

    def __matmul__(self, other: Any) -> Any:
        return numpy_product(self, other) if self._is_for_numpy(other) else self * other

    def __rmatmul__(self, other: Any) -> Any:
        return numpy_product(other, self) if self._is_for_numpy(other) else self.__rmul__(other)

    def _is_for_numpy(self, other: object) -> bool:
        """Return whether the product is an array: always with a vector, and with a matrix if this one has numbers."""
        if not isinstance(other, np.ndarray) or other.ndim == 0:
            return False
        return other.ndim != 2 or holds_numbers(self._lazy.whole)

    def _array_table(self) -> Table:
        return self._lazy.whole

    def _image(self, v: Element) -> Element:
        """Return this matrix times a vector, in the module over the Grassmann algebra that holds both."""
        algebra = common_algebra(self.base_ring(), [v.base_ring()])
        column = {n: raw_form(algebra(c)) for n, c in v.parent()._column(v).items()}
        matrix = self._lazy if algebra is self.base_ring() else ConvertedMatrix(algebra, self._lazy)
        image = matrix.image([column])
        module = self._module.change_ring(algebra)
        terms = {}
        for n in range(matrix.size):
            x = image.entry(n, 0)
            if x.data:
                terms[module.indices().unrank(n)] = module.base_ring()(from_raw(algebra, x))
        return module._from_dict(terms, remove_zeros=algebra.is_exact() or rings.is_symbolic(algebra.base_ring()))

    def __neg__(self) -> WignerMatrix:
        return self._new(self.base_ring(), self._lazy.whole.scaled(-raw_form(self.base_ring()).one))

    def __invert__(self) -> WignerMatrix:
        return self._new(self.base_ring(), inverse_and_determinant.inverse(self._lazy.whole))

    def __pow__(self, exponent: object, modulus: object = None) -> WignerMatrix:
        power = as_integer(exponent, "the exponent")
        if power < 0:
            return (~self) ** -power
        table = self._lazy.whole
        return self._new(self.base_ring(), repeated(table, power, operator.matmul) if power else table.identity())

    def __eq__(self, other: object) -> bool:
        try:
            difference = self._combined(operator.sub, other)
        except SizeLimitError:
            raise
        except (TypeError, ValueError):
            return False
        return difference is not NotImplemented and not difference

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __bool__(self) -> bool:
        raw_form(self.base_ring()).check_decidable()
        return not self._lazy.whole.is_zero()

    def __hash__(self) -> int:
        return hash(self[0, 0]) if self._lazy.size else 0

    def module(self) -> Parent:
        """
        Return the module in whose basis this matrix is written.

        EXAMPLES::

            sage: uosp(3, 2).adjoint_module().wigner_matrix(UOSp(3, 2).one()).module()
            Adjoint module of uosp(3|2)
        """
        return self._module

    def base_ring(self) -> Parent:
        """
        Return the Grassmann algebra of the entries.

        EXAMPLES::

            sage: uosp(3, 0).adjoint_module().wigner_matrix(UOSp(3, 0).random_element()).base_ring()
            Grassmann algebra in no generators over Complex Double Field
        """
        return self._lazy.algebra

    def column(self, j: object) -> tuple[Element, ...]:
        """
        Return the entries of a column, without computing the others.

        EXAMPLES::

            sage: u = UOSp(2, 0)([[3/5, -4/5], [4/5, 3/5]])
            sage: uosp(2, 0).standard_module().symmetric_power(2).wigner_matrix(u).column(0)
            (9/25, 24/25, 16/25)
        """
        size = self._lazy.size
        j = self._position(j)
        return tuple(self[i, j] for i in with_progress_if_long(range(size), size, 10**4 * size, "column"))

    def matrix(self) -> Matrix:
        """
        Return a new Sage matrix over the Grassmann algebra. For an ordinary group, :meth:`body` is much faster.

        EXAMPLES::

            sage: u = UOSp(2, 0)([[3/5, -4/5], [4/5, 3/5]])
            sage: uosp(2, 0).simple_module([2]).wigner_matrix(u).matrix()
            [24/25*I - 7/25]
        """
        limits.WIGNER_ENTRIES.check(self._lazy.size**2, "the matrix has {} entries")
        return _to_sage_matrix(self.base_ring(), self._lazy.whole)

    def _matrix_(self, ring: Parent | None = None) -> Matrix:
        return converted_matrix(self.matrix(), ring)

    def body(self) -> Matrix:
        """
        Return the Sage matrix of the constant terms.

        EXAMPLES::

            sage: V = uosp(3, 0).gelfand_tsetlin_module([50], orthonormal=True)
            sage: B = V.wigner_matrix(UOSp(3, 0).identity_component().random_element()).body()
            sage: (B * B.H - 1).norm() < 1e-12
            True
        """
        return self._lazy.whole.body_matrix()

    def _trace(self, odd_sign: int) -> Element:
        """Return the sum of the diagonal entries in the even rows, plus ``odd_sign`` times that in the odd ones."""
        by_parity = [raw_form(self.base_ring().zero())] * 2
        for x, parity in zip(self._lazy.diagonal(), self._module._parities()):
            by_parity[parity] += x
        even, odd = by_parity
        total = even + odd * odd_sign
        return from_raw(self.base_ring(), total.mapped(total.numbers.shortened))

    def trace(self) -> Element:
        """
        Return the sum of the diagonal entries.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().symmetric_power(2).wigner_matrix(UOSp(3, 2).one()).trace()
            13
        """
        return self._trace(1)

    def supertrace(self) -> Element:
        """
        Return the sum of the diagonal entries in the even rows minus that in the odd ones.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().symmetric_power(2).wigner_matrix(UOSp(3, 2).one()).supertrace()
            1
        """
        return self._trace(-1)

    def inverse(self) -> WignerMatrix:
        """
        Return the inverse; ``~D`` is the same. The matrix of the inverse element is faster and more accurate.

        EXAMPLES::

            sage: u = UOSp(2, 0)([[3/5, -4/5], [4/5, 3/5]])
            sage: uosp(2, 0).simple_module([2]).wigner_matrix(u).inverse()[0, 0]
            -24/25*I - 7/25
        """
        return ~self

    def with_entries(self, matrix: Matrix) -> WignerMatrix:
        """
        Return a Sage matrix as a matrix in the same module, with the arithmetic of this class.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: V.wigner_matrix(UOSp(1, 2).one()).with_entries(diagonal_matrix([1, 2, 3])).supertrace()
            -4
        """
        if not isinstance(matrix, Matrix):
            raise TypeError(f"the entries must be given as a Sage matrix, not {matrix!s:.60}")
        if matrix.dimensions() != (self._lazy.size,) * 2:
            raise ValueError(f"the matrix must have the shape {(self._lazy.size,) * 2}, not {matrix.dimensions()}")
        return self._new(*_from_sage_matrix(matrix))

    def subs(self, values: object = None, **named: object) -> WignerMatrix:
        """
        Substitute in each entry, as :meth:`~sage_uosp.superlinear.grassmann_element.GrassmannElement.subs` does.

        EXAMPLES::

            sage: p = UOSp(2, 0).gt_coordinates([1]).symbolic_point()
            sage: uosp(2, 0).simple_module([1/2]).wigner_matrix(p).subs(theta_1_1=2 * pi)[0, 0]
            -1
        """
        entries = self._lazy.whole.rows()
        rows = [[from_raw(self.base_ring(), x).subs(values, **named) for x in row] for row in entries]
        parents = dict.fromkeys(x.parent() for row in rows for x in row)
        algebra = common_algebra(self.base_ring().one().subs(values, **named).parent(), parents)
        rows = [[algebra(x) for x in row] for row in rows]
        return self.with_entries(MatrixSpace(algebra, len(rows))(rows))

    def max_abs(self) -> RingElement:
        """
        Return the largest absolute value of a coefficient, in floating point.

        EXAMPLES::

            sage: uosp(3, 2).adjoint_module().wigner_matrix(UOSp(3, 2).one()).max_abs()
            1.0
        """
        raw_form(self.base_ring()).check_decidable()
        return self._lazy.whole.magnitude()

    def is_close(self, other: object, tolerance: object = None) -> bool:
        """
        Return whether each coefficient is within ``tolerance`` of that of ``other``.

        By default exact matrices must be equal, and others must share two thirds of the digits of their largest entry.

        EXAMPLES::

            sage: V, u = uosp(3, 2).simple_module([1], [3]), UOSp(3, 2).identity_component().random_element()
            sage: (V.wigner_matrix(u) * V.wigner_matrix(~u)).is_close(1)
            True
        """
        difference = self._combined(operator.sub, other)
        if difference is NotImplemented:
            raise TypeError(f"a Wigner matrix is compared with a matrix or a number, not with {other!s:.60}")
        if tolerance is not None:
            return bool(difference.max_abs() <= as_tolerance(tolerance))
        table = difference._lazy.whole
        scale = max(1, self.max_abs()) if table.numbers.epsilon else 1
        return is_negligible(table, scale, EQUAL)

    def plot(self, body: bool = False, **options: object) -> SageObject:
        """
        Draw the largest absolute value of a coefficient in each entry, with the parities of the basis along the edges.

        The shades follow its square root. If it passes 10, as in a basis that is not orthonormal, they follow its
        logarithm over twelve decades.

        INPUT:

        - ``body`` -- whether to show the constant terms alone
        - ``options`` -- those of Sage's ``show``

        EXAMPLES::

            sage: V = uosp(3, 2).simple_module([1], [2])
            sage: V.wigner_matrix(UOSp(3, 2).identity_component().random_element()).plot()
            Graphics object consisting of ... graphics primitives

        .. SEEALSO:: :meth:`body`, :meth:`max_abs`
        """
        raw_form(self.base_ring()).check_decidable()
        table = self._lazy.whole.truncated(0) if body else self._lazy.whole
        sizes = table.magnitudes()
        if not np.isfinite(sizes).all():
            raise ValueError("a picture needs numbers within the range of doubles: give the symbols values with subs()")
        title = "Largest absolute value of a coefficient" if table.support() else "Absolute value"
        if body:
            title += " of the body"
        return plot_magnitudes(sizes, self._module._parities(), title, options)


def wigner_matrix(module: Parent, u: object) -> WignerMatrix:
    """
    Return ``module.wigner_matrix(u)``.

    EXAMPLES::

        sage: from sage_uosp.representations.wigner.matrix import wigner_matrix
        sage: wigner_matrix(uosp(1, 2).trivial_module(), UOSp(1, 2).random_element()) == 1
        True
    """
    return WignerMatrix(module, lazy_wigner_matrix(module, as_argument(module, u)))
