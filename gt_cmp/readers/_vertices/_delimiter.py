"""The delimiter of a table of vertices."""

from ..tables._delimiter import DELIMITERS
from ..tables._head import Head
from ..tables._rows import Dialect, usual_width
from ..tables._sample import TITLE_ROWS, regularity, trial
from ._header import holds_given_headings
from ._ids import Clues


class _Attempt:
    """The first rows of a table, as one delimiter splits them."""

    def __init__(self, head: Head, mark: str, clues: Clues) -> None:
        rows = [fields for _, fields in trial(head.source, head.text, Dialect(mark, "")).rows]
        self.mark = mark
        self.length = len(rows)
        self.has_headings = any(holds_given_headings(row, clues) for row in rows[:TITLE_ROWS])
        has_id = [any(cell in clues.ids for cell in row) for row in rows]
        self.rows_with_ids = sum(has_id)
        if self.rows_with_ids:  # Then a single field without an id is a title or a footer.
            rows = [row for row, found in zip(rows, has_id, strict=True) if found or len(row) > 1]
        self.regularity = regularity(rows) if usual_width(rows) > 1 else 0
        if mark == " " and self.regularity <= 0.5:  # Some names in a single column have spaces.
            self.regularity = 0


def find_vertex_delimiter(head: Head, clues: Clues, preferred: str | None) -> str:
    """Each rule keeps some of the delimiters. Of those that are left, `preferred` comes first."""
    marks = dict.fromkeys((preferred or "") + DELIMITERS)
    splits = [_Attempt(head, mark, clues) for mark in marks]

    splits = [split for split in splits if split.has_headings] or splits

    # A wrong delimiter finds some ids by chance, so only a clear lead in many rows counts.
    most = max(split.rows_with_ids for split in splits)
    if 4 * most > max(split.length for split in splits):
        splits = [split for split in splits if 2 * split.rows_with_ids > most]

    # Names may hold spaces, so any other delimiter that makes a table goes first.
    tables = [split for split in splits if split.regularity > 0.5 and split.mark != " "]
    if not tables:
        tables = [split for split in splits if split.rows_with_ids == most]

    return max(tables, key=lambda split: split.regularity).mark
