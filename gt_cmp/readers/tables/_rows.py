"""Splitting text into rows of fields."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

from ..containers._source import Source
from ..containers._text import lines

Row: TypeAlias = tuple[int, list[str]]  # The line that it starts on, and its fields.

COMMENT_MARKS = "#%"
SPREADSHEET_ERROR = re.compile(r"#(N/A|NAME\?|(DIV/0|REF|VALUE|NUM|NULL)!)")

_REMARK = re.compile(r"\s#\s")
_QUOTED_ROW = re.compile(r'^"((?:[^"\n]|"")*+)"[ \t,;]*+$', re.MULTILINE)
# A closing quote before another delimiter: the row was split at the wrong one.
_UNSPLIT = re.compile(r'"([,;|\t]| ["\d])')
_STRAY_QUOTE = (
    "a quote opens and never closes, or text follows the closing one. Unless the file is "
    'truncated, write such a name as """Big"" Joe"'
)


@dataclass(frozen=True)
class Dialect:
    delimiter: str  # A space stands for any run of spaces and tabs.
    comments: str = COMMENT_MARKS
    escape: str | None = None
    strays: bool | None = None  # Whether stray quotes are text. None leaves that to the file.

    def skips(self, line: str) -> bool:
        """Whether a line is blank or a comment."""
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
    """The rows that hold something, with their fields trimmed."""
    return _Splitter(source, text, dialect).rows(first_line)


def lines_within_fields(source: Source, text: str, dialect: Dialect, first_line: int) -> set[int]:
    """The lines that go on with a quoted field. They are no comments, however they begin."""
    if '"' not in text:
        return set()
    splitter = _Splitter(source, text, dialect)
    within: set[int] = set()
    for start, _ in splitter.rows(first_line):
        within.update(range(start + 1, splitter.line + 1))
    return within


class _Splitter:
    """Feeds the csv module with lines, which it first clears of what that module would refuse.

    A quote that begins a field and does not end it on that line is *stray*. It is part of the text
    if every line alone is then a whole row, unless the file is well-formed CSV.
    """

    def __init__(self, source: Source, text: str, dialect: Dialect) -> None:
        self._source = source
        self._text = text
        self._dialect = dialect
        self.line = 0  # The last one that was read.
        self._start = 0  # The line of the row being read, or 0 between rows.

        mark = re.escape(dialect.delimiter)
        self._padding = re.compile(f'(?<=[^"{mark}])" +(?={mark}|$)')
        lead = mark if dialect.delimiter == " " else f"{mark} *+"
        # Only between tabs is it safe to say that no field holds its delimiter.
        inner = '[^"\t]' if dialect.delimiter == "\t" else '[^"]'
        closed = f'(?:{inner}++|"")*+" *(?![^{mark}])'
        self._quoted = re.compile(f'({lead})(?:"{closed}|("[^{mark}]*))')
        self._suspect = re.compile(f'{lead}"(?!{closed})')  # Quick, but also looks inside fields.

    def rows(self, first_line: int) -> Iterator[Row]:
        reader = csv.reader(
            self._lines(first_line),
            delimiter=self._dialect.delimiter,
            escapechar=self._dialect.escape,
            skipinitialspace=True,
            strict=True,
        )
        try:
            for row in reader:
                fields = list(map(str.strip, row))
                if any(fields):
                    yield self._start, fields
                self._start = 0
        except csv.Error as error:
            cause = _STRAY_QUOTE
            if "limit" in str(error):
                cause = f"a field passes the limit of 131072 characters, or {cause}"
            raise self._source.fault(cause, self._start) from None

    def _lines(self, first_line: int) -> Iterator[str]:
        skips = self._dialect.skips
        is_spaced = self._dialect.delimiter == " "
        for number, line in lines(self._source, self._text, first_line):
            self.line = number
            # Comments go before the csv module sees their quotes, but not from inside a field.
            if not self._start:
                if skips(line):
                    continue
                self._start = self.line
            if is_spaced:
                line = self._with_plain_spaces(line)
            if '"' in line:
                line = self._with_valid_quotes(line)
            yield line + "\n"

    def _with_plain_spaces(self, line: str) -> str:
        """The line with no other white space than spaces, and without a " # remark" at its end."""
        if "#" in line and "#" in self._dialect.comments:
            remark = _REMARK.search(line, line.rfind('"') + 1)
            line = line[: remark.start()] if remark else line
        return line.strip().replace("\t", " ").replace("\xa0", " ")

    def _with_valid_quotes(self, line: str) -> str:
        """The line with no spaces behind a closing quote, and with stray quotes as text."""
        delimiter = self._dialect.delimiter
        if delimiter != " " and '" ' in line:
            line = self._padding.sub('"', line)
        if self._dialect.escape or not self._suspect.search(delimiter + line):
            return line
        mended = self._quoted.sub(_requoted, delimiter + line)[1:]
        return mended if mended != line and self._keeps_strays else line

    @cached_property
    def _keeps_strays(self) -> bool:
        source, dialect = self._source, self._dialect
        if dialect.strays is not None:
            return dialect.strays
        dialect = replace(dialect, comments=dialect.comments or COMMENT_MARKS)
        first = _first_stray(rows(source, self._text, replace(dialect, strays=True)))
        if first is None or _is_well_formed(source, self._text, dialect):
            return False
        source.note(
            f"took stray quotes in {source.label} for text (to have them enclose a field, read it "
            f"with pandas), from {source.unit} {first}"
        )
        return True


def _requoted(field: re.Match[str]) -> str:
    """A field that begins with a stray quote, as the csv module would write it."""
    lead, stray = field.groups()
    return lead + '"' + stray.replace('"', '""') + '"' if stray else field[0]


def _first_stray(lines_alone: Iterator[Row]) -> int | None:
    """The line of the first quote, if the lines have one width from the one above it on."""
    first = 0
    width = None
    count = 0
    for line, fields in lines_alone:
        if len(fields) == 1 and _UNSPLIT.search(fields[0]):
            return None
        if not first and '"' in "".join(fields):
            first = line
        if first and width not in (None, len(fields)):
            return None
        width = len(fields)
        count = count + 1
    return first if count > 1 else None


def _is_well_formed(source: Source, text: str, dialect: Dialect) -> bool:
    """Whether it is valid CSV of one width, from the row above the first that spans lines on.

    Files with tabs often know no quoting, as those of GeoNames, and there two stray quotes would
    swallow rows. So a field may hold its delimiter only if that is a comma or a semicolon.
    """
    knows_quoting = dialect.delimiter in ",;"
    width = None
    has_begun = False
    try:
        for _, fields in rows(source, text, replace(dialect, strays=False)):
            content = "".join(fields)
            has_begun = has_begun or "\n" in content
            if has_begun and width not in (None, len(fields)):
                return False
            if not knows_quoting and dialect.delimiter in content:
                return False
            width = len(fields)
    except ValueError:
        return False
    return knows_quoting or width != 1


def without_row_quotes(source: Source, text: str) -> str:
    """Undo what a spreadsheet does to a table that it has loaded into one column."""
    whole_lines = text[:10_000].split("\n", 50)[:-1] or [text[:10_000]]
    top = [line for line in whole_lines if line.strip() and line[0] not in COMMENT_MARKS]
    contents = [quoted[1] for quoted in map(_QUOTED_ROW.match, top) if quoted]
    if len(contents) < len(top) or not any(re.search("[ \t,;|]", row) for row in contents):
        return text
    source.note("took away the quotes around its rows (to keep them, read it with pandas)")
    return _QUOTED_ROW.sub(lambda row: row[1].replace('""', '"'), text)


def usual_width(table: list[list[str]]) -> int:
    """The commonest number of fields. In a tie the larger, so that short rows are the fault."""
    counts = Counter(len(fields) for fields in table if len(fields) > 1)
    return max(counts, key=lambda width: (counts[width], width), default=1)


def first_filled(fields: list[str]) -> int:
    """The number of empty fields at the start of a row."""
    return next(i for i, field in enumerate(fields) if field)


def filled_width(fields: list[str]) -> int:
    """The number of fields without the empty ones at the end."""
    return next((i for i in range(len(fields), 0, -1) if fields[i - 1]), 0)
