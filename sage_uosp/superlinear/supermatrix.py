r"""
Even square supermatrices, and how supermatrices of any shape are printed
"""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from sage.misc.latex import latex
from sage.rings.complex_mpfr import ComplexField
from sage.structure.element import Element, Matrix, ModuleElement, RingElement

from sage_uosp._core.grassmann import exponential, inverse_and_determinant
from sage_uosp._core.grassmann.rounding import agree
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import repeated
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.user_input import as_element, as_integer
from sage_uosp._core.operators import Operation
from sage_uosp._core.spectra.diagonalization import diagonalization
from sage_uosp._core.spectra.eigenvectors import Eigenproblem
from sage_uosp._core.spectra.square_root import square_root
from sage_uosp._core.support.protocols import HasMatrix, SuperMatrixLike
from sage_uosp.superlinear._even_matrix import EvenMatrix
from sage_uosp.superlinear._shapes import Shape
from sage_uosp.superlinear.grassmann_arithmetic import _extending_the_ring
from sage_uosp.superlinear.larger_rings import over_a_large_ring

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


def _divider(sizes: tuple[int, int]) -> list[int]:
    """Return the place of the line between bosonic and fermionic rows or columns, if there are both."""
    return [sizes[0]] if all(sizes) else []


def _latex_array(entries: Matrix, shape: Shape) -> str:
    """Return the LaTeX of a matrix, with lines between its bosonic and its fermionic rows and columns."""
    height, width = shape.dimensions
    rows = [" & ".join(latex(entries[i, j]) for j in range(width)) for i in range(height)]
    for place in _divider(shape.row_sizes):
        rows[place] = r"\hline " + rows[place]
    columns = "|".join("c" * size for size in shape.column_sizes if size) or "c"
    lines = r" \\ ".join(rows)
    return rf"\left(\begin{{array}}{{{columns}}} {lines} \end{{array}}\right)"


def _fits_the_width(text: str) -> bool:
    """Return whether the text of a matrix, whose lines are equally long, is narrow enough to be printed."""
    return len(text.split("\n")[0]) <= PRINTED_WIDTH


def _summary(matrix: EvenMatrix) -> tuple[str, Any]:
    """Return a line about a supermatrix that is too large to print, and its body if that is not."""
    table = matrix._table
    text = f"{matrix.parent()._shape} with {table.count()} terms in {matrix.base_ring().ngens()} generators"
    if max(table.shape) > _SUMMARY_ROWS:
        return text, None
    body = matrix.body()
    if rings.is_floating_point(table.numbers.ring):
        body = body.change_ring(ComplexField(_SUMMARY_BITS))
    if not _fits_the_width(str(body)):
        return text, None
    return text, body


def _as_text(matrix: EvenMatrix) -> str:
    """Return the entries of a supermatrix of any shape, or else its summary."""
    shape = matrix.parent()._shape
    if matrix._table.count() <= PRINTED_TERMS and max(shape.dimensions) <= _PRINTED_ROWS:
        full = matrix.matrix()
        full.subdivide(_divider(shape.row_sizes), _divider(shape.column_sizes))
        full_text = full.str()
        if _fits_the_width(full_text):
            return full_text
    text, body = _summary(matrix)
    if body is None:
        return f"{text} (index it to see an entry)"
    return f"{text} and the body\n{body.str()}"


def _as_latex(matrix: EvenMatrix) -> str:
    """Return the LaTeX of a supermatrix of any shape, or else of its summary."""
    shape = matrix.parent()._shape
    table = matrix._table
    most_terms = PRINTED_TERMS if table.numbers.epsilon is None else _TYPESET_FLOATS
    if table.count() <= most_terms and max(shape.dimensions) <= _PRINTED_ROWS:
        return _latex_array(matrix.matrix(), shape)
    text, body = _summary(matrix)
    if body is None:
        return rf"\text{{{text}}}"
    text = _latex_array(body, shape)
    soul_terms = table.soul().count()
    if soul_terms:
        text += rf" + \text{{{soul_terms} nilpotent terms}}"
    return text


class SuperMatrix(EvenMatrix, SuperMatrixLike, RingElement):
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

    def _operand(self, other: object, operation: Operation = operator.add) -> Element:
        """Return a matrix or a scalar as a supermatrix of this size, and ``None`` for anything else but a vector."""
        if isinstance(other, EvenMatrix) and not isinstance(other, SuperMatrix):
            return None  # A rectangular supermatrix or a supervector takes the operation over.
        if (
            isinstance(other, (SuperMatrixLike, Matrix, np.ndarray))
            or as_element(other) is not None
            or isinstance(other, HasMatrix)
        ):
            return self.parent()._holding(other)
        if isinstance(other, ModuleElement):
            raise TypeError(
                "a supermatrix does not combine with a vector: make it a supervector by M.parent().supervectors(), "
                "or for a group element and a vector of a module V use V.wigner_matrix(M) * v"
            )
        return None

    def _mul_(self, other: SuperMatrix) -> SuperMatrix:
        return self._new(self._table @ other._table)

    def _div_(self, other: SuperMatrix) -> SuperMatrix:
        return self * ~other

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

    def _repr_(self) -> str:
        return _as_text(self)

    def _latex_(self) -> str:
        return _as_latex(self)

    def _supertransposed_table(self) -> Table:
        supertranspose = operator.methodcaller("supertranspose", self.parent()._sizes[0])
        return self._table.image(supertranspose, reverses=True)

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

    def is_hermitian(self) -> bool:
        r"""
        Return whether `M^\dagger = M`, in floating point up to rounding. A symbol is real only if it is declared so.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: S = SuperMatrixSpace(A, (1, 1))
            sage: S([[2, a.conjugate()], [a, 5]]).is_hermitian(), S([[2, a], [a.conjugate(), 5]]).is_hermitian()
            (True, False)
        """
        self._table.numbers.check_decidable()
        return agree(self._table, self.conjugate_transpose()._table)

    def is_symmetric(self) -> bool:
        """
        Return whether `M^{st} L = L M` for the metric `L` of the orthosymplectic group, up to rounding.

        The fermionic block of the body is then self-dual. An odd number of fermionic rows has no such metric.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 2))([[2, -a, b], [b, 5, 0], [a, 0, 5]]).is_symmetric()
            True
        """
        self._table.numbers.check_decidable()
        metric = self.parent()._metric()
        return agree(self._table, metric.transposed(self._table))

    def eigenvalues(self) -> tuple[list[Element], list[Element]]:
        """
        Return the list of the bosonic eigenvalues and that of the fermionic ones, with their nilpotent parts.

        They are the diagonal of :meth:`diagonalization`, and have its conditions. But a matrix without nilpotent terms
        always has them, and they need no square roots.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: S = SuperMatrixSpace(A, (1, 1))
            sage: S([[2, b], [a, 5]]).eigenvalues()
            ([2 + 1/3*a*b], [5 + 1/3*a*b])
            sage: S([[2, b], [a, 2]]).eigenvalues()
            Traceback (most recent call last):
            ...
            ValueError: the bosonic eigenvalue 2 and the fermionic eigenvalue 2 of the body are equal, so the nilpotent
            terms between them cannot be removed
        """
        p, _ = self.parent().superdimension()
        matrix, values = over_a_large_ring(self, lambda m: Eigenproblem(m._table, p).eigenvalues())
        elements = list(map(matrix.base_ring()._from_raw, values))
        return elements[:p], elements[p:]

    def diagonalization(self) -> tuple[SuperMatrix, SuperMatrix]:
        r"""
        Return a diagonal supermatrix `D` and an invertible `u` with `M = u D u^{-1}`, over a larger ring if need be.

        If `M` commutes with `M^\dagger`, as a Hermitian one does, then `u` lies in the unitary supergroup. If `M` is
        :meth:`symmetric <is_symmetric>`, then `u` lies in ``OSp``, and each fermionic eigenvalue stands twice.
        With both it lies in ``UOSp``.

        A block whose body is diagonal keeps its order. In any other the real parts of the bodies decrease.

        With odd entries, no bosonic eigenvalue of the body may equal a fermionic one. Where an eigenvalue of the body
        repeats, the nilpotent terms on its eigenspace must become diagonal in a constant basis. With symbols, the
        result holds wherever its denominators are not zero.

        ALGORITHM:

        The body is diagonalised first. Then the nilpotent terms between different eigenvalues are removed, one
        Grassmann degree after the other.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: H = SuperMatrixSpace(A, (1, 1))([[2, b], [a, 5]])
            sage: D, u = H.diagonalization()
            sage: u.matrix()
            [1 + 1/18*a*b        1/3*b]
            [      -1/3*a 1 - 1/18*a*b]
            sage: H == u * D * ~u, u in UnitarySupergroup(1, 1)
            (True, True)

        .. SEEALSO:: :meth:`eigenvalues`, :meth:`~sage_uosp.algebras.points.Point.diagonalization`

        REFERENCES:

        - [Ber1987]_
        """
        p, q = self.parent().superdimension()
        involutions = [lambda table: table.supertranspose(p).conjugate()]
        if q % 2 == 0:
            involutions.append(self.parent()._metric().transposed)
        matrix, (diagonal, u) = over_a_large_ring(self, lambda m: diagonalization(m._table, p, involutions))
        return matrix._new(diagonal), matrix._new(u)

    def sqrt(self) -> SuperMatrix:
        """
        Return the square root whose eigenvalues have the principal bodies, over a larger ring if need be.

        Eigenvalues of the body may be equal, also between the two blocks. Where one is zero, the supermatrix must be
        zero on that eigenspace.

        ALGORITHM:

        Hermite interpolation at the eigenvalues of the body. In floating point, the iteration of Denman and Beavers, or
        the exponential of half of the :meth:`log`.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: SuperMatrixSpace(A, (1, 1))([[4, b], [a, 9]]).sqrt().matrix()
            [2 + 1/100*a*b         1/5*b]
            [        1/5*a 3 - 1/150*a*b]

        REFERENCES:

        - [Hig2008]_
        """
        try:
            return _extending_the_ring(self, lambda m: m._new(square_root(m._table)))
        except ZeroDivisionError:
            raise ValueError(
                "the supermatrix has no principal square root: its body is singular, and it is not zero on that kernel"
            ) from None
