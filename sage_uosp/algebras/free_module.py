r"""
What the Lie superalgebras and their modules share as free modules: input, scalars, printing and saving
"""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, Protocol, runtime_checkable

from sage.algebras.clifford_algebra import ExteriorAlgebra
from sage.categories.commutative_rings import CommutativeRings
from sage.combinat.free_module import CombinatorialFreeModule
from sage.misc.abstract_method import abstract_method
from sage.misc.lazy_attribute import lazy_attribute
from sage.modules.free_module_element import FreeModuleElement
from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.infinity import Infinity
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.structure.element import Element, Expression, RingElement
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE
from sage.structure.sage_object import SageObject
from sage.typeset.ascii_art import ascii_art
from sage.typeset.unicode_art import unicode_art

from sage_uosp._core.interfaces import Exported
from sage_uosp._core.numbers import rings, symbolic_normal_form
from sage_uosp._core.numbers.coefficients import linear_hash
from sage_uosp._core.numbers.conversion import converted
from sage_uosp._core.numbers.entries import nonzero
from sage_uosp._core.numbers.user_input import as_element, as_list, as_number
from sage_uosp._core.numpy_protocols import NoArray
from sage_uosp._core.operators import action_of_scalars
from sage_uosp._core.sage_workarounds import CACHED_BY_MODULES, copying, keeping_all_terms, refusing
from sage_uosp._core.support.caller import warn_at_caller
from sage_uosp._core.support.printing import joined, term_text
from sage_uosp._core.support.protocols import GrassmannNumber
from sage_uosp.algebras.scalars import as_scalar
from sage_uosp.algebras.sparse import combine
from sage_uosp.base.saving import saved_call

#: An element with more terms than this prints as a summary.
MAX_PRINTED_TERMS = 200


@runtime_checkable
class AnyModule(Protocol):
    """
    A module of a Lie superalgebra, of any dimension, be it ours or a user's class in our category.

    EXAMPLES::

        sage: from sage_uosp.algebras.free_module import AnyModule
        sage: g = uosp(1, 2)
        sage: isinstance(g.adjoint_module(), AnyModule), isinstance(g, AnyModule)
        (True, False)
    """

    def act(self, x: Element, v: Element) -> Element:
        """
        Return the image of a vector under an element of the algebra.

        EXAMPLES::

            sage: g = uosp(1, 2); V = g.standard_module()
            sage: V.act(g.basis()[0, 1], V.basis()[1])
            v[0]
        """

    def lie_superalgebra(self) -> Parent:
        """
        Return the Lie superalgebra that acts.

        EXAMPLES::

            sage: uosp(1, 2).standard_module().lie_superalgebra()
            Lie superalgebra uosp(1|2) over QQ(i)
        """


@keeping_all_terms
class SuperVector(Exported, NoArray, IndexedFreeModuleElement):
    """
    An element of a :class:`SuperFreeModule`. A scalar from a larger ring moves it to the module over that ring.

    EXAMPLES::

        sage: x = uosp(3, 0, QQ).basis()[0, 1]
        sage: (polygen(QQ, 't') * x).parent()
        Lie superalgebra uosp(3|0) over Univariate Polynomial Ring in t over Rational Field
    """

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self.parent(), "__call__", dict(self.monomial_coefficients()))

    def __copy__(self) -> SuperVector:
        # Elements are immutable, and the copy that Sage 9.5 makes is not equal to the original.
        return self

    def __hash__(self) -> int:
        return linear_hash(self)

    def _add_(self, other: SuperVector) -> SuperVector:
        module = self.parent()
        if module._is_symbolic:
            return module._combined([(self, 1), (other, 1)])
        return super()._add_(other)

    def _sub_(self, other: SuperVector) -> SuperVector:
        module = self.parent()
        if module._is_symbolic:
            return module._combined([(self, 1), (other, -1)])
        return super()._sub_(other)

    def __bool__(self) -> bool:
        coefficients = self.monomial_coefficients(copy=False).values()
        return any(not symbolic_normal_form.is_zero(c) if isinstance(c, Expression) else c for c in coefficients)

    def _richcmp_(self, other: SuperVector, op: int) -> bool:
        if op in (op_EQ, op_NE) and self.parent()._is_symbolic:
            differs = bool(self - other)
            return differs if op == op_NE else not differs
        return super()._richcmp_(other, op)

    def __getitem__(self, key: object) -> RingElement:
        return super().__getitem__(self.parent()._checked_key(key))

    def _ascii_art_(self) -> SageObject:
        return ascii_art(repr(self))

    def _unicode_art_(self) -> SageObject:
        return unicode_art(repr(self))

    def _repr_(self) -> str:
        if len(self) > MAX_PRINTED_TERMS:
            return f"Element with {len(self)} terms of {self.parent()}"
        return self._text(is_latex=False) if self._needs_own_printing() else super()._repr_()

    def _latex_(self) -> str:
        if len(self) > MAX_PRINTED_TERMS:
            return rf"\text{{Element with {len(self)} terms of }} {self.parent()._latex_()}"
        return self._text(is_latex=True) if self._needs_own_printing() else super()._latex_()

    def _needs_own_printing(self) -> bool:
        """Sage compares each coefficient with zero to print it. That crashes for symbols, and drops intervals."""
        ring = self.base_ring()
        return rings.is_symbolic(ring) or rings.is_interval(ring) or isinstance(ring, ExteriorAlgebra)

    def _text(self, is_latex: bool) -> str:
        """Return the sum of the terms as text or as LaTeX, without comparing a coefficient with zero."""
        name = self.parent()._latex_term if is_latex else self.parent()._repr_term
        terms = (term_text(c, name(key), is_latex) for key, c in self._sorted_items_for_printing())
        return joined(terms).replace(r" \, ", " ")

    def _acted_upon_(self, scalar: Any, self_on_left: bool = False) -> Element:
        scalar = as_element(scalar)
        if scalar is None or not (scalar.parent() in CommutativeRings() or isinstance(scalar, GrassmannNumber)):
            return None
        module = self.parent()._extended_to(scalar.parent())
        if module is None:
            return None
        ring = module.base_ring()
        scalar = converted(scalar, ring) if ring.is_exact() else as_scalar(ring, scalar, "a scalar")
        terms = ((key, converted(c, ring)) for key, c in self)
        # The side matters, since Grassmann numbers do not commute.
        return module._from_dict({key: c * scalar if self_on_left else scalar * c for key, c in terms})

    def __truediv__(self, scalar: object) -> SuperVector:
        divisor = as_number(scalar, "a divisor")
        if not (rings.is_commutative(divisor.parent()) or isinstance(divisor, GrassmannNumber)):
            raise TypeError(f"a divisor must be a number, not {scalar!s:.60}")
        return self * (ZZ.one() / divisor)

    def coefficient(self, key: object) -> Any:
        """
        Return the coefficient of the basis element with the given key; ``x[key]`` is the same.

        EXAMPLES::

            sage: uosp(3, 0).an_element().coefficient((0, 2))
            2
        """
        return self[key]

    def subs(self, *args: object, **kwds: object) -> SuperVector:
        """
        Return the element with Sage's ``subs`` applied to each coefficient.

        EXAMPLES::

            sage: t = var('t')
            sage: (t^2 * uosp(3, 0).basis()[0, 1]).subs(t=3)
            9*X[0, 1]
        """
        return self.parent()._from_coefficients((key, c.subs(*args, **kwds)) for key, c in self)

    substitute = subs

    def change_ring(self, ring: Parent) -> SuperVector:
        """
        Return this element with its coefficients in ``ring``.

        EXAMPLES::

            sage: (uosp(3, 0).basis()[0, 1] / 4).change_ring(RDF)
            0.25*X[0, 1]
        """
        return self.parent().change_ring(ring)(self)


class ActingElement(SuperVector):
    """
    An element of a Lie superalgebra or of its enveloping algebra. It acts on a vector of a module as ``x * v``.

    EXAMPLES::

        sage: g = uosp(1, 2)
        sage: g.basis()[0, 1] * g.standard_module().basis()[1]
        v[0]
    """

    def __mul__(self, other: object) -> Element:
        if isinstance(other, Element) and isinstance(other.parent(), AnyModule):
            return other.parent().act(self, other)
        return super().__mul__(other)


@copying(CACHED_BY_MODULES)
@refusing("objgen")
class SuperFreeModule(CombinatorialFreeModule):
    """
    A free module with a homogeneous basis, which is known by the public call that makes it.

    A subclass defines ``_recipe``, ``degree_on_basis`` and ``_position``. If its basis is infinite, it gives
    ``_checked_key`` and ``_an_element_`` in place of ``_position``. An element is given by a dictionary or by a vector
    of coefficients.

    EXAMPLES::

        sage: g = uosp(3, 0)
        sage: g({(0, 1): 0.5}), g(vector([1, 0, 2]))
        (1/2*X[0, 1], X[0, 1] + 2*X[1, 2])
    """

    Element: Any = SuperVector

    @abstract_method
    def _recipe(self) -> tuple[Any, ...]:
        """Return ``(owner, name, *args)`` such that this module is ``owner.name(*args)``."""
        raise NotImplementedError

    def _position(self, key: Any) -> int:
        """Return the position of ``key`` in the basis, or raise a ``KeyError``."""
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(*self._recipe())

    def change_ring(self, ring: Parent) -> SuperFreeModule:
        """
        Return the same module over ``ring``.

        EXAMPLES::

            sage: uosp(3, 2).even_part().change_ring(CDF)
            Even part so(3) + sp(2) of Lie superalgebra uosp(3|2) over Complex Double Field
        """
        recipe = [item.change_ring(ring) if isinstance(item, SuperFreeModule) else item for item in self._recipe()]
        owner, name, *args = recipe
        return getattr(owner, name)(*args)

    def base_extend(self, ring: Parent) -> Any:
        """
        Return the same module over ``ring``, into which the base ring must coerce.

        EXAMPLES::

            sage: uosp(3, 2).base_extend(CDF)
            Lie superalgebra uosp(3|2) over Complex Double Field
        """
        if not rings.coerces(self.base_ring(), ring):
            raise TypeError(f"{self.base_ring()} does not coerce into {ring}")
        return self.change_ring(ring)

    def cardinality(self) -> RingElement:
        """
        Return the number of elements, which is infinite unless the dimension is 0.

        EXAMPLES::

            sage: uosp(1, 0).cardinality(), uosp(2, 0).cardinality()
            (1, +Infinity)
        """
        return Infinity if self.dimension() else ZZ.one()

    def construction(self) -> None:
        """
        Return ``None``: the functor of a plain free module would forget the bracket or the action.

        EXAMPLES::

            sage: uosp(3, 2).construction() is None
            True
        """
        return None

    def quotient(self, submodule: object, check: bool = True, **options: object) -> Parent:
        """
        Return Sage's quotient of vector spaces, with a warning that it has neither a bracket nor an action.

        ``quotient_module`` gives it without the warning, and a module has ``quotient_representation``.

        EXAMPLES::

            sage: V = uosp(3, 0).standard_module(); V.quotient([V.basis()[0]]).dimension()
            doctest:...: UserWarning: this quotient is a plain vector space, ...
            2
        """
        warn_at_caller(
            "this quotient is a plain vector space, without a bracket or an action: use quotient_module() if that is "
            "meant, an ideal for a Lie superalgebra, and quotient_representation() for a module",
        )
        return self.quotient_module(submodule, check=check, **options)

    def _is_same_up_to_ring(self, other: Any) -> bool:
        """Return whether ``other`` is this module over some base ring."""
        # Sage gives each parent a class of its own category, whose base is the class that the source names.
        if type(other).__base__ is not type(self).__base__ or len(other._recipe()) != len(self._recipe()):
            return False
        return all(
            mine._is_same_up_to_ring(theirs) if isinstance(mine, SuperFreeModule) else mine == theirs
            for mine, theirs in zip(self._recipe(), other._recipe())
        )

    def _contains_module(self, other: object) -> bool:
        """Return whether ``other`` lies in this module, if the base rings are ignored."""
        return self._is_same_up_to_ring(other)

    def _coerce_map_from_(self, other: Any) -> bool:
        return self._contains_module(other) and rings.coerces(other.base_ring(), self.base_ring())

    def _extended_to(self, ring: Parent) -> SuperFreeModule | None:
        """Return this module over a ring that also holds the elements of ``ring``, if there is one."""
        if rings.coerces(ring, self.base_ring()):
            return self
        with suppress(TypeError, ValueError):
            return self.change_ring(rings.required_common_ring(self.base_ring(), ring))
        return None

    def _get_action_(self, other: Parent, operation: object, self_on_left: bool) -> SageObject | None:
        return action_of_scalars(self, other, operation, self_on_left)

    def _pushout_(self, other: Parent) -> SuperFreeModule | None:
        return self._extended_to(other.base_ring()) if self._contains_module(other) else None

    def __contains__(self, x: object) -> bool:
        if not isinstance(x, Element):
            return isinstance(x, numbers.Number) and x == 0
        try:
            self(x)
        except (TypeError, ValueError):
            return False
        return not isinstance(x, FreeModuleElement)

    def _checked_key(self, key: object) -> Any:
        """Return the basis key that equals ``key``."""
        try:
            return self._indices.unrank(self._position(key))
        except (KeyError, TypeError):
            raise ValueError(f"{key!r} is not a key of the basis of {self}") from None

    def _monomial(self, key: object) -> SuperVector:
        """Sage's ``monomial`` calls this, and would take anything for a key."""
        return super()._monomial(self._checked_key(key))

    def term(self, index: object, coeff: object = None) -> SuperVector:
        """
        Return ``coeff`` times the basis element with the key ``index``.

        EXAMPLES::

            sage: uosp(3, 0).term((0, 1), 2)
            2*X[0, 1]
        """
        return self._from_coefficients([(index, 1 if coeff is None else coeff)])

    def sum_of_terms(self, terms: Any, distinct: bool = False) -> SuperVector:
        """
        Return the sum of the terms that are given as pairs of a key and a coefficient.

        EXAMPLES::

            sage: uosp(3, 0).sum_of_terms([((0, 1), 1), ((0, 1), 0.5)])
            3/2*X[0, 1]
        """
        return self.sum(self.term(key, coefficient) for key, coefficient in terms)

    def _sum_of_monomials(self, indices: Sequence[tuple[int, ...]]) -> SuperVector:
        """Sage's ``sum_of_monomials`` calls this, and would take anything for a key."""
        return self.sum(map(self.monomial, indices))

    def linear_combination(self, iter_of_elements_coeff: Any, factor_on_left: bool = True) -> SuperVector:
        """
        Return the linear combination that is given by pairs of an element and a coefficient.

        EXAMPLES::

            sage: g = uosp(3, 0)
            sage: g.linear_combination(zip(g.basis(), [1, 0.5, 0]))
            X[0, 1] + 1/2*X[0, 2]
        """
        ring = self.base_ring()
        terms = ((self(x), as_scalar(ring, c, "a coefficient")) for x, c in iter_of_elements_coeff)
        if self._is_symbolic:
            return self._combined(terms)
        return super().linear_combination(terms)

    def sum(self, iter_of_elements: Iterable[SuperVector]) -> SuperVector:
        """
        Return the sum of some elements.

        EXAMPLES::

            sage: g = uosp(3, 0); g.sum(g.basis())
            X[0, 1] + X[0, 2] + X[1, 2]
        """
        if self._is_symbolic:
            return self._combined((x, 1) for x in iter_of_elements)
        return super().sum(iter_of_elements)

    @lazy_attribute
    def _is_symbolic(self) -> bool:
        """Whether the coefficients hold symbolic expressions. Sage's arithmetic would drop some that are not zero."""
        return rings.is_symbolic(rings.constants(self.base_ring()))

    def _combined(self, terms: Iterable[tuple[SuperVector, RingElement]]) -> SuperVector:
        """Return a linear combination of elements of this module, without Sage's test for zero."""
        return self.element_class(self, combine((x.monomial_coefficients(copy=False), c) for x, c in terms))

    def _from_dict(self, d: Mapping[Any, Any], coerce: bool = False, remove_zeros: bool = True) -> SuperVector:
        """Return the element with these coefficients. Sage's method may change a value or drop one that is not zero."""
        terms = {key: converted(c, self.base_ring()) for key, c in d.items()} if coerce else d
        return self.element_class(self, nonzero(terms) if remove_zeros else terms)

    def from_vector(self, vector: Any, order: Any = None, coerce: bool = True) -> SuperVector:
        """
        Return the element with the given coefficients, for the keys in ``order`` (default: the whole basis).

        EXAMPLES::

            sage: uosp(3, 0).from_vector([1, 0, 2])
            X[0, 1] + 2*X[1, 2]
        """
        keys = self.get_order() if order is None else order
        entries = as_list(vector, "a vector of coefficients", len(keys))
        # A rational zero needs no check, which is most of the work in a long vector.
        terms = ((key, c) for key, c in zip(keys, entries) if type(c) not in (int, Integer, Rational) or c)
        return self._from_coefficients(terms)

    def _from_coefficients(self, terms: Any) -> SuperVector:
        """Return the element with the given pairs of a key and a coefficient, after checking both."""
        ring = self.base_ring()
        return self._from_dict({self._checked_key(key): as_scalar(ring, c, "a coefficient") for key, c in terms})

    def _element_constructor_(self, x: object) -> SuperVector:
        if isinstance(x, Mapping):
            return self._from_coefficients(x.items())
        if isinstance(x, IndexedFreeModuleElement) and self._is_same_up_to_ring(x.parent()):
            return self._from_coefficients(x)
        if isinstance(x, FreeModuleElement):
            return self.from_vector(x)
        if isinstance(x, numbers.Number) and x == 0:
            return self.zero()
        source = f"one of {x.parent()}" if isinstance(x, Element) else f"the {type(x).__name__} {x!r:.60}"
        raise TypeError(f"cannot make an element of {self} from {source}")

    def _an_element_(self) -> SuperVector:
        size = self.dimension()
        positions = sorted({0, size // 2, size - 1}) if size else []
        return self._from_coefficients((self._indices.unrank(i), c) for c, i in enumerate(positions, 1))

    def random_element(self, n: int = 4) -> SuperVector:
        """
        Return a sum of at most ``n`` random terms.

        EXAMPLES::

            sage: g = uosp(3, 2)
            sage: g.random_element() in g
            True
        """
        size = self.dimension()
        if not size:
            return self.zero()
        keys = [self._indices.unrank(ZZ.random_element(size)) for _ in range(n)]
        ring = self.base_ring()
        source = ZZ if rings.is_symbolic(ring) else ring
        return self._from_coefficients((key, source.random_element()) for key in keys)
