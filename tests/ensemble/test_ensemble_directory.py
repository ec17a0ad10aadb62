"""Stored runs: resuming, refusing, and surviving damage."""

import errno
import hashlib
import json
import os
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from functools import partial

import numpy as np
import pytest
from ensemble_toys import Inline, Scripted, bits, expected, output_of, run, toy, wait_until

from gt_cmp import Ensemble, cmp_ensemble
from gt_cmp.ensemble import SampleError

MANIFEST, SAMPLE = "cmp-run.json", "cmp-sample-000001.json"


@pytest.fixture
def stored(tmp_path):
    run(toy, 3, seed=1, directory=tmp_path / "deep" / "run")
    return tmp_path / "deep" / "run"


def resume(directory, samples=3):
    """Check the samples of a second call, and return those that it added."""
    executor = Inline()
    ensemble = cmp_ensemble(toy, samples, executor=executor, directory=directory)
    assert (ensemble.seed, bits(ensemble.samples)) == (1, expected(1, samples))
    return executor.indices[1:]  # The first is a stored one, computed again as evidence.


def snapshot(directory):
    return {path.name: (path.read_bytes(), path.stat().st_ino) for path in directory.iterdir()}


def test_only_missing_samples_are_computed(stored):
    (stored / SAMPLE).unlink()
    assert Ensemble.load(stored).indices == (0, 2)
    assert resume(str(stored), 5) == [1, 3, 4]


def test_a_finished_run_is_not_written_to(stored):
    (stored / ".cmp-lock").unlink()
    before = snapshot(stored)
    assert resume(stored, 3) == resume(stored, 2) == []
    assert len(Ensemble.load(stored)) == 3
    assert snapshot(stored) == before


def test_awkward_numbers_keep_their_bits(tmp_path):
    def experiment(rng):
        k_a = np.array([0.1, 3, 7], dtype=np.float32)
        return toy(rng, k_a, scale=np.array([np.nan, -np.inf, -5e-324]), phi=np.arange(3))

    fresh = run(experiment, 2, seed=2**200, directory=tmp_path)
    loaded = Ensemble.load(tmp_path)
    assert bits(loaded.samples) == bits(fresh.samples) == expected(2**200, 2, experiment)
    assert loaded.seed == 2**200
    assert loaded.samples[0].k_a.dtype == fresh.samples[0].k_a.dtype


def test_the_files_are_as_documented(stored):
    content = json.loads((stored / SAMPLE).read_text())
    checksum = content.pop("sha256")
    text = json.dumps(content, sort_keys=True, separators=(",", ":"))
    assert checksum == hashlib.sha256(text.encode()).hexdigest()
    assert (content["format"], content["version"], content["index"]) == ("gt_cmp run", 3, 1)
    assert content["versions"]["numpy"] == np.__version__
    assert content["columns"]["k_a"] == [3, 5, 9]


@pytest.mark.parametrize(
    ("experiment", "seed", "text"),
    [
        (toy, 0, "seed was 1 and is now 0"),
        (partial(toy, scale=2), None, "experiment.scale was 1.0 and is now 2"),
    ],
)
def test_another_run_is_refused_and_nothing_changes(stored, experiment, seed, text):
    before = snapshot(stored)
    with pytest.raises(ValueError, match=text):
        run(experiment, 5, seed=seed, directory=stored)
    assert snapshot(stored) == before


def test_a_run_without_samples_keeps_its_seed_or_gives_way(tmp_path):
    log, directory = tmp_path / "log", tmp_path / "run"
    for seed, experiment, samples in [(1, Scripted(log), expected(1, 1)), (8, toy, None)]:
        shutil.rmtree(directory, ignore_errors=True)
        with pytest.raises(SampleError):
            run(Scripted(log, fail=[0]), 1, seed=seed, directory=directory)
        with pytest.raises(ValueError, match="no finished sample"):
            Ensemble.load(directory)
        ensemble = run(experiment, 1, directory=directory)
        assert bits(Ensemble.load(directory).samples) == (samples or expected(ensemble.seed, 1))


DAMAGE = {
    "empty": lambda data: b"",
    "truncated": lambda data: data[: len(data) // 2],
    "zeroed": lambda data: bytes(len(data)),
    "not text": lambda data: b"\xff\xfe\xfd" + data,
    "other JSON": lambda data: b"[1]",
    "a digit changed": lambda data: data.replace(b"9.0", b"8.0"),
    "the seed changed": lambda data: data.replace(b'"seed": 1', b'"seed": 3'),
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize(("name", "lost"), [(SAMPLE, [1]), (MANIFEST, [])])
def test_damage_costs_only_the_damaged_file(stored, name, lost, damage):
    damaged = DAMAGE[damage]((stored / name).read_bytes())
    (stored / name).write_bytes(damaged)
    with pytest.warns(UserWarning, match=f"left out: {name}"):
        assert len(Ensemble.load(stored)) == 3 - len(lost)
    with pytest.raises(ValueError, match="seed was 1"):
        run(toy, 3, seed=2, directory=stored)
    with pytest.warns(UserWarning, match=f"set aside: {name}") as warned:
        assert resume(stored) == lost
    assert warned[0].filename == __file__
    assert (stored / f"{name}.damaged-1").read_bytes() == damaged
    assert bits(Ensemble.load(stored).samples) == expected(1, 3)


def test_a_lost_manifest_is_recovered_from_the_samples(stored):
    manifest = (stored / MANIFEST).read_bytes()
    (stored / MANIFEST).unlink()
    assert resume(stored, 4) == [3]
    assert (stored / MANIFEST).read_bytes() == manifest


def test_a_sample_under_another_name_is_not_counted_twice(stored):
    shutil.copy(stored / SAMPLE, stored / "cmp-sample-000003.json")
    with pytest.warns(UserWarning, match="000003"):
        assert resume(stored, 4) == [3]


def test_samples_copied_in_count_only_if_they_are_of_the_same_run(stored, tmp_path):
    for seed in (1, 2):
        run(toy, 4, seed=seed, directory=tmp_path / str(seed))
    shutil.copy(tmp_path / "1" / "cmp-sample-000003.json", stored)
    assert resume(stored, 4) == []
    shutil.copy(tmp_path / "2" / SAMPLE, stored)
    for call in (Ensemble.load, resume):
        with pytest.raises(ValueError, match=f"mixes two runs.*{SAMPLE}, seed was 1 and is now 2"):
            call(stored)


@pytest.mark.parametrize("name", [MANIFEST, SAMPLE])
def test_a_newer_format_is_refused_and_left_alone(stored, name):
    (stored / name).write_text('{"format": "gt_cmp run", "version": 4}')
    before = snapshot(stored)
    for call in (Ensemble.load, resume):
        with pytest.raises(ValueError, match=r"format version 4.*upgrade gt_cmp"):
            call(stored)
    assert snapshot(stored) == before


def test_unrelated_files_stay_and_our_own_scraps_go(tmp_path):
    for name in ["run.json", "cmp-sample-1.json", ".partial-0123abcd-figure.png"]:
        (tmp_path / name).write_text("mine")
    before = snapshot(tmp_path)
    scrap = tmp_path / f".partial-0123abcd-{SAMPLE}"
    scrap.write_text("{")
    for path in tmp_path.iterdir():
        os.utime(path, (0, time.time() - 25 * 3600))
    run(toy, 2, directory=tmp_path)
    assert before.items() < snapshot(tmp_path).items()
    assert not scrap.exists()


def test_a_full_disk_loses_nothing(stored, monkeypatch):
    room = iter([True, True])  # For the manifest and one sample.

    def fsync(descriptor):
        if not next(room, False):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fsync)
        with pytest.raises(OSError, match=r"No space left.*cmp-sample-000004") as caught:
            resume(stored, 6)
    assert bits(caught.value.finished.samples) == expected(1, 5)
    assert not list(stored.glob(".partial*"))
    assert resume(stored, 6) == [4, 5]


def test_a_second_thread_is_kept_out(tmp_path):
    experiment = Scripted(tmp_path / "log", hold=[0])
    with ThreadPoolExecutor(1) as thread:
        first = thread.submit(run, experiment, 1, seed=1, directory=tmp_path / "run")
        wait_until(experiment.pids)
        try:
            with pytest.raises(BlockingIOError, match="in use by another run"):
                run(toy, 1, directory=tmp_path / "run")
        finally:
            experiment.release()
    assert bits(first.result().samples) == expected(1, 1)
    assert len(run(experiment, 2, directory=tmp_path / "run")) == 2


def test_a_file_system_without_locks_will_do(stored, monkeypatch):
    def lockf(*arguments):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.lockf", lockf)
    scrap = stored / f".partial-0123abcd-{SAMPLE}"
    scrap.touch()
    assert resume(stored, 4) == [3]
    assert scrap.exists()  # Another run may be writing it.


@pytest.fixture
def locks_hold_on_one_node(monkeypatch):
    """Every lock is granted, as it is to each node under NFS's nolock or Lustre's localflock."""
    monkeypatch.setattr("gt_cmp.ensemble._store.directory.locked", lambda path: nullcontext())


@pytest.mark.usefixtures("locks_hold_on_one_node")
def test_a_run_on_another_node_leaves_a_file_in_progress_alone(stored, monkeypatch):
    fsync, interrupted = os.fsync, []

    def second_run_starts(descriptor):
        if not interrupted and list(stored.glob(".partial-*sample*")):
            interrupted.append(True)
            assert resume(stored, 5) == [3, 4]
        fsync(descriptor)

    monkeypatch.setattr(os, "fsync", second_run_starts)
    assert resume(stored, 4) == [3]
    assert interrupted
    assert bits(Ensemble.load(stored).samples) == expected(1, 5)


@pytest.mark.usefixtures("locks_hold_on_one_node")
def test_runs_of_two_seeds_on_two_nodes_do_not_overwrite_each_other(tmp_path):
    class Overtaken(Inline):
        def submit(self, *call):
            run(toy, 1, seed=2, directory=tmp_path)
            return super().submit(*call)

    with pytest.raises(BlockingIOError, match="in use by another run") as caught:
        cmp_ensemble(toy, 1, seed=1, executor=Overtaken(), directory=tmp_path)
    assert bits(caught.value.finished.samples) == expected(1, 1)
    assert bits(Ensemble.load(tmp_path).samples) == expected(2, 1)


def test_loading_what_is_not_a_run(tmp_path):
    with pytest.raises(FileNotFoundError, match="nowhere"):
        Ensemble.load(tmp_path / "nowhere")
    with pytest.raises(ValueError, match="holds no finished sample"):
        Ensemble.load(tmp_path)


def test_a_script_resumes_in_a_new_process_after_it_was_tidied(tmp_path):
    head = "import sys\nfrom ensemble_toys import run, toy\nKINDS = {'a', 'b', 'c', 'd'}\n"
    tail = "print(len(run(f, int(sys.argv[1]), directory='run')))\n"
    versions = [
        "def f(rng): return toy(rng, scale=len(KINDS) + ('x' in {'x', 'y', 'z'}))\n",
        "# Tidied.\n\ndef f(rng):\n    'Documented.'\n    return toy(\n"
        "        rng, scale=len(KINDS) + ('x' in {'x', 'y', 'z'})\n    )\n",
    ]
    for samples, body in enumerate(versions, start=1):
        (tmp_path / f"script{samples}.py").write_text(head + body + tail)
        assert output_of(f"script{samples}.py", samples, cwd=tmp_path) == f"{samples}\n"
    script = head + versions[0] + tail.replace("'run'", "'typed'")
    for samples in (1, 2):  # Each process orders its sets in its own way.
        assert output_of("-c", script, samples, cwd=tmp_path) == f"{samples}\n"
