"""Networks as people have them: in files, and in the objects of other libraries."""

from ._convert import to_graph
from ._formats import graph_tool_format
from ._read import end_columns, read_network

__all__ = ["end_columns", "graph_tool_format", "read_network", "to_graph"]
