"""
What NumPy makes of the elements of this package

Left alone, it takes an element for a list of its terms, or for one scalar, so that ``numpy.kron(u, u)`` is ``u * u``.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers import rings

#: NumPy's functions that would treat a single object as a matrix of one entry, beside all of ``numpy.linalg``.
_LINEAR_ALGEBRA = frozenset(
    """diag diagonal dot einsum imag inner kron matrix_transpose outer real tensordot trace transpose
    vdot""".split()  # noqa: SIM905
)
#: Those that only move, add and multiply entries, and so are right for Grassmann numbers. Others take them for real.
_FOR_ANY_RING = (_LINEAR_ALGEBRA - {"imag", "real"}) | frozenset(
    """append array_equal block column_stack concatenate copy flip hstack matrix_power mean moveaxis multi_dot ndim
    prod ravel reshape shape size stack sum swapaxes take tril triu vstack""".split()  # noqa: SIM905
)


class Opaque:
    """An element that NumPy takes as one object, and not for the sequence of its terms or rows."""

    __array_ufunc__: Callable[..., object] | None = None

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        array = np.empty((), dtype=object)
        array[()] = self
        return array if dtype is None else array.astype(dtype)


def _with_arrays(value: Any) -> Any:
    """Return an argument of a NumPy function with our elements in it, at any depth, as their arrays."""
    if type(value) in (list, tuple):
        return type(value)(map(_with_arrays, value))
    if type(value) is dict:
        return {name: _with_arrays(item) for name, item in value.items()}
    return np.asarray(value) if isinstance(value, _NoScalar) else value


class _NoScalar(Opaque):
    """An element that NumPy's functions get as its array, unless ``_check_numpy_function`` refuses."""

    def _check_numpy_function(self, function: Callable[..., object]) -> None:
        """Raise a ``TypeError`` if this function of NumPy would be wrong on the array of this element."""
        raise NotImplementedError

    def __array_function__(
        self, function: Callable[..., object], types: Iterable[type], args: Sequence[Any], kwargs: Mapping[str, Any]
    ) -> object:
        for argument in args:
            if isinstance(argument, _NoScalar):
                argument._check_numpy_function(function)
        return function(*_with_arrays(tuple(args)), **_with_arrays(dict(kwargs)))


class NoArray(_NoScalar):
    """A vector, a weight, a map or an element of an algebra: one object, which NumPy's linear algebra cannot take."""

    def _check_numpy_function(self, function: Callable[..., object]) -> None:
        if function.__name__ in _LINEAR_ALGEBRA or "linalg" in function.__module__:
            raise TypeError(
                f"numpy.{function.__name__} needs an array, not {self!s:.60}: pass its matrix() or its to_vector()"
            )


def holds_numbers(table: Table) -> bool:
    """Return whether each entry is a number, and not a nilpotent element, a polynomial or a batch."""
    ring = table.numbers.ring
    if rings.is_symbolic(ring):
        return not table.support() and not any(c.variables() for row in table.body() for c in row)
    return (rings.has_precision(ring) or rings.is_algebraic(ring)) and not table.support()


def _has_more_than_doubles(ring: Parent) -> bool:
    """Return whether doubles would lose digits or error bounds of the elements of an inexact ring."""
    if rings.is_interval(ring):
        return True
    return rings.is_floating_point(ring) and ring.precision() > rings.DOUBLE_BITS


def _numerical_array(table: Table, dtype: DTypeLike | None) -> NDArray[Any]:
    """Return a table of numbers as an array of ``dtype``, by default of real or complex doubles."""
    array = np.array(table.numbers.array(table.body())).reshape(table.shape)
    is_real = not array.imag.any()
    if dtype is None:
        if is_real and not rings.is_complex_field(table.numbers.ring):
            return array.real.astype(float)
        return array.astype(complex)
    if is_real:
        return array.real.astype(dtype)
    if not np.issubdtype(dtype, np.complexfloating):
        raise TypeError(f"this matrix has complex entries, which the type {np.dtype(dtype)} cannot hold")
    return array.astype(dtype)


class MatrixArray(_NoScalar):
    """
    A matrix of Grassmann numbers, which NumPy sees as the array of its entries, without their parities.

    Plain numbers become doubles, unless they have more digits. With ``dtype=object`` they stay as they are.
    """

    def _array_table(self) -> Table:
        """Return the raw form of the matrix."""
        raise NotImplementedError

    def __getitem__(self, position: object) -> Element:
        raise NotImplementedError

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError("the array of this matrix is always a copy")
        table = self._array_table()
        ring = table.numbers.ring
        wants_objects = _has_more_than_doubles(ring) if dtype is None else np.dtype(dtype) == object
        has_numbers = holds_numbers(table)
        if has_numbers and not wants_objects:
            return _numerical_array(table, dtype)

        # Numbers and symbolic expressions are given in the base ring, and not as constant Grassmann elements.
        gives_bodies = has_numbers or (rings.is_symbolic(ring) and not table.support())
        array = np.empty(table.shape, dtype=object)
        for place in np.ndindex(table.shape):
            array[place] = self[place].body() if gives_bodies else self[place]
        return array if dtype is None else array.astype(dtype)

    def _check_numpy_function(self, function: Callable[..., object]) -> None:
        if function.__name__ not in _FOR_ANY_RING and np.asarray(self).dtype == object:
            raise TypeError(
                f"numpy.{function.__name__} needs doubles, which the entries of this matrix are not: use its own "
                "methods, such as berezinian(), det(), inverse(), conjugate() and is_close(), or pass its body()"
            )


def numpy_product(left: object, right: object) -> NDArray[Any]:
    """Return the product of a ``MatrixArray`` and an array, in either order, as an array."""
    factors = [np.asarray(left), np.asarray(right)]
    if any(factor.dtype == object for factor in factors):
        factors = [factor.astype(object) for factor in factors]
    return factors[0] @ factors[1]
