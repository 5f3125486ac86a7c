r"""
A supermatrix as `u H u^{-1}`, where `H` lies in the Cartan subalgebra and has eigenvalues with nilpotent parts
"""

from __future__ import annotations

from typing import Any, NamedTuple

from sage.structure.element import Element

from sage_uosp._core.families import Family
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers import rings
from sage_uosp._core.spectra.cartan_form import CartanData, CartanForm
from sage_uosp._core.spectra.diagonalization import diagonalization
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.cartan import cartan_entries
from sage_uosp.superlinear.larger_rings import over_a_large_ring
from sage_uosp.superlinear.supermatrix import SuperMatrix


class _NormalForm(NamedTuple):
    """The lists `s` and `t`, the supermatrix `H(s, t)`, and the group element `u` if it was asked for."""

    s: list[Element]
    t: list[Element]
    cartan_element: SuperMatrix
    group_element: Any


def _cartan_data(family: Family, like: Table) -> CartanData:
    """Return the description of the algebra, with matrices that are stored as ``like`` is."""
    numbers = like.numbers
    k1, k2 = family.parameters
    planes = k1 // 2
    indices = range(like.shape[0])
    generators = []
    for k in range(planes + k2):
        unit = [numbers.one if j == k else numbers.zero for j in range(planes + k2)]
        entries = cartan_entries(k1, unit[:planes], unit[planes:], numbers.imaginary_unit())
        table = like.constant([[entries.get((i, j), numbers.zero) for j in indices] for i in indices])
        generators.append(family.to_complex_form(table, is_inverse=True))

    def adjoint(table: Table) -> Table:
        return family.conjugated_by_form(table.supertranspose(k1).conjugate())

    return CartanData(k1, family.signs, generators, family.inverse, adjoint)


def normal_form(family: Family, element: SuperMatrix, with_group_element: bool = True) -> _NormalForm:
    """
    Return the normal form of a solution of `X^{st} L + L X = 0`. The signs of `s` need the group element.

    EXAMPLES::

        sage: from sage_uosp._core.support.protocols import raw_form
        sage: from sage_uosp.algebras.normal_form import normal_form
        sage: X = SuperMatrixSpace(QQ, (0, 2))([[0, 3], [3, 0]])
        sage: normal_form(raw_form(UOSp(0, 2)).family, X).t
        [3]
    """

    def compute(matrix: SuperMatrix) -> tuple[list[Terms], Table, Table | None]:
        table = raw_form(matrix)
        form = CartanForm(table, _cartan_data(family, table))
        eigenvalues, u = form.with_group_element() if with_group_element else (form.eigenvalues(), None)
        return eigenvalues, form.combination(eigenvalues), u

    with_i = rings.required_common_ring(element.base_ring().base_ring(), rings.gaussian_field())
    element, (eigenvalues, cartan_element, u) = over_a_large_ring(element.change_ring(with_i), compute)
    values = [from_raw(element.base_ring(), x) for x in eigenvalues]
    planes = family.parameters[0] // 2
    group_element = None if u is None else from_raw(element.parent(), u)
    return _NormalForm(values[:planes], values[planes:], from_raw(element.parent(), cartan_element), group_element)


def diagonal_form(family: Family, element: SuperMatrix) -> tuple[SuperMatrix, SuperMatrix]:
    """
    Return the diagonal `D` and the `u` of an element of gl, with each eigenvector in a column of its own sign.

    EXAMPLES::

        sage: from sage_uosp._core.support.protocols import raw_form
        sage: from sage_uosp.algebras.normal_form import diagonal_form
        sage: X = SuperMatrixSpace(QQ, (2, 0))([[-17, 15], [-15, 17]])
        sage: diagonal_form(raw_form(UnitarySupergroup((1, 1))).family, X)[0]
        [-8  0]
        [ 0  8]
    """
    element, (diagonal, u) = over_a_large_ring(
        element, lambda matrix: diagonalization(raw_form(matrix), family.sizes[0], [family.inverse], family.signs)
    )
    return from_raw(element.parent(), diagonal), from_raw(element.parent(), u)
