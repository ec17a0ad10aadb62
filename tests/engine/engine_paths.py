"""Settings that send a small graph down the paths which the engine keeps for large ones."""

from contextlib import ExitStack, contextmanager
from functools import partial
from unittest.mock import patch

from hypothesis import strategies as st

from gt_cmp._engine import cells, network, retirement, rounds, search, union_find

SETTINGS = [
    (network, "_EDGES_AT_ONCE", 7),
    (rounds, "_CHUNKS_AT_ONCE", 2),
    (network, "_VERTICES_AT_ONCE", 4),
    (network.Network, "is_dense", property(lambda self: len(self.ends) >= self.size > 0)),
    (search, "_SMALL", 0),
    (search, "_SMALL", 1),
    (cells, "_OVERHEAD", 0),
    (retirement, "_FEW", 0),
    (union_find, "_CARELESS_PASSES", 0),
]


@contextmanager
def _with(chosen):
    with ExitStack() as stack:
        for setting, on in zip(SETTINGS, chosen, strict=True):
            if on:
                stack.enter_context(patch.object(*setting))
        yield


def paths():
    """Functions that return a context in which some of the settings hold."""
    return st.tuples(*(st.booleans() for _ in SETTINGS)).map(lambda on: partial(_with, on))
