"""Random cases for the exact hierarchy, and what a list of partitions says about them."""

import math
from contextlib import contextmanager
from unittest.mock import patch

import numpy as np
from cases import LAWS, make_case
from hypothesis import strategies as st

from gt_cmp import Algebraic, Logarithmic
from gt_cmp.hierarchy._methods import by_distance
from gt_cmp.hierarchy._methods.by_events import labels, whole_ranges


def plateau(x):
    return np.clip(np.floor(x / 2) * 3, 0, 6)


def never_inactive(x):
    return 1 + x / 3


def always_two(x):
    return 2 + (x > 5) * x


def strict_step(x):
    return 3 if x > 2 else 1 if x > 0 else 0


def saturating(x):
    return 4.5 * x**2 / (1 + x**2)


MORE_LAWS = [
    *LAWS,
    *(Algebraic(0.5, scale=2), Algebraic(1, scale=0.3), Logarithmic(2, scale=1.5)),
    *(plateau, never_inactive, always_two, strict_step, saturating),
]


def _case(law, combine, **choices):
    if law in (never_inactive, always_two):  # A mass of 0 is active, which no product takes.
        combine = "sum"
    return make_case(law=law, combine=combine, **choices)


@contextmanager
def method(by_events, crowd):
    """The size of a graph chooses the method, so small tests have to insist.

    Events search whole ranges if `crowd` is 16, and else half ranges with that crowd.
    """
    with (
        patch.object(by_distance, "_events_are_quicker", lambda *_: by_events),
        patch.object(whole_ranges, "_CROWDED_PASSES", 10**9 if crowd == 16 else -1),
        patch.object(whole_ranges, "_WIDE", math.inf),
        patch.object(labels, "_CROWD", crowd),
    ):
        yield


def methods():
    return st.tuples(st.booleans(), st.sampled_from([1, 2, 16]))


def exact_cases(largest=24, weighted=(None, None, None, "int", "tenths", "wide", "zeros")):
    return st.builds(
        _case,
        seed=st.integers(0, 2**32),
        n=st.sampled_from([1, 2, 5, largest // 2, largest, largest, largest]),
        law=st.sampled_from(MORE_LAWS),
        weighted=st.sampled_from(weighted),
        view=st.sampled_from([None, None, "vertices", "edges", "both", "reversed"]),
        masses=st.sampled_from(["degree", "array", "int16_t", "int64_t", "double"]),
        masked=st.booleans(),
        combine=st.sampled_from(["sum", "sum", "product"]),
    )


def around(levels, highest=math.inf):
    """Each level, its two neighbouring floats, and values within and beyond the tolerance."""
    levels = np.asarray(levels)
    shifted = [levels * (1 + shift) for shift in (-1e-7, 0, 3e-12, 1e-7)]
    values = np.unique([*shifted, np.nextafter(levels, 0), np.nextafter(levels, np.inf)])
    return values[(values > 0) & (values <= highest)].tolist()


def by_definition(process, k_a=None, allowed=None):
    """The brute-force labels of a process from single vertices, with its distances reused."""
    process.k_a = k_a or process.k_a
    process.allowed = allowed or process.allowed
    process.cluster = {v: frozenset([v]) for v in process.vertices}
    return process.finish().labels()


def columns(sweep):
    return {name: column.tolist() for name, column in sweep.to_dict().items()}
