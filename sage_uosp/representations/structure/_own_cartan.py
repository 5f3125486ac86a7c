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
    names = list(eigenvalue_classes(dense(entries, size, size)))
    if names == [0]:
        return None
    if () in names:
        return size + 1  # An eigenvalue with a parameter counts as worse than any algebraic one.
    return max(len(name) - 1 if isinstance(name, tuple) else 1 for name in names)


def _candidates(basis: list[Entries]) -> Iterator[Entries]:
    """Yield the elements of a basis and a generic sum of them, each also times `i`, which makes a rotation real."""
    generic = combine((x, QQ(n * n + 1)) for n, x in enumerate(basis))
    for x in [*basis, generic]:
        yield exact_entries(combine([(x, gaussian_field().gen())]))
        yield x


def _simplest(basis: list[Entries], torus: list[Entries], size: int) -> Entries | None:
    """Return a new element that is not nilpotent, with eigenvalues of the least degree among the candidates."""
    best, least = None, size + 2
    for x in _candidates(basis):
        if least > 1 and Span(torus).add(x) and (degree := _degree(x, size)) is not None and degree < least:
            best, least = x, degree
    return best


def _centralizer(basis: list[Entries], x: Entries) -> list[Entries]:
    """Return the echelon basis of the part of a space of even matrices that commutes with ``x``."""
    # Each row is ([x, y], y). The rows of the echelon form whose first half is zero span the kernel.
    rows = ({**_tagged(0, supercommutator(x, y, False)), **_tagged(1, y)} for y in basis)
    return [{place: c for (_, place), c in row.items()} for row in Span(rows).basis() if min(row)[0]]


def _tagged(tag: int, entries: Entries) -> dict[tuple[int, tuple[int, int]], object]:
    return {(tag, place): c for place, c in entries.items()}


@lru_cache(maxsize=64)
def further_torus(datum: RootDatum) -> list[Entries]:
    """
    Return the coefficients of even elements that commute with each other and with the torus of a datum.

    They are added one at a time, until all else that commutes with them is nilpotent. The search is in the frame of the
    user's matrices, where a sparse element is likely to have rational or imaginary eigenvalues.
    """
    if datum.has_weights:
        return []
    field, size = gaussian_field(), sum(datum.sizes)

    def standard(key: Key) -> Entries:
        return exact_entries(datum.to_standard(key, field))

    torus = list(map(standard, datum.cartan_keys))
    commuting = Span(standard(key) for key in datum.keys if not datum.key_parity(key) and not any(datum.root(key)))
    basis = list(map(exact_entries, commuting.basis()))
    while (x := _simplest(basis, torus, size)) is not None:
        torus.append(x)
        basis = list(map(exact_entries, _centralizer(basis, x)))
    return [exact_entries(datum.from_standard(x, field)) for x in torus[datum.rank :]]


@lru_cache(maxsize=64)
def root_vectors(datum: RootDatum) -> list[Entries]:
    """Return the coefficients of a basis of the algebra that is adapted to the eigenspaces of the further torus."""
    places = {key: n for n, key in enumerate(datum.keys)}

    def adjoint(a: Key) -> Entries:
        return exact_entries({(places[c], n): x for b, n in places.items() for c, x in datum.bracket(a, b).items()})

    matrices = (combine((adjoint(key), c) for key, c in x.items()) for x in further_torus(datum))
    basis = CommonEigenspaces(matrices, len(places))
    columns = by_columns(basis.in_old_basis({(n, n): QQ.one() for n in places.values()}))
    return [exact_entries({datum.keys[n]: c for n, c in column.items()}) for column in columns.values()]
