"""The extension of a map from generating vectors, against maps that are known beforehand."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, QuadraticField, identity_matrix, matrix

from sage_uosp._core.echelon import independent_columns, inverse
from sage_uosp.representations.structure._extension import Origin, SpunBasis, Step, extend, spanning_step
from sage_uosp.representations.structure._graded_basis import GradedBasis

SIZES = {"a": 2, "b": 3, "c": 1}
#: The source and the target of each operator. There are loops, cycles and parallel arrows.
ENDS = {"p": "ab", "q": "ab", "r": "bc", "s": "ca", "t": "bb"}
FIELDS = [QQ, QuadraticField(-1, "i")]


def column(*entries):
    return matrix(QQ, len(entries), 1, entries)


def by_name(matrices):
    return lambda operator, source: matrices.get(operator)


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(st.data(), st.sampled_from(FIELDS))
def test_a_spun_basis_recovers_a_change_of_basis(data, field):
    def drawn(rows, columns):
        entries = data.draw(st.lists(st.integers(-1, 1), min_size=rows * columns, max_size=rows * columns))
        return matrix(QQ, rows, columns, entries)

    ours = {name: drawn(SIZES[target], SIZES[source]) for name, (source, target) in ENDS.items()}
    # The diagonal dominates, so these are invertible.
    f = {space: 5 + field.gen() * drawn(size, size) for space, size in SIZES.items()}
    theirs = {name: f[target] * ours[name] * ~f[source] for name, (source, target) in ENDS.items()}

    def neighbours(space):
        return [(name, target) for name, (source, target) in ENDS.items() if source == space]

    counts = []
    basis = SpunBasis(SIZES, neighbours, by_name(ours), counts.append)
    assert sum(counts) == len(basis.steps) == 6
    # The maps f and 3 f at once.
    generators = {(space, n): f[space] * basis.vectors[space][:, n] * matrix([[1, 3]]) for space, n in basis.generators}
    images = basis.images(generators, by_name(theirs), SIZES, 2)
    for space in SIZES:
        assert basis.blocks(space, images[space]) == [f[space], 3 * f[space]]


def test_a_generator_is_the_first_unit_vector_without_a_pivot():
    neighbours = {"a": [("x", "b")], "b": []}
    basis = SpunBasis({"a": 1, "b": 3}, neighbours.get, by_name({"x": column(2, 1, 1)}))
    assert basis.generators == [("a", 0), ("b", 1), ("b", 2)]
    assert basis.vectors["b"] == matrix([[2, 0, 0], [1, 1, 0], [1, 0, 1]])


def test_a_missing_generator_or_operator_is_zero():
    basis = SpunBasis({"a": 1, "b": 1}, {"a": [("x", "b")], "b": []}.get, by_name({"x": column(2)}))
    sizes = {"a": 1, "b": 2}
    assert basis.images({("a", 0): column(7)}, by_name({}), sizes) == {"a": [column(7)], "b": [column(0, 0)]}
    assert basis.images({}, by_name({"x": column(1, 1)}), sizes) == {"a": [column(0)], "b": [column(0, 0)]}


def test_a_spanning_step_gives_the_block_and_skips_dependent_columns():
    x, y, new = matrix(QQ, [[1, 2], [1, 2], [0, 0]]), matrix(QQ, [[3, 0], [3, 1], [0, 0]]), column(1, 0, 2)
    top = spanning_step("top", 2, [(None, "first", identity_matrix(QQ, 2))])
    below = spanning_step("below", 3, [(None, "second", new), ("x", "top", x), ("y", "top", y)])
    assert below.origins == [Origin(None, "second", [0]), Origin("x", "top", [0]), Origin("y", "top", [1])]
    f, g = matrix(QQ, [[1, 1], [0, 2]]), matrix(QQ, [[1, 2, 3], [0, 5, 1]])
    theirs = by_name({"x": g * x * ~f, "y": g * y * ~f})
    assert extend([top, below], {"first": f, "second": g * new}, theirs) == {"top": f, "below": g}
    # The map that kills the first generators kills all that comes from them.
    assert extend([top, below], {"second": column(4)}, theirs) == {"below": matrix([[0, 0, 2]])}
    assert extend([top, below], {"second": column(0)}, theirs) == {}


def test_steps_without_a_combination_list_their_images_in_order():
    steps = [
        Step(0, [Origin(None, "v")]),
        Step(1, [Origin("y", 0, [1]), Origin("zero", 0, [0]), Origin("x", 0, [0, 1])]),
    ]
    images = extend(steps, {"v": matrix(QQ, [[1, 2]])}, by_name({"x": column(10), "y": column(100)}))
    assert images[1] == matrix([[200, 0, 10, 20]])


@pytest.mark.parametrize("field", FIELDS)
@pytest.mark.parametrize("rows", [[[0, 0]], [[0, 2, 3]], [[1, 2, 0], [2, 4, 1]], [[0, 1, 1], [0, 2, 2]]])
def test_independent_columns_are_the_pivots(field, rows):
    block = field.gen() * matrix(QQ, rows)
    assert independent_columns(block) == list(block.pivots())


@pytest.mark.parametrize("field", FIELDS)
def test_the_inverse_of_one_entry(field):
    block = matrix(field, [[1 + field.gen()]])
    assert inverse(block) * block == 1
    with pytest.raises(ZeroDivisionError):
        inverse(0 * block)


def test_a_graded_basis_cuts_and_joins():
    domain, codomain = GradedBasis("abab"), GradedBasis("xyx", lambda spaces: dict(reversed(spaces.items())))
    assert list(codomain.dimensions.items()) == [("y", 1), ("x", 2)]
    entries = {(0, 2): QQ(5), (2, 0): QQ(7), (1, 3): QQ(1)}
    blocks = domain.blocks_between(entries, codomain)
    assert blocks == {("a", "x"): matrix([[0, 5], [7, 0]]), ("b", "y"): matrix([[0, 1]])}
    by_source = {source: block for (source, _), block in blocks.items()}
    assert domain.joined(by_source, codomain, {"a": "x", "b": "y"}.get) == entries
    assert domain.as_columns("b", matrix(QQ, [[2, 3]])) == {(1, 0): 2, (3, 0): 3}
