r"""
The Cartan subalgebras

That of gl consists of the diagonal matrices. The elements of that of uosp are

.. MATH::

    H(s, t) = \mathrm{diag}(s_1 iJ, \ldots, s_m iJ, [0 \text{ for odd } k_1], t_1 \sigma_3, \ldots, t_{k_2} \sigma_3),

with the eigenvalues `\pm s_q` and `\pm t_p`. With minus signs, that matrix is the complex form of `H(s, t)`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.misc.latex import latex
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

from sage_uosp._core.numbers.entries import nonzero
from sage_uosp._core.numbers.rings import imaginary_unit
from sage_uosp._core.numbers.user_input import as_list
from sage_uosp.algebras.matrix_algebra import MatrixSuperalgebraElement
from sage_uosp.algebras.scalars import as_scalar, is_row
from sage_uosp.algebras.sparse import Entries
from sage_uosp.algebras.subalgebras import Subalgebra
from sage_uosp.base.saving import saved_call


def cartan_entries(k1: int, s: Sequence[Any], t: Sequence[Any], i: object) -> Entries:
    """
    Return the entries of `H(s, t)` by their row and column. They may lie in any ring with the imaginary unit ``i``.

    EXAMPLES::

        sage: from sage_uosp.algebras.cartan import cartan_entries
        sage: cartan_entries(3, [2], [5], I)
        {(0, 1): 2*I, (1, 0): -2*I, (3, 3): 5, (4, 4): -5}
    """
    entries = {}
    for q, value in enumerate(s):
        row = 2 * q
        entries[row, row + 1] = i * value
        entries[row + 1, row] = -(i * value)
    for p, value in enumerate(t):
        row = k1 + 2 * p
        entries[row, row] = value
        entries[row + 1, row + 1] = -value
    return entries


class CartanElement(MatrixSuperalgebraElement):
    """
    The element `H(s, t)` of the Cartan subalgebra.

    EXAMPLES::

        sage: H = uosp(3, 2).cartan_subalgebra()([1], [3]); H
        H([1], [3])
        sage: H.matrix()
        [ 0  I  0  0  0]
        [-I  0  0  0  0]
        [ 0  0  0  0  0]
        [ 0  0  0  3  0]
        [ 0  0  0  0 -3]
    """

    def s(self) -> tuple[Any, ...]:
        """
        Return the bosonic eigenvalues `s`.

        EXAMPLES::

            sage: uosp(4, 2).cartan_subalgebra()([2, 0.5], [3]).s()
            (2, 1/2)
        """
        return tuple(self["s", q + 1] for q in range(self.parent()._k1 // 2))

    def t(self) -> tuple[Any, ...]:
        """
        Return the fermionic eigenvalues `t`.

        EXAMPLES::

            sage: uosp(3, 2).cartan_subalgebra()([1], [3*I]).t()
            (3*I,)
        """
        return tuple(self["t", p + 1] for p in range(self.parent()._k2))

    def _raw_form(self) -> Entries:
        algebra = self.parent()
        entries = cartan_entries(algebra._k1, self.s(), self.t(), imaginary_unit(algebra.base_ring()))
        return algebra._whole_datum.to_complex_form(nonzero(entries), algebra.base_ring(), is_inverse=True)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self.parent(), "__call__", list(self.s()), list(self.t()))

    def _repr_(self) -> str:
        return f"H({list(self.s())}, {list(self.t())})"

    def _latex_(self) -> str:
        s = ", ".join(latex(value) for value in self.s())
        t = ", ".join(latex(value) for value in self.t())
        return rf"H\left({s} \mid {t}\right)"


class _CartanBase(Subalgebra):
    """A Cartan subalgebra whose basis is dual to the coordinates of the weights."""

    def _recipe(self) -> tuple[Any, ...]:
        return self._ambient, "cartan_subalgebra"

    def _repr_(self) -> str:
        return f"Cartan subalgebra of {self._ambient}"

    def _latex_(self) -> str:
        return rf"\mathfrak{{h}} \subset {latex(self._ambient)}"

    def __call__(self, s: object = None, t: object = None) -> Any:
        if t is None and not is_row(s):
            return super().__call__(0 if s is None else s)
        datum = self._whole_datum
        first, second = self._family.letters
        s = as_list(() if s is None else s, f"{first}, the list of bosonic eigenvalues,", datum.m)
        t = as_list(() if t is None else t, f"{second}, the list of fermionic eigenvalues,", datum.rank - datum.m)
        values = (as_scalar(self.base_ring(), value, "an eigenvalue") for value in s + t)
        return self._from_dict(dict(zip(self._positions, values)))


class CartanSubalgebra(_CartanBase):
    """
    The Cartan subalgebra of :class:`~sage_uosp.algebras.uosp.uosp`, into which it coerces.

    Call it with the lists `s` and `t`. Over an exact ring, a float stands for the simplest fraction that rounds to it.

    EXAMPLES::

        sage: g = uosp(3, 2)
        sage: h = g.cartan_subalgebra()
        sage: h([1], [3]) + g.basis()[0, 2]
        I*X[0, 1] + X[0, 2] + 3*X[3, 3]
        sage: s, t = var('s, t')
        sage: uosp(3, 2, SR).cartan_subalgebra()([s], [I*t])
        H([s], [I*t])
    """

    Element: Any = CartanElement

    def __init__(self, algebra: Parent) -> None:
        self._k1 = algebra._k1
        self._k2 = algebra._k2
        bosonic = [("s", q + 1) for q in range(self._k1 // 2)]
        fermionic = [("t", p + 1) for p in range(self._k2)]
        super().__init__(algebra, bosonic + fermionic)

    def _repr_term(self, key: Any) -> str:
        return repr(self.monomial(key))

    def degree_on_basis(self, key: object) -> int:
        """
        Return 0: every element is even.

        EXAMPLES::

            sage: uosp(3, 2).cartan_subalgebra().degree_on_basis(('s', 1))
            0
        """
        return 0

    def _entries_on_basis(self, key: Any) -> Entries:
        return self.monomial(key)._raw_form()

    def _from_entries(self, entries: Entries) -> CartanElement:
        """Return `H(s, t)` for an unchecked matrix, with each eigenvalue read from the first entry that holds it."""
        coefficients = {}
        for key in self._positions:
            position, value = min(self._entries_on_basis(key).items())
            # The value is a power of i, so its cube is its inverse. A product keeps floating-point numbers exact,
            # where a power would round.
            coefficients[key] = entries.get(position, ZZ.zero()) * value * value * value
        return self._from_dict(coefficients, coerce=True)


class DiagonalSubalgebra(_CartanBase):
    """
    The Cartan subalgebra of :class:`~sage_uosp.algebras.gl.gl`. Call it with the bosonic and the fermionic diagonal.

    EXAMPLES::

        sage: gl(2, 1).cartan_subalgebra()([1, 0], [3])
        X[0, 0] + 3*X[2, 2]
    """

    def __init__(self, algebra: Parent) -> None:
        super().__init__(algebra, algebra._whole_datum.cartan_keys)
