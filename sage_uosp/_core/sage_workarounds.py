"""
The methods that parents and elements inherit from Sage

Some of them hand out the list that they have cached, and some presume a structure that the object lacks. Each class
lists those that concern it. Every other method, and every error in it, is left as Sage has it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from functools import partial, update_wrapper, wraps
from typing import Any, TypeVar

from sage.combinat.free_module import CombinatorialFreeModule
from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.numbers.entries import nonzero, sage_loses_entries

Class = TypeVar("Class", bound=type)

#: Methods that return their cache: those of every parent, and those of a free module.
CACHED_BY_PARENTS = "categories"
CACHED_BY_MODULES = "categories get_order print_options latex_variable_names"
#: Methods that need a finite list of generators: those of every parent, and those of a ring.
NEED_GENERATORS = "gens_dict gens_dict_recursive objgen objgens"
NEED_RING_GENERATORS = "cayley_graph magma_generators semigroup_generators zeta_order"

#: What takes the place of an inherited method. It gets the object, the name, Sage's method and the arguments.
Replacement = Callable[..., object]


def _replacing(replacement: Replacement, names: Sequence[str]) -> Callable[[Class], Class]:
    """Return a class decorator that sends the calls of some inherited methods through ``replacement``."""

    def replace(kind: type, name: str) -> None:
        def bound(self: object) -> Callable[..., object]:
            inherited = getattr(super(kind, self), name, None)  # type: ignore[arg-type]
            method = partial(replacement, self, name, inherited)
            documented_like = inherited if callable(inherited) else bound
            return update_wrapper(method, documented_like, updated=())

        # Sage's caches put themselves into the instance, where they would hide a plain method.
        setattr(kind, name, property(bound))

    def decorate(kind: Class) -> Class:
        for name in " ".join(names).split():
            replace(kind, name)
        return kind

    return decorate


def _copy(owner: object, name: str, inherited: Callable[..., object], /, *arguments: object, **options: object) -> Any:
    """Return a copy of the result of the inherited method."""
    return copy(inherited(*arguments, **options))


def _refuse(owner: object, name: str, inherited: Any, /, *arguments: object, **options: object) -> Any:
    """Refuse the method by its name, unless Sage has it and the call has arguments."""
    if inherited is None or not (arguments or options):
        raise NotImplementedError(f"{name} is not available for {owner!s:.80}")
    return inherited(*arguments, **options)


def copying(*names: str) -> Callable[[Class], Class]:
    """Return a class decorator, with which these inherited methods return a copy of their result."""
    return _replacing(_copy, names)


def refusing(*names: str) -> Callable[[Class], Class]:
    """
    Return a class decorator, with which these inherited methods refuse by their name.

    A call with arguments still goes to Sage, since it may bring what is missing, as generators do for a Cayley graph.
    """
    return _replacing(_refuse, names)


class _Empty:
    """A class with only what Python gives to every class."""


def lending(*sources: type) -> Callable[[Class], Class]:
    """
    Return a class decorator that copies in the methods of some classes and of their bases.

    The methods of a category must stand in a class without a base. None of the copies may call ``super()``.
    """

    def decorate(kind: Class) -> Class:
        for source in sources:
            for base in reversed(source.__mro__[:-1]):  # The last is ``object``.
                for name in vars(base).keys() - vars(_Empty).keys():
                    setattr(kind, name, vars(base)[name])
        return kind

    return decorate


def unhide_change_ring(module: Parent) -> None:
    """Give a user's free module the ``change_ring`` of its category. Sage's own would lose a bracket or an action."""
    if getattr(type(module), "change_ring", None) is getattr(CombinatorialFreeModule, "change_ring", None):
        module.change_ring = partial(module.category().parent_class.change_ring, module)


def keeping_all_terms(kind: Class) -> Class:
    """Decorate a class of sums. Sage lists the terms with ``c != 0``, which misses some intervals and symbols."""

    def replace(name: str, result: Callable[[Element, list[object]], object]) -> None:
        """Let the method ``name`` return ``result(x, keys)``, with the sorted keys of the nonzero terms of ``x``."""

        def method(self: Element, *arguments: object, **options: object) -> object:
            if not sage_loses_entries(self.base_ring()):
                return getattr(super(kind, self), name)(*arguments, **options)  # type: ignore[arg-type]
            keys = nonzero(self.monomial_coefficients(copy=False))
            sorting_key = self.parent().print_options()["sorting_key"]
            return result(self, sorted(keys, key=sorting_key))

        setattr(kind, name, method)

    replace("__len__", lambda x, keys: len(keys))
    replace("support", lambda x, keys: keys)
    replace("coefficients", lambda x, keys: [x[key] for key in keys])
    replace("monomials", lambda x, keys: list(map(x.parent().monomial, keys)))
    replace("terms", lambda x, keys: [x.parent().term(key, x[key]) for key in keys])
    return kind


def _methods_reading_terms(kind: type) -> dict[str, Callable[..., object]]:
    """Return the methods of a class of sums that may read Sage's dictionary of terms directly, by their names."""
    attributes = {}
    for base in reversed(kind.__mro__):
        for name, value in vars(base).items():
            attributes[name] = base, value

    methods = {}
    for name, (base, value) in attributes.items():
        if not callable(value) or name in ("__init__", "__new__"):
            continue
        is_sage = issubclass(base, IndexedFreeModuleElement) and base.__module__.startswith("sage.")
        # The replacements of this file call Sage's methods past this class.
        is_replacement = getattr(value, "__module__", None) == __name__
        if is_sage or is_replacement:
            methods[name] = value
    return methods


def storing_terms_lazily(store: str) -> Callable[[Class], Class]:
    """
    Decorate a class of sums whose dictionary of terms is ``None`` until their method ``store`` returns it.

    Sage's compiled methods read the dictionary directly. So each one that is inherited first has it stored.
    """
    slot = vars(IndexedFreeModuleElement)["_monomial_coefficients"]

    def stored(self: Element) -> dict[object, object]:
        """Return the dictionary of terms, which is stored first if it is missing."""
        if slot.__get__(self) is None:
            slot.__set__(self, getattr(self, store)())
        return slot.__get__(self)

    def decorate(kind: Class) -> Class:
        def after_storing(inherited: Callable[..., object]) -> Callable[..., object]:
            @wraps(inherited)
            def method(*arguments: object, **options: object) -> object:
                for element in arguments:
                    if isinstance(element, kind):
                        stored(element)
                return inherited(*arguments, **options)

            return method

        for name, inherited in _methods_reading_terms(kind).items():
            setattr(kind, name, after_storing(inherited))
        kind._monomial_coefficients = property(stored, slot.__set__)  # type: ignore[attr-defined]
        return kind

    return decorate
