"""
Maps of modules
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, reduce
from itertools import product
from typing import Any

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.arith.power import generic_power
from sage.categories.map import Map
from sage.categories.morphism import Morphism
from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element, Matrix, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.echelon import dense, echelon
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.entries import matrix_entries, matrix_with_entries, nonzero
from sage_uosp._core.numbers.rings import imaginary_unit, is_floating_point, required_common_ring
from sage_uosp._core.numbers.user_input import as_integer, as_number
from sage_uosp._core.numpy_protocols import NoArray
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp.algebras.scalars import as_scalar, exact_entries, exact_number, in_ring
from sage_uosp.algebras.sparse import Entries, by_columns, combine
from sage_uosp.base.saving import saved_call
from sage_uosp.representations._arguments import image_of, is_number, is_same_module, one_column, own_vector
from sage_uosp.representations.characters.even_decomposition import Label
from sage_uosp.representations.constructions.subquotients import Subrepresentation
from sage_uosp.representations.structure._actions import Blocks, annihilated, composed, shifted_label, spanned
from sage_uosp.representations.structure._weight_model import Model, matrix_between


class Intertwiner(NoArray, Morphism):
    r"""
    A homogeneous linear map with `f(xv) = (-1)^{|f||x|} x f(v)`. It is held as blocks between weight spaces.

    An odd map also passes an odd Grassmann coefficient with a sign, so that every map commutes with the group.

    EXAMPLES::

        sage: V = uosp(3, 2).standard_module(); T = V.tensor(V)
        sage: s = V.braiding(V); s
        Even intertwiner from standard # standard to standard # standard, modules of uosp(3|2)
        sage: s * s == T.intertwiners(T).identity()
        True
        sage: (s + s^2).image().superdimension()
        (7, 6)
    """

    def __init__(
        self, parent: Parent, blocks: Callable[[], Blocks], entries: Callable[[], Entries] | None = None
    ) -> None:
        super().__init__(parent)
        self._find_blocks = blocks
        # A map that was given by its matrix keeps that, so that no change of basis rounds it.
        self._given_entries = entries

    @cached_property
    def _weight_blocks(self) -> Blocks:
        """The nonzero blocks between the models, by the labels of the domain."""
        with interrupts_between_calls():
            return nonzero(self._find_blocks())

    def _models(self) -> tuple[Model, Model]:
        """Return the models of the domain and of the codomain."""
        return self.domain()._model(), self.codomain()._model()

    def _image_label(self, label: Label) -> Label:
        """Return the label of the space into which that of ``label`` is mapped."""
        return shifted_label(label, self.parity())

    def _in_models(self) -> Entries:
        """Return the entries of the matrix in the bases of the two models."""
        domain, codomain = self._models()
        return domain.joined(self._weight_blocks, codomain, self._image_label)

    def _exact_entries(self) -> Entries:
        """Return the entries of the matrix over the field of the blocks, before they are put into the base ring."""
        if self._given_entries is not None:
            return self._given_entries()
        return matrix_between(*self._models(), self._weight_blocks, self.parity())

    @cached_property
    def _matrix_entries(self) -> Entries:
        """The nonzero entries of the matrix, in the base ring."""
        ring = self.parent().base_ring()
        entries = self._exact_entries()
        if is_floating_point(ring) and imaginary_unit(ring) is None:
            # The weight vectors are complex, and leave rounding errors in the imaginary parts.
            entries = {place: value.real() for place, value in entries.items()}
        return nonzero(in_ring(ring, entries))

    @cached_property
    def _columns(self) -> dict[int, dict[int, RingElement]]:
        """The image of each basis vector that is not killed."""
        return by_columns(self._matrix_entries)

    def _exact_blocks(self) -> Blocks:
        """Return the blocks over exact fields, in which a rank can be decided. A float that is not exact is refused."""
        blocks = dict(self._weight_blocks)
        for label, block in blocks.items():
            if block.base_ring() is not QQ:
                blocks[label] = dense(exact_entries(matrix_entries(block)), *block.dimensions())
        return blocks

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self.parent(), "__call__", self.matrix())

    def __copy__(self) -> Intertwiner:
        return self

    def _repr_(self) -> str:
        return f"{'Odd' if self.parity() else 'Even'} intertwiner {self.parent()._route()}"

    def _latex_(self) -> str:
        return rf"{latex(self.domain())} \to {latex(self.codomain())}"

    def __hash__(self) -> int:
        return hash((self.domain().dimension(), self.codomain().dimension())) if self else 0

    def __bool__(self) -> bool:
        return bool(self._weight_blocks)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Intertwiner):
            return self._equals(other)
        if isinstance(other, Map):
            if not is_same_module(self.domain(), other.domain()):
                return False
            if not is_same_module(self.codomain(), other.codomain()):
                return False
            return all(self(v) == other(v) for v in self.domain().basis())
        return is_number(other) and not self and other == 0

    def _equals(self, other: Intertwiner) -> bool:
        """Return whether two intertwiners are equal, but for rounding. The even and the odd zero map are equal."""
        if not self.parent()._has_modules_of(other.parent()):
            return False
        if self.parity() != other.parity():
            return not self and not other
        if self.parent().is_exact() and other.parent().is_exact():
            return not self - other
        ring = required_common_ring(self.parent().base_ring(), other.parent().base_ring())
        difference = combine([(in_ring(ring, self._matrix_entries), 1), (in_ring(ring, other._matrix_entries), -1)])
        numbers = numbers_of(ring)
        return all(numbers.is_zero(numbers.read(c)) for c in difference.values())

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __call__(self, v: object) -> Element:
        vector = own_vector(self.domain(), v)
        if self.parity() and isinstance(vector.base_ring(), ExteriorAlgebra):
            vector = vector.map_coefficients(lambda c: c.even_component() - c.odd_component())
        return image_of(self._columns, vector, self.codomain())

    def _call_(self, v: Element) -> Element:
        return self(v)

    def _scaled(self, scalar: object) -> Intertwiner:
        """Return a multiple, over a base ring that holds the scalar. Its blocks stay exact if the scalar is so."""
        number = as_number(scalar, "a multiple of a map")
        maps = self.parent()._extended(number.parent())
        try:
            number = exact_number(number)
        except ValueError:
            number = as_scalar(maps.base_ring(), number, "a multiple of a map")
        return maps._combination([(self, number)])

    def __add__(self, other: object) -> Intertwiner:
        if is_number(other) and other == 0:
            return self
        if not isinstance(other, Intertwiner) or not self.parent()._has_modules_of(other.parent()):
            name = str(self)
            raise TypeError(f"cannot add the {name[0].lower()}{name[1:]} and {other!s:.200}")
        if other.parity() != self.parity():
            raise TypeError("an even and an odd intertwiner have no sum, since a map is homogeneous")
        maps = self.parent()._extended(other.domain().base_ring())
        return maps._combination([(self, 1), (other, 1)])

    __radd__ = _add_ = __add__

    def __neg__(self) -> Intertwiner:
        return self._scaled(-1)

    def __sub__(self, other: Intertwiner) -> Intertwiner:
        return self + -other

    def __mul__(self, other: object) -> Intertwiner:
        if not isinstance(other, Intertwiner):
            if isinstance(other, Map):
                return super().__mul__(other)
            return self._scaled(other) if is_number(other) else NotImplemented
        if not is_same_module(self.domain(), other.codomain()):
            raise TypeError(f"a map from {self.domain()} cannot follow one to {other.codomain()}")
        with interrupts_between_calls():
            blocks = composed(self._weight_blocks, other._weight_blocks, other.parity())
        maps = other.domain().intertwiners(self.codomain(), self.parity() ^ other.parity())
        return maps._from_blocks(lambda: blocks)

    def __rmul__(self, scalar: object) -> Intertwiner:
        return self._scaled(scalar) if is_number(scalar) else NotImplemented

    def _acted_upon_(self, scalar: object, self_on_left: bool) -> Intertwiner | None:
        return self._scaled(scalar) if is_number(scalar) else None

    def __truediv__(self, scalar: object) -> Intertwiner:
        return self._scaled(ZZ.one() / as_number(scalar, "a divisor"))

    def __pow__(self, exponent: object, modulus: None = None) -> Intertwiner:
        n = as_integer(exponent, "the exponent")
        return generic_power(self, n) if n else self.domain().intertwiners(self.codomain()).identity()

    def __invert__(self) -> Intertwiner:
        if not (self.is_injective() and self.is_surjective()):
            raise ZeroDivisionError("the map is not invertible")
        blocks = {self._image_label(label): block.inverse() for label, block in self._exact_blocks().items()}
        return self.codomain().intertwiners(self.domain(), self.parity())._from_blocks(lambda: blocks)

    def inverse(self) -> Intertwiner:
        """
        Return the inverse of an isomorphism; ``~f`` is the same.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: V.braiding(V.dual()).inverse() == V.dual().braiding(V)
            True
        """
        return ~self

    def pre_compose(self, right: Map) -> Map:
        """
        Return ``self * right``, the map that applies ``right`` first.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module(); f = V.braiding(V)
            sage: f.pre_compose(f).is_identity()
            True
        """
        return self * right if isinstance(right, Intertwiner) else super().pre_compose(right)

    def post_compose(self, left: Map) -> Map:
        """
        Return ``left * self``, the map that applies ``left`` last.

        EXAMPLES::

            sage: V = uosp(3, 2).standard_module(); f = V.coevaluation()
            sage: f.post_compose(V.braiding(V.dual())).post_compose(V.evaluation()).matrix()
            [1]
        """
        return left * self if isinstance(left, Intertwiner) else super().post_compose(left)

    def parity(self) -> int:
        """
        Return 0 for an even map and 1 for an odd one.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: V.intertwiners(V.parity_shift(), parity=1).basis()[0].parity()
            1
        """
        return self.parent().parity()

    def matrix(self) -> Matrix:
        """
        Return the sparse matrix, which acts on columns.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: V.intertwiners(V.parity_shift(), parity=1).basis()[0].matrix()
            [-1  0  0]
            [ 0  1  0]
            [ 0  0  1]
        """
        shape = self.codomain().dimension(), self.domain().dimension()
        return matrix_with_entries(self.parent().base_ring(), shape, self._matrix_entries, sparse=True)

    def rank(self) -> Integer:
        """
        Return the dimension of the image.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().evaluation().rank()
            1
        """
        return ZZ(sum(echelon(block).nrows() for block in self._exact_blocks().values()))

    def is_injective(self) -> bool:
        """
        Return whether the kernel is zero.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().coevaluation().is_injective()
            True
        """
        return self.rank() == self.domain().dimension()

    def is_surjective(self) -> bool:
        """
        Return whether the cokernel is zero.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().coevaluation().is_surjective()
            False
        """
        return self.rank() == self.codomain().dimension()

    def is_zero(self) -> bool:
        """
        Return whether this is the zero map.

        EXAMPLES::

            sage: V = uosp(2, 2).standard_module()
            sage: (V.evaluation() * V.braiding(V.dual()) * V.coevaluation()).is_zero()
            True
        """
        return not self

    def is_identity(self) -> bool:
        """
        Return whether this is the identity of a module.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: (V.braiding(V)^2).is_identity()
            True
        """
        return self.domain() is self.codomain() and self == self**0

    def _condensed(self) -> Blocks:
        """Return the blocks between the condensed actions: the map on the highest weight vectors of the even part."""
        domain, codomain = self._models()
        into, _ = domain.highest
        _, back = codomain.highest
        return composed(back, composed(self._exact_blocks(), into), self.parity())

    def kernel(self) -> Parent:
        """
        Return the kernel, a subrepresentation of the domain.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().evaluation().kernel().superdimension()
            (12, 12)
        """
        into, _ = self.domain()._model().highest
        sizes = {label: columns.ncols() for label, columns in into.items()}
        return Subrepresentation(self.domain(), annihilated(sizes, [self._condensed()]))

    def image(self) -> Parent:
        """
        Return the image, a subrepresentation of the codomain.

        EXAMPLES::

            sage: V = uosp(3, 2).standard_module()
            sage: V.coevaluation().image() is V.tensor(V.dual()).invariants()
            True
        """
        images = [(self._image_label(label), block.transpose()) for label, block in self._condensed().items()]
        return Subrepresentation(self.codomain(), spanned(images))

    def cokernel(self) -> Parent:
        """
        Return the quotient of the codomain by the image.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().coevaluation().cokernel().dimension()
            24
        """
        return self.codomain().quotient_representation(self.image())

    def dual(self) -> Intertwiner:
        r"""
        Return the map `\phi \mapsto (-1)^{|f||\phi|} \phi \circ f` between the duals.

        EXAMPLES::

            sage: uosp(1, 2).standard_module().evaluation().dual().matrix().dimensions()
            (9, 1)
        """
        parities = self.codomain()._parities()
        maps = self.codomain().dual().intertwiners(self.domain().dual(), self.parity())
        return maps._from_model(
            ((j, i), -c if self.parity() and parities[i] else c) for (i, j), c in self._in_models().items()
        )

    def tensor(self, *others: object) -> Intertwiner:
        r"""
        Return the tensor product with ``others``, with `(f \otimes g)(v \otimes w) = (-1)^{|g||v|} f(v) \otimes g(w)`.

        EXAMPLES:

        The braid relation::

            sage: V = uosp(1, 2).standard_module()
            sage: s, one = V.braiding(V), V.intertwiners(V).identity()
            sage: a, b = s.tensor(one), one.tensor(s)
            sage: a * b * a == b * a * b
            True
        """
        return reduce(Intertwiner._tensor, others, self)

    def schur_functor(self, shape: object) -> Intertwiner:
        """
        Return the map between the images of the two modules under the Schur functor of a partition. It must be even.

        EXAMPLES::

            sage: V = gl(2).trivial_module(); W = V.direct_sum(V)
            sage: f = W.intertwiners(W)([[1, 2], [3, 4]])
            sage: f.schur_functor([2, 1]).matrix() == -2 * f.matrix()
            True
        """
        if self.parity():
            raise ValueError(
                "an odd map exchanges symmetric and antisymmetric tensors, so it has no Schur functor: "
                "take the even map to the parity_shift() of its codomain"
            )
        domain = self.domain().schur_functor(shape)
        codomain = self.codomain().schur_functor(shape)
        for module in (domain, codomain):
            module._model().require_dense()
        entries = domain._tableaux().power(self._in_models(), codomain._tableaux())
        return domain.intertwiners(codomain)._from_model(entries.items())

    def symmetric_power(self, degree: object) -> Intertwiner:
        """
        Return the :meth:`schur_functor` of one row.

        EXAMPLES::

            sage: V = gl(2).trivial_module(); W = V.direct_sum(V)
            sage: W.intertwiners(W)([[1, 2], [3, 4]]).symmetric_power(3).matrix().trace()
            145
        """
        return self.schur_functor([as_integer(degree, "the degree", minimum=0)])

    def exterior_power(self, degree: object) -> Intertwiner:
        """
        Return the :meth:`schur_functor` of one column.

        EXAMPLES::

            sage: V = gl(2).trivial_module(); W = V.direct_sum(V)
            sage: W.intertwiners(W)([[1, 2], [3, 4]]).exterior_power(2).matrix()
            [-2]
        """
        return self.schur_functor(one_column(degree))

    def _tensor(self, other: object) -> Intertwiner:
        """Return the tensor product with one map, as the Kronecker product in the models."""
        if not isinstance(other, Intertwiner):
            raise TypeError(f"a factor must be an intertwiner, not {other!s:.60}")
        domain = self.domain().tensor(other.domain())
        codomain = self.codomain().tensor(other.codomain())
        m, n = int(other.codomain().dimension()), int(other.domain().dimension())
        parities = self.domain()._parities()
        other_is_odd = other.parity()
        pairs = product(self._in_models().items(), other._in_models().items())
        entries = (
            ((i * m + k, j * n + h), -a * b if other_is_odd and parities[j] else a * b)
            for ((i, j), a), ((k, h), b) in pairs
        )
        return domain.intertwiners(codomain, self.parity() ^ other.parity())._from_model(entries)
