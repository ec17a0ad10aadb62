"""Imports run one way, and the command uses the library as any other program would."""

import ast
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import gt_cmp

PACKAGE = Path(gt_cmp.__file__).parent
# A part may import only from the rows below its own.
LAYERS = [
    "__main__",
    "cli",
    "figures",
    "plot",
    "critical",
    "ensemble",
    "hierarchy",
    "clusters sweep",
    "partition curves properties",
    "theory generators",
    "places",
    "readers",
    "_engine",
    "laws table",
    "_support",
    "errors",
]
DEPTH = {part: depth for depth, row in enumerate(LAYERS) for part in row.split()}

# All that other parts may use of the readers, beside their public names.
DOORS = ["_options", "containers._source", "tables._headers", "tables._values"]
DOORS += [f"_vertices._{job}" for job in ("table", "ids", "key", "doubts", "columns")]


def names_used(source, package):
    """The full names in gt_cmp that some code imports, or reaches as ``gt_cmp.a.b``."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names += [f"{module}.{alias.name}" for alias in node.names]
        elif isinstance(node, ast.Attribute):
            names.append(ast.unparse(node))
    names = [name.split(".") for name in names if name.startswith("gt_cmp.")]
    return [name[1:] for name in names if all(map(str.isidentifier, name))]


def uses(folder):
    """Each file's part of the package, with each name that it uses of another part."""
    for path in sorted(folder.rglob("*.py")):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        for name in names_used(path.read_text("utf-8"), ".".join(["gt_cmp", *parts[:-1]])):
            if parts != ("__init__",) and name[0] != parts[0] and not name[0].endswith("__"):
                yield path.name, parts[0], name


def is_public(name):
    if any(word.startswith("_") for word in name):
        return False
    if name[0] in gt_cmp.__all__:
        return True
    return len(name) == 1 or name[1] in import_module(f"gt_cmp.{name[0]}").__all__


def test_every_part_has_a_layer():
    parts = {path.relative_to(PACKAGE).with_suffix("").parts[0] for path in PACKAGE.rglob("*.py")}
    assert parts - {"__init__"} <= set(DEPTH)


def test_imports_run_one_way():
    upwards = [
        (file, name)
        for file, part, name in uses(PACKAGE)
        if DEPTH[gt_cmp._HOMES.get(name[0], name[0])] <= DEPTH[part]
    ]
    assert upwards == []


def test_the_command_uses_public_names_only():
    used = list(uses(PACKAGE / "cli"))
    assert ("clusters.py", "cli", ["cmp_partition"]) in used
    assert [(file, name) for file, _, name in used if not is_public(name)] == []


def test_the_readers_have_few_doors():
    used = {tuple(name) for _, _, name in uses(PACKAGE) if name[0] == "readers"}
    assert {".".join(name[1:-1]) for name in used if not is_public(name)} == set(DOORS)


def is_underscored_member(name):
    """Whether a name is that of a function or a class, and begins with an underscore."""
    if not name[-1].startswith("_") or not PACKAGE.joinpath(*name[:-1]).with_suffix(".py").exists():
        return False
    return callable(getattr(import_module(".".join(["gt_cmp", *name[:-1]])), name[-1]))


def test_no_folder_imports_an_underscored_function_or_class_of_another():
    assert is_underscored_member(["sweep", "_visit"])
    found = []
    for path in sorted(PACKAGE.rglob("*.py")):
        folder = path.relative_to(PACKAGE).parts[:-1]
        for name in names_used(path.read_text("utf-8"), ".".join(["gt_cmp", *folder])):
            if tuple(name[:-2]) != folder and is_underscored_member(name):
                found.append((path.name, ".".join(name)))
    assert found == []


def test_every_way_to_a_private_name_is_seen():
    source = "from .._support import output\nfrom ..sweep import _visit\ngt_cmp.laws.LINEAR"
    found = [name for name in names_used(source, "gt_cmp.cli") if not is_public(name)]
    assert found == [["_support", "output"], ["sweep", "_visit"], ["laws", "LINEAR"]]


def test_a_type_checker_sees_just_the_public_names():
    """They are loaded on first use, so the imports that it reads are never run."""
    tree = ast.parse(Path(gt_cmp.__file__).read_text("utf-8"))
    (block,) = [node for node in tree.body if isinstance(node, ast.If)]
    seen = {alias.asname: node.module for node in block.body for alias in node.names}
    assert seen == gt_cmp._HOMES | dict.fromkeys(gt_cmp._SUBMODULES)
