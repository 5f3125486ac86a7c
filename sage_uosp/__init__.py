r"""
The supergroup `\mathrm{UOSp}(k_1|2k_2)` and its Lie superalgebra in SageMath

EXAMPLES::

    sage: from sage_uosp import *
    sage: UOSp(3, 2).gt_coordinates().random_element().group_element() in UOSp(3, 2)
    True
"""

from importlib import import_module as _import_module
from typing import Any as _Any

from sage_uosp import _moved
from sage_uosp.base.optional import start_sage as _start_sage

__version__ = "0.1.0"

_moved.install()
_start_sage()

# Each public name with its module, which is imported when the name is first used.
_PUBLIC = {
    "GrassmannAlgebra": "superlinear.grassmann",
    "SuperMatrixSpace": "superlinear.supermatrix_space",
    "superjacobian": "superlinear.calculus.jacobian",
    "RadicalField": "superlinear.radicals",
    "LieSuperalgebras": "algebras.category",
    "LieSuperalgebra": "algebras.abstract.structure_constants",
    "uosp": "algebras.uosp",
    "gl": "algebras.gl",
    "sl": "algebras.sl",
    "OSp": "groups.orthosymplectic",
    "UOSp": "groups.orthosymplectic",
    "UnitarySupergroup": "groups.unitary",
    "OrthogonalPatterns": "patterns.orthogonal",
    "SymplecticPatterns": "patterns.symplectic",
    "Supersphere": "integration.exact.supersphere",
    "matrix_bessel": "integration.matrix_argument.bessel",
    "matrix_hypergeometric": "integration.matrix_argument.hypergeometric",
    "super_jack_polynomial": "integration.matrix_argument.jack",
    "random_corners": "coordinates.corners",
    "SizeLimitError": "_core.support.limits",
}

__all__ = list(_PUBLIC)


def __getattr__(name: str) -> _Any:
    if name not in _PUBLIC:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_import_module(f"{__name__}.{_PUBLIC[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
