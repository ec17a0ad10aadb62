"""Splitting text into rows of fields."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from typing import TypeAlias

from ..containers._source import Source
from ..containers._text import lines

Row: TypeAlias = tuple[int, list[str]]  # The line that it starts on, and its fields.

COMMENT_MARKS = "#%"
SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|REF|VALUE|NUM|NULL)!)")

_REMARK = re.compile(r"\s#\s")
_QUOTED_ROW = re.compile(r'^"((?:[^"\n]|"")*+)"[ \t,;]*+$', re.MULTILINE)
_STRAY_QUOTE = (
    "a quote opens and never closes, or text follows the closing one. Unless the file is "
    'truncated, write such a name as """Big"" Joe"'
)


@dataclass(frozen=True)
class Dialect:
    delimiter: str  # A space stands for any run of spaces and tabs.
    comments: str = COMMENT_MARKS
    escape: str | None = None
    one_line: bool = False  # Whether a row is known to end with its line.

    def skips(self, line: str) -> bool:
        return line.lstrip()[:1] in self.comments and not SPREADSHEET_ERROR.match(line)


@dataclass
class Shape:
    """Where the rows of a table start, and what they must look like."""

    dialect: Dialect
    first_line: int
    width: int
    least: int  # Rows may leave out the columns past this one, which are only padding.
    header: list[str] = field(default_factory=list)
    needed: int | None = None  # If given, any row with so many fields will do, with a note.


def rows(source: Source, text: str, dialect: Dialect, first_line: int = 1) -> Iterator[Row]:
    """The rows that hold something, with their fields trimmed.

    A quote that begins a field and does not end it on that line is *stray*. It is part of the text
    if every line alone is then a whole row.
    """
    delimiter, spaced = dialect.delimiter, dialect.delimiter == " "
    mark = re.escape(delimiter)
    padding = re.compile(f'(?<=[^"{mark}])" +(?={mark}|$)')
    # Only between tabs is it safe to say that no field holds its delimiter.
    inner, lead = '[^"\t]' if delimiter == "\t" else '[^"]', mark + " *+" * (not spaced)
    closed = f'(?:{inner}++|"")*+" *(?![^{mark}])'
    quoted = re.compile(f'({lead})(?:"{closed}|("[^{mark}]*))')
    suspect = re.compile(f'{lead}"(?!{closed})')  # A quick test, which also looks inside fields.
    keeps_strays = cache(lambda: dialect.one_line or _keeps_strays(source, text, dialect))
    start = 0  # The line of the row being read, or 0 between rows.

    def requote(field: re.Match[str]) -> str:
        return field[1] + '"' + field[2].replace('"', '""') + '"' if field[2] else field[0]

    def feed() -> Iterator[str]:
        # Comments go before the csv module sees their quotes, but not from inside a field.
        nonlocal start
        for number, line in lines(source, text, first_line):
            if not start:
                if dialect.skips(line):
                    continue
                start = number
            if spaced:
                if "#" in line and "#" in dialect.comments:
                    remark = _REMARK.search(line, line.rfind('"') + 1)
                    line = line[: remark.start()] if remark else line
                line = line.strip().replace("\t", " ").replace("\xa0", " ")
            elif '" ' in line:
                line = padding.sub('"', line)
            if '"' in line and not dialect.escape and suspect.search(delimiter + line):
                mended = quoted.sub(requote, delimiter + line)[1:]
                line = mended if mended != line and keeps_strays() else line
            yield line + "\n"

    reader = csv.reader(
        feed(), delimiter=delimiter, escapechar=dialect.escape, skipinitialspace=True, strict=True
    )
    try:
        for row in reader:
            fields = list(map(str.strip, row))
            if any(fields):
                yield start, fields
            start = 0
    except csv.Error as error:
        long = "a field passes the limit of 131072 characters, or " * ("limit" in str(error))
        raise source.fault(long + _STRAY_QUOTE, start) from None


def _keeps_strays(source: Source, text: str, dialect: Dialect) -> bool:
    """Whether the lines alone have one number of fields, from the one above the first quote on."""
    alone = replace(dialect, comments=dialect.comments or COMMENT_MARKS, one_line=True)
    first, widths = 0, list[int]()
    for line, fields in rows(source, text, alone):
        first = first or line * ('"' in "".join(fields))
        unsplit = len(fields) == 1 and re.search(r'"([,;|\t]| ["\d])', fields[0])  # A wrong mark.
        if unsplit or (first and widths and len(fields) != widths[-1]):
            return False
        widths.append(len(fields))
    if widths[1:]:
        source.note(f"took stray quotes in {source.label} for text, from {source.unit} {first}")
    return len(widths) > 1


def without_row_quotes(source: Source, text: str) -> str:
    """Undo what a spreadsheet does to a table that it has loaded into one column."""
    top = (line for line in text[:10_000].split("\n", 50)[:-1] or [text[:10_000]] if line.strip())
    found = [_QUOTED_ROW.match(line) for line in top if line[0] not in COMMENT_MARKS]
    if not found or not all(found) or not any(re.search("[ \t,;|]", m[1]) for m in found if m):
        return text
    source.note("took away the quotes around its rows")
    return _QUOTED_ROW.sub(lambda row: row[1].replace('""', '"'), text)


def usual_width(table: list[list[str]]) -> int:
    """The commonest number of fields. In a tie the larger, so that short rows are the fault."""
    counts = Counter(len(fields) for fields in table if len(fields) > 1)
    return max(counts, key=lambda width: (counts[width], width), default=1)


def filled_width(fields: list[str]) -> int:
    """The number of fields without the empty ones at the end."""
    return next((i for i in range(len(fields), 0, -1) if fields[i - 1]), 0)
