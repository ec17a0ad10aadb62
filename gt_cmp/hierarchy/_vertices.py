"""The vertices that a hierarchy is about."""

from .._support.compat import PropertyMap
from .._support.graphs import vertex_map
from .._support.names import VertexFinder
from .._support.numbers import Array


class Vertices(VertexFinder):
    """Vertex i of the hierarchy is `indices[i]` of `graph`."""

    def check_unchanged(self) -> None:
        if (total := self.graph.num_vertices(ignore_filter=True)) != self._total:
            raise ValueError(
                f"the graph had {self._total} vertices when its hierarchy was built, but has "
                f"{total} now; build the hierarchy again"
            )

    def new_map(self, value_type: str, values: Array, hidden: float) -> PropertyMap:
        return vertex_map(self.graph, self.indices, value_type, values, hidden)
