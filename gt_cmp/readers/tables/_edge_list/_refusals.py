"""Tables that would read as an edge list, but wrongly. Each error names the way out."""

import re
from functools import cache, partial

from ..._network import RawNetwork
from ...containers._source import Source, extension, shown
from .._adjacency_list import could_list_neighbours
from .._head import TRANSPOSE, Head
from .._headers import named_ends
from .._rows import Dialect, lines_within_fields, usual_width
from .._sample import split
from .._values import Column, as_whole_number, counts_up
from ._layout import Layout

_HASHTAG = re.compile(r"^[ \t]*+([#%](?:\w|[^\0-\x7f]).*)", re.MULTILINE)
_LABEL_PREFIX = re.compile("^(V|X|column_)")  # R and polars put these before a column's number.


def refuse_sif(head: Head) -> None:
    """Cytoscape's SIF has the relation between the ends, and may list several targets."""
    source = head.source
    if extension(source.name) != ".sif" or head.options.columns is not None:
        return
    if any(len(fields) != 3 for fields in head.table):
        raise source.foreign("a SIF file without exactly one edge in each row")
    cause = "a SIF file has the relation between the ends"
    raise source.fault(cause + source.hint("; pass ", "columns", (1, 3)))


def refuse_transposed(source: Source, table: list[list[str]]) -> None:
    """Refuse two long rows of ids, as PyTorch Geometric's `edge_index` has them."""
    table = [list(filter(None, row)) for row in table]
    if len(table) == 3 and counts_up([_LABEL_PREFIX.sub("", name) for name in table[0]]):
        table = table[1:]
    if len(table) == 2 and _are_rows_of_ends(*table):
        raise source.fault(
            f"has 2 rows and {len(table[0])} columns; {TRANSPOSE}"
            + source.hint("; if they are two edges, name their ends with ", "columns")
        )


def _are_rows_of_ends(upper: list[str], lower: list[str]) -> bool:
    if len(upper) != len(lower) or named_ends(upper):
        return False
    tails, heads = set(upper[1:]), set(lower[1:])  # The first field may name the row.
    numbers = set(map(as_whole_number, tails | heads))
    if numbers <= {0, 1}:  # Those are two rows of a matrix.
        return False
    if None in numbers and tails.isdisjoint(heads):  # Those are a header and an edge.
        return False
    # Up to four columns may be two edges with their values, unless both rows hold the same.
    return len(upper) > 4 or (len(upper) > 2 and set(upper) == set(lower))


def refuse_neighbours(source: Source, body: list[list[str]], first_line: int) -> None:
    """Refuse ragged rows, each of which is about another vertex."""
    width = usual_width(body)
    misfits = [fields for fields in body if all(fields) and len(fields) != width]
    if len(misfits) > 1 and could_list_neighbours(body):
        cause = "its rows differ in length, as those of an adjacency list do"
        raise source.fault(cause + source.hint("; pass ", "format", "adjlist"), first_line)


def refuse_hashtags(head: Head, layout: Layout, ends: list[Column]) -> None:
    """Among names, a skipped line such as "#python,#numpy" may have been an edge."""
    source, text, shape = head.source, head.text, layout.shape
    if "#" not in text and "%" not in text:  # This is far quicker than the search.
        return
    within = cache(partial(lines_within_fields, source, text, shape.dialect, shape.first_line))
    line = 1
    position = 0
    for match in _HASHTAG.finditer(text):
        line += text.count("\n", position, match.start())
        position = match.start()
        fields = split(source, match[1], Dialect(shape.dialect.delimiter, comments=""))
        if not shape.least <= len(fields) <= shape.width or named_ends(fields):
            continue
        if line in within():
            continue
        vertices = {name for column in ends for name in column.values}
        if line == layout.comment_line and not _has_vertex_or_hashtag(fields, vertices):
            continue
        cause = f"{shown(match[1])} could be a comment or an edge"
        way_out = source.hint("; pass ", "comments", *_likely_comments(fields, vertices))
        raise source.fault(cause + way_out, line)


def _has_vertex_or_hashtag(fields: list[str], vertices: set[str]) -> bool:
    mark = fields[0][:1]
    return not vertices.isdisjoint(fields) or any(field[:1] == mark for field in fields[1:])


def _likely_comments(fields: list[str], vertices: set[str]) -> tuple[str, str]:
    """The two values of `comments` for a line with these fields, the likelier first."""
    mark, rest = fields[0][:1], fields[0][1:]
    # In "#a,b" the mark may also put the edge from a to b out of use.
    if _has_vertex_or_hashtag(fields, vertices) and rest not in vertices:
        return "", mark
    return mark, ""


def refuse_counts(source: Source, network: RawNetwork, line: int) -> None:
    """Refuse a first edge such as "34 78" above 78 others, on as many vertices."""
    if isinstance(network.ids, list):
        return
    first, rest = network.ends[0], network.ends[1:]
    vertices, edges = network.ids[first].tolist()
    counts_edges = edges == len(rest) > 2 and first[1] not in rest
    counts_vertices = vertices - network.ids[rest.max()] in (0, 1)  # Ids count from 1 or from 0.
    if counts_edges and counts_vertices:
        cause = f"{vertices} and {edges} could be the counts of vertices and edges, or an edge"
        raise source.fault(cause + source.hint("; pass ", "header", True, False), line)
