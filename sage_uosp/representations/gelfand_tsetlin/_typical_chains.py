"""
Whether a module of uosp and all the factors of its restrictions down the chain are typical
"""

from __future__ import annotations

from itertools import product

from sage.rings.integer_ring import ZZ

from sage_uosp.algebras.root_datum import RawWeight
from sage_uosp.algebras.split import SplitForm
from sage_uosp.algebras.weights import atypical_roots


def require_typical(form: SplitForm, top: RawWeight, where: str, advice: str = "") -> None:
    """Refuse an atypical highest weight. The message says ``where`` it occurs, and ends with the ``advice``."""
    so, sp = top[: form.m], top[form.m :]
    roots = atypical_roots(form.k1, form.k2, so, sp)
    if roots:
        raise ValueError(
            f"patterns index a basis only if every step of the chain is typical, but {where} so = {list(so)} and "
            f"sp = {list(sp)}, which is atypical for the root {roots[0]}; simple_module has a weight basis{advice}"
        )


def _weight_with_equal_entries(form: SplitForm, top: RawWeight, d: int, q: int, p: int) -> RawWeight | None:
    r"""
    Return the largest weight of the size ``d`` in the chain that has `s_q = t_p`, or ``None`` if the ranges of these
    two entries do not meet. Both indices count from 0.

    In a row of the chain, each entry takes all the values of an interval.
    """
    so, sp = top[: form.m], top[form.m :]
    steps = form.k1 - d
    m = d // 2
    # An entry t_p is positive, and it equals s_q if mu_q - lambda_p is this gap.
    gap = form.k2 - p - d + q + 1
    # By interlacing, mu_q falls no further than to the entry that is as many places on as there are steps.
    least_mu = abs(so[q + steps]) if q + steps < form.m else 0
    # Each step takes at most 1 from lambda_p, and a typical row has lambda_p >= m.
    least_lambda = max(sp[p] - steps, m)
    mu = min(so[q], sp[p] + gap)
    if mu < max(least_mu, least_lambda + gap):
        return None
    new_so = [*so[:q], *(min(x, mu) for x in so[q:m])]
    new_sp = [*sp[:p], *(min(x, mu - gap) for x in sp[p:])]
    return (*new_so, *new_sp)


def require_typical_chain(form: SplitForm, top: RawWeight) -> None:
    """Refuse a typical highest weight that has an atypical factor further down the chain, and name the first step."""
    if not all(mu in ZZ for mu in top[: form.m]):
        return  # Then no s differs from a t by an integer.
    for d in range(form.k1 - 1, 1, -1):
        for q, p in product(range(d // 2), range(form.k2)):
            weight = _weight_with_equal_entries(form, top, d, q, p)
            if weight is not None:
                where = f"the step from uosp({d + 1}|{2 * form.k2}) to uosp({d}|{2 * form.k2}) gives a factor with"
                require_typical(SplitForm(d, form.k2), weight, where)
