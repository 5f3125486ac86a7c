"""
Check the basis of patterns on every small typical module of seventeen sizes; it takes some minutes

    python tests/representations/gelfand_tsetlin/survey_chain_bases.py

For each algebra of the chain, the vectors whose patterns agree above it must span a submodule, on which its Casimir
element has the predicted value (both exactly) and a Cartan element has the predicted spectrum (modulo a prime). A
module that is refused must really have an atypical composition factor down the chain.
"""

from collections import Counter, defaultdict
from itertools import combinations_with_replacement, product

from sage.all import GF, QQ, matrix, prod

from sage_uosp import uosp

#: The largest dimension for each size.
SIZES = {
    **dict.fromkeys([(0, 4), (0, 6), (0, 8), (1, 2), (1, 4), (1, 6), (2, 2), (2, 4), (3, 2), (4, 2)], 256),
    **dict.fromkeys([(2, 6), (3, 4), (5, 2)], 400),
    **dict.fromkeys([(3, 6), (4, 4), (6, 2), (7, 2)], 1100),
}
LARGEST_ENTRY = 6
FIELD = GF(1_000_033)


def typical_weights(g, dimension):
    """Yield the typical integral and spinor weights with small entries, none of them negative."""
    (k1, n), entries = g.sizes(), range(LARGEST_ENTRY, -1, -1)
    rows = product(combinations_with_replacement(entries, k1 // 2), combinations_with_replacement(entries, n // 2))
    for (so, sp), spin in product(rows, (0, QQ(1) / 2) if k1 > 1 else (0,)):
        so = [entry + spin for entry in so]
        if sp[-1] < k1 // 2 or not g.root_system().is_typical((so, sp)):
            continue
        if g.basis_patterns(so, sp).cardinality() <= dimension:
            yield so, sp


def stays_typical(V):
    """Decide from characters alone."""
    if V.lie_superalgebra().sizes()[0] < 2:
        return True
    return V.is_typical() and all(map(stays_typical, V.restriction().composition_factors()))


def reduced(number):
    real, imaginary = number.list()
    return FIELD(real) + FIELD(-1).sqrt() * FIELD(imaginary)


def check(V):
    g, patterns = V.lie_superalgebra(), V.basis().keys().list()
    chains = [V.chain_weights(pattern) for pattern in patterns]
    for step, h in enumerate(chains[0]):
        matrices = {x: V.representation_matrix(g.embed(x)).dict() for x in h.basis()}
        # Two rows of a symplectic pattern belong to each step, and the first tells equal submodules apart.
        rows = 2 * max(step - g.sizes()[0], 0)
        labels = [
            (*list(c.values())[: step + 1], p.symplectic_pattern().rows()[:rows]) for p, c in zip(patterns, chains)
        ]
        assert all(labels[i] == labels[j] for entries in matrices.values() for i, j in entries), (V, h)

        casimir = Counter()
        for x, y in zip(h.basis(), h.dual_basis()):
            by_row = defaultdict(list)
            for (k, j), b in V.representation_matrix(g.embed(y)).dict().items():
                by_row[k].append((j, b))
            for (i, k), a in matrices[x].items():
                for j, b in by_row[k]:
                    casimir[i, j] += a * b
        values = {weight: h.root_system().casimir_eigenvalue(weight) for weight in {chain[h] for chain in chains}}
        casimir.subtract({(i, i): values[chain[h]] for i, chain in enumerate(chains)})
        assert not any(casimir.values()), (V, h)

        H = h.cartan_subalgebra().sum(29**n * x for n, x in enumerate(h.cartan_subalgebra().basis()))
        entries = {place: reduced(a) for place, a in V.representation_matrix(g.embed(H)).dict().items()}
        operator, blocks, z = matrix(FIELD, len(chains), len(chains), entries, sparse=False), {}, FIELD["z"].gen()
        for i, label in enumerate(labels):
            blocks.setdefault(label, []).append(i)
        spectra = {
            top: prod((z - reduced(w(H))) ** n for w, n in h.simple_module(top).weight_multiplicities().items())
            for top in values
        }
        for block in blocks.values():
            found = operator.matrix_from_rows_and_columns(block, block).charpoly("z")
            assert found == spectra[chains[block[0]][h]], (V, h)


def survey(size, dimension):
    """Return how many modules were checked, and how many were refused for an atypical step."""
    g, counts = uosp(*size), Counter(checked=0, refused=0)
    for so, sp in typical_weights(g, dimension):
        try:
            V = g.gelfand_tsetlin_module(so, sp)
        except ValueError:
            assert not stays_typical(g.simple_module(so, sp)), (size, so, sp)
            counts["refused"] += 1
        else:
            assert stays_typical(g.simple_module(so, sp)), V
            check(V)
            counts["checked"] += 1
    return dict(counts)


if __name__ == "__main__":
    total = Counter()
    for size, dimension in SIZES.items():
        total.update(counts := survey(size, dimension))
        print(size, counts, flush=True)
    print("in all", dict(total))
