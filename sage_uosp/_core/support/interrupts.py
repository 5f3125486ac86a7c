"""
Ctrl-C during work on many small matrices

Sage interrupts compiled code by jumping out of it. If that happens inside ``malloc``, as it often does when FLINT makes
small matrices, the lock of the allocator stays taken and the session freezes. Sage has no public way to defer an
interrupt, so its signal handlers have to be swapped for the time.
"""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from cysignals.pysignals import changesignal
from cysignals.signals import AlarmInterrupt, python_check_interrupt

#: The signals that wait for a checkpoint.
_WAITING: list[int] = []


def _interrupt(number: int, frame: Any) -> None:
    """Raise the exception that Sage raises for the signal ``number``."""
    if number == signal.SIGALRM:
        raise AlarmInterrupt
    raise KeyboardInterrupt


@contextmanager
def interrupts_between_calls(action: Callable[[int, Any], None] = _interrupt) -> Iterator[None]:
    """
    Let Ctrl-C and Sage's ``alarm`` wait for the current compiled call to return. A user's own handler stays in place.
    """
    # What Python reports while the handlers of Sage are installed.
    sage_handlers = {signal.SIGINT: python_check_interrupt, signal.SIGALRM: signal.SIG_DFL}
    is_main_thread = threading.current_thread() is threading.main_thread()
    with ExitStack() as stack:
        for number, handler in sage_handlers.items():
            if is_main_thread and signal.getsignal(number) is handler:
                stack.enter_context(changesignal(number, action))
        yield


def checkpoint() -> None:
    """Raise an interrupt that has been waiting."""
    if _WAITING:
        number = _WAITING[-1]
        _WAITING.clear()
        _interrupt(number, None)


@contextmanager
def interrupts_at_checkpoints() -> Iterator[None]:
    """Let interrupts wait for a :func:`checkpoint`. One inside Sage's symbolic engine may crash it."""
    try:
        with interrupts_between_calls(lambda number, frame: _WAITING.append(number)):
            yield
    finally:
        checkpoint()
