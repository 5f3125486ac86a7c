"""
The methods of a module that need only its character
"""

from __future__ import annotations

from functools import cache, partial
from typing import Any

from sage.arith.functions import lcm
from sage.misc.cachefunc import cached_method
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import paced
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.plots import plot_weight_table, plot_weights
from sage_uosp.algebras.root_datum import RawWeight, compact, euclidean
from sage_uosp.algebras.subalgebras import Subalgebra
from sage_uosp.representations._arguments import merged
from sage_uosp.representations.characters._composition import composition_labels
from sage_uosp.representations.characters._freudenthal import dominant_multiplicities, weight_multiplicity
from sage_uosp.representations.characters.character_rings import laurent_polynomial
from sage_uosp.representations.characters.even_decomposition import (
    Graded,
    Multiplicities,
    by_parity,
    decomposed,
    from_the_top,
    require_few_weights,
    summed,
    weight_multiplicities,
)


class CharacterMethods:
    """
    The character of a module and what follows from it. No matrix is built for these.

    EXAMPLES::

        sage: V = uosp(4, 4).simple_module([2, 1], [7, 6])
        sage: V.dimension(), len(V.even_decomposition())
        (286720, 101)
    """

    def _decomposition(self: Parent) -> Graded:
        """Return the highest weights and the parities of the even components. The caller must not change them."""
        return decomposed(self._datum, self._model().dimensions.items())

    def _components(self: Parent) -> Graded:
        """Return the same from the top, if they are weights of the whole algebra."""
        if self._datum.rank < self._datum.whole.rank:
            raise ValueError(f"this needs the whole Cartan subalgebra, which {self._datum} does not contain")
        return from_the_top(self._datum, self._decomposition())

    def _all_weights(self: Parent) -> Graded:
        """Return the multiplicities of the weights and parities, in any order."""
        if self._is_simple_by_construction:
            require_few_weights(self._datum, self._top_label()[:1])
        return by_parity(partial(weight_multiplicities, self._datum), self._decomposition())

    @cached_method
    def _graded_weights(self: Parent) -> Graded:
        """Return the same from the top. The caller must not change them."""
        return from_the_top(self._datum, self._all_weights())

    @cached_method
    def _multiplicities(self: Parent) -> Multiplicities:
        return summed((weight, n) for (weight, _), n in self._graded_weights().items())

    def _dominant_weights(self: Parent, needs_parities: bool = True) -> Graded:
        """Return the weights that are dominant for the even part. Without their parities, that is half the work."""
        form = self._datum
        if isinstance(self.lie_superalgebra(), Subalgebra):
            roots, terms = form.even_simple_roots, self._graded_weights().items()
            return {key: n for key, n in terms if all(euclidean(key[0], root) >= 0 for root in roots)}
        limits.ROOT_RANK.check(form.rank, "weights are asked for at the rank {}", limits.WEIGHTS.way_out)
        tops = summed(((top, odd if needs_parities else 0), n) for (top, odd), n in self._decomposition().items())
        return from_the_top(form, by_parity(partial(dominant_multiplicities, form), tops))

    @cached_method
    def _factor_labels(self: Parent) -> Graded:
        """Return the highest weights and the parities of the composition factors, for uosp and gl."""
        if self._is_simple_by_construction:
            return {self._top_label(): 1}
        return composition_labels(self._datum, self._decomposition())

    def _eigenvalues(self: Parent, position: int, v: Element, image: Element) -> set[Any]:
        """Return the eigenvalues of a Cartan element that a vector with this image may have."""
        return {weight[position] for weight in self._multiplicities()}

    def _weight_space(self: Parent) -> Parent:
        algebra = self.lie_superalgebra()
        if not self._datum.has_weights:
            raise ValueError(f"there are no weights, since {self._datum} has no Cartan subalgebra in the standard one")
        return (algebra.ambient() if isinstance(algebra, Subalgebra) else algebra).weight_space()

    def _as_weight(self: Parent, weight: RawWeight) -> Element:
        return from_raw(self._weight_space(), self._datum.extended(weight))

    def _extended_weights(self: Parent) -> Graded:
        """Return the weights and parities in the coordinates of the whole algebra."""
        self._weight_space()
        return {(self._datum.extended(weight), odd): n for (weight, odd), n in self._graded_weights().items()}

    def _supertrace(self: Parent) -> Integer:
        """Return the dimension of the even part minus that of the odd part."""
        return self.dimension() - 2 * sum(self._parities())

    def superdimension(self: Parent) -> tuple[Any, Any]:
        """
        Return the dimensions of the even part and of the odd part. The supertrace of 1 is their difference.

        EXAMPLES::

            sage: uosp(3, 2).simple_module([1], [3]).superdimension()
            (30, 30)
        """
        odd = (self.dimension() - self._supertrace()) // 2
        return self.dimension() - odd, odd

    def even_decomposition(self: Parent) -> dict[tuple[Any, Any], Any]:
        """
        Return the multiplicity of each simple module of so + sp, by its rows ``(so, sp)``. This sum is direct.

        For gl, these are the modules of its even part. For a subalgebra, they are those of its largest reductive
        subalgebra that contains the Cartan subalgebra.

        OUTPUT: a dictionary from pairs ``(so, sp)`` of tuples to integers, from the highest weight down

        ALGORITHM:

        A simple module is a sum of Euler characters, which Weyl's group straightens. Our short form of that sum is
        checked on cases, not proved. A tensor product takes the rule of Brauer and Klimyk.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().even_decomposition()
            {((0,), (1,)): 1, ((1,), (0,)): 1}

        .. SEEALSO:: :meth:`composition_factors`, :meth:`weight_multiplicities`, :meth:`plot`

        REFERENCES:

        - [Kac1978]_ and [GS]_, for the characters
        - [Hum1972]_, section 24, for tensor products
        """
        m, terms = self._datum.m, self._components()
        rational, integral = cache(QQ.__call__), cache(lambda b: ZZ(b) if b in ZZ else b)
        return {
            (tuple(map(rational, weight[:m])), tuple(map(integral, weight[m:]))): ZZ(multiplicity)
            for weight, multiplicity in summed((weight, n) for (weight, _), n in terms.items()).items()
        }

    def weight_multiplicities(self: Parent, dominant: bool = False) -> dict[Any, Any]:
        """
        Return the dimension of each weight space.

        INPUT:

        - ``dominant`` -- whether to list only the weights that are dominant for the even part. Its Weyl group gives
          the others. They are far fewer, so this reaches larger modules.

        OUTPUT: a dictionary from weights to positive integers

        ALGORITHM:

        Freudenthal's formula gives the dominant weights of the even components. All weights are their orbits for so and
        sp above rank 2, and otherwise come from Demazure's formula.

        EXAMPLES::

            sage: uosp(1, 2).standard_module().weight_multiplicities()
            {-delta_1: 1, 0: 1, delta_1: 1}
            sage: uosp(7, 0).adjoint_module().weight_multiplicities(dominant=True)
            {0: 3, epsilon_1: 1, epsilon_1 + epsilon_2: 1}

        .. SEEALSO:: :meth:`weight_multiplicity`, :meth:`character`, :meth:`plot`

        REFERENCES:

        - [Hum1972]_, section 22.3
        """
        space, form = self._weight_space(), self._datum
        if dominant:
            found = summed((weight, n) for (weight, _), n in self._dominant_weights(needs_parities=False).items())
        else:
            found = self._multiplicities()
        return {from_raw(space, form.extended(weight)): ZZ(n) for weight, n in found.items()}

    def weight_multiplicity(self: Parent, so: object = None, sp: object = None) -> Integer:
        """
        Return the dimension of one weight space, which is given by its two rows or as a weight.

        ALGORITHM:

        Freudenthal's formula for the rows of the even components. It visits only the dominant weights above this one.

        EXAMPLES::

            sage: L = uosp(5, 4).simple_module([2, 1], [4, 3])
            sage: L.weight_multiplicity([0, 0], [0, 0]), L.weight_multiplicity(L.highest_weight())
            (728, 1)

        .. SEEALSO:: :meth:`weight_multiplicities`

        REFERENCES:

        - [Hum1972]_, section 22.3
        """
        weight = self._weight_space()(so, sp)
        if isinstance(self.lie_superalgebra(), Subalgebra):
            return self.weight_multiplicities().get(weight, ZZ.zero())
        return ZZ(weight_multiplicity(self._datum, self._decomposition(), compact(raw_form(weight))))

    def _polynomial(self: Parent, odd_sign: int, denominator: int | None) -> RingElement:
        m, rank, weights = self._datum.whole.m, self._datum.whole.rank, self._extended_weights()
        denominators = {(q < m, QQ(x).denominator()) for w, _ in weights for q, x in enumerate(w) if type(x) is not int}
        least, fermionic = (int(lcm([1, *(d for row, d in denominators if row == is_so)])) for is_so in (True, False))
        n = least if denominator is None else as_integer(denominator, "the denominator", minimum=1)
        if n % least:
            raise ValueError(f"the denominator must be a multiple of {least}, that of the weights, not {n}")
        terms = summed(
            (tuple(int((n if q < m else fermionic) * entry) for q, entry in enumerate(weight)), number * odd_sign**odd)
            for (weight, odd), number in weights.items()
        )
        return laurent_polynomial(m, rank - m, (n, fermionic), terms)

    def _character(self: Parent, odd_sign: int, u: Any, denominator: Any) -> RingElement:
        if u is None:
            return self._polynomial(odd_sign, denominator)
        if denominator is not None:
            raise TypeError("a character takes a group element or a denominator, not both")
        from sage_uosp.representations.wigner._group_arguments import is_group_like
        from sage_uosp.representations.wigner.peter_weyl import character_value

        return character_value(self, u, odd_sign) if is_group_like(u) else self._polynomial(odd_sign, u)

    def character(self: Parent, u: object = None, denominator: Any = None) -> RingElement:
        r"""
        Return the character, a Laurent polynomial in ``x1``, ... for the `e^{\epsilon_q}` and ``y1``, ... for the
        `e^{\delta_p}`.

        A spinor module has the variables ``sqrt_x1``, ... for the `e^{\epsilon_q/2}` instead, and a module of
        `\mathfrak{osp}(2|2k_2)` may need ``root3_x1`` and so on. ``x1`` coerces to ``sqrt_x1^2`` and to
        ``root3_x1^3``. To combine roots of which neither is a power of the other, give them one ``denominator``.
        A fractional fermionic row of gl gets ``sqrt_y1`` and so on in the same way. LaTeX shows fractional powers.
        ``subs(x1=4)`` takes the positive root; any value that is not a positive number must be given for the root.

        For anything ``u`` that ``wigner_matrix`` takes, return the trace of that matrix instead. A number in the place
        of ``u`` is the denominator. At a diagonal matrix, and at a product of rotations in the pairs of bosonic rows,
        the value is a sum over the weights and needs no Wigner matrix. For gl, the diagonal need not be unitary.

        EXAMPLES::

            sage: g = uosp(3, 2)
            sage: g.standard_module().character()
            x1 + y1 + 1 + y1^-1 + x1^-1
            sage: uosp(3, 0).simple_module([1/2]).character()
            sqrt_x1 + sqrt_x1^-1
            sage: latex(_)
            x_{1}^{1/2} + x_{1}^{-1/2}
            sage: uosp(3, 0).simple_module([1]).character(denominator=2)
            sqrt_x1^2 + 1 + sqrt_x1^-2
            sage: S = g.simple_module([1/2], [1])
            sage: S.tensor(S).character() == S.character()^2
            True
            sage: uosp(3, 0).simple_module([2]).character(UOSp(3, 0)(diagonal_matrix([-1, -1, 1])))
            1

        .. SEEALSO:: :meth:`supercharacter`, :meth:`even_decomposition`
        """
        return self._character(1, u, denominator)

    def supercharacter(self: Parent, u: object = None, denominator: Any = None) -> RingElement:
        """
        Return the :meth:`character` of the even part minus that of the odd part.

        Its value at a group element, unlike that of the character, depends on the conjugacy class only.

        EXAMPLES::

            sage: V = uosp(3, 2).standard_module()
            sage: V.supercharacter()
            x1 - y1 + 1 - y1^-1 + x1^-1
            sage: V.supercharacter(UOSp(3, 2).generic_matrix())
            u_0_0 + u_1_1 + u_2_2 - u_3_3 - u_4_4

        .. SEEALSO:: :meth:`character`, :meth:`~sage_uosp.algebras.classical.ClassicalSuperalgebra.supercharacter_ring`
        """
        return self._character(-1, u, denominator)

    def composition_factors(self: Parent) -> dict[Any, Any]:
        """
        Return the simple factors of a composition series, with their multiplicities.

        They follow from the character. The module need not be their direct sum. For a subalgebra they come from
        :meth:`socle_layers` instead, and each factor is a subquotient of this module.

        OUTPUT: a dictionary from simple modules to integers, in which a module and its parity shift are different keys

        ALGORITHM:

        The characters of simple modules are subtracted from the top, as sums of even components.

        EXAMPLES:

        Here the Casimir element is not diagonalizable, so the sum is not direct::

            sage: V = uosp(2, 2).standard_module()
            sage: T = V.tensor(V)
            sage: sorted((L.dimension(), n) for L, n in T.composition_factors().items())
            [(1, 2), (3, 1), (3, 1), (8, 1)]
            sage: T.casimir_matrix().minpoly().is_squarefree()
            False

        .. SEEALSO::

            :meth:`~sage_uosp.representations.category.structure_methods.StructureMethods.socle_layers`,
            :meth:`~sage_uosp.representations.category.structure_methods.StructureMethods.indecomposable_summands`

        REFERENCES:

        - [GS]_, for the simple characters
        """
        algebra = self.lie_superalgebra()
        if isinstance(algebra, Subalgebra):
            way_out = "even_decomposition() needs none, and neither do the factors for a smaller uosp or gl"
            limits.DIMENSION.check(self.dimension(), "a subalgebra needs matrices, at the dimension {}", way_out)
            return merged(pair for layer in self.socle_layers() for pair in layer.items())
        found = self._factor_labels()
        labels, simple = paced(found.items(), len(found), 100 * len(found), "simple modules"), algebra.simple_module()
        return {simple._sibling(label): ZZ(n) for label, n in labels}

    def plot(self: Parent, projection: object = None, view: str | None = None, **options: object) -> SageObject:
        r"""
        Draw the weights, as discs if they are even and as squares if they are odd, with a ring around the highest.

        A number in a marker is a multiplicity above 1, and ``2|1`` gives the even and the odd one.

        INPUT:

        - ``projection`` -- (optional) the point of the plane for each `\epsilon_q`, then for each `\delta_p`. Where
          weights fall on one point, their multiplicities add up.
        - ``view`` -- (optional) one of

          - ``'weights'``: all weights, in an oblique projection above rank 2; the default up to rank 2, and with a
            ``projection``
          - ``'components'``: the :meth:`even_decomposition`, as a table with a column for each ``so`` and a row for
            each ``sp``; the default above rank 2
          - ``'dominant'``: such a table of the weights that are dominant for the even part; the default above rank 2
            for an ordinary algebra or a subalgebra

        - ``options`` -- those of Sage's ``show``

        EXAMPLES::

            sage: uosp(3, 2).simple_module([1], [3]).plot()
            Graphics object consisting of ... graphics primitives
            sage: V = uosp(4, 4).simple_module([2, 1], [4, 3])
            sage: V.plot()
            Graphics object consisting of ... graphics primitives
            sage: V.plot(view='dominant')
            Graphics object consisting of ... graphics primitives

        .. SEEALSO:: :meth:`weight_multiplicities`, :meth:`weight_diagram`, :meth:`plot_socle_layers`
        """
        self._weight_space()
        form, whole = self._datum, self._datum.whole
        if view is None:
            table = "components" if form is whole and all(form.sizes) else "dominant"
            view = table if projection is None and whole.rank > 2 else "weights"
        views = {
            "weights": (self._graded_weights, ""),
            "components": (self._components, "The components under the even part"),
            "dominant": (self._dominant_weights, "The weights that are dominant for the even part"),
        }
        if not isinstance(view, str) or view not in views:
            raise ValueError(f"the view must be 'weights', 'components' or 'dominant', not {view!r}")
        if projection is not None and view != "weights":
            raise ValueError(f"a projection belongs to the view 'weights', not to {view!r}")
        terms, title = views[view]
        groups: dict[str, Multiplicities] = {"even": {}, "odd": {}}
        for (weight, odd), multiplicity in terms().items():
            groups["odd" if odd else "even"][form.extended(weight)] = multiplicity
        top = max([*groups["even"], *groups["odd"]], key=whole.height_key, default=None)
        if view == "weights":
            return plot_weights(whole, groups, projection, [], options, top)
        return plot_weight_table(whole, groups, title, options, top)
