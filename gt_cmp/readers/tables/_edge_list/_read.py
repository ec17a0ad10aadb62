"""From the rows of an edge list to a network."""

import re
from functools import cache, partial

from ...._support.numbers import Array
from ..._network import Network, Values, matrix_network
from ..._options import find_column
from ...containers._source import Source, extension, shown
from ...containers._text import line_at
from .._adjacency_list import could_list_neighbours
from .._decimals import settle_decimals
from .._head import TRANSPOSE, Head
from .._headers import TOTAL, Pair, column_names, means, named_ends
from .._ids import index_vertices
from .._networkx import attribute_columns, is_dictionary
from .._rows import Dialect, lines_within_fields, usual_width
from .._sample import split
from .._table import Table, integer_columns, read_table
from .._values import Column, counts_up, whole_number
from ._declared import check_declared, find_declared
from ._ends import find_ends
from ._layout import Layout, find_layout

_HASHTAG = re.compile(r"^[ \t]*+([#%](?:\w|[^\0-\x7f]).*)", re.MULTILINE)


def read_edge_list(head: Head) -> Network:
    source, options = head.source, head.options
    if extension(source.name) == ".sif" and options.columns is None:
        if any(len(fields) != 3 for _, fields in head.rows):
            raise source.foreign("a SIF file without exactly one edge in each row")
        cause = "a SIF file has the relation between the ends"
        raise source.fault(cause + source.hint("; pass ", "columns", (1, 3)))
    declared = find_declared(head.text)
    two_mode = options.bipartite or declared.kind == "bip"
    layout = find_layout(head)
    table, ends = _read_rows(head, layout)
    if ends is None and declared.kind and not layout.shape.header:
        ends = 0, 1
    elif ends is None:
        ends = find_ends(source, table.columns, layout.header, bool(layout.comment_line), two_mode)
    if len(table.lines) == 0:
        source.note("it has a header and no edges")
    elif 0 not in ends and means(last := table.columns[0][-1], TOTAL):
        source.note(f"took the row {shown(last)} on {source.unit} {table.lines[-1]} for an edge")
    named = enumerate(zip(layout.header, table.columns, strict=True))
    settle_decimals(source, [pair for i, pair in named if i not in ends], options.decimal)
    network = edge_network(source, layout.header, [*table.columns], ends, table.lines, two_mode)

    if options.comments is None:
        if declared.line and two_mode == (declared.kind == "bip"):
            check_declared(source, declared, network)
        if (isinstance(network.ids, list) or not len(network.ids)) and not declared.kind:
            _refuse_hashtags(head, layout, [table.columns[i] for i in ends])
    if options.header is None and not layout.shape.header and len(table.lines) > 2:
        _check_first_row(source, table, network, may_count=declared.line is None and ends == (0, 1))
    return network


def edge_network(
    source: Source,
    header: list[str],
    columns: list[Values],
    ends: Pair,
    lines: Array,
    two_mode: bool = False,
) -> Network:
    """The network of a table whose `ends` are columns of text."""
    texts = [column for i in ends if isinstance(column := columns[i], Column)]
    others = [(n, None if i in ends else columns[i]) for i, n in enumerate(column_names(header))]
    if two_mode:
        (left, tails), (right, heads) = (index_vertices(source, [c], lines) for c in texts)
        network = matrix_network([left, right], tails, heads, [], lines)
        network.edge_columns = others
    else:
        network = Network(*index_vertices(source, texts, lines), lines, others)
    if len(network.ids) == 2 * len(lines) > 2:
        source.note("no two of its edges meet, so its ends may have been misread")
    network.end_columns = {i + 1: header[i] for i in ends}
    return network


def refuse_transposed(source: Source, table: list[list[str]]) -> None:
    """Refuse two long rows of ids, as PyTorch Geometric's `edge_index` has them."""
    table = [list(filter(None, row)) for row in table]
    if len(table) == 3 and counts_up([re.sub("^(V|X|column_)", "", name) for name in table[0]]):
        table = table[1:]  # The labels that pandas, R and polars give to the columns.
    if len(table) != 2 or len(table[0]) != len(table[1]) or named_ends(table[0]):
        return
    tails, heads = ({*row[1:]} for row in table)  # The first field may name the row.
    numbers = set(map(whole_number, tails | heads))
    ids = (None not in numbers or not tails.isdisjoint(heads)) and not numbers <= {0, 1}
    if ids and (len(table[0]) > 4 or (len(table[0]) > 2 and {*table[0]} == {*table[1]})):
        raise source.fault(
            f"has 2 rows and {len(table[0])} columns; {TRANSPOSE}"
            + source.hint("; if they are two edges, name their ends with ", "columns")
        )


def _read_rows(head: Head, layout: Layout) -> tuple[Table, Pair | None]:
    """The table, and its ends if the options, the header or the notation state them."""
    source, keys, shape = head.source, head.options.columns, layout.shape
    body = [fields for line, fields in head.rows if line >= shape.first_line]
    ends = named_ends(layout.header)
    dictionaries = not shape.header and shape.width == 3 and is_dictionary(body[0][-1])
    if keys:
        names = column_names(layout.header)
        tail, tip = (find_column(source, names, key, "columns") for key in keys)
        if tail == tip:
            raise source.misfit("columns", keys, "gives the same column twice")
        ends, shape.needed = (tail, tip), max(tail, tip) + 1
    elif dictionaries:
        ends = 0, 1
    width = usual_width(body)
    ragged = sum(len(fields) != width for fields in body if all(fields)) > 1
    if ends is None and ragged and could_list_neighbours(body):
        cause = "its rows differ in length, as those of an adjacency list do"
        raise source.fault(cause + source.hint("; pass ", "format", "adjlist"), shape.first_line)

    integers = sorted(integer_columns(body, shape.width), key=lambda i: i not in (ends or ()))
    table = read_table(source, head.text, shape, tuple(integers))
    if dictionaries:
        attributes = attribute_columns(source, table.columns.pop(), table.lines)
        table.columns.extend(attributes.values())
        layout.header[2:] = attributes
    return table, ends


def _refuse_hashtags(head: Head, layout: Layout, ends: list[Column]) -> None:
    """Among names, a skipped line such as "#python,#numpy" may have been an edge."""
    source, text, shape = head.source, head.text, layout.shape
    within_fields = cache(
        partial(lines_within_fields, source, text, shape.dialect, shape.first_line)
    )
    for match in _HASHTAG.finditer(text) if "#" in text or "%" in text else ():
        fields = split(source, match[1], Dialect(shape.dialect.delimiter, ""))
        if not shape.least <= len(fields) <= shape.width or named_ends(fields):
            continue
        line, mark = line_at(text, match.start()), match[1][0]
        if line in within_fields():
            continue
        vertices = {name for column in ends for name in column.values}
        likely = not vertices.isdisjoint(fields) or any(f[:1] == mark for f in fields[1:])
        if line != layout.comment_line or likely:
            # In "#a,b" the mark may also put the edge from a to b out of use.
            choices = ("", mark) if likely and fields[0][1:] not in vertices else (mark, "")
            cause = f"{shown(match[1])} could be a comment or an edge"
            raise source.fault(cause + source.hint("; pass ", "comments", *choices), line)


def _check_first_row(source: Source, table: Table, network: Network, may_count: bool) -> None:
    """Two headers read as edges: "34 78" over as many vertices and edges, and pandas' "0,1"."""
    first, line = [column[0] for column in table.columns], int(table.lines[0])
    ends, rest = network.ends[0], network.ends[1:]
    if may_count and not isinstance(network.ids, list):
        vertices, edges = network.ids[ends].tolist()
        counts = edges == len(rest) > 2 and vertices - network.ids[rest.max()] in (0, 1)
        if counts and ends[1] not in rest:
            cause = f"{vertices} and {edges} could be the counts of vertices and edges, or an edge"
            raise source.fault(cause + source.hint("; pass ", "header", True, False), line)
    if first[0] == "0" and counts_up(first) and ends[0] not in rest and ends[1] not in rest:
        source.note(
            f"took {shown(','.join(first))} on {source.unit} {line} for an edge, though its ends "
            "occur nowhere else" + source.hint("; if it is a header, pass ", "header", True)
        )
