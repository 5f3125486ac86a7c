r"""
The families of supergroups: the one place that knows how the orthosymplectic and the unitary ones differ

A :class:`Family` object stands for one member, such as `(3|2)` of the orthosymplectic family. A group has it as
``raw_form(G).family``, a root datum as ``datum.family``, and a domain of integration as ``domain.family``. Other code
asks it for the fact or the part that it needs, and never tests its class.

The parts live in the folders that use them. So this file, and no other, imports from every folder, when a part is
asked for. A new kind of level, of Weingarten function or of diagram is written there and named here.

The members with the same sizes are real forms of one complex group. The Weingarten function and the other parts that
depend on the sizes alone are those of :meth:`Family.complex_form`, which has no minus signs. Each member has a root
datum of its own, with the same roots and brackets.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, ClassVar, NamedTuple

from sage.rings.rational import Rational
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.metric import Metric
from sage_uosp._core.signatures import Inertia, Signature

#: The numbers of bosonic and of fermionic rows.
Sizes = tuple[int, int]


class Interlacing(NamedTuple):
    r"""
    One step of a branching rule. It replaces a row `a` of a highest weight by each row `b` that interlaces with it.

    That is `a_i \geq b_i \geq a_{i+1}`, with `|a_{i+1}|` if the row ``is_mirrored``.
    """

    #: The positions of the row in the weight.
    row: range
    is_mirrored: bool
    #: The last entry of `b` goes down to this multiple of the last entry of `a`. With ``None``, `b` is one shorter.
    end: int | None


class ChartOutline(NamedTuple):
    """What tells the charts of one group apart, other than their eigenvalues."""

    #: The method of the group that gives such a chart, and its names in text and in LaTeX.
    method: str
    name: str
    latex_name: str
    #: The letters of the bosonic and of the fermionic eigenvalues.
    letters: tuple[str, str]
    #: Whether the eigenvalues come in pairs of opposite signs.
    is_mirrored: bool
    #: The kind and the size of each level, from the top.
    levels: list[tuple[Any, int]]


@dataclass(frozen=True)
class Family:
    """A member of a family of supergroups, which is known by its signature."""

    signature: Signature

    #: The letters of the unitary group, and those of the Lie algebra of its points.
    group_name: ClassVar[str]
    points_name: ClassVar[str]
    #: The letters of the bosonic and of the fermionic eigenvalues of a Cartan element.
    letters: ClassVar[tuple[str, str]]
    #: Dyson's indices of the two diagonal blocks of a body: 1, 2 or 4 for real, complex or quaternionic entries.
    dyson_indices: ClassVar[tuple[int, int]]
    #: How many fermionic rows one step of the chain of subgroups removes.
    fermionic_step: ClassVar[int]

    @classmethod
    @lru_cache(maxsize=256)
    def of(cls, signature: Signature) -> Any:
        """Return the member with this signature."""
        return cls(signature)

    @classmethod
    def compact(cls, bosonic: int, fermionic: int) -> Any:
        """Return the member with so many rows, all of which have the sign +1."""
        return cls.of(Signature(Inertia(int(bosonic), 0), Inertia(int(fermionic), 0)))

    def complex_form(self) -> Any:
        """Return the member of the same sizes without minus signs."""
        return self.compact(*self.sizes)

    def last_rows(self, sizes: Sizes) -> Any:
        """Return the member that acts on so many of the last bosonic and of the last fermionic rows."""
        bosonic, fermionic = self.signature
        return self.of(Signature(bosonic.last(sizes[0]), fermionic.last(sizes[1])))

    @cached_property
    def sizes(self) -> Sizes:
        """The numbers of bosonic and of fermionic rows."""
        return self.signature.bosonic.size, self.signature.fermionic.size

    @cached_property
    def parameters(self) -> tuple[int, int]:
        """The numbers `k_1` and `k_2` of the formulas. They count the bosonic and the fermionic levels of the chain."""
        bosonic, fermionic = self.sizes
        return bosonic, fermionic // self.fermionic_step

    @cached_property
    def signs(self) -> tuple[int, ...]:
        r"""The diagonal of the matrix `K` of the Hermitian form, which the group keeps as `u^\dagger K u = K`."""
        return (*self.signature.bosonic.signs(), *self.signature.fermionic.signs())

    @cached_property
    def _minus_signs(self) -> tuple[int, ...]:
        """The numbers of bosonic and of fermionic rows with the sign -1."""
        return tuple(minus for _, minus in self.signature)

    @property
    def is_compact(self) -> bool:
        """Whether the bodies form a compact group, which they do if the form is definite on each parity."""
        return self.signature.bosonic.is_definite and self.signature.fermionic.is_definite

    def require_compact(self, what: str, way_out: str) -> None:
        """Refuse ``what``, which needs a finite invariant measure on the bodies."""
        if not self.is_compact:
            raise ValueError(f"{self.group_name}({self.signature}) is not compact, so {what}: {way_out}")

    def require_no_minus_signs(self, what: str, way_out: str) -> None:
        """Refuse ``what``, a plural, for a member with minus signs."""
        if self.signature.has_minus_signs:
            raise ValueError(
                f"{what} are for compact groups without minus signs, not for {self.group_name}({self.signature}): "
                f"{way_out}"
            )

    @property
    def metric(self) -> Metric | None:
        """The invariant bilinear form on the standard module, if there is one."""
        return None

    @property
    def is_self_dual(self) -> bool:
        """Whether the standard module is its own dual, so that eigenvalues and weights come in opposite pairs."""
        return self.metric is not None

    @property
    def has_real_bosons(self) -> bool:
        """Whether the bosonic block of a body is real."""
        return self.dyson_indices[0] == 1

    @property
    def is_disconnected(self) -> bool:
        """Whether the sign of the determinant of a real bosonic block splits the group."""
        return self.has_real_bosons and self.sizes[0] > 0

    @property
    def component_blocks(self) -> list[range]:
        """The diagonal blocks of a unitary body whose determinants have a sign. These signs name its component."""
        if not self.has_real_bosons:
            return []
        plus, size = self.signature.bosonic.plus, self.sizes[0]
        return [rows for rows in (range(plus), range(plus, size)) if rows]

    @property
    def has_chart(self) -> bool:
        """Whether there is a Gelfand-Tzetlin chart. Two real bosonic blocks of odd sizes above 1 have none."""
        return not self.has_boost or 1 in self.signature.bosonic

    @property
    def exchanges_blocks(self) -> bool:
        """Whether the chart takes the bosonic rows with the sign -1 first: an odd real block, unless the other is 1."""
        plus, minus = self.signature.bosonic
        return self.has_real_bosons and minus % 2 == 1 and plus != 1

    @property
    def chart_blocks(self) -> tuple[int, int]:
        """The sizes of the two bosonic blocks, in the order in which the chart takes them."""
        plus, minus = self.signature.bosonic
        return (minus, plus) if self.exchanges_blocks else (plus, minus)

    @property
    def has_boost(self) -> bool:
        """Whether the Cartan element of the chart has a boost, because both real blocks are odd."""
        return self.has_real_bosons and all(size % 2 for size in self.signature.bosonic)

    @property
    def has_spinors(self) -> bool:
        """Whether the bosonic block of a body lies in a group of rotations whose universal cover is a double one."""
        return self.has_real_bosons and self.sizes[0] > 2

    @property
    def is_semisimple(self) -> bool:
        """Whether the modules of the group are all direct sums of simple ones."""
        raise NotImplementedError

    def is_related(self, other: Family) -> bool:
        """Return whether ``other`` is a member of the same family."""
        return other.group_name == self.group_name

    def includes(self, other: Family) -> bool:
        """Return whether each unitary element of ``other`` that has the same size is one of this family."""
        has_same_form = self._minus_signs == other._minus_signs
        return has_same_form and (self.is_related(other) or not self.is_self_dual)

    def chain(self) -> list[Any]:
        """Return the members in the chain of subgroups: the bosonic rows go first, and then the fermionic ones."""
        bosonic, fermionic = self.sizes
        upper = [(k, fermionic) for k in range(bosonic, 0, -1)]
        lower = [(0, k) for k in range(fermionic, -1, -self.fermionic_step)]
        return [self.last_rows(sizes) for sizes in upper + lower]

    def after_levels(self, n: int) -> Any:
        """Return the member that is left after ``n`` levels of the chart. It may differ from that in :meth:`chain`."""
        if not self.exchanges_blocks or n >= self.sizes[0]:
            return self.chain()[n]
        # The rows with the sign -1 leave first.
        minus = max(self.signature.bosonic.minus - n, 0)
        plus = self.sizes[0] - n - minus
        return self.of(Signature(Inertia(plus, minus), self.signature.fermionic))

    def levels(self) -> list[tuple[Any, int]]:
        """Return the kind and the size of each level of the chart, from the top."""
        return self._levels_of(self.level_kinds())

    def _levels_of(self, kinds: tuple[Any, Any]) -> list[tuple[Any, int]]:
        """Return the kind and the size of each level, given the kinds of the bosonic and of the fermionic ones."""
        return [(kind, k) for kind, count in zip(kinds, self.parameters) for k in range(count, 0, -1)]

    def chart_outline(self, is_radial: bool = False) -> ChartOutline:
        """Describe the chart of a Cartan element, or the radial one, which projects a symmetric supermatrix."""
        if not is_radial:
            levels = self.levels()
            return ChartOutline("gt_coordinates", "Gelfand-Tzetlin", "GT", self.letters, self.is_self_dual, levels)
        self.require_radial_chart()
        levels = self._levels_of(self.radial_level_kinds())
        return ChartOutline("radial_coordinates", "Radial", "Rad", ("x", "y"), False, levels)

    def require_radial_chart(self) -> None:
        """Refuse a member with minus signs."""
        self.require_no_minus_signs("radial coordinates", "use gt_coordinates")

    def level_of_column(self, j: int) -> int:
        """Return the index of the level that fixes the column at the place ``j``, in the order of the levels."""
        bosonic = self.sizes[0]
        return j if j < bosonic else bosonic + (j - bosonic) // self.fermionic_step

    def conjugated_by_form(self, table: Table) -> Table:
        """Return `K M K` for the table of `M`."""
        if not self.signature.has_minus_signs:
            return table
        return table.signed([[a * b for b in self.signs] for a in self.signs])

    def to_complex_form(self, table: Table, is_inverse: bool = False) -> Table:
        r"""
        Return `D M D^{-1}`, or `D^{-1} M D` if ``is_inverse``, where `D = \sqrt{K}` has the entries 1 and `i`.

        Without a metric, every real form lies in the group of all invertible matrices, and `M` stays as it is.
        Otherwise the numbers must hold `i`, unless there are no minus signs.
        """
        if not (self.is_self_dual and self.signature.has_minus_signs):
            return table
        numbers = table.numbers
        i = -numbers.imaginary_unit() if is_inverse else numbers.imaginary_unit()
        left = table.diagonal([numbers.one if sign > 0 else i for sign in self.signs])
        right = table.diagonal([numbers.one if sign > 0 else -i for sign in self.signs])
        return left.times(table).times(right)

    def inverse(self, table: Table) -> Table:
        """Return the inverse of a group element, as a signed permutation of its entries or of their conjugates."""
        raise NotImplementedError

    def interlacings(self, smaller: Sizes) -> Iterator[Interlacing]:
        """Yield the steps in which a highest weight of the even part branches down to a smaller member."""
        raise NotImplementedError

    def root_datum(self) -> Any:
        """Return the ``RootDatum`` of the complex Lie superalgebra."""
        raise NotImplementedError

    def group(self, algebra: Parent | None = None, is_unitary: bool = True) -> Parent:
        """Return the group over a Grassmann algebra. Unless ``is_unitary``, it is the complex one if there is one."""
        raise NotImplementedError

    def level_kinds(self) -> tuple[Any, Any]:
        """Return the subclasses of ``Level`` for the bosonic and for the fermionic levels of the chart."""
        raise NotImplementedError

    def radial_level_kinds(self) -> tuple[Any, Any]:
        """Return :meth:`level_kinds` for the radial chart."""
        raise NotImplementedError

    def volume(self, is_identity_component: bool, is_divisor: bool) -> tuple[Rational, int]:
        r"""Return `(c, n)` for the volume `c \pi^n` of a compact member. If it ``is_divisor``, zero is refused."""
        raise NotImplementedError

    def weingarten(self, symbolic_degree: int | None = None, columns: int | None = None) -> Any:
        """Return the ``MonomialIntegrals``, which hold the Weingarten function of the group or of its first columns."""
        raise NotImplementedError

    def domain(self, is_unitary: bool) -> Any:
        """Return the ``Domain`` that names the entries of a generic element of :meth:`group`."""
        raise NotImplementedError

    def generic_matrix_kind(self) -> Any:
        """Return the subclass of ``GenericMatrix`` that knows the Berezinian on the group."""
        raise NotImplementedError

    def gaussian_domains(self) -> tuple[Any, Any]:
        """Return the domains of the Gaussian supermatrices and of the Gaussian supervectors on which the group acts."""
        raise NotImplementedError

    def diagram_kind(self) -> Any:
        """Return the subclass of ``Diagram`` for the highest weights of the modules."""
        raise NotImplementedError

    def torus(self) -> Any:
        """Return the ``Torus``, which finds the values of the variables of a character at a group element."""
        raise NotImplementedError

    def schur_constant(self, top: Sequence[Rational]) -> tuple[Rational, int]:
        r"""Return `(c, n)` for the constant `c \pi^n` in Schur's relations, at the highest weight ``top``."""
        raise NotImplementedError


class OrthosymplecticFamily(Family):
    r"""The groups `\mathrm{UOSp}(k_1|2k_2)` and `\mathrm{OSp}(k_1|2k_2)`, with the algebra ``uosp``."""

    group_name = "UOSp"
    points_name = "uosp"
    letters = ("s", "t")
    dyson_indices = (1, 4)
    fermionic_step = 2

    @cached_property
    def metric(self) -> Metric:
        return Metric(self.sizes[0], self.signs)

    @property
    def is_semisimple(self) -> bool:
        k1, k2 = self.parameters
        return k1 <= 1 or k2 == 0

    def inverse(self, table: Table) -> Table:
        return self.metric.transposed(table)

    def interlacings(self, smaller: Sizes) -> Iterator[Interlacing]:
        k1, k2 = self.parameters
        start = k1 // 2
        # By Zhelobenko's rule, sp(2n) branches to sp(2n - 2) through an intermediate row of n entries.
        for n in range(k2, smaller[1] // 2, -1):
            yield Interlacing(range(start, start + n), is_mirrored=True, end=0)
            yield Interlacing(range(start, start + n), is_mirrored=True, end=None)
        # By Murnaghan's rule, so(k) keeps the length of its row if k is odd, and the last entry gets a sign.
        for k in range(k1, max(smaller[0], 1), -1):
            yield Interlacing(range(k // 2), is_mirrored=True, end=-1 if k % 2 else None)

    def root_datum(self) -> Any:
        from sage_uosp.algebras.split import SplitForm

        return SplitForm(*self.parameters, self.signature)

    def group(self, algebra: Parent | None = None, is_unitary: bool = True) -> Parent:
        from sage_uosp.groups.orthosymplectic import OSp, UOSp

        constructor = UOSp if is_unitary else OSp
        return constructor(*self.signature, algebra)

    def levels(self) -> list[tuple[Any, int]]:
        from sage_uosp.coordinates._levels import BoostLevel

        levels = super().levels()
        if self.has_boost:
            levels[0] = BoostLevel, self.sizes[0]
        return levels

    def level_kinds(self) -> tuple[Any, Any]:
        from sage_uosp.coordinates._levels import OrthosymplecticLevel, SymplecticLevel

        return OrthosymplecticLevel, SymplecticLevel

    def radial_level_kinds(self) -> tuple[Any, Any]:
        from sage_uosp.coordinates._levels import SymplecticLevel
        from sage_uosp.coordinates._radial_level import RadialLevel

        return RadialLevel, SymplecticLevel

    def volume(self, is_identity_component: bool, is_divisor: bool) -> tuple[Rational, int]:
        from sage_uosp.integration.volumes import group_volume, measure_sign, normalizing_volume

        volume = normalizing_volume if is_divisor else group_volume
        rational, power = volume(*self.parameters, is_identity_component)
        return measure_sign(self) * rational, power

    def weingarten(self, symbolic_degree: int | None = None, columns: int | None = None) -> Any:
        from sage_uosp.integration.weingarten.orthogonal import MonomialIntegrals

        return MonomialIntegrals(*self.parameters, symbolic_degree, self, columns)

    def domain(self, is_unitary: bool) -> Any:
        from sage_uosp.integration.polynomials.domains import Domain

        return Domain("UOSp" if is_unitary else "OSp", *self.parameters, self._minus_signs)

    def generic_matrix_kind(self) -> Any:
        from sage_uosp.integration.polynomials.generic_matrix import GenericMatrix

        return GenericMatrix

    def gaussian_domains(self) -> tuple[Any, Any]:
        from sage_uosp.integration.gaussian._domains import RealVectorDomain, SymmetricDomain

        return SymmetricDomain("symmetric", *self.parameters), RealVectorDomain("real", *self.parameters)

    def diagram_kind(self) -> Any:
        from sage_uosp.representations.characters._diagrams import OrthosymplecticDiagram

        return OrthosymplecticDiagram

    def torus(self) -> Any:
        from sage_uosp.representations.wigner._tori import OrthosymplecticTorus

        return OrthosymplecticTorus(self)

    def schur_constant(self, top: Sequence[Rational]) -> tuple[Rational, int]:
        from sage_uosp.representations.wigner._schur_constants import orthosymplectic_constant

        return orthosymplectic_constant(*self.parameters, top)


class UnitaryFamily(Family):
    r"""The groups `\mathrm{U}(k_1|k_2)`, with the algebra ``gl``."""

    group_name = "U"
    points_name = "u"
    letters = ("x", "y")
    dyson_indices = (2, 2)
    fermionic_step = 1

    @property
    def is_semisimple(self) -> bool:
        return not all(self.sizes)

    def inverse(self, table: Table) -> Table:
        return self.conjugated_by_form(table.supertranspose(self.sizes[0]).conjugate())

    def interlacings(self, smaller: Sizes) -> Iterator[Interlacing]:
        # By Weyl's rule, each row loses one entry in a step. The fermionic row goes first, so that none moves.
        bosonic, fermionic = self.sizes
        for n in range(fermionic, smaller[1], -1):
            yield Interlacing(range(bosonic, bosonic + n), is_mirrored=False, end=None)
        for n in range(bosonic, smaller[0], -1):
            yield Interlacing(range(n), is_mirrored=False, end=None)

    def root_datum(self) -> Any:
        from sage_uosp.algebras.gl import LinearForm

        return LinearForm(*self.sizes, self.signature)

    def group(self, algebra: Parent | None = None, is_unitary: bool = True) -> Parent:
        from sage_uosp.groups.unitary import UnitarySupergroup

        return UnitarySupergroup(*self.signature, algebra)

    def level_kinds(self) -> tuple[Any, Any]:
        from sage_uosp.coordinates._levels import NormalizedUnitaryLevel, UnitaryLevel

        return UnitaryLevel, NormalizedUnitaryLevel

    def volume(self, is_identity_component: bool, is_divisor: bool) -> tuple[Rational, int]:
        from sage_uosp.integration.volumes import measure_sign, unitary_volume

        rational, power = unitary_volume(*self.sizes, is_divisor)
        return measure_sign(self) * rational, power

    def weingarten(self, symbolic_degree: int | None = None, columns: int | None = None) -> Any:
        from sage_uosp.integration.weingarten.unitary import UnitaryIntegrals

        return UnitaryIntegrals(*self.sizes, symbolic_degree, self, columns)

    def domain(self, is_unitary: bool) -> Any:
        from sage_uosp.integration.polynomials.domains import Domain

        return Domain("UnitarySupergroup", *self.sizes, self._minus_signs)

    def generic_matrix_kind(self) -> Any:
        from sage_uosp.integration.polynomials.generic_matrix import GenericUnitaryMatrix

        return GenericUnitaryMatrix

    def gaussian_domains(self) -> tuple[Any, Any]:
        from sage_uosp.integration.gaussian._domains import ComplexVectorDomain, HermitianDomain

        return HermitianDomain("Hermitian", *self.parameters), ComplexVectorDomain("complex", *self.parameters)

    def diagram_kind(self) -> Any:
        from sage_uosp.representations.characters._diagrams import LinearDiagram

        return LinearDiagram

    def torus(self) -> Any:
        from sage_uosp.representations.wigner._tori import LinearTorus

        return LinearTorus(self)

    def schur_constant(self, top: Sequence[Rational]) -> tuple[Rational, int]:
        from sage_uosp.representations.wigner._schur_constants import unitary_constant

        return unitary_constant(*self.sizes, top)
