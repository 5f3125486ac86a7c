"""The real patterns and the polytopes of non-compact groups, against the eigenvalues of indefinite matrices."""

import json
from pathlib import Path

import numpy as np
import pytest
import sage.all as sage
from sage.all import QQ, SR, dumps, latex, loads, sqrt
from scipy.linalg import expm

from sage_uosp import GrassmannAlgebra, UOSp, uosp
from sage_uosp._core.signatures import as_signature
from sage_uosp.patterns.generalized import pattern_of_point, pattern_polytope, plot_pattern_polytope
from sage_uosp.patterns.unitary import plot_unitary_polytope, unitary_polytope


def contains(polytope, point):
    return all(b + np.dot(np.array(a, float), point) > -1e-8 for b, *a in polytope.inequalities_list())


def orthogonal_rows(p, q, top, seed):
    """Return the eigenvalues of the last rows of a random conjugate of a Cartan element, in the order of the chart."""
    signs = np.array([1] * p + [-1] * q)
    cartan = np.zeros((p + q, p + q))
    starts = [*range(0, p - 1, 2), *range(p + q % 2, p + q, 2)]
    for at, value in zip(starts, top[q % 2 :]):
        cartan[at, at + 1], cartan[at + 1, at] = value, -value
    if q % 2:
        cartan[0, 1] = cartan[1, 0] = top[0]
    random = np.random.default_rng(seed).normal(size=cartan.shape) / 2
    u = expm(signs[:, None] * (random - random.T))
    conjugate = np.linalg.solve(u, cartan @ u)
    rows = [top]
    for n in range(1, p + q - 1):
        values = sorted(np.linalg.eigvals(conjugate[n:, n:]).imag.tolist(), reverse=True)[: (p + q - n) // 2]
        rows.append(values[q // 2 :] + values[: q // 2])
    return rows


TOPS = [
    (1, 2, [6]),
    (2, 2, [1, 7]),
    (3, 2, [1, 8]),
    (2, 4, [1, 9, 7]),
    (4, 2, [2, 1, 3]),
    (1, 3, [5, 2]),
    (1, 5, [1, 4, 2]),
]


@pytest.mark.parametrize(("p", "q", "top"), TOPS, ids=str)
def test_the_eigenvalues_of_the_levels_form_a_pattern_in_the_polytope(p, q, top):
    signature = as_signature((p, q), 0)
    polytope = pattern_polytope(p + q, top, [], signature)
    assert polytope.n_rays() and not polytope.n_lines() and polytope.dimension() == polytope.ambient_dim()
    for seed in range(5):
        rows = orthogonal_rows(p, q, top, seed)
        pattern = pattern_of_point(p + q, 0, rows, None, [], signature)
        assert contains(polytope, np.array(pattern.coordinates(), float))
        rows[1][-1] = top[-1] - 0.01
        assert (rows, []) not in pattern.parent()
        assert not contains(polytope, [x for row in rows[1:] for x in row])


@pytest.mark.parametrize(("a", "b"), [(1, 1), (1, 2), (2, 1), (2, 2), (0, 3), (3, 1)])
def test_the_eigenvalues_of_a_unitary_group_fall(a, b):
    top = list(range(a + b, 0, -1))
    signs = np.array([1] * a + [-1] * b)
    polytope = unitary_polytope(top, [], as_signature((a, b), 0))
    assert polytope == unitary_polytope([], top, as_signature(0, (a, b)))
    assert polytope == pattern_polytope(0, [], top, as_signature(0, (2 * a, 2 * b)))
    assert polytope.is_compact() == (a == 0)
    for seed in range(5):
        random = np.random.default_rng(seed).normal(size=(a + b, a + b, 2)) @ [0.5, 0.5j]
        u = expm(signs[:, None] * (random - random.conj().T))
        conjugate = np.linalg.solve(u, np.diag(top) @ u)
        rows = [sorted(np.linalg.eigvals(conjugate[n:, n:]).real.tolist(), reverse=True) for n in range(1, a + b)]
        assert contains(polytope, np.concatenate(rows))
        assert ([], [top, *rows]) in UOSp(0, (2 * a, 2 * b)).real_patterns()


def test_the_reference_points_have_patterns():
    for case in json.loads((Path(__file__).parents[1] / "data/noncompact.json").read_text())["cases"]:
        tau = [case["t"], *case["point"]["usp_rows"]]
        rows = [case["s"], *case["point"]["rows"]]
        assert (rows, tau) in UOSp(*case["signature"]).real_patterns()


def test_the_blocks_are_taken_in_the_order_of_the_chart():
    for exchanged, top in [((2, 3), [1, 5]), ((3, 1), [2, 1]), ((2, 1), [4])]:
        polytopes = [pattern_polytope(sum(pq), top, [], as_signature(pq, 0)) for pq in (exchanged, exchanged[::-1])]
        assert polytopes[0] == polytopes[1]


def test_a_definite_form_has_the_compact_patterns():
    assert UOSp((0, 3), (0, 2)).real_patterns() is UOSp(3, 2).gelfand_patterns([1], [3]).real_patterns()
    assert UOSp((0, 3), 2).gelfand_patterns([1], [3]) is UOSp(3, 2).gelfand_patterns([1], [3])
    assert uosp((2, 1), 2).basis_patterns([1], [3]) is uosp(3, 2).basis_patterns([1], [3])


def test_exact_and_symbolic_entries():
    a, b = GrassmannAlgebra(QQ, ["a", "b"]).gens()
    patterns = UOSp((2, 2), 0).real_patterns()
    for entry in (SR.var("x"), sqrt(50), 8 + a * b):
        pattern = patterns([[1, 7], [entry], [9]], [])
        assert loads(dumps(pattern)) == pattern and latex(pattern) and len(pattern.plot())
    assert pattern_polytope(3, [sqrt(2)], [], as_signature((1, 2), 0)).vertices_list()[0][0] ** 2 == 2


@pytest.mark.parametrize(
    ("signature", "rows", "tau", "message"),
    [
        (((2, 2), 0), [[1, 7], [8], [7.5]], [], "7.5 must be at least 8"),
        (((1, 4), 0), [[7, 3], [9, 8], [8.5], [0]], [], "8 must lie between 3 and 7"),
        (((2, 2), 0), [[7, 1], [8], [9]], [], "less than an"),
        (((1, 3), 0), [[-1, 2], [3], [0]], [], "positive kappa"),
        (((1, 3), 0), [[1, -2], [1], [0]], [], "at least 2"),
        (((4, 2), 0), [[1, 2, 5], [1, 6], [0, 7], [8], [9]], [], "not dominant"),
        ((0, (2, 2)), [], [[4, 3], [3.5]], "at most 3"),
        (((3, 3), 0), [], [], "has no patterns"),
    ],
)
def test_refusals(signature, rows, tau, message):
    with pytest.raises(ValueError, match=message):
        UOSp(*signature).real_patterns()(rows, tau)


def test_what_presumes_a_compact_group_is_refused():
    pattern = UOSp((1, 2), (2, 2)).real_patterns()([[1], [1]], [[4, 3], [3]])
    assert pattern != UOSp(3, 4).real_patterns()([[1], [1]], [[4, 3], [3]])
    jobs = [pattern.orthogonal_pattern, pattern.gelfand_tsetlin_pattern, lambda: pattern.pp(mirrored=True)]
    jobs += [UOSp((1, 2), 0).gelfand_patterns, lambda: pattern_polytope(3, [1], [], as_signature((2, 2), 0))]
    for job in jobs:
        with pytest.raises(ValueError):
            job()


@pytest.mark.parametrize("signature", [((1, 1), 0), ((3, 1), 2), ((3, 4), (2, 4)), (3, (2, 2)), ((2, 3), 0)], ids=str)
def test_the_suite_saving_and_drawing(signature):
    patterns = UOSp(*signature).real_patterns()
    sage.TestSuite(patterns).run(raise_on_failure=True)
    pattern = patterns.an_element()
    assert loads(dumps(patterns)) is patterns and latex(patterns) and latex(pattern) and len(pattern.plot())


def test_each_entry_is_drawn_between_its_bounds():
    rows = [[2, 1, 9, 7], [1.5, 0.5, 10.2, 8], [1, 11, 8.5], [0.3, 12.5, 10], [14, 11], [15, 13], [14], [-3]]
    tau = [[7, 6, 5, 4], [6.5, 4.5, 2], [3, 1], [2]]
    bosonic, _, fermionic = UOSp((5, 4), (4, 4)).real_patterns()(rows, tau)._figure()._grids
    for grid, size in [(bosonic, 20), (fermionic, 10)]:
        ends = {"oo": np.inf, "-oo": -np.inf}
        values = {place: float(ends.get(cell.label.text, cell.value)) for place, cell in grid.cells.items()}
        assert sum(map(np.isfinite, values.values())) == size
        for (j, column), value in values.items():
            if j and np.isfinite(value):
                assert values[j - 1, column - 1] >= value >= values.get((j - 1, column + 1), -np.inf)


def test_the_picture_says_where_it_is_cut_off():
    def title(picture):
        return picture._extra_kwds["title"]

    assert title(plot_pattern_polytope(3, [6], [], as_signature((1, 2), 0), height=0.5)).endswith("= 13/2")
    assert title(plot_pattern_polytope(4, [1, 6], [], as_signature((2, 2), 0))).endswith(r"at $\sigma_{1}^{(2)}$ = 12")
    assert title(plot_unitary_polytope([3, 2, 1], [], as_signature((1, 2), 0), height=1)).endswith("= 0")
    # The first three entries that vary are bounded here.
    assert "Unbounded" in title(plot_pattern_polytope(5, [2, 1], [4, 3], as_signature(5, (2, 2))))
    with pytest.raises(ValueError, match="positive"):
        plot_pattern_polytope(3, [6], [], as_signature((1, 2), 0), height=0)
    with pytest.raises(TypeError, match="height"):
        plot_pattern_polytope(3, [6], [], height=1)
