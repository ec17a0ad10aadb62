"""Each sample equals a direct call on a newly built graph, whatever other samples did to theirs."""

import gc
import weakref
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import loky
import numpy as np
import pytest
from ensemble_held import EDITS, build, edit_and_look, facts, remembered_size
from ensemble_toys import bits, expected, output_of, run
from graph_tool import Graph, GraphView
from graph_tool.generation import lattice
from hypothesis import given, settings
from hypothesis import strategies as st

from gt_cmp import Constant, cmp_ensemble, cmp_random_sweep
from gt_cmp.ensemble._workers.packing import pack, unpack
from gt_cmp.ensemble._workers.structure import Structure


@settings(max_examples=settings.default.max_examples // 5)
@given(st.integers(0, 10**6), st.lists(st.sampled_from(list(EDITS)), min_size=1, max_size=4))
def test_each_sample_equals_a_direct_call_on_a_new_graph(seed, edits):
    held = build(seed)
    found = run(partial(edit_and_look, held, edits), 4, seed=seed).samples
    assert bits(found) == expected(seed, 4, lambda rng: edit_and_look(build(seed), edits, rng))
    assert facts(*held) == facts(*build(seed))


# The graph and its maps are the script's globals, and so are functions that refer to those.
SCRIPT = """
import gc
from concurrent.futures import ThreadPoolExecutor

import loky
import numpy as np
from ensemble_held import EDITS, build, edit_and_look
from ensemble_toys import bits, expected, run
from gt_cmp import cmp_ensemble

def look(rng):
    return edit_and_look(held, edits, rng)

def experiment(rng):
    gc.disable()
    return look(rng)

with loky.ProcessPoolExecutor(1) as process, ThreadPoolExecutor(2) as threads:
    for seed in range(12):
        others = np.random.default_rng(seed).choice([e for e in EDITS if e != "rewire"], 2)
        held, edits = build(seed), ["remove_vertex", *others]
        found = cmp_ensemble(experiment, 6, seed=seed, executor=[process, threads][seed % 2])
        direct = expected(seed, 6, lambda rng: edit_and_look(build(seed), edits, rng))
        print(bits(found.samples) == direct)
"""


def test_so_it_does_in_a_script(tmp_path):
    (tmp_path / "study.py").write_text(SCRIPT)
    assert output_of(tmp_path / "study.py").split() == ["True"] * 12


@pytest.mark.parametrize("edit", EDITS)
def test_each_edit_shows_in_its_own_sample_only(edit):
    shown = 0
    for seed in range(4):
        data, before = pack(build(seed)).data, facts(*build(seed))
        for _ in range(2):
            g, _, maps, _ = copy = unpack(data)
            assert facts(*copy) == before
            EDITS[edit](g, maps, np.random.default_rng(1))
            shown += facts(*copy) != before
    assert shown


@pytest.mark.parametrize("fast", [False, True])
def test_new_edges_get_the_indices_and_leftovers_that_they_would_in_the_caller(fast):
    g = lattice([4, 4])
    g.set_fast_edge_removal(fast)
    g.ep.road = g.new_ep("string", vals=list(map(str, range(24))))
    edges = {g.edge_index[edge]: edge for edge in g.edges()}
    for index in 5, 2, 7:
        g.remove_edge(edges[index])
    g.clear_vertex(15)

    def added(g):
        return [(g.edge_index[e], g.ep.road[e]) for e in (g.add_edge(0, 9) for _ in range(7))]

    found = added(unpack(pack(g).data))
    assert found == added(g)
    assert (7, "7") in found


def test_a_function_that_remembers_graphs_sees_a_new_one_in_each_sample():
    def experiment(g, rng):
        g.set_vertex_filter(g.new_vp("bool", vals=rng.random(400) < 0.6))
        return {"size": remembered_size(g)}

    found = run(partial(experiment, lattice([20, 20])), 8, seed=1).samples
    assert bits(found) == expected(1, 8, lambda rng: experiment(lattice([20, 20]), rng))
    assert len({sample["size"] for sample in found}) > 4


def test_graph_tool_is_left_as_it_is():
    script = """
from concurrent.futures import ThreadPoolExecutor
import graph_tool.generation
classes = graph_tool.Graph, graph_tool.GraphView, graph_tool.PropertyMap
before = [dict(vars(kind)) for kind in classes]
import gt_cmp
g = graph_tool.generation.lattice([5])
with ThreadPoolExecutor(1) as pool:
    gt_cmp.cmp_ensemble(lambda rng: {"x": int(g.add_vertex()) + rng.random()}, 3, executor=pool)
print(before == [dict(vars(kind)) for kind in classes])
"""
    assert output_of("-c", script) == "True\n"


def test_the_copies_of_a_scripts_large_graph_do_not_pile_up():
    script = """
import gc, weakref
import ensemble_toys
from graph_tool.generation import lattice
g, ensemble_toys.alive = lattice([500, 500]), weakref.WeakSet()
def note():
    ensemble_toys.alive.add(g)
def experiment(rng):
    note()
    return {"alive": len(ensemble_toys.alive), "x": rng.random()}
gc.disable()
print(max(sample["alive"] for sample in ensemble_toys.run(experiment, 9).samples))
"""
    assert int(output_of("-c", script)) <= 3


def test_removing_a_vertex_shifts_each_map_once():
    g = lattice([5])
    mass, name = g.new_vp("int", vals=range(5)), g.new_vp("string", vals=list("01234"))

    def experiment(rng):
        g.remove_vertex(1)
        return {"left": [mass.a.tolist(), list(map(int, name))], "x": rng.random()}

    assert [s["left"].tolist() for s in run(experiment, 2).samples] == [[[0, 2, 3, 4]] * 2] * 2


def test_a_scripts_subclass_is_that_of_the_sample():
    class Roads(Graph):
        uses = 0

    g = Roads()

    def experiment(rng):
        type(g).uses += 1
        return {"seen": [isinstance(g, Roads), g.uses], "x": rng.random()}

    assert [s["seen"].tolist() for s in run(experiment, 2).samples] == [[1, 1]] * 2


def test_a_model_is_built_once_and_dropped_with_its_experiment(monkeypatch):
    built, build = [], Structure.model

    def noted(structure):
        built.append(weakref.ref(model := build(structure)))
        return model

    monkeypatch.setattr(Structure, "model", noted)
    g = lattice([9, 9])
    g.remove_edge(g.edge(0, 1))
    view = GraphView(g, vfilt=np.arange(81) > 3)
    run(lambda rng: cmp_random_sweep(view, [0.5], 1, Constant(2), rng=rng), 5)
    assert len(built) == 1
    assert built[0]() is not None
    run(lambda rng: {"x": rng.random()}, 1)
    gc.collect()
    assert built[0]() is None


def damaging(g):
    lengths, noise = g.new_ep("double", val=0.5), np.zeros(g.num_vertices())

    def experiment(rng):
        noise[:] += rng.random(len(noise))
        lengths.a[rng.integers(len(lengths.a))] += 1
        if rng.random() < 0.5:
            g.clear_vertex(rng.integers(len(noise)))
        return cmp_random_sweep(g, [0.5, 0.9], 1, rng=rng, mass=noise + 1, weights=lengths)

    return experiment


@pytest.mark.parametrize("where", [1, 2, "threads"])
def test_results_are_those_of_a_new_graph_for_each_sample_on_any_workers(where):
    with ThreadPoolExecutor(3) as pool:
        options = {"executor": pool} if where == "threads" else {"workers": where}
        found = cmp_ensemble(damaging(lattice([6, 6])), 12, seed=2, **options)
    assert bits(found.samples) == expected(2, 12, lambda rng: damaging(lattice([6, 6]))(rng))


def test_a_local_worker_is_sent_the_experiment_once(monkeypatch):
    submit, sent = loky.ProcessPoolExecutor.submit, []

    def noted(worker, *call):
        sent.append(any(isinstance(part, bytes) for part in call))
        return submit(worker, *call)

    monkeypatch.setattr(loky.ProcessPoolExecutor, "submit", noted)
    cmp_ensemble(lambda rng: {"x": rng.random()}, 6, workers=2)
    assert sent == [True, True, False, False, False, False]
