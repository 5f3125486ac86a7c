"""
Calculus in superspace: derivatives, integrals and functions of Grassmann elements, and changes of variables

A *superfunction* is a Grassmann element whose coefficients depend on even variables. The methods for users are on the
element, and import these files when they are called. The work is done in ``SR``, on one coefficient at a time.

``jacobian.py``
    ``superjacobian``, the one public name here.

``_coefficients.py``
    The way of a coefficient into ``SR``, and back into the ring that it came from if the result lies there.

``_derivatives.py``
    What an even variable is, and the reader of the arguments of a derivative, for elements and for supermatrices.

``_functions.py``
    Any symbolic function of even elements. The Taylor series is that of ``subs``, in ``substitution.py``.

``_coefficientwise.py``
    Taylor polynomials and limits.

``_export.py``
    The forms for SymPy and Mathematica.

**Integrals**

``_integrals.py``
    Reads the variables, takes the Berezin integral, and then one even variable after the other. It hands the terms with
    a delta function to ``_deltas.py``, and the others to ``_steps.py``.

``_deltas.py``
    Removes one variable by a delta function. The ends of its range are step functions here, so that one rule decides
    where a delta function has no value: the two sides of a step must give the same distribution.
    ``_singularities.py`` refuses the singular points that one variable alone does not show.

``_steps.py``
    Cuts a range into pieces without a step. If their order depends on parameters, each order gets step functions of
    these as its weight.

``_zeros.py``
    All real zeros of the argument of a step or delta function, or a refusal. ``_signs.py`` decides signs, and has the
    ranges.

``_ordinary.py``
    An integral without steps. It asks Maxima, and compares the answer with a quadrature. ``_gaussian.py`` has the
    closed form for a Gaussian times a rational function.

**Where a new method goes**

One that acts on each coefficient alone goes through ``on_coefficients``. A new function that may stand in the argument
of a step gets its inverse in ``_zeros.py``. A new closed form for an ordinary integral is tried in ``_ordinary.py``.
"""
