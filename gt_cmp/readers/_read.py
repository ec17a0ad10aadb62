"""`read_network`: from a path to the reader of its format."""

import os
from collections.abc import Sequence
from typing import Any

from .._support.compat import Graph
from .._support.output import FilePath
from ..errors import Message, OptionError
from ._build import build_graph
from ._formats import check_format, read_format
from ._network import RawNetwork
from ._options import Options
from ._vertices._file import read_file
from ._vertices._ids import Clues, VertexIds
from ._vertices._table import check_table, open_table, settled_options
from .containers._limits import out_of_memory
from .containers._source import Source
from .containers._unpack import file_source, unpack_file


def read_network(
    path: FilePath,
    *,
    format: str | None = None,
    weights: str | int | None = None,
    simplify: bool = True,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    comments: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    nodes: Any = None,
    key: str | int | None = None,
    bipartite: bool = False,
) -> Graph:
    """Read a network file as a simple undirected graph.

    The format, any compression and the layout are found from the content, as :doc:`/files` says.
    Where a file can be read in two ways, the error names the option that settles it.

    Parameters
    ----------
    path : str or path-like
        The file, or "-" for standard input.
    format : str, optional
        The format, if the content and the extension mislead: "edgelist", "adjlist", "matrix",
        "mtx", "npz", "pajek", "gt", "graphml", "gml", "dot", "gexf" or "json".
    weights : str, int or False, optional
        The column or edge property with the edge lengths, which must be finite and non-negative.
        They are lengths and not strengths: a larger one puts its ends further apart, so
        convert a strength first, for instance to its reciprocal. Columns are counted from 1, and
        the entries of a matrix are called "weight". None and False both mean no lengths.
    simplify : bool, default True
        Drop loops and repeated edges, which would inflate the degrees. An edge and its reverse are
        repeats. The first one stays, or with `weights` the shortest, so that all distances are
        kept.
    columns : pair of str or int, optional
        The two columns of an edge list that hold the ends, by name or counted from 1. Its rows
        may then differ in length.
    header : bool, optional
        Whether an edge list or a matrix begins with a header, below any title and comments.
    delimiter : str, optional
        The character between the fields of a table. " " stands for any run of spaces and
        tabs. "tab" and "space" will do as well. A first line such as ``sep=;`` states it.
        For `nodes` it is tried first.
    comments : str, optional
        The characters that begin a comment line in a table, or "" for none. By default "#"
        and "%", and the counts that SNAP and KONECT declare in comments are checked.
    decimal : {".", ","}, optional
        The decimal mark of a column that could have either, such as one of "46.000" and "900".
    encoding : str, optional
        The text encoding. By default the one that the file marks, then UTF-8, and then, with a
        warning, Windows-1252.
    nodes : str, path-like or data frame, optional
        A :ref:`table with a row for every vertex <vertex-tables>`, in a file or a frame of pandas
        or polars. It is joined by id. Its other columns become vertex properties, and vertices
        without edges are kept. `decimal` and `encoding` hold for it too.
    key : str or int, optional
        The column of `nodes` that holds the ids, by name or counted from 1. A heading also settles
        which row is the header, and ``"column1"`` says that there is none.
    bipartite : bool, default False
        Keep the ids of the two columns apart, as "left:1" and "right:1". For a matrix, those of
        its rows and its columns. ``g.vp["side"]`` is then 0 or 1. `nodes` may leave out the
        prefixes if no id is on both sides, and its vertices without edges then have the side -1.
        KONECT's ``% bip`` files and rectangular matrices need no option.

    Returns
    -------
    graph_tool.Graph
        An undirected graph with the file's own properties, and with these:

        - ``g.vp["name"]``: the file's ``name`` or else its ``label``, if that is filled and
          distinct throughout, with the ids in ``g.vp["id"]``. Otherwise the ids. If at least half
          of the file's names are unique, they are then ``g.vp["caption"]``, with the id behind a
          repeated one. Summaries, maps and `Hierarchy.join_level` know those too.
        - ``g.ep["weight"]``: the lengths as doubles, if `weights` is given. Otherwise a
          property of this name is the file's own, and is unchecked.
        - ``g.gp["dropped_loops"]`` and ``g.gp["dropped_repeats"]``: how many edges were dropped.

        A property of the file that is in the way of one of these gets the suffix ``_in_file``.

    Raises
    ------
    ValueError
        If the file is truncated, corrupt, ambiguous or past a limit. The message is one line,
        with the file, the line and the cause.
    OptionError
        If an option has a value that cannot work with any file.
    OSError
        If the file cannot be opened.

    Warns
    -----
    UserWarning
        Once, with all that was dropped or assumed, such as which columns are the ends. Pickled
        properties are among the dropped: they are never unpickled.

    See Also
    --------
    to_graph : The same for a graph, a matrix or a data frame that is already in Python.

    Examples
    --------
    >>> from pathlib import Path
    >>> _ = Path("roads.csv").write_text("km;From;To\\n2,5;Ayr;Troon\\n9;Troon;Irvine\\n")
    >>> g = read_network("roads.csv", weights="km")
    >>> list(g.vp["name"])
    ['Ayr', 'Troon', 'Irvine']
    >>> g.ep["weight"].a.tolist()
    [2.5, 9.0]
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(
            f"path must be a string or a Path, but is {type(path).__name__}; "
            "for a graph, a sparse matrix or a data frame, use gt_cmp.to_graph"
        )
    options = Options(
        format=format,
        weights=weights,
        simplify=simplify,
        columns=columns,
        header=header,
        delimiter=delimiter,
        comments=comments,
        decimal=decimal,
        encoding=encoding,
        bipartite=bipartite,
        key=key,
    )
    check_format(options)
    source = file_source(path, options.passed())
    if nodes is not None:
        check_table("nodes", nodes)
        source.settled |= {"nodes"}
    if isinstance(nodes, str) and path == nodes == "-":
        raise OptionError("nodes", nodes, "cannot be standard input, which holds the edges")
    try:
        g = _read(source, options, nodes)
    except MemoryError:
        g = None  # The traceback holds what was read, so the error is made without it.
    if g is None:
        source.data = b""
        raise out_of_memory(source)
    source.report()
    return g


def end_columns(g: Graph) -> dict[int, str]:
    """Tell which columns of a table of edges were taken for the ends.

    Parameters
    ----------
    g : graph_tool.Graph
        What `read_network` or `to_graph` returned, or a view of it.

    Returns
    -------
    dict
        The name of each of the two columns, or "" if it has none, by its number from 1. It is
        empty for any other graph, and for a copy.

    Examples
    --------
    >>> import pandas as pd
    >>> from gt_cmp import to_graph
    >>> end_columns(to_graph(pd.DataFrame({"km": [12], "from": ["Ayr"], "to": ["Troon"]})))
    {2: 'from', 3: 'to'}
    """
    return dict(getattr(g.base, "_gt_cmp_end_columns", {}))


def _read(file: Source, options: Options, nodes: Any) -> Graph:
    source, beside = unpack_file(file)
    for table in beside.values():
        table.settled = settled_options(options)
    if nodes is not None:
        beside["nodes.csv"] = open_table(nodes, options, file.notes)
    if options.key is not None and "nodes.csv" not in beside:
        reason = Message("names a column of ", ("nodes",), ", which is missing")
        raise OptionError("key", options.key, reason)

    found = read_format(source, options)
    if "gprops.csv" in beside and isinstance(found, RawNetwork):
        found.graph_values += _graph_values(beside["gprops.csv"], options)
    elif "gprops.csv" in beside:
        source.note("left out gprops.csv, since the network has its own graph properties")
    return build_graph(source, found, options, beside.get("nodes.csv"))


def _graph_values(source: Source, options: Options) -> list[tuple[str, object]]:
    """The graph properties of a Netzschleuder archive: a name and a value in each row."""
    _, table = read_file(source, options, Clues(VertexIds()))
    return list(zip(table.columns[0].cells(), table.columns[-1].cells(), strict=True))
