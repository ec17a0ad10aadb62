"""A real scheduler and two workers on the loopback address, started as the manual says."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from ensemble_toys import Scripted, bits, expected, python, toy, wait_until
from graph_tool.generation import lattice

from gt_cmp import Ensemble, cmp_ensemble
from gt_cmp.ensemble import SampleError
from gt_cmp.ensemble._workers.packing import pack

distributed = pytest.importorskip("distributed")

# Without the dashboard, Dask still serves HTTP, by default on every interface.
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def test_a_cluster_that_loses_a_worker_and_then_its_scheduler(tmp_path):
    file = tmp_path / "scheduler.json"
    with ExitStack() as stack:
        thread = stack.enter_context(ThreadPoolExecutor(1))

        def dask(*arguments):
            command = ["-m", "dask", *arguments, "--scheduler-file", file, *LOOPBACK]
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            return stack.enter_context(python(*command, cwd=tmp_path, **quiet))

        scheduler = dask("scheduler", "--port", "0")
        options = ["--nthreads", "1", "--no-nanny", "--local-directory", tmp_path]
        workers = {worker.pid: worker for worker in [dask("worker", *options) for _ in range(2)]}
        wait_until(file.exists)
        client = stack.enter_context(distributed.Client(scheduler_file=str(file), timeout=120))
        client.wait_for_workers(2, timeout=120)

        experiment = Scripted(tmp_path / "log", hold=range(8))
        call = thread.submit(
            cmp_ensemble, experiment, 8, seed=4, executor=client, directory=tmp_path / "run"
        )
        wait_until(lambda: set(experiment.pids()) == set(workers))
        victim = workers[experiment.pids()[0]]
        victim.kill()
        victim.wait()
        experiment.release()
        assert bits(call.result(timeout=120).samples) == expected(4, 8)
        assert len(experiment.pids()) == 9
        assert bits(Ensemble.load(tmp_path / "run").samples) == expected(4, 8)

        with pytest.raises(SampleError, match="sample 1 failed: KeyError"):
            cmp_ensemble(Scripted(tmp_path / "failing", fail=[1]), 4, executor=client)
        again = cmp_ensemble(lambda rng: toy(rng), 3, seed=4, executor=client)
        assert bits(again.samples) == expected(4, 3)

        experiment = Scripted(tmp_path / "held", hold=[0])
        call = thread.submit(cmp_ensemble, experiment, 1, executor=client)
        wait_until(experiment.pids)
        scheduler.kill()
        with pytest.raises(SampleError, match="sample 0 failed"):
            call.result(timeout=120)
    with pytest.raises(ValueError, match="client that was closed"):
        cmp_ensemble(toy, 1, executor=client)


def test_a_held_graph_travels_to_each_worker_once_and_its_model_is_built_once(tmp_path):
    g = lattice([150, 150])
    size = len(pack(g).data)

    def experiment(rng):
        (tmp_path / str(os.getpid())).touch()
        wait_until(lambda: len(list(tmp_path.glob("[0-9]*"))) == 2)  # Both must take part.
        (model,) = sys.modules["gt_cmp.ensemble._workers.kept"].kept._things.values()
        first = vars(sys).setdefault("first_model", model)
        return {"same": model is first is not g, "x": g.num_edges() + rng.random()}

    def passed_on(dask_worker):
        return dask_worker.transfer_outgoing_bytes_total

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
    options |= {
        "worker_dashboard_address": "127.0.0.1:0",
        "local_directory": str(tmp_path / "dask"),
    }
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        ensemble = cmp_ensemble(experiment, 40, seed=1, executor=client)
        streams = cluster.scheduler.stream_comms.values()
        from_scheduler = sum(stream.byte_count for stream in streams)
        between_workers = sum(client.run(passed_on).values())
    assert ensemble.mean["same"] == 1
    assert 1.5 * size < from_scheduler + between_workers < 2.5 * size
