"""
Arrays of integers that do not overflow
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

#: NumPy's codes for the kinds of its booleans, its signed and its unsigned integers.
_INTEGER_KINDS = "biu"

# The operations whose integers can grow. A shift is a product with a power of two.
_GROWING = {"add", "subtract", "multiply", "power", "square", "negative", "matmul", "vecdot", "lcm", "left_shift"}
_GROWING_FUNCTIONS = {
    "dot",
    "vdot",
    "inner",
    "outer",
    "tensordot",
    "einsum",
    "kron",
    "cross",
    "polyval",
    "matrix_power",
}


def _as_type(value: object, dtype: type | None) -> object:
    """Return an argument as plain arrays, with ``dtype`` in place of NumPy's integers."""
    if isinstance(value, (list, tuple)):
        return type(value)(_as_type(x, dtype) for x in value)
    if not isinstance(value, np.ndarray):
        return value
    if value.dtype.kind in _INTEGER_KINDS:
        return np.asarray(value, dtype)
    return np.asarray(value)


def _guarded(result: object) -> object:
    """Return a ``result`` of NumPy with its arrays as unbounded ones, and its integers as Python's."""
    if type(result) in (list, tuple):
        return type(result)(map(_guarded, result))  # type: ignore[call-arg, call-overload]
    if isinstance(result, np.ndarray):
        return result.view(_Unbounded)
    if isinstance(result, np.integer):
        return int(result)
    return result


def _exactly(
    function: Callable[..., Any], estimate: Callable[..., Any] | None, arguments: object, options: dict[str, Any]
) -> Any:
    """
    Return the value of ``function`` in NumPy's integers if they hold it, and else in Python's.

    The function ``estimate`` gives the size of the value in doubles. It is ``None`` if the value cannot overflow.
    """
    result = function(*_as_type(arguments, None), **options)  # type: ignore[misc]
    if estimate is None:
        return result
    dtype = np.asarray(result).dtype
    if dtype.kind not in "iu":
        return result
    options = {name: value for name, value in options.items() if name != "dtype"}
    with np.errstate(all="ignore"):
        in_doubles = estimate(*_as_type(arguments, float), **options)  # type: ignore[misc]
        size = np.abs(in_doubles).max(initial=0)
    if size < np.iinfo(dtype).max / 2:
        return result
    return function(*_as_type(arguments, object), **options)  # type: ignore[misc]


def _size_estimate(ufunc: np.ufunc, method: str) -> Callable[..., Any] | None:
    """Return a function of doubles that is at least as large as this method of ``ufunc``, if its integers can grow."""
    if ufunc.__name__ not in _GROWING or method == "at":
        return None
    if ufunc.__name__ == "left_shift":
        return lambda x, n: x * 2.0**n
    if ufunc.__name__ == "lcm":
        return getattr(np.multiply, method)
    return getattr(ufunc, method)


def _store(target: np.ndarray, value: Any) -> None:
    """Copy ``value`` into ``target``. An integer of Python that does not fit raises an ``OverflowError``."""
    if np.asarray(value).dtype == object:
        value = np.array(np.asarray(value).tolist(), target.dtype)
    np.copyto(np.asarray(target), value)


class _Unbounded(np.ndarray):
    """An array whose arithmetic goes over to Python's integers where NumPy's would wrap around."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        targets = options.pop("out", None)
        function = getattr(ufunc, method)
        options = {name: _as_type(value, None) for name, value in options.items()}
        if targets and "where" in options:
            result = function(*_as_type(inputs, None), out=_as_type(targets, None), **options)  # type: ignore[misc]
            return _guarded(result)
        result = _exactly(function, _size_estimate(ufunc, method), inputs, options)
        if not targets:
            return _guarded(result)
        if ufunc.nout == 1:
            _store(targets[0], result)
            return targets[0]
        for target, value in zip(targets, result):
            _store(target, value)
        return targets

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if function.__name__ in _GROWING_FUNCTIONS:
            return _guarded(_exactly(function, function, arguments, options))
        return _guarded(super().__array_function__(function, types, arguments, options))

    def __getitem__(self, index: Any) -> Any:
        return _guarded(super().__getitem__(index))

    def dot(self, other: Any) -> Any:  # type: ignore[override]
        return np.dot(self, other)
