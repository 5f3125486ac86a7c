r"""
Necklaces that are kept short by the relations among matrix units and among projectors

A pairing brings constants together, and left alone they tell apart states that are equal. Two rules prevent that.

- Orthogonal projectors have `PP = P` and `PQ = 0`.
- Matrix units whose indices have one parity have `E_{ij} X E_{kl} = X_{jk} E_{il}`, and `X_{jk}` is the necklace
  `\pm X E_{kj}`. So a path or a necklace keeps few of them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from sage_uosp.integration.exact._letters import Letters
from sage_uosp.integration.exact._necklaces import Necklaces, NecklaceState


class ShortNecklaces(Necklaces):
    """The contraction of necklaces whose explicit constants are those of ``letters``, which is set afterwards."""

    letters: Letters

    def __init__(self, constant_term: Callable[[str], tuple[str, Any]], budget: float) -> None:
        super().__init__(constant_term, budget)
        #: For the letter of each projector, what it shares with those that are orthogonal to it.
        self.projectors: dict[str, object] = {}
        self._shortened = cache(self._find_shortened)

    def _find_shortened(self, path: str) -> tuple[str, NecklaceState, str, Any]:
        """Return a path as the product of a shorter one, a state, a key and a factor."""
        kept = ""
        state: NecklaceState = ()
        key = ""
        factor = 1
        # The last matrix unit among the letters that are kept, and its place.
        previous = None
        place = 0
        for letter in path:
            unit = self.letters.as_matrix_unit(letter)
            if letter in self.projectors and self.projectors.get(kept[-1:]) == self.projectors[letter]:
                factor *= kept[-1] == letter
            elif unit and previous and unit.is_fermionic == previous.is_fermionic:
                inner, inner_sign = self.letters.matrix_unit_letter(unit.row, previous.column)
                outer, outer_sign = self.letters.matrix_unit_letter(previous.row, unit.column)
                entry, entry_key, entry_factor = self.normal_form(kept[place + 1 :] + inner)
                state += entry
                key += entry_key
                factor *= entry_factor * inner_sign * outer_sign * unit.sign * previous.sign
                if unit.is_fermionic:
                    factor = -factor
                kept = kept[:place] + outer
                previous = self.letters.as_matrix_unit(outer)
            else:
                if unit:
                    previous, place = unit, len(kept)
                kept += letter
        return kept, state, key, factor

    def _find_normal_form(self, string: str) -> tuple[NecklaceState, str, Any]:
        # No two projectors stand at the two ends, if the necklace starts at another letter.
        start = next((n for n, letter in enumerate(string) if letter not in self.projectors), 0)
        necklace, entries, entries_key, entries_factor = self._shortened(string[start:] + string[:start])
        if not entries_factor:
            return (), "", 0
        state, key, factor = super()._find_normal_form(necklace)
        return tuple(sorted(state + entries)), key + entries_key, factor * entries_factor

    def _joins(self, path: str, state: NecklaceState, letter: str) -> Iterator[tuple[str, NecklaceState, str, Any]]:
        for joined, others, key, factor in super()._joins(path, state, letter):
            shorter, entries, entries_key, entries_factor = self._shortened(joined)
            if entries_factor:
                yield shorter, tuple(sorted(others + entries)), key + entries_key, factor * entries_factor
