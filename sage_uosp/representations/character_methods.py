"""
The methods of a module that need only its character
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.arith.functions import lcm
from sage.misc.cachefunc import cached_method
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.sage_object import SageObject

from sage_uosp._core.kinds import from_kernel
from sage_uosp._core.reading import as_integer
from sage_uosp.algebras.plots import plot_weights
from sage_uosp.algebras.split import Coordinates, SplitForm
from sage_uosp.representations.character_rings import laurent_polynomial
from sage_uosp.representations.characters import Multiplicities, even_dimension, weight_multiplicities


class CharacterMethods:
    """
    The character of a module and what follows from it. No matrix is built for these.

    EXAMPLES::

        sage: V = uosp(4, 4).simple_module([2, 1], [7, 6])
        sage: V.dimension(), len(V.even_decomposition())
        (286720, 101)
    """

    _uosp: Any
    _split: SplitForm
    _shift: int
    dimension: Callable[[], Integer]

    def _decomposition(self) -> Multiplicities:
        """Return the multiplicities of the highest weights for so + sp. The caller must not change them."""
        raise NotImplementedError

    @cached_method
    def _multiplicities(self) -> Multiplicities:
        """Return the multiplicities of the weights, from the highest down. The caller must not change them."""
        return self._from_the_top(weight_multiplicities(self._split, self._decomposition()))

    def _from_the_top(self, terms: Multiplicities) -> Multiplicities:
        return {weight: terms[weight] for weight in sorted(terms, key=self._split.height_key, reverse=True)}

    def _is_odd(self, weight: Coordinates) -> int:
        return self._split.parity(weight) ^ self._shift

    def _supertrace(self) -> Integer:
        """Return the dimension of the even part minus that of the odd part."""
        terms = self._decomposition().items()
        return ZZ(sum((-1) ** self._is_odd(weight) * n * even_dimension(self._split, weight) for weight, n in terms))

    def superdimension(self) -> tuple[Any, Any]:
        """
        Return the dimensions of the even part and of the odd part. The supertrace of 1 is their difference.

        EXAMPLES::

            sage: uosp(3, 2).simple_module([1], [3]).superdimension()
            (30, 30)
        """
        odd = (self.dimension() - self._supertrace()) // 2
        return self.dimension() - odd, odd

    def even_decomposition(self) -> dict[tuple[Any, Any], Any]:
        """
        Return the multiplicity of each simple module of so + sp, by its rows ``(so, sp)``. This sum is direct.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().even_decomposition()
            {((0,), (1,)): 1, ((1,), (0,)): 1}
        """
        m = self._split.m
        return {
            (tuple(map(QQ, weight[:m])), tuple(map(ZZ, weight[m:]))): ZZ(multiplicity)
            for weight, multiplicity in self._from_the_top(self._decomposition()).items()
        }

    def weight_multiplicities(self) -> dict[Any, Any]:
        """
        Return the dimension of each weight space.

        EXAMPLES::

            sage: uosp(1, 2).standard_module().weight_multiplicities()
            {-delta_1: 1, 0: 1, delta_1: 1}
        """
        space = self._uosp.weight_space()
        return {from_kernel(space, weight): ZZ(multiplicity) for weight, multiplicity in self._multiplicities().items()}

    def _polynomial(self, odd_sign: int, denominator: int | None) -> RingElement:
        form = self._split
        least = lcm([ZZ.one(), *(QQ(entry).denominator() for weight in self._decomposition() for entry in weight)])
        n = int(least) if denominator is None else as_integer(denominator, "the denominator", minimum=1)
        if n % least:
            raise ValueError(f"the denominator must be a multiple of {least}, that of the weights, not {n}")
        terms = {
            tuple(int(n * entry) for entry in weight[: form.m]) + tuple(map(int, weight[form.m :])): (
                odd_sign * multiplicity if self._is_odd(weight) else multiplicity
            )
            for weight, multiplicity in self._multiplicities().items()
        }
        return laurent_polynomial(form.m, form.k2, n, terms)

    def character(self, denominator: Any = None) -> RingElement:
        r"""
        Return the character, a Laurent polynomial in ``x1``, ... for the `e^{\epsilon_q}` and ``y1``, ... for the
        `e^{\delta_p}`.

        A spinor module has the variables ``sqrt_x1``, ... for the `e^{\epsilon_q/2}` instead, and a module of
        `\mathfrak{osp}(2|2k_2)` may need ``root3_x1`` and so on. ``x1`` coerces to ``sqrt_x1^2`` and to
        ``root3_x1^3``. To combine roots of which neither is a power of the other, give them one ``denominator``.

        EXAMPLES::

            sage: g = uosp(3, 2)
            sage: g.standard_module().character()
            x1 + y1 + 1 + y1^-1 + x1^-1
            sage: uosp(3, 0).simple_module([1/2]).character()
            sqrt_x1 + sqrt_x1^-1
            sage: uosp(3, 0).simple_module([1]).character(denominator=2)
            sqrt_x1^2 + 1 + sqrt_x1^-2
            sage: S = g.simple_module([1/2], [1])
            sage: S.tensor(S).character() == S.character()^2
            True
        """
        return self._polynomial(1, denominator)

    def supercharacter(self, denominator: Any = None) -> RingElement:
        """
        Return the :meth:`character` of the even part minus that of the odd part.

        EXAMPLES::

            sage: uosp(3, 2).standard_module().supercharacter()
            x1 - y1 + 1 - y1^-1 + x1^-1
        """
        return self._polynomial(-1, denominator)

    def composition_factors(self) -> dict[Any, Any]:
        """
        Return the simple factors of a composition series, with their multiplicities.

        They follow from the character. The module need not be their direct sum.

        EXAMPLES:

        Here the Casimir element is not diagonalizable, so the sum is not direct::

            sage: V = uosp(2, 2).standard_module()
            sage: T = V.tensor(V)
            sage: sorted((L.dimension(), n) for L, n in T.composition_factors().items())
            [(1, 2), (3, 1), (3, 1), (8, 1)]
            sage: T.casimir_matrix().minpoly().is_squarefree()
            False
        """

        space, rest, factors = self._uosp.weight_space(), dict(self._decomposition()), {}
        for top in self._from_the_top(rest):
            number = rest[top]
            if number:
                factor = self._uosp.simple_module(from_kernel(space, top), parity=self._is_odd(top))
                factors[factor] = ZZ(number)
                for weight, multiplicity in factor._decomposition().items():
                    rest[weight] -= number * multiplicity
        return factors

    def plot(self, projection: object = None, **options: object) -> SageObject:
        r"""
        Draw the weights with their multiplicities: discs for the even weight spaces and squares for the odd ones.

        ``projection`` lists the point of the plane for each `\epsilon_q`, then for each `\delta_p`. Above rank 2 the
        default is an oblique view. Other options go to Sage's ``show``.

        EXAMPLES::

            sage: uosp(3, 2).simple_module([1], [3]).plot()
            Graphics object consisting of ... graphics primitives
        """
        groups: dict[str, Multiplicities] = {"even": {}, "odd": {}}
        for weight, multiplicity in self._multiplicities().items():
            groups["odd" if self._is_odd(weight) else "even"][weight] = multiplicity
        return plot_weights(self._split, groups, projection, [], options)
