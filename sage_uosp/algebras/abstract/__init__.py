r"""
Lie superalgebras without matrices of their own, and the morphisms between all Lie superalgebras

- ``algebra.py`` has the base class, ``AbstractSuperalgebra``, and the algebra of a user's class over another ring.
- ``structure_constants.py`` has ``LieSuperalgebra``, which a user gives by its brackets.
- ``subquotients.py`` has the subalgebras of these algebras, and the quotients of all.
- ``morphisms.py`` has the maps that keep the bracket.

Such an algebra has a root datum too, so its modules use the same linear algebra as those of uosp and gl. A quotient
takes the datum of the algebra above it, since a module of `\mathfrak{g}/I` is one of `\mathfrak{g}` that `I` kills. So
`\mathfrak{psl}(n|n)` has weights and characters. Every other algebra here has the datum of ``_structure_datum.py`` in
the package above, which shows no weights to the user.

A new kind of algebra derives from ``AbstractSuperalgebra``, whose docstring says what it gives. A method that needs
only the bracket goes into ``constructions.py`` in the package above, so that a user's class has it too.
"""
