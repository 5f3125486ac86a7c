"""
Compare the reach of the closed basis with the structure of every small module that has an atypical row

    python tests/representations/gelfand_tsetlin/survey_atypical_chains.py

A module must be accepted exactly if all its restrictions down the chain are semisimple, which the constructed module
decides. An accepted one must have the dimension and the highest weight of that module, all its brackets, and its form.
"""

from collections import Counter
from itertools import combinations_with_replacement, product

from sage_uosp import SizeLimitError, uosp
from sage_uosp.algebras.sparse import multiply

SIZES = [(2, 2), (2, 4), (2, 6), (3, 2), (3, 4), (3, 6), (4, 2), (4, 4), (5, 2), (5, 4), (6, 2), (7, 2), (8, 2)]
LARGEST_ENTRY, DIMENSION = 4, 300


def modules(g, dimension):
    (k1, n), entries = g.sizes(), range(LARGEST_ENTRY, -1, -1)
    for so, sp in product(*(combinations_with_replacement(entries, size // 2) for size in (k1, n))):
        if any(so[sp[-1] :]):
            continue
        if uosp(0, n).simple_module(sp=sp).dimension() * uosp(k1, 0).simple_module(so).dimension() > dimension:
            continue
        for last in {so[-1], -so[-1]} if k1 % 2 == 0 else so[-1:]:
            try:
                V = g.simple_module([*so[:-1], last], sp)
            except SizeLimitError:
                continue
            if V.dimension() <= dimension:
                yield V


def has_atypical_row(V):
    return V.lie_superalgebra().sizes()[0] > 1 and (
        not V.is_typical() or any(map(has_atypical_row, V.restriction().composition_factors()))
    )


def stays_semisimple(V):
    if V.lie_superalgebra().sizes()[0] < 3:
        return True
    return V.restriction().is_semisimple() and all(map(stays_semisimple, V.restriction().composition_factors()))


def check(W, V):
    g, v, gram = W.lie_superalgebra(), W.highest_weight_vector(), W.contravariant_form().dict()
    assert W.dimension() == V.dimension() <= 1000, V  # Up to here the next line tests whole matrices.
    W._test_action()
    assert v.weight() == V.highest_weight(), V
    assert not any(g.root_system().root_vector(root) * v for root in g.root_system().simple_roots()), V
    parities = [W.degree_on_basis(p) for p in W.indices()]
    assert gram == {(j, i): c for (i, j), c in gram.items()}, V
    for x in (g.monomial((i, j)) for i, j in g.indices() if abs(i - j) <= 1):
        signs = [(-1) ** (parity * x.is_even_odd()) for parity in parities]
        adjoint = {(j, i): signs[j] * c.conjugate() for (i, j), c in W.representation_matrix(x).dict().items()}
        assert multiply(adjoint, gram) == multiply(gram, W.representation_matrix(x.grade_star()).dict()), V


def survey(size, dimension):
    """Return how many modules were accepted, and how many typical and atypical ones were refused."""
    g, counts = uosp(*size), Counter(accepted=0, typical=0, atypical=0)
    for V in filter(has_atypical_row, modules(g, dimension)):
        try:
            W = g.gelfand_tsetlin_module(V.highest_weight(), normalization="closed")
        except ValueError:
            assert not stays_semisimple(V), V
            counts["typical" if V.is_typical() else "atypical"] += 1
        else:
            assert stays_semisimple(V), V
            check(W, V)
            counts["accepted"] += 1
    return dict(counts)


if __name__ == "__main__":
    total = Counter()
    for size in SIZES:
        total.update(counts := survey(size, DIMENSION))
        print(size, counts, flush=True)
    print("in all", dict(total))
