"""Excel workbooks."""

import io
import sys
import zipfile

import openpyxl
import pytest
from reading import edges, pairs, read

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

ROADS = [("From", "To", "km"), ("Ayr", "Troon, N", 1.234), ("Troon, N", "Zoë", 0)]
TOWNS = [("Town", "people"), ("Zoë", 3), ("Ayr", 1), ("Troon, N", 2), ("Lone", 4)]


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def edited(data, old, new):
    with (
        zipfile.ZipFile(io.BytesIO(data)) as source,
        zipfile.ZipFile(file := io.BytesIO(), "w") as copy,
    ):
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(old, new))
    return file.getvalue()


def test_a_sheet_of_edges():
    g = read(workbook(roads=ROADS), weights="km")
    assert list(g.vp["name"]) == ["Ayr", "Troon, N", "Zoë"]
    assert g.ep["weight"].a.tolist() == [1.234, 0]


@pytest.mark.parametrize(
    "rows",
    [
        [(), (None, 1, 2), (None, 2, 3.0)],
        [("1,2",), ("2,3",)],
        [(None, 1, 2, 3), (1, 0, 1, None), (2, 1, 0, 1), (3, None, 1, 0)],
    ],
)
def test_other_tables_in_a_sheet(rows):
    assert edges(read(workbook(data=rows))) == pairs(["12", "23"])


def test_a_sheet_of_remarks_is_passed_over():
    with pytest.warns(UserWarning, match="left out the sheet 'about'"):
        assert read(workbook(about=[("Made up",)], roads=ROADS)).num_edges() == 2


def test_a_sheet_of_vertices():
    with pytest.warns(UserWarning, match="left out the sheet 'notes'"):
        both = read(workbook(Nodes=TOWNS, notes=[("hello",)], Edges=ROADS), "both.xlsx")
    apart = read(workbook(roads=ROADS), nodes="both.xlsx")
    for g in (both, apart):
        assert dict(zip(g.vp["name"], g.vp["people"], strict=True)) == dict(TOWNS[1:])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (workbook(), "is empty"),
        (workbook(a=ROADS, b=ROADS), "sheets 'a', 'b'; name one of them 'edges'"),
        (workbook(a=[*ROADS, ("Ayr", None, 1)]), r"net \(a\), row 4: one end"),
        (
            edited(workbook(a=ROADS), b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet'),
            "entity",
        ),
        (edited(workbook(a=ROADS), b'<row r="3"', b'<row r="3000000000"'), "larger than a sheet"),
    ],
    ids=range(5),
)
def test_faults(data, message):
    with pytest.raises(ValueError, match=message):
        read(data)


def test_too_many_rows_are_refused_before_any_is_parsed(monkeypatch):
    data = edited(workbook(a=ROADS), b"<sheetData>", b"<sheetData>" + b"<row/>" * 2**20)
    monkeypatch.setattr("xml.parsers.expat.ParserCreate", None)
    with pytest.raises(ValueError, match="more than a sheet can hold"):
        read(data)


def test_without_openpyxl(monkeypatch):
    data = workbook(roads=ROADS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ModuleNotFoundError, match=r"gt_cmp\[xlsx\]"):
        read(data)
