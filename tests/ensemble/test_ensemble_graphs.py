"""A worker sees the caller's graphs, views, maps and arrays as they are."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from ensemble_toys import bits, expected, run
from graph_tool import Graph, GraphView, seed_rng
from graph_tool.generation import lattice, random_rewire
from hypothesis import given, settings
from hypothesis import strategies as st

from gt_cmp import cmp_ensemble, cmp_sweep, read_network
from gt_cmp.ensemble._workers.packing import pack, unpack

pytestmark = pytest.mark.filterwarnings("ignore:the samples are all the same")


@st.composite
def networks(draw):
    """A graph with a history of added and removed edges, a view of it or itself, and maps."""
    n = draw(st.integers(1, 8))
    vertex, flag = st.integers(0, n - 1), st.booleans()
    rng = np.random.default_rng(draw(st.integers(0, 99)))
    g = Graph(directed=draw(flag))
    g.add_vertex(n)
    g.set_fast_edge_removal(draw(flag))
    for _ in range(draw(st.integers(1, 3))):
        for pair in draw(st.lists(st.tuples(vertex, vertex), max_size=12)):
            g.add_edge(*pair)
        for _ in range(draw(st.integers(0, g.num_edges() // 2))):
            g.remove_edge(list(g.edges())[rng.integers(g.num_edges())])
    g.set_reversed(draw(flag))
    g.ep.km = g.new_ep("double")
    g.ep.km.a = rng.integers(1, 9, g.edge_index_range) / 4
    g.vp.name = g.new_vp("string", vals=[f"v{i}" for i in range(n)])
    others = [g.new_ep("string"), g.new_ep("vector<int>"), g.new_ep("object")]
    for edge in g.edges():
        i = int(g.edge_index[edge])
        others[0][edge], others[1][edge], others[2][edge] = str(i), [i] * (i % 3), {"i": i}
    shown = g
    for _ in range(draw(st.integers(0, 2))):
        vfilt, efilt = g.new_vp("bool"), g.new_ep("bool")
        vfilt.a, efilt.a = rng.random(n) < 0.8, rng.random(g.edge_index_range) < 0.8
        if shown is g and draw(flag):
            g.set_vertex_filter(vfilt)
            g.set_edge_filter(efilt)
        else:
            shown = GraphView(
                shown,
                vfilt=vfilt if draw(flag) else None,
                efilt=efilt if draw(flag) else None,
                directed=draw(st.sampled_from([None, True, False])),
                reversed=draw(flag),
            )
    return g, shown, others


def all_that_shows(g, shown, others):
    facts = [shown.base is g, g.ep.km.a.tolist(), g.get_fast_edge_removal()]
    for graph in (g, shown):
        facts += [
            (type(graph), graph.is_directed(), graph.is_reversed(), graph.edge_index_range),
            graph.get_vertices().tolist(),
            graph.get_edges([graph.edge_index]).tolist(),
            graph.ep.km.fa.tolist(),
            [graph.vp.name[v] for v in graph.vertices()],
            [(others[0][e], list(others[1][e]), others[2][e]) for e in graph.edges()],
        ]
    return facts


@settings(max_examples=150)
@given(networks())
def test_a_workers_result_equals_the_direct_calls(network):
    g, shown, _ = network
    km = np.array(g.ep.km.a)

    def experiment(rng):
        lengths, undirected = g.new_ep("double"), GraphView(shown, directed=False)
        lengths.a = km * rng.integers(1, 3, len(km))
        sweeps = [cmp_sweep(undirected, [1, 2, 3], weights=w) for w in (lengths, g.ep.km)]
        return {f"{i} {n}": v for i, s in enumerate(sweeps) for n, v in s.to_dict().items()}

    assert bits(run(experiment, 1, seed=3).samples) == expected(3, 1, experiment)
    assert all_that_shows(*unpack(pack(network).data)) == all_that_shows(*network)


@pytest.mark.filterwarnings("ignore:.*dropped")
@pytest.mark.parametrize("where", ["processes", "threads"])
def test_lengths_by_edge_index_and_a_view_with_its_parents_map(tmp_path, where):
    rng = np.random.default_rng(1)
    rows = np.column_stack([rng.integers(100, size=(300, 2)), rng.integers(1, 9, 300)])
    np.savetxt(tmp_path / "roads.csv", rows, "%d", ",", header="source,target,km", comments="")
    g = read_network(tmp_path / "roads.csv", weights="km")
    km, parents = np.array(g.ep.weight.a), g.ep.weight
    view = GraphView(g, vfilt=np.arange(g.num_vertices()) % 7 > 0)

    def experiment(rng):
        w = g.new_ep("double")
        w.a = km
        return {
            "array": cmp_sweep(g, [4, 6], weights=w).giant_fraction,
            "view": cmp_sweep(view, [4, 6], weights=parents).giant_fraction,
        }

    with ThreadPoolExecutor(2) as pool:
        options = {"workers": 1} if where == "processes" else {"executor": pool}
        assert bits(cmp_ensemble(experiment, 2, seed=1, **options).samples) == expected(
            1, 2, experiment
        )


def test_a_rewired_graph_lists_its_edges_in_the_same_order():
    g = lattice([6, 6])
    seed_rng(1)
    random_rewire(g)
    table = g.get_edges([g.edge_index]).tolist()
    assert run(lambda rng: {"t": g.get_edges([g.edge_index])}, 2).samples[1]["t"].tolist() == table


def test_neighbours_keep_their_order_if_no_edge_was_removed():
    g = Graph(directed=False)
    g.add_edge_list(np.random.default_rng(1).integers(10, size=(60, 2)))
    copy = unpack(pack(g).data)
    for v in range(10):
        assert copy.get_all_neighbors(v).tolist() == g.get_all_neighbors(v).tolist()


def test_arrays_and_filters_stay_windows_on_their_maps():
    g = lattice([6])
    keep, g.vp.mass = g.new_vp("bool", val=True), g.new_vp("double")
    view, flags, odd = GraphView(g, vfilt=keep), keep.a, g.vp.mass.a[::-2]

    def experiment(rng):
        flags[rng.integers(6)] = False
        odd[:] += [1, 2, 3]
        return {"shown": view.get_vertices(), "mass": view.vp.mass.a}

    first, second = run(experiment, 2, seed=1).samples
    assert (flags.all(), odd.any()) == (True, False)
    assert second["mass"].tolist() == [0, 3, 0, 2, 0, 1]
    assert len(second["shown"]) == 5
    assert bits([first]) == expected(1, 1, experiment)


def test_a_map_travels_without_a_mention_of_its_graph():
    g = lattice([4])
    g.vp.mass = mass = g.new_vp("int", vals=[4, 3, 2, 1])
    index = g.edge_index

    def experiment(rng):
        import gc

        gc.collect()
        graph = mass.get_graph()
        return {"mass": mass.a, "same": [graph.vp.mass.a[0] == 4, index.get_graph() is graph]}

    assert bits(run(experiment, 1, seed=1).samples) == bits([{"mass": mass.a, "same": [1, 1]}])


class Roads(Graph):
    pass


def test_a_subclass_its_attributes_and_graph_maps_travel():
    g = Roads(directed=False)
    g.unit, g.gp.scale = "km", g.new_gp("vector<double>", [1, 2])
    g.gp.law, g.vp.name = g.new_gp("object", lambda x: 2 * x), g.new_vp("string")
    copy = unpack(pack(g).data)
    assert (type(copy), copy.unit, copy.num_vertices()) == (Roads, "km", 0)
    assert (list(copy.gp.scale), copy.gp.law(2)) == ([1, 2], 4)


def test_a_graph_that_cannot_be_rebuilt_is_an_error(monkeypatch):
    g = lattice([3, 3])
    g.remove_edge(g.edge(0, 1))
    data, copy = pack(g).data, Graph.__init__

    def renumbering(self, *other, **options):
        copy(self, *other, **options)
        if other:
            self.reindex_edges()

    monkeypatch.setattr(Graph, "__init__", renumbering)
    with pytest.raises(RuntimeError, match="same edge indices"):
        unpack(data)
