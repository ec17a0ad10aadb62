"""Vertices by name, and whole partitions from a hierarchy."""

import gc
import pickle
from pathlib import Path

import numpy as np
import pandas
import pytest
from cases import path
from graph_tool import GraphView
from hierarchy_cases import exact_cases
from hypothesis import given, settings

from gt_cmp import Algebraic, OptionError, cmp_hierarchy, cmp_partition, cmp_random_hierarchy


def named(*names, kind="string"):
    g = path(len(names))
    g.vp.name = g.new_vp(kind, vals=names)
    return g


def test_a_name_stands_for_its_vertex():
    g = named("Ayr", "Troon", "Irvine")
    h = cmp_hierarchy(g, mass=[3, 2, 1])
    assert h.join_level("Ayr", "Troon") == h.join_level(0, np.str_("Troon")) == 2
    names = ["Troon", "Irvine"]
    for others in names, np.array(names), pandas.Series(names), iter(names), [1, "Irvine"]:
        assert h.join_level("Ayr", others).tolist() == [2, 1]
    assert h.join_level([["Ayr"], [g.vertex(0)]], names).shape == (2, 2)
    g.vp.name[1], g.vp.name[2] = "Irvine", "Troon"
    assert h.join_level("Ayr", "Troon") == 1


@pytest.mark.parametrize("kind", ["string", "int"])
def test_an_integer_is_an_index_even_where_names_are_numbers(kind):
    h = cmp_hierarchy(named("2", "701", "0", kind=kind), mass=[3, 2, 1])
    assert h.join_level([0, "2"], [1, "0"]).tolist() == [2, 1]
    assert h.join_level("2", "701") == 2
    with pytest.raises(OptionError, match="to mean a name, pass '701'"):
        h.join_level(0, 701)


def test_bad_names():
    g = named("a", "b", "a", "c")
    with pytest.raises(OptionError, match="u is 'a', but several vertices"):
        cmp_hierarchy(g).join_level("a", "b")
    h = cmp_hierarchy(GraphView(g, vfilt=g.new_vp("bool", vals=[0, 1, 1, 0])))
    assert h.join_level("a", "b") == 1
    with pytest.raises(OptionError, match="v is 'c', but no visible vertex"):
        h.join_level("a", "c")
    with pytest.raises(TypeError, match="no vertex property 'name'"):
        cmp_hierarchy(path(2)).join_level("0", 1)


def facts(p):
    arrays = p.label.a, p.active.a, p.giant.a, p.mass.a, p.cluster_size, p.cluster_range
    return p.k_a, p.combine, [array.tolist() for array in arrays], p.cluster_mass.tolist()


@settings(max_examples=settings().max_examples // 5)
@given(exact_cases(24, weighted=[None, "int", "tenths"]))
def test_a_partition_is_that_of_the_single_call(case):
    g, k_a, options = case.g, case.k_a, case.options
    h = cmp_hierarchy(g, grid=[k_a], **options)
    expected = cmp_partition(g, k_a, **options)
    assert facts(h.partition(k_a)) == facts(expected)
    copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(h))))
    gc.collect(0)
    assert copy.partition(k_a).label.a.tolist() == expected.label.a.tolist()
    assert list(copy.graph.ep) == list(g.ep) == []

    allowed = case.process().allowed
    active = np.array([allowed[v] for v in g.get_vertices()], bool)
    active &= np.random.default_rng(1).random(len(active)) < 0.7
    h = cmp_random_hierarchy(g, k_a, rng=1, grid=[0.7], **options)
    assert facts(h.partition(0.7)) == facts(cmp_partition(g, k_a, **options | {"active": active}))


def test_a_partition_keeps_to_the_model_as_it_was():
    g = path(3)
    mass, weights = np.ones(3), g.new_ep("double", vals=[1, 9])
    h = cmp_hierarchy(g, grid=[1], mass=mass, weights=weights)
    mass[:], weights.a[:], h.partition(1).weights.a[:] = 0, 0, 0
    assert h.partition(1).cluster_mass.tolist() == [2, 1]
    g.remove_edge(g.edge(0, 1))
    with pytest.raises(ValueError, match="has changed"):
        h.partition(1)


def test_a_pickle_that_lacks_its_law_says_so():
    released = (Path(__file__).parent.parent / "released/pickles/hierarchy.pickle").read_bytes()
    of_a_lambda = pickle.dumps(cmp_hierarchy(path(7), lambda x: x))
    of_a_lost_law = pickle.dumps(cmp_hierarchy(path(7), Algebraic(1))).replace(b"Alge", b"Gone")
    for stored in released, of_a_lambda, of_a_lost_law:
        h = pickle.loads(pickle.dumps(pickle.loads(stored)))
        assert h.labels(1)[1] == 0
        with pytest.raises(ValueError, match="pickle that lacks its law"):
            h.partition(1)
