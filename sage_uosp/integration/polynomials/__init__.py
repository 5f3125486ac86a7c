r"""
Polynomials in the entries of a generic element, in which an exact integrand is written

- ``domains.py`` says what is integrated over, a group or a supersphere, and where the even and the odd entries of its
  generic element stand.
- ``_entry_numbers.py`` has the polynomials in the even entries, as coefficients for the Grassmann arithmetic of the
  core. It estimates the length of a product or a power, and refuses one that is too long.
- ``_symbolic_polynomial.py`` has those polynomials whose own coefficients are symbolic expressions.
- ``_lazy_products.py`` has matrices and supertraces that are not expanded.
- ``entry_algebra.py`` has the Sage parent of the polynomials, with its coercions, and its elements.
- ``generic_matrix.py`` has the supermatrix of the entries, with the inverse and the Berezinian that hold on the group.
- ``_retired.py`` keeps released functions that nothing here calls.

An integrand stays unexpanded. The raw form of the generic matrix is a ``WordTable``, which is a ``Table`` that is held
as a sum of words in the generic matrix and in matrices of parameters. Its supertrace is a ``TracePolynomial``, which is
a ``Terms`` that is held as a polynomial in such supertraces. Both compute their entries when first asked, and an
element fills Sage's dictionary of terms only then. So the subpackage ``exact`` can contract the words themselves, even
in a group that is too large to have its entries as variables.

A new space to integrate over is a subclass of ``Domain``, with a line in the table at the end of ``domains.py``. A new
family also names its subclass of ``GenericMatrix``. An operation on matrices that should not expand them is an override
in ``WordTable``; without one, the method of ``Table`` computes the entries.
"""
