r"""
Means over Gaussian supermatrices and supervectors, by Wick's rule

A Gaussian ensemble is one more measure for the machinery of the subpackage ``exact``. That reads the integrand, treats
its parameters, its shape and its independent arguments, and contracts its supertraces. Here is what is Gaussian.

- ``ensembles.py`` has the Sage objects that ``G.gaussian_ensemble()`` and ``G.gaussian_vector()`` return.
- ``_domains.py`` chooses the independent entries of a Hermitian or symmetric supermatrix and of a supervector. Each of
  these variables has a covariance with exactly one, its *partner*, which is its conjugate up to a sign.
- ``_wick.py`` is the measure. It has the mean of a monomial, and the weight of a pairing in necklaces.
- ``_exponentials.py`` has sums of polynomials times exponentials of quadratic forms. ``exp`` of a polynomial in
  Gaussian variables gives such a sum, and its mean over these variables is a polynomial again.
- ``_tilted.py`` computes that mean: it completes the square, and chooses the branch of `\operatorname{Ber}^{-1/2}`.

A new ensemble is a subclass of ``GaussianDomain``, which gives the positions of its variables and their partners. The
family of its group names it in ``_core/families.py``.
"""
