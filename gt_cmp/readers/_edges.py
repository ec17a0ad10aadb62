"""Which edges stay, and whether their lengths will do."""

import numpy as np

from .._support.numbers import Array
from ..errors import Message
from ._options import Options
from .containers._source import Source, counted, shown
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
    repeated = np.flatnonzero(pairs[1:] == pairs[:-1])
    keep = tails != heads
    loops = len(keep) - np.count_nonzero(keep)
    repeated = repeated[keep[order[repeated]]]
    keep[order[repeated + 1]] = False

    counts = {"loop": int(loops), "repeated edge": len(repeated)}
    if total := sum(counts.values()):
        note = "dropped " + " and ".join(counted(n, noun) for noun, n in counts.items() if n)
        if lengths is not None and (lengths[order[repeated]] != lengths[order[repeated + 1]]).any():
            note += ", keeping the shortest of those that differ in length"
        source.note(
            Message(note, " (", ("simplify", False), f" keeps {'them' if total > 1 else 'it'})")
        )
    return keep, int(loops), len(repeated)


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
            raise fault(
                values.first_row(next(value for value in values.values if "," in value)),
                "whose comma may mark decimals or thousands"
                + source.hint("; pass ", "decimal", *likely_marks(values.values))
                + ("; convert the text to numbers" if "decimal" in source.settled else ""),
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
