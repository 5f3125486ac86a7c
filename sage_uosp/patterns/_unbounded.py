"""
Arrays of integers that do not overflow
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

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
    return np.asarray(value, dtype if value.dtype.kind in "biu" else None)


def _guarded(result: object) -> object:
    if isinstance(result, (list, tuple)):
        return type(result)(map(_guarded, result)) if type(result) in (list, tuple) else result
    if isinstance(result, np.ndarray):
        return result.view(_Unbounded)
    return int(result) if isinstance(result, np.integer) else result


def _exactly(
    function: Callable[..., Any], rough: Callable[..., Any] | None, arguments: object, options: dict[str, Any]
) -> Any:
    """Return a result in NumPy's integers if ``rough`` shows in doubles that they hold it, and else in Python's."""
    result = function(*_as_type(arguments, None), **options)  # type: ignore[misc]
    if rough and np.asarray(result).dtype.kind in "iu":
        options = {name: value for name, value in options.items() if name != "dtype"}
        with np.errstate(all="ignore"):
            size = np.abs(rough(*_as_type(arguments, float), **options)).max(initial=0)  # type: ignore[misc]
        if not size < np.iinfo(np.asarray(result).dtype).max / 2:
            return function(*_as_type(arguments, object), **options)  # type: ignore[misc]
    return result


class _Unbounded(np.ndarray):
    """An array whose arithmetic goes over to Python's integers where NumPy's would wrap around."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        targets, function = options.pop("out", None), getattr(ufunc, method)
        stand_in = {"left_shift": lambda x, n: x * 2.0**n, "lcm": getattr(np.multiply, method)}.get(
            ufunc.__name__, function
        )
        options = {name: _as_type(value, None) for name, value in options.items()}
        if targets and "where" in options:
            return _guarded(function(*_as_type(inputs, None), out=_as_type(targets, None), **options))  # type: ignore[misc]
        result = _exactly(
            function, stand_in if ufunc.__name__ in _GROWING and method != "at" else None, inputs, options
        )
        if not targets:
            return _guarded(result)
        # A result that does not fit raises an OverflowError here.
        for target, value in zip(targets, result if ufunc.nout > 1 else [result]):
            np.copyto(
                np.asarray(target),
                np.array(np.asarray(value).tolist(), target.dtype) if np.asarray(value).dtype == object else value,
            )
        return targets if ufunc.nout > 1 else targets[0]

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: Any) -> Any:
        if function.__name__ in _GROWING_FUNCTIONS:
            return _guarded(_exactly(function, function, arguments, options))
        return _guarded(super().__array_function__(function, types, arguments, options))

    def __getitem__(self, index: Any) -> Any:
        return _guarded(super().__getitem__(index))

    def dot(self, other: Any) -> Any:  # type: ignore[override]
        return np.dot(self, other)
