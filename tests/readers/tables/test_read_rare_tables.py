"""Each case shows the use of a rule for edge lists and matrices that only a rare table needs."""

import pandas as pd
import pytest
from reading import edges, pairs, read

from gt_cmp import to_graph
from gt_cmp.readers import end_columns

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def parsed(text):
    return pairs(edge.split("-") for edge in text.split())


READ = {
    "id1 and id2": ("row,id1,id2\n1,a,b\n2,b,c\n", {}, "a-b b-c"),
    "a first pair of fractions": ("p1,p2,kind\n0.5,1.5,x\n2.5,3.5,y\n", {}, "0.5-1.5 2.5-3.5"),
    "u and v far right": ("x,y,z,u,v\np,q,r,a,b\ns,t,w,b,c\n", {"header": True}, "a-b b-c"),
    "start and end are times": ("ann,bo,start,end\n1,2,7,8\n2,3,8,9\n", {}, "1-2 2-3"),
    "a source id without a target id": ("x,y,source_id\n1,2,7\n2,3,7\n", {}, "1-2 2-3"),
    "coordinates behind the ends": ("x,y,x1,y1,x2,y2\n1,2,.5,.5,.5,.5\n", {"header": True}, "1-2"),
    "given names that recur": ("who,whom\nwho,b\nb,c\n", {"columns": ("who", "whom")}, "who-b b-c"),
    "numbers as text count columns": ("1,2,9\n2,3,9\n", {"columns": ("1", "2")}, "1-2 2-3"),
    "a row put out of use": ("# 7 8\n1 2\n2 3\n", {}, "1-2 2-3"),
    "a header under KONECT's line": ("% sym\nrow ann bo\n1 7 8\n2 8 9\n3 9 7\n", {}, "7-8 8-9 7-9"),
    "a delimiter overrules sep=": ("sep=;\n1,2\n2,3\n", {"delimiter": ","}, "1-2 2-3"),
    "a field with a line of hashtags": ('from,to,say\na,b,"x\n#y,a,z"\nb,c,w\n', {}, "a-b b-c"),
    "a name that ends in a brace": ("1 2 a}\n2 3 b}\n", {}, "1-2 2-3"),
    "counts that are not of vertices": ("9 3\n0 1\n1 2\n2 0\n", {}, "9-3 0-1 1-2 0-2"),
    "a header over two marks": (
        "from\tto\na\tb,c,d\nb\tc,d\nc\td\nd\ta\n",
        {},
        "a-b a-c a-d b-c b-d c-d",
    ),
    "cells of true and false": (
        ",a,b,c\na,false,true,false\nb,true,false,true\nc,false,true,false\n",
        {},
        "a-b b-c",
    ),
    "blank last columns": ("0,1,,\n1,0,1,\n,1,0,\n0,0,,\n", {"format": "matrix"}, "1-2 2-3"),
    "a title of two fields": (
        "Ties, 2020\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n",
        {},
        "1-2 2-3 3-4",
    ),
    "rows and columns that mostly agree": (
        ",a,b,d\na,0,1,0\nb,1,0,1\nc,1,0,0\n",
        {},
        "a-b b-d a-c",
    ),
    "0 and 1 under a header": (
        "p,q,r\n1,0,0\n0,1,1\n1,0,0\n0,0,1\n",
        {},
        "left:1-right:p left:2-right:q left:2-right:r left:3-right:p left:4-right:r",
    ),
    "five sparse columns": (
        "0,0,2,0,0\n3,0,0,0,0\n0,0,0,0,4\n",
        {},
        "left:1-right:3 left:2-right:1 left:3-right:5",
    ),
    "a name on both sides": (
        ",a,x,y,z\na,1,0,0,0\nb,0,1,0,0\nc,0,0,1,1\n",
        {},
        "left:a-right:a left:b-right:x left:c-right:y left:c-right:z",
    ),
}


@pytest.mark.parametrize(("content", "options", "right"), READ.values(), ids=READ)
def test_it_is_read(content, options, right):
    assert edges(read(content, **options)) == parsed(right)


REFUSED = {
    "a comment above roles": ("# two words\nuser item\na b\nb c\n", {}, "a header or an edge"),
    "one column twice": ("from,to\n1,2\n", {"columns": ("from", 1)}, "the same column twice"),
    "two columns of a name": ("from,to,km,KM\n1,2,3,4\n", {"weights": "Km"}, "finds 2 columns"),
    "SIF with several targets": ("a pp b c\nb pp c\n", {"name": "net.sif"}, "SIF file without"),
    "only comments": ("# a\n", {"format": "adjlist"}, "only comments"),
    "only a header": ("a,b,c\n", {"format": "matrix", "header": True}, "no rows of a matrix"),
    "a long row": (",a,b\na,0,1\nb,1,0\nc,1,0,1\n", {"format": "matrix"}, "line 4: has 4 fields"),
    "a row without a name": (
        ",a,b,c\na,0,1,0\n,1,0,1\nc,0,1,0\n",
        {"format": "matrix"},
        "lacks a name",
    ),
    "one filled column": ("1,\n2,\n", {}, "one end of the edge is empty"),
    "a quote for a delimiter": ("1 2\n", {"delimiter": '"'}, "no quote or line end"),
}


@pytest.mark.parametrize(("content", "options", "cause"), REFUSED.values(), ids=REFUSED)
def test_it_is_refused(content, options, cause):
    with pytest.raises(ValueError, match=cause):
        read(content, **options)


def test_a_header_alone_gives_no_edges():
    g = read("x,y,z\n", header=True)
    assert (g.num_edges(), end_columns(g)) == (0, {1: "x", 2: "y"})


def test_a_statement_in_a_comment_is_no_header():
    assert list(read("# Made by: me\n1 2 5\n2 3 6\n").ep) == ["column3"]


def test_an_empty_column_with_a_heading_is_kept():
    assert list(read("from,to,remark,\n1,2,,\n").ep) == ["remark"]


@pytest.mark.parametrize("sign", ["", "-"])
def test_integers_of_19_digits_are_names(sign):
    long = f"{sign}1000000000000000000"
    g = read(f"7 {long}\n7 2\n")
    assert list(g.vp["name"]) == ["7", long, "2"]


def test_many_fractions_among_integers_get_a_note():
    with pytest.warns(UserWarning, match=r"'1\.5' on line 2 .* is no integer"):
        read("from,to\n1,1.5\n1,2.5\n1,3.5\n")


def test_a_named_index_is_no_end_where_the_header_has_a_pair(recwarn):
    frame = pd.DataFrame({"u": [5, 6], "v": [6, 7]}).rename_axis("trip")
    assert (edges(to_graph(frame)), len(recwarn)) == (parsed("5-6 6-7"), 0)


def test_a_wide_matrix_under_the_labels_of_pandas():
    size = 250  # The first rows do not show that it is square.
    frame = pd.DataFrame([[2 * (abs(i - j) == 1) for j in range(size)] for i in range(size)])
    assert edges(read(frame.to_csv(index=False))) == pairs((i, i + 1) for i in range(size - 1))
