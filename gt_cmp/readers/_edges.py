"""Which edges stay, and whether their lengths will do."""

import numpy as np

from .._support.numbers import Array
from .._support.output import counted
from ..errors import Message
from ._options import Options
from .containers._source import Source, shown
from .tables._decimals import likely_marks
from .tables._values import Column, as_floats


def select_edges(
    source: Source, ends: Array, lengths: Array | None, simplify: bool
) -> tuple[Array, int, int]:
    """A mask of the edges that stay, and the numbers of loops and of repeats that do not.

    Between two vertices the shortest edge stays, and of equally short ones the first.
    """
    if not simplify or len(ends) == 0:
        return np.ones(len(ends), bool), 0, 0
    tails, heads = ends[:, 0], ends[:, 1]
    pairs = np.minimum(tails, heads) * (int(ends.max()) + 1) + np.maximum(tails, heads)
    order = np.argsort(pairs, kind="stable") if lengths is None else np.lexsort((lengths, pairs))
    pairs = pairs[order]
    keep = tails != heads
    loops = int(len(keep) - np.count_nonzero(keep))
    # In that order, an edge that is no loop may be followed by a repeat of it.
    followed = np.flatnonzero(pairs[1:] == pairs[:-1])
    followed = followed[keep[order[followed]]]
    earlier, repeats = order[followed], order[followed + 1]
    keep[repeats] = False

    differ = lengths is not None and bool((lengths[earlier] != lengths[repeats]).any())
    _note_dropped(source, loops, len(repeats), differ)
    return keep, loops, len(repeats)


def _note_dropped(source: Source, loops: int, repeats: int, lengths_differ: bool) -> None:
    counts = {"loop": loops, "repeated edge": repeats}
    dropped = [counted(count, noun) for noun, count in counts.items() if count]
    if not dropped:
        return
    note = "dropped " + " and ".join(dropped)
    if lengths_differ:
        note += ", keeping the shortest of those that differ in length"
    them = "them" if loops + repeats > 1 else "it"
    source.note(Message(note, " (", ("simplify", False), f" keeps {them})"))


def edge_lengths(
    source: Source, values: Column | Array, ends: Array, lines: Array | None, options: Options
) -> Array:
    """The values as finite floats from 0. A loop that will be dropped may hold anything."""

    def fault(row: int, cause: str) -> ValueError:
        value = shown(values[row]) if isinstance(values, Column) else f"{float(values[row]):g}"
        edge = f"edge {row + 1} " if lines is None else ""
        text = Message(("weights",), f" {options.weights!r} gives {edge}the length {value}, ")
        return source.fault(text + cause, None if lines is None else int(lines[row]))

    if not isinstance(values, Column) and (values.dtype == object or values.ndim > 1):
        values = Column.of(str(value).strip() for value in values)
    if isinstance(values, Column):
        floats = as_floats(values.values, values.decimal or options.decimal)
        if floats is None:
            first = next(value for value in values.values if "," in value)
            cause = "whose comma may mark decimals or thousands"
            way_out = source.hint("; pass ", "decimal", *likely_marks(values.values))
            raise fault(
                values.first_row(first), cause + (way_out or "; convert the text to numbers")
            )
        lengths = floats[values.codes]
    else:
        lengths = values.astype(float)
    wrong = ~((lengths >= 0) & (lengths < np.inf))
    if options.simplify:
        wrong &= ends[:, 0] != ends[:, 1]
    if wrong.any():
        raise fault(int(np.argmax(wrong)), "but a length must be 0 or a positive, finite number")
    return lengths + 0.0  # This turns -0.0 into 0.0.
