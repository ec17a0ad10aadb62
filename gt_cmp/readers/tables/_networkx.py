"""Python's notation in NetworkX's lists: ``(0, 1) (1, 1) {'weight': 2}``."""

import ast
import re
import warnings

from ..._support.numbers import Array
from ..containers._limits import check_room
from ..containers._source import Source, shown
from ._values import Column

_TUPLE = r"\([^(),\n]*,[^()\n]*\)"
_DICT = r"(?<=[ \t,;|])\{(?:\}[ \t]*$|['0-9].*)"
_NUMPY_SCALAR = re.compile(r"np\.\w+\((.*)\)")


def quote_python(text: str, comments: str) -> tuple[str, str] | None:
    """The text with each tuple and dictionary as one quoted field, and its delimiter."""
    filled = (match[0].strip() for match in re.finditer(r"\S.*", text))
    line = next((line for line in filled if line[0] not in comments), "")
    if tuples := re.match(rf"{_TUPLE}([ \t,;|]) *{_TUPLE}", line):
        pattern, delimiter = f"{_DICT}|{_TUPLE}", tuples[1]
    elif line.endswith("}") and (data := re.search(_DICT, line)):
        pattern, delimiter = _DICT, line[data.start() - 1]
    else:
        return None
    return re.sub(f"(?m){pattern}", lambda m: '"' + m[0].replace('"', '""') + '"', text), delimiter


def is_dictionary(field: str) -> bool:
    return field.endswith("}") and bool(re.fullmatch(f" {_DICT}", f" {field}"))


def attribute_columns(source: Source, data: Column, lines: Array) -> dict[str, Column]:
    """A column for each key in a column of dictionaries."""
    dicts = []
    for value in data.values:
        if (attributes := _attributes(value or "{}")) is None:
            cause = f"{shown(value)} is not a whole dictionary of attributes"
            raise source.fault(cause, int(lines[data.first_row(value)]))
        dicts.append(attributes)
    keys = dict.fromkeys(key for attributes in dicts for key in attributes)
    check_room(source, 40 * len(keys) * len(lines), "its attributes")
    return {key: Column.of(d.get(key, "") for d in dicts).take(data.codes) for key in keys}


def _attributes(value: str) -> dict[str, str] | None:
    """The entries of a dictionary as text. Nothing in it is evaluated."""

    def spelled(node: ast.expr | None) -> str:
        if node is None or isinstance(node, ast.Constant):
            return str(node and node.value)
        code = ast.unparse(node)
        return scalar[1].strip("'") if (scalar := _NUMPY_SCALAR.fullmatch(code)) else code

    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(value, mode="eval").body
        if isinstance(tree, ast.Dict):
            return {spelled(k): spelled(v) for k, v in zip(tree.keys, tree.values, strict=True)}
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        pass
    return None
