"""Which two columns hold the ends, where neither `columns` nor a source and a target say so.

These are rules 2 to 4 of the manual. They do not try to be sure: a choice that neither the header
nor the kinds of the columns settle gets a note.
"""

from ...containers._source import Source, listed, shown
from .._head import TRANSPOSE
from .._headers import MEASURE, NUMBERED_END, ROW_LABEL, Pair, means, opposite_names, paired_names
from .._values import Column, numeric
from ._sharing import EndCandidate, share, sharing_pair

_PROSE = {"of", "the", "and", "for", "in", "with", "is"}  # Such a comment says nothing of columns.
_COORDINATE = "(x|y|lat|lon|lng|long|latitude|longitude)[12ab]"
_COMPARED = 20  # The columns among which the ends are sought.
_OTHERS_NAMED = 9
_ROWS_OF_A_LISTING = 20  # In fewer, three columns may hold the same ids by chance.


def find_ends(
    source: Source,
    columns: list[Column],
    header: list[str],
    in_comment: bool = False,
    two_mode: bool = False,
) -> Pair:
    """The ends of a table. Its `header` has an empty string for a column without a name."""
    used = _used_columns(columns, header)
    if numeric(list(filter(None, header))) or (in_comment and not _PROSE.isdisjoint(header)):
        header = [""] * len(header)
    if any(header) and not in_comment:
        _refuse_other_tables(source, header)
    if len(used) < 2:
        return 0, 1
    if len(used) == 2 or not len(columns[0].codes):
        return used[0], used[1]

    candidates = {i: EndCandidate(columns[i]) for i in used[:_COMPARED]}
    fit = _can_hold_ids(candidates, header, in_comment)

    # Rule 2: a pair that the header names.
    for pair in paired_names(header):
        if _leads(pair, fit) or pair[0] == used[0] or means(header[pair[0]], f"{NUMBERED_END}|u|i"):
            return pair

    # Rule 3: the only two that can hold ids.
    if fit == used[:2]:
        return fit[0], fit[1]

    # Rule 4: a guess, with a note.
    if len(fit) < 2:
        fit = list(candidates)
    ends = next((pair for pair in opposite_names(header) if _leads(pair, fit)), None)
    if ends is None:
        ends = _first_two(header, fit)
        if not two_mode:  # The two sides share no ids.
            ends = _unless_displaced(source, candidates, header, fit, ends)
    _note(source, header, ends, fit, len(columns[0].codes))
    return ends


def _used_columns(columns: list[Column], header: list[str]) -> list[int]:
    """Empty columns are the margin of a spreadsheet, and an unnamed first one is pandas' index."""
    used = [i for i, column in enumerate(columns) if header[i] or column.values != [""]]
    if _could_name_both_ends(header) and not header[used[0]] and columns[used[0]].is_unique:
        return used[1:]
    return used


def _could_name_both_ends(header: list[str]) -> bool:
    return len([name for name in header if name and not means(name, MEASURE)]) > 1


def _can_hold_ids(
    candidates: dict[int, EndCandidate], header: list[str], in_comment: bool
) -> list[int]:
    """The columns that neither their name nor their values rule out."""
    first, second, *_ = candidates
    by_name = [i for i in candidates if not means(header[i], MEASURE)]
    if in_comment and share(candidates[first], candidates[second]) > 0.5:
        by_name = sorted({first, second, *by_name})  # It may be a title: "rating data 2020".
    fit = [i for i in by_name if candidates[i].can_hold_ids]

    # Ids may look like fractions, as those of arXiv do. But then the first two share some.
    leading = by_name[:2]
    if len(leading) == 2 and fit[:2] != leading and share(*(candidates[i] for i in leading)):
        return sorted({*leading, *fit})
    return fit if len(fit) > 1 else by_name


def _leads(pair: Pair, fit: list[int]) -> bool:
    """Behind two other columns of ids, a pair more likely describes the ends: age1 and age2."""
    return set(pair) <= set(fit) and min(pair) in fit[:2]


def _row_labels(header: list[str], fit: list[int]) -> list[int]:
    """The columns called id, edge, index or the like, and pandas' index."""
    labels = [i for i in fit if header[i] and means(header[i], ROW_LABEL)]
    if 0 in fit and not header[0] and _could_name_both_ends(header):
        labels.append(0)
    return labels


def _first_two(header: list[str], fit: list[int]) -> Pair:
    """The first two columns that fit, where the labels of rows count last."""
    labels = _row_labels(header, fit)
    in_order = [i for i in fit if i not in labels] + sorted(labels)
    first, second = sorted(in_order[:2])
    return first, second


def _unless_displaced(
    source: Source,
    candidates: dict[int, EndCandidate],
    header: list[str],
    fit: list[int],
    usual: Pair,
) -> Pair:
    """The `usual` pair, or one that looks more like the ends. Without a header that is an error."""
    first, second = usual
    passed_over = {i for i in _row_labels(header, fit) if i > second or not header[i]} - {first}
    rivals = {i: candidates[i] for i in fit if i not in passed_over}
    other = sharing_pair(rivals, usual, headed=any(header))
    if any(header):
        return other or usual
    if other:
        raise _not_the_first_two(source, other)
    _refuse_adjacency_list(source, list(candidates.values()))
    return usual


def _note(source: Source, header: list[str], ends: Pair, fit: list[int], rows: int) -> None:
    names = {i: shown(header[i]) if header[i] else str(i + 1) for i in fit}
    others = [name for i, name in names.items() if i not in ends]
    note = f"took the columns {names[ends[0]]}, {names[ends[1]]} for the ends"
    if others:
        note += f" and not {', '.join(others[:_OTHERS_NAMED])}"
    way_out = source.hint("use ", "columns") or "call them 'source' and 'target'"
    if others and rows == 2 and not any(header):
        way_out += f"; {TRANSPOSE}"
    source.note(note + " (to choose others, " + way_out + ")")


def _not_the_first_two(source: Source, other: Pair) -> ValueError:
    keys = other[0] + 1, other[1] + 1
    way_out = source.hint("; the best guess is ", "columns", keys)
    if not way_out:  # A data frame has no such option.
        way_out = f"; call those 'source' and 'target' (the best guess is {keys})"
    return source.fault("its first two columns do not look like the ends of an edge" + way_out)


def _refuse_adjacency_list(source: Source, candidates: list[EndCandidate]) -> None:
    first, *others = candidates
    lists_vertices = first.column.is_unique and len(first.texts) >= _ROWS_OF_A_LISTING
    if lists_vertices and len(others) > 2 and all(share(first, other) > 0.5 for other in others):
        cause = "has the same ids in all its columns, as an adjacency list has"
        raise source.fault(cause + source.hint("; pass ", "format", "adjlist"))


def _refuse_other_tables(source: Source, header: list[str]) -> None:
    """Refuse a header that is of no edge list."""
    names = list(filter(None, header))
    coordinates = [name for name in names if means(name, _COORDINATE)]
    if len(coordinates) >= 4 and coordinates[0] == names[0]:
        raise source.fault("gives the ends by their coordinates; give each point an id instead")

    if len(names) > 1 and means(header[0], "id|index") and means(names[1], "label|name"):
        raise source.fault(
            f"has the columns {listed(header)}, so it lists vertices"
            + source.hint("; give it beside the edges as ", "nodes")
            + source.hint("; if the rows are edges after all, name their ends with ", "columns")
        )

    not_measures = [name for name in names if not means(name, MEASURE)]
    if len(not_measures) == 1 and means(not_measures[0], "source|target"):
        cause = f"cannot tell which of {listed(header)} are the ends of an edge: one is missing"
        raise source.fault(cause)
