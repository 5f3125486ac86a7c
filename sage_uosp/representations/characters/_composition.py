"""
The composition factors of a module, from its even components
"""

from __future__ import annotations

from functools import partial

import numpy as np

from sage_uosp._core.support.progress import progress_bar
from sage_uosp.algebras.root_datum import RootDatum
from sage_uosp.representations.characters._simple_characters import sum_of_simples
from sage_uosp.representations.characters._weight_sums import WeightSum, common_denominator
from sage_uosp.representations.characters.even_decomposition import Graded, Multiplicities, by_parity, from_the_top


def _simple_factors(datum: RootDatum, is_virtual: bool, decomposition: Multiplicities) -> Multiplicities:
    """
    Return the simple factors of a module that has one parity for each weight.

    The positive odd roots all change the sum of the delta coordinates in the same way, and a simple module has only one
    even component with the extreme sum. So all such components are highest weights, and are taken off together.
    """
    scale = 2 * common_denominator(decomposition)
    remainder = WeightSum.of(decomposition.items(), datum.rank, scale)
    odd_simple_roots = [root for root in datum.simple if datum.parity(root)]
    direction = sum(odd_simple_roots[0][datum.m :])

    factors: Multiplicities = {}
    with progress_bar(None, "composition factors", unit=" factors") as bar:
        while len(remainder):
            degrees = direction * remainder.weights[datum.m :].sum(axis=0)
            tops = remainder[np.flatnonzero(degrees == degrees.max())].terms()
            factors.update(tops)
            negated_tops = {top: -multiplicity for top, multiplicity in tops.items()}
            remainder += sum_of_simples(datum, negated_tops, scale, len(remainder))
            remainder = remainder.merged()
            if not is_virtual and (remainder.coefficients < 0).any():
                raise RuntimeError("the character is no sum of simple characters: please report this")
            bar.update(len(tops))
    return factors


def _with_relative_parities(datum: RootDatum, terms: Graded) -> Graded:
    """Add the default parity of each weight to the parity of its term. Doing so twice changes nothing."""
    return {(weight, parity ^ datum.parity(weight)): n for (weight, parity), n in terms.items()}


def composition_labels(datum: RootDatum, decomposition: Graded, is_virtual: bool = False) -> Graded:
    """
    Return the highest weights and the parities of the simple factors of a module, from the top.

    A virtual module is a difference of two, so its multiplicities may be negative.
    """
    if not all(datum.sizes):
        return from_the_top(datum, decomposition)
    # All components of a simple module have the same relative parity, so the two parities can be taken apart.
    relative_components = _with_relative_parities(datum, decomposition)
    relative_factors = by_parity(partial(_simple_factors, datum, is_virtual), relative_components)
    return from_the_top(datum, _with_relative_parities(datum, relative_factors))
