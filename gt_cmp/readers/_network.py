"""What the reader of a format hands on."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from .._support.compat import Graph, PropertyMap
from .._support.numbers import Array
from .tables._values import Column

# A Column is text that may spell numbers. An array is final, and holds strings as objects.
Values: TypeAlias = Column | Array

SIDES = ("left:", "right:")


@dataclass
class RawNetwork:
    """A network as its file has it, with any loops and repeats."""

    ids: list[str] | Array  # What the file calls each vertex.
    ends: Array  # The two vertex indices of each edge.
    lines: Array | None  # The line of each edge.
    # The file's columns in order, for `weights` to count in. The two ends are None.
    edge_columns: list[tuple[str, Values | None]]
    vertex_columns: list[tuple[str, Values]] = field(default_factory=list)
    graph_values: list[tuple[str, object]] = field(default_factory=list)
    first_side: int | None = None  # In a two-mode network, how many vertices it has.
    end_columns: dict[int, str] = field(default_factory=dict)  # Of a table of edges.

    @property
    def has_integer_ids(self) -> bool:
        return not isinstance(self.ids, list) and len(self.ids) > 0

    @property
    def has_only_ids(self) -> bool:
        """Whether nothing else depends on the order of its vertices."""
        return not self.vertex_columns and self.first_side is None


@dataclass
class Loaded:
    """A network that graph-tool already holds, and which may be used up."""

    g: Graph
    ids: PropertyMap | None = None


def one_of_each_pair(tails: Array, heads: Array, *values: Array) -> Array:
    """A mask over arcs: one of each two if all come in mirrored pairs, and otherwise all."""
    forward = np.lexsort((*values, heads, tails))
    backward = np.lexsort((*values, tails, heads))
    mirrored = [(tails, heads), (heads, tails), *((column, column) for column in values)]
    if all(np.array_equal(ours[forward], theirs[backward]) for ours, theirs in mirrored):
        return tails <= heads
    return np.ones(len(tails), bool)


def matrix_network(
    sides: Sequence[list[str] | Array],
    rows: Array,
    columns: Array,
    values: Sequence[tuple[str, Values]],
    lines: Array | None = None,
) -> RawNetwork:
    """The entries of a matrix as edges. `sides` names its rows, and its columns if they differ."""
    ends = np.column_stack([rows, columns]).astype(np.int64)
    network = RawNetwork(sides[0], ends, lines, [("row", None), ("column", None), *values])
    if len(sides) == 2:
        network.ids = [
            f"{side}{name}" for side, ids in zip(SIDES, sides, strict=True) for name in ids
        ]
        network.first_side = len(sides[0])
        ends[:, 1] += len(sides[0])
    return network
