r"""
Grassmann algebras with a conjugation of the second kind
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from typing import Any

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.categories.morphism import Morphism
from sage.categories.pushout import ConstructionFunctor
from sage.categories.rings import Rings
from sage.misc.latex import latex
from sage.misc.misc_c import balanced_sum
from sage.misc.prandom import randint, sample
from sage.rings.qqbar import QQbar
from sage.structure.element import Element, Matrix, RingElement
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.entries import converted_matrix
from sage_uosp._core.numbers.exact import Data, Numbers
from sage_uosp._core.numbers.user_input import as_element, as_integer, as_list
from sage_uosp._core.operators import action_of_scalars
from sage_uosp._core.sage_workarounds import CACHED_BY_MODULES, NEED_RING_GENERATORS, copying, refusing
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.printing import monomial_latex, starred
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.base.saving import saved_call
from sage_uosp.superlinear._function_hooks import BesselArguments
from sage_uosp.superlinear._generator_names import clashing_names, merged_names, read_names
from sage_uosp.superlinear._radical_numbers import RadicalNumbers
from sage_uosp.superlinear.grassmann_element import GrassmannElement
from sage_uosp.superlinear.ideals import GrassmannIdeal
from sage_uosp.superlinear.radicals import RadicalField

#: An algebra with more generators prints only the first two and the last.
_PRINTED_GENERATORS = 8


def _abridged(names: Sequence[str], dots: str) -> str:
    """Return the names with commas between them, and with ``dots`` for the middle of a long list."""
    if len(names) > _PRINTED_GENERATORS:
        names = [*names[:2], dots, names[-1]]
    return ", ".join(names)


class _GrassmannFunctor(ConstructionFunctor):
    """The construction that adjoins the generators of ``algebra`` to a ring, for Sage's search for a common parent."""

    rank = 9.5  # After polynomials and before matrices.

    def __init__(self, algebra: GrassmannAlgebra) -> None:
        super().__init__(Rings(), Rings())
        self._algebra = algebra

    def _apply_functor(self, ring: Parent) -> GrassmannAlgebra:
        return self._algebra.change_ring(ring)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _GrassmannFunctor):
            return False
        return self._algebra.variable_names() == other._algebra.variable_names()

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._algebra.variable_names())

    def merge(self, other: object) -> Any:
        """Return the construction that adjoins the generators of both, or ``None`` if their conjugates conflict."""
        if not isinstance(other, _GrassmannFunctor):
            return None
        names = merged_names(self._algebra.variable_names(), other._algebra.variable_names())
        return None if names is None else _GrassmannFunctor(GrassmannAlgebra(self._algebra.base_ring(), names))


@copying(CACHED_BY_MODULES)
@refusing(
    NEED_RING_GENERATORS,
    "cartan_invariants_matrix isotypic_projective_modules nilradical objgen peirce_decomposition",
    "has_standard_involution orthogonal_idempotents_central_mod_radical semisimple_quotient",
)
class GrassmannAlgebra(BesselArguments, ExteriorAlgebra):
    r"""
    The Grassmann algebra over a commutative ring, with a conjugation of the second kind.

    The generators are paired in their order: in the pair `(a, b)`, `a^* = b` and `b^* = -a`. A last, unpaired generator
    has no conjugate. An algebra coerces into every other that has its pairs, and to and from a plain
    :class:`~sage.algebras.clifford_algebra.ExteriorAlgebra` with the same names.

    INPUT:

    - ``base_ring`` -- a commutative ring
    - ``names`` -- a list of names, one string with commas, or a prefix
    - ``n`` -- (optional) the number of generators that get the prefix

    EXAMPLES::

        sage: A.<a, b, c, d> = GrassmannAlgebra(QQ); A
        Grassmann algebra in a, b, c, d over Rational Field
        sage: (4 + a*b + c*d).sqrt()
        2 + 1/4*a*b + 1/4*c*d - 1/32*a*b*c*d
        sage: A({(): 1, (2, 0): 3})
        1 - 3*a*c
        sage: a * GrassmannAlgebra(RDF, 'eta, etas').gen(0)
        a*eta
    """

    Element = GrassmannElement
    #: Whether a subclass decides alone which algebras hold its elements, because its base ring is no ring of scalars.
    _has_own_coercion = False

    @staticmethod
    def __classcall_private__(cls: Any, base_ring: Parent, names: Any = None, n: Any = None) -> Parent:
        if base_ring not in Rings():
            raise TypeError(f"the base ring must be a ring, not {base_ring!r}")
        if isinstance(base_ring, ExteriorAlgebra) or not rings.is_commutative(base_ring):
            raise ValueError(f"the base ring must be commutative and without odd elements, but it is {base_ring}")
        if names is None and n is None:
            raise TypeError("a Grassmann algebra needs the names of its generators")
        names = read_names("e" if names is None else names, n)
        clashes = clashing_names(names, base_ring)
        if clashes:
            raise ValueError(f"{clashes[0]!r} cannot name a generator, because it is a variable of the base ring")
        return super().__classcall__(cls, base_ring, names)

    def __init__(self, base_ring: Parent, names: Sequence[str], numbers: Numbers | None = None) -> None:
        self._keys: dict[int, object] = {}
        if numbers is None:
            numbers = RadicalNumbers(QQbar, RadicalField()) if base_ring is QQbar else numbers_of(base_ring)
        self._numbers = numbers
        self._places = {name: index for index, name in enumerate(names)}
        ExteriorAlgebra.__init__(self, base_ring, tuple(names))

    def _raw_form(self) -> Numbers:
        return self._numbers

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(None, "GrassmannAlgebra", self.base_ring(), self.variable_names())

    def _repr_(self) -> str:
        names = list(self._places)  # Over a relative number field, Sage 9.5 prints the algebra before it has names.
        listed = _abridged(names, "...") if names else "no generators"
        return f"Grassmann algebra in {listed} over {self.base_ring()}"

    def _latex_(self) -> str:
        symbols = [monomial_latex(self.variable_names(), [index])[1] for index in range(self.ngens())]
        listed = _abridged(symbols, r"\ldots")
        return rf"\Lambda_{{{latex(self.base_ring())}}}\left[{listed}\right]"

    def _latex_term(self, key: Any) -> str:
        return self.monomial(key)._latex_()

    def _key(self, mask: int) -> Any:
        """Return Sage's index of a monomial, which is a tuple or a bitset, depending on the version."""
        if mask not in self._keys:
            self._keys[mask] = self._indices(masks.indices(mask)) if mask else self.one_basis()
        return self._keys[mask]

    def _signed_mask(self, key: Any) -> tuple[int, int]:
        """Return the monomial and the sign of the product of the generators with these indices; 0 if one repeats."""
        indices = key
        if type(key) is not tuple or not all(type(index) is int and index >= 0 for index in key):
            indices = [as_integer(index, "the index of a generator", minimum=0) for index in as_list(key, "a monomial")]
        if max(indices, default=-1) >= len(self._places):
            raise ValueError(f"there is no generator with the index {max(indices)} in {self}")
        return masks.ordered_product(indices)

    def _from_raw(self, terms: Terms) -> GrassmannElement:
        decode = self._numbers.decode
        key = self._key
        count = len(terms.data)
        coefficients = {
            key(mask): decode(c) for mask, c in with_progress_if_long(terms.data.items(), count, count, "storing")
        }
        element = self.element_class(self, coefficients)
        element._terms = Terms(self._numbers, terms.data)  # An element has no cap.
        return element

    def _renamed(self, terms: Terms, source: GrassmannAlgebra) -> Terms:
        """Return a number of the algebra ``source`` in raw form of this one, matching generators by name."""
        names = source.variable_names()
        data = terms.data
        if names != self.variable_names()[: len(names)]:
            data = {}
            for mask, c in terms.data.items():
                try:
                    image, sign = masks.ordered_product(self._places[names[index]] for index in masks.indices(mask))
                except KeyError as error:
                    raise ValueError(f"{error.args[0]} is not a generator of {self}") from None
                data[image] = c if sign > 0 else -c
        return Terms(terms.numbers, data).converted(self._numbers)

    def _element_constructor_(self, value: object) -> GrassmannElement:
        if isinstance(value, Element) and isinstance(value.parent(), ExteriorAlgebra):
            source = value.parent()
            if not isinstance(source, GrassmannAlgebra):
                source = GrassmannAlgebra(source.base_ring(), source.variable_names())
                value = source({tuple(key): c for key, c in value.monomial_coefficients().items()})
            return self._from_raw(self._renamed(value._raw_form(), source))
        if isinstance(value, str) and value in self._places:
            return self.gen(self._places[value])
        data = self._read_terms(value) if isinstance(value, dict) else {0: self._coefficient(value)}
        return self._from_raw(Terms(self._numbers, self._numbers.pruned(data)))

    def _read_terms(self, terms: dict[Any, Any]) -> Data:
        """Return the raw terms of a sum that is given by the coefficients of tuples of indices, in any order."""
        data: Data = {}
        for key, coefficient in terms.items():
            mask, sign = self._signed_mask(key)
            if sign:
                c = self._coefficient(coefficient) if sign > 0 else -self._coefficient(coefficient)
                data[mask] = data[mask] + c if mask in data else c
        return data

    def _coefficient(self, value: RingElement) -> Any:
        """Return a number that a user typed as a raw coefficient."""
        number = as_element(value)
        if number is None:
            raise TypeError(f"{value!s:.60} of type {type(value).__name__} is not a number or a Grassmann element")
        return self._numbers.read(number)

    def _coerce_map_from_(self, other: object) -> bool:
        if isinstance(other, GrassmannAlgebra) and other._has_own_coercion:
            return False
        if isinstance(other, ExteriorAlgebra):
            names = other.variable_names()
            fits = merged_names(self.variable_names(), names) == self.variable_names()
            return fits and rings.coerces(other.base_ring(), self.base_ring())
        return rings.coerces(other, self.base_ring())

    def _pushout_(self, other: Parent) -> GrassmannAlgebra | None:
        if isinstance(other, GrassmannAlgebra) and other._has_own_coercion:
            return None
        if isinstance(other, ExteriorAlgebra):
            return self._pushout_with_generators(other)
        if not rings.is_commutative(other):
            return None
        ring = rings.common_ring(self.base_ring(), other)
        if ring is None or isinstance(ring, ExteriorAlgebra) or clashing_names(self.variable_names(), ring):
            return None
        return self.change_ring(ring)

    def _pushout_with_generators(self, other: ExteriorAlgebra) -> GrassmannAlgebra | None:
        """Return the algebra with the generators and scalars of both. If one has all generators, their order stays."""
        ring = rings.common_ring(self.base_ring(), other.base_ring())
        if ring is None or clashing_names(self.variable_names() + other.variable_names(), ring):
            return None
        for algebra, smaller in ((self, other), (other, self)):
            if isinstance(algebra, GrassmannAlgebra) and algebra.change_ring(ring).has_coerce_map_from(smaller):
                return algebra.change_ring(ring)
        names = merged_names(self.variable_names(), other.variable_names())
        return None if names is None else GrassmannAlgebra(ring, names)

    def _with(self, other: Parent) -> GrassmannAlgebra:
        """Return a Grassmann algebra into which this one and the ring ``other`` coerce."""
        larger = self if rings.coerces(other, self) else self._pushout_(other)
        if larger is None and isinstance(other, GrassmannAlgebra):
            larger = other._pushout_(self)
        if larger is None:
            raise TypeError(f"{self} and {other} have no common Grassmann algebra")
        return larger

    def _ideal_class_(self, n: int = 0) -> type:
        return GrassmannIdeal

    def _get_action_(self, other: Parent, operation: object, self_on_left: bool) -> SageObject | None:
        return action_of_scalars(self, other, operation, self_on_left)

    def _monomial(self, index: object) -> GrassmannElement:
        return self({index: 1})

    def _from_dict(self, data: Any, coerce: bool = False, remove_zeros: bool = True) -> SageObject:
        # Sage's own would take a tuple for a sorted one, or for a bitset.
        return self._element_constructor_(dict(data))

    def __contains__(self, value: object) -> bool:
        return Parent.__contains__(self, value)

    def term(self, index: object, coeff: object = None) -> GrassmannElement:
        """
        Return ``coeff`` times the product of the generators with these indices.

        EXAMPLES::

            sage: GrassmannAlgebra(QQ, 'a, b').term((1, 0), 5)
            -5*a*b
        """
        return self({index: 1 if coeff is None else coeff})

    def sum(self, iter_of_elements: Iterable[object]) -> GrassmannElement:
        """
        Return the sum of some elements. Sage's own would drop symbolic terms that are not zero.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ); A.sum([a, b, a])
            2*a + b
        """
        forms = [self(x)._raw_form() for x in iter_of_elements]
        return self._from_raw(balanced_sum(forms)) if forms else self.zero()

    def sum_of_terms(self, terms: Iterable[tuple[object, object]], distinct: bool = False) -> GrassmannElement:
        """
        Return the sum of the terms that are given as pairs of the indices of generators and a coefficient.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ); A.sum_of_terms([((0,), 2), ((1, 0), 3)])
            2*a - 3*a*b
        """
        return self(dict(terms)) if distinct else self.sum(self.term(key, c) for key, c in terms)

    def linear_combination(self, iter_of_elements_coeff: Any, factor_on_left: bool = True) -> GrassmannElement:
        """
        Return the linear combination that is given by pairs of an element and a coefficient.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ); A.linear_combination([(a, 2), (a + b, 1/2)])
            5/2*a + 1/2*b
        """
        terms = ((self(x), self(c)) for x, c in iter_of_elements_coeff)
        return self.sum(c * x if factor_on_left else x * c for x, c in terms)

    def construction(self) -> Any:
        """
        Return the functor that builds this algebra from its base ring, and that ring.

        EXAMPLES::

            sage: functor, ring = GrassmannAlgebra(QQ, 'a, b').construction()
            sage: functor(RDF)
            Grassmann algebra in a, b over Real Double Field
        """
        return _GrassmannFunctor(self), self.base_ring()

    def change_ring(self, base_ring: Parent) -> GrassmannAlgebra:
        """
        Return the algebra with the same generators over another ring.

        EXAMPLES::

            sage: GrassmannAlgebra(QQ, 'a, b').change_ring(CDF)
            Grassmann algebra in a, b over Complex Double Field
        """
        return GrassmannAlgebra(base_ring, self.variable_names())

    def base_extend(self, base_ring: Parent) -> Any:
        """
        Return the algebra over a ring into which the base ring coerces.

        EXAMPLES::

            sage: GrassmannAlgebra(ZZ, 'a, b').base_extend(QQ)
            Grassmann algebra in a, b over Rational Field
        """
        if not rings.coerces(self.base_ring(), base_ring):
            raise TypeError(f"{self.base_ring()} does not coerce into {base_ring}: use change_ring")
        return self.change_ring(base_ring)

    def lift_morphism(self, phi: Matrix, names: object = None) -> Morphism:
        """
        Return the morphism into a Grassmann algebra that acts on the generators as the matrix ``phi`` does on columns.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: A.lift_morphism(matrix([[1, 0], [2, 1]]), 'x, y')(a).conjugate()
            -2*x + y
        """
        if "," in str(names):
            names = read_names(names, None)
        plain = super().lift_morphism(phi, names)
        target = as_grassmann_algebra(plain.codomain())
        return self.module_morphism(
            lambda key: target(plain.on_basis()(key)), codomain=target, category=plain.category_for()
        )

    def lifted_bilinear_form(self, M: Matrix) -> Callable[..., object]:
        """
        Return the form that the matrix ``M`` induces. Sage's own would read entries of another ring unconverted.

        EXAMPLES::

            sage: A.<a, b> = GrassmannAlgebra(QQ)
            sage: A.lifted_bilinear_form(2 * identity_matrix(2))(a*b, a*b)
            4
        """
        return super().lifted_bilinear_form(converted_matrix(M, self.base_ring()))

    def is_exact(self) -> bool:
        """
        Return whether the base ring is exact.

        EXAMPLES::

            sage: GrassmannAlgebra(RDF, 'a, b').is_exact()
            False
        """
        return self.base_ring().is_exact()

    def is_field(self, proof: bool = True) -> bool:
        """
        Return whether there are no generators, and the base ring is a field. Sage 9.5 does not have this method.

        EXAMPLES::

            sage: GrassmannAlgebra(QQ, 'a, b') in Fields()
            False
        """
        # Sage asks this before it makes a vector. The versions whose exterior algebras have no answer would then
        # corrupt the product of that vector with a scalar, and crash.
        if getattr(super(), "is_field", None) is None:
            raise AttributeError(
                "this version of Sage has neither is_field nor vectors over a Grassmann algebra: index the matrix by "
                "[i, j], or use a matrix with one column"
            )
        return not self.ngens() and self.base_ring().is_field()

    def is_integral_domain(self, proof: bool = True) -> bool:
        """
        Return whether there are no generators, and the base ring is an integral domain.

        EXAMPLES::

            sage: GrassmannAlgebra(QQ, 'a').is_integral_domain()
            False
        """
        return not self.ngens() and self.base_ring().is_integral_domain()

    def random_element(self, terms: int = 4, parity: int | None = None) -> GrassmannElement:
        """
        Return a sum of at most ``terms`` random terms, all even for ``parity=0`` and all odd for ``parity=1``.

        EXAMPLES::

            sage: GrassmannAlgebra(QQ, 'e', 6).random_element(parity=1).is_odd()
            True
        """
        if parity not in (None, 0, 1):
            raise ValueError(f"the parity must be 0 or 1, not {parity!r}")
        degrees = [degree for degree in range(self.ngens() + 1) if parity in (None, degree % 2)]
        count = as_integer(terms, "the number of terms", minimum=0) if degrees else 0
        keys = []
        for _ in range(count):
            degree = degrees[randint(0, len(degrees) - 1)]
            keys.append(tuple(sample(range(self.ngens()), degree)))
        return self({key: self.base_ring().random_element() for key in keys})


def coordinate_algebra(base_ring: Parent, k1: int, k2: int) -> GrassmannAlgebra:
    r"""
    Return the algebra of the odd coordinates `\xi_p^{(n)}` and `\xi_p^{(n)*}`, for `n \le k_1` and `p \le k_2`.

    EXAMPLES::

        sage: from sage_uosp.superlinear.grassmann import coordinate_algebra
        sage: coordinate_algebra(QQ, 2, 1).gens()
        (xi_1_1, xis_1_1, xi_2_1, xis_2_1)
    """
    limits.GENERATORS.check(2 * k1 * k2, "this size has {} odd coordinates", "use a smaller size")
    names = (f"xi_{level + 1}_{index + 1}" for level in range(k1) for index in range(k2))
    return GrassmannAlgebra(base_ring, [name for plain in names for name in (plain, starred(plain))])


def as_grassmann_algebra(ring: Parent) -> GrassmannAlgebra:
    """
    Return a Grassmann algebra as it is, and a plain exterior algebra or a ring of numbers as one.

    EXAMPLES::

        sage: from sage_uosp.superlinear.grassmann import as_grassmann_algebra
        sage: as_grassmann_algebra(QQ)
        Grassmann algebra in no generators over Rational Field
    """
    if isinstance(ring, GrassmannAlgebra):
        return ring
    if isinstance(ring, ExteriorAlgebra):
        return GrassmannAlgebra(ring.base_ring(), ring.variable_names())
    return GrassmannAlgebra(ring, [])


def common_algebra(algebra: GrassmannAlgebra, others: Iterable[Parent]) -> GrassmannAlgebra:
    """
    Return a Grassmann algebra into which ``algebra`` and the rings ``others`` coerce.

    EXAMPLES::

        sage: from sage_uosp.superlinear.grassmann import common_algebra
        sage: common_algebra(GrassmannAlgebra(QQ, 'a, b'), [RDF])
        Grassmann algebra in a, b over Real Double Field
    """
    return reduce(GrassmannAlgebra._with, others, algebra)
