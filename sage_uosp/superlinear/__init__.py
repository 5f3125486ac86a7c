"""
Grassmann algebras, supermatrices, and exact numbers with formal square roots

These are Sage's parents and elements. They read what a user types, find common parents, print and save. The arithmetic
is in ``sage_uosp._core.grassmann``: the *raw form* of a Grassmann element is a ``Terms``, and that of a supermatrix is
a ``Table``. Other packages get it by ``raw_form(x)``, and go back by ``from_raw(parent, form)``.

**Grassmann algebras**

``grassmann.py``
    The parent ``GrassmannAlgebra``, with its coercions. It hides that Sage's exterior algebras have different basis
    keys in different versions. ``_generator_names.py`` reads and merges the names of its generators.

``grassmann_element.py``
    The named methods of an element. Its operators are in ``grassmann_arithmetic.py``, and the work of ``subs`` is in
    ``substitution.py``. ``_function_hooks.py`` lets Sage's symbolic functions reach an element.

``ideals.py``
    Ideals and their Gröbner bases.

**Supermatrices**

``supermatrix_space.py``
    The parents: ``SuperMatrixSpace``, and the spaces of rectangular supermatrices and of supervectors. They share
    ``_even_matrix_space.py``, which reads a matrix and checks the parities of its entries against a ``Shape`` of
    ``_shapes.py``.

``supermatrix.py``, ``rectangular.py``
    Their elements: the square supermatrices, and the others. What holds for every shape is in ``_even_matrix.py``. A
    supervector is stored as a matrix with one bosonic column or row.

``_symbolic_entries.py``
    The general Hermitian and symmetric supermatrices.

**Calculus**

The subpackage ``calculus`` has the derivatives, integrals and functions of superfunctions, and ``superjacobian``. It
has a guide of its own.

**Formal square roots**

``radicals.py``
    ``RadicalField`` and its elements, the default coefficients of an exact chart.

``_radical_numbers.py``
    The ``Numbers`` object through which the core computes with them. It also serves for Grassmann algebras over
    ``QQbar``.

``_radical_products.py``, ``_radical_arrays.py``
    Its product of matrices in integer arithmetic: by plain loops for short entries, and in NumPy for long ones.

**Where a new method goes**

Write the algorithm on ``Terms`` or ``Table`` in the core. The method here, in ``grassmann_element.py`` or
``supermatrix.py``, reads its arguments, calls the algorithm on the raw form and wraps the result. If the result may
need a larger ring, as a square root does, the algorithm raises ``OutsideRing``. The method then calls it through
``larger_rings.py``, which changes the ring and tries again.
"""
