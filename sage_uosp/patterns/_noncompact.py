r"""
The shape of the pattern of a non-compact group: its blocks, the conditions on its top row, and its grid

The bosonic blocks have the sizes `p` and `q`, in the order of the chart. A bosonic row lists its `s`, which belong to
the first block, and then its `r = \lfloor q/2 \rfloor` entries `\sigma`. For `p` steps the `s` interlace and the
`\sigma` rise. The triangle of `\mathrm{O}(q)` follows. If `q` is odd, `p` is 1, and the top row starts with a real
number `\kappa` that stands for `s = i \kappa`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from sage_uosp._core.families import OrthosymplecticFamily
from sage_uosp._core.signatures import Inertia, Signature
from sage_uosp.patterns.drawing import _Cell, _Grid, _Label, _label, _row_text

_INFINITY = _Label("oo", r"\infty")
_MINUS_INFINITY = _Label("-oo", r"-\infty")


class BlockSizes(NamedTuple):
    """The sizes of the two bosonic blocks in the order of the chart, and the numbers of pairs in the fermionic ones."""

    p: int
    q: int
    a: int
    b: int


def two_blocks(inertia: Inertia) -> tuple[int, int]:
    """Return the sizes of the two blocks of one parity. A definite form has only the first."""
    if inertia.is_definite:
        return inertia.size, 0
    return inertia.plus, inertia.minus


def checked_signature(signature: Signature | None, bosonic: int, fermionic: int) -> Signature:
    """Return a ``signature`` that has these sizes. ``None`` stands for the one without minus signs."""
    if signature is None:
        return Signature(Inertia(bosonic, 0), Inertia(fermionic, 0))
    if not isinstance(signature, Signature):
        raise TypeError(f"the signature must be a Signature, not {signature!r:.40}")
    if (signature.bosonic.size, signature.fermionic.size) != (bosonic, fermionic):
        raise ValueError(f"the signature ({signature}) does not have the sizes ({bosonic}|{fermionic})")
    return signature


def blocks_of(signature: Signature) -> BlockSizes:
    """Return the blocks of the pattern of an orthosymplectic group, or say that it has none."""
    family = OrthosymplecticFamily.of(signature)
    if not family.has_chart:
        raise ValueError(
            f"UOSp({signature}) has no patterns: if both bosonic blocks are odd and at least 3, "
            "the eigenvalues of the levels need not be real"
        )
    p, q = two_blocks(signature.bosonic) if signature.bosonic.is_definite else family.chart_blocks
    plus, minus = two_blocks(signature.fermionic)
    return BlockSizes(p, q, plus // 2, minus // 2)


def split_row(blocks: BlockSizes, row: Sequence[Any]) -> tuple[Sequence[Any], Sequence[Any]]:
    r"""Return the `s` and the `\sigma` of one of the first `p + 1` bosonic rows."""
    first_sigma = len(row) - blocks.q // 2
    return row[:first_sigma], row[first_sigma:]


def check_top_sigma(blocks: BlockSizes, top: Sequence[Any]) -> None:
    r"""Raise an error unless the `\sigma` of a real top row decrease and lie above its `s`. ``None`` is unknown."""
    s, sigma = split_row(blocks, top)
    if blocks.q % 2:
        (kappa,) = s
        if kappa is not None and kappa < 0:
            raise ValueError(f"the top row {_row_text(top)} must start with a positive kappa, which stands for s/i")
        decreasing = [*sigma[:-1], *(abs(x) for x in sigma[-1:] if x is not None)]
    else:
        decreasing = [*sigma, *(abs(x) for x in s[:1] if x is not None)]
    known = [x for x in decreasing if x is not None]
    if any(left < right for left, right in zip(known, [*known[1:], 0])):
        end = "only the last may be negative" if blocks.q % 2 else "none may be less than an |s| or negative"
        raise ValueError(f"the sigma of the top row {_row_text(top)} must decrease weakly, and {end}")


def _cell(value: Any, fill: str) -> _Cell:
    return _Cell(value, _label(value), fill)


def bosonic_grid(blocks: BlockSizes, rows: Sequence[Sequence[Any]]) -> _Grid:
    r"""
    Return the grid of the bosonic rows, in which each row decreases from left to right.

    So the `\sigma` come first. They lean to the left as they rise, where the largest is bounded by infinity alone.
    """
    p, q, _, _ = blocks
    r = q // 2
    cells = {}
    for j, row in enumerate(rows[: p + 1]):
        s, sigma = split_row(blocks, row)
        for i, value in enumerate(s):
            cells[j, 2 * r + j + 2 * i] = _cell(value, "half")
        for i, value in enumerate(sigma):
            cells[j, 2 * i - j] = _cell(value, "rising")
        if r and j < p:
            cells[j, -2 - j] = _cell(_INFINITY, "mirror")
    for j, row in enumerate(rows[p + 1 :], 1):
        for i, value in enumerate(row):
            cells[p + j, j - p + 2 * i] = _cell(value, "second")
    if q % 2:
        kappa = cells[0, 2 * r]
        text, formula = kappa.label
        if " " in text:
            text, formula = f"({text})", rf"\left({formula}\right)"
        cells[0, 2 * r] = kappa._replace(label=_Label(f"{text}*I", rf"{formula} \, i"))
    captions = {"half": f"O({p})", "rising": r"rising $\sigma$", "second": f"O({q})"}
    if q % 2:
        captions["half"] = r"boost, $s = i \kappa$"
    return _Grid(cells, "half", captions)


def falling_grid(first_block: int, rows: Sequence[Sequence[Any]], letter: str = r"\tau") -> _Grid:
    """Return the grid of a unitary triangle. The entries of the second block lean to the right as long as they fall."""
    cells = {}
    for j, row in enumerate(rows):
        falls = min(j, first_block)
        for i, value in enumerate(row):
            if i < first_block - j:
                cells[j, j + 2 * i] = _cell(value, "triangle")
            else:
                cells[j, j + 2 * i + 2 * falls] = _cell(value, "falling" if j <= first_block else "triangle")
        if j < first_block:
            cells[j, j + 2 * len(row) + 2 * falls] = _cell(_MINUS_INFINITY, "mirror")
    return _Grid(cells, "triangle", {"triangle": f"${letter}$", "falling": f"falling ${letter}$"})


def refuse_mirror(mirrored: bool) -> None:
    """Refuse the mirrored form, in which the two bosonic triangles would need different axes."""
    if mirrored:
        raise ValueError("a pattern with rising rows has no mirrored form, since its two triangles have different axes")
