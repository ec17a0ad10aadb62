"""From the rows of an edge list to a network."""

from ...._support.numbers import Array
from ..._network import RawNetwork, Values, matrix_network
from ..._options import find_column
from ...containers._source import Source, shown
from .._decimals import settle_decimals
from .._head import Head
from .._headers import TOTAL, Pair, column_names, means, named_ends
from .._ids import index_vertices
from .._networkx import attribute_columns, is_dictionary
from .._table import TextTable, integer_columns, read_table
from .._values import Column, has_default_labels
from ._declared import check_declared, find_declared
from ._ends import find_ends
from ._layout import Layout, find_layout
from ._refusals import refuse_counts, refuse_hashtags, refuse_neighbours, refuse_sif


def read_edge_list(head: Head) -> RawNetwork:
    source, options = head.source, head.options
    refuse_sif(head)
    declared = find_declared(head.text)
    two_mode = options.bipartite or declared.kind == "bip"
    layout = find_layout(head)
    table, ends = _read_rows(head, layout)
    if ends is None and declared.kind and not layout.shape.header:
        ends = 0, 1  # KONECT has them there.
    if ends is None:
        ends = find_ends(source, table.columns, layout.header, bool(layout.comment_line), two_mode)
    _note_last_row(source, table, ends)
    named = enumerate(zip(layout.header, table.columns, strict=True))
    settle_decimals(source, [pair for i, pair in named if i not in ends], options.decimal)
    network = edge_network(source, layout.header, [*table.columns], ends, table.lines, two_mode)

    if options.comments is None:
        if declared.line and two_mode == (declared.kind == "bip"):
            check_declared(source, declared, network)
        if not network.has_integer_ids and not declared.kind:
            refuse_hashtags(head, layout, [table.columns[i] for i in ends])

    # Two headers read as an edge: a line of counts, and pandas' "0,1".
    if options.header is None and not layout.shape.header and len(table.lines) > 2:
        if declared.line is None and ends == (0, 1):
            refuse_counts(source, network, int(table.lines[0]))
        _note_default_labels(source, table, network)
    return network


def edge_network(
    source: Source,
    header: list[str],
    columns: list[Values],
    ends: Pair,
    lines: Array,
    two_mode: bool = False,
) -> RawNetwork:
    """The network of a table whose `ends` are columns of text."""
    texts = [column for i in ends if isinstance(column := columns[i], Column)]
    others = [(n, None if i in ends else columns[i]) for i, n in enumerate(column_names(header))]
    if two_mode:
        left, tails = index_vertices(source, texts[:1], lines)
        right, heads = index_vertices(source, texts[1:], lines)
        network = matrix_network([left, right], tails, heads, [], lines)
        network.edge_columns = others
    else:
        ids, indices = index_vertices(source, texts, lines)
        network = RawNetwork(ids, indices, lines, others)
    if len(network.ids) == 2 * len(lines) > 2:
        source.note("no two of its edges meet, so its ends may have been misread")
    network.end_columns = {i + 1: header[i] for i in ends}
    return network


def _read_rows(head: Head, layout: Layout) -> tuple[TextTable, Pair | None]:
    """The table, and its ends if the options, the notation or the header state them."""
    source, shape = head.source, layout.shape
    body = [fields for line, fields in head.rows if line >= shape.first_line]
    has_dictionaries = not shape.header and shape.width == 3 and is_dictionary(body[0][-1])
    if head.options.columns:
        ends: Pair | None = _given_ends(head, layout)
    else:
        ends = (0, 1) if has_dictionaries else named_ends(layout.header)
    if ends is None:
        refuse_neighbours(source, body, shape.first_line)

    integers = integer_columns(body, shape.width)
    ends_first = sorted(integers, key=lambda i: i not in (ends or ()))
    table = read_table(source, head.text, shape, tuple(ends_first))
    if has_dictionaries:
        attributes = attribute_columns(source, table.columns.pop(), table.lines)
        table.columns.extend(attributes.values())
        layout.header[2:] = attributes
    return table, ends


def _given_ends(head: Head, layout: Layout) -> Pair:
    """The ends that `columns` names. Any row that reaches both will then do."""
    keys = head.options.columns or ()
    names = column_names(layout.header)
    first, second = (find_column(head.source, names, key, "columns") for key in keys)
    if first == second:
        raise head.source.misfit("columns", keys, "gives the same column twice")
    layout.shape.needed = max(first, second) + 1
    return first, second


def _note_last_row(source: Source, table: TextTable, ends: Pair) -> None:
    """Say if there is none, or if it may be a total."""
    if len(table.lines) == 0:
        source.note("it has a header and no edges")
        return
    label = table.columns[0][-1]
    if 0 not in ends and means(label, TOTAL):
        row = f"the row {shown(label)} on {source.unit} {table.lines[-1]}"
        source.note(f"took {row} for an edge (if it is a total, take it out)")


def _note_default_labels(source: Source, table: TextTable, network: RawNetwork) -> None:
    first = [column[0] for column in table.columns]
    if not has_default_labels(first) or any(end in network.ends[1:] for end in network.ends[0]):
        return
    source.note(
        f"took {shown(','.join(first))} on {source.unit} {table.lines[0]} for an edge, though its "
        "ends occur nowhere else" + source.hint("; if it is a header, pass ", "header", True)
    )
