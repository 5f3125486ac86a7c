"""
A Lie superalgebra that a user gives by its structure constants
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

from sage.misc.latex import latex, latex_variable_name
from sage.structure.category_object import normalize_names
from sage.structure.element import Element, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers.entries import nonzero
from sage_uosp._core.numbers.user_input import as_list
from sage_uosp.algebras.abstract.algebra import AbstractSuperalgebra
from sage_uosp.algebras.scalars import as_scalar, check_base_ring

#: For each pair of names that has a bracket, the names and the coefficients of its terms.
_FrozenBrackets = tuple[tuple[tuple[str, str], tuple[tuple[str, RingElement], ...]], ...]


def _read_names(names: object, what: str) -> tuple[str, ...]:
    """Return a list of names, or those in a string such as ``'e, h, f'``."""
    if isinstance(names, str):
        names = names.replace(",", " ").split()
    listed = as_list(names, what)
    if not all(isinstance(name, str) for name in listed):
        raise TypeError(f"{what} must be strings, unlike {listed!s:.60}")
    return normalize_names(len(listed), listed)


def _read_brackets(ring: Parent, brackets: object, names: tuple[str, ...]) -> _FrozenBrackets:
    """Return the brackets in the order of the basis, with their coefficients in ``ring``."""

    def position(name: object) -> int:
        if name not in names:
            raise ValueError(f"{name!r} occurs in a bracket, but is none of the names {list(names)}")
        return names.index(name)

    if not isinstance(brackets, Mapping) or not all(isinstance(terms, Mapping) for terms in brackets.values()):
        raise TypeError("the brackets are a dictionary such as {('e', 'f'): {'h': 1}}, from pairs of names to terms")
    table = {}
    for pair, terms in brackets.items():
        a, b = map(position, as_list(pair, "the pair of names in a bracket", 2))
        table[a, b] = nonzero({position(name): as_scalar(ring, c, "a structure constant") for name, c in terms.items()})
    return tuple(
        ((names[a], names[b]), tuple((names[n], table[a, b][n]) for n in sorted(table[a, b]))) for a, b in sorted(table)
    )


class LieSuperalgebra(AbstractSuperalgebra):
    r"""
    The Lie superalgebra with given structure constants.

    INPUT:

    - ``base_ring`` -- a commutative ring of characteristic 0, which may hold parameters
    - ``brackets`` -- a dictionary from pairs of names to the terms of their bracket, which are a dictionary from names
      to coefficients. One order of each pair is enough, and the brackets that are left out are zero.
    - ``even``, ``odd`` -- the names of the even and of the odd basis elements, each as a list or as one string

    The grading, super-antisymmetry and the super Jacobi identity are checked.

    EXAMPLES:

    The algebra of supersymmetric quantum mechanics::

        sage: g = LieSuperalgebra(QQ, {('Q', 'Q'): {'H': 2}, ('P', 'P'): {'H': 2}}, even='H', odd='Q, P'); g
        Lie superalgebra with the basis (H | Q, P) over Rational Field
        sage: H, Q, P = g.gens()
        sage: g.universal_enveloping_algebra()(Q + P)^2
        2*H
        sage: g.center().basis().list()
        [H]

    A table with a mistake is refused::

        sage: LieSuperalgebra(QQ, {('h', 'q'): {'q': 1}, ('q', 'q'): {'h': 1}}, 'h', 'q')
        Traceback (most recent call last):
        ...
        ValueError: these are not the brackets of a Lie superalgebra: the super Jacobi identity fails on ...

    .. SEEALSO:: :class:`~sage_uosp.algebras.category.LieSuperalgebras`, for a class with a formula for the bracket
    """

    @staticmethod
    def __classcall_private__(
        cls: Any, base_ring: Parent, brackets: object, even: object = (), odd: object = ()
    ) -> LieSuperalgebra:
        ring = check_base_ring(base_ring)
        even_names = _read_names(even, "the even names")
        odd_names = _read_names(odd, "the odd names")
        shared = set(even_names) & set(odd_names)
        if shared:
            raise ValueError(f"{min(shared)} cannot be both even and odd")
        frozen = _read_brackets(ring, brackets, even_names + odd_names)
        # The text tells apart constants that compare equal, such as 1 and 1.0 in SR.
        text = "" if ring.is_exact() else repr(frozen)
        return cls.__classcall__(cls, ring, frozen, even_names, odd_names, text)

    def __init__(
        self, base_ring: Parent, brackets: Any, even: tuple[str, ...] = (), odd: tuple[str, ...] = (), text: str = ""
    ) -> None:
        self._given_brackets = {pair: dict(terms) for pair, terms in brackets}
        self._given_names = even, odd
        super().__init__(base_ring, {**dict.fromkeys(even, 0), **dict.fromkeys(odd, 1)})
        self._assign_names(even + odd)
        self._raw_form()  # This checks the axioms.

    def _recipe(self) -> tuple[Any, ...]:
        return None, "LieSuperalgebra", self.base_ring(), self._given_brackets, *self._given_names

    def _name_in_modules(self) -> str:
        even, odd = map(", ".join, self._given_names)
        return f"the algebra ({even} | {odd})"

    def _repr_(self) -> str:
        even, odd = map(", ".join, self._given_names)
        return f"Lie superalgebra with the basis ({even} | {odd}) over {self.base_ring()}"

    def _latex_(self) -> str:
        even, odd = (", ".join(map(self._latex_term, names)) for names in self._given_names)
        return rf"\left\langle {even} \mid {odd} \right\rangle_{{{latex(self.base_ring())}}}"

    def _repr_term(self, key: str) -> str:
        return key

    def _latex_term(self, key: str) -> str:
        return latex_variable_name(key)

    def _bracket_terms(self, a: Hashable, b: Hashable) -> Mapping[Hashable, RingElement]:
        if (a, b) in self._given_brackets:
            return self._given_brackets[a, b]
        both_odd = self._key_parities[a] and self._key_parities[b]
        return {key: c if both_odd else -c for key, c in self._given_brackets.get((b, a), {}).items()}

    def gens(self) -> tuple[Element, ...]:
        """
        Return the basis elements, the even ones first.

        EXAMPLES::

            sage: LieSuperalgebra(QQ, {('q', 'q'): {'z': 1}}, ['z'], ['q']).gens()
            (z, q)
        """
        return tuple(self.basis())
