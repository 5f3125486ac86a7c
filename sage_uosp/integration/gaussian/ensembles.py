r"""
The Gaussian ensembles of supermatrices and of supervectors that a compact supergroup leaves invariant
"""

from __future__ import annotations

from typing import Any

from sage.misc.latex import latex
from sage.misc.misc_c import prod
from sage.structure.element import Expression
from sage.structure.parent import Parent
from sage.structure.sage_object import SageObject

from sage_uosp._core.numbers import symbolic_normal_form
from sage_uosp._core.support.protocols import raw_form
from sage_uosp.base.saving import saved_call
from sage_uosp.integration._layout import flattened
from sage_uosp.integration.eigenvalues import as_expression, without_floats
from sage_uosp.integration.exact import _means
from sage_uosp.integration.exact._measures import RandomSpace, Variance
from sage_uosp.integration.exact.integrands import _is_function
from sage_uosp.integration.gaussian._wick import GaussianMeasure, VectorMeasure
from sage_uosp.integration.polynomials.entry_algebra import EntryAlgebra


def _domains(group: Parent) -> tuple[Any, Any]:
    """Return the domains of the Gaussian matrices and vectors of a group."""
    family = raw_form(group).family
    family.require_no_minus_signs("Gaussian ensembles", "take the group of the same size without a signature")
    return family.gaussian_domains()


class _Gaussian(RandomSpace, SageObject):
    """What the ensembles of matrices and of vectors share."""

    _measure: GaussianMeasure

    def _identity(self) -> tuple[Any, ...]:
        """Return what tells two ensembles apart. A variance is compared by its text, which needs no proof."""
        return self._measure.domain, repr(self._measure.variance)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Gaussian) and self._identity() == other._identity()

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._identity())

    def _repr_(self) -> str:
        return str(self._measure.domain).removeprefix("the ")

    def group(self) -> Parent:
        """
        Return the compact group that leaves the ensemble invariant.

        EXAMPLES::

            sage: OSp(3, 2).identity_component().gaussian_ensemble().group()
            UOSp(3|2)
        """
        return self._measure.domain.family.group()

    def coordinate_algebra(self, base_ring: Parent | None = None) -> Parent:
        """
        Return the algebra of polynomials in the entries of :meth:`generic_element`.

        EXAMPLES::

            sage: UOSp(3, 2).gaussian_vector().coordinate_algebra(SR)
            Algebra of the entries of the Gaussian ensemble of real (3|2) supervectors over Symbolic Ring
        """
        return EntryAlgebra(self._measure.domain, base_ring)

    def generic_element(self, base_ring: Parent | None = None) -> Any:
        """
        Return the supermatrix or the supervector whose entries are the variables, to build integrands from.

        The parameters lie in ``base_ring``, which grows by itself when an entry meets a new one.

        EXAMPLES::

            sage: UOSp(1, 2).gaussian_ensemble().generic_element()
            [ s_0_0|-s_2_0  s_1_0]
            [------+-------------]
            [ s_1_0| s_1_1      0]
            [ s_2_0|     0  s_1_1]
            sage: UnitarySupergroup(1, 1).gaussian_vector().generic_element().H
            [vs_0 | vs_1]
        """
        self._measure.domain.check_entries()
        return self._measure.generic(self.coordinate_algebra(base_ring), 0)

    def mean(self, f: object, *, others: object = None) -> Any:
        """
        Return the exact mean of a polynomial, or of a sum of polynomials times exponentials of quadratic ones.

        INPUT:

        - ``f`` -- a function of :meth:`generic_element`, or its value. It may have the parameters and the shapes that
          the integral over a group takes. Each positional argument without a default is one independent element.
        - ``others`` -- the spaces of the arguments after the first, if they are not this one: groups with a volume
          other than zero, Gaussian ensembles or Gaussian vectors

        OUTPUT:

        A symbolic expression; with Grassmann parameters, an element of their algebra over ``SR``. A list, a matrix or a
        supervector gives one of the means.

        An exponential whose integral diverges is refused as far as its coefficients are numbers. With symbols, the
        result is the mean wherever that converges.

        ALGORITHM:

        Wick's rule. Supertraces are contracted without their entries, and in an exponent the square is completed.

        EXAMPLES::

            sage: E = UnitarySupergroup(2, 1).gaussian_ensemble()
            sage: E.mean(lambda s: (s^4).supertrace()), E.mean(lambda s, t: (s * t * s * t).supertrace())
            (3, 1)
            sage: a, b, c = var('a, b, c')
            sage: E.mean(lambda s: exp((s * diagonal_matrix([a, b, c])).supertrace()))
            e^(1/2*a^2 + 1/2*b^2 - 1/2*c^2)
            sage: UOSp(3, 2).gaussian_vector().mean(lambda v: exp(-a * v.H * v))
            1/sqrt(a + 1)

        .. SEEALSO:: :meth:`moment`, :doc:`/gaussian`
        """
        return _means.integral(self, f, True, others)

    def moment(
        self, f: object, M: object = None, least_size: bool = False, *, traces: str = "full", others: object = None
    ) -> Any:
        """
        Return the mean of a polynomial as a polynomial in the size `M = k_1 - 2k_2`, or `M = p - q`.

        The arguments are those of :meth:`~sage_uosp.groups.supergroup.MatrixSupergroup.moment` of a group. But here
        supertraces and products run over all `M` rows by default, so the size of this ensemble does not matter.

        EXAMPLES::

            sage: E, M = UnitarySupergroup(1).gaussian_ensemble(), var('M')
            sage: E.moment(lambda s: (s^6).supertrace(), M).expand()
            5*M^4 + 10*M^2
            sage: A = E.group().symbolic_matrices('A')
            sage: E.moment(lambda s: ((s + A)^2).supertrace(), M)
            M^2 + str_A_A

        .. SEEALSO:: :meth:`mean`, :doc:`/gaussian`
        """
        return _means.moment(self, f, M, least_size, traces, others)


class GaussianEnsemble(_Gaussian):
    r"""
    The supermatrices `s` with the weight `\exp(-\operatorname{str} s^2 / 2v)`, from ``G.gaussian_ensemble(v)``.

    They are Hermitian. For an orthosymplectic group they are also symmetric, `s^{st} L = L s`. The measure has mass 1,
    and the mean of `\operatorname{str} sA \cdot \operatorname{str} sB` is `v \operatorname{str} AB` for `A` and `B` of
    the same class.

    EXAMPLES::

        sage: E = UnitarySupergroup(3).gaussian_ensemble(1/3); E
        Gaussian ensemble of Hermitian (3|0) supermatrices with the variance 1/3
        sage: E.mean(lambda s: (s^4).trace() / 3)
        19/9
        sage: TestSuite(E).run()
    """

    def __init__(self, group: Parent, variance: object = 1) -> None:
        self._variance = as_expression(variance, "the variance")
        exact, precisions = without_floats(self._variance, simplest=False)
        if not exact.variables() and not _is_positive(exact):
            raise ValueError(f"the variance must be positive, not {self._variance}")
        is_default = (exact - 1).is_trivial_zero() and not precisions
        domain, _ = _domains(group)
        self._measure = GaussianMeasure(domain, None if is_default else Variance(exact, min(precisions, default=None)))

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self.group(), "gaussian_ensemble", self._variance)

    def _repr_(self) -> str:
        return super()._repr_() + (f" with the variance {self._variance}" if self._measure.variance else "")

    def _latex_(self) -> str:
        family = self._measure.domain.family
        variance = rf";\, {latex(self._variance)}" if self._measure.variance else ""
        return rf"\mathrm{{G{'O' if family.has_real_bosons else 'U'}E}}({family.signature}{variance})"

    def variance(self) -> Expression:
        """
        Return the variance `v`, which is that of a bosonic entry on the diagonal.

        EXAMPLES::

            sage: UOSp(3, 0).gaussian_ensemble(1/var('M')).variance()
            1/M
        """
        return self._variance


def _is_positive(number: Expression) -> bool:
    return symbolic_normal_form.is_zero(number.imag_part()) and symbolic_normal_form.real_sign(number) > 0


class GaussianVector(_Gaussian):
    r"""
    The supervectors `v` with the weight `\exp(-v^\dagger v)`, from ``G.gaussian_vector()``.

    For an orthosymplectic group they are real: the bosonic entries are real, each fermionic pair is `(\xi^*, \xi)`, and
    `v^\dagger v = \langle v, v \rangle = v^{st} L v`. For a unitary group they are complex.

    EXAMPLES::

        sage: V = UnitarySupergroup(1, 1).gaussian_vector(); V
        Gaussian ensemble of complex (1|1) supervectors
        sage: V.mean(lambda v: v * v.H)
        [1|0]
        [-+-]
        [0|1]
        sage: TestSuite(V).run()
    """

    def __init__(self, group: Parent) -> None:
        _, domain = _domains(group)
        self._measure = VectorMeasure(domain)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_call(self.group(), "gaussian_vector")

    def _latex_(self) -> str:
        family = self._measure.domain.family
        return rf"\mathcal{{N}}\left(\mathbb{{{'R' if family.has_real_bosons else 'C'}}}^{{{family.signature}}}\right)"

    def integral(self, f: Any, weighted: bool = True) -> Any:
        r"""
        Return the integral of ``f`` times the weight, over the flat superspace.

        It is the :meth:`mean` times the integral of the weight, which for each argument is `\pi^{M/2}` if it is real
        and `\pi^M` if it is complex. With ``weighted=False`` the weight is left out, and ``f`` itself must decay.

        EXAMPLES::

            sage: V = UOSp(3, 2).gaussian_vector()
            sage: V.integral(1), V.integral(lambda v: v[0]^2)
            (sqrt(pi), 1/2*sqrt(pi))
            sage: A = diagonal_matrix([1, 4, 9, 5, 5])
            sage: V.integral(lambda v: exp(-v.H * A * v), weighted=False)
            5/6*sqrt(pi)
        """
        if weighted:
            return _means.integral(self, f, False, None)

        def over_the_weight(*vectors: Any) -> Any:
            inverse_weight = prod((v.H * v).exp() for v in vectors)
            value = f(*vectors) if _is_function(f) else f
            layout, entries = flattened(value)
            return [x * inverse_weight for x in entries] if layout.kind == "list" else value * inverse_weight

        return _means.integral(self, over_the_weight, False, [self] * (_means.number_of_arguments(f) - 1))
