"""
Constant matrices of a symbolic size, which are known by their supertraces
"""

from __future__ import annotations

import re
from typing import Any

from sage.structure.parent import Parent

from sage_uosp._core.numbers.user_input import as_list
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.integration.eigenvalues import as_expression, without_floats
from sage_uosp.integration.polynomials._formal import Formal
from sage_uosp.integration.polynomials._formal_words import SUFFIXES, NamedMatrix


def _checked_name(name: object) -> str:
    """Return the name of a matrix. The symbol of a supertrace must show where each name ends."""
    suffixes = tuple(suffix for suffix, _, _ in SUFFIXES.values() if suffix)
    if not isinstance(name, str) or not re.fullmatch("[A-Za-z][A-Za-z0-9]*", name) or name.endswith(suffixes):
        raise ValueError(
            f"the name of a matrix is a letter, and then letters or digits that do not end in {', '.join(suffixes)}; "
            f"{name!r:.60} is none"
        )
    return name


def _one_or_all(group: Parent, matrices: list[NamedMatrix]) -> Any:
    """Return a single matrix as it is and several as a tuple, as Sage's ``var`` does."""
    if not matrices:
        raise ValueError("at least one matrix must be named")
    constants = tuple(Formal.of(matrix, raw_form(group).family.sizes) for matrix in matrices)
    return constants[0] if len(constants) == 1 else constants


def symbolic_matrices(group: Parent, names: object, hermitian: bool = False) -> Any:
    """
    Return general or Hermitian constants; see the method of ``group``.

    EXAMPLES::

        sage: A, B = UOSp(3, 0).symbolic_matrices('A, B')  # indirect doctest
        sage: ((A + B)^2).trace()
        str_A_A + 2*str_A_B + str_B_B
    """
    listed = names.replace(",", " ").split() if isinstance(names, str) else as_list(names, "the names")
    return _one_or_all(group, [NamedMatrix(_checked_name(name), is_hermitian=bool(hermitian)) for name in listed])


def symbolic_projectors(group: Parent, /, **ranks: object) -> Any:
    """
    Return mutually orthogonal projectors with these names and ranks; see the method of ``group``.

    EXAMPLES::

        sage: P, Q = UOSp(3, 0).symbolic_projectors(P=var('n'), Q=2)  # indirect doctest
        sage: P * Q, ((P + 3*Q)^2).trace()
        (0, n + 18)
    """
    exact = {}
    for name, rank in ranks.items():
        exact[_checked_name(name)], _ = without_floats(as_expression(rank, f"the rank of {name}"), simplest=True)
    origin = frozenset((name, repr(rank)) for name, rank in exact.items())
    return _one_or_all(group, [NamedMatrix(name, origin, is_hermitian=True, rank=rank) for name, rank in exact.items()])
