r"""
What the simple modules in bases of patterns share
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational import Rational
from sage.rings.real_double import RDF
from sage.rings.real_mpfr import RealField
from sage.structure.element import Element, RingElement, parent
from sage.structure.parent import Parent

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import paced
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.matrix_algebra import over_exact_field
from sage_uosp.algebras.root_datum import Key, RawWeight, compact, minus
from sage_uosp.algebras.scalars import in_ring
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.algebras.uosp import uosp
from sage_uosp.representations._arguments import extended, is_same_module
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import Rows
from sage_uosp.representations.gelfand_tsetlin._pattern_action import Image
from sage_uosp.representations.simple.osp import OrthosymplecticModule
from sage_uosp.representations.structure._eigenspaces import Stage
from sage_uosp.representations.structure._weight_model import Model, diagonalized
from sage_uosp.superlinear.radicals import RadicalField


def _square_root(ring: Parent, square: Rational) -> RingElement:
    try:
        return ring(ring(square).sqrt())
    except (TypeError, ValueError, ArithmeticError, NotImplementedError):
        raise ValueError(
            f"the orthonormal basis needs square roots that {ring} lacks: use the default base ring, QQbar or CDF"
        ) from None


def _wide(ring: Parent) -> Parent:
    """Return a ring with the digits of ``ring`` whose exponents have no bounds."""
    return ComplexField(53) if ring is CDF else RealField(53) if ring is RDF else ring


def _narrowed(ring: Parent, terms: Mapping[Any, RingElement]) -> dict[Any, RingElement]:
    """Return a dictionary with its values in ``ring``. The scale of a basis of patterns can outgrow doubles."""
    if ring in (CDF, RDF):
        for c in in_ring(_wide(CDF), terms).values():
            if c and not 1e-307 < abs(c) < 1e307:
                raise ValueError(f"the number {c} is out of the range of {ring}: use an exact ring or a ComplexField")
    return in_ring(ring, terms)


class PatternModule(OrthosymplecticModule):
    """
    A simple module whose basis is indexed by patterns and adapted to the chain.

    Call it with a vector of the same module in another normalization to convert that vector. The isomorphism keeps the
    vector of the first pattern.

    EXAMPLES::

        sage: V = uosp(3, 0).gelfand_tsetlin_module([1])
        sage: V.basis().keys()
        Orthogonal patterns of SO(3) with top row [1]
        sage: v = V.monomial([[1], [0]]); v
        v[[1], [0]]
        sage: uosp(3, 0).gelfand_tsetlin_module([1], normalization='closed')(v)
        I*v[[1], [0]]
    """

    #: Whether the vectors are divided by their lengths.
    _is_normalized = False

    def __init__(self, algebra: uosp, top: RawWeight, patterns: Parent) -> None:
        self._top, self._is_orthonormal = top, self._is_normalized and not algebra.sizes()[1]
        self._has_unit_norms = self._is_normalized
        super().__init__(algebra, patterns)

    def _short_name(self) -> str:
        return "GT " + super()._short_name()

    def _repr_(self) -> str:
        article = "an orthonormal" if self._is_normalized else "a"
        return f"Simple module {super()._short_name()} of {self._datum} in {article} Gelfand-Tsetlin basis"

    def _repr_term(self, key: Any) -> str:
        return f"v[{repr(key)[1:-1]}]"

    def _latex_term(self, key: Any) -> str:
        return rf"\left\vert {key._latex_()} \right\rangle"

    def _locate(self, key: Hashable) -> int:
        try:
            pattern = self._indices(key)
        except ValueError:
            raise KeyError(key) from None
        is_listed = self.dimension() <= limits.DIMENSION.value
        return self._positions()[pattern] if is_listed else int(self._indices.rank(pattern))

    def _checked_key(self, key: object) -> Element:
        try:
            return self._indices(key)
        except (TypeError, ValueError) as error:
            raise ValueError(f"{key!r} is not a key of the basis of {self}: {error}") from None

    def _sorting_key(self, key: Element) -> Any:
        return key

    def _key_parity(self, pattern: Element) -> int:
        return int(pattern.parity()) if self._datum.k2 else 0

    def _parity(self, position: int) -> int:
        return self._key_parity(self._indices.unrank(position))

    @cached_method
    def _parities(self) -> list[int]:
        self._require_size()
        return list(map(self._key_parity, self._indices))

    def _unscaled_operator(self, x: Element) -> Entries:
        """Return the matrix before the vectors are divided by their lengths."""
        return self._operator(x)

    def _squared_lengths(self) -> list[Rational]:
        raise NotImplementedError

    def _diagonalized(self, chain: bool) -> Model:
        exact = over_exact_field(self._superalgebra)

        def stages() -> list[Stage]:
            roots = {(n, n): RadicalField()(square).sqrt() for n, square in enumerate(self._squared_lengths())}
            return [(roots, {place: ~root for place, root in roots.items()})]

        def operator(key: Key) -> Entries:
            return self._unscaled_operator(from_raw(exact, self._datum.to_standard(key, exact.base_ring(), chain)))

        return diagonalized(self._datum, self._parities(), operator, stages if self._is_normalized else list)

    def _weight_model(self) -> Model:
        return self._diagonalized(False)

    @cached_method
    def _aligned_model(self) -> Model | None:
        if self._datum.k2:
            return None
        return self._diagonalized(True) if self._datum.k1 % 2 else self._model()

    def _to_closed(self, rows: Rows) -> Image:
        """Return a basis vector in the closed basis that is not orthonormal, with exact coefficients."""
        raise NotImplementedError

    def _from_closed(self, rows: Rows) -> Image:
        raise NotImplementedError

    def _is_other_normalization(self, other: object) -> bool:
        if not isinstance(other, PatternModule) or is_same_module(self, other):
            return False
        return other._datum is self._datum and other._top_label() == self._top_label()

    def _element_constructor_(self, x: Any) -> Element:
        if not self._is_other_normalization(source := parent(x)):
            return super()._element_constructor_(x)
        ring = extended(self, source.base_ring()).base_ring()

        def converted(pattern: Element) -> Image:
            terms = source._to_closed(raw_form(pattern)).items()
            return in_ring(_wide(ring), combine((self._from_closed(rows), c) for rows, c in terms))

        given = paced(in_ring(_wide(ring), dict(iter(x))).items(), len(x), 100 * len(x), "conversion")
        terms = _narrowed(ring, combine((converted(pattern), c) for pattern, c in given))
        return super()._element_constructor_({from_raw(self._indices, rows): c for rows, c in terms.items()})

    def __contains__(self, x: object) -> bool:
        return not self._is_other_normalization(parent(x)) and super().__contains__(x)

    def _highest_weights(self, pattern: Element) -> list[tuple[int, int, RawWeight]]:
        """
        Return ``(k1, k2, highest weight)`` for each algebra of the chain, this one first and the zero algebra last.
        """
        form, sp = self._datum, self._highest_rows()[1]
        if not form.k2:
            return [(d, 0, row) for d, row in zip(range(form.k1, 1, -1), pattern.rows())]
        so_rows = [*pattern.orthogonal_pattern().rows(), ()]
        weights = []
        for d, so, row in zip(range(form.k1, 0, -1), so_rows, pattern.rectangle()):
            weights.append((d, form.k2, compact((*so, *sp))))
            sp = minus(sp, row)
        rows = [*pattern.symplectic_pattern().rows()[::2], ()]
        return weights + [(0, len(row), compact(row)) for row in rows]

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
        result = {}
        for k1, k2, top in self._highest_weights(self._checked_key(pattern)):
            if k1 // 2 + k2:
                algebra = uosp(k1, 2 * k2, self.base_ring())
                result[algebra] = from_raw(algebra.weight_space(), top)
        return result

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
        row, column = self._checked_key(row), self._checked_key(column)
        return self._term_of_image(self._acting(x), row, column)[row]
