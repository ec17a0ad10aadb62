"""The result of `cmp_hierarchy` and `cmp_random_hierarchy`, which answers for any level."""

from copy import deepcopy
from dataclasses import replace
from functools import cached_property
from sys import float_info
from typing import Any, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from .._support.compat import Graph, PropertyMap
from .._support.graphs import vertex_map
from .._support.names import VertexFinder
from .._support.numbers import (
    Array,
    positive_grid,
    probability_grid,
    real_number,
    whole_number,
)
from .._support.output import counted
from .._support.pickling import StoredGraph, restored_graph
from ..curves import Sweep
from ..errors import Message, OptionError
from ..partition import Partition
from . import _measures
from ._forest import Forest, scatter
from ._model import KeptModel
from ._tree import Tree, events

__all__ = ["Branch", "Hierarchy"]

# A value that is relatively this close to one of the grid differs from it by rounding alone.
_ROUNDING = 1e-12


class Branch(NamedTuple):
    """A cluster followed as it grows, until it joins a larger one. See `Hierarchy.branches`."""

    vertex: int
    levels: Array
    sizes: Array
    join_level: float
    into: int | None
    into_size: int

    def __repr__(self) -> str:
        text = f"Branch of {counted(int(self.sizes[-1]), 'vertex')} from index {self.vertex}"
        if self.into is None:
            return f"<{text}>"
        return f"<{text}, joins branch {self.into} at {self.join_level:.4g}>"


class Hierarchy:
    """The clusters of a graph at every k_a or every phi.

    `cmp_hierarchy` and `cmp_random_hierarchy` make it. A *level* is a value of whichever of the
    two varies. Clusters only merge as k_a falls or as phi rises, and "first" means first in that
    order. :ref:`levels-and-rounding` says how a level is rounded.

    Every method raises a ``ValueError`` once the graph has gained or lost vertices.

    A pickle or a deep copy takes the graph along, so the maps of the copy belong to its own
    ``graph``. Vertices keep their indices, in a view too.

    Attributes
    ----------
    graph : graph_tool.Graph
        The graph or view that the maps belong to.
    control : {"k_a", "phi"}
        What varies.
    grid : numpy.ndarray or None
        The distinct values of the grid in rising order, or None if the hierarchy is exact.
    levels : numpy.ndarray
        The values at which the partition changes, in rising order. The merges of a level have
        happened at that level. On a grid, these are the values at which the partition differs
        from the one before, or at the first value from single vertices. Clusters that a law of
        your own joins at every k_a count neither as a level nor as a jump.
    """

    def __init__(
        self,
        vertices: VertexFinder,
        forest: Forest,
        activation: Array,
        *,
        k_a: float | None,
        cuts: Array | None,
        on_grid: bool,
        model: KeptModel | None,
    ) -> None:
        # Inside, a level is a *time*, which rises as clusters merge: phi, or minus k_a. `k_a` is
        # None if it is what varies. `cuts` are the times that may be reported, a grid or rounded
        # levels: a merge counts at the first cut at or after it. None reports every time as it is.
        self._vertices = vertices
        self._forest = forest
        self._activation = activation
        self._k_a = k_a
        self._given_cuts = cuts
        self._on_grid = on_grid
        self._model = model

    @property
    def graph(self) -> Graph:
        return self._vertices.graph

    @property
    def control(self) -> Literal["k_a", "phi"]:
        return "k_a" if self._k_a is None else "phi"

    @property
    def grid(self) -> Array | None:
        return self._rising(self._cuts) if self._on_grid else None

    @cached_property
    def levels(self) -> Array:
        tree = self._tree
        merging = np.bincount(tree.birth[tree.leaves :], minlength=tree.end) > 0
        levels = self._rising(tree.times[merging & (tree.times > -np.inf)])
        levels.flags.writeable = False
        return levels

    def labels(self, level: float) -> PropertyMap:
        """Return the property map that `label_cmp_clusters` gives at one level.

        That may be any k_a or phi, or with a grid one of its values.
        """
        self._check_graph()
        (time,) = self._times("level", [real_number("level", level)])
        roots = self._forest.roots(time)
        own = np.arange(len(roots))
        lowest: Array = own.copy()
        lower = np.flatnonzero(own < roots)[::-1].copy()
        scatter(np.minimum, lowest, roots[lower], lower)
        lowest = lowest[roots]
        labels = (np.cumsum(lowest == own, dtype=np.int32) - 1)[lowest]
        return vertex_map(self.graph, self._vertices.indices, "int32_t", labels, hidden=-1)

    def partition(self, level: float) -> Partition:
        """Return the `Partition` that `cmp_partition` gives at one level, as in `labels`.

        It is for the model that the hierarchy was built with, and takes as long as that call.

        Raises
        ------
        ValueError
            If the hierarchy comes from a pickle that lacks its law: one that Python cannot pickle
            or find again, such as a lambda, or any law if the pickle is older than this method.

        Examples
        --------
        >>> import gt_cmp
        >>> from graph_tool.generation import lattice
        >>> gt_cmp.cmp_hierarchy(lattice([7]), mass=[1, 1, 0, 2, 0, 0, 1]).partition(1)
        <Partition of 7 vertices at k_a=1: 4 active, largest cluster 3 (S=0.4286)>
        """
        labels = self.labels(level)
        if self._model is None or self._model.law is None:
            raise ValueError(
                "this hierarchy comes from a pickle that lacks its law; use labels(), or pass the "
                "model to cmp_partition"
            )
        level = self._sign * float(self._times("level", [level])[0])
        partition = self._model.partition(self.graph, self._k_a or level, level)
        if not np.array_equal(partition.label.a, labels.a):
            raise ValueError(
                "the graph or the law has changed since the hierarchy was built; build it again"
            )
        return partition

    def sweep(self, levels: ArrayLike | None = None) -> Sweep:
        """Compute the percolation curves.

        Parameters
        ----------
        levels : array_like, optional
            Values of k_a or phi, in any order. The default is the grid if there is one. Else it
            is the whole curve, in rising order: the `levels`, and the values at which a vertex
            becomes active on its own. Each row then holds until the next lower k_a or the next
            higher phi. If nothing ever changes, the default is the one value 1.

        Returns
        -------
        Sweep
            What `cmp_sweep` or `cmp_random_sweep` returns for these values.
        """
        self._check_graph()
        if levels is None and self._tree.times.max(initial=-np.inf) > -np.inf:
            tree = self._tree
            steps = np.flatnonzero(tree.times > -np.inf)[:: self._sign]
        else:
            times = self._times("levels", [1] if levels is None else levels)
            cuts, steps = np.unique(times, return_inverse=True)
            tree = Tree(self._forest, self._activation, cuts)
        values = self._sign * tree.times[steps]
        active, giant, second, count, spread = (row[steps] for row in _measures.curves(tree))
        if self._k_a is None:
            return Sweep(values, active, giant, second, count, spread)
        return Sweep(np.full(len(values), self._k_a), active, giant, second, count, spread, values)

    def join_level(self, u: Any, v: Any) -> Any:
        """Find the level at which two vertices are first in one cluster.

        Parameters
        ----------
        u, v : graph_tool.Vertex, int, str or array_like of them
            Vertices of `graph`. An integer is always an index, and a string is a name in
            ``graph.vp["name"]`` or a caption (see `read_network`). Arrays are broadcast
            against each other.

        Returns
        -------
        float or numpy.ndarray
            The highest k_a or the lowest phi at which they are together, or NaN if they never
            are. Vertices that are always together, as a vertex is with itself, give infinity by
            k_a and 0 by phi, or the first value of the grid.
        """
        self._check_graph()
        first, second = self._vertices.positions("u", u), self._vertices.positions("v", v)
        try:
            first, second = np.broadcast_arrays(first, second)
        except ValueError:
            raise ValueError(
                f"u and v must have shapes that match, but have {first.shape} and {second.shape}"
            ) from None
        time = self._forest.join_time(first.ravel(), second.ravel())
        levels = self._levels_of(np.searchsorted(self._cuts, time))
        if not self._on_grid:
            levels[time == -np.inf] = np.inf if self._k_a is None else 0
        return levels.reshape(first.shape) if first.ndim else float(levels[0])

    def coreness(self) -> PropertyMap:
        """Find the level at which each vertex first lies in the largest cluster.

        Returns
        -------
        graph_tool.VertexPropertyMap
            A map of type ``double``: the highest k_a or the lowest phi at which the vertex lies
            in the largest cluster and that has two vertices or more. If there is none, or the
            vertex is hidden, it reads 0 by k_a and NaN by phi. Of clusters of equal size, the one
            with the lowest vertex counts as the largest.
        """
        self._check_graph()
        never = 0 if self._k_a is None else np.nan
        levels = self._levels_of(_measures.first_in_largest(self._tree), never)
        return vertex_map(self.graph, self._vertices.indices, "double", levels, hidden=never)

    def largest_jump(self) -> tuple[float, int]:
        """Find the largest growth of the largest cluster at a single level.

        Returns
        -------
        level : float
            Where it happens: the first of equals, or NaN if the largest cluster never grows.
        size : int
            By how many vertices the size of the largest cluster grows there. At the first value
            of a grid it grows from 1, so a jump there means that the grid may start too late.
        """
        self._check_graph()
        tree = self._tree
        growth = np.diff(np.maximum(tree.highest(tree.size), 1), prepend=1)
        growth[tree.times == -np.inf] = 0
        if not growth.any():
            return np.nan, 0
        return self._sign * float(tree.times[growth.argmax()]), int(growth.max())

    def branches(self, count: int = 10) -> list[Branch]:
        """Follow the largest clusters from their first vertex until they join a larger one.

        Where clusters merge, the branch of the largest goes on and the others end. Of equals,
        the one with the vertex that was active first goes on, and then with the lowest vertex.

        Parameters
        ----------
        count : int, default 10
            The most branches to return.

        Returns
        -------
        list of named tuples
            The branches that end with most vertices, the largest first. Each has these fields:

            ``vertex``
                The index of the vertex that it starts from, which no other branch has.
            ``levels``, ``sizes``
                Arrays of the levels at which it starts and grows, in the order of merging, and
                of its number of vertices from each on.
            ``join_level``
                The level at which it joins a larger branch, or NaN if it never does.
            ``into``, ``into_size``
                That branch's place in the list, which is an earlier one, and its size just
                before; or None and 0.
        """
        self._check_graph()
        count = whole_number("count", count, 1)
        tree = self._tree
        branches = []
        level = self._levels_of(np.arange(tree.end + 1))
        for nodes, into, into_size in _measures.largest_branches(tree, count):
            lived = nodes[tree.birth[nodes] < tree.death[nodes]]
            branches.append(
                Branch(
                    vertex=int(self._vertices.indices[nodes[0]]),
                    levels=level[tree.birth[lived]],
                    sizes=tree.size[lived],
                    join_level=float(level[tree.death[nodes[-1]]]),
                    into=None if into < 0 else into,
                    into_size=into_size,
                )
            )
        return branches

    def linkage(self) -> Array:
        """Return the hierarchy as a linkage matrix for ``scipy.cluster.hierarchy``.

        Returns
        -------
        numpy.ndarray
            The matrix, whose observations are the visible vertices in order. The height of a
            merge is ``1 / k_a`` or phi. Clusters that merge at one level form a balanced tree.

        Raises
        ------
        ValueError
            If there are fewer than two vertices, for which SciPy has no linkage.

        Notes
        -----
        ``fcluster(linkage, height, "distance")`` gives the clusters of `labels`. ``cut_tree``
        leaves out the merges at the very height that it is given, which `labels` includes.

        SciPy needs a single tree, so clusters that never merge are joined at the top. By phi that
        is the height 2. By k_a, ``fcluster`` joins them, wrongly, at and below the level
        ``h.sweep().k_a[0] / 2``, which is half of the lowest k_a at which anything happens.

        ``dendrogram`` recurses, and overflows the stack on a tree with a thousand levels or so.
        ``dendrogram(linkage, 30, "lastp")`` draws the last 30 clusters of any tree.
        """
        self._check_graph()
        if (n := len(self._activation)) < 2:
            raise ValueError(f"a linkage needs two vertices or more, but the graph has {n}")
        if self._k_a is not None:
            return _measures.linkage(self._tree, np.append(self._cuts, 2.0))
        with np.errstate(over="ignore"):
            heights = np.minimum(-1 / self._cuts, float_info.max / 2)
        return _measures.linkage(self._tree, np.append(heights, 2 * heights.max(initial=0) or 2))

    def __repr__(self) -> str:
        n, levels = len(self._activation), self.levels
        text = f"Hierarchy of {counted(n, 'vertex')} by {self.control}"
        if self._on_grid:
            text += f" on a grid of {len(self._cuts)}"
        text += f": {counted(len(levels), 'level')}"
        if len(levels) > 1:
            text += f" from {levels[0]:.4g} to {levels[-1]:.4g}"
        elif len(levels):
            text += f" at {levels[0]:.4g}"
        return f"<{text}>"

    def __copy__(self) -> Self:
        vars(copy := object.__new__(type(self))).update(vars(self))
        return copy

    def __deepcopy__(self, memo: dict[int, Any]) -> Self:
        copy = object.__new__(type(self))
        copy.__setstate__(deepcopy(self.__getstate__(), memo))
        if self._model and copy._model:  # The state lacks a law that cannot be pickled.
            copy._model = replace(copy._model, law=deepcopy(self._model.law, memo))
        return copy

    def __getstate__(self) -> dict[str, Any]:
        self._check_graph()
        # Plain arrays, so that a pickle outlives changes to the private classes.
        forest, model = self._forest, self._model
        weights = None if model is None else model.weights
        return {
            "vertices": StoredGraph(self.graph, self._vertices.indices, weights),
            "model": model and model.stored(),
            "forest": (forest.parent, forest.time, forest.layers),
            "wake": self._activation,
            "k_a": self._k_a,
            "stops": self._given_cuts,
            "on_grid": self._on_grid,
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        parent, time, layers = state["forest"]
        g, weights = restored_graph(**state["vertices"])
        self._vertices = VertexFinder(g, np.asarray(g.get_vertices(), np.int64))
        self._model = KeptModel.restored(state["model"], weights) if state.get("model") else None
        self._forest = Forest(parent.copy(), time, layers)
        self._activation = state["wake"]
        self._k_a = state["k_a"]
        self._given_cuts = state["stops"]
        self._on_grid = state["on_grid"]

    def _check_graph(self) -> None:
        if (total := self.graph.num_vertices(ignore_filter=True)) != self._vertices.total:
            raise ValueError(
                f"the graph had {self._vertices.total} vertices when its hierarchy was built, but "
                f"has {total} now; build the hierarchy again"
            )

    @property
    def _sign(self) -> int:
        """The factor that turns a level into a time, and a time into a level."""
        return -1 if self._k_a is None else 1

    @cached_property
    def _cuts(self) -> Array:
        # The same as `self._tree.times`, but `join_level` need not pay for building the tree.
        if self._given_cuts is None:
            return events(self._forest, self._activation)
        return self._given_cuts

    @cached_property
    def _tree(self) -> Tree:
        return Tree(self._forest, self._activation, self._given_cuts)

    def _rising(self, times: Array) -> Array:
        return self._sign * times[:: self._sign]

    def _levels_of(self, steps: Array, never: float = np.nan) -> Array:
        levels = np.full(len(steps), never, float)
        reached = steps < len(self._cuts)
        levels[reached] = self._sign * self._cuts[steps[reached]]
        return levels

    def _times(self, name: str, levels: ArrayLike) -> Array:
        """The times of the levels that a user asks for, which must lie on the grid if any."""
        check = positive_grid if self._k_a is None else probability_grid
        values = np.atleast_1d(np.asarray(levels))
        is_flat = values.ndim == 1 and values.size and values.dtype.kind in "iuf"
        check(name, [values.min(), values.max()] if is_flat else levels)
        times = self._sign * values.astype(float)
        if not self._on_grid:
            return times
        grid = self._cuts
        after = np.searchsorted(grid, times).clip(max=len(grid) - 1)
        below, above = grid[(after - 1).clip(min=0)], grid[after]
        nearest = np.where(times - below < above - times, below, above)
        if (missing := np.flatnonzero(abs(nearest - times) > _ROUNDING * abs(times))).size:
            value = float(values[missing[0]])
            reason = Message(
                *("must be on the ", ("grid",), f" of this hierarchy, but {value!r} is not; "),
                f"the nearest value is {self._sign * float(nearest[missing[0]])!r}",
            )
            raise OptionError(name, value, reason)
        return nearest
