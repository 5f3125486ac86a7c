"""
The core: what every folder shares, without a Sage parent

Sage's coercion and its ``ExteriorAlgebra`` are too slow for matrices with a million terms. So the arithmetic is here,
on *raw forms*, and a Sage element is built only when a user asks for one. The core is private to the package and open
to each of its folders.

The subpackages, from the lowest to the highest, each with its own guide:

- ``support`` knows no ring: the limits, progress bars, printing, bitmasks, and how folders exchange raw forms.
- ``numbers`` has the coefficients: how a number is read, how it moves between rings, and what is zero.
- ``grassmann`` has Grassmann numbers and matrices of them, over any such coefficients.
- ``spectra`` has the eigenvalues, the eigenvectors and the square roots of those matrices.

The files beside them may use all four. These hold mathematics that several folders need:

- ``families.py``: the ``Family`` objects, which alone know how the orthosymplectic and the unitary supergroups differ.
  It is the one file that imports from later folders, when a part of a family is asked for.
- ``signatures.py``: the signature of the Hermitian form that names a real form, and how users give it.
- ``metric.py``: the metric of an orthosymplectic family, and the matrices of its Lie superalgebra.
- ``echelon.py``: exact echelon forms and kernels of the small dense matrices between weight spaces.
- ``rotations.py``: an element of a compact group as a product of rotations in planes and of phases.
- ``haar.py``: Haar-distributed matrices of the ordinary compact groups, without coordinates.
- ``chart_protocols.py``: the raw form of a chart, as far as the integrals use it.

These hold the mixins and the class decorators that fit our elements to Sage and to other programs. Each decides its
subject for the whole package:

- ``operators.py``: the arithmetic operators, which read the other operand and leave the common parent to Sage's
  coercion.
- ``sage_workarounds.py``: which methods inherited from Sage return a copy of their cache, refuse by name, or must not
  lose terms.
- ``numpy_protocols.py``: what NumPy gets of an element.
- ``interfaces.py``: what SymPy, Maxima, GAP and other systems get of an element.

New code belongs in the core if it needs none of our Sage parents and several folders need it. It goes into the lowest
subpackage that can hold it. A method for users goes on the parent or the element in its own folder, and calls the core
with ``raw_form(x)``.
"""
