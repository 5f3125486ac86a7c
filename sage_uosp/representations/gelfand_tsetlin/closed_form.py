r"""
The basis of patterns whose matrix elements are formulas

An element of the algebra acts on a pattern at a cost that does not depend on the dimension, and nothing is listed until
a whole matrix is asked for. The manual has the formulas and their standing, in :doc:`/pattern_basis`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from itertools import combinations_with_replacement
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.sets.family import AbstractFamily
from sage.structure.element import Element, Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import imaginary_unit
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import paced
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.enveloping import EnvelopingElement
from sage_uosp.algebras.root_datum import Key, RawWeight
from sage_uosp.algebras.scalars import disagreements, in_ring
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.algebras.uosp import uosp
from sage_uosp.representations._arguments import extended
from sage_uosp.representations.gelfand_tsetlin._atypical_steps import limit_rotation
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import Rows, highest_vector, replaced, rotation
from sage_uosp.representations.gelfand_tsetlin._gram_blocks import in_frames, pivot_ratio
from sage_uosp.representations.gelfand_tsetlin._lazy_basis import LazyBasis
from sage_uosp.representations.gelfand_tsetlin._pattern_action import Image, Listing, PatternAction
from sage_uosp.representations.gelfand_tsetlin._pattern_norms import product_ratio
from sage_uosp.representations.gelfand_tsetlin.contravariant import ContravariantMethods
from sage_uosp.representations.gelfand_tsetlin.pattern_module import PatternModule, _narrowed, _square_root, _wide
from sage_uosp.superlinear.radicals import RadicalField

#: Up to this dimension the axioms are tested on whole matrices.
_TESTED_WHOLE = 1000


def _from_rows(module: Parent, terms: Image) -> Element:
    items, patterns = paced(terms.items(), len(terms), len(terms), "patterns"), module.indices()
    return module._from_dict({from_raw(patterns, rows): c for rows, c in items})


class ClosedModule(ContravariantMethods, PatternModule):
    r"""
    A simple module in the closed basis of its patterns, at any dimension.

    EXAMPLES::

        sage: g = uosp(7, 6)
        sage: W = g.gelfand_tsetlin_module([20, 10, 5], [60, 50, 40], normalization='closed')
        sage: v = W.monomial(W.basis().keys()[10^25])
        sage: x, y = g.basis()[5, 6], g.basis()[6, 7]
        sage: x * (y * v) - y * (x * v) == g.bracket(x, y) * v != 0
        True
    """

    def __init__(self, algebra: uosp, top: RawWeight, patterns: Parent, orthonormal: bool) -> None:
        self._is_normalized = orthonormal
        super().__init__(algebra, top, patterns)
        self._steps = rotation if self.is_typical() else limit_rotation

    def _recipe(self) -> tuple[Any, ...]:
        return self._superalgebra, "gelfand_tsetlin_module", *self._highest_rows(), self._is_normalized, "closed"

    def _short_name(self) -> str:
        return "closed " + super()._short_name()

    def _repr_(self) -> str:
        return super()._repr_().replace("Gelfand", "closed Gelfand")

    @cached_method
    def _first(self) -> Rows:
        return raw_form(self._indices.first())

    @cached_method
    def _listing(self) -> Listing:
        self._require_listable()
        return Listing(map(raw_form, paced(self._indices, self.dimension(), 10 * self.dimension(), "patterns")))

    def _pattern_action(self, target: Rows | None = None) -> PatternAction:
        return PatternAction(self._datum.k1, self._steps, self._is_normalized, target)

    def _norm_ratio(self, start: int, new: Rows, old: Rows) -> Rational:
        """Return the quotient of the squared norms of two orthogonal vectors that differ within a window."""
        return product_ratio(self._datum.k1, start, new, old) * pivot_ratio(self._datum.k1, start, new, old)

    def _local(self, action: PatternAction, key: Key, factor: RingElement, is_scaled: bool) -> Callable[[Rows], Image]:
        """Return the function that gives the image of a window under a multiple of a basis element."""
        ring, start = factor.parent(), action.window(key).start
        wide = _wide(ring)
        root = cache(partial(_square_root, wide))
        factor = wide(factor * imaginary_unit(ring) ** phase if (phase := action.phase(key)) else factor)

        def image(rows: Rows) -> Image:
            found = action.image(key, rows)
            items = paced(found.items(), len(found), len(found) * (1000 if is_scaled else 3), "coefficients")
            if is_scaled:
                terms = {new: factor * wide(c) * root(abs(self._norm_ratio(start, new, rows))) for new, c in items}
            else:
                terms = {new: factor * wide(c) for new, c in items}
            return terms if wide is ring else _narrowed(ring, terms)

        return image

    def _matrix(self, x: Element, is_scaled: bool) -> Entries:
        action, listing = self._pattern_action(), self._listing()
        parts = [listing.entries(action.window(key), self._local(action, key, c, is_scaled)) for key, c in x]
        return parts[0] if len(parts) == 1 else combine((entries, 1) for entries in parts)

    def _operator(self, x: Element) -> Entries:
        return self._matrix(x, self._is_normalized)

    def _unscaled_operator(self, x: Element) -> Entries:
        return self._matrix(x, False)

    def _squared_lengths(self) -> list[Rational]:
        return [abs(self._norm_ratio(0, rows, self._first())) for rows in self._listing().patterns]

    def _require_matrices(self) -> None:
        subject = "matrices are asked for at the dimension {}"
        limits.LISTED_DIMENSION.check(self.dimension(), subject, limits.PATTERN_ENTRIES.way_out)

    def _image(self, u: Element, v: Element, target: Rows | None = None) -> Element:
        action, one = self._pattern_action(target), self.base_ring().one()

        def columns(key: Key) -> Callable[[Rows], Image]:
            window, image = action.window(key), cache(self._local(action, key, one, self._is_normalized))
            return lambda rows: {
                rows[: window.start] + new + rows[window.stop :]: c for new, c in image(rows[window]).items()
            }

        image = self._applied(u, {(raw_form(pattern), 0): c for pattern, c in v}, columns)
        return _from_rows(v.parent(), in_ring(v.base_ring(), {rows: c for (rows, _), c in image.items()}))

    def _term_of_image(self, x: Element, row: Element, column: Element) -> Element:
        if isinstance(x, EnvelopingElement):
            return super()._term_of_image(x, row, column)
        module = extended(self, x.base_ring())
        return module._image(x, module.monomial(column), raw_form(row))

    def _length(self, rows: Rows) -> RingElement:
        return RadicalField()(abs(self._norm_ratio(0, rows, self._first()))).sqrt()

    def _to_closed(self, rows: Rows) -> Image:
        if not self._is_normalized:
            return {rows: QQ.one()}
        return combine([(in_frames(self._datum.k1, rows, is_inverse=False), ~self._length(rows))])

    def _from_closed(self, rows: Rows) -> Image:
        if not self._is_normalized:
            return {rows: QQ.one()}
        return {new: c * self._length(new) for new, c in in_frames(self._datum.k1, rows, is_inverse=True).items()}

    def _highest_vector(self, weight: Element) -> Element:
        if raw_form(weight) != self._top:
            return super()._highest_vector(weight)
        ring, (rows, factors) = _wide(self.base_ring()), highest_vector(self._steps, self._datum.k1, self._first())
        terms = {rows: ring.one()}
        for at, factor in factors.items():
            old = above, _, below = rows[at - 1 : at + 2]
            values = {row: ring(c) for row, c in factor.items()}
            for row in paced(factor, len(factor), 1000 * len(factor), "norms") if self._is_normalized else ():
                values[row] *= _square_root(ring, abs(self._norm_ratio(at - 1, (above, row, below), old)))
            terms = {replaced(key, at, row): a * c for key, a in terms.items() for row, c in values.items()}
        return _from_rows(self, _narrowed(self.base_ring(), terms))

    def _eigenvalues(self, position: int, v: Element, image: Element) -> set[Rational]:
        top, is_rounded = self._top[position], rings.is_floating_point(self.base_ring())
        if not is_rounded and not self.is_exact():
            return super()._eigenvalues(position, v, image)
        key, c = max(v, key=lambda term: abs(term[1])) if is_rounded else next(iter(v))
        try:
            return {top + ZZ((image[key] / c - top).real().round() if is_rounded else image[key] / c - top)}
        except (TypeError, ValueError):
            return set()

    def _broken_axiom(self, scale: RingElement = 1) -> str | None:
        if self.dimension() <= _TESTED_WHOLE:
            return super()._broken_axiom(scale)
        algebra, pattern = self._superalgebra, self._indices.random_element()
        v, near = self.monomial(pattern), [key for key in algebra.indices() if abs(key[0] - key[1]) <= 1]
        images = {a: algebra.monomial(a) * v for a in near}
        for a, image in images.items():
            if any(self._key_parity(key) != self._key_parity(pattern) ^ algebra.degree_on_basis(a) for key, _ in image):
                return f"the basis element {a} gives {v} the wrong parity"
        for a, b in combinations_with_replacement(near, 2):
            x, y = algebra.monomial(a), algebra.monomial(b)
            sign = (-1) ** (algebra.degree_on_basis(a) * algebra.degree_on_basis(b))
            right = sign * (y * images[a]) + algebra.bracket(x, y) * v
            if disagreements(self.base_ring(), dict(iter(x * images[b])), dict(iter(right)), scale):
                return f"the basis elements {a} and {b} have the wrong bracket on {v}"
        return None

    def _test_grading(self, **options: object) -> None:
        """Check the parities in a small module. In a large one, ``_test_action`` does so on a random pattern."""
        if self.dimension() <= _TESTED_WHOLE:
            super()._test_grading(**options)

    @cached_method
    def basis(self) -> AbstractFamily:
        """
        Return the family of the basis vectors, which lists nothing.

        EXAMPLES::

            sage: W = uosp(3, 0).gelfand_tsetlin_module([10^30], normalization='closed')
            sage: W.basis()[[10^30], [7]]
            v[[1000000000000000000000000000000], [7]]
        """
        return LazyBasis(self)

    def symbol_values(self, pattern: object) -> dict[Expression, Rational]:
        """
        Return the values that the symbols of ``g.pattern_formulas(x)`` have in a pattern.

        EXAMPLES::

            sage: g = uosp(3, 0)
            sage: values = g.gelfand_tsetlin_module([4], normalization='closed').symbol_values([[4], [1]]); values
            {s_0_1: 9/2, s_1_1: 1}
            sage: g.pattern_formulas(g.basis()[0, 1])['s_1_1 + 1'].subs(values)
            3*I
        """
        from sage_uosp.representations.gelfand_tsetlin.pattern_formulas import _symbol_values

        return _symbol_values(self._datum.k1, raw_form(self._checked_key(pattern)))
