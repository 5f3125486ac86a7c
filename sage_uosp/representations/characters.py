r"""
Characters, held as decompositions under the even part

A *decomposition* maps the highest weight of each simple module of the even part, such as `\mathfrak{so}(k_1) \oplus
\mathfrak{sp}(2k_2)`, to its multiplicity. It is far smaller than the list of all weights, which
:func:`weight_multiplicities` derives from it.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from typing import Any

from sage.misc.misc_c import prod
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_uosp._core import limits
from sage_uosp._core.progress import paced, progress_bar
from sage_uosp.algebras.root_datum import Coordinates, RootDatum, compact, minus, plus
from sage_uosp.algebras.split import SplitForm, alternate
from sage_uosp.algebras.weights import shifted_weight

#: Integer multiplicities of weights, or of highest weights.
Multiplicities = dict[Coordinates, int]
#: A weight and a parity, and the multiplicities of such pairs.
Label = tuple[Coordinates, int]
Graded = dict[Label, int]

MAX_WEIGHTS = limits.WEIGHTS.value


def summed(terms: Iterable[tuple[Any, int]]) -> dict[Any, int]:
    """
    Return the nonzero sums of the multiplicities that belong to each key.

    EXAMPLES::

        sage: from sage_uosp.representations.characters import summed
        sage: summed([('a', 1), ('b', 2), ('a', -1)])
        {'b': 2}
    """
    total: dict[Any, int] = defaultdict(int)
    for key, multiplicity in terms:
        total[key] += multiplicity
    return {key: multiplicity for key, multiplicity in total.items() if multiplicity}


def by_parity(function: Callable[[Multiplicities], Multiplicities], terms: Graded) -> Graded:
    """
    Apply a linear operation on characters to the even part and to the odd part.

    EXAMPLES::

        sage: from sage_uosp.representations.characters import by_parity
        sage: by_parity(lambda terms: {(): sum(terms.values())}, {((1,), 1): 1, ((0,), 0): 1, ((-1,), 1): 1})
        {((), 0): 1, ((), 1): 2}
    """
    parts = [{weight: n for (weight, odd), n in terms.items() if odd == parity} for parity in (0, 1)]
    return {(weight, parity): n for parity, part in enumerate(parts) if part for weight, n in function(part).items()}


def from_the_top(form: RootDatum, terms: Mapping[Label, Any]) -> dict[Label, Any]:
    """
    Return a dictionary sorted by decreasing weights. For one weight, the even part comes first.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.characters import from_the_top
        sage: list(from_the_top(SplitForm(1, 1), {((0,), 0): 1, ((1,), 1): 1}))
        [((1,), 1), ((0,), 0)]
    """
    order = sorted(terms, key=lambda label: (form.height_key(label[0]), -label[1]), reverse=True)
    return {label: terms[label] for label in order}


def straighten(form: RootDatum, terms: Iterable[tuple[Coordinates, int]]) -> Multiplicities:
    """
    Return the decomposition of the sum of Weyl's formula over any weights, with their multiplicities.

    For the weights of a module, that is the decomposition of the module.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.characters import straighten
        sage: straighten(SplitForm(0, 1), [((2,), 1), ((0,), 2), ((-2,), 1)])
        {(0,): 1, (2,): 1}
    """
    rho = form.even_rho

    def dominant(weight: Coordinates, multiplicity: int) -> tuple[Coordinates, int]:
        sign, shifted = form.dominant(plus(weight, rho))
        return compact(minus(shifted, rho)), sign * multiplicity

    return summed(dominant(*term) for term in summed(terms).items())


def decomposed(form: RootDatum, terms: Iterable[tuple[Label, int]]) -> Graded:
    """
    Return :func:`straighten` of weights with parities.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.characters import decomposed
        sage: decomposed(SplitForm(1, 1), [(((1,), 1), 1), (((0,), 0), 1), (((-1,), 1), 1)])
        {((0,), 0): 1, ((1,), 1): 1}
    """
    return by_parity(lambda part: straighten(form, part.items()), summed(terms))


def klimyk(form: RootDatum, products: Sequence[tuple[Graded, Graded]], done: int = 0) -> tuple[Graded, int]:
    """
    Return the decomposition of a sum of products, each of a decomposition and of all weights of a second factor.

    This is Klimyk's formula. The number of its terms is added to ``done``, checked against the limit, and returned too.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.characters import klimyk
        sage: klimyk(SplitForm(0, 1), [({((1,), 1): 1}, {((1,), 1): 1, ((-1,), 1): 1})])
        ({((0,), 0): 1, ((2,), 0): 1}, 2)
    """
    work = sum(len(left) * len(right) for left, right in products)
    limits.KLIMYK_TERMS.check(done + work, "decomposing the product takes {} terms")
    rows = [(label, m, right) for left, right in products for label, m in left.items()]
    terms = (
        ((plus(a, b), p ^ q), m * n)
        for (a, p), m, right in paced(rows, len(rows), work, "adding weights")
        for (b, q), n in right.items()
    )
    return decomposed(form, terms), done + work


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
            a, s = alternate(new[:so_done], form.k1 % 2 == 0)
            b, t = alternate(new[m : m + sp_done], False)
            if a * b:
                yield compact(s + new[so_done:m] + t + new[m + sp_done :]), a * b * multiplicity

    with progress_bar((m + form.k1 % 2) * form.k2, "Kac's formula") as bar:
        for q, p in product(range(-(form.k1 % 2), m), range(form.k2)):
            if q < 0:
                steps = [form.unit(m + p, sign * half) for sign in (1, -1)]
            else:
                steps = [form.unit(position, sign) for position in (q, m + p) for sign in (1, -1)]
            terms = summed(times(steps, q + 1 if p == form.k2 - 1 else 0, p + 1))
            bar.update()
    rho = form.even_rho
    return {compact(minus(shifted, rho)): multiplicity for shifted, multiplicity in terms.items()}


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


def weight_multiplicities(form: RootDatum, decomposition: Mapping[Coordinates, int]) -> Multiplicities:
    """
    Return the multiplicities of all weights, by Demazure's formula.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.characters import weight_multiplicities
        sage: weight_multiplicities(SplitForm(0, 1), {(2,): 1, (0,): 1})
        {(-2,): 1, (0,): 2, (2,): 1}
    """
    box = 1
    for row in (slice(form.m), slice(form.m, None)):
        reach = max((abs(entry) for weight in decomposition for entry in weight[row]), default=0)
        is_moved = any(any(root[row]) for root in form.even_simple_roots)
        box *= (int(2 * reach) + 1 if is_moved else len(decomposition)) ** len(range(form.rank)[row])
    bound = min(ZZ(box), sum(map(form.even_dimension, decomposition)))
    limits.WEIGHTS.check(bound, "the character may have up to {} terms")
    # The operators are idempotent, and this power of a Coxeter element contains the longest element.
    word = list(form.even_simple_roots) * max(form.m, form.rank - form.m)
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
    return summed(
        (row + weight[form.m :], multiplicity)
        for weight, multiplicity in decomposition.items()
        for row in product(*([low + n for n in range(length)] for low, length in ranges[weight]))
    )
