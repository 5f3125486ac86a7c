"""
Integrals and moments of a function of independent matrices and vectors, from the user's arguments to the result
"""

from __future__ import annotations

import inspect
from collections.abc import Sequence
from typing import Any

from sage.structure.element import Element

from sage_uosp._core.numbers.rings import symbolic_ring
from sage_uosp._core.support.caller import warn_at_caller
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.groups.supergroup import MatrixSupergroup
from sage_uosp.integration.eigenvalues import as_expression
from sage_uosp.integration.exact import _least_sizes
from sage_uosp.integration.exact._entrywise import Entrywise
from sage_uosp.integration.exact._measures import HaarMeasure, Measure, ProductMeasure, RandomSpace
from sage_uosp.integration.exact.integrands import Integrand, _is_function
from sage_uosp.integration.polynomials._corners import CornerWatch, watching_corners
from sage_uosp.integration.polynomials._lazy_products import TracePolynomial
from sage_uosp.integration.volumes import _DECAYING_FUNCTIONS


def number_of_arguments(f: Any) -> int:
    """Return how many positional arguments without a default an integrand has, but at least 1."""
    try:
        parameters = inspect.signature(f).parameters.values() if _is_function(f) else ()
    except (TypeError, ValueError):
        return 1  # A compiled function may not tell.
    positional = (x for x in parameters if x.kind in (x.POSITIONAL_ONLY, x.POSITIONAL_OR_KEYWORD))
    return max(sum(x.default is x.empty for x in positional), 1)


def _measure_of(space: object, noun: str) -> Measure:
    if isinstance(space, RandomSpace):
        return space._measure
    if not isinstance(space, MatrixSupergroup):
        raise TypeError(f"others must list groups, Gaussian ensembles or Gaussian vectors, not {space!r:.60}")
    raw_form(space).family.require_compact(f"a polynomial has no {noun} over it", _DECAYING_FUNCTIONS)
    return HaarMeasure.of(space)


def _product_measure(space: object, f: Any, others: Any, noun: str) -> ProductMeasure:
    """Return the measure of the arguments of ``f``. The first lies in ``space``, and by default so do the others."""
    first = _measure_of(space, noun)
    if others is None:
        return ProductMeasure([first] * number_of_arguments(f))
    spaces = others if isinstance(others, (list, tuple)) else [others]
    factors = [first, *(_measure_of(other, noun) for other in spaces)]
    if spaces and not _is_function(f):
        raise TypeError(f"with others, the integrand must be a function of {len(factors)} arguments")
    if number_of_arguments(f) > len(factors):
        raise TypeError(f"the integrand has {number_of_arguments(f)} arguments, but there are {len(factors)} spaces")
    return ProductMeasure(factors)


def read_integrand(measure: ProductMeasure, f: object) -> Entrywise:
    """Read an integrand, with a warning if it has a meaning on only one of the two components of a group."""
    entries = Entrywise.of(measure.domain, f, measure.arguments, measure.variances)
    if any(integrand._is_on_one_component for integrand in entries.integrands):
        whole = [x.domain for x in measure.factors if x.domain._has_two_components() and not x.is_connected]
        if whole:
            warn_at_caller(
                "the integrand holds Wigner functions of a module on which no reflection acts, so on the other "
                f"component of {whole[0].owner()} it is only a polynomial that continues them: use "
                "G.identity_component()"
            )
    return entries


def integrated(entries: Entrywise, measure: ProductMeasure, scale: Any, power: Any) -> Any:
    r"""Return the values of a measure on some entries, times ``scale`` and `\pi` to the ``power``."""

    def value(integrand: Integrand) -> Element:
        integrand.contract(measure)
        return integrand.integrate(measure.plain, scale, power)

    return entries.mapped(value)


def integral(space: object, f: object, normalized: bool, others: object) -> Any:
    """Return the integral over ``space``, and over the spaces of the further arguments of ``f``."""
    measure = _product_measure(space, f, others, "integral")
    scale = measure.scale(normalized)
    # At a fixed size every sum is whole, even inside the integrand of a moment.
    with watching_corners(None):
        return integrated(read_integrand(measure, f), measure, *scale)


def moment(space: object, f: object, M: object, least_size: bool, traces: str | None, others: object) -> Any:
    """Return the mean as a function of the size ``M`` of all the arguments, and with ``least_size`` where it holds."""
    measure = _product_measure(space, f, others, "mean")
    if traces is not None and not (isinstance(traces, str) and traces in ("full", "corner")):
        raise ValueError(f"traces must be 'full' or 'corner', not {traces!r:.60}")
    size = symbolic_ring().var("M") if M is None else as_expression(M, "M")
    is_whole = traces == "full"
    entries = _read_whole_integrand(measure, f) if is_whole else _read_corner_integrand(measure, f, traces == "corner")
    if M is None and any(integrand._has_parameter("M") for integrand in entries.integrands):
        warn_at_caller(
            "the integrand holds the variable M, which is taken for the size of the group: pass M=var('M') if that "
            "is meant, and otherwise another symbol for the size"
        )

    def mean(integrand: Any) -> Element:
        if is_whole:
            factors = _least_sizes.whole_measures(measure, integrand, size)
        else:
            factors = [factor.at_symbolic_size(integrand.degree) for factor in measure.factors]
        symbolic = ProductMeasure(factors)
        integrand.contract(symbolic)
        return integrand.mean(symbolic, size)

    means = entries.mapped(mean)
    if least_size:
        find_sizes: Any = _least_sizes.whole_sizes if is_whole else _least_sizes.corner_sizes
        return means, _least_sizes.largest(find_sizes(measure, entries.integrands))
    if not is_whole and any(factor.is_connected for factor in measure.factors):
        _warn_of_components(measure, entries.integrands)
    return means


def _read_whole_integrand(measure: ProductMeasure, f: object) -> Entrywise:
    # An integral at a fixed size need not wait for this import.
    from sage_uosp.integration.exact._whole_traces import read_whole_integrand

    return read_whole_integrand(measure, f)


def _read_corner_integrand(measure: ProductMeasure, f: object, is_chosen: bool) -> Entrywise:
    """Read an integrand at the size of the group. Unless that meaning ``is_chosen``, warn if a sum feels it."""
    # The products of a vector are not watched, so one counts as a sum from the start.
    has_vector = any(factor.is_vector for factor in measure.factors)
    watch = None if is_chosen else CornerWatch(has_seen_sum=has_vector)
    with watching_corners(watch):
        entries = read_integrand(measure, f)
        # A polynomial that was built before shows only those sums that are still supertraces.
        for integrand in entries.integrands:
            if isinstance(integrand._form, TracePolynomial):
                integrand._form.report_sums()
    if watch and watch.has_seen_sum:
        warn_at_caller(
            "a trace, a product of matrices or a determinant in this moment runs only over the rows of "
            f"{measure.domain}, a corner of the matrix of size M: pass traces='corner' if that is meant, or "
            "traces='full' for sums over all M rows"
        )
    return entries


def _warn_of_components(measure: ProductMeasure, integrands: Sequence[Integrand]) -> None:
    """Warn if a moment over an identity component need not be the mean over that group itself."""
    for factor, (bosonic, _) in zip(measure.factors, _least_sizes.corner_sizes(measure, integrands)):
        if bosonic > factor.domain.k1:
            title = raw_form(factor.domain.owner().identity_component()).title
            warn_at_caller(
                f"this moment holds from k1 = {bosonic} on: on {title} itself the integrand may tell the two "
                "components apart, so use integral there"
            )
            return
