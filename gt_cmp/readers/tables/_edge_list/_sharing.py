"""Whether another pair of columns is likelier than the first two to hold the ends of the edges.

The ends draw on one set of ids, so they *share* their values. Steps and ids may share theirs by
chance, but then they also *agree* by chance: some rows have the same number in both. The ends
hardly ever do, since that is a loop. Chance varies by its square root, as a Poisson count does.

The three tests and their thresholds are those of the manual's page on the ends.
"""

import re
from functools import cached_property
from itertools import combinations

import numpy as np

from .._headers import Pair
from .._values import MISSING, Column, as_whole_number, numeric

_DATE_OR_ARROW = re.compile(
    r"(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[/.]\d\d?[/.]\d{4}|\d\d?:\d\d)([ T:].*)?|<?[-=]+>?"
)
_YEAR_OR_UNIX_TIME = re.compile(r"(19|20)\d\d|1\d{9}(\d{3})?")
_VALUES_SAMPLED = 100
# Exports give the same ends by several kinds of id, the main one first. So of several pairs, the
# leftmost wins that has this much of the best share.
_NEARLY_BEST = 0.7


class EndCandidate:
    """A column that may be an end. Its kind is told from a sample of its distinct values."""

    def __init__(self, column: Column) -> None:
        self.column = column
        spread = column.values[:: len(column.values) // _VALUES_SAMPLED + 1]
        self._sample = [value for value in spread if value.lower() not in MISSING]
        self._integers = sorted(n for n in map(as_whole_number, self._sample) if n is not None)
        self.holds_integers = len(self._integers) == len(self._sample) > 0

    @property
    def can_hold_ids(self) -> bool:
        """Fractions, dates and arrows cannot."""
        are_fractions = numeric(self._sample) and 2 * len(self._integers) <= len(self._sample)
        return not are_fractions and not all(map(_DATE_OR_ARROW.fullmatch, self._sample))

    @cached_property
    def holds_times(self) -> bool:
        return self.holds_integers and all(map(_YEAR_OR_UNIX_TIME.fullmatch, self._sample))

    @property
    def holds_small_integers(self) -> bool:
        """Numbers such as 1, 2 and 3, which columns have in common by chance."""
        if not self.holds_integers:
            return False
        median = self._integers[len(self._integers) // 2]
        return median <= 3 * len(self.column.values)

    @cached_property
    def texts(self) -> list[str]:
        """The distinct values, with "12.0" as "12"."""
        if self.holds_integers and set(self._sample) != set(map(str, self._integers)):
            return [str(as_whole_number(value)) for value in self.column.values]
        return self.column.values

    @cached_property
    def ids(self) -> set[str]:
        return set(self.texts) - {""}


def share(one: EndCandidate, other: EndCandidate) -> float:
    """The values that both columns have, as a share of those that either has."""
    ours, theirs = one.column.integers, other.column.integers
    if ours is not None and theirs is not None:  # Far faster than sets of text.
        return len(np.intersect1d(ours, theirs, assume_unique=True)) / len(np.union1d(ours, theirs))
    common = len(one.ids & other.ids)
    return common / max(len(one.ids) + len(other.ids) - common, 1)


def sharing_pair(columns: dict[int, EndCandidate], usual: Pair, headed: bool) -> Pair | None:
    """The pair that displaces the `usual` one, the first two."""
    to_beat = _ColumnPair(columns, usual)
    pairs = [_ColumnPair(columns, places) for places in combinations(columns, 2)]
    passed = [
        pair
        for pair in pairs
        if _beats(pair, to_beat)
        and _could_be_ends(pair, headed)
        and _is_no_rating(pair, to_beat, headed)
    ]
    best = max((pair.share for pair in passed), default=0)
    return next((pair.places for pair in passed if pair.share > _NEARLY_BEST * best), None)


class _ColumnPair:
    """Two columns. What they have in common is slow to find, so it is found on demand."""

    def __init__(self, columns: dict[int, EndCandidate], places: Pair) -> None:
        self.places = places
        self.one, self.other = columns[places[0]], columns[places[1]]

    @cached_property
    def share(self) -> float:
        return share(self.one, self.other)

    @cached_property
    def shared_values(self) -> int:
        return len(self.one.ids & self.other.ids)

    @cached_property
    def agreement(self) -> tuple[int, float]:
        """In how many rows the two agree, and in how many they would if one were shuffled."""
        ids = Column.of(self.one.texts + self.other.texts)
        tails = ids.codes[self.one.column.codes]
        heads = ids.codes[len(self.one.texts) + self.other.column.codes]
        ours, theirs = (np.bincount(end, minlength=len(ids.values)) for end in (tails, heads))
        return np.count_nonzero(tails == heads), float(ours @ theirs) / len(tails)

    @property
    def loops(self) -> float:
        """The share of the rows in which they agree."""
        return self.agreement[0] / len(self.one.column.codes)


def _beats(pair: _ColumnPair, usual: _ColumnPair) -> bool:
    """By twice the share. Or the first column is unrelated, as the step in `step,i,j` is."""
    if usual.share < 0.5 and pair.share > 2 * usual.share:
        return True
    begins_at_second = pair.places[0] == usual.places[1]
    return begins_at_second and pair.share > 0.5 and _is_first_unrelated(pair, usual)


def _is_first_unrelated(pair: _ColumnPair, usual: _ColumnPair) -> bool:
    """Whether the first two share their values by chance, and the `pair` as ends do."""
    first, second = usual.one, usual.other
    if first.holds_small_integers and first.column.is_unique and not second.column.is_unique:
        return True  # Row numbers agree with a column about once, too seldom for a test.
    loops, chance = pair.agreement
    is_below_chance = loops < min(chance / 2, chance - 2 * chance**0.5)
    return is_below_chance and loops < usual.agreement[0]


def _could_be_ends(pair: _ColumnPair, headed: bool) -> bool:
    # With a header less will do, since the file is then read with a note and not refused.
    if pair.share <= (0.02 if headed else 0.1):
        return False
    if pair.one.holds_times and pair.other.holds_times:  # A start and an end.
        return False
    if pair.loops > 0.2:
        return False
    # Two columns of "yes" and "no", or of 0 and 1, share all their values.
    if pair.one.holds_integers:
        return pair.shared_values >= 3
    return len(pair.one.ids | pair.other.ids) >= 3


def _is_no_rating(pair: _ColumnPair, usual: _ColumnPair, headed: bool) -> bool:
    """The first two could be the ends, and small integers their ratings, weights or ages."""
    if not (pair.one.holds_small_integers or pair.other.holds_small_integers):
        return True
    if usual.one.holds_times and pair.one is not usual.one:
        return True
    if 10 * max(len(usual.one.texts), len(usual.other.texts)) < pair.shared_values:
        return True  # The first two are codes, such as those of layers.

    if pair.loops > 0.01:
        return False
    overlaps_usual = pair.places[0] in usual.places
    if headed:
        return pair.share > (0.1 if overlaps_usual else 0.5)
    both_repeat = not (pair.one.column.is_unique or pair.other.column.is_unique)
    return pair.share > 0.5 and overlaps_usual and both_repeat
