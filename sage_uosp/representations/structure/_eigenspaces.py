"""
The generalized eigenspaces of a sparse exact matrix, without leaving its field

Eigenvalues with the same minimal polynomial over the rationals share one space, and so do all that hold a parameter.
That does not depend on the field of the matrix, so a map of modules respects the spaces.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Union

from sage.rings.qqbar import QQbar
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement

from sage_uosp._core.echelon import components, dense, field_of, irreducible_factors, kernel, stacked
from sage_uosp._core.numbers.conversion import converted, lies_in
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import paced
from sage_uosp.algebras.scalars import exact_entries, exact_number
from sage_uosp.algebras.sparse import Entries, multiply

#: A change of basis and its inverse. A model reaches the basis of its module in several sparse stages.
Stage = tuple[Entries, Entries]
#: A rational eigenvalue; or the coefficients of the minimal polynomial of an irrational one; or ``()`` for a parameter.
Eigenvalue = Union[Rational, tuple[Rational, ...]]


def _named(factor: RingElement) -> Eigenvalue:
    """Return the :data:`Eigenvalue` of the roots of a monic irreducible polynomial."""
    if factor.base_ring() is not QQ:
        if not all(lies_in(c, QQbar) for c in factor):
            return ()
        factor = QQbar["x"]([converted(c, QQbar) for c in factor]).roots(multiplicities=False)[0].minpoly()
    return -factor[0] if factor.degree() == 1 else tuple(factor)


def eigenvalue_classes(block: Matrix) -> dict[Eigenvalue, RingElement]:
    """Return the part of the characteristic polynomial for each eigenvalue, the rational ones first and decreasing."""
    coefficients = [exact_number(c) for c in block.charpoly()]
    field = field_of(c.parent() for c in coefficients)
    classes: dict[Eigenvalue, RingElement] = {}
    for factor, multiplicity in irreducible_factors(field["x"](coefficients), field):
        name = _named(factor)
        classes[name] = classes.get(name, 1) * factor**multiplicity
    rational = sorted((name for name in classes if not isinstance(name, tuple)), reverse=True)
    return {name: classes[name] for name in [*rational, *sorted(name for name in classes if isinstance(name, tuple))]}


def _primary_space(block: Matrix, polynomial: RingElement) -> Matrix:
    """Return the kernel of a factor of the characteristic polynomial. Most often its square-free part has it too."""
    squarefree = polynomial // polynomial.gcd(polynomial.derivative())
    rows = kernel(squarefree(block))
    return rows if rows.nrows() == polynomial.degree() else kernel(polynomial(block))


def eigenvectors(entries: Entries, size: int) -> tuple[list[Eigenvalue], Stage | None]:
    """Return the eigenvalue of each vector of a basis adapted to the spaces, and that basis unless it is the old."""
    groups = components(entries, size)
    coupled = [group for group in groups if len(group) > 1]
    limits.BLOCK_ENTRIES.check(sum(len(group) ** 2 for group in coupled), "the weight vectors may have {} entries")
    values: list[Eigenvalue] = [QQ.zero()] * size
    frame: Entries = {}
    for (n,) in (group for group in groups if len(group) == 1):
        value = entries.get((n, n), QQ.zero())
        values[n] = value if value.parent() is QQ else next(iter(eigenvalue_classes(dense({(0, 0): value}, 1, 1))))
        frame[n, n] = QQ.one()
    inverse = dict(frame)
    where = {n: (k, place) for k, group in enumerate(coupled) for place, n in enumerate(group)}
    parts: list[Entries] = [{} for _ in coupled]
    for (i, j), value in entries.items():
        if i in where:
            parts[where[i][0]][where[i][1], where[j][1]] = value
    for group, part in paced(zip(coupled, parts), len(coupled), 100 * len(entries), "weight vectors"):
        block = dense(part, len(group), len(group))
        classes = eigenvalue_classes(block)
        columns = stacked((_primary_space(block, factor) for factor in classes.values()), len(group)).transpose()
        for n, name in zip(group, (name for name, factor in classes.items() for _ in range(factor.degree()))):
            values[n] = name
        for whole, square in ((frame, columns), (inverse, columns.inverse())):
            whole.update({(group[i], group[j]): value for (i, j), value in square.dict().items()})
    return values, (frame, inverse) if coupled else None


def rational(values: Sequence[Eigenvalue]) -> Sequence[Rational]:
    """Return the eigenvalues of Cartan elements, or refuse them if they are no coordinates of weights."""
    if any(isinstance(value, tuple) for value in values):
        raise ValueError(
            "a Cartan element has an irrational eigenvalue here, but only rational weights are implemented"
        )
    return values


class CommonEigenspaces:
    """A basis that is adapted to the spaces of several commuting matrices at once."""

    def __init__(self, operators: Iterable[Entries], size: int) -> None:
        #: The stages that lead from the old basis to the new one.
        self.stages: list[Stage] = []
        rows = []
        for entries in operators:
            values, stage = eigenvectors(self.moved(entries), size)
            rows.append(values)
            self.stages += [] if stage is None else [stage]
        #: The eigenvalues of each new basis vector.
        self.eigenvalues = [tuple(row[n] for row in rows) for n in range(size)]

    def moved(self, entries: Entries) -> Entries:
        """Return a matrix in the new basis."""
        for frame, inverse in self.stages:
            entries = multiply(inverse, multiply(entries, frame))
        return exact_entries(entries)

    def in_old_basis(self, columns: Entries) -> Entries:
        """Return columns of coordinates in the new basis as such in the old one."""
        for frame, _ in reversed(self.stages):
            columns = multiply(frame, columns)
        return columns
