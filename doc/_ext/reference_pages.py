"""A Sphinx extension that writes a page for each module of the package, and teaches autodoc Sage's decorators."""

import inspect
import pkgutil
import shutil
from importlib import import_module
from pathlib import Path

from sage.misc.abstract_method import AbstractMethod
from sage.misc.cachefunc import CachedFunction, CachedMethod
from sphinx.util.inspect import stringify_signature

import sage_uosp
from sage_uosp._core.support import limits


def is_ours(value):
    return str(getattr(value, "__module__", "")).startswith("sage_uosp.")


def undecorate(owner, seen):
    """Put plain functions in place of Sage's wrappers, which autodoc would show as attributes."""
    seen.add(owner)
    for name, value in list(vars(owner).items()):
        if isinstance(value, (CachedFunction, CachedMethod)):
            setattr(owner, name, getattr(owner, name).f)
        elif isinstance(value, AbstractMethod):
            setattr(owner, name, value._f)
        elif inspect.isclass(value):
            for kind in value.__mro__:
                if is_ours(kind) and kind not in seen:
                    # Sage renames a nested class to "Outer.Inner", which autodoc takes for an alias.
                    kind.__name__ = kind.__name__.rpartition(".")[2]
                    undecorate(kind, seen)


def submodules(module):
    found = pkgutil.iter_modules(getattr(module, "__path__", []))
    return [import_module(f"{module.__name__}.{child.name}") for child in found if not child.name.startswith("_")]


def last_name(module):
    return module.__name__.rpartition(".")[2]


def directive(name, option, entries):
    return "\n".join([f".. {name}::", f"   :{option}:", "", *(f"   {entry}" for entry in entries), "", ""])


def contents(folder, package):
    """Write the pages of the modules in ``package``, and return a table that leads to them."""
    modules = submodules(package)
    for module in modules:
        undecorate(module, set())
        title = last_name(module)
        page = f"{title}\n{'=' * len(title)}\n\n.. automodule:: {module.__name__}\n\n{contents(folder, module)}"
        (folder / f"{module.__name__}.rst").write_text(page, "utf-8")
    if not modules:
        return ""
    table = directive("autosummary", "nosignatures", map(last_name, modules))
    pages = directive("toctree", "hidden", (f"/reference/{module.__name__}" for module in modules))
    return f".. currentmodule:: {package.__name__}\n\n{table}{pages}"


def limits_table():
    groups = (x.values() if isinstance(x, dict) else [x] for name, x in vars(limits).items() if name.isupper())
    rows = [("What", "Limit", "Reason", "Way out")]
    rows += [(x.what, str(x), x.reason, x.way_out) for group in groups for x in group if isinstance(x, limits.Limit)]
    cells = (f"{' ' if k else '*'} - " + cell.replace("*", r"\*") for row in rows for k, cell in enumerate(row))
    return "\n   ".join([".. list-table::", ":header-rows: 1", "", *cells])


def write_pages(app):
    """Fill the folder ``reference`` anew, with the tables that ``reference.rst`` and ``limits.rst`` include."""
    folder = Path(app.srcdir, "reference")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    (folder / "folders.txt").write_text(contents(folder, sage_uosp), "utf-8")
    (folder / "limits.txt").write_text(limits_table(), "utf-8")
    names = (f"~{getattr(sage_uosp, name).__module__}.{name}" for name in sage_uosp.__all__)
    (folder / "names.txt").write_text(directive("autosummary", "nosignatures", names), "utf-8")


def skip_member(app, what, name, value, skip, options):
    """Show the methods that a class inherits from this package, but not the hundreds that it inherits from Sage."""
    if what == "class" and not is_ours(getattr(value, "fget", value)):
        return True
    # A category's namespaces of methods have no docstring of their own.
    return False if name in ("ParentMethods", "ElementMethods") else None


def class_signature(app, what, name, value, options, signature, return_annotation):
    """Show the arguments that users pass, which Sage hands to ``__classcall_private__`` before ``__init__``."""
    if what != "class" or "__classcall_private__" not in vars(value):
        return None
    parameters = list(inspect.signature(value.__classcall_private__).parameters.values())[1:]
    return stringify_signature(inspect.Signature(parameters), show_annotation=False), None


def setup(app):
    app.connect("builder-inited", write_pages)
    app.connect("autodoc-skip-member", skip_member)
    app.connect("autodoc-process-signature", class_signature)
    return {"parallel_read_safe": True}
