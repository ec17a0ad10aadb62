"""The result of one run: the clusters, and what is known of each."""

from dataclasses import dataclass, replace
from typing import Any, Self, TextIO

import numpy as np

from ._engine.arguments import Combine, read_model
from ._engine.explanation import explain
from ._support.compat import Graph, PropertyMap
from ._support.graph_copies import visible_copy
from ._support.graph_files import write_graph
from ._support.graphs import claim, vertex_map
from ._support.names import VertexFinder, caption, names_or_indices
from ._support.numbers import Array, as_list
from ._support.output import FilePath
from ._support.pickling import StoredGraph, restored_graph
from .errors import OptionError
from .laws import Law
from .table import Table

__all__ = ["Partition"]

_MAPS = ("label", "mass", "active", "giant")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Partition:
    """The CMP clusters of a graph, as `cmp_partition` returns them.

    Attributes
    ----------
    graph : graph_tool.Graph
        The graph or view that the maps belong to.
    k_a : float
        The activation threshold that was used.
    law : callable
        The law that was used.
    weights : graph_tool.EdgePropertyMap or None
        The edge lengths that were used.
    combine : str
        How masses were combined: ``"sum"`` or ``"product"``.
    label : graph_tool.VertexPropertyMap
        Each vertex's cluster, as in `label_cmp_clusters`. Each inactive vertex has its own label.
    mass : graph_tool.VertexPropertyMap
        Each vertex's own mass.
    active : graph_tool.VertexPropertyMap
        Whether the vertex takes part: the argument `active` allows it, and its own range is
        at least 1, or with weights more than 0.
    giant : graph_tool.VertexPropertyMap
        Whether the vertex lies in the cluster with most vertices (of equals, the one with the
        lowest label). It is ready for ``GraphView(g, vfilt=partition.giant)``.
    cluster_size : numpy.ndarray
        The number of vertices, by label.
    cluster_mass : numpy.ndarray
        The mass, by label. A product beyond the largest float reads ``inf``.
    cluster_range : numpy.ndarray
        The range, by label: 0 for a vertex that the argument `active` leaves out. Where
        ``mass / k_a`` is beyond the largest float, a law of your own is taken at that float.
    merges : numpy.ndarray or None
        With ``merges=True``, a structured array with the fields ``u``, ``v`` and ``distance``.
        Starting from single vertices, each row in turn joins the two different clusters of
        ``u`` and ``v``, whose ranges both cover the distance between those vertices.
    """

    graph: Graph
    k_a: float
    law: Law
    weights: PropertyMap | None
    combine: Combine
    label: PropertyMap
    mass: PropertyMap
    active: PropertyMap
    giant: PropertyMap
    cluster_size: Array
    cluster_mass: Array
    cluster_range: Array
    merges: Array | None
    _stage_ends: tuple[int, ...]  # merges[:_stage_ends[s]] lead to stage s of a drawing

    @property
    def giant_fraction(self) -> float:
        """The order parameter S: the largest cluster's share of all vertices, or 0 with none."""
        sizes = self.cluster_size
        return float(sizes.max() / sizes.sum()) if sizes.size else 0.0

    def to_dict(self) -> dict[str, Array]:
        """Return columns with a row for each visible vertex, as ``pandas.DataFrame`` takes them.

        Returns
        -------
        dict of str to numpy.ndarray
            First ``name`` if the graph has that vertex property, or else ``vertex``, the index.
            Then ``label``, ``mass``, and the booleans ``active`` and ``giant``.

        Examples
        --------
        >>> import gt_cmp
        >>> from graph_tool.generation import lattice
        >>> g = lattice([3])
        >>> g.vp["name"] = g.new_vp("string", vals=["Ayr", "Troon", "Irvine"])
        >>> columns = gt_cmp.cmp_partition(g, 1, mass=[2, 0, 3]).to_dict()
        >>> dict(zip(columns["name"], columns["label"].tolist()))
        {'Ayr': 0, 'Troon': 1, 'Irvine': 0}
        """
        vertices = self._vertices()
        key = "name" if "name" in self.graph.vp else "vertex"
        return {
            key: names_or_indices(self.graph, vertices),
            "label": np.asarray(self.label.a)[vertices],
            "mass": np.asarray(self.mass.a)[vertices],
            "active": np.asarray(self.active.a, bool)[vertices],
            "giant": np.asarray(self.giant.a, bool)[vertices],
        }

    def to_csv(self, file: FilePath | TextIO) -> None:
        """Write the columns of `to_dict` as `Table.to_csv` does: no name acts as a formula."""
        Table(self.to_dict()).to_csv(file)

    def clusters(self) -> Table:
        """Return a row for each active cluster, the one with most vertices first.

        Returns
        -------
        Table
            A dict of the arrays ``label``, ``size``, ``mass``, ``range`` and ``heaviest``. The
            last holds the name of the cluster's heaviest vertex, or its index if the graph has no
            names. Among equals, the lowest label and the lowest vertex come first.

        Examples
        --------
        >>> import gt_cmp
        >>> from graph_tool.generation import lattice
        >>> gt_cmp.cmp_partition(lattice([7]), 1, mass=[1, 1, 0, 2, 0, 0, 1]).clusters()
        label  size  mass  range  heaviest
            0     3     4      4         3
            4     1     1      1         6
        """
        vertices = self._vertices()
        members = vertices[self.active.a[vertices] == 1]
        members = members[np.argsort(-self.mass.a[members], kind="stable")]
        labels, first = np.unique(np.asarray(self.label.a)[members], return_index=True)
        order = np.argsort(-self.cluster_size[labels], kind="stable")
        labels, heaviest = labels[order], members[first[order]]
        return Table(
            label=labels,
            size=self.cluster_size[labels],
            mass=self.cluster_mass[labels],
            range=self.cluster_range[labels],
            heaviest=names_or_indices(self.graph, heaviest),
        )

    def explain(self, u: Any, v: Any) -> Table:
        """Say why two vertices are in one cluster, or why they are not.

        Parameters
        ----------
        u, v : graph_tool.Vertex, int or str
            An index or a name, as in `Hierarchy.join_level`.

        Returns
        -------
        Table
            The chain of merges that leads from `u` to `v`. Each row joins the clusters of the
            vertices in its columns ``u`` and ``v``, which lie ``distance`` apart. ``mass_u``,
            ``mass_v``, ``range_u`` and ``range_v`` are those of the two clusters just before.

            If the two are apart, or the same, the table has no rows. Its attribute ``reason``,
            which is otherwise None, then says why, and is what the table prints.

        Raises
        ------
        ValueError
            If the graph, the weights or the law have changed so that the clusters are others.

        Notes
        -----
        Rows follow the chain, not time, and a cluster's mass may come from vertices off the chain.
        The merges are those that ``merges=True`` records, and each call finds them anew. Another
        order of merging gives the same clusters, but may give another chain.

        Examples
        --------
        >>> import gt_cmp
        >>> from graph_tool.generation import lattice
        >>> p = gt_cmp.cmp_partition(lattice([7]), 1, mass=[1, 1, 0, 2, 0, 0, 1])
        >>> p.explain(0, 3)
        u  v  distance  mass_u  mass_v  range_u  range_v
        0  1         1       1       1        1        1
        1  3         2       2       2        2        2
        >>> p.explain(0, 6)
        The clusters of vertex 0 and vertex 6 lie 3 apart, from vertex 3 to vertex 6.
        The cluster of vertex 0 has the range 4, which is enough.
        The cluster of vertex 6 has the range 1, which falls short.
        """
        g, vertices = self.graph, self._vertices()
        finder, ends = VertexFinder(g, vertices), []
        for argument, vertex in (("u", u), ("v", v)):
            if (place := finder.positions(argument, vertex)).ndim:
                raise TypeError(f"{argument} must be one vertex, but is {vertex!r}")
            ends.append(int(place))
        weights = False if self.weights is None else self.weights
        model = read_model(g, self.law, self.mass, self.active, weights, self.combine)
        return explain(model, self.k_a, self.label.a[vertices], *ends)

    def save(self, path: FilePath, *, position: Any = None, portable: bool = False) -> None:
        """Write the graph with its properties and the vertex maps `label`, `mass` and `active`.

        The graph itself is left as it is, and of a view only the visible part is written. A
        property that has one of the three names is kept with the suffix ``_in_file``.

        Parameters
        ----------
        path : str or pathlib.Path
            A name that ends in ``.gt``, ``.graphml``, ``.gml`` or ``.dot``, and may go on with
            ``.gz``, ``.bz2``, ``.xz`` or ``.zst``. It is replaced only once the new file is
            complete. A ``.geojson`` file, for QGIS or geopandas, holds only the active vertices,
            as points with ``name``, ``cluster`` and ``mass``.
        position : pair, optional
            For GeoJSON, the longitude and the latitude, each in a form that `plot.plot_map` takes,
            such as ``("lon", "lat")``. Values that cannot be degrees are refused.
        portable : bool, default False
            Whether to write for other tools, such as NetworkX and igraph. The cluster is then
            called ``cluster``, and ``label`` is a caption: the vertex's own if that is text and
            not empty, or else its name or index. Not for ``.gt``.

        Warns
        -----
        UserWarning
            If other tools would refuse a GraphML or GML file that is not `portable`. And for dot
            and such GML, in which graph-tool may round floats to six digits. Nor can it write a
            name there that ends in a backslash.

        Notes
        -----
        A portable file holds only booleans, numbers and text. A property whose vectors all have
        two entries, or all three, is split: ``pos`` becomes ``pos_0`` and ``pos_1``. Other vectors
        become text in JSON, and Python objects their ``str``.

        GraphML keeps most. In GML a repeated caption gets its id, as in ``Ayr (17)``, and a
        letter outside ASCII becomes a code such as ``&#233;``, which igraph leaves as it is.
        """
        from .places._geojson import write_points
        from .readers import graph_tool_format

        if (position is not None) != str(path).lower().endswith(".geojson"):
            needed = f"must give the longitude and the latitude for {path}"
            reason = needed if position is None else f"is for a .geojson file, not for {path}"
            raise OptionError("position", position, reason)
        if position is not None:
            return write_points(path, self.graph, position, self.to_dict())
        if (format := graph_tool_format(path)) is None:
            reason = f"must end in .gt, .graphml, .gml, .dot or .geojson, but is {str(path)!r}"
            raise OptionError("path", path, f"{reason}; to_csv writes a table")
        if portable and format == "gt":
            reason = f"needs a .graphml, .gml or .dot file, but {path} is for graph-tool alone"
            raise OptionError("portable", portable, reason)
        vertices, g = self._vertices(), visible_copy(self.graph)
        maps = {"cluster" if portable else "label": self.label, "mass": self.mass}
        for name, values in (maps | {"active": self.active}).items():
            claim(g.vp, name, g.new_vp(values.value_type(), vals=values.a[vertices]))
        if portable:
            if "label" not in g.vp or g.vp["label"].value_type() != "string":
                claim(g.vp, "label", g.new_vp("string"))
            for place, vertex in enumerate(as_list(vertices)):
                g.vp["label"][place] = g.vp["label"][place] or caption(self.graph, vertex)
        write_graph(g, path, format, portable)

    def __repr__(self) -> str:
        sizes = self.cluster_size
        return (
            f"<Partition of {sizes.sum()} {'vertex' if sizes.sum() == 1 else 'vertices'} "
            f"at k_a={self.k_a:g}: {self.active.a.sum()} active, "
            f"largest cluster {sizes.max(initial=0)} (S={self.giant_fraction:.4g})>"
        )

    def __copy__(self) -> Self:
        return replace(self)

    def __getstate__(self) -> dict[str, Any]:
        state = dict(vars(self))
        maps = {name: state.pop(name) for name in _MAPS}
        arrays = {name: (each.value_type(), np.array(each.a)) for name, each in maps.items()}
        visible = np.asarray(self.graph.get_vertices(), np.int64)
        view = StoredGraph(state.pop("graph"), visible, state.pop("weights"))
        return state | {"view": view, "arrays": arrays}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "view" in state:
            g, weights = restored_graph(**state.pop("view"))
            state |= {"graph": g, "weights": weights}
            for name, (kind, values) in state.pop("arrays").items():
                state[name] = vertex_map(g, np.arange(len(values)), kind, values)
        else:
            _mend_pickled_maps(state)
        vars(self).update(state)

    def _vertices(self) -> Array:
        """The visible vertices, which must still be those that were clustered."""
        vertices = np.asarray(self.graph.get_vertices(), np.int64)
        if len(vertices) != self.cluster_size.sum() or (self.label.a[vertices] < 0).any():
            raise ValueError("partition is out of date, since its graph's vertices have changed")
        return vertices


def _mend_pickled_maps(state: dict[str, Any]) -> None:
    """Put right the state of a pickle of version 1.1 or earlier that holds the maps themselves."""
    g = state["graph"]
    labels = state["label"].a
    size = state["cluster_size"].sum()
    # With no label of -1 for a view's hidden vertices, graph-tool has put the values of the
    # visible ones at the start of each map.
    if len(labels) > size and labels.min() >= 0 and g.num_vertices() == size:
        visible = g.get_vertices()
        for name in _MAPS:
            kind, values = state[name].value_type(), state[name].a[: len(visible)]
            state[name] = vertex_map(g, visible, kind, values, -1 if name == "label" else 0)
    if state["weights"] is not None:  # They may have come with a second copy of the graph.
        state["weights"] = g.own_property(state["weights"])


def check_partition(partition: object) -> None:
    if not isinstance(partition, Partition):
        raise TypeError(
            f"partition must be a result of cmp_partition, but is a {type(partition).__name__}"
        )
