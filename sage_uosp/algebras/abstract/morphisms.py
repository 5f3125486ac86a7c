r"""
The maps between Lie superalgebras that keep the parity and the bracket

A linear map is such a morphism exactly if its graph is a graded subalgebra of the direct sum of the two algebras. So a
morphism is found from the images of generators by closing its graph under brackets, and this checks all relations.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import Any

from sage.categories.homset import Hom
from sage.categories.morphism import Morphism
from sage.categories.sets_cat import Sets
from sage.misc.latex import latex
from sage.rings.rational_field import QQ
from sage.sets.family import AbstractFamily
from sage.structure.element import Element, Matrix, RingElement, parent
from sage.structure.parent import Parent

from sage_uosp._core.echelon import field_of
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.entries import matrix_with_entries
from sage_uosp._core.numpy_protocols import NoArray
from sage_uosp._core.support.progress import progress_bar
from sage_uosp._core.support.protocols import is_lie_superalgebra, raw_form
from sage_uosp.algebras._arithmetic import in_common_algebra, ring_holding
from sage_uosp.algebras.scalars import exact_entries, in_ring
from sage_uosp.algebras.sparse import Span, combine, joined, null_space
from sage_uosp.base.saving import saved_call

#: For each key of the domain, the exact coefficients of its image.
Images = Mapping[Hashable, Mapping[Hashable, RingElement]]


def _element(algebra: Parent, coefficients: Mapping[Hashable, RingElement]) -> Element:
    """Return the element with these exact coefficients, over a ring that holds them."""
    ring = ring_holding(algebra, coefficients.values())
    return algebra.change_ring(ring)._from_dict(in_ring(ring, coefficients))


def _from_coordinates(algebra: Parent, coordinates: Mapping[int, RingElement]) -> Element:
    """Return the element of the whole algebra, over an exact field, that has these coordinates."""
    whole = algebra._whole()._exact()
    return _element(whole, {whole.indices().unrank(n): c for n, c in coordinates.items()})


def _graph(domain: Parent, codomain: Parent, pairs: list[tuple[Element, Element]]) -> Span:
    """Return the subalgebra that some pairs generate in the direct sum, or refuse it if it is no graph."""
    left = domain._arithmetic()
    right = codomain._arithmetic()
    generators = []
    for x, y in pairs:
        for parity, (x_part, y_part) in enumerate(zip(left.parts(x), right.parts(y))):
            if y_part and not x_part:
                raise ValueError(f"a morphism is linear and keeps the parity, so it cannot take {x!s:.60} to {y!s:.60}")
            generators.append((x_part, y_part, parity))
    graph = Span()
    pending = list(generators)
    with progress_bar(None, "checking brackets", unit=" elements") as bar:
        while pending:
            x, y, parity = pending.pop(0)
            if not graph.add(joined(left.coordinates(x), right.coordinates(y))):
                continue
            last_pivot = max(graph.rows)
            if last_pivot[0] == 1:
                image = _from_coordinates(codomain, {n: c for (_, n), c in graph.rows[last_pivot].items()})
                raise ValueError(
                    "this is no morphism: a relation between the given elements and their brackets fails for their "
                    f"images, by a multiple of {image!s:.60}"
                )
            for a, b, other_parity in generators:
                both_odd = parity and other_parity
                pending.append((left.bracket(a, x, both_odd), right.bracket(b, y, both_odd), parity ^ other_parity))
            bar.update()
    return graph


def _codomain_of(domain: Parent, images: list[object]) -> Parent:
    """Return the algebra in which all images lie. With zeros alone it is the ``domain``."""
    algebras = list(dict.fromkeys(filter(is_lie_superalgebra, map(parent, images))))
    if not algebras:
        return domain
    # Elements of different subalgebras meet in the whole algebra.
    is_one_algebra = len(set(map(raw_form, algebras))) == 1
    return algebras[0] if is_one_algebra else algebras[0]._whole()


def _unchecked_morphism(domain: Parent, codomain: Parent, images: Images) -> SuperalgebraMorphism:
    """Return the morphism with these images. Its parent is the set of all maps, since morphisms do not add."""
    maps = Hom(domain, codomain, Sets())
    return maps.__make_element_class__(SuperalgebraMorphism)(maps, images)


def morphism_from(domain: Parent, on_generators: Any, codomain: Any) -> SuperalgebraMorphism:
    """
    Return the morphism with given images of some generators, as ``g.morphism`` does.

    EXAMPLES::

        sage: g = uosp(1, 2); X = g.basis()
        sage: g.morphism({X[0, 1]: X[0, 1]})
        Traceback (most recent call last):
        ...
        ValueError: the given elements generate a subalgebra of dimension 2, but uosp(1|2) has the dimension 5
    """
    if isinstance(on_generators, AbstractFamily):
        on_generators = dict(zip(on_generators.keys(), on_generators))
    if callable(on_generators):
        on_generators = {x: on_generators(x) for x in domain.basis()}
    if not isinstance(on_generators, Mapping):
        raise TypeError(f"a morphism is given by a dictionary of images or by a function, not by {on_generators!s:.60}")
    if codomain is None:
        codomain = _codomain_of(domain, list(on_generators.values()))
    if not is_lie_superalgebra(codomain):
        raise TypeError(f"the codomain must be a Lie superalgebra, not {codomain!s:.60}")
    sources = [x if is_lie_superalgebra(parent(x)) else domain.monomial(domain._checked_key(x)) for x in on_generators]
    targets = in_common_algebra(codomain, *on_generators.values())
    for algebra in (domain, codomain):
        raw_form(algebra)  # This checks the axioms of a user's class.
    graph = _graph(domain, codomain, list(zip(in_common_algebra(domain, *sources), targets)))
    if len(graph.rows) < domain.dimension():
        raise ValueError(
            f"the given elements generate a subalgebra of dimension {len(graph.rows)}, but {raw_form(domain)} has the "
            f"dimension {domain.dimension()}"
        )
    arithmetic = domain._arithmetic()
    images = {}
    for key, x in zip(domain.indices(), domain._exact().basis()):
        coordinates = arithmetic.coordinates_of(x)
        pair = combine((graph.rows[0, n], c) for n, c in coordinates.items() if (0, n) in graph.rows)
        image = _from_coordinates(codomain, {n: c for (half, n), c in pair.items() if half == 1})
        (own_image,) = in_common_algebra(codomain._exact(), image)
        images[key] = exact_entries(dict(iter(own_image)))
    if targets:
        codomain = codomain.change_ring(targets[0].base_ring())
    return _unchecked_morphism(domain, codomain, images)


class SuperalgebraMorphism(NoArray, Morphism):
    """
    A morphism of Lie superalgebras. Its coefficients are exact, and an image lies over a ring that holds them.

    Morphisms compose by ``*``, and an isomorphism has the inverse ``~f``. They are equal if their images are, over any
    base rings. A module of the codomain becomes one of the domain by ``V.restriction(f)``.

    EXAMPLES::

        sage: g = gl(1, 1); X = g.basis()
        sage: f = g.morphism({X[0, 0]: X[1, 1], X[0, 1]: X[1, 0], X[1, 0]: X[0, 1]}); f
        Morphism from gl(1|1) to gl(1|1)
        sage: f(X[1, 1]), (f * f).matrix() == 1
        (X[0, 0], True)
    """

    def __init__(self, homset: Parent, images: Images) -> None:
        super().__init__(homset)
        self._exact_images = images

    def __reduce__(self) -> tuple[Any, ...]:
        codomain = self.codomain()
        images = {key: _element(codomain._exact(), terms) for key, terms in self._exact_images.items()}
        return saved_call(self.domain(), "morphism", images, codomain)

    def __copy__(self) -> SuperalgebraMorphism:
        return self

    def _repr_(self) -> str:
        return f"Morphism from {raw_form(self.domain())} to {raw_form(self.codomain())}"

    def _latex_(self) -> str:
        return rf"{latex(self.domain())} \to {latex(self.codomain())}"

    def _ends(self) -> tuple[Any, Any]:
        """Return the root data of the domain and of the codomain, which do not depend on the base rings."""
        return raw_form(self.domain()), raw_form(self.codomain())

    def __hash__(self) -> int:
        return hash(self._ends())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SuperalgebraMorphism) or self._ends() != other._ends():
            return False
        return all(self(x) == other(x) for x in self.domain()._exact().basis())

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __call__(self, x: object) -> Element:
        (element,) = in_common_algebra(self.domain(), x)
        ring = self._common_ring
        if not rings.coerces(element.base_ring(), ring):
            ring = field_of([ring, element.base_ring()])
        terms = ((in_ring(ring, self._exact_images[key]), c) for key, c in in_ring(ring, dict(iter(element))).items())
        return self.codomain().change_ring(ring)._from_dict(combine(terms))

    def _call_(self, x: Element) -> Element:
        return self(x)

    @cached_property
    def _common_ring(self) -> Parent:
        """The base ring of the codomain, or an extension of it that holds the coefficients."""
        coefficients = [c for terms in self._exact_images.values() for c in terms.values()]
        return ring_holding(self.codomain(), coefficients)

    def __mul__(self, other: Any) -> Any:
        if not isinstance(other, SuperalgebraMorphism):
            return super().__mul__(other)
        domain = other.domain()
        try:
            images = {x: self(other(x)) for x in domain._exact().basis()}
        except (TypeError, ValueError):
            raise TypeError(f"a morphism from {self._ends()[0]} cannot follow one to {other._ends()[1]}") from None
        return domain.morphism(images, self.codomain())

    def __invert__(self) -> SuperalgebraMorphism:
        if not (self.is_injective() and self.is_surjective()):
            raise ZeroDivisionError("the morphism is not invertible")
        return self.codomain().morphism(dict(zip(self._images(), self.domain()._exact().basis())), self.domain())

    def _images(self) -> list[Element]:
        """Return the images of the basis, over an exact field."""
        return [_element(self.codomain()._exact(), terms) for terms in self._exact_images.values()]

    def change_ring(self, ring: Parent) -> SuperalgebraMorphism:
        """
        Return the same morphism between the algebras over ``ring``.

        EXAMPLES::

            sage: g = gl(1)
            sage: g.morphism(lambda x: x/2).change_ring(RDF).matrix()
            [0.5]
        """
        domain = self.domain().change_ring(ring)
        return _unchecked_morphism(domain, self.codomain().change_ring(ring), self._exact_images)

    def matrix(self) -> Matrix:
        """
        Return the matrix, whose columns are the images of the basis.

        EXAMPLES::

            sage: g = gl(1, 1)
            sage: g.quotient(g.center()).quotient_map().matrix()
            [-1  1  0  0]
            [ 0  0  1  0]
            [ 0  0  0  1]
        """
        rows = self.codomain()._positions
        columns = enumerate(self._exact_images.values())
        entries = {(rows[key], j): c for j, terms in columns for key, c in terms.items()}
        shape = len(rows), len(self._exact_images)
        return matrix_with_entries(self._common_ring, shape, in_ring(self._common_ring, entries), sparse=False)

    def kernel(self) -> Parent:
        """
        Return the kernel, an ideal of the domain.

        EXAMPLES::

            sage: g = gl(1, 1)
            sage: g.quotient(g.center()).quotient_map().kernel() is g.center()
            True
        """
        domain = self.domain()
        rows = self.codomain()._positions
        keys = list(self._exact_images)
        columns = ({rows[key]: c for key, c in terms.items()} for terms in self._exact_images.values())
        pairs = (({n: QQ.one()}, column) for n, column in enumerate(columns))
        kernel = ({keys[n]: c for n, c in vector.items()} for vector in null_space(pairs).basis())
        return domain.subalgebra([_element(domain._exact(), terms) for terms in kernel])

    def image(self) -> Parent:
        """
        Return the image, a subalgebra of the codomain.

        EXAMPLES::

            sage: uosp(1, 2).morphism(lambda x: x.matrix(), gl(1, 2)).image()
            Subalgebra of dimension (3|2) of Lie superalgebra gl(1|2) over QQ(i)
        """
        return self.codomain().subalgebra(self._images())

    def is_injective(self) -> bool:
        """
        Return whether the kernel is zero.

        EXAMPLES::

            sage: uosp(1, 2).morphism(lambda x: x.matrix(), gl(1, 2)).is_injective()
            True
        """
        return not self.kernel().dimension()

    def is_surjective(self) -> bool:
        """
        Return whether the image is the whole codomain.

        EXAMPLES::

            sage: uosp(1, 2).morphism(lambda x: x.matrix(), gl(1, 2)).is_surjective()
            False
        """
        return self.image().dimension() == self.codomain().dimension()
