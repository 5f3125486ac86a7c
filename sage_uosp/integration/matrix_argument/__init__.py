r"""
Functions of a matrix argument: Bessel functions, hypergeometric functions and Jack polynomials

They are symmetric functions of the eigenvalues, with a parameter `\alpha = 2/\beta`. A fermionic eigenvalue is one with
the multiplicity `-\alpha`. See :doc:`/matrix_argument`.

- ``bessel.py``, ``super_bessel.py``, ``hypergeometric.py`` and ``jack.py`` have the four public functions.
- ``_reading.py`` reads what a user gives, and makes its numbers exact. ``_matrices.py`` does so for a matrix, and finds
  its eigenvalues. The result is a ``Spectrum`` of ``_arguments.py``.
- ``_jack_recurrence.py`` gives the values of all Jack polynomials, one degree after the other, over the partitions of
  ``_young_lattice.py``. ``_nonsymmetric_jack.py`` does the same for a few eigenvalues, without cancellation.
- ``_exact_series.py`` sums these values up to an order, and ``_jack_series.py`` in floating point until the rest is
  negligible. ``_truncation.py`` says when that is.
- ``_knizhnik_zamolodchikov.py`` solves that system on the contingency tables of ``_tables.py``.
- ``_bessel_methods.py`` lists the ways to a Bessel function. ``_precision.py`` takes the cheapest, and raises its
  working precision until the result is right. ``_values.py`` makes a Sage number of it.
- ``_arithmetic.py`` and ``_nilpotents.py`` let each recurrence be written once, for every kind of number.

A new way to compute a function is a subclass of ``Method``, which estimates its work and gives the terms of a sum.
"""
