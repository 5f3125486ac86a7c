r"""
The Itzykson-Zuber integral

For `A = \mathrm{diag}(a; x)` and `B = \mathrm{diag}(b; y)`, over `\mathrm{U}(p|q)`,

.. MATH::

    \int \exp\big(\operatorname{str} u^{-1} A u B\big) \, d\mu(u)
    = C \, \frac{\det[e^{a_i b_j}] \, \det[e^{-x_i y_j}]}{D(a, x) \, D(b, y)}.

Here `D(a, x) = \Delta(a) \Delta(x) / \prod (x_j - a_i)` with `\Delta(a) = \prod_{i < j} (a_i - a_j)`, and

.. MATH::

    C = (-1)^{q(q - 1)/2} \, 2^p \, \pi^{p(p + 1)/2 - pq} \prod_{j < q} j!.

For `q = 0` see [IZ1980]_. For `q > 0` the formula with this constant is checked on cases, not proved.

With a signature, over `\mathrm{U}(p_+, p_-|q_+, q_-)`, each determinant is replaced by the product of its two diagonal
blocks, and `C` gets the factor `(-1)^{p_+ p_- + q_+ q_- + p_+ q_- + p_- q_+}`. The integrand decays if

.. MATH::

    \operatorname{Re} (a_i - a_j)(b_k - b_l) < 0 \quad \text{and} \quad \operatorname{Re} (x_i - x_j)(y_k - y_l) > 0

for all rows `i, k` with the sign `+1` and `j, l` with the sign `-1`. This formula too is checked on cases, not proved.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from math import factorial

from sage.misc.misc_c import prod
from sage.structure.element import Expression, RingElement
from sage.structure.parent import Parent

from sage_uosp._core.families import Family, UnitaryFamily
from sage_uosp._core.numbers.rings import symbolic_ring
from sage_uosp._core.numbers.symbolic_normal_form import tidy
from sage_uosp._core.numbers.user_input import as_element, as_list
from sage_uosp._core.signatures import Inertia, Signature
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.integration.closed_forms._convergence import check_decay
from sage_uosp.integration.closed_forms._determinants import ClosedFormula, Clusters, determinant_over_vandermondes
from sage_uosp.integration.closed_forms._even_numbers import as_eigenvalue, body_of, clusters_of, in_ring, mapped
from sage_uosp.integration.closed_forms._matrices import as_square_matrix, unitary_eigenvalues
from sage_uosp.integration.volumes import measure_sign

# Up to this size a symbolic determinant is brought to lowest terms, which takes long for larger ones.
_TIDY_ROWS = 3


def itzykson_zuber_integral(group: Parent, A: object, B: object, normalized: bool = False) -> RingElement:
    r"""
    Return the integral of `\exp \operatorname{str}(u^{-1} A u B)` over the unitary supergroup ``group``.

    EXAMPLES::

        sage: UnitarySupergroup(1, 1).itzykson_zuber_integral([1, 3], [2, -1])  # indirect doctest
        -12*e^5
    """
    family = raw_form(group).family
    if normalized:
        family.require_compact("its volume is infinite and the measure cannot be normalized", "use normalized=False")
    volume, power = family.volume(is_identity_component=False, is_divisor=True) if normalized else (1, 0)
    a, x = _eigenvalues(group, A, "A")
    b, y = _eigenvalues(group, B, "B")
    return _ItzyksonZuberFormula(family, [a, x, b, y]).divided_by(volume, power)


def unitary_mean(a: Sequence[RingElement], b: Sequence[RingElement], bits: int) -> RingElement:
    r"""
    Return the mean of `\exp \operatorname{tr}(u^{-1} A u B)` over `\mathrm{U}(N)` to ``bits``, for exact eigenvalues.

    EXAMPLES::

        sage: from sage_uosp.integration.closed_forms.itzykson_zuber import unitary_mean
        sage: unitary_mean([1, 0], [1, 0], 80), (e - 1).n(80)  # rel tol 1e-22
        (1.7182818284590452353603, 1.7182818284590452353603)
    """
    family = UnitaryFamily.of(Signature(Inertia(len(a), 0), Inertia(0, 0)))
    a, b = ([symbolic_ring()(value) for value in values] for values in (a, b))
    volume, power = family.volume(is_identity_component=False, is_divisor=True)
    return _ItzyksonZuberFormula(family, [a, [], b, []], bits).divided_by(volume, power)


def _eigenvalues(group: Parent, element: object, name: str) -> tuple[list[RingElement], list[RingElement]]:
    """Return the bosonic and the fermionic eigenvalues in a pair of lists, in one list or of a supermatrix."""
    p, q = group.superdimension()
    matrix = as_square_matrix(group, element)
    if matrix is not None:
        element = unitary_eigenvalues(group, matrix, name)
    values = as_list(element, f"the eigenvalues of {name}")
    is_pair_of_lists = len(values) == 2 and all(as_element(part) is None for part in values)
    if is_pair_of_lists:
        bosonic = as_list(values[0], f"the bosonic eigenvalues of {name}", p)
        fermionic = as_list(values[1], f"the fermionic eigenvalues of {name}", q)
        values = [*bosonic, *fermionic]
    values = as_list(values, f"the eigenvalues of {name}", p + q)
    expressions = [as_eigenvalue(value, f"an eigenvalue of {name}") for value in values]
    return expressions[:p], expressions[p:]


def _block_clusters(a: list[RingElement], b: list[RingElement], inertia: Inertia) -> list[tuple[Clusters, Clusters]]:
    """Return the clusters of both lists of eigenvalues, in the rows with the sign +1 and in those with -1."""
    blocks = slice(inertia.plus), slice(inertia.plus, None)
    return [(clusters_of(a[rows], up_to_sign=False), clusters_of(b[rows], up_to_sign=False)) for rows in blocks]


def _boost_factors(a: list[RingElement], b: list[RingElement], inertia: Inertia) -> list[RingElement]:
    r"""Return the factors of `\Delta(a) \Delta(b)` between rows of opposite signs, with a minus for each two rows."""
    pairs = product(range(inertia.plus), range(inertia.plus, inertia.size))
    return [factor for i, j in pairs for factor in (a[j] - a[i], b[i] - b[j])]


class _ItzyksonZuberFormula(ClosedFormula):
    """The formula at the top of this file."""

    name = "Itzykson-Zuber"

    def __init__(self, family: Family, lists: list[list[RingElement]], bits: int | None = None) -> None:
        super().__init__(lists, bits)
        a, x, b, y = self.lists
        bosonic, fermionic = family.signature
        bodies = [list(map(body_of, values)) for values in self.lists]
        check_decay(bodies[0], bodies[2], bosonic.plus, is_fermionic=False)
        check_decay(bodies[1], bodies[3], fermionic.plus, is_fermionic=True)
        self._sign = measure_sign(family)
        # With -x for x, the Vandermonde product takes the sign of the constant.
        minus_x = [-value for value in x]
        self._block_clusters = _block_clusters(a, b, bosonic) + _block_clusters(minus_x, y, fermionic)
        self._boost_factors = _boost_factors(a, b, bosonic) + _boost_factors(minus_x, y, fermionic)
        self.mixed_factors = [t - s for s, t in (*product(a, x), *product(b, y))]

    def evaluate(self, ring: Parent) -> RingElement:
        p, q = map(len, self.lists[:2])
        constant = self._sign * 2**p * prod(map(factorial, range(q))) * ring.pi() ** (p * (p + 1) // 2 - p * q)
        mixed = prod(in_ring(factor, ring) for factor in self.mixed_factors)

        def derivatives_of_exp(a: Expression, b: Expression, count: int) -> list[RingElement]:
            return [ring(a * b).exp()] * count

        determinants = [
            determinant_over_vandermondes(ring, left, right, 1, derivatives_of_exp)
            for left, right in self._block_clusters
        ]
        if ring is symbolic_ring() and max(p, q) <= _TIDY_ROWS:
            determinants = [mapped(determinant, tidy) for determinant in determinants]
        return constant * mixed * prod(determinants) / prod(in_ring(factor, ring) for factor in self._boost_factors)
