"""The limits on memory heed ulimit and the cgroup, and refuse at once."""

import gzip
import resource
import sys
from pathlib import Path

import numpy as np
import pytest
from reading import read

from gt_cmp.readers import _read
from gt_cmp.readers.containers import _compression, _limits

DECLARED = "%%MatrixMarket matrix coordinate pattern symmetric\n20000000 20000000 1\n2 1\n"


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces ulimit -v.")
def test_ulimit():
    before = resource.getrlimit(resource.RLIMIT_AS)
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + 2**28, before[1]))
    try:
        with pytest.raises(ValueError, match=r"net, line 2: the 20000000 declared .* ulimit -v"):
            read(DECLARED)
    finally:
        resource.setrlimit(resource.RLIMIT_AS, before)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (DECLARED, "declared vertices"),
        ("1 2\n" * 2**18, "its rows"),
        ("1 2\n" * 2**21, "holds more"),
    ],
    ids=range(3),
)
def test_the_cgroup(content, cause, monkeypatch):
    monkeypatch.setattr(_limits, "memory_headrooms", lambda: [2**23])
    with pytest.raises(ValueError, match=f"net.*{cause}.*job or container"):
        read(content)


@pytest.mark.parametrize(
    "piece", [b"1 2\n" * 2**18, np.random.default_rng(1).bytes(2**13) * 2**7], ids="ab"
)
def test_a_hopeless_file_is_refused_after_its_first_part(piece, monkeypatch):
    def spy(*arguments):
        for block in unpacked_blocks(*arguments):
            sizes.append(len(block))
            yield block

    unpacked_blocks, sizes = _compression.unpacked_blocks, []
    monkeypatch.setattr(_compression, "unpacked_blocks", spy)
    monkeypatch.setattr(_limits, "RATIO_APPLIES_FROM", 2**23)
    monkeypatch.setattr(_limits, "memory", lambda: 2**28)
    # Far longer than gzip's read-ahead, which is 128 KiB from Python 3.12 on.
    member = gzip.compress(piece)
    with pytest.raises(ValueError, match="net: holds more than the limit"):
        read(member * (2**24 // len(member)))
    assert sum(sizes) <= 2**24


def test_running_out_all_the_same_names_the_file(monkeypatch):
    monkeypatch.setattr(_read, "build_graph", lambda *_: bytes(2**62))
    with pytest.raises(ValueError, match="net: reading it takes more memory than"):
        read("1 2\n")
