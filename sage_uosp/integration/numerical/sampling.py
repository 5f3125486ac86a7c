r"""
Haar-distributed matrices of the ordinary compact groups, with their coordinates
"""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from sage.misc.latex import latex
from sage.rings.complex_double import CDF
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core import haar
from sage_uosp._core.numbers.user_input import as_integer, as_seed
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import progress_bar
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.integration.numerical._batch_chart import BatchChart
from sage_uosp.integration.numerical._batch_levels import BatchPoints

#: About how many entries are computed at once, and the least and the most matrices of such a block.
_BLOCK_ENTRIES = 2**21
_MIN_BLOCK, _MAX_BLOCK = 2**8, 2**13
#: The least relative distance of two eigenvalues at which doubles can hold the coordinates between them.
_MIN_RELATIVE_GAP = 1e-11


@dataclass(frozen=True, repr=False, eq=False)
class HaarSamples:
    r"""
    The result of :func:`haar_samples`. The first axis of each NumPy array runs through the samples.

    - ``matrices`` -- the matrices; they are real for an orthogonal group
    - ``rows``, ``angles`` -- one array for each level, the bosonic levels first. A symplectic level has the angles
      `\psi, \gamma_1, \gamma_2` of its first quaternion, then those of the second, and so on. A radial level has
      the angle 0 for the sign 1, and `\pi` for -1; the sign of its last level follows from the component.
    - ``signs`` -- the component of each sample
    - ``chart`` -- the chart that these coordinates belong to

    EXAMPLES::

        sage: samples = UOSp(4, 0).gt_coordinates().haar_samples(100, seed=1); samples
        100 Haar samples of UOSp(4|0)
        sage: samples.matrices.shape, [row.shape for row in samples.rows]
        ((100, 4, 4), [(100, 1), (100, 1), (100, 0), (100, 0)])
    """

    chart: Any
    matrices: Any
    rows: list[Any]
    angles: list[Any]
    signs: Any

    def __len__(self) -> int:
        return len(self.matrices)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(HaarSamples, "__call__", *(getattr(self, field.name) for field in fields(self)))

    def __repr__(self) -> str:
        group = self.chart.group()
        title = raw_form(group).title
        if all(group.superdimension()):
            title = f"the body of {title}"
        return f"{len(self)} Haar samples of {title}"

    def _latex_(self) -> str:
        return rf"\text{{{len(self)} Haar samples of }} {latex(self.chart.group())}"

    def point(self, index: object) -> Element:
        """
        Return a sample as a point of the chart over ``CDF``. Its odd coordinates are the generators.

        EXAMPLES::

            sage: samples = UOSp(0, 4).gt_coordinates().haar_samples(5, seed=1)
            sage: samples.point(2).group_element().is_close(samples.matrices[2])
            True
        """
        k = as_integer(index, "the index")
        if not -len(self) <= k < len(self):
            raise IndexError(f"there is no index {k} among {len(self)} samples")
        rows = [level[k].tolist() for level in self.rows]
        angles = [level[k].tolist() for level in self.angles]
        return from_raw(self.chart.change_ring(CDF), rows, angles, int(self.signs[k]))


def haar_samples(chart: Parent, count: object, seed: object = None) -> HaarSamples:
    r"""
    Return ``count`` independent Haar-distributed matrices with their coordinates in ``chart``.

    The group may be `\mathrm{O}(k)`, `\mathrm{SO}(k)`, `\mathrm{USp}(2k)` or `\mathrm{U}(k)`. A supergroup has no
    probability measure; there the matrices are the bodies, which are Haar-distributed in the two diagonal blocks.

    ``seed`` is an integer or a generator of NumPy. Without one, the samples follow Sage's ``set_random_seed``.

    OUTPUT: a :class:`HaarSamples`

    ALGORITHM:

    At each level the squared moduli of the column follow a Dirichlet distribution and the angles are drawn on their
    own. The new eigenvalues are the zeros of the characteristic function.

    EXAMPLES::

        sage: SO3 = UOSp(3, 0).identity_component()
        sage: matrices = SO3.gt_coordinates().haar_samples(10^4, seed=1).matrices
        sage: float((matrices[:, 0, 0] * matrices[:, 1, 1] * matrices[:, 2, 2]).mean())  # abs tol 0.01
        0.1667

    .. SEEALSO:: :meth:`~sage_uosp.groups.supergroup.MatrixSupergroup.random_matrices`

    REFERENCES:

    - [GK]_, section II F, for the measure
    """
    family = raw_form(chart.group()).family
    family.require_compact(
        "its Haar measure is no distribution", "use integrate, or random_element() for other samples"
    )
    batch_chart = BatchChart(chart)
    count = as_integer(count, "the number of samples", minimum=0)
    generator = np.random.default_rng(as_seed(seed))
    size = batch_chart.size
    kinds_and_sizes = batch_chart.kinds_and_sizes
    if size > limits.SAMPLE_ROWS.value:
        raise limits.SAMPLE_ROWS.error(f"samples with {size} rows are past the limit of {limits.SAMPLE_ROWS.value}")
    haar.check_samples(count, size)
    _check_gaps(batch_chart)

    is_real = all(kind.real_dimension == 1 for kind, _ in kinds_and_sizes)
    matrices = np.zeros((count, size, size), float if is_real else complex)
    signs = np.ones(count, dtype=int)
    counts = [kind.counts(level_size) for kind, level_size in kinds_and_sizes]
    rows = [np.zeros((count, row_length)) for row_length, _ in counts]
    angles = [np.zeros((count, angle_count)) for _, angle_count in counts]

    step = _BLOCK_ENTRIES // max(size, 1) ** 2
    step = min(max(step, _MIN_BLOCK), _MAX_BLOCK)
    with progress_bar(count, "sampling", unit=" matrices") as bar:
        for start in range(0, count, step):
            block = slice(start, start + step)
            length = min(step, count - start)
            points = batch_chart.drawn_points(len(kinds_and_sizes), length, generator)
            _fill_bodies(matrices[block], batch_chart, points)
            for array, level in zip(rows, points.rows):
                array[block] = np.ldexp(np.reshape(level, (-1, length)).T, batch_chart.exponent)
            for array, level in zip(angles, points.angles):
                array[block] = np.reshape(level, (-1, length)).T
            signs[block] = points.sign
            bar.update(length)
    if not np.isfinite(matrices).all():
        raise OverflowError("the gaps between the eigenvalues are past the range of doubles: use another chart")
    return HaarSamples(chart, matrices, rows, angles, signs)


def _check_gaps(chart: BatchChart) -> None:
    """Refuse eigenvalues that are too close for doubles. Where they come in opposite pairs, their moduli count."""
    s = chart.s
    if chart.kinds_and_sizes and chart.kinds_and_sizes[0][0].is_mirrored:
        s = [abs(x) for x in s]
    for row in (s, chart.tau):
        if any(a - b < _MIN_RELATIVE_GAP * abs(a) for a, b in zip(row, row[1:])):
            raise ValueError("doubles cannot hold the coordinates between such close eigenvalues: use another chart")


def _fill_bodies(matrices: Any, chart: BatchChart, points: BatchPoints) -> None:
    """Write the bosonic and the fermionic diagonal block of the body at each point into a stack of matrices."""
    k1 = chart.bosonic
    bosonic = (range(k1), slice(k1))
    fermionic = (range(k1, len(chart.kinds_and_sizes)), slice(k1, None))
    for levels, block in (bosonic, fermionic):
        if levels:
            columns = chart.body_columns(points, levels)
            matrices[:, block, block] = columns.reshape(*columns.shape[:2], -1).T
