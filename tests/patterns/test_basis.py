"""
Basis patterns beside the dimensions of modules, Kac's character formula and their definition
"""

import json
from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from sage.all import QQ, ZZ, LaurentPolynomialRing, Permutations, matrix, prod

from sage_uosp import OrthogonalPatterns, SymplecticPatterns, uosp
from sage_uosp.patterns.basis import BasisPatterns

MODULES = json.loads((Path(__file__).parents[1] / "data" / "modules.json").read_text())["cases"]


@pytest.mark.parametrize("case", MODULES, ids=lambda case: f"{case['size']}{case['so']}{case['sp']}")
def test_reference_modules(case):
    arguments = (*case["size"], [QQ(entry) for entry in case["so"]], case["sp"])
    if not case["typical"]:
        with pytest.raises(ValueError, match=r"atypical for the roots? delta_\d [+-] epsilon_\d"):
            BasisPatterns(*arguments)
        return
    P = BasisPatterns(*arguments)
    assert len(set(P)) == P.cardinality() == case["dimension"]
    assert P.first().symplectic_pattern().weight() == tuple(case["sp"])
    assert sum(pattern.parity() == sum(case["sp"]) % 2 for pattern in P) == case["same_parity_as_highest"]


@pytest.mark.parametrize(
    ("k1", "so", "sp"), [(1, [], [1, 1, 0]), (2, [0.5], [2, 1]), (3, [0.5], [1, 1]), (5, [0.5] * 2, [2])]
)
def test_patterns_are_those_of_the_definition(k1, so, sp):
    P = BasisPatterns(k1, 2 * len(sp), so, sp)
    expected = []
    for rectangle in product(product((0, 1), repeat=len(sp)), repeat=k1):
        rests = (np.array(sp) - np.cumsum(rectangle, axis=0)).tolist()
        if all(row == sorted(row, reverse=True) and 2 * (row[-1] + 1) > k1 - n for n, row in enumerate(rests, 1)):
            expected += product([rectangle], OrthogonalPatterns(k1, so), SymplecticPatterns(rests[-1]))
    assert [(p.rectangle(), p.orthogonal_pattern(), p.symplectic_pattern()) for p in P] == expected
    assert [P(orthogonal, matrix(rectangle), symplectic) for rectangle, orthogonal, symplectic in expected] == P.list()


@pytest.mark.parametrize(
    ("k1", "so", "sp"), [(1, [], [2, 1]), (2, [0.5], [3, 1]), (3, [0.5], [2, 1]), (4, [2, 0], [2])]
)
def test_symplectic_weights_follow_kac(k1, so, sp):
    # Kac's character at the identity of SO(k1), in the variables x = exp(delta/2).
    k2 = len(sp)
    ring = LaurentPolynomialRing(ZZ, k2 + 1, "x")
    x = ring.gens()[:k2]

    def alternant(row):
        return sum(w.sign() * prod(y ** row[i - 1] - y ** -row[i - 1] for y, i in zip(x, w)) for w in Permutations(k2))

    P = BasisPatterns(k1, 2 * k2, so, sp)
    weights = Counter(pattern.symplectic_weight() for pattern in P)
    character = sum(n * prod(y ** (2 * w) for y, w in zip(x, weight)) for weight, n in weights.items())
    rho = [2 * (k2 - p) for p in range(k2)]
    numerator = alternant([2 * entry + r - k1 for entry, r in zip(sp, rho)]) * prod(y + ~y for y in x) ** k1
    assert character * alternant(rho) == OrthogonalPatterns(k1, so).cardinality() * numerator


def test_the_large_example():
    P = uosp(6, 6).basis_patterns(so=[2, 1, 0], sp=[9, 8, 7])
    assert P.cardinality() == 315_680_096_256
    assert P.rank(P.unrank(3 * 10**11)) == 3 * 10**11
    assert P.last().rectangle() == ((1, 1, 1),) * 6


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((3, 2, [0], [1]), r"root delta_1 \+ epsilon_1"),
        ((2, 2, [-2], [2]), "root delta_1 - epsilon_1"),
        ((4, 2, [1, 1], [1]), "infinite-dimensional"),
        ((3, 4, [1], [3, 4]), "not dominant"),
        ((3, 2, [1], [3, 1]), "must have 1 entry"),
        ((2, 3, [1], [3]), r"did you mean \(3, 2\)"),
    ],
)
def test_bad_weights(arguments, message):
    with pytest.raises(ValueError, match=message):
        BasisPatterns(*arguments)


@pytest.mark.parametrize(
    ("rectangle", "symplectic", "message"),
    [
        ([[0], [2], [0]], [[0], [0]], "zeros and ones"),
        ([[0], [1]], [[0], [0]], "lengths"),
        ([[0], [1], [0]], [[1], [0]], r"must be \[0\], which is sp minus"),
        ([[1], [0], [0]], [[0], [0]], "takes too much"),
    ],
)
def test_bad_patterns(rectangle, symplectic, message):
    with pytest.raises(ValueError, match=message):
        BasisPatterns(3, 2, [0.5], [1])([[0.5], [0.5]], rectangle, symplectic)
