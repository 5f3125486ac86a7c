"""
Sums over sets of patterns: here, in a pool of processes and on a Dask cluster

The summands that travel are lambdas, which Dask sends by value, or functions of the standard library.
"""

import multiprocessing
import operator
import os
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial

import numpy as np
import pytest
from sage.all import QQ, ZZ

from sage_uosp import OrthogonalPatterns, SymplecticPatterns
from sage_uosp.patterns.basis import BasisPatterns
from sage_uosp.patterns.generalized import GeneralizedPatterns

P = SymplecticPatterns([3, 2, 1])

norms = partial(np.linalg.norm, axis=1)


def casimir(pattern):
    return sum(entry**2 for entry in pattern.weight())


def die_late(pattern):
    if pattern.weight() == (-3, -2, -1):
        os._exit(1)
    return 1


def fail_late(pattern):
    return 1 / ZZ(pattern.weight() != (-3, -2, -1))


def test_the_second_moment_of_the_weights():
    # The sum of |mu|^2 over the weights is dim V * rank / dim g * (lambda, lambda + 2 rho).
    assert P.sum(casimir) == QQ(512) * 3 / 21 * (3 * 9 + 2 * 6 + 1 * 3)
    assert P.sum(casimir) == sum(part.sum(casimir, block_size=7) for part in P.split(3))
    assert P.slice(5, 5).sum(casimir, limit=None) == P.slice(5, 5).sum(casimir, limit=float("inf")) == 0


def test_integers_do_not_overflow():
    assert P.sum(lambda p: np.int64(2**62)) == 2**71
    assert P.sum(lambda block: np.full(len(block), 2**62), arrays=True) == 2**71
    assert list(P.sum(lambda block: block, arrays=True)) == list(P.array().sum(axis=0))


@pytest.mark.parametrize("workers", [1, 2, 3])
def test_the_result_does_not_depend_on_the_number_of_processes(workers):
    with ProcessPoolExecutor(workers, mp_context=multiprocessing.get_context("fork")) as pool:
        assert P.sum(casimir, pool) == P.sum(casimir)
        assert P.sum(norms, pool, arrays=True) == P.sum(norms, arrays=True)
    assert P.sum(norms, arrays=True) == pytest.approx(norms(P.array()).sum(), rel=1e-13)


def test_every_family_travels(process_executor):
    for family in (
        OrthogonalPatterns(5, [1.5, 0.5]),
        BasisPatterns(3, 2, [1], [3]),
        GeneralizedPatterns(3, 4, [2], [5, 1]),
    ):
        n = family.cardinality()
        assert family.sum(operator.methodcaller("rank"), process_executor) == n * (n - 1) / 2


def test_a_failed_process_gives_an_error(process_executor):
    with pytest.raises(ZeroDivisionError):
        P.sum(fail_late, process_executor)
    with pytest.raises(BrokenProcessPool):
        P.sum(die_late, process_executor)


def test_a_stop_iteration_does_not_end_the_sum_early():
    def stop_late(pattern):
        return next(iter([] if pattern == P.last() else [1]))

    with ThreadPoolExecutor(1) as pool:
        for executor in (None, pool):
            with pytest.raises(RuntimeError):
                P.sum(stop_late, executor)


@pytest.mark.long
def test_dask(dask_client, dask_executor):
    assert P.sum(lambda p: sum(entry**2 for entry in p.weight()), dask_executor) == P.sum(casimir)
    expected = P.sum(norms, arrays=True)
    assert P.sum(norms, dask_executor, arrays=True) == expected
    addresses = list(dask_client.nthreads())
    assert len(addresses) == 2 and all(address.startswith("tcp://127.0.0.1:") for address in addresses)
    with dask_client.get_executor(workers=addresses[:1], pure=False) as one_worker:
        assert P.sum(norms, one_worker, arrays=True) == expected
    with pytest.raises(ZeroDivisionError):
        P.sum(lambda p: 1 // int(p.weight() != (-3, -2, -1)), dask_executor)
    with pytest.raises(TypeError, match="get_executor"):
        P.sum(casimir, dask_client)


@pytest.mark.long
def test_dask_repeats_the_work_of_a_worker_that_dies(dask_client, dask_executor, tmp_path):
    mark = tmp_path / "died"

    def die_once(pattern):
        if pattern.weight() == (-3, -2, -1) and not mark.exists():
            mark.touch()
            os._exit(1)
        return 1

    assert P.sum(die_once, dask_executor) == 512 and mark.exists()
    dask_client.wait_for_workers(2, timeout=120)


def test_memory_does_not_grow_with_the_number_of_patterns():
    def peak(number):
        tracemalloc.start()
        try:
            OrthogonalPatterns(7, [30, 20, 10]).slice(0, number).sum(norms, arrays=True, block_size=10**4)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(10**6) < 1.5 * peak(10**5)


def test_progress(capsys):
    P.sum(casimir, progress=True)
    assert "summing" in capsys.readouterr().err


def test_refusals():
    with pytest.raises(TypeError, match="must be a function"):
        P.sum(3)
    with pytest.raises(ValueError, match="one value for each"):
        P.sum(np.sum, arrays=True)
    with pytest.raises(ValueError, match="pass limit=None"):
        SymplecticPatterns([10**11]).sum(casimir)


@pytest.mark.parametrize(
    "summand",
    [lambda b: b[:, 0] ** 15, lambda b: (b[:, 0] + 1 << 60) - b[:, 1], lambda b: np.prod(b + 10**6, axis=1)],
    ids=["power", "shift", "product"],
)
def test_integer_summands_do_not_overflow(summand):
    patterns = SymplecticPatterns([20, 3])
    expected = sum(summand(np.array([list(map(int, p.coordinates()))], dtype=object))[0] for p in patterns)
    assert patterns.sum(summand, arrays=True) == expected > 2**63
