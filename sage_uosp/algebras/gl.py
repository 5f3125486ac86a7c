r"""
The Lie superalgebra `\mathfrak{gl}(m|n)` of the unitary supergroup
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import Any

from sage.misc.cachefunc import cached_method
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent

from sage_uosp._core.families import UnitaryFamily
from sage_uosp._core.signatures import Inertia, Signature, as_signature
from sage_uosp.algebras.classical import ClassicalSuperalgebra
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebra
from sage_uosp.algebras.root_datum import Key, RawWeight, RootDatum, compact, minus
from sage_uosp.algebras.scalars import check_base_ring
from sage_uosp.algebras.sparse import Entries
from sage_uosp.algebras.weight_space import SuperWeight, SuperWeightSpace


class LinearForm(RootDatum):
    r"""
    The root datum of `\mathfrak{gl}(m|n)`, for the Borel subalgebra of the upper triangular matrices.

    EXAMPLES::

        sage: from sage_uosp.algebras.gl import LinearForm
        sage: LinearForm(2, 1).simple
        ((1, -1, 0), (0, 1, -1))
    """

    @staticmethod
    def __classcall_private__(cls: Any, m: int, n: int, signature: Signature | None = None) -> LinearForm:
        if signature is None:
            signature = UnitaryFamily.compact(m, n).signature
        return cls.__classcall__(cls, m, n, signature)

    def __init__(self, m: int, n: int, signature: Signature | None = None) -> None:
        self.family = UnitaryFamily.of(signature)
        self.sizes = (m, n)
        self.m = m
        self.rank = m + n
        bosonic_rho = [QQ(m - n - 1) / 2 - q for q in range(m)]
        fermionic_rho = [QQ(m + n - 1) / 2 - p for p in range(n)]
        self.rho = compact(bosonic_rho + fermionic_rho)
        self.weights = tuple(self.unit(position) for position in range(self.rank))
        self.simple = tuple(minus(a, b) for a, b in zip(self.weights, self.weights[1:]))
        positions = product(range(self.rank), range(self.rank))
        self.keys = tuple(sorted(positions, key=self.key_parity))

    def __str__(self) -> str:
        return f"gl({self.family.signature})"

    def entries(self, key: Key) -> Entries:
        """
        Return the one entry of a matrix unit.

        EXAMPLES::

            sage: from sage_uosp.algebras.gl import LinearForm
            sage: LinearForm(2, 1).entries((0, 2))
            {(0, 2): 1}
        """
        return {key: 1}

    def even_dimension(self, weight: RawWeight) -> Integer:
        r"""
        Return the dimension of the simple module of the even part with this highest weight, at any rank.

        It is Weyl's product of `(a_i - a_j + j - i) / (j - i)` over the pairs `i < j` in each of the two rows `a`.

        EXAMPLES::

            sage: from sage_uosp.algebras.gl import LinearForm
            sage: LinearForm(200, 1).even_dimension((1, 1) + (0,) * 198 + (5,))
            19900
        """
        dimension = QQ.one()
        for row in (weight[: self.m], weight[self.m :]):
            for i, a in enumerate(row):
                # Two equal entries give the factor 1.
                pairs = [(a - b, distance) for distance, b in enumerate(row[i + 1 :], 1) if a != b]
                dimension *= prod(gap + distance for gap, distance in pairs)
                dimension /= prod(distance for _, distance in pairs)
        return ZZ(dimension)

    def check_highest_weight(self, weight: RawWeight) -> None:
        """
        Refuse a weight whose simple module is infinite-dimensional.

        EXAMPLES::

            sage: from sage_uosp.algebras.gl import LinearForm
            sage: LinearForm(2, 1).check_highest_weight((0, 1, 0))
            Traceback (most recent call last):
            ...
            ValueError: the simple module is infinite-dimensional: the row [0, 1] does not decrease by integers
        """
        for row in (weight[: self.m], weight[self.m :]):
            if any(a < b or a - b not in ZZ for a, b in zip(row, row[1:])):
                raise ValueError(
                    f"the simple module is infinite-dimensional: the row {list(row)} does not decrease by integers"
                )

    def even_factors(self) -> tuple[LinearForm, LinearForm]:
        """
        Return the data of the two summands of the even part.

        EXAMPLES::

            sage: from sage_uosp.algebras.gl import LinearForm
            sage: print(*LinearForm(2, 1).even_factors())
            gl(2|0) gl(1|0)
        """
        return LinearForm(self.m, 0), LinearForm(self.sizes[1], 0)


class gl(ClassicalSuperalgebra):
    r"""
    The Lie superalgebra `\mathfrak{gl}(m|n)` of all matrices, the complexification of that of `\mathrm{U}(m|n)`.

    The basis element ``X[i, j]`` is a matrix unit. The even ones come first.

    The algebra of a group with a signature has the same matrices. Its grade star and its points are those of that real
    form, and its name shows the signature.

    EXAMPLES::

        sage: g = UnitarySupergroup(2, 1).lie_superalgebra(); g
        Lie superalgebra gl(2|1) over QQ(i)
        sage: g.basis()[0, 2].bracket(g.basis()[2, 0])
        X[0, 0] + X[2, 2]
        sage: UnitarySupergroup((1, 1), 2).lie_superalgebra()
        Lie superalgebra gl(1,1|2) over QQ(i)
    """

    _trace_divisor = 1

    @staticmethod
    def __classcall_private__(cls: Any, bosonic: Any, fermionic: Any, base_ring: Parent) -> Parent:
        return cls.__classcall__(cls, *as_signature(bosonic, fermionic), base_ring)

    def __init__(self, bosonic: Inertia, fermionic: Inertia, base_ring: Parent) -> None:
        datum = UnitaryFamily.of(Signature(bosonic, fermionic)).root_datum()
        super().__init__(datum, base_ring, datum.keys)

    def _like(self, signature: Signature, ring: Parent) -> gl:
        return gl(*signature, check_base_ring(ring))

    def _recipe(self) -> tuple[Any, ...]:
        return self._raw_form().family.group(), "lie_superalgebra", self.base_ring()

    def _latex_(self) -> str:
        return rf"\mathfrak{{gl}}({self._family.signature})"

    def _entries_on_basis(self, key: Sequence[int]) -> Entries:
        return {(key[0], key[1]): 1}

    def even_part(self) -> MatrixSuperalgebra:
        r"""
        Return the subalgebra `\mathfrak{gl}(m) \oplus \mathfrak{gl}(n)`.

        EXAMPLES::

            sage: UnitarySupergroup(2, 1).lie_superalgebra().even_part().dimension()
            5
        """
        return self.subalgebra([self.monomial(key) for key in self.indices() if not self.degree_on_basis(key)])

    @cached_method
    def cartan_subalgebra(self) -> MatrixSuperalgebra:
        """
        Return the subalgebra of the diagonal matrices.

        EXAMPLES::

            sage: UnitarySupergroup(1, 1).lie_superalgebra().cartan_subalgebra().basis().list()
            [X[0, 0], X[1, 1]]
        """
        return self.subalgebra([self.monomial(key) for key in self._whole_datum.cartan_keys])

    def weight_space(self) -> SuperWeightSpace:
        r"""
        Return the rational span of the `\epsilon_q` and `\delta_p`, the entries of a diagonal matrix.

        EXAMPLES::

            sage: UnitarySupergroup(2, 1).lie_superalgebra().weight_space()([2, 1], [1/2])
            2*epsilon_1 + epsilon_2 + 1/2*delta_1
        """
        return LinearWeightSpace(self.change_ring(None))

    def simple_module(self, bosonic: object = None, fermionic: object = None, parity: object = None) -> Parent:
        r"""
        Return the finite-dimensional simple module with a highest weight, for the upper triangular matrices.

        INPUT:

        - ``bosonic``, ``fermionic`` -- the `\epsilon` and the `\delta` coordinates (default: zeros), or one weight. The
          entries are rational, and within each row they decrease by integers.
        - ``parity`` -- that of the highest weight vector (default: that of the sum of ``fermionic``, rounded down)

        ALGORITHM:

        That of :meth:`uosp.simple_module <sage_uosp.algebras.uosp.uosp.simple_module>`.

        EXAMPLES::

            sage: g = UnitarySupergroup(2, 1).lie_superalgebra()
            sage: g.simple_module([1, 0], [0]).is_isomorphic(g.standard_module())
            True
            sage: g.simple_module([2, 1], [1/2]).superdimension()
            (4, 4)

        REFERENCES:

        - [Kac1978]_ and [GS]_, for the characters
        """
        from sage_uosp.representations.simple.gl import linear_simple_module

        return linear_simple_module(self._with_imaginary_unit(), self.weight_space()(bosonic, fermionic), parity)


class LinearWeight(SuperWeight):
    r"""
    A weight of `\mathfrak{gl}(m|n)`.

    EXAMPLES::

        sage: g = UnitarySupergroup(1, 1).lie_superalgebra()
        sage: g.weight_space()([2], [1/2])(g.basis()[1, 1])
        1/2
    """


class LinearWeightSpace(SuperWeightSpace):
    r"""
    The rational weights of `\mathfrak{gl}(m|n)`.

    EXAMPLES::

        sage: UnitarySupergroup(2, 1).lie_superalgebra().weight_space()
        Weight space of gl(2|1)
    """

    Element = LinearWeight
