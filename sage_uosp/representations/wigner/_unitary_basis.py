r"""
A basis of a module in which the compact even group acts by unitary matrices, in doubles

Rounding errors do not grow in such a basis. Where scaling the vectors gives one, that is used. Otherwise the invariant
Hermitian form is found exactly, one weight space after the other, and made diagonal within each even component.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial, reduce
from itertools import product

import numpy as np
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement
from sage.structure.parent import Parent
from scipy import linalg, sparse

from sage_uosp._core.echelon import beside, components, echelon, pivots, stacked
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.exact import EQUAL
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.rotations import Generator, compact_generators
from sage_uosp._core.support import limits
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.progress import with_progress
from sage_uosp.algebras.root_datum import Key, RootDatum, negative
from sage_uosp.algebras.scalars import exact_number
from sage_uosp.algebras.sparse import Entries, by_columns, combine, multiply, transposed
from sage_uosp.representations.characters.even_decomposition import Label
from sage_uosp.representations.structure._weight_model import Model
from sage_uosp.representations.wigner._term_columns import generator_entries

#: A generator counts as skew-Hermitian if it is so to this share of its largest entry.
SKEW = 1e-13


def in_doubles(entries: Entries, size: int) -> sparse.csr_matrix:
    """Return a sparse square matrix of numbers in complex doubles."""
    places = np.array(list(entries), dtype=int).reshape(-1, 2).T
    values = np.array([complex(c) for c in entries.values()], dtype=complex)
    return sparse.csr_matrix((values, tuple(places)), shape=(size, size))


def is_skew(matrix: sparse.csr_matrix) -> bool:
    return not matrix.nnz or bool(abs(matrix + matrix.conj().T).max() <= SKEW * abs(matrix).max())


def commuting_parts(datum: RootDatum, generator: Generator) -> list[Generator]:
    """Return the parts of a generator for each pair of opposite roots. In a weight basis they have small blocks."""
    field, parts = gaussian_field(), defaultdict(list)
    for key, c in datum.from_standard(dict(generator), field).items():
        parts[max(datum.root(key), negative(datum.root(key)))].append((datum.to_standard(key, field), c))
    return [tuple(combine(terms).items()) for terms in parts.values()]


class Flow:
    """The exponentials of the real multiples of a sparse matrix, in its diagonal blocks of each size."""

    def __init__(self, matrix: sparse.csr_matrix) -> None:
        size, is_unitary = matrix.shape[0], is_skew(matrix)
        by_size: dict[int, list[list[int]]] = defaultdict(list)
        for group in components(zip(*matrix.nonzero()), size):
            by_size[len(group)].append(group)
        squares = sum(n * n * len(groups) for n, groups in by_size.items())
        limits.BLOCK_ENTRIES.check(
            squares, "a rotation has {} entries", "use gelfand_tsetlin_module or a smaller module"
        )
        self._parts: list[tuple[Array, Array | None, Array]] = []
        for n, groups in by_size.items():
            rows = np.array(groups)
            blocks = np.asarray(matrix[np.repeat(rows, n, axis=1).ravel(), np.tile(rows, n).ravel()]).reshape(-1, n, n)
            if is_unitary:
                values, vectors = np.linalg.eigh(-1j * blocks)
                # An error in a weight would be multiplied by the angle.
                near = np.round(4 * values) / 4
                is_near = np.abs(values - near) < 1e-13 * np.abs(values).max(initial=1)
                self._parts.append((rows, np.where(is_near, near, values), vectors))
            else:
                self._parts.append((rows, None, blocks))

    def apply(self, angles: Array, state: Array) -> None:
        """Multiply a state in place, with one angle for each point."""
        for rows, values, vectors in self._parts:
            part, (count, n) = state[rows], rows.shape
            if values is None:
                for k, point in product(range(count), range(len(angles))):
                    part[k, ..., point] = linalg.expm(angles[point] * vectors[k]) @ part[k, ..., point]
            elif n == 1:
                part *= np.exp(1j * values[..., None, None] * angles)
            elif len(angles) == 1 and state.shape[1] > n:
                blocks = vectors * np.exp(1j * angles * values)[:, None] @ vectors.conj().transpose(0, 2, 1)
                part = (blocks @ part[..., 0])[..., None]
            else:
                part = (vectors.conj().transpose(0, 2, 1) @ part.reshape(count, n, -1)).reshape(part.shape)
                part *= np.exp(1j * values[..., None, None] * angles)
                part = (vectors @ part.reshape(count, n, -1)).reshape(part.shape)
            state[rows] = part


class UnitaryBasis:
    """
    The basis that scales the vectors of a module.

    The coordinates in the module are those of ``outward`` times a column, each times 2 to its entry of ``exponents``.
    """

    #: Whether the generators of turns are skew-Hermitian, but for a centre that does not act diagonally.
    is_unitary = True

    def __init__(self, module: Parent, mantissas: Array, exponents: Array) -> None:
        self.module, self.exponents, self.size, self.flows = module, exponents, len(exponents), cache(self._flows)
        self.basis_matrix = cache(
            lambda key: in_doubles(module._operator(module.lie_superalgebra().monomial(key)), self.size)
        )
        self.outward, self.inward = (sparse.diags(x, format="csr") for x in (mantissas, 1 / mantissas))

    def operator(self, generator: Generator) -> sparse.csr_matrix:
        """Return the matrix of an element of the algebra with exact entries."""
        matrix = in_doubles(generator_entries(self.module, generator), self.size).tocoo()
        with np.errstate(over="ignore", invalid="ignore"):
            matrix.data = matrix.data * 2.0 ** (self.exponents[matrix.col] - self.exponents[matrix.row])
        return self.inward @ matrix.tocsr() @ self.outward

    def _has_weights(self) -> bool:
        return self.module._has_weight_basis

    def _flows(self, generator: Generator) -> list[Flow]:
        parts = commuting_parts(self.module._datum, generator) if self._has_weights() else [generator]
        return [Flow(self.operator(part)) for part in parts]


def _scaled_basis(module: Parent) -> UnitaryBasis | None:
    """Return the basis in which opposite entries of the generators have equal sizes, if it is unitary."""
    datum, size = module._datum, int(module.dimension())
    generators = compact_generators(datum.family)
    matrices = [in_doubles(generator_entries(module, generator), size) for generator in generators]
    mantissas, exponents = np.ones(size), np.zeros(size, dtype=int)
    if all(map(is_skew, matrices)):
        return UnitaryBasis(module, mantissas, exponents)
    sizes = dict(sum(map(abs, matrices)).todok().items())  # type: ignore[union-attr]
    if not all(0 < sizes.get((j, i), 0) < math.inf for i, j in sizes):
        return None
    neighbours, is_reached = by_columns(sizes), np.zeros(size, dtype=bool)
    for start in range(size):
        queue, is_reached[start] = [] if is_reached[start] else [start], True
        for j in queue:
            for i in (i for i in neighbours.get(j, ()) if not is_reached[i]):
                mantissas[i], exponent = math.frexp(mantissas[j] * math.sqrt(sizes[i, j]) / math.sqrt(sizes[j, i]))
                exponents[i], is_reached[i] = exponents[j] + exponent, True
                queue.append(i)
    basis = UnitaryBasis(module, mantissas, exponents)
    return basis if all(is_skew(basis.operator(generator)) for generator in generators) else None


def _adjoint(block: Matrix) -> Matrix:
    return block.transpose() if block.base_ring() is QQ else block.transpose().apply_map(rings.conjugate)


def _orthogonalized(vectors: Matrix, gram: Matrix) -> tuple[Matrix, list[RingElement]]:
    """Return the orthogonal columns of Gram and Schmidt, and their squared lengths."""
    size = gram.nrows()
    rows = beside([gram, _adjoint(vectors)], size)
    for k in range(size):
        for i in range(k + 1, size):
            if rows[i, k]:
                rows.add_multiple_of_row(i, k, -rows[i, k] / rows[k, k])
    return _adjoint(rows.matrix_from_columns(range(size, 2 * size))), [rows[k, k] for k in range(size)]


def _orthogonal_frames(model: Model) -> Iterator[tuple[Label, Matrix, list[RingElement]]]:
    """Yield for each weight space orthogonal vectors that lie in single even components, and their squared lengths."""
    datum, field, (into, back) = model.datum, gaussian_field(), model.highest
    steps = []
    for root in datum.even_simple_roots:
        e, f = datum.root_keys[root], datum.opposite(root)
        (i, j), entry = next(iter(datum.to_standard(f, field).items()))
        steps.append((e, f, exact_number(entry.conjugate() / datum.to_standard(e, field)[j, i])))
    # For each space: a basis of lowered vectors, and the functionals that are the scalar products with them.
    known: dict[Label, tuple[Matrix, Matrix]] = {}
    for label, size in with_progress(model.dimensions.items(), len(model.dimensions), "unitary basis", " spaces"):
        pairs = [(into[label], back[label])] if label in into else []
        for e, f, ratio in steps:
            if (above := model.target(e, label)) in known and model.block(f, above) is not None:
                pairs.append((model.block(f, above) * known[above][0], ratio * known[above][1] * model.block(e, label)))
        vectors = beside((columns for columns, _ in pairs), size)
        chosen = pivots(echelon(vectors))
        vectors, products = known[label] = (
            vectors.matrix_from_columns(chosen),
            stacked((rows for _, rows in pairs), size).matrix_from_rows(chosen),
        )
        yield label, *_orthogonalized(vectors, products * vectors)


class _ModelBasis(UnitaryBasis):
    """An orthonormal basis of weight vectors."""

    def __init__(self, module: Parent) -> None:
        super().__init__(module, np.ones(module.dimension()), np.zeros(module.dimension(), dtype=int))
        model = self._model = module._model()
        field = ComplexField(64)
        self._read, self._lengths, self._frames = numbers_of(field).read, [field.one()] * self.size, {}
        with interrupts_between_calls():
            for label, frame, squares in _orthogonal_frames(model):
                self._frames[label] = frame
                for n, square in zip(model.members[label], squares):
                    self._lengths[n] = self._read(square).sqrt()
            self._inverses = {label: frame.inverse() for label, frame in self._frames.items()}
        outward = model.to_module(model.joined(self._frames, model, lambda label: label))
        inward = model.joined(self._inverses, model, lambda label: label)
        inward = reduce(lambda rows, stage: multiply(rows, stage[1]), model.stages(), inward)
        outward = {(i, j): self._read(c) / self._lengths[j] for (i, j), c in outward.items()}
        self.exponents = np.array(
            [
                max(abs(c) for c in row.values()).log2().round()
                for _, row in sorted(by_columns(transposed(outward)).items())
            ],
            dtype=int,
        )
        scales = [field(2) ** k for k in self.exponents.tolist()]
        self.outward = in_doubles({(i, j): c / scales[i] for (i, j), c in outward.items()}, self.size)
        inward = {(i, j): self._read(c) * self._lengths[i] * scales[j] for (i, j), c in inward.items()}
        self.inward, self._root_operator = in_doubles(inward, self.size), cache(self._moved)

    def _moved(self, key: Key) -> sparse.csr_matrix:
        model, target, lengths = self._model, partial(self._model.target, key), self._lengths
        with interrupts_between_calls():
            blocks = {label: model.block(key, label) for label in model.dimensions}
            blocks = {x: self._inverses[target(x)] * b * self._frames[x] for x, b in blocks.items() if b is not None}
        entries = model.joined(blocks, model, target).items()
        matrix = in_doubles({(i, j): self._read(c) * lengths[i] / lengths[j] for (i, j), c in entries}, self.size)
        if key in model.datum.cartan_keys:
            position = model.datum.cartan_position(key)
            matrix += sparse.diags([float(weight[position]) for weight, _ in model.labels])
        return matrix

    def operator(self, generator: Generator) -> sparse.csr_matrix:
        terms = self._model.datum.from_standard(dict(generator), gaussian_field()).items()
        return sum(complex(c) * self._root_operator(key) for key, c in terms)

    def _has_weights(self) -> bool:
        return True


def unitary_basis(module: Parent) -> UnitaryBasis:
    """Return a unitary basis. A module of a subalgebra keeps its own, and so does one whose weights are not exact."""
    if module._datum is module._datum.whole:
        if basis := _scaled_basis(module):
            return basis
        if module._polynomial_degree() is not None:
            return _ModelBasis(module)
    basis = UnitaryBasis(module, np.ones(module.dimension()), np.zeros(module.dimension(), dtype=int))
    basis.is_unitary = False
    return basis


def has_period(module: Parent) -> bool:
    """Return whether a full turn acts as 1, in doubles, for a module whose matrices are rounded."""
    unit, datum = np.eye(module.dimension()), module._datum
    for generator in compact_generators(datum.family):
        try:
            matrix = in_doubles(generator_entries(module, generator), len(unit)).toarray()
        except TypeError:  # It holds a symbol.
            return False
        if len(datum.even_simple_roots) == datum.rank:  # Then the eigenvalues are halves of integers.
            error, allowed = np.exp(2 * np.pi * np.linalg.eigvals(matrix)) - 1, 1.0
        else:  # The brackets hold to two thirds of the digits of products of two matrices.
            error = linalg.expm(2 * np.pi * matrix) - unit
            allowed = min(numbers_of(CDF).allowance(EQUAL) * (1 + np.abs(matrix).max(initial=0)) ** 2, 1e-3)
        if not np.abs(error).max(initial=0) < allowed:
            return False
    return True
