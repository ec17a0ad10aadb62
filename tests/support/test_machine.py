"""Slurm's limits, which by default no cgroup enforces, and those of cgroups."""

import os

import psutil
import pytest

from gt_cmp._support import machine
from gt_cmp.ensemble._workers.capacity import default_workers

MIB = 2**20


@pytest.fixture
def job(monkeypatch, tmp_path):
    """Set Slurm's variables, for a process of 256 pages on a large node without cgroups."""
    memory = psutil.virtual_memory()._replace(available=2**40)
    monkeypatch.setattr("loky.cpu_count", lambda: 64)
    monkeypatch.setattr("psutil.virtual_memory", lambda: memory)
    monkeypatch.setattr(machine, "_MEMBERSHIP", tmp_path / "absent")
    monkeypatch.setattr(machine, "_OWN_PAGES", tmp_path / "statm")
    (tmp_path / "statm").write_text("9999 256 1 1 0 1 0\n")
    for name in [name for name in os.environ if name.startswith("SLURM_")]:
        monkeypatch.delenv(name)

    def job(**variables):
        for name, value in variables.items():
            monkeypatch.setenv(f"SLURM_{name.upper()}", str(value))

    return job


@pytest.mark.parametrize(
    ("variables", "workers"),
    [
        ({}, 64),
        ({"cpus_on_node": 8}, 8),
        ({"cpus_on_node": 8, "cpus_per_task": 2}, 2),
        ({"cpus_on_node": 8, "mem_per_node": 3200}, 3),
        ({"cpus_on_node": 8, "mem_per_node": 0}, 8),
        ({"cpus_per_task": 8, "mem_per_cpu": 550}, 4),
        ({"cpus_per_task": "", "mem_per_node": "lots"}, 64),
        ({"cpus_on_node": 32, "mem_per_node": 12800, "step_tasks_per_node": 4}, 3),
        ({"cpus_on_node": 8, "step_tasks_per_node": 4}, 2),
        ({"cpus_on_node": 2, "step_tasks_per_node": 4}, 1),
        ({"cpus_on_node": 32, "mem_per_cpu": 550, "step_tasks_per_node": 4}, 4),
        ({"mem_per_node": 12800, "step_tasks_per_node": "4(x2),2", "nodeid": 1}, 3),
        ({"mem_per_node": 12800, "step_tasks_per_node": "4(x2),2", "nodeid": 2}, 6),
        ({"mem_per_node": 12800, "step_tasks_per_node": "2,4(x2)"}, 3),
        ({"mem_per_node": 12800, "step_tasks_per_node": "0", "nodeid": 7}, 12),
        ({"mem_per_node": 12800, "tasks_per_node": 4, "cpus_per_task": 8}, 3),
        ({"mem_per_node": 12800, "ntasks_per_node": 4, "cpus_per_task": 8}, 3),
        # A batch script that starts no tasks, and a step of one task, have it all.
        ({"mem_per_node": 12800, "tasks_per_node": 4, "cpus_on_node": 32}, 12),
        ({"mem_per_node": 12800, "tasks_per_node": 4, "step_tasks_per_node": 1}, 12),
    ],
)
def test_a_job_keeps_to_its_cpus_and_memory(job, variables, workers):
    job(**variables)
    assert default_workers(800 * MIB) == workers


def test_the_headroom_leaves_out_what_this_process_holds(job):
    job(mem_per_node=100)
    assert list(machine.memory_headrooms()) == [100 * MIB - 256 * os.sysconf("SC_PAGE_SIZE")]


@pytest.fixture
def cgroups(job, monkeypatch, tmp_path):
    def cgroups(membership, files):
        for name, text in {"membership": membership, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")
        monkeypatch.setattr(machine, "_MEMBERSHIP", tmp_path / "membership")
        monkeypatch.setattr(machine, "_CGROUPS", tmp_path)

    return cgroups


@pytest.mark.parametrize("mount", ["cpu,cpuacct", "cpuacct,cpu", "cpu"])
def test_a_mount_may_name_its_controllers_in_any_order(cgroups, mount):
    files = {f"{mount}/job/cpu.cfs_quota_us": 250, f"{mount}/job/cpu.cfs_period_us": 100}
    cgroups("5:cpuset:/job\n4:cpuacct,cpu:/job/step", files | {"cpuset/job/cpu.max": "1 1"})
    assert list(machine.cpu_quotas()) == [3]


@pytest.mark.parametrize(
    ("high", "most", "room"), [(500, "max", 430), (500, 900, 430), ("max", 900, 830)]
)
def test_the_lower_of_memory_high_and_memory_max_binds(cgroups, high, most, room):
    files = {"high": high, "max": most, "current": 100, "stat": "anon 70\ninactive_file 30"}
    cgroups("0::/job/step", {f"job/memory.{name}": text for name, text in files.items()})
    assert min(machine.memory_headrooms()) == room
