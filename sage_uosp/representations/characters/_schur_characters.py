r"""
The dimension, the supertrace and the character of a Schur functor, without its basis

A *shape* is a partition, as the tuple of the lengths of its rows.
"""

from __future__ import annotations

from functools import cache

from sage.combinat.partition import Partition
from sage.matrix.constructor import matrix
from sage.misc.misc_c import prod
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from sage_uosp._core.support import limits
from sage_uosp._core.support.partitions import Shape, border_strips
from sage_uosp._core.support.progress import with_progress
from sage_uosp.algebras.root_datum import RootDatum, compact
from sage_uosp.representations.characters.even_decomposition import Graded, klimyk, summed


def column_heights(shape: Shape) -> Shape:
    """Return the conjugate partition."""
    return tuple(map(int, Partition(list(shape)).conjugate()))


def hook_product(shape: Shape) -> Integer:
    """Return the product of the hook lengths of all boxes."""
    return ZZ(prod(Partition(list(shape)).hooks()))


def schur_dimension(shape: Shape, even: int, odd: int) -> Integer:
    r"""
    Return the number of tableaux on so many even and odd letters.

    By Jacobi and Trudi it is `\det h_{\lambda_i - i + j}`, with the dimension `h_k` of the `k`-th symmetric power.
    """
    if shape and len(shape) > shape[0]:
        # The conjugate shape, with the parities exchanged, has a smaller determinant.
        return schur_dimension(column_heights(shape), odd, even)

    @cache
    def symmetric_dimension(k: int) -> Integer:
        return sum(ZZ(even + n - 1).binomial(n) * ZZ(odd).binomial(k - n) for n in range(k + 1))

    size = len(shape)
    entries = [symmetric_dimension(length - i + j) for i, length in enumerate(shape) for j in range(size)]
    return matrix(ZZ, size, size, entries).det()


def schur_supertrace(shape: Shape, supertrace: int) -> Integer:
    """Return the even dimension minus the odd one, by the hook-content formula."""
    content_product = prod(supertrace + j - i for i, j in Partition(list(shape)).cells())
    return ZZ(content_product) // hook_product(shape)


def _strips_of_subshapes(shape: Shape, weight_count: int) -> dict[Shape, tuple[tuple[int, int, Shape], ...]]:
    """Return the border strips of each shape inside this one. Refuse if they give too many terms with the weights."""
    strips = {}
    pending = [shape]
    while pending:
        subshape = pending.pop()
        if subshape not in strips:
            strips[subshape] = border_strips(subshape)
            pending += [rest for _, _, rest in strips[subshape]]
            limits.KLIMYK_TERMS.check(len(strips) * sum(shape) * weight_count, "the character takes over {} terms")
    return strips


def schur_decomposition(datum: RootDatum, shape: Shape, weights: Graded) -> Graded:
    r"""
    Return the even components of a Schur functor of the module that has these weights.

    The Schur functions follow from the smallest shape up, by `|\lambda| s_\lambda = \sum \pm p_k s_\mu`. The sum is
    over the border strips `\lambda/\mu`, each with its sign and its size `k`, and `p_k` is the power sum.
    """
    strips = _strips_of_subshapes(shape, len(weights))

    @cache
    def power_sum(k: int, sign: int) -> Graded:
        """Return the weights of ``sign`` times `p_k`. A cycle of `k` odd vectors has the sign `(-1)^{k - 1}`."""
        terms = []
        for (weight, parity), multiplicity in weights.items():
            label = compact(k * entry for entry in weight), k * parity % 2
            cycle_sign = (-1) ** (parity * (k - 1))
            terms.append((label, sign * cycle_sign * multiplicity))
        return summed(terms)

    trivial_label = (0,) * datum.rank, 0
    components: dict[Shape, Graded] = {(): {trivial_label: 1}}
    nonempty_shapes = sorted(strips, key=sum)[1:]
    work = 0
    for subshape in with_progress(nonempty_shapes, len(nonempty_shapes), "Schur functor", " shapes"):
        products = [(components[rest], power_sum(k, sign)) for k, sign, rest in strips[subshape]]
        total, work = klimyk(datum, products, work)
        box_count = sum(subshape)
        components[subshape] = {label: n // box_count for label, n in total.items()}
    return components[shape]
