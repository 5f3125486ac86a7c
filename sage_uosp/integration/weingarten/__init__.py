r"""
Weingarten functions, and the integrals of monomials in the entries of a group element

Everything here works on tuples of indices and returns rational numbers, or polynomials in the dimension `M`. The power
of `\pi` that an integral shares with the volume is left to the caller.

- ``orthogonal.py`` has ``MonomialIntegrals``. It sums over the pairings of the factors by their cycle type, and weights
  each type with the Weingarten function of `\mathrm{UOSp}(k_1|2k_2)`.
- ``zonal.py`` gives that function from the zonal polynomials.
- ``unitary.py`` has the subclass for `\mathrm{U}(p|q)`. It counts in the same way, and takes its Weingarten function
  from the characters of the symmetric group.
- ``_column_recursion.py`` is a quicker way for a monomial in a few columns of an ordinary orthogonal group.

A new Weingarten function is a subclass of ``MonomialIntegrals``, as in ``unitary.py``. It gives ``_family_class``,
``_index_pairing`` and ``_class_function``, and the method ``weingarten`` of its family returns it. A quicker way
for special monomials is chosen in ``MonomialIntegrals._contract``.
"""
