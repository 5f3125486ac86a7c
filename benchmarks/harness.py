"""
Measuring one job: its time beside a peer's, its peak memory, and whether the answers agree
"""

from __future__ import annotations

import contextlib
import gc
import operator
import resource
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any


def cpu_clock() -> float:
    """Return the processor time of this process and of its finished children."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


#: What times are read from. ``python -m benchmarks --cpu`` replaces it by :func:`cpu_clock`.
clock: Callable[[], float] = time.perf_counter


@dataclass(frozen=True)
class Comparison:
    """One job beside its peer. ``agrees`` is ``None`` when the job has no check."""

    name: str
    seconds: float
    megabytes: float
    agrees: bool | None
    peer_name: str = ""
    peer_seconds: float | None = None
    per: tuple[int, int] = (1, 1)
    target_ratio: float | None = None
    target_seconds: float | None = None
    target_megabytes: float | None = None

    @property
    def ratio(self) -> float | None:
        """How many times faster than the peer we handle one item."""
        if self.peer_seconds is None:
            return None
        return (self.peer_seconds / self.per[1]) / (self.seconds / self.per[0])

    @property
    def met(self) -> bool | None:
        """Whether every target is met; ``None`` when there is none."""
        bounds = [
            (self.target_ratio, self.ratio),
            (self.seconds, self.target_seconds),
            (self.megabytes, self.target_megabytes),
        ]
        checks = [low <= high for low, high in bounds if low is not None and high is not None]
        return all(checks) if checks else None


@dataclass(frozen=True)
class Growth:
    """One job at several sizes: ``steps`` holds ``(size, seconds, megabytes)`` for each."""

    name: str
    steps: tuple[tuple[Any, float, float], ...]


def _forget_peak() -> None:
    # Linux can reset a process's peak to its present size. Elsewhere the peak includes the job's set-up.
    with contextlib.suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")


def _peak_megabytes() -> float:
    with contextlib.suppress(OSError):
        for line in Path("/proc/self/status").read_text().splitlines():
            if line.startswith("VmHWM:"):
                return int(line.split()[1]) * 1024 / 1e6
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def _measure(function: Callable[[], Any], repeat: int) -> tuple[Any, float, float]:
    """Return the last result of ``function``, its best time, and the peak memory of the process meanwhile."""
    best = float("inf")
    gc.collect()
    _forget_peak()
    for _ in range(repeat):
        result = None  # so that the peak never counts two results
        gc.collect()
        start = clock()
        result = function()
        best = min(best, clock() - start)
    return result, max(best, 1e-9), _peak_megabytes()


def compare(
    name: str,
    ours: Callable[[], Any],
    peer: Callable[[], Any] | None = None,
    peer_name: str = "",
    agree: Callable[..., Any] | None = None,
    target_ratio: float | None = None,
    target_seconds: float | None = None,
    repeat: int = 3,
    per: tuple[int, int] = (1, 1),
    target_megabytes: float | None = None,
) -> Comparison:
    """
    Time ``ours()`` and ``peer()``, each as the best of ``repeat`` runs.

    ``agree(ours_result, peer_result)`` says whether the answers agree, and is ``==`` by default. Without a peer it is
    called as ``agree(ours_result)``. ``per`` gives the number of items that each side handles in one run.
    """
    if repeat < 1:
        raise ValueError(f"repeat must be at least 1, not {repeat}")
    if target_ratio is not None and peer is None:
        raise ValueError("a target ratio needs a peer")
    result, seconds, megabytes = _measure(ours, repeat)
    if peer is None:
        peer_seconds = None
        agrees = None if agree is None else bool(agree(result))
    else:
        peer_result, peer_seconds, _ = _measure(peer, repeat)
        agrees = bool((agree or operator.eq)(result, peer_result))
    return Comparison(
        name=name,
        seconds=seconds,
        megabytes=megabytes,
        agrees=agrees,
        peer_name=peer_name,
        peer_seconds=peer_seconds,
        per=(int(per[0]), int(per[1])),
        target_ratio=target_ratio,
        target_seconds=target_seconds,
        target_megabytes=target_megabytes,
    )


def growth(name: str, job: Callable[[Any], Any], sizes: Iterable[Any]) -> Growth:
    """Time ``job(size)`` once at each size, with its peak memory."""
    return Growth(name, tuple((size, *_measure(lambda size=size: job(size), 1)[1:]) for size in sizes))
