"""The limits on CPUs and memory that bind this process and those that it starts."""

import math
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_MEMBERSHIP = Path("/proc/self/cgroup")
_CGROUPS = Path("/sys/fs/cgroup")
_OWN_PAGES = Path("/proc/self/statm")

# The limit, the usage, and the part of the usage that is cache: in cgroup v2, then v1. Beyond
# memory.high a process is not killed, but all but stopped.
_MEMORY_FILES = [
    ("memory.max", "memory.current", ("active_file", "inactive_file")),
    ("memory.high", "memory.current", ("active_file", "inactive_file")),
    (
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        ("total_active_file", "total_inactive_file"),
    ),
]
_QUOTA_FILES = [("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us")]


def cpu_quotas() -> Iterator[int]:
    """Yield the number of CPUs that each limit allows."""
    yield from _slurm_cpus()
    for group in _groups("cpu"):
        for names in _QUOTA_FILES:
            # "No limit" is a missing file, the word "max", or -1.
            with suppress(OSError, ValueError):
                quota, period = map(int, " ".join((group / n).read_text() for n in names).split())
                if quota > 0:
                    yield math.ceil(quota / period)


def memory_headrooms() -> Iterator[int]:
    """Yield the bytes that are left under each limit."""
    # Slurm counts in MiB, and by default leaves it to the job to keep to them.
    per_cpu = [size * min(_slurm_cpus(), default=1) for size in _slurm("SLURM_MEM_PER_CPU")]
    per_node = [size / _slurm_tasks() for size in _slurm("SLURM_MEM_PER_NODE")]
    for size in (*per_node, *per_cpu):
        yield max(0, int(size * 2**20) - _resident_bytes())
    for group in _groups("memory"):
        for limit, usage, caches in _MEMORY_FILES:
            with suppress(OSError, ValueError):
                headroom = int((group / limit).read_text()) - int((group / usage).read_text())
                with suppress(OSError):
                    rows = map(str.split, (group / "memory.stat").read_text().splitlines())
                    headroom += sum(int(size) for name, size in rows if name in caches)
                yield headroom


def _slurm_cpus() -> list[int]:
    shares = [max(1, cpus // _slurm_tasks()) for cpus in _slurm("SLURM_CPUS_ON_NODE")]
    return _slurm("SLURM_CPUS_PER_TASK") + shares


def _slurm_tasks() -> int:
    """Return the number of tasks that share the job's part of this node."""
    # Only srun sets the first. A batch script has the whole part, unless it takes one task's CPUs.
    names = ["SLURM_STEP_TASKS_PER_NODE"]
    if _slurm("SLURM_CPUS_PER_TASK"):
        names += ["SLURM_TASKS_PER_NODE", "SLURM_NTASKS_PER_NODE"]
    text = next(filter(None, map(os.environ.get, names)), "")
    # "4(x2),3" stands for 4, 4 and 3 tasks on the nodes in order.
    runs = re.findall(r"([1-9]\d*)(?:\(x(\d+)\))?", text)
    counts = [int(tasks) for tasks, nodes in runs for _ in range(int(nodes or 1))]
    node = os.environ.get("SLURM_NODEID", "")
    is_known = node.isdecimal() and int(node) < len(counts)
    return counts[int(node)] if is_known else max(counts, default=1)


def _slurm(variable: str) -> list[int]:
    """Return the limit that `variable` sets, if any. A memory of 0 means all of the node's."""
    text = os.environ.get(variable, "")
    return [int(text)] if text.isdecimal() and int(text) else []


def _resident_bytes() -> int:
    try:
        return int(_OWN_PAGES.read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        return 0


def _groups(controller: str) -> Iterator[Path]:
    """Yield the folders of this process's cgroup and of those above it, which bind it too."""
    try:
        lines = _MEMBERSHIP.read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, path = line.split(":", 2)
        if not controllers:
            mounts = [_CGROUPS]
        elif controller in controllers.split(","):
            # The name of a mount may list its controllers in another order, or only one of them.
            mounts = [m for m in _CGROUPS.glob("*") if controller in m.name.split(",")]
        else:
            continue
        group = Path(path.lstrip("/"))
        yield from (mount / level for mount in mounts for level in (group, *group.parents))
