"""Graphs for an experiment to hold, edits for its samples, and all that they can then see."""

from contextlib import suppress
from functools import lru_cache
from hashlib import sha256

import numpy as np
from graph_tool import Graph, GraphView, generation, seed_rng, stats

remove_loops = getattr(generation, "remove_self_loops", None) or stats.remove_self_loops

# For each type of map, a value that is made from a number.
VALUE = dict.fromkeys(["int16_t", "int32_t", "int64_t"], int) | {"bool": lambda i: i % 2}
VALUE |= dict.fromkeys(["double", "long double"], lambda i: -i / 4) | {"string": str}
VALUE |= {f"vector<{kind}>": lambda i, f=f: [f(i)] * (1 + i % 3) for kind, f in VALUE.items()}
VALUE["object"] = lambda i: [i]


def whole(g):
    view = GraphView(g, directed=True, skip_properties=True, skip_vfilt=True, skip_efilt=True)
    view.set_reversed(False)
    return view


def items(g, key):
    return [g] if key == "g" else list(g.vertices() if key == "v" else g.edges())


def build(seed):
    """A graph, a view of it or itself, and maps of each type. The same seed builds the same."""
    rng = np.random.default_rng(seed)
    g, maps, n = Graph(directed=rng.random() < 0.5), [], int(rng.integers(6, 10))
    g.add_vertex(n)
    g.set_fast_edge_removal(rng.random() < 0.3)
    if hasattr(g, "set_fast_edge_lookup"):
        g.set_fast_edge_lookup(rng.random() < 0.3)
    g.add_edge_list(rng.integers(n, size=(16, 2)))
    for kind, value in VALUE.items():
        for key in "gve":
            maps.append(values := g.new_property(key, kind))
            for item in items(g, key):
                values[item] = value(int(rng.integers(99)))
            if rng.random() < 0.5:
                g.properties[key, kind] = values
    if has_gaps := rng.random() < 0.5:
        for change in rng.choice([remove_edge, remove_edge, add_edge, clear_vertex], 5):
            change(g, maps, rng)
    g.set_reversed(rng.random() < 0.2)
    shown = g
    if rng.random() < 0.5:
        vfilt, efilt = g.new_vp("bool"), g.new_ep("bool")
        vfilt.a, efilt.a = rng.random(n) < 0.8, rng.random(g.edge_index_range) < 0.8
        shown = GraphView(g, vfilt, efilt, directed=rng.random() < 0.5, reversed=rng.random() < 0.5)
    return g, shown, maps, has_gaps


def pick(choices, rng):
    return choices[rng.integers(len(choices))]


def add_edge(g, maps, rng):
    g.add_edge(pick(items(g, "v"), rng), pick(items(g, "v"), rng))


def remove_edge(g, maps, rng):
    # An undirected graph lists its edges as a directed one does, whatever the order of neighbours.
    if edges := items(g, "e"):
        g.remove_edge(pick(edges, rng))


def clear_vertex(g, maps, rng):
    g.clear_vertex(pick(items(g, "v"), rng))


def remove_vertex(g, maps, rng):
    g.remove_vertex(int(pick(items(g, "v"), rng)), fast=rng.random() < 0.3)


def rewire(g, maps, rng):
    seed_rng(int(rng.integers(1, 99)))
    with suppress(ValueError, RuntimeError):  # graph-tool cannot rewire a reversed graph.
        generation.random_rewire(g, parallel_edges=True, self_loops=True)


def write(g, maps, rng):
    """Set a value of every map, or change it in place, which the map does not notice."""
    for values in maps:
        kind = values.value_type().removeprefix("python::")
        if owners := items(g, values.key_type()):
            item, new = pick(owners, rng), VALUE[kind](int(rng.integers(99)))
            if isinstance(new, list) and len(values[item] or []):
                values[item][0] = new[0]
            else:
                values[item] = new


def hide(g, maps, rng):
    keep = g.new_vp("bool", val=True)
    keep[pick(items(g, "v"), rng)] = False
    g.set_vertex_filter(keep)


EDITS = {f.__name__: f for f in (add_edge, remove_edge, clear_vertex, remove_vertex, write, hide)}
EDITS |= {
    "rewire": rewire,
    "remove_loops": lambda g, *_: remove_loops(g),
    "add_vertex": lambda g, *_: g.add_vertex(),
    "reindex_edges": lambda g, *_: g.reindex_edges(),
    "direct": lambda g, *_: g.set_directed(not g.is_directed()),
    "reverse": lambda g, *_: g.set_reversed(not g.is_reversed()),
    "fast_removal": lambda g, *_: g.set_fast_edge_removal(not g.get_fast_edge_removal()),
    "add_map": lambda g, *_: g.vp.update(more=g.new_vp("int")),
    "drop_maps": lambda g, *_: g.vp.clear(),
    "note": lambda g, *_: setattr(g, "note", 1),
}
# These go by the order of a vertex's neighbours, which a graph with gaps does not keep.
BY_NEIGHBOURS = {"clear_vertex", "remove_vertex", "rewire", "remove_loops"}


def facts(g, shown, maps, has_gaps=False):
    """All that a sample can see."""
    seen, everything = [], whole(g)
    for graph in g, shown:
        seen += [type(graph), graph.is_directed(), graph.is_reversed(), sorted(vars(graph))]
        seen += [graph.get_fast_edge_removal(), getattr(graph, "get_fast_edge_lookup", bool)()]
        seen += [graph.get_vertices().tolist(), graph.get_edges([graph.edge_index]).tolist()]
        seen += [graph.edge_index_range, list(graph.properties)]
    for v in everything.vertices():
        edges = everything.get_all_edges(v, [everything.edge_index]).tolist()
        seen.append(sorted(edges) if has_gaps else edges)
    owners = {key: items(everything, key) for key in "gve"}
    for values in [*maps, *shown.properties.values()]:
        read = list if values.value_type().startswith("vector") else repr
        seen.append([read(values[item]) for item in owners[values.key_type()]])
    return seen


def edit_and_look(held, edits, rng):
    """Make or skip each edit, and give a digest of the facts."""
    g, _, maps, has_gaps = held
    indices_may_differ = False
    for name in edits:
        if rng.random() < 0.5 and not (indices_may_differ and name in ("add_edge", "rewire")):
            EDITS[name](g, maps, rng)
            indices_may_differ |= has_gaps and name in BY_NEIGHBOURS
    return {"digest": list(sha256(repr(facts(*held)).encode()).digest()[:8]), "x": rng.random()}


@lru_cache
def remembered_size(g):
    return g.num_vertices()
