r"""
Simple modules in bases that are indexed by patterns

The chain is `\mathfrak{osp}(k_1|2k_2) \supset \mathfrak{osp}(k_1 - 1|2k_2) \supset \cdots \supset \mathfrak{sp}(2k_2)
\supset \mathfrak{sp}(2k_2 - 2) \supset \cdots`, where each subalgebra keeps the last rows, as in ``g.embed``. The
vector of a pattern lies in a simple submodule of each subalgebra, and the pattern gives the highest weight of that
submodule.

For `k_2 = 0` the keys are orthogonal patterns. Otherwise they are basis patterns. A typical factor splits off, so each
restriction is a direct sum if all factors down the chain are typical. The default bases of this file need that, and are
listed whole. :mod:`.closed_form` lists nothing, and takes some atypical modules too.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.support import limits
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.matrix_algebra import over_exact_field
from sage_uosp.algebras.root_datum import RawWeight, compact
from sage_uosp.algebras.scalars import as_scalar
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.algebras.split import SplitForm
from sage_uosp.algebras.uosp import uosp
from sage_uosp.algebras.weights import atypical_roots, highest_weight
from sage_uosp.patterns.orthogonal import OrthogonalPatterns
from sage_uosp.patterns.pattern import Rows
from sage_uosp.representations.gelfand_tsetlin._atypical_steps import atypical_patterns
from sage_uosp.representations.gelfand_tsetlin._conversion import isomorphism
from sage_uosp.representations.gelfand_tsetlin._scalars import square_root
from sage_uosp.representations.gelfand_tsetlin._typical_chains import require_typical, require_typical_chain
from sage_uosp.representations.gelfand_tsetlin._windows import Combination
from sage_uosp.representations.gelfand_tsetlin.chain_basis import ChainBasis, Path
from sage_uosp.representations.gelfand_tsetlin.closed_form import ClosedModule
from sage_uosp.representations.gelfand_tsetlin.orthogonal_basis import OrthogonalBasis
from sage_uosp.representations.gelfand_tsetlin.pattern_module import PatternModule
from sage_uosp.superlinear.radicals import RadicalField


def _check_options(orthonormal: object, normalization: object) -> None:
    """Refuse options that name no basis."""
    if orthonormal not in (True, False):
        raise TypeError(f"orthonormal must be True or False, not {orthonormal!r}")
    if not isinstance(normalization, str) or normalization not in ("default", "closed"):
        raise ValueError(f"the normalization must be 'default' or 'closed', not {normalization!r}")


def _basis_patterns(algebra: Parent, form: SplitForm, so: RawWeight, sp: RawWeight, is_closed: bool) -> Parent:
    """Return the patterns that index the basis, or refuse a module for which there are none."""
    if is_closed and atypical_roots(form.k1, form.k2, so, sp):
        return atypical_patterns(form, so, sp)
    top = compact(so + sp)
    advice = ", and normalization='closed' reaches some atypical modules"
    require_typical(form, top, f"the module of {raw_form(algebra)} itself has", advice)
    require_typical_chain(form, top)
    return algebra.basis_patterns(so, sp) if form.k2 else OrthogonalPatterns(form.k1, so)


def _with_enough_numbers(algebra: Parent, orthonormal: bool, is_closed: bool = True) -> Any:
    r"""
    Return the algebra over a ring in which its Cartan subalgebra acts diagonally.

    For an ``orthonormal`` basis `\QQ(i)` gets square roots, and for a closed one `\QQ` too.
    """
    ring = raw_form(algebra).splitting_ring(algebra.base_ring())
    if orthonormal and (ring is gaussian_field() or (is_closed and ring is QQ)):
        ring = RadicalField()
    return algebra.change_ring(ring)


def gelfand_tsetlin_module(
    algebra: Parent, weight: Element, orthonormal: bool, normalization: str = "default"
) -> PatternModule:
    """
    Return the simple module with the highest weight ``weight`` in the basis of its patterns.

    EXAMPLES::

        sage: uosp(3, 2).gelfand_tsetlin_module([1], [1])
        Traceback (most recent call last):
        ...
        ValueError: patterns index a basis only if every step of the chain is typical, but the step from uosp(3|2) to
        uosp(2|2) gives a factor with ...
    """
    form = raw_form(weight.parent().lie_superalgebra())
    _check_options(orthonormal, normalization)
    is_closed = normalization == "closed"
    if orthonormal and form.k2 and not is_closed:
        raise ValueError("with fermionic rows, only the basis with normalization='closed' can be orthonormal")
    so, sp = highest_weight(form.k1, form.k2, weight.so(), weight.sp())
    top = compact(so + sp)
    patterns = _basis_patterns(algebra, form, so, sp, is_closed)

    algebra = _with_enough_numbers(algebra, orthonormal, is_closed)
    if is_closed:
        return ClosedModule(algebra, top, patterns, bool(orthonormal))

    way_out = limits.CHAIN_DIMENSION.way_out
    limit = limits.CHAIN_DIMENSION if form.k2 else limits.DIMENSION
    limit.check(patterns.cardinality(), "the basis of patterns has dimension {}", way_out)
    limits.MODULE_RANK.check(form.rank, "a simple module is asked for at the rank {}", way_out)
    if form.k2:
        return ChainModule(algebra, top)
    return OrthogonalModule(algebra, top, bool(orthonormal))


class OrthogonalModule(PatternModule):
    r"""
    A simple module of `\mathfrak{so}(k)` in the basis of Gelfand and Tzetlin.

    The basis is orthogonal for the Hermitian form that the compact group keeps. By default it is scaled so that the
    matrices lie in `\QQ(i)`. If it is ``orthonormal``, they hold square roots, and `\QQ(i)` is extended to take them.

    EXAMPLES::

        sage: g = uosp(3, 0)
        sage: g.gelfand_tsetlin_module([1]).representation_matrix(g.basis()[0, 1])
        [   0   -1    0]
        [ 1/2    0 -1/2]
        [   0    1    0]
        sage: g.gelfand_tsetlin_module([1], orthonormal=True).representation_matrix(g.basis()[0, 1])
        [           0 -1/2*sqrt(2)            0]
        [ 1/2*sqrt(2)            0 -1/2*sqrt(2)]
        [           0  1/2*sqrt(2)            0]
    """

    def __init__(self, algebra: uosp, top: RawWeight, orthonormal: bool) -> None:
        k1, _ = algebra.sizes()
        super().__init__(algebra, top, OrthogonalPatterns(k1, top), orthonormal)

    def _recipe(self) -> tuple[Any, ...]:
        return self._superalgebra, "gelfand_tsetlin_module", self._top, (), self._has_unit_norms

    @cached_method
    def _basis(self) -> OrthogonalBasis:
        """Return the exact matrices and the lengths of the basis that is not orthonormal."""
        return OrthogonalBasis(self._datum.k1, self._indices)

    @cached_method
    def _rotation(self, key: Sequence[int]) -> Entries:
        """Return the entries of the matrix of the basis element ``key``, in the base ring."""
        ring = self.base_ring()
        norms = self._basis().squared_norms
        entries = self._basis().operator(*key)
        if ring is not gaussian_field():
            entries = {position: as_scalar(ring, value, "an entry") for position, value in entries.items()}
        if not self._has_unit_norms:
            return entries
        # The entry at (i, j) is multiplied by the length of the vector i, over that of the vector j.
        roots = {norm: square_root(ring, norm) for norm in set(norms)}
        return {
            (i, j): value if norms[i] == norms[j] else value * roots[norms[i]] * roots[norms[j]] / norms[j]
            for (i, j), value in entries.items()
        }

    def _operator(self, x: Element) -> Entries:
        return combine((self._rotation(key), value) for key, value in x.complex_form())

    def _unscaled_operator(self, x: Element) -> Entries:
        return combine((self._basis().operator(*key), value) for key, value in x.complex_form())

    def _squared_lengths(self) -> list[Rational]:
        return self._basis().squared_norms

    def _contravariant_entries(self) -> Entries:
        if self._has_minus_signs:
            return self._real_form_entries()
        squares = self._squared_lengths()
        if self._has_unit_norms:
            return {(n, n): QQ.one() for n in range(len(squares))}
        return {(n, n): QQ(square) for n, square in enumerate(squares)}

    def _scale(self, rows: Rows) -> RingElement:
        """Return the vector of a pattern as an exact multiple of the closed one."""
        position = self._locate(from_raw(self._indices, rows))
        scale = self._basis().scales[position]
        if not self._has_unit_norms:
            return scale
        length = RadicalField()(self._squared_lengths()[position]).sqrt()
        return scale / length

    def _to_closed(self, rows: Rows) -> Combination:
        return {rows: self._scale(rows)}

    def _from_closed(self, rows: Rows) -> Combination:
        return {rows: ~self._scale(rows)}

    def squared_norm(self, pattern: Element) -> Rational:
        """
        Return the squared length of a basis vector, where that of the first is 1.

        With minus signs it is the diagonal entry of the :meth:`contravariant_form`, and may be negative or zero.

        EXAMPLES::

            sage: V = uosp(3, 0).gelfand_tsetlin_module([1])
            sage: [V.squared_norm(pattern) for pattern in V.basis().keys()]
            [1, 2, 1]
        """
        position = self._place(pattern)
        if self._has_minus_signs:
            return self._real_form_entries().get((position, position), QQ.zero())
        return QQ(1 if self._has_unit_norms else self._basis().squared_norms[position])


class ChainModule(PatternModule):
    r"""
    A typical simple module whose restrictions stay typical, in a basis that is indexed by its basis patterns.

    With `d` bosonic rows left, the highest weight has the row of the orthogonal pattern for `\mathfrak{so}(d)`, and
    ``sp`` minus the first `k_1 - d` rows of the rectangle. After that it is every second row of the symplectic pattern.
    The vector has the ``symplectic_weight()`` of its pattern along the `\delta_p`.

    EXAMPLES::

        sage: g = uosp(1, 2)
        sage: V = g.gelfand_tsetlin_module(sp=[1])
        sage: V.basis().list()
        [v[[], [[0]], [[1], [1]]], v[[], [[0]], [[1], [0]]], v[[], [[1]], [[0], [0]]]]
        sage: V.restriction().casimir_matrix().diagonal()
        [-3, -3, 0]
    """

    def __init__(self, algebra: uosp, top: RawWeight) -> None:
        m = algebra.sizes()[0] // 2
        super().__init__(algebra, top, algebra.basis_patterns(top[:m], top[m:]))

    def _recipe(self) -> tuple[Any, ...]:
        return self._superalgebra, "gelfand_tsetlin_module", *self._highest_rows()

    def _path(self, pattern: Element) -> Path:
        """Return the label of a pattern in ``ChainBasis``: its weights below the top, and its symplectic rows."""
        weights = [weight for _, _, weight in self._sizes_and_weights(pattern)]
        symplectic_rows = [compact(row) for row in pattern.symplectic_pattern().rows()]
        return (*weights[1 : self._datum.k1 + 1], *symplectic_rows[1:], ())

    @cached_method
    def _basis(self) -> ChainBasis:
        """Return the rational matrices of the root vectors of the chain."""
        complex_form = raw_form(self._superalgebra.complex_form())
        return ChainBasis(complex_form, self._top, map(self._path, self._indices))

    def _operator(self, x: Element) -> Entries:
        coefficients = self._datum.from_standard(raw_form(x), x.base_ring(), chain=True)
        with interrupts_between_calls():
            return combine((self._basis().operator(key), value) for key, value in coefficients.items())

    @cached_method
    def _conversions(self) -> list[dict[Rows, Combination]]:
        """Return the columns of the isomorphism to the closed basis, and those of its inverse."""
        algebra = over_exact_field(self._superalgebra)
        closed = ClosedModule(algebra, self._top, self._indices, orthonormal=False)
        generators = [algebra.monomial((i, j)) for i, j in algebra.indices() if abs(i - j) == 1]
        matrices = [[self._operator(x), closed._operator(x)] for x in generators]

        # The isomorphism keeps the highest weights down the chain, and the weight under sp.
        k1 = self._datum.k1
        raw = [raw_form(pattern) for pattern in self._indices]
        labels = [(rows[:k1], rows[k1::2], pattern.symplectic_weight()) for rows, pattern in zip(raw, self._indices)]

        def by_patterns(columns: dict[int, dict[int, RingElement]]) -> dict[Rows, Combination]:
            return {raw[j]: {raw[i]: c for i, c in column.items()} for j, column in columns.items()}

        return [by_patterns(columns) for columns in isomorphism(matrices, labels)]

    def _to_closed(self, rows: Rows) -> Combination:
        to_closed, _ = self._conversions()
        return to_closed[rows]

    def _from_closed(self, rows: Rows) -> Combination:
        _, from_closed = self._conversions()
        return from_closed[rows]
