"""
The Jacobian of a change of even and odd variables
"""

from __future__ import annotations

from itertools import product
from typing import Any, NamedTuple

from sage.rings.integer_ring import ZZ
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.numbers.user_input import as_element, as_list
from sage_uosp.superlinear._even_matrix import EvenMatrix
from sage_uosp.superlinear.calculus._derivatives import even_variable
from sage_uosp.superlinear.grassmann import as_grassmann_algebra, common_algebra
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace


class _Coordinate(NamedTuple):
    """A function or a variable. Its ``parity`` is ``None`` until it is known."""

    value: Any
    parity: int | None


def _read_coordinates(values: Any, what: str) -> list[_Coordinate]:
    """Return the entries of a list, in which a supervector or a supermatrix stands for its entries, row by row."""
    if isinstance(values, EvenMatrix):
        shape = values.parent()._shape
        places = product(*map(range, shape.dimensions))
        return [_Coordinate(values._entry(i, j), shape.parity(i, j)) for i, j in places]
    if as_element(values) is not None:
        return [_Coordinate(as_element(values), None)]
    entries = as_list(values, what)
    for entry in entries:
        if not isinstance(entry, EvenMatrix) and as_element(entry) is None:
            raise TypeError(f"each of {what} must be a number, a Grassmann element or a supermatrix, not {entry!r:.60}")
    return [coordinate for entry in entries for coordinate in _read_coordinates(entry, what)]


def _as_variables(coordinates: list[_Coordinate], algebra: Parent) -> list[_Coordinate]:
    """Return the even variables and the generators that the coordinates are. They must be different."""
    variables = []
    for value, _ in coordinates:
        variable = even_variable(value, algebra)
        if variable is None:
            variables.append(_Coordinate(algebra.gen(algebra.one()._index(value)), 1))
        else:
            variables.append(_Coordinate(variable, 0))
    names = [str(x.value) for x in variables]
    for name in names:
        if names.count(name) > 1:
            raise ValueError(f"the variable {name} is given twice")
    return variables


def _as_functions(coordinates: list[_Coordinate], variables: list[_Coordinate], algebra: Parent) -> list[_Coordinate]:
    """Return the functions with their parities. A zero in a list has that of the variable in the same place."""
    functions = []
    for value, parity in coordinates:
        value = algebra(value)
        if parity is None and not (value.is_even() and value.is_odd()):
            parity = value.parity()
        functions.append(_Coordinate(value, parity))

    is_square = len(functions) == len(variables)
    if is_square and all(f.parity in (None, x.parity) for f, x in zip(functions, variables)):
        return [_Coordinate(f.value, x.parity) for f, x in zip(functions, variables)]
    if any(f.parity is None for f in functions):
        raise ValueError("the parity of the function 0 is not clear: give the functions as a supervector")
    is_graded = all(given.parity is not None for given in coordinates)
    if is_square and not is_graded and _sizes(functions) != _sizes(variables):
        raise ValueError(
            "there are {} even and {} odd functions, but {} even and {} odd variables: "
            "if that is meant, give the functions as a supervector".format(*_sizes(functions), *_sizes(variables))
        )
    return functions


def _sizes(coordinates: list[_Coordinate]) -> tuple[int, int]:
    """Return the numbers of even and of odd coordinates."""
    parities = [coordinate.parity for coordinate in coordinates]
    return parities.count(0), parities.count(1)


def _even_first(coordinates: list[_Coordinate]) -> list[_Coordinate]:
    return sorted(coordinates, key=lambda coordinate: coordinate.parity == 1)


def _right_derivative(function: _Coordinate, variable: _Coordinate) -> Element:
    """Return the derivative from the right. It is minus the left one for an even function of an odd variable."""
    left = function.value.derivative(variable.value)
    return -left if variable.parity and not function.parity else left


def superjacobian(functions: object, variables: object) -> Element:
    r"""
    Return the supermatrix of the derivatives of ``functions`` by ``variables``, taken from the right.

    Its Berezinian is the factor by which the measure changes, and the matrix of a composition is the product. Sage's
    ``jacobian`` differentiates from the left, which gives a wrong Berezinian. See :doc:`/calculus`.

    INPUT:

    - ``functions`` -- a list of even and odd elements, one for each row
    - ``variables`` -- a list of even variables and generators, one for each column

    A supervector or a supermatrix, alone or in a list, stands for its entries, row by row. The even rows and columns
    come first, and those of one parity keep their order. The matrix is rectangular if the numbers differ.

    EXAMPLES::

        sage: A.<a, b> = GrassmannAlgebra(SR)
        sage: l = var('l')
        sage: J = superjacobian([l + a*b, l*a, b], [l, a, b]); J
        [ 1|-b  a]
        [--+-----]
        [ a| l  0]
        [ 0| 0  1]
        sage: J.berezinian()
        1/l - 1/l^2*a*b

    REFERENCES:

    - [Ber1987]_
    """
    new = _read_coordinates(functions, "the functions")
    old = _read_coordinates(variables, "the variables")
    algebra = common_algebra(as_grassmann_algebra(ZZ), [x.value.parent() for x in new + old])
    columns = _as_variables(old, algebra)
    rows = _as_functions(new, columns, algebra)
    entries = [[_right_derivative(f, x) for x in _even_first(columns)] for f in _even_first(rows)]
    return SuperMatrixSpace(algebra, _sizes(rows), _sizes(columns))(entries)
