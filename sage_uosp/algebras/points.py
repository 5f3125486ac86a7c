r"""
The points of uosp, and of the unitary superalgebra, over a Grassmann algebra

They are the even supermatrices with `X^{st} L + L X = 0` and `X^\dagger = -X`. Under the commutator they form an
ordinary real Lie algebra, and their exponentials lie in the group `\mathrm{UOSp}(k_1|2k_2)`. The points of gl satisfy
only the second equation, and their exponentials lie in `\mathrm{U}(k_1|k_2)`. With a signature, the second equation is
`K X^\dagger K = -X`.
"""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable, Mapping
from typing import Any, NoReturn

from sage.categories.lie_algebras import LieAlgebras
from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element, ModuleElement, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.grassmann.rounding import is_negligible, scale_of
from sage_uosp._core.numbers.exact import EQUAL
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.operators import Arithmetic, Operation
from sage_uosp._core.sage_workarounds import CACHED_BY_PARENTS, NEED_GENERATORS, copying, refusing
from sage_uosp._core.spectra.cartan_form import not_conjugate
from sage_uosp._core.support import masks
from sage_uosp._core.support.protocols import SuperMatrixParent, raw_form
from sage_uosp.algebras.normal_form import diagonal_form, normal_form
from sage_uosp.algebras.scalars import is_scalar
from sage_uosp.algebras.sparse import combine
from sage_uosp.algebras.wrapped_matrix import WrappedSuperMatrix, as_judged
from sage_uosp.base.saving import saved_call
from sage_uosp.superlinear.grassmann import GrassmannAlgebra
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace


def _is_real(scalar: object, algebra: GrassmannAlgebra) -> bool:
    """Return whether a scalar, which lies in the Grassmann algebra ``algebra``, is known to equal its conjugate."""
    scalar = algebra(scalar)
    try:
        return scalar.conjugate() == scalar
    except ValueError:  # It holds a generator that has no conjugate.
        return False


class Point(WrappedSuperMatrix, ModuleElement):
    """
    A point of uosp or of gl over a Grassmann algebra.

    Sums, brackets and multiples by real even scalars are points. Any other arithmetic gives a supermatrix.

    EXAMPLES::

        sage: A.<a, b> = GrassmannAlgebra(QQ)
        sage: X = uosp(1, 2).points(A)({(0, 1): a, (0, 2): -b}); X
        [ 0| a -b]
        [--+-----]
        [ b| 0  0]
        [ a| 0  0]
        sage: ((2 + a*b) * X).parent() is X.parent(), (X * X).supertrace()
        (True, 4*a*b)
    """

    def __bool__(self) -> bool:
        return bool(self._matrix)

    def __neg__(self) -> Point:
        return self.parent()._wrap(-self._matrix)

    def _parent_with(self, other: object) -> Points:
        """Return the parent for a result with ``other``: that of gl if one of the two is a point of gl."""
        own = self.parent()
        if not isinstance(other, Point):
            return own
        if other.parent()._is_implied_by(own):
            return other.parent()
        if not own._is_implied_by(other.parent()):
            raise TypeError(
                f"{own._superalgebra._name()} and {other.parent()._superalgebra._name()} are different real forms, so "
                "their points have no sum and no bracket: use supermatrix()"
            )
        return own

    def _operate(self, operation: Operation, other: object, reflected: bool = False) -> Element:
        """The result is a point after a sum with a point or with zero, and under the action of a real scalar."""
        result = super()._operate(operation, other, reflected)
        if operation in (operator.add, operator.sub):
            is_point = isinstance(other, Point) or (isinstance(other, numbers.Number) and other == 0)
        else:
            # A point may be divided by a scalar, but not the reverse.
            is_scaling = operation is operator.mul or not reflected
            is_point = is_scaling and is_scalar(other) and _is_real(other, result.base_ring())
        return self._parent_with(other)._wrap(result) if is_point else result

    _add_ = Arithmetic.__add__
    _sub_ = Arithmetic.__sub__

    def __pow__(self, exponent: object, modulus: object = None) -> RingElement:
        return self._matrix**exponent

    def _acted_upon_(self, scalar: object, self_on_left: bool = False) -> Element:
        # Sage tries an action out on some scalar, which may be odd. An even one stands in for it.
        return self * scalar if is_scalar(scalar) else None

    def bracket(self, other: Element) -> Point:
        """
        Return the commutator with another point.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: P = uosp(1, 2).points(A)
            sage: P({(0, 1): a, (0, 2): -b}).bracket(P({(0, 1): b, (0, 2): a})).coefficients()
            {(1, 2): -2*a*b, (2, 1): 2*a*b}
        """
        if not isinstance(other, Point):
            other = self.parent()(other)
        return self._parent_with(other)._wrap(self * other - other * self)

    _bracket_ = bracket

    def exp(self) -> WrappedSuperMatrix:
        """
        Return the exponential, an element of the group. Exact coefficients stay exact, if need be in ``SR``.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: u = uosp(1, 2).points(A)({(0, 1): a, (0, 2): -b}).exp()
            sage: u.parent(), u[0, 0]
            (UOSp(1|2) over Grassmann algebra in a, b over Rational Field, 1 + a*b)
        """
        matrix = self._matrix.exp()
        return self.parent().change_ring(matrix.base_ring()).group()(matrix, check=False)

    def diagonalization(self) -> tuple[Point, WrappedSuperMatrix]:
        r"""
        Return a point `D` of the Cartan subalgebra and a group element `u` with `X = u D u^{-1}`.

        For uosp, `D = -i H(s, t)` with the :meth:`cartan_eigenvalues`, and `u` has the Berezinian 1. For gl, `D` is
        diagonal. The conditions are those of :meth:`sage_uosp.superlinear.supermatrix.SuperMatrix.diagonalization`. In
        a non-compact real form, not every point has such a `u`.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(I.parent())
            sage: X = uosp(1, 2).points(A)({(0, 1): a, (0, 2): -b, (1, 1): -2*I})
            sage: D, u = X.diagonalization(); D
            [               0|               0                0]
            [----------------+---------------------------------]
            [               0|-2*I - 1/2*I*a*b                0]
            [               0|               0  2*I + 1/2*I*a*b]
            sage: u.adjoint(D) == X
            True
        """
        family = self.parent()._family
        if family.is_self_dual:
            form = self._normal_form()
            D = -gaussian_field().gen() * form.cartan_element
            u = form.group_element
        else:
            D, u = diagonal_form(family, self._matrix)
            self._check_conjugation(u)
        points = self.parent().change_ring(u.base_ring())
        return points._wrap(D), points.group()(u, check=False)

    def _check_conjugation(self, u: SuperMatrix) -> None:
        """Refuse eigenvectors that do not lie in the group, as can happen only in a non-compact real form."""
        family = self.parent()._family
        if not family.is_compact and u not in family.group():
            raise not_conjugate(raw_form(u).numbers)

    def _normal_form(self) -> Any:
        form = normal_form(self.parent()._family, gaussian_field().gen() * self._matrix)
        self._check_conjugation(form.group_element)
        return form

    def cartan_eigenvalues(self) -> tuple[list[Element], list[Element]]:
        r"""
        Return the lists `s` and `t` for which a point of uosp is `-i u H(s, t) u^{-1}`, with the Berezinian of `u` one.

        Their bodies decrease and are not negative, except that for even `k_1` the last `s` has a sign.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(I.parent())
            sage: uosp(1, 2).points(A)({(0, 1): a, (0, 2): -b, (1, 1): -2*I}).cartan_eigenvalues()
            ([], [2 + 1/2*a*b])
            sage: uosp(2, 0).points(QQ)({(0, 1): -3}).cartan_eigenvalues()
            ([-3], [])
        """
        if not self.parent()._family.is_self_dual:
            raise TypeError("a point of gl has no lists s and t: use eigenvalues()")
        form = self._normal_form()
        return form.s, form.t

    def coefficients(self) -> dict[Any, Any]:
        """
        Return the nonzero coefficients in the basis of the Lie superalgebra; that of ``X[i, j]`` is the entry there.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: uosp(1, 2).points(A)([[0, a, -b], [b, 0, 0], [a, 0, 0]]).coefficients()
            {(0, 1): a, (0, 2): -b}
        """
        entries = ((key, self[key]) for key in self.parent().lie_superalgebra().indices())
        return {key: entry for key, entry in entries if entry}


@copying(CACHED_BY_PARENTS)
@refusing(NEED_GENERATORS, "center_universal_enveloping_algebra dimension is_abelian is_commutative tensor_square")
class Points(SuperMatrixParent, UniqueRepresentation, Parent):
    r"""
    The Lie algebra of the points of :class:`~sage_uosp.algebras.uosp.uosp` or of gl over a Grassmann algebra.

    A point is given by a supermatrix, a matrix, a list of rows, an even element of the Lie superalgebra, or a
    dictionary of coefficients in its basis. A coefficient multiplies each entry of its basis element without a sign,
    and must have the parity of that element.

    EXAMPLES::

        sage: g = uosp(3, 2)
        sage: P = g.points(GrassmannAlgebra(CDF, 'a, b')); P
        Points of uosp(3|2) over Grassmann algebra in a, b over Complex Double Field
        sage: H = g.cartan_subalgebra()([1], [3])
        sage: -I*H in P, H in P
        (True, False)
        sage: P.random_element().exp().matrix() in UOSp(3, 2)
        True
    """

    Element = Point

    def __init__(self, superalgebra: Parent, algebra: GrassmannAlgebra) -> None:
        self._superalgebra = superalgebra
        self._space = SuperMatrixSpace(algebra, superalgebra.sizes())
        self._family = raw_form(superalgebra).family
        base = QQ if algebra.base_ring().has_coerce_map_from(QQ) else ZZ
        Parent.__init__(self, base=base, category=LieAlgebras(base))

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._superalgebra, "points", self.grassmann_algebra())

    def _repr_(self) -> str:
        return f"Points of {self._superalgebra._name()} over {self.grassmann_algebra()}"

    def _latex_(self) -> str:
        name = self._family.points_name
        return rf"\mathfrak{{{name}}}\left({self._family.signature};\, {latex(self.grassmann_algebra())}\right)"

    def _construct_UEA(self) -> NoReturn:
        raise NotImplementedError(f"the universal enveloping algebra is not available for {self}")

    def _wrap(self, matrix: RingElement) -> Point:
        """Return a supermatrix that is known to satisfy the equations as a point, over its own algebra."""
        points = self if matrix.parent() is self._space else self.change_ring(matrix.base_ring())
        return points.element_class(points, matrix)

    def _supermatrix(self, value: object) -> RingElement:
        """Return ``value`` as a supermatrix, without a check of the equations. A dictionary holds coefficients."""
        if isinstance(value, Mapping):
            g = self._superalgebra
            algebra = self.grassmann_algebra()
            entries = combine((g._entries_on_basis(g._checked_key(key)), algebra(c)) for key, c in value.items())
            indices = range(sum(g.sizes()))
            value = [[entries.get((i, j), 0) for j in indices] for i in indices]
        return self._space(value)

    def _involutions(self) -> dict[str, Callable[[Any], Any]]:
        """Return each defining equation with the involution whose fixed points solve it. The two commute."""
        involutions: dict[str, Callable[[Any], Any]] = {}
        if self._family.metric is not None:
            L = self._space(self._family.metric.matrix())
            involutions["X^st L + L X = 0"] = lambda X: -L.supertranspose() * X.supertranspose() * L
        if self._family.signature.has_minus_signs:
            K = self._space(self._superalgebra.hermitian_form())
            involutions["K X^dagger K = -X"] = lambda X: -K * X.conjugate_transpose() * K
        else:
            involutions["X^dagger = -X"] = lambda X: -X.conjugate_transpose()
        return involutions

    def _symmetrized(self, matrix: RingElement) -> RingElement:
        """Return the projection of a supermatrix onto the points, times 2 for each equation. It takes no division."""
        for involution in self._involutions().values():
            matrix += involution(matrix)
        return matrix

    def __call__(self, value: object = 0, check: bool = True, tolerance: object = None) -> Point:
        """
        Return ``value`` as a point.

        With ``check``, each coefficient of the defining equations must be within ``tolerance``. By default an exact
        matrix satisfies them exactly, and a floating-point one to two thirds of its digits.

        EXAMPLES::

            sage: uosp(0, 2).points(QQ)([[1, 0], [0, -1]])
            Traceback (most recent call last):
            ...
            ValueError: the matrix is not a point of uosp(0|2): X^dagger = -X does not hold; project() gives a point
        """
        matrix = self._supermatrix(value)
        equation = self._broken_equation(matrix, value, tolerance) if check else None
        if equation is not None:
            raise ValueError(
                f"the matrix is not a point of {self._superalgebra._name()}: {equation} does not hold; "
                "project() gives a point"
            )
        return self._wrap(matrix)

    def _broken_equation(self, matrix: SuperMatrix, value: object, tolerance: object = None) -> str | None:
        """Return an equation that fails for the supermatrix that was read from ``value``, if there is one."""
        if isinstance(value, Point) and self.has_coerce_map_from(value.parent()):
            return None
        judged = matrix if isinstance(value, Mapping) else as_judged(matrix, value)
        for equation, involution in self._involutions().items():
            if tolerance is not None:
                holds = matrix.is_close(involution(matrix), tolerance)
            else:  # The equations are linear, so a small matrix must satisfy them to as many digits as a large one.
                holds = is_negligible(raw_form(judged - involution(judged)), scale_of(raw_form(judged)), EQUAL)
            if not holds:
                return equation
        return None

    def _element_constructor_(self, value: object) -> Any:
        return self(value)

    def __contains__(self, value: object) -> bool:
        try:
            matrix = self._supermatrix(value)
            masks.check_paired(self.grassmann_algebra().variable_names(), raw_form(matrix).support())
        except (TypeError, ValueError):
            return False
        return self._broken_equation(matrix, value) is None

    def _is_implied_by(self, other: Points) -> bool:
        """Return whether the equations of ``other``, at the same size, imply those of these points."""
        return self._family.includes(other._family)

    def _coerce_map_from_(self, other: Parent) -> bool:
        is_included = isinstance(other, Points) and self._is_implied_by(other)
        return is_included and self._space.has_coerce_map_from(other.supermatrix_space())

    def _pushout_(self, other: Parent) -> Parent:
        space = self._space._pushout_(other)
        if space is None or not isinstance(other, Points):
            return space
        larger = other if other._is_implied_by(self) else self
        if not larger._is_implied_by(other):
            return space
        return larger.change_ring(space.grassmann_algebra())

    def _from_paired(self, choose: Callable[[Any], Any]) -> Point:
        """Return a point made from the supermatrix ``choose(space)``, leaving out a generator that has no conjugate."""
        algebra = self.grassmann_algebra()
        pairs = algebra.ngens() // 2
        paired_algebra = GrassmannAlgebra(algebra.base_ring(), algebra.variable_names()[: 2 * pairs])
        matrix = self._space(choose(self._space.change_ring(paired_algebra)))
        return self._wrap(self._symmetrized(matrix))

    def _an_element_(self) -> Point:
        return self._from_paired(lambda space: space.an_element())

    def random_element(self, terms: object = 2) -> Point:
        """
        Return a random point, made from a supermatrix with a body and at most ``terms`` further terms in each entry.

        EXAMPLES::

            sage: P = uosp(3, 2).points(GrassmannAlgebra(QQ, 'e', 4))
            sage: P.random_element().matrix() in P
            True
        """
        return self._from_paired(lambda space: space.random_element(terms))

    def zero(self) -> Point:
        """
        Return the zero matrix.

        EXAMPLES::

            sage: uosp(3, 2).points(QQ).zero().exp().is_one()
            True
        """
        return self._wrap(self._space.zero())

    def project(self, value: object) -> Point:
        r"""
        Return `(Y - Y^\dagger)/2` for `Y = (X - L^{-1} X^{st} L)/2`, which is the supermatrix `X` if that is a point.

        For gl, `Y = X`. With a signature, `K Y^\dagger K` takes the place of `Y^\dagger`.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: uosp(1, 2).points(A).project({(0, 1): 2*a}).coefficients()
            {(0, 1): a, (0, 2): -b}
        """
        multiple = self._symmetrized(self._supermatrix(value))
        equations = len(self._involutions())
        return self._wrap(multiple * QQ((1, 2**equations)))

    def bracket(self, x: SageObject, y: SageObject) -> Point:
        """
        Return the commutator of two points.

        EXAMPLES::

            sage: P = uosp(3, 0).points(QQ)
            sage: P.bracket({(0, 1): 1}, {(1, 2): 1}).coefficients()
            {(0, 2): 1}
        """
        return self._as_point(x).bracket(self._as_point(y))

    def _as_point(self, value: object) -> Point:
        """Return ``value`` as a point. One of the same Lie superalgebra keeps its own Grassmann algebra."""
        if isinstance(value, Point) and value.parent()._superalgebra is self._superalgebra:
            return value
        return self(value)

    def lie_superalgebra(self) -> Parent:
        """
        Return the Lie superalgebra, over its default base ring.

        EXAMPLES::

            sage: uosp(3, 2).points(QQ).lie_superalgebra()
            Lie superalgebra uosp(3|2) over QQ(i)
        """
        return self._superalgebra

    def group(self) -> Parent:
        """
        Return the group over the same Grassmann algebra.

        EXAMPLES::

            sage: uosp(3, 2).points(GrassmannAlgebra(CDF, 'a, b')).group()
            UOSp(3|2) over Grassmann algebra in a, b over Complex Double Field
        """
        return self._family.group(self.grassmann_algebra())

    def grassmann_algebra(self) -> GrassmannAlgebra:
        """
        Return the algebra of the entries.

        EXAMPLES::

            sage: uosp(3, 2).points(CDF).grassmann_algebra()
            Grassmann algebra in no generators over Complex Double Field
        """
        return self._space.grassmann_algebra()

    def supermatrix_space(self) -> SuperMatrixSpace:
        """
        Return the ring of supermatrices in which the points lie.

        EXAMPLES::

            sage: uosp(3, 2).points(GrassmannAlgebra(QQ, 'a, b')).supermatrix_space()
            Space of (3|2) supermatrices over Grassmann algebra in a, b over Rational Field
        """
        return self._space

    def is_exact(self) -> bool:
        """
        Return whether the coefficients are exact.

        EXAMPLES::

            sage: uosp(3, 2).points(CDF).is_exact()
            False
        """
        return self._space.is_exact()

    def change_ring(self, ring: Parent) -> Points:
        """
        Return the points over another Grassmann algebra, or over the same generators with other coefficients.

        EXAMPLES::

            sage: uosp(3, 2).points(GrassmannAlgebra(QQ, 'a, b')).change_ring(CDF)
            Points of uosp(3|2) over Grassmann algebra in a, b over Complex Double Field
        """
        return self._superalgebra.points(self._space.change_ring(ring).grassmann_algebra())
