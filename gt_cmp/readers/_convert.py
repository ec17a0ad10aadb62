"""`to_graph`: from the objects of other libraries."""

import os
import sys

import numpy as np

from .._support.compat import Graph, GraphView
from ._build import build_graph, copy_with_ids
from ._frames import from_frame
from ._network import Loaded, RawNetwork
from ._options import ALL_OPTIONS, Options
from ._series import is_a
from .containers._source import Source
from .formats._npz import from_sparse
from .formats._records import from_igraph, from_networkx


def to_graph(source: object, *, weights: str | int | None = None, simplify: bool = True) -> Graph:
    """Turn a network that is already in Python into the graph that `read_network` would give.

    Parameters
    ----------
    source : object
        A graph of NetworkX, igraph or graph-tool, a SciPy sparse matrix, or a data frame of pandas
        or polars with an edge in each row or with an adjacency matrix. It is left unchanged.
    weights : str, int or False, optional
        The edge attribute or the column with the edge lengths, as for `read_network`. Without it
        the new graph has been given no lengths, even if `source` had.
    simplify : bool, default True
        Drop loops and repeated edges, as `read_network` does.

    Returns
    -------
    graph_tool.Graph
        A new undirected graph, with the attributes as properties, ``g.vp["name"]``, and with
        `weights` also ``g.ep["weight"]``. The vertices of a graph or a matrix keep their order.
        An attribute that is no number, boolean or vector of numbers becomes text. A missing
        number is NaN, unless a double would round the integers beside it, which become text.

    Raises
    ------
    TypeError
        If `source` is of another kind.
    ValueError
        If a length is missing or negative, or the ends of a frame's edges are unclear.

    Warns
    -----
    UserWarning
        Once, with all that was dropped or assumed.

    See Also
    --------
    read_network : The same for a file.

    Examples
    --------
    >>> import networkx as nx
    >>> g = to_graph(nx.Graph([("Ayr", "Troon", {"km": 12})]), weights="km")
    >>> list(g.vp["name"]), g.ep["weight"].a.tolist()
    (['Ayr', 'Troon'], [12.0])
    """
    options = Options(weights=weights, simplify=simplify)
    origin = Source("the graph", settled=ALL_OPTIONS, unit="row")
    found: RawNetwork | Loaded
    if isinstance(source, Graph):
        copy, indices = copy_with_ids(source, None)
        found = Loaded(copy, indices if isinstance(source, GraphView) else None)
    elif is_a(source, "networkx", "Graph"):
        found = from_networkx(origin, source)
    elif is_a(source, "igraph", "Graph"):
        found = from_igraph(origin, source)
    elif (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(source):
        origin.label = "the matrix"
        found = from_sparse(origin, source, options)
    elif is_a(source, "pandas", "DataFrame") or is_a(source, "polars", "DataFrame"):
        origin.label = "the data frame"
        found = from_frame(origin, source)
    else:
        raise TypeError(
            "source must be a graph of NetworkX, igraph or graph-tool, a SciPy sparse matrix or "
            f"a data frame of pandas or polars, but is {type(source).__name__}{_way_out(source)}"
        )
    g = build_graph(origin, found, options)
    origin.report()
    return g


def _way_out(source: object) -> str:
    if isinstance(source, str | os.PathLike):
        return "; for a file, use gt_cmp.read_network"
    if isinstance(source, np.ndarray | list | tuple):
        return (
            "; wrap a matrix in scipy.sparse.csr_array, and edges in pandas.DataFrame with one "
            "edge a row, which for an edge_index means its transpose"
        )
    return "; call its collect() first" if is_a(source, "polars", "LazyFrame") else ""
