"""
Tools that know no ring and no group

Two files decide their subject for the whole package:

- ``limits.py``: each limit on the size of a job, with its reason and its way out.
- ``protocols.py``: how folders exchange objects. ``raw_form(x)`` gives the form that is free of coercion, and
  ``from_raw(parent, form)`` goes back. Its empty base classes let a file test for a type of a later folder.

For long work and for parts that may be missing:

- ``progress.py``: progress bars, which appear once the work has taken seconds.
- ``interrupts.py``: Ctrl-C that waits until Sage's compiled code can be left safely.
- ``optional.py``: importing an optional package, with a message that says what to install.

For output:

- ``printing.py``: monomials, terms and sums, as text and as LaTeX.
- ``pictures.py``: the colours, the minus signs and the options of every picture.

Combinatorics:

- ``masks.py``: Grassmann monomials as bitmasks, with the signs of their products and conjugates.
- ``partitions.py``: border strips and the characters of the symmetric group. Partitions themselves are Sage's.

A new tool belongs here if it imports nothing from the rest of the package.

**To add a limit**

1. Declare it in ``limits.py``, in the section of its folder: the largest value that is taken, what is counted, the
   reason, and what a user can do instead::

       SLICES = Limit(10**5, "slices of one split", "each is a parent", "make each with slice() when it is needed")

2. Count or estimate the size before the work starts, and check it. The amount takes the place of ``{}``::

       limits.SLICES.check(count, "this split has {} slices")

   That raises a ``SizeLimitError`` with the limit and the way out. For another sentence, compare with
   ``limits.SLICES.value`` and raise ``limits.SLICES.error(text)``. Keep the prefix ``limits``, by which a test finds
   the use of each limit.

3. Test that a job past the limit is refused at once, as ``tests/_core/support/test_limits.py`` does.

The manual's table of limits is made from ``limits.py``, and needs no edit.
"""
