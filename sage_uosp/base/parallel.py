"""
Long work in pieces: a progress bar, and any :mod:`concurrent.futures` executor
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from typing import Any

from sage_uosp.base.optional import require

#: How many pieces are in flight at once. It bounds the memory, and the number of workers kept busy.
WINDOW = 256

#: How many seconds pass before a progress bar appears unasked.
PROGRESS_DELAY = 3


def progress_bar(total: int | None, description: str, show: bool | None = None, unit: str = "it") -> Any:
    """
    Return a tqdm bar, to be used in a ``with`` block. By default it appears only once the work takes seconds.

    EXAMPLES::

        sage: from sage_uosp.base.parallel import progress_bar
        sage: with progress_bar(10, 'counting') as bar:
        ....:     _ = bar.update(10)
    """
    tqdm = require("tqdm", "a progress bar", "tqdm: pip install tqdm").tqdm
    # Sage's doctests compare standard error too, so they must not see a bar that depends on the clock.
    from sage.doctest import DOCTEST_MODE

    hidden = DOCTEST_MODE if show is None else not show
    return tqdm(
        total=total, desc=description, unit=unit, leave=False, disable=hidden, delay=0 if show else PROGRESS_DELAY
    )


def with_progress(items: Iterable[Any], total: int, description: str, unit: str) -> Iterator[Any]:
    """
    Yield ``items`` under a :func:`progress_bar`, which counts each one when the next is asked for.

    EXAMPLES::

        sage: from sage_uosp.base.parallel import with_progress
        sage: sum(with_progress(range(4), 4, 'adding', 'term'))
        6
    """
    with progress_bar(total, description, unit=unit) as bar:
        for item in items:
            yield item
            bar.update()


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
