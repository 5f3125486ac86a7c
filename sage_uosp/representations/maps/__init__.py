"""
Maps between modules

A map is held as its blocks between the weight spaces of the two models, and these are computed when they are first
needed. The linear algebra is in the package ``structure``.

``intertwiner.py``
    has a single map: its arithmetic, its matrix, its kernel and its image, and duals and tensor products of maps.
``homset.py``
    has the space of the even or of the odd maps between two modules. It finds a basis, checks a matrix that a user
    gives, and makes every map: from blocks, from entries in the models, or from a matrix in the bases of the modules.
``clebsch_gordan.py``
    has the maps whose scale is stated: Clebsch-Gordan maps and invariant forms.

A new operation on maps is a method of ``Intertwiner``. A new map that every module has, such as the braiding, is a
method in the category's ``map_methods.py``, which gives its entries to the space of maps. A map that needs an algorithm
of its own gets a file here, which that method imports when it is called.
"""
