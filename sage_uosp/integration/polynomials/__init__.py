r"""
Polynomials in the entries of a generic element, in which an exact integrand is written

- ``domains.py`` says what is integrated over, a group or a supersphere, and where the even and the odd entries of its
  generic element stand.
- ``_product_domain.py`` joins the domains of several independent matrices.
- ``_entry_numbers.py`` has the polynomials in the even entries, as coefficients for the Grassmann arithmetic of the
  core. It estimates the length of a product or a power, and refuses one that is too long.
- ``_symbolic_polynomial.py`` has those polynomials whose own coefficients are symbolic expressions.
- ``_lazy_products.py`` has matrices and supertraces that are not expanded.
- ``_corners.py`` notices when these sum over all rows, so that a moment can warn.
- ``entry_algebra.py`` has the Sage parent of the polynomials, with its coercions, and its elements.
- ``generic_matrix.py`` has the supermatrix of the entries, with the inverse and the Berezinian that hold on the group.
- ``_formal_words.py`` has the words in matrices of a symbolic size, and the symbols for supertraces of constants.
- ``_formal.py`` has the sums of such words, and the polynomials in their supertraces and entries.
- ``symbolic_constants.py`` makes the constant matrices and projectors of a symbolic size.
- ``_retired.py`` keeps released functions that nothing here calls.

An integrand stays unexpanded. The raw form of the generic matrix is a ``WordTable``, which is a ``Table`` that is held
as a sum of words in the generic matrix and in matrices of parameters. Its supertrace is a ``TracePolynomial``, which is
a ``Terms`` that is held as a polynomial in such supertraces. Both compute their entries when first asked, and an
element fills Sage's dictionary of terms only then. So the subpackage ``exact`` can contract the words themselves, even
in a group that is too large to have its entries as variables.

A moment with whole traces has no entries to fall back on, and must tell a scalar from a multiple of a finite unit
matrix. So its function gets ``Formal`` arguments, which are no supermatrices. They have only the operations that have a
meaning at every size.

A new space to integrate over is a subclass of ``Domain``. If ``Domain`` is to find it by its name, it gets a line in
the table at the end of ``domains.py``. A new family also names its subclass of ``GenericMatrix``. An operation on
matrices that should not expand them is an override in ``WordTable``; without one, ``Table`` computes the entries.
"""
