r"""
The limit of the matrix elements in a chain with atypical rows

A row is atypical if some `t_p = \pm s_q`, in the symbols of ``_bosonic_steps.py``. There the formulas have zeros and
poles. Add `\epsilon` to every `t`. If the product of a step and its reverse then has a limit, the vectors can be scaled
by powers of `\epsilon` so that each step is its leading coefficient. A step for which that limit is zero leaves the
simple module. Where there is a pole, no scaling helps.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import product
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import progress_bar
from sage_uosp.algebras.root_datum import RawWeight
from sage_uosp.algebras.split import SplitForm
from sage_uosp.algebras.weights import Row, orthogonal_dimension, shifted_weight
from sage_uosp.patterns.atypical import AtypicalPatterns
from sage_uosp.patterns.pattern import Rows
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import (
    ShiftedRow,
    allowed_steps,
    has_diagonal,
    is_symplectic_row,
    rotation_diagonal,
    rotation_step,
    shifted_row,
)

_SUBMODULES = "an atypical module in the closed basis has at least {} submodules of sp"


def _leading_term(formula: Callable[..., RingElement], rows: Sequence[ShiftedRow], *step: int) -> tuple[int, Rational]:
    r"""
    Return `(n, c)` such that a formula is `c \epsilon^n + \cdots` when `\epsilon` is added to every `t`.

    The formula is a product, so a value at `\epsilon = 0` that is finite and nonzero is the answer.
    """
    with suppress(ZeroDivisionError):
        value = formula(*rows, *step)
        if value:
            return 0, value
    field = QQ["epsilon"].fraction_field()
    epsilon = field.gen()
    deformed = [ShiftedRow(d, s, [x + epsilon for x in t]) for d, s, t in rows]
    value = field(formula(*deformed, *step))
    numerator, denominator = value.numerator(), value.denominator()
    zeros, poles = numerator.valuation(), denominator.valuation()
    return zeros - poles, numerator[zeros] / denominator[poles]


@lru_cache(maxsize=1 << 16)
def limit_rotation(d: int, above: Row, middle: Row, below: Row) -> dict[Row, Rational]:
    """Return what ``rotation`` does, in the limit. A pole is refused."""
    upper = shifted_row(d + 1, above)
    row = shifted_row(d, middle)
    lower = shifted_row(d - 1, below)
    # For each new row: an order in epsilon that no scaling changes, and the leading coefficient.
    terms = {}
    if has_diagonal(upper, row, lower):
        terms[middle] = _leading_term(rotation_diagonal, (upper, row, lower))
    for place, e, new in allowed_steps(d, above, middle, below):
        order, value = _leading_term(rotation_step, (upper, row, lower), place, e)
        reverse_order, _ = _leading_term(rotation_step, (upper, shifted_row(d, new), lower), place, -e)
        terms[new] = order + reverse_order, value
    if any(order < 0 for order, _ in terms.values()):
        n = 2 * len(row.t)
        raise ValueError(
            f"the module is atypical, and its closed matrix elements have a pole at the step from uosp({d + 1}|{n}) to "
            f"uosp({d}|{n}), so they give no basis of patterns; simple_module has a weight basis"
        )
    return {new: value for new, (order, value) in terms.items() if order == 0}


def _rows_of_size_zero(row: Row) -> list[Row]:
    r"""Return the raw rows `\tau` under a raw row `T` of the size 1: the dominant ones with `\tau_p = T_p \pm 1/2`."""
    # An entry that lies more than 1 above the next has both choices, whatever the others do.
    free_entries = sum(1 for x, y in zip(row, (*row[1:], -1)) if x - y > 2)
    limits.ATYPICAL_CHAINS.check(2**free_entries, _SUBMODULES)
    found: list[Row] = [()]
    for x in row:
        longer = [(*start, y) for start, y in product(found, (x + 1, x - 1))]
        found = [start for start in longer if is_symplectic_row(start)]
    return found


class _AtypicalBranching:
    """The raw rows that occur under each row in the limit. The progress ``bar`` counts them."""

    def __init__(self, bar: Any) -> None:
        self._bar = bar
        self._known: dict[tuple[int, Row], tuple[list[Row], int]] = {}

    def branches(self, d: int, row: Row) -> tuple[list[Row], int]:
        """Return the rows that can follow one of the size ``d``, and the number of the ways to go on to the size 0."""
        if (d, row) not in self._known:
            if d == 1:
                rows = _rows_of_size_zero(row)
                self._known[d, row] = rows, len(rows)
            else:
                self._known[d, row] = self._reached_by_rotation(d, row)
        return self._known[d, row]

    def _reached_by_rotation(self, d: int, row: Row) -> tuple[list[Row], int]:
        """Return the :meth:`branches` for `d > 1`: the largest row, and all to which the rotation leads from it."""
        # The largest row keeps the entries of the weight, so by the change of rho each s falls and each t rises by 1/2.
        s = [x - 1 for x in row[: (d - 1) // 2]]
        t = [x + 1 for x in row[d // 2 :]]
        found = [(*s, *t)]
        seen = set(found)
        total = 0
        for middle in found:  # The list grows meanwhile.
            rows_below, count = self.branches(d - 1, middle)
            total += count
            limits.ATYPICAL_CHAINS.check(total, _SUBMODULES)
            reached = {new for below in rows_below for new in limit_rotation(d - 1, row, middle, below)}
            unseen = reached - seen
            seen |= unseen
            found += unseen
            self._bar.update()
        return found, total

    def chains(self, d: int, row: Row) -> Iterator[Rows]:
        """Yield each sequence of rows that leads from a row of the size ``d`` down to the size 0."""
        if d == 0:
            yield (row,)
            return
        rows_below, _ = self.branches(d, row)
        for below in rows_below:
            for rest in self.chains(d - 1, below):
                yield (row, *rest)


@lru_cache(maxsize=16)
def atypical_patterns(form: SplitForm, so: RawWeight, sp: RawWeight) -> AtypicalPatterns:
    """Return the patterns that the steps reach from the first one."""
    limits.MODULE_RANK.check(
        form.rank, "an atypical simple module is asked for at the rank {}", limits.ATYPICAL_SO.way_out
    )
    limits.ATYPICAL_SO.check(orthogonal_dimension(form.k1, so), "the so weight of an atypical module has dimension {}")
    s, t = shifted_weight(form.k1, form.k2, so, sp)
    top = tuple(int(2 * x) for x in (*s, *t))
    with progress_bar(None, "atypical patterns", unit=" rows") as bar:
        chains = tuple(_AtypicalBranching(bar).chains(form.k1, top))
        return AtypicalPatterns(form.k1, 2 * form.k2, so, sp, chains)
