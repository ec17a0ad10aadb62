"""Local workers and the caller's executors: the same bits, whatever happens to them."""

import _thread
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from functools import partial

import loky
import numpy as np
import psutil
import pytest
from ensemble_toys import (
    Inline,
    Scripted,
    bits,
    expected,
    index_of,
    is_gone,
    output_of,
    python,
    run,
    toy,
    wait_until,
)

from gt_cmp import Ensemble, cmp_ensemble
from gt_cmp._support import machine
from gt_cmp.ensemble import SampleError
from gt_cmp.ensemble._sample import compute
from gt_cmp.ensemble._workers import capacity, local


@pytest.mark.parametrize("workers", [None, 1, 3])
def test_any_number_of_workers_gives_the_documented_samples(workers):
    ensemble = cmp_ensemble(lambda rng: toy(rng), 5, seed=0, workers=workers)
    assert bits(ensemble.samples) == expected(0, 5)


def test_an_executor_gives_the_same_samples_and_stays_open():
    with ThreadPoolExecutor(2) as pool:
        assert bits(cmp_ensemble(toy, 5, seed=7, executor=pool).samples) == expected(7, 5)
        with pytest.raises(SampleError):
            cmp_ensemble(lambda rng: 1 / 0, 5, executor=pool)
        assert pool.submit(abs, -1).result() == 1


def test_a_fresh_seed_is_reported_and_repeats_the_run():
    first, second = run(toy, 2), run(toy, 2)
    assert first.seed != second.seed
    assert bits(first.samples) == expected(first.seed, 2)


def test_state_does_not_pass_from_sample_to_sample():
    calls = []

    def experiment(rng):
        calls.append(1)
        return toy(rng, scale=len(calls))

    assert bits(run(experiment, 3, seed=1).samples) == expected(1, 3)


def test_running_in_this_process_leaves_the_callers_classes_alone():
    scale = 1

    class Experiment:
        def __call__(self, rng):
            return toy(rng, scale=scale)

    for scale in (1, 2):
        wanted = expected(1, 1, partial(toy, scale=scale))
        assert bits(run(Experiment(), 1, seed=1).samples) == wanted


def test_ctrl_c_waits_until_a_worker_has_started(monkeypatch):
    submit, started = loky.ProcessPoolExecutor.submit, []

    def interrupted(worker, *call):
        _thread.interrupt_main()
        started.append(submit(worker, *call))
        return started[-1]

    monkeypatch.setattr(loky.ProcessPoolExecutor, "submit", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            cmp_ensemble(toy, 2, workers=1)
    finally:
        assert signal.signal(signal.SIGINT, before) is signal.default_int_handler
    assert len(started) == 1


def test_workers_have_one_thread_and_end_with_the_call(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "4")

    def experiment(rng):
        import graph_tool

        blas = int(os.environ["OPENBLAS_NUM_THREADS"])
        return toy(rng, k_a=[graph_tool.openmp_get_num_threads(), blas, os.getpid()])

    openmp, blas, pid = cmp_ensemble(experiment, 1).mean.k_a.tolist()
    assert (openmp, blas) == (1, 1)
    assert not psutil.pid_exists(pid)


AFTER_OPENMP = """
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
import graph_tool
from ensemble_toys import bits, expected, toy
from gt_cmp import cmp_ensemble

def degrees():
    g = graph_tool.Graph()
    g.add_vertex(5000)
    return g.degree_property_map("total").a.sum()

graph_tool.openmp_set_num_threads(2)
degrees()
print("once")
experiment = lambda rng: toy(rng, scale=1 + degrees())
assert bits(cmp_ensemble(experiment, 2, seed=3, workers=1).samples) == expected(3, 2)
with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
    assert bits(cmp_ensemble(experiment, 2, seed=3, executor=pool).samples) == expected(3, 2)
"""


@pytest.mark.parametrize("how", ["script", "-c"])
def test_unguarded_code_that_has_used_openmp(tmp_path, how):
    script = tmp_path / "script.py"
    script.write_text(AFTER_OPENMP)
    arguments = [script] if how == "script" else ["-c", AFTER_OPENMP]
    # Python warns of any fork once there are threads.
    assert output_of("-W", "ignore::DeprecationWarning", *arguments) == "once\n"


def test_what_an_experiment_prints_is_not_lost(capfd):
    cmp_ensemble(lambda rng: print("hello") or toy(rng), 2, workers=1)
    assert capfd.readouterr().out == "hello\nhello\n"


def test_a_dead_worker_costs_only_its_own_attempt(tmp_path):
    # Sample 0 is under way throughout the death of sample 1.
    experiment = Scripted(tmp_path, die={1: 1}, after={0: (1, 2), 1: (0, 1)})
    assert bits(cmp_ensemble(experiment, 4, seed=2, workers=2).samples) == expected(2, 4)
    assert [len(experiment.pids(i)) for i in range(4)] == [1, 2, 1, 1]


def test_after_two_deaths_a_sample_runs_alone_and_half_the_workers_go_on(monkeypatch):
    log, running = [], []

    class Workers:
        """Finishes every call at once, and logs what runs together. Sample 1 dies twice."""

        def submit(self, *call):
            running.append(call[-1])
            log.append(list(running))
            if call[-1] != 1 or sum(together[-1] == 1 for together in log) > 2:
                return Inline().submit(compute, *call)
            future = Future()
            future.set_exception(BrokenExecutor())
            return future

        def release(self, future):
            running.pop()

        def close(self):
            pass

    monkeypatch.setattr(local, "_Workers", Workers)
    assert bits(cmp_ensemble(toy, 11, seed=2, workers=4).samples) == expected(2, 11)
    assert log[7:] == [[1, 4, 5, 6], [1], [7], [7, 8], [9], [9, 10]]


def test_a_sample_that_always_kills_its_worker_is_reported(tmp_path):
    experiment = Scripted(tmp_path / "log", die={2: 99})
    with pytest.raises(SampleError, match=r"sample 2 failed: .*died 3 times.*SIGKILL") as caught:
        cmp_ensemble(experiment, 4, seed=2, workers=1, directory=tmp_path / "run")
    assert caught.value.index == 2
    assert len(experiment.pids(2)) == 3
    assert bits(Ensemble.load(tmp_path / "run").samples) == expected(2, 2)


def test_a_failure_gives_index_cause_and_the_samples_under_way(tmp_path):
    experiment = Scripted(tmp_path, fail=[1], after={0: (1, 1)})
    with pytest.raises(SampleError, match="sample 1 failed: KeyError: 'no such thing'") as caught:
        cmp_ensemble(experiment, 2, seed=2, workers=2)
    assert isinstance(caught.value.__cause__, KeyError)
    assert "ensemble_toys.py" in caught.value.__notes__[0]
    assert bits(caught.value.finished.samples) == expected(2, 1)


def test_no_sample_starts_after_a_failure(tmp_path):
    experiment = Scripted(tmp_path, fail=[1])
    with pytest.raises(SampleError):
        cmp_ensemble(experiment, 9, workers=1)
    assert len(experiment.pids()) == 2


class TwoArgumentError(Exception):
    def __init__(self, first, second):
        super().__init__(first + second)


@pytest.mark.parametrize(
    ("make", "text"),
    [
        (lambda: TwoArgumentError("a", "b"), "TwoArgumentError: ab"),
        (lambda: ValueError(threading.Lock()), "ValueError: <unlocked"),
        (lambda: SystemExit(3), "SystemExit: 3"),
    ],
)
def test_awkward_exceptions_are_reported(make, text):
    def experiment(rng):
        raise make()

    with pytest.raises(SampleError, match=f"sample 0 failed: {text}") as caught:
        run(experiment, 1)
    assert caught.value.finished is None


def test_an_executor_that_was_shut_down_is_reported():
    with ThreadPoolExecutor(1) as pool:
        pass
    with pytest.raises(SampleError, match="after shutdown"):
        cmp_ensemble(toy, 2, executor=pool)


def test_ctrl_c_keeps_samples_that_arrived_and_were_not_yet_stored(tmp_path):
    def experiment(rng):
        if index_of(rng) == 2:
            raise KeyboardInterrupt
        return toy(rng)

    with pytest.raises(KeyboardInterrupt) as caught:
        run(experiment, 4, seed=1, directory=tmp_path)
    assert bits(caught.value.finished.samples) == expected(1, 2)
    assert bits(Ensemble.load(tmp_path).samples) == expected(1, 2)


HELD = """
import signal, sys
from ensemble_toys import Scripted
from gt_cmp import cmp_ensemble

signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    cmp_ensemble(Scripted("log", hold=[2, 3]), 6, seed=5, workers=2, directory="run")
except KeyboardInterrupt:
    sys.exit(130)
"""


@pytest.mark.parametrize("how", ["ctrl-c", "kill -9"])
def test_an_interrupted_run_leaves_no_process_and_resumes(tmp_path, how):
    experiment, directory = Scripted(tmp_path / "log"), tmp_path / "run"
    with python("-c", HELD, cwd=tmp_path) as process:
        wait_until(lambda: experiment.pids(2) and experiment.pids(3))
        wait_until(lambda: len(list(directory.glob("cmp-sample-*"))) == 2)
        with pytest.raises(BlockingIOError, match="in use by another run"):
            run(experiment, 6, directory=directory)
        assert Ensemble.load(directory).indices == (0, 1)
        children = psutil.Process(process.pid).children(recursive=True)
        if how == "ctrl-c":
            os.killpg(process.pid, signal.SIGINT)
            assert process.communicate(timeout=120) == ("", "")
            assert process.returncode == 130
        else:
            process.kill()
        wait_until(lambda: all(map(is_gone, children)))
    executor = Inline()
    resumed = cmp_ensemble(experiment, 6, executor=executor, directory=directory)
    assert executor.indices == [2, 3, 4, 5]
    assert bits(resumed.samples) == expected(5, 6)


GIB = 2**30


@pytest.mark.parametrize(
    ("membership", "files", "workers"),
    [
        (None, {}, 16),
        ("0::/a/b", {"a/b/memory.max": "max", "a/b/memory.current": 0, "a/cpu.max": "max 1"}, 16),
        ("0::/a/b", {"a/cpu.max": "250000 100000"}, 3),
        ("0::/a/b", {"a/memory.max": 6 * GIB, "a/memory.current": GIB}, 4),
        ("0::/", {"memory.max": GIB, "memory.current": GIB}, 1),
        (
            "0::/a",
            {
                "a/memory.max": 5 * GIB,
                "a/memory.current": 5 * GIB,
                "a/memory.stat": f"anon {GIB}\ninactive_file {4 * GIB}\n",
            },
            3,
        ),
        (
            "4:memory:/job\n1:cpu,cpuacct:/",
            {
                "memory/job/memory.limit_in_bytes": 3 * GIB,
                "memory/job/memory.usage_in_bytes": 0,
                "cpu,cpuacct/cpu.cfs_quota_us": -1,
                "cpu,cpuacct/cpu.cfs_period_us": 100000,
            },
            2,
        ),
        ("1:cpu:/job", {"cpu/job/cpu.cfs_quota_us": 500, "cpu/job/cpu.cfs_period_us": 100}, 5),
    ],
)
def test_cgroups_limit_the_workers(tmp_path, monkeypatch, membership, files, workers):
    memory = psutil.virtual_memory()._replace(available=100 * GIB)
    for variable in [name for name in os.environ if name.startswith("SLURM_")]:
        monkeypatch.delenv(variable)
    monkeypatch.setattr("loky.cpu_count", lambda: 16)
    monkeypatch.setattr("psutil.virtual_memory", lambda: memory)
    monkeypatch.setattr(machine, "_MEMBERSHIP", tmp_path / "cgroup")
    monkeypatch.setattr(machine, "_CGROUPS", tmp_path)
    for name, content in (files | ({"cgroup": membership} if membership else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(str(content))
    assert capacity.default_workers(GIB) == workers


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="no CPU affinity here")
def test_affinity_limits_the_workers():
    cpus = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cpus)})
    try:
        assert capacity.default_workers(1) == 1
    finally:
        os.sched_setaffinity(0, cpus)


@pytest.mark.parametrize("edges", [0, 200_000])
def test_the_default_workers_allow_for_the_copies_of_a_held_graph(monkeypatch, edges):
    from graph_tool import Graph

    g, asked = Graph(), []
    g.add_vertex(100_000)
    g.add_edge_list(np.random.default_rng(1).integers(100_000, size=(edges, 2)))
    g.vp.name = g.new_vp("string")
    monkeypatch.setattr("gt_cmp.ensemble.run.default_workers", lambda n: asked.append(n) or 1)
    cmp_ensemble(lambda rng: {"x": g.num_edges() + rng.random()}, 1)
    # A vertex, its name and an edge take at least 32 bytes each.
    assert asked[0] > 2.5 * 32 * (2 * 100_000 + edges)


def test_a_hungry_experiment_gets_one_worker(tmp_path):
    experiment = Scripted(tmp_path)
    experiment.cmp_memory = psutil.virtual_memory().total
    cmp_ensemble(experiment, 4)
    assert len(set(experiment.pids())) == 1


LOCK = threading.Lock()


@pytest.mark.parametrize(
    ("arguments", "kind", "text"),
    [
        ({"experiment": toy(np.random.default_rng(0))}, TypeError, "must be a callable"),
        ({"experiment": lambda: None}, TypeError, r"experiment\(rng\) does not fit"),
        ({"experiment": lambda rng: LOCK}, TypeError, "must be picklable.*lock"),
        ({"samples": 0}, ValueError, "samples must be at least 1"),
        ({"samples": 2.5}, ValueError, "samples must be a whole number"),
        ({"seed": -1}, ValueError, "seed must be at least 0"),
        ({"seed": np.random.default_rng(0)}, TypeError, "seed must be a number"),
        ({"workers": -1}, ValueError, "workers must be at least 1"),
        ({"workers": 2, "executor": Inline()}, ValueError, "only one of them"),
        ({"executor": "tcp://127.0.0.1:1"}, TypeError, r"pass Client\(cluster\)"),
        ({"trust": "no"}, TypeError, "trust must be True or False"),
        ({"directory": 3}, TypeError, "directory must be a str or a Path"),
        ({"directory": ""}, ValueError, "directory must name a folder"),
        ({"directory": __file__}, ValueError, "is a file"),
    ],
)
def test_bad_arguments_are_refused_before_anything_is_written(tmp_path, arguments, kind, text):
    with pytest.raises(kind, match=text):
        cmp_ensemble(**{"experiment": toy, "samples": 2, "directory": tmp_path / "run"} | arguments)
    assert not list(tmp_path.iterdir())


def test_an_experiment_must_return_a_sweep():
    with pytest.raises(TypeError, match=r"must return a Sweep.*sample 0 returned 0\.5"):
        run(lambda rng: 0.5, 1)


def test_a_worker_that_keeps_memory_is_replaced_without_a_warning():
    code = """
import os, sys, time, gt_cmp
def hoard(rng):
    sys.kept = [*getattr(sys, "kept", []), b"x" * 310_000_000]
    time.sleep(1.1)  # loky looks once a second.
    return gt_cmp.Sweep([1], [1], [1], [1], [os.getpid()], [1])
samples = gt_cmp.cmp_ensemble(hoard, 3, workers=1).samples
print(len({int(sample.n_clusters[0]) for sample in samples}))
"""
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (result.stdout, result.stderr) == ("2\n", "")
