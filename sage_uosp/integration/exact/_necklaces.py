r"""
The sums of Weingarten and of Wick for a product of supertraces, on strings

A *letter* is one character that stands for a matrix, which is random or constant. A string stands for the product of
its letters. The random matrices are integrated one at a time, and meanwhile the others behave as constants. Below,
``u`` is the letter of the present one, and ``v`` that of its inverse.

A *necklace* is a string that stands for its supertrace. It may be rotated. It may also be read backwards, and then each
letter becomes its transpose under the metric: ``u`` and ``v`` change places, or on a unitary group become two further
letters. For even supermatrices the supertrace is cyclic and is kept by that transpose, so no sign of a parity occurs
here. A necklace of constants alone is a number, and goes into the coefficient at once.

A *state* is a product of necklaces. The integrand is a sum of states, whose coefficients are polynomials in the cycles
and the numbers that have split off so far; their monomials are the *keys* of ``_keys.py``. Equal states are merged at
each step, and that is why the pairings need not be listed.

To pair two indices is to contract them, which joins two strings. Taking a letter out of a necklace leaves a *path*: the
string that goes round from the right of that letter to its left. The end of the path has the left index of the letter,
and is paired next. A *walk* is a path, with the number of letters that were taken out on the way, and the state of the
other necklaces. It is *closed* when its two ends are joined.

Weingarten's sum has two stages.

1. The rows are paired. The left index of a ``u`` is paired with the right index of a ``v``. The two columns that remain
   stay together, as the two indices of a new letter ``w``.
2. The columns are paired, along one cycle of letters ``w`` at a time. A closed cycle of `n` of them is a part `n` of
   the cycle type, on which the Weingarten function depends.

Wick's sum for a Gaussian matrix is the first stage alone, with the adjoint as ``v``. It pairs the two columns at once,
so no ``w`` is left. For a Hermitian matrix, ``u`` and ``v`` are one letter.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from itertools import count, islice
from typing import Any, NamedTuple

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import DelayedBar
from sage_uosp.integration.exact._keys import KeySum, add_multiple

#: A state, as its necklaces in sorted order.
NecklaceState = tuple[str, ...]
#: The path, the number of letters that were taken out, and the other necklaces.
Walk = tuple[str, int, NecklaceState]
#: Sums of states and of walks, with their coefficients.
StateSum = dict[NecklaceState, KeySum]
WalkSum = dict[Walk, KeySum]

# What one step of a walk costs, where the update of one key costs 1.
_WALK_COST = 15


class MatrixLetters(NamedTuple):
    """The letters of one matrix. Those that stand for equal matrices are equal."""

    plain: str
    inverse: str
    transpose: str
    inverse_transpose: str
    #: The letter ``w`` of two columns, and its transpose.
    columns: str
    columns_transpose: str

    def degree(self, string: str) -> int:
        """Return how many of these letters a string has."""
        return sum(map(string.count, set(self)))

    @property
    def choices_per_pair(self) -> int:
        """2 if an index can be paired with any of the letters, as it stands or transposed, and 1 if with half."""
        return 2 if self.inverse in (self.plain, self.transpose) else 1


class Necklaces:
    """
    The contraction of necklaces, in at most ``budget`` steps.

    The function ``constant_term`` gives the value of a necklace of constants, as a key and a factor.
    """

    def __init__(self, constant_term: Callable[[str], tuple[str, Any]], budget: float) -> None:
        self._new_letters = map(chr, count())
        self._transposes: dict[int, int] = {}
        #: The letters whose transpose is minus the letter that ``_transposes`` gives.
        self._negated_letters = ""
        #: For each letter of a random matrix, all its letters, and that of the unit matrix of its size.
        self._random: dict[str, MatrixLetters] = {}
        self._units: dict[str, str] = {}
        self._budget = budget
        #: It counts the steps that are spent. The caller closes it.
        self.bar = DelayedBar(None, "contracting", " steps")
        # The same strings come up again and again. These caches last as long as this contraction.
        self._constant_term = cache(constant_term)
        self.normal_form = cache(self._find_normal_form)
        self._cuts = cache(self._find_cuts)
        self._distinct_cuts = cache(self._find_distinct_cuts)
        self._best_cut = cache(self._find_best_cut)

    def new_letter(self) -> str:
        """Return a letter that is not yet in use."""
        return next(self._new_letters)

    def new_matrix(self, is_self_dual: bool, is_hermitian: bool) -> MatrixLetters:
        """Return new letters for a matrix. The transpose of one that ``is_self_dual`` is its inverse or adjoint."""
        transpose, inverse_transpose, columns_transpose, plain, inverse, columns = islice(self._new_letters, 6)
        if is_hermitian:
            inverse, inverse_transpose = plain, transpose
        if is_self_dual:
            transpose, inverse_transpose, columns_transpose = inverse, plain, columns
        self.declare_transposes(plain, transpose, 1)
        self.declare_transposes(inverse, inverse_transpose, 1)
        self.declare_transposes(columns, columns_transpose, 1)
        return MatrixLetters(plain, inverse, transpose, inverse_transpose, columns, columns_transpose)

    def declare_random(self, letters: MatrixLetters, unit: str) -> None:
        """Declare that a matrix is to be integrated. The letter ``unit`` takes the place of an empty necklace."""
        self._random.update(dict.fromkeys(letters, letters))
        self._units.update(dict.fromkeys(letters, unit))

    def declare_transposes(self, letter: str, transpose: str, sign: int) -> None:
        """Declare that each of two letters is ``sign`` times the transpose of the other."""
        self._transposes[ord(letter)] = ord(transpose)
        self._transposes[ord(transpose)] = ord(letter)
        if sign < 0:
            self._negated_letters += "".join({letter, transpose})

    def spend(self, steps: float, ahead: float = 0) -> None:
        """Count work that is about to be done, or refuse it together with that which lies ``ahead``."""
        self._budget -= steps
        self.bar.update(int(steps))
        if self._budget < ahead:
            raise limits.CONTRACTION.error(f"these supertraces take more steps than the limit of {limits.CONTRACTION}")

    def _transpose(self, string: str) -> tuple[str, int]:
        """Return the transpose of a product, as a string and a sign."""
        negated = sum(map(string.count, self._negated_letters))
        sign = -1 if negated % 2 else 1
        return string[::-1].translate(self._transposes), sign

    def _find_normal_form(self, string: str) -> tuple[NecklaceState, str, Any]:
        """
        Return the supertrace of a string as the product of a state, a key and a factor.

        The necklace is the least of all rotations of the string and of its transpose. If it is a number, the state is
        empty.
        """
        transpose, transpose_sign = self._transpose(string)
        forwards = _least_rotation(string)
        backwards = _least_rotation(transpose)
        if forwards == backwards and transpose_sign < 0:
            # The supertrace is its own negative.
            return (forwards,), "", 0
        necklace = min(forwards, backwards)
        sign = 1 if necklace == forwards else transpose_sign
        if any(letter in self._random for letter in string):
            return (necklace,), "", sign
        key, factor = self._constant_term(necklace)
        return (), key, sign * factor

    def _find_cuts(self, necklace: str, letter: str) -> list[tuple[str, int]]:
        """Return the paths that are left when ``letter`` is cut out of a necklace or its transpose, with signs."""
        cuts = []
        for string, sign in ((necklace, 1), self._transpose(necklace)):
            for n, other in enumerate(string):
                if other == letter:
                    cuts.append((string[n + 1 :] + string[:n], sign))
        return cuts

    def _find_distinct_cuts(self, necklace: str, letter: str) -> list[tuple[str, int]]:
        """Return the different paths among the cuts, each with the sum of its signs, if that is not zero."""
        counts: dict[str, int] = defaultdict(int)
        for path, sign in self._cuts(necklace, letter):
            counts[path] += sign
        return [(path, total) for path, total in counts.items() if total]

    def _find_best_cut(self, necklace: str, letter: str) -> tuple[tuple[int, int], str, int]:
        """
        Return the rank, the path and the sign of the cut at which a walk should start. Without a cut the rank is least.

        Any cut gives the same sum. The best path ends in the most constants, and is then the longest. Pairings have
        brought these constants together, and going on where most was done leaves the rest alike in many states.
        """
        ranked = []
        for path, sign in self._cuts(necklace, letter):
            last_own_letter = max(map(path.rfind, self._random[letter]))
            rank = (len(path) - last_own_letter, len(path))
            ranked.append((rank, path, sign))
        return max(ranked, default=((0, 0), "", 0))

    def _start_walks(self, states: StateSum, letter: str, walks: WalkSum) -> None:
        """Add to ``walks`` one that starts at a ``letter`` of each state."""
        for state, coefficient in states.items():
            (_, path, sign), n = max((self._best_cut(necklace, letter), n) for n, necklace in enumerate(state))
            others = state[:n] + state[n + 1 :]
            add_multiple(walks[path, 1, others], coefficient, sign)

    def _joins(self, path: str, state: NecklaceState, letter: str) -> Iterator[tuple[str, NecklaceState, str, Any]]:
        """
        Yield each way to pair the end of ``path`` with the right index of a ``letter``, which is taken out.

        Each is given as the new path, the new state, a key and a factor.
        """
        # A letter in another necklace: that necklace is cut open and continues the path.
        for n, necklace in enumerate(state):
            if n and necklace == state[n - 1]:
                continue
            others = state[:n] + state[n + 1 :]
            copies = state.count(necklace)
            for continuation, cuts in self._distinct_cuts(necklace, letter):
                yield path + continuation, others, "", copies * cuts
        transposed_letter = letter.translate(self._transposes)
        for n, other in enumerate(path):
            # The path A letter B gives the path A, times the supertrace of B.
            if other == letter:
                split_off, key, factor = self.normal_form(path[n + 1 :] or self._units[letter])
                if factor:
                    yield path[:n], tuple(sorted(state + split_off)), key, factor
            # With the transposed letter in that place, it gives A times the transpose of B.
            if other == transposed_letter:
                tail, sign = self._transpose(path[n + 1 :])
                yield path[:n] + tail, state, "", sign

    def _longer_walks(self, walks: WalkSum, letter: str, choices: int) -> WalkSum:
        """Continue each walk through one more ``letter`` in every way. There are about so many ``choices``."""
        work = sum(_WALK_COST + len(coefficient) for coefficient in walks.values()) * choices
        # The more choices are left, the more steps like this one will follow.
        self.spend(work, ahead=work * (choices // 3))
        longer: WalkSum = defaultdict(dict)
        for (path, length, state), coefficient in walks.items():
            self.bar.update(0)
            for joined, others, key, factor in self._joins(path, state, letter):
                add_multiple(longer[joined, length + 1, others], coefficient, factor, key)
        return longer

    def _closed(self, walks: WalkSum, letters: MatrixLetters, letter: str = "", is_cycle: bool = False) -> StateSum:
        """
        Return the states that the walks leave when their two ends are paired, or are joined by ``letter``.

        If each walk ``is_cycle`` of the Weingarten sum, the variable for its length goes into the keys.
        """
        self.spend(sum(2 * _WALK_COST + len(coefficient) for coefficient in walks.values()))
        states: StateSum = defaultdict(dict)
        for (path, length, state), coefficient in walks.items():
            closed, key, factor = self.normal_form((path + letter) or self._units[letters.plain])
            if not factor:
                continue
            if is_cycle:
                key += chr(length)
            add_multiple(states[tuple(sorted(state + closed))], coefficient, factor, key)
        return states

    def wick_pairings(self, states: StateSum, letters: MatrixLetters, degree: int) -> StateSum:
        """Return the sum over all pairings of the ``letters``, in states that have ``degree`` of them."""
        return self._pair_rows(states, letters, degree, "")

    def weingarten_pairings(self, states: StateSum, letters: MatrixLetters, degree: int) -> StateSum:
        """Return the sum over all pairings of the rows and of the columns, in states with ``degree`` such letters."""
        states = self._pair_rows(states, letters, degree, letters.columns)
        return self._pair_columns(states, letters, degree // 2)

    def _pair_rows(self, states: StateSum, letters: MatrixLetters, degree: int, left_over: str) -> StateSum:
        """Return the sum over the pairings of the rows. Each pair leaves the letter ``left_over``."""
        if degree % 2:
            return {}
        pairs = degree // 2
        if letters.choices_per_pair == 1:
            # Each u is paired with a v, so there must be equally many.
            own = letters.plain, letters.transpose
            states = {state: c for state, c in states.items() if sum(map("".join(state).count, own)) == pairs}
        for remaining in reversed(range(pairs)):
            walks: WalkSum = defaultdict(dict)
            self._start_walks(states, letters.plain, walks)
            walks = self._longer_walks(walks, letters.inverse, letters.choices_per_pair * remaining + 1)
            states = self._closed(walks, letters, left_over)
        return states

    def _pair_columns(self, states: StateSum, letters: MatrixLetters, pairs: int) -> StateSum:
        """
        Return the sum over the pairings of the columns, in states that have ``pairs`` letters ``w``.

        Each round takes out one letter, either to continue a cycle or to start the next one.
        """
        walks: WalkSum = defaultdict(dict)
        for remaining in reversed(range(pairs)):
            self._start_walks(states, letters.columns, walks)
            states = self._closed(walks, letters, is_cycle=True)
            walks = self._longer_walks(walks, letters.columns, letters.choices_per_pair * remaining)
        return states

    def determinant_of_derivatives(self, states: StateSum, letters: MatrixLetters, degree: int, size: int) -> StateSum:
        r"""
        Return the image of states of this ``degree`` under `E_n = n! \det(\partial / \partial u)`, with `n` = ``size``.

        Let `p_k` be the trace of the `k`-th power of the matrix `\partial / \partial u`. It acts as a closed walk
        through `k` letters ``u``. Newton's identities build the determinant from these:
        `E_{n + 1} = \sum_{k \geq 1} (-n) (-n + 1) \cdots (-n + k - 2) \, p_k E_{n + 1 - k}`.
        """
        walks: WalkSum = {}
        for n in range(size):
            # The open walks get the factor -n, and an empty one starts at each state of E_n.
            walks = {walk: {key: -n * c for key, c in coefficient.items()} for walk, coefficient in walks.items()}
            for state, coefficient in states.items():
                add_multiple(walks.setdefault(("", n, state), {}), coefficient, 1)
            walks = self._longer_walks(walks, letters.plain, degree - n)
            states = self._closed(walks, letters)
        return states


def _least_rotation(string: str) -> str:
    return min([string[n:] + string[:n] for n in range(len(string))], default="")
