"""
The sizes at which a moment is the mean
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

from sage.rings.integer_ring import ZZ
from sage.structure.element import Expression

from sage_uosp._core.families import Sizes
from sage_uosp._core.numbers.user_input import unwrapped
from sage_uosp.integration.exact._measures import Measure, ProductMeasure
from sage_uosp.integration.exact.integrands import Integrand
from sage_uosp.integration.weingarten.orthogonal import Monomial

if TYPE_CHECKING:
    from sage_uosp.integration.exact._whole_traces import WholeIntegrand


def largest(sizes: Iterable[Sizes]) -> Sizes:
    """Return the least size that is at least each of some."""
    bosonic, fermionic = zip((0, 0), *sizes)
    return max(bosonic), max(fermionic)


def corner_sizes(measure: ProductMeasure, integrands: Sequence[Integrand]) -> list[Sizes]:
    """
    Return for each argument the least size that holds all terms at once, and at which none tells the components apart.

    The rows and the columns that occur may be renumbered, in the same way in every term.
    """
    degrees = set().union(*(integrand.contracted_degrees for integrand in integrands))
    parts = [measure.domain._split(monomial) for integrand in integrands for monomial in integrand.monomials()]
    return [_corner_size(factor, degrees, [split[n] for split in parts]) for n, factor in enumerate(measure.factors)]


def _corner_size(measure: Measure, contracted_degrees: set[int], monomials: Sequence[Monomial]) -> Sizes:
    domain = measure.domain
    k1 = domain.k1
    bosonic = 0
    fermionic = 0
    # A supertrace runs over all rows of this group.
    for degree in contracted_degrees:
        may_tell_components = measure.is_connected and domain.may_tell_components(degree)
        bosonic = max(bosonic, k1 + 1 if may_tell_components else k1)
        fermionic = domain.sizes[1]
    all_rows: set[int] = set()
    all_columns: set[int] = set()
    for monomial in monomials:
        # An entry and its conjugate have the same row and the same column.
        rows = Counter(max(i, ~i) for i, _ in monomial)
        columns = Counter(max(j, ~j) for _, j in monomial)
        all_rows.update(rows)
        all_columns.update(columns)
        if measure.is_connected:
            determinant_size = _determinant_size(rows, columns, k1)
            if determinant_size:
                bosonic = max(bosonic, determinant_size + 1)
    # Only a group is invariant under permutations of its rows alone.
    renumbered = [all_rows, all_columns]
    if not domain._is_group:
        renumbered = [all_rows if measure.is_vector else all_rows | all_columns]
    # The fermionic rows come in sets of this many, which stay together.
    step = domain.family.fermionic_step
    for used in renumbered:
        fermionic_sets = {(index - k1) // step for index in used if index >= k1}
        bosonic = max(bosonic, sum(index < k1 for index in used))
        fermionic = max(fermionic, step * len(fermionic_sets))
    return bosonic, fermionic


def _determinant_size(rows: Counter[int], columns: Counter[int], k1: int) -> int:
    """
    Return the size `n` of a determinant against which a monomial may have an integral, or 0 if there is none.

    The monomial has these degrees in its rows and columns. It must have `n` bosonic ones of each, all of odd degree.
    """
    row_degrees = [degree for i, degree in rows.items() if i < k1]
    column_degrees = [degree for j, degree in columns.items() if j < k1]
    if len(row_degrees) == len(column_degrees) and all(degree % 2 for degree in row_degrees + column_degrees):
        return len(row_degrees)
    return 0


def whole_sizes(measure: ProductMeasure, integrands: Sequence[WholeIntegrand]) -> list[Sizes]:
    """
    Return the sizes that a group must reach, so that a moment with whole traces is its mean.

    It must hold the rows of the entries, and discard no shape of the Weingarten sum.
    """
    sizes = [integrand.model.named_sizes for integrand in integrands]
    for factor, degree in chain(*(zip(measure.factors, integrand.degrees) for integrand in integrands)):
        domain = factor.domain
        if not domain._is_group:
            continue
        # On an identity component, the Berezinian must also have a higher degree than the integrand.
        if domain.k2:
            pairs = (degree + 1) // 2 if factor.is_connected else degree // 2
            sizes.append((0, domain.family.fermionic_step * pairs))
        else:
            sizes.append((degree + 1 if factor.is_connected else degree // 2, 0))
    return sizes


def whole_measures(measure: ProductMeasure, integrand: WholeIntegrand, M: Expression) -> list[Measure]:
    """Return the measures at a symbolic size that give the moment of an integrand with whole traces at ``M``."""
    pairs = zip(measure.factors, integrand.degrees)
    return [factor.at_symbolic_size(degree, _member(factor, integrand, degree, M)) for factor, degree in pairs]


def _member(measure: Measure, integrand: WholeIntegrand, degree: int, M: Expression) -> Any:
    """
    Return the member of the family whose Weingarten function gives a moment with whole traces.

    At an integer `M` it is the one group of that size that has a mean. Otherwise it is one that discards no shape.
    """
    family = measure.domain.family
    number = unwrapped(M)
    if not measure.domain._is_group or number not in ZZ:
        return family.compact(degree // 2, 0)
    size = int(ZZ(number))
    bosonic = size if size >= 0 else size % family.fermionic_step
    fermionic = bosonic - size
    member = family.compact(bosonic, fermionic)
    if largest([member.sizes, integrand.model.named_sizes]) != member.sizes:
        raise ValueError(f"no group of the size M = {size} holds these entries and has a mean: leave M a symbol")
    ranks: Counter[object] = Counter()
    for matrix in integrand.constants:
        if matrix.rank is not None and unwrapped(matrix.rank) in ZZ:
            ranks[matrix.origin] += int(matrix.rank)
    if not all(-fermionic <= rank <= bosonic for rank in ranks.values()):
        raise ValueError(f"the ranks of these projectors do not fit into the group of the size M = {size}")
    if measure.is_connected and bosonic and degree >= member.domain(True)._berezinian_degree():
        raise ValueError(f"at M = {size} the integrand may tell the two components apart: use integral there")
    return member
