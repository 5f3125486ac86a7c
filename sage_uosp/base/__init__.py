"""
Saved files, parallel work, and the start of Sage

Every parent and element is saved as a call of a public constructor or method, with plain data for its arguments. So a
file depends neither on the private layout of a class nor on the version of Sage or NumPy. From the top down:

- ``saving.py``: ``saved_call`` gives the value of a ``__reduce__``, and ``restore`` makes the call when a file is read.
- ``plain_data.py``: ``to_plain`` and ``from_plain`` turn the arguments into Python's numbers, strings, tuples and
  lists, and back. Containers, arrays, matrices and vectors are taken apart here.
- ``plain_rings.py``: the table ``RING_FORMATS``, with a format for each kind of Sage ring and its elements.
- ``plain_expressions.py``: algebraic numbers and symbolic expressions, as the operations that build them.

Two files stand on their own:

- ``parallel.py``: ``ordered_map`` runs pieces of work on any executor. It also offers the progress bars to users.
- ``optional.py``: ``start_sage`` imports whichever Sage is installed, and ``require`` an optional package.

A new class needs only a ``__reduce__`` that returns a ``saved_call``. A new kind of ring gets an entry in
``RING_FORMATS``, and another kind of value gets a tag and a builder in ``plain_data.py``. The existing tags and their
fields never change, and ``restore`` never moves: the files in ``tests/data/saved`` must load in every later version.
"""
