"""
A Cartan subalgebra of a subalgebra that has none in the standard one

The weights of a model belong to the part of the subalgebra that lies in the standard Cartan subalgebra, and that may be
zero. Then the model has a few large spaces, in which linear algebra is slow. Here further commuting elements are found,
whose eigenspaces cut these spaces down. Any commuting elements give the right answers; the choice decides the time.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from sage.rings.rational_field import QQ

from sage_uosp._core.echelon import dense
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp.algebras.root_datum import Key, RootDatum
from sage_uosp.algebras.scalars import exact_entries
from sage_uosp.algebras.sparse import Entries, Span, by_columns, combine, supercommutator
from sage_uosp.representations.structure._eigenspaces import CommonEigenspaces, eigenvalue_classes


def _degree(entries: Entries, size: int) -> int | None:
    """Return the largest degree of an eigenvalue of a matrix over the rationals, or ``None`` if it is nilpotent."""
    eigenvalues = list(eigenvalue_classes(dense(entries, size, size)))
    if eigenvalues == [0]:
        return None
    if () in eigenvalues:
        return size + 1  # An eigenvalue with a parameter counts as worse than any algebraic one.
    # A tuple holds the coefficients of a minimal polynomial.
    return max(len(value) - 1 if isinstance(value, tuple) else 1 for value in eigenvalues)


def _candidates(basis: list[Entries]) -> Iterator[Entries]:
    """Yield the elements of a basis and a generic sum of them, each also times `i`, which makes a rotation real."""
    generic = combine((x, QQ(n * n + 1)) for n, x in enumerate(basis))
    for x in [*basis, generic]:
        yield exact_entries(combine([(x, gaussian_field().gen())]))
        yield x


def _simplest(basis: list[Entries], torus: list[Entries], size: int) -> Entries | None:
    """Return a new element that is not nilpotent, with eigenvalues of the least degree among the candidates."""
    best = None
    least_degree = size + 2
    for x in _candidates(basis):
        is_new = Span(torus).add(x)
        degree = _degree(x, size) if is_new else None
        if degree is not None and degree < least_degree:
            best, least_degree = x, degree
        if least_degree == 1:
            break
    return best


def _centralizer(basis: list[Entries], x: Entries) -> list[Entries]:
    """Return the echelon basis of the part of a space of even matrices that commutes with ``x``."""
    # Each row is ([x, y], y). The rows of the echelon form whose first half is zero span the kernel.
    span = Span(_concatenated(supercommutator(x, y, False), y) for y in basis)
    commuting = (row for row in span.basis() if all(half == 1 for half, _ in row))
    return [{place: c for (_, place), c in row.items()} for row in commuting]


def _concatenated(*halves: Entries) -> dict[tuple[int, tuple[int, int]], object]:
    """Return matrices as one sparse vector, whose keys are the number of a matrix and a position in it."""
    return {(half, place): c for half, entries in enumerate(halves) for place, c in entries.items()}


@lru_cache(maxsize=64)
def further_torus(datum: RootDatum) -> list[Entries]:
    """
    Return the coefficients of even elements that commute with each other and with the torus of a datum.

    They are added one at a time, until all else that commutes with them is nilpotent. The search is in the frame of the
    user's matrices, where a sparse element is likely to have rational or imaginary eigenvalues.
    """
    if datum.has_weights or not datum.has_matrices:
        return []
    field = gaussian_field()
    size = sum(datum.sizes)

    def standard(key: Key) -> Entries:
        return exact_entries(datum.to_standard(key, field))

    torus = [standard(key) for key in datum.cartan_keys]
    even_of_weight_zero = [key for key in datum.keys if not datum.key_parity(key) and not any(datum.root(key))]
    commuting = Span(map(standard, even_of_weight_zero)).basis()
    while True:
        basis = [exact_entries(y) for y in commuting]
        x = _simplest(basis, torus, size)
        if x is None:
            break
        torus.append(x)
        commuting = _centralizer(basis, x)
    return [exact_entries(datum.from_standard(x, field)) for x in torus[datum.rank :]]


@lru_cache(maxsize=64)
def root_vectors(datum: RootDatum) -> list[Entries]:
    """Return the coefficients of a basis of the algebra that is adapted to the eigenspaces of the further torus."""
    places = {key: n for n, key in enumerate(datum.keys)}

    def adjoint(a: Key) -> Entries:
        return exact_entries({(places[c], n): x for b, n in places.items() for c, x in datum.bracket(a, b).items()})

    matrices = (combine((adjoint(key), c) for key, c in x.items()) for x in further_torus(datum))
    eigenspaces = CommonEigenspaces(matrices, len(places))
    identity = {(n, n): QQ.one() for n in places.values()}
    columns = by_columns(eigenspaces.in_old_basis(identity))
    return [exact_entries({datum.keys[n]: c for n, c in column.items()}) for column in columns.values()]
