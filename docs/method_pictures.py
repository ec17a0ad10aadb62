"""The pictures of the three methods. Each runs the package's own code on one path, and watches."""

from unittest.mock import patch

import numpy as np
from graph_tool.generation import lattice
from matplotlib import pyplot
from matplotlib.patches import Arc

import gt_cmp
from gt_cmp._engine.arguments import read_model
from gt_cmp._engine.cells import OPEN, Cells
from gt_cmp.hierarchy._methods import by_distance, by_events
from gt_cmp.hierarchy._methods.clocks import FallingKa
from gt_cmp.hierarchy._methods.front import Front

MASS = [3, 0, 3, 0, 0, 2, 0, 0, 6]
NAMES = {0: "A", 2: "B", 5: "C", 8: "D"}
COLOURS = {0: "#0072b2", 2: "#56b4e9", 5: "#009e73", 8: "#e69f00"}
BACKING = {"color": "white", "pad": 1}


def draw(ax, rows):
    """Each row is a title, the vertices that each source covers, and arcs with their captions."""
    for row, (title, covered, arcs) in enumerate(rows):
        y = -1.5 * row
        ax.text(-0.7, y, title, ha="right", va="center")
        ax.plot(range(len(MASS)), [y] * len(MASS), "o-", color="grey", ms=4, lw=1)
        depth = np.zeros(len(MASS), int)
        for source, vertices in sorted(covered.items()):
            depth[vertices] = level = depth[vertices].max() + 1
            for vertex in vertices:
                ax.hlines(
                    y - 0.17 - 0.16 * level, vertex - 0.5, vertex + 0.5, COLOURS[source], lw=4
                )
        for vertex, name in NAMES.items():
            ax.plot(vertex, y, "o", ms=14, mfc="white", mec=COLOURS[vertex], mew=2)
            ax.text(vertex, y, name, ha="center", va="center_baseline", size=9)
        for one, other, caption in arcs:
            middle = (one + other) / 2
            ax.add_patch(Arc((middle, y + 0.22), abs(one - other), 0.6, theta2=180))
            ax.text(middle, y + 0.52, caption, ha="center", va="center", size=9, bbox=BACKING)
    ax.set(xlim=(-3.2, 8.7), ylim=(y - 0.8, 0.8))
    ax.set_axis_off()


def grouped(sources):
    return {s: np.flatnonzero(sources == s) for s in NAMES if (sources == s).any()}


def figure(rows, panels=1):
    size = 3 + 2.6 * panels, 0.2 + 0.68 * rows
    return pyplot.subplots(1, panels, figsize=size, layout="constrained")[1]


def rounds():
    rows, grow = [], Cells.grow

    def watch(cells, horizon):
        grow(cells, horizon)
        source = np.where(cells.cluster == OPEN, -1, cells.source)
        arcs = [(source[u], source[v], f"{d:g}") for u, v, d in zip(*cells.contacts, strict=True)]
        rows.append((f"round {len(rows) + 1}", grouped(source), arcs))

    with patch.object(Cells, "grow", watch):
        gt_cmp.cmp_partition(lattice([len(MASS)]), 1, mass=MASS)
    draw(figure(len(rows)), rows)


def distances():
    rows, links = {}, Front.links

    def watch(front, length):
        found = links(front, length)
        arcs = [(u, v, f"{-time:.2g}") for u, v, time in zip(*found, strict=True) if time < np.inf]
        held = np.where(front._time[front._held] < np.inf, front._held, -1)
        rows[length] = f"distance {length}", grouped(held), arcs
        return found

    # So small a graph would be handed over to the method by events.
    with (
        patch.object(Front, "links", watch),
        patch.object(by_distance, "_events_are_quicker") as quicker,
    ):
        quicker.return_value = False
        gt_cmp.cmp_hierarchy(lattice([len(MASS)]), mass=MASS)
    draw(figure(len(rows)), list(rows.values()))


def events():
    g, values = lattice([len(MASS)]), [2, 1.5, 1]
    model = read_model(g, gt_cmp.Algebraic(1), MASS, None, g.new_ep("double", val=1), "sum")
    ground = by_events.Ground(model.network.neighbour_lists(), [0] * len(MASS), MASS)
    kinds = {"whole ranges": by_events.WholeRanges, "half ranges": by_events.HalfRanges}
    for ax, (title, kind) in zip(figure(len(values), 2), kinds.items(), strict=True):
        run, rows = kind(ground, FallingKa(model), lambda: None), []
        run._ahead = 1  # Searching a little further only saves time.
        for vertex in sorted(NAMES, key=lambda v: -MASS[v]):
            run.run_until(-MASS[vertex])
            run.activate(vertex, 1)
        for k_a in values:
            run.run_until(-k_a + 1e-6)
            merges = np.reshape(run.links, (-1, 3))
            arcs = [(u, v, "merge") for u, v, time in merges if np.isclose(time, -k_a)]
            rows.append((f"$k_a$ = {k_a}", settled(run), arcs))
        draw(ax, rows)
        ax.set_title(title, x=0.6)


def settled(run):
    """The vertices that each search has settled, by the first member of its cluster."""
    leader, covered = run._leaders[0], {}
    for cluster in {run._cluster_of[vertex] for vertex in NAMES}:
        front = cluster.front
        if isinstance(run, by_events.WholeRanges):
            labels = {} if cluster is leader else cluster.labels
        elif cluster is leader:
            labels = dict(enumerate(run._labels.from_leader))
            front = run._followers[0].out_of_reach
        else:
            labels = {v: here.get(cluster, np.inf) for v, here in enumerate(run._labels._at)}
        if vertices := [v for v, d in labels.items() if d < np.inf and (d, v) not in front]:
            covered[cluster.members[0]] = vertices
    return covered
