"""
Algebraic numbers and symbolic expressions as the operations that build them, for saved files
"""

from __future__ import annotations

import operator
import pickle
from collections.abc import Callable, Sequence
from typing import Any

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
    steps: list[Any] = []
    position: dict[int, int] = {}
    # Shared parts are found by identity, since a hash needs the minimal polynomial. This keeps them and their ids.
    seen: dict[int, Any] = {}
    roots: dict[int, Any] = {}
    # A long sum is a deep tree, so there is no recursion.
    stack = list(numbers)
    while stack:
        number = stack[-1]
        if id(number) not in seen:
            seen[id(number)] = (number, *_last_step(number, roots))
            stack.extend(seen[id(number)][3])
            continue
        stack.pop()
        if id(number) not in position:
            _, operation, real, operands, data = seen[id(number)]
            position[id(number)] = len(steps)
            steps.append((operation, real, tuple(position[id(operand)] for operand in operands), data))
    return tuple(steps), tuple(position[id(number)] for number in numbers)


def _last_step(number: RingElement, roots: dict[int, Any]) -> tuple[str, bool, list[Any], Any]:
    # Sage has no public view of how an algebraic number is held.
    from sage.rings import qqbar

    held, real = number._descr, number.parent() is qqbar.AA
    if isinstance(held, qqbar.ANRational):
        return "rational", real, [], held._value
    if isinstance(held, qqbar.ANUnaryExpr):
        return held._op, real, [held._arg], None
    if isinstance(held, qqbar.ANBinaryExpr):
        return held._op.__name__, real, [held._left, held._right], None
    if isinstance(held, qqbar.ANRoot):
        box = held._interval
        sides = (box,) if box.parent() is box.real().parent() else (box.real(), box.imag())
        coefficients = [
            c if isinstance(c, qqbar.AlgebraicNumber_base) else qqbar.AA(c) for c in held._poly.poly().list()
        ]
        return "root", real, coefficients, (int(held._multiplicity), tuple(side.endpoints() for side in sides))
    generator, coordinates = held._generator, tuple(held._value.list())
    if generator is qqbar.QQbar_I_generator:
        return "gaussian", real, [], coordinates
    root = roots.setdefault(id(generator), generator.root_as_algebraic())
    return "polynomial", real, [root], coordinates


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
            operands[0].exactify()  # then the result lies in the number field of the root, as it did when it was saved
            value = operands[0].parent()(PolynomialRing(QQ, "x")(list(extra))(operands[0]))
        else:
            value = _ALGEBRAIC_OPERATIONS[operation](*operands)
        values.append(value.real() if real else QQbar(value))
    return [values[index] for index in positions]


def _root(coefficients: list[Any], multiplicity: int, sides: Sequence[tuple[RingElement, ...]]) -> RingElement:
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
    from sage.symbolic.expression import symbol_table
    from sage.symbolic.function import SymbolicFunction
    from sage.symbolic.function_factory import function_factory
    from sage.symbolic.operators import FDerivativeOperator
    from sage.symbolic.ring import SR

    variables: dict[str, Any] = {}

    def tree(x: Any) -> Any:
        if x.is_symbol():
            name = str(x)
            if name not in variables:
                variables[name] = ("variable", name, str(x._latex_()), _domain(x))
            return variables[name]
        if x.is_numeric() or x.is_infinity():
            return "number", x.pyobject()
        head, operands = x.operator(), map(tree, x.operands())
        if head is None:
            return "constant", x.pyobject().name()
        if _SYMBOLIC_OPERATIONS.get(getattr(head, "__name__", "")) and type(head).__module__ == "builtins":
            return (head.__name__, *operands)
        function, slots = (
            (head.function(), head.parameter_set()) if isinstance(head, FDerivativeOperator) else (head, ())
        )
        if isinstance(function, SymbolicFunction):
            signature = function.name(), int(function.number_of_arguments())
            if function == function_factory(*signature):
                return ("unknown function", signature, tuple(map(int, slots)), *operands)
        elif symbol_table["functions"].get(str(head)) is head:
            return ("function", str(head), *operands)
        return "pickle", pickle.dumps(x, protocol=2)

    return tuple(tree(SR(expression)) for expression in expressions)


def _domain(variable: Expression) -> str | None:
    if variable.is_integer():
        return "positive integer" if variable.is_positive() else "integer"
    return "positive" if variable.is_positive() else "real" if variable.is_real() else None


def _variable(name: str, latex_name: str, domain: str | None) -> Expression:
    from sage.symbolic.assumptions import assume
    from sage.symbolic.ring import SR

    # Variables are global in Sage. What the session knows of one is added to, never taken away.
    variable = SR.symbol(name)
    if str(variable._latex_()) != latex_name:
        SR.symbol(name, latex_name=latex_name)
    for word in (domain or "").split():
        if not getattr(variable, f"is_{word}")():
            assume(*([variable > 0] if word == "positive" else [variable, word]))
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
            if rest[0] not in variables:
                variables[rest[0]] = _variable(*rest)
            return variables[rest[0]]
        if head == "number":
            return SR(rest[0])
        if head == "constant":
            return constants_name_table[rest[0]].expression()
        if head == "pickle":
            return pickle.loads(rest[0])
        if head == "unknown function":
            function = function_factory(*rest[0])
            return (FDerivativeOperator(function, list(rest[1])) if rest[1] else function)(*map(build, rest[2:]))
        if head == "function":
            return SR(symbol_table["functions"][rest[0]](*map(build, rest[1:]), hold=True))
        return _SYMBOLIC_OPERATIONS[head](*map(build, rest))

    return [build(tree) for tree in trees]
