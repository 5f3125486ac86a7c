"""
Run the ``sage:`` examples with the doctester of the Sage that runs this script

The exit status is not zero when an example fails, and when none ran.
"""

from __future__ import annotations

import argparse
import gc
import os
import re
import sys
import tempfile
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages

TESTS = Path(__file__).resolve().parent
ROOT = TESTS.parent


def default_files() -> list[Path]:
    """Return the package, the pages of the manual and the README."""
    return [ROOT / "sage_uosp", *sorted(ROOT.glob("doc/*.rst")), *ROOT.glob("README.rst")]


def run(files: list[Path], jobs: int, long: bool, verbose: bool) -> int:
    """Doctest ``files`` and return the exit status."""
    # The variable is for the processes that examples start.
    sys.path[:0] = [str(ROOT), str(TESTS)]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

    import sage.all  # noqa: F401
    from sage.doctest.control import DocTestController, DocTestDefaults

    import sage_uosp

    # Each file runs in a fork of this process. So import the package once, and spare each fork the collection of it.
    for module in walk_packages(sage_uosp.__path__, "sage_uosp."):
        with suppress(Exception):  # The examples of a broken module fail, and the others still run.
            import_module(module.name)
    gc.freeze()
    counts = []

    class Controller(DocTestController):
        def log(self, text: str, end: str = "\n") -> None:
            # The doctester tells the number of examples of a file only in this line: "[12 tests, 0.34 s]".
            counts.extend(int(count) for count in re.findall(r"^    \[(\d+) tests?, ", text))
            if verbose or not text.startswith(("Features ", "Using --optional", "Running ", "too few", "no stored")):
                super().log(text, end)

    with tempfile.TemporaryDirectory() as scratch:
        options = DocTestDefaults(
            environment="doctest_environment",
            force_lib=True,
            abspath=False,
            nthreads=jobs,
            long=long,
            verbose=verbose,
            warn_long=0,
            stats_path=os.path.join(scratch, "timings.json"),
        )
        controller = Controller(options, [str(path) for path in files])
        status = controller.run()
    if status:
        return int(status)
    if not sum(counts):
        print("No example ran.")
        return 1
    print(f"doctests: {sum(counts)} passed, 0 failed")
    return 0


def main() -> int:
    """Read the command line and run the examples."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="files or folders (default: package, manual and README)")
    parser.add_argument("-j", "--jobs", type=int, default=1, help="how many files are tested at once")
    parser.add_argument("--long", action="store_true", help="also run the examples marked '# long time'")
    parser.add_argument("--verbose", action="store_true", help="print each example as it runs")
    arguments = parser.parse_args()
    for path in arguments.files:
        if not path.exists():
            parser.error(f"{path} does not exist")
    return run(arguments.files or default_files(), arguments.jobs, arguments.long, arguments.verbose)


if __name__ == "__main__":
    sys.exit(main())
