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


class _GroebnerBasis:
    """
    A reduced Gröbner basis of a one-sided ideal, by Buchberger's algorithm.

    ``elements`` maps each leading monomial to its element, in which it has the coefficient 1. A monomial ``lead``
    divides ``mask`` if ``lead & ~mask`` is zero.
    """

    def __init__(self, generators: list[Terms], order: str, is_right: bool) -> None:
        self.order = order
        self._key = _ORDERS[order]
        self._is_right = is_right
        self.elements: dict[int, Terms] = {}
        waiting = list(generators)
        with progress_bar(len(waiting), "Groebner basis", unit=" reductions") as bar:
            while waiting:
                f = self.reduced(waiting.pop(0))
                if f.data:
                    waiting += self._inserted(f)
                    limits.IDEAL_TERMS.check(sum(len(g.data) for g in waiting), "the Groebner basis needs {} terms")
                bar.total = bar.n + len(waiting) + 1
                bar.update()
        for lead, f in list(self.elements.items()):
            leading_term = f.select(lead.__eq__)
            tail = f.select(lead.__ne__)
            self.elements[lead] = leading_term + self.reduced(tail)

    def _times(self, mask: int, f: Terms) -> Terms:
        """Return ``f`` times a monomial, which stands on the side of the ideal."""
        monomial = f.new({mask: f.numbers.one})
        return f * monomial if self._is_right else monomial * f

    def _cancelled(self, f: Terms, mask: int, lead: int) -> Terms:
        """Return ``f`` minus the multiple of a basis element that removes its term ``mask``."""
        numbers = f.numbers
        multiple = self._times(mask ^ lead, self.elements[lead])
        sign = multiple.data[mask]
        difference = f - multiple.scaled(f.data[mask] * sign)
        # A coefficient that is only the rounding of the one in f must not become a leading one.
        data = {}
        for monomial, c in difference.data.items():
            scale = scale_of(f.select(monomial.__eq__))
            if not numbers.is_rounding(c, scale, EQUAL) and monomial != mask:
                data[monomial] = numbers.tidy(c)
        return difference.new(data)

    def _inserted(self, f: Terms) -> list[Terms]:
        """Add a reduced element, and return the elements of the ideal that must now reduce to zero."""
        lead = max(f.data, key=self._key)
        scaled = f.scaled(f.numbers.inverse(f.data[lead]))
        monic = f.new({**scaled.data, lead: f.numbers.one})
        # The elements whose leading monomials the new one divides leave the basis.
        displaced = [self.elements.pop(other) for other in list(self.elements) if not lead & ~other]
        # A generator of the leading monomial kills that term, and so brings another to the front.
        products = [self._times(1 << k, monic) for k in masks.indices(lead)]
        s_polynomials = [
            self._cancelled(self._times(other & ~lead, monic), lead | other, other) for other in self.elements
        ]
        self.elements[lead] = monic
        return displaced + products + s_polynomials

    def reduced(self, f: Terms) -> Terms:
        """Return the normal form."""
        f = f.select(lambda mask: not f.numbers.is_zero(f.data[mask]))
        while True:
            divisible = [(mask, lead) for mask in f.data for lead in self.elements if not lead & ~mask]
            if not divisible:
                return f
            mask, lead = max(divisible, key=lambda pair: self._key(pair[0]))
            f = self._cancelled(f, mask, lead)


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
        self._basis: _GroebnerBasis | None = None
        is_graded = all(f.is_even() or f.is_odd() for f in map(ring, gens))
        Ideal_nc.__init__(self, ring, gens, coerce, "twosided" if is_graded else side)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self.ring(), "ideal", list(self.gens()), side=self.side())

    def __hash__(self) -> int:
        return hash(self.ring())

    def _closure(self, side: str) -> list[RingElement]:
        """
        Return generators, as an ideal of this ``side``, of the smallest such ideal that contains this one.

        They are the given ones, and their products with one generator of the algebra on the other side. A product of
        two generators is even, and so passes to ``side``.
        """
        factors = [1] if self.side() == side else [1, *self.ring().gens()]
        return [x * f if side == "right" else f * x for x in factors for f in self.gens()]

    def _groebner(self, order: str | None = None) -> _GroebnerBasis:
        """Return the Gröbner basis for this term order; by default the last one used, or at first ``'neglex'``."""
        if self.base_ring() not in Fields():
            raise NotImplementedError(f"Groebner bases need a field, not {self.base_ring()}: use change_ring")
        if order is not None and order not in _ORDERS:
            raise ValueError(f"the term order must be one of {', '.join(_ORDERS)}, not {order!r}")
        if self._basis is None or order not in (None, self._basis.order):
            side = "right" if self.side() == "right" else "left"
            generators = [f._raw_form() for f in self._closure(side)]
            self._basis = _GroebnerBasis(generators, "neglex" if order is None else order, is_right=side == "right")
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
        leads = sorted(basis.elements, key=_ORDERS[basis.order])
        return tuple(self.ring()._from_raw(basis.elements[lead]) for lead in leads)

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
        """Refuse: a free resolution over a Grassmann algebra is infinite."""
        raise NotImplementedError("a free resolution over a Grassmann algebra is infinite")

    free_resolution = graded_free_resolution = _no_resolution

    def _contains_(self, f: RingElement) -> bool:
        return not self.reduce(f)

    def _lies_in(self, other: GrassmannIdeal) -> bool:
        """Return whether this ideal is a subset of ``other``."""
        generators = self.gens() if other.side() == "twosided" else self._closure(other.side())
        return all(f in other for f in generators)

    def __richcmp__(self, other: object, op: int) -> bool:
        if not isinstance(other, GrassmannIdeal) or other.ring() is not self.ring():
            return op == op_NE if op in (op_EQ, op_NE) else NotImplemented
        if (self.side(), self.gens()) == (other.side(), other.gens()):
            return rich_to_bool(op, 0)
        is_subset = self._lies_in(other)
        is_superset = other._lies_in(self)
        if is_subset and is_superset:
            return rich_to_bool(op, 0)
        if is_subset or is_superset:
            return rich_to_bool(op, -1 if is_subset else 1)
        return op == op_NE

    def __mul__(self, other: object) -> object:
        if not isinstance(other, GrassmannIdeal) or other.ring() is not self.ring():
            return super().__mul__(other)
        ring = self.ring()
        sides = (self.side(), other.side())
        if sides == ("right", "left"):  # This product need not be an ideal.
            return ring.submodule([x * t * y for t in ring.basis() for x in self.gens() for y in other.gens()])
        if self.side() == "right":
            side = "right"
        elif other.side() == "left":
            side = "left"
        else:
            side = "twosided"
        factors = [1] if sides == ("left", "right") else [1, *ring.gens()]
        products = (x * t * y for t in factors for x in self.gens() for y in other.gens())
        return ring.ideal([f for f in products if f], side=side)
