"""A well-formed table comes back as it was drawn, or does so with an option that a message names.

With a header and ids that are words, it needs no option.
"""

import csv
import warnings
from functools import partial
from itertools import pairwise
from pathlib import Path

import pytest
from cases import path
from drawn_tables import edge_table, vertex_table
from hypothesis import given
from hypothesis import strategies as st

from gt_cmp import Message, add_places, read_network

seeds = st.integers(0, 2**32)
with_and_without_frame = pytest.mark.parametrize("framed", [False, True], ids=["bare", "framed"])


def attempt(read, options):
    """What `read` returns, or None after an error, and the options that its messages name."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found, said = read(**options), [warning.message.args[0] for warning in caught]
        except ValueError as error:
            found, said = None, [error.args[0]]
    named = set()
    for message in said:
        if isinstance(message, Message):
            message.spelled(lambda option, *_: named.add(option) or "")
    return found, named, said


def assert_comes_back(table, read, truth, right_options):
    Path("table").write_text(table.text, encoding="utf-8", newline="")
    options = {}
    while True:
        found, named, said = attempt(read, options)
        if found == truth:
            return
        more = {name: right_options[name] for name in named & right_options.keys() - options.keys()}
        failure = f"{table.text}\n{options} gave {found}\n{said}"
        assert more, failure
        assert not (table.has_header and table.has_word_ids), failure
        options |= more


def by_vertex(g, names, columns):
    """The values of these vertices, or None if the graph lacks any of them."""
    index = {name: vertex for vertex, name in enumerate(g.vp["name"])}
    if not (set(names) <= index.keys() and set(columns) <= set(g.vp)):
        return None
    return {column: [g.vp[column][index[name]] for name in names] for column in columns}


def network_of(names):
    g = path(len(names))
    g.vp["name"] = g.new_vp("string", vals=names)
    return g


@given(seeds)
def test_as_edges(seed):
    table = edge_table(seed)
    ends = [table.columns[name] for name in table.id_columns]
    others = table.without(*table.id_columns)

    def read(**options):
        g = read_network("table", **options)
        edges = sorted(g.edges(), key=g.edge_index.__getitem__)
        found = [[g.vp["name"][v] for v in column] for column in zip(*edges, strict=True)]
        return found, {name: [g.ep[name][e] for e in edges] for name in others if name in g.ep}

    first = list(table.columns).index(table.id_columns[0]) + 1
    right = {
        "columns": table.id_columns if table.has_header else (first, first + 1),
        "header": table.has_header,
        "delimiter": table.delimiter,
        "format": "edgelist",
    }
    assert_comes_back(table, read, (ends, others), right)


@with_and_without_frame
@given(seeds)
def test_as_nodes(framed, seed):
    table, linked = vertex_table(seed, framed)
    (key,) = table.id_columns
    ids, others = table.columns[key], table.without(key)
    with Path("edges").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("from", "to"), *pairwise(linked)])

    def read(**options):
        g = read_network("edges", nodes="table", **options)
        ends = {g.vp["name"][v] for edge in g.edges() for v in edge}
        return list(g.vp["name"]), ends, by_vertex(g, ids, others)

    assert_comes_back(table, read, (ids, set(linked), others), {"key": key})


@with_and_without_frame
@given(seeds)
def test_as_places_by_id(framed, seed):
    table, linked = vertex_table(seed, framed)
    (key,) = table.id_columns
    ids, others = table.columns[key], table.without(key)
    junctions = [*linked, "7001" if linked[0].isdecimal() else "Junction"]

    def read(**options):
        g = add_places(network_of(junctions), "table", **options)
        return g.num_vertices(), by_vertex(g, ids, others)

    assert_comes_back(table, read, (len(ids) + 1, others), {"key": key})


@with_and_without_frame
@given(seeds)
def test_as_places_by_position(framed, seed):
    table, _ = vertex_table(seed, framed, with_position=True)
    key, *position = table.id_columns
    ids, others = table.columns[key], table.without(key)
    roads = network_of(["west end", "east end"])
    roads.vp["lon"], roads.vp["lat"] = (roads.new_vp("double", vals=[x, x + 1]) for x in (11, 52))

    def read(**options):
        g = add_places(roads, "table", position=position, **options)
        names = list(g.vp["name"])[2:] if options else ids  # Which text names them is a guess.
        return names, {name: list(g.vp[name])[2:] for name in others if name in g.vp}

    assert_comes_back(table, read, (ids, others), {})
    assert_comes_back(table, partial(read, key=key), (ids, others), {})
