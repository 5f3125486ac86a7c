r"""
Polynomial formulas for the modules that no construction gives

A simple module is a subquotient of the product of a smaller one with the standard module or its dual. So its entries
are polynomials whose degree is the number of boxes of its highest weight. Any other module agrees with the sum of its
composition factors on the even part, and the odd part of an element is the exponential of a nilpotent point.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, partial

from sage.rings.rational_field import QQ
from sage.structure.element import Matrix
from sage.structure.parent import Parent

from sage_uosp._core.echelon import identity, lowered, pivots, selection
from sage_uosp._core.grassmann import exponential
from sage_uosp._core.grassmann.inverse_and_determinant import tidy
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.progress import with_progress_if_long
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.matrix_algebra import over_exact_field
from sage_uosp.algebras.root_datum import RawWeight, RootDatum, minus, negative
from sage_uosp.algebras.sparse import Entries, transposed
from sage_uosp.representations.characters.even_decomposition import Label
from sage_uosp.representations.structure._actions import Blocks, shifted_label
from sage_uosp.representations.structure._extension import Origin, Step, extend, spanning_step
from sage_uosp.representations.structure._weight_model import Model
from sage_uosp.representations.wigner._entry_formulas import EntrySteps, Formula, FormulaArgument, subquotient_formula
from sage_uosp.representations.wigner._term_columns import exponential_times, point_operator

#: About how many steps of the interpreter the embedding of a simple module takes for each of its vectors.
_WORK_OF_EMBEDDING = 300


def _last_box(datum: RootDatum, top: RawWeight) -> RawWeight:
    r"""
    Return the last box of a highest weight, with its sign, or for gl minus the weight of the Berezinian.

    For osp, and for the covariant modules of gl, Pieri's rule gives a singular vector: the weights with the most boxes
    form a covariant module of a gl. For the other modules of gl it lies in the top degree, by the rule for `gl(m)`.
    """
    m = datum.m
    nonzero_rows = [n for n, entry in enumerate(top) if entry]
    if datum.family.is_self_dual:
        # The last nonzero bosonic row, if there is one, and otherwise the last fermionic one.
        row = max(nonzero_rows, key=lambda n: (n < m, n))
    elif min(top) >= 0 and (not m or top[m - 1] >= sum(n >= m for n in nonzero_rows)):
        # The module is covariant.
        row = nonzero_rows[-1]
    elif 0 < m < datum.rank and (top[m - 1] < 0 or top[m] > 0):
        return (-1,) * m + (1,) * (datum.rank - m)
    else:
        negative_rows = [n for n in nonzero_rows if top[n] < 0]
        row = negative_rows[0] if negative_rows else nonzero_rows[-1]
    return datum.unit(row, 1 if top[row] > 0 else -1)


def _module_of_box(algebra: Parent, box: RawWeight) -> Parent:
    """Return a module with the weight ``box``, in a weight basis: the standard one, its dual, or a Berezinian."""
    if sum(map(abs, box)) > 1:
        return algebra.simple_module(from_raw(algebra.weight_space(), negative(box))).dual()
    standard = algebra.standard_module()
    if raw_form(algebra).family.is_self_dual:
        # As a subrepresentation of itself, it has a basis of weight vectors.
        return standard.subrepresentation(standard)
    return standard if sum(box) > 0 else standard.dual()


def _lowering(model: Model, root: RawWeight, label: Label) -> Matrix | None:
    """Return the matrix of the lowering operator of a simple root on one space, or ``None`` for zero."""
    return model.block(model.datum.opposite(root), label)


def _transposed_raising(model: Model, root: RawWeight, label: Label) -> Matrix | None:
    """Return the transpose of the raising operator of a simple root that leads to a space. It lowers functionals."""
    below = model.target(model.datum.opposite(root), label)
    block = model.block(model.datum.root_keys[root], below) if below in model.dimensions else None
    return None if block is None else block.transpose()


def _from_highest_vector(
    model: Model, outer: Model, parity: int, image: Matrix, lowering: Callable[[Model, RawWeight, Label], Matrix | None]
) -> Entries:
    """
    Return the linear map from a simple module to ``outer`` that takes its top vector to the column ``image``.

    The map has the given parity, and commutes with the operators that ``lowering`` gives for the simple roots.
    """
    datum = model.datum
    top, *lower = model.dimensions

    def steps() -> Iterator[Step]:
        yield Step(top, [Origin(None, top)])
        for label in with_progress_if_long(lower, len(lower), _WORK_OF_EMBEDDING * len(model.labels), "embedding"):
            candidates = []
            for root in datum.simple:
                above = model.target(datum.root_keys[root], label)
                block = lowering(model, root, above) if above in model.dimensions else None
                if block is not None:
                    candidates.append((root, above, block))
            yield spanning_step(label, model.dimensions[label], candidates)

    target = partial(shifted_label, parity=parity)
    blocks = extend(steps(), {top: image}, lambda root, label: lowering(outer, root, target(label)))
    return model.joined({label: lowered(block) for label, block in blocks.items()}, outer, target)


def simple_formula(module: Parent) -> Formula:
    """Return the formula of a simple module with an integral highest weight."""
    datum = module._datum
    top, parity = module._top_label()
    algebra = over_exact_field(module.lie_superalgebra())
    if not any(top):
        return lambda at, i, j: at.one
    work = module.dimension() * sum(map(abs, top)) ** 2
    limits.WIGNER_DEGREE.check(work, f"the dimension of {module._short_name()} times its squared degree is {{}}")
    box = _last_box(datum, top)
    smaller = algebra.simple_module(from_raw(algebra.weight_space(), minus(top, box)))
    product = smaller.tensor(_module_of_box(algebra, box))
    model = module._model()
    outer = product._model()
    label = next(label for label in outer.dimensions if label[0] == top)
    map_parity = parity ^ label[1]
    raising = [datum.root_keys[root] for root in datum.simple]
    with interrupts_between_calls():
        # The module is a quotient of the submodule that this singular vector generates. The functional is 1 on it.
        vector = outer.singular(raising, label).matrix_from_rows([0])
        functional = selection(pivots(vector), vector.ncols())
        into = _from_highest_vector(model, outer, map_parity, vector.transpose(), _lowering)
        back = _from_highest_vector(model, outer, map_parity, functional.transpose(), _transposed_raising)
    return subquotient_formula(module, product, product._wigner_entry, into, transposed(back))


def _even_and_odd_factors(at: FormulaArgument, terms: int) -> tuple[FormulaArgument, Table]:
    r"""
    Return `g` and `\Theta` with `u = g \exp \Theta`, where `g` has only the even blocks and `\Theta` only the odd ones.

    If `\sigma` negates the odd blocks, `\sigma(u)^{-1} u = \exp 2\Theta`. On the group, a product of more than
    ``terms`` odd entries is zero.
    """
    u = at.table()
    inverse = at.inverse.table()
    numbers = at.zero.numbers
    half = numbers.rational(QQ((1, 2)))
    terms = min(terms, masks.degree(u.support()))
    is_bosonic = [n < at.sizes[0] for n in range(u.shape[0])]
    sigma = [[1 if row == column else -1 for column in is_bosonic] for row in is_bosonic]
    # The series of log(1 + x) is taken at x = sigma(u)^(-1) u - 1.
    logarithm = exponential.log_series(inverse.signed(sigma) @ (u - u.signed(sigma)), terms)
    theta = tidy((logarithm - logarithm.signed(sigma)).scaled(half * half))

    def even_blocks(table: Table, find_inverse: Callable[[], FormulaArgument]) -> FormulaArgument:
        even = tidy((table + table.signed(sigma)).scaled(half))
        return FormulaArgument(at.zero, at.sizes, even.entry, find_inverse)

    def inverse_of_g() -> FormulaArgument:
        return even_blocks(exponential.exp_series(theta, terms) @ inverse, lambda: g)

    g = even_blocks(u @ exponential.exp_series(theta.scaled(-numbers.one), terms), inverse_of_g)
    return g, theta


def _from_sum(module: Parent, total: Parent, condensed: Blocks) -> Formula:
    """Return the formula of ``total``, carried to ``module`` by a condensed isomorphism for the even part."""
    model = module._model()
    with interrupts_between_calls():
        total_model = total._model()
        blocks = total_model.expanded_map(condensed, model, 0)
        inverses = {label: block.inverse() for label, block in blocks.items()}
        into = model.joined(inverses, total_model, lambda label: label)
    back = total_model.joined(blocks, model, lambda label: label)
    return subquotient_formula(module, total, total._wigner_entry, into, back)


def general_formula(module: Parent) -> Formula:
    """Return the formula of any module on which the group acts."""
    if module.is_simple():
        return simple_formula(module)
    first, *others = (simple for simple, n in module.composition_factors().items() for _ in range(n))
    total = first.direct_sum(*others)
    isomorphism = total._isomorphism(module)
    if isomorphism:
        return _from_sum(module, total, isomorphism)
    # Any bijection between the highest weight vectors of the even part gives an isomorphism for that part.
    even_formula = _from_sum(module, total, {label: identity(n) for label, n in module._decomposition().items()})
    terms = int(module.lie_superalgebra().superdimension()[1])

    def entry(at: FormulaArgument, i: int, j: int) -> EntrySteps:
        r"""Return an entry of `D(u) = D(g) \exp \rho(\Theta)`, whose second factor is computed column by column."""
        if entry not in at.notes:
            g, theta = _even_and_odd_factors(at, terms)
            operator = point_operator(module, theta)
            at.notes[entry] = g, cache(lambda k: exponential_times(operator, {k: at.one}, terms))
        g, column = at.notes[entry]
        result = at.zero
        for k, y in column(j).items():
            result = result + (yield even_formula, g, i, k) * y
        return result.mapped(result.numbers.shortened)

    return entry
