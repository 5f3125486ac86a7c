"""
The isomorphism between two bases of one simple module, in which it has known diagonal blocks
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.support.progress import with_progress
from sage_uosp.algebras.sparse import Entries, Span, by_columns, combine


def isomorphism(
    generators: Sequence[Sequence[Entries]], labels: Sequence[Hashable]
) -> list[dict[int, dict[int, RingElement]]]:
    """
    Return the columns of the isomorphism that keeps the first vector, and those of its inverse.

    Each generator has an exact matrix in either basis. They spread pairs of corresponding vectors, keyed by the side
    and the position. A pair is cut into its parts with equal ``labels``, so the echelon forms stay small.
    """
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    blocks, spans = [numbers[label] for label in labels], [Span() for _ in numbers]
    missing, queue = Counter(blocks[1:]), [{(0, 0): QQ.one(), (1, 0): QQ.one()}]
    spans[0].add(queue[0])
    all_columns = [list(map(by_columns, matrices)) for matrices in generators]
    for pair in with_progress(queue, len(labels), "conversion", " vectors"):
        for columns in all_columns:
            parts: dict[int, Entries] = defaultdict(dict)
            images = (
                ({(side, i): a for i, a in columns[side].get(j, {}).items() if missing[blocks[i]]}, c)
                for (side, j), c in pair.items()
            )
            for (side, i), c in combine(images).items():
                parts[blocks[i]][side, i] = c
            for block, part in parts.items():
                if spans[block].add(part):
                    missing[block] -= 1
                    queue.append(part)
    inverses = [Span({(1 - side, i): c for (side, i), c in row.items()} for row in span.basis()) for span in spans]
    return [
        {j: {i: c for (side, i), c in row.items() if side} for span in group for (_, j), row in span.rows.items()}
        for group in (spans, inverses)
    ]
