"""
A map of modules, extended from the images of generating vectors

A map `f` commutes with the operators, so `f(xv) = x f(v)`. The work has two halves.

- In the domain, operators are applied to the generators until the vectors span it. A list of :class:`Step` records how.
  It does not depend on the map, and so serves many. :func:`spanning_step` gives the step for a space that is spanned by
  the images of earlier spaces, as a weight space is by those above it. :class:`SpunBasis` needs no such order.
- In the codomain, :func:`extend` repeats the steps on the images of the generators.

Vectors are columns. Spaces and operators have any names, and an operator has the same name on both sides. Nothing here
checks that a map with the given images exists. If it does it is unique, so the choice of the steps changes no scale.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Optional

from sage.structure.element import Matrix

from sage_uosp._core.echelon import beside, echelon, independent_columns, inverse, non_pivots, selection, zero_matrix

#: The matrix of an operator on a space, by the names of the two. ``None`` stands for zero.
Operators = Callable[[Any, Any], Optional[Matrix]]
#: A space, the names of some vectors that were just added to its basis, and their columns.
_NewVectors = tuple[Any, list[Any], Matrix]


class Origin(NamedTuple):
    """
    The images under ``operator`` of some ``columns`` of the earlier step ``source``, by default of all.

    The columns are listed in increasing order. If the operator is ``None``, the vectors are instead columns of the
    generators with the name ``source``.
    """

    operator: Any
    source: Any
    columns: Sequence[int] | None = None


class Step(NamedTuple):
    """
    The vectors of some ``origins`` side by side, times the matrix ``combination`` if there is one.

    Where there are several origins, each lists its columns.
    """

    name: Any
    origins: Sequence[Origin]
    combination: Matrix | None = None


def extend(steps: Iterable[Step], generators: Mapping[Any, Matrix], operators: Operators) -> dict[Any, Matrix]:
    """
    Return the images of the vectors of each step, from those of the ``generators`` and the codomain's ``operators``.

    An image that is missing is zero, among the generators as in the result.
    """
    images: dict[Any, Matrix] = {}

    def image_of(origin: Origin) -> Matrix | None:
        known = generators if origin.operator is None else images
        vectors = known.get(origin.source)
        if vectors is None:
            return None
        if origin.columns is not None:
            vectors = _columns(vectors, origin.columns)
        if origin.operator is None:
            return vectors
        operator = operators(origin.operator, origin.source)
        return None if operator is None else operator * vectors

    for step in steps:
        image = _side_by_side([image_of(origin) for origin in step.origins], step.origins)
        if image is None:
            continue
        if step.combination is not None:
            image = image * step.combination
            if not image:
                continue
        images[step.name] = image
    return images


def _side_by_side(parts: Sequence[Matrix | None], origins: Sequence[Origin]) -> Matrix | None:
    """Return the images of some origins as one matrix. ``None`` stands for zero, in ``parts`` as in the result."""
    if len(parts) == 1:
        return parts[0]
    present = [part for part in parts if part is not None]
    if not present:
        return None
    size = present[0].nrows()
    widths = (len(origin.columns or ()) for origin in origins)
    return beside((zero_matrix(size, width) if part is None else part for part, width in zip(parts, widths)), size)


def spanning_step(space: Hashable, size: int, candidates: Sequence[tuple[Any, Any, Matrix]]) -> Step:
    """
    Return a step whose vectors are the unit vectors of a space, so that their images are the block of the map there.

    A candidate is an operator, an earlier space with such a step, and the matrix of the operator on that space. Or it
    is ``None``, the name of some generators, and their columns. The columns of all candidates must span the space.
    """
    spanning = beside((block for _, _, block in candidates), size)
    chosen = independent_columns(spanning)
    origins = []
    start = 0
    for operator, source, block in candidates:
        stop = start + block.ncols()
        columns = [n - start for n in chosen if start <= n < stop]
        if columns:
            origins.append(Origin(operator, source, columns))
        start = stop
    return Step(space, origins, inverse(_columns(spanning, chosen)))


class SpunBasis:
    """
    A basis of some spaces that consists of generators and of their images under products of operators.

    ``neighbours`` gives the operators that leave a space, each with the space that it leads to, and ``operators`` gives
    their matrices. ``report`` is told the number of the new vectors as they are found.

    Each generator lies in the first space that the earlier ones do not fill. It is the unit vector of the first column
    without a pivot in the echelon form of their span. The bases of intertwiners, and so saved vectors, rely on this.
    """

    def __init__(
        self,
        dimensions: Mapping[Any, int],
        neighbours: Callable[[Any], Iterable[tuple[Any, Any]]],
        operators: Operators,
        report: Callable[[int], object] = lambda count: None,
    ) -> None:
        self._dimensions = dimensions
        #: The basis of each space, as columns.
        self.vectors: dict[Any, Matrix] = {}
        #: A step for each vector. The column ``n`` of a space has the name ``(space, n)``.
        self.steps: list[Step] = []
        #: The names of the generators.
        self.generators: list[tuple[Any, int]] = []
        self._missing = dict(dimensions)
        for start in dimensions:
            while self._missing[start]:
                # The span of a new generator is searched breadth first.
                queue = deque([self._add_generator(start)])
                while queue:
                    source, names, vectors = queue.popleft()
                    report(len(names))
                    for operator, target in neighbours(source):
                        if self._missing[target]:
                            candidates = operators(operator, source) * vectors
                            added = self._add(target, candidates, operator, names)
                            if added is not None:
                                queue.append(added)
        #: The matrix that gives the coordinates in the basis, for each space.
        self.coordinates = {space: inverse(self.vectors[space]) for space in dimensions}

    def _add_generator(self, space: Any) -> _NewVectors:
        """Add a unit vector that enlarges the basis of a space."""
        size = self._dimensions[space]
        known = self.vectors.get(space)
        position = 0 if known is None else non_pivots(echelon(known.transpose()))[0]
        vector = selection([position], size).transpose()
        name = space, size - self._missing[space]
        self.vectors[space] = vector if known is None else beside([known, vector], size)
        self._missing[space] -= 1
        self.generators.append(name)
        self.steps.append(Step(name, [Origin(None, name)]))
        return space, [name], vector

    def _add(self, space: Any, candidates: Matrix, operator: Any, sources: Sequence[Any]) -> _NewVectors | None:
        """
        Add the columns of ``candidates`` that enlarge the basis of a space, if there are any.

        The candidates are the images under ``operator`` of the vectors with the names ``sources``.
        """
        size = self._dimensions[space]
        known = size - self._missing[space]
        together = beside([self.vectors[space], candidates], size) if known else candidates
        chosen = independent_columns(together)
        new = [n - known for n in chosen[known:]]
        if not new:
            return None
        names = [(space, n) for n in range(known, len(chosen))]
        self.vectors[space] = _columns(together, chosen)
        self._missing[space] -= len(new)
        self.steps += [Step(name, [Origin(operator, sources[n])]) for name, n in zip(names, new)]
        return space, names, _columns(candidates, new)

    def images(
        self, generators: Mapping[Any, Matrix], operators: Operators, sizes: Mapping[Any, int], count: int = 1
    ) -> dict[Any, list[Matrix]]:
        """
        Return the images of the basis of each space, under ``count`` maps at once: each has a column for each map.

        ``generators`` holds those of the generators. The codomain has the ``operators``, and spaces of these ``sizes``.
        """
        found = extend(self.steps, generators, lambda operator, name: operators(operator, name[0]))
        return {
            space: [found[space, n] if (space, n) in found else zero_matrix(sizes[space], count) for n in range(size)]
            for space, size in self._dimensions.items()
        }

    def blocks(self, space: Any, images: Sequence[Matrix]) -> list[Matrix]:
        """Return the block of each map on one space, from the :meth:`images` of the basis of that space."""
        size, count = images[0].dimensions()
        together = images[0] if len(images) == 1 else beside(images, size)
        columns_by_map = (range(k, together.ncols(), count) for k in range(count))
        return [_columns(together, columns) * self.coordinates[space] for columns in columns_by_map]


def _columns(block: Matrix, increasing: Sequence[int]) -> Matrix:
    """Return some columns of a matrix, without a copy if they are all."""
    return block if len(increasing) == block.ncols() else block.matrix_from_columns(increasing)
