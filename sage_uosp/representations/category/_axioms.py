r"""
The checks of the two axioms of a module, on whole matrices and on single basis vectors

The axioms are `|xv| = |x| + |v|` and `[x, y] v = x(yv) - (-1)^{|x||y|} y(xv)`. Each check returns a sentence on the
first fault, or ``None``. Rounding errors are measured against ``scale``.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from itertools import combinations_with_replacement, islice, product

from sage.categories.enumerated_sets import EnumeratedSets
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.algebras.scalars import disagreements
from sage_uosp.algebras.sparse import Entries, combine, supercommutator

#: An infinite basis is checked on so many of its first keys, and on as many of those that Sage offers for tests.
_SAMPLE_SIZE = 10


def basis_matrices(module: Parent) -> dict[Hashable, Entries]:
    """Return the matrix of each basis element of the algebra in a finite-dimensional module."""
    module._require_size()
    algebra = module.lie_superalgebra()
    return {a: module._operator(x) for a, x in zip(algebra.indices(), algebra.basis())}


def wrong_parity(algebra: Parent, parities: Sequence[int], matrices: Mapping[Hashable, Entries]) -> str | None:
    """Check the first axiom on the :func:`basis_matrices`, whose rows and columns have the given parities."""
    for a, entries in matrices.items():
        parity = algebra.degree_on_basis(a) % 2
        if any(parities[i] ^ parities[j] != parity for i, j in entries):
            return f"the matrix of the basis element {a} has the wrong parity"
    return None


def wrong_bracket(algebra: Parent, matrices: Mapping[Hashable, Entries], scale: RingElement) -> str | None:
    """Check the second axiom on the :func:`basis_matrices`."""
    pairs = list(combinations_with_replacement(matrices, 2))
    work = len(matrices) * sum(map(len, matrices.values()))
    for a, b in with_progress_if_long(pairs, len(pairs), work, "brackets"):
        both_odd = algebra.degree_on_basis(a) * algebra.degree_on_basis(b) % 2
        found = supercommutator(matrices[a], matrices[b], both_odd)
        expected = combine((matrices[key], value) for key, value in algebra.bracket_on_basis(a, b))
        if disagreements(algebra.base_ring(), found, expected, scale):
            return f"the matrices of the basis elements {a} and {b} have the wrong bracket"
    return None


def _sample_keys(module: Parent) -> list[Hashable]:
    """Return the keys on which a basis that cannot be listed is checked."""
    indices = module.indices()
    keys: list[Hashable] = []
    if indices in EnumeratedSets():
        keys += islice(indices, _SAMPLE_SIZE)
    keys += islice(indices.some_elements(), _SAMPLE_SIZE)
    return list(dict.fromkeys(keys))


def wrong_parity_on_sample(module: Parent) -> str | None:
    """Check the first axiom on some basis vectors."""
    algebra = module.lie_superalgebra()
    for key, a in product(_sample_keys(module), algebra.indices()):
        v = module.monomial(key)
        expected = (algebra.degree_on_basis(a) + module.degree_on_basis(key)) % 2
        image = module.act(algebra.monomial(a), v)
        if any(module.degree_on_basis(other) % 2 != expected for other, _ in image):
            return f"the basis element {a} gives {v} the wrong parity"
    return None


def wrong_bracket_on_sample(module: Parent, scale: RingElement) -> str | None:
    """Check the second axiom on some basis vectors."""
    algebra = module.lie_superalgebra()
    for key in _sample_keys(module):
        v = module.monomial(key)
        images = {a: module.act(algebra.monomial(a), v) for a in algebra.indices()}
        for a, b in combinations_with_replacement(images, 2):
            sign = (-1) ** (algebra.degree_on_basis(a) * algebra.degree_on_basis(b))
            found = module.act(algebra.monomial(a), images[b])
            exchanged = module.act(algebra.monomial(b), images[a])
            terms = [(exchanged, sign), *((images[c], value) for c, value in algebra.bracket_on_basis(a, b))]
            expected = combine((dict(iter(w)), value) for w, value in terms)
            if disagreements(module.base_ring(), dict(iter(found)), expected, scale):
                return f"the basis elements {a} and {b} have the wrong bracket on {v}"
    return None
