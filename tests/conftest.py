"""
What several folders share: the marker of sweeps, executors, and Sage's characters
"""

import gc
import logging
import multiprocessing
import subprocess
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import pytest

import sage_uosp  # noqa: F401 (starts Sage, whose modules import in a circle otherwise)


def pytest_configure():
    # The caches of thousands of tests make each full collection take seconds, so collect less often.
    gc.set_threshold(50_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark as ``long`` the cases of a ``sweep(step)`` whose number is no multiple of the step."""
    seen = Counter()
    for item in items:
        sweep = item.get_closest_marker("sweep")
        if sweep is None:
            continue
        (step,) = sweep.args
        if seen[item.function] % step:
            item.add_marker("long")
        seen[item.function] += 1


@pytest.fixture
def process_executor():
    """A pool of two forked processes, which is new for each test, so that a test may break it."""
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("fork")) as pool:
        yield pool


@pytest.fixture(scope="session")
def dask_client(tmp_path_factory):
    """The client of a Dask cluster of two worker processes on the loopback interface."""
    distributed = pytest.importorskip("distributed", reason="Dask is an optional extra")
    # Sage must be imported in a worker's main thread, and is not safe in several threads at once.
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        preload=["sage_uosp"],
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        # Even without a dashboard the scheduler has a small HTTP server, by default on a fixed port.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path_factory.mktemp("dask")),
        silence_logs=logging.CRITICAL,
    )
    # Some tests kill a worker. By default the cluster gives up one that it finds absent 15 s after a death.
    patience = pytest.importorskip("dask").config.set({"distributed.deploy.lost-worker-timeout": "1h"})
    with patience, cluster, distributed.Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
        yield client


@pytest.fixture
def dask_executor(dask_client):
    """The :class:`concurrent.futures.Executor` of that cluster. Its workers cannot import a test module."""
    with dask_client.get_executor(pure=False) as executor:
        yield executor


@pytest.fixture(scope="session")
def weyl_character_ring():
    """Sage's ``WeylCharacterRing``. It needs GAP, which crashes the interpreter in some installations of Sage 9.5."""
    probe = "from sage.all import *; WeylCharacterRing('B2')"
    if subprocess.run([sys.executable, "-c", probe], capture_output=True).returncode:
        pytest.skip("WeylCharacterRing does not work in this installation of Sage")
    from sage.all import WeylCharacterRing

    return WeylCharacterRing
