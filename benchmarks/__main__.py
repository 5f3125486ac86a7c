"""
Run each benchmark in a fresh process and print the tables

The exit status is not zero when a job fails or its answer disagrees with its peer's.
"""

from __future__ import annotations

import argparse
import pickle
import subprocess
import sys
import tempfile
import textwrap
import traceback
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from benchmarks import harness, report
from sage_uosp.base.optional import start_sage

FOLDER = Path(__file__).resolve().parent


def job_label(module: str, job: Callable[[], Any]) -> str:
    """Return ``topic.function`` for a job, with the arguments of a :func:`functools.partial`."""
    name = getattr(job, "func", job).__name__
    arguments = f"({', '.join(map(str, job.args))})" if hasattr(job, "args") else ""
    return f"{module.removeprefix('bench_')}.{name}{arguments}"


def run_here(module: str, index: str, output: str) -> None:
    """Run one job in this process and write its result to the file ``output``."""
    result = import_module(f"benchmarks.{module}").JOBS[int(index)]()
    if not isinstance(result, (harness.Comparison, harness.Growth)):
        raise TypeError(f"a job must return the result of compare() or growth(), not {type(result).__name__}")
    Path(output).write_bytes(pickle.dumps(result))


def run_in_new_process(module: str, index: int, cpu: bool) -> harness.Comparison | harness.Growth | None:
    """Return the result of one job, or ``None`` if it failed."""
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch, "result")
        command = [sys.executable, "-m", "benchmarks", "--job", module, str(index), str(output), *["--cpu"] * cpu]
        if subprocess.run(command, cwd=FOLDER.parent, stdout=sys.stderr).returncode:
            return None
        return pickle.loads(output.read_bytes())


def print_results(results: list[Any], rst: bool, cpu: bool) -> None:
    """Print the machine and the tables."""
    times = "processor times" if cpu else "wall-clock times"
    note = f"Measured on {report.machine()}. These are {times}. Peak memory is that of the process, Sage included."
    print(textwrap.fill(note, 120, break_on_hyphens=False))
    for kind, table in [(harness.Comparison, report.comparison_table), (harness.Growth, report.growth_table)]:
        chosen = [result for result in results if isinstance(result, kind)]
        if chosen:
            print("\n" + (report.as_rst if rst else report.as_text)(table(chosen)))


def main() -> int:
    """Read the command line and run the jobs."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("substring", nargs="?", default="", help="run only the jobs with this in 'topic.function'")
    parser.add_argument("--list", action="store_true", help="name the jobs and run none")
    parser.add_argument("--rst", action="store_true", help="print the tables as reStructuredText")
    parser.add_argument("--cpu", action="store_true", help="measure processor time, for a busy machine")
    parser.add_argument("--strict", action="store_true", help="also fail when a target is missed")
    parser.add_argument("--job", nargs=3, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    start_sage()
    if arguments.job:
        if arguments.cpu:
            harness.clock = harness.cpu_clock
        run_here(*arguments.job)
        return 0

    results, failures, jobs = [], [], []
    for path in sorted(FOLDER.glob("bench_*.py")):
        try:
            found = import_module(f"benchmarks.{path.stem}").JOBS
        except Exception:
            traceback.print_exc()
            failures.append(f"{path.name} cannot be imported")
            continue
        jobs += [(job_label(path.stem, job), path.stem, index) for index, job in enumerate(found)]
    jobs = [job for job in jobs if arguments.substring in f"bench_{job[0]}"]
    if not jobs:
        parser.error(f"no job has {arguments.substring!r} in its name; --list names them all")
    if arguments.list:
        print("\n".join(label for label, _, _ in jobs))
        return int(bool(failures))

    for count, (label, module, index) in enumerate(jobs, 1):
        print(f"[{count}/{len(jobs)}] {label}", file=sys.stderr, flush=True)
        result = run_in_new_process(module, index, arguments.cpu)
        if result is None:
            failures.append(f"{label} did not finish")
            continue
        results.append(result)
        if isinstance(result, harness.Comparison):
            if result.agrees is False:
                failures.append(f"{label} gave an answer that fails its check")
            if result.met is False and arguments.strict:
                failures.append(f"{label} missed its target")
    print_results(results, arguments.rst, arguments.cpu)
    for failure in failures:
        print(f"FAILED: {failure}", file=sys.stderr)
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
