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
- ``caller.py``: warnings that point at the user's line.
- ``pictures.py``: the colours, the minus signs and the options of every picture.

Combinatorics:

- ``masks.py``: Grassmann monomials as bitmasks, with the signs of their products and conjugates.
- ``partitions.py``: border strips and the characters of the symmetric group. Partitions themselves are Sage's.

A new tool belongs here if it imports nothing from the rest of the package.
The manual's page on the architecture walks through adding a limit. Keep the prefix ``limits`` where one is used, since
a test finds its use by that.
"""
