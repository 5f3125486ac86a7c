r"""
Characters, held as decompositions under the even part

A *decomposition* maps the highest weight of each simple module of the even part, such as `\mathfrak{so}(k_1) \oplus
\mathfrak{sp}(2k_2)`, to its multiplicity. It is far smaller than the list of all weights, which
:func:`weight_multiplicities` derives from it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cache, reduce
from itertools import accumulate, chain
from operator import itemgetter
from typing import Any

import numpy as np

from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import paced
from sage_uosp.algebras.root_datum import RawWeight, RootDatum, negative
from sage_uosp.representations.characters._freudenthal import dominant_multiplicities
from sage_uosp.representations.characters._weight_sums import WeightSum, denominator, reflect, sparse_roots

#: Integer multiplicities of weights, or of highest weights.
Multiplicities = dict[RawWeight, int]
#: A weight and a parity, and the multiplicities of such pairs.
Label = tuple[RawWeight, int]
Graded = dict[Label, int]

_BATCH = 10**6


def summed(terms: Iterable[tuple[Any, int]]) -> dict[Any, int]:
    """
    Return the nonzero sums of the multiplicities that belong to each key.

    EXAMPLES::

        sage: from sage_uosp.representations.characters.even_decomposition import summed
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

        sage: from sage_uosp.representations.characters.even_decomposition import by_parity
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
        sage: from sage_uosp.representations.characters.even_decomposition import from_the_top
        sage: list(from_the_top(SplitForm(1, 1), {((0,), 0): 1, ((1,), 1): 1}))
        [((1,), 1), ((0,), 0)]
    """
    order = sorted(sorted(terms, key=itemgetter(1)), key=lambda label: form.height_key(label[0]), reverse=True)
    return {label: terms[label] for label in order}


def _graded_sum(form: RootDatum, terms: Iterable[tuple[Label, int]], scale: int) -> WeightSum:
    """Return weights with their parities as one more coordinate."""
    return WeightSum.of((((*weight, odd), n) for (weight, odd), n in terms), form.rank + 1, scale)


def _graded_terms(total: WeightSum) -> Graded:
    return {(key[:-1], key[-1]): n for key, n in total.terms().items()}


def _straightened(form: RootDatum, parts: Iterable[WeightSum], scale: int) -> Graded:
    """Return the decomposition of the sum of Weyl's formula over any weights with parities."""
    rho, roots, total = (*form.even_rho, 0), sparse_roots(form.even_simple_roots), _graded_sum(form, [], scale)
    for part in parts:
        shifted = part.shifted(rho)
        shifted.columns[-1] *= shifted.columns[-1] == scale
        total = (total + shifted).straightened(roots)
        limits.COMPONENTS.check(len(total), "the module has at least {} even components")
    return _graded_terms(total.shifted(negative(rho)))


def _scale(*labels: Iterable[Label]) -> int:
    return 2 * denominator(weight for part in labels for weight, _ in part)


def decomposed(form: RootDatum, terms: Iterable[tuple[Label, int]]) -> Graded:
    """
    Return the decomposition of a module from its weights, with their parities and their multiplicities.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.characters.even_decomposition import decomposed
        sage: decomposed(SplitForm(1, 1), [(((1,), 1), 1), (((0,), 0), 1), (((-1,), 1), 1)])
        {((0,), 0): 1, ((1,), 1): 1}
    """
    weights = summed(terms)
    return _straightened(form, [_graded_sum(form, weights.items(), scale := _scale(weights))], scale)


def klimyk(form: RootDatum, products: Sequence[tuple[Graded, Graded]], done: int = 0) -> tuple[Graded, int]:
    """
    Return the decomposition of a sum of products, each of a decomposition and of all weights of a second factor.

    This is Klimyk's formula. The number of its terms is added to ``done``, checked against the limit, and returned too.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.characters.even_decomposition import klimyk
        sage: klimyk(SplitForm(0, 1), [({((1,), 1): 1}, {((1,), 1): 1, ((-1,), 1): 1})])
        ({((0,), 0): 1, ((2,), 0): 1}, 2)
    """
    work = sum(len(left) * len(right) for left, right in products)
    limits.KLIMYK_TERMS.check(done + work, "decomposing the product takes {} terms")
    scale = _scale(*chain.from_iterable(products))
    lefts, rights = (_graded_sum(form, (t for pair in products for t in pair[k].items()), scale) for k in (0, 1))
    # The terms of all products are numbered in turn, and taken in batches.
    heights, widths = (np.array([len(pair[k]) for pair in products], dtype=np.int64) for k in (0, 1))
    starts = [np.cumsum(sizes) - sizes for sizes in (heights * widths, heights, widths)]

    def batch(first: int) -> WeightSum:
        numbers = np.arange(first, min(first + _BATCH, work))
        k = np.searchsorted(starts[0], numbers, side="right") - 1
        i, j = np.divmod(numbers - starts[0][k], widths[k])
        return lefts.times(rights, (starts[1][k] + i, starts[2][k] + j))

    firsts = range(0, work, _BATCH)
    return _straightened(form, map(batch, paced(firsts, len(firsts), work / 10, "adding weights")), scale), done + work


def dualized(form: RootDatum, decomposition: Graded) -> Graded:
    """
    Return the decomposition of the dual module, whose highest weights are minus the lowest.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.characters.even_decomposition import dualized
        sage: dualized(SplitForm(6, 0), {((2, 1, 1), 0): 1})
        {((2, 1, -1), 0): 1}
    """
    total = _graded_sum(form, decomposition.items(), _scale(decomposition))
    total.columns[:-1] *= -1
    reflect(total.columns, sparse_roots(form.even_simple_roots))
    return _graded_terms(total)


def require_few_weights(form: RootDatum, tops: Collection[RawWeight]) -> None:
    """
    Refuse even components if the box around their weights is too large, and the sum of their dimensions too.

    EXAMPLES::

        sage: uosp(3, 0).simple_module([10^7]).character()
        Traceback (most recent call last):
        ...
        SizeLimitError: the character may have 20000001 terms, past the limit of 2e+06: ...
    """
    box = 1
    for row in (slice(form.m), slice(form.m, None)):
        reach = max((abs(entry) for weight in tops for entry in weight[row]), default=0)
        is_moved = any(any(root[row]) for root in form.even_simple_roots)
        box *= (int(2 * reach) + 1 if is_moved else len(tops)) ** len(range(form.rank)[row])
    for total in accumulate(map(form.even_dimension, tops)) if box > limits.WEIGHTS.value else ():
        limits.WEIGHTS.check(min(box, total), "the character may have {} terms")


def _orbits(is_even: bool) -> Callable[[RawWeight], list[RawWeight]]:
    """Return a function that lists the signed permutations of a row; if ``is_even``, with evenly many new signs."""

    @cache
    def signed(row: RawWeight, sign: int) -> list[RawWeight]:
        """Return the arrangements whose product has this sign, or all if it is 0."""
        if not row:
            return [()] * (sign >= 0)
        found = []
        for x, n in {x: n for n, x in enumerate(row)}.items():
            for side in (1, -1) if x else (1,):
                first = (side * x,)
                found += [first + rest for rest in signed(row[:n] + row[n + 1 :], sign * side)]
        return found

    return lambda top: signed(tuple(map(abs, top)), is_even * ((top[-1] > 0) - (top[-1] < 0)))


def weight_multiplicities(form: RootDatum, decomposition: Mapping[RawWeight, int]) -> Multiplicities:
    """
    Return the multiplicities of all weights: for so and sp from the dominant ones, and else by Demazure's formula.

    EXAMPLES::

        sage: from sage_uosp.algebras.split import SplitForm
        sage: from sage_uosp.representations.characters.even_decomposition import weight_multiplicities
        sage: weight_multiplicities(SplitForm(0, 1), {(2,): 1, (0,): 1})
        {(-2,): 1, (0,): 2, (2,): 1}
    """
    limits.ROOT_RANK.check(form.rank, "all weights are asked for at the rank {}", limits.WEIGHTS.way_out)
    require_few_weights(form, decomposition)
    is_so_or_sp = form is form.whole and form.family.is_self_dual and not all(form.sizes)
    if is_so_or_sp and form.rank > 2:
        orbit = _orbits(form.k1 % 2 == 0 and not form.k2)
        return {weight: n for top, n in dominant_multiplicities(form, decomposition).items() for weight in orbit(top)}
    # The operators are idempotent, and a power of a Coxeter element contains the longest element.
    roots, rounds = form.even_simple_roots, max(form.m, form.rank - form.m)
    total = WeightSum.of(decomposition.items(), form.rank, denominator(decomposition))
    for _ in paced(range(rounds), rounds, 1000 * rounds * len(roots) * len(total), "character"):
        before, total = total, reduce(WeightSum.demazure, roots, total)
        if np.array_equal(before.columns, total.columns) and np.array_equal(before.numbers, total.numbers):
            break
    return total.terms()
