import itertools
import os
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest

from sage_uosp.base.parallel import WINDOW, ordered_map, progress_bar


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_results_keep_their_order(pool):
    pieces = range(-WINDOW - 10, 0)
    with pool(2) as executor:
        assert list(ordered_map(abs, pieces, executor)) == list(ordered_map(abs, pieces, None)) == [-n for n in pieces]


def test_order_does_not_depend_on_who_finishes_first():
    second_done = threading.Event()

    def work(piece):
        return (piece, second_done.wait(30)) if piece == 0 else (piece, second_done.set())

    with ThreadPoolExecutor(2) as executor:
        assert list(ordered_map(work, [0, 1], executor)) == [(0, True), (1, None)]


def test_pieces_are_drawn_as_they_are_needed():
    pieces = itertools.count()
    with ThreadPoolExecutor(1) as executor:
        assert next(ordered_map(abs, pieces, executor)) == 0
    assert next(pieces) == WINDOW


def test_an_error_is_raised_and_cancels_the_rest():
    started, release = [], threading.Event()

    def work(piece):
        started.append(piece)
        return release.wait(30) if piece else 1 / piece

    with ThreadPoolExecutor(1) as executor:
        with pytest.raises(ZeroDivisionError):
            list(ordered_map(work, range(50), executor))
        release.set()
    assert started in ([0], [0, 1])


def test_what_is_no_executor_is_refused():
    with pytest.raises(TypeError, match="get_executor"):
        list(ordered_map(abs, [1], 4))


@pytest.mark.parametrize(("show", "seen"), [(True, True), (False, False), (None, False)])
def test_short_work_shows_a_bar_only_when_asked(capsys, show, seen):
    with progress_bar(3, "counting", show) as bar:
        bar.update(3)
    output = capsys.readouterr()
    assert ("counting" in output.err, output.out) == (seen, "")


def run_script(script, **environment):
    options = {"env": {**os.environ, **environment}, "capture_output": True, "text": True, "check": True}
    return subprocess.run([sys.executable, "-c", script], **options)


@pytest.mark.parametrize("disable", ["1", "0"])
def test_a_bar_leaves_multiprocessing_alone_and_heeds_the_environment(disable):
    script = """if True:
        import multiprocessing, threading
        from sage_uosp import uosp
        from sage_uosp._core.support import progress
        progress.PROGRESS_DELAY, threads = 0, threading.active_count()
        g = uosp(3, 2)
        g.simple_module([1], [2]).representation_matrix(g.an_element())
        multiprocessing.set_start_method("spawn")
        print(threading.active_count() - threads)
    """
    result = run_script(script, TQDM_DISABLE=disable)
    assert result.stdout.strip() == "0"
    assert ("weight spaces" in result.stderr) == (disable == "0")
