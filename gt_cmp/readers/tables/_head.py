"""The first rows of a table, from which its delimiter, its kind and its layout are told."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import islice, pairwise

from .._options import Options
from ..containers._limits import MAX_COLUMNS
from ..containers._source import Source, counted, shown
from ..containers._text import lines
from ._headers import named_ends
from ._networkx import quote_python
from ._rows import COMMENT_MARKS, Dialect, Row, rows, usual_width
from ._values import NUMBER, numeric

SAMPLE_ROWS = 200
TITLE_ROWS = 20
DELIMITERS = "\t;,| "
TRANSPOSE = "if its two rows are the ends, transpose it, so that each row is an edge"


class Head:
    """The text of a table, with its first rows."""

    def __init__(self, source: Source, text: str, options: Options) -> None:
        self.source = source
        self.comments = COMMENT_MARKS if options.comments is None else options.comments
        delimiter = source.delimiter or options.delimiter
        if stated := re.match(r'"?sep=([^"\n])"?[,;\t]*(?=\n)', text, re.IGNORECASE):
            text, delimiter = text[stated.end() :], options.delimiter or stated[1]
        elif not source.delimiter and (quoted := quote_python(text, self.comments)):
            text, delimiter = quoted[0], delimiter or quoted[1]
            options = replace(options, header=bool(options.header))
        self.text, self.options, self.delimiter = text, options, delimiter

    @cached_property
    def dialect(self) -> Dialect:
        netzschleuder = self.text.startswith(("# source, target", "# index", "# prop_name"))
        if netzschleuder and self.delimiter in (None, ",") and '\\"' in self.text:
            return Dialect(",", self.comments, "\\")  # Others double a quote.
        return Dialect(self.delimiter or self._find_delimiter(), self.comments)

    @cached_property
    def rows(self) -> list[Row]:
        found = self.sample(self.dialect, chosen=True)
        if not found:  # This reports any fault in the first row.
            next(rows(self.source, self.text, self.dialect), None)
        for line, fields in found:
            if len(fields) > MAX_COLUMNS:
                cause = f"has {len(fields)} fields; the limit is {MAX_COLUMNS}"
                edges = len(found) in (2, 3) and "format" not in self.source.settled
                raise self.source.fault(cause + f"; {TRANSPOSE}" * edges, line)
        return found

    def sample(self, dialect: Dialect, chosen: bool = False) -> list[Row]:
        """The first rows, up to any fault, which the reading of the whole table reports."""
        found: list[Row] = []
        source = self.source if chosen else replace(self.source, notes=[])
        with suppress(ValueError):
            found.extend(islice(rows(source, self.text, dialect), SAMPLE_ROWS))
        if source.notes and not chosen:  # A wrong delimiter makes strays of well-formed quotes.
            return [row for row in found if not any(field[:1] == '"' for field in row[1])]
        return found

    def note_titles(self, count: int) -> None:
        if count:
            (line, fields), mark = self.rows[0], self.dialect.delimiter
            self.source.note(
                f"skipped {counted(count, 'title row')}, from {self.source.unit} {line}: "
                + shown(mark.join(fields).rstrip(mark))
            )

    def commented_header(self, below: Row) -> Row | None:
        """The comment above a row that names the ends, or has a word for each of its fields."""
        named = shaped = None
        # Words above columns of tabs are often parted by spaces.
        dialects = [self.dialect, *[Dialect(" ")] * (self.dialect.delimiter == "\t")]
        for number, line in islice(lines(self.source, self.text), below[0] - 1):
            if not (line := line.lstrip()).startswith(tuple(self.comments)):
                continue
            splits = (split(self.source, line.lstrip(self.comments + " \t"), d) for d in dialects)
            fields = next((fields for fields in splits if len(fields) == len(below[1])), [])
            # Neither a row put out of use, nor a statement such as "Nodes: 34".
            words = fields and not any(NUMBER.fullmatch(f) or f.endswith(":") for f in fields)
            if named_ends(fields):
                named = number, fields
            elif words and line[0] == "#":
                shaped = number, fields
        return named or shaped

    def _find_delimiter(self) -> str:
        """The delimiter that makes the best table. It is an error if two do equally well."""
        marks = [mark for mark in DELIMITERS if mark in self.text or mark == " "]
        samples = {mark: self.sample(Dialect(mark, self.comments)) for mark in marks}
        tables = {mark: [fields for _, fields in found] for mark, found in samples.items()}
        splits = {m: _share([len(row) - row.count("") > 1 for row in tables[m]]) for m in marks}
        if mark := next((mark for mark in marks if _has_named_header(tables[mark])), None):
            return mark
        marks = [mark for mark in marks if splits[mark] >= 0.5] or [
            max(marks, key=splits.__getitem__)
        ]
        starts = {m: [sum(map(str.isdecimal, row[:2])) == 2 for row in tables[m]] for m in marks}
        integers = {m: _share(starts[m]) for m in marks}
        best = max(marks, key=integers.__getitem__)
        if len(marks) == 1 or integers[best] >= 0.5:
            return best

        def preference(mark: str) -> tuple[float, ...]:
            table = tables[mark]
            joined = re.search("[;,|]", "".join(_recurring(table)))
            return (
                integers[mark],
                mark != "," or not any(_has_decimal_commas(tables[m]) for m in marks),
                # Names may hold spaces, but "Ashby,_North" at both ends of edges is a name.
                mark == " " and _is_table(table) and bool(joined),
                mark != " ",
                -_share(list(map(_has_debris, table))),
                splits[mark],
                mark == "\t",
                regularity(table),
                # As in "Curie, Marie;Meitner, Lise".
                mark != "," or any(re.search(r",\S", f) for r in tables.get(";", []) for f in r),
            )

        ranks = {mark: preference(mark) for mark in marks}
        taken, *rivals = sorted(marks, key=ranks.__getitem__, reverse=True)
        if len(ties := [mark for mark in marks if ranks[mark] == ranks[taken]]) > 1:
            ties.sort(key=lambda mark: -len(_recurring(tables[mark])))
            line, fields = samples[ties[0]][0]
            cause = f"{shown(ties[0].join(fields))} can be split in more than one way"
            raise self.source.fault(cause + self.source.hint("; pass ", "delimiter", *ties), line)
        # Integers and decimal commas settle it, and a run of spaces takes in tabs.
        rivals = [m for m in rivals if ranks[m][:2] == ranks[taken][:2] and taken + m != "\t "]
        rival = next((m for m in rivals if _is_table(tables[m]) or _recurring(tables[m])), None)
        numbers = numeric([row[1] for row in tables[taken][1:] if row[1:]])  # As in a matrix.
        if rival and (taken == " " or not (numbers or _recurring(tables[taken]))):
            note = f"split its rows at {taken!r}, though {rival!r} makes a table too"
            self.source.note(note + self.source.hint("; for that, pass ", "delimiter", rival))
        return taken


def split(source: Source, line: str, dialect: Dialect) -> list[str]:
    """The fields of one line, or none if it is faulty."""
    with suppress(ValueError):
        return next(rows(source, line, dialect), (0, []))[1]
    return []


def regularity(table: list[list[str]]) -> float:
    width = usual_width(table)
    return _share([len(fields) == width for fields in table])


def _share(flags: list[bool]) -> float:
    return sum(flags) / max(len(flags), 1)


def _has_named_header(table: list[list[str]]) -> bool:
    return any(
        named_ends(fields) and not _has_debris(fields) and len(below) - len(fields) in (0, 1)
        for fields, below in pairwise(table[: TITLE_ROWS + 1])
    )


def _has_debris(fields: list[str]) -> bool:
    """Whether a field ends in what a better delimiter would have taken away."""
    return any(field.endswith((",", ";", "|")) or field.count('"') % 2 for field in fields)


def _is_table(table: list[list[str]]) -> bool:
    """Whether the rows are of one length and cleanly split, below any title and header."""
    body = table[min(len(table) // 2, TITLE_ROWS) :]
    return regularity(body) == 1 and not any(map(_has_debris, body))


def _recurring(table: list[list[str]]) -> set[str]:
    """The names that stand in both of the first two columns."""
    return {fields[0] for fields in table} & {name for fields in table for name in fields[1:2]}


def _has_decimal_commas(table: list[list[str]]) -> bool:
    commas = [(i, field) for fields in table for i, field in enumerate(fields) if "," in field]
    first = 0 if usual_width(table) > 3 else 2  # Ends have no decimals, but a matrix has no ends.
    return bool(commas) and all(i >= first and NUMBER.fullmatch(field) for i, field in commas)
