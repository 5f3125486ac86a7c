"""
Work that may take long has a bar
"""

import numpy as np
import pytest
from sage.all import QQ, ZZ, ComplexField, matrix, set_random_seed

from sage_uosp import UOSp, uosp
from sage_uosp._core.support import progress


def power_of_a_supercharacter():
    g = uosp(3, 2)
    return g.supercharacter_ring()(g.standard_module()) ** 5


def endomorphisms():
    V = uosp(6, 6, QQ["unused"].fraction_field()).adjoint_module()
    return V.intertwiners(V).dimension()


def contraction():
    A = matrix(QQ, 9, 9, lambda i, j: i * i + j)
    return UOSp(9, 0).integral(lambda u: (~u * A * u * A.T).supertrace() ** 2)


def reordering():
    g = uosp(3, 2)
    e, f = (g.universal_enveloping_algebra()(g.basis()[key]) for key in [(3, 4), (4, 3)])
    return f**3 * e**3


def wigner_matrix_with_many_digits():
    set_random_seed(0)
    return uosp(0, 2).simple_module(sp=[9]).wigner_matrix(UOSp(0, 2, ComplexField(200)).random_element()).matrix()


def exact_product():
    u = UOSp(3, 2).gt_coordinates([1], [3]).an_element().group_element()
    return u * u


@pytest.mark.parametrize(
    ("work", "label"),
    [
        (power_of_a_supercharacter, "power"),
        (endomorphisms, "root vectors"),
        (contraction, "contracting"),
        (reordering, "reordering"),
        (wigner_matrix_with_many_digits, "guard digits"),
        (exact_product, "multiplying roots"),
    ],
    ids=lambda value: getattr(value, "__name__", None),
)
def test_a_bar_appears_once_the_delay_has_passed(work, label, monkeypatch, capsys):
    monkeypatch.delenv("TQDM_DISABLE", raising=False)
    monkeypatch.setattr(progress, "PROGRESS_DELAY", 0)
    work()
    assert label in capsys.readouterr().err


@pytest.mark.parametrize("number", [int, ZZ, np.int64])
def test_a_bar_counts_in_any_kind_of_integer(number):
    with progress.progress_bar(number(8), "counting", show=True) as bar:
        bar.update(number(2))
        assert "25%" in str(bar) and "2/8" in str(bar)
