"""Which two columns hold the ends, where neither `columns` nor a source and a target say so.

These are rules 2 to 4 of the manual. They do not try to be sure: a choice that neither the header
nor the kinds of the columns settle gets a note.
"""

from ...containers._source import Source, listed, shown
from .._head import TRANSPOSE
from .._headers import MEASURE, NUMBERED_END, ROW_LABEL, Pair, means, opposite_names, paired_names
from .._values import Column, numeric
from ._sharing import Candidate, share, sharing_pair

_PROSE = {"of", "the", "and", "for", "in", "with", "is"}  # Such a comment says nothing of columns.
_COORDINATE = "(x|y|lat|lon|lng|long|latitude|longitude)[12ab]"
_COMPARED = 20  # The columns among which the ends are sought.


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
    named = sum(bool(name) and not means(name, MEASURE) for name in header) > 1
    if named and not header[used[0]] and Candidate(columns[used[0]]).unique:
        del used[0]
    if numeric(list(filter(None, header))) or (in_comment and not _PROSE.isdisjoint(header)):
        header = [""] * len(header)
    if any(header) and not in_comment:
        _refuse_other_tables(source, header)
    if len(used) < 3 or not len(columns[0].codes):
        return (used[0], used[1]) if len(used) > 1 else (0, 1)

    values = {i: Candidate(columns[i]) for i in used[:_COMPARED]}
    fit = _can_hold_ids(values, header, in_comment)

    def leads(pair: Pair) -> bool:
        # Behind two other columns, a pair more likely describes the ends: "age1" and "age2".
        return {*pair} <= {*fit} and min(pair) in fit[:2]

    for pair in paired_names(header):
        if leads(pair) or pair[0] == used[0] or means(header[pair[0]], NUMBERED_END + "|u|i"):
            return pair
    if fit == used[:2]:
        return fit[0], fit[1]

    fit = fit if len(fit) > 1 else list(values)
    index = named and any(header) and not header[0]
    labels = [i for i in fit if (header[i] or (index and i == 0)) and means(header[i], ROW_LABEL)]
    first, second = sorted(sorted(fit, key=labels.__contains__)[:2])
    ends = next(filter(leads, opposite_names(header)), None)
    if not (ends or two_mode):
        passed = {i for i in labels if i > second or not header[i]} - {first}
        rivals = {i: values[i] for i in fit if i not in passed}
        ends = sharing_pair(rivals, (first, second), any(header))
        if not any(header):
            _refuse_first_two(source, [*values.values()], ends)
    _note(source, header, ends or (first, second), fit, len(columns[0].codes))
    return ends or (first, second)


def _can_hold_ids(values: dict[int, Candidate], header: list[str], in_comment: bool) -> list[int]:
    first, second, *_ = values
    named = [i for i in values if not means(header[i], MEASURE)]
    if in_comment and share(values[first], values[second]) > 0.5:
        named = sorted({first, second, *named})  # The comment may be a title: "rating data 2020".
    fit = [i for i in named if values[i].can_hold_ids]
    if len(named) > 1 and fit[:2] != named[:2] and share(values[named[0]], values[named[1]]):
        return sorted({*named[:2], *fit})  # Ids may look like fractions, as those of arXiv do.
    return fit if len(fit) > 1 else named


def _note(source: Source, header: list[str], ends: Pair, fit: list[int], rows: int) -> None:
    names = {i: shown(header[i]) if header[i] else str(i + 1) for i in fit}
    note = f"took the columns {names.pop(ends[0])}, {names.pop(ends[1])} for the ends"
    if names:
        note += f" and not {', '.join([*names.values()][:9])}"
    way_out = source.hint("use ", "columns") or "call them 'source' and 'target'"
    if names and rows == 2 and not any(header):
        way_out += f"; {TRANSPOSE}"
    source.note(note + " (to choose others, " + way_out + ")")


def _refuse_first_two(source: Source, values: list[Candidate], rival: Pair | None) -> None:
    if rival:
        keys = rival[0] + 1, rival[1] + 1
        way_out = f"; call those 'source' and 'target' (the best guess is {keys})"
        way_out = source.hint("; the best guess is ", "columns", keys) or way_out
        raise source.fault("its first two columns do not look like the ends of an edge" + way_out)
    first, *others = values
    listing = first.unique and len(first.texts) >= 20 and len(others) > 2
    if listing and all(share(first, other) > 0.5 for other in others):
        cause = "has the same ids in all its columns, as an adjacency list has"
        raise source.fault(cause + source.hint("; pass ", "format", "adjlist"))


def _refuse_other_tables(source: Source, header: list[str]) -> None:
    names = list(filter(None, header))
    if sum(means(name, _COORDINATE) for name in names) >= 4 and means(names[0], _COORDINATE):
        raise source.fault("gives the ends by their coordinates; give each point an id instead")
    if header[0] and names[1:] and means(names[0], "id|index") and means(names[1], "label|name"):
        raise source.fault(
            f"has the columns {listed(header)}, so it lists vertices"
            + source.hint("; give it beside the edges as ", "nodes")
            + source.hint("; if the rows are edges after all, name their ends with ", "columns")
        )
    if [means(name, "source|target") for name in names if not means(name, MEASURE)] == [True]:
        cause = f"cannot tell which of {listed(header)} are the ends of an edge: one is missing"
        raise source.fault(cause)
