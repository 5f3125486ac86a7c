"""
Numerical integrals over a supergroup, and Haar-distributed samples with their coordinates

Both work level by level and in double precision. An integral over the odd coordinates is exact, and one
over the even coordinates is a weighted sum over points. The points come in *batches*: each even coordinate is a NumPy
array, so that one call of the integrand serves thousands of points.

The interface, which the methods ``integrate`` and ``haar_samples`` of a chart call:

- ``integral.py`` checks the options, chooses a rule, and returns a ``NumericalIntegral``. The picture of its
  convergence is in ``_convergence_plot.py``.
- ``sampling.py`` draws ``HaarSamples``.

The parts, each built on those before it:

- ``_batch_field.py`` has the ring whose elements are batches of numbers. Grassmann algebras, supermatrices and groups
  work over it as they do over ``CDF``.
- ``_batch_levels.py`` says what the rules need of coordinates: the density at a batch of points, and two maps from the
  unit cube, one with a Jacobian for product rules and one to a distribution. It computes the entries of the group
  element when they are asked for.
- ``_radial_map.py`` maps the cube onto radial levels through spheres, which removes the inverse square roots of their
  density.
- ``_batch_chart.py`` gives the density and the maps for the angular and the radial chart of a compact group, and
  chooses the eigenvalues for an integral. The formulas are those of the chart's own levels, reached through
  ``_core/chart_protocols.py``.
- ``_polar_chart.py`` gives them for a group with a signature, from compact levels and one boost at each step.
- ``_decay.py`` refuses an integrand that does not fall off at large rapidities.
- ``_integrand.py`` calls the user's function, finds the levels on which it depends, and takes the Berezin integral.
- ``_quadrature.py`` has what the rules share, and the quasi-Monte Carlo rule. ``_product_rule.py`` has the adaptive
  product of Gauss and trapezoid rules.

A class function on an ordinary compact group has a variant of three of these parts:

- ``_weyl_chart.py`` has the conjugacy classes: by their angles with Weyl's density, and as Hessenberg matrices.
- ``_class_integrand.py`` checks that conjugations do not change the function.
- ``_weyl_rule.py`` is the product rule on the rising sequences of angles.

A new rule is a subclass of ``Quadrature`` with a method ``integrate``, and an entry in the table of methods in
``integral.py``; ``_convergence_plot.py`` has its title. A new function that integrands may apply to a number is a
method of ``Batch``. A new kind of level is written in ``coordinates``, and is known here by its protocol alone.

A seed fixes a result to the last bit, with or without an executor. So the order in which random numbers are drawn and
sums are added matters, and all that goes to a worker must pickle.
"""
