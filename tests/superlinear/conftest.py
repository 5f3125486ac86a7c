"""
The base rings, each with a few numbers, and a comparison that goes through Sage's plain exterior algebra
"""

import random
from itertools import combinations

import pytest
from sage.all import (
    CDF,
    QQ,
    RDF,
    SR,
    ComplexField,
    CyclotomicField,
    ExteriorAlgebra,
    I,
    QQbar,
    QuadraticField,
    RealField,
    matrix,
)

from sage_uosp import GrassmannAlgebra, RadicalField

#: Each ring with an element that is not rational, if it has one.
RINGS = {
    "QQ": lambda: QQ((1, 3)),
    "QQ(sqrt2)": lambda: QuadraticField(2).gen(),
    "QQ(zeta5)": lambda: CyclotomicField(5).gen(),
    "QQbar": lambda: QQbar(2).sqrt() + QQbar(I),
    "radicals": lambda: RadicalField()(3).sqrt() + RadicalField().gen(),
    "RDF": lambda: RDF(0.7),
    "CDF": lambda: CDF(0.7, 0.3),
    "RealField": lambda: RealField(200)(2).sqrt(),
    "ComplexField": lambda: ComplexField(200)(2, 1).sqrt(),
    "QQ[x]": lambda: QQ["x"].gen(),
    "QQ[x,y]": lambda: QQ["x, y"]("x - y"),
    "QQ(x)": lambda: 1 / QQ["x"].gen(),
    "QQ(i)(x,y)": lambda: QuadraticField(-1).gen() / QuadraticField(-1)["x, y"]("x + y"),
    "SR": lambda: SR.var("w") + I,
}


class Setting:
    """A Grassmann algebra in four generators beside the plain exterior algebra."""

    def __init__(self, number):
        self.number, self.ring = number, number.parent()
        self.algebra = GrassmannAlgebra(self.ring, "a, b, c, d")
        self.exterior = ExteriorAlgebra(self.ring, ["a", "b", "c", "d"])
        self.random = random.Random(5)

    def soul(self, parity=None, terms=3):
        keys = [key for size in range(1, 5) for key in combinations(range(4), size) if parity in (None, size % 2)]
        first, *others = self.random.sample(keys, terms)
        return self.algebra({first: self.number, **{key: self.random.choice([-2, -1, 1, 3]) for key in others}})

    def rows(self, p, q):
        """Return the rows of an even supermatrix whose body is rational and invertible."""

        def entry(i, j):
            if (i < p) != (j < p):
                return self.soul(1, 2)
            return self.soul(0, 1) + (5 + i if i == j else self.random.randint(-1, 1))

        return [[entry(i, j) for j in range(p + q)] for i in range(p + q)]

    def plain(self, value):
        """Return an element, or rows of them, over the plain algebra, by products of its generators."""
        if isinstance(value, list):
            return matrix(self.exterior, len(value), len(value), [self.plain(x) for row in value for x in row])
        total = self.exterior.zero()
        for key, c in value.dict().items():
            term = self.exterior(c)
            for index in key:
                term *= self.exterior.gen(index)
            total += term
        return total

    def assert_close(self, ours, expected):
        difference = ours - expected
        if self.ring.is_exact() or self.ring is SR:
            assert not difference, difference
        else:
            assert difference.max_abs() < 1e5 * 2.0 ** -self.ring.precision()


@pytest.fixture(params=RINGS)
def setting(request):
    return Setting(RINGS[request.param]())
