"""
The raw arithmetic of Grassmann numbers and their matrices

Sage's coercion and its ``ExteriorAlgebra`` are too slow for matrices with a million terms. So the arithmetic is done
here, without parents, and Sage elements are built only when a user asks for one. ``sage_uosp.superlinear`` wraps it.

A monomial is a bitmask of generators: bit ``k`` stands for generator ``k``, and the factors are in increasing order.
The coefficients are in the form that the ``Numbers`` object of their ring computes with, and that object says what is
zero. The *body* of a number or a matrix is its constant term, and the *soul* is the rest, which is nilpotent.

**The two types**

``terms.py``
    ``Terms`` is a Grassmann number: a dictionary from monomials to coefficients. It can drop all terms above a degree,
    its ``cap``, which is how truncation stays cheap. Its inverse, roots and functions are series in the soul.

``tables.py``
    ``Table`` is a matrix of ``Terms``. It works over every ring, and the tests compare the faster paths with it: NumPy
    arrays for doubles, and integer arithmetic for exact square roots, which comes in through ``Numbers.products``. A
    large ``Table`` may know its ``factors``: recipes for sparse matrices whose product it is. Products, inverses and
    Berezinians then go through these.

**The fast path for doubles**

``arrays.py``
    ``ArrayTable`` is a ``Table`` with one NumPy matrix for each monomial. ``arrays.table`` chooses between the two.

``array_products.py``
    A product of two ``ArrayTable`` is one product of SciPy's sparse matrices.

``monomial_pairs.py``
    The pairs of monomials whose product is not zero, with their signs, for whole arrays of monomials. It also estimates
    their number, and refuses a product or a series that cannot finish.

**Algorithms, for either kind of table**

``inverse_and_determinant.py``
    The inverse, the determinant and the Berezinian.

``matrix_functions.py``
    Any analytic function of a matrix, by interpolation at the eigenvalues of its body.

``exponential.py``
    The exponential and the logarithm.

``rounding.py``
    Whether a number or a matrix is no more than rounding.

**Where a new method goes**

An operation on one number is a method of ``Terms``. One that reads the storage of a matrix is a method of ``Table``.
If it uses ``_rows``, then ``ArrayTable`` must override it, and ``tests/_core/grassmann/test_fast_paths.py`` should
compare the two. Any other algorithm on matrices is a function that uses only the methods of ``Table``, so that it is
written once for every ring.

These files are the hottest in the package. An inner loop makes no call that it can avoid, and a large temporary array
gets a name only if it may live as long as that name does.
"""
