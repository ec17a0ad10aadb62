"""Time and memory of read_network on an edge list, against load_graph_from_csv.

    python benchmarks/reading.py [EDGES] [--against FOLDER] [--nodes-only]

A large file is read once, in a process of its own, so that its peak memory can be told. Small
files show the fixed cost of finding a layout, as the median of 50 readings. With --against,
each file is also read by the gt_cmp in FOLDER, a checkout of another version.

A table of 400,000 vertices is read as `nodes` of as many edges, beside a script that builds the
same graph with pandas, if that is installed.
"""

import argparse
import sys
import tempfile
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.util import find_spec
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
NODES = 400_000
# How a town is written. Only plain ASCII takes the quick way through numpy's parser.
TOWNS = {"plain names": "Town {}", "quotes and accents": '"Mühle {}, Nord"'}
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


def write_towns(folder: Path, rows: int, name: str) -> tuple[Path, Path]:
    """Random edges, and their vertices in another order."""
    rng = np.random.default_rng(1)
    edges, nodes = folder / "roads.csv", folder / "towns.csv"
    ends = rng.integers(rows, size=(rows, 2)).tolist()
    edges.write_text("source,target\n" + "".join(f"{u},{v}\n" for u, v in ends))
    columns = rng.permutation(rows), rng.uniform(6, 15, rows), rng.uniform(47, 55, rows)
    towns = zip(*columns, (100 * rng.pareto(1.2, rows)).astype(int), strict=True)
    row = "{0}," + name.format("{0}") + ",{1:.5f},{2:.5f},{3}\n"
    lines = "".join(row.format(*town) for town in towns)
    nodes.write_text("id,town,lon,lat,people\n" + lines, encoding="utf-8")
    return edges, nodes


def with_pandas(edges: Path, nodes: Path) -> graph_tool.Graph:
    """What a user would write for the same graph."""
    import pandas as pd

    roads, towns = pd.read_csv(edges), pd.read_csv(nodes, index_col="id")
    ends = np.column_stack([towns.index.get_indexer(roads[end]) for end in ("source", "target")])
    ends = ends[(ends[:, 0] != ends[:, 1]) & ~pd.DataFrame(np.sort(ends)).duplicated()]
    g = graph_tool.Graph(directed=False)
    g.add_vertex(len(towns))
    g.add_edge_list(ends)
    g.vp["name"] = g.new_vp("string", vals=towns.index.astype(str))
    g.vp["town"] = g.new_vp("string", vals=towns["town"])
    for name, kind in ("lon", "double"), ("lat", "double"), ("people", "int64_t"):
        g.vp[name] = g.new_vp(kind, vals=towns[name].to_numpy())
    return g


def time_nodes(edges: Path, nodes: Path, checkout: Path | None) -> tuple[float, float]:
    """Our time and that of the script, which must give the same graph."""
    if checkout:
        sys.path.insert(0, str(checkout))
    from gt_cmp import read_network

    warnings.simplefilter("ignore", UserWarning)
    jobs = partial(read_network, edges, nodes=nodes), partial(with_pandas, edges, nodes)
    ours, theirs = (job() for job in jobs)
    same_maps = all(list(ours.vp[name]) == list(theirs.vp[name]) for name in theirs.vp)
    if not same_maps or not np.array_equal(ours.get_edges(), theirs.get_edges()):
        raise ValueError("the script and read_network give different graphs")
    rounds = [[seconds(job, 1) for job in jobs] for _ in range(3)]
    return tuple(np.median(rounds, axis=0))


def report_nodes(folder: Path, against: Path | None) -> None:
    if find_spec("pandas") is None:
        print("a table of vertices: left out, since the script beside it needs pandas")
        return
    for kind, name in TOWNS.items():
        files = write_towns(folder, NODES, name)
        for checkout in [None, against] if against else [None]:
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                ours, theirs = pool.submit(time_nodes, *files, checkout).result()
            ratio, who = ours / theirs, "the other version" if checkout else "read_network"
            print(
                f"{NODES} edges and vertices, {kind}: {who} {ours:.2f} s, pandas {theirs:.2f} s, "
                f"ratio {ratio:.2f} {verdict(ratio, 4)}",
                flush=True,
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("edges", nargs="?", type=float, default=1e7, help="default: 1e7")
    parser.add_argument("--against", type=Path, metavar="FOLDER", help="another version's checkout")
    parser.add_argument("--nodes-only", action="store_true", help="only the table of vertices")
    args = parser.parse_args()
    edges = int(args.edges)
    if args.against and not (args.against / "gt_cmp").is_dir():
        parser.error(f"{args.against} holds no gt_cmp")
    print_machine()
    with tempfile.TemporaryDirectory() as folder:
        report_nodes(Path(folder), args.against)
        if args.nodes_only:
            return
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
