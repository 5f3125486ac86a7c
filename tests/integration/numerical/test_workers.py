"""
Numerical integrals in a pool of processes and on a Dask cluster, and their memory

The integrands that travel to Dask are lambdas or local functions, which it sends by value.
"""

import multiprocessing
import os
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import pytest
from sage.all import QQ

from sage_uosp import GrassmannAlgebra, UOSp

pytestmark = pytest.mark.filterwarnings("ignore::scipy.integrate.IntegrationWarning")

C = UOSp(2, 2).gt_coordinates()
OPTIONS = [
    {"method": "gauss", "rtol": 1e-4, "batch_size": 64, "seed": 3},
    {"method": "qmc", "max_points": 2048, "batch_size": 256, "seed": 3},
]
MAIN = os.getpid()


def smooth(u):
    return (u[0, 0] + u[2, 2] * u[3, 3]).exp() * (1 + GrassmannAlgebra(QQ, "eta, etas").gen(0))


def fail_in_a_worker(u):
    return u[0, 0] ** 2 / int(os.getpid() == MAIN)


def die_in_a_worker(u):
    if os.getpid() != MAIN:
        os._exit(1)
    return u[0, 0] ** 2


@pytest.mark.parametrize("options", OPTIONS, ids=["gauss", "qmc"])
def test_the_result_does_not_depend_on_the_workers(options):
    expected = C.integrate(smooth, **options)
    for workers in (1, 3):
        with ProcessPoolExecutor(workers, mp_context=multiprocessing.get_context("fork")) as pool:
            assert C.integrate(smooth, executor=pool, **options) == expected
    with ThreadPoolExecutor(1) as pool:
        assert C.integrate(smooth, executor=pool, **options) == expected


def test_a_failed_process_gives_an_error(process_executor):
    for options in OPTIONS:
        with pytest.raises(ZeroDivisionError):
            C.integrate(fail_in_a_worker, executor=process_executor, **options)
    with pytest.raises(BrokenProcessPool):
        C.integrate(die_in_a_worker, executor=process_executor)


@pytest.mark.long
def test_dask(dask_client, dask_executor, tmp_path):
    mark, main = tmp_path / "died", MAIN

    def f(u):
        if os.getpid() != main and not mark.exists():
            mark.touch()
            os._exit(1)
        return (u[0, 0] + u[2, 2] * u[3, 3]).exp()

    # The first worker to get a piece dies, and Dask repeats its work.
    for options in OPTIONS:
        assert C.integrate(f, executor=dask_executor, **options) == C.integrate(f, **options)
    assert mark.exists()
    dask_client.wait_for_workers(2, timeout=120)
    with dask_client.get_executor(workers=list(dask_client.nthreads())[:1], pure=False) as one_worker:
        assert C.integrate(f, executor=one_worker, **OPTIONS[1]) == C.integrate(f, **OPTIONS[1])
    with pytest.raises(ZeroDivisionError):
        C.integrate(lambda u: u[0, 0] ** 2 / int(os.getpid() == main), executor=dask_executor)


def test_memory_does_not_grow_with_the_number_of_points():
    def peak(points):
        tracemalloc.start()
        try:
            assert C.integrate(lambda u: u[2, 2].exp(), method="qmc", rtol=0, max_points=points).points == points
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(256)
    assert peak(2**18) < 1.5 * peak(2**14)


def test_an_interrupted_integral_leaves_nothing_behind():
    calls = []

    def interrupted(u):
        calls.append(1)
        if len(calls) == 6:
            raise KeyboardInterrupt
        return smooth(u)

    expected = C.integrate(smooth, **OPTIONS[0])
    with pytest.raises(KeyboardInterrupt):
        C.integrate(interrupted, **OPTIONS[0])
    assert C.integrate(interrupted, **OPTIONS[0]) == expected
