r"""
The Gelfand--Tzetlin charts: the formulas of a level, the group element of a point, its inverse and its density

A chart writes a group element as a product of *levels*. Each level fixes the next column, or the next two. Its
coordinates are the eigenvalues of a Cartan element projected onto the other columns, some angles, and odd coordinates.
The bosonic levels come first. Those of the *fermionic stage*, which is an ordinary group, follow.
The *radial* chart projects a symmetric supermatrix instead. Its bosonic levels are of another kind, with signs in place
of angles, and it shares all other code.

.. RUBRIC:: The files

What users see:

- ``chart.py`` and ``point.py``: a chart and its points, for every group.
- ``orthosymplectic.py`` and ``unitary.py``: their subclasses, with the eigenvalues and the keywords of each family.
- ``radial.py``: the subclasses for the radial chart.
- ``corners.py``: random rows below a spectrum, for every Dyson index.
- ``symbolic.py``: one level with symbols for its eigenvalues. Its results are in ``formulas.py`` and
  ``line_element.py``.

The formulas, on raw numbers:

- ``_blocks.py``: the signature as the levels see it, and the order in which they take the rows.
- ``_spectrum.py``: the moduli of a level, from its eigenvalues.
- ``_base_level.py``: the class ``Level``, which says what a kind of level gives.
- ``_levels.py``: the orthosymplectic, boost, unitary and symplectic kinds, with their matrices, domains and densities.
- ``_radial_level.py``: the radial kind. It holds a sign as the cosine of an angle, and the last sign as the component.
- ``_bodies.py``: the compact levels without odd coordinates, as whole matrices in doubles.
- ``_chain.py``: the ``Chain`` of all the levels, which is the raw form of a chart. It turns a ``RawPoint`` into levels.
  The integrals know both from ``_core/chart_protocols.py``.
- ``_products.py``: the product of the levels at a point, as a matrix and as turns.
- ``_random.py``: Haar-distributed coordinates, and the zeros that give a new row at many points at once.
- ``_inverse.py``: the coordinates of a matrix. ``_round_trip.py`` checks them against that matrix.

Input, output and limits:

- ``_numbers.py``: how a raw number is made, compared and shown. ``_base_ring.py`` chooses the ring of a chart.
- ``_eigenvalues.py`` reads the eigenvalues of a chart, and ``_reading.py`` the coordinates of a point. ``_domain.py``
  refuses a point outside the domain.
- ``_factored.py``: how a formula is printed.
- ``_limits.py`` and ``_symbolic_limits.py``: the sizes that are refused before the work starts.

.. RUBRIC:: One formula for every ring

The formulas in ``_spectrum.py`` and in the kinds of level use only ring operations and square roots of ``Terms``. Every
path calls them, with other ``Numbers``:

.. list-table::
   :header-rows: 1

   * - Path
     - A coefficient is
   * - a floating-point point
     - a Python ``complex``, or an element of a ``ComplexField``
   * - an exact point
     - a sum of products of formal square roots
   * - a symbolic point
     - an expression in ``SR``
   * - a symbolic level
     - a rational function, kept in factors
   * - a batch, for an integral
     - a NumPy array with one value for each point

A difference that can vanish on a wall is cancelled by hand, so that the limit comes out instead of `0/0`.

The one exception is ``_bodies.py``, which has the formulas a second time. Entry by entry, SO(50) would be a hundred
times slower. The tests compare the two.

.. RUBRIC:: Where new code goes

- A new *kind of level* is a subclass of ``Level`` in ``_levels.py``; the docstring of ``Level`` lists what it must give
  and what it may override. The kinds differ in their poles and their angles. A caller asks a level, and never tests
  its kind. A family names its two kinds in ``Family.level_kinds``, and those of its radial chart in
  ``Family.radial_level_kinds``.
- A new family also needs a subclass of ``GelfandTzetlinChart``, which reads its eigenvalues and names its keywords.
- A new formula of a level goes into ``Spectrum`` if it needs the eigenvalues alone, and else into ``Level``. It must
  work on all the paths above. A method of ``ChartPoint`` or of ``SymbolicLevel`` then checks its size and wraps it.
"""
