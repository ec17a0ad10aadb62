"""A hint is the best guess, gives the right graph, and never repeats what was passed."""

import re

import pytest
from reading import edges, pairs, read, table

from gt_cmp import Message

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

NEAREST = [[i, (i + 1) % 25, (i + 3) % 25, (i + 7) % 25] for i in range(25)]

# The content, what is passed at first, the advice, and the right edges.
HINTS = [
    ("who,whom\na,b\nb,c\n", {}, {"header": True}, "a-b b-c"),
    (
        "mentor,pupil\nBorn,Jordan\nBorn,Weisskopf\n",
        {},
        {"header": True},
        "Born-Jordan Born-Weisskopf",
    ),
    ("Ann,Bo\nCy,Di\nDi,Ed\n", {}, {"header": False}, "Ann-Bo Cy-Di Di-Ed"),
    ("0,1\na,b\nb,c\n", {}, {"header": True}, "a-b b-c"),
    ("0,1,2\na,b,1\nb,c,2\nc,d,0\n", {}, {"header": True}, "a-b b-c c-d"),
    ("node1,node2\nnode3,node4\n", {}, {"header": False}, "node1-node2 node3-node4"),
    ("from to\nto be\nbe from\n", {}, {"header": False}, "from-to to-be be-from"),
    ("gene,partner,2019\na,b,1\nb,c,2\n", {}, {"header": True}, "a-b b-c"),
    ("0,1,2\n5,7,0.3\n7,8,0.1\n", {}, {"header": True}, "5-7 7-8"),
    ("4 5\n0 1\n1 2\n2 3\n3 0\n0 2\n", {}, {"header": True}, "0-1 1-2 2-3 3-0 0-2"),
    ("# the graph\n4 5\n0 1\n1 2\n2 3\n3 0\n0 2\n", {}, {"header": True}, "0-1 1-2 2-3 3-0 0-2"),
    ("3 3 2\n1 2\n2 3\n", {}, {"header": True}, "1-2 2-3"),
    ("2\n1 2\n2 3\n", {}, {"header": True}, "1-2 2-3"),
    ("a,b;c,d\nc,d;e,f\n", {}, {"delimiter": ";"}, "a,b-c,d c,d-e,f"),
    ("a;b,c;d\nc;d,e;f\n", {}, {"delimiter": ","}, "a;b-c;d c;d-e;f"),
    ("1:2\n2:3\n", {}, {"delimiter": ":"}, "1-2 2-3"),
    ("a~b\nb~c\n", {}, {"delimiter": "~"}, "a-b b-c"),
    ("1::7::5\n2::7::3\n", {}, {"delimiter": ":"}, "1-7 2-7"),
    ("source,target\n#a,#b\n#b,#c\n", {}, {"comments": ""}, "#a-#b #b-#c"),
    ("#a,#b\n#b,#c\n", {}, {"comments": ""}, "#a-#b #b-#c"),
    ("a,b\n#c,a\nb,d\n", {}, {"comments": ""}, "a-b #c-a b-d"),
    ("#c,a\na,b\nb,d\n", {}, {"comments": ""}, "a-b #c-a b-d"),
    ("a,b\n#d,a\nb,d\n", {}, {"comments": "#"}, "a-b b-d"),
    ("a b\n#second part\nb d\n", {}, {"comments": "#"}, "a-b b-d"),
    ("# Nodes: 3 Edges: 5\n1 2\n2 3\n", {}, {"comments": "#%"}, "1-2 2-3"),
    ("# Nodes: 1 Edges: 1\n1 2\n", {}, {"comments": "#%"}, "1-2"),
    ("1,a,b\n2,b,c\n", {}, {"columns": (2, 3)}, "a-b b-c"),
    ("a pp b\nb pd c\n", {"name": "net.sif"}, {"columns": (1, 3)}, "a-b b-c"),
    ("a;b;c\nb;c\nc;d\nd;e;f\ne;f\n", {}, {"format": "adjlist"}, "a-b a-c b-c c-d d-e d-f e-f"),
    ("1 2\n2 3\n", {"name": "net.mtx"}, {"format": "edgelist"}, "1-2 2-3"),
    ("a b c d\nb e\nc e f\n", {}, {"format": "adjlist"}, "a-b a-c a-d b-e c-e c-f"),
    (
        table(zip(*NEAREST, strict=True)),
        {},
        {"format": "adjlist"},
        " ".join(f"{row[0]}-{other}" for row in NEAREST for other in row[1:]),
    ),
    (
        "1 0 0\n1 1 0\n0 0 1\n0 1 0\n",
        {},
        {"format": "matrix"},
        " ".join(f"left:{a}-right:{b}" for a, b in ("11", "21", "22", "33", "42")),
    ),
]


def refusal(content, **options):
    with pytest.raises(ValueError, match=r"\Anet") as caught:
        read(content, **options)
    message = caught.value.args[0]
    assert isinstance(message, Message)
    assert not re.search(r"[a-z]=", message.spelled(lambda *option: "FLAG"))
    assert not re.search(r"\b1 (edges|vertices|entries|fields|rows)", message)
    return message


@pytest.mark.parametrize(("content", "passed", "advice", "right"), HINTS, ids=range(len(HINTS)))
def test_following_a_hint_gives_the_right_graph(content, passed, advice, right):
    assert refusal(content, **passed).advice == advice
    expected = pairs(edge.split("-") for edge in right.split())
    assert edges(read(content, **passed, **advice)) == expected


@pytest.mark.parametrize(
    ("values", "lengths"), [("1,234 2", [1.234, 2]), ("1,234 870", [1234, 870])]
)
def test_the_hint_at_a_decimal_mark(values, lengths):
    content = "1;2;{}\n2;3;{}\n".format(*values.split())
    g = read(content, weights=3, **refusal(content, weights=3).advice)
    assert g.ep["weight"].a.tolist() == lengths


def test_the_hints_in_a_warning():
    content = "0,1\n5,6\n6,7\n6,5\n"
    with pytest.warns(UserWarning, match="header=True") as caught:
        read(content)
    advice = caught[0].message.args[0].advice
    assert advice == {"header": True, "simplify": False}
    assert read(content, **advice).get_edges().tolist() == [[0, 1], [1, 2], [1, 0]]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("1:2\n2:3\n", {"delimiter": ","}),
        ("1,2\n2,3,4\n3,4\n", {"delimiter": ","}),
        ("3 3 2\n1 2\n2 3\n", {"header": False}),
        ("#a,#b\n#b,#c\n", {"comments": "#"}),
        ("1 2\n2 3\n", {"format": "mtx"}),
        ("a b c d\nb e\nc e f\n", {"format": "edgelist", "header": False}),
        ("1 2\n2 3\n", {"columns": (1, 5)}),
        ("1 2 x\n2 3 y\n", {"weights": 3}),
        ("1 2\n2 3\n", {"weights": "km"}),
        ("*Vertices 2\n*Edges\n", {"header": True}),
        (b"a,b\nb,\xe9\n", {"encoding": "utf-8"}),
    ],
)
def test_no_option_is_advised_that_was_passed(content, options):
    assert refusal(content, **options).advice.keys().isdisjoint(options)


@pytest.mark.parametrize(
    "content",
    [
        "Id,Label\n1,5\n2,6\n",
        "# nothing\n",
        "x1,y1,x2,y2\n0.5,1.5,2.5,3.5\n2.5,3.5,1.5,0.25\n",
        "source,weight\n1,2\n2,3\n",
        "one\nword\n",
        "%%MatrixMarket matrix coordinate\n1 2\n",
        "from,to\né,ü\nü,".encode() + b"\xe9\n",
    ],
)
def test_no_hint_where_none_would_give_a_right_graph(content):
    assert refusal(content).advice == {}
