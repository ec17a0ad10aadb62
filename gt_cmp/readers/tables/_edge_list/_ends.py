"""Which two columns hold the ends, where neither `columns` nor a source and a target say so.

The rules are those that the manual prints. They do not try to be sure: a choice that neither the
header nor the kinds of the columns settle gets a note.
"""

import re
from functools import cached_property
from itertools import combinations

from ...containers._source import Source, listed
from .._head import TRANSPOSE
from .._headers import (
    COORDINATE,
    MEASURE,
    NUMBERED_END,
    ROW_LABEL,
    Pair,
    means,
    paired_names,
    plain,
)
from .._values import MISSING, Column, numeric, whole_number

_PROSE = {"of", "the", "and", "for", "in", "with", "is"}  # Such a comment says nothing of columns.
_DATE_OR_ARROW = re.compile(
    r"(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[/.]\d\d?[/.]\d{4}|\d\d?:\d\d)([ T:].*)?|<?[-=]+>?"
)
_YEAR_OR_UNIX_TIME = re.compile(r"(19|20)\d\d|1\d{9}(\d{3})?")
_SAMPLE = 100  # The values by which the kind of a column is told.
_COMPARED = 20  # The columns among which a pair is sought.


class _Values:
    """The distinct values of a column, as candidates for ids."""

    def __init__(self, column: Column) -> None:
        self.column = column
        spread = column.values[:: len(column.values) // _SAMPLE + 1]
        self.sample = [value for value in spread if value.lower() not in MISSING]
        self.numbers = [n for n in map(whole_number, self.sample) if n is not None]
        self.whole = len(self.numbers) == len(self.sample) > 0
        self.unique = len(column.values) == len(column.codes)

    @cached_property
    def texts(self) -> list[str]:
        """The values, with "12" for the "12.0" of pandas."""
        if not self.whole or self.sample == list(map(str, self.numbers)):
            return self.column.values
        return [str(whole_number(value)) for value in self.column.values]

    @cached_property
    def ids(self) -> set[str]:
        return set(self.texts) - {""}

    @property
    def can_be_ids(self) -> bool:
        fractions = numeric(self.sample) and not self.whole
        return not fractions and not all(map(_DATE_OR_ARROW.fullmatch, self.sample))

    @property
    def small(self) -> bool:
        """Whether these are numbers such as 1, 2 and 3, which columns have in common by chance."""
        return self.whole and sorted(self.numbers)[len(self.numbers) // 2] <= 3 * len(self.texts)

    @property
    def counts_rows(self) -> bool:
        return self.whole and self.unique and max(self.numbers) - min(self.numbers) < len(self.ids)

    def share(self, other: "_Values") -> float:
        """The values that both columns have, as a share of those that either has."""
        common = len(self.ids & other.ids)
        return common / max(len(self.ids) + len(other.ids) - common, 1)

    def loops(self, other: "_Values") -> float:
        """The share of rows in which both agree, as unrelated columns of few values often do."""
        step = len(self.column.codes) // 10_000 + 1
        ours, theirs = (
            [v.texts[c] for c in v.column.codes[::step].tolist()] for v in (self, other)
        )
        return sum(map(str.__eq__, ours, theirs)) / len(ours)


def find_ends(
    source: Source,
    columns: list[Column],
    header: list[str],
    in_comment: bool = False,
    two_mode: bool = False,
) -> Pair:
    """The ends of a table. Its `header` has an empty string for a column without a name."""
    # Empty columns are the margin of a spreadsheet, and an unnamed first one is pandas' index.
    used = [i for i, column in enumerate(columns) if header[i] or column.values != [""]]
    if len(used) > 2 and any(header) and not header[used[0]]:
        del used[0]
    if numeric(list(filter(None, header))) or (in_comment and not _PROSE.isdisjoint(header)):
        header = [""] * len(header)
    if any(header) and not in_comment:
        _refuse_other_tables(source, header)
    if len(used) < 3 or not len(columns[0].codes):
        return (used[0], used[1]) if len(used) > 1 else (0, 1)

    values = {i: _Values(columns[i]) for i in used[:_COMPARED]}
    named = [i for i in values if not means(header[i], MEASURE)]
    if in_comment and values[used[0]].share(values[used[1]]) > 0.5:
        named = sorted({*used[:2], *named})  # The comment may be a title: "rating network 2020".
    fit = [i for i in named if values[i].can_be_ids]
    if not {*named[:2]} <= {*fit} and named[1:] and values[named[0]].share(values[named[1]]):
        fit = sorted({*named[:2], *fit})  # Ids may look like fractions, as those of arXiv do.
    for pair in paired_names(header):
        # Behind two other columns, such a pair more likely describes the ends: "age1" and "age2".
        before = sum(i < min(pair) for i in fit)
        leads = pair[0] == used[0] or (
            {*pair} <= {*fit} and (before < 2 or header[pair[0]] in "ui")
        )
        if leads or means(header[pair[0]], NUMBERED_END):
            return pair

    candidates = fit if len(fit) > 1 else named if len(named) > 1 else list(values)
    first, second = sorted(sorted(candidates, key=lambda i: _labels_rows(header[i]))[:2])
    ends, reason = (first, second), ""
    if not two_mode and (rival := _sharing_pair(values, candidates, ends, header)):
        ends, reason = rival, ", since they share their ids"
        if not any(header):
            raise _refusal(source, rival)
    if not two_mode and not any(header) and _lists_neighbours([*values.values()]):
        cause = "has the same ids in all its columns, as an adjacency list has"
        raise source.fault(cause + source.hint("; pass ", "format", "adjlist"))

    others = [i for i in candidates if i not in ends]
    if others or ends != (used[0], used[1]) or len(fit) < 2:

        def spelled(positions: list[int]) -> str:
            return ", ".join(
                listed([header[i]]) if header[i] else str(i + 1) for i in positions[:9]
            )

        way_out = source.hint("use ", "columns") or "call them 'source' and 'target'"
        source.note(
            f"took the columns {spelled([*ends])} for the ends"
            + f" and not {spelled(others)}" * bool(others)
            + f"{reason} (to choose others, "
            + way_out
            + (
                f"; {TRANSPOSE})"
                if len(columns[0].codes) == 2 and others and not any(header)
                else ")"
            )
        )
    return ends


def _labels_rows(name: str) -> bool:
    return bool(name) and means(name, ROW_LABEL)


def _sharing_pair(
    values: dict[int, _Values], candidates: list[int], usual: Pair, header: list[str]
) -> Pair | None:
    """The pair that plainly shares its ids, if the `usual` one does not."""
    first, second = (values[i] for i in usual)
    pairs = [
        p for p in combinations(candidates, 2) if p != usual and not _labels_rows(header[p[1]])
    ]
    if not any(header):  # Two more columns of numbers rather describe the ends.
        pairs = [pair for pair in pairs if {*pair} & {*usual} or not values[pair[0]].whole]
    least = 2 * first.share(second) if pairs else 0
    if least > 0.5 and first.counts_rows and not second.unique:
        # Row numbers take in any small ids, so what they share says nothing.
        pairs, least = [pair for pair in pairs if pair[0] == usual[1]], 0.5
    elif least > (1 if any(header) else 0.5):
        return None
    shares = {pair: _plain_share(values, pair, any(header)) for pair in pairs}
    best = max(shares.values(), default=0)
    # Exports give the same ends by several kinds of id, the main one first.
    return next((pair for pair in pairs if shares[pair] > max(least, 0.7 * best)), None)


def _plain_share(values: dict[int, _Values], pair: Pair, headed: bool) -> float:
    """The share of ids that two columns have in common, or 0 if that may be chance.

    With a header the bar is lower, since the file is then read with a note and not refused.
    """
    one, other = (values[i] for i in pair)
    share, small = one.share(other), one.small or other.small
    if headed:
        enough = share > (0.1 if small else 0.02)
    else:  # A column without repeats may be the leaves of a star, or a counter.
        enough = share > 0.5 and not (one.unique or other.unique) if small else share > 0.1
    times = all(map(_YEAR_OR_UNIX_TIME.fullmatch, one.sample + other.sample))
    if not enough or times or len(one.ids | other.ids) < 3:
        return 0
    # Right behind one other column, the ends may well have loops.
    likely = headed and share > 0.5 and (list(pair) == [*values][1:3] or not one.whole)
    return share if one.loops(other) <= (0.1 if likely else 0.01) else 0


def _lists_neighbours(values: list[_Values]) -> bool:
    """Whether each row has a vertex of its own, and after it three or more of the others."""
    first, *others = values
    if len(others) < 3 or not first.unique or len(first.texts) < 20:
        return False
    return all(first.share(other) > 0.5 for other in others)


def _refuse_other_tables(source: Source, header: list[str]) -> None:
    names = [plain(name) for name in header if name]
    if sum(means(name, COORDINATE) for name in names) >= 4 and means(names[0], COORDINATE):
        raise source.fault("gives the ends by their coordinates; give each point an id instead")
    if header[0] and names[0] in ("id", "index") and names[1:2] in (["label"], ["name"]):
        raise source.fault(
            f"has the columns {listed(header)}, so it lists vertices"
            + source.hint("; give it beside the edges as ", "nodes")
            + source.hint("; if the rows are edges after all, name their ends with ", "columns")
        )
    if [name for name in names if not means(name, MEASURE)] in (["source"], ["target"]):
        cause = f"cannot tell which of {listed(header)} are the ends of an edge: one is missing"
        raise source.fault(cause)


def _refusal(source: Source, guess: Pair) -> ValueError:
    cause = "its first two columns do not look like the ends of an edge"
    keys = guess[0] + 1, guess[1] + 1
    way_out = f"; call those 'source' and 'target' (the best guess is {keys})"
    return source.fault(cause + (source.hint("; the best guess is ", "columns", keys) or way_out))
