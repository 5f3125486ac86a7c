r"""
Characters, held as decompositions under so + sp

A *decomposition* maps the highest weight of each simple module of `\mathfrak{so}(k_1) \oplus \mathfrak{sp}(2k_2)` to
its multiplicity. It is far smaller than the list of all weights, which :func:`weight_multiplicities` derives from it.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_uosp._core import limits
from sage_uosp._core.progress import progress_bar
from sage_uosp.algebras.split import Coordinates, SplitForm, minus, plus
from sage_uosp.algebras.weights import orthogonal_dimension, shifted_weight, symplectic_dimension

#: Integer multiplicities of weights, or of highest weights.
Multiplicities = dict[Coordinates, int]

MAX_WEIGHTS = limits.WEIGHTS.value


def compact(weight: Iterable[Any]) -> Coordinates:
    """
    Return the weight with its integers as Python's, which are faster.

    EXAMPLES::

        sage: from sage_uosp.representations.characters import compact
        sage: compact([2/2, 1/2])
        (1, 1/2)
    """
    return tuple(entry if type(entry) is int or entry.denominator() != 1 else int(entry) for entry in weight)


def _nonzero(terms: Iterable[tuple[Coordinates, int]]) -> Multiplicities:
    total: Multiplicities = defaultdict(int)
    for weight, multiplicity in terms:
        total[weight] += multiplicity
    return {weight: multiplicity for weight, multiplicity in total.items() if multiplicity}


def _alternate(row: Coordinates, type_d: bool) -> tuple[int, Coordinates]:
    """Return the sign of the Weyl group element that makes ``row`` strictly dominant, and the result; 0 on a wall."""
    sizes = [abs(entry) for entry in row]
    if len(set(sizes)) < len(row) or (0 in sizes and not type_d):
        return 0, row
    negatives = sum(entry < 0 for entry in row) % 2
    inversions = sum(a < b for n, a in enumerate(sizes) for b in sizes[n + 1 :])
    sizes.sort(reverse=True)
    if type_d and negatives:
        sizes[-1], negatives = -sizes[-1], 0
    return -1 if (inversions + negatives) % 2 else 1, tuple(sizes)


def _even_rho(form: SplitForm) -> Coordinates:
    return compact(
        [*shifted_weight(form.k1, 0, [0] * form.m, [])[0], *shifted_weight(0, form.k2, [], [0] * form.k2)[1]]
    )


def straighten(form: SplitForm, terms: Iterable[tuple[Coordinates, int]]) -> Multiplicities:
    """
    Return the decomposition of the sum of Weyl's formula over any weights, with their multiplicities.

    For the weights of a module, that is the decomposition of the module.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.characters import straighten
        sage: straighten(SplitForm(0, 1), [((2,), 1), ((0,), 2), ((-2,), 1)])
        {(0,): 1, (2,): 1}
    """
    rho = _even_rho(form)

    def dominant(weight: Coordinates, multiplicity: int) -> tuple[Coordinates, int]:
        shifted = plus(weight, rho)
        (a, s), (b, t) = _alternate(shifted[: form.m], form.k1 % 2 == 0), _alternate(shifted[form.m :], False)
        return compact(minus(s + t, rho)), a * b * multiplicity

    return _nonzero(dominant(*term) for term in _nonzero(terms).items())


def kac_decomposition(form: SplitForm, weight: Coordinates) -> Multiplicities:
    r"""
    Return the decomposition of the simple module with a typical highest weight `\Lambda`, by Kac's formula.

    The character is `\prod_\beta (e^{\beta/2} + e^{-\beta/2})`, over the positive odd roots, times Weyl's formula for
    so + sp with `\Lambda + \rho` in its numerator.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.characters import kac_decomposition
        sage: kac_decomposition(SplitForm(3, 1), (0, 2))
        {(0, 2): 1, (1, 0): 1, (1, 1): 1}
    """
    m, half = form.m, QQ(1) / 2
    s, t = shifted_weight(form.k1, form.k2, weight[:m], weight[m:])
    terms = {compact(s + t): 1}

    # The coordinates that the remaining factors no longer move are straightened at once, which keeps the sum short.
    def times(steps: list[Coordinates], so_done: int, sp_done: int) -> Iterable[tuple[Coordinates, int]]:
        for (old, multiplicity), step in product(terms.items(), steps):
            new = plus(old, step)
            a, s = _alternate(new[:so_done], form.k1 % 2 == 0)
            b, t = _alternate(new[m : m + sp_done], False)
            if a * b:
                yield compact(s + new[so_done:m] + t + new[m + sp_done :]), a * b * multiplicity

    with progress_bar((m + form.k1 % 2) * form.k2, "Kac's formula") as bar:
        for q, p in product(range(-(form.k1 % 2), m), range(form.k2)):
            if q < 0:
                steps = [form.unit(m + p, sign * half) for sign in (1, -1)]
            else:
                steps = [form.unit(position, sign) for position in (q, m + p) for sign in (1, -1)]
            terms = _nonzero(times(steps, q + 1 if p == form.k2 - 1 else 0, p + 1))
            bar.update()
    rho = _even_rho(form)
    return {compact(minus(shifted, rho)): multiplicity for shifted, multiplicity in terms.items()}


def even_dimension(form: SplitForm, weight: Coordinates) -> Integer:
    """
    Return the dimension of the simple module of so + sp with the highest weight ``weight``.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.characters import even_dimension
        sage: even_dimension(SplitForm(3, 1), (1, 1))
        6
    """
    row = [QQ(entry) for entry in weight]
    return orthogonal_dimension(form.k1, row[: form.m]) * symplectic_dimension(row[form.m :])


def _demazure(terms: Multiplicities, root: Coordinates) -> Multiplicities:
    """Return the image under Demazure's operator, which turns a weight into the string down to its reflection."""
    support = [(n, entry) for n, entry in enumerate(root) if entry]
    square = sum(entry * entry for _, entry in support)
    strings: dict[Coordinates, Counter[int]] = defaultdict(Counter)
    for weight, multiplicity in terms.items():
        label = int(2 * sum(weight[n] * entry for n, entry in support)) // square
        middle = list(weight)
        for n, entry in support:
            middle[n] -= label // 2 * entry
        if label != -1:
            strings[tuple(middle)][label if label >= 0 else -label - 2] += multiplicity if label >= 0 else -multiplicity
    result = {}
    for centre, ends in strings.items():
        total, moved = 0, list(centre)
        for label in range(max(ends), -1, -2):
            total += ends[label]
            for height in (label // 2, -label // 2) if total else ():
                for n, entry in support:
                    moved[n] = centre[n] + height * entry
                result[tuple(moved)] = total
    return result


def weight_multiplicities(form: SplitForm, decomposition: Mapping[Coordinates, int]) -> Multiplicities:
    """
    Return the multiplicities of all weights, by Demazure's formula.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.characters import weight_multiplicities
        sage: weight_multiplicities(SplitForm(0, 1), {(2,): 1, (0,): 1})
        {(-2,): 1, (0,): 2, (2,): 1}
    """
    rows = (slice(form.m), slice(form.m, None))
    reach = [max((abs(entry) for weight in decomposition for entry in weight[row]), default=0) for row in rows]
    box = (len(decomposition) if form.k1 == 2 else 2 * reach[0] + 1) ** form.m * (2 * reach[1] + 1) ** form.k2
    bound = min(ZZ(box), sum(even_dimension(form, weight) for weight in decomposition))
    limits.WEIGHTS.check(bound, "the character may have up to {} terms")
    # The operators are idempotent, and this power of a Coxeter element contains the longest element.
    word = form.even_simple_roots * max(form.m, form.k2)
    terms = dict(decomposition)
    with progress_bar(len(word), "character") as bar:
        for root in word:
            terms = _demazure(terms, root)
            bar.update()
    return terms


def restricted_decomposition(form: SplitForm, decomposition: Mapping[Coordinates, int]) -> Multiplicities:
    """
    Return the decomposition after the bosonic size drops by one: the so rows that lie between the old entries.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.characters import restricted_decomposition
        sage: restricted_decomposition(SplitForm(4, 0), {(2, -1): 1})
        {(1,): 1, (2,): 1}
    """
    ranges = {}
    for weight in decomposition:
        row = weight[: form.m]
        lows = [*map(abs, row[1:]), *(-entry for entry in row[-1:] if form.k1 % 2)]
        ranges[weight] = [(low, int(high - low) + 1) for low, high in zip(lows, row)]
    number = sum(prod(length for _, length in bounds) for bounds in ranges.values())
    limits.WEIGHTS.check(number, "the restriction has {} even components", "its dimension and its vectors still work")
    return _nonzero(
        (row + weight[form.m :], multiplicity)
        for weight, multiplicity in decomposition.items()
        for row in product(*([low + n for n in range(length)] for low, length in ranges[weight]))
    )
