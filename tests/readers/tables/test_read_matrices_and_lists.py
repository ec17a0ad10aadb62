"""Matrices and adjacency lists as text, whatever the file is called."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from reading import edges, pairs, read

from gt_cmp import read_network

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

WRITERS = {
    "names": lambda frame: frame.to_csv(),
    "a corner": lambda frame: frame.to_csv(index_label="town", sep="\t"),
    "R": lambda frame: frame.rename(columns=lambda n: f"{n}".replace(" ", ".")).to_csv(
        index_label=False
    ),
    "columns only": lambda frame: frame.to_csv(index=False),
    "blanks": lambda frame: frame.replace(0, np.nan).to_csv(sep=";", decimal=","),
    "shuffled columns": lambda frame: frame.iloc[:, ::-1].to_csv(),
    "a comment": lambda frame: "# " + frame.to_csv(index=False),
    "rows only": lambda frame: frame.to_csv(header=False),
}


def sample(size, weighted):
    graph = nx.connected_watts_strogatz_graph(size, 4, 0.3, seed=size)
    for i, (u, v) in enumerate(graph.edges):
        graph[u][v]["weight"] = 1 + i % 7 / 2 if weighted else 1
    return graph


def lengths(g):
    names = list(g.vp["name"])
    rows = g.get_edges([g.ep["weight"]])
    return {(*sorted((names[int(u)], names[int(v)])), length) for u, v, length in rows}


def expected(graph):
    return {(*sorted(map(str, (u, v))), length) for u, v, length in graph.edges(data="weight")}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize(("size", "weighted"), [(6, False), (9, True), (205, True)])
def test_matrices_with_names(writer, size, weighted):
    graph = nx.relabel_nodes(sample(size, weighted), "St {}".format)
    g = read(WRITERS[writer](nx.to_pandas_adjacency(graph)), weights="weight")
    assert lengths(g) == expected(graph)


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize(("size", "weighted"), [(6, False), (9, True), (205, False)])
def test_matrices_with_numbers_for_names(index, size, weighted):
    graph = sample(size, weighted)
    assert lengths(read(nx.to_pandas_adjacency(graph).to_csv(index=index), weights=3)) == expected(
        graph
    )


@pytest.mark.parametrize("spelling", ["%g", "%.18e"])
@pytest.mark.parametrize(("size", "weighted"), [(5, False), (9, True), (205, False)])
def test_bare_matrices(spelling, size, weighted):
    graph = nx.relabel_nodes(sample(size, weighted), lambda v: v + 1)
    np.savetxt(text := io.StringIO(), nx.to_numpy_array(graph), spelling)
    assert lengths(read(text.getvalue(), weights=3)) == expected(graph)


def test_distances_whose_first_row_counts_up():
    g = read("0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0\n")
    assert (g.num_vertices(), g.num_edges()) == (4, 6)


def test_a_directed_matrix_with_an_isolated_vertex():
    with pytest.warns(UserWarning, match="1 repeated edge, keeping the shortest"):
        g = read(",a,b,c,d\na,0,5,0,0\nb,2,0,3,0\nc,0,0,0,0\nd,0,0,0,0\n", weights="weight")
    assert (g.num_vertices(), lengths(g)) == (4, {("a", "b", 2), ("b", "c", 3)})


@pytest.mark.parametrize("corner", [None, "plant"])
@pytest.mark.parametrize("shape", [(3, 5), (12, 4), (6, 6), (210, 8)])
@pytest.mark.parametrize("most", [1, 9])
def test_incidence_matrices(corner, shape, most):
    rng = np.random.default_rng(2)
    cells = rng.integers(1, most + 1, shape) * (rng.random(shape) < 0.4)
    frame = pd.DataFrame(cells).rename(index="plant{}".format, columns="bee{}".format)
    with pytest.warns(UserWarning, match="two sides of a two-mode network"):
        g = read(frame.to_csv(index_label=corner))
    assert edges(g) == pairs((f"plant{i}", f"bee{j}") for i, j in np.argwhere(cells))
    assert g.vp["side"].a.tolist() == [0] * shape[0] + [1] * shape[1]


def test_a_square_matrix_may_have_two_sides():
    g = read("1 0 0\n1 1 0\n0 0 1\n", bipartite=True)
    assert g.get_edges().tolist() == [[0, 3], [1, 3], [1, 4], [2, 5]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (",a,b,c\na,0,1,0\nb,1,0,1\n", "2 rows for 3 columns .* truncated"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1", "line 4: has 3 fields"),
        (",a,b,a\na,0,1,0\nb,1,0,1\na,0,1,0\n", "'a' twice"),
        (",a,b,c\na,0,1,0\nb,1,0,x\nc,0,1,0\n", "line 3: 'x' is no number"),
    ],
)
def test_faulty_matrices(content, message):
    with pytest.raises(ValueError, match=message):
        read(content, format="matrix", header=True)


@pytest.mark.parametrize("top", ["", ",a,b,c,d\n"])
def test_a_stray_word_does_not_make_a_matrix_an_edge_list(top):
    rows = ["0,1,0,1", "1,0,#DIV/0!,0", "0,1,0,1", "1,0,1,0"]
    with pytest.raises(ValueError, match="'#DIV/0!' is no number"):
        read(
            top
            + "".join(
                f"{name + ',' if top else ''}{row}\n"
                for name, row in zip("abcd", rows, strict=True)
            )
        )


def test_totals_are_no_vertices():
    note = "left out the column 'Sum' .*rename it.; left out the row 'Total' .*rename it"
    with pytest.warns(UserWarning, match=note):
        g = read(",a,b,c,Sum\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nTotal,1,2,1,4\n")
    assert (g.num_vertices(), edges(g)) == (3, pairs(["ab", "bc"]))


def test_a_bare_matrix_with_decimal_commas():
    g = read("0,0;1,5;0,0;0,0\n1,5;0,0;2,5;0,0\n0,0;2,5;0,0;0,0\n0,0;0,0;0,0;0,0\n", weights=3)
    assert (g.num_vertices(), lengths(g)) == (4, {("1", "2", 1.5), ("2", "3", 2.5)})


@pytest.mark.parametrize(
    "graph",
    [
        nx.disjoint_union(nx.karate_club_graph(), nx.empty_graph(2)),
        nx.random_regular_graph(3, 20, seed=1),
        nx.cycle_graph(9),
        nx.star_graph(900),
        nx.relabel_nodes(nx.gnm_random_graph(6000, 9000, seed=1), "v{}".format),
    ],
    ids=["uneven", "regular", "ring", "star", "long"],
)
def test_adjacency_lists(graph):
    nx.write_adjlist(graph, "written")
    found = [read_network("written"), read("\n".join(nx.generate_adjlist(graph)))]
    for colon, delimiter in (("", " "), ("", ","), (":", " ")):
        rows = (delimiter.join([f"{v}{colon}", *map(str, graph[v])]) for v in graph)
        found.append(read("\n".join(rows) + "\n"))
    for g in found:
        assert (g.num_vertices(), edges(g)) == (len(graph), pairs(graph.edges))


@pytest.mark.parametrize("marks", ["\t,", " ,", ";,", ",;", "\t ", ":,", "|,", ("\t", ", ")])
@pytest.mark.parametrize("name", ["{}", "v{}"])
@pytest.mark.parametrize("top", ["", "node{}neighbours\n"])
def test_adjacency_lists_with_two_delimiters(marks, name, top):
    graph = nx.relabel_nodes(nx.gnm_random_graph(300, 700, seed=2), name.format)
    rows = "".join(f"{v}{marks[0]}{marks[1].join(graph[v])}\n" for v in graph)
    with pytest.warns(UserWarning, match="read it as an adjacency list with [^:]*$|':' and"):
        g = read(top.format(marks[0]) + rows)
    assert (g.num_vertices(), edges(g)) == (300, pairs(graph.edges))


def test_neighbours_as_printed_lists():
    graph = nx.karate_club_graph()
    with pytest.warns(UserWarning, match="adjacency list with ':' and ','"):
        assert edges(read("".join(f"{v}: {[*graph[v]]}\n" for v in graph))) == pairs(graph.edges)


def test_names_with_spaces_are_no_neighbours():
    g = read("from\tto\n1\tAnn Lee\n2\tAnn Lee\n3\tBo Ray\n", bipartite=True)
    assert g.num_edges() == 3


@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_adjacency_lists_of_tuples(delimiter):
    graph = nx.grid_2d_graph(3, 4)
    nx.write_adjlist(graph, "written", delimiter=delimiter)
    for g in read_network("written"), read("\n".join(nx.generate_adjlist(graph, delimiter))):
        assert (g.num_vertices(), edges(g)) == (12, pairs(graph.edges))


def test_an_adjacency_list_by_its_extension():
    assert edges(read("a b c\nd e f\n", "net.adjlist")) == pairs(["ab", "ac", "de", "df"])
    g = read("1 1 2\n2 2\n", format="adjlist", bipartite=True)
    assert g.get_edges().tolist() == [[0, 2], [0, 3], [1, 3]]
