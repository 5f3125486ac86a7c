"""
How Sage's symbolic functions reach a Grassmann element

A symbolic function converts its arguments into ``SR``, where generators would commute. Before that it offers two ways
out. With one argument, and for a few functions with two, it calls the method of its own name. And the Bessel functions
`J` and `Y` call a method of an argument that they take for numerical. Both ways lead to ``apply``. Neither is a promise
of Sage's, so ``tests/superlinear/calculus/test_functions.py`` holds each supported version to them.
"""

from __future__ import annotations

import sys
from functools import partial
from types import FrameType
from typing import Any
from warnings import warn

from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.numbers import rings
from sage_uosp.superlinear.substitution import _CONJUGATING, _NOT_ANALYTIC

#: Sage passes these functions of two arguments to a method of one of them: of the first (0) or of the second (1).
_BINARY_FUNCTIONS = {"beta": 0, "binomial": 0, "gamma": 0, "lambert_w": 1, "polylog": 1, "zetaderiv": 1}


def _registered_function(name: str, count: int) -> Any:
    """Return the first symbolic function of ``count`` arguments that got this name, or ``None``."""
    registry = sys.modules["sage.symbolic.expression"]
    try:
        return registry.get_sfunction_from_serial(registry.find_registered_function(name, count))
    except ValueError:
        return None


def _named_function(name: str) -> Any:
    """Return the symbolic function that last got this name, if Sage passes it to a method and it may be analytic."""
    registry = sys.modules.get("sage.symbolic.expression")
    function = None if registry is None else registry.symbol_table["functions"].get(name)
    if function is None or name in _NOT_ANALYTIC or name in _CONJUGATING:
        return None
    if name in _BINARY_FUNCTIONS or _registered_function(name, 1) is not None:
        return function
    return function if isinstance(function, SageObject) and function.number_of_arguments() <= 1 else None


def _function_as_method(element: Element, name: str, *others: object) -> Element:
    """Return the value of the symbolic function ``name`` at ``element``. Sage does not tell which function it means."""
    from sage.symbolic.function import BuiltinFunction, SymbolicFunction

    latest = _named_function(name)
    function = _registered_function(name, 1 + len(others))
    if not isinstance(function, BuiltinFunction):
        function = latest
    elif not others and isinstance(latest, SymbolicFunction):
        raise ValueError(f"{name} names both a function of Sage's and one of yours: say which by z.apply({name})")
    if _BINARY_FUNCTIONS.get(name):
        return element.apply(partial(function, *others))
    return element.apply(function, *others)


class FunctionsAsMethods:
    """A mixin for elements, which have each analytic function of Sage's as a method."""

    def __getattr__(self: Element, name: str) -> Any:
        """Return a symbolic function as a method: Sage's ``erf(z)`` and ``function('g')(z)`` look for one."""
        if _named_function(name) is None:
            return Element.__getattribute__(self, name)  # This raises Sage's error.
        return partial(_function_as_method, self, name)


class BesselArguments:
    """
    What a parent needs so that Sage's ``bessel_J(n, z)`` and ``bessel_Y(n, z)`` call ``z.jn(n)`` and ``z.yn(n)``.

    They have no other hook, and take this one if ``hasattr(P, 'precision') and P._is_numerical()`` for the parent. But
    ``SR`` takes ``P._is_numerical()`` alone for a coercion, under which the generators would commute. So the answer is
    yes only once after each question for ``precision``, and ``SR`` has had its answer, which it keeps, before that.

    Other functions then go on to mpmath, and ask for ``prec`` first. That stops them before they round anything.
    """

    _was_asked_for_precision = False

    def __getattr__(self: Any, name: str) -> Any:
        if name == "precision":
            self._was_asked_for_precision = False
            rings.symbolic_ring().has_coerce_map_from(self)
            self._was_asked_for_precision = True
            return lambda: self.base_ring().precision()
        if name == "prec":
            _stop_rounding(sys._getframe(1))
        return Parent.__getattribute__(self, name)  # This raises Sage's error.

    def _is_numerical(self) -> bool:
        answer = self._was_asked_for_precision
        self._was_asked_for_precision = False
        return answer


def _stop_rounding(caller: FrameType) -> None:
    """Refuse the numerical evaluation of a symbolic function. Sage discards this error, so a warning has the advice."""
    if caller.f_code.co_name != "_evalf_":
        return
    function = caller.f_locals["self"]
    message = f"Sage cannot pass a Grassmann element z to {function}: use z.apply(lambda t: {function}(..., t))"
    if function.number_of_arguments() > 1:
        warn(message, stacklevel=4)
    raise TypeError(message)
