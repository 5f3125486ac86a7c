r"""
Gelfand patterns as enumerated sets, their polytopes and their pictures

A set of patterns counts, ranks and samples without listing. Every kind of pattern is described in one way: as a flat
tuple of doubled entries, with a *scheme* that bounds each entry by earlier ones. The algorithms know only the scheme.

The algorithms:

- ``scheme.py`` has the rows and their inequalities, and checks a pattern against them.
- ``ranking.py`` goes from a pattern to its rank and back, by Weyl's dimension formula.
- ``_graded_ranking.py`` does so for infinitely many patterns, whose rows rise or fall.
- ``_tables.py`` lists the patterns between two given ones, in a NumPy array.
- ``_sums.py`` sums a function over a block of patterns, with the arrays of ``_unbounded.py``, which do not overflow.
- ``polytope.py`` turns a scheme into a polytope, and ``_polytope_plot.py`` draws that.
- ``drawing.py`` shows one pattern as text, as LaTeX and as a picture.

The base classes:

- ``pattern.py`` has the element, ``Pattern``.
- ``enumerated.py`` has ``RankedPatterns``, the patterns whose ranks lie in an interval.
- ``family.py`` has its subclass ``PatternFamily``, the *whole set* of the patterns of one kind below given top rows.
- ``graded.py`` has the infinite sets, which come by finite graded components.
- ``_rectangle.py`` has the rectangle of zeros and ones between two triangles.
- ``_chain.py`` gives a pattern its raw form, on which the modules act: the highest weights along a chain of
  subalgebras.

The kinds of patterns:

- ``orthogonal.py`` and ``symplectic.py`` count the representations of `\mathrm{SO}(k)` and `\mathrm{USp}(2k)`.
- ``basis.py`` counts a typical simple module of `\mathfrak{osp}(k_1|2k_2)`, and ``atypical.py`` an atypical one.
- ``linear.py`` and ``atypical_linear.py`` do so for `\mathfrak{gl}(m|n)`. ``_covariant.py`` counts a covariant module.
- ``generalized.py`` has the sets of the patterns of Guhr and Kohler, and ``generalized_pattern.py`` their elements. The
  rows of the pattern of a point of a chart are real; ``real_entries.py`` reads and checks those.
- ``radial.py`` has the real patterns and the polytope of a radial chart, whose bosonic rows form a whole triangle.
- ``unitary.py`` has the polytope of a chart of `\mathrm{U}(k_1|k_2)`.
- ``rising.py`` and ``falling.py`` have the lattice points of a non-compact orthosymplectic and unitary group, whose top
  rows ``_discrete_tops.py`` checks. ``_noncompact.py`` has the blocks and the drawing that these share with the real
  patterns of such a group.

A new method of a pattern goes into ``Pattern``. One of a set goes into ``RankedPatterns`` if it makes sense for a
slice, and otherwise into ``PatternFamily``. A new kind of pattern is a subclass of ``PatternFamily``, which gives
``Element``, ``_mirror_sizes``, ``_count`` and ``_lay_out``. A new rule of interlacing is a method ``add_...`` of the
scheme.
"""
