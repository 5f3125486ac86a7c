"""
Subalgebras, ideals and centralizers
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.misc.latex import latex
from sage.misc.lazy_attribute import lazy_attribute
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.echelon import field_of
from sage_uosp._core.numbers.user_input import as_list
from sage_uosp._core.support.progress import progress_bar, with_progress
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.algebras.category import in_common_algebra
from sage_uosp.algebras.free_module import SuperVector
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebra, MatrixSuperalgebraElement, over_exact_field
from sage_uosp.algebras.root_datum import Key, RawWeight, RootDatum, compact
from sage_uosp.algebras.scalars import exact_entries
from sage_uosp.algebras.sparse import Entries, Span, combine, supercommutator

#: An echelon basis. Each row lists the columns and the values of its nonzero entries, from its pivot on.
EchelonRows = tuple[tuple[tuple[Any, RingElement], ...], ...]


def _frozen(span: Span) -> EchelonRows:
    """Return the echelon basis of a span as tuples, which can be hashed and so identify a subalgebra."""
    return tuple(tuple(sorted(exact_entries(row).items())) for row in span.basis())


class _SubalgebraDatum(RootDatum):
    """
    The datum of a subalgebra, in the frame of the whole algebra. Its torus lies in the Cartan subalgebra.

    A column of ``rows`` is a pair ``(is_cartan, key)`` for a key of the whole datum, so that the Cartan subalgebra
    comes last. A basis element has the key of its pivot. Those that are diagonal and rational span the torus.
    """

    def __init__(self, whole: RootDatum, rows: EchelonRows) -> None:
        self._outer = whole
        self.family = whole.family
        self.sizes = whole.sizes
        #: The coefficients of each basis element in the basis of the whole datum.
        self._echelon: dict[Key, Entries] = {}
        for row in rows:
            (_, pivot), _ = row[0]
            self._echelon[pivot] = {key: value for (_, key), value in row}
        self.keys = tuple(sorted(self._echelon, key=self.key_parity))
        diagonal = [(i, j) for i, j in self._echelon if i == j]
        self.cartan_keys = tuple(key for key in diagonal if all(c in QQ for c in self._echelon[key].values()))
        self.rank = len(self.cartan_keys)
        # On a smaller torus, the coordinates are not divided into epsilons and deltas.
        self.m = whole.m if self.rank == whole.rank else self.rank
        self.weights = [self.restricted(weight) for weight in whole.weights]

    @property
    def whole(self) -> RootDatum:
        return self._outer

    def __str__(self) -> str:
        odd = sum(map(self.key_parity, self.keys))
        return f"a subalgebra of dimension ({len(self.keys) - odd}|{odd}) of {self.whole}"

    def restricted(self, weight: RawWeight) -> RawWeight:
        position = self.whole.cartan_position
        torus = (self._echelon[key] for key in self.cartan_keys)
        return compact(sum(c * weight[position(key)] for key, c in element.items()) for element in torus)

    @lazy_attribute
    def _extension(self) -> Matrix:
        """The pseudoinverse of the restriction of weights."""
        units = [self.restricted(self.whole.unit(n)) for n in range(self.whole.rank)]
        columns = matrix(QQ, self.whole.rank, self.rank, [entry for unit in units for entry in unit])
        return columns * ~(columns.transpose() * columns)

    def extended(self, weight: RawWeight) -> RawWeight:
        return weight if self.rank == self.whole.rank else compact(self._extension * vector(QQ, weight))

    def height_key(self, weight: RawWeight) -> RawWeight:
        return self.whole.height_key(self.extended(weight))

    def entries(self, key: Key) -> Entries:
        return combine((self.whole.entries(part), value) for part, value in self._echelon[key].items())

    def _coefficients(self, entries: Entries) -> Entries:
        return {key: value for key, value in entries.items() if key in self._echelon}

    def frame(self, ring: Parent, chain: bool = False) -> tuple[Entries, Entries]:
        return self.whole.frame(ring, chain)

    def splitting_ring(self, ring: Parent) -> Parent:
        return self.whole.splitting_ring(ring)


class Subalgebra(MatrixSuperalgebra):
    """
    A subalgebra of :class:`~sage_uosp.algebras.uosp.uosp` or of gl, into which it coerces.

    EXAMPLES::

        sage: g = uosp(3, 2)
        sage: g.has_coerce_map_from(g.cartan_subalgebra())
        True
    """

    def __init__(self, algebra: MatrixSuperalgebra, keys: Any) -> None:
        self._ambient = algebra
        super().__init__(algebra._whole_datum, algebra.base_ring(), keys)

    def _whole(self) -> MatrixSuperalgebra:
        return self._ambient

    def _entries_on_basis(self, key: Sequence[int]) -> Entries:
        return self._ambient._entries_on_basis(key)

    @cached_method
    def _raw_form(self) -> RootDatum:
        """Return the root datum, whose basis is the echelon form of this one in the frame of the whole algebra."""
        whole = self._whole_datum
        span = Span()
        for x in over_exact_field(self).basis():
            coefficients = whole.from_standard(raw_form(x), x.base_ring())
            span.add({(i == j, (i, j)): value for (i, j), value in coefficients.items()})
        return _SubalgebraDatum(whole, _frozen(span))

    def _contains_module(self, other: object) -> bool:
        if not isinstance(other, MatrixSuperalgebra) or other._whole_datum is not self._whole_datum:
            return False
        span = Span(_coordinates(self, exact_entries(raw_form(x))) for x in self._exact().basis())
        for x in other._exact().basis():
            has_grown = span.add(_coordinates(self, exact_entries(raw_form(x))))
            if has_grown:
                return False
        return True

    def _bracketing(self, other: Parent) -> Parent:
        """Return the algebra in which to bracket with an element of ``other``: this one only if that lies in it."""
        return self if self.has_coerce_map_from(other) else self._ambient

    def ambient(self) -> MatrixSuperalgebra:
        """
        Return the Lie superalgebra that contains this one.

        EXAMPLES::

            sage: uosp(3, 2).even_part().ambient() is uosp(3, 2)
            True
        """
        return self._ambient


class SpannedElement(MatrixSuperalgebraElement):
    """
    An element of a :class:`SpannedSubalgebra`.

    EXAMPLES::

        sage: g = uosp(3, 0); X = g.basis()
        sage: g.subalgebra([X[0, 1] + X[1, 2]])({(0, 1): 2})
        2*X[0, 1] + 2*X[1, 2]
    """

    def _repr_(self) -> str:
        return repr(self.parent().ambient()(self))

    def _latex_(self) -> str:
        return latex(self.parent().ambient()(self))


class SpannedSubalgebra(Subalgebra):
    """
    A subalgebra with a basis in echelon form. Its keys are the pivots, and its elements print as in the whole algebra.

    EXAMPLES::

        sage: g = uosp(3, 0); X = g.basis()
        sage: g.subalgebra([2*X[0, 1] + X[1, 2]]).basis()
        Finite family {(0, 1): X[0, 1] + 1/2*X[1, 2]}
    """

    Element: Any = SpannedElement
    _equations = "the equations of the subalgebra"

    def __init__(self, algebra: MatrixSuperalgebra, rows: EchelonRows) -> None:
        # A column of the rows is a position in the basis of the whole algebra.
        self._echelon = rows
        key_at = algebra.indices().unrank
        #: The basis as elements of the whole algebra, by their pivots.
        self._spanning = {}
        for row in rows:
            pivot, _ = row[0]
            self._spanning[key_at(pivot)] = algebra({key_at(n): value for n, value in row})
        super().__init__(algebra, list(self._spanning))

    def _recipe(self) -> tuple[Any, ...]:
        if self.base_ring().is_exact():
            return self._ambient, "subalgebra", list(self._spanning.values())
        return self._exact(), "change_ring", self.base_ring()

    def _repr_(self) -> str:
        return "Subalgebra of dimension ({}|{}) of {}".format(*self.superdimension(), self._ambient)

    def _latex_(self) -> str:
        return r"\mathfrak{{a}}^{{{}|{}}} \subset {}".format(*self.superdimension(), latex(self._ambient))

    def _entries_on_basis(self, key: Sequence[int]) -> Entries:
        return raw_form(self._spanning[key])

    def _exact(self) -> MatrixSuperalgebra:
        return self.change_ring(field_of(value.parent() for row in self._echelon for _, value in row))

    def _is_same_up_to_ring(self, other: Parent) -> bool:
        return isinstance(other, SpannedSubalgebra) and (other._whole_datum, other._echelon) == (
            self._whole_datum,
            self._echelon,
        )

    def change_ring(self, ring: Parent) -> SpannedSubalgebra:
        """
        Return the same subalgebra over ``ring``.

        EXAMPLES::

            sage: g = uosp(3, 0)
            sage: g.subalgebra([g.basis()[0, 1]]).change_ring(CDF).base_ring()
            Complex Double Field
        """
        return SpannedSubalgebra(self._ambient.change_ring(ring), self._echelon)


def _homogeneous_parts(algebra: MatrixSuperalgebra, elements: object) -> Iterator[tuple[Entries, int]]:
    """Yield the exact matrix and the parity of the even and of the odd part of each element."""
    if isinstance(elements, Subalgebra):
        elements = elements._exact()
    if isinstance(elements, MatrixSuperalgebra):
        elements = elements.basis()
    elif isinstance(elements, SuperVector):
        elements = [elements]
    for x in in_common_algebra(algebra, *as_list(elements, "the elements")):
        entries = exact_entries(raw_form(x))
        for parity in (0, 1):
            part = {key: c for key, c in entries.items() if algebra._whole_datum.key_parity(key) == parity}
            if part:
                yield part, parity


def _coordinates(algebra: MatrixSuperalgebra, entries: Entries) -> dict[int, RingElement]:
    """Return the coefficients of a matrix in the basis of the whole algebra, by the positions of the basis elements."""
    positions = algebra._whole()._positions
    return {positions[key]: value for key, value in entries.items() if key in positions}


def _spanned(algebra: MatrixSuperalgebra, span: Span) -> SpannedSubalgebra:
    """Return a span as a subalgebra, over a ring that holds its coefficients."""
    rows = _frozen(span)
    whole = algebra._whole()
    try:
        return SpannedSubalgebra(whole, rows)
    except ValueError:  # A coefficient does not lie in the base ring.
        parents = [value.parent() for row in rows for _, value in row]
        ring = field_of([whole.base_ring(), *parents])
        return SpannedSubalgebra(whole.change_ring(ring), rows)


def generated(algebra: MatrixSuperalgebra, generators: object, is_ideal: bool) -> SpannedSubalgebra:
    """
    Return the subalgebra or the ideal that some elements generate.

    EXAMPLES::

        sage: g = uosp(1, 2)
        sage: g.subalgebra([g.basis()[0, 1]]).dimension(), g.ideal([g.basis()[0, 1]]).dimension()
        (2, 5)
    """
    pending = list(_homogeneous_parts(algebra, generators))
    # The result is the smallest space that holds the generators and is closed under the brackets with these.
    acting = list(_homogeneous_parts(algebra, algebra)) if is_ideal else list(pending)
    span = Span()
    with progress_bar(None, "closing under brackets", unit=" elements") as bar:
        while pending and len(span.rows) < algebra.dimension():
            y, y_parity = pending.pop()
            if not span.add(_coordinates(algebra, y)):
                continue
            for x, x_parity in acting:
                bracket = supercommutator(x, y, x_parity and y_parity)
                if bracket:
                    pending.append((bracket, (x_parity + y_parity) % 2))
            bar.update()
    return _spanned(algebra, span)


def centralizer(algebra: MatrixSuperalgebra, elements: object) -> SpannedSubalgebra:
    """
    Return the part of ``algebra`` that supercommutes with some elements of the whole algebra.

    EXAMPLES::

        sage: g = UnitarySupergroup(1, 1).lie_superalgebra()
        sage: g.centralizer(g).basis().list()
        [X[0, 0] + X[1, 1]]
    """
    others = list(_homogeneous_parts(algebra._whole(), elements))
    basis = with_progress(_homogeneous_parts(algebra, algebra), int(algebra.dimension()), "centralizer", " rows")
    # A basis element x gives the row ([x, y_1], ..., [x, y_n], x) of blocks. In the echelon form, the rows with their
    # pivots in the last block have zero brackets, so they are a basis of the kernel.
    span = Span()
    for x, x_parity in basis:
        blocks = [supercommutator(x, y, x_parity and y_parity) for y, y_parity in others]
        blocks.append(x)
        span.add({(n, k): c for n, block in enumerate(blocks) for k, c in _coordinates(algebra, block).items()})
    last_block = len(others)
    kernel = Span()
    for (block_of_pivot, _), row in span.rows.items():
        if block_of_pivot == last_block:
            kernel.add({k: c for (_, k), c in row.items()})
    return _spanned(algebra, kernel)
