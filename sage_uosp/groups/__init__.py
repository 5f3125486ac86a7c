"""
The supergroups OSp, UOSp and U

A group is a Sage parent whose elements are supermatrices that satisfy its equations. Without a Grassmann algebra of its
own, it takes elements over any.

- ``supergroup.py`` has the base class ``MatrixSupergroup``: the equations, membership and coercion. Three private files
  give it further methods, as mixins:

  - ``_random_elements.py``: random elements, arrays of Haar-distributed bodies, and the elements for Sage's tests;
  - ``_subgroups.py``: the chain of subgroups, and the embeddings of smaller groups;
  - ``_integrals.py``: the generic matrix, exact integrals, the volume and the expansion in Wigner functions.

- ``orthosymplectic.py`` has ``OSp`` and ``UOSp``, and ``unitary.py`` has ``UnitarySupergroup``. Each gives its
  equations, its inverse and its Berezinian, and the methods whose parameters depend on the family, such as
  ``gt_coordinates``.
- ``element.py`` has the one class of elements, for all the groups. It asks its parent for whatever depends on the
  equations, and leaves the rest to its supermatrix.
- ``_components.py`` finds the signs that name the component of an orthosymplectic element.
- ``_logarithm.py`` finds a logarithm of an element that lies in the Lie superalgebra, where the
  principal one does not.

A new method of all groups goes into the mixin of its subject, or else into ``supergroup.py``; one of a single family
goes into the file of that family, and one of the elements into ``element.py``. A method that leads to a later package,
such as a chart or an integral, imports its constructor when it is called. A new group is a subclass of
``MatrixSupergroup`` in a file of its own, with its ``Family`` in ``_core/families.py``. Other packages learn what they
need of a group from ``raw_form(G)``, and never test its class.
"""
