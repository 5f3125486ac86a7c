"""
The relative error of a value, in more bits than any test asks for
"""

from sage.all import ComplexField

HIGH = ComplexField(400)


def error(value, expected):
    return abs(HIGH(value) / HIGH(expected) - 1)
