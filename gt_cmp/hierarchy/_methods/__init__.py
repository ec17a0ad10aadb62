"""The two exact methods, and the choice between them."""

from ..._support.numbers import Array
from ...laws._ranges import UNKNOWN_RANGE
from .._forest import Forest
from . import by_distance, by_events
from .clocks import Clock


def exact_forest(clock: Clock) -> tuple[Forest, Array]:
    """The forest of all times, and the time at which each vertex becomes active."""
    forest, activation = _build(clock)
    if clock.ranges.overflowed:
        clock.ranges.upper_bound = True
        if len(forest.lacks(_build(clock)[0].links()).time):
            raise ValueError(UNKNOWN_RANGE)
    clock.ranges.check_law()
    return forest, activation


def _build(clock: Clock) -> tuple[Forest, Array]:
    activation, forest = clock.activation(), None
    if clock.model.network.lengths is None:
        forest = by_distance.build(clock, activation)
    return forest or by_events.build(clock, activation), activation.time
