"""Each method without arguments that a parent or an element has, on small and on empty cases."""

import inspect
import multiprocessing
import re
import runpy
import traceback
from pathlib import Path

import pytest
from sage.all import SageObject
from sage.categories.sets_cat import EmptySetError
from sage.sets.family import AbstractFamily
from sage.structure.parent import Parent
from sage.version import version

from sage_uosp import OrthogonalPatterns, UOSp, uosp

_objects = runpy.run_path(str(Path(__file__).parents[1] / "base" / "saved_objects.py"))
# The exact exponential of an element of a chart takes seconds. Weyl groups have a test of their own.
SMALL = [text for text in _objects["INPUTS"] if not re.search(r"generic_matrix|weyl_group|group_element\(\)$", text)]
EMPTY = """
    GrassmannAlgebra(QQ,[]) GrassmannAlgebra(QQ,['a','b']).zero() GrassmannAlgebra(QQ,['a','b']).ideal([])
    SuperMatrixSpace(QQ,(0,0)) uosp(0,0) uosp(1,0).cartan_subalgebra() uosp(0,0).standard_module()
    uosp(0,0).simple_module() uosp(1,0).adjoint_module() uosp(1,0).root_system() uosp(1,0).weight_space()
    uosp(1,0).points(QQ) UOSp(0,0) UnitarySupergroup(0) UOSp(0,0).gt_coordinates() OrthogonalPatterns(1,[])
    OrthogonalPatterns(5,[2,1]).slice(1,1) SymplecticPatterns([]) Supersphere(1,0)
    UOSp(1,0).generic_matrix().base_ring()
"""
# These change the object or the session on purpose, draw, or are maps that need an argument.
LEFT_OUT = {*dir(SageObject), "inject_variables", "plot", "show", "pp", "antipode", "coproduct", "element_class"}
#: The methods that may raise a TypeError, an AttributeError or an IndexError, each with the text that it must have.
KNOWN_ERRORS = {
    **dict.fromkeys(["derivative", "diff", "integral", "integrate"], "needs a generator"),
    "limit": "needs one variable",
    "taylor": "must be as in taylor",
    **dict.fromkeys(["n", "numerical_approx"], "unable to coerce|does not lie in"),
    **dict.fromkeys(["regular_representation", "trivial_representation"], "both an additive and a multiplicative"),
    **dict.fromkeys(["latex_name", "variable_name"], "index out of range"),  # in an algebra without generators
    **dict.fromkeys(["tensor", "tensor_square"], "must be finite-dimensional"),
    "abs": "bad operand type",
    "cartan_eigenvalues": "a point of gl has no lists",
    "frobenius_endomorphism": "must be prime",
    "index": "expected at least 1 argument",
    "localization": "must be an integral domain",
    "over": "only commutative rings",
}
if version.startswith("9."):
    KNOWN_ERRORS |= {
        **dict.fromkeys(["is_field", "to_vector"], "has neither is_field"),  # It must not find this method.
        **dict.fromkeys(["radical", "radical_basis"], "NotImplementedType"),
        **dict.fromkeys(["ideal", "ideal_monoid"], "no attribute 'is_commutative'"),
        "cardinality": "FractionField.* no attribute 'cardinality'",
        "characteristic": "no attribute 'additive_order'",
        "is_trivial": "no attribute 'unit_ideal'",
    }


def needs_arguments(error):
    """Return whether a call failed for lack of an argument, before any code of the method ran."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__)[1:] if frame.filename.endswith(".py")]
    is_at_the_door = all("sage_uosp" not in frame.filename or "sage_workarounds" in frame.filename for frame in frames)
    return is_at_the_door and bool(re.search(r"missing \d+ required|takes (exactly|at least)", str(error)))


def results(value, name):
    """Return two results of a method, the first after an attempt to change it; or nothing, if it refuses."""
    try:
        method = getattr(value, name)
        if not callable(method) or inspect.isclass(method):
            return []
        first = method()
    except (NotImplementedError, ValueError, ArithmeticError, EmptySetError) as error:
        assert not isinstance(error.__cause__, (AssertionError, AttributeError, IndexError, TypeError)), "disguised"
        return []
    except ModuleNotFoundError as error:  # Sage gives every linear map the methods of an optional package.
        assert "cmr" in str(error)
        return []
    except (TypeError, AttributeError, IndexError) as error:
        if needs_arguments(error) or re.search(KNOWN_ERRORS.get(name, "$^"), str(error)):
            return []
        raise
    before = repr(first)
    parts = [first.keys()] if isinstance(first, AbstractFamily) else [first]
    mutable = [part for part in parts if isinstance(part, (list, dict, set))]
    for part in mutable:
        part.clear()
    return [before, repr(method())] if mutable and "random" not in name and name != "some_elements" else []


def call_each_method(value):
    values = [value]
    if isinstance(value, Parent) and value is not OrthogonalPatterns(5, [2, 1]).slice(1, 1):
        values.append(value.an_element())
    faults = []
    for x in values:
        for name in sorted(name for name in set(dir(x)) - LEFT_OUT if not name.startswith("_")):
            try:
                assert len(set(results(x, name))) <= 1, "shared state"
            except Exception as error:
                faults.append(f"{name}: {error!r:.120}")
    assert not faults, f"faults: {faults}"


def sweep(value):
    """Some of these methods spoil a global cache of Sage, whose bitsets do not compare with integers. So fork."""
    process = multiprocessing.get_context("fork").Process(target=call_each_method, args=[value])
    process.start()
    process.join()
    assert process.exitcode == 0


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("text", EMPTY.split() + SMALL, ids=lambda text: text[:60])
def test_each_method_works_or_refuses_and_shares_no_state(text):
    sweep(_objects["evaluate"](text))


@pytest.mark.long
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("sizes", [(0, 0), (2, 0), (3, 0), (3, 2)], ids=str)
def test_weyl_groups(sizes, weyl_character_ring):  # Some of the methods need GAP, as that ring does.
    sweep(uosp(*sizes).root_system().weyl_group())


def test_known_cases():
    roots = uosp(3, 2).root_system()
    roots.simple_roots().keys().pop()
    assert len(roots.simple_roots()) == 2 == roots.cartan_matrix().nrows()
    assert uosp(2, 0).root_system().weyl_group().one().absolute_length() == 0
    # Shephard and Todd: the lengths have the generating function (1 + t)(1 + 3t) in type B2.
    assert sorted(w.absolute_length() for w in uosp(5, 0).root_system().weyl_group()) == [0, 1, 1, 1, 1, 2, 2, 2]
    with pytest.raises(EmptySetError, match="empty"):
        OrthogonalPatterns(5, [2, 1]).slice(1, 1).first()


def test_a_wrong_call_and_a_fault_are_not_taken_for_a_missing_feature(monkeypatch):
    V = uosp(3, 2).standard_module()
    for method in (V.categories, V.get_order, V.objgens):
        with pytest.raises(TypeError, match="argument"):
            method(1, 2, 3)
    with pytest.raises(NotImplementedError, match="objgen is not available"):
        V.objgen()
    V.an_element()  # The sweep starts from this cached element, which needs the true dimension.
    monkeypatch.setattr(type(V).__base__, "dimension", lambda self: [][0])
    with pytest.raises(AssertionError, match="dimension: IndexError"):
        call_each_method(V)


def test_a_refused_method_still_takes_what_it_lacks_as_arguments():
    G = UOSp(2, 0)
    turn = G([[0, 1], [-1, 0]])
    with pytest.raises(NotImplementedError, match="cayley_graph is not available"):
        G.cayley_graph()
    assert G.cayley_graph(generators=[turn], elements=[turn**k for k in range(4)]).girth() == 4
