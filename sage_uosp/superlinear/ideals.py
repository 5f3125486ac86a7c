"""
Ideals of Grassmann algebras
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from sage.categories.fields import Fields
from sage.rings.noncommutative_ideals import Ideal_nc
from sage.structure.element import RingElement
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE, rich_to_bool, richcmp_method

from sage_uosp._core.grassmann.rounding import scale_of
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.exact import EQUAL
from sage_uosp._core.sage_workarounds import refusing
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.progress import progress_bar
from sage_uosp.base.saving import saved_call

# The term orders of Sage's exterior algebras, as keys of the monomials.
_ORDERS: dict[str, Callable[[int], Any]] = {
    "neglex": int,
    "degrevlex": lambda mask: (masks.degree(mask), -mask),
    "deglex": lambda mask: (masks.degree(mask), masks.indices(mask)),
}


class _Basis:
    """A reduced Gröbner basis of a one-sided ideal, by Buchberger's algorithm."""

    def __init__(self, generators: list[Terms], order: str, is_right: bool) -> None:
        self.order, self._key, self._is_right = order, _ORDERS[order], is_right
        self.elements: dict[int, Terms] = {}
        waiting = list(generators)
        with progress_bar(len(waiting), "Groebner basis", unit=" reductions") as bar:
            while waiting:
                if (f := self.reduced(waiting.pop(0))).data:
                    waiting += self._inserted(f)
                    limits.IDEAL_TERMS.check(sum(len(g.data) for g in waiting), "the Groebner basis needs {} terms")
                bar.total = bar.n + len(waiting) + 1
                bar.update()
        for lead, f in list(self.elements.items()):
            self.elements[lead] = f.select(lead.__eq__) + self.reduced(f.select(lead.__ne__))

    def _times(self, mask: int, f: Terms) -> Terms:
        monomial = f.new({mask: f.numbers.one})
        return f * monomial if self._is_right else monomial * f

    def _cancelled(self, f: Terms, mask: int, lead: int) -> Terms:
        """Return ``f`` minus the multiple of a basis element that removes its term ``mask``."""
        multiple, numbers = self._times(mask ^ lead, self.elements[lead]), f.numbers
        rest = f - multiple.scaled(f.data[mask] * multiple.data[mask])
        kept = (m for m, c in rest.data.items() if not numbers.is_rounding(c, scale_of(f.select(m.__eq__)), EQUAL))
        return rest.new({m: numbers.tidy(rest.data[m]) for m in kept if m != mask})

    def _inserted(self, f: Terms) -> list[Terms]:
        """Add a reduced element, and return the elements of the ideal that must now reduce to zero."""
        lead = max(f.data, key=self._key)
        f = f.new({**f.scaled(f.numbers.inverse(f.data[lead])).data, lead: f.numbers.one})
        found = [self.elements.pop(other) for other in list(self.elements) if not lead & ~other]
        found += [self._times(1 << k, f) for k in masks.indices(lead)]
        found += [self._cancelled(self._times(other & ~lead, f), lead | other, other) for other in self.elements]
        self.elements[lead] = f
        return found

    def reduced(self, f: Terms) -> Terms:
        """Return the normal form."""
        f = f.select(lambda mask: not f.numbers.is_zero(f.data[mask]))
        while pairs := [(mask, lead) for mask in f.data for lead in self.elements if not lead & ~mask]:
            f = self._cancelled(f, *max(pairs, key=lambda pair: self._key(pair[0])))
        return f


@richcmp_method
@refusing("is_maximal")
class GrassmannIdeal(Ideal_nc):
    """
    An ideal of a Grassmann algebra over a field. One whose generators are each even or odd is two-sided.

    EXAMPLES::

        sage: A.<a, b> = GrassmannAlgebra(QQ)
        sage: a in A.ideal([a + a*b]), A.ideal([a*b]) < A.ideal([a])
        (True, True)
    """

    def __init__(self, ring: Parent, gens: Sequence[RingElement], coerce: bool = True, side: str = "twosided") -> None:
        self._basis: _Basis | None = None
        is_graded = all(f.is_even() or f.is_odd() for f in map(ring, gens))
        Ideal_nc.__init__(self, ring, gens, coerce, "twosided" if is_graded else side)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self.ring(), "ideal", list(self.gens()), side=self.side())

    def __hash__(self) -> int:
        return hash(self.ring())

    def _closure(self, side: str) -> list[RingElement]:
        """Return generators as an ideal of another ``side``. Two factors are even, and so pass to that side."""
        factors = [1] if self.side() == side else [1, *self.ring().gens()]
        return [x * f if side == "right" else f * x for x in factors for f in self.gens()]

    def _groebner(self, order: str | None = None) -> _Basis:
        if self.base_ring() not in Fields():
            raise NotImplementedError(f"Groebner bases need a field, not {self.base_ring()}: use change_ring")
        if order is not None and order not in _ORDERS:
            raise ValueError(f"the term order must be one of {', '.join(_ORDERS)}, not {order!r}")
        if self._basis is None or order not in (None, self._basis.order):
            side = "right" if self.side() == "right" else "left"
            self._basis = _Basis([f._raw_form() for f in self._closure(side)], order or "neglex", side == "right")
        return self._basis

    def groebner_basis(self, term_order: str | None = None, reduced: bool = True) -> tuple[RingElement, ...]:
        """
        Return the reduced Gröbner basis for ``'neglex'``, ``'degrevlex'`` or ``'deglex'``; by default, the last used.

        ALGORITHM:

        Buchberger's algorithm, for the exterior algebra.

        EXAMPLES::

            sage: A.<a, b, c, d> = GrassmannAlgebra(QQ)
            sage: A.ideal([a*b + c*d, c]).groebner_basis()
            (a*b, c)

        .. SEEALSO:: :meth:`reduce`

        REFERENCES:

        - [Sto1990]_
        """
        basis = self._groebner(term_order)
        return tuple(self.ring()._from_raw(basis.elements[m]) for m in sorted(basis.elements, key=_ORDERS[basis.order]))

    def reduce(self, f: object) -> RingElement:
        """
        Return the normal form of ``f``.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: A.ideal([1 + a*b]).reduce(a), A.ideal([a - b]).reduce(b)
            (0, a)
        """
        return self.ring()._from_raw(self._groebner().reduced(self.ring()(f)._raw_form()))

    def _no_resolution(self, *arguments: object, **options: object) -> NoReturn:
        raise NotImplementedError("a free resolution over a Grassmann algebra is infinite")

    free_resolution = graded_free_resolution = _no_resolution

    def _contains_(self, f: RingElement) -> bool:
        return not self.reduce(f)

    def _lies_in(self, other: GrassmannIdeal) -> bool:
        return all(f in other for f in (self.gens() if other.side() == "twosided" else self._closure(other.side())))

    def __richcmp__(self, other: object, op: int) -> bool:
        if not isinstance(other, GrassmannIdeal) or other.ring() is not self.ring():
            return op == op_NE if op in (op_EQ, op_NE) else NotImplemented
        if (self.side(), self.gens()) == (other.side(), other.gens()):
            return rich_to_bool(op, 0)
        below, above = self._lies_in(other), other._lies_in(self)
        return rich_to_bool(op, above - below) if below or above else op == op_NE

    def __mul__(self, other: object) -> object:
        if not isinstance(other, GrassmannIdeal) or other.ring() is not self.ring():
            return super().__mul__(other)
        ring, sides = self.ring(), (self.side(), other.side())
        if sides == ("right", "left"):
            return ring.submodule([x * t * y for t in ring.basis() for x in self.gens() for y in other.gens()])
        side = "right" if sides[0] == "right" else "left" if sides[1] == "left" else "twosided"
        factors = [1] if sides == ("left", "right") else [1, *ring.gens()]
        products = (x * t * y for t in factors for x in self.gens() for y in other.gens())
        return ring.ideal(list(filter(None, products)), side=side)
