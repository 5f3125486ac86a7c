"""
Contravariant forms, and the Clebsch-Gordan maps that keep them
"""

import pytest
from sage.all import QQ, diagonal_matrix, dumps, loads, matrix

from sage_uosp import UnitarySupergroup, uosp

HALF, THIRD = QQ(1) / 2, QQ(1) / 3


def orthonormal(k1, fermionic, so, sp):
    return uosp(k1, fermionic).gelfand_tsetlin_module(so, sp, orthonormal=True, normalization="closed")


def adjoint(entries):
    return entries.transpose().apply_map(lambda c: c.conjugate())


MODULES = {
    "standard": lambda g: g.standard_module(),
    "adjoint": lambda g: g.adjoint_module(),
    "trivial": lambda g: g.trivial_module(),
    "simple": lambda g: g.simple_module([HALF], [1]),
    "dual": lambda g: g.simple_module([1], [1]).dual(),
    "restricted": lambda g: g.simple_module([1], [1]).restriction(),
    "patterns": lambda g: g.gelfand_tsetlin_module([HALF], [1]),
    "shifted dual": lambda g: orthonormal(3, 2, [HALF], [1]).dual().parity_shift(),
    "sum": lambda g: g.standard_module().direct_sum(g.adjoint_module()),
    "product": lambda g: g.standard_module().tensor(g.standard_module().parity_shift()),
    "triple": lambda g: (V := uosp(1, 2).standard_module()).tensor(V.parity_shift(), V),
    "so(5)": lambda g: uosp(5, 0).gelfand_tsetlin_module([1, 1]),
    "gl": lambda g: UnitarySupergroup(2, 1).lie_superalgebra().simple_module([1, 0], [HALF]),
}


@pytest.mark.parametrize("name", MODULES)
def test_the_form_is_hermitian_and_contravariant(name):
    V = MODULES[name](uosp(3, 2))
    form = V.contravariant_form()
    signs = diagonal_matrix([(-1) ** v.is_even_odd() for v in V.basis()], sparse=True)
    assert adjoint(form) == form and form.rank() == V.dimension()
    for x in V.lie_superalgebra().basis():
        star = V.representation_matrix(x.grade_star())
        assert adjoint(V.representation_matrix(x)) * form == signs ** x.is_even_odd() * form * star


def test_a_module_that_is_not_simple_has_no_preferred_form():
    with pytest.raises(ValueError, match="no preferred contravariant form"):
        uosp(2, 2).standard_module().symmetric_power(2).contravariant_form()


def test_two_doublets_give_the_coefficients_of_the_textbooks():
    A = orthonormal(0, 2, [], [1])
    triplet, singlet = (maps[0].matrix() for maps in A.clebsch_gordan(A).values())
    squares = triplet.augment(singlet).apply_map(lambda c: c * c.conjugate())
    assert squares == matrix([[1, 0, 0, 0], [0, HALF, 0, HALF], [0, HALF, 0, HALF], [0, 0, 1, 0]])


@pytest.mark.parametrize(
    ("factors", "signs"),
    [
        (lambda: (orthonormal(0, 4, [], [1, 1]), orthonormal(0, 4, [], [1, 0]).dual()), [1, 1]),
        (lambda: (orthonormal(1, 2, [], [1]), orthonormal(1, 2, [], [2])), [1, 1, 1]),
        (lambda: (orthonormal(2, 2, [THIRD], [1]), orthonormal(2, 2, [HALF], [1])), [-1, -1, 1]),
        (lambda: (orthonormal(3, 2, [HALF], [1]), orthonormal(3, 2, [0], [1])), [-1, 1]),
        # The trivial submodule is no summand here.
        (lambda: (orthonormal(2, 2, [0], [1]),) * 2, [0, 1]),
        (lambda: ((A := orthonormal(1, 2, [], [1])).tensor(A), A), [-1, 1, 1, 1, 1, 1, 1]),
    ],
    ids=["sp(4)", "osp(1|2)", "osp(2|2)", "osp(3|2)", "atypical", "multiplicities"],
)
def test_the_maps_keep_the_form_up_to_a_sign(factors, signs):
    A, B = factors()
    form, found = A.tensor(B).contravariant_form(), []
    for L, maps in A.clebsch_gordan(B).items():
        own = L.contravariant_form()
        assert own.is_diagonal() and set(own.diagonal()) <= {1, -1}
        for k, f in enumerate(maps):
            pulled = adjoint(f.matrix()) * form * f.matrix()
            found.append(pulled[0, 0])
            assert pulled == pulled[0, 0] * own
            assert all(adjoint(other.matrix()) * form * f.matrix() == 0 for other in maps[:k])
    assert sorted(found) == signs
    if all(signs):
        traces = (f.domain().contravariant_form().trace() for maps in A.clebsch_gordan(B).values() for f in maps)
        assert sum(sign * trace for sign, trace in zip(found, traces)) == form.trace()


def test_simple_modules_are_still_keys():
    g, A = uosp(1, 2), orthonormal(1, 2, [], [1])
    for maps in (A.clebsch_gordan(A), loads(dumps(A.clebsch_gordan(A)))):
        for L in A.tensor(A).composition_factors():
            (f,) = maps[L]
            assert L in maps and f.domain() is L and f.is_injective()
            assert next(c for c in f.matrix().column(0) if c) == 1
        assert len(maps) == 3 and maps.get(g.simple_module(sp=[3])) is None
        with pytest.raises(KeyError):
            maps[g.simple_module(sp=[3])]


def test_composition_by_name():
    V = uosp(1, 2).standard_module()
    f, e = V.braiding(V), V.coevaluation()
    assert f.pre_compose(f) == f * f == f.post_compose(f)
    assert e.post_compose(V.braiding(V.dual())).matrix() == V.braiding(V.dual()).matrix() * e.matrix()
