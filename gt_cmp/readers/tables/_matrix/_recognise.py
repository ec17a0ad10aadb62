"""Whether a table is a matrix, and not an edge list with a few columns of numbers."""

import numpy as np

from .._head import Head
from .._headers import MEASURE, means, named_ends, numbered_ends, paired_names
from .._values import INTEGER
from ._grid import Grid


def is_matrix(head: Head) -> bool:
    """Whether the table is clearly a matrix. One that may be a matrix is an error.

    The first rule that applies decides.
    """
    wide_rows = [fields for fields in head.table if len(fields) > 2]
    if not wide_rows or 2 * len(wide_rows) < len(head.rows):
        return False
    grid = Grid(head)
    if min(grid.height, grid.breadth) < 2 or grid.breadth + grid.first_cell < 3:
        return False

    signs = _Signs(grid)
    if signs.has_same_words_in_order():
        return True
    if signs.has_cells_that_are_words() or signs.has_repeated_row_names():
        return False
    if signs.has_same_names():
        return True
    if signs.has_header_of_edges():
        return False
    if signs.is_adjacency_matrix():
        return True
    if grid.header and signs.has_words_for_rows:
        return signs.is_incidence_of_words()
    if signs.is_incidence_matrix():
        return True
    if signs.could_be_either():
        way_out = head.source.hint("; pass ", "format", "matrix", "edgelist")
        raise head.source.fault("could be a matrix or a list of edges" + way_out, grid.first_line)
    return False


class _Signs:
    """What speaks for a matrix, and what against it."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._is_word = np.isnan(grid.cells)
        self._is_column_of_words = self._is_word.mean(axis=0) >= 0.5
        self._cells = np.nan_to_num(grid.cells)
        self._is_binary = bool(((self._cells == 0) | (self._cells == 1)).all())
        self._varies = (self._cells != self._cells[0]).any(axis=0)  # by column
        self._rows_are_columns = bool(grid.row_names) and {*grid.row_names} <= {*grid.column_names}
        self.has_words_for_rows = not all(map(INTEGER.fullmatch, grid.row_names))

    def has_same_words_in_order(self) -> bool:
        """The rows have the names of the columns. A stray word is then a fault of the matrix."""
        grid = self._grid
        are_same = self.has_words_for_rows and grid.row_names == grid.column_names[: grid.height]
        return are_same and not self._is_column_of_words[:2].any()

    def has_cells_that_are_words(self) -> bool:
        return bool(self._is_word.mean() > 0.1 or self._is_column_of_words.any())

    def has_repeated_row_names(self) -> bool:
        return len(set(self._grid.row_names)) < len(self._grid.row_names)

    def has_same_names(self) -> bool:
        """The rows have names of columns. If those are numbers, so have a few edges from pandas."""
        if not self._rows_are_columns:
            return False
        if self.has_words_for_rows:
            return True
        return self._is_square() and (self._grid.breadth > 5 or self._grid.is_symmetric)

    def has_header_of_edges(self) -> bool:
        """It names a pair, or two columns and then measures. But so may the vertices be called."""
        header = self._grid.header
        if self._rows_are_columns or self._is_mixed_binary(columns=self._grid.breadth):
            return False
        names = list(filter(None, header))
        if len(names) > 1 and all(means(name, MEASURE) for name in names[2:]):
            return True
        return bool(named_ends(header)) or numbered_ends(header) in paired_names(header)

    def is_adjacency_matrix(self) -> bool:
        grid = self._grid
        is_symmetric = grid.is_symmetric and grid.breadth > 3  # Three edges may be so by chance.
        return self._is_square() and (self._is_binary or grid.is_hollow or is_symmetric)

    def is_incidence_of_words(self) -> bool:
        """Beside words, only the numbers or an empty corner tell it from an edge list."""
        has_corner = self._grid.breadth > 3 and not self._grid.header[0]
        return self._is_binary or self._is_sparse() or has_corner

    def is_incidence_matrix(self) -> bool:
        """0 and 1 under a header, or five columns that are sparse or hold only 0 and 1."""
        if self._grid.header and self._is_mixed_binary(columns=2):
            return True
        is_binary = self._is_binary and bool(self._varies[0])
        return self._grid.breadth > 4 and (self._is_sparse() or is_binary)

    def could_be_either(self) -> bool:
        """It has no names, and holds only 0 and 1, or is a large square."""
        grid = self._grid
        if grid.header or grid.row_names or grid.height < 3:
            return False
        return self._is_binary or (self._is_square() and grid.breadth > 5)

    def _is_square(self) -> bool:
        """Of three vertices or more, as far as the sample can tell."""
        grid = self._grid
        fits = grid.height == grid.breadth if grid.is_whole else grid.height <= grid.breadth
        return fits and grid.breadth > 2

    def _is_mixed_binary(self, columns: int) -> bool:
        """Three rows or more of 0 and 1, with both in each of the first `columns`."""
        return self._is_binary and self._grid.height > 2 and bool(self._varies[:columns].all())

    def _is_sparse(self) -> bool:
        """Zeros in most columns, and two first columns that are often equal, as ends never are."""
        has_zeros = (self._cells == 0).mean(axis=0) >= 0.2
        are_equal = self._cells[:, 0] == self._cells[:, 1]
        return bool(has_zeros.mean() >= 0.8 and are_equal.mean() >= 0.2)
