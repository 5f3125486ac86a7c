import copy
import os
import pickle
import pickletools
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import AA, CDF, QQ, RDF, ZZ, I, QQbar, RealField, dumps, loads, primes_first_n

from sage_uosp.base.plain_data import from_plain, to_plain
from sage_uosp.base.saving import FORMAT_VERSION, restore, saved_call

SCRIPT = Path(__file__).with_name("saved_samples.py")
_samples = runpy.run_path(str(SCRIPT))
Saved, assert_same = _samples["Saved"], _samples["assert_same"]
PLAIN = _samples["plain_samples"]()
ALL = {**PLAIN, **_samples["other_samples"]()}


@pytest.mark.parametrize("name", ALL)
def test_round_trip(name):
    assert_same(loads(dumps(Saved(ALL[name]))), ALL[name])


def test_files_name_nothing_of_sage_or_numpy():
    names = {
        argument for code, argument, _ in pickletools.genops(pickle.dumps(Saved(PLAIN), 3)) if code.name == "GLOBAL"
    }
    assert names == {"sage_uosp.base.saving restore", "builtins complex"}


def _run(python, action, path):
    # Sage puts its own paths into os.environ, and they would mislead another Sage.
    environment = dict(os.environ) if python == sys.executable else {"HOME": str(Path.home()), "PATH": os.defpath}
    environment["PYTHONPATH"] = str(SCRIPT.parents[2])
    result = subprocess.run([python, SCRIPT, action, path], env=environment, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stdout


def test_new_process(tmp_path):
    """Files pass to a new process and back. OTHER_SAGE_PYTHON names the interpreter of another Sage for it."""
    other = os.environ.get("OTHER_SAGE_PYTHON") or sys.executable
    for writer, reader in {(sys.executable, other), (other, sys.executable)}:
        _run(writer, "write", tmp_path / "samples.sobj")
        assert _run(reader, "check", tmp_path / "samples.sobj") == f"{len(PLAIN)} samples agree\n"


def test_format_is_kept():
    rationals = ["ring", "rationals", ()]
    polynomials = ["ring", "polynomials", (rationals, "t", False)]
    data = ["element", ["elements", polynomials, (((0, 2),), ["elements", rationals, ((1, -3), (2, 1))])]]
    t = QQ["t"].gen()
    assert from_plain(data) == QQ(1) / 2 - 3 * t**2
    assert to_plain(QQ(1) / 2 - 3 * t**2) == data


_leaves = st.one_of(
    st.none(),
    st.sampled_from(["list", "ring", "elements"]),
    st.integers(),
    st.integers().map(ZZ),
    st.fractions().map(lambda x: QQ(x.numerator) / x.denominator),
    st.floats().map(RDF),
    st.floats().map(lambda x: RealField(90)(x) / 3),
    st.integers(-9, 9).map(lambda n: 1 / (n + I)),
)


def _containers(items):
    return st.lists(items) | st.lists(items).map(tuple) | st.dictionaries(st.integers().map(ZZ), items)


@settings(derandomize=True, deadline=None, database=None, max_examples=60)
@given(st.recursive(_leaves, _containers, max_leaves=12))
def test_nested_containers(value):
    assert_same(pickle.loads(pickle.dumps(Saved(value))), value)


def test_many_square_roots_need_no_minimal_polynomial():
    number = sum(QQbar(p).sqrt() for p in primes_first_n(40))  # of degree 2^40
    field = RealField(300)
    assert abs(field(loads(dumps(Saved(number.real())))) - sum(field(p).sqrt() for p in primes_first_n(40))) < 2**-280


def test_deep_and_shared_algebraic_numbers():
    deep = shared = AA(2).sqrt()
    for k in range(3000):
        deep = deep + k
    for _ in range(40):
        shared = shared + shared  # a tree with 2^40 leaves
    loaded = loads(dumps(Saved([deep, shared])))
    assert [float(x) for x in loaded] == pytest.approx([2**0.5 + 2999 * 1500, 2**40.5], rel=1e-12)


def test_coefficients_are_compact():
    array = np.random.default_rng(0).normal(size=(10**4, 2)) @ [1, 1j]
    for value in (array, [CDF(z) for z in array]):
        assert len(pickle.dumps(Saved(value))) < array.nbytes + 500


def test_saved_data_is_a_copy():
    rows = [[1, 2], np.arange(3)]
    function, data = saved_call((rows,), "__getitem__", 0)
    rows[0].append(3)
    rows[1][0] = 7
    assert_same(function(*data), [[1, 2], np.arange(3)])


def test_keywords():
    function, data = copy.deepcopy(saved_call(QQ["x"].gen() ** 2, "subs", x=QQ(1) / 2))
    assert function(*data) == QQ(1) / 4


def test_refusals():
    with pytest.raises(ValueError, match="only public names"):
        saved_call(QQ, "_an_element_")
    with pytest.raises(ValueError, match="upgrade sage_uosp"):
        restore(FORMAT_VERSION + 1, None, "UOSp", (3, 2), {})
    for data in (["quaternion", 1], ["ring", "quaternions", ()]):
        with pytest.raises(ValueError, match=r"unknown kind 'quaternions?'"):
            from_plain(data)
