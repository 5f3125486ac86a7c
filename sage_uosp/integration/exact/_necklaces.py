r"""
The Weingarten sum of a product of supertraces, on strings

A supertrace is a *necklace*: a cyclic string of letters. The letter ``u`` is the group element, ``v`` its inverse, and
every other one a constant matrix. Read backwards, each letter becomes its transpose under the metric. For even
supermatrices the supertrace is cyclic and is kept by that transpose, so no sign of a parity occurs here.

Pairing two indices joins two strings. A necklace is cut open at a letter into a *path*, whose right end is paired next.
First all rows are paired, and the two columns of each pair stay together as a letter ``w``. Then the columns are
paired along one cycle of these letters at a time. A string of constants alone is a number. It multiplies the term, or
goes into the term's *key* as one character; so does the length of a closed cycle. Equal states are merged at each step.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import LateBar

#: The number that goes with each key, which is a sorted string.
Counts = dict[str, Any]
#: Sorted necklaces.
State = tuple[str, ...]
#: The path, the number of letters that it has passed, and the other necklaces.
Walk = tuple[str, int, State]

#: In a key, a character below this code is the length of a cycle. The others stand for numbers.
FIRST_NUMBER = 32
#: The first letter that is a constant.
FIRST_CONSTANT = 128

# What one step of a walk costs, beside the update of one key.
_STEP = 15

_ELEMENTS = "uvwUVW"


def merge(total: Counts, counts: Counts, factor: Any, characters: str = "") -> None:
    """Add ``counts`` times ``factor`` to ``total``, with more characters in each key."""
    for key, count in counts.items():
        longer = "".join(sorted(key + characters)) if characters else key
        total[longer] = total.get(longer, 0) + factor * count


class Necklaces:
    """
    The contraction of necklaces, in at most ``budget`` steps.

    The function ``number`` gives the characters and the factor for a necklace of constants.
    """

    def __init__(self, is_self_dual: bool, number: Callable[[str], tuple[str, Any]], budget: float) -> None:
        # On a unitary group the transposes are other matrices, written in capitals.
        self._transposes = str.maketrans("uv", "vu") if is_self_dual else str.maketrans(_ELEMENTS, _ELEMENTS.swapcase())
        self._is_self_dual, self._negative, self._number, self._budget = is_self_dual, "", cache(number), budget
        #: It counts the steps that are spent. The caller closes it.
        self.bar = LateBar(None, "contracting", " steps")
        self.canonical, self._cuts = cache(self._canonical), cache(self._all_cuts)
        self._openings, self._start = cache(self._merged_cuts), cache(self._best_cut)

    def add_letters(self, letter: str, transpose: str, sign: int) -> None:
        """Declare that each of two constants is ``sign`` times the transpose of the other."""
        self._transposes.update({ord(letter): ord(transpose), ord(transpose): ord(letter)})
        self._negative += "".join({letter, transpose}) * (sign < 0)

    def spend(self, steps: float, ahead: float = 0) -> None:
        """Count work that is about to be done, or refuse it together with that which lies ``ahead``."""
        self._budget -= steps
        self.bar.update(int(steps))
        if self._budget < ahead:
            raise limits.CONTRACTION.error(f"these supertraces take more steps than the limit of {limits.CONTRACTION}")

    @staticmethod
    def degree(word: str) -> int:
        """Return the number of group elements in a string."""
        return sum(map(word.count, _ELEMENTS))

    def _transpose(self, word: str) -> tuple[str, int]:
        return word[::-1].translate(self._transposes), -1 if sum(map(word.count, self._negative)) % 2 else 1

    def _canonical(self, word: str) -> tuple[State, str, Any]:
        """Return a supertrace as a state, characters and a factor."""
        transpose, sign = self._transpose(word)
        first, second = (min([x[n:] + x[:n] for n in range(len(x))], default="") for x in (word, transpose))
        necklace, sign = min(first, second), (1 + sign) // 2 if first == second else 1 if first < second else sign
        if self.degree(word) or not sign:
            return (necklace,), "", sign
        characters, factor = self._number(necklace)
        return (), characters, sign * factor

    def _all_cuts(self, necklace: str, letter: str) -> list[tuple[str, int]]:
        """Return the paths that are left when ``letter`` is cut out of a necklace or its transpose, with signs."""
        words = ((necklace, 1), self._transpose(necklace))
        return [(x[n + 1 :] + x[:n], sign) for x, sign in words for n in range(len(x)) if x[n] == letter]

    def _merged_cuts(self, necklace: str, letter: str) -> list[tuple[str, int]]:
        found: Counts = defaultdict(int)
        for path, sign in self._cuts(necklace, letter):
            found[path] += sign
        return [(path, count) for path, count in found.items() if count]

    def _best_cut(self, necklace: str, letter: str) -> tuple[int, int, str, int]:
        """Return a rank and a cut. Going on where most was done leaves the rest alike in many states."""
        ranked = ((len(x) - max(map(x.rfind, _ELEMENTS)), len(x), x, sign) for x, sign in self._cuts(necklace, letter))
        return max(ranked, default=(0, 0, "", 0))

    def _open(self, states: dict[State, Counts], letter: str, walks: dict[Walk, Counts]) -> dict[Walk, Counts]:
        """Add to ``walks`` one that starts at a ``letter`` of each state."""
        for state, counts in states.items():
            (_, _, path, sign), n = max((self._start(necklace, letter), n) for n, necklace in enumerate(state))
            merge(walks[path, 1, state[:n] + state[n + 1 :]], counts, sign)
        return walks

    def _joins(self, path: str, state: State, letter: str) -> Iterator[tuple[str, State, str, Any]]:
        """Yield each way to pair the end of ``path`` with the right index of a ``letter``."""
        for n, necklace in enumerate(state):
            if not n or necklace != state[n - 1]:
                rest, copies = state[:n] + state[n + 1 :], state.count(necklace)
                for opening, count in self._openings(necklace, letter):
                    yield path + opening, rest, "", copies * count
        twisted = letter.translate(self._transposes)
        for n, other in enumerate(path):
            if other == letter:
                split, number, sign = self.canonical(path[n + 1 :])
                if sign:
                    yield path[:n], tuple(sorted(state + split)), number, sign
            if other == twisted:
                tail, sign = self._transpose(path[n + 1 :])
                yield path[:n] + tail, state, "", sign

    def _longer_walks(self, walks: dict[Walk, Counts], letter: str, choices: int) -> dict[Walk, Counts]:
        """Add a ``letter`` to each walk, in about so many ways."""
        work = sum(_STEP + len(counts) for counts in walks.values()) * choices
        self.spend(work, work * (choices // 3))
        longer: dict[Walk, Counts] = defaultdict(dict)
        for (path, length, state), counts in walks.items():
            self.bar.update(0)
            for joined, rest, number, factor in self._joins(path, state, letter):
                merge(longer[joined, length + 1, rest], counts, factor, number)
        return longer

    def _closed(self, walks: dict[Walk, Counts], letter: str = "", is_marked: bool = False) -> dict[State, Counts]:
        """Return the states that the walks leave when their two ends are paired, or are joined by ``letter``."""
        self.spend(sum(2 * _STEP + len(counts) for counts in walks.values()))
        states: dict[State, Counts] = defaultdict(dict)
        for (path, length, state), counts in walks.items():
            split, number, factor = self.canonical(path + letter)
            if factor:
                merge(states[tuple(sorted(state + split))], counts, factor, number + chr(length) * is_marked)
        return states

    def pairings(self, states: dict[State, Counts], degree: int) -> Counts:
        """Return the sum over all pairs of pairings, for states with ``degree`` group elements."""
        if degree % 2:
            return {}
        if not self._is_self_dual:
            states = {x: counts for x, counts in states.items() if 2 * sum(map("".join(x).count, "uU")) == degree}
        lefts, ways = range(degree // 2 - 1, -1, -1), 2 if self._is_self_dual else 1
        for left in lefts:
            states = self._closed(
                self._longer_walks(self._open(states, "u", defaultdict(dict)), "v", ways * left + 1), "w"
            )
        walks: dict[Walk, Counts] = defaultdict(dict)
        for left in lefts:
            states = self._closed(self._open(states, "w", walks), is_marked=True)
            walks = self._longer_walks(walks, "w", ways * left)
        return states.get((), {})

    def without_determinant(self, states: dict[State, Counts], degree: int, size: int) -> dict[State, Counts]:
        r"""
        Return the image of the states under `n! \det(\partial / \partial u)`, where `n` is ``size``.

        The determinant is built by Newton's identities from the traces of powers of that matrix, which are walks.
        """
        walks: dict[Walk, Counts] = defaultdict(dict)
        for n in range(size):
            walks = {walk: {key: -n * count for key, count in counts.items()} for walk, counts in walks.items()}
            for state, counts in states.items():
                merge(walks.setdefault(("", n, state), {}), counts, 1)
            walks = self._longer_walks(walks, "u", degree - n)
            states = self._closed(walks)
        return states
