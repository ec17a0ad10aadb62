"""Decimal marks, delimiters and quotes that could be taken in two ways."""

import csv
from contextlib import nullcontext
from pathlib import Path

import openpyxl
import pytest
from reading import edges, pairs, read

from gt_cmp import read_network

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def people(table, **options):
    Path("towns").write_text(table)
    g = read("from;to\na;b\n", nodes="towns", **options)
    return list(g.vp["people"])


@pytest.mark.parametrize(
    ("table", "note", "values"),
    [
        ("id;people;x\na;46.000;-4,63\nb;15.200;NA\n", "as 46000; .*decimal='.'", [46000, 15200]),
        ('id,people,x\na,46.000,"4,5"\nb,800,2\n', "as 46000", [46000, 800]),
        ("id;people;x\na;46.000;1.200.000\nb;8;2\n", "as 46000", [46000, 8]),
        ('id,people,x\na,"46,000",4.5\nb,800,2\n', "as 46000; .*decimal=','", [46000, 800]),
        # No other column tells, or two tell otherwise.
        ("id;people\na;46.000\nb;15.200\n", "as 46; .*decimal=','", [46, 15.2]),
        ("id,people\na,46.000\nb,800\n", "as 46; .*decimal=','", [46, 800]),
        ("id people x y\na 46.000 4,5 4.5\nb 8 1 1\n", "as 46; .*decimal=','", [46, 8]),
        # Hundreds beside it, though the other numbers have points.
        ("id;people;x\na;46.000;11.01\nb;800;2\n", "as 46; .*decimal=','", [46, 800]),
        # No value needs to be small.
        ("id;people;x\na;46.000;4.5\nb;8;2\n", "as 46; .*decimal=','", [46, 8]),
        ("id,people\na,46.000\nb,1.250\n", "as 46; .*decimal=','", [46, 1.25]),
        ("id;people;lon\na;46.000;11.0123\nb;12.345;11.5\n", "as 46; .*decimal=','", [46, 12.345]),
        ("id;people\na;46,000\nb;800\n", "as text.* pass decimal='.' or", ["46,000", "800"]),
    ],
)
def test_a_table_has_one_decimal_mark(table, note, values):
    with pytest.warns(UserWarning, match=f"'46.000' in towns {note}"):
        assert people(table) == values


@pytest.mark.parametrize(
    ("table", "decimal", "values"),
    [
        ("id;people;x\na;46,500;4,5\nb;8;2\n", None, [46.5, 8]),
        ("id;people;x\na;46.500;4,5\nb;0.5;2\n", None, [46.5, 0.5]),
        ("id;people;x\na;46.500;4,5\nb;8;2\n", ".", [46.5, 8]),
        ("id;people\na;46.500\nb;8\n", ",", [46500, 8]),
    ],
)
def test_decimals_that_need_no_note(table, decimal, values):
    assert people(table, decimal=decimal) == values


@pytest.mark.parametrize("headings", ["lon;lat", "stop_lon;stop_lat", "X;Y", "x_coord;y_coord"])
def test_coordinates_get_no_note_on_thousands(headings):
    assert people(f"id;people;{headings}\na;7;11.010;52.110\nb;8;11.215;52.125\n") == [7, 8]


def test_degrees_have_no_thousands_beside_decimal_commas():
    Path("towns").write_text("id;area;lat\na;4,5;52.110\nb;2;52.125\n")
    g = read("from;to\na;b\n", nodes="towns")
    assert list(g.vp["lat"]) == [52.11, 52.125]


def test_lengths_follow_the_other_columns_but_not_the_ends():
    with pytest.warns(UserWarning, match="'1.250' in net as 1250"):
        g = read("from;to;m;toll\na;b;1.250;0,5\nb;c;90;2\n", weights="m")
    assert g.ep["weight"].a.tolist() == g.ep["m"].a.tolist() == [1250, 90]
    with pytest.warns(UserWarning, match="holds a delimiter"):
        g = read("from to m\n1,2 3,4 1.250\n", weights="m")
    assert g.ep["weight"].a.tolist() == [1.25]


def test_the_numbers_of_a_sheet_stay_beside_text_with_commas():
    book = openpyxl.Workbook()
    for row in [["from", "to", "km", "routes"], ["a", "b", 46.125, "12,14"], ["b", "c", 800, "3"]]:
        book.active.append(row)
    book.save("net.xlsx")
    g = read_network("net.xlsx", weights="km")
    assert g.ep["weight"].a.tolist() == [46.125, 800]


@pytest.mark.parametrize("mark", ",;|")
@pytest.mark.parametrize(("top", "rest"), [("", ""), ("", " 8 A1"), ("Roads\nof 2020\n", " 8")])
def test_names_with_a_delimiter_in_a_file_parted_by_spaces(mark, top, rest):
    a, b, c = (f"{town}{mark}_North" for town in ("Ash", "Birch", "Clay"))
    with pytest.warns(UserWarning, match=f"split its rows at ' ', though '\\{mark}' makes a table"):
        assert edges(read(f"{top}{a} {b}{rest}\n{b} {c}{rest}\n")) == {(a, b), (b, c)}


def test_names_that_recur_in_ragged_rows_are_reason_for_a_note():
    with pytest.warns(UserWarning, match="split its rows at ','"):
        read("A,_x B,_y\nB,_y C,_z old road\nA,_x C,_z\n", header=False)


def test_a_choice_of_delimiter_without_evidence_is_told():
    content = "Ann,_A Elm,_B\nAnn,_A Fir,_C\nBo,_D Fir,_C\n"
    with pytest.warns(UserWarning, match="split its rows at ','.* pass delimiter=' '") as caught:
        read(content)
    with pytest.warns(UserWarning, match="holds a delimiter"):
        g = read(content, delimiter=caught[0].message.args[0].advice["delimiter"])
    assert ("Ann,_A", "Elm,_B") in edges(g)


def test_spaces_in_names_do_not_become_the_delimiter_by_a_coincidence():
    g = read("York,New Haven\nNew York,New Haven\nYork,New York\n")
    assert list(g.vp["name"]) == ["York", "New Haven", "New York"]


@pytest.mark.parametrize("own", "#,;\t")
def test_the_delimiter_serves_for_nodes_that_have_no_other(own):
    Path("towns").write_text("id#people\na#5\nb#6\nc d#7\n".replace("#", own))
    g = read("from#to\na#b\nb#c d\n", delimiter="#", nodes="towns")
    assert g.vp["people"].a.tolist() == [5, 6, 7]


@pytest.mark.parametrize(
    ("mark", "name"), [*((mark, '"Big" Joe') for mark in ",;\t|"), ("\t", '"Joe'), ("|", '"Joe')]
)
@pytest.mark.parametrize("before", [0, 1, 300])
@pytest.mark.parametrize("header", [False, True])
def test_a_stray_quote_is_text_where_each_line_is_a_row(mark, name, before, header):
    rows = [("Ann", f"n{i}") for i in range(before)] + [("Ann", name), ("Ann", "Bo"), ("Bo", 'Cy"')]
    content = "".join(f"{mark.join(row)}\n" for row in [("from", "to")] * header + rows)
    with pytest.warns(UserWarning, match=f"stray quotes .* line {header + before + 1}$"):
        assert edges(read(content, header=header)) == pairs(rows)


@pytest.mark.parametrize("mark", ",;")
@pytest.mark.parametrize("top", ["", "Who met where\n"])
def test_valid_csv_wins_though_each_line_would_be_a_row(mark, top):
    content = 'source,target,remark\nAnn,Bo,"met in\nParis, Rome, Oslo"\nBo,Cy,none\n'
    with pytest.warns(UserWarning, match="^net: skipped 1 title") if top else nullcontext():
        g = read(top + content.replace(",", mark))
    assert edges(g) == {("Ann", "Bo"), ("Bo", "Cy")}
    assert g.ep["remark"][g.edge(0, 1)] == "met in\nParis, Rome, Oslo".replace(",", mark)


@pytest.mark.parametrize("mark", ",;")
def test_quotes_that_would_give_rows_of_several_widths_are_stray(mark):
    with pytest.warns(UserWarning, match="stray quotes"):
        g = read('from,to,say\nAnn,Bo,"hi\nBo",Cy,no\n'.replace(",", mark))
    assert edges(g) == {("Ann", "Bo"), ('Bo"', "Cy")}


def test_two_stray_quotes_in_one_line_of_tabs():
    with pytest.warns(UserWarning, match="stray quotes"):
        g = read('from\tto\tkm\n"a\tb"\t1\n"c"\td\t2\nc\tb"\t3\n')
    assert edges(g) == pairs([('"a', 'b"'), "cd", ("c", 'b"')])


@pytest.mark.parametrize("mark", ",;\t ")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("remark", ["x", "two\nlines", "a,b;c d", '"Big" Joe', ',"', "a,\n,,,b"])
def test_well_formed_quotes_keep_their_meaning(mark, quoting, remark):
    rows = [["Ann Lee", "Bo", remark], ["Bo", "Cy", remark]]
    with Path("net").open("w", newline="") as file:
        csv.writer(file, delimiter=mark, quoting=quoting).writerows([["from", "to", "say"], *rows])
    g = read_network("net")
    assert (edges(g), list(g.ep["say"])) == (pairs(row[:2] for row in rows), [remark] * 2)


def test_quoted_names_with_commas_are_not_split_at_them():
    g = read('"Curie, M" "Born, M"\n"Born, M" "Hahn, O"\n')
    assert list(g.vp["name"]) == ["Curie, M", "Born, M", "Hahn, O"]


def test_lengths_with_decimal_points_beside_a_table_with_thousands():
    Path("towns").write_text("id;people;lon\na;5.000;11.010\nb;900;11.215\n")
    g = read("from,to,km\na,b,2.5\n", weights="km", nodes="towns", decimal=",")
    assert g.ep["weight"].a.tolist() == [2.5]
    assert (list(g.vp["people"]), list(g.vp["lon"])) == ([5000, 900], [11.01, 11.215])
