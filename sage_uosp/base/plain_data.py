"""
Values as plain data that every version of Sage and NumPy reads alike

Plain data is made of Python's numbers, strings, bytes, tuples and lists. A list is always a tagged node
``[tag, field, ...]``. Any other object is left as it is, to its own pickle. The tags and their fields are the file
format: new ones may be added, but those here never change.
"""

from __future__ import annotations

import io
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from sage.rings.infinity import infinity, unsigned_infinity
from sage.structure.element import Element, InfinityElement, Matrix, Vector
from sage.structure.parent import Parent

from sage_uosp._core.numbers.entries import matrix_entries, matrix_with_entries
from sage_uosp.base.plain_rings import RING_FORMATS, has_sage_class, ring_format

_SCALAR_TYPES = frozenset({type(None), bool, int, float, complex, str, bytes})


def to_plain(value: object) -> Any:
    """
    Return ``value`` as plain data.

    EXAMPLES::

        sage: from sage_uosp.base.plain_data import to_plain
        sage: to_plain((1/2, 2/3))
        ['elements', ['ring', 'rationals', ()], ((1, 2), (2, 3))]
    """
    return _Writer().write(value)


def from_plain(data: object) -> Any:
    """
    Return the value that :func:`to_plain` turned into ``data``.

    EXAMPLES::

        sage: from sage_uosp.base.plain_data import from_plain, to_plain
        sage: from_plain(to_plain({'row': [I, sqrt(2)], 'ring': QQ['t']}))
        {'ring': Univariate Polynomial Ring in t over Rational Field,
         'row': [I, sqrt(2)]}
    """
    return _Reader().read(data)


class _WrittenRing(NamedTuple):
    """A parent with its entry of ``RING_FORMATS`` and its plain data. One without a format is its own ``node``."""

    ring: Parent
    format: Any
    node: Any


class _Writer:
    """One run of :func:`to_plain`, which remembers the rings that it has written."""

    def __init__(self) -> None:
        # One node for each ring, which pickle then stores once. Rings that compare equal may still differ, so they are
        # told apart by identity; each is kept so that its id stays its own.
        self._rings: dict[int, _WrittenRing] = {}

    def write(self, value: Any) -> Any:
        """Return ``value`` as plain data."""
        kind = type(value)
        if kind in _SCALAR_TYPES:
            return value
        if kind is tuple:
            return self._write_tuple(value)
        if isinstance(value, Parent):
            return self._write_ring(value).node
        if isinstance(value, Element) and self._write_ring(value.parent()).format is not None:
            return ["element", self._write_tuple((value,))]
        parts = _take_apart(value)
        if parts is None:
            return value
        tag, *fields = parts
        return [tag, *map(self.write, fields)]

    def _write_tuple(self, values: tuple[Any, ...]) -> Any:
        """Return a tuple as plain data. Elements of one ring become one node, which names the ring once."""
        kinds = set(map(type, values))
        if kinds <= _SCALAR_TYPES:
            return values
        if all(issubclass(kind, Element) for kind in kinds):
            written = self._write_ring(values[0].parent())
            ring = written.ring
            if written.format is not None and all(value.parent() is ring for value in values):
                return ["elements", written.node, self.write(written.format.split(ring, values))]
        return tuple(map(self.write, values))

    def _write_ring(self, ring: Parent) -> _WrittenRing:
        """Return the record of a parent, which is made when it is first met."""
        if id(ring) not in self._rings:
            name = ring_format(ring)
            if name is None:
                self._rings[id(ring)] = _WrittenRing(ring, None, ring)
            else:
                form = RING_FORMATS[name]
                node = ["ring", name, self.write(form.describe(ring))]
                self._rings[id(ring)] = _WrittenRing(ring, form, node)
        return self._rings[id(ring)]


class _Reader:
    """One run of :func:`from_plain`, which builds each ring once."""

    def __init__(self) -> None:
        # A node is a list, which has no hash. The data holds it, and so its id, while it is read.
        self._rings: dict[int, Any] = {}

    def read(self, data: object) -> Any:
        """Return the value that ``data`` stands for."""
        if type(data) is tuple:
            if _SCALAR_TYPES.issuperset(map(type, data)):
                return data
            return tuple(map(self.read, data))
        if type(data) is not list:
            return data
        tag, *fields = data
        if tag == "ring":
            if id(data) not in self._rings:
                form = _look_up(RING_FORMATS, fields[0])
                arguments = self.read(fields[1])
                self._rings[id(data)] = form.build(*arguments)
            return self._rings[id(data)]
        if tag == "elements":
            ring_node, values = fields
            ring = self.read(ring_node)
            _, name, _ = ring_node
            return tuple(RING_FORMATS[name].join(ring, self.read(values)))
        builder = _look_up(_BUILDERS, tag)
        return builder(*map(self.read, fields))


def _look_up(table: dict[str, Any], tag: str) -> Any:
    """Return ``table[tag]``. A tag that is missing comes from a later version of the package."""
    if tag not in table:
        raise ValueError(f"this file holds data of the unknown kind {tag!r}: upgrade sage_uosp")
    return table[tag]


def _take_apart(value: Any) -> tuple[Any, ...] | None:
    """Return the tag and the arguments of its builder, or ``None`` for a value that is left to its own pickle."""
    kind = type(value)
    if kind in (list, set, frozenset):
        return kind.__name__, tuple(value)
    if kind is dict:
        return "dict", tuple(value), tuple(value.values())
    if isinstance(value, np.generic):
        return "numpy scalar", _npy_bytes(value)
    if kind is np.ndarray:
        if value.dtype == object:
            return "object array", value.shape, tuple(value.flat), value.flags.writeable
        if value.dtype.hasobject:  # a record with a field of objects
            return None
        return "array", _npy_bytes(value), value.flags.writeable
    if isinstance(value, (Matrix, Vector)) and has_sage_class(value, "Matrix_dense", "Matrix_sparse"):
        entries = dict(matrix_entries(value)) if value.is_sparse() else value.list()
        lines = tuple(tuple(map(int, side)) for side in value.subdivisions())
        return "matrix", value.base_ring(), value.nrows(), value.ncols(), entries, lines, value.is_mutable()
    if isinstance(value, Vector) and has_sage_class(value, "FreeModuleElement") and value.parent().is_ambient():
        entries = dict(value.dict()) if value.is_sparse() else value.list()
        return "vector", value.base_ring(), len(value), entries, value.is_mutable()
    if isinstance(value, Element) and has_sage_class(value, "Partition"):
        return "partition", tuple(map(int, value))
    if isinstance(value, InfinityElement):
        if value.parent() is unsigned_infinity.parent():
            return "infinity", 0
        return "infinity", 1 if value > 0 else -1
    if isinstance(value, list) and has_sage_class(value, "Sequence_generic"):
        return "list", tuple(value)
    return None


def _npy_bytes(array: Any) -> bytes:
    """Return an array in the .npy format. That is the same in NumPy 1 and 2, which cannot read each other's pickles."""
    stream = io.BytesIO()
    np.save(stream, array, allow_pickle=False)
    return stream.getvalue()


def _array(data: bytes, writeable: bool = True) -> NDArray[Any]:
    """Return the array that :func:`_npy_bytes` wrote."""
    array = np.load(io.BytesIO(data), allow_pickle=False)
    array.flags.writeable = writeable
    return array


def _object_array(shape: tuple[int, ...], entries: tuple[Any, ...], writeable: bool) -> NDArray[Any]:
    """Return an array of objects from its flat list. An entry that is a sequence stays one object."""
    array = np.fromiter(entries, dtype=object, count=len(entries)).reshape(shape)
    array.flags.writeable = writeable
    return array


def _matrix(
    ring: Parent, nrows: int, ncols: int, entries: object, lines: Sequence[tuple[int, ...]], mutable: bool
) -> Matrix:
    """Return a matrix, subdivided at ``lines``: sparse from a dictionary of entries, and dense from a list."""
    from sage.matrix.matrix_space import MatrixSpace

    if isinstance(entries, dict):
        matrix = matrix_with_entries(ring, (nrows, ncols), entries, sparse=True)
    else:
        matrix = MatrixSpace(ring, nrows, ncols)(entries)
    if any(lines):
        matrix.subdivide(*map(list, lines))
    if not mutable:
        matrix.set_immutable()
    return matrix


def _vector(ring: Parent, length: int, entries: object, mutable: bool) -> Vector:
    """Return a vector: sparse from a dictionary of entries, and dense from a list."""
    from sage.modules.free_module import FreeModule

    vector = FreeModule(ring, length, sparse=isinstance(entries, dict))(entries)
    if not mutable:
        vector.set_immutable()
    return vector


def _partition(parts: tuple[int, ...]) -> Element:
    from sage.combinat.partition import Partition

    return Partition(list(parts))


#: For each tag other than "ring" and "elements", the function that makes the value from the fields of its node.
_BUILDERS: dict[str, Callable[..., Any]] = {
    "element": lambda elements: elements[0],
    "list": list,
    "set": set,
    "frozenset": frozenset,
    "dict": lambda keys, values: dict(zip(keys, values)),
    "numpy scalar": lambda data: _array(data)[()],
    "array": _array,
    "object array": _object_array,
    "matrix": _matrix,
    "vector": _vector,
    "partition": _partition,
    "infinity": lambda sign: sign * infinity if sign else unsigned_infinity,
}
