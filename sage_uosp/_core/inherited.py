"""
The methods that parents and elements inherit from Sage

Some of them hand out the list that they have cached, and some presume a structure that the object lacks. Which ones do
so depends on the version of Sage, so they are left to work wherever they can.
"""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from functools import wraps
from typing import TypeVar

from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.structure.element import Element

from sage_uosp._core.rings import is_interval

Class = TypeVar("Class", bound=type)

#: What every parent inherits, even one without generators; and what a ring and a free module inherit besides.
PARENT = "categories gens_dict gens_dict_recursive objgen objgens"
RING = "cayley_graph magma_generators semigroup_generators nilradical zeta_order"
MODULE = "get_order print_options latex_variable_names"


def _guard(kind: type, name: str) -> property:
    # Sage's caches put themselves into the instance, where they would hide a plain method.
    def bound(self: object) -> Callable[..., object]:
        inherited = getattr(super(kind, self), name, None)  # type: ignore[arg-type]

        @wraps(inherited if callable(inherited) else bound, updated=())
        def method(*arguments: object, **options: object) -> object:
            try:
                result = inherited(*arguments, **options)  # type: ignore[misc]
            except (AssertionError, AttributeError, IndexError, TypeError) as error:
                raise NotImplementedError(f"{name} is not available for {self!s:.80}") from error
            return copy(result) if isinstance(result, (list, dict, set)) else result

        return method

    return property(bound)


def guarding(*names: str) -> Callable[[Class], Class]:
    """Return a class decorator, with which these inherited methods return copies, or refuse by their name."""

    def decorate(kind: Class) -> Class:
        for name in " ".join(names).split():
            setattr(kind, name, _guard(kind, name))
        return kind

    return decorate


def keeping_intervals(kind: Class) -> Class:
    """Decorate a class of sums. Sage lists the terms with ``c != 0``, which is false for an interval around zero."""

    def replace(name: str, result: Callable[[Element, list[object]], object]) -> None:
        def method(self: Element, *arguments: object, **options: object) -> object:
            if not is_interval(self.base_ring()):
                return getattr(super(kind, self), name)(*arguments, **options)  # type: ignore[arg-type]
            return result(self, sorted(self.monomial_coefficients(), key=self.parent().print_options()["sorting_key"]))

        setattr(kind, name, method)

    replace("__len__", lambda x, keys: len(keys))
    replace("support", lambda x, keys: keys)
    replace("coefficients", lambda x, keys: [x[key] for key in keys])
    replace("monomials", lambda x, keys: list(map(x.parent().monomial, keys)))
    replace("terms", lambda x, keys: [x.parent().term(key, x[key]) for key in keys])
    return kind


def storing_late(store: str) -> Callable[[Class], Class]:
    """
    Decorate a class of sums whose dictionary of terms is ``None`` until their method ``store`` returns it.

    Sage's compiled methods read the dictionary directly. So each one that is inherited first has it stored.
    """
    slot = vars(IndexedFreeModuleElement)["_monomial_coefficients"]

    def stored(self: Element) -> dict[object, object]:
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

        found = {name: (base, value) for base in reversed(kind.__mro__) for name, value in vars(base).items()}
        for name, (base, value) in found.items():
            is_sage = issubclass(base, IndexedFreeModuleElement) and base.__module__.startswith("sage.")
            # The replacements of this file call Sage's methods past this class.
            if (
                callable(value)
                and (is_sage or getattr(value, "__module__", None) == __name__)
                and name not in ("__init__", "__new__")
            ):
                setattr(kind, name, after_storing(value))
        kind._monomial_coefficients = property(stored, slot.__set__)  # type: ignore[attr-defined]
        return kind

    return decorate
