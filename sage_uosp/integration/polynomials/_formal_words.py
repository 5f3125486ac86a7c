"""
Words in matrices of an unknown size, and the symbols for the supertraces of constant ones

A word is a tuple of generic factors, whose ``matrix`` is a :class:`NamedMatrix`, and of the two marks below.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from sage.misc.latex import latex_variable_name
from sage.structure.element import Expression

from sage_uosp._core.numbers.rings import symbolic_ring
from sage_uosp.integration.polynomials._lazy_products import GenericFactor

Word = tuple[Any, ...]

#: The matrix that is 1 on the bosonic rows and -1 on the fermionic ones.
PARITY = "parity"
#: A vector is one column of a matrix. This mark is the projector on that column, between a column and a row.
COLUMN = "column"

#: What follows the name of a matrix in a symbol, in LaTeX and in code, by whether it is the adjoint and transposed.
SUFFIXES = {
    (False, False): ("", "", ""),
    (True, False): ("dag", r"^\dagger", ".H"),
    (False, True): ("tr", "^T", ".T"),
    (True, True): ("bar", "^*", ".H.T"),
}


@dataclass(frozen=True)
class NamedMatrix:
    """An argument of an integrand, or a symbolic constant."""

    name: str
    #: What tells it from others of this name. Projectors that have the same are orthogonal.
    origin: object = None
    is_random: bool = False
    is_unitary: bool = False
    is_hermitian: bool = False
    #: The supertrace of a projector, and ``None`` for any other matrix.
    rank: Expression | None = field(default=None, compare=False)


def is_constant(factor: Any) -> bool:
    """Return whether a factor of a word is a symbolic constant."""
    return isinstance(factor, GenericFactor) and not factor.matrix.is_random


def is_unitary(factor: Any) -> bool:
    """Return whether the adjoint of a factor of a word is its inverse."""
    return factor.matrix.is_unitary if isinstance(factor, GenericFactor) else factor == PARITY


def label(factor: Any) -> str:
    """Return a factor as it is typed."""
    if not isinstance(factor, GenericFactor):
        return factor
    return factor.matrix.name + SUFFIXES[factor.is_inverse, factor.is_transposed][2]


def _simplest(factor: Any) -> Any:
    """Return a factor without the adjoint of a Hermitian matrix. A projector is real and diagonal."""
    if not isinstance(factor, GenericFactor) or not factor.matrix.is_hermitian:
        return factor
    return GenericFactor(False, factor.is_transposed and factor.matrix.rank is None, factor.matrix)


def _pair(left: Any, right: Any) -> Word | None:
    """Return the shortest word for a product of two factors, or ``None`` if it is zero."""
    if not isinstance(left, GenericFactor) or not isinstance(right, GenericFactor):
        return () if left == right == PARITY else (left, right)
    first, second = left.matrix, right.matrix
    if first.is_unitary and left == right._replace(is_inverse=not right.is_inverse):
        return ()
    if first.rank is not None and first.origin == second.origin:
        return (left,) if first == second else None
    return left, right


def joined(left: Word, right: Word) -> Word | None:
    """Return the product of two words, in which their ends cancel as far as they can, or ``None`` if it is zero."""
    while left and right:
        middle = _pair(left[-1], right[0])
        if middle is None:
            return None
        left, right = left[:-1], right[1:]
        if middle:
            return left + middle + right
    return left + right


def _rotations(word: Word) -> Iterator[Word]:
    return (word[n:] + word[:n] for n in range(max(len(word), 1)))


def cyclic_form(word: Word) -> Word | None:
    """Return the shortest and first word that has plainly the same supertrace, or ``None`` if that is zero."""
    while len(word) > 1:
        ends = _pair(word[-1], word[0])
        if ends is None:
            return None
        if len(ends) == 2:
            break
        word = word[1:-1] + ends
    labels = tuple(map(label, word))
    _, first = min(zip(_rotations(labels), range(len(word) + 1)))
    return word[first:] + word[:first]


def mapped_word(word: Word, method: Any, has_fermions: bool) -> Word:
    """Return the product of the images of the factors under a ``method`` of ``GenericFactor``. Marks stay."""
    parity = (PARITY,) if has_fermions else ()
    image: Any = ()
    for factor in word:
        is_fixed = not isinstance(factor, GenericFactor) or factor.matrix.rank is not None
        factors = (factor,) if is_fixed else method(factor, parity)
        image = joined(image, tuple(map(_simplest, factors)))
    return image


def adjoint_word(word: Word) -> Word:
    """Return the adjoint of a word. For group elements it is the inverse."""
    return tuple(
        _simplest(factor._replace(is_inverse=not factor.is_inverse)) if isinstance(factor, GenericFactor) else factor
        for factor in reversed(word)
    )


def _first_form(word: Word) -> tuple[tuple[int, int, list[str]], Word]:
    """Return the first among the rotations of a word of constants and of its transpose, with its place in the order."""

    def place(form: Word) -> tuple[int, int, list[str]]:
        return sum(x.is_transposed for x in form), sum(x.is_inverse for x in form), list(map(label, form))

    transpose = tuple(_simplest(x._replace(is_transposed=not x.is_transposed)) for x in reversed(word))
    first = min([*_rotations(word), *_rotations(transpose)], key=place)
    return place(first), first


def supertrace_symbol(factors: Word) -> Expression:
    """
    Return the supertrace of a product of symbolic constants: a rank, a symbol, or the conjugate of a symbol.

    The transpose of a product must have the same supertrace, as it has under a metric or with rows of one parity.
    """
    SR = symbolic_ring()
    word: Any = ()
    for factor in factors:
        word = joined(word, (_simplest(factor),))
        if word is None:
            return SR.zero()
    word = cyclic_form(word)
    if word is None:
        return SR.zero()
    if len(word) == 1 and word[0].matrix.rank is not None:
        return word[0].matrix.rank
    matrices = {factor.matrix for factor in word}
    if len({matrix.name for matrix in matrices}) < len(matrices):
        raise ValueError(f"two different matrices in {'*'.join(map(label, word))} have the same name: rename one")

    place, first = _first_form(word)
    adjoint_place, adjoint = _first_form(adjoint_word(word))
    is_conjugate = adjoint_place < place
    names = []
    latex_names = []
    for factor in adjoint if is_conjugate else first:
        suffix, latex_suffix, _ = SUFFIXES[factor.is_inverse, factor.is_transposed]
        names.append(factor.matrix.name + suffix)
        latex_names.append(latex_variable_name(factor.matrix.name) + latex_suffix)
    symbol = SR.symbol("_".join(["str", *names]), latex_name=rf"\operatorname{{str}}({' '.join(latex_names)})")
    return symbol.conjugate() if is_conjugate else symbol
