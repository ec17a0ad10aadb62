"""The footer of a table of vertices: the sources and remarks that statistics offices add."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ..._support.output import counted
from ..containers._source import shown
from ..tables._head import Head
from ..tables._rows import COMMENT_MARKS, filled_width, rows, usual_width
from ..tables._sample import trial
from ._ids import VertexIds

_LONGEST = 1000  # lines
_WORDS_OF_A_SENTENCE = 5


def without_footer(head: Head, ids: VertexIds) -> str:
    """The text up to its footer.

    That lies among the closing rows that have text in their first field alone, and no vertex's id.
    It begins at the first of them that is a remark.
    """
    sample = [fields for _, fields in trial(head.source, head.text, head.dialect).rows]
    if usual_width(sample) == 1:  # Every row of a single column has its first field alone.
        return head.text
    closing = list(_closing_rows(head, ids))[::-1]
    for number, (start, fields) in enumerate(closing):
        if is_remark(fields, sample):
            footer = f"a footer of {counted(len(closing) - number, 'row')}"
            head.source.note(
                f"left out {footer} in {head.source.label}, from {shown(fields[0])} on "
                "(to keep such rows, read the table with pandas and pass the data frame)"
            )
            return head.text[:start]
    return head.text


def is_remark(fields: list[str], table: list[list[str]]) -> bool:
    """Whether a row with text in its first field alone is shorter than the table, or is prose.

    Otherwise it is a vertex with empty values, as ``N4,,`` is.
    """
    width = usual_width(table)
    names = [row[0] for row in table if len(row) == width and filled_width(row) > 1]
    return len(fields) < width or _is_prose(fields[0], names)


def _is_prose(text: str, names: list[str]) -> bool:
    if not any(map(str.isalnum, text)):  # A rule, such as "______".
        return True
    words = text.split()
    if words[0].endswith(":"):  # "Source: Eurostat"
        return True
    if any(len(name.split()) >= len(words) for name in [*names, "word"]):
        return False
    # "Provisional figures" is prose, and "Rio de Janeiro" is a name.
    return len(words) >= _WORDS_OF_A_SENTENCE or not words[-1][0].isupper()


def _closing_rows(head: Head, ids: VertexIds) -> Iterator[tuple[int, list[str]]]:
    """From the last row upwards, those with their first field alone: where each starts, and it."""
    for start, text in _rows_upwards(head.text):
        if text.lstrip().startswith(tuple(COMMENT_MARKS)):
            continue
        found = _split(head, text)
        if found is None or len(found) > 1:
            return
        for fields in found:  # An empty row has none.
            if filled_width(fields) > 1 or fields[0] in ids:
                return
            yield start, fields


def _rows_upwards(text: str) -> Iterator[tuple[int, str]]:
    """Where each row starts, and its text. One with an odd number of quotes starts further up."""
    start = end = len(text)
    quotes = 0
    for _ in range(_LONGEST):
        line_end = start
        start = text.rfind("\n", 0, max(start - 1, 0)) + 1
        if start == 0:  # The first row is no footer.
            return
        quotes += text.count('"', start, line_end)
        if quotes % 2 == 0:
            yield start, text[start:end]
            end = start


def _split(head: Head, text: str) -> list[list[str]] | None:
    """The rows of a piece of the text, or None if it is faulty."""
    with suppress(ValueError):
        return [row for _, row in rows(head.source, text, replace(head.dialect, strays=False))]
    return None
