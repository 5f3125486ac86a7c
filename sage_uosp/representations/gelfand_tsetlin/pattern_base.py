r"""
A simple module whose basis is indexed by patterns, for any family of algebras
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.rings.rational import Rational
from sage.structure.element import Element, RingElement, parent
from sage.structure.parent import Parent

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.matrix_algebra import over_exact_field
from sage_uosp.algebras.root_datum import Key, RawWeight
from sage_uosp.algebras.scalars import in_ring
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.patterns.pattern import Rows
from sage_uosp.representations._arguments import extended, is_same_module
from sage_uosp.representations.category.base_class import RepresentationBase
from sage_uosp.representations.gelfand_tsetlin._scalars import narrowed, unbounded_ring
from sage_uosp.representations.gelfand_tsetlin._windows import Combination
from sage_uosp.representations.structure._eigenspaces import Stage
from sage_uosp.representations.structure._weight_model import Model, diagonalized
from sage_uosp.superlinear.radicals import RadicalField


class PatternModuleBase(RepresentationBase):
    """
    A simple module whose basis is indexed by patterns along a chain of subalgebras.

    The vector of a pattern lies in a simple submodule for each algebra of the chain. This class has the keys, the
    printing, single matrix elements, and the conversion between two normalizations of one module.

    The ``patterns`` are an enumerated set, which checks a key when it is called. The raw form of a pattern is a tuple
    of rows, each a tuple of numbers: a pattern has ``_raw_form()``, and the set has ``_from_raw(rows)``.

    A family gives:

    - ``_recipe()``, as every module does;
    - ``_key_parity(pattern)``, the parity of the vector of a pattern, unless that is the pattern's ``parity()``;
    - ``_chain_highest_weights(pattern)``, the algebras of the chain with the highest weights of those submodules;
    - a second base class, after this one, that decides whether the dimension is finite. If it is, take
      :class:`~sage_uosp.representations.simple.highest_weight.HighestWeightModule`, and set its ``_top``. Otherwise
      take a subclass of ``InfiniteRepresentation`` that has ``_short_name`` and ``_top_label``, a pair of a weight and
      a parity that tells the module from all others of its algebra.

    If the matrix elements are formulas, derive from :class:`~.closed_base.ClosedModuleBase`, which does the rest. Any
    other basis gives ``_operator``, and ``_to_closed`` and ``_from_closed`` for the conversion. If it can be
    ``orthonormal``, it also gives ``_unscaled_operator`` and ``_squared_lengths``.

    EXAMPLES::

        sage: from sage_uosp.representations.gelfand_tsetlin.pattern_base import PatternModuleBase
        sage: V = uosp(3, 0).gelfand_tsetlin_module([1])
        sage: isinstance(V, PatternModuleBase), V.monomial([[1], [0]])
        (True, v[[1], [0]])
    """

    _is_simple_by_construction = True

    def __init__(self, algebra: Parent, patterns: Parent, orthonormal: bool) -> None:
        #: Whether the vectors are divided by their lengths, so that each has the squared norm 1 or -1.
        self._has_unit_norms = orthonormal
        has_fermionic_rows = algebra.sizes()[1] > 0
        self._is_orthonormal = orthonormal and not has_fermionic_rows
        # This reaches the second base class, which chooses the category.
        super().__init__(algebra, patterns)  # type: ignore[call-arg]

    # What a family or a basis gives

    def _key_parity(self, pattern: Element) -> int:
        """Return the parity, 0 or 1, of the vector of a pattern. By default it is that of the pattern."""
        return int(pattern.parity())

    def _chain_highest_weights(self, pattern: Element) -> Iterable[tuple[Parent, RawWeight]]:
        """Return each algebra of the chain that has weights, the largest first, with the pattern's highest weight."""
        raise NotImplementedError

    def _to_closed(self, rows: Rows) -> Combination:
        """Return a basis vector in the closed basis that is not orthonormal, with exact coefficients."""
        raise NotImplementedError

    def _from_closed(self, rows: Rows) -> Combination:
        """Return a vector of that closed basis in this one, with exact coefficients."""
        raise NotImplementedError

    def _unscaled_operator(self, x: Element) -> Entries:
        """Return the matrix before the vectors are divided by their lengths."""
        return self._operator(x)

    def _squared_lengths(self) -> list[Rational]:
        """Return the absolute value of the squared norm of each vector, before it is divided by its length."""
        raise NotImplementedError

    # Printing

    def _short_name(self) -> str:
        return "GT " + super()._short_name()

    def _repr_(self) -> str:
        article = "an orthonormal" if self._has_unit_norms else "a"
        return f"Simple module {super()._short_name()} of {self._datum} in {article} Gelfand-Tsetlin basis"

    def _repr_term(self, key: Any) -> str:
        return f"v[{repr(key)[1:-1]}]"

    def _latex_term(self, key: Any) -> str:
        return rf"\left\vert {key._latex_()} \right\rangle"

    # Keys, and their positions in a finite basis

    def _locate(self, key: Hashable) -> int:
        try:
            pattern = self._indices(key)
        except ValueError:
            raise KeyError(key) from None
        if self.dimension() <= limits.DIMENSION.value:
            return self._positions()[pattern]
        return int(self._indices.rank(pattern))

    def _checked_key(self, key: object) -> Element:
        try:
            return self._indices(key)
        except (TypeError, ValueError) as error:
            raise ValueError(f"{key!r} is not a key of the basis of {self}: {error}") from None

    def _sorting_key(self, key: Element) -> Any:
        return key

    def _parity(self, position: int) -> int:
        return self._key_parity(self._indices.unrank(position))

    @cached_method
    def _parities(self) -> list[int]:
        self._require_size()
        return [self._key_parity(pattern) for pattern in self._indices]

    # The model of a finite-dimensional module

    def _diagonalized(self, chain: bool) -> Model:
        """
        Return the model for the standard Cartan subalgebra, or with ``chain`` for that of the chain.

        The matrices are diagonalized without the square roots of an orthonormal basis, which come in as a last stage.
        """
        algebra = over_exact_field(self._superalgebra)

        def operator(key: Key) -> Entries:
            entries = self._datum.to_standard(key, algebra.base_ring(), chain)
            return self._unscaled_operator(from_raw(algebra, entries))

        def stages() -> list[Stage]:
            if not self._has_unit_norms:
                return []
            lengths = {(n, n): RadicalField()(square).sqrt() for n, square in enumerate(self._squared_lengths())}
            inverses = {place: ~length for place, length in lengths.items()}
            return [(lengths, inverses)]

        return diagonalized(self._datum, self._parities(), operator, stages)

    def _weight_model(self) -> Model:
        return self._diagonalized(chain=False)

    # Conversion between normalizations

    def _is_other_normalization(self, other: object) -> bool:
        """Return whether ``other`` is this simple module in another basis of patterns."""
        if not isinstance(other, PatternModuleBase) or is_same_module(self, other):
            return False
        return other._datum is self._datum and other._top_label() == self._top_label()

    def _element_constructor_(self, x: Any) -> Element:
        source = parent(x)
        if not self._is_other_normalization(source):
            return super()._element_constructor_(x)
        ring = extended(self, source.base_ring()).base_ring()
        unbounded = unbounded_ring(ring)

        def converted(pattern: Element) -> Combination:
            closed = source._to_closed(raw_form(pattern))
            return in_ring(unbounded, combine((self._from_closed(rows), c) for rows, c in closed.items()))

        coefficients = in_ring(unbounded, dict(iter(x)))
        given = with_progress_if_long(coefficients.items(), len(x), 100 * len(x), "conversion")
        terms = narrowed(ring, combine((converted(pattern), c) for pattern, c in given))
        return super()._element_constructor_({from_raw(self._indices, rows): c for rows, c in terms.items()})

    def __contains__(self, x: object) -> bool:
        return not self._is_other_normalization(parent(x)) and super().__contains__(x)

    def degree_on_basis(self, key: object) -> int:
        """
        Return the parity of the vector of a pattern.

        EXAMPLES::

            sage: V = uosp(1, 2).gelfand_tsetlin_module(sp=[1])
            sage: [V.degree_on_basis(pattern) for pattern in V.basis().keys()]
            [1, 1, 0]
        """
        return self._key_parity(self._checked_key(key))

    def chain_weights(self, pattern: Element) -> dict[Any, Any]:
        """
        Return the highest weight, for each algebra of the chain, of the simple submodule that holds a basis vector.

        OUTPUT: a dictionary from the algebras of the chain to weights

        EXAMPLES::

            sage: V = uosp(2, 2).gelfand_tsetlin_module([1/2], [1])
            sage: [(h.sizes(), w) for h, w in V.chain_weights(V.basis().keys()[2]).items()]
            [((2, 2), delta_1 + 1/2*epsilon_1), ((1, 2), delta_1), ((0, 2), 0)]

        .. SEEALSO:: :meth:`matrix_element`
        """
        weights = self._chain_highest_weights(self._checked_key(pattern))
        return {algebra: from_raw(algebra.weight_space(), weight) for algebra, weight in weights}

    def _term_of_image(self, x: Element, row: Element, column: Element) -> Element:
        """Return a vector that has the same coefficient of ``row`` as the image of ``column``."""
        return self.act(x, self.monomial(column))

    def matrix_element(self, x: object, row: object, column: object) -> RingElement:
        """
        Return the coefficient of the pattern ``row`` in the image of the pattern ``column`` under ``x``.

        In the closed basis, an element of the algebra needs no other term of that image.

        EXAMPLES::

            sage: g = uosp(3, 0)
            sage: W = g.gelfand_tsetlin_module([1000], normalization='closed')
            sage: W.matrix_element(g.basis()[0, 1], [[1000], [1]], [[1000], [0]])
            1001/2*I

        .. SEEALSO:: :meth:`~sage_uosp.algebras.uosp.uosp.pattern_formulas`
        """
        row = self._checked_key(row)
        column = self._checked_key(column)
        return self._term_of_image(self._acting(x), row, column)[row]
