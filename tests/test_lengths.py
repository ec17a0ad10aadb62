"""A call that counts steps on a graph that was given lengths warns, unless it says False."""

import copy
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from graph_tool import GraphView, load_graph
from graph_tool.generation import lattice

import gt_cmp
from gt_cmp import add_places, cmp_partition, read_network, to_graph

pytestmark = pytest.mark.filterwarnings("error:the graph was given lengths")
CALLS = [
    lambda g, **o: gt_cmp.label_cmp_clusters(g, 1, **o).a.tolist(),
    lambda g, **o: cmp_partition(g, 1, **o).label.a.tolist(),
    lambda g, **o: gt_cmp.cmp_sweep(g, [1], **o).giant_fraction.tolist(),
    lambda g, **o: gt_cmp.cmp_coreness(g, [1], **o).a.tolist(),
    lambda g, **o: gt_cmp.cmp_random_sweep(g, [1], 1, **o).giant_fraction.tolist(),
    lambda g, **o: gt_cmp.cmp_hierarchy(g, **o).labels(1).a.tolist(),
    lambda g, **o: gt_cmp.cmp_random_hierarchy(g, 1, **o).labels(1).a.tolist(),
]


@pytest.fixture
def path(tmp_path):
    (tmp_path / "roads.csv").write_text("from,to,km\na,b,1\nb,c,9\n")
    return tmp_path / "roads.csv"


@pytest.fixture
def roads(path):
    return read_network(path, weights="km")


def advice(call, *arguments):
    with pytest.warns(UserWarning, match="given lengths") as caught:
        call(*arguments)
    (message,) = [w.message.args[0] for w in caught if "given lengths" in str(w.message)]
    assert "weights=False" in message
    return message.advice["weights"]


@pytest.mark.parametrize("call", CALLS)
def test_each_call_warns_and_still_counts_steps(call, path, roads):
    steps = call(read_network(path))
    with pytest.warns(UserWarning, match="weights='km' to use them, or weights=False") as caught:
        assert call(roads) == steps
    assert [warning.filename for warning in caught] == [__file__]
    assert call(roads, weights=False) == steps != call(roads, weights="km")


@pytest.mark.filterwarnings("ignore:the data frame")
def test_the_advice_names_a_property_that_has_the_lengths(path, roads):
    named = partial(advice, CALLS[0])
    assert named(GraphView(roads, vfilt=[1, 1, 0])) == "km"
    assert named(add_places(roads, pd.DataFrame({"id": ["a"], "people": 3}))) == "km"
    assert named(read_network(path, weights="KM")) == "km"
    assert named(read_network(path, weights=3)) == "weight"
    assert named(to_graph(nx.Graph([(0, 1, {"km": "2"})]), weights="km")) == "weight"
    del roads.ep["km"]
    assert named(roads) == "weight"
    del roads.ep["weight"]
    assert CALLS[0](roads) == [0, 0, 0]


@pytest.mark.filterwarnings("ignore:the data frame")
def test_so_do_the_lengths_that_places_bring():
    g = lattice([3])
    g.vp["x"], g.vp["y"] = g.new_vp("double", vals=range(3)), g.new_vp("double")
    towns = pd.DataFrame({"name": ["Ayr"], "x": 0.1, "y": 0})
    assert advice(CALLS[0], add_places(g, towns, position=("x", "y"))) == "weight"


@pytest.mark.filterwarnings("ignore:.*portable")
def test_a_result_in_steps_does_not_warn_later(roads, tmp_path):
    made = cmp_partition(roads, 1, weights=False)
    again = gt_cmp.cmp_hierarchy(roads, weights=False).partition(1)
    for partition in made, again, copy.deepcopy(made), pickle.loads(pickle.dumps(made)):
        assert partition.weights is None
        assert partition.explain("a", "c")["distance"].tolist() == [1, 1]
    gt_cmp.plot.plot_map(made, [0, 1, 2], [0, 0, 0])
    made.save(tmp_path / "result.gt")
    assert set(load_graph(str(tmp_path / "result.gt")).gp) == {"dropped_loops", "dropped_repeats"}


def test_false_means_no_lengths_to_the_readers_too(path, roads):
    frame = pd.read_csv(path)
    for g in read_network(path, weights=False), to_graph(frame, weights=False):
        assert (set(g.ep), CALLS[0](g)) == ({"km"}, [0, 0, 0])
    for read in partial(read_network, path), partial(to_graph, frame):
        with pytest.raises(TypeError, match="weights takes a column's name or number"):
            read(weights=True)


@pytest.mark.parametrize("options", [{}, {"weights": False}])
def test_to_graph_without_weights_gives_no_lengths(roads, options):
    for source in roads, GraphView(roads):
        assert CALLS[0](to_graph(source, **options)) == [0, 0, 0]
    assert advice(CALLS[0], roads) == advice(CALLS[0], to_graph(roads, weights="km")) == "km"


def test_true_is_no_name_of_lengths(roads):
    with pytest.raises(TypeError, match="weights must be an edge property map"):
        cmp_partition(roads, 1, weights=True)


@pytest.mark.parametrize("where", ["processes", "threads"])
def test_an_ensemble_warns_once_in_the_caller(roads, where, capfd):
    def experiment(rng):
        return gt_cmp.cmp_random_sweep(roads, [0.5], 1, rng=rng)

    with ThreadPoolExecutor(2) as pool, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        options = {"workers": 2} if where == "processes" else {"executor": pool}
        gt_cmp.cmp_ensemble(experiment, 6, seed=1, **options)
    assert [w.filename for w in caught if "weights='km'" in str(w.message)] == [__file__]
    assert "lengths" not in capfd.readouterr().err


def test_so_does_a_critical_point():
    def experiment(size, rng):
        ends = np.arange(size)
        g = to_graph(pd.DataFrame({"from": ends, "to": ends + 1, "km": 2}), weights="km")
        return gt_cmp.cmp_random_hierarchy(g, 1, gt_cmp.Constant(1), rng=rng)

    with ThreadPoolExecutor(1) as pool:
        run = partial(gt_cmp.cmp_critical_point, experiment, [8, 16, 32], 10, seed=1, executor=pool)
        assert advice(run) == "km"
