"""A graph remembers that gt_cmp gave it lengths, so that no call counts its steps by accident."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from ..errors import Message
from .warn import warn

_held_back: ContextVar[list[str] | None] = ContextVar("held_back", default=None)


def remember_lengths(g: Any, name: str | None) -> None:
    g._gt_cmp_lengths = name  # No property, which would be saved with the graph.


def remembered_lengths(g: Any) -> str | None:
    """The edge property that has the lengths of `g`, or of the graph that it is a view of."""
    name = getattr(g.base, "_gt_cmp_lengths", None)
    return name and next((key for key in (name, "weight") if key in g.ep), None)


def warn_of_steps(name: str) -> None:
    """Say that a call leaves the lengths `name` unused."""
    if (names := _held_back.get()) is not None:
        names.append(name)
        return
    fault = "the graph was given lengths, but this call counts every edge as one step; pass "
    warn(Message(fault, ("weights", name), " to use them, or ", ("weights", False), " for steps"))


@contextmanager
def steps_held_back() -> Iterator[list[str]]:
    """In a worker, collect the names in place of the warnings, for the caller to give once."""
    names: list[str] = []
    token = _held_back.set(names)
    try:
        yield names
    finally:
        _held_back.reset(token)
