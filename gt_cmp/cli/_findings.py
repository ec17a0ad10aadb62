"""What a hierarchy shows, in words: where clusters become one, which leads, and its core.

Each rule is stated in docs/hierarchy.rst.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np

import gt_cmp

from ._messages import counted, exact, vertex_text

Merge: TypeAlias = tuple[Any, Any]  # a branch, and the one that it joins

# A merge is minor if the largest cluster has over this many times the vertices of its smaller side.
_MINOR = 10


class Remark(NamedTuple):
    label: str
    text: str
    k_a: float | None = None  # where a picture should point

    def title(self) -> str:
        """The text for a picture: on two lines, and with its k_a to four digits."""
        text = self.text.replace(", ", ",\n", 1)
        if self.k_a is None or (short := float(f"{self.k_a:.4g}")) == self.k_a:
            return text
        return text.replace(f"= {exact(self.k_a)}", f"≈ {exact(short)}")


class _Sizes(NamedTuple):
    """Numbers of vertices at each k_a, from the first merge down."""

    k_a: Any
    largest: Any
    second: Any
    active: Any


def summarise(
    hierarchy: "gt_cmp.Hierarchy", coreness: Any, count: int
) -> tuple[list[object], Remark]:
    """The lines and tables of the summary, and its headline."""
    g, grid, levels = hierarchy.graph, hierarchy.grid, hierarchy.levels
    lines: list[object] = []
    if grid is not None:
        lines.append(f"grid     {_span(grid)}; the summary knows no other k_a")
    if not len(levels):
        where = "" if grid is None else " on this grid"
        nothing = Remark("levels", f"no clusters merge{where}")
        return [*lines, f"levels   none: {nothing.text}"], nothing

    merges = _largest_merges(hierarchy, count)
    findings = _findings(hierarchy, merges)
    lines.append(f"levels   clusters merge at {_span(levels)}")
    lines += [f"{finding.label:9}{finding.text}" for finding in findings]
    if merges:
        lines += ["", _merge_table(g, merges[:count])]
    return [*lines, "", *_core_table(g, coreness, count)], findings[0]


def _span(values: Any) -> str:
    if len(values) == 1:
        return f"k_a = {exact(values[0])}"
    return f"{len(values)} values of k_a, from {exact(values[-1])} down to {exact(values[0])}"


def _findings(hierarchy: "gt_cmp.Hierarchy", merges: list[Merge]) -> list[Remark]:
    """Sentences on a hierarchy with a level or more. The first is the headline."""
    sizes = _sizes(hierarchy)
    lead = _lead(sizes, *hierarchy.branches(1))
    if not merges:
        meet = "ever meet" if hierarchy.grid is None else "meet within this grid"
        return [*lead, Remark("merge", f"none: no two clusters of several vertices {meet}")]

    first, host = merges[0]
    size = first.sizes[-1]
    last = min((b for b, _ in merges if b.sizes[-1] == size), key=lambda b: b.join_level)
    if sizes.largest[sizes.k_a > last.join_level][-1] > _MINOR * size:
        return [*lead, Remark("merge", f"even the largest is minor: {_event(last)}")]
    merge = [Remark("merge", f"the largest merge is {_event(first)}", first.join_level)]
    whole = host.sizes[host.levels >= first.join_level][-1]
    if more := whole - size - first.into_size:
        text = f"the merged cluster has {whole} vertices, as it gains {more} more at the same k_a"
        merge.append(Remark("size", text))
    return [*merge, *lead]


def _event(branch: Any) -> str:
    sides = f"{branch.sizes[-1]} and {branch.into_size}"
    return f"at k_a = {exact(branch.join_level)}, where clusters of {sides} vertices become one"


def _largest_merges(hierarchy: "gt_cmp.Hierarchy", count: int) -> list[Merge]:
    """Merges of two clusters of several vertices, the one with the largest smaller side first.

    They are `count` or more if there are that many, and include all that tie with the first.
    """
    asked = count + 1
    while True:  # In a disconnected graph, many of the largest branches join nothing.
        branches = [branch for branch in hierarchy.branches(asked) if branch.sizes[-1] > 1]
        merges = [(b, branches[b.into]) for b in branches if b.into is not None]
        if len(branches) < asked:
            return merges
        if len(merges) >= count and branches[-1].sizes[-1] < merges[0][0].sizes[-1]:
            return merges
        asked *= 16


def _merge_table(g: Any, merges: list[Merge]) -> "gt_cmp.Table":
    merges = sorted(merges, key=lambda merge: -merge[0].join_level)
    return gt_cmp.Table(
        {
            "k_a": [exact(branch.join_level) for branch, _ in merges],
            "the cluster of": [vertex_text(g, branch.vertex) for branch, _ in merges],
            "vertices": [int(branch.sizes[-1]) for branch, _ in merges],
            "joins that of": [vertex_text(g, host.vertex) for _, host in merges],
            "which had": [branch.into_size for branch, _ in merges],
        }
    )


def _core_table(g: Any, coreness: Any, count: int) -> list[object]:
    """The vertices of the highest coreness, and how many more tie with the last of them."""
    inside = np.flatnonzero(coreness > 0)
    core = inside[np.argsort(-coreness[inside], kind="stable")[:count]]
    names, levels = [vertex_text(g, v) for v in core], [exact(coreness[v]) for v in core]
    table = gt_cmp.Table({"core vertex": names, "coreness": levels})
    if more := int((coreness >= coreness[core[-1]]).sum()) - len(core):
        return [table, f"and {counted(more, 'more vertex', 'more vertices')} at {levels[-1]}"]
    return [table]


def _sizes(hierarchy: "gt_cmp.Hierarchy") -> _Sizes:
    sweep, n = hierarchy.sweep(), hierarchy.graph.num_vertices()
    rows = np.flatnonzero(n * sweep.giant_fraction > 1.5)
    rows = rows[np.argsort(-sweep.k_a[rows])]
    fractions = sweep.giant_fraction, sweep.second_fraction, sweep.active_fraction
    return _Sizes(sweep.k_a[rows], *(np.rint(n * f[rows]).astype(np.int64) for f in fractions))


def _lead(sizes: _Sizes, branch: Any) -> list[Remark]:
    """From where on `branch`, the largest in the end, is larger than any other, and its share."""
    k_a, largest, second, active = sizes
    size = np.append(0, branch.sizes)[np.searchsorted(-branch.levels, -k_a, side="right")]
    start = _lasting((size == largest) & (largest > second))
    if start == len(k_a):
        tie = f"the two largest have {size[-1]} vertices each"
        return [Remark("lead", f"no cluster leads in the end: {tie}")]

    since = f"k_a = {exact(k_a[start])}"
    lead = "one cluster leads from " + (f"{since} down" if start else f"the start ({since})")
    least = start + int((size[start:] / active[start:]).argmin())
    if size[least] == active[least]:
        return [Remark("lead", f"{lead}, with all the active vertices", k_a[start])]
    lead += f", with at least {_percent(size[least], active[least])} of the active vertices"
    share = f"least at k_a = {exact(k_a[least])}, with {size[least]} of {active[least]}"
    if least < (most := _lasting(2 * size > active)) < len(k_a):
        share += f"; over half from k_a = {exact(k_a[most])} down"
    return [Remark("lead", lead, k_a[start]), Remark("share", share)]


def _lasting(holds: Any) -> int:
    """The place from which on `holds` is true to its end."""
    return int(np.flatnonzero(~holds).max(initial=-1)) + 1


def _percent(part: int, whole: int) -> str:
    """Rounded down, so that "at least" stays true, and with a digit that is not 0."""
    scale = 1
    while 100 * scale * int(part) < whole:
        scale *= 10
    return f"{100 * scale * int(part) // int(whole) / scale:g}%"
