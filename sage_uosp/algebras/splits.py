r"""
The subalgebras that split the rows: osp in osp + osp, gl in gl + gl, and gl(m|n) in osp(2m|2n)

In a *block subalgebra* the first summand acts on the first rows of each parity and of each sign, and the second on the
others. As in ``embed``, all the signs of a summand may be the opposite of those of its rows.

The algebra `\mathfrak{gl}(m|n)` acts on the span of the vectors with the weights `\epsilon_q` and `\delta_p` as on its
standard module, and on the span of those with the opposite weights as on its dual.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import Any

from sage.misc.latex import latex
from sage.structure.parent import Parent

from sage_uosp._core.families import Family, UnitaryFamily
from sage_uosp._core.numbers.rings import imaginary_unit
from sage_uosp._core.signatures import Inertia, Signature
from sage_uosp._core.support.protocols import is_lie_superalgebra, raw_form
from sage_uosp.algebras._sum_datum import Placement, SumDatum, placed
from sage_uosp.algebras.root_datum import RootDatum
from sage_uosp.algebras.sparse import Entries, combine
from sage_uosp.algebras.subalgebras import Subalgebra
from sage_uosp.algebras.weight_space import SuperWeightSpace

#: An error lists at most so many splits.
_LISTED_SPLITS = 60


class NoSubalgebraError(TypeError, ValueError):
    """
    An algebra, or a pair of them, does not lie in another. Programs may catch this as either of its bases.

    EXAMPLES::

        sage: gl(1, 1).block_subalgebra(gl(1), gl(1))
        Traceback (most recent call last):
        ...
        NoSubalgebraError: gl(1|0) + gl(1|0) is not a subalgebra of gl(1|1), whose splits are gl(1|0) + gl(0|1), ...
    """


def _family_of_linear_subalgebra(family: Family) -> Family | None:
    """Return the member of the unitary family inside an orthosymplectic one. Each pair of rows must have one sign."""
    bosonic, fermionic = family.signature
    if not family.is_self_dual or (bosonic.plus % 2 and bosonic.minus):
        return None
    return UnitaryFamily.of(Signature(*(Inertia(plus // 2, minus // 2) for plus, minus in (bosonic, fermionic))))


def _splits(family: Family) -> Iterator[str]:
    """Yield the names of the subalgebras that split the rows, with gl first."""
    linear = _family_of_linear_subalgebra(family)
    if linear is not None and any(linear.sizes):
        yield str(linear.root_datum())
    totals = [*family.signature.bosonic, *family.signature.fermionic]
    steps = 1, 1, family.fermionic_step, family.fermionic_step
    for counts in product(*(range(total, -1, -step) for total, step in zip(totals, steps))):
        others = [total - count for total, count in zip(totals, counts)]
        if any(counts) and any(others):
            parts = (family.of(Signature(Inertia(*part[:2]), Inertia(*part[2:]))) for part in (counts, others))
            yield " + ".join(str(part.root_datum()) for part in parts)


def no_subalgebra(whole: RootDatum, *parts: object) -> NoSubalgebraError:
    """
    Return the error for root data whose sum does not lie in that of uosp or gl. It lists the splits that exist.

    EXAMPLES::

        sage: uosp(2, 2).standard_module().branch(gl(2, 1))
        Traceback (most recent call last):
        ...
        NoSubalgebraError: gl(2|1) is not a subalgebra of uosp(2|2), whose splits are gl(1|1), uosp(2|0) + uosp(0|2), ...
    """  # noqa: E501
    splits = list(islice(_splits(whole.family), _LISTED_SPLITS + 1))
    if len(splits) > _LISTED_SPLITS:
        splits[-1] = "and so on, for each way to share out the rows"
    ending = f"whose splits are {', '.join(splits)}" if splits else "which has no splits"
    return NoSubalgebraError(f"{' + '.join(map(str, parts))} is not a subalgebra of {whole}, {ending}")


def linear_embedding(whole: Any, part: Family, entries: Entries, ring: Parent) -> Entries | None:
    r"""
    Return the matrix in uosp of a matrix of gl, or ``None`` if gl is not the subalgebra of half the size.

    The ``ring`` must be a splitting ring of uosp. The map keeps the grade star.

    EXAMPLES::

        sage: uosp(2, 2).embed(gl(1, 1).basis()[0, 0])
        I*X[0, 1]
    """
    if part != _family_of_linear_subalgebra(whole.family):
        return None
    m = whole.m
    positive_vectors = [whole.weights.index(whole.unit(n)) for n in range(whole.rank)]
    terms = []
    for (i, j), value in entries.items():
        # A bosonic vector of the frame has the squared length 1/2, so 1 + i times it is a unit vector.
        if i < m <= j:
            value *= 1 + imaginary_unit(ring)
        elif j < m <= i:
            value *= (1 - imaginary_unit(ring)) / 2
        terms.append((whole.to_standard((positive_vectors[i], positive_vectors[j]), ring), value))
    return combine(terms)


def _placement(whole: Family, parts: Sequence[Family]) -> Placement | None:
    """Return the rows of two summands, or ``None`` if their signatures do not add up to that of the whole."""
    if not all(map(whole.is_related, parts)):
        return None
    for flips in product((1, -1), repeat=2):
        # The rows that are still free, by their parity and their sign.
        free: dict[tuple[bool, int], list[int]] = {kind: [] for kind in product((False, True), (1, -1))}
        for row, sign in enumerate(whole.signs):
            free[row >= whole.sizes[0], sign].append(row)
        kinds = [
            [(row >= part.sizes[0], flip * sign) for row, sign in enumerate(part.signs)]
            for part, flip in zip(parts, flips)
        ]
        if all(kinds[0].count(kind) + kinds[1].count(kind) == len(rows) for kind, rows in free.items()):
            return tuple(tuple(free[kind].pop(0) for kind in part_kinds) for part_kinds in kinds)
    return None


def block_datum(whole: RootDatum, first: object, second: object) -> SumDatum:
    """
    Return the root datum of the block subalgebra with two given algebras, or say which pairs there are.

    EXAMPLES::

        sage: from sage_uosp._core.support.protocols import raw_form
        sage: from sage_uosp.algebras.splits import block_datum
        sage: block_datum(raw_form(uosp(5, 2)), uosp(3, 0), uosp(2, 2)).placement
        ((0, 1, 2), (3, 4, 5, 6))
    """
    summands: list[RootDatum] = []
    for algebra in (first, second):
        if not is_lie_superalgebra(algebra):
            raise no_subalgebra(whole, first, second)
        summands.append(raw_form(algebra))  # type: ignore[arg-type]
    placement = None
    if all(summand.is_classical for summand in summands):
        placement = _placement(whole.family, [summand.family for summand in summands])
    if placement is None:
        raise no_subalgebra(whole, *summands)
    return SumDatum(whole, (summands[0], summands[1]), placement)


class BlockSubalgebra(Subalgebra):
    r"""
    The sum of two algebras of one family, as the block diagonal matrices in a larger one.

    Its modules have the weights of the summands. A weight has the `\epsilon` of the first summand and of the second,
    and then their `\delta` in the same order. Its simple modules are the products of theirs.

    EXAMPLES::

        sage: g = uosp(5, 2)
        sage: h = g.block_subalgebra(uosp(3, 0), uosp(2, 2)); h
        Subalgebra uosp(3|0) + uosp(2|2) of Lie superalgebra uosp(5|2) over QQ(i)
        sage: h.standard_module().composition_factors()
        {Simple module L(so=[0], sp=[]) x L(so=[0], sp=[1]) of uosp(3|0) + uosp(2|2): 1,
         Simple module L(so=[1], sp=[]) x L(so=[0], sp=[0]) of uosp(3|0) + uosp(2|2): 1}
    """

    _equations = "the block form"

    def __init__(self, algebra: Any, datum: SumDatum) -> None:
        self._sum_datum = datum
        self._summands = tuple(
            algebra._like(summand.family.signature, algebra.base_ring()) for summand in datum.summands
        )
        self._block_matrices = {
            (rows[i], rows[j]): placed(rows, part._entries_on_basis((i, j)))
            for part, rows in zip(self._summands, datum.placement)
            for i, j in part.indices()
        }
        super().__init__(algebra, list(self._block_matrices))

    def _recipe(self) -> tuple[Any, ...]:
        return self._ambient, "block_subalgebra", *self._summands

    def _raw_form(self) -> SumDatum:
        return self._sum_datum

    def _name(self) -> str:
        return str(self._sum_datum)

    def _repr_(self) -> str:
        return f"Subalgebra {self._sum_datum} of {self._ambient}"

    def _latex_(self) -> str:
        return r" \oplus ".join(map(latex, self._summands))

    def _entries_on_basis(self, key: Sequence[int]) -> Entries:
        return self._block_matrices[key[0], key[1]]

    def summands(self) -> tuple[Any, ...]:
        """
        Return the two algebras.

        EXAMPLES::

            sage: gl(2, 1, QQ).block_subalgebra(gl(1, 1), gl(1)).summands()
            (Lie superalgebra gl(1|1) over Rational Field, Lie superalgebra gl(1|0) over Rational Field)
        """
        return self._summands

    def injections(self) -> tuple[Any, ...]:
        """
        Return the morphisms from the two :meth:`summands`.

        EXAMPLES::

            sage: first, second = gl(2, 1).block_subalgebra(gl(1, 1), gl(1)).injections()
            sage: first(gl(1, 1).basis()[0, 1]), second(gl(1).basis()[0, 0])
            (X[0, 2], X[1, 1])
        """
        return tuple(
            part.morphism({(i, j): self.monomial((rows[i], rows[j])) for i, j in part.indices()}, self)
            for part, rows in zip(self._summands, self._sum_datum.placement)
        )

    def weight_space(self) -> SuperWeightSpace:
        """
        Return the sum of the spaces of weights of the summands.

        EXAMPLES::

            sage: uosp(6, 0).block_subalgebra(uosp(3, 0), uosp(3, 0)).weight_space().dimension()
            2
        """
        return SuperWeightSpace(self.change_ring(None))

    def simple_module(self, first: object = None, second: object = None) -> Parent:
        """
        Return the product of a simple module of each summand. Each may be given by its highest weight (default: 0).

        EXAMPLES::

            sage: h = uosp(4, 2).block_subalgebra(uosp(3, 0), uosp(1, 2))
            sage: h.simple_module([1/2], uosp(1, 2).standard_module()).superdimension()
            (2, 4)
        """
        from sage_uosp.representations.simple.products import product_module

        return product_module(self, first, second)
