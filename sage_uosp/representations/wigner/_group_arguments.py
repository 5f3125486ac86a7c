"""
Reading the argument of a Wigner matrix, and checking that it acts in a module
"""

from __future__ import annotations

import numpy as np
from sage.structure.element import Matrix
from sage.structure.parent import Parent

from sage_uosp._core.echelon import field_of
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.numbers import rings
from sage_uosp._core.support.protocols import SuperMatrixLike, from_raw, raw_form
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebra, MatrixSuperalgebraElement
from sage_uosp.algebras.points import Point
from sage_uosp.algebras.root_datum import RootDatum
from sage_uosp.coordinates.point import ChartPoint
from sage_uosp.groups.element import SupergroupElement
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra
from sage_uosp.integration.polynomials.generic_matrix import at_an_element
from sage_uosp.representations.wigner._acting_elements import (
    Argument,
    ChartArgument,
    ChartElementArgument,
    ExponentArgument,
    InvertibleArgument,
)
from sage_uosp.representations.wigner._term_columns import has_group
from sage_uosp.superlinear.supermatrix import SuperMatrix
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace, holding


def is_group_like(value: object) -> bool:
    """Return whether a value is meant as an element of a group, and not as a number."""
    if isinstance(value, np.ndarray):
        return value.ndim == 2
    return isinstance(value, (SuperMatrixLike, ChartPoint, MatrixSuperalgebraElement, Matrix, list, tuple))


def _is_in_own_group(datum: RootDatum, given: Parent) -> bool:
    """Return whether the group ``given`` lies in that of a root datum."""
    own = datum.family.group(is_unitary=raw_form(given).is_unitary)
    return given.superdimension() == datum.sizes and own.has_coerce_map_from(raw_form(given).plain)


def _check_group(datum: RootDatum, given: Parent, what: str) -> None:
    """Refuse the group ``given`` unless it lies in that of a root datum. ``what`` names its element in the message."""
    if not _is_in_own_group(datum, given):
        own = datum.family.group(is_unitary=raw_form(given).is_unitary)
        raise TypeError(f"{what} does not act on a module of {datum}, whose group is {raw_form(own).title}")


def _check_in_subalgebra(subalgebra: Parent, point: Table) -> None:
    """Refuse a point unless the matrix of the coefficients of each Grassmann monomial lies in a subalgebra."""
    numbers = point.numbers
    subalgebra = subalgebra.change_ring(field_of([subalgebra.base_ring(), numbers.ring]))
    rows = point.rows()
    monomials = {mask for row in rows for x in row for mask in x.data}
    for mask in monomials:
        coefficients = [[numbers.decode(x.data[mask]) if mask in x.data else 0 for x in row] for row in rows]
        subalgebra(coefficients)  # The conversion raises the error.


def _as_exponent(module: Parent, u: Point | MatrixSuperalgebraElement) -> ExponentArgument:
    """Return the exponential of a point or of an even element, which must belong to the algebra of a module."""
    datum = module._datum
    is_point = isinstance(u, Point)
    if is_point:
        source = raw_form(u.parent().lie_superalgebra()).whole
        name = f"a point of {source}"
    else:
        source = raw_form(u.parent()).family.root_datum()
        name = f"an element of {source}"
    group = source.family.group(is_unitary=is_point)
    _check_group(datum, source.family.group(), f"{name}, with its exponential in {group},")
    if not is_point and u.odd_component():
        raise ValueError(f"{u!s:.60} has an odd part, which needs an odd Grassmann coefficient: use g.points(A)")
    matrix = u.supermatrix() if is_point else SuperMatrixSpace(u.base_ring(), datum.sizes)(u.matrix())
    if not has_group(module):
        _check_in_subalgebra(module.lie_superalgebra(), raw_form(matrix))
    return ExponentArgument(u, matrix, group)


def _chart_argument(point: ChartPoint) -> Argument:
    """Return a point of a chart as its turns, or with minus signs as its group element, since a boost is no turn."""
    has_minus_signs = raw_form(point.parent().group()).family.signature.has_minus_signs
    return ChartElementArgument(point) if has_minus_signs else ChartArgument(point)


def _linear_argument(group: Parent, u: object) -> Argument:
    """Return any invertible supermatrix. If it is exactly unitary, it keeps the simpler inverse of the ``group``."""
    matrix = holding(group.supermatrix_space(), u)
    if not raw_form(matrix).numbers.epsilon and matrix in group:
        return Argument(group(matrix, check=False))
    return InvertibleArgument(matrix, group)


def as_argument(module: Parent, u: object) -> Argument:
    """Return what a user gave, after checking that it belongs to the group of a module."""
    datum = module._datum
    if not isinstance(module.lie_superalgebra(), MatrixSuperalgebra):
        raise TypeError(f"no group acts on a module of {datum}: restrict it along a morphism from uosp or gl")
    if isinstance(u, (Point, MatrixSuperalgebraElement)):
        return _as_exponent(module, u)
    if not is_group_like(u):
        raise TypeError(
            f"a Wigner matrix is taken at a group element, a point of a chart or a point of the algebra, not {u!s:.60}"
        )
    if not has_group(module):
        whole = datum.family.root_datum()
        raise TypeError(f"{datum} has no group of its own: give a point of the subalgebra, or use a module of {whole}")
    if isinstance(u, SupergroupElement) and isinstance(u.supermatrix().base_ring(), EntryAlgebra):
        u = u.supermatrix()  # A saved Wigner matrix holds its matrix of polynomials as an element of the group.
    takes_all_matrices = not datum.family.is_self_dual
    if isinstance(u, SupergroupElement) and takes_all_matrices and not _is_in_own_group(datum, u.parent()):
        u = u.supermatrix()
    if isinstance(u, (ChartPoint, SupergroupElement)):
        argument = _chart_argument(u) if isinstance(u, ChartPoint) else Argument(u)
        _check_group(datum, argument.group, f"an element of {raw_form(argument.group).title}")
        return argument

    # What is left is a matrix, whose equations are still to be checked.
    group = datum.family.group(is_unitary=False)
    if isinstance(u, SuperMatrix) and isinstance(u.base_ring(), EntryAlgebra):
        source, sample = at_an_element(u)
        _check_group(datum, source, f"a matrix of polynomials on {raw_form(source).title}")
        return Argument(from_raw(source, u), group(sample))
    if isinstance(u, SuperMatrix) and u.parent().superdimension() != datum.sizes:
        bosonic, fermionic = u.parent().superdimension()
        raise TypeError(
            f"a ({bosonic}|{fermionic}) supermatrix does not act on a module of {datum}, whose group is {group}"
        )
    return _linear_argument(group, u) if takes_all_matrices else Argument(group(u))


def _takes_principal_lift(module: Parent, argument: Argument) -> bool:
    """
    Return whether an element of a group with minus signs stands for its principal lift to the cover.

    A point of a chart always does. A plain element does if its matrix is fixed up to a sign, or is unique.
    """
    family = module._datum.family
    if not family.signature.has_minus_signs:
        return False
    if isinstance(argument, ChartElementArgument) or family.has_spinors:
        return True
    # The identity component of O(1, 1) is simply connected.
    has_one_boost = family.has_real_bosons and family.signature.bosonic == (1, 1)
    return has_one_boost and argument.element.component() == (1, 1)


def _check_lift(module: Parent, argument: Argument) -> None:
    """Refuse a plain group element in a module in which only a cover of the group acts."""
    if module._is_single_valued() or argument.is_lifted or _takes_principal_lift(module, argument):
        return
    if module._polynomial_degree() is None:
        reason = "it is not known that a full turn acts there as 1, since the weights are not rational numbers"
    elif module._datum.family.has_spinors:
        reason = "a rotation by 2*pi acts on a spinor by the sign -1, so only the double cover acts"
    else:
        reason = "a full turn acts there by a sign, another phase or a Jordan block, so only a cover of the group acts"
    raise ValueError(
        f"a group element does not determine its matrix in {module._short_name()}: {reason}. Give a point of a chart, "
        "or a point of the algebra for its exponential"
    )


def _check_component(module: Parent, argument: Argument) -> None:
    """Refuse an element outside the identity component, unless the module has the matrix of a reflection."""
    # The sign of exact or floating-point numbers is found at once. But a batch would be computed whole for it, and a
    # symbolic determinant takes long: there the module is asked first.
    ring = argument.algebra.base_ring()
    is_sign_cheap = rings.is_floating_point(ring) or ring.is_exact()
    if is_sign_cheap and not argument.may_be_reflected():
        return
    if module._reflection_matrix() is None and argument.may_be_reflected():
        raise ValueError(
            f"the element is not in the identity component, and {module._short_name()} knows only {module._datum}. "
            "For the other component one must choose the matrix R of one reflection r, and then D(r*u) = R*D(u). For a "
            "simple module R is fixed up to its sign, and there is none if the reflection gives another highest "
            "weight. Tensor constructions on the standard module need no choice. Otherwise use G.identity_component()"
        )


def check_action(module: Parent, argument: Argument) -> None:
    """Refuse an element whose matrix in a module would need a choice: of its lift to a cover, or of a reflection."""
    if has_group(module):  # A subalgebra acts by exponentials only, which need neither.
        _check_lift(module, argument)
        _check_component(module, argument)
