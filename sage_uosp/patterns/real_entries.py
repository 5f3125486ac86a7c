r"""
The entries of a pattern that is not on the lattice: real numbers of any ring, symbols and even Grassmann elements
"""

from __future__ import annotations

import cmath
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from sage.rings.complex_double import CDF
from sage.rings.rational_field import QQ
from sage.structure.element import Element, RingElement

from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.exact import KEPT
from sage_uosp._core.numbers.user_input import as_element, as_rational
from sage_uosp._core.support.protocols import GrassmannNumber
from sage_uosp.patterns._noncompact import BlockSizes, check_top_sigma, split_row
from sage_uosp.patterns.scheme import _Scheme

#: The checks are made in double precision, so they allow at least this relative error.
_LEAST_TOLERANCE = 1e-14


def _body(entry: Element) -> RingElement:
    """Return the constant term of a Grassmann element, and any other number as it is."""
    return entry.body() if isinstance(entry, GrassmannNumber) else entry


def _body_value(entry: RingElement) -> complex | None:
    """Return the body of ``entry`` in double precision, or ``None`` if it is symbolic."""
    body = _body(entry)
    for convert in (complex, lambda number: complex(CDF(number))):
        try:
            return convert(body)
        except (TypeError, ValueError, ArithmeticError, NotImplementedError):
            pass
    return None


def _tolerance(entry: Element) -> float:
    """Return the relative error that the checks allow to ``entry``."""
    ring = _body(entry).parent()
    if not rings.has_precision(ring):
        return _LEAST_TOLERANCE
    return max(2.0 ** (-KEPT * ring.precision()), _LEAST_TOLERANCE)


def _even_entry(entry: Any, what: str) -> Element:
    """Return ``entry`` as an even element of a ring of Sage."""
    if isinstance(entry, (bool, np.bool_)) or as_element(entry) is None:
        raise TypeError(f"{what} must be a number or an even Grassmann element, not {entry!r:.40}")
    entry = as_element(entry, own_precision=True)
    if _body(entry).parent().characteristic():
        raise TypeError(f"{what} must have characteristic 0, not lie in {entry.parent()}")
    if isinstance(entry, GrassmannNumber) and not entry.is_even():
        raise ValueError(f"{what} must be even, not {entry!r:.40}")
    return entry


def _real_entry(entry: Any, what: str) -> Element:
    """
    Return an entry of a triangle. Without a nilpotent part it becomes a plain number, and a complex float a real one.
    """
    entry = _even_entry(entry, what)
    value = _body_value(entry)
    if value is not None:
        is_real = cmath.isfinite(value) and abs(value.imag) <= _tolerance(entry) * max(1, abs(value))
        if not is_real:
            raise ValueError(f"{what} must be real and finite, not {_body(entry)}")
    if isinstance(entry, GrassmannNumber):
        if entry.soul():
            return entry
        entry = entry.body()
    return entry.real() if rings.has_precision(entry.parent()) else entry


def _nilpotent_entry(entry: object) -> Element:
    """Return an entry of the rectangle, which must be even and have no body."""
    entry = _even_entry(entry, "an entry of the rectangle")
    if _body(entry):
        raise ValueError(f"an entry of the rectangle is a |xi|^2, so its body must be 0, not {_body(entry)}")
    return entry


def _check_top_rows(blocks: BlockSizes, so: Sequence[Any], tau: Sequence[Any]) -> None:
    """Raise an error unless the real rows ``so`` and ``tau`` are dominant. ``None`` stands for an unknown entry."""
    if blocks.q:
        check_top_sigma(blocks, so)
        so, _ = split_row(blocks, so)
    unsigned_so = list(so)
    if so and blocks.p % 2 == 0:
        unsigned_so[-1] = 0 if so[-1] is None else abs(so[-1])
    for row, given, name in [(unsigned_so, so, "s"), (tau, tau, "tau")]:
        known = [entry for entry in row if entry is not None]
        if any(left < right for left, right in zip(known, [*known[1:], 0])):
            raise ValueError(
                f"the top row {list(given)} of {name} is not dominant: it must decrease weakly, "
                "and only the last s of an even bosonic size may be negative"
            )


def _check_rows(scheme: _Scheme, entries: Sequence[Any], check_tops: Callable[..., None]) -> None:
    """Raise an error unless the bodies of ``entries`` form a pattern whose two top rows pass ``check_tops``."""
    values = [_body(entry) for entry in entries]
    tolerance = 0.0
    if not all(QQ.has_coerce_map_from(value.parent()) for value in values):
        values = [None if value is None else value.real for value in map(_body_value, entries)]
        scale = max((abs(value) for value in values if value is not None), default=0)
        tolerance = 2 * scale * max(map(_tolerance, entries))
    so, tau = (values[top.start : top.stop] for top in scheme.tops)
    check_tops(so, tau)
    doubled = [None if value is None else 2 * value for value in values]
    scheme.check(doubled, tolerance)


def _exact_number(entry: RingElement, rounded: bool, what: str = "an entry of a top row") -> RingElement:
    """
    Return the body of an entry of a top row as a rational number, or else as a real algebraic one.

    A float becomes the simplest fraction that rounds to it. With ``rounded``, so does the double of an irrational.
    """
    number = _body(_real_entry(entry, what))
    value = _body_value(number)
    if value is None:
        raise ValueError(f"a polytope needs numbers in its top rows, not {number}: substitute values")
    try:
        return as_rational(number.real() if rings.has_precision(number.parent()) else number, what)
    except ValueError:
        if rounded or rings.has_precision(number.parent()):
            return as_rational(value.real, what)
    from sage.rings.qqbar import AA, QQbar

    try:
        number = AA(QQbar(number))
    except (TypeError, ValueError, NotImplementedError):
        raise ValueError(f"a polytope needs algebraic numbers in its top rows, not {number}: give a float") from None
    return QQ(number) if number in QQ else number


def _exact_rows(*rows: Sequence[Any], rounded: bool = False) -> list[list[Any]]:
    """Return the bodies of ``rows`` as rational or real algebraic numbers. With ``rounded`` they are all rational."""
    return [[_exact_number(entry, rounded) for entry in row] for row in rows]
