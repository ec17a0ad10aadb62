"""The record of an experiment: what it notices, and how it names a change."""

import copy
import functools
import json
import linecache
import logging
import runpy
import threading
import types
from pathlib import Path

import numpy as np
import pytest
from ensemble_callables import Derived, callables, closure
from scipy import stats

from gt_cmp import Algebraic, Logarithmic, PowerLawExperiment
from gt_cmp.ensemble._record import compare
from gt_cmp.ensemble._record.compare import changed_parameters, is_conclusive
from gt_cmp.ensemble._record.describe import describe

EDIT = "source has changed"


def stored(experiment):
    return json.loads(json.dumps(describe(experiment), allow_nan=False))


def changes(old, new):
    return "; ".join(compare.changes(stored(old), describe(new)))


@pytest.fixture
def define(tmp_path):
    """Return the `f` that a text in a file defines."""

    def define(text, **variables):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.py"
        path.write_text(text)
        return runpy.run_path(str(path), variables, "user")["f"]

    return define


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        ("f = lambda rng: rng.random($)", "3", "4", EDIT),
        ("f = lambda rng: $", "rng.a - rng.b", "rng.b - rng.a", EDIT),
        ("a, b = lambda r: r + r, lambda r: r * r\nf = $", "a", "b", EDIT),
        ("f = lambda rng: $", "True", "False", EDIT),
        ("N = $\nf = lambda rng: N", "3", "4", "experiment.N was 3 and is now 4"),
        ("N = $\nf = lambda rng: [N for _ in rng]", "3", "4", "experiment.N was 3"),
        ("N = $\ng = lambda: N\nf = lambda rng: g()", "3", "4", "experiment.N was 3"),
        ("f = (lambda n: lambda rng: n)($)", "3", "4", "experiment.n was 3 and is now 4"),
        ("def f(rng, a=1, n=$): pass", "3", "4", "experiment.n was 3 and is now 4"),
        ("def f(rng, *, n=$): pass", "3", "4", "experiment.n was 3 and is now 4"),
        ("c = {'g': [lambda: $]}\nf = lambda rng: c", "3", "4", EDIT),
        ("class B:\n def n(s): return $\nclass C(B): pass\nf = C().n", "3", "4", EDIT),
        ("import functools\nf = functools.partial(lambda a, r: $, 1)", "3", "4", EDIT),
        ("class C:\n def __call__(s, r): return $\nf = C()", "3", "4", EDIT),
        ("class C:\n def __init__(s): s.n = $\nf = lambda r: C()", "3", "4", EDIT),
        ("class C:\n @property\n def n(s): return $\nf = lambda r: C().n", "3", "4", EDIT),
        ("import functools\n@functools.cache\ndef f(rng): return $", "3", "4", EDIT),
        ("import numpy\nf = numpy.vectorize(lambda x: $)", "3", "4", EDIT),
        (
            "import contextlib\n@contextlib.contextmanager\ndef g(): yield $\nf = lambda r: g()",
            *("3", "4", EDIT),
        ),
    ],
)
def test_a_change_is_named_and_a_move_is_not_one(define, text, old, new, message):
    before = define(text.replace("$", old))
    assert message in changes(before, define(text.replace("$", new)))
    assert changes(before, define("# Moved down.\n\n" + text.replace("$", old))) == ""


def test_only_what_is_used_of_the_users_module_counts(define):
    def experiment(used=1, n=1, other=1):
        package, module = types.ModuleType("package"), types.ModuleType("package.tools")
        exec(f"used = lambda: {used}\nother = lambda: {other}\nn = {n}", vars(module))
        package.tools, module.tools = module, module
        return define("f = lambda rng: package.tools.used() + package.tools.n", package=package)

    assert changes(experiment(), experiment(other=2)) == ""
    assert "source has changed" in changes(experiment(), experiment(used=2))
    assert "package.tools.n was 1 and is now 2" in changes(experiment(), experiment(n=2))


def reading(value):
    return lambda rng: value


def power_law(**arguments):
    defaults = {"n": 1000, "gamma": 3.5, "law": Algebraic(1), "k_a": [3, 4]}
    return PowerLawExperiment(**defaults | arguments)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (power_law(), power_law(n=2000), "experiment.n was 1000 and is now 2000"),
        (power_law(), power_law(k_a=[3, 5]), "experiment.k_a[1] was 4.0 and is now 5.0"),
        (power_law(), power_law(k_a=[3]), "experiment.k_a had 2 items"),
        (power_law(), power_law(law=Algebraic(2)), "law.alpha was 1.0 and is now 2.0"),
        (power_law(), power_law(law=Logarithmic(1)), "is now Logarithmic(delta=1.0)"),
        (power_law(law=lambda x: x), power_law(law=lambda x: 2 * x), EDIT),
        (functools.partial(max, a=1), functools.partial(max, a=2), "a was 1 and is now 2"),
        (Derived(1), Derived(2), "experiment.n was 1 and is now 2"),
        (reading(Algebraic(1)), reading(Algebraic(2)), "value.alpha was 1.0 and is now 2.0"),
        (reading(np.arange(5000)), reading(np.arange(5000) % 4999), "has other contents"),
        (reading([0] * 5000), reading([0] * 4999 + [1]), "has other contents"),
    ],
)
def test_values_that_differ_are_named(old, new, message):
    assert message in changes(old, new)
    assert changes(old, copy.copy(old)) == ""


def test_the_state_of_the_process_does_not_count():
    logger = logging.Logger("run")
    experiment = closure(Derived(), stats.poisson(3), threading.Lock(), logger)
    before = stored(experiment)
    derived, distribution, *_ = experiment(None)[1]
    assert derived.twice == 6
    distribution.rvs()
    logger.addFilter(lambda record: True)
    assert describe(experiment) == before


def test_cycles_end():
    experiment = closure(loop := [lambda: 1])
    loop.append(loop)
    assert len(stored(experiment)["<code>"]["source"]) == 2
    experiment.cmp_parameters = vars(experiment)
    assert not is_conclusive(stored(experiment), stored(experiment))


def test_cmp_parameters_stand_for_the_whole_experiment():
    first, second = closure(1), (lambda rng: 2)
    first.cmp_parameters = second.cmp_parameters = {"n": 5}
    assert changes(first, second) == ""
    second.cmp_parameters = {"n": 6}
    assert changes(first, second) == "experiment.cmp_parameters.n was 5 and is now 6"


def test_a_file_edited_after_import_does_not_speak_for_the_running_code(tmp_path):
    path = tmp_path / "script.py"
    path.write_text("f = lambda rng: rng.a - rng.b")
    running = runpy.run_path(str(path))["f"]
    path.write_text("f = lambda rng: rng.b - rng.a")
    linecache.clearcache()
    assert "source has changed" in changes(running, runpy.run_path(str(path))["f"])


def earlier(name):
    return json.loads(Path(__file__).with_name("callables.json").read_text())[name]


@pytest.mark.parametrize("name", callables())
def test_records_of_format_1_are_recognised(name):
    found = compare.changes(earlier(name), describe(callables()[name]))
    if name in ("syntax", "partial"):  # Python versions lay out their source differently.
        found = [phrase for phrase in found if "source" not in phrase]
    assert found == []
    assert compare.changes(earlier(name), describe(lambda rng: 1)) != []


@pytest.mark.parametrize("name", ["library", "values", "more values", "arrays", "graphs"])
def test_whatever_an_earlier_format_declared_can_resume(name):
    experiment = closure()
    experiment.cmp_parameters = callables()[name](None)[1]
    old, new = {"cmp_parameters": earlier(name)["values"]}, describe(experiment)
    assert changed_parameters(old, new) == []
    assert is_conclusive(old, new) == (name == "graphs")


def test_what_only_an_earlier_format_could_describe_is_left_to_the_samples():
    def declaring(values):
        experiment = closure()
        experiment.cmp_parameters = values
        return describe(experiment)

    for old, values in [
        ([[1], {"same as": "experiment[0]"}], [[1], [2]]),
        ({"class": "101 items", "sha256": "0"}, [range(3)] * 101),
    ]:
        assert changed_parameters({"cmp_parameters": old}, declaring(values)) == []
        assert not is_conclusive({"cmp_parameters": old}, declaring(values))
