r"""
The finite-dimensional simple modules, in a basis of weight vectors

The dimension and the character of a simple module come from formulas, in the package ``characters``. Its matrices are
built only when they are asked for.

- ``builder.py`` builds the weight spaces and the maps between them over `\QQ`, from a root datum and a highest weight.
- ``highest_weight.py`` has two classes for any root datum. ``HighestWeightModule`` has what follows from the highest
  weight, in whatever basis; the bases of patterns derive from it too. ``BuiltModule`` has the basis of the builder.
- ``osp.py`` and ``gl.py`` have the function that checks a highest weight of that family, and the class that knows how
  its module is saved and named.
- ``sl.py`` restricts a module of gl, and ``products.py`` has the simple modules of a sum of two algebras.

A method that depends only on the highest weight goes to ``HighestWeightModule``, and one that needs the weight basis to
``BuiltModule``. A new family needs a root datum with simple roots and a character formula, and then a file like
``gl.py``. Saved vectors rely on the order and the scale of the basis that the builder finds.
"""
