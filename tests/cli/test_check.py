"""``gt-cmp check`` passes here, and fails with the cause when any part is broken."""

import sys
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor

import graph_tool
import pytest

import gt_cmp
from gt_cmp.cli import _check
from gt_cmp.cli._check import clusters, copies, files, samples


@pytest.fixture(autouse=True)
def _keep_pytests_fault_handler(monkeypatch):
    monkeypatch.setattr("faulthandler.enable", lambda: None)


@pytest.fixture
def failure(monkeypatch, capsys):
    """Run the command with one real step, and return what it says of the failure."""

    def failure(step):
        for other in {clusters, copies, files, samples} - {step}:
            monkeypatch.setattr(other, "check", lambda: "left out")
        with pytest.raises(SystemExit) as caught:
            _check.run(Namespace())
        out, err = capsys.readouterr()
        assert caught.value.code == 1
        assert "works here" not in out
        return err

    return failure


def test_it_passes_and_prints_the_versions(capsys):
    _check.run(Namespace())
    out, err = capsys.readouterr()
    assert f"graph_tool {graph_tool.__version__.split()[0]}\n" in out
    assert (out.count(": ok, "), out.splitlines()[-1], err) == (5, "gt_cmp works here.", "")


@pytest.mark.parametrize(
    ("fault", "text"),
    [
        (lambda g, law, options: (g, gt_cmp.Constant(1), options), "on a graph under Algebraic"),
        (lambda g, law, options: (g, law, options | {"weights": None}), "a graph with lengths"),
        (lambda g, law, options: (g.base, law, options), "on a view"),
        (lambda g, law, options: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_a_wrong_engine_fails(monkeypatch, failure, fault, text):
    label = gt_cmp.label_cmp_clusters

    def wrong(g, k_a, law, **options):
        g, law, options = fault(g, law, options)
        return label(g, k_a, law, **options)

    monkeypatch.setattr(gt_cmp, "label_cmp_clusters", wrong)
    err = failure(clusters)
    assert text in err
    assert err.endswith("the check failed at: clusters\n")


def test_a_writer_that_rounds_lengths_fails(monkeypatch, failure):
    save = graph_tool.Graph.save

    def rounding(g, *arguments, **options):
        g.ep["weight"].a = g.ep["weight"].a.round(1)
        save(g, *arguments, **options)

    monkeypatch.setattr(graph_tool.Graph, "save", rounding)
    assert "files: FAILED, a gt file should hold" in failure(files)


def test_a_writer_that_writes_nothing_fails(monkeypatch, failure):
    monkeypatch.setattr(graph_tool.Graph, "save", lambda *arguments, **options: None)
    assert "files: FAILED, ValueError" in failure(files)


@pytest.mark.parametrize(
    ("fault", "text"), [("seed", "is not what a direct call gives"), ("pickle", "SampleError")]
)
def test_a_worker_with_other_numbers_or_another_graph_fails(monkeypatch, failure, fault, text):
    ensemble = gt_cmp.cmp_ensemble

    def in_a_thread(*arguments, seed, workers, **options):
        with ThreadPoolExecutor(workers) as pool:
            return ensemble(*arguments, seed=seed + (fault == "seed"), executor=pool, **options)

    monkeypatch.setattr(gt_cmp, "cmp_ensemble", in_a_thread)
    if fault == "pickle":
        reducer = "gt_cmp.ensemble._workers.graphs.Reducer.__call__"
        monkeypatch.setattr(reducer, lambda *arguments: NotImplemented)
    assert text in failure(samples)


@pytest.mark.parametrize(
    ("part", "fault", "text"),
    [
        ("pickling._shown_edges", lambda *_: None, "a pickle of a partition"),
        ("pickling._lengths", lambda g, _: ("double", 1), "a pickle of a partition"),
        ("pickling.deep_copy", lambda g, *_: g.base, "a deep copy of a partition"),
    ],
)
def test_a_copy_that_loses_something_fails(monkeypatch, failure, part, fault, text):
    monkeypatch.setattr(f"gt_cmp._support.{part}", fault)
    assert f"copies: FAILED, {text}" in failure(copies)


def test_a_file_with_flipped_edges_fails(monkeypatch, failure):
    save = graph_tool.Graph.save

    def flipping(g, file, fmt):
        g.set_reversed("label" in g.vp or g.is_reversed())
        save(g, file, fmt)

    monkeypatch.setattr(graph_tool.Graph, "save", flipping)
    assert "copies: FAILED, a saved partition" in failure(copies)


def test_a_missing_package_fails(monkeypatch, failure):
    monkeypatch.setitem(sys.modules, "loky", None)
    assert "import: FAILED, ModuleNotFoundError: import of loky" in failure(None)
