r"""
An element of osp, conjugated into the Cartan subalgebra

Write `M^T = L^{-1} M^{st} L` for the transpose under the metric, so that the element has `H^T = -H`. If `v` is a right
eigenvector for `\lambda`, with the dual row `w`, then `w^T` is one for `-\lambda`, with the dual row `v^T`. A generator
of the Cartan subalgebra acts in one plane, and has an eigenvector `c` for 1 there, with the dual row `d`. So the sum of
`v d + (c w)^T` over the pairs `\pm\lambda` takes each plane to such a pair, and keeps the metric. The eigenvectors
for 0 are orthonormal or symplectic as they are found, and fill the other columns.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.exact import KEPT, Numbers
from sage_uosp._core.spectra.diagonalization import Involution, polished
from sage_uosp._core.spectra.eigenspaces import basis_of, numerical_value, shortened
from sage_uosp._core.spectra.eigenvectors import Eigenproblem, Eigenvector
from sage_uosp._core.support import masks

#: Whether some rows are fermionic, and the signs that they have in the Hermitian form. A boost has both signs.
_Kind = tuple[bool, frozenset[int]]

#: Of two opposite complex numbers, the positive one has Re z + _TILT Im z > 0. That line avoids both axes.
_TILT = 2.0**-0.5 / 1000


class CartanData(NamedTuple):
    """What the normal form needs to know of an algebra."""

    bosons: int
    #: The diagonal of the Hermitian form.
    signs: Sequence[int]
    #: The basis of the Cartan subalgebra. Each has the eigenvalues 1 and -1 once, and the bosonic ones come first.
    generators: Sequence[Table]
    transposed: Involution
    adjoint: Involution


def not_conjugate(numbers: Numbers) -> ValueError:
    """Return the error for an element of a non-compact real form that has no such conjugation."""
    precision = "" if numbers.epsilon is None else ", at this precision"
    return ValueError(f"the element is not conjugate in the group to one of the Cartan subalgebra{precision}")


def _leading_term(vector: Eigenvector) -> Terms | None:
    """Return the first term of an eigenvalue that is more than rounding, or ``None`` for the eigenvalue 0."""
    value = vector.value
    for mask in sorted(value.data, key=lambda mask: (masks.degree(mask), mask)):
        term = value.new({mask: value.data[mask]})
        # A body that is only rounding has been set to zero.
        if not (vector.rounding.excuses(term) if mask else term.is_zero()):
            return term
    return None


def _height(z: complex | None) -> float:
    """Return a real number that is odd in a complex one, and 0 for what has no numerical value."""
    return 0 if z is None else z.real + _TILT * z.imag


def _plane_of(generator: Table) -> list[int]:
    """Return the two rows in which a generator acts."""
    return [i for i, row in enumerate(generator.rows()) if any(x.data for x in row)]


class CartanForm:
    """The conjugation of an element of osp to a combination of the generators of the Cartan subalgebra."""

    def __init__(self, element: Table, data: CartanData) -> None:
        self.numbers = element.numbers
        self._description = data
        self._half = self.numbers.rational(QQ((1, 2)))
        self._element = (element - data.transposed(element)).scaled(self._half)
        #: One eigenvector of each pair of opposite eigenvalues, and those for 0, by the rows that they can stand for.
        self._pairs: dict[_Kind, list[Eigenvector]] = defaultdict(list)
        self._kernel: dict[_Kind, list[Eigenvector]] = defaultdict(list)
        vectors = Eigenproblem(self._element, data.bosons).eigenvectors()
        for vector in sorted(vectors, key=lambda x: -_height(numerical_value(self.numbers, x.value.body()))):
            self._enter(vector)
        #: The eigenvector for each generator, or ``None`` where the eigenvalue is zero.
        self._vectors = [self._take(self._pairs, _plane_of(generator)) for generator in data.generators]
        used_rows = 2 * sum(vector is not None for vector in self._vectors) + sum(map(len, self._kernel.values()))
        if used_rows != len(vectors):
            raise not_conjugate(self.numbers)

    def _kind_of(self, rows: Sequence[int]) -> _Kind:
        return rows[0] >= self._description.bosons, frozenset(self._description.signs[i] for i in rows)

    def _enter(self, vector: Eigenvector) -> None:
        """Add an eigenvector to the kernel, or to the pairs if it stands for its pair."""
        kind = self._kind_of([vector.pivot])
        leading = _leading_term(vector)
        if leading is None:
            self._kernel[kind].append(vector)
            return
        z = numerical_value(self.numbers, *leading.data.values())
        bosonic_signs = frozenset(self._description.signs[: self._description.bosons])
        if vector.pivot < self._description.bosons and z is not None and abs(z.imag) > abs(z.real):
            kind = False, bosonic_signs  # If there are two signs, an imaginary eigenvalue belongs to a boost.
        if _height(z) == 0:
            # Of two symbolic eigenvalues, the first stands for the pair.
            stands_for_pair = not any((vector.value + other.value).is_zero() for other in self._pairs[kind])
        else:
            stands_for_pair = _height(z) > 0
        if stands_for_pair:
            self._pairs[kind].append(vector)

    def _take(self, vectors: dict[_Kind, list[Eigenvector]], rows: Sequence[int]) -> Eigenvector | None:
        """Remove and return the next eigenvector that can stand for these rows, if there is one."""
        fitting = vectors[self._kind_of(rows)]
        return fitting.pop(0) if fitting else None

    def eigenvalues(self) -> list[Terms]:
        """Return the coefficient of each generator, from the largest down. Their signs mean nothing."""
        return [Terms(self.numbers, {}) if vector is None else vector.value for vector in self._vectors]

    def combination(self, eigenvalues: Sequence[Terms]) -> Table:
        """Return the element of the Cartan subalgebra with these coefficients."""
        summands = (generator.mapped(x.__mul__) for generator, x in zip(self._description.generators, eigenvalues))
        return sum(summands, self._element.scaled(self.numbers.zero))

    def _conjugating_matrix(self) -> Table:
        """Return the sum in the guide of this file."""
        numbers = self.numbers
        unit = self._element.identity()
        indices = range(unit.shape[0])
        total = unit.scaled(numbers.zero)
        free_rows = set(indices)
        for generator, vector in zip(self._description.generators, self._vectors):
            if vector is not None:
                projector = (generator.times(generator) + generator).scaled(self._half)
                basis = basis_of(projector, 1)
                # The roots of both weights are taken at once, since their product is often a square.
                v, w = vector._replace(weight=vector.weight * basis.weights[0]).column_and_row()
                d = basis.left.scaled(basis.weights[0])
                c = basis.right.scaled(numbers.inverse(basis.weights[0]))
                total = total + v.times(d) + self._description.transposed(c.times(w))
                free_rows -= set(_plane_of(generator))
        kernel = defaultdict(list, {kind: list(vectors) for kind, vectors in self._kernel.items()})
        for i in sorted(free_rows):
            vector = self._take(kernel, [i])
            if vector is None:
                raise not_conjugate(self.numbers)
            total = total + vector.column_and_row()[0].times(unit.block([i], indices))
        return shortened(total)

    def _is_reflection(self, u: Table) -> bool:
        """Return whether the bosonic body has the determinant -1. For an odd size, an unknown sign does no harm."""
        numbers = self.numbers
        bosons = range(self._description.bosons)
        determinant = numbers.determinant(u.truncated(0).block(bosons, bosons).body())
        z = numerical_value(numbers, determinant)
        if z is not None:
            return z.real < 0
        if numbers.is_rounding(determinant + numbers.one, 1, KEPT):
            return True
        if len(bosons) % 2 == 0 and not numbers.is_rounding(determinant - numbers.one, 1, KEPT):
            raise ValueError("the sign of the last eigenvalue s depends on the values of the symbols: substitute them")
        return False

    def with_group_element(self) -> tuple[list[Terms], Table]:
        """Return the eigenvalues, and a `u` with the Berezinian 1 that conjugates their combination to the element."""
        eigenvalues = self.eigenvalues()
        u = polished(
            self._conjugating_matrix(),
            self.combination(eigenvalues),
            [self._description.adjoint, self._description.transposed],
        )
        if self._is_reflection(u):
            # The last bosonic row lies in no plane, or in the last one, whose eigenvalue then changes its sign.
            bosons = self._description.bosons
            size = u.shape[0]
            u = u.signed([[-1 if j == bosons - 1 else 1 for j in range(size)]] * size)
            if bosons % 2 == 0:
                eigenvalues[bosons // 2 - 1] = -eigenvalues[bosons // 2 - 1]
        return eigenvalues, u
