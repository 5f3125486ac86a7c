"""
The composition factors of a module, from its even components
"""

from __future__ import annotations

from functools import partial

import numpy as np

from sage_uosp._core.support.progress import progress_bar
from sage_uosp.algebras.root_datum import RootDatum
from sage_uosp.representations.characters._simple_characters import sum_of_simples
from sage_uosp.representations.characters._weight_sums import WeightSum, denominator
from sage_uosp.representations.characters.even_decomposition import Graded, Multiplicities, by_parity, from_the_top


def _factors_of(form: RootDatum, is_virtual: bool, decomposition: Multiplicities) -> Multiplicities:
    """
    Return the simple factors of a module that has one parity for each weight.

    The positive odd roots all change the sum of the delta coordinates in the same way, and a simple module has only one
    even component with the extreme sum. So all such components are highest weights, and are taken off together.
    """
    scale, found = 2 * denominator(decomposition), {}
    rest = WeightSum.of(decomposition.items(), form.rank, scale)
    odd_root = next(filter(form.parity, form.simple))
    sign = sum(odd_root[form.m :])
    with progress_bar(None, "composition factors", unit=" factors") as bar:
        while len(rest):
            degrees = sign * rest.columns[form.m :].sum(axis=0)
            found.update(layer := rest[np.flatnonzero(degrees == degrees.max())].terms())
            rest += sum_of_simples(form, {top: -n for top, n in layer.items()}, scale, len(rest))
            rest = rest.straightened()
            if not is_virtual and (rest.numbers < 0).any():
                raise RuntimeError("the character is no sum of simple characters: please report this")
            bar.update(len(layer))
    return found


def composition_labels(form: RootDatum, decomposition: Graded, is_virtual: bool = False) -> Graded:
    """
    Return the highest weights and the parities of the simple factors of a module, from the top.

    A virtual module is a difference of two, so its multiplicities may be negative.
    """

    def shifted(terms: Graded) -> Graded:
        return {(weight, odd ^ form.parity(weight)): n for (weight, odd), n in terms.items()}

    if all(form.sizes):
        decomposition = shifted(by_parity(partial(_factors_of, form, is_virtual), shifted(decomposition)))
    return from_the_top(form, decomposition)
