r"""
Exact integrals of polynomials over the supergroups, their Stiefel manifolds and the superspheres

The way of an integral leads through these files.

- ``group_integrals.py`` has the integral, the moment and the volume of a group.
- ``stiefel.py`` has the manifold of the first columns of a group. Its integrals are those of the group with another
  volume, and ``_later_columns.py`` finds what an integrand holds of the other columns.
- ``supersphere.py`` has the supersphere, and Pizzetti's formula for a monomial on it.
- ``_means.py`` leads from the user's arguments to the result, for any number of independent matrices.
- ``_measures.py`` has the measure of one matrix, and the product of several. The invariant measure of a group is there,
  with its identity component, and the subpackage ``gaussian`` adds its own.
- ``_entrywise.py`` splits a list or a matrix into single integrands.
- ``integrands.py`` reads one polynomial, and sums the integrals of its terms. It is given the integral of a monomial.
- ``_scalars.py`` moves the scalars into an exact ring, and brings a moment to lowest terms.
- ``_least_sizes.py`` finds the sizes at which a moment is the mean.

An integrand stays unexpanded as far as it consists of supertraces of words (see the subpackage ``polynomials``). These
are *contracted*: the sum over the pairings of Weingarten or of Wick is taken on the words, without any entries.

- ``_contraction.py`` leads the steps, takes out one matrix after the other, and puts in the weights of its measure.
- ``_letters.py`` turns the words into strings, with one letter for each constant matrix.
- ``_necklaces.py`` sums over the pairings on these strings. It defines the words necklace, state, path and walk.
- ``_keys.py`` has the result of that sum, a polynomial in cycles and in supertraces of constants, and evaluates it.

The contraction gets a budget of steps from the estimated length of the expansion, which takes over if the budget runs
out. ``Integrand.contract`` makes this choice.

A moment with whole traces has no expansion, so all of it is contracted.

- ``_whole_traces.py`` reads its integrand, and gives the necklaces of constants their values at a symbolic size.
- ``_short_necklaces.py`` multiplies out the matrix units and the projectors in it while the sum is taken.

A new space to integrate over needs a ``Domain`` and the integral of a monomial, which it passes to
``Integrand.integrate``, as ``supersphere.py`` does. To have supertraces, moments and independent copies, it needs a
``Measure``. A new integral over the groups goes into ``group_integrals.py``.
"""
