"""The fast paths of the core against its plain one, which the other tests compare with Sage."""

import random

import numpy as np
import pytest
from sage.all import CDF, QQ, RDF

from sage_uosp import GrassmannAlgebra, RadicalField, SuperMatrixSpace
from sage_uosp._core.grassmann import array_products, arrays, monomial_pairs
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms, accumulate, dot
from sage_uosp._core.numbers.coefficients import numbers_of
from sage_uosp.superlinear import _radical_arrays, _radical_products


def random_terms(ring, generators, count, rng):
    """The coefficients are small integers, so that floating point is exact."""
    numbers, unit = numbers_of(ring), CDF.gen() if ring is CDF else 0
    chosen = (rng.sample(range(generators), rng.randint(0, min(generators, 5))) for _ in range(count))
    data = {sum(1 << k for k in key): numbers.encode(ring(rng.randint(1, 5) - unit * len(key))) for key in chosen}
    return Terms(numbers, data)


def both_tables(ring, generators, height, width, rng):
    rows = [[random_terms(ring, generators, rng.randint(0, 12), rng) for _ in range(width)] for _ in range(height)]
    return arrays.table(numbers_of(ring), generators, rows, width), Table(numbers_of(ring), rows, width)


def contents(table):
    return table.shape, [[x.data for x in row] for row in table.rows()]


@pytest.mark.parametrize("ring", [RDF, CDF], ids=str)
@pytest.mark.parametrize("generators", [0, 2, 8, 34, 62])
@pytest.mark.parametrize("shape", [(3, 2, 4), (1, 1, 1), (2, 0, 2), (0, 2, 0)], ids=str)
def test_arrays_agree_with_the_plain_path(ring, generators, shape):
    rng = random.Random(generators)
    left, right = both_tables(ring, generators, *shape[:2], rng), both_tables(ring, generators, *shape[1:], rng)
    assert isinstance(left[0], arrays.ArrayTable)
    for operation in [
        lambda x, y: x @ y,
        lambda x, y: x.times(y, 3),
        lambda x, y: x.conjugate() - x.soul(),
        lambda x, y: x.beside(x @ y).transpose().truncated(2),
        lambda x, y: (x - x) @ y,
        lambda x, y: x @ (y - y),
    ]:
        assert contents(operation(left[0], right[0])) == contents(operation(left[1], right[1]))
    numbers = [x.constant([[float(3 * i - j) for j in range(shape[1])] for i in range(shape[1])]) for x in left]
    for square in (numbers, [x.transpose() @ x for x in left]):
        assert contents(left[0].scaled(1).consumed_times(square[0])) == contents(left[1] @ square[1])
    assert len({(x.count(), x.support(), x.is_zero(), round(x.magnitude(), 12)) for x in left}) == 1


@pytest.mark.parametrize("cap", [None, 4])
def test_a_product_in_many_blocks(monkeypatch, cap):
    monkeypatch.setattr(array_products, "_CHUNK", 50)
    monkeypatch.setattr(monomial_pairs, "_BLOCK", 40)
    rng = random.Random(1)
    left, right = both_tables(CDF, 10, 3, 3, rng), both_tables(CDF, 10, 3, 3, rng)
    assert contents(left[0].times(right[0], cap)) == contents(left[1].times(right[1], cap))


@pytest.mark.parametrize("ring", [RDF, CDF], ids=str)
@pytest.mark.parametrize("chunk", [30, 10**6])
@pytest.mark.parametrize("generators", [1, 6, 62])
def test_every_split_of_the_generators_gives_the_product(monkeypatch, ring, chunk, generators):
    rng = random.Random(4)
    monkeypatch.setattr(array_products, "_CHUNK", chunk)
    left, right = both_tables(ring, generators, 4, 3, rng), both_tables(ring, generators, 3, 2, rng)
    for upper, cap in [(0, 0), (0, 4), (0, None), (2**62 - 1, None), *((rng.getrandbits(62), None) for _ in range(4))]:
        monkeypatch.setattr(array_products, "_upper_generators", lambda *_, upper=upper: upper)
        assert contents(left[0].times(right[0], cap)) == contents(left[1].times(right[1], cap))
        first = [x.mapped(lambda y: y.select(lambda mask: mask & 1)) for x in (left[0], right[0])]
        assert first[0].times(first[1], cap).is_zero()


@pytest.mark.parametrize("generators", [8, 62])
@pytest.mark.parametrize("cap", [None, 4])
def test_the_split_that_is_chosen(monkeypatch, generators, cap):
    rng = random.Random(5)
    monkeypatch.setattr(array_products, "_FEW_PAIRS", 0)
    left, right = both_tables(CDF, generators, 7, 6, rng), both_tables(CDF, generators, 6, 5, rng)
    assert contents(left[0].times(right[0], cap)) == contents(left[1].times(right[1], cap))


@pytest.mark.parametrize("ring", [RDF, CDF], ids=str)
@pytest.mark.parametrize("generators", [12, 62, 70])
def test_long_products_of_doubles(ring, generators):
    rng, expected = random.Random(2), {}
    x, y = (random_terms(ring, generators, 150, rng) for _ in range(2))
    accumulate(expected, x.data, y.data, None)
    assert (x * y).data == {mask: c for mask, c in expected.items() if c}


@pytest.mark.parametrize(("long_entry", "chunk"), [(10**9, 1), (0, 10**6), (0, 20)])
def test_integer_products_of_radicals(monkeypatch, long_entry, chunk):
    rng, K = random.Random(3), RadicalField()
    monkeypatch.setattr(_radical_products, "_LONG_ENTRY", long_entry)
    monkeypatch.setattr(_radical_arrays, "_CHUNK", chunk)

    def entry():
        size = QQ((rng.randint(-(10**30), 10**30), rng.choice([1, 7, 3**20])))
        return random_terms(K, 6, 6, rng).mapped(lambda c: c * size + K(QQ((rng.randint(-6, 6), 5))).sqrt())

    zero = Terms(numbers_of(K), {})
    rows = [[entry() for _ in range(3)] for _ in range(3)] + [[zero] * 3]
    columns = [[entry() for _ in range(3)], [zero] * 3, [rows[0][1], -rows[0][0], zero]]
    found = Table(numbers_of(K), rows, 3) @ Table(numbers_of(K), columns, 3).transpose()
    assert contents(found)[1] == [[dot(row, column).data for column in columns] for row in rows]


@pytest.mark.parametrize("ring", [RDF, QQ], ids=str)
def test_a_result_past_the_memory_is_refused(ring):
    numbers = numbers_of(ring)
    soul = Terms(numbers, {3 << 2 * k: numbers.one for k in range(40)})
    with pytest.raises(ValueError, match=r"2\^40 terms, past the limit"):
        soul.function("exp")
    assert len(soul.truncated(4).function("exp").data) == 1 + 40 + 780
    x, y = (Terms(numbers, {k << shift: numbers.one for k in range(1 << 15)}) for shift in (0, 70))
    with pytest.raises(ValueError, match="pairs of monomials, past the limit"):
        x * y


def test_a_sparse_product_past_the_memory_is_refused():
    numbers, values = numbers_of(RDF), np.zeros((2**15, 5, 5))
    values[:, 0, 0] = 1
    x, y = (arrays.ArrayTable(numbers, np.arange(2**15) << shift, values) for shift in (0, 15))
    with pytest.raises(ValueError, match="coefficients or more, past the limit"):
        x @ y


def test_more_generators_than_fit_into_an_array():
    A = GrassmannAlgebra(RDF, "e", 70)
    m = SuperMatrixSpace(A, (1, 1))([[2, A.gen(69)], [A.gen(0), 4]])
    assert m.berezinian() == 0.5 - A.gen(69) * A.gen(0) / 16
    assert m.conjugate()[0, 1] == -A.gen(68)


@pytest.mark.parametrize("ring", [RDF, QQ], ids=str)
def test_a_product_past_the_limit_is_refused(ring):
    x = Terms(numbers_of(ring), dict.fromkeys(range(1 << 18), numbers_of(ring).one))
    with pytest.raises(ValueError, match=r"past the limit.*truncate"):
        x * x
