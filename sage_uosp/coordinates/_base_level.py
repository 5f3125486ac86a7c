r"""
What every kind of level gives to the chart, and the density of consecutive levels
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import prod
from typing import Any, ClassVar, NamedTuple, Protocol

from sage_uosp._core.chart_protocols import Angle, OddPair
from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.rotations import LevelTurns, Turn, phase, principal_turns
from sage_uosp._core.support.progress import Item
from sage_uosp.coordinates._blocks import LevelSigns
from sage_uosp.coordinates._bodies import Bodies
from sage_uosp.coordinates._numbers import NamedNumber
from sage_uosp.coordinates._spectrum import FactoredFraction, Spectrum

#: Two numbers with their names, of which the first must not be smaller than the second.
Inequality = tuple[NamedNumber, NamedNumber]


class ColumnCoordinates(NamedTuple):
    """The columns that a level fixes, in polar coordinates."""

    #: The `|v_p|`, one for each pole. That of the origin has a sign.
    moduli: list[Terms]
    angles: list[Angle]
    #: The pairs `(\alpha_p, \alpha_p^*)`.
    alphas: list[OddPair]
    #: The ``sign`` of the level.
    sign: int = 1


class ColumnReader(Protocol):
    """The first columns of a matrix, as the inverse chart sees them. ``name`` names a length, whose zero is a wall."""

    signs: LevelSigns

    def column(self, j: int) -> list[Terms]:
        """Return a column of the matrix."""

    def real(self, x: Terms) -> Terms:
        """Return an entry that should be real, without the rounding in its imaginary part."""

    def length_and_angle(self, a: Terms, b: Terms, name: str) -> tuple[Terms, Angle]:
        """Return the polar coordinates of the real vector `(a, b)`."""

    def modulus_and_argument(self, z: Terms, conjugate: Terms, name: str) -> tuple[Terms, Angle]:
        """Return the polar coordinates of a complex number, which is given with its conjugate."""

    def modulus_and_sign(self, x: Terms, name: str) -> tuple[Terms, Angle]:
        """Return the polar coordinates of a real number. Its sign is the cosine of the angle."""


class Level(Spectrum):
    r"""
    One level at one point: a :class:`.Spectrum`, whose arguments come first, with ``angles`` and a ``sign``.

    A subclass is a *kind of level*. Its static and class methods describe all the levels of that kind, by their
    ``size``, which is the number of real, complex or quaternionic bosonic entries in the first column. A family names
    its kinds in ``Family.level_kinds``. Other code asks the level or its kind, and never tests which it is.

    A new kind must give:

    - :meth:`column`, for group elements;
    - :meth:`density_factors`, for the measure;
    - :meth:`read`, for the inverse chart;
    - :meth:`angle_turns`, or else :meth:`turns`, for the Wigner matrices of points;
    - :attr:`bodies`, for Haar samples and numerical integrals. Without it, elements are multiplied entry by entry.

    It may override the following, whose defaults describe complex entries and eigenvalues that interlace:

    - its entries: :attr:`step`, :attr:`real_dimension`, :meth:`modulus_dimensions`, :meth:`width`, :meth:`aligned`;
    - its coordinates: :meth:`counts`, :attr:`angle_letters`, :attr:`rapidities`, :meth:`polar`, :meth:`grouped`,
      :meth:`ungrouped`, and for real entries without angles :attr:`has_signs` and :meth:`orientation`;
    - its domain: :meth:`has_origin`, :meth:`walls`, :meth:`inequalities` and :meth:`neighbours` for the first block,
      and :meth:`second_block_inequalities` and :meth:`second_block_walls`;
    - its measure: :attr:`pi_power`, :meth:`sphere_metric`;
    - how its poles depend on its eigenvalues: the methods that :class:`.SquaredSpectrum` overrides.
    """

    #: How many columns the level fixes, and so how many rows it removes.
    step: ClassVar[int] = 1
    #: The real dimension of an entry of the first column.
    real_dimension: ClassVar[int] = 2
    #: The names of the angles of one modulus.
    angle_letters: ClassVar[tuple[str, ...]] = ("theta",)
    #: How many of the first angles are rapidities, which are held as their hyperbolic cosine and sine.
    rapidities: ClassVar[int] = 0
    #: Whether each angle is 0 or pi, and stands for the sign of a real entry. The density is then divided by the
    #: moduli: it has square roots, and is infinite on the walls.
    has_signs: ClassVar[bool] = False
    #: The same matrices as :meth:`column` gives without odd coordinates, as whole arrays of doubles.
    bodies: ClassVar[Bodies | None] = None

    def __init__(self, *args: Any, angles: Sequence[Angle] = (), sign: Any = 1, **kwds: Any) -> None:
        super().__init__(*args, **kwds)
        self.angles = list(angles)
        self.sign = sign

    # What a kind must give.

    def column(self, j: int) -> list[Terms]:
        """Return a column of the level's matrix."""
        raise NotImplementedError

    def density_factors(self) -> FactoredFraction:
        r"""Return the factors of the density other than `B(x', y')/B(x, y)` and the power of `\pi`."""
        raise NotImplementedError

    @classmethod
    def read(cls, reader: ColumnReader, size: int) -> ColumnCoordinates:
        """Return what the first columns of a matrix say of this level."""
        raise NotImplementedError

    def angle_turns(self, rows: range, turns: Sequence[Turn]) -> list[Turn]:
        """
        Give the turn of each angle its generator, where ``rows`` are the :meth:`leading_rows`.

        The level's matrix is the product of the result, times the matrix without angles.
        """
        raise NotImplementedError

    # The entries.

    @classmethod
    def modulus_dimensions(cls, size: int) -> list[int]:
        """Return for each pole how many real numbers of the first column have squares that add up to its `|v_p|^2`."""
        return [cls.real_dimension] * size

    @classmethod
    def poles_of(cls, top: Sequence[Terms]) -> list[Terms]:
        """Return the poles that belong to a top row."""
        return [cls.pole(value) for value in top]

    def width(self) -> int:
        """Return the number of rows and of columns."""
        return len(self.top) + len(self.t)

    def leading_rows(self, start: int) -> range:
        """Return the first row of each real, complex or quaternionic entry, for a level that begins at ``start``."""
        return range(start, start + self.width(), self.step)

    def aligned(self, rows: range, columns: list[list[Terms]]) -> tuple[list[list[Terms]], list[Turn]]:
        """
        Split fixed turns off the right of the real matrix without angles, so that no principal minor stays negative.

        These minors are then Cauchy determinants of interlacing numbers, times positive factors. Return the columns
        that remain, and the turns.
        """
        half_turn = (-self.one, self.zero)
        turns = [Turn(phase(a, self.step), half_turn) for a in rows[1:]]
        negated = [[-x for x in column] for column in columns[1:]]
        return columns[:1] + negated, turns

    def real_columns(self) -> list[list[Terms]]:
        """Return the real matrix of a level without angles and odd coordinates, with one number for each entry."""
        return [self.column(j)[:: self.step] for j in range(0, self.width(), self.step)]

    def turns(self, rows: range, angles: Sequence[Turn], is_reflected: bool) -> LevelTurns:
        """
        Return the turns of this level, which has no angles of its own, for the ``angles`` without their generators.

        ``is_reflected`` says whether the level before it passes a reflection on, which only one with signs does.
        """
        columns, fixed_turns = self.aligned(rows, self.real_columns())
        of_eigenvalues = principal_turns([list(row) for row in zip(*columns)], rows)
        return LevelTurns(self.angle_turns(rows, angles), of_eigenvalues + fixed_turns)

    @staticmethod
    def orientation(cosines: Sequence[Any]) -> Any:
        """Return the determinant of a real body for the ``sign`` 1, given the cosines of its angles in any ring."""
        return 1

    def exp_i(self, angle: Angle, sign: int = 1) -> Terms:
        r"""Return `e^{\pm i\theta}` for the angle `\theta`."""
        cos, sin = angle
        return cos + self.i * sin * sign

    # The coordinates.

    @staticmethod
    def counts(size: int) -> tuple[int, int]:
        """Return the numbers of new eigenvalues and of angles of a level of this size."""
        return size - 1, size

    @classmethod
    def dimension(cls, size: int) -> int:
        """Return the number of continuous even coordinates."""
        row_length, angle_count = cls.counts(size)
        return row_length if cls.has_signs else row_length + angle_count

    @classmethod
    def angle_groups(cls, size: int) -> int:
        """Return the number of moduli that have angles."""
        _, angle_count = cls.counts(size)
        return angle_count // len(cls.angle_letters)

    @classmethod
    def top_length(cls, size: int) -> int:
        """Return the number of eigenvalues before the level."""
        return size // 2 if cls.is_mirrored else size

    @classmethod
    def angle_names(cls, size: int, number: int) -> list[str]:
        """Return the names of the angles of the level with this ``number`` in its stage. A sign has none."""
        groups = 0 if cls.has_signs else cls.angle_groups(size)
        return [f"{letter}_{number}_{p + 1}" for p in range(groups) for letter in cls.angle_letters]

    @staticmethod
    def polar(size: int) -> range:
        r"""Return the places of the polar angles, which lie in `[0, \pi/2]`. The others make a whole turn."""
        return range(0)

    @classmethod
    def has_polar_angles(cls) -> bool:
        """Return whether there are polar angles. The density and the line element depend on no others."""
        return bool(cls.polar(1))

    @staticmethod
    def grouped(angles: list[Item]) -> list[Any]:
        """Return the angles as users give them, with one item for each modulus."""
        return angles

    @staticmethod
    def ungrouped(value: object, what: str) -> list[tuple[object, str]]:
        """Return the angles in the item of one modulus, each with its name. The item has the name ``what``."""
        return [(value, what)]

    # The domain.

    @staticmethod
    def has_origin(size: int) -> bool:
        """Return whether zero is one more pole, and so the last new eigenvalue has a sign."""
        return False

    @staticmethod
    def walls(top: Sequence[Item], size: int, absolute: Callable[[Item], Item]) -> list[Item]:
        """Return the numbers between which the new eigenvalues lie, given the absolute value of the numbers in use."""
        return list(top)

    @classmethod
    def inequalities(cls, top: Sequence[NamedNumber], row: Sequence[NamedNumber], size: int) -> list[Inequality]:
        """Return the betweenness conditions, which say that the ``row`` lies between the :meth:`walls`."""
        return [*zip(top, row), *zip(row, top[1:])]

    @classmethod
    def neighbours(cls, row: Sequence[NamedNumber], size: int) -> list[tuple[NamedNumber, NamedNumber]]:
        """Return the pairs of new eigenvalues that can meet on a wall, where the level has no limit."""
        return list(zip(row, row[1:]))

    @classmethod
    def first_block(cls, size: int, second: int) -> int:
        """Return the size of the level without the rows of the ``second`` eigenvalues of its second block."""
        return size - second * (2 if cls.is_mirrored else 1)

    @staticmethod
    def second_block_inequalities(top: Sequence[NamedNumber], row: Sequence[NamedNumber]) -> list[Inequality]:
        """Return the conditions on two rows of the second block, which have the same length. The entries fall."""
        return [*zip(top, row), *zip(row, top[1:])]

    @classmethod
    def second_block_walls(cls, first: Sequence[Terms], second: Sequence[Terms]) -> list[Terms]:
        """
        Return the :meth:`walls` of the second block, given both blocks of the top row.

        The end that is missing is put as far out as the blocks are apart. There the entries are still about 1.
        """
        return [*second, second[-1] - (first[-1] - second[0])]

    # The measure.

    @property
    def pi_power(self) -> int:
        r"""The power of `\pi` that divides :meth:`density`."""
        return 0

    @staticmethod
    def sphere_metric(names: Any) -> dict[str, Any]:
        """Return the diagonal metric of the unit sphere of one entry, given the :meth:`grouped` names of its angles."""
        return {names: 1}

    def density(self) -> Terms:
        r"""Return the density without its power of `\pi`."""
        return chain_density([self])


#: The kind and the size of a level.
KindAndSize = tuple[type[Level], int]


def orientation(levels: Sequence[Level]) -> Any:
    """Return the product of the :meth:`~Level.orientation` of some levels, as 1 or as a raw number."""
    return prod(level.orientation([cos for cos, _ in level.angles]) for level in levels)


def restarted(top: Sequence[Terms], count: int) -> list[Terms]:
    r"""Return the fermionic eigenvalues `t_p = (k_2 - p + 2) \sigma_1` from which the second block starts anew."""
    return [top[0] * (count - p + 1) for p in range(count)]


def chain_density(levels: Sequence[Level]) -> Terms:
    """Return the product of the densities of consecutive levels of one stage, in which the `B` telescope."""
    for n, level in enumerate(levels):
        if n and level.signs.restarts:
            return chain_density(levels[:n]) * chain_density(levels[n:])
    first = levels[0]
    last = levels[-1]
    numerator, denominator = last.b_factors(last.row, last.shifted)
    top_numerator, top_denominator = first.b_factors(first.top, first.t)
    numerator += top_denominator
    denominator += top_numerator
    for level in levels:
        level_numerator, level_denominator = level.density_factors()
        numerator += level_numerator
        denominator += level_denominator
    return first.ratio(numerator, denominator)
