r"""
The even Weyl group

It is the Weyl group of `\mathfrak{so}(k_1) \oplus \mathfrak{sp}(2k_2)` or of `\mathfrak{gl}(m) \oplus
\mathfrak{gl}(n)`, held as signed permutations. Sage's matrix groups would need GAP, which not every installation has.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from sage.categories.finite_coxeter_groups import FiniteCoxeterGroups
from sage.combinat.partition import Partition
from sage.combinat.root_system.coxeter_matrix import CoxeterMatrix
from sage.groups.generic import order_from_multiple
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.misc.misc_c import prod
from sage.misc.prandom import choice, sample
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.sets.family import AbstractFamily, Family
from sage.structure.element import Element, Matrix, MultiplicativeGroupElement
from sage.structure.parent import Parent
from sage.structure.richcmp import richcmp
from sage.structure.sage_object import SageObject
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.numbers.user_input import as_integer, as_list
from sage_uosp._core.numpy_protocols import NoArray
from sage_uosp._core.sage_workarounds import CACHED_BY_PARENTS, copying, refusing
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.algebras.root_datum import RawWeight, euclidean
from sage_uosp.algebras.weight_space import SuperWeight
from sage_uosp.base.saving import saved_call

#: The work of listing one element, in the units in which a progress bar decides whether to appear.
_WORK_PER_ELEMENT = 100


@copying(
    "bruhat_lower_covers bruhat_lower_covers_reflections bruhat_upper_covers bruhat_upper_covers_reflections",
    "inversions_as_reflections left_inversions_as_reflections",
)
@refusing("character_value coxeter_knuth_graph")
class EvenWeylGroupElement(NoArray, MultiplicativeGroupElement):
    """
    A signed permutation of the coordinates of a weight. It prints as a reduced word, and acts as ``w * weight``.

    EXAMPLES::

        sage: R = uosp(5, 2).root_system()
        sage: w = R.weyl_group().from_reduced_word([1, 2]); w
        s1*s2
        sage: w * R.rho()
        -3/2*delta_1 - 1/2*epsilon_1 + 3/2*epsilon_2
    """

    def __init__(self, parent: Parent, images: Any) -> None:
        super().__init__(parent)
        # The entry n is the position, counted from 1, to which the coordinate n goes, with its sign.
        self._images = tuple(images)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self.parent(), "__call__", self._images)

    def __hash__(self) -> int:
        return hash(self._images)

    def _richcmp_(self, other: EvenWeylGroupElement, op: int) -> bool:
        return richcmp(self._images, other._images, op)

    def _repr_(self) -> str:
        return "*".join(f"s{i}" for i in self.reduced_word()) or "1"

    def _latex_(self) -> str:
        return " ".join(f"s_{{{i}}}" for i in self.reduced_word()) or "1"

    def _mul_(self, other: EvenWeylGroupElement) -> EvenWeylGroupElement:
        images = (self._images[n - 1] if n > 0 else -self._images[-n - 1] for n in other._images)
        return type(self)(self.parent(), images)

    def __invert__(self) -> EvenWeylGroupElement:
        # If the coordinate n goes to the position m with a sign, the image of (1, 2, ...) has n with that sign at m.
        positions = tuple(range(1, len(self._images) + 1))
        return type(self)(self.parent(), self._raw_action(positions))

    def _raw_action(self, coordinates: RawWeight) -> RawWeight:
        """Return the image of the weight with the given ``coordinates``."""
        result = list(coordinates)
        for n, entry in zip(self._images, coordinates):
            result[abs(n) - 1] = entry if n > 0 else -entry
        return tuple(result)

    def _act_on_(self, weight: Element, self_on_left: bool) -> Element:
        if self_on_left and isinstance(weight, SuperWeight) and weight.parent() is self.parent()._space:
            return self.action(weight)
        return None

    def action(self, weight: Element) -> SuperWeight:
        """
        Return the image of a weight, which may be given as the pair of its rows.

        EXAMPLES::

            sage: uosp(3, 2).root_system().weyl_group().long_element().action(([1], [2]))
            -2*delta_1 - epsilon_1
        """
        space = self.parent()._space
        image = self._raw_action(space(weight)._coordinates)
        return space._from_raw(image)

    def has_right_descent(self, i: object) -> bool:
        """
        Return whether this element makes the even simple root ``i`` negative.

        EXAMPLES::

            sage: w = uosp(3, 2).root_system().weyl_group().simple_reflection(1)
            sage: w.has_right_descent(1), w.has_right_descent(2)
            (True, False)
        """
        image = self._raw_action(self.parent()._root(i))
        # The negative even roots are those that come before zero in the lexicographic order.
        zero = (0,) * len(image)
        return image < zero

    def absolute_length(self) -> Integer:
        """
        Return the least number of reflections with this product: the codimension of the fixed space (Carter).

        EXAMPLES::

            sage: uosp(5, 2).root_system().weyl_group().long_element().absolute_length()
            3
        """
        return ZZ((self.matrix() - 1).rank())

    def order(self) -> Integer:
        """
        Return the order of this element.

        EXAMPLES::

            sage: uosp(5, 2).root_system().weyl_group().from_reduced_word([1, 2]).order()
            4
        """
        return ZZ(order_from_multiple(self, self.parent().order(), operation="*"))

    multiplicative_order = order

    def matrix(self) -> Matrix:
        r"""
        Return the matrix that acts on the vector of a weight, which has the `\epsilon` coordinates first.

        EXAMPLES::

            sage: uosp(3, 2).root_system().weyl_group().simple_reflection(1).matrix()
            [-1  0]
            [ 0  1]
        """
        size = len(self._images)
        entries = {(abs(n) - 1, column): 1 if n > 0 else -1 for column, n in enumerate(self._images)}
        return matrix(ZZ, size, size, entries, sparse=False)


@copying(CACHED_BY_PARENTS, "j_classes j_classes_of_idempotents j_transversal_of_idempotents")
@refusing(
    "base_change_matrix cayley_graph_disabled distinguished_reflections gens_dict_recursive objgen permutahedron",
    "standard_coxeter_elements",
)
class EvenWeylGroup(UniqueRepresentation, Parent):
    r"""
    The Weyl group of the even part of uosp or gl, a finite Coxeter group. The bosonic simple reflections come first.

    An element is also given by the images of `\epsilon_1, \ldots, \delta_1, \ldots`, each as a signed position in that
    list, counted from 1. For gl all signs are positive.

    EXAMPLES::

        sage: W = uosp(4, 2).root_system().weyl_group(); W
        Even Weyl group of uosp(4|2)
        sage: W.order(), W([-2, -1, -3]).reduced_word()
        (8, [3, 2])
    """

    Element = EvenWeylGroupElement

    def __init__(self, space: Parent) -> None:
        self._space = space
        self._root_datum = space._root_datum
        Parent.__init__(self, category=FiniteCoxeterGroups())

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._space.lie_superalgebra().root_system(), "weyl_group")

    def _repr_(self) -> str:
        return f"Even Weyl group of {self._space.lie_superalgebra()._name()}"

    def _latex_(self) -> str:
        return rf"W\left({self._space.lie_superalgebra()._latex_()}\right)"

    def _element_constructor_(self, images: object) -> EvenWeylGroupElement:
        form = self._root_datum
        images = [as_integer(n, "an image") for n in as_list(images, "the list of images", form.rank)]
        epsilons = sorted(map(abs, images[: form.m]))
        deltas = sorted(map(abs, images[form.m :]))
        if epsilons + deltas != list(range(1, form.rank + 1)):
            raise ValueError(f"{images} must permute the epsilons and the deltas among themselves, up to signs")
        if not form.family.is_self_dual and any(n < 0 for n in images):
            raise ValueError(f"{images} must be positive, since the Weyl group of {form} changes no sign")
        if self._has_forbidden_signs(images):
            raise ValueError(f"{images} must change the signs of an even number of epsilons")
        return self.element_class(self, images)

    def _has_forbidden_signs(self, images: Sequence[int]) -> bool:
        r"""Return whether the type is D and ``images`` negate an odd number of the `\epsilon`."""
        return self._root_datum.is_of_type_d and prod(images[: self._root_datum.m]) < 0

    def __len__(self) -> int:
        # Python asks this first when it makes a list or a tuple.
        limits.WEYL_GROUP.check(self.order(), "a list of the Weyl group would have {} elements")
        return int(self.order())

    def __bool__(self) -> bool:
        return True

    def _list_from_iterator(self) -> list[EvenWeylGroupElement]:
        return [*self]

    def __iter__(self) -> Iterator[EvenWeylGroupElement]:
        order = self.order()
        return iter(with_progress_if_long(super().__iter__(), int(order), _WORK_PER_ELEMENT * order, "Weyl group"))

    def _root(self, i: int) -> RawWeight:
        """Return the even simple root ``i``, counted from 1."""
        roots = self._root_datum.even_simple_roots
        if i not in range(1, len(roots) + 1):
            raise ValueError(f"the index of a simple reflection must lie between 1 and {len(roots)}, not {i!r}")
        return roots[int(i) - 1]

    def index_set(self) -> tuple[int, ...]:
        """
        Return the indices of the simple reflections.

        EXAMPLES::

            sage: uosp(4, 2).root_system().weyl_group().index_set()
            (1, 2, 3)
        """
        return tuple(range(1, len(self._root_datum.even_simple_roots) + 1))

    def one(self) -> EvenWeylGroupElement:
        """
        Return the identity.

        EXAMPLES::

            sage: uosp(4, 2).root_system().weyl_group().one()
            1
        """
        return self.element_class(self, range(1, self._root_datum.rank + 1))

    def random_element(self) -> EvenWeylGroupElement:
        """
        Return a uniform random element, without listing the group.

        EXAMPLES::

            sage: W = uosp(40, 40).root_system().weyl_group()
            sage: W.random_element() in W
            True
        """
        form = self._root_datum
        epsilons = sample(range(1, form.m + 1), form.m)
        deltas = sample(range(form.m + 1, form.rank + 1), form.rank - form.m)
        signs = (1, -1) if form.family.is_self_dual else (1,)
        images = [choice(signs) * n for n in epsilons + deltas]
        if self._has_forbidden_signs(images):
            images[0] = -images[0]
        return self.element_class(self, images)

    def simple_reflection(self, i: Any) -> SageObject:
        """
        Return the reflection in the even simple root ``i``, counted from 1.

        EXAMPLES::

            sage: uosp(4, 2).root_system().weyl_group().simple_reflection(2).matrix()
            [ 0 -1  0]
            [-1  0  0]
            [ 0  0  1]
        """
        return self._reflection(self._root(i))

    def _reflection(self, root: RawWeight) -> EvenWeylGroupElement:
        r"""
        Return the reflection in an even ``root`` `\alpha`.

        It is its own inverse, so its images are the reflection `v - 2 (v, \alpha) \alpha / (\alpha, \alpha)` of the
        vector `v = (1, 2, \ldots)` of the positions.
        """
        inner_product = sum(a * n for n, a in enumerate(root, 1))
        multiple = 2 * inner_product // sum(a * a for a in root)
        return self.element_class(self, (n - multiple * a for n, a in enumerate(root, 1)))

    def reflections(self) -> AbstractFamily:
        """
        Return the family of the reflections, by their positive even roots.

        EXAMPLES::

            sage: uosp(3, 2).root_system().weyl_group().reflections()
            Finite family {2*delta_1: s2, epsilon_1: s1}
        """
        roots = self._space.lie_superalgebra().root_system().even_roots(positive=True)
        return Family(roots, lambda root: self._reflection(tuple(map(int, root._coordinates))))

    def order(self) -> Integer:
        """
        Return the number of elements.

        EXAMPLES::

            sage: uosp(6, 4).root_system().weyl_group().order()
            192
        """
        return prod(self.degrees(), ZZ.one())

    cardinality = order

    def gens(self) -> tuple[Any, ...]:
        """
        Return the simple reflections.

        EXAMPLES::

            sage: uosp(3, 2).root_system().weyl_group().gens()
            (s1, s2)
        """
        return tuple(map(self.simple_reflection, self.index_set()))

    @cached_method
    def degrees(self) -> tuple[Any, ...]:
        """
        Return the degrees of the basic invariants, whose product is the order of the group.

        EXAMPLES::

            sage: uosp(6, 2).root_system().weyl_group().degrees()
            (2, 2, 3, 4)
        """
        # By Kostant's theorem, as many degrees lie above h as there are positive even coroots of the height h.
        datum = self._root_datum
        lengths = {root: euclidean(root, root) for root in datum._even_roots}
        heights = Counter(2 * euclidean(datum.even_rho, root) // length for root, length in lengths.items())
        exponents = Partition(sorted(heights.values(), reverse=True)).conjugate()
        return tuple(sorted(ZZ(exponent) + 1 for exponent in exponents))

    def coxeter_matrix(self) -> SageObject:
        """
        Return the matrix of the orders of the products of two simple reflections.

        EXAMPLES::

            sage: uosp(5, 2).root_system().weyl_group().coxeter_matrix()
            [1 4 2]
            [4 1 2]
            [2 2 1]
        """
        orders = [[(s * t).order() for t in self.gens()] for s in self.gens()]
        return CoxeterMatrix(orders, index_set=self.index_set())

    def canonical_representation(self) -> Parent:
        """
        Return Sage's group of the matrices that act on the simple roots.

        EXAMPLES::

            sage: uosp(2, 0).root_system().weyl_group().canonical_representation()
            Traceback (most recent call last):
            ...
            NotImplementedError: the trivial group has no canonical representation in Sage: use matrix()
        """
        if not self.index_set():
            raise NotImplementedError("the trivial group has no canonical representation in Sage: use matrix()")
        return super().canonical_representation()

    list = _list_from_iterator
