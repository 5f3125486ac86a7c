r"""
The eigenvalues of the corners of a random matrix with a given spectrum, for every Dyson index `\beta > 0`
"""

from __future__ import annotations

from math import frexp

import numpy as np
from sage.rings.complex_mpfr import ComplexField
from sage.structure.element import Expression, RingElement

from sage_uosp._core.grassmann.monomial_pairs import Array
from sage_uosp._core.numbers.approximation import approximate
from sage_uosp._core.numbers.user_input import as_integer, as_list, as_number, as_seed
from sage_uosp._core.support import limits
from sage_uosp._core.support.progress import progress_bar
from sage_uosp.coordinates._random import projected_eigenvalues

#: Outside this range of shapes, doubles cannot tell Dirichlet's distribution from its limit.
_LEAST_SHAPE, _LARGEST_SHAPE = 1e-290, 1e290
#: About how many pairs of eigenvalues one block of samples has in its top row.
_BLOCK_PAIRS = 2**22


def _real_number(value: object, what: str) -> RingElement:
    """Return a real number with the digits of a double, and with a far larger range."""
    given = as_number(value, what)
    if isinstance(given, Expression) and not given.variables():
        given = approximate(given, 53)
    try:
        number = ComplexField(53)(given)
    except (TypeError, ValueError):
        raise TypeError(f"{what} must be a real number, not {value!s:.60}") from None
    if number.imag():
        raise ValueError(f"{what} must be real, but it is {value!s:.60}")
    return number.real()


def _read_spectrum(spectrum: object) -> Array:
    """Return the eigenvalues that a user gave, as decreasing doubles."""
    numbers = [_real_number(x, "each eigenvalue") for x in as_list(spectrum, "the spectrum")]
    if any(x and not 0 < abs(float(x)) < np.inf for x in numbers):
        raise ValueError("an eigenvalue is past the range of doubles: scale the spectrum")
    return np.array(sorted(map(float, numbers), reverse=True))


def _dirichlet(shapes: Array, count: int, generator: np.random.Generator) -> Array:
    r"""
    Return ``count`` points of Dirichlet's distribution, which are independent gamma variables over their sum.

    A gamma variable of the shape `a` is one of the shape `a + 1` times `U^{1/a}`, with a uniform `U`. For a small `a`
    all of them may underflow, so they are compared by their logarithms.
    """
    size = (count, len(shapes))
    logarithms = np.log(generator.standard_gamma(shapes + 1, size) / (shapes.max() + 1))
    logarithms -= generator.standard_exponential(size) / shapes
    weights = np.exp(logarithms - logarithms.max(axis=1, keepdims=True))
    return weights / weights.sum(axis=1, keepdims=True)


def _next_row(row: Array, is_repeated: Array, shape: float, generator: np.random.Generator) -> Array:
    """
    Return a random row below each of the given ones. ``is_repeated`` marks the entries that equal the next one.

    An eigenvalue of the multiplicity `m` is one pole, whose weight has `m` times the ``shape``. It stays `m - 1` times.
    """
    result = row[:, :-1].copy()
    places = np.flatnonzero(np.append(~is_repeated, True))
    if len(places) > 1:
        multiplicities = np.diff(places, prepend=-1)
        weights = _dirichlet(shape * multiplicities, len(row), generator)
        result[:, places[:-1]] = projected_eigenvalues(row[:, places], weights)
    return result


def _fill_rows(rows: list[Array], top: Array, shape: float, generator: np.random.Generator) -> None:
    """Write random patterns below ``top`` into ``rows``. They are drawn for a top row of about the size 1."""
    # The difference of two numbers within a factor of 2 is exact, so this shift loses nothing.
    is_clustered = np.sign(top[0]) == np.sign(top[-1]) and abs(top[0] - top[-1]) <= np.abs(top).min()
    shift = top[-1] if is_clustered else 0.0
    _, exponent = frexp(np.abs(top - shift).max())
    scaled = np.tile(np.ldexp(top - shift, -exponent), (len(rows[0]), 1))
    is_repeated = top[:-1] == top[1:]
    above = top[None]
    for row in rows:
        scaled = _next_row(scaled, is_repeated, shape, generator)
        is_repeated = is_repeated[:-1] & is_repeated[1:]
        row[...] = np.clip(np.ldexp(scaled, exponent) + shift, above[:, 1:], above[:, :-1])
        above = row


def random_corners(spectrum: object, beta: object = 1, count: object = 1000, seed: object = 1) -> list[Array]:
    r"""
    Return the rows of random Gelfand-Tzetlin patterns below the top row ``spectrum``, in doubles.

    For `\beta = 1, 2, 4` they are the eigenvalues of the corners of `u^{-1} \mathrm{diag}(x) u`, where `x` is the
    spectrum and `u` is Haar-distributed in `\mathrm{O}(n)`, `\mathrm{U}(n)` or `\mathrm{USp}(2n)`.

    INPUT:

    - ``spectrum`` -- `n` real numbers in any order, which may be equal
    - ``beta`` -- a positive number
    - ``count`` -- the number of independent patterns
    - ``seed`` -- an integer, a generator of NumPy, or ``None`` to follow Sage's ``set_random_seed``. Two calls with
      the same integer, such as the default, give the same patterns.

    OUTPUT: a list of `n - 1` NumPy arrays of the shapes ``(count, n - 1)``, ..., ``(count, 1)``. Each row decreases,
    and interlaces with the one above it.

    ALGORITHM:

    The row below `x` has the zeros of `\sum_p g_p/(z - x_p)`, for independent `g_p` of the gamma distribution with the
    shape `\beta/2`. No matrix is formed.

    EXAMPLES::

        sage: rows = random_corners([3, 2, 1], beta=1, count=1000, seed=1)
        sage: [row.shape for row in rows]
        [(1000, 2), (1000, 1)]
        sage: float(rows[-1].mean())  # abs tol 0.1
        2.0

    A double eigenvalue stays in the next row::

        sage: set(random_corners([0, 1, 0], beta=1/2)[0][:, 1].tolist())
        {0.0}

    .. SEEALSO:: :meth:`~sage_uosp.coordinates.chart.GelfandTzetlinChart.haar_samples`, :doc:`/radial`
    """
    top = _read_spectrum(spectrum)
    dyson_index = _real_number(beta, "beta")
    if dyson_index <= 0:
        raise ValueError(f"beta must be positive, not {beta!s:.60}")
    shape = min(max(float(dyson_index / 2), _LEAST_SHAPE), _LARGEST_SHAPE)
    count = as_integer(count, "the number of patterns", minimum=0)
    generator = np.random.default_rng(as_seed(seed))
    size = len(top)
    if size < 2:
        return []
    terms = count * size**3 // 3
    limits.CORNER_TERMS.check(terms, f"the equations of {count} patterns of the size {size} have {{}} terms")
    entries = count * size * (size - 1) // 2
    limits.SAMPLE_ENTRIES.check(entries, f"{count} patterns of the size {size} have {{}} entries")

    rows = [np.empty((count, length)) for length in range(size - 1, 0, -1)]
    step = max(_BLOCK_PAIRS // size**2, 1)
    with progress_bar(count, "sampling", unit=" patterns") as bar:
        for start in range(0, count, step):
            block = [row[start : start + step] for row in rows]
            _fill_rows(block, top, shape, generator)
            bar.update(len(block[0]))
    return rows
