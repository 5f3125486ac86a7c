r"""
The lattice points of the pattern of `\mathrm{U}(p, q|n)`, which index its discrete series
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.integer_ring import ZZ
from sage.structure.unique_representation import UniqueRepresentation

from sage_uosp._core.families import UnitaryFamily
from sage_uosp._core.signatures import as_signature
from sage_uosp.algebras.gl import gl
from sage_uosp.algebras.root_datum import minus, negative
from sage_uosp.algebras.weights import Row, linear_dimension, linear_rho
from sage_uosp.base.saving import saved_call
from sage_uosp.patterns._discrete_tops import _decreases, _read, require_typical_linear_steps
from sage_uosp.patterns._graded_ranking import GradedOrder
from sage_uosp.patterns._noncompact import falling_grid
from sage_uosp.patterns.drawing import _Figure, _Grid, _row_latex, _row_text
from sage_uosp.patterns.graded import GradedPattern, GradedPatterns
from sage_uosp.patterns.linear import _LinearParts, _LinearSet


def _require_integer_steps(row: Sequence[Any], what: str) -> None:
    """Refuse a row that is no highest weight of a unitary group plus its rho."""
    if not _decreases(row) or any(left - right not in ZZ for left, right in zip(row, row[1:])):
        raise ValueError(f"{what} must decrease strictly, and by integers, unlike {_row_text(row)}")


def _shifted_dimension(row: Sequence[Any]) -> int:
    """Return the number of the triangles below a row that is shifted by rho."""
    return linear_dimension(minus(tuple(row), linear_rho(len(row), 0)))


class FallingPattern(GradedPattern, _LinearParts):
    r"""
    Bosonic rows whose second block falls. With fermionic rows, a rectangle and a fermionic triangle follow.

    A bosonic row is a weight plus `\rho`. The other two parts are those of a
    :class:`~sage_uosp.patterns.linear.LinearPattern`.

    EXAMPLES::

        sage: gl((2, 1)).discrete_series([2, 0, -1]).indices()[7].pp()
           2         0        -1       -oo
              1/2                -7/2       -oo
                                        -4
    """

    def _figure(self, mirrored: bool = False) -> _Figure:
        bosonic, rectangle, fermionic = self._parts
        first_block = len(bosonic) - self.parent()._second_block
        middle = _Grid.of_rows(rectangle, "rectangle", None, "occupations")
        return _Figure([falling_grid(first_block, bosonic, "x"), middle, _Grid.of_rows(fermionic, "triangle", None)])


class FallingPatterns(_LinearSet, GradedPatterns):
    r"""
    The lattice points below a top row `(x \mid y)` of `\mathfrak{u}(p, q|n)`.

    Each entry of a bosonic row differs by a half-odd number from those that bound it. In the first `p` steps the first
    block interlaces, and the second falls: `x_{p + 1} > x'_p > x_{p + 2} > \dots > x_{p + q} > x'_{p + q - 1}`. A
    triangle hangs from the last row of the second block. The rectangle and the fermionic triangle are those of
    :class:`~sage_uosp.patterns.linear.LinearPatterns`. The conditions on the top row are those of
    :meth:`~sage_uosp.algebras.gl.gl.discrete_series`, whose keys these patterns are.

    The patterns come by their grades. Within a grade, read the falling entries row by row, where the lower comes first,
    and then the other ``coordinates()``, where the larger comes first.

    EXAMPLES::

        sage: P = gl((2, 1), 1).discrete_series([2, 0, -1], [5]).indices(); P
        Falling patterns of gl(2,1|1) with x = [2, 0, -1] and y = [5]
        sage: [P.graded_component(grade).cardinality() for grade in range(3)]
        [16, 32, 48]
    """

    Element = FallingPattern

    @staticmethod
    def __classcall_private__(
        cls: type, bosonic: object, fermionic: object, x: object, y: object = ()
    ) -> FallingPatterns:
        signature = as_signature(bosonic, fermionic)
        if UnitaryFamily.of(signature).is_compact:
            raise ValueError(
                f"u({signature}) is compact, so its discrete series is finite-dimensional: use gelfand_tsetlin_module"
            )
        if signature.bosonic.is_definite:
            raise NotImplementedError(
                f"the discrete series needs two bosonic blocks, which u({signature}) lacks: exchange the parities"
            )
        p, q = signature.bosonic
        bosonic_row = _read(x, "the row of x", p + q)
        fermionic_row = _read(y, "the row of y", signature.fermionic.size)
        _require_integer_steps(bosonic_row[:p], "the first block of x")
        _require_integer_steps(bosonic_row[p:], "the second block of x")
        _require_integer_steps(fermionic_row, "the row of y")
        if not _decreases(bosonic_row):
            raise ValueError(f"x = {_row_text(bosonic_row)} must decrease strictly, also from one block to the next")
        return UniqueRepresentation.__classcall__(cls, (p, q), len(fermionic_row), bosonic_row, fermionic_row)

    def __init__(self, bosonic: Any, fermionic: Any, x: Any, y: Any = ()) -> None:
        _, self._second_block = bosonic
        self._family = UnitaryFamily.of(as_signature(bosonic, fermionic))
        self._tops = x, y
        self._bosonic_top = x
        self._fermionic_top = minus(negative(y[::-1]), linear_rho(len(x), len(y))[len(x) :])
        super().__init__()
        if y:
            names = [family.root_datum() for family in self._family.chain()[: len(x)]]
            require_typical_linear_steps(names, self._scheme, self._chain_layout, self._order.chosen(0))

    def _repr_(self) -> str:
        x, y = map(_row_text, self._tops)
        return f"Falling patterns of gl({self._family.signature}) with x = {x} and y = {y}"

    def _latex_(self) -> str:
        return rf"\mathrm{{GT}}_{{\mathfrak{{gl}}({self._family.signature})}}{_row_latex(*self._tops)}"

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(gl(*self._family.signature).discrete_series(*self._tops), "indices")

    @lazy_attribute
    def _order(self) -> GradedOrder:  # type: ignore[override]
        others = _shifted_dimension(self._bosonic_top[: -self._second_block]) * self._cofactor()
        return GradedOrder(self._scheme, lambda last_row: others * _shifted_dimension(last_row))

    def top_rows(self) -> tuple[Row, Row]:
        """
        Return the row of the `x`, and that of the `y`.

        EXAMPLES::

            sage: gl((1, 1), 1).discrete_series([1, 0], [3]).indices().top_rows()
            ((1, 0), (3,))
        """
        return self._tops
