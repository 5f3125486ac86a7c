"""
Matrices, vectors and numbers at a symbolic size, in which a moment with whole traces is written

Nothing here has entries that could be listed. An expression is a sum of terms. Each term is a product of supertraces
and entries of words, times a coefficient, and for a matrix or a vector times one more word (``_formal_words.py``).
"""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import count, product
from typing import Any, NamedTuple, NoReturn

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_uosp._core.grassmann.terms import Terms
from sage_uosp._core.numbers.rings import gaussian_field
from sage_uosp._core.numbers.user_input import as_element, as_integer, as_number
from sage_uosp._core.numpy_protocols import MatrixArray, NoArray
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp._core.support.protocols import HasMatrix, SuperMatrixLike, from_raw, raw_form
from sage_uosp.integration.polynomials import _formal_words as words
from sage_uosp.integration.polynomials._formal_words import NamedMatrix, Word
from sage_uosp.integration.polynomials._lazy_products import GenericFactor
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra, _Modulus
from sage_uosp.superlinear.grassmann import as_grassmann_algebra, common_algebra
from sage_uosp.superlinear.supermatrix_space import SuperMatrixSpace, holding

#: The index of the one column of a vector. It is bosonic.
NO_INDEX = -1

#: Whether an expression has a row index, and whether it has a column index.
Shape = tuple[bool, bool]
NUMBER, MATRIX, COLUMN, ROW = (False, False), (True, True), (True, False), (False, True)
_NOUNS = {NUMBER: "number", MATRIX: "matrix", COLUMN: "column", ROW: "row"}


class Factor(NamedTuple):
    """The entry of a word at a ``position``, or without one its supertrace."""

    word: Word
    position: tuple[int, int] | None = None

    def __str__(self) -> str:
        text = "*".join(map(words.label, self.word)) or "1"
        if self.position is None:
            return f"str({text})"
        indices = [i for i in self.position if i != NO_INDEX]
        return f"({text}){indices or ''}"


class Monomial(NamedTuple):
    """A term without its coefficient, which stands to the right of the odd entries."""

    #: The supertraces and the even entries, each with its exponent.
    even: frozenset[tuple[Factor, int]] = frozenset()
    odd: tuple[Factor, ...] = ()
    word: Word = ()

    def times(self, other: Monomial, word: Word) -> Monomial:
        """Return the product of the numbers in two monomials, with a new word."""
        even = self.even or other.even
        if self.even and other.even:
            even = frozenset((Counter(dict(self.even)) + Counter(dict(other.even))).items())
        return Monomial(even, self.odd + other.odd, word)

    def factors(self) -> Iterator[tuple[Factor, int]]:
        """Yield the numbers in their order, with their exponents."""
        yield from self.even
        yield from ((factor, 1) for factor in self.odd)

    def length(self) -> int:
        """Return the number of matrices in the term."""
        return len(self.word) + sum(len(factor.word) * exponent for factor, exponent in self.factors())


def no_polynomial(what: str) -> str:
    """Return the message for a function that has no moment with whole traces."""
    return (
        f"{what} is not a polynomial in supertraces and entries of products, so it has no moment with whole traces: "
        "use traces='corner', or a fixed size"
    )


def _refusing(what: str, error: type[Exception] = ValueError) -> Callable[..., NoReturn]:
    def refuse(self: Formal, *arguments: object) -> NoReturn:
        raise error(no_polynomial(what))

    return refuse


class Formal(NoArray):
    """
    A number, a matrix or a vector at a symbolic size, with coefficients in the Grassmann algebra ``algebra``.

    Of the ``sizes`` of the group, it matters which are zero. If neither is, they also give an index its parity.
    """

    def __init__(self, sizes: tuple[int, int], shape: Shape, algebra: Parent, terms: dict[Monomial, Terms]) -> None:
        self.sizes = sizes
        self.shape = shape
        self.algebra = algebra
        self.terms = terms

    @classmethod
    def of(cls, matrix: NamedMatrix, sizes: tuple[int, int], shape: Shape = MATRIX) -> Formal:
        """Return a single matrix or column."""
        algebra = as_grassmann_algebra(QQ)
        monomial = Monomial(word=(GenericFactor(matrix=matrix),))
        return cls(sizes, shape, algebra, {monomial: raw_form(algebra.one())})

    def _sum_of(self, shape: Shape, terms: Iterable[tuple[Monomial, Terms]]) -> Formal:
        """Return the sum of some terms over the same algebra."""
        totals: dict[Monomial, Terms] = {}
        for monomial, c in terms:
            totals[monomial] = totals[monomial] + c if monomial in totals else c
        return Formal(self.sizes, shape, self.algebra, {monomial: c for monomial, c in totals.items() if c.data})

    def __repr__(self) -> str:
        texts = []
        for monomial, c in self.terms.items():
            coefficient = repr(from_raw(self.algebra, c))
            factors = [f"{factor}^{k}" if k > 1 else str(factor) for factor, k in monomial.factors()]
            if coefficient != "1":
                factors.insert(len(factors) if monomial.odd else 0, f"({coefficient})")
            texts.append("*".join([*factors, *map(words.label, monomial.word)]) or "1")
        return " + ".join(texts) or "0"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a matrix of a symbolic size cannot be saved: save its moments")

    # Reading the other operand

    def _check_shape(self, what: str, *shapes: Shape) -> None:
        if self.shape not in shapes:
            raise TypeError(f"a {_NOUNS[self.shape]} has no {what}")

    def base_ring(self) -> Parent:
        """Return the algebra of the coefficients."""
        return self.algebra

    def is_fermionic(self, index: int) -> bool:
        """Return whether an index is fermionic."""
        return self.sizes[1] > 0 and index >= self.sizes[0]

    def check_rows(self, sizes: tuple[int, int]) -> None:
        """Refuse to meet a matrix of a group in which the indices have other parities."""
        (p, q), (r, s) = self.sizes, sizes
        are_bosonic = not q and not s
        are_fermionic = q and s and not p and not r
        if not (are_bosonic or are_fermionic or self.sizes == sizes):
            raise ValueError(
                f"whole traces need rows of the same parities, but these matrices have the sizes ({p}|{q}) and "
                f"({r}|{s}): take them from groups that have only bosonic rows, only fermionic ones, or equal sizes"
            )

    def read(self, value: object) -> Formal | None:
        """Return an operand as an expression, or ``None`` if it is neither a number nor a matrix."""
        if isinstance(value, Formal):
            self.check_rows(value.sizes)
            return value
        if isinstance(value, _Modulus):
            value.refuse()
        if as_element(value) is not None:
            number = self.algebra.one() * as_number(value, "a coefficient")
            if isinstance(number.parent(), EntryAlgebra):
                raise TypeError(
                    "a polynomial in the entries of a generic matrix has a fixed size: for whole traces, build the "
                    "integrand in a function, from its arguments alone"
                )
            return Formal(self.sizes, NUMBER, number.parent(), {})._sum_of(NUMBER, [(Monomial(), raw_form(number))])
        if isinstance(value, (SuperMatrixLike, MatrixArray, np.ndarray, HasMatrix, Element)):
            return self._read_unit_matrix(value)
        return None

    def _read_unit_matrix(self, value: Any) -> Formal:
        """Return a multiple of the unit matrix of the group as that of the symbolic size. Refuse any other matrix."""
        try:
            matrix = holding(SuperMatrixSpace(QQ, self.sizes), value)
        except (TypeError, ValueError):
            matrix = None
        if matrix is None or not sum(self.sizes) or matrix != matrix[0, 0]:
            raise ValueError(
                "an explicit matrix or vector has a fixed size, so it has no meaning with whole traces: use "
                "symbolic_matrices or symbolic_projectors of the group, write it out in entries, or use traces='corner'"
            )
        return self._single_word(MATRIX) * matrix[0, 0]

    def _single_word(self, shape: Shape, word: Word = ()) -> Formal:
        """Return a word with the coefficient 1. The empty one is the number 1, or the unit matrix."""
        return self._sum_of(shape, [(Monomial(word=word), raw_form(self.algebra.one()))])

    def over(self, algebra: Parent) -> Formal:
        """Return the expression over a larger algebra."""
        if algebra is self.algebra:
            return self
        terms = {monomial: raw_form(algebra(from_raw(self.algebra, c))) for monomial, c in self.terms.items()}
        return Formal(self.sizes, self.shape, algebra, terms)

    def _operate(self, operation: Callable[[Formal, Formal], Formal], other: object, reflected: bool = False) -> Any:
        operand = self.read(other)
        if operand is None:
            return NotImplemented
        algebra = common_algebra(self.algebra, [operand.algebra])
        x, y = self.over(algebra), operand.over(algebra)
        return operation(y, x) if reflected else operation(x, y)

    # Arithmetic

    def _check_even(self, what: str) -> None:
        if not all(c.has_parity(len(monomial.odd) % 2) for monomial, c in self.terms.items()):
            raise ValueError(f"{what} must be even, but it is {self!s:.60}")

    def _added_to(self, other: Formal) -> Formal:
        shapes = {x.shape for x in (self, other) if x.terms or x.shape != NUMBER} or {NUMBER}
        if shapes == {NUMBER, MATRIX}:
            for x in (self, other):
                x._check_even("a scalar of even supermatrices")
            shapes = {MATRIX}
        if len(shapes) > 1:
            raise ValueError(f"a {_NOUNS[self.shape]} and a {_NOUNS[other.shape]} cannot be added")
        return self._sum_of(shapes.pop(), [*self.terms.items(), *other.terms.items()])

    def _multiplied_by(self, other: Formal) -> Formal:
        has_number = NUMBER in (self.shape, other.shape)
        if has_number and self.shape != other.shape:
            (self if self.shape == NUMBER else other)._check_even("a scalar of even supermatrices")
        if not has_number and self.shape[1] != other.shape[0]:
            raise ValueError(
                f"a {_NOUNS[self.shape]} cannot be multiplied by a {_NOUNS[other.shape]}: use H to turn a supervector"
            )
        pairs = len(self.terms) * len(other.terms)
        length = sum(max(map(Monomial.length, x.terms), default=0) for x in (self, other))
        limits.FORMAL_FACTORS.check(pairs * length, "this product has {} factors in all its terms")
        link = (words.COLUMN,) if (self.shape, other.shape) == (COLUMN, ROW) else ()

        def terms() -> Iterator[tuple[Monomial, Terms]]:
            all_pairs = product(self.terms.items(), other.terms.items())
            for (left, a), (right, b) in with_progress_if_long(all_pairs, pairs, 10 * pairs, "multiplying"):
                word = words.joined(left.word + link, right.word)
                if word is not None:
                    # The left coefficient passes the odd entries on its right.
                    yield left.times(right, word), (_with_odd_part_negated(a) if len(right.odd) % 2 else a) * b

        if has_number:
            return self._sum_of(other.shape if self.shape == NUMBER else self.shape, terms())
        result = self._sum_of((self.shape[0], other.shape[1]), terms())
        return result._entry_at(NO_INDEX, NO_INDEX) if result.shape == NUMBER else result

    def __add__(self, other: object) -> Any:
        return self._operate(Formal._added_to, other)

    __radd__ = __add__

    def __neg__(self) -> Formal:
        return self._sum_of(self.shape, ((monomial, -c) for monomial, c in self.terms.items()))

    def __sub__(self, other: object) -> Any:
        return self._operate(lambda x, y: x._added_to(-y), other)

    def __rsub__(self, other: object) -> Any:
        return (-self).__add__(other)

    def __mul__(self, other: object) -> Any:
        return self._operate(Formal._multiplied_by, other)

    def __rmul__(self, other: object) -> Any:
        return self._operate(Formal._multiplied_by, other, reflected=True)

    __matmul__ = __mul__
    __rmatmul__ = __rmul__

    def __truediv__(self, other: object) -> Any:
        return self._operate(lambda x, y: x * ~y, other)

    def __rtruediv__(self, other: object) -> Any:
        return (~self).__rmul__(other)

    def __invert__(self) -> Formal:
        self._check_shape("inverse", NUMBER, MATRIX)
        if not self.terms:
            raise ZeroDivisionError("division by zero")
        (monomial, c), *others = self.terms.items()
        if others or monomial.even or monomial.odd or not all(map(words.is_unitary, monomial.word)):
            raise ValueError(no_polynomial(f"the inverse of {self!s:.60}"))
        return self._single_word(self.shape, words.adjoint_word(monomial.word)) * ~from_raw(self.algebra, c)

    inverse = __invert__

    def __pow__(self, exponent: object) -> Formal:
        self._check_shape("powers", NUMBER, MATRIX)
        number = as_element(exponent)
        if number is None or number not in ZZ:
            raise ValueError(no_polynomial(f"the power {exponent!s:.60}"))
        power = int(ZZ(number))
        if power < 0:
            return (~self) ** -power
        limits.FORMAL_FACTORS.check(power**2, "the steps of this power have at least {} factors")
        result = self._single_word(self.shape)
        for _ in range(power):
            result = result._multiplied_by(self)
        return result

    def __eq__(self, other: object) -> bool:
        """Return whether two expressions have the same terms, once inverses and projectors are multiplied out."""
        try:
            difference = self._operate(operator.sub, other)
        except (TypeError, ValueError):
            return False
        return difference is not NotImplemented and all(c.is_zero() for c in difference.terms.values())

    __hash__ = None  # type: ignore[assignment]

    def __bool__(self) -> bool:
        return self != 0

    # Transposes and conjugates

    def _mapped_word(self, word: Word, method: Callable[..., Word]) -> Word:
        return words.mapped_word(word, method, has_fermions=self.sizes[1] > 0)

    def conjugate(self) -> Formal:
        """Return the conjugate, entry by entry."""

        def image(factor: Factor) -> Factor:
            return factor._replace(word=self._mapped_word(factor.word, GenericFactor.conjugate))

        terms = []
        for monomial, c in self.terms.items():
            # Different words have different conjugates, so no two factors merge.
            even = frozenset((image(factor), exponent) for factor, exponent in monomial.even)
            word = self._mapped_word(monomial.word, GenericFactor.conjugate)
            coefficient = from_raw(self.algebra, c).conjugate()
            terms.append((Monomial(even, tuple(map(image, monomial.odd)), word), raw_form(coefficient)))
        return self._sum_of(self.shape, terms)

    def supertranspose(self) -> Formal:
        """Return the supertranspose."""
        self._check_shape("transpose", MATRIX, COLUMN, ROW)
        terms = []
        for monomial, c in self.terms.items():
            word = self._mapped_word(monomial.word[::-1], GenericFactor.supertranspose)
            terms.append((monomial._replace(word=word), c))
        return self._sum_of((self.shape[1], self.shape[0]), terms)

    def conjugate_transpose(self) -> Formal:
        """Return the conjugate of the supertranspose."""
        return self.supertranspose().conjugate()

    H = property(conjugate_transpose)

    def _check_one_parity(self, name: str) -> None:
        if all(self.sizes):
            raise ValueError(f"a supermatrix has no {name}, which needs rows of one parity: use super{name}()")

    def transpose(self) -> Formal:
        """Return the transpose of a column, or of a matrix whose rows have one parity."""
        if self.shape != COLUMN:
            self._check_one_parity("transpose")
        is_negated = self.shape == ROW and self.sizes[1]
        return -self.supertranspose() if is_negated else self.supertranspose()

    T = property(transpose)

    # From matrices to numbers

    def _contracted(self, as_factor: Callable[[Word], Factor | None], is_odd: bool = False) -> Formal:
        """Return the number in which the word of each term is replaced by a factor, or by zero for ``None``."""
        terms = []
        for monomial, c in self.terms.items():
            factor = as_factor(monomial.word)
            if factor is not None:
                number = Monomial(odd=(factor,)) if is_odd else Monomial(even=frozenset([(factor, 1)]))
                terms.append((number.times(monomial, ()), c))
        return self._sum_of(NUMBER, terms)

    def _entry_at(self, i: int, j: int) -> Formal:
        return self._contracted(lambda word: Factor(word, (i, j)), self.is_fermionic(i) != self.is_fermionic(j))

    def _index(self, value: object) -> int:
        """Return an index. Where all rows have one parity, it may be past the size of the group."""
        if isinstance(value, slice):
            raise TypeError("a block has no meaning with whole traces: multiply by symbolic_projectors of the group")
        index = as_integer(value, "an index at a symbolic size", minimum=0)
        if all(self.sizes) and index >= sum(self.sizes):
            raise IndexError(f"the index {index} has no parity, as it is past the {sum(self.sizes)} rows of the group")
        return index

    def __getitem__(self, position: Any) -> Formal:
        self._check_shape("entries", MATRIX, COLUMN, ROW)
        if self.shape == COLUMN:
            return self._entry_at(self._index(position), NO_INDEX)
        if self.shape == ROW:
            return self._entry_at(NO_INDEX, self._index(position))
        if not isinstance(position, tuple) or len(position) != 2:
            raise TypeError(f"an entry is named by its row and its column, not by {position!r}")
        return self._entry_at(*map(self._index, position))

    def supertrace(self) -> Any:
        """Return the supertrace over all rows. That of a product of constants is a symbolic expression."""
        self._check_shape("supertrace", MATRIX)
        if self.terms and all(map(self._has_symbol, self.terms)):
            terms = ((from_raw(self.algebra, c), monomial.word) for monomial, c in self.terms.items())
            total: Any = sum(c * words.supertrace_symbol(word) for c, word in terms)
            return total if self.algebra.ngens() else total.body()

        def as_factor(word: Word) -> Factor | None:
            form = words.cyclic_form(word)
            return None if form is None else Factor(form)

        return self._contracted(as_factor)

    def _has_symbol(self, monomial: Monomial) -> bool:
        """Return whether a term is a product of constants whose supertrace has a symbol that no metric changes."""
        if monomial.even or monomial.odd or not monomial.word or not all(map(words.is_constant, monomial.word)):
            return False
        return not (self.sizes[1] and any(factor.is_transposed for factor in monomial.word))

    def trace(self) -> Any:
        """Return the trace over all rows, if they have one parity."""
        self._check_one_parity("trace")
        return -self.supertrace() if self.sizes[1] else self.supertrace()

    # Functions of numbers

    def _with_conjugate(self, name: str) -> Formal:
        self._check_shape(name, NUMBER)
        self._check_even(f"a number whose {name} is taken")
        return self.conjugate()

    def abs(self) -> _Modulus:
        """Return the absolute value, whose even powers are polynomials."""
        return _Modulus(self, self._with_conjugate("absolute value"), no_polynomial)

    __abs__ = abs

    def real(self) -> Formal:
        """Return the real part."""
        return (self + self._with_conjugate("real part")) / 2

    def imag(self) -> Formal:
        """Return the imaginary part."""
        return (self._with_conjugate("imaginary part") - self) * gaussian_field().gen() / 2

    def exp(self) -> Formal:
        """Return the exponential, if the coefficients are nilpotent."""
        self._check_shape("exponential", NUMBER, MATRIX)
        if any(0 in c.data for c in self.terms.values()):
            raise ValueError(no_polynomial("an exponential"))
        term = self._single_word(self.shape)
        total = term
        for order in count(1):
            term = term * self / order
            if not term.terms:
                break
            total = total + term
        return total

    det = determinant = berezinian = _refusing("a determinant")
    log = _refusing("a logarithm")
    sqrt = _refusing("a root")
    __iter__ = __len__ = _refusing("the list of all entries", TypeError)
    __float__ = __complex__ = _symbolic_ = _refusing("a numerical or symbolic function", TypeError)


def _with_odd_part_negated(x: Terms) -> Terms:
    return x.new({mask: -c if masks.degree(mask) % 2 else c for mask, c in x.data.items()})
