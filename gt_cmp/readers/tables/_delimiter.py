"""The delimiter of a network's table: the one that makes the best table of its first rows."""

import re
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

from ..containers._source import Source, shown
from ._headers import named_ends
from ._rows import Dialect, usual_width
from ._sample import TITLE_ROWS, fraction, regularity, trial
from ._values import NUMBER, numeric

DELIMITERS = "\t;,| "


class _Split:
    """The first rows as one `mark` splits them, with what speaks for it or against it."""

    def __init__(self, source: Source, text: str, dialect: Dialect) -> None:
        self.mark = dialect.delimiter
        self.rows, self.is_faulty = trial(source, text, dialect)
        self.table = [fields for _, fields in self.rows]
        # The share of the rows with two fields or more.
        self.parted = fraction([len(row) - row.count("") > 1 for row in self.table])

    @cached_property
    def integer_ends(self) -> float:
        """The share of the rows that begin with two integers."""
        return fraction([sum(map(str.isdecimal, row[:2])) == 2 for row in self.table])

    @cached_property
    def recurring(self) -> set[str]:
        """The names that stand in both of the first two columns."""
        return {row[0] for row in self.table} & {name for row in self.table for name in row[1:2]}

    def has_named_header(self) -> bool:
        return any(
            named_ends(fields) and not _has_debris(fields) and len(below) - len(fields) in (0, 1)
            for fields, below in pairwise(self.table[: TITLE_ROWS + 1])
        )

    def is_well_formed(self) -> bool:
        """Whether it is valid CSV with rows of one width."""
        return (
            self.mark != " " and not self.is_faulty and regularity(self.table) == self.parted == 1
        )

    def is_table(self) -> bool:
        """Whether the rows are of one length and cleanly split, below any title and header."""
        body = self.table[min(len(self.table) // 2, TITLE_ROWS) :]
        return regularity(body) == 1 and not any(map(_has_debris, body))

    def has_decimal_commas(self) -> bool:
        """Whether it has commas, and all of them in numbers."""
        commas = [(i, field) for row in self.table for i, field in enumerate(row) if "," in field]
        first = 0 if usual_width(self.table) > 3 else 2  # Ends have none, but a matrix has no ends.
        return bool(commas) and all(i >= first and NUMBER.fullmatch(field) for i, field in commas)

    def joins_names(self) -> bool:
        """Whether spaces give a table in which "Ashby,_North" stands at both ends of edges."""
        has_marks = any(re.search("[;,|]", name) for name in self.recurring)
        return self.mark == " " and has_marks and self.is_table()

    def cleanness(self) -> float:
        return 1 - fraction(list(map(_has_debris, self.table)))


def find_delimiter(source: Source, text: str, comments: str) -> str:
    """The first rule that leaves one delimiter decides. It is an error if none does."""
    marks = [mark for mark in DELIMITERS if mark in text or mark == " "]
    tried = [_Split(source, text, Dialect(mark, comments)) for mark in marks]

    for split in tried:
        if split.has_named_header():
            return split.mark

    parting = [split for split in tried if split.parted >= 0.5]
    if not parting:
        return max(tried, key=lambda split: split.parted).mark

    splits = _without_broken_quotes(parting) if '"' in text else parting
    splits = _best(splits, lambda split: split.integer_ends)
    if len(splits) == 1 or splits[0].integer_ends >= 0.5:
        return splits[0].mark

    if any(map(_Split.has_decimal_commas, parting)):
        splits = _best(splits, lambda split: split.mark != ",")

    taken, *ties = _best_among_names(splits, tried)
    if ties:
        raise _undecided(source, [taken, *ties])
    _note_rival(source, taken, splits, tried)
    return taken.mark


def _without_broken_quotes(splits: list[_Split]) -> list[_Split]:
    """If one gives valid CSV, those that stumble over its quotes are wrong."""
    if not any(map(_Split.is_well_formed, splits)):
        return splits
    return [split for split in splits if not split.is_faulty]


def _best_among_names(splits: list[_Split], tried: list[_Split]) -> list[_Split]:
    """Those that do best where the ends are names. Each rule breaks the ties of the one before."""
    splits = _best(splits, _Split.joins_names)
    splits = _best(splits, lambda split: split.mark != " ")  # Names may hold spaces.
    splits = _best(splits, _Split.cleanness)
    splits = _best(splits, lambda split: split.parted)
    splits = _best(splits, lambda split: split.mark == "\t")
    splits = _best(splits, lambda split: regularity(split.table))
    # If a space follows every comma, they are those of names: "Curie, Marie;Meitner, Lise".
    fields = (field for split in tried if split.mark == ";" for row in split.table for field in row)
    if not any(re.search(r",\S", field) for field in fields):
        splits = _best(splits, lambda split: split.mark != ",")
    return splits


def _best(splits: list[_Split], score: Callable[[_Split], float]) -> list[_Split]:
    scores = list(map(score, splits))
    return [split for split, own in zip(splits, scores, strict=True) if own == max(scores)]


def _undecided(source: Source, ties: list[_Split]) -> ValueError:
    ties = sorted(ties, key=lambda split: -len(split.recurring))
    line, fields = ties[0].rows[0]
    cause = f"{shown(ties[0].mark.join(fields))} can be split in more than one way"
    marks = [split.mark for split in ties]
    return source.fault(cause + source.hint("; pass ", "delimiter", *marks), line)


def _note_rival(source: Source, taken: _Split, splits: list[_Split], tried: list[_Split]) -> None:
    """Name another delimiter that makes a table, unless the fields confirm the one `taken`."""
    is_matrix = numeric([row[1] for row in taken.table[1:] if len(row) > 1])
    if taken.mark != " " and (is_matrix or taken.recurring):
        return
    rivals = [s for s in splits if s is not taken and (s.is_table() or s.recurring)]
    if taken.mark == "\t":  # A run of spaces takes in tabs.
        rivals = [split for split in rivals if split.mark != " "]
    if rivals:
        rival = _best_among_names(rivals, tried)[0].mark
        note = f"split its rows at {taken.mark!r}, though {rival!r} makes a table too"
        source.note(note + source.hint("; for that, pass ", "delimiter", rival))


def _has_debris(fields: list[str]) -> bool:
    """Whether a field ends in what a better delimiter would have taken away."""
    return any(field.endswith((",", ";", "|")) or field.count('"') % 2 for field in fields)
