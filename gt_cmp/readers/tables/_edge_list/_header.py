"""Whether the first row of an edge list, below any title, is a header or an edge."""

from functools import cached_property

from ..._options import Options
from ...containers._source import shown
from .._head import Head
from .._headers import NUMBERED_END, ROLE, Pair, means, named_ends, numbered_ends
from .._rows import Row, first_filled, rows, usual_width
from .._values import NUMBER, composed, counts_up, has_default_labels, numeric


def is_known_header(fields: list[str], options: Options) -> bool:
    """Whether a row names a source and a target, or has both of the names in `columns`."""
    if named_ends(fields):
        return True
    given = {key.casefold() for key in options.columns or () if isinstance(key, str)}
    are_names = len(given) == 2 and not numeric(list(given))
    return are_names and given <= {field.casefold() for field in fields}


def heads_row_names(fields: list[str], below: list[list[str]]) -> bool:
    """Whether the rows have one field more, which counts them, as R writes a table."""
    return 2 <= len(fields) == usual_width(below) - 1 and counts_up([row[0] for row in below])


def starts_with_header(head: Head, top: list[Row], comment: Row | None) -> bool:
    """Whether `top` begins with a header. A `comment` above it may have a word for each field."""
    if head.options.header is not None:
        return head.options.header
    row = _FirstRow(head, top)
    if not row.below or len(row.fields) < 2:
        return row.is_known
    if row.heads_an_index():
        return True

    # Above numbers, a header has words.
    if row.words_above_numbers >= set(row.positions):
        return True
    if row.is_known and (row.words_above_numbers or not named_ends(row.fields)):
        return True
    if not row.numbers_above_numbers.isdisjoint(row.positions):
        if row.may_be_default_labels():
            raise row.undecided(likely_header=True)
        return False

    return _is_header_above_names(row, comment)


def _is_header_above_names(row: "_FirstRow", comment: Row | None) -> bool:
    """Where the ends are names, a header shows by being no vertex."""
    if {name.casefold() for name in row.ends} == {"source", "target"}:
        return True
    if row.is_known:
        if row.ends_recur():  # As in "from to", "to be".
            raise row.undecided(likely_header=False)
        return True
    if row.most_words_recur() or row.ends_recur():
        return False
    if row.words_above_numbers or row.is_numbered_pair():
        return True

    are_roles = [means(name, ROLE) for name in row.ends]
    if comment and not all(are_roles):
        source = row.head.source
        note = f"took the comment on {source.unit} {comment[0]} for the header"
        source.note(note + source.hint("; if the first row is, pass ", "header", True))
        return False
    stands_out = any(are_roles) or row.has_own_style()
    raise row.undecided(likely_header=stands_out and not row.is_numbered_like_ends())


class _FirstRow:
    """The row in question, with what can be said of it beside the sample `below`."""

    def __init__(self, head: Head, top: list[Row]) -> None:
        self.head = head
        self._top = top
        self.fields = top[0][1]
        self.below = [fields for _, fields in top[1:]]
        self.is_known = is_known_header(self.fields, head.options)

    @cached_property
    def positions(self) -> Pair:
        """Where the ends would be."""
        keys = self.head.options.columns
        if keys and all(str(key).isdecimal() for key in keys):
            return int(keys[0]) - 1, int(keys[1]) - 1
        margin = min(first_filled(fields) for _, fields in self._top)
        return named_ends(self.fields) or numbered_ends(self.fields) or (margin, margin + 1)

    @cached_property
    def ends(self) -> set[str]:
        return self._ends_of(self.fields)

    @cached_property
    def numbers_above_numbers(self) -> set[int]:
        return {i for i in self._above_numbers if NUMBER.fullmatch(self.fields[i])}

    @cached_property
    def words_above_numbers(self) -> set[int]:
        return self._above_numbers - self.numbers_above_numbers

    def heads_an_index(self) -> bool:
        """Whether the first column lacks a heading, as the index of pandas and R does."""
        fields = self.fields
        if fields[0] == "" and len(fields) > 2 and all(row[0] for row in self.below):
            return True
        return not numeric(fields[:2]) and heads_row_names(fields, self.below)

    def may_be_default_labels(self) -> bool:
        """Whether it is pandas' 0,1,2, where no other row ends in an integer."""
        is_counting = len(self.fields) > 2 and has_default_labels(self.fields)
        return is_counting and not any(row[-1].isdecimal() for row in self.below)

    def ends_recur(self) -> bool:
        """Whether any edge in the whole file has one of its ends. A repeated header is no edge."""
        head = self.head
        later = rows(head.source, head.text, head.dialect, self._top[1][0])
        edges = (fields for _, fields in later if fields != self.fields)
        return any(not self.ends.isdisjoint(self._ends_of(fields)) for fields in edges)

    def most_words_recur(self) -> bool:
        """Whether most of its words stand in the rows below, wherever the ends may be."""
        if self.head.options.columns is not None or len(self.fields) < 3:
            return False
        below = {field for row in self.below if row != self.fields for field in row}
        words = [field for field in self.fields if field and not NUMBER.fullmatch(field)]
        return 2 * sum(word in below for word in words) > len(words)

    def is_numbered_pair(self) -> bool:
        """Whether it has a pair such as gene1 and gene2. Beside numbers, it takes node1 or v1."""
        pair = numbered_ends(self.fields)
        if pair is None or self.is_numbered_like_ends():
            return False
        return not self.numbers_above_numbers or means(self.fields[pair[0]], NUMBERED_END)

    def is_numbered_like_ends(self) -> bool:
        """As "node1,node2" is above "node3,node4"."""
        stems = {name[:-1] for name in self.ends}
        return any(name.rstrip("0123456789") in stems for name in self._ends_below)

    def has_own_style(self) -> bool:
        """A header tends to be written otherwise than the names below it."""
        return set(map(_style, self.ends)).isdisjoint(map(_style, self._ends_below))

    def undecided(self, likely_header: bool) -> ValueError:
        source = self.head.source
        row = shown(self.head.dialect.delimiter.join(self.fields))
        way_out = source.hint("; pass ", "header", likely_header, not likely_header)
        return source.fault(f"{row} could be a header or an edge" + way_out, self._top[0][0])

    @cached_property
    def _above_numbers(self) -> set[int]:
        """The places of its filled fields above columns that hold mostly numbers."""
        return {i for i, field in enumerate(self.fields) if field and _holds_numbers(self.below, i)}

    @cached_property
    def _ends_below(self) -> set[str]:
        return set().union(*map(self._ends_of, self.below))

    def _ends_of(self, fields: list[str]) -> set[str]:
        return {composed(fields[i]) for i in self.positions if 0 <= i < len(fields)}


def _holds_numbers(table: list[list[str]], column: int) -> bool:
    cells = [fields[column] for fields in table if column < len(fields) and fields[column]]
    numbers = list(filter(NUMBER.fullmatch, cells))
    return 2 * len(numbers) > len(cells)


def _style(name: str) -> tuple[bool, ...]:
    return name.islower(), name.isupper(), name.isalpha(), name.isdecimal(), len(name) == 1
