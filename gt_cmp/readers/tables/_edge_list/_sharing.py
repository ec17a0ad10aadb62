"""Whether two columns draw on one set of ids."""

import re
from functools import cached_property
from itertools import combinations

import numpy as np

from ...._support.numbers import as_list
from .._headers import Pair
from .._values import MISSING, Column, numeric, whole_number

_DATE_OR_ARROW = re.compile(
    r"(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[/.]\d\d?[/.]\d{4}|\d\d?:\d\d)([ T:].*)?|<?[-=]+>?"
)
_YEAR_OR_UNIX_TIME = re.compile(r"(19|20)\d\d|1\d{9}(\d{3})?")


class Candidate:
    """A column that may be an end. Its kind is told from 100 of its distinct values."""

    def __init__(self, column: Column) -> None:
        self.column = column
        spread = column.values[:: len(column.values) // 100 + 1]
        sample = [value for value in spread if value.lower() not in MISSING]
        numbers = sorted(n for n in map(whole_number, sample) if n is not None)
        self.whole = len(numbers) == len(sample) > 0
        self.respelled = self.whole and {*sample} != {*map(str, numbers)}  # As "12.0" is.
        fractions = numeric(sample) and 2 * len(numbers) <= len(sample)
        self.can_hold_ids = not fractions and not all(map(_DATE_OR_ARROW.fullmatch, sample))
        self.times = self.whole and all(map(_YEAR_OR_UNIX_TIME.fullmatch, sample))
        self.unique = len(column.values) == len(column.codes)
        self.counts_rows = (
            self.whole and self.unique and numbers[-1] - numbers[0] < len(column.codes)
        )
        # Numbers such as 1, 2 and 3, which columns have in common by chance.
        self.small = self.whole and numbers[len(numbers) // 2] <= 3 * len(column.values)

    @cached_property
    def texts(self) -> list[str]:
        values = self.column.values
        return [str(whole_number(value)) for value in values] if self.respelled else values

    @cached_property
    def ids(self) -> set[str]:
        return set(self.texts) - {""}


def share(one: Candidate, other: Candidate) -> float:
    """The values that both columns have, as a share of those that either has."""
    ours, theirs = one.column.integers, other.column.integers
    if ours is not None and theirs is not None:  # Far faster than sets of text.
        return len(np.intersect1d(ours, theirs, True)) / len(np.union1d(ours, theirs))
    common = len(one.ids & other.ids)
    return common / max(len(one.ids) + len(other.ids) - common, 1)


def sharing_pair(columns: dict[int, Candidate], usual: Pair, headed: bool) -> Pair | None:
    """The pair that plainly shares its ids, and twice as many of them as the `usual` one."""
    first, second = (columns[i] for i in usual)
    pairs = [pair for pair in combinations(columns, 2) if pair != usual]
    least = 2 * share(first, second) if pairs else 1
    if least > 0.5 and first.counts_rows and not second.unique:
        # Row numbers take in any small ids, so what they share says nothing.
        pairs, least = [pair for pair in pairs if pair[0] == usual[1]], 0.5
    shares = {
        (i, j): common
        for i, j in pairs
        if least < 1 and (common := share(columns[i], columns[j])) > least
        if _is_plain(columns, (i, j), usual, common, headed)
    }
    # Exports give the same ends by several kinds of id, the main one first.
    return next((pair for pair in shares if shares[pair] > 0.7 * max(shares.values())), None)


def _is_plain(
    columns: dict[int, Candidate], pair: Pair, usual: Pair, common: float, headed: bool
) -> bool:
    one, other, first, second = (columns[i] for i in (*pair, *usual))
    # Small integers overlap by chance, and numbers behind the first two often describe the ends.
    small, behind = one.small or other.small, one.whole and pair[0] > usual[1]
    codes = 10 * max(len(first.texts), len(second.texts)) < common * len(one.texts)
    if codes or (first.times and usual[0] not in pair):
        small = behind = False  # The first two are even less likely.
    # With a header less will do, since the file is then read with a note and not refused.
    bar = 0.1 * 5.0 ** (small + behind - headed)
    if common <= bar or (one.times and other.times):
        return False
    if len(one.ids & other.ids if one.whole else one.ids | other.ids) < 3:
        return False  # Such as "yes" and "no".
    if small and not headed and (one.unique or other.unique):
        return False  # The leaves of a star, or a counter.
    # Unrelated columns of few values, such as users and their ratings, often agree. Ends do not.
    step = len(one.column.codes) // 10_000 + 1
    tails, heads = ([c.texts[i] for i in as_list(c.column.codes[::step])] for c in (one, other))
    return sum(map(str.__eq__, tails, heads)) <= len(tails) / (100 if small else 5)
