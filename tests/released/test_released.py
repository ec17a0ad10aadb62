"""The two promises: what was released keeps working, and what it stored still opens.

surface.json and most pickles were written by the release at commit 9503f99. The other surfaces and
the pickles with graphs hold what has been added since. These data are only ever added to.
"""

import json
import pickle
import shutil
from importlib import import_module
from pathlib import Path

import pytest
from stored_experiment import experiment
from surface import flags, lookup, members, parameters

import gt_cmp

HERE = Path(__file__).parent
SURFACES = [json.loads(path.read_text()) for path in sorted(HERE.glob("surface*.json"))]
# The largest clusters of the first samples of `experiment` under seed 7.
SIZES = [[4, 25, 58], [4, 46, 79], [6, 35, 72]]


def recorded(part):
    return [entry for surface in SURFACES for entry in surface[part].items()]


def assert_takes(now, released):
    """Every call that fitted the parameters `released` fits those of `now`, and means the same."""
    positional = [p for p in released if p.split()[1].startswith("positional")]
    assert now[: len(positional)] == positional
    assert set(released) <= set(now)
    assert [p for p in now if p not in released and len(p.split()) < 3] == []


@pytest.mark.parametrize(("module", "names"), recorded("modules"))
def test_a_module_keeps_its_path_and_its_names(module, names):
    assert set(names) <= set(getattr(import_module(module), "__all__", ()))
    for name in names:
        assert callable(lookup(f"{module}.{name}"))


@pytest.mark.parametrize(("path", "released"), recorded("parameters"))
def test_a_function_or_class_keeps_its_parameters(path, released):
    assert_takes(parameters(lookup(path)), released)


@pytest.mark.parametrize(("path", "released"), recorded("members"))
def test_a_class_keeps_its_attributes_and_methods(path, released):
    now = members(lookup(path))
    assert set(released) <= set(now)
    for name, taken in released.items():
        if taken is None:
            assert now[name] is None
        else:
            assert_takes(now[name], taken)


@pytest.mark.parametrize(("command", "released"), recorded("flags"))
def test_a_command_keeps_its_flags(command, released):
    assert set(released) <= set(flags(*command.split()[1:]))


def unpickled(name):
    return pickle.loads((HERE / "pickles" / f"{name}.pickle").read_bytes())


def test_pickled_laws_open():
    laws = unpickled("laws")
    assert laws == [gt_cmp.Algebraic(0.5), gt_cmp.Logarithmic(2), gt_cmp.Constant(3)]
    assert repr(laws) == "[Algebraic(alpha=0.5), Logarithmic(delta=2), Constant(reach=3)]"
    assert [law(4) for law in laws] == pytest.approx([2, 3.7725887, 3])
    assert hash(laws[0]) == hash(gt_cmp.Algebraic(0.5))


def test_a_pickled_sweep_opens():
    from graph_tool.collection import data

    fresh = gt_cmp.cmp_sweep(data["karate"], [2, 5, 10]).to_dict()
    stored = unpickled("sweep").to_dict()
    assert {n: v.tolist() for n, v in stored.items()} == {n: v.tolist() for n, v in fresh.items()}


def test_a_pickled_theory_opens():
    fresh = gt_cmp.theory.ScalingTheory(4, gt_cmp.Algebraic(5))
    assert unpickled("theory").s1(10) == fresh.s1(10)


def test_a_pickled_hierarchy_opens():
    h = unpickled("hierarchy")
    assert h.levels.tolist() == [1 / 3, 1]
    assert h.labels(0.5).a.tolist() == [0, 0, 1, 0, 2, 3, 4]


def test_a_pickled_hierarchy_keeps_its_model():
    h = unpickled("hierarchy-with-model")
    assert h.join_level("a", "d") == 3
    assert h.partition(4).cluster_mass.tolist() == [12, 0, 9]


def test_a_pickled_ensemble_and_its_experiment_open():
    ensemble, stored = unpickled("ensemble")
    assert stored == gt_cmp.PowerLawExperiment(1000, 3.5, gt_cmp.Algebraic(0.5), [3, 5, 8])
    assert ensemble.experiment == stored
    loaded = gt_cmp.Ensemble.load(HERE.parent / "ensemble" / "run-v1")
    assert ensemble.mean.giant_fraction.tolist() == loaded.mean.giant_fraction.tolist()


def test_a_stored_run_of_a_plain_function_opens_and_resumes(tmp_path):
    def sizes(ensemble):
        return [(s.giant_fraction * 144).round().tolist() for s in ensemble.samples]

    folder = shutil.copytree(HERE.parent / "ensemble" / "run-v1-function", tmp_path / "run")
    assert sizes(gt_cmp.Ensemble.load(folder)) == SIZES[:2]
    resumed = gt_cmp.cmp_ensemble(experiment, 3, workers=1, directory=folder)
    assert (resumed.seed, sizes(resumed)) == (7, SIZES)
    assert sizes(gt_cmp.Ensemble.load(folder)) == SIZES


def test_the_merges_of_a_dense_graph_stay_the_same_of_all_that_would_do():
    from graph_tool.collection import data

    merges = gt_cmp.cmp_partition(data["polblogs"], 12, merges=True).merges
    assert (len(merges), merges["u"].sum(), merges["v"].sum()) == (664, 267627, 551208)
