"""The user's functions that an experiment can reach, their source, and the variables they read.

A breadth-first search goes from a function to the variables that its bytecode names, and from any
other object to those that the garbage collector knows it to hold. It stops at installed packages.
Source is taken from the syntax tree, so that a change of comments or layout does not count.
"""

import ast
import dis
import gc
import hashlib
import linecache
import sys
import sysconfig
import warnings
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from copy import copy
from functools import lru_cache, partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

from .._collections import is_collection

# The search enters the objects of these modules. Those of other installed ones it enters only if
# they are callable, since a logger, for one, leads to nearly every object in the process.
_CONTAINERS = ("builtins", "functools", "collections", "types", "argparse")


def functions_in(experiment: object) -> Iterator[FunctionType]:
    """Yield the functions that `experiment` is, holds or calls, but not the installed ones."""
    waiting, seen = deque([experiment]), {}
    while waiting:
        value = waiting.popleft()
        if id(value) in seen or isinstance(value, ModuleType):
            continue
        seen[id(value)], home = value, str(type(value).__module__)
        if not isinstance(value, FunctionType):
            if callable(value) or home in _CONTAINERS or not _is_installed(home):
                waiting += filter(gc.is_tracked, gc.get_referents(value))
        elif _is_installed(str(value.__globals__.get("__name__"))):
            waiting += value.__closure__ or ()  # A decorator's wrapper holds the user's function.
        elif "__create_fn__" not in value.__code__.co_qualname:  # Not written by @dataclass.
            yield value
            waiting += variables_of(value).values()


def fingerprint(experiment: object) -> str:
    """Return a digest of all the source that `experiment` can reach."""
    sources = sorted(set(map(source_of, functions_in(experiment))))
    return hashlib.sha256(ascii(sources).encode()).hexdigest()


def named_values(value: Any, functions: Iterable[FunctionType]) -> dict[str, Any]:
    """Return the attributes or keywords of `value`, and the variables that `functions` read."""
    named = value.keywords if isinstance(value, partial) else getattr(value, "__dict__", {})
    named = {} if is_collection(value) else dict(named)
    for function in functions:
        named = variables_of(function) | named
    return named


def variables_of(function: FunctionType) -> dict[str, Any]:
    """Return the defaults of `function`, and the outside variables that it reads."""
    code, scope = function.__code__, function.__globals__
    names = [step.argval for step in _steps(code) if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")]
    found = {name: scope[name] for name in names if name in scope}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # Not assigned yet.
            found[name] = cell.cell_contents
    attributes = [name for part in _nested(code) for name in part.co_names]
    for name, value in (modules := list(found.items())):
        if isinstance(value, ModuleType) and not _is_installed(value.__name__):
            # Of a user's module, take the attributes that the function names. The loop goes on to
            # those, which finds package.module.value too.
            new = [a for a in attributes if a in vars(value) and a not in name.split(".")[1:]]
            modules += [(f"{name}.{a}", vars(value)[a]) for a in new]
    positional = reversed(code.co_varnames[: code.co_argcount])
    defaults = zip(positional, reversed(function.__defaults__ or ()), strict=False)
    return dict([*modules, *defaults]) | (function.__kwdefaults__ or {})


def source_of(function: FunctionType) -> str:
    """Return the source without name, comments and layout, or else a digest of the bytecode."""
    code = function.__code__
    linecache.checkcache(code.co_filename)
    text = "".join(linecache.getlines(code.co_filename, function.__globals__))
    # The file may have been edited since the function was defined. Its text counts only if it still
    # compiles to the function's code. Several lambdas may share a line, hence the lists.
    compiled, nodes = _definitions(text).get((code.co_name, code.co_firstlineno), ([], []))
    if code in compiled:
        source = "\n".join(map(ast.unparse, nodes))
        if len(nodes) > 1:
            source += f"\n# Lambda {compiled.index(code) + 1} of one line."
        return source
    steps = [(s.opname, s.argval) for s in _steps(code) if not isinstance(s.argval, CodeType)]
    steps = [(op, sorted(map(repr, arg)) if type(arg) is frozenset else arg) for op, arg in steps]
    return f"# Bytecode {hashlib.sha256(ascii(steps).encode()).hexdigest()}"


@lru_cache(maxsize=16)
def _definitions(text: str) -> dict[tuple[str, int], tuple[list[CodeType], list[ast.AST]]]:
    """The code and the syntax of each function in `text`, by name and line."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(text)
            module = compile(tree, "", "exec", dont_inherit=True)
    except (SyntaxError, ValueError):
        return {}
    found: dict[tuple[str, int], tuple[list[CodeType], list[ast.AST]]] = {}
    for node in ast.walk(tree):
        if isinstance(node, ast.Lambda):
            found.setdefault(("<lambda>", node.lineno), ([], []))[1].append(node)
        elif isinstance(node, ast.FunctionDef):
            body = node.body[ast.get_docstring(node) is not None :] or [ast.Pass()]
            bare = copy(node)
            bare.name, bare.body, bare.returns, bare.decorator_list = "_", body, None, []
            line = min([node.lineno, *(decorator.lineno for decorator in node.decorator_list)])
            found[node.name, line] = [], [bare]
    for code in _nested(module):
        if (place := (code.co_name, code.co_firstlineno)) in found:
            found[place][0].append(code)
    return found


def _steps(code: CodeType) -> Iterator[dis.Instruction]:
    return (step for part in _nested(code) for step in dis.get_instructions(part))


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


@lru_cache
def _is_installed(module: str) -> bool:
    if module.partition(".")[0] in ("gt_cmp", *sys.builtin_module_names):
        return True
    file = None if module == "__main__" else getattr(sys.modules.get(module), "__file__", None)
    path = Path(file or "")
    in_packages = not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    return in_packages or path.is_relative_to(sysconfig.get_path("stdlib"))
