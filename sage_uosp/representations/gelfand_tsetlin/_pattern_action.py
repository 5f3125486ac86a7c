r"""
The action of the basis of uosp on the windows of a pattern, over the rationals

The raw form of a pattern has the rows `0, \ldots, k_1` of `\mathfrak{osp}(k_1|2k_2), \ldots, \mathfrak{sp}(2k_2)`, and
then the lower rows of the symplectic pattern. Each bosonic index of the defining matrix is one *link* of the chain, and
so is each pair of fermionic indices. A link that starts at the index `i` leads from the row `i` of the pattern to the
row `i + 1` if it is bosonic, and to the row `i + 2` if it is a pair.

The basis element `X_{ij}` reads the rows of the links of `i` and `j`, and of all between them. It has a formula if the
two links are equal or neighbours, and is a commutator otherwise.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import product

from sage.rings.rational import Rational

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp.algebras.root_datum import Key
from sage_uosp.algebras.weights import Row
from sage_uosp.patterns.pattern import Rows
from sage_uosp.representations.gelfand_tsetlin._bosonic_steps import (
    RotationFormula,
    is_symplectic_row,
    replaced,
    rotation,
    shifted_row,
)
from sage_uosp.representations.gelfand_tsetlin._gram_blocks import orthogonal_spinor
from sage_uosp.representations.gelfand_tsetlin._symplectic_steps import (
    coupled_vector,
    moved_endpoint,
    odd_step,
    reduced_spinor,
    row_between,
    sp2_image,
    spinor_component,
    symplectic_step,
)
from sage_uosp.representations.gelfand_tsetlin._windows import IMAGE_TERMS, Combination, WindowAction


@lru_cache(maxsize=1 << 15)
def _spinor_image(rows: Rows, entry: int, e: int, raises_weight: bool, is_orthogonal: bool) -> dict[Row, Rational]:
    """
    Return the coefficient of each new row between, under a component of a spinor.

    The spinor adds ``e`` to the number that the raw ``entry``, in the first or the last of the three rows, stands for.
    """
    endpoints, contractions, u, v = coupled_vector(*rows)
    place, new_endpoints = moved_endpoint(endpoints, entry, e)
    # With one or two sites, the closed basis is orthogonal as it is.
    spinor = orthogonal_spinor if is_orthogonal and len(contractions) > 2 else reduced_spinor
    terms = {}
    for (new_contractions, spin_change), c in spinor(endpoints, contractions, place, e).items():
        factor, new_u = spinor_component(u, v, spin_change, raises_weight)
        if factor and c:
            terms[row_between(new_endpoints, new_contractions, new_u)] = factor * c
    return terms


@lru_cache(maxsize=1 << 12)
def _steps_of_symplectic_row(row: Row, above: Row | None = None) -> list[tuple[int, int, Row, Rational]]:
    """
    Return ``(raw entry, e, new row, factor of the spinors)`` for each step of a symplectic highest weight.

    These are the steps of an odd generator if the row ``above`` is given, and else those of a symplectic one.
    """
    t = shifted_row(0, row).t
    steps = []
    for p, e in product(range(len(row)), (1, -1)):
        new = replaced(row, p, row[p] + 2 * e)
        if not is_symplectic_row(new):
            continue
        if above is None:
            steps.append((row[p], e, new, symplectic_step(t, p, e)))
        elif above[p] == row[p] + e:  # The entry has to stay 1/2 away from the one above.
            steps.append((row[p], e, new, odd_step(shifted_row(1, above).t, t, p, e)))
    return steps


class OrthosymplecticAction(WindowAction):
    """
    The basis elements of uosp with ``k1`` bosonic rows, each divided by `i` to its phase.

    The ``rotation`` is that of a typical chain or its atypical limit. If ``is_orthogonal``, the vectors of each block
    of the contravariant form are replaced by orthogonal ones.
    """

    def __init__(
        self, k1: int, rotation: RotationFormula = rotation, is_orthogonal: bool = False, target: Rows | None = None
    ) -> None:
        super().__init__(target)
        self._k1 = k1
        self._rotation = rotation
        self._is_orthogonal = is_orthogonal

    def _link_start(self, index: int) -> int:
        """Return the first index of the link of an index, which is also the number of the first row of that link."""
        if index < self._k1:
            return index
        return index - (index - self._k1) % 2

    def _link_end(self, index: int) -> int:
        """Return the number of the last row of the link of an index, which is the first row of the next link."""
        if index < self._k1:
            return index + 1
        return index + 2 - (index - self._k1) % 2

    def window(self, key: Key) -> slice:
        i, j = key
        return slice(self._link_start(i), self._link_end(j) + 1)

    def phase(self, key: Key) -> int:
        """Count the rotations of neighbouring bosonic rows in the commutator, since each has a factor `i`."""
        i, j = key
        last_bosonic = min(j, self._k1 - 1)
        return max(last_bosonic - i, 0) % 4

    def commutator_keys(self, key: Key) -> tuple[Key, Key] | None:
        """Split `X_{ij}` into `X_{im}` and `X_{mj}`, with `m` the first index of the link halfway between."""
        i, j = key
        second_link = self._link_end(i)
        last_link = self._link_start(j)
        if last_link <= second_link:
            return None
        middle = self._link_start((second_link + last_link) // 2)
        return (i, middle), (middle, j)

    def formula(self, key: Key, rows: Rows) -> Combination:
        i, j = key
        k1 = self._k1
        if j < k1:
            return {(rows[0], new, rows[2]): c for new, c in self._rotation(k1 - j, *rows).items()}
        pair = self._link_start(j)
        if i < k1:
            return self._odd_image(rows, raises_weight=j > pair)
        if i < pair:
            return self._symplectic_image(rows, raises_upper=i == pair - 2, raises_lower=j > pair)
        return {(rows[0], new, rows[2]): c for new, c in sp2_image(coupled_vector(*rows), j - i).items()}

    def _odd_image(self, rows: Rows, raises_weight: bool) -> Combination:
        """
        Return the image of four rows under an odd generator between the last bosonic row and the first pair.

        It changes the row of the size 0, and acts on the multiplicity space under that row by a component of a spinor.
        """
        above, row, _, lower = rows
        terms: dict[Rows, Rational] = {}
        for entry, e, new, factor in _steps_of_symplectic_row(row, above):
            signed = factor if raises_weight else -factor
            for between, c in _spinor_image(rows[1:], entry, e, raises_weight, self._is_orthogonal).items():
                terms[above, new, between, lower] = signed * c
        return terms

    def _symplectic_image(self, rows: Rows, raises_upper: bool, raises_lower: bool) -> Combination:
        """
        Return the image of five rows under a generator between two neighbouring pairs.

        It changes the highest weight in the middle, and acts on the multiplicity spaces above and below it by a
        component of a spinor each. The two flags say which of these components raise the weight.
        """
        top, _, row, _, bottom = rows
        work = 0
        parts = []
        for entry, e, new, factor in _steps_of_symplectic_row(row):
            upper = _spinor_image(rows[:3], entry, e, raises_upper, self._is_orthogonal)
            if upper:
                lower = _spinor_image(rows[2:], entry, e, raises_lower, self._is_orthogonal)
                work += len(upper) * len(lower)
                limits.PATTERN_TERMS.check(work, IMAGE_TERMS)
                signed = factor if raises_lower else -factor
                parts.append((new, signed, upper, lower))
        terms: dict[Rows, Rational] = {}
        for new, signed, upper, lower in with_progress_if_long(parts, len(parts), work, "acting"):
            for (upper_between, a), (lower_between, b) in product(upper.items(), lower.items()):
                terms[top, upper_between, new, lower_between, bottom] = signed * a * b
        return terms
