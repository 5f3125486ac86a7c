"""
Gaussian means
"""

from __future__ import annotations

from typing import Any

from benchmarks.harness import Comparison, compare
from sage_uosp import UnitarySupergroup, UOSp
from sage_uosp.base.optional import start_sage

sage = start_sage()


def _twelfth_power(s: Any) -> Any:
    return (s**12).supertrace()


def symmetric_twelfth_power() -> Comparison:
    """Time the mean and the moment together. With M = 1, the mean is that of one normal number."""

    def job() -> Any:
        E = UOSp(5, 4).gaussian_ensemble()
        return E.mean(_twelfth_power), E.moment(_twelfth_power, sage.SR.var("M"))

    def agree(values: Any) -> bool:
        mean, moment = values
        return bool(mean == moment.subs(M=1) == sage.prod(range(1, 12, 2)))

    name = "Gaussian mean of str s^12 over symmetric (5|4) supermatrices, and its polynomial in M, cold"
    return compare(name, job, agree=agree, target_seconds=2, repeat=1)


def hermitian_twelfth_power() -> Comparison:
    """Time the moment, against the formula of Harer and Zagier."""
    M = sage.SR.var("M")
    expected = sage.prod(range(1, 12, 2)) * sum(2**k * sage.binomial(6, k) * sage.binomial(M, k + 1) for k in range(7))
    return compare(
        "Gaussian mean of str s^12 over Hermitian supermatrices at a symbolic size, cold",
        lambda: UnitarySupergroup(2, 2).gaussian_ensemble().moment(_twelfth_power, M),
        agree=lambda value: (value - expected).expand().is_trivial_zero(),
        target_seconds=2,
        repeat=1,
    )


JOBS = [symmetric_twelfth_power, hermitian_twelfth_power]
