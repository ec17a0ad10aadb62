"""Finding stored samples that the overflow of the second release may have made wrong.

That release alone wrote format 2, and summed the squares in a sweep's susceptibility in 32 bits.
"""

import math
import re
import sys
from fractions import Fraction
from typing import Any

import numpy as np

from ...curves import Sweep
from ...errors import Message
from .._record.compare import leaves
from .._values import Result

_MOST_VERTICES = 10**8  # With more, a fraction no longer tells its denominator.
_HARMLESS = {"numpy", "scipy", "graph_tool", "gt_cmp", *sys.stdlib_module_names}


def is_suspect(result: Result, record: dict[str, Any]) -> bool:
    """Tell whether a sample of format 2 may be wrong, given the record of its experiment."""
    if not isinstance(result, Sweep):
        # The samples of a critical point come from hierarchies, which were right.
        return not {"passages", "rival"} <= result.keys() and _may_sweep(record)
    if record.get("class") == "gt_cmp.PowerLawExperiment":
        return not _is_sound(result, record["n"], 1)
    shares = np.unique([result.active_fraction, result.giant_fraction, result.second_fraction])
    least = 1
    for share in shares[np.isfinite(shares)].tolist():
        if least <= _MOST_VERTICES and round(share * least) / least != share:
            least = math.lcm(least, Fraction(share).limit_denominator(_MOST_VERTICES).denominator)
    # The number of vertices is a multiple of `least`. That k counts share a factor f has a chance
    # of f^-k, so few counts need a wide margin.
    margin = int(1e6 ** (1 / max(np.count_nonzero(shares), 1)))
    sizes = range(least, min(100 * least, _MOST_VERTICES) + 1, least)
    return not any(_is_sound(result, n, margin) for n in sizes)


def _is_sound(sweep: Sweep, n: int, margin: int) -> bool:
    """Tell whether the sums of squares fit the clusters of `n` vertices, as no wrapped sum can."""
    others = np.maximum(np.rint(n * sweep.active_fraction) - np.rint(n * sweep.giant_fraction), 0)
    second = np.minimum(np.rint(n * sweep.second_fraction), others)
    squares = sweep.susceptibility * others
    whole = np.rint(squares)
    # Each cluster has s^2 <= s + (s - 1) * second.
    highest = others + (others - np.maximum(sweep.n_clusters - 1, 0)) * second
    if not np.all((second**2 <= whole) & (whole <= highest) & np.isclose(squares, whole, 1e-14)):
        return False
    # A sum that wrapped has lost 2^32 or more, and is below 2^31, which a hierarchy's need not be.
    return bool(np.all(highest * margin**2 < whole + 2**32) or np.any(whole >= 2**31))


def _may_sweep(record: dict[str, Any]) -> bool:
    """Tell whether a record names a sweep, or stands for code that it does not show."""
    for key, text in leaves(record):
        if re.search(r"cmp_(random_)?sweep|PowerLawExperiment|import", str(text)):
            return True
        if key == "source":
            if text is None:
                return True
        elif isinstance(text, str) and key not in ("sha256", "same as", "value", "key"):
            is_name = key not in ("class", "fields") or "." in text
            if is_name and text.partition(".")[0] not in _HARMLESS:
                return True
    return "cmp_parameters" in str(record)


def warning(place: str, samples: str, seed: int) -> Message:
    """Return what to tell the user about the suspect `samples`, which lie in `place`."""
    return Message(
        f"{place} may hold wrong numbers in {samples}: the gt_cmp that computed them had an "
        "overflow in the susceptibility of cmp_sweep and cmp_random_sweep on graphs of over 92,000 "
        "vertices. It affects threshold() and other numbers made from the susceptibility, and "
        "nothing else. To compute them again on the same networks, run the experiment with ",
        *(("seed", seed), " in a new ", ("directory",)),
    )
