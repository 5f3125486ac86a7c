r"""
Simple modules in bases that are indexed by patterns

The vector of a pattern lies in a simple submodule for each algebra of a chain, and the rows of the pattern are the
highest weights of these submodules. The *closed* basis has a formula for each matrix element, and lists nothing. The
*default* bases are listed whole. The manual has the mathematics, in :doc:`/pattern_basis` and
:doc:`/linear_patterns`.

**For any family of algebras**

- ``pattern_base.py`` has ``PatternModuleBase``: keys, printing, single matrix elements, and the conversion between
  normalizations. Its docstring says what a family gives.
- ``closed_base.py`` has ``ClosedModuleBase``, which makes a module of any dimension from formulas. It takes its form
  from ``contravariant.py``, and its family of basis vectors from ``_lazy_basis.py``.
- ``_windows.py`` lets a basis element act on the few rows that it reads, forms commutators, and assembles matrices.
- ``_scalars.py`` brings exact coefficients into the base ring without an overflow.

**The modules of uosp**

- ``pattern_module.py`` has ``PatternModule``, which knows the chain of uosp.
- ``closed_form.py`` has the closed basis, and ``pattern_formulas.py`` prints its formulas.
- ``discrete_series.py`` has the same formulas on the infinitely many patterns of a non-compact form.
- ``default_bases.py`` has the function that chooses a basis, and the two default ones. That of so(k) rescales the
  closed basis, in ``orthogonal_basis.py``. With fermionic rows it is found by linear algebra in ``chain_basis.py``, and
  ``_conversion.py`` finds its isomorphism to the closed basis.
- ``_typical_chains.py`` refuses a weight whose chain has an atypical step.

**The formulas of uosp**, as functions of the rows of a pattern

- ``_bosonic_steps.py`` has the rotations, and defines the symbols `s` and `t`. ``_atypical_steps.py`` takes their limit
  in an atypical chain.
- ``_symplectic_steps.py`` has the odd and the symplectic generators, and defines the coupled spins.
- ``_pattern_action.py`` says which formula or commutator belongs to which basis element.
- ``_pattern_norms.py`` has the product formula for the norms, and ``_gram_blocks.py`` what it lacks from sp(6) on.
- ``_highest_vector.py`` writes the highest weight vector in patterns.

**The modules of gl**, which have only the closed basis

- ``linear.py`` has the finite-dimensional modules and the discrete series. They share ``pattern_formulas.py`` and
  ``discrete_series.py`` with those of uosp.
- ``_linear_steps.py`` has the formulas of the steps and of the norms, and defines the symbols `x` and `y`.
- ``_atypical_rows.py`` finds the patterns that remain in an atypical module.

**Where something new goes.** A method that needs only patterns goes to ``PatternModuleBase``, and one that needs
formulas to ``ClosedModuleBase``. Neither may know a family. A new family brings its enumerated set of patterns, a
subclass of ``WindowAction`` with its formulas, and a subclass of ``ClosedModuleBase``; ``linear.py`` is a short model.
Saved vectors rely on the order and the scale of every basis here, so a formula may be rewritten but must keep its
values.
"""
