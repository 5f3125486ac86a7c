r"""
A basis of patterns whose matrix elements are formulas, for any family of algebras

An element of the algebra acts on a pattern at a cost that does not depend on the dimension, and nothing is listed until
a whole matrix is asked for.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import cache, partial
from itertools import combinations_with_replacement

from sage.misc.cachefunc import cached_method
from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.infinity import infinity
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.sets.family import AbstractFamily
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import imaginary_unit
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.enveloping import EnvelopingElement
from sage_uosp.algebras.root_datum import Key
from sage_uosp.algebras.scalars import disagreements, in_ring
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.patterns.pattern import Rows
from sage_uosp.representations._arguments import extended
from sage_uosp.representations.gelfand_tsetlin._lazy_basis import LazyBasis
from sage_uosp.representations.gelfand_tsetlin._scalars import narrowed, square_root, unbounded_ring
from sage_uosp.representations.gelfand_tsetlin._windows import Combination, Listing, WindowAction
from sage_uosp.representations.gelfand_tsetlin.contravariant import _NORM_WORK, ContravariantMethods
from sage_uosp.representations.gelfand_tsetlin.pattern_base import PatternModuleBase
from sage_uosp.superlinear.radicals import RadicalField

#: Up to this dimension the axioms are tested on whole matrices.
_TESTED_WHOLE = 1000


def _vector_from_rows(module: Parent, terms: Combination) -> Element:
    """Return the vector with these coefficients, which lie in the base ring, for the raw forms of its patterns."""
    patterns = module.indices()
    items = with_progress_if_long(terms.items(), len(terms), len(terms), "patterns")
    return module._from_dict({from_raw(patterns, rows): c for rows, c in items})


class ClosedModuleBase(ContravariantMethods, PatternModuleBase):
    """
    A simple module in a basis of patterns in which a basis element of the algebra changes a few rows, by a formula.

    Beyond what :class:`~.pattern_base.PatternModuleBase` asks of every family, it needs two methods:

    - ``_window_action(target)``, the formulas for the complex form, as a ``WindowAction`` of ``_windows.py``;
    - ``_norm_ratio(start, new, old)``, the quotient of two squared norms. Only the form and the orthonormal basis use
      it; see :class:`~.contravariant.ContravariantMethods`.

    From these follow the action on sparse vectors, single matrix elements, whole matrices, the contravariant form, the
    orthonormal basis and the conversion to it. Only what needs a whole matrix lists the patterns, so there may be
    infinitely many.

    EXAMPLES::

        sage: from sage_uosp.representations.gelfand_tsetlin.closed_base import ClosedModuleBase
        sage: g = uosp(3, 0)
        sage: W = g.gelfand_tsetlin_module([10^9], normalization='closed')
        sage: isinstance(W, ClosedModuleBase), g.basis()[1, 2] * W.monomial([[10^9], [7]])
        (True, -7*I*v[[1000000000], [7]])
    """

    def _window_action(self, target: Rows | None = None) -> WindowAction:
        """Return a new action, on the vectors of ``_gram_schmidt`` if the basis is orthonormal."""
        raise NotImplementedError

    def _short_name(self) -> str:
        return "closed " + super()._short_name()

    def _repr_(self) -> str:
        return super()._repr_().replace("Gelfand", "closed Gelfand")

    @lazy_attribute
    def _has_finite_basis(self) -> bool:
        return self._indices.cardinality() is not infinity

    @cached_method
    def _first_rows(self) -> Rows:
        """Return the raw form of the first pattern, whose vector has the squared norm 1."""
        return raw_form(self._indices.first())

    # The action on sparse vectors

    def _window_operator(
        self, action: WindowAction, key: Key, coefficient: RingElement, is_scaled: bool
    ) -> Callable[[Rows], Combination]:
        """
        Return the function that gives the image of a window under a multiple of a basis element.

        Its values lie in the ring of the ``coefficient``. If ``is_scaled``, the vectors are divided by their lengths.
        """
        ring = coefficient.parent()
        unbounded = unbounded_ring(ring)
        phase = (action.phase(key) + self._datum.phase(key)) % 4
        if phase:
            coefficient = coefficient * imaginary_unit(ring) ** phase
        factor = unbounded(coefficient)
        start = action.window(key).start
        root = cache(partial(square_root, unbounded))
        work_per_term = _NORM_WORK if is_scaled else 3

        def image(rows: Rows) -> Combination:
            rational = action.image(key, rows)
            items = with_progress_if_long(
                rational.items(), len(rational), len(rational) * work_per_term, "coefficients"
            )
            if is_scaled:
                terms = {new: factor * unbounded(c) * root(abs(self._norm_ratio(start, new, rows))) for new, c in items}
            else:
                terms = {new: factor * unbounded(c) for new, c in items}
            return terms if unbounded is ring else narrowed(ring, terms)

        return image

    def _image(self, u: Element, v: Element, target: Rows | None = None) -> Element:
        """Return the image of a vector. With a ``target``, only the coefficient of that pattern is computed."""
        action = self._window_action(target)
        one = self.base_ring().one()

        def columns(key: Key) -> Callable[[Rows], Combination]:
            window = action.window(key)
            window_image = cache(self._window_operator(action, key, one, self._has_unit_norms))

            def column(rows: Rows) -> Combination:
                above = rows[: window.start]
                below = rows[window.stop :]
                return {above + new + below: c for new, c in window_image(rows[window]).items()}

            return column

        # The vector is a matrix with the one column 0, whose row indices are raw forms.
        image = self._applied(u, {(raw_form(pattern), 0): c for pattern, c in v}, columns)
        terms = {rows: c for (rows, _), c in image.items()}
        return _vector_from_rows(v.parent(), in_ring(v.base_ring(), terms))

    def _term_of_image(self, x: Element, row: Element, column: Element) -> Element:
        if isinstance(x, EnvelopingElement):
            return super()._term_of_image(x, row, column)
        module = extended(self, x.base_ring())
        return module._image(x, module.monomial(column), raw_form(row))

    def _eigenvalues(self, position: int, v: Element, image: Element) -> set[Rational]:
        """Read the eigenvalue off one coefficient. It differs from that of the highest weight by an integer."""
        is_rounded = rings.is_floating_point(self.base_ring())
        if not self._has_finite_basis or not (is_rounded or self.is_exact()):
            return super()._eigenvalues(position, v, image)
        if is_rounded:
            pattern, c = max(v, key=lambda term: abs(term[1]))
        else:
            pattern, c = next(iter(v))
        top, _ = self._top_label()
        try:
            difference = image[pattern] / c - top[position]
            if is_rounded:
                difference = difference.real().round()
            return {top[position] + ZZ(difference)}
        except (TypeError, ValueError):
            return set()

    # Whole matrices

    def _require_matrices(self) -> None:
        if not self._has_finite_basis:
            self._require_listable()  # This refuses an infinite basis by name.
        subject = "matrices are asked for at the dimension {}"
        limits.LISTED_DIMENSION.check(self.dimension(), subject, limits.PATTERN_ENTRIES.way_out)

    @cached_method
    def _listing(self) -> Listing:
        """Return the raw forms of all patterns."""
        self._require_listable()
        patterns = with_progress_if_long(self._indices, self.dimension(), 10 * self.dimension(), "patterns")
        return Listing(map(raw_form, patterns))

    def _matrix(self, x: Element, is_scaled: bool) -> Entries:
        """Return the entries of the matrix of ``x``. If ``is_scaled``, the vectors are divided by their lengths."""
        action = self._window_action()
        listing = self._listing()
        parts = [listing.entries(action.window(key), self._window_operator(action, key, c, is_scaled)) for key, c in x]
        if len(parts) == 1:
            return parts[0]
        return combine((entries, 1) for entries in parts)

    def _operator(self, x: Element) -> Entries:
        return self._matrix(x, is_scaled=self._has_unit_norms)

    def _unscaled_operator(self, x: Element) -> Entries:
        return self._matrix(x, is_scaled=False)

    # The orthonormal basis

    def _squared_lengths(self) -> list[Rational]:
        return [abs(self._norm_ratio(0, rows, self._first_rows())) for rows in self._listing().patterns]

    def _length(self, rows: Rows) -> RingElement:
        """Return the exact length of the orthogonal vector of a pattern."""
        square = abs(self._norm_ratio(0, rows, self._first_rows()))
        return RadicalField()(square).sqrt()

    def _to_closed(self, rows: Rows) -> Combination:
        if not self._has_unit_norms:
            return {rows: QQ.one()}
        return combine([(self._gram_schmidt(rows, is_inverse=False), ~self._length(rows))])

    def _from_closed(self, rows: Rows) -> Combination:
        if not self._has_unit_norms:
            return {rows: QQ.one()}
        return {new: c * self._length(new) for new, c in self._gram_schmidt(rows, is_inverse=True).items()}

    # The axioms

    def _is_tested_at_random(self) -> bool:
        """Return whether the module is too large for a test on whole matrices. An infinite one has its own sample."""
        return self._has_finite_basis and self.dimension() > _TESTED_WHOLE

    def _broken_axiom(self, scale: RingElement = 1) -> str | None:
        """Test a large module on one random pattern, with the basis elements on and beside the diagonal."""
        if not self._is_tested_at_random():
            return super()._broken_axiom(scale)
        algebra = self._superalgebra
        pattern = self._indices.random_element()
        v = self.monomial(pattern)
        keys = [key for key in algebra.indices() if abs(key[0] - key[1]) <= 1]
        images = {a: algebra.monomial(a) * v for a in keys}
        for a, image in images.items():
            parity = self._key_parity(pattern) ^ algebra.degree_on_basis(a)
            if any(self._key_parity(other) != parity for other, _ in image):
                return f"the basis element {a} gives {v} the wrong parity"
        for a, b in combinations_with_replacement(keys, 2):
            x, y = algebra.monomial(a), algebra.monomial(b)
            sign = (-1) ** (algebra.degree_on_basis(a) * algebra.degree_on_basis(b))
            expected = sign * (y * images[a]) + algebra.bracket(x, y) * v
            found = x * images[b]
            if disagreements(self.base_ring(), dict(iter(found)), dict(iter(expected)), scale):
                return f"the basis elements {a} and {b} have the wrong bracket on {v}"
        return None

    def _test_grading(self, **options: object) -> None:
        """Check the parities in a small module. In a large one, ``_test_action`` does so on a random pattern."""
        if not self._is_tested_at_random():
            super()._test_grading(**options)

    def action_on_basis(self, a: Hashable, key: Hashable) -> Element:
        """
        Return the image of the vector of the pattern ``key`` under the basis element ``a`` of the algebra.

        EXAMPLES::

            sage: W = uosp(3, 0).gelfand_tsetlin_module([10^9], normalization='closed')
            sage: W.action_on_basis((1, 2), [[10^9], [7]])
            -7*I*v[[1000000000], [7]]
        """
        return self.act(self._superalgebra.monomial(a), self.monomial(key))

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
