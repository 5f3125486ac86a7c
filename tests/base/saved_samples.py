"""
Values of every kind that a saved file holds, and a strict comparison of two of them

As a script, ``saved_samples.py write FILE`` saves them, and ``saved_samples.py check FILE`` loads and compares them.
That is how two installations of Sage are tested against each other.
"""

import sys
from fractions import Fraction

import numpy as np
import sage.all as sage
from sage.all import AA, CDF, QQ, RDF, SR, ZZ, ComplexField, I, QQbar, RealField, matrix, pi, vector
from sage.structure.element import Element, Matrix, Vector
from sage.structure.parent import Parent

from sage_uosp.base.saving import saved_call


class Saved:
    """Is saved as our objects are, and loads as the value that it holds."""

    def __init__(self, value):
        self.value = value

    def __reduce__(self):
        return saved_call((self.value,), "__getitem__", 0)


def _floats():
    for ring in (RDF, RealField(2), RealField(53), RealField(200), RealField(70, rnd="RNDZ")):
        special = [ring(0), -ring(0), ring("inf"), -ring("inf"), ring("NaN")]
        yield [ring, ring(1) / 3, [-ring(2).sqrt(), ring(10) ** 300, ring(7) ** -300, *special] * 3]
    yield RealField(100)(3) ** -(10**6)
    for ring in (CDF, ComplexField(53), ComplexField(200)):
        yield [ring, ring(1, -2) / 3, [ring(k, 1).sqrt() for k in range(20)], ring(0)]


def _algebraic_numbers():
    x = sage.polygen(QQ)
    two, three = AA(2).sqrt(), QQbar(-3).sqrt()
    exact = [AA(2).sqrt() + AA(5).sqrt(), QQbar.zeta(7) / 3 + 1, QQbar(two + 0) * 1]
    for number in exact:
        number.exactify()
    yield [AA, QQbar, AA(1) / 3, QQbar(2), QQbar(I), QQbar(2 - 3 * I), QQbar(two), -two, ~three, exact]
    yield [three.real(), three.imag(), abs(three + 1), three.norm(), (three + two).conjugate(), (two - 1) / three]
    yield [(1 + two).sqrt(), (three + two).sqrt(), AA(-2) ** (QQ(1) / 3), QQbar(-2) ** (QQ(1) / 3)]
    yield (x**5 - x - 1).roots(QQbar, multiplicities=False)
    yield AA.polynomial_root((x**2 - 2) ** 2, sage.RIF(-2, -1), 2)


def _number_fields():
    x = sage.polygen(QQ)
    tower = sage.QuadraticField(2, "s")
    for field in (
        I.parent(),
        QQ[I],
        sage.QuadraticField(-1, "i"),
        sage.QuadraticField(5),
        sage.QuadraticField(5, embedding=False),
        sage.NumberField(x**2 + 1, "j", embedding=CDF(0, -1)),
        sage.NumberField(x**2 - 2, "m", embedding=RDF(-1.4)),
        sage.NumberField(x**3 - 2, "c", embedding=CDF(-0.6, -1.1)),
        sage.NumberField(2 * x**3 - 3, "c", embedding=(AA(3) / 2) ** (QQ(1) / 3)),
        sage.CyclotomicField(5),
        sage.CyclotomicField(6),
        sage.CyclotomicField(8, "w", embedding=CDF(-1, 1) / CDF(2).sqrt()),
        tower.extension(sage.polygen(tower) ** 2 - tower.gen() - 1, "r"),
    ):
        yield [field, field.gen(), [field.zero(), field.one(), (field.gen() + 3) ** -2]]


def _polynomials():
    order = sage.TermOrder
    for ring in (
        QQ["x"],
        sage.PolynomialRing(ZZ, "x", sparse=True),
        sage.PolynomialRing(QQ, 1, "x"),
        QQ["x,y"],
        I.parent()["x,y"],
        QQbar["x,y"],
        CDF["x"],
        QQ["s"]["x,y"],
        sage.GF(7)["x"],
        sage.PolynomialRing(QQ, "x,y,z", order="lex"),
        sage.PolynomialRing(QQ, "x,y,z", order=order("lex", 1) + order("wdegrevlex", (2, 3))),
        sage.PolynomialRing(QQ, "x,y", order=order(matrix([[1, 3], [1, 0]]))),
    ):
        yield [ring, ring.gen(), [ring.zero(), ring(3), (sum(ring.gens()) - 2) ** 3]]
    for ring in (sage.LaurentPolynomialRing(*data) for data in [(QQ, "q"), (ZZ, "p,q"), (ZZ, 1, "q")]):
        yield [ring, [ring.zero(), ring(3), (sum(ring.gens()) - 2 * ring.gen() ** -1) ** 3]]
    for field in (ring.fraction_field() for ring in (QQ["x"], ZZ["x,y"], I.parent()["x,y"], QQ["s"]["x"])):
        yield [field, [field.zero(), field(3), (field.gen() - 2) / (3 * sum(field.gens()) ** 2 + 1)]]
    c, s = QQ["c,s"].gens()
    for ring in (c.parent().quotient(c**2 + s**2 - 1), QQ["x"].quotient(QQ["x"].gen() ** 3), sage.Zmod(6), sage.GF(7)):
        yield [ring, [ring.zero(), (ring.gen() + 4) ** 3]]


def _expressions():
    z = SR.var("saved_z")
    yield [SR, SR(0), SR(2) / 3, SR(I), SR(0.25), SR(RealField(100)(1) / 3), SR(AA(2).sqrt()), SR(sage.oo)]
    yield [
        -4 / (3 * pi),
        SR(1).exp(),
        sage.euler_gamma,
        sage.sqrt(SR(8)) * I,
        sage.exp(I * z),
        z == 1,
        2 * z / (z + 1) ** 2,
    ]
    yield [z.conjugate(), abs(z), sage.arctan2(z, 2), z.gamma(), z.log(), (1 - z**2).sqrt() * z.cos(), z.function(z)]
    yield [sage.function("saved_f")(z, 1), 1 + sage.function("saved_g", nargs=1)(2 * z).diff(z, 2)]


def _containers():
    yield [None, True, 3, -(10**40), 0.1, 1j, "text", b"\xff", (), [], {}, ["list", 1], ("ring", "integers", ())]
    yield [ZZ, QQ, ZZ(10) ** 40, QQ(-2) / 3, (ZZ(1), QQ(1), RDF(1), 1), {ZZ(1), ZZ(2)}, frozenset([QQ(1) / 2])]
    yield {(0, 1): QQ(1) / 2, (): QQ(3), (ZZ(2),): [{"deep": (CDF(1, 2),)}]}
    yield [sage.Partition([3, 1]), sage.Partition([]), sage.oo, -sage.oo, sage.unsigned_infinity]


def _matrices():
    for ring in (ZZ, QQ, CDF, I.parent(), QQ["x,y"], SR, QQbar):
        for sparse in (False, True):
            square = matrix(ring, [[1, 0, 2], [0, 0, -3]], sparse=sparse)
            frozen, row = sage.copy(square), square.row(1)
            frozen.subdivide([1], [1, 2])
            frozen.set_immutable()
            row.set_immutable()
            yield [square, frozen, row, vector(ring, [0, 5], sparse=sparse), matrix(ring, 0, 2, sparse=sparse)]
    yield vector(QQ, [])


def _arrays():
    frozen = np.arange(6, dtype=np.uint64).reshape(2, 3)
    frozen.flags.writeable = False
    objects = np.empty((2, 1), dtype=object)
    objects[0, 0], objects[1, 0] = QQ(1) / 2, (1, 2)
    yield [frozen, frozen.T, frozen[:, ::2], np.zeros((0, 3)), np.array(2.5), np.array([1 + 2j, np.nan]), objects]
    yield [np.float64(0.1), np.float32(0.1), np.int64(-3), np.uint8(3), np.bool_(True), np.complex128(1j)]


def plain_samples():
    """Return values that are written as plain data alone."""
    makers = [_floats, _algebraic_numbers, _number_fields, _polynomials, _expressions, _containers, _matrices, _arrays]
    return {f"{maker.__name__[1:]} {index}": value for maker in makers for index, value in enumerate(maker())}


def other_samples():
    """Return values that are left to their own pickles."""
    return {"others": [Fraction(1, 3), range(3), sage.RIF(1, 2)]}


def assert_same_parent(left, right):
    """Check that two parents are one object; Sage makes a new quotient ring each time, so those need only be equal."""
    assert left is right or (repr(left).startswith("Quotient of Multivariate") and left == right), (left, right)


def assert_same(left, right):
    """Check that two values are equal in every bit, with the same types and the same parents."""
    assert type(left) is type(right), (left, right)
    if type(left) in (list, tuple):
        assert len(left) == len(right)
        for pair in zip(left, right):
            assert_same(*pair)
    elif type(left) is dict:
        assert_same(list(left.items()), list(right.items()))
    elif isinstance(left, np.ndarray):
        assert (left.dtype, left.shape, left.flags.writeable) == (right.dtype, right.shape, right.flags.writeable)
        assert_same(list(left.flat), list(right.flat))
    elif isinstance(left, Parent):
        assert_same_parent(left, right)
    elif isinstance(left, sage.Expression) and left.is_numeric():
        assert_same(left.pyobject(), right.pyobject())
    elif isinstance(left, (Matrix, Vector)):
        assert left.parent() is right.parent() and left.is_mutable() == right.is_mutable() and str(left) == str(right)
        assert_same(left.list(), right.list())
    elif isinstance(left, Element) and left.parent() in (AA, QQbar):
        assert left.parent() is right.parent() and left == right, (left, right)
    else:
        assert repr(left) == repr(right), (left, right)
        if isinstance(left, Element):
            assert_same_parent(left.parent(), right.parent())
        if isinstance(left, sage.Expression):
            assert left.is_trivially_equal(right), (left, right)
        elif "nan" not in repr(left).lower() and sage.parent(left) is not sage.RIF:
            assert left == right, (left, right)


def declared_variables():
    """Declare one variable for each domain."""
    domains = {"saved_c": None, "saved_r": "real", "saved_p": "positive", "saved_n": "integer"}
    return [SR.var(name, domain=domain, latex_name=rf"\theta_{{{name[-1]}}}") for name, domain in domains.items()]


def main(action, path):
    """Write the samples to ``path``, or check those that it holds."""
    if action == "write":
        sage.save(Saved([plain_samples(), declared_variables()]), path)
        return
    samples, variables = sage.load(path)
    # This process has not declared the variables: what it knows of them comes from the file.
    known = [(v.is_real(), v.is_positive(), v.is_integer()) for v in variables]
    assert known == [(False, False, False), (True, False, False), (True, True, False), (True, False, True)], known
    assert [bool(v.conjugate().is_trivially_equal(v)) for v in variables[:3]] == [False, True, True]
    assert str(sage.latex(variables[1])) == r"{\theta_{r}}"
    assert_same(samples, plain_samples())
    print(f"{len(samples)} samples agree")


if __name__ == "__main__":
    main(*sys.argv[1:])
