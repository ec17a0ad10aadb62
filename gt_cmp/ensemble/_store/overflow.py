"""Finding the stored samples that an overflow may have made wrong.

In a sample of format 2, the squared cluster sizes of a sweep's susceptibility were summed in 32
bits, so a sum of 2^31 or more wrapped round. A sweep's other curves are right, and they bound
that sum. A sample is cleared if no wrapped sum fits those bounds, and is otherwise "suspect". A
dict has no such curves, so it is suspect whenever its experiment may have made a sweep.
"""

import math
import re
import sys
from fractions import Fraction
from typing import Any

import numpy as np

from ...curves import Sweep
from .._record.compare import leaves
from .._values import Result

_MOST_VERTICES = 10**8  # With more, a fraction no longer tells its denominator.
# A sweep cannot hide behind a name from these packages: the record would show it.
_HARMLESS = {"numpy", "scipy", "graph_tool", "gt_cmp", *sys.stdlib_module_names}


def is_suspect(result: Result, record: dict[str, Any]) -> bool:
    """Tell whether a sample of format 2 may be wrong, given the record of its experiment."""
    if not isinstance(result, Sweep):
        # These keys mark a critical point's sample. It comes from a hierarchy, which was right.
        return not {"passages", "rival"} <= result.keys() and _may_sweep(record)
    if record.get("class") == "gt_cmp.PowerLawExperiment":
        return not _is_sound(result, record["n"], 1)
    # The number of vertices N was not stored. But each fraction is a count over N, so N is a
    # multiple of `least`, their least common denominator.
    shares = np.unique([result.active_fraction, result.giant_fraction, result.second_fraction])
    least = 1
    for share in shares[np.isfinite(shares)].tolist():
        if least <= _MOST_VERTICES and round(share * least) / least != share:
            least = math.lcm(least, Fraction(share).limit_denominator(_MOST_VERTICES).denominator)
    # N may be f times what we try, if all k counts happen to be multiples of f. That has a chance
    # of f^-k, and `margin` is the f at which the chance falls to one in a million.
    margin = int(1e6 ** (1 / max(np.count_nonzero(shares), 1)))
    sizes = range(least, min(100 * least, _MOST_VERTICES) + 1, least)
    return not any(_is_sound(result, n, margin) for n in sizes)


def _is_sound(sweep: Sweep, n: int, margin: int) -> bool:
    """Tell whether `sweep` fits a graph of `n` vertices, and none of its sums can have wrapped.

    That must hold even if the graph is `margin` times as large.
    """
    # The vertices in active clusters other than the largest, and the sum of their squared sizes.
    others = np.maximum(np.rint(n * sweep.active_fraction) - np.rint(n * sweep.giant_fraction), 0)
    second = np.minimum(np.rint(n * sweep.second_fraction), others)
    squares = sweep.susceptibility * others
    whole = np.rint(squares)
    # None of those clusters is larger than the second, so each has s^2 <= s + (s - 1) * second.
    highest = others + (others - np.maximum(sweep.n_clusters - 1, 0)) * second
    if not np.all((second**2 <= whole) & (whole <= highest) & np.isclose(squares, whole, 1e-14)):
        return False
    # A sum that wrapped has lost 2^32 or more, so it is ruled out if the bound leaves no room for
    # that. And a stored sum of 2^31 or more shows that the sweep came from a hierarchy, in 64 bits.
    return bool(np.all(highest * margin**2 < whole + 2**32) or np.any(whole >= 2**31))


def _may_sweep(record: dict[str, Any]) -> bool:
    """Tell whether an experiment may have made a sweep, going by its record of format 2.

    It may if the record names one, or hides code: behind an import, an unknown source, a name from
    another package, or declared parameters.
    """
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
