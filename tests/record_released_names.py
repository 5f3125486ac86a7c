"""
Add the names of a release to ``data/released_names.json``

    python tests/record_released_names.py COMMIT

It reads the source of that commit from git, and removes nothing from the list.
"""

import ast
import json
import subprocess
import sys
from pathlib import Path

LIST = Path(__file__).parent / "data" / "released_names.json"


def git(*arguments):
    return subprocess.check_output(["git", *arguments], cwd=LIST.parents[2], text=True)


def parameters(function):
    """Return the names of the parameters, with ``=`` after those that are optional."""
    arguments = function.args
    positional = [argument.arg for argument in arguments.posonlyargs + arguments.args]
    required = len(positional) - len(arguments.defaults)
    names = positional[:required] + [name + "=" for name in positional[required:]]
    if arguments.vararg:
        names.append("*" + arguments.vararg.arg)
    for argument, default in zip(arguments.kwonlyargs, arguments.kw_defaults):
        names.append(argument.arg + "=" * (default is not None))
    if arguments.kwarg:
        names.append("**")
    return names


def defined_names(node):
    """Return the names that a statement defines."""
    if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
        return [node.name]
    if isinstance(node, ast.AnnAssign):
        return [node.target.id]
    if isinstance(node, ast.Assign):
        stored = (part for target in node.targets for part in ast.walk(target) if isinstance(part, ast.Name))
        return [part.id for part in stored if isinstance(part.ctx, ast.Store)]
    return []


def entries(owner, prefix=""):
    """Yield the entries of the list for a module or a class."""
    for node in owner.body:
        for name in defined_names(node):
            if name.startswith("_"):
                continue
            if isinstance(node, ast.FunctionDef):
                yield f"{prefix}{name}({','.join(parameters(node))})"
            else:
                yield prefix + name
            if isinstance(node, ast.ClassDef):
                yield from entries(node, f"{prefix}{name}.")


def main(commit):
    released = json.loads(LIST.read_text("utf-8"))
    for path in git("ls-tree", "-r", "--name-only", commit, "sage_uosp").split():
        module = path.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
        if "._" not in module:
            known = released.get(module, "").split()
            found = entries(ast.parse(git("show", f"{commit}:{path}")))
            released[module] = " ".join(dict.fromkeys([*known, *found]))
    LIST.write_text(json.dumps(dict(sorted(released.items())), indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
