"""A graph remembers that gt_cmp gave it lengths, so that no call counts its steps by accident."""

from contextvars import ContextVar
from typing import Any

from ..errors import Message
from .warn import warn

# A sample collects the names here, in place of the warnings, for its caller to give once.
UNUSED_LENGTHS: ContextVar[set[str] | None] = ContextVar("unused_lengths", default=None)


def remember_lengths(g: Any, name: str | None) -> None:
    g._gt_cmp_lengths = name  # No property, which would be saved with the graph.


def remembered_lengths(g: Any) -> str | None:
    """The edge property that has the lengths of `g`, or of the graph that it is a view of."""
    name = getattr(g.base, "_gt_cmp_lengths", None)
    return name and next((key for key in (name, "weight") if key in g.ep), None)


def warn_of_steps(name: str) -> None:
    """Say that a call leaves the lengths `name` unused."""
    if (names := UNUSED_LENGTHS.get()) is not None:
        names.add(name)
        return
    fault = "the graph was given lengths, but this call counts every edge as one step; pass "
    warn(Message(fault, ("weights", name), " to use them, or ", ("weights", False), " for steps"))
