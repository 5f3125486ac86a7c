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

#: The most odd coordinates for which the whole element is built.
_MOST_ODD_FOR_WHOLE = 16
#: The most odd coordinates for which its terms of degree 2 are built. Beyond that there is only the body.
_MOST_ODD_FOR_QUADRATIC = 40
#: The most rows of a printed body.
_PRINTED_ROWS = 12
#: The most terms of a printed entry.
_PRINTED_TERMS = 5
_LINE_WIDTH = 110
#: The status with which a shell reports Ctrl-C.
_INTERRUPTED = 130


def _number_text(value: RingElement) -> str:
    """Return a real or complex number with four decimals."""
    z = complex(value)
    # Adding 0 turns -0.0 into 0.0.
    real = round(z.real, 4) + 0
    imaginary = round(z.imag, 4) + 0
    return f"{real:.4f}{imaginary:+.4f}i" if imaginary else f"{real:.4f}"


def _entry_text(value: Element) -> str:
    """Return the terms of the lowest degrees of a Grassmann element, and how many more it has."""
    names = value.parent().variable_names()
    terms = sorted((len(key), tuple(key), c) for key, c in value.monomial_coefficients().items())
    if not terms:
        return "0"
    shown = []
    for _, generators, c in terms[:_PRINTED_TERMS]:
        factors = [names[k] for k in generators]
        shown.append(" ".join([f"({_number_text(c)})", *factors]))
    if len(terms) > _PRINTED_TERMS:
        shown.append(f"{len(terms) - _PRINTED_TERMS} more terms")
    return " + ".join(shown)


def _show_matrix(matrix: RingElement, bosonic: int) -> None:
    """Print the body of a supermatrix if it is small, and the first entry of each of its blocks."""
    size = matrix.body().nrows()
    if 0 < size <= _PRINTED_ROWS:
        cells = [[_number_text(x) for x in row] for row in matrix.body().rows()]
        widths = [max(map(len, column)) for column in zip(*cells)]
        print("Its body:")
        for row in cells:
            print("  [" + "  ".join(cell.rjust(width) for cell, width in zip(row, widths)) + "]")
    if size:
        print("\nSome entries:")
    block_starts = sorted({0, bosonic} - {size})
    for i in block_starts:
        for j in block_starts:
            line = f"u[{i}, {j}] = {_entry_text(matrix[i, j])}"
            print(fill(line, _LINE_WIDTH, initial_indent="  ", subsequent_indent=" " * 12))


def _highest_degree(odd: int) -> int | None:
    """Return the Grassmann degree up to which an element with ``odd`` odd coordinates is built, or ``None`` for all."""
    if odd <= _MOST_ODD_FOR_WHOLE:
        return None
    if odd <= _MOST_ODD_FOR_QUADRATIC:
        return 2
    return 0


def _demonstrate(bosonic: int, fermionic: int) -> None:
    """Print a random point of the group with these sizes, its group element, and the residuals of the two equations."""
    group = UOSp(bosonic, fermionic)
    chart = group.gt_coordinates()
    odd = chart.dimension()[1]
    cap = _highest_degree(odd)
    point = chart.random_element()
    matrix = point.group_element().supermatrix() if cap is None else point.truncate(cap + 1)

    point_text = fill(str(point), _LINE_WIDTH, subsequent_indent="  ", max_lines=8)
    print(f"{chart}\n\n{point_text}\n\nIts Gelfand pattern:")
    point.pattern().pp()
    part = "" if cap is None else f" up to the Grassmann degree {cap}"
    print(f"\nIts group element u has {matrix.number_of_terms():,} terms{part} in {odd} odd coordinates.")
    _show_matrix(matrix, bosonic)

    print(f"\nThe largest coefficient of each residual{part}:")
    inverse = (~group(matrix, check=False)).supermatrix()
    for equation, left in (("u^st L u = L", inverse), ("u^dagger u = 1", matrix.conjugate_transpose())):
        product = raw_form(left).times(raw_form(matrix), cap)
        residual = product - product.identity()
        print(f"  {equation:<16}{float(residual.magnitude()):.1e}")


def _main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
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
        return _INTERRUPTED
    print(f"\nThe same point again: --seed {seed}")
    return 0


if __name__ == "__main__":
    sys.exit(_main())
