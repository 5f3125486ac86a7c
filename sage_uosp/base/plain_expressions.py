"""
Algebraic numbers and symbolic expressions as the operations that build them, for saved files
"""

from __future__ import annotations

import operator
import pickle
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from sage.misc.misc_c import balanced_sum, prod
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement

_ALGEBRAIC_OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "truediv": operator.truediv,
    "-": operator.neg,
    "~": operator.invert,
    **{name: operator.methodcaller(name) for name in ("real", "imag", "abs", "norm", "conjugate")},
}

_SYMBOLIC_OPERATIONS: dict[str, Callable[..., Any]] = {
    "add_vararg": lambda *terms: balanced_sum(terms),
    "mul_vararg": lambda *factors: prod(factors),
    **{name: getattr(operator, name) for name in ("pow", "eq", "ne", "lt", "le", "gt", "ge")},
}


class _LastStep(NamedTuple):
    """How Sage holds an algebraic ``number``: as an operation on other such numbers, with some data."""

    number: RingElement
    operation: str
    operands: list[RingElement]
    data: Any = None


def split_algebraic(numbers: Sequence[Any]) -> tuple[Any, ...]:
    """
    Return a list of steps that computes these elements of ``AA`` or ``QQbar``, and the step at which each is reached.

    A step is ``(operation, whether the result lies in AA, earlier steps, data)``. No minimal polynomial is computed:
    its degree doubles with each square root.

    EXAMPLES::

        sage: from sage_uosp.base.plain_expressions import split_algebraic
        sage: steps, positions = split_algebraic([-AA(2).sqrt()])
        sage: [step[0] for step in steps], positions
        (['rational', 'rational', 'rational', 'root', '-'], (4,))
    """
    from sage.rings.qqbar import AA

    steps: list[Any] = []
    position: dict[int, int] = {}
    # Shared parts are found by identity, since a hash needs the minimal polynomial. This keeps them and their ids.
    seen: dict[int, _LastStep] = {}
    roots: dict[int, Any] = {}
    # A long sum is a deep tree, so there is no recursion.
    stack = list(numbers)
    while stack:
        number = stack[-1]
        if id(number) not in seen:
            last = _last_step(number, roots)
            seen[id(number)] = last
            stack.extend(last.operands)
            continue
        stack.pop()
        if id(number) not in position:
            last = seen[id(number)]
            earlier = tuple(position[id(operand)] for operand in last.operands)
            position[id(number)] = len(steps)
            steps.append((last.operation, number.parent() is AA, earlier, last.data))
    return tuple(steps), tuple(position[id(number)] for number in numbers)


def _last_step(number: RingElement, roots: dict[int, Any]) -> _LastStep:
    """
    Return the outermost operation of the expression that Sage keeps for an algebraic number.

    An element of a number field is a polynomial in its generator. ``roots`` keeps one algebraic number for each
    generator, so that it is written once.
    """
    # Sage has no public view of how an algebraic number is held.
    from sage.rings import qqbar

    held = number._descr
    if isinstance(held, qqbar.ANRational):
        return _LastStep(number, "rational", [], held._value)
    if isinstance(held, qqbar.ANUnaryExpr):
        return _LastStep(number, held._op, [held._arg])
    if isinstance(held, qqbar.ANBinaryExpr):
        return _LastStep(number, held._op.__name__, [held._left, held._right])
    if isinstance(held, qqbar.ANRoot):
        box = held._interval
        is_real_interval = box.parent() is box.real().parent()
        sides = (box,) if is_real_interval else (box.real(), box.imag())
        endpoints = tuple(side.endpoints() for side in sides)
        polynomial = held._poly.poly()
        coefficients = [c if isinstance(c, qqbar.AlgebraicNumber_base) else qqbar.AA(c) for c in polynomial.list()]
        return _LastStep(number, "root", coefficients, (int(held._multiplicity), endpoints))
    generator = held._generator
    coordinates = tuple(held._value.list())
    if generator is qqbar.QQbar_I_generator:
        return _LastStep(number, "gaussian", [], coordinates)
    root = roots.setdefault(id(generator), generator.root_as_algebraic())
    return _LastStep(number, "polynomial", [root], coordinates)


def join_algebraic(data: Any) -> list[Any]:
    """
    Return the numbers that :func:`split_algebraic` took apart.

    EXAMPLES::

        sage: from sage_uosp.base.plain_expressions import join_algebraic, split_algebraic
        sage: join_algebraic(split_algebraic([1 + QQbar(-2).sqrt()]))
        [1 + 1.414213562373095?*I]
    """
    from sage.rings.qqbar import AA, QQbar

    steps, positions = data
    values: list[Any] = []
    for operation, real, earlier, extra in steps:
        operands = [values[index] for index in earlier]
        if operation == "rational":
            value = AA(extra)
        elif operation == "gaussian":
            value = extra[0] + extra[1] * QQbar.gen()
        elif operation == "root":
            value = _root(operands, *extra)
        elif operation == "polynomial":
            root = operands[0]
            root.exactify()  # then the result lies in the number field of the root, as it did when it was saved
            polynomial = PolynomialRing(QQ, "x")(list(extra))
            value = root.parent()(polynomial(root))
        else:
            value = _ALGEBRAIC_OPERATIONS[operation](*operands)
        values.append(value.real() if real else QQbar(value))
    return [values[index] for index in positions]


def _root(coefficients: list[Any], multiplicity: int, sides: Sequence[tuple[RingElement, ...]]) -> RingElement:
    """
    Return the root of the polynomial with these coefficients that lies in an isolating interval.

    ``sides`` has the endpoints of a real interval, or those of the real and the imaginary side of a rectangle.
    """
    from sage.rings.complex_interval_field import ComplexIntervalField
    from sage.rings.qqbar import AA, QQbar
    from sage.rings.real_mpfi import RealIntervalField

    precision = sides[0][0].precision()
    intervals = [RealIntervalField(precision)(*ends) for ends in sides]
    ring = AA if all(coefficient.parent() is AA for coefficient in coefficients) else QQbar
    polynomial = PolynomialRing(ring, "x")(coefficients)
    if len(intervals) == 1:
        return ring.polynomial_root(polynomial, intervals[0], multiplicity)
    return QQbar.polynomial_root(polynomial, ComplexIntervalField(precision)(*intervals), multiplicity)


def split_symbolic(expressions: Sequence[Any]) -> tuple[Any, ...]:
    """
    Return a tree of nested tuples for each symbolic expression. A variable keeps its domain and its LaTeX name.

    EXAMPLES::

        sage: from sage_uosp.base.plain_expressions import split_symbolic
        sage: split_symbolic([cos(pi * SR.var('r', domain='positive'))])
        (('function', 'cos', ('mul_vararg', ('constant', 'pi'), ('variable', 'r', 'r', 'positive'))),)
        sage: forget()
    """
    from sage.symbolic.ring import SR

    # One node for each variable, which pickle then stores once.
    variables: dict[str, Any] = {}

    def tree(x: Any) -> Any:
        if x.is_symbol():
            name = str(x)
            if name not in variables:
                variables[name] = ("variable", name, str(x._latex_()), _domain(x))
            return variables[name]
        if x.is_numeric() or x.is_infinity():
            return "number", x.pyobject()
        head = x.operator()
        if head is None:
            return "constant", x.pyobject().name()
        if getattr(head, "__name__", "") in _SYMBOLIC_OPERATIONS and type(head).__module__ == "builtins":
            return (head.__name__, *map(tree, x.operands()))
        description = _describe_function(head)
        if description is None:
            return "pickle", pickle.dumps(x, protocol=2)
        return (*description, *map(tree, x.operands()))

    return tuple(tree(SR(expression)) for expression in expressions)


def _describe_function(head: Any) -> tuple[Any, ...] | None:
    """
    Return the tag and the fields that name a symbolic function, or ``None`` if its name does not determine it.

    One of Sage's own has only its name. A user's unknown function has its name and its number of arguments, and the
    places of the arguments by which it is differentiated.
    """
    from sage.symbolic.expression import symbol_table
    from sage.symbolic.function import SymbolicFunction
    from sage.symbolic.function_factory import function_factory
    from sage.symbolic.operators import FDerivativeOperator

    if isinstance(head, FDerivativeOperator):
        function = head.function()
        derivatives = head.parameter_set()
    else:
        function = head
        derivatives = ()
    if isinstance(function, SymbolicFunction):
        signature = function.name(), int(function.number_of_arguments())
        if function == function_factory(*signature):
            return "unknown function", signature, tuple(map(int, derivatives))
    elif symbol_table["functions"].get(str(head)) is head:
        return "function", str(head)
    return None


def _domain(variable: Expression) -> str | None:
    """Return the words for what is assumed of a variable, or ``None`` for a complex one."""
    if variable.is_integer():
        return "positive integer" if variable.is_positive() else "integer"
    if variable.is_positive():
        return "positive"
    return "real" if variable.is_real() else None


def _variable(name: str, latex_name: str, domain: str | None) -> Expression:
    """Return the variable with this name, after giving it the LaTeX name and the :func:`_domain` that were saved."""
    from sage.symbolic.assumptions import assume
    from sage.symbolic.ring import SR

    # Variables are global in Sage. What the session knows of one is added to, never taken away.
    variable = SR.symbol(name)
    if str(variable._latex_()) != latex_name:
        SR.symbol(name, latex_name=latex_name)
    if domain is None:
        return variable
    for word in domain.split():
        is_known = getattr(variable, f"is_{word}")()
        if is_known:
            continue
        if word == "positive":
            assume(variable > 0)
        else:
            assume(variable, word)
    return variable


def join_symbolic(trees: Any) -> list[Any]:
    """
    Return the expressions that :func:`split_symbolic` took apart.

    EXAMPLES::

        sage: from sage_uosp.base.plain_expressions import join_symbolic, split_symbolic
        sage: join_symbolic(split_symbolic([sqrt(1 - x^2) / pi]))
        [sqrt(-x^2 + 1)/pi]
    """
    from sage.symbolic.constants import constants_name_table
    from sage.symbolic.expression import symbol_table
    from sage.symbolic.function_factory import function_factory
    from sage.symbolic.operators import FDerivativeOperator
    from sage.symbolic.ring import SR

    variables: dict[str, Any] = {}

    def build(tree: Any) -> Expression:
        head, *rest = tree
        if head == "variable":
            name, latex_name, domain = rest
            if name not in variables:
                variables[name] = _variable(name, latex_name, domain)
            return variables[name]
        if head == "number":
            return SR(rest[0])
        if head == "constant":
            return constants_name_table[rest[0]].expression()
        if head == "pickle":
            return pickle.loads(rest[0])
        if head == "unknown function":
            signature, derivatives, *arguments = rest
            function = function_factory(*signature)
            if derivatives:
                function = FDerivativeOperator(function, list(derivatives))
            return function(*map(build, arguments))
        if head == "function":
            name, *arguments = rest
            function = symbol_table["functions"][name]
            return SR(function(*map(build, arguments), hold=True))
        return _SYMBOLIC_OPERATIONS[head](*map(build, rest))

    return [build(tree) for tree in trees]
