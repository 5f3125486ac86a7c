"""
The Bessel function of two ordinary matrices
"""

from __future__ import annotations

from sage.structure.element import RingElement

from sage_uosp.integration.matrix_argument.hypergeometric import matrix_hypergeometric


def matrix_bessel(
    a: object, b: object, beta: object = 1, log: bool = False, *, order: object = None, prec: object = None
) -> RingElement:
    r"""
    Return the mean of `\exp \operatorname{tr}(u^{-1} A u B)`, or its continuation to any `\beta > 0`.

    For `\beta = 1, 2, 4` the mean is over `\mathrm{O}(N)`, `\mathrm{U}(N)` and `\mathrm{USp}(2N)`. For `\beta = 4`,
    each of the `N` eigenvalues counts once in the trace.

    INPUT:

    - ``a``, ``b`` -- lists of `N` real or complex eigenvalues, or symmetric matrices; unless `\beta = 1`, a matrix may
      be Hermitian instead
    - ``beta`` -- (default: 1) a positive number; with an ``order`` it may be a symbol
    - ``log`` -- whether to return the principal logarithm
    - ``order`` -- (optional) return the series up to this degree in `A`; the eigenvalues may then be symbols
    - ``prec`` -- (optional) the number of bits to which the value is right

    OUTPUT:

    Without an ``order``, a real number if all eigenvalues are real, and else a complex one. Without ``prec`` it has the
    lowest precision of the eigenvalues, and for exact input that of doubles. It is right to its last bit or two, except
    that doubles are right to 12 digits unless ``prec=53`` asks for all.

    ALGORITHM:

    The cheapest of the Knizhnik-Zamolodchikov system, Jack's series and, for `\beta = 2`, the determinant of Itzykson
    and Zuber. The working precision rises until two runs with different roundings agree.

    EXAMPLES::

        sage: matrix_bessel([1, 0], [3, 0], beta=1, prec=100)
        7.3801013214773998648104699162
        sage: (exp(3/2) * bessel_I(0, 3/2)).n(100)  # rel tol 1e-29
        7.3801013214773998648104699162
        sage: matrix_bessel([3*I, I, -2*I], [5, 1, -4])  # rel tol 1e-12
        -0.00854894862831142 + 0.00696400530535823*I
        sage: matrix_bessel([90, 40, -30], [60, 25, 0], beta=1/2, log=True)  # rel tol 1e-12
        6392.24569668884
        sage: s, t, beta = var('s, t, beta')
        sage: matrix_bessel([s, -s], [t, -t], beta, order=2).factor()
        (2*s^2*t^2 + beta + 1)/(beta + 1)

    .. SEEALSO:: :doc:`/matrix_argument`,
        :meth:`~sage_uosp.groups.orthosymplectic.OrthosymplecticGroup.matrix_bessel` of a supergroup

    REFERENCES:

    - [GK2002a]_
    """
    if b is None:
        raise TypeError("the second argument must be a matrix or its eigenvalues, not None")
    return matrix_hypergeometric([], [], a, b, beta, log, order=order, prec=prec)
