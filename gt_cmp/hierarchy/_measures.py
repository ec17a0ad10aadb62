"""What is read off a tree of clusters: curves, coreness, branches and SciPy's linkage."""

from collections.abc import Iterator

import numpy as np

from .._support.numbers import Array, as_list
from ._forest import scatter
from ._tree import Tree


def curves(tree: Tree) -> list[Array]:
    """The columns of a Sweep after its first, at each step."""
    n, end = max(tree.leaves, 1), tree.end
    active = np.cumsum(np.bincount(tree.birth[: tree.leaves], minlength=end + 1))[:end]
    lived = np.flatnonzero(tree.birth < tree.death)
    birth, death, size = tree.birth[lived], tree.death[lived], tree.size[lived]
    count = _sum_while(birth, death, None, end)

    key = tree.rank(tree.root)
    highest, key = tree.highest(key), key[lived]
    largest = highest // n
    # A cluster that is ever the largest is so from its birth until another overtakes it.
    leading = np.flatnonzero(key == highest[birth])
    birth[leading] = np.searchsorted(highest, key[leading], side="right")
    others = np.flatnonzero(birth < death)
    birth, death, size = birth[others], death[others], size[others]
    susceptibility = _sum_while(birth, death, size * size, end) / np.maximum(active - largest, 1)

    giant = np.maximum(largest, min(tree.leaves, 1))
    several = np.flatnonzero(size > 1)
    second = _maximum_while(birth[several], death[several], size[several], end)
    second = np.maximum(second, giant < tree.leaves)
    return [active / n, giant / n, second / n, count, susceptibility]


def first_in_largest(tree: Tree) -> Array:
    """The first step at which each vertex is in the largest cluster, and not alone in it."""
    key = tree.rank(tree.combine(np.minimum, np.arange(tree.leaves)))
    largest = (key == np.append(tree.highest(key), -1)[tree.birth]) & (tree.size > 1)
    first = tree.first_marked(largest)[: tree.leaves]
    return np.where(largest[first], tree.birth[first], tree.end)


def largest_branches(tree: Tree, count: int) -> Iterator[tuple[Array, int, int]]:
    """For each branch: its nodes from a leaf up, the branch that it joins, and that one's size.

    The last two are -1 and 0 if it joins none.
    """
    seniority = np.empty(tree.leaves, np.intp)
    seniority[np.argsort(tree.birth[: tree.leaves], kind="stable")] = np.arange(tree.leaves)
    key = tree.rank(tree.combine(np.minimum, seniority))
    heir = np.zeros_like(key)  # the key of each node's largest part
    scatter(np.maximum, heir, tree.up[~tree.final], key[~tree.final])
    is_last = key != heir[tree.up]
    lasts = np.flatnonzero(is_last & (tree.birth < tree.death))
    lasts = lasts[np.argsort(-key[lasts])[:count]]

    number = np.full(len(key), -1)
    number[lasts] = np.arange(len(lasts))
    branch = number[tree.first_marked(is_last)]
    nodes = np.flatnonzero(branch >= 0)
    nodes = nodes[np.lexsort((tree.size[nodes], branch[nodes]))]
    parts = np.split(nodes, np.cumsum(np.bincount(branch[nodes])))
    for last, part in zip(as_list(lasts), parts, strict=False):
        up = tree.up[last]
        yield (part, -1, 0) if up == last else (part, int(branch[up]), int(heir[up]) // tree.leaves)


def linkage(tree: Tree, heights: Array) -> Array:
    """SciPy's matrix, from the height of each step and then that of "never"."""
    n, top = tree.leaves, len(tree.up)
    # One more node holds all that never merges. The parts of each node queue up, smallest first.
    # Its merge j joins the places 2j and 2j + 1, and goes to the back, which makes a balanced tree.
    step = np.append(tree.birth, tree.end)
    nodes = n + np.argsort(step[n:], kind="stable")
    turn = np.empty(top + 1, np.intp)
    turn[nodes] = np.arange(len(nodes))
    whole = turn[np.where(tree.final, top, tree.up)]
    parts, counts = np.lexsort((tree.size, whole)), np.bincount(whole)
    last_row = np.cumsum(counts - 1) - 1
    name = np.arange(top + 1)
    name[nodes] = n + last_row

    node = np.arange(len(nodes)).repeat(counts - 1)[:, None]
    first_row, first_part = (last_row + 2 - counts)[node], (np.cumsum(counts) - counts)[node]
    place = 2 * (np.arange(n - 1)[:, None] - first_row) + [0, 1]
    pairs = np.where(
        place < counts[node],
        name[parts.take(first_part + place, mode="clip")],
        n + first_row + place - counts[node],
    )
    sizes = np.zeros(2 * n - 1, np.int64)
    sizes[name[:top]] = tree.size
    while (unknown := np.flatnonzero(sizes[n:] == 0)).size:
        sides = sizes[pairs[unknown]]
        sizes[n + unknown] = sides.sum(axis=1) * sides.all(axis=1)
    return np.column_stack([np.sort(pairs, axis=1), heights[step[nodes[node]]], sizes[n:]])


def _sum_while(start: Array, stop: Array, values: Array | None, end: int) -> Array:
    """At each step, the sum of the whole `values` that have started and not yet stopped."""
    # Floats add the squares of the sizes of all but the largest cluster exactly, up to N = 10^8.
    change = np.bincount(start, values, end + 1) - np.bincount(stop, values, end + 1)
    return np.cumsum(change[:end].astype(np.int64))


def _maximum_while(start: Array, stop: Array, values: Array, end: int) -> Array:
    """At each step, the greatest of the `values` that have started and not yet stopped, or 0.

    Each span is covered by two blocks whose length is a power of two. The blocks of each length
    are then split into those of half the length.
    """
    power = np.frexp(stop - start)[1].astype(np.int8) - 1
    greatest = np.zeros(end, np.int32)
    for exponent in range(int(power.max(initial=-1)), -1, -1):
        length = 1 << exponent
        greatest[length:] = np.maximum(greatest[length:], greatest[: end - length])
        spans = np.flatnonzero(power == exponent)
        blocks = np.concatenate([start[spans], stop[spans] - length])
        offered = np.tile(values[spans].astype(np.int32), 2)
        higher = np.flatnonzero(offered > greatest.take(blocks))
        scatter(np.maximum, greatest, blocks[higher], offered[higher])
    return greatest
