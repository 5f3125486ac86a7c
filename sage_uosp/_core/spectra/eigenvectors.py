"""
The eigenvalues and the eigenvectors of a supermatrix
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import combinations, product
from typing import NamedTuple

from sage.rings.complex_double import CDF
from sage.rings.rational_field import QQ

from sage_uosp._core.grassmann.rounding import NOISE, ROUNDINGS, holds_only_floats
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.exact import EQUAL, KEPT, Coefficient, Numbers
from sage_uosp._core.numbers.rings import OutsideRing
from sage_uosp._core.spectra.bodies import eigenspaces_of, is_diagonal
from sage_uosp._core.spectra.eigenspaces import Basis, Eigenspace, basis_of, shortened, shown
from sage_uosp._core.spectra.perturbation import MovedEigenspace, homogeneous_parts
from sage_uosp._core.support import masks
from sage_uosp._core.support.progress import with_progress


class Rounding(NamedTuple):
    """The scales by which the rounding errors in an eigenvalue are judged. Exact numbers have none."""

    #: The size of the terms that were summed in each Grassmann degree.
    sizes: Sequence[float] = ()
    #: The absolute value of the eigenvalue's body.
    eigenvalue: float = 0

    def error(self, numbers: Numbers, mask: int) -> float:
        """
        Return the error that the coefficient of a monomial may have.

        In a scalar matrix that was conjugated, all nilpotent terms are errors. Only the scalar tells their size then.
        """
        if numbers.epsilon is None:
            return 0
        of_its_degree = numbers.allowance(EQUAL) * self.sizes[masks.degree(mask)]
        return max(of_its_degree, ROUNDINGS * numbers.epsilon * self.eigenvalue)

    def excuses(self, x: Terms) -> bool:
        """Return whether a number is zero, in floating point up to this rounding."""
        numbers = x.numbers
        if numbers.epsilon is None:
            return x.is_zero()
        return all(abs(c) <= self.error(numbers, mask) for mask, c in x.data.items())

    def excuses_all(self, matrix: Table) -> bool:
        """Return whether each entry of a matrix is excused."""
        return all(self.excuses(x) for row in matrix.rows() for x in row)

    def cleaned(self, x: Terms) -> Terms:
        """Return a number without the nilpotent degrees that are rounding errors alone."""
        numbers = x.numbers
        if numbers.epsilon is None:
            return x.mapped(numbers.shortened)
        noise = [ROUNDINGS * numbers.epsilon * size for size in self.sizes]
        kept = {masks.degree(mask) for mask, c in x.data.items() if abs(c) > noise[masks.degree(mask)]}
        return x.select(lambda mask: not mask or masks.degree(mask) in kept)


class Eigenvector(NamedTuple):
    """An eigenvalue, with the way to its eigenvector."""

    value: Terms
    rounding: Rounding
    #: The row in which the body has its pivot, and the weight of that, as in a :class:`.Basis`.
    pivot: int
    weight: Coefficient
    #: It returns the column and the dual row, before the root of the weight is taken.
    unscaled: Callable[[], tuple[Table, Table]]

    def column_and_row(self) -> tuple[Table, Table]:
        """Return the right and the left eigenvector, scaled alike."""
        column, row = self.unscaled()
        numbers = column.numbers
        root = numbers.sqrt(numbers.shortened(self.weight))
        return column.scaled(numbers.inverse(root)), row.scaled(root)


def _returning(right: Table, left: Table) -> Callable[[], tuple[Table, Table]]:
    """Return the way to vectors that are known already."""
    return lambda: (right, left)


def _mean_of_diagonal(block: Table) -> Terms:
    size = block.shape[0]
    return block.supertrace(size) * QQ((1, size)) if size > 1 else block.entry(0, 0)


def _uneven_monomials(block: Table, rounding: Rounding) -> set[int]:
    """Return the monomials whose coefficients in a square matrix form no scalar matrix."""
    rows = block.rows()
    deviations = [x - rows[0][0] if i == j else x for i, row in enumerate(rows) for j, x in enumerate(row) if i or j]
    return {mask for x in deviations for mask, c in x.data.items() if not rounding.excuses(x.new({mask: c}))}


def _split(block: Table, rounding: Rounding, whole: Table) -> list[Eigenvector]:
    """
    Return the eigenvectors of a matrix of even entries whose body is a scalar.

    Its eigenvalues differ by nilpotent numbers, which cannot be divided by. So only constant eigenvectors are looked
    for: those of the matrix of the coefficients of one monomial, then within each eigenspace those of another.
    """
    numbers = block.numbers
    size = block.shape[0]
    indices = range(size)
    first = block.entry(0, 0)
    monomials = _uneven_monomials(block, rounding)
    if not monomials:
        value = rounding.cleaned(first if numbers.epsilon is None else _mean_of_diagonal(block))
        unit = block.identity()
        pairs = [(unit.block(indices, [k]), unit.block([k], indices)) for k in indices]
        return [Eigenvector(value, rounding, k, numbers.one, _returning(*pairs[k])) for k in indices]

    mask = min(monomials, key=lambda mask: (masks.degree(mask), mask))
    coefficients = block.constant([[x.data.get(mask, numbers.zero) for x in row] for row in block.rows()])
    eigenspaces = eigenspaces_of(coefficients, whole, rounding.error(numbers, mask) / size)
    found = []
    for eigenspace in eigenspaces:
        try:
            basis = basis_of(eigenspace.projector(), eigenspace.multiplicity)
        except ValueError:
            raise _no_eigenvalues(numbers, first.body()) from None
        image = block.soul().times(basis.right)
        smaller = shortened(basis.left.times(image))
        if len(eigenspaces) == 1 or not rounding.excuses_all(image - basis.right.times(smaller)):
            raise _no_eigenvalues(numbers, first.body())
        smaller = smaller + smaller.diagonal([first.body()] * eigenspace.multiplicity)
        found += _in_basis(_split(smaller, rounding, whole), basis, _returning(basis.right, basis.left))
    return _in_order(found, coefficients)


def _no_eigenvalues(numbers: Numbers, value: Coefficient) -> ValueError:
    return ValueError(
        f"the body has the eigenvalue {shown(numbers, value)} more than once, and no constant basis diagonalizes the "
        "nilpotent terms on its eigenspace; in general there are no eigenvalues then, but only supertraces of powers"
    )


def _in_basis(
    inner: Sequence[Eigenvector], basis: Basis, vectors: Callable[[], tuple[Table, Table]]
) -> list[tuple[int, Eigenvector]]:
    """Return the eigenvectors that have these coordinates in a ``basis``, each with one pivot of that for its place."""

    def unscaled(vector: Eigenvector) -> tuple[Table, Table]:
        column, row = vector.unscaled()
        right, left = vectors()
        return right.times(column), row.times(left)

    moved = [
        x._replace(pivot=basis.pivots[x.pivot], weight=basis.weights[x.pivot] * x.weight, unscaled=partial(unscaled, x))
        for x in inner
    ]
    return list(zip(basis.pivots, moved))


def _in_order(placed: Sequence[tuple[int, Eigenvector]], body: Table) -> list[Eigenvector]:
    """Return the eigenvectors in the order of their places if the body is diagonal, and otherwise as they are."""
    if is_diagonal(body):
        placed = sorted(placed, key=lambda pair: pair[0])
    return [vector for _, vector in placed]


class Eigenproblem:
    """The eigenvalues and the eigenvectors of a supermatrix with so many bosonic rows. The bosonic ones come first."""

    def __init__(self, matrix: Table, bosons: int) -> None:
        matrix.numbers.check_decidable()
        if holds_only_floats(matrix):
            raise OutsideRing("an eigenvalue of floating-point numbers", CDF)
        self._matrix = matrix
        self.numbers = matrix.numbers
        self._rows = range(bosons), range(bosons, matrix.shape[0])
        self._unit = matrix.identity()
        self._degree_parts = homogeneous_parts(matrix)
        self._bodies = [self._degree_parts[0].block(rows, rows) for rows in self._rows]
        self._has_odd_entries = not all(matrix.block(*rows).is_zero() for rows in (self._rows, self._rows[::-1]))
        self._body_eigenspaces = cache(lambda parity: eigenspaces_of(self._bodies[parity], matrix))

    def _coupled_pairs(self) -> Iterator[tuple[int, Coefficient, int, Coefficient]]:
        """Yield the parities and the values of the pairs of eigenvalues by whose difference a term may be divided."""
        bosonic, fermionic = ([(parity, space.value) for space in self._body_eigenspaces(parity)] for parity in (0, 1))
        pairs = [*product(bosonic, fermionic)] if self._has_odd_entries else []
        if self.numbers.epsilon is not None:
            pairs += [*combinations(bosonic, 2), *combinations(fermionic, 2)]
        return ((*first, *second) for first, second in pairs)

    def _check_gaps(self) -> None:
        """Refuse two eigenvalues that are equal, or in floating point so close that half the digits would be lost."""
        numbers = self.numbers
        scales = [0 if numbers.epsilon is None or is_diagonal(body) else body.magnitude() for body in self._bodies]
        for parity, value, other_parity, other in self._coupled_pairs():
            if numbers.epsilon is None:
                is_equal = is_close = numbers.is_zero(value - other)
            else:
                scale = max(scales[parity], scales[other_parity])
                is_equal = abs(value - other) <= NOISE * numbers.epsilon * max(scale, abs(value))
                is_close = is_equal or numbers.is_rounding(value - other, scale, KEPT)
            if is_close:
                kinds = ("bosonic", "fermionic")
                relation = "equal" if is_equal else "too close for this precision"
                raise ValueError(
                    f"the {kinds[parity]} eigenvalue {shown(numbers, value)} and the {kinds[other_parity]} eigenvalue "
                    f"{shown(numbers, other)} of the body are {relation}, so the nilpotent terms between them cannot "
                    "be removed"
                )

    def _inclusion(self, parity: int) -> Table:
        """Return the columns of the unit matrix that have this parity."""
        return self._unit.block(range(self._unit.shape[0]), self._rows[parity])

    def _resolvent(self, value: Coefficient, parity: int, projector: Table) -> Table:
        r"""
        Return the inverse of `\lambda - H_0` on the other eigenspaces, for the eigenspace with this ``projector`` `P`.

        In its own block that is `(\lambda - H_0 + c P)^{-1} (1 - P)`, for any `c \neq 0`. Only odd entries reach the
        other block.
        """
        numbers = self.numbers
        total = self._unit.scaled(numbers.zero)
        for block_parity in (0, 1) if self._has_odd_entries else (parity,):
            body = self._bodies[block_parity]
            P = projector if block_parity == parity else body.scaled(numbers.zero)
            c = numbers.one if numbers.epsilon is None else numbers.one * (body.magnitude() or 1)
            shifted = shortened(body.diagonal([value] * body.shape[0]) - body + P.scaled(c))
            inverse = body.constant(numbers.inverse_matrix(shifted.body())).times(body.identity() - P)
            inclusion = self._inclusion(block_parity)
            total = total + inclusion.times(inverse).times(inclusion.transpose())
        return shortened(total)

    def _vectors_in(self, eigenspace: Eigenspace, parity: int) -> list[tuple[int, Eigenvector]]:
        """Return the eigenvectors that one eigenspace of the body gives, with their places."""
        basis = basis_of(eigenspace.projector(), eigenspace.multiplicity)
        inclusion = self._inclusion(parity)
        right = inclusion.times(basis.right)
        left = basis.left.times(inclusion.transpose())
        basis = basis._replace(pivots=[self._rows[parity][j] for j in basis.pivots])

        @cache
        def resolvent() -> Table:
            return self._resolvent(eigenspace.value, parity, basis.right.times(basis.left))

        moved = MovedEigenspace(self._degree_parts, eigenspace.value, right, left, resolvent)
        rounding = Rounding(moved.term_sizes(), abs(eigenspace.value)) if self.numbers.epsilon else Rounding()
        block = moved.normalized_block() if _uneven_monomials(moved.block, rounding) else moved.block
        return _in_basis(_split(block, rounding, self._matrix), basis, moved.vectors)

    def eigenvectors(self) -> list[Eigenvector]:
        """Return one for each row."""
        if self._matrix.support():
            self._check_gaps()
        found = []
        for parity, body in enumerate(self._bodies):
            eigenspaces = self._body_eigenspaces(parity)
            placed = []
            for eigenspace in with_progress(eigenspaces, len(eigenspaces), "diagonalizing", " eigenvalues"):
                placed += self._vectors_in(eigenspace, parity)
            found += _in_order(placed, body)
        return found

    def eigenvalues(self) -> list[Terms]:
        """Return one for each row. Without nilpotent terms they exist even if eigenvectors are missing."""
        matrix = self._matrix
        if is_diagonal(matrix):
            return [matrix.entry(i, i) for i in range(matrix.shape[0])]
        if matrix.support():
            return [vector.value for vector in self.eigenvectors()]
        values = []
        for parity, body in enumerate(self._bodies):
            if is_diagonal(body):
                values += [body.entry(i, i) for i in range(body.shape[0])]
            else:
                for space in self._body_eigenspaces(parity):
                    values += [Terms(self.numbers, {}).constant(space.value)] * space.multiplicity
        return values
