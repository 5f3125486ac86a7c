"""
Draw a point of UOSp(k1|2k2), and show its pattern, its group element and how well that satisfies the equations.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from random import SystemRandom
from textwrap import fill

from sage.misc.randstate import set_random_seed
from sage.structure.element import Element, RingElement

from sage_uosp._core.support.protocols import raw_form
from sage_uosp.groups.orthosymplectic import UOSp

#: The whole element is built up to this many odd coordinates, and its terms of degree 2 up to that many.
_WHOLE, _QUADRATIC = 16, 40
#: The most rows of a printed body, and the most terms of a printed entry.
_ROWS, _TERMS = 12, 5


def _number(value: RingElement) -> str:
    z = complex(round(complex(value).real, 4) + 0, round(complex(value).imag, 4) + 0)
    return f"{z.real:.4f}{z.imag:+.4f}i" if z.imag else f"{z.real:.4f}"


def _entry(value: Element) -> str:
    """Return the terms of the lowest degrees."""
    names = value.parent().variable_names()
    terms = sorted((len(key), tuple(key), c) for key, c in value.monomial_coefficients().items())
    shown = [" ".join([f"({_number(c)})", *(names[k] for k in key)]) for _, key, c in terms[:_TERMS]]
    return " + ".join(shown + [f"{len(terms) - _TERMS} more terms"] * (len(terms) > _TERMS)) or "0"


def _show_matrix(matrix: RingElement, bosonic: int) -> None:
    size = matrix.body().nrows()
    if 0 < size <= _ROWS:
        cells = [[_number(x) for x in row] for row in matrix.body().rows()]
        widths = [max(map(len, column)) for column in zip(*cells)]
        print("Its body:")
        for row in cells:
            print("  [" + "  ".join(cell.rjust(width) for cell, width in zip(row, widths)) + "]")
    if size:
        print("\nSome entries:")
    corners = sorted({0, bosonic} - {size})
    for i, j in ((i, j) for i in corners for j in corners):
        print(fill(f"u[{i}, {j}] = {_entry(matrix[i, j])}", 110, initial_indent="  ", subsequent_indent=" " * 12))


def _demonstrate(bosonic: int, fermionic: int) -> None:
    group = UOSp(bosonic, fermionic)
    chart = group.gt_coordinates()
    odd = chart.dimension()[1]
    cap = None if odd <= _WHOLE else 2 if odd <= _QUADRATIC else 0
    point = chart.random_element()
    matrix = point.group_element().supermatrix() if cap is None else point.truncate(cap + 1)

    print(f"{chart}\n\n{fill(str(point), 110, subsequent_indent='  ', max_lines=8)}\n\nIts Gelfand pattern:")
    point.pattern().pp()
    part = "" if cap is None else f" up to the Grassmann degree {cap}"
    print(f"\nIts group element u has {matrix.number_of_terms():,} terms{part} in {odd} odd coordinates.")
    _show_matrix(matrix, bosonic)

    print(f"\nThe largest coefficient of each residual{part}:")
    inverse = (~group(matrix, check=False)).supermatrix()
    for equation, left in (("u^st L u = L", inverse), ("u^dagger u = 1", matrix.conjugate_transpose())):
        product = raw_form(left).times(raw_form(matrix), cap)
        print(f"  {equation:<16}{float((product - product.identity()).magnitude()):.1e}")


def _main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m sage_uosp", description=__doc__)
    parser.add_argument("k1", type=int, help="the bosonic size")
    parser.add_argument("fermionic", metavar="2k2", type=int, help="the full fermionic size, which is even")
    parser.add_argument("--seed", type=int, help="draw the same point again")
    options = parser.parse_args(arguments)
    seed = SystemRandom().randrange(10**6) if options.seed is None else options.seed
    try:
        set_random_seed(seed)
        _demonstrate(options.k1, options.fermionic)
    except ValueError as error:
        parser.error(str(error))
    except KeyboardInterrupt:
        return 130
    print(f"\nThe same point again: --seed {seed}")
    return 0


if __name__ == "__main__":
    sys.exit(_main())
