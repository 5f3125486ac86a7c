r"""
Integrals over the supergroups: exact ones, closed formulas, quadrature and sampling

A user reaches them through methods such as ``G.integral``, ``G.moment``, ``G.harish_chandra_integral`` and
``G.gt_coordinates().integrate``. The subpackages stand here from the lowest to the highest. Each imports only from
those before it, and each has a guide of its own.

- ``weingarten`` integrates one monomial in the entries of a group element.
- ``polynomials`` has the generic matrix, and the algebra in which a user writes an exact integrand.
- ``exact`` integrates such a polynomial over a group, a Stiefel manifold or a supersphere.
- ``gaussian`` has means over Gaussian supermatrices and supervectors.
- ``closed_forms`` has the integrals of Harish-Chandra and of Itzykson and Zuber.
- ``matrix_argument`` has Bessel and hypergeometric functions of matrices, and Jack polynomials.
- ``numerical`` has quadrature in the chart, and sampling.

Three files serve all of them.

- ``volumes.py`` has the areas of superspheres, the volumes of the groups and of their first columns, and the sign that
  a signature gives to the measure. A volume that vanishes comes with its leading term in the dimension, since that
  cancels the poles of the Weingarten function.
- ``eigenvalues.py`` reads eigenvalues as exact expressions, and finds those that coincide.
- ``_layout.py`` takes a value apart that is a list, a matrix or a supermatrix, and puts the integrals of its entries
  together again.

A new kind of integral goes into the subpackage of its method. The group gets a short method that imports it when
called: in ``groups/_integrals.py`` if every family has the integral, and otherwise in the class of the group. What
differs between the families, such as the volume or the Weingarten function, is written here and is named in
``_core/families.py``. An integral asks the family for it.
"""
