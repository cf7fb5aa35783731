"""Fails unless the installed package takes every call that a released one took.

Usage: python_names.py FOLDER, where FOLDER has the source of the released package.
"""

import ast
import importlib
import inspect
import sys
from collections.abc import Iterator
from pathlib import Path

Definition = ast.FunctionDef | ast.ClassDef


def faults_of_function(old: ast.FunctionDef, new: object) -> Iterator[str]:
    if not callable(new):
        return
    signature, arguments = inspect.signature(new), old.args
    positional = [argument.arg for argument in arguments.args]
    keywords = [argument.arg for argument in arguments.kwonlyargs]
    if list(signature.parameters)[: len(positional)] != positional:
        yield "has other positional arguments"
    yield from (f"lost {name}" for name in keywords if name not in signature.parameters)
    kinds = {parameter.kind for parameter in signature.parameters.values()}
    if arguments.vararg and inspect.Parameter.VAR_POSITIONAL not in kinds:
        yield "takes no more arguments"
    if arguments.kwarg and inspect.Parameter.VAR_KEYWORD not in kinds:
        yield "takes no more keywords"
    required = [name for name, default in zip(keywords, arguments.kw_defaults) if default is None]
    try:
        signature.bind(
            *positional[: len(positional) - len(arguments.defaults)], **dict.fromkeys(required)
        )
    except TypeError as error:
        yield str(error)


def faults_of_class(old: ast.ClassDef, new: type, known: dict[str, Definition]) -> Iterator[str]:
    for base in (base.id for base in old.bases if isinstance(base, ast.Name)):
        # What a private base had is promised, and the base itself is not.
        if base.startswith("_") and isinstance(private := known[base], ast.ClassDef):
            yield from faults_of_class(private, new, known)
        elif base not in ("NamedTuple", "TypedDict", *(each.__name__ for each in new.__mro__)):
            yield f"is no {base}"
    for member in old.body:
        match member:
            case ast.AnnAssign(ast.Name(name)) if not name.startswith("_"):
                if name not in new.__annotations__:
                    yield f"lost {name}"
            case ast.FunctionDef(name) if not hasattr(new, name):
                yield f"lost {name}"
            case ast.FunctionDef(name):
                yield from faults_of_function(member, getattr(new, name))


def faults(folder: Path) -> Iterator[str]:
    package = importlib.import_module("rank3")
    modules = {file.name: ast.parse(file.read_text()) for file in folder.glob("*.py")}
    # Of several overloads, the last is the function itself.
    nodes = (node for module in modules.values() for node in module.body)
    known = {node.name: node for node in nodes if isinstance(node, Definition)}
    (names,) = (node for node in modules["__init__.py"].body if isinstance(node, ast.Assign))
    for name in ast.literal_eval(names.value):
        old = known[name]
        if name not in package.__all__:
            found: Iterator[str] = iter(["is gone"])
        elif isinstance(old, ast.ClassDef):
            found = faults_of_class(old, getattr(package, name), known)
        else:
            found = faults_of_function(old, getattr(package, name))
        yield from (f"{name}: {fault}" for fault in found)


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or None)
