import numpy as np
import pytest
from cases import path
from graph_tool import GraphView

from gt_cmp import OptionError, from_properties


@pytest.fixture
def g():
    g = path(3)
    g.vp["m"] = g.new_vp("string", vals=["n/a", " 2.5", "1e3"])
    g.vp["on"] = g.new_vp("string", vals=["YES", "false", "1"])
    g.vp["count"] = g.new_vp("int", vals=[2, 0, 1])
    return g


def test_text_and_numbers_are_read_at_the_visible_vertices(g):
    view = GraphView(g, vfilt=np.arange(3) > 0)
    assert from_properties(view, mass="m")["mass"].tolist() == [2.5, 1000]
    assert from_properties(view, active="count")["active"].tolist() == [False, True]
    assert from_properties(g, active="on")["active"].tolist() == [True, False, True]


def test_degree_is_the_default_unless_a_property_has_that_name(g):
    assert from_properties(g, mass="degree") == {}
    g.vp["degree"] = g.vp["count"]
    assert from_properties(g, mass="degree")["mass"].tolist() == [2, 0, 1]


def test_a_name_in_another_case(g):
    assert from_properties(g, mass="COUNT")["mass"].tolist() == [2, 0, 1]
    assert from_properties(g, active="On")["active"].tolist() == [True, False, True]
    g.vp["Count"] = g.vp["Degree"] = g.new_vp("int", val=7)
    assert from_properties(g, mass="Count")["mass"].tolist() == [7, 7, 7]
    assert from_properties(g, mass="degree") == {}
    with pytest.raises(OptionError, match="finds no vertex property 'COUNT'"):
        from_properties(g, mass="COUNT")


def test_a_bad_name_or_value_is_named(g):
    with pytest.raises(OptionError, match="the graph has 'm', 'on', 'count'") as caught:
        from_properties(g, active="of")
    assert (caught.value.option, caught.value.value) == ("active", "of")
    with pytest.raises(ValueError, match="vertex 0 has 'n/a'"):
        from_properties(g, mass="m")
    with pytest.raises(ValueError, match="vertex 0 has 2"):
        from_properties(g, active="count")
    with pytest.raises(TypeError, match="name of a vertex property"):
        from_properties(g, mass=g.vp["m"])


def test_a_priority_may_be_negative_but_not_missing():
    g = path(2)
    g.vp["Risk"] = g.new_vp("string", vals=["-2.5", "1e3"])
    assert from_properties(g, priority="risk")["priority"].tolist() == [-2.5, 1000]
    g.vp["Risk"][1] = ""
    with pytest.raises(ValueError, match="priority needs finite numbers, but in 'Risk' vertex 1"):
        from_properties(g, priority="risk")
