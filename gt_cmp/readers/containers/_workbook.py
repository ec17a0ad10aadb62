"""Excel workbooks, whose sheets become text for the readers of tables."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from ..._support.extras import import_extra
from ._gather import file_blocks
from ._limits import MAX_COLUMNS, SizeLimit
from ._source import Source, listed, shown
from ._xml import XmlWalk

_ROLES = {
    "edges": ("edges", "links", "edge list", "edgelist"),
    "nodes": ("nodes", "vertices", "node list", "nodelist"),
}
_MAX_ROWS = 2**20  # Excel's own limit.
_BEFORE_XML = b"\xef\xbb\xbf\xff\xfe\0 \t\r\n"  # Byte-order marks and white space.
_ROW = re.compile(rb"<(?:\w+:)?row[ />]")


def open_workbook(
    source: Source, zipped: zipfile.ZipFile, role: str
) -> tuple[Source, dict[str, Source]]:
    """The sheet of "edges" or of "nodes", and beside the edges any sheet of nodes."""
    sheets = _read_sheets(source, zipped)
    if not sheets:
        raise source.fault("is empty")
    by_role = {
        each: title
        for each, words in _ROLES.items()
        for title in sheets
        if title.strip().casefold() in words
    }
    main = sheets.pop(by_role.get(role) or _only_table(source, sheets, by_role.values(), role))
    if role == "nodes":
        return main, {}
    beside = {}
    if by_role.get("nodes") in sheets:
        beside["nodes.csv"] = sheets.pop(by_role["nodes"])
    for title in sheets:
        source.note(f"left out the sheet {shown(title)}")
    return main, beside


def _read_sheets(source: Source, zipped: zipfile.ZipFile) -> dict[str, Source]:
    """The sheets that hold anything, by their titles."""
    openpyxl = import_extra("openpyxl", "xlsx")
    for name in zipped.namelist():
        _check_rows(source, zipped, name)
    for name in zipped.namelist():
        part = zipped.read(name)
        # A part may have any name, so all that can be taken for XML is checked.
        if part.lstrip(_BEFORE_XML).startswith(b"<") and not name.endswith(".vml"):
            XmlWalk(source.child(name, b"")).run(part)
    # openpyxl's warnings are about styles.
    with source.blamed("the workbook is corrupt"), warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
        sheets = {sheet.title: _as_text(source, sheet) for sheet in book.worksheets}
    return {title: sheet for title, sheet in sheets.items() if sheet.data.strip()}


def _only_table(
    source: Source, sheets: dict[str, Source], with_roles: Collection[str], role: str
) -> str:
    """The title of the sheet to take, where none is called after the `role`."""
    titles = [title for title in sheets if title not in with_roles] or list(sheets)
    # A sheet of one column beside a table holds remarks.
    titles = [title for title in titles if sheets[title].delimiter] or titles
    if len(titles) > 1:
        raise source.fault(f"has the sheets {listed(titles)}; name one of them {role!r}")
    return titles[0]


def _check_rows(source: Source, zipped: zipfile.ZipFile, name: str) -> None:
    """Count a part's rows as it unpacks, since parsing millions of them would take minutes."""
    rows = 0
    with zipped.open(name) as part:
        for block in file_blocks(part):
            rows += len(_ROW.findall(block))
            if rows > _MAX_ROWS:
                cause = f"has over {_MAX_ROWS} rows, more than a sheet can hold; save it as CSV"
                raise source.fault(cause)


def _as_text(workbook: Source, sheet: Any) -> Source:
    source = workbook.child(sheet.title, b"")
    rows = _cells(source, sheet)
    width = max(map(len, rows), default=0)
    limit = SizeLimit(workbook, len(workbook.data))
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    for row in rows:
        if row and width > 1:
            writer.writerow(row + [""] * (width - len(row)))
        else:  # A single column may hold whole lines, pasted from a text file.
            text.write("".join(row) + "\n")
        limit.check(text.tell())
    return replace(
        source,
        name="",
        data=text.getvalue().encode(),
        unit="row",
        encoding="utf-8",
        delimiter="\t" if width > 1 else None,
    )


def _cells(source: Source, sheet: Any) -> list[list[str]]:
    """The rows as text, without the empty cells at their ends."""
    sheet.reset_dimensions()  # Some writers state them wrongly.
    rows: list[list[str]] = []
    for cells in sheet.iter_rows(values_only=True):
        if len(rows) >= _MAX_ROWS or len(cells) > MAX_COLUMNS:
            raise source.fault("is larger than a sheet can be")
        row = ["" if cell is None else str(cell) for cell in cells]
        while row and not row[-1]:
            row.pop()
        rows.append(row)
    return rows
