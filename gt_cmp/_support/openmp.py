"""Keeping graph-tool to one thread for a while."""

from collections.abc import Iterator
from contextlib import contextmanager

from .compat import graph_tool


@contextmanager
def one_thread() -> Iterator[None]:
    """Inside the block graph-tool starts no OpenMP threads. Then the caller's setting is back."""
    if not graph_tool.openmp_enabled():
        yield
        return
    threads = graph_tool.openmp_get_num_threads()
    graph_tool.openmp_set_num_threads(1)
    try:
        yield
    finally:
        graph_tool.openmp_set_num_threads(threads)
