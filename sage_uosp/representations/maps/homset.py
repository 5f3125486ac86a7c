"""
The space of the intertwiners between two modules
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from itertools import product
from typing import Any

from sage.arith.functions import lcm
from sage.categories.category import Category
from sage.categories.homset import Homset
from sage.categories.modules import Modules
from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.modules.with_basis.morphism import ModuleMorphism
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.entries import nonzero
from sage_uosp._core.numbers.rings import gaussian_field, is_floating_point
from sage_uosp._core.sage_workarounds import CACHED_BY_PARENTS, NEED_GENERATORS, NEED_RING_GENERATORS, copying, refusing
from sage_uosp._core.support import limits
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.progress import with_progress
from sage_uosp.algebras.scalars import as_scalar, disagreements, exact_entries, in_ring
from sage_uosp.algebras.sparse import Entries, Span, combine, multiply
from sage_uosp.base.saving import saved_call
from sage_uosp.representations._arguments import extended, is_number, is_same_module, read_matrix
from sage_uosp.representations.category.category import Representations
from sage_uosp.representations.maps.intertwiner import Intertwiner
from sage_uosp.representations.structure._actions import Blocks, composed


@copying(CACHED_BY_PARENTS)
@refusing(NEED_GENERATORS, NEED_RING_GENERATORS, "nilradical tensor_square has_standard_involution")
class IntertwinerSpace(UniqueRepresentation, Homset):
    """
    The even or the odd intertwiners from one module to another. Call it with a matrix, which is checked.

    EXAMPLES::

        sage: V = uosp(2, 2).standard_module(); T = V.tensor(V)
        sage: H = T.intertwiners(T); H
        Even intertwiners from standard # standard to standard # standard, modules of uosp(2|2)
        sage: H(T.casimir_matrix()).rank()
        9
    """

    Element = Intertwiner

    def __init__(self, domain: Parent, codomain: Parent, parity: int) -> None:
        self._domain, self._codomain = domain, codomain
        self._parity = parity
        ring = domain.lie_superalgebra().base_ring()
        is_algebra = domain is codomain and not parity
        category = Modules(ring).Endsets() if is_algebra else Modules(ring).Homsets()
        Parent.__init__(self, base=ring, category=category)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._domain, "intertwiners", self._codomain, self._parity)

    def _route(self) -> str:
        """Return the words that name the domain and the codomain."""
        return f"from {self._domain._short_name()} to {self._codomain._short_name()}, modules of {self._domain._datum}"

    def _repr_(self) -> str:
        return f"{'Odd' if self._parity else 'Even'} intertwiners {self._route()}"

    def _latex_(self) -> str:
        return (
            rf"\operatorname{{Hom}}_{{\bar{self._parity}}}\left({latex(self._domain)}, {latex(self._codomain)}\right)"
        )

    def _has_modules_of(self, other: IntertwinerSpace) -> bool:
        """Return whether another space has the same domain and codomain, apart from their base rings."""
        return is_same_module(self._domain, other.domain()) and is_same_module(self._codomain, other.codomain())

    def _extended(self, ring: Parent) -> IntertwinerSpace:
        """Return this space over a base ring that holds ``ring`` too."""
        return extended(self._domain, ring).intertwiners(self._codomain, self._parity)

    def _from_blocks(self, blocks: Callable[[], Blocks]) -> Intertwiner:
        """Return the map with these blocks between the models. They are asked for when it is first used."""
        return self.element_class(self, blocks)

    def _from_model(self, entries: Iterable[tuple[tuple[int, int], RingElement]]) -> Intertwiner:
        """Return the map with these entries in the models. They are read only once the models are within the limits."""
        domain, codomain = self._domain._model(), self._codomain._model()
        domain.require_dense()
        codomain.require_dense()
        blocks = domain.cut(dict(entries), codomain, self._parity)
        return self._from_blocks(lambda: blocks)

    def _from_refined(self, refined: Callable[[], Blocks]) -> Intertwiner:
        """Return the map with these blocks between the refined actions. They are asked for when it is first used."""

        def blocks() -> Blocks:
            condensed = self._domain._refined().map_to(self._codomain._refined(), refined(), self._parity)
            return self._domain._model().expanded_map(condensed, self._codomain._model(), self._parity)

        return self._from_blocks(blocks)

    def _combination(self, terms: Iterable[tuple[Intertwiner, RingElement]]) -> Intertwiner:
        """Return the linear combination of some maps, given as pairs of a map and a coefficient."""
        with interrupts_between_calls():
            blocks = combine((f._weight_blocks, c) for f, c in terms)
        return self._from_blocks(lambda: blocks)

    def _from_matrix(self, entries: Callable[[], Entries]) -> Intertwiner:
        """Return the map with a matrix that is known to be one. Its blocks are exact if the entries allow it."""

        def blocks() -> Blocks:
            domain, codomain = self._domain._model(), self._codomain._model()
            given = entries()
            try:
                in_models = exact_entries(codomain.from_module(domain.after_to_module(exact_entries(given))))
            except ValueError:
                in_models = codomain.from_module(domain.after_to_module(given))
            return domain.cut(in_models, codomain, self._parity)

        return self.element_class(self, blocks, entries)

    def _check(self, entries: Entries) -> None:
        """Refuse a matrix unless it has this parity and `f(xv) = (-1)^{|f||x|} x f(v)` holds, but for rounding."""
        row_parities = self._codomain._parities()
        column_parities = self._domain._parities()
        name = "odd" if self._parity else "even"
        if any(row_parities[i] ^ column_parities[j] != self._parity for i, j in entries):
            raise ValueError(f"the matrix is not {name}")
        scale = max(map(abs, entries.values()), default=0) if is_floating_point(self.base_ring()) else 0
        for x in self._domain.lie_superalgebra().basis():
            signed = -x if self._parity and x.is_even_odd() else x
            left = multiply(entries, self._domain._operator(x))
            right = multiply(self._codomain._operator(signed), entries)
            if disagreements(self.base_ring(), left, right, scale):
                raise ValueError(f"the matrix is no {name} intertwiner: it does not commute with {x}")

    def __call__(self, value: object = 0) -> Intertwiner:
        if isinstance(value, Intertwiner):
            if not self._has_modules_of(value.parent()) or (value and value.parity() != self._parity):
                name = str(self)
                raise TypeError(f"the {name[0].lower()}{name[1:]} do not contain the map {value.parent()._route()}")
            if rings.coerces(value.parent().base_ring(), self.base_ring()):
                return value if value.parent() is self else self._combination([(value, 1)])
            value = value.matrix()
        if is_number(value):
            if value == 0:
                return self.zero()
            return self(self.identity() * as_scalar(self.base_ring(), value, "a number"))
        if isinstance(value, ModuleMorphism):
            value = value.matrix()
        given = read_matrix(value, int(self._codomain.dimension()), int(self._domain.dimension()))
        entries = nonzero(in_ring(self.base_ring(), given))
        self._check(entries)
        return self._from_matrix(entries.copy)

    _element_constructor_ = __call__

    def __contains__(self, value: object) -> bool:
        if isinstance(value, Intertwiner):
            with suppress(TypeError, ValueError):
                return self(value) is not None
        return False

    def _coerce_map_from_(self, other: Parent) -> bool:
        if not isinstance(other, IntertwinerSpace):
            return False
        is_alike = self._has_modules_of(other) and other.parity() == self._parity
        return is_alike and rings.coerces(other.base_ring(), self.base_ring())

    def _an_element_(self) -> Intertwiner:
        return self.basis()[-1] if self.dimension() else self.zero()

    @cached_method
    def _solutions(self) -> list[list[Blocks]]:
        """Return a basis of the maps from each kind of summand of the domain, between the refined actions."""
        target = self._codomain._refined().action
        if self._parity:
            target = target.shifted()
        kinds = self._domain._summand_types()
        with interrupts_between_calls():
            counted = with_progress(kinds, len(kinds), "intertwiners", " summands")
            return [kind.action.maps_to(target) for kind in counted]

    def homset_category(self) -> Category:
        """
        Return the category of the two modules.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: V.intertwiners(V).homset_category()
            Category of representations of Lie superalgebra uosp(1|2) over QQ(i)
        """
        return Representations(self._domain.lie_superalgebra(), self._domain.base_ring())

    def reversed(self) -> IntertwinerSpace:
        """
        Return the intertwiners of the same parity in the other direction.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: V.intertwiners(V.dual()).reversed().codomain()
            Standard module of uosp(1|2)
        """
        return self._codomain.intertwiners(self._domain, self._parity)

    def parity(self) -> int:
        """
        Return the parity of the maps.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: V.intertwiners(V, parity=1).parity()
            1
        """
        return self._parity

    def is_exact(self) -> bool:
        """
        Return whether the coefficients are exact.

        EXAMPLES::

            sage: V = uosp(1, 2, CDF).standard_module()
            sage: V.intertwiners(V).is_exact()
            False
        """
        return self.base_ring().is_exact()

    def dimension(self) -> Integer:
        """
        Return the dimension. No map is built for it.

        EXAMPLES:

        The Brauer algebra has the dimension 105, so it does not act faithfully here::

            sage: V = uosp(1, 2).standard_module(); T = V.tensor(V, V, V)
            sage: T.intertwiners(T).dimension()
            91
        """
        by_kind = zip(self._solutions(), self._domain._summand_types())
        return ZZ(sum(len(maps) * len(kind.inclusions) for maps, kind in by_kind))

    @cached_method
    def basis(self) -> tuple[Intertwiner, ...]:
        """
        Return a basis, which is the same on every run. Each map is worked out when it is first used.

        ALGORITHM:

        The domain is split into indecomposable summands. The maps from each kind of summand solve a linear system for
        the images of its generators, on the highest weight vectors of the even part alone.

        EXAMPLES::

            sage: V = uosp(3, 2).standard_module(); T = V.tensor(V)
            sage: [f.rank() for f in T.intertwiners(T).basis()]
            [12, 12, 1]

        REFERENCES:

        - [LMR1994]_, for condensation
        """
        limits.LISTED_DIMENSION.check(
            self.dimension(), "a basis of intertwiners has {} maps", "dimension() counts them"
        )
        basis = []
        for maps, projections in zip(self._solutions(), self._domain._projections()):
            for f, projection in product(maps, projections):
                basis.append(self._from_refined(partial(composed, f, projection)))
        if self._domain._datum.splitting_ring(self.base_ring()) is not self.base_ring():
            return self._real_basis(basis)
        return tuple(basis)

    def _real_basis(self, basis: Sequence[Intertwiner]) -> tuple[Intertwiner, ...]:
        """Return a basis over a ring without i. The real and imaginary parts of the maps span the same space."""
        span = Span()
        for f in basis:
            entries = f._exact_entries()
            conjugate = {place: rings.conjugate(c) for place, c in entries.items()}
            for factor in (QQ.one(), gaussian_field().gen()):
                span.add(exact_entries(combine([(entries, factor), (conjugate, factor.conjugate())])))
        rows = span.basis()
        if not self.base_ring().has_coerce_map_from(QQ):
            denominators = [lcm([c.denominator() for c in row.values()]) for row in rows]
            rows = [combine([(row, denominator)]) for row, denominator in zip(rows, denominators)]
        return tuple(self._from_matrix(row.copy) for row in rows)

    def zero(self) -> Intertwiner:
        """
        Return the zero map.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: V.intertwiners(V).zero().rank()
            0
        """
        return self._from_blocks(dict)

    def identity(self) -> Intertwiner:
        """
        Return the identity of the domain, which must be the codomain; ``one`` returns it too.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: V.intertwiners(V).identity().rank()
            3
        """
        if self._domain is not self._codomain or self._parity:
            raise TypeError(f"only the even maps from a module to itself have an identity, not those {self._route()}")
        return self._from_model(((n, n), 1) for n in range(self._domain.dimension()))

    one = natural_map = identity

    def random_element(self) -> Intertwiner:
        """
        Return a combination of the basis with random integers.

        EXAMPLES::

            sage: V = uosp(1, 2).standard_module()
            sage: V.intertwiners(V).random_element().matrix().is_scalar()
            True
        """
        return self._combination((f, ZZ.random_element(-9, 10)) for f in self.basis())
