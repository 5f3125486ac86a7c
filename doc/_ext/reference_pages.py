"""A Sphinx extension that writes a page of the reference for each topic, and teaches autodoc Sage's decorators."""

import inspect
import re
import shutil
from pathlib import Path

from sage.misc.abstract_method import AbstractMethod
from sage.misc.cachefunc import CachedFunction, CachedMethod
from sphinx.util import logging
from sphinx.util.inspect import stringify_signature
from topics import TOPICS, find, is_ours, members, modules, shown_classes

import sage_uosp
from sage_uosp._core.support import limits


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


def full_name(value):
    return f"{value.__module__}.{value.__name__}"


def directive(name, option, entries):
    return "\n".join([f".. {name}::", f"   :{option}:", "", *(f"   {entry}" for entry in entries), "", ""])


def entry(value):
    """Return the directive that shows a module without its members, a function, or a class."""
    if inspect.ismodule(value):
        return f".. automodule:: {value.__name__}\n\n"
    if not inspect.isclass(value):
        return f".. autofunction:: {full_name(value)}\n\n"
    options = ["show-inheritance:"]
    if names := sorted(members(value)):
        options.append(f"members: {', '.join(names)}")
    text = f".. autoclass:: {full_name(value)}\n" + "".join(f"   :{option}\n" for option in options) + "\n"
    # The methods of a category stand in its namespaces, unless it copies them from a class that is shown.
    for name in ("ParentMethods", "ElementMethods"):
        methods = vars(vars(value).get(name, object)).values()
        if any(getattr(method, "__qualname__", "").startswith(f"{value.__name__}.{name}.") for method in methods):
            text += f".. autoclass:: {value.__module__}::{value.__name__}.{name}\n   :members:\n\n"
    return text


def write_topic(folder, title, manual_page, names):
    """Write the page of a topic, and return its name."""
    values = list(map(find, names.split()))
    summary = (f"~{full_name(value)}" for value in values if not inspect.ismodule(value))
    page = f"{title}\n{'=' * len(title)}\n\nThe manual explains this topic in :doc:`/{manual_page}`.\n\n"
    page += directive("autosummary", "nosignatures", summary) + "".join(map(entry, values))
    name = re.sub(r"\W+", "_", title.lower())
    (folder / f"{name}.rst").write_text(page, "utf-8")
    return name


def package_guides():
    """Return the docstring of each package, under its name."""
    text = ""
    for module in modules():
        if module.__file__.endswith("__init__.py"):
            title = f"``{module.__name__.removeprefix('sage_uosp.')}``"
            text += f"{title}\n{'-' * len(title)}\n\n{entry(module)}"
    return text


def limits_table():
    groups = (x.values() if isinstance(x, dict) else [x] for name, x in vars(limits).items() if name.isupper())
    rows = [("What", "Limit", "Reason", "Way out")]
    rows += [(x.what, str(x), x.reason, x.way_out) for group in groups for x in group if isinstance(x, limits.Limit)]
    cells = (f"{' ' if k else '*'} - " + cell.replace("*", r"\*") for row in rows for k, cell in enumerate(row))
    return "\n   ".join([".. list-table::", ":header-rows: 1", "", *cells])


def write_pages(app):
    """Fill the folder ``reference`` anew, with the pages of the topics and the parts that other pages include."""
    folder = Path(app.srcdir, "reference")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for module in modules():
        undecorate(module, set())
    pages = [f"/reference/{write_topic(folder, title, *topic)}" for title, topic in TOPICS.items()]
    (folder / "topics.txt").write_text(directive("toctree", "titlesonly", pages), "utf-8")
    (folder / "guides.txt").write_text(package_guides(), "utf-8")
    (folder / "limits.txt").write_text(limits_table(), "utf-8")
    names = (f"~{getattr(sage_uosp, name).__module__}.{name}" for name in sage_uosp.__all__)
    (folder / "names.txt").write_text(directive("autosummary", "nosignatures", names), "utf-8")


def shown_method(kind, name):
    """Return the full name under which the method of a class is shown, if it is."""
    owner = next((base for base in kind.__mro__ if name in vars(base)), None)
    candidates = [shown for shown in shown_classes() if members(shown).get(name) is owner]
    return f"{full_name(candidates[0])}.{name}" if owner and candidates else None


def resolve_inherited(app, env, node, text):
    """Link to a method where it is shown, which may be with a base class, or with the class that takes a mixin."""
    if node.get("refdomain") != "py":
        return None
    path, _, name = node["reftarget"].rpartition(".")
    class_name = (path or node.get("py:class") or "").rpartition(".")[2]
    classes = (vars(module).get(class_name) for module in modules())
    kind = next(filter(inspect.isclass, classes), None)
    target = kind and shown_method(kind, name)
    if target:
        return env.get_domain("py").resolve_xref(env, node["refdoc"], app.builder, "obj", target, node, text)
    if path.startswith("sage_uosp.") and node["reftype"] != "class":
        logging.getLogger(__name__).warning(f"the reference does not show {node['reftarget']}", location=node)
    return None


def class_signature(app, what, name, value, options, signature, return_annotation):
    """Show the arguments that users pass, which Sage hands to ``__classcall_private__`` before ``__init__``."""
    if what != "class" or "__classcall_private__" not in vars(value):
        return None
    parameters = list(inspect.signature(value.__classcall_private__).parameters.values())[1:]
    return stringify_signature(inspect.Signature(parameters), show_annotation=False), None


def setup(app):
    app.connect("builder-inited", write_pages)
    app.connect("missing-reference", resolve_inherited)
    app.connect("autodoc-process-signature", class_signature)
    return {"parallel_read_safe": True}
