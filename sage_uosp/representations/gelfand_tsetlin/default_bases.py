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
from itertools import product
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.rings.integer_ring import ZZ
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
from sage_uosp.representations.gelfand_tsetlin._atypical_steps import atypical_patterns
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import Rows
from sage_uosp.representations.gelfand_tsetlin._conversion import isomorphism
from sage_uosp.representations.gelfand_tsetlin._pattern_action import Image
from sage_uosp.representations.gelfand_tsetlin.chain_basis import ChainBasis, Path
from sage_uosp.representations.gelfand_tsetlin.closed_form import ClosedModule
from sage_uosp.representations.gelfand_tsetlin.orthogonal_basis import OrthogonalBasis
from sage_uosp.representations.gelfand_tsetlin.pattern_module import PatternModule, _square_root
from sage_uosp.superlinear.radicals import RadicalField


def _require_typical(form: SplitForm, top: RawWeight, where: str, advice: str = "") -> None:
    so, sp = top[: form.m], top[form.m :]
    roots = atypical_roots(form.k1, form.k2, so, sp)
    if roots:
        raise ValueError(
            f"patterns index a basis only if every step of the chain is typical, but {where} so = {list(so)} and "
            f"sp = {list(sp)}, which is atypical for the root {roots[0]}; simple_module has a weight basis{advice}"
        )


def _require_typical_chain(form: SplitForm, top: RawWeight) -> None:
    """Refuse an atypical step. In a row of the chain, each entry takes all the values of an interval."""
    so, sp = top[: form.m], top[form.m :]
    for d in range(form.k1 - 1, 1, -1) if all(mu in ZZ for mu in so) else ():
        steps, m = form.k1 - d, d // 2
        for (q, mu), (p, lam) in product(enumerate(so[:m]), enumerate(sp)):
            # An entry of t is positive, and it equals one of s if the two weights have this difference.
            gap = form.k2 - p - d + q + 1
            entry = min(mu, lam + gap)
            if entry >= max(abs(so[q + steps]) if q + steps < form.m else 0, lam - steps + gap, m + gap):
                row = (*so[:q], *(min(x, entry) for x in so[q:m]), *sp[:p], *(min(x, entry - gap) for x in sp[p:]))
                where = f"the step from uosp({d + 1}|{2 * form.k2}) to uosp({d}|{2 * form.k2}) gives a factor with"
                _require_typical(SplitForm(d, form.k2), row, where)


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
    if orthonormal not in (True, False):
        raise TypeError(f"orthonormal must be True or False, not {orthonormal!r}")
    if not isinstance(normalization, str) or normalization not in ("default", "closed"):
        raise ValueError(f"the normalization must be 'default' or 'closed', not {normalization!r}")
    is_closed = normalization == "closed"
    if orthonormal and form.k2 and not is_closed:
        raise ValueError("with fermionic rows, only the basis with normalization='closed' can be orthonormal")
    so, sp = highest_weight(form.k1, form.k2, weight.so(), weight.sp())
    top = compact(so + sp)
    if is_closed and atypical_roots(form.k1, form.k2, so, sp):
        patterns = atypical_patterns(form, so, sp)
    else:
        advice = ", and normalization='closed' reaches some atypical modules"
        _require_typical(form, top, f"the module of {raw_form(algebra)} itself has", advice)
        _require_typical_chain(form, top)
        patterns = algebra.basis_patterns(so, sp) if form.k2 else OrthogonalPatterns(form.k1, so)
    algebra = algebra.cartan_subalgebra().ambient()
    if orthonormal and (algebra.base_ring() is gaussian_field() or (is_closed and algebra.base_ring() is QQ)):
        algebra = algebra.change_ring(RadicalField())
    if is_closed:
        return ClosedModule(algebra, top, patterns, bool(orthonormal))
    way_out = limits.CHAIN_DIMENSION.way_out
    limit = limits.CHAIN_DIMENSION if form.k2 else limits.DIMENSION
    limit.check(patterns.cardinality(), "the basis of patterns has dimension {}", way_out)
    limits.MODULE_RANK.check(form.rank, "a simple module is asked for at the rank {}", way_out)
    return ChainModule(algebra, top) if form.k2 else OrthogonalModule(algebra, top, bool(orthonormal))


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
        self._is_normalized = orthonormal
        super().__init__(algebra, top, OrthogonalPatterns(algebra.sizes()[0], top))

    def _recipe(self) -> tuple[Any, ...]:
        return self._superalgebra, "gelfand_tsetlin_module", self._top, (), self._is_orthonormal

    @cached_method
    def _basis(self) -> OrthogonalBasis:
        return OrthogonalBasis(self._datum.k1, self._indices)

    @cached_method
    def _rotation(self, key: Sequence[int]) -> Entries:
        ring, norms = self.base_ring(), self._basis().squared_norms
        entries = self._basis().operator(*key)
        if ring is not gaussian_field():
            entries = {position: as_scalar(ring, value, "an entry") for position, value in entries.items()}
        if not self._is_orthonormal:
            return entries
        roots = {norm: _square_root(ring, norm) for norm in set(norms)}
        return {
            (i, j): value if norms[i] == norms[j] else value * roots[norms[i]] * roots[norms[j]] / norms[j]
            for (i, j), value in entries.items()
        }

    def _operator(self, x: Element) -> Entries:
        return combine((self._rotation(key), value) for key, value in x)

    def _unscaled_operator(self, x: Element) -> Entries:
        return combine((self._basis().operator(*key), value) for key, value in x)

    def _squared_lengths(self) -> list[Rational]:
        return self._basis().squared_norms

    def _contravariant_entries(self) -> Entries:
        return {(n, n): QQ(1 if self._is_normalized else square) for n, square in enumerate(self._squared_lengths())}

    def _scale(self, rows: Rows) -> RingElement:
        position = self._locate(from_raw(self._indices, rows))
        scale = self._basis().scales[position]
        return scale / RadicalField()(self._squared_lengths()[position]).sqrt() if self._is_normalized else scale

    def _to_closed(self, rows: Rows) -> Image:
        return {rows: self._scale(rows)}

    def _from_closed(self, rows: Rows) -> Image:
        return {rows: ~self._scale(rows)}

    def squared_norm(self, pattern: Element) -> Rational:
        """
        Return the squared length of a basis vector, where that of the first is 1.

        EXAMPLES::

            sage: V = uosp(3, 0).gelfand_tsetlin_module([1])
            sage: [V.squared_norm(pattern) for pattern in V.basis().keys()]
            [1, 2, 1]
        """
        position = self._place(pattern)
        return QQ(1 if self._is_orthonormal else self._basis().squared_norms[position])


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
        bosonic = [top for _, _, top in self._highest_weights(pattern)[1 : self._datum.k1 + 1]]
        return (*bosonic, *map(compact, pattern.symplectic_pattern().rows()[1:]), ())

    @cached_method
    def _basis(self) -> ChainBasis:
        return ChainBasis(self._datum, self._top, map(self._path, self._indices))

    def _operator(self, x: Element) -> Entries:
        coefficients = self._datum.from_standard(raw_form(x), x.base_ring(), chain=True)
        with interrupts_between_calls():
            return combine((self._basis().operator(key), value) for key, value in coefficients.items())

    @cached_method
    def _conversions(self) -> list[dict[Rows, Image]]:
        """Return the isomorphism to the closed basis, and its inverse."""
        exact, k1 = over_exact_field(self._superalgebra), self._datum.k1
        modules = self, ClosedModule(exact, self._top, self._indices, False)
        keys = [(i, j) for i, j in exact.indices() if abs(i - j) == 1]
        generators = [[module._operator(exact.monomial(key)) for module in modules] for key in keys]
        rows = list(map(raw_form, self._indices))
        labels = [(r[:k1], r[k1::2], pattern.symplectic_weight()) for r, pattern in zip(rows, self._indices)]
        return [
            {rows[j]: {rows[i]: c for i, c in column.items()} for j, column in columns.items()}
            for columns in isomorphism(generators, labels)
        ]

    def _to_closed(self, rows: Rows) -> Image:
        return self._conversions()[0][rows]

    def _from_closed(self, rows: Rows) -> Image:
        return self._conversions()[1][rows]
