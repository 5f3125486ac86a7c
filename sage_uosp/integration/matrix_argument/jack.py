"""
Jack polynomials of bosonic and fermionic variables
"""

from __future__ import annotations

from math import prod

from sage.combinat.partition import Partition
from sage.rings.rational_field import QQ
from sage.structure.element import RingElement

from sage_uosp._core.numbers.user_input import as_integer, as_list
from sage_uosp.integration.matrix_argument._exact_series import ExactValues
from sage_uosp.integration.matrix_argument._jack_series import Parameters
from sage_uosp.integration.matrix_argument._reading import Given, even_numbers, exact_parameter, read_beta


def _read_partition(partition: object) -> Partition:
    parts = [as_integer(part, "a part of the partition", minimum=0) for part in as_list(partition, "the partition")]
    if parts != sorted(parts, reverse=True):
        raise ValueError(f"the parts of a partition must not increase, as those of {parts} do")
    return Partition(parts)


def super_jack_polynomial(partition: object, x: object, y: object = (), beta: object = 1) -> RingElement:
    r"""
    Return Jack's polynomial `P_\lambda` in the power sums `\sum x_i^r - \alpha \sum y_j^r`, where `\alpha = 2/\beta`.

    INPUT:

    - ``partition`` -- the partition `\lambda`
    - ``x``, ``y`` -- lists of numbers, polynomials, symbolic expressions or even Grassmann elements
    - ``beta`` -- (default: 1) a positive number, or a symbol

    OUTPUT: an element of the ring of the arguments. With floating-point numbers it is found exactly, and then rounded.

    EXAMPLES::

        sage: x1, x2, y1, b = var('x1, x2, y1, b')
        sage: super_jack_polynomial([2], [x1, x2])
        x1^2 + 2/3*x1*x2 + x2^2
        sage: super_jack_polynomial([2, 1], [x1, x2], [y1], beta=2).factor()
        (x1 + x2)*(x1 - y1)*(x2 - y1)
        sage: super_jack_polynomial([2], [1, 1], beta=b)
        4*(b + 1)/(b + 2)

    It vanishes outside a hook, that is, if `\lambda_{m+1} > n` for `m` variables `x` and `n` variables `y`::

        sage: super_jack_polynomial([2, 2], [x1], [y1])
        0

    .. SEEALSO:: :doc:`/matrix_argument`

    REFERENCES:

    - [MM2023]_, for the recurrence
    """
    shape = _read_partition(partition)
    bosonic = even_numbers(x, "the variables x")
    fermionic = even_numbers(y, "the variables y")
    argument = Given((len(bosonic), len(fermionic)), bosonic, fermionic)
    exact = ExactValues(Parameters(2 / exact_parameter(read_beta(beta))), [argument])
    if not shape:
        return exact.exported(QQ.one())
    if shape.get_part(len(bosonic)) > len(fermionic):
        return exact.exported(QQ.zero())
    outside = [(int(row), int(column)) for row, column in shape.outside_corners()]
    for step, (recurrence,) in exact.layers(int(shape.size()), outside):
        if step.degree == shape.size():
            alpha = exact.parameters.alpha
            lower_hooks = (alpha * shape.arm_length(*box) + shape.leg_length(*box) + 1 for box in shape.cells())
            return exact.exported(recurrence.values[0, 0] * ~prod(lower_hooks))
    # Some variables are zero, and the others leave a smaller hook.
    return exact.exported(QQ.zero())
