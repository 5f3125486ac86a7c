r"""
One generalized Gelfand pattern (3.6), with integer or with real rows

It has an orthogonal triangle, a rectangle of the `|\xi|^2` and a triangle of the `\tau`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.numbers.user_input import as_integer
from sage_uosp._core.support.protocols import GrassmannNumber
from sage_uosp.patterns._noncompact import bosonic_grid, falling_grid, refuse_mirror
from sage_uosp.patterns.drawing import _Figure, _Grid, _Label
from sage_uosp.patterns.orthogonal import OrthogonalPatterns
from sage_uosp.patterns.pattern import Pattern, Rows
from sage_uosp.patterns.real_entries import _body_value


def _tabulate(entry: Callable[[int, int], Any], k1: int, k2: int) -> Rows:
    r"""Return the rectangle with ``entry(n, p)`` in the row `n \le k_1` and the column `p \le k_2`, counted from 1."""
    return tuple(tuple(entry(n, p) for p in range(1, k2 + 1)) for n in range(1, k1 + 1))


def _squared_modulus(algebra: Parent, n: int, p: int) -> Element:
    r"""Return `|\xi|^2 = \xi^* \xi` for the generator `\xi = \xi_p^{(n)}` of ``algebra``."""
    index = algebra.variable_names().index
    return algebra.gen(index(f"xis_{n}_{p}")) * algebra.gen(index(f"xi_{n}_{p}"))


def _is_squared_modulus(entry: Element, n: int, p: int) -> bool:
    r"""Return whether ``entry`` is the `|\xi_p^{(n)}|^2` of its own Grassmann algebra."""
    if not isinstance(entry, GrassmannNumber):
        return False
    names = entry.parent().variable_names()
    if f"xi_{n}_{p}" not in names or f"xis_{n}_{p}" not in names:
        return False
    return entry == _squared_modulus(entry.parent(), n, p)


def _generic_rectangle(k1: int, k2: int) -> Rows:
    r"""Return the rectangle of the `|\xi_p^{(n)}|^2` of the generators."""
    from sage_uosp.superlinear.grassmann import coordinate_algebra

    return _tabulate(partial(_squared_modulus, coordinate_algebra(QQ, k1, k2)), k1, k2)


class GeneralizedPattern(Pattern):
    r"""
    An orthogonal triangle, the `k_1 \times k_2` rectangle of the `|\xi_p^{(n)}|^2`, and the triangle of the `\tau`.

    EXAMPLES::

        sage: p = UOSp(3, 2).gelfand_patterns([1], [3]).last(); p
        ([[1], [-1]], [[|xi_1_1|^2], [|xi_2_1|^2], [|xi_3_1|^2]], [[3]])
        sage: p.pp(mirrored=True)
         1     0    -1
           -1     1
               0
        <BLANKLINE>
          |xi_1_1|^2
          |xi_2_1|^2
          |xi_3_1|^2
        <BLANKLINE>
              3

    For a non-compact group, the `\sigma` of the second bosonic block rise. A row lists them last, but they are drawn
    first, so that it decreases from left to right::

        sage: p = UOSp((3, 2), 0).real_patterns()([[1, 6], [0, 7], [9], [10]], [])
        sage: p.pp()
              oo     6     1
           oo     7           0
        oo     9
           10
    """

    _forms = ("half", "rectangle", "triangle")

    # The rectangle of the generators is held as None, so that listing and printing need no Grassmann algebra.

    def __eq__(self, other: object) -> bool:
        if not (isinstance(other, GeneralizedPattern) and self._same_kind(other)):
            return False
        if (self.orthogonal_rows(), self.tau_rows()) != (other.orthogonal_rows(), other.tau_rows()):
            return False
        if self.parent()._block_sizes != other.parent()._block_sizes:
            return False
        return self._parts[1] is other._parts[1] or bool(self.rectangle() == other.rectangle())

    def __hash__(self) -> int:
        # Equal entries may lie in different rings, whose hashes disagree.
        return hash(tuple(_body_value(entry) for row in self.orthogonal_rows() + self.tau_rows() for entry in row))

    def _shown_parts(self) -> tuple[Rows, ...]:
        r"""An entry of the rectangle that is the `|\xi|^2` of its own generator is shown by that name."""
        orthogonal, rectangle, tau = self._parts

        def shown(n: int, p: int) -> _Label:
            if rectangle is not None and not _is_squared_modulus(rectangle[n - 1][p - 1], n, p):
                return rectangle[n - 1][p - 1]
            return _Label(f"|xi_{n}_{p}|^2", rf"|\xi_{{{p}}}^{{({n})}}|^2")

        return orthogonal, _tabulate(shown, self.parent()._bosons, self.parent()._fermionic_pairs), tau

    def _figure(self, mirrored: bool = False) -> _Figure:
        blocks = self.parent()._block_sizes
        if not (blocks.q or blocks.b):
            return super()._figure(mirrored)
        bosonic, rectangle, tau = self._shown_parts()
        if blocks.q:
            refuse_mirror(mirrored)
            upper = bosonic_grid(blocks, bosonic)
        else:
            upper = _Grid.of_rows(bosonic, "half", blocks.p if mirrored else None, f"O({blocks.p})")
        middle = _Grid.of_rows(rectangle, "rectangle", None, r"$|\xi|^2$")
        lower = falling_grid(blocks.a, tau) if blocks.b else _Grid.of_rows(tau, "triangle", None, r"$\tau$")
        return _Figure([upper, middle, lower])

    def coordinates(self) -> tuple[Any, ...]:
        """
        Return the entries of the two triangles below their top rows: the pattern's point in the polytope.

        EXAMPLES::

            sage: UOSp(3, 4).gelfand_patterns([1], [3, 2]).last().coordinates()
            (-1, 2)
        """
        return tuple(entry for row in self.orthogonal_rows()[1:] + self.tau_rows()[1:] for entry in row)

    def orthogonal_rows(self) -> Rows:
        r"""
        Return the rows of the orthogonal triangle that are not empty, from the top down.

        For a non-compact group, a row has its `s` and then its `\sigma`.

        EXAMPLES::

            sage: UOSp(4, 2).gelfand_patterns([2, 1], [3]).last().orthogonal_rows()
            ((2, 1), (1,), (-1,))
        """
        return self._parts[0]

    def rectangle(self) -> Rows:
        r"""
        Return the `k_1` rows of the `k_2` Grassmann elements `|\xi|^2 = \xi^* \xi`.

        EXAMPLES::

            sage: UOSp(1, 4).gelfand_patterns([], [3, 2]).first().rectangle()
            ((-xi_1_1*xis_1_1, -xi_1_2*xis_1_2),)
        """
        rows = self._parts[1]
        if rows is None:
            return _generic_rectangle(self.parent()._bosons, self.parent()._fermionic_pairs)
        return rows

    def tau_rows(self) -> Rows:
        r"""
        Return the rows of the triangle of the `\tau`, from the top down.

        EXAMPLES::

            sage: UOSp(1, 4).gelfand_patterns([], [3, 2]).last().tau_rows()
            ((3, 2), (2,))
        """
        return self._parts[2]

    def orthogonal_pattern(self) -> Pattern:
        """
        Return the orthogonal triangle as one of the ``OrthogonalPatterns``; for real rows see :meth:`orthogonal_rows`.

        EXAMPLES::

            sage: UOSp(3, 2).gelfand_patterns([1], [3]).last().orthogonal_pattern().parent()
            Orthogonal patterns of SO(3) with top row [1]
        """
        if self.parent()._block_sizes.q:
            raise ValueError("the bosonic rows rise, so they are no orthogonal pattern: use orthogonal_rows()")
        rows = self.orthogonal_rows()
        return OrthogonalPatterns(self.parent()._bosons, rows[0] if rows else ())(rows)

    def gelfand_tsetlin_pattern(self) -> Element:
        r"""
        Return the triangle of the `\tau` as Sage's ``GelfandTsetlinPattern``; for real rows see :meth:`tau_rows`.

        EXAMPLES::

            sage: P = UOSp(3, 4).gelfand_patterns([1], [3, 1])
            sage: p = P([[1], [0]], GelfandTsetlinPattern([[3, 1], [2]]))
            sage: p.gelfand_tsetlin_pattern().to_tableau()
            [[1, 1, 2], [2]]
        """
        from sage.combinat.gelfand_tsetlin_patterns import GelfandTsetlinPattern

        if self.parent()._block_sizes.b:
            raise ValueError("the rows of the tau fall, so they are no Gelfand-Tsetlin pattern: use tau_rows()")
        what = "an entry of a GelfandTsetlinPattern"
        return GelfandTsetlinPattern([[ZZ(as_integer(entry, what)) for entry in row] for row in self.tau_rows()])
