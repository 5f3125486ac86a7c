"""
What importing the package adds to Sage's own start-up
"""

from __future__ import annotations

import subprocess
import sys

from benchmarks.harness import Comparison, compare


def _start(statement: str) -> str:
    program = f"from sage.all import *\n{statement}\nprint(factor(2026))"
    return subprocess.run([sys.executable, "-c", program], check=True, stdout=subprocess.PIPE, text=True).stdout


def start_up() -> Comparison:
    """Time a new interpreter that imports Sage and every public name, beside one that imports Sage alone."""
    return compare(
        "Start Sage and import every public name",
        lambda: _start("from sage_uosp import *"),
        lambda: _start(""),
        peer_name="Sage alone",
        target_ratio=0.8,
        repeat=5,
    )


JOBS = [start_up]
