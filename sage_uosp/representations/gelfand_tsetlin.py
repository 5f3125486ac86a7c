r"""
Simple modules in bases that are indexed by patterns

The chain is `\mathfrak{osp}(k_1|2k_2) \supset \mathfrak{osp}(k_1 - 1|2k_2) \supset \cdots \supset \mathfrak{sp}(2k_2)
\supset \mathfrak{sp}(2k_2 - 2) \supset \cdots`, where each subalgebra keeps the last rows, as in ``g.embed``. The
vector of a pattern lies in a simple submodule of each subalgebra, and the pattern gives the highest weight of that
submodule.

For `k_2 = 0` the keys are orthogonal patterns. Otherwise they are basis patterns, and the module must be typical and
have only typical factors down the chain. A typical factor splits off, so each restriction is then a direct sum.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core import limits
from sage_uosp._core.kinds import from_kernel, kernel_of
from sage_uosp._core.rings import gaussian_field
from sage_uosp.algebras.matrix_algebra import over_exact_field
from sage_uosp.algebras.root_datum import Coordinates, Key, compact, minus
from sage_uosp.algebras.scalars import as_scalar
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.algebras.split import SplitForm
from sage_uosp.algebras.uosp import uosp
from sage_uosp.algebras.weights import atypical_roots, highest_weight
from sage_uosp.patterns.orthogonal import OrthogonalPatterns
from sage_uosp.representations._interrupts import interrupts_between_calls
from sage_uosp.representations._model import Model, Stage, diagonalized
from sage_uosp.representations.chain_basis import ChainBasis, Path
from sage_uosp.representations.orthogonal_basis import OrthogonalBasis
from sage_uosp.representations.simple import OrthosymplecticModule, checked_top
from sage_uosp.superlinear.radicals import RadicalField

MAX_CHAIN_DIMENSION = limits.CHAIN_DIMENSION.value


def _require_typical(form: SplitForm, top: Coordinates, where: str) -> None:
    so, sp = top[: form.m], top[form.m :]
    roots = atypical_roots(form.k1, form.k2, so, sp)
    if roots:
        raise ValueError(
            f"patterns index a basis only if every step of the chain is typical, but {where} so = {list(so)} and "
            f"sp = {list(sp)}, which is atypical for the root {roots[0]}; simple_module has a weight basis"
        )


def gelfand_tsetlin_module(algebra: Parent, weight: Element, orthonormal: bool) -> PatternModule:
    """
    Return the simple module with the highest weight ``weight`` in the basis of its patterns.

    EXAMPLES::

        sage: uosp(3, 2).gelfand_tsetlin_module([1], [1])
        Traceback (most recent call last):
        ...
        ValueError: patterns index a basis only if every step of the chain is typical, but the step from uosp(3|2) to
        uosp(2|2) gives a factor with ...
    """
    form = kernel_of(weight.parent().lie_superalgebra())
    if orthonormal not in (True, False):
        raise TypeError(f"orthonormal must be True or False, not {orthonormal!r}")
    if orthonormal and form.k2:
        raise ValueError("only the basis for so(k), where the fermionic size is 0, can be orthonormal")
    if form.k2:
        highest_weight(form.k1, form.k2, weight.so(), weight.sp())
        _require_typical(form, kernel_of(weight), f"the module of {kernel_of(algebra)} itself has")
    top, dimension = checked_top(weight)
    limit = limits.CHAIN_DIMENSION if form.k2 else limits.DIMENSION
    limit.check(dimension, "the basis of patterns has dimension {}", limits.CHAIN_DIMENSION.way_out)
    algebra = algebra.cartan_subalgebra().ambient()
    if form.k2:
        return ChainModule(algebra, top)
    if orthonormal and algebra.base_ring() is gaussian_field():
        algebra = algebra.change_ring(RadicalField())
    return OrthogonalModule(algebra, top, bool(orthonormal))


class PatternModule(OrthosymplecticModule):
    """
    A simple module whose basis is indexed by patterns and adapted to the chain.

    EXAMPLES::

        sage: V = uosp(3, 0).gelfand_tsetlin_module([1])
        sage: V.basis().keys()
        Orthogonal patterns of SO(3) with top row [1]
        sage: V.monomial([[1], [0]])
        v[[1], [0]]
    """

    def __init__(self, algebra: uosp, top: Coordinates, patterns: Parent) -> None:
        self._top = top
        super().__init__(algebra, patterns)

    def _short_name(self) -> str:
        return "GT " + super()._short_name()

    def _repr_(self) -> str:
        return f"Simple module {super()._short_name()} of {self._datum} in a Gelfand-Tsetlin basis"

    def _repr_term(self, key: Any) -> str:
        return f"v[{repr(key)[1:-1]}]"

    def _latex_term(self, key: Any) -> str:
        return rf"\left\vert {key._latex_()} \right\rangle"

    @cached_method
    def _positions(self) -> dict[Any, int]:
        return {pattern: position for position, pattern in enumerate(self._indices)}

    def _locate(self, key: Hashable) -> int:
        try:
            return self._positions()[self._indices(key)]
        except ValueError:
            raise KeyError(key) from None

    def _highest_weights(self, pattern: Any) -> list[tuple[int, int, Coordinates]]:
        """
        Return ``(k1, k2, highest weight)`` for each algebra of the chain, this one first and the zero algebra last.
        """
        raise NotImplementedError

    def chain_weights(self, pattern: Element) -> dict[Any, Any]:
        """
        Return the highest weight, for each algebra of the chain, of the simple submodule that holds a basis vector.

        EXAMPLES::

            sage: V = uosp(2, 2).gelfand_tsetlin_module([1/2], [1])
            sage: [(h.sizes(), w) for h, w in V.chain_weights(V.basis().keys()[2]).items()]
            [((2, 2), delta_1 + 1/2*epsilon_1), ((1, 2), delta_1), ((0, 2), 0)]
        """
        result = {}
        for k1, k2, top in self._highest_weights(self._indices.unrank(self._place(pattern))):
            if k1 // 2 + k2:
                algebra = uosp(k1, 2 * k2, self.base_ring())
                result[algebra] = from_kernel(algebra.weight_space(), top)
        return result


class OrthogonalModule(PatternModule):
    r"""
    A simple module of `\mathfrak{so}(k)` in the basis of Gelfand and Tsetlin.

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

    def __init__(self, algebra: uosp, top: Coordinates, orthonormal: bool) -> None:
        self._is_orthonormal = orthonormal
        super().__init__(algebra, top, OrthogonalPatterns(algebra.sizes()[0], top))

    def _recipe(self) -> tuple[Any, ...]:
        return self._superalgebra, "gelfand_tsetlin_module", self._top, (), self._is_orthonormal

    def _repr_(self) -> str:
        return super()._repr_().replace(" in a ", " in an orthonormal " if self._is_orthonormal else " in a ")

    def _parity(self, position: int) -> int:
        return 0

    def _highest_weights(self, pattern: Any) -> list[tuple[int, int, Coordinates]]:
        return [(d, 0, row) for d, row in zip(range(self._datum.k1, 1, -1), pattern.rows())]

    @cached_method
    def _basis(self) -> OrthogonalBasis:
        return OrthogonalBasis(self._datum.k1, [pattern.rows() for pattern in self._indices])

    @cached_method
    def _rotation(self, key: Sequence[int]) -> Entries:
        ring, norms = self.base_ring(), self._basis().squared_norms
        entries = self._basis().operator(*key)
        if ring is not gaussian_field():
            entries = {position: as_scalar(ring, value, "an entry") for position, value in entries.items()}
        if not self._is_orthonormal:
            return entries
        try:
            roots = {norm: ring(ring(norm).sqrt()) for norm in set(norms)}
        except (TypeError, ValueError, ArithmeticError, NotImplementedError):
            raise ValueError(
                f"the orthonormal basis needs square roots that {ring} lacks: use the default base ring, QQbar or CDF"
            ) from None
        return {
            (i, j): value if norms[i] == norms[j] else value * roots[norms[i]] * roots[norms[j]] / norms[j]
            for (i, j), value in entries.items()
        }

    def _operator(self, x: Element) -> Entries:
        return combine((self._rotation(key), value) for key, value in x)

    def _diagonalized(self, chain: bool) -> Model:
        exact, basis = over_exact_field(self._superalgebra), self._basis()

        def stages() -> list[Stage]:
            roots = {(n, n): RadicalField()(norm).sqrt() for n, norm in enumerate(basis.squared_norms)}
            return [(roots, {place: ~root for place, root in roots.items()})]

        def operator(key: Key) -> Entries:
            x = from_kernel(exact, self._datum.to_standard(key, exact.base_ring(), chain))
            return combine((basis.operator(*a), value) for a, value in x)

        return diagonalized(self._datum, self._parities(), operator, stages if self._is_orthonormal else list)

    def _weight_model(self) -> Model:
        return self._diagonalized(False)

    @cached_method
    def _aligned_model(self) -> Model:
        return self._diagonalized(True) if self._datum.k1 % 2 else self._model()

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

    def __init__(self, algebra: uosp, top: Coordinates) -> None:
        m = algebra.sizes()[0] // 2
        super().__init__(algebra, top, algebra.basis_patterns(top[:m], top[m:]))
        steps = {step for pattern in self._indices for step in self._highest_weights(pattern) if step[0] >= 2}
        for k1, k2, weight in sorted(steps, reverse=True):
            where = f"the step from uosp({k1 + 1}|{2 * k2}) to uosp({k1}|{2 * k2}) gives a factor with"
            _require_typical(SplitForm(k1, k2), weight, where)

    def _recipe(self) -> tuple[Any, ...]:
        return self._superalgebra, "gelfand_tsetlin_module", *self._highest_rows()

    def _parity(self, position: int) -> int:
        return int(self._indices.unrank(position).parity())

    def _highest_weights(self, pattern: Element) -> list[tuple[int, int, Coordinates]]:
        form, sp = self._datum, self._highest_rows()[1]
        so_rows = [*pattern.orthogonal_pattern().rows(), ()]
        weights = []
        for d, so, row in zip(range(form.k1, 0, -1), so_rows, pattern.rectangle()):
            weights.append((d, form.k2, compact((*so, *sp))))
            sp = minus(sp, row)
        rows = [*pattern.symplectic_pattern().rows()[::2], ()]
        return weights + [(0, len(row), compact(row)) for row in rows]

    def _path(self, pattern: Element) -> Path:
        bosonic = [top for _, _, top in self._highest_weights(pattern)[1 : self._datum.k1 + 1]]
        return (*bosonic, *map(compact, pattern.symplectic_pattern().rows()[1:]), ())

    @cached_method
    def _basis(self) -> ChainBasis:
        return ChainBasis(self._datum, self._top, map(self._path, self._indices))

    def _operator(self, x: Element) -> Entries:
        coefficients = self._datum.from_standard(kernel_of(x), x.base_ring(), chain=True)
        with interrupts_between_calls():
            return combine((self._basis().operator(key), value) for key, value in coefficients.items())

    def _weight_model(self) -> Model:
        exact = over_exact_field(self._superalgebra)
        return diagonalized(self._datum, self._parities(), lambda key: self._operator(self._datum_element(key, exact)))
