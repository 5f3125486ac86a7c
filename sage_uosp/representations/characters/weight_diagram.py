"""
The weight diagram of a simple module, as text, LaTeX and a picture
"""

from __future__ import annotations

from typing import Any

from sage.misc.latex import latex
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.support.pictures import BLUE, GREEN, GREY, ORANGE, label, picture, plotting, typeset
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.root_datum import RawWeight
from sage_uosp.base.saving import saved_call
from sage_uosp.representations.characters._diagrams import diagram_of

#: This many empty places are shown on each side of a symbol.
_MARGIN = 2
_STYLES = {"x": (ORANGE, "X"), ">": (BLUE, ">"), "<": (GREEN, "<"), "o": (GREY, "o")}


class OfHighestWeight(SageObject):
    """
    What a method of a simple module returns, if that depends on the highest weight alone.

    EXAMPLES::

        sage: uosp(3, 2).standard_module().block().atypicality()
        1
    """

    _method: str

    def __init__(self, algebra: Parent, top: RawWeight) -> None:
        self._superalgebra, self._top, self._diagram = algebra, top, diagram_of(raw_form(algebra), top)

    def _invariants(self) -> object:
        return self._diagram

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self._invariants() == other._invariants()

    def __hash__(self) -> int:
        return hash(self._invariants())

    def _module(self, top: RawWeight) -> Parent:
        return self._superalgebra.simple_module(from_raw(self._superalgebra.weight_space(), top))

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self._module(self._top), self._method)

    def atypicality(self) -> Integer:
        """
        Return the degree of atypicality, which is the number of crosses.

        EXAMPLES::

            sage: uosp(6, 4).trivial_module().weight_diagram().atypicality()
            2
        """
        return ZZ(self._diagram.atypicality)

    def core(self) -> tuple[RawWeight, RawWeight]:
        """
        Return the places of the symbols ``>`` and those of the symbols ``<``, each from the right.

        EXAMPLES::

            sage: uosp(5, 2).simple_module([3, 0], [1]).block().core()
            ((9/2,), ())
        """
        first, second = (tuple(x + self._diagram.offset for x in row) for row in self._diagram.core)
        return first, second


class WeightDiagram(OfHighestWeight):
    r"""
    The entries of `\Lambda + \rho` as symbols on a line.

    A place has ``>`` for an entry of the bosonic row, ``<`` for one of the fermionic row, a cross ``x`` for both, and
    ``o`` for none.

    For osp the places are the sizes of the entries, for the Borel subalgebra whose word ends in ``eded...`` for odd
    `k_1`, and in ``dede...`` for even `k_1`. The first place can hold several crosses, and a :meth:`sign` may stand
    before it. For `\mathfrak{gl}(m|n)` the places are `\lambda_q + 1 - q` and `p - m - \lambda_{m + p}`.

    EXAMPLES::

        sage: uosp(7, 6).simple_module([1, 1, 0], [4, 4, 2]).weight_diagram()
        (-)  x   o   x   x   o  ...
            1/2 3/2 5/2 7/2 9/2
        sage: UnitarySupergroup(2, 2).lie_superalgebra().simple_module([20, 0], [0, -3]).weight_diagram()
        ... o  x  o  o  o  <  o  o  ... o  o  >  o  ...
            -2 -1 0  1  2  3  4  5      18 19 20 21

    REFERENCES:

    - [GS]_
    """

    _method = "weight_diagram"

    def crosses(self) -> RawWeight:
        """
        Return the places of the crosses from the right, each as often as it has one.

        EXAMPLES::

            sage: uosp(6, 6).simple_module([0, 0, 0], [1, 1, 0]).weight_diagram().crosses()
            (1, 0, 0)
        """
        diagram = self._diagram
        return tuple(x + diagram.offset for x in diagram.crosses) + (abs(diagram.origin),) * diagram.tail

    def sign(self) -> Integer:
        """
        Return the sign that tells two modules with the same symbols apart, or 0 if there is only one.

        For even `k_1` it is the sign of the last so entry. For odd `k_1` it is needed if the first place has crosses
        alone, and is `-1` if all their bosonic entries are `-1/2`.

        EXAMPLES::

            sage: g = uosp(3, 2)
            sage: g.trivial_module().weight_diagram().sign(), g.standard_module().weight_diagram().sign()
            (-1, 1)
        """
        diagram = self._diagram
        if diagram.has_twin:
            return ZZ(-1 if diagram.is_reflected else 1)
        is_signed = diagram.origin and set(self.symbols().get(-diagram.origin, "o")) == {"x"}
        return ZZ((1 if -diagram.origin in diagram.crosses else -1) if is_signed else 0)

    def symbols(self) -> dict[Rational, str]:
        """
        Return the symbols at each place that is not empty.

        EXAMPLES::

            sage: uosp(8, 4).trivial_module().weight_diagram().symbols()
            {0: 'xx>', 1: '>'}
        """
        found: dict[Rational, str] = {}
        for symbol, places in zip("x><", (self.crosses(), *self.core())):
            for place in places:
                found[place] = found.get(place, "") + symbol
        return dict(sorted(found.items()))

    def _columns(self) -> list[tuple[Rational | None, str]]:
        """Return the places that are shown, with their symbols. ``None`` stands for empty places that are left out."""
        diagram, symbols = self._diagram, self.symbols()
        first = abs(diagram.origin) if diagram.has_end else min(symbols, default=ZZ.zero()) - 1
        marks = [first, *symbols]
        near = {first + (x - first).floor() + k for x in marks for k in range(-_MARGIN, _MARGIN + 1)}
        places = sorted(x for x in near.union(symbols) if first <= x <= max(marks) + 1)
        columns: list[tuple[Rational | None, str]] = [] if diagram.has_end else [(None, "")]
        for place, following in zip(places, [*places[1:], None]):
            columns.append((place, symbols.get(place, "o")))
            columns += [(None, "")] if following is None or following - place > 1 else []
        return columns

    def _sign_text(self) -> str:
        brackets = "[]" if self._diagram.has_twin else "()"
        return ("+" if self.sign() > 0 else "-").join(brackets) if self.sign() else ""

    def _cells(self, names: dict[str, str], power: str) -> list[tuple[Rational | None, str]]:
        def text(symbols: str) -> str:
            if (crosses := symbols.count("x")) > 1:
                return names.get("x", "x") + power.format(crosses) + symbols[crosses:]
            return "".join(names.get(symbol, symbol) for symbol in symbols) or names[""]

        return [(None, self._sign_text())] * bool(self.sign()) + [(x, text(symbols)) for x, symbols in self._columns()]

    def _repr_(self) -> str:
        cells = [(text, "" if place is None else str(place)) for place, text in self._cells({"": "..."}, "^{}")]
        lines = (" ".join(cell[k].center(max(2, *map(len, cell))) for cell in cells) for k in (0, 1))
        return "\n".join(line.rstrip() for line in lines)

    def _latex_(self) -> str:
        cells = self._cells({"": r"\cdots", "x": r"\times", "o": r"\circ"}, "^{{{}}}")
        top = " & ".join(f"{{{text}}}" for _, text in cells)
        bottom = " & ".join("" if place is None else rf"\scriptstyle {latex(place)}" for place, _ in cells)
        return rf"\begin{{array}}{{{'c' * len(cells)}}} {top} \\ {bottom} \end{{array}}"

    def plot(self, **options: object) -> SageObject:
        """
        Draw the symbols above their places. Options go to Sage's ``show``.

        EXAMPLES::

            sage: uosp(5, 4).simple_module([2, 1], [4, 3]).weight_diagram().plot()
            Graphics object consisting of ... graphics primitives
        """
        sage, columns = plotting(), self._columns()
        pieces = [label(typeset(self._sign_text()), (-0.8, 0), 14)]
        for n, (place, symbols) in enumerate(columns):
            if place is None:
                pieces.append(label(r"$\cdots$", (n, 0), 14))
                continue
            pieces.append(sage.line([(n - 0.5, -0.4), (n + 0.5, -0.4)], color="#999999", thickness=1))
            pieces.append(sage.line([(n, -0.46), (n, -0.34)], color="#999999", thickness=1))
            pieces.append(label(typeset(place), (n, -0.75), 10))
            for height, symbol in enumerate(symbols[::-1]):
                colour, marker = _STYLES[symbol]
                style = {"color": "white", "markeredgecolor": colour} if symbol == "o" else {"color": colour}
                pieces.append(sage.point2d([(n, 0.5 * height)], marker=marker, size=110, **style))
        top = 0.5 * max(len(symbols) for _, symbols in columns)
        frame = {"xmin": -1.3, "xmax": len(columns) - 0.5, "ymin": -1, "ymax": top}
        size = [0.6 * len(columns) + 0.5, 0.6 * (top + 1) + 0.2]
        return picture(pieces, {"figsize": size, "aspect_ratio": "automatic", **frame, **options})
