r"""
A basis of a module in which the compact even group acts by unitary matrices, in doubles

Rounding errors do not grow in such a basis. Where scaling the vectors gives one, that is used. Otherwise the invariant
Hermitian form is found exactly, one weight space after the other, and made diagonal within each even component.

With minus signs, the compact group is that of the complex form. A boost then acts by a Hermitian matrix.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache, partial

import numpy as np
from sage.rings.complex_double import CDF
from sage.rings.complex_mpfr import ComplexField
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement
from sage.structure.parent import Parent
from scipy import linalg, sparse

from sage_uosp._core.echelon import beside, independent_columns, stacked
from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp._core.numbers.exact import EQUAL
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.rotations import TurnGenerator, compact_generators
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.progress import with_progress
from sage_uosp.algebras.root_datum import Key, RootDatum
from sage_uosp.algebras.scalars import exact_number
from sage_uosp.algebras.sparse import by_columns, multiply, transposed
from sage_uosp.representations.characters.even_decomposition import Label
from sage_uosp.representations.structure._weight_model import Model
from sage_uosp.representations.wigner._flows import Flow, commuting_parts, in_doubles, is_skew
from sage_uosp.representations.wigner._term_columns import generator_entries, has_group, own_generator

#: Exact numbers are scaled with so many bits, and without the range of doubles, before they are rounded to doubles.
_SCALING_BITS = 64
#: However large the matrices of a rounded module are, a full turn must come this near to 1.
_MAX_PERIOD_ERROR = 1e-3


class UnitaryBasis:
    """
    The basis that scales the vectors of a module, each by its mantissa times 2 to its exponent.

    The coordinates in the module are those of ``outward`` times a column, each times 2 to its entry of ``exponents``.
    ``inward`` is the inverse of ``outward``. The powers of two are kept apart, since they may be too large for doubles.
    """

    #: Whether the generators of turns are skew-Hermitian, but for a centre that does not act diagonally.
    is_unitary = True

    def __init__(self, module: Parent, mantissas: Array, exponents: Array) -> None:
        self.module = module
        self.size = len(exponents)
        self.exponents = exponents
        self.outward = sparse.diags(mantissas, format="csr")
        self.inward = sparse.diags(1 / mantissas, format="csr")
        self.flows = cache(self._flows)
        self.module_matrix = cache(self._module_matrix)

    def _module_matrix(self, key: Key) -> sparse.csr_matrix:
        """Return the matrix of a basis element of the algebra in the basis of the module, and not in this one."""
        return in_doubles(self.module._operator(self.module.lie_superalgebra().monomial(key)), self.size)

    def operator(self, generator: TurnGenerator) -> sparse.csr_matrix:
        """Return the matrix in this basis of an element of the algebra with exact entries."""
        matrix = in_doubles(generator_entries(self.module, generator), self.size).tocoo()
        with np.errstate(over="ignore", invalid="ignore"):
            matrix.data = matrix.data * 2.0 ** (self.exponents[matrix.col] - self.exponents[matrix.row])
        return self.inward @ matrix.tocsr() @ self.outward

    def _has_weight_vectors(self) -> bool:
        """Return whether each vector of this basis has a weight."""
        return self.module._has_weight_basis

    def _flows(self, generator: TurnGenerator) -> list[Flow]:
        """Return commuting one-parameter groups whose product is that of a generator."""
        parts = commuting_parts(self.module._datum, generator) if self._has_weight_vectors() else [generator]
        return [Flow(self.operator(part)) for part in parts]


def _generators(datum: RootDatum) -> list[TurnGenerator]:
    """Return the generators of the compact group, as elements of the algebra of a root datum."""
    return [own_generator(datum.family, generator) for generator in compact_generators(datum.family)]


def _no_scales(size: int) -> tuple[Array, Array]:
    """Return the mantissas and the exponents that leave a basis as it is."""
    return np.ones(size), np.zeros(size, dtype=int)


def _balancing_scales(magnitudes: dict[tuple[int, int], float], size: int) -> tuple[Array, Array]:
    r"""
    Return the mantissas and the exponents of scales `d` with `d_i / d_j = \sqrt{a_{ij} / a_{ji}}`.

    The ``magnitudes`` `a` are the edges of a graph. The equations are solved along a tree of a breadth-first search.
    """
    mantissas, exponents = _no_scales(size)
    neighbours = by_columns(magnitudes)
    is_reached = np.zeros(size, dtype=bool)
    for start in range(size):
        if is_reached[start]:
            continue
        is_reached[start] = True
        queue = [start]
        for j in queue:
            for i in neighbours.get(j, ()):
                if is_reached[i]:
                    continue
                scale = mantissas[j] * math.sqrt(magnitudes[i, j]) / math.sqrt(magnitudes[j, i])
                mantissas[i], exponent = math.frexp(scale)
                exponents[i] = exponents[j] + exponent
                is_reached[i] = True
                queue.append(i)
    return mantissas, exponents


def _scaled_basis(module: Parent) -> UnitaryBasis | None:
    """Return the basis in which opposite entries of the generators have equal sizes, if it is unitary."""
    size = int(module.dimension())
    generators = _generators(module._datum)
    matrices = [in_doubles(generator_entries(module, generator), size) for generator in generators]
    if all(is_skew(matrix) for matrix in matrices):
        return UnitaryBasis(module, *_no_scales(size))
    total: sparse.csr_matrix = sum(abs(matrix) for matrix in matrices)
    magnitudes = dict(total.todok().items())
    if not all(0 < magnitudes.get((j, i), 0) < math.inf for i, j in magnitudes):
        return None
    basis = UnitaryBasis(module, *_balancing_scales(magnitudes, size))
    return basis if all(is_skew(basis.operator(generator)) for generator in generators) else None


def _adjoint(block: Matrix) -> Matrix:
    """Return the conjugate transpose of an exact matrix."""
    if block.base_ring() is QQ:
        return block.transpose()
    return block.transpose().apply_map(rings.conjugate)


def _orthogonalized(vectors: Matrix, gram: Matrix) -> tuple[Matrix, list[RingElement]]:
    """Return the orthogonal columns of Gram and Schmidt, and their squared lengths, by elimination in ``gram``."""
    size = gram.nrows()
    rows = beside([gram, _adjoint(vectors)], size)
    for k in range(size):
        for i in range(k + 1, size):
            if rows[i, k]:
                rows.add_multiple_of_row(i, k, -rows[i, k] / rows[k, k])
    orthogonal = _adjoint(rows.matrix_from_columns(range(size, 2 * size)))
    return orthogonal, [rows[k, k] for k in range(size)]


def _adjoint_pairs(datum: RootDatum) -> list[tuple[Key, Key, RingElement]]:
    r"""Return `(e, f, c)` for each even simple root: its raising and its lowering operator, with `f^\dagger = c e`."""
    field = gaussian_field()
    pairs = []
    for root in datum.even_simple_roots:
        e = datum.root_keys[root]
        f = datum.opposite(root)
        (i, j), entry = next(iter(datum.to_standard(f, field).items()))
        ratio = entry.conjugate() / datum.to_standard(e, field)[j, i]
        pairs.append((e, f, exact_number(ratio)))
    return pairs


def _orthogonal_frames(model: Model) -> Iterator[tuple[Label, Matrix, list[RingElement]]]:
    r"""
    Yield for each weight space orthogonal vectors that lie in single even components, and their squared lengths.

    The highest vectors of the even part count as orthonormal. Below them, `\langle f v, w \rangle` is
    `c \langle v, e w \rangle` if `f^\dagger = c e`.
    """
    inclusions, projections = model.highest
    adjoint_pairs = _adjoint_pairs(model.datum)
    # For each space: a basis of lowered vectors, and the functionals that are the scalar products with them.
    bases: dict[Label, Matrix] = {}
    functionals: dict[Label, Matrix] = {}
    for label, size in with_progress(model.dimensions.items(), len(model.dimensions), "unitary basis", " spaces"):
        columns = []
        rows = []
        if label in inclusions:
            columns.append(inclusions[label])
            rows.append(projections[label])
        for e, f, ratio in adjoint_pairs:
            above = model.target(e, label)
            if above in bases and model.block(f, above) is not None:
                columns.append(model.block(f, above) * bases[above])
                rows.append(ratio * functionals[above] * model.block(e, label))
        spanning = beside(columns, size)
        independent = independent_columns(spanning)
        bases[label] = spanning.matrix_from_columns(independent)
        functionals[label] = stacked(rows, size).matrix_from_rows(independent)
        frame, squares = _orthogonalized(bases[label], functionals[label] * bases[label])
        yield label, frame, squares


class _ModelBasis(UnitaryBasis):
    """An orthonormal basis of weight vectors: the exact :func:`_orthogonal_frames`, divided by their lengths."""

    def __init__(self, module: Parent) -> None:
        super().__init__(module, *_no_scales(module.dimension()))
        self._model = module._model()
        self._field = ComplexField(_SCALING_BITS)
        self._read = numbers_of(self._field).read
        self._lengths = [self._field.one()] * self.size
        self._frames = {}
        with interrupts_between_calls():
            for label, frame, squares in _orthogonal_frames(self._model):
                self._frames[label] = frame
                for n, square in zip(self._model.members[label], squares):
                    self._lengths[n] = self._read(square).sqrt()
            self._inverses = {label: frame.inverse() for label, frame in self._frames.items()}
        self.exponents, self.outward, self.inward = self._change_of_basis()
        self._key_operator = cache(self._operator_of_key)

    def _change_of_basis(self) -> tuple[Array, sparse.csr_matrix, sparse.csr_matrix]:
        """Return ``exponents``, ``outward`` and ``inward``, with a largest entry near 1 in each outward row."""
        model = self._model
        read = self._read
        lengths = self._lengths
        exact_outward = model.to_module(model.joined(self._frames, model, lambda label: label))
        exact_inward = model.joined(self._inverses, model, lambda label: label)
        for _, inverse in model.stages():
            exact_inward = multiply(exact_inward, inverse)

        normalized = {(i, j): read(c) / lengths[j] for (i, j), c in exact_outward.items()}
        rows = by_columns(transposed(normalized))
        largest = [max(abs(c) for c in rows[i].values()) for i in sorted(rows)]
        exponents = np.array([c.log2().round() for c in largest], dtype=int)
        scales = [self._field(2) ** k for k in exponents.tolist()]
        outward = {(i, j): c / scales[i] for (i, j), c in normalized.items()}
        inward = {(i, j): read(c) * lengths[i] * scales[j] for (i, j), c in exact_inward.items()}
        return exponents, in_doubles(outward, self.size), in_doubles(inward, self.size)

    def _operator_of_key(self, key: Key) -> sparse.csr_matrix:
        """Return the matrix in this basis of a basis element of the root datum."""
        model = self._model
        lengths = self._lengths
        target = partial(model.target, key)
        blocks = {}
        with interrupts_between_calls():
            for label in model.dimensions:
                block = model.block(key, label)
                if block is not None:
                    blocks[label] = self._inverses[target(label)] * block * self._frames[label]
        entries = model.joined(blocks, model, target).items()
        matrix = in_doubles({(i, j): self._read(c) * lengths[i] / lengths[j] for (i, j), c in entries}, self.size)
        if key in model.datum.cartan_keys:  # Its blocks leave out the weight, and have only the nilpotent part.
            position = model.datum.cartan_position(key)
            matrix += sparse.diags([float(weight[position]) for weight, _ in model.labels])
        return matrix

    def operator(self, generator: TurnGenerator) -> sparse.csr_matrix:
        coefficients = self._model.datum.from_standard(dict(generator), gaussian_field())
        return sum(complex(c) * self._key_operator(key) for key, c in coefficients.items())

    def _has_weight_vectors(self) -> bool:
        return True


def unitary_basis(module: Parent) -> UnitaryBasis:
    """Return a unitary basis. A module of a subalgebra keeps its own, and so does one whose weights are not exact."""
    if has_group(module):
        scaled = _scaled_basis(module)
        if scaled is not None:
            return scaled
        if module._polynomial_degree() is not None:
            return _ModelBasis(module)
    basis = UnitaryBasis(module, *_no_scales(module.dimension()))
    basis.is_unitary = False
    return basis


def full_turn_is_identity(module: Parent) -> bool:
    """Return whether a full turn acts as 1, in doubles, for a module whose matrices are rounded."""
    datum = module._datum
    size = int(module.dimension())
    has_centre = len(datum.even_simple_roots) != datum.rank
    for generator in _generators(datum):
        try:
            matrix = in_doubles(generator_entries(module, generator), size).toarray()
        except TypeError:  # It holds a symbol.
            return False
        if has_centre:
            # The brackets hold to two thirds of the digits of products of two matrices.
            error = linalg.expm(2 * np.pi * matrix) - np.eye(size)
            rounding = numbers_of(CDF).allowance(EQUAL) * (1 + np.abs(matrix).max(initial=0)) ** 2
            allowed = min(rounding, _MAX_PERIOD_ERROR)
        else:
            # The eigenvalues are i times halves of integers, so each error is near 0 or near -2.
            error = np.exp(2 * np.pi * np.linalg.eigvals(matrix)) - 1
            allowed = 1.0
        if not np.abs(error).max(initial=0) < allowed:
            return False
    return True
