r"""
Integrals that have a closed formula in the eigenvalues of two matrices

Each formula is a product of determinants over Vandermonde products.

- ``harish_chandra.py`` has the integral of `\exp(\operatorname{str}(u^{-1} A u B) / 2)` over an orthosymplectic group.
- ``itzykson_zuber.py`` has that of `\exp \operatorname{str}(u^{-1} A u B)` over a unitary supergroup.
  ``_convergence.py`` refuses the eigenvalues at which that integrand does not decay on a non-compact group.
- ``_determinants.py`` has what they share. ``determinant_over_vandermondes`` takes the limit where eigenvalues
  coincide. ``ClosedFormula`` reads floating-point eigenvalues as exact fractions, and evaluates in ball arithmetic at a
  rising precision until the result is right to that of the input.
- ``_even_numbers.py`` lets an eigenvalue have a nilpotent part. Eigenvalues with equal bodies form a ``Cluster``, whose
  divided differences are finite sums.
- ``_matrices.py`` reads a matrix in the place of its eigenvalues.

A new formula gets a file with a function that reads its arguments, and a subclass of ``ClosedFormula``. The method
``evaluate`` of the subclass is written once, for the symbolic ring and for balls.
"""
