"""The text of a table with its first rows, from which its kind and its layout are told."""

import re
from dataclasses import replace
from functools import cached_property
from itertools import islice

from ..._support.output import counted
from .._options import Options
from ..containers._limits import MAX_COLUMNS
from ..containers._source import Source, shown
from ..containers._text import lines
from ._delimiter import find_delimiter
from ._headers import NETZSCHLEUDER_SIDE_TABLES, named_ends
from ._networkx import quote_python
from ._rows import COMMENT_MARKS, Dialect, Row, rows
from ._sample import sample, split
from ._values import NUMBER

TRANSPOSE = "if its two rows are the ends, transpose it, so that each row is an edge"

_STATED_DELIMITER = re.compile(r'"?sep=([^"\n])"?[,;\t]*(?=\n)', re.IGNORECASE)  # As Excel has it.
_NETZSCHLEUDER = ("# source, target", *NETZSCHLEUDER_SIDE_TABLES)


class Head:
    """The `text` of a table, and its `delimiter` if the file or the user states one."""

    def __init__(self, source: Source, text: str, options: Options) -> None:
        self.source = source
        self.text = text
        self.options = options
        self.comments = COMMENT_MARKS if options.comments is None else options.comments
        self.delimiter = source.delimiter or options.delimiter
        if stated := _STATED_DELIMITER.match(text):
            self.text = text[stated.end() :]
            self.delimiter = options.delimiter or stated[1]
        elif not source.delimiter and (quoted := quote_python(text, self.comments)):
            self.text, delimiter = quoted
            self.delimiter = self.delimiter or delimiter
            self.options = replace(options, header=bool(options.header))  # NetworkX writes none.

    @cached_property
    def dialect(self) -> Dialect:
        is_netzschleuder = self.text.startswith(_NETZSCHLEUDER) and self.delimiter in (None, ",")
        if is_netzschleuder and '\\"' in self.text:
            return Dialect(",", self.comments, "\\")  # Others double a quote.
        delimiter = self.delimiter or find_delimiter(self.source, self.text, self.comments)
        return Dialect(delimiter, self.comments)

    @cached_property
    def rows(self) -> list[Row]:
        found = sample(self.source, self.text, self.dialect).rows
        if not found:  # This reports any fault in the first row.
            next(rows(self.source, self.text, self.dialect), None)
        for line, fields in found:
            if len(fields) > MAX_COLUMNS:
                cause = f"has {len(fields)} fields; the limit is {MAX_COLUMNS}"
                if len(found) in (2, 3) and "format" not in self.source.settled:
                    cause += f"; {TRANSPOSE}"
                raise self.source.fault(cause, line)
        return found

    @property
    def table(self) -> list[list[str]]:
        """The fields of the first rows."""
        return [fields for _, fields in self.rows]

    def note_titles(self, count: int) -> None:
        if count:
            line, fields = self.rows[0]
            mark = self.dialect.delimiter
            self.source.note(
                f"skipped {counted(count, 'title row')}, from {self.source.unit} {line}: "
                + shown(mark.join(fields).rstrip(mark))
                + " (to keep such a row, give it as many fields as the others)"
            )

    def commented_header(self, below: Row) -> Row | None:
        """The last comment above a row that names the ends, or has a word for each field."""
        first_line, width = below[0], len(below[1])
        named = worded = None
        for number, line in islice(lines(self.source, self.text), first_line - 1):
            line = line.lstrip()
            if not line.startswith(tuple(self.comments)):
                continue
            fields = self._comment_fields(line, width)
            if named_ends(fields):
                named = number, fields
            elif line.startswith("#") and fields and all(map(_could_be_heading, fields)):
                worded = number, fields
        return named or worded

    def _comment_fields(self, line: str, width: int) -> list[str]:
        """The fields of a comment, or none unless there are `width` of them."""
        dialects = [self.dialect]
        # Words above columns of tabs are often parted by spaces.
        if self.dialect.delimiter == "\t":
            dialects.append(Dialect(" "))
        for dialect in dialects:
            fields = split(self.source, line.lstrip(self.comments + " \t"), dialect)
            if len(fields) == width:
                return fields
        return []


def _could_be_heading(field: str) -> bool:
    """Neither of a row put out of use, nor of a statement such as "Nodes: 34"."""
    return not NUMBER.fullmatch(field) and not field.endswith(":")
