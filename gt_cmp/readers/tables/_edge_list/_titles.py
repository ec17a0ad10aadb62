"""The title rows above an edge list."""

from ..._options import Options
from .._rows import usual_width
from .._sample import TITLE_ROWS
from .._values import NUMBER, numeric
from ._header import heads_row_names, is_known_header


def count_titles(table: list[list[str]], options: Options) -> int:
    """How many rows stand above the header, or above the first edge.

    Above a known header, all rows are titles. Otherwise only those at the very top can be.
    """
    width = usual_width(table)
    is_ragged = bool(options.columns) and sum(len(fields) != width for fields in table[1:]) > 1
    titles = 0
    for number, fields in enumerate(table[: min(TITLE_ROWS, len(table) - 1)]):
        below = table[number + 1 :]
        if options.header is not False and is_known_header(fields, options):
            if is_ragged or abs(len(below[0]) - len(fields)) <= 1:
                return number
        elif _is_edge(fields, below):
            break
        has_other_width = len(fields) != width and not is_ragged
        if titles == number and _is_title(fields, below, has_other_width):
            titles += 1
    return titles


def _is_edge(fields: list[str], below: list[list[str]]) -> bool:
    """Whether a row begins with numbers, or with a name that recurs. It may be faulty."""
    filled = list(filter(None, fields))
    later_ends = {field for row in below for field in row[:2] if field}
    return numeric(filled[:2]) or not later_ends.isdisjoint(fields[:2])


def _is_title(fields: list[str], below: list[list[str]], has_other_width: bool) -> bool:
    if len(fields) - fields.count("") < 2:
        return True
    if has_other_width and not heads_row_names(fields, below):
        return True
    return _is_header_of_numbers(below[0], below[1:])


def _is_header_of_numbers(fields: list[str], below: list[list[str]]) -> bool:
    """Whether a row begins with two words, and all below it with two numbers."""
    over_numbers = bool(below) and all(numeric(row[:2]) for row in below)
    return over_numbers and not any(map(NUMBER.fullmatch, fields[:2]))
