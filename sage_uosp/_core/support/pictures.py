"""
What all pictures share: colours, minus signs, and the options of Sage's ``show``
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache
from types import ModuleType
from typing import Any

from sage.structure.sage_object import SageObject

from sage_uosp._core.support.optional import require

#: Colours that readers with a colour deficiency tell apart. Blue is even, and orange is odd.
BLUE = "#0072b2"
ORANGE = "#d55e00"
GREEN = "#009e73"
GREY = "#555555"


def plotting() -> ModuleType:
    """Return Sage's module of plotting functions."""
    return require("sage.plot.all", "plotting", "Sage's plots: pip install passagemath-plot")


def typeset(value: object) -> str:
    """Return numbers as text, with minus signs in place of hyphens."""
    return str(value).replace("-", "\N{MINUS SIGN}")


def pair(z: complex) -> tuple[float, float]:
    """Return a complex number as a point of the plane."""
    return z.real, z.imag


def label(text: str, place: Iterable[Any], size: float = 12, **style: object) -> SageObject:
    """Return a black text that lies above the lines and the dots."""
    options = {"color": "black", "fontsize": size, "zorder": 9, **style}
    return plotting().text(text, tuple(map(float, place)), **options)


@cache
def _picture_class() -> type:
    """Return our subclass of Sage's ``Graphics``. It is made on first use, since Sage's plots are optional."""
    graphics = plotting().Graphics

    class Picture(graphics):  # type: ignore[misc, valid-type]
        """Sage's function ``plot`` replaces the options of a picture, without which its axes would be wrong."""

        def _set_extra_kwds(self, options: Mapping[str, object]) -> None:
            super()._set_extra_kwds({**self._extra_kwds, **options})

        def __reduce__(self) -> tuple[Any, ...]:
            return graphics, (), vars(self)

    return Picture


def picture(pieces: Iterable[SageObject], options: Mapping[str, object]) -> SageObject:
    """Return the sum of the graphics ``pieces``, which ``show`` draws without axes and with the given ``options``."""
    whole = _picture_class()()
    unknown = sorted(set(options) - set(whole.SHOW_OPTIONS))
    if unknown:
        raise TypeError(f"{unknown[0]!r} is not an option of show()")
    # Sage's own sum takes a quadratic time.
    for piece in pieces:
        for primitive in piece:
            whole.add_primitive(primitive)
        whole.legend(whole.legend() or piece.legend())
    # The default font lacks Sage's weight "medium", and newer versions of Matplotlib warn of it.
    whole.set_legend_options(font_weight="normal", shadow=False, back_color="white", numpoints=1)
    whole._set_extra_kwds({"axes": False, "aspect_ratio": 1, **options})
    return whole
