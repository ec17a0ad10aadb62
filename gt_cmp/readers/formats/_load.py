"""graph-tool's own loader, for a copy of a file that was made safe for it."""

import io
import re

from ..._support.compat import Graph, graph_tool
from ..containers._source import Source

_ERROR = re.compile(r"(?:error reading from file '':)?(?:.*?on line (\d+), column \d+:)?\s*(.*)")


def load(source: Source, data: bytes, format: str) -> Graph:
    """The graph, or an error in our words."""
    try:
        return graph_tool.load_graph(io.BytesIO(data), fmt=format)
    except MemoryError:
        raise
    except Exception as error:  # C++ exceptions arrive as many different classes.
        line, cause = _ERROR.findall(str(error))[0]
        cause = f"is not valid {format}: {cause[:200] or 'invalid syntax'}"
        raise source.fault(cause, int(line) if line else None) from None
