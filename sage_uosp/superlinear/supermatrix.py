r"""
Even supermatrices
"""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from sage.matrix.matrix_space import MatrixSpace
from sage.misc.latex import latex
from sage.rings.complex_mpfr import ComplexField
from sage.structure.element import Element, Matrix, ModuleElement, RingElement
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE

from sage_uosp._core.grassmann import exponential, inverse_and_determinant
from sage_uosp._core.grassmann.rounding import is_negligible
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import repeated
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.entries import converted_matrix
from sage_uosp._core.numbers.exact import EQUAL
from sage_uosp._core.numbers.user_input import as_element, as_index, as_integer, as_tolerance
from sage_uosp._core.numpy_protocols import MatrixArray, numpy_product
from sage_uosp._core.operators import Arithmetic, Operation
from sage_uosp._core.support import masks
from sage_uosp._core.support.progress import with_progress
from sage_uosp._core.support.protocols import HasMatrix, SuperMatrixLike
from sage_uosp.base.saving import saved_call
from sage_uosp.superlinear.grassmann_arithmetic import _extending_the_ring
from sage_uosp.superlinear.substitution import _Substitution

#: A supermatrix with more terms than this prints as a summary.
PRINTED_TERMS = 150
#: A supermatrix whose text is wider than this prints as a summary.
PRINTED_WIDTH = 160
#: So does one with more rows than this.
_PRINTED_ROWS = 20
#: In LaTeX, so does one with more floating-point terms than this.
_TYPESET_FLOATS = 20
#: A summary shows a body with up to so many rows.
_SUMMARY_ROWS = 12
#: A summary rounds a floating-point body to so many bits.
_SUMMARY_BITS = 14


def _latex_array(entries: Any, p: int, q: int) -> str:
    """Return the LaTeX of a matrix, with lines between its ``p`` bosonic and ``q`` fermionic rows and columns."""
    rows = [" & ".join(latex(entries[i, j]) for j in range(p + q)) for i in range(p + q)]
    if p and q:
        columns = "c" * p + "|" + "c" * q
        lines = r" \\ ".join(rows[:p]) + r" \\ \hline " + r" \\ ".join(rows[p:])
    else:
        columns = "c" * max(p + q, 1)
        lines = r" \\ ".join(rows)
    return rf"\left(\begin{{array}}{{{columns}}} {lines} \end{{array}}\right)"


def _fits_the_width(text: str) -> bool:
    """Return whether the text of a matrix, whose lines are equally long, is narrow enough to be printed."""
    return len(text.split("\n")[0]) <= PRINTED_WIDTH


class SuperMatrix(MatrixArray, Arithmetic, SuperMatrixLike, RingElement):
    """
    An immutable element of a :class:`~sage_uosp.superlinear.supermatrix_space.SuperMatrixSpace`.

    Its arithmetic also takes even scalars, and matrices of Sage or NumPy whose entries have the right parities.

    EXAMPLES::

        sage: A.<a, b> = GrassmannAlgebra(QQ)
        sage: M = SuperMatrixSpace(A, (1, 1))([[2, a], [b, 3]])
        sage: M^2 - 5*M + 6
        [ a*b|   0]
        [----+----]
        [   0|-a*b]
    """

    def __init__(self, parent: Parent, table: Table) -> None:
        RingElement.__init__(self, parent)
        self._table = table

    def _new(self, table: Table) -> SuperMatrix:
        """Return the element of the same space with this raw form."""
        return self.parent()._from_raw(table)

    def _raw_form(self) -> Table:
        return self._table

    _array_table = _raw_form

    def _operand(self, other: object, operation: Operation = operator.add) -> Element:
        """Return a matrix or a scalar as a supermatrix of this size, and ``None`` for anything else but a vector."""
        if (
            isinstance(other, (SuperMatrixLike, Matrix, np.ndarray))
            or as_element(other) is not None
            or isinstance(other, HasMatrix)
        ):
            return self.parent()._holding(other)
        if isinstance(other, ModuleElement):
            raise TypeError(
                "a supermatrix does not combine with a vector: multiply M.matrix() by a matrix of one column, or for "
                "a group element and a vector of a module V use V.wigner_matrix(M) * v"
            )
        return None

    def _add_(self, other: SuperMatrix) -> SuperMatrix:
        return self._new(self._table + other._table)

    def _sub_(self, other: SuperMatrix) -> SuperMatrix:
        return self._new(self._table - other._table)

    def _mul_(self, other: SuperMatrix) -> SuperMatrix:
        return self._new(self._table @ other._table)

    def _div_(self, other: SuperMatrix) -> SuperMatrix:
        return self * ~other

    def _is_plain_array(self, other: object) -> bool:
        """Return whether ``other`` is an array that cannot be a supermatrix of this size, such as a vector."""
        return isinstance(other, np.ndarray) and other.ndim > 0 and other.shape != self._table.shape

    def __matmul__(self, other: Any) -> Any:
        return numpy_product(self, other) if self._is_plain_array(other) else self * other

    def __rmatmul__(self, other: Any) -> Any:
        return numpy_product(other, self) if self._is_plain_array(other) else self.__rmul__(other)

    def _neg_(self) -> SuperMatrix:
        return self._new(self._table.scaled(-self._table.numbers.one))

    def __invert__(self) -> SuperMatrix:
        try:
            return _extending_the_ring(self, lambda m: m._new(inverse_and_determinant.inverse(m._table)))
        except ZeroDivisionError:
            raise ZeroDivisionError("the supermatrix has no inverse, because its body is singular") from None

    def __pow__(self, exponent: object, modulus: object = None) -> SuperMatrix:
        power = as_integer(exponent, "the exponent")
        if power == 0:
            return self.parent().one()
        if power < 0:
            return (~self) ** -power
        return _extending_the_ring(self, lambda m: m._new(repeated(m._table, power, operator.matmul)))

    def __bool__(self) -> bool:
        self._table.numbers.check_decidable()
        return not self._table.is_zero()

    def _richcmp_(self, other: Any, op: int) -> bool:
        if op not in (op_EQ, op_NE):
            raise TypeError("supermatrices have no order")
        return bool(self - other) == (op == op_NE)

    def __eq__(self, other: object) -> bool:
        try:
            y = self._operand(other)
        except (TypeError, ValueError):
            return False
        return y is not None and not self - y

    def __hash__(self) -> int:
        return hash(self[0, 0]) if self._table.shape[0] else 0

    def __reduce__(self) -> tuple[Any, ...]:
        indices = range(self._table.shape[0])
        return saved_call(self.parent(), "__call__", [[self[i, j].dict() for j in indices] for i in indices])

    def __getitem__(self, position: object) -> Element:
        if not isinstance(position, tuple) or len(position) != 2:
            raise TypeError(f"an entry is named by its row and its column, not by {position!r}")
        i, j = position
        size = self._table.shape[0]
        if isinstance(i, slice) or isinstance(j, slice):
            rows = range(size)[i] if isinstance(i, slice) else [as_index(i, size)]
            columns = range(size)[j] if isinstance(j, slice) else [as_index(j, size)]
            return self._block(rows, columns)
        return self.parent()._algebra._from_raw(self._table.entry(as_index(i, size), as_index(j, size)))

    def _block(self, rows: Any, columns: Any) -> Matrix:
        """Return the Sage matrix of the entries in these rows and columns."""
        return MatrixSpace(self.base_ring(), len(rows), len(columns))([[self[i, j] for j in columns] for i in rows])

    def _summary(self) -> tuple[str, Any]:
        """Return a line about a supermatrix that is too large to print, and its body if that is not."""
        p, q = self.parent().superdimension()
        text = f"({p}|{q}) supermatrix with {self._table.count()} terms in {self.base_ring().ngens()} generators"
        if p + q > _SUMMARY_ROWS:
            return text, None
        body = self.body()
        if rings.is_floating_point(self._table.numbers.ring):
            body = body.change_ring(ComplexField(_SUMMARY_BITS))
        if not _fits_the_width(str(body)):
            return text, None
        return text, body

    def _repr_(self) -> str:
        p, q = self.parent().superdimension()
        if self._table.count() <= PRINTED_TERMS and p + q <= _PRINTED_ROWS:
            full = self.matrix()
            dividers = [p] if p and q else []
            full.subdivide(dividers, dividers)
            full_text = full.str()
            if _fits_the_width(full_text):
                return full_text
        text, body = self._summary()
        if body is None:
            return f"{text} (index it to see an entry)"
        return f"{text} and the body\n{body.str()}"

    def _latex_(self) -> str:
        p, q = self.parent().superdimension()
        most_terms = PRINTED_TERMS if self._table.numbers.epsilon is None else _TYPESET_FLOATS
        if self._table.count() <= most_terms and p + q <= _PRINTED_ROWS:
            return _latex_array(self, p, q)
        text, body = self._summary()
        if body is None:
            return rf"\text{{{text}}}"
        text = _latex_array(body, p, q)
        soul_terms = self._table.soul().count()
        if soul_terms:
            text += rf" + \text{{{soul_terms} nilpotent terms}}"
        return text

    def base_ring(self) -> Parent:
        """
        Return the Grassmann algebra of the entries.

        EXAMPLES::

            sage: SuperMatrixSpace(GrassmannAlgebra(QQ, 'a, b'), (1, 1)).one().base_ring()
            Grassmann algebra in a, b over Rational Field
        """
        return self.parent().grassmann_algebra()

    def matrix(self) -> Matrix:
        """
        Return a new Sage matrix with the same entries.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[2, a], [b, 3]]).matrix()
            [2 a]
            [b 3]
        """
        return self[:, :]

    def _matrix_(self, ring: Parent | None = None) -> Matrix:
        return converted_matrix(self.matrix(), ring)

    def blocks(self) -> tuple[Any, ...]:
        """
        Return the Sage matrices `A, B, C, D` of ``[[A, B], [C, D]]``.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[2, a], [b, 3]]).blocks()
            ([2], [a], [b], [3])
        """
        p, q = self.parent().superdimension()
        ranges = range(p), range(p, p + q)
        return tuple(self._block(rows, columns) for rows in ranges for columns in ranges)

    def body(self) -> Matrix:
        """
        Return the Sage matrix of the constant terms.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[2 + a*b, a], [b, 3]]).body()
            [2 0]
            [0 3]
        """
        return self._table.body_matrix()

    def truncate(self, n: object) -> SuperMatrix:
        """
        Return the terms of a Grassmann degree less than ``n``.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 0))([[2 + a*b]]).truncate(2)
            [2]
        """
        return self._new(self._table.truncated(as_integer(n, "the degree") - 1))

    def number_of_terms(self) -> int:
        """
        Return the number of terms in all the entries.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (2, 1)).one().number_of_terms()
            3
        """
        return self._table.count()

    def change_ring(self, ring: Parent) -> SuperMatrix:
        """
        Return the supermatrix over another Grassmann algebra, or with its coefficients in another ring.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (1, 0))(1/2).change_ring(RDF)
            [0.5]
        """
        return self.parent().change_ring(ring)(self)

    def numerical_approx(self, prec: Any = None, digits: Any = None, algorithm: Any = None) -> SuperMatrix:
        """
        Return the supermatrix over a complex floating-point field; ``n`` is the short name.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (1, 0))(1/3).n(digits=3)
            [0.333]
        """
        return self.change_ring(ComplexField(rings.bits(prec, digits)))

    def subs(self, values: object = None, **named: object) -> SuperMatrix:
        """
        Substitute in each entry, as :meth:`~sage_uosp.superlinear.grassmann_element.GrassmannElement.subs` does.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 0))([[2 + a*b]]).subs(a=b)
            [2]
        """
        substitution = _Substitution(self.base_ring(), values, named)
        rows = self._table.rows()
        image_of_one = substitution(self.base_ring().one()._raw_form())
        space = self.parent()._over(image_of_one.parent())
        images = [list(map(substitution, row)) for row in with_progress(rows, len(rows), "substituting", " rows")]
        return space._holding(images)

    substitute = subs

    def supertranspose(self) -> SuperMatrix:
        """
        Return ``[[A^T, C^T], [-B^T, D^T]]``.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[2, a], [b, 3]]).supertranspose().matrix()
            [ 2  b]
            [-a  3]
        """
        supertranspose = operator.methodcaller("supertranspose", self.parent()._sizes[0])
        return self._new(self._table.image(supertranspose, reverses=True))

    def conjugate(self) -> SuperMatrix:
        """
        Return the supermatrix of the conjugate entries.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[2, a], [b, 3]]).conjugate().matrix()
            [ 2  b]
            [-a  3]
        """
        if self.base_ring().ngens() % 2:
            masks.check_paired(self.base_ring().variable_names(), self._table.support())
        return self._new(self._table.image(operator.methodcaller("conjugate")))

    def conjugate_transpose(self) -> SuperMatrix:
        r"""
        Return `M^\dagger = (M^{st})^*`.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[2, a], [b, 3]]).conjugate_transpose().matrix()
            [ 2 -a]
            [-b  3]
        """
        return self.supertranspose().conjugate()

    def supertrace(self) -> Element:
        """
        Return the trace of the bosonic block minus that of the fermionic one.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (3, 2)).one().supertrace()
            1
        """
        return self.base_ring()._from_raw(self._table.supertrace(self.parent().superdimension()[0]))

    def berezinian(self) -> Element:
        r"""
        Return `\det(A - B D^{-1} C) / \det D`.

        ALGORITHM:

        An exact determinant takes no division. A floating-point one eliminates with pivots that do not depend on the
        scales of the rows and the columns, and expands the rest into minors.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[2, a], [b, 3]]).berezinian()
            2/3 - 1/9*a*b

        .. SEEALSO:: :meth:`supertrace`

        REFERENCES:

        - [Ber1987]_, for the definition
        - [Bir2011]_ and [ON1996]_, for the determinants
        """
        try:
            return self._berezinian_with(self.parent().superdimension()[0])
        except ZeroDivisionError:
            raise ZeroDivisionError(
                "there is no Berezinian, because the body of the fermionic block is singular"
            ) from None

    def _berezinian_with(self, bosons: int) -> Element:
        """Return the Berezinian that the entries have if the first ``bosons`` rows are taken for the bosonic ones."""
        return _extending_the_ring(
            self, lambda m: m.base_ring()._from_raw(inverse_and_determinant.berezinian(m._table, bosons))
        )

    def _ordinary_sign(self, name: str, graded_name: str) -> int:
        """Return 1 if all rows are bosonic and -1 if all are fermionic, or else refuse the ungraded method ``name``."""
        p, q = self.parent().superdimension()
        if p and q:
            raise ValueError(
                f"a ({p}|{q}) supermatrix has no {name}, which needs rows of one parity: use {graded_name}()"
            )
        return -1 if q else 1

    def trace(self) -> Element:
        """
        Return the trace, if all rows have one parity. Otherwise there is only the :meth:`supertrace`.

        EXAMPLES::

            sage: M = SuperMatrixSpace(QQ, (0, 2))([[1, 2], [3, 4]])
            sage: M.trace(), M.supertrace()
            (5, -5)
        """
        return self.supertrace() if self._ordinary_sign("trace", "supertrace") > 0 else -self.supertrace()

    def determinant(self) -> Element:
        """
        Return the determinant, if all rows have one parity; ``det`` is the short name.

        EXAMPLES::

            sage: M = SuperMatrixSpace(QQ, (0, 2))([[1, 2], [3, 4]])
            sage: M.det(), M.berezinian()
            (-2, -1/2)
            sage: SuperMatrixSpace(QQ, (1, 1)).one().det()
            Traceback (most recent call last):
            ...
            ValueError: a (1|1) supermatrix has no determinant, which needs rows of one parity: use berezinian()
        """
        self._ordinary_sign("determinant", "berezinian")
        return self._determinant()

    det = determinant

    def _determinant(self) -> Element:
        """Return the determinant, which is the Berezinian if all rows are taken for bosonic ones."""
        return self._berezinian_with(self._table.shape[0])

    def transpose(self) -> SuperMatrix:
        """
        Return the transpose, if all rows have one parity. Otherwise there is only the :meth:`supertranspose`.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (2, 0))([[1, 2], [3, 4]]).transpose()
            [1 3]
            [2 4]
        """
        self._ordinary_sign("transpose", "supertranspose")
        return self.supertranspose()

    T = property(transpose)

    @property
    def H(self) -> SuperMatrix:
        """
        The :meth:`conjugate_transpose`, if all rows have one parity.

        EXAMPLES::

            sage: SuperMatrixSpace(I.parent(), (2, 0))([[1, I], [0, 1]]).H
            [ 1  0]
            [-I  1]
        """
        self._ordinary_sign("ungraded adjoint H", "conjugate_transpose")
        return self.conjugate_transpose()

    def is_unit(self) -> bool:
        """
        Return whether there is an inverse in the same space, which the body decides.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: S = SuperMatrixSpace(A, (1, 1))
            sage: S([[2, a], [b, 3]]).is_unit(), S([[a*b, a], [b, 3]]).is_unit()
            (True, False)
        """
        try:
            return (~self.truncate(1)).parent() is self.parent()
        except ZeroDivisionError:
            return False

    def inverse(self) -> SuperMatrix:
        """
        Return the inverse. So does ``~M``.

        ALGORITHM:

        The geometric series around the inverse of the body, which ends.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[1, a], [b, 1]]).inverse().matrix()
            [1 + a*b      -a]
            [     -b 1 - a*b]

        .. SEEALSO:: :meth:`is_unit`

        REFERENCES:

        - [ON1996]_, for the pivots in floating point
        """
        return ~self

    def exp(self) -> SuperMatrix:
        """
        Return the exponential. That of an exact supermatrix is exact, and over ``SR`` unless the body is nilpotent.

        ALGORITHM:

        The series, if it ends. Otherwise scaling and squaring in floating point, and Hermite interpolation at the
        eigenvalues of the body for exact numbers.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[1, a], [0, 0]]).exp().matrix()
            [        e (e - 1)*a]
            [        0         1]

        .. SEEALSO:: :meth:`log`

        REFERENCES:

        - [Hig2008]_
        """
        return _extending_the_ring(self, lambda m: m._new(exponential.exp(m._table)))

    def log(self) -> SuperMatrix:
        r"""
        Return the logarithm whose eigenvalues have their imaginary parts in `(-\pi, \pi]`.

        ALGORITHM:

        The series, if it ends. Otherwise repeated square roots in floating point, and Hermite interpolation at the
        eigenvalues of the body for exact numbers or where the roots would lose digits.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: M = SuperMatrixSpace(A, (1, 1))([[0, a], [b, 0]])
            sage: M.exp().log() == M
            True

        .. SEEALSO:: :meth:`exp`

        REFERENCES:

        - [Hig2008]_
        """
        try:
            return _extending_the_ring(self, lambda m: m._new(exponential.log(m._table)))
        except ZeroDivisionError:
            raise ValueError("the supermatrix has no logarithm, because its body is singular") from None

    def max_abs(self) -> RingElement:
        """
        Return the largest absolute value of a coefficient, in floating point.

        EXAMPLES::

            sage: SuperMatrixSpace(QQ, (2, 0))([1, -3, 2, 0]).max_abs()
            3.0
        """
        self._table.numbers.check_decidable()
        return self._table.magnitude()

    def is_close(self, other: object, tolerance: object = None) -> bool:
        """
        Return whether each coefficient is within ``tolerance`` of that of ``other``.

        By default exact supermatrices must be equal, and others must share two thirds of their digits.

        EXAMPLES::

            sage: M = SuperMatrixSpace(RDF, (1, 1))(0.1 + 0.2)
            sage: M == 0.3, M.is_close(0.3)
            (False, True)
        """
        difference = self - self.parent()._holding(other)
        if tolerance is not None:
            return bool(difference.max_abs() <= as_tolerance(tolerance))
        scale = max(1, self._table.magnitude()) if difference._table.numbers.epsilon else 1
        return is_negligible(difference._table, scale, EQUAL)
