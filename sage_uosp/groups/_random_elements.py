"""
Random elements of a group, and the elements that Sage's tests use
"""

from __future__ import annotations

from contextlib import suppress
from math import ceil
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sage.misc.prandom import randint
from sage.rings.complex_double import CDF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF
from sage.structure.parent import Parent

from sage_uosp._core import haar
from sage_uosp._core.grassmann.arrays import body_table
from sage_uosp._core.numbers import rings
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.numbers.user_input import as_integer, as_seed
from sage_uosp._core.support import limits
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.groups.element import SupergroupElement
from sage_uosp.superlinear.grassmann import GrassmannAlgebra, as_grassmann_algebra
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace


class RandomElements(Parent):
    """The part of ``MatrixSupergroup`` that makes elements."""

    def _an_element_(self) -> SupergroupElement:
        """Return the Cayley transform of an odd direction, times a quarter turn in each block that has two rows."""
        bosonic, fermionic = self.superdimension()
        size = bosonic + fermionic
        algebra = self.grassmann_algebra()
        rows = [[0] * size for _ in range(size)]
        # An odd direction in one pair of generators has cube zero, so the entries are exact even in floating point.
        if bosonic and fermionic and algebra.ngens() >= 2:
            rows[0][bosonic] = algebra.gen(0)
        turn = self._matrices.one().matrix()
        signs = self._family.signs
        for start, count in ((0, bosonic), (bosonic, fermionic)):
            if count >= 2 and signs[start] == signs[start + 1]:
                turn.swap_rows(start, start + 1)
                turn[start, start + 1] = -1
        tangent = self._tangent(self._matrices(rows))
        return self._from_raw((1 + tangent) / (1 - tangent) * turn)

    def some_elements(self) -> list[Any]:
        """
        Return a few elements, for ``TestSuite``.

        EXAMPLES::

            sage: len(UOSp(3, 2).some_elements())
            3
        """
        return [self.one(), self.an_element(), ~self.an_element()]

    def random_element(self) -> SupergroupElement:
        """
        Return a random element.

        Without a given algebra its body is Haar-distributed, and its odd coordinates in the default chart are the
        generators. A compact group over ``CDF`` and an orthogonal one over ``RDF`` have Haar's distribution too. Over
        any other algebra it is the Cayley transform of a random tangent vector, in a random component. That keeps exact
        rings exact, and follows no particular distribution.

        A non-compact group has no Haar distribution. There the body is that of a random point of the chart, or a Cayley
        transform, and has entries of a moderate size.

        EXAMPLES::

            sage: G = UOSp(3, 2, GrassmannAlgebra(QQ, 'a, b'))
            sage: G.residual(G.random_element())
            0.0

        .. SEEALSO:: :meth:`random_matrices`
        """
        if self._algebra is None:
            return self._element_with_own_generators()
        ring = self._algebra.base_ring()
        holds_bodies = ring is CDF or (ring is RDF and self._has_real_bodies())
        if self._unitary and self._family.is_compact and holds_bodies and not self._algebra.ngens():
            return self._haar_element(self._algebra)
        return self._cayley_element()

    def _element_with_own_generators(self) -> SupergroupElement:
        """Return a random element in doubles, over a Grassmann algebra that is made for it."""
        family = self._family
        if family.is_compact and not all(family.sizes):
            return self._haar_element(as_grassmann_algebra(CDF))
        if family.has_chart:
            group = family.group()
            chart = (group.identity_component() if self._connected else group).gt_coordinates()
            return self._from_raw(chart.random_element().group_element().supermatrix())
        # The next group of the chain has a chart, and a body on each side mixes its rows with the first.
        bodies = self.change_ring(CDF)
        return bodies.random_element() * self.embed(self.chain()[1].random_element()) * bodies.random_element()

    def _has_real_bodies(self) -> bool:
        """Return whether the compact group of the bodies is an orthogonal one."""
        return self._family.has_real_bosons and not self.superdimension()[1]

    def _haar_element(self, algebra: GrassmannAlgebra) -> SupergroupElement:
        """Return a Haar-distributed body as an element over an algebra of doubles."""
        table = body_table(raw_form(algebra), self.random_matrices(1)[0])
        return self._from_raw(from_raw(SuperMatrixSpace(algebra, self.superdimension()), table))

    def _cayley_element(self) -> SupergroupElement:
        """Return `(1 + X) / (1 - X)` for a random tangent vector `X`, times a reflection in half of the cases."""
        size = sum(self.superdimension())
        ring = self._algebra.base_ring()
        if not rings.is_floating_point(ring):
            limits.EXACT_RANDOM_ROWS.check(size, "an exact random element would have {} rows")
            subfields = (field for field in (gaussian_field(), QQ) if rings.coerces(field, ring))
            ring = next(subfields, ZZ)
        names = self._algebra.variable_names()
        paired_names = names[: len(names) // 2 * 2]  # A last generator without a conjugate is left out.
        space = self._matrices.change_ring(GrassmannAlgebra(ring, paired_names))
        turn = self._matrices.one().matrix()
        for rows in self._family.component_blocks or [range(self.superdimension()[0])]:
            if rows and not self._connected and randint(0, 1):
                turn[rows.start, rows.start] = -1
        while True:
            tangent = self._tangent(space.random_element())
            if ring is ZZ:
                tangent -= tangent.body()
            elif not self._family.is_compact or (rings.is_floating_point(ring) and not self._unitary):
                # Near a pole of the transform the entries would be large, and past it lies another component.
                bound = 1 + size * tangent.truncate(1).max_abs()
                tangent /= bound if rings.is_floating_point(ring) else ZZ(ceil(bound))
            with suppress(ZeroDivisionError):
                return self._from_raw(self._matrices(2 * ~(1 - tangent) - 1) * turn)

    def random_matrices(self, count: object, seed: object = None) -> NDArray[Any]:
        r"""
        Return ``count`` independent Haar-distributed matrices as one NumPy array, without their coordinates.

        A supergroup has no probability measure. There the matrices are bodies, which are Haar-distributed in the two
        diagonal blocks. ``OSp`` gives the samples of ``UOSp``, and a non-compact real form has none.

        INPUT:

        - ``count`` -- the number of matrices
        - ``seed`` -- an integer or a generator of NumPy; without one, the samples follow ``set_random_seed``

        OUTPUT:

        An array of the shape ``(count, n, n)``. It is real for an orthogonal group, and complex otherwise.

        ALGORITHM:

        A product of reflections, of which each takes an axis to a uniform unit vector, with a random sign or phase for
        each column.

        EXAMPLES::

            sage: import numpy as np
            sage: u = UOSp(10, 0).identity_component().random_matrices(1000, seed=1)
            sage: u.shape, bool(np.allclose(np.linalg.det(u), 1))
            ((1000, 10, 10), True)
            sage: UOSp(0, 4).random_matrices(1)[0] in UOSp(0, 4)
            True

        .. SEEALSO:: :func:`~sage_uosp.integration.numerical.sampling.haar_samples`, which also gives the coordinates

        REFERENCES:

        - [Ste1980]_
        - [Mez2007]_
        """
        self._family.require_compact("its Haar measure is no distribution", "random_element() gives other samples")
        count = as_integer(count, "the number of samples", minimum=0)
        bosonic = self.superdimension()[0]
        size = sum(self.superdimension())
        haar.check_samples(count, size)
        generator = np.random.default_rng(as_seed(seed))
        matrices = np.zeros((count, size, size), dtype=float if self._has_real_bodies() else complex)

        def normals(part: slice, length: int) -> NDArray[Any]:
            return generator.standard_normal((part.stop - part.start, length))

        bosonic_index, fermionic_index = self._family.dyson_indices
        haar.fill(matrices[:, :bosonic, :bosonic], normals, bosonic_index, self._connected)
        haar.fill(matrices[:, bosonic:, bosonic:], normals, fermionic_index, False)
        return matrices
