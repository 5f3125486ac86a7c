r"""
Eigenvalues that are symbolic expressions or even Grassmann numbers over them, and their clusters
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any, NamedTuple

from sage.misc.misc_c import prod
from sage.structure.element import Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers.rings import symbolic_ring
from sage_uosp._core.support.protocols import GrassmannNumber
from sage_uosp.integration.eigenvalues import as_expression, clusters, vanishes
from sage_uosp.superlinear.grassmann import common_algebra


def as_eigenvalue(value: Any, what: str) -> RingElement:
    """Return a number as a symbolic expression, or as an even Grassmann number over ``SR`` if it has a soul."""
    if not isinstance(value, GrassmannNumber):
        return as_expression(value, what)
    if not value.is_even():
        raise ValueError(f"{what} must be even, but it is {value!s:.60}")
    if not value.soul():
        return as_expression(value.body(), what)
    return mapped(value, lambda c: as_expression(c, what), symbolic_ring())


def in_one_algebra(lists: Sequence[Sequence[RingElement]]) -> tuple[Parent | None, list[list[RingElement]]]:
    """Return the algebra of those eigenvalues that are Grassmann numbers, if any are, and the lists with them in it."""
    algebras = [value.parent() for values in lists for value in values if isinstance(value, GrassmannNumber)]
    if not algebras:
        return None, list(map(list, lists))
    algebra = common_algebra(algebras[0], algebras)
    return algebra, [[algebra(x) if isinstance(x, GrassmannNumber) else x for x in values] for values in lists]


def mapped(value: RingElement, function: Callable[[RingElement], RingElement], ring: Parent = None) -> RingElement:
    """Apply a function to a number, or to each coefficient of a Grassmann number. Its values lie in ``ring``."""
    return value.map_coefficients(function, ring) if isinstance(value, GrassmannNumber) else function(value)


def in_ring(value: RingElement, ring: Parent) -> RingElement:
    """Return an exact eigenvalue with its coefficients in ``SR`` or in a field of balls."""
    return mapped(value, ring, ring)


def coefficients_of(value: RingElement) -> list[RingElement]:
    return list(value.dict().values()) if isinstance(value, GrassmannNumber) else [value]


def body_of(value: RingElement) -> Expression:
    return value.body() if isinstance(value, GrassmannNumber) else value


def is_zero(value: RingElement) -> bool:
    return all(map(vanishes, coefficients_of(value)))


def _with_one_more_variable(complete: list[RingElement], n: RingElement) -> list[RingElement]:
    r"""
    Return the complete symmetric polynomials `h_0, h_1, \ldots` of nilpotent numbers, after ``n`` has joined them.

    The new `h_j` is the old one plus `n` times the new `h_{j-1}`.
    """
    extended: list[RingElement] = [1]
    for old in complete[1:]:
        extended.append(n * extended[-1] + old)
    while following := n * extended[-1]:
        extended.append(following)
    return extended


class Cluster(NamedTuple):
    """Eigenvalues whose bodies are equal to ``body``, or where only their squares count, equal up to sign."""

    body: Expression
    members: list[RingElement]

    def _souls(self, ring: Parent, power: int) -> list[RingElement]:
        """Return the nilpotent part of the ``power`` of each member."""
        return [in_ring((x**power).soul(), ring) if isinstance(x, GrassmannNumber) else 0 for x in self.members]

    def divided_differences(self, ring: Parent, power: int) -> list[dict[int, RingElement]]:
        r"""
        Return the divided differences `f[x_0], f[x_0, x_1], \ldots` at the ``power`` of the members.

        Each is a combination of the Taylor coefficients `f_k` at the body, and is given by its factors for each `k`.
        With the complete symmetric polynomials `h` in the souls `n_i`, it is

        .. MATH:: f[x_0, \ldots, x_r] = \sum_j f_{r + j} \, h_j(n_0, \ldots, n_r).
        """
        complete: list[RingElement] = [1]
        found = []
        for r, soul in enumerate(self._souls(ring, power)):
            complete = _with_one_more_variable(complete, soul)
            found.append({r + j: h for j, h in enumerate(complete)})
        return found

    def resultant(self, other: Cluster, ring: Parent, power: int) -> RingElement:
        """Return the product of all differences between the ``power`` of a member of ``other`` and of one of these."""
        gap = ring(other.body**power - self.body**power)
        pairs = product(self._souls(ring, power), other._souls(ring, power))
        return prod(gap + (second - first) for first, second in pairs)


def clusters_of(eigenvalues: Sequence[RingElement], up_to_sign: bool) -> list[Cluster]:
    """Return the eigenvalues in clusters, in the order in which these first occur."""
    bodies = [body_of(value) for value in eigenvalues]
    with_souls = [x for x in eigenvalues if isinstance(x, GrassmannNumber)]
    signs = (1, -1) if up_to_sign else (1,)
    found = []
    for body, size in clusters(bodies, up_to_sign):
        members: list[RingElement] = [body] * size
        own = [x for x in with_souls if any(vanishes(x.body() - sign * body) for sign in signs)]
        members[size - len(own) :] = own
        found.append(Cluster(body, members))
    return found
