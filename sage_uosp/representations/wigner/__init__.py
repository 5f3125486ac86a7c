r"""
The group in a module: Wigner matrices, values of characters, and harmonic analysis

The interface is ``matrix.py``, with the class ``WignerMatrix``, and ``peter_weyl.py``, with Schur's constants, the
values of characters and the expansion in Wigner functions. The methods of modules and of groups call these.

**From an element to its matrix.** ``V.wigner_matrix(u)`` takes three steps.

1. ``_group_arguments.py`` reads what the user gave, and checks that it acts in the module. The result is one of the
   classes of ``_acting_elements.py``: a group element, a point of a chart, or an exponential.
2. ``_dispatch.py`` chooses the ring and one of the three ways below. Its docstring says which is taken when, and why.
3. That way gives a ``LazyMatrix`` (``_lazy_matrices.py``), which computes entries and columns on demand.
   ``WignerMatrix`` holds it, and adds the arithmetic and the picture (``_wigner_plot.py``).

**By a polynomial formula.** A construction gives its entries from those of its ingredients (``_entry_formulas.py``),
and a simple module is found in a smaller one times the standard module (``_simple_formulas.py``).

**By exact factors.** The element is a product of *turns*, which are rotations with fixed generators
(``_core/rotations.py``), and of the exponentials of an ordinary element and of a nilpotent point.
``_exact_factors.py`` multiplies their matrices out, one entry at a time.

**By factors in floating point.** ``_float_operators.py`` lets the same factors act on columns. It sums the series of
the nilpotent one, and leaves the body to ``_float_bodies.py``. That works in doubles, with the exponentials of
``_flows.py`` in the basis of ``_unitary_basis.py``, and in ball arithmetic where doubles would not do.

All three share ``_term_columns.py``, which has sparse columns of Grassmann numbers and the action of a point on them.

**Without a matrix.** ``_torus_values.py`` finds the value of a character as a sum over the weights where it can, and
``_expansion.py`` expands a polynomial by reducing tensor products. ``_tori.py`` and ``_schur_constants.py`` have the
parts that differ between the families; other code gets them from the family object.

**The sign of a spinor matrix** is fixed by the turns of a chart point, and saved files rely on it. An orthogonal level
is `\prod \exp(\theta_p X_{2p, 2p + 1}) \cdot O \cdot \prod \exp(\frac{\pi}{2} X_{2q + 1, 2q + 2})`. The principal
minors of `O` are Cauchy determinants of interlacing numbers, and not negative. So `O` has no eigenvalue `-1`, and the
exponential of its principal logarithm is a lift that is continuous up to the walls. A radial level has
half turns for its signs on both sides of such an `O`, as ``RadialLevel.turns`` describes.

**With minus signs** a boost is no turn. So ``_chart_argument`` in ``_group_arguments.py`` lets a point of such a chart
stand for its group element, and ``_principal_lift.py`` chooses the sign from the matrix alone. In floating point the
factors come from the polar decomposition of ``_polar.py``, as for every body that is not unitary. Over exact numbers
they come from an elimination by root vectors.

**Where a new method goes.** A method of Wigner matrices goes into ``matrix.py``, and one of harmonic analysis into
``peter_weyl.py``. A new construction of modules needs nothing here: it gives its formula in its own file, from the
functions of ``_entry_formulas.py``. A new way of computing is a subclass of ``LazyMatrix`` and a branch in
``_dispatch.py``. A new kind of argument is a subclass of ``Argument`` and a branch in ``as_argument``.
"""
