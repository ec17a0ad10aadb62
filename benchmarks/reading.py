"""Time and memory of read_network on an edge list, against load_graph_from_csv.

    python benchmarks/reading.py [EDGES] [--against FOLDER]

A large file is read once, in a process of its own, so that its peak memory can be told. Small
files show the fixed cost of finding a layout, as the median of 50 readings. With --against,
each file is also read by the gt_cmp in FOLDER, a checkout of another version.
"""

import argparse
import sys
import tempfile
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import graph_tool
import numpy as np
from common import peak_gib, print_machine, seconds, verdict

# The header and a row. Without a header, the ends among three columns are judged by their values.
TABLES = {
    "integers": ("", "{},{}\n"),
    "a time, no header": ("", "{} {} {}\n"),
    "a third column": ("# A comment\r\nfrom\tto\tweight\r\n", "{}\t{}\t0.5\r\n"),
    "names, weights": ("Source;Target;Weight\r\n", "v{};v{};0,5\r\n"),
}
THEIRS = {"load_graph_from_csv": {}, "load_graph_from_csv, hashed=False": {"hashed": False}}


def write_edges(path: Path, edges: int, header: str, row: str) -> None:
    """Random edges of mean degree 20."""
    rng = np.random.default_rng(1)
    with path.open("w") as file:
        file.write(header)
        for start in range(0, edges, 100_000):
            ends = rng.integers(max(edges // 10, 2), size=(min(100_000, edges - start), 2))
            numbered = enumerate(ends.tolist(), start)
            file.writelines(row.format(*pair, i // 20) for i, pair in numbered)


def read(reader: str, path: Path, checkout: Path | None) -> tuple[float, float]:
    if checkout:
        sys.path.insert(0, str(checkout))
    from gt_cmp import read_network

    load = partial(graph_tool.load_graph_from_csv, **THEIRS.get(reader, {}))
    load = load if reader in THEIRS else read_network
    warnings.simplefilter("ignore", UserWarning)
    before = peak_gib()
    return seconds(lambda: load(str(path)), repeats=1), peak_gib() - before


def read_small(path: Path, checkout: Path | None) -> float:
    read("read_network", path, checkout)
    from gt_cmp import read_network

    return seconds(lambda: read_network(path), repeats=50)


def report_small(path: Path, against: Path | None) -> None:
    for kind, layout in TABLES.items():
        for edges in (200, 1000):
            write_edges(path, edges, *layout)
            times = []
            for checkout in [None, against] if against else [None]:
                with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                    times.append(1000 * pool.submit(read_small, path, checkout).result())
            other = f", the other version {times[1]:.1f} ms" if against else ""
            print(f"{f'{edges} edges, {kind}':35} {times[0]:5.1f} ms{other}", flush=True)


def measure(
    reader: str, path: Path, label: str, checkout: Path | None = None
) -> tuple[float, float]:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        time, memory = pool.submit(read, reader, path, checkout).result()
    print(f"{reader:35} {label:35} {time:7.2f} s {memory:6.2f} GiB", flush=True)
    return time, memory


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("edges", nargs="?", type=float, default=1e7, help="default: 1e7")
    parser.add_argument("--against", type=Path, metavar="FOLDER", help="another version's checkout")
    args = parser.parse_args()
    edges = int(args.edges)
    if args.against and not (args.against / "gt_cmp").is_dir():
        parser.error(f"{args.against} holds no gt_cmp")
    print_machine()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.csv")
        report_small(path, args.against)
        for kind, layout in TABLES.items():
            write_edges(path, edges, *layout)
            label = f"{edges} edges, {kind}"
            result = measure("read_network", path, label)
            if args.against:
                ratio = result[0] / measure("the other version", path, label, args.against)[0]
                print(f"time against the other version: {ratio:.2f} {verdict(ratio, 1.1)}")
            if kind == "integers":
                ours, theirs = result, [measure(name, path, label) for name in THEIRS]
        write_edges(path, edges // 4, *TABLES["integers"])
        quarter = measure("read_network", path, f"{edges // 4} edges, integers")

    ratio = ours[0] / min(time for time, _ in theirs)
    print(f"time against the faster load_graph_from_csv: {ratio:.2f} {verdict(ratio, 1)}")
    # Linear growth gives 4, and sorting and cache misses add a little; quadratic would give 16.
    for name, whole, part in zip(("time", "memory"), ours, quarter, strict=True):
        if part > 0:
            print(f"{name} for 4 times the edges: {whole / part:.2f} {verdict(whole / part, 6)}")


if __name__ == "__main__":
    main()
