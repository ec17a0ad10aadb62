"""The formats, and how each is recognised."""

import os
import re
from importlib import import_module

from .._support.output import FilePath
from ..errors import OptionError
from ._network import Loaded, RawNetwork
from ._options import Options
from .containers._archives import ZIP_MAGIC
from .containers._source import Source, extension, listed
from .containers._text import decode
from .formats._gt import GT_MAGIC
from .formats._refused import refuse_by_magic, refuse_by_opening, refuse_by_shape
from .tables._adjacency_list import declared_list, is_adjacency_list, read_adjacency_list
from .tables._edge_list._read import read_edge_list
from .tables._edge_list._refusals import refuse_transposed
from .tables._head import Head
from .tables._matrix._read import read_matrix
from .tables._matrix._recognise import is_matrix
from .tables._rows import without_row_quotes

_TABLES = {"matrix": read_matrix, "adjlist": read_adjacency_list, "edgelist": read_edge_list}
FORMATS = [*_TABLES, "gt", "npz", "gexf", "graphml", "json", "mtx", "pajek", "gml", "dot"]

# The signs of a format, in the order in which they count. A binary format gets no text.
_MAGIC = {"gt": (GT_MAGIC,), "npz": ZIP_MAGIC}
# The quantifiers are possessive, so that a long run of comments is never scanned twice.
_OPENINGS = {
    "gexf": r"(?:\s|<\?[^>]*+>|<!--(?s:.*?)-->)*+<(?:!doctype )?(?:\w++:)?gexf\b",
    "graphml": r"\s*+<(?:\?xml|!--|!doctype graphml|graphml)",
    "json": r'\s*+(?:\{\s*+["}]|\[\s*+[\[{"])',
    "mtx": r'\s*+"?%+ ?MatrixMarket',
    "pajek": r"(?:\s|[%#].*+)*+\*(?:vertices|network)\b",
    "gml": r'(?:\s|#.*+|(?:creator|version)\s++(?:"[^"]*+"|\S++))*+graph\s*+\[',
    "dot": r"(?:\s|#.*+|//.*+|/\*(?s:.*?)\*/)*+(?:strict\s++)?(?:di)?graph\b"
    r"\s*+(?:\"[^\"]*+\"|\w++)?\s*+\{(?!['}])",
}
_EXTENSIONS = {f".{name}": name for name in ("gt", "gexf", "graphml", "mtx", "gml", "dot")}
_EXTENSIONS |= {".xml": "graphml", ".gv": "dot"}

# The formats on which each option of layout has an effect.
_TAKEN_BY = {
    "columns": ["edgelist"],
    "header": ["edgelist", "matrix"],
    "delimiter": [*_TABLES],
    "comments": [*_TABLES],
    "bipartite": [*_TABLES, "mtx", "npz"],
}


def graph_tool_format(path: FilePath) -> str | None:
    """Tell by its extension whether a path names one of graph-tool's formats.

    Parameters
    ----------
    path : str or path-like
        It need not exist. Case and a final ``.gz``, ``.bz2``, ``.xz`` or ``.zst`` are ignored.

    Returns
    -------
    str or None
        The `fmt` that ``Graph.save`` takes: "gt", "graphml", "gml" or "dot". None for others.

    Examples
    --------
    >>> graph_tool_format("roads.XML.gz")
    'graphml'
    >>> graph_tool_format("roads.csv") is None
    True
    """
    name = _EXTENSIONS.get(extension(os.fspath(path)))
    return name if name in ("gt", "graphml", "gml", "dot") else None


def check_format(options: Options) -> None:
    """Refuse a format that does not exist, or with which another option has no effect."""
    if options.format not in (None, *FORMATS):
        reason = f"must be one of {listed(sorted(FORMATS))}, but is {options.format!r}"
        raise OptionError("format", options.format, reason)
    if options.format is None:
        return
    for option in _idle_options(options.format, options):
        reason = f"has no effect on the format {options.format}"
        raise OptionError(option, getattr(options, option), reason)


def read_format(source: Source, options: Options) -> RawNetwork | Loaded:
    """Recognise the format of an unpacked file, and read it."""
    name = options.format or _binary_format(source)
    text = ""
    if name not in _MAGIC:
        text = without_row_quotes(source, decode(source, options.encoding))
        source.data = b""  # A large file should not be held twice.
        name = name or _text_format(source, text, options)
    if name is None or name in _TABLES:
        name, head = _table_format(Head(source, text, options))
    for option in _idle_options(name, options):
        cause = f"has no effect on its format, which is {name}"
        raise source.misfit(option, getattr(options, option), cause)
    if name in _TABLES:
        return _TABLES[name](head)
    # Imported on use, which takes longer than reading a small file.
    read = getattr(import_module(f"{__package__}.formats._{name}"), f"read_{name}")
    return read(source, text, options)


def _idle_options(name: str, options: Options) -> list[str]:
    return [o for o, formats in _TAKEN_BY.items() if o in options.passed() and name not in formats]


def _binary_format(source: Source) -> str | None:
    refuse_by_magic(source)
    for name, magic in _MAGIC.items():
        if source.data.startswith(magic):
            return name
    return "gt" if extension(source.name) == ".gt" else None


def _text_format(source: Source, text: str, options: Options) -> str | None:
    """The format of a text that is no table."""
    refuse_by_opening(source, text)
    for name, opening in _OPENINGS.items():
        if re.match(opening, text, re.IGNORECASE):
            return name
    if by_name := _EXTENSIONS.get(extension(source.name)):
        return by_name
    if options.columns is None:  # Whoever names the two ends has an edge list.
        refuse_by_shape(source, text)
    return "pajek" if re.search(r"(?im)^\*vertices\s+\d", text[:10_000]) else None


def _table_format(head: Head) -> tuple[str, Head]:
    """The kind of a table, and the table as its reader needs it."""
    given = head.options.format
    if given in (None, "adjlist") and (listing := declared_list(head)):
        return "adjlist", listing
    if given or head.options.columns:
        return given or "edgelist", head
    refuse_transposed(head.source, head.table)
    if is_matrix(head):
        return "matrix", head
    return "adjlist" if is_adjacency_list(head) else "edgelist", head
