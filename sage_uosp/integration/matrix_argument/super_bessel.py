r"""
The Bessel function of an orthosymplectic supergroup

With `\alpha = 2`, the superdimension `M = k_1 - 2 k_2` and the volume `\mathrm{vol}(M)` of the group,

.. MATH::

    \int \exp \operatorname{str}(u^{-1} A u B) \, d\mu(u)
    = \sum_\lambda \frac{\alpha^{|\lambda|} J_\lambda(A) J_\lambda(B)}{j_\lambda}
    \lim_{m \to M} \frac{\mathrm{vol}(m)}{\prod_{(i, j) \in \lambda} (m - i + \alpha j)},

where the rows `i` and the columns `j` count from 0. The formula is not in the paper, and is checked on cases only.
"""

from __future__ import annotations

from sage.rings.rational_field import QQ
from sage.structure.element import RingElement
from sage.structure.parent import Parent

from sage_uosp._core.numbers.approximation import approximate
from sage_uosp._core.numbers.rings import symbolic_ring
from sage_uosp._core.support.protocols import GrassmannNumber, raw_form
from sage_uosp.integration.matrix_argument._arguments import Spectrum, clustered
from sage_uosp.integration.matrix_argument._bessel_methods import bessel_value
from sage_uosp.integration.matrix_argument._exact_series import exact_series
from sage_uosp.integration.matrix_argument._jack_series import Parameters
from sage_uosp.integration.matrix_argument._matrices import read_super_argument, spectrum_of
from sage_uosp.integration.matrix_argument._precision import Goal, Value
from sage_uosp.integration.matrix_argument._reading import generators_of, least_precision, read_goal, read_order
from sage_uosp.integration.matrix_argument._values import as_result
from sage_uosp.integration.volumes import _DECAYING_FUNCTIONS, leading_volume, measure_sign


def super_bessel_integral(
    group: Parent, A: object, B: object, normalized: bool = False, order: object = None, prec: object = None
) -> RingElement:
    r"""
    Return the integral of `\exp \operatorname{str}(u^{-1} A u B)` over ``group``, for symmetric `A` and `B`.

    See :meth:`~sage_uosp.groups.orthosymplectic.OrthosymplecticGroup.matrix_bessel`.

    EXAMPLES::

        sage: UOSp(1, 2).matrix_bessel(([1], [3]), ([1/2], [-1/4]))  # indirect doctest, rel tol 1e-11
        -9.40803842343
    """
    family = raw_form(group).family
    family.require_compact("its Bessel integral has no series", _DECAYING_FUNCTIONS)
    k1, k2 = family.parameters
    constant, power, zeros = leading_volume(k1, k2)
    if normalized:
        family.volume(group.is_identity_component(), is_divisor=True)  # This refuses the volume zero.
        constant, power = QQ.one(), 0
    else:
        constant *= measure_sign(family) / QQ(2 if group.is_identity_component() else 1)
    parameters = Parameters(QQ(2), size=QQ(k1 - 2 * k2), core=(k1 - 1, k2) if zeros else (0, 0))
    arguments = [read_super_argument(A, "A", family), read_super_argument(B, "B", family)]
    if order is not None:
        return _times_power_of_pi(constant * exact_series(parameters, arguments, read_order(order, prec)), power)
    goal = read_goal(prec, arguments, [group.base_ring().one()])
    algebra = generators_of(arguments)
    a, b = (spectrum_of(argument, algebra, goal) for argument in arguments)
    factor = approximate(constant * symbolic_ring().pi() ** power, goal.bits + 16)
    return as_result(_value(a, b, parameters, goal), algebra, goal, not (a.is_real and b.is_real), factor)


def _times_power_of_pi(value: RingElement, power: int) -> RingElement:
    """Return a multiple of a series. It stays in floating point if it is there, and is symbolic otherwise."""
    if not power:
        return value
    SR = symbolic_ring()
    bits = least_precision([value])
    if bits is not None:
        return value * approximate(SR.pi() ** power, bits)
    return (value.change_ring(SR) if isinstance(value, GrassmannNumber) else SR(value)) * SR.pi() ** power


def _has_smaller_hook(argument: Spectrum, bits: int) -> bool:
    """Return whether two bosonic eigenvalues cancel against a fermionic one in all power sums."""
    if not argument.has_eigenvalues:
        return False
    repeated = [number for number, count in argument.bosonic if count > 1]
    fermionic = [number for number, _ in argument.fermionic]
    return len(clustered(repeated + fermionic, bits)) < len(repeated) + len(fermionic)


def _value(a: Spectrum, b: Spectrum, parameters: Parameters, goal: Goal) -> Value:
    """Return the series without the constant of the volume."""
    if _has_smaller_hook(a, goal.bits) or _has_smaller_hook(b, goal.bits):
        # No partition in that hook holds the core.
        return Value({}, {0: QQ.zero()})
    k1, k2 = map(len, a.bodies)
    if k1 <= 1 and k1 < k2 and a.has_eigenvalues and b.has_eigenvalues:
        # Macdonald's duality takes alpha to 1/alpha and exchanges the two kinds, which leaves at most one fermion.
        a = Spectrum(a.fermionic, a.bosonic)
        b = Spectrum(b.fermionic, b.bosonic).times(QQ(-2))
        parameters = Parameters(QQ((1, 2)), size=k2 - QQ(k1) / 2)
    return bessel_value(a, b, parameters, goal)
