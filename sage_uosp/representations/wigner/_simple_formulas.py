r"""
Polynomial formulas for the modules that no construction gives

A simple module is a subquotient of the product of a smaller one with the standard module or its dual. So its entries
are polynomials whose degree is the number of boxes of its highest weight. Any other module agrees with the sum of its
composition factors on the even part, and the odd part of an element is the exponential of a nilpotent point.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from sage.rings.rational_field import QQ
from sage.structure.element import Matrix
from sage.structure.parent import Parent

from sage_uosp._core.echelon import beside, echelon, identity, lowered, pivots, selection
from sage_uosp._core.grassmann import exponential
from sage_uosp._core.grassmann.inverse_and_determinant import tidy
from sage_uosp._core.grassmann.tables import Table
from sage_uosp._core.support import limits, masks
from sage_uosp._core.support.interrupts import interrupts_between_calls
from sage_uosp._core.support.progress import paced
from sage_uosp._core.support.protocols import from_raw, raw_form
from sage_uosp.algebras.matrix_algebra import over_exact_field
from sage_uosp.algebras.root_datum import RawWeight, RootDatum, minus, negative
from sage_uosp.algebras.sparse import Entries, transposed
from sage_uosp.algebras.split import SplitForm
from sage_uosp.representations.characters.even_decomposition import Label
from sage_uosp.representations.structure._weight_model import Model
from sage_uosp.representations.wigner._entry_formulas import Formula, Place, Steps, carried
from sage_uosp.representations.wigner._term_columns import exponential_times, point_operator


def _unit_of_step(datum: RootDatum, top: RawWeight) -> RawWeight:
    r"""
    Return the last box of a highest weight, with its sign, or for gl minus the weight of the Berezinian.

    For osp, and for the covariant modules of gl, Pieri's rule gives a singular vector: the weights with the most boxes
    form a covariant module of a gl. For the other modules of gl it lies in the top degree, by the rule for `gl(m)`.
    """
    m, used = datum.m, [n for n, entry in enumerate(top) if entry]
    if isinstance(datum, SplitForm):
        n = max(used, key=lambda n: (n < m, n))
    elif min(top) >= 0 and (not m or top[m - 1] >= sum(n >= m for n in used)):
        n = used[-1]
    elif 0 < m < datum.rank and (top[m - 1] < 0 or top[m] > 0):
        return (-1,) * m + (1,) * (datum.rank - m)
    else:
        n = next((n for n in used if top[n] < 0), used[-1])
    return datum.unit(n, 1 if top[n] > 0 else -1)


def _factor(algebra: Parent, step: RawWeight) -> Parent:
    """Return a module in a weight basis that has the weight of a step."""
    if sum(map(abs, step)) > 1:
        return algebra.simple_module(from_raw(algebra.weight_space(), negative(step))).dual()
    standard = algebra.standard_module()
    if isinstance(raw_form(algebra), SplitForm):
        return standard.subrepresentation(standard)
    return standard if sum(step) > 0 else standard.dual()


def _spun(model: Model, outer: Model, shift: int, start: Matrix, is_dual: bool) -> Entries:
    """Extend a map on the highest vector along the lowering operators, or a functional along the raising ones."""
    datum, blocks = model.datum, {}

    def shifted(label: Label) -> Label:
        return label[0], label[1] ^ shift

    def lowering(owner: Model, root: RawWeight, label: Label) -> tuple[Label, Matrix | None]:
        above = owner.target(datum.root_keys[root], label)
        if above not in owner.dimensions:
            return above, None
        block = owner.block(datum.root_keys[root], label) if is_dual else owner.block(datum.opposite(root), above)
        return above, block.transpose() if is_dual and block is not None else block

    for label, size in paced(model.dimensions.items(), len(model.dimensions), 300 * len(model.labels), "embedding"):
        steps = [(root, *lowering(model, root, label)) for root in datum.simple]
        if not (steps := [step for step in steps if step[2] is not None]):
            blocks[label] = start
            continue
        own = beside((block for _, _, block in steps), size)
        images = (lowering(outer, root, shifted(label))[1] * blocks[above] for root, above, _ in steps)
        chosen, theirs = pivots(echelon(own)), beside(images, outer.dimensions[shifted(label)])
        blocks[label] = lowered(theirs.matrix_from_columns(chosen) * own.matrix_from_columns(chosen).inverse())
    return model.joined(blocks, outer, shifted)


def simple_formula(module: Parent) -> Formula:
    """Return the formula of a simple module with an integral highest weight."""
    datum, (top, parity), algebra = module._datum, module._top_label(), over_exact_field(module.lie_superalgebra())
    if not any(top):
        return lambda at, i, j: at.one
    work = module.dimension() * sum(map(abs, top)) ** 2
    limits.WIGNER_DEGREE.check(work, f"the dimension of {module._short_name()} times its squared degree is {{}}")
    step = _unit_of_step(datum, top)
    product = algebra.simple_module(from_raw(algebra.weight_space(), minus(top, step))).tensor(_factor(algebra, step))
    model, outer = module._model(), product._model()
    label = next(label for label in outer.dimensions if label[0] == top)
    with interrupts_between_calls():
        vector = outer.singular([datum.root_keys[root] for root in datum.simple], label).matrix_from_rows([0])
        into = _spun(model, outer, parity ^ label[1], vector.transpose(), False)
        back = _spun(model, outer, parity ^ label[1], selection(pivots(vector), vector.ncols()).transpose(), True)
    return carried(module, product, product._wigner_entry, into, transposed(back))


def _split(at: Place, terms: int) -> tuple[Place, Table]:
    r"""
    Return `g` and `\Theta` with `u = g \exp \Theta`, where `g` has only the even blocks and `\Theta` only the odd ones.

    If `\sigma` negates the odd blocks, `\sigma(u)^{-1} u = \exp 2\Theta`. On the group, a product of more than
    ``terms`` odd entries is zero.
    """
    u, inverse, numbers = at.table(), at.inverse.table(), at.zero.numbers
    size = range(u.shape[0])
    signs = [[1 if (i < at.sizes[0]) == (j < at.sizes[0]) else -1 for j in size] for i in size]
    half, terms = numbers.rational(QQ((1, 2))), min(terms, masks.degree(u.support()))
    theta = exponential.log_series(inverse.signed(signs) @ (u - u.signed(signs)), terms)
    theta = tidy((theta - theta.signed(signs)).scaled(half * half))

    def even(table: Table, other: Callable[[], Place]) -> Place:
        return Place(at.zero, at.sizes, tidy((table + table.signed(signs)).scaled(half)).entry, other)

    def even_inverse() -> Place:
        return even(exponential.exp_series(theta, terms) @ inverse, lambda: g)

    g = even(u @ exponential.exp_series(theta.scaled(-numbers.one), terms), even_inverse)
    return g, theta


def general_formula(module: Parent) -> Formula:
    """Return the formula of any module on which the group acts."""
    if module.is_simple():
        return simple_formula(module)
    first, *others = (simple for simple, n in module.composition_factors().items() for _ in range(n))
    total, model = first.direct_sum(*others), module._model()
    isomorphism = total._isomorphism(module)
    small = isomorphism or {label: identity(n) for label, n in module._decomposition().items()}
    with interrupts_between_calls():
        blocks = total._model().expanded_map(small, model, 0)
        into = model.joined({label: block.inverse() for label, block in blocks.items()}, total._model(), lambda x: x)
    even = carried(module, total, total._wigner_entry, into, total._model().joined(blocks, model, lambda x: x))
    if isomorphism:
        return even
    terms = int(module.lie_superalgebra().superdimension()[1])

    def entry(at: Place, i: int, j: int) -> Steps:
        if entry not in at.notes:
            g, theta = _split(at, terms)
            operator = point_operator(module, theta)
            at.notes[entry] = g, cache(lambda k: exponential_times(operator, {k: at.one}, terms))
        (g, column), total = at.notes[entry], at.zero
        for k, y in column(j).items():
            total = total + (yield even, g, i, k) * y
        return total.mapped(total.numbers.shortened)

    return entry
