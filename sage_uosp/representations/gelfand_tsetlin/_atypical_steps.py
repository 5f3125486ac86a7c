r"""
The limit of the matrix elements in a chain with atypical rows

Add `\epsilon` to every `t`. If the product of a step and its reverse then has a limit, the vectors can be scaled by
powers of `\epsilon` so that each step is its leading coefficient. A step for which that limit is zero leaves the simple
module. Where there is a pole, no scaling helps.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, lru_cache
from itertools import product

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import progress_bar
from sage_uosp.algebras.root_datum import RawWeight
from sage_uosp.algebras.split import SplitForm
from sage_uosp.algebras.weights import orthogonal_dimension, shifted_weight
from sage_uosp.patterns.atypical import AtypicalPatterns
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import (
    Row,
    Rows,
    Shifted,
    decreases,
    has_diagonal,
    moves,
    rotation_diagonal,
    rotation_step,
    shifted,
)


def _leading(formula: Callable[..., RingElement], rows: list[Shifted], *move: int) -> tuple[int, Rational]:
    """Return the order and the leading coefficient of a formula that is a product."""
    with suppress(ZeroDivisionError):
        if value := formula(*rows, *move):
            return 0, value
    epsilon = QQ["epsilon"].fraction_field().gen()
    value = epsilon.parent()(formula(*(Shifted(d, s, [x + epsilon for x in t]) for d, s, t in rows), *move))
    upper, lower = value.numerator(), value.denominator()
    return upper.valuation() - lower.valuation(), upper[upper.valuation()] / lower[lower.valuation()]


@lru_cache(maxsize=1 << 16)
def limit_rotation(d: int, above: Row, middle: Row, below: Row) -> dict[Row, Rational]:
    """Return what ``rotation`` does, in the limit."""
    upper, row, lower = rows = [shifted(d + 1, above), shifted(d, middle), shifted(d - 1, below)]
    terms = {middle: _leading(rotation_diagonal, rows)} if has_diagonal(upper, row, lower) else {}
    for place, e, new in moves(d, above, middle, below):
        order, value = _leading(rotation_step, rows, place, e)
        terms[new] = order + _leading(rotation_step, [upper, shifted(d, new), lower], place, -e)[0], value
    if any(order < 0 for order, _ in terms.values()):
        n = 2 * len(row.t)
        raise ValueError(
            f"the module is atypical, and its closed matrix elements have a pole at the step from uosp({d + 1}|{n}) to "
            f"uosp({d}|{n}), so they give no basis of patterns; simple_module has a weight basis"
        )
    return {new: value for new, (order, value) in terms.items() if not order}


@lru_cache(maxsize=16)
def atypical_patterns(form: SplitForm, so: RawWeight, sp: RawWeight) -> AtypicalPatterns:
    """Return the patterns that the steps reach from the first one."""
    subject = "an atypical module in the closed basis has at least {} submodules of sp"
    limits.MODULE_RANK.check(
        form.rank, "an atypical simple module is asked for at the rank {}", limits.ATYPICAL_SO.way_out
    )
    limits.ATYPICAL_SO.check(orthogonal_dimension(form.k1, so), "the so weight of an atypical module has dimension {}")

    @cache
    def branches(d: int, row: Row) -> tuple[list[Row], int]:
        """Return the rows that can follow one of the size ``d``, and the number of the ways to go on to the size 0."""
        if d == 1:
            limits.ATYPICAL_CHAINS.check(2 ** sum(x - y > 2 for x, y in zip(row, (*row[1:], -1))), subject)
            found: list[Row] = [()]
            for x in row:
                found = [(*start, y) for start, y in product(found, (x + 1, x - 1)) if decreases((*start, y))]
            return found, len(found)
        found, total = [(*(x - 1 for x in row[: (d - 1) // 2]), *(x + 1 for x in row[d // 2 :]))], 0
        known = set(found)
        for middle in found:
            lower, number = branches(d - 1, middle)
            limits.ATYPICAL_CHAINS.check(total := total + number, subject)
            new = {new for below in lower for new in limit_rotation(d - 1, row, middle, below)} - known
            known |= new
            found += new
            bar.update()
        return found, total

    def chains(d: int, row: Row) -> Iterator[Rows]:
        if not d:
            yield (row,)
        for below in branches(d, row)[0] if d else ():
            yield from ((row, *rest) for rest in chains(d - 1, below))

    top = tuple(int(2 * x) for row in shifted_weight(form.k1, form.k2, so, sp) for x in row)
    with progress_bar(None, "atypical patterns", unit=" rows") as bar:
        return AtypicalPatterns(form.k1, 2 * form.k2, so, sp, tuple(chains(form.k1, top)))
