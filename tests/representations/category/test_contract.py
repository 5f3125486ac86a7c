"""The contract in the docstring of the package ``category`` is true of the source, and is enough for a new module."""

import ast
import inspect
import pkgutil
import re
import textwrap
from importlib import import_module

import pytest
from sage.all import CDF, QQ, FiniteEnumeratedSet, TestSuite, dumps, latex, loads
from sage.structure.dynamic_class import DynamicMetaclass

from sage_uosp import GrassmannAlgebra, UnitarySupergroup, representations, uosp
from sage_uosp.representations import category
from sage_uosp.representations.category._infinite import InfiniteRepresentation
from sage_uosp.representations.category.base_class import Representation
from tests.representations.category import small_module
from tests.representations.category.small_module import LadderModule, ladder_module

BASE_CLASSES = {*Representation.__mro__, *InfiniteRepresentation.__mro__}


def first_column(text):
    """Return the names in the first column of the tables in a text."""
    cells = re.findall(r"^   \* - (.*)$", text, re.MULTILINE)
    return [name for cell in cells for name in re.findall(r"``(\w+)", cell)]


REQUIRED, OPTIONAL = map(first_column, category.__doc__.split("What it may override\n"))


def given_names(kind):
    """Return the private names that the source of a class defines, or stores in its instances."""
    names = set(vars(kind))
    for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(kind)))):
        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store) and ast.unparse(node.value) == "self":
            names.add(node.attr)
    return {name for name in names if name.startswith("_") and not name.startswith("__")}


def is_ours(kind):
    # Sage makes a further subclass for each category, which has no source.
    return kind.__module__.startswith("sage_uosp.") and not isinstance(kind, DynamicMetaclass)


INHERITED = {name for kind in BASE_CLASSES if is_ours(kind) for name in given_names(kind)}


def unlisted_overrides(kind):
    return (given_names(kind) & INHERITED) - {*REQUIRED, *OPTIONAL}


def classes_of_modules():
    """Return every subclass of the base classes in the source, and the mixins that these bring."""
    found = set()
    for _, name, _ in pkgutil.walk_packages(representations.__path__, "sage_uosp.representations."):
        for kind in list(vars(import_module(name)).values()):
            if inspect.isclass(kind) and issubclass(kind, (Representation, InfiniteRepresentation)):
                found.update(filter(is_ours, kind.__mro__))
    return found - BASE_CLASSES


def test_a_subclass_overrides_only_what_the_contract_lists():
    classes = classes_of_modules()
    assert {"TensorProduct", "SimpleModule", "ClosedModule", "ContravariantMethods"} <= {c.__name__ for c in classes}
    faults = [f"{kind.__name__}.{name}" for kind in classes for name in unlisted_overrides(kind)]
    assert not faults


def test_an_unlisted_override_is_noticed():
    class Careless(LadderModule):
        def __init__(self):
            self._datum = None

        def _model(self):
            pass

        def _weight_model(self):
            pass

        def _own_helper(self):
            pass

    assert unlisted_overrides(Careless) == {"_datum", "_model"}


def test_the_contract_lists_only_what_exists_and_each_name_once():
    assert REQUIRED == ["degree_on_basis", "action_on_basis", "_recipe", "_short_name"]
    assert len({*REQUIRED, *OPTIONAL}) == len(REQUIRED) + len(OPTIONAL)
    assert set(OPTIONAL) <= INHERITED


def test_the_hooks_of_any_dimension_and_of_finite_dimension_are_told_apart():
    general, finite = map(first_column, category.__doc__.split("In finite dimension, a basis vector"))
    assert all(hasattr(InfiniteRepresentation, name) for name in general)
    assert [name for name in finite if hasattr(InfiniteRepresentation, name)] == ["_has_weight_basis"]


def test_the_category_and_the_base_class_have_the_same_methods():
    methods = vars(type(uosp(1, 2).representations()).ParentMethods)
    public = [name for name in methods if not name.startswith("_")]
    assert len(public) > 40
    for name in public:
        assert getattr(Representation, name).__module__.startswith(category.__name__), name


def test_the_small_module_gives_the_required_methods_and_no_hook():
    assert len(inspect.getsource(small_module).splitlines()) < 40
    assert set(REQUIRED) <= set(vars(LadderModule))
    assert given_names(LadderModule) & INHERITED == {"_recipe", "_short_name"}


@pytest.mark.parametrize("name", REQUIRED)
def test_a_missing_method_is_named(name):
    methods = {key: vars(LadderModule)[key] for key in [*REQUIRED, "_raising"] if key != name}
    V = type("Incomplete", (Representation,), {**methods, "_n": 1})(uosp(1, 2), 3)
    with pytest.raises(NotImplementedError, match=name):
        V._test_action(), repr(V), dumps(V)


@pytest.mark.parametrize("n", range(4))
def test_the_small_module_is_the_simple_one(n):
    g = uosp(1, 2)
    V, L = ladder_module(g, n), g.simple_module(sp=[n])
    assert V.is_isomorphic(L) and V.casimir_matrix() == L.casimir_eigenvalue()
    assert [v.weight() for v in V.basis()] == [v.weight() for v in L.basis()]


def test_the_rest_follows_for_the_small_module():
    g, A = uosp(1, 2), GrassmannAlgebra(QQ, ["a"])
    V = ladder_module(g, 1)
    assert (repr(V), latex(V)) == ("Module ladder(1) of uosp(1|2)", r"\text{ladder(1)}")
    assert repr(V.tensor(V.dual())) == "Tensor product ladder(1) # dual(ladder(1)) of modules of uosp(1|2)"
    assert V.change_ring(CDF) is ladder_module(uosp(1, 2, CDF), 1)
    for W in (V.change_ring(A), V.tensor(V).invariants(), V.symmetric_power(2)):
        assert loads(dumps(W)) is W
    assert V.contravariant_form().is_hermitian() and V.wigner_matrix(0 * g.an_element()) == 1


def exterior_module(algebra):
    return ExteriorModule(algebra, FiniteEnumeratedSet(["1", "theta"]))


class ExteriorModule(Representation):
    """The standard module of gl(1|1), with keys that are no numbers and a name that LaTeX would misread."""

    def _recipe(self):
        return exterior_module, "__call__", self.lie_superalgebra()

    def _short_name(self):
        return "E_1 # ^"

    def degree_on_basis(self, key):
        return int(key == "theta")

    def action_on_basis(self, a, key):
        return self.monomial(self.indices()[a[0]]) if self.indices()[a[1]] == key else self.zero()


def test_keys_and_names_of_any_kind_need_no_hook():
    g = UnitarySupergroup(1, 1).lie_superalgebra()
    V = exterior_module(g)
    TestSuite(V).run(raise_on_failure=True)
    assert V.is_isomorphic(g.standard_module()) and str(g.basis()[1, 0] * V.monomial("1")) == "v[theta]"
    assert latex(V) == r"\text{E\_1 \# \^{}}"
    with pytest.raises(ValueError, match="is not a key"):
        V.monomial(0)
