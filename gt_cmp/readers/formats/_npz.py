"""SciPy's sparse matrices, in memory or as ``save_npz`` writes them."""

import io
from typing import Any

import numpy as np

from ..._support.output import counted
from ...errors import Message
from .._network import RawNetwork, matrix_network, one_of_each_pair
from .._options import Options
from ..containers._archives import ZIP_MAGIC
from ..containers._limits import check_vertex_count
from ..containers._source import Source


def read_npz(source: Source, text: str, options: Options) -> RawNetwork:
    from scipy.sparse import load_npz

    if not source.data.startswith(ZIP_MAGIC):
        raise source.fault("does not begin as an npz file does")
    with source.blamed("is no sparse matrix as scipy.sparse.save_npz writes it"):
        matrix = load_npz(io.BytesIO(source.data))  # It never unpickles.
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)  # Compiled code trusts the indices.
    return from_sparse(source, matrix, options)


def from_sparse(source: Source, matrix: Any, options: Options, first: int = 0) -> RawNetwork:
    """An edge for each entry, or for each pair of entries if the matrix is symmetric."""
    if len(matrix.shape) != 2 or matrix.dtype.kind not in "biuf":
        raise source.fault(f"is no real matrix: it has the shape {matrix.shape} of {matrix.dtype}")
    height, breadth = matrix.shape
    square = height == breadth and not options.bipartite
    sides = [height] if square else [height, breadth]
    check_vertex_count(source, sum(sides))
    entries = matrix.tocsr(copy=True)
    entries.sum_duplicates()
    # Blocks and diagonals are padded with zeros, whereas a length of 0 is stored on purpose.
    if matrix.format in ("bsr", "dia"):
        entries.eliminate_zeros()
    entries = entries.tocoo()
    rows, columns, values = entries.row, entries.col, entries.data

    keep = one_of_each_pair(rows, columns, values) if square else np.ones(len(values), bool)
    if zeros := np.count_nonzero(keep & (values == 0)):
        note = f"took {counted(zeros, 'stored zero')} for "
        if options.weights is None:
            keep &= values != 0
            source.note(
                Message(note, "no edge (", ("weights", "weight"), " makes a zero a length)")
            )
        else:
            source.note(note + "the length 0 (for no edge, call eliminate_zeros() on the matrix)")
    ids = [np.arange(first, first + size) for size in sides]
    return matrix_network(ids, rows[keep], columns[keep], [("weight", values[keep])])
