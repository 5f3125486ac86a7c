"""
Long work in pieces: a progress bar, and any :mod:`concurrent.futures` executor
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from typing import Any

from sage_uosp._core.support.progress import PROGRESS_DELAY, progress_bar, with_progress

__all__ = ["PROGRESS_DELAY", "WINDOW", "ordered_map", "progress_bar", "with_progress"]

#: How many pieces are in flight at once. It bounds the memory, and the number of workers kept busy.
WINDOW = 256


def ordered_map(function: Callable[[Any], Any], pieces: Iterable[Any], executor: Executor | None) -> Iterator[Any]:
    """
    Yield ``function(piece)`` for each piece, in their order, whichever worker computes it.

    The error of a failed piece is raised here, and the pieces that have not started are cancelled.

    EXAMPLES::

        sage: from concurrent.futures import ThreadPoolExecutor
        sage: from sage_uosp.base.parallel import ordered_map
        sage: with ThreadPoolExecutor(2) as pool:
        ....:     list(ordered_map(abs, [-1, 2, -3], pool))
        [1, 2, 3]
    """
    if executor is None:
        yield from map(function, pieces)
        return
    if not isinstance(executor, Executor):
        raise TypeError(
            f"the executor must be a concurrent.futures.Executor, not {type(executor).__name__}; "
            "for a Dask client, pass client.get_executor()"
        )
    pending: deque[Future[Any]] = deque()
    try:
        for piece in pieces:
            pending.append(executor.submit(function, piece))
            if len(pending) >= WINDOW:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
