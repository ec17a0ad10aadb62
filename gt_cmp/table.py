"""Named columns that can be printed and saved."""

import re
from numbers import Real
from typing import Any, TextIO

import numpy as np

from ._support.output import FilePath, abridged, aligned, write_csv

__all__ = ["Table"]

# What a spreadsheet would compute, unless it is a plain negative number. Apostrophes in front
# are taken in, so that one can always be stripped again from a text that matches.
_FORMULA = re.compile(r"(?!-\d+(\.\d+)?\Z)'*(\s*[-=+@]|[\t\r\n])")


class Table(dict[str, Any]):
    """A dict of columns of one length, as ``pandas.DataFrame(table)`` takes it.

    ``print(table)`` shows every row, with floats to four digits unless they are whole.

    Attributes
    ----------
    reason : str or None
        Why the table has no rows, if it comes from `Partition.explain`. It is printed in its place.

    Examples
    --------
    >>> from gt_cmp import Table
    >>> Table(town=["Ayr", "Troon"], share=[2 / 3, 1 / 3])
     town   share
      Ayr  0.6667
    Troon  0.3333
    """

    reason: str | None = None

    def to_csv(self, file: FilePath | TextIO) -> None:
        """Write a header and the rows, with floats in full and booleans as 1 and 0.

        Text is quoted, and gets an apostrophe in front if a spreadsheet would compute it. That
        is a text whose first character, after any apostrophes and spaces, is one of ``= + - @``,
        unless it is a plain negative number; or one that begins with a tab or a line break.

        Parameters
        ----------
        file : str, pathlib.Path or text file
            A path is replaced only once the new file is complete.
        """
        # Quoted, since a spreadsheet may split at a semicolon and find a formula behind it.
        write_csv(file, {name: _cells(column) for name, column in self.items()}, quote_text=True)

    def __str__(self) -> str:
        return self.reason or "\n".join(aligned(self))

    def __repr__(self) -> str:
        return self.reason or "\n".join(abridged(self))


def without_apostrophe(text: str) -> str:
    """The text that `Table.to_csv` was given, from what it wrote."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text, 1) else text


def _cells(column: Any) -> Any:
    if isinstance(column, np.ndarray) and column.dtype.kind in "biuf":
        return column.astype(np.uint8) if column.dtype == bool else column
    return map(_cell, column)


def _cell(value: object) -> object:
    if not isinstance(value, str):
        value = value.item() if isinstance(value, np.generic) else value
        if isinstance(value, Real):
            return int(value) if isinstance(value, bool) else value
    text = str(value)
    return f"'{text}" if _FORMULA.match(text) else text
