"""
Warnings that point at the user's line, however deep in the package they arise
"""

from __future__ import annotations

import inspect
from warnings import warn


def warn_at_caller(message: str) -> None:
    """Warn at the line that called the package."""
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("sage_uosp."):
        frame = frame.f_back
        level += 1
    warn(message, stacklevel=level)
