from fractions import Fraction
from itertools import repeat

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import AA, CDF, QQ, RDF, RR, SR, ZZ, Family, I, Partition, pi, vector
from sage_uosp.base.arguments import MAX_SIZE, as_integer, as_list, as_rational, as_size, orthosymplectic_sizes

HALF = QQ(1) / 2
NOT_NUMBERS = [None, "1", True, np.True_, [1], (1,), vector([1]), QQ]


@pytest.mark.parametrize(
    "value",
    [HALF, 0.5, 0.5 + 0j, Fraction(1, 2), np.float64(0.5), np.float32(0.5), np.complex128(0.5), RR(0.5), RDF(0.5)]
    + [ring(HALF) for ring in (SR, AA, I.parent(), QQ["x"])],
    ids=lambda value: type(value).__name__,
)
def test_one_half_as_users_type_it(value):
    assert as_rational(value, "it") == HALF
    assert as_rational(value, "it").parent() is QQ
    assert as_integer(value * 6, "it") == 3
    assert type(as_integer(value * 6, "it")) is int
    with pytest.raises((TypeError, ValueError), match="the size must be an integer"):
        as_integer(value, "the size")


@settings(derandomize=True, deadline=None, database=None)
@given(st.integers(-1000, 1000), st.integers(1, 100))
def test_a_float_stands_for_the_simplest_fraction(numerator, denominator):
    for kind in (float, np.float64, np.float32):
        assert as_rational(kind(numerator / denominator), "it") == QQ(numerator) / denominator


def test_large_integers_are_exact():
    assert as_integer(10**30 + 1, "it") == 10**30 + 1
    assert as_integer(np.uint64(2**64 - 1), "it") == 2**64 - 1


@pytest.mark.parametrize("value", [float("nan"), float("inf"), np.float64("nan"), 1j, I, pi, AA(2).sqrt()], ids=str)
def test_irrational_numbers_are_refused(value):
    with pytest.raises(ValueError, match="the weight must be a rational number"):
        as_rational(value, "the weight")


@pytest.mark.parametrize("value", NOT_NUMBERS, ids=str)
@pytest.mark.parametrize("reader", [as_rational, as_integer, as_size])
def test_what_is_no_number_is_refused(reader, value):
    with pytest.raises((TypeError, ValueError), match="the size must be"):
        reader(value, "the size")


@pytest.mark.parametrize(
    "values",
    [[2, 1], (2, 1), range(2, 0, -1), vector([2, 1]), Partition([2, 1]), np.array([2, 1]), Family([2, 1])],
    ids=lambda value: type(value).__name__,
)
def test_lists(values):
    result = as_list(values, "the row", length=2)
    assert result == [2, 1] and type(result) is list and result is not values
    with pytest.raises(ValueError, match="the row must have 1 entry, not 2"):
        as_list(values, "the row", length=1)


@pytest.mark.parametrize(
    "value",
    [3, ZZ(3), None, "21", {2, 1}, {2: 1}, QQ["x"].gen(), I, CDF(1), np.array(3), QQ, ZZ, Family(ZZ, abs)],
    ids=str,
)
def test_what_is_no_list_is_refused(value):
    with pytest.raises(TypeError, match="the row must be a list"):
        as_list(value, "the row")


def test_endless_lists_are_refused():
    with pytest.raises(ValueError, match="the row must have 2 entries, not more"):
        as_list(repeat(1), "the row", length=2)
    with pytest.raises(ValueError, match="the row must have 2 entries, not 1000000000000"):
        as_list(range(10**12), "the row", length=2)
    with pytest.raises(ValueError, match="the row has more than 10000000 entries"):
        as_list(repeat(1), "the row")


def test_sizes():
    assert orthosymplectic_sizes(0, 0) == (0, 0)
    assert orthosymplectic_sizes(np.int8(3), 4.0) == (3, 2)
    assert as_size(MAX_SIZE, "it") == MAX_SIZE
    for sizes, message in [
        ((-1, 2), "bosonic size must be at least 0"),
        ((1, -2), "fermionic size must be at least 0"),
        ((MAX_SIZE + 1, 2), "past the limit"),
        ((2, 3), r"did you mean \(3, 2\)"),
        ((3, 3), "bosonic first$"),
    ]:
        with pytest.raises(ValueError, match=message):
            orthosymplectic_sizes(*sizes)
