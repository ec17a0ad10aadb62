"""Runs of the second release, whose sweeps summed the squares of cluster sizes in 32 bits."""

import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest
from ensemble_toys import Inline, run
from ensemble_wrapped import coin, derived, halves, small

from gt_cmp import Ensemble, Sweep, cmp_ensemble
from gt_cmp.ensemble._store.overflow import is_suspect

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
HERE = Path(__file__).parent
WARNING = r"may hold wrong numbers in 1 sample \(1\).* susceptibility .* seed=1 in a new directory"


@pytest.fixture
def runs(tmp_path):
    return shutil.copytree(HERE / "wrapped", tmp_path / "runs")


def peaks(ensemble):
    return [round(sample.susceptibility[0]) for sample in ensemble.samples]


def test_loading_names_the_wrapped_sample_and_not_that_of_the_first_release(runs):
    with pytest.warns(UserWarning, match=WARNING) as warned:
        ensemble = Ensemble.load(runs / "mixed")
    assert (warned[0].filename, warned[0].message.args[0].advice) == (__file__, {"seed": 1})
    assert (peaks(ensemble), ensemble.suspect) == ([69999, 8467], (1,))
    assert repr(ensemble).endswith(", 1 suspect>")


def test_resuming_says_so_and_leaves_the_files_whole(runs):
    before = {path: path.read_bytes() for path in (runs / "mixed").iterdir()}
    for samples in (2, 3):
        with pytest.warns(UserWarning, match=WARNING) as warned:
            ensemble = cmp_ensemble(halves, samples, executor=Inline(), directory=runs / "mixed")
        assert (warned[0].filename, ensemble.suspect) == (__file__, (1,))
    assert peaks(ensemble)[2] > 69900
    assert before == {path: path.read_bytes() for path in before}
    assert run(halves, 1, directory=runs / "mixed").suspect == ()


def test_the_other_columns_of_a_wrapped_sample_must_still_repeat(runs):
    def other(rng):
        rng.random()
        return halves(rng)

    with pytest.warns(match=WARNING), pytest.raises(ValueError, match="its giant_fraction"):
        run(other, 2, directory=runs / "mixed")


def test_both_ways_of_computing_it_again_work(runs):
    fresh = run(halves, 2, seed=1, directory=runs / "new")
    (runs / "mixed" / "cmp-sample-000001.json").rename(runs / "aside.json")
    assert peaks(run(halves, 2, directory=runs / "mixed")) == peaks(fresh) == [69999, 69906]
    assert Ensemble.load(runs / "mixed").suspect == Ensemble.load(runs / "new").suspect == ()


def test_a_number_made_from_a_wrapped_one_is_not_taken_for_an_edit(runs):
    with (
        pytest.warns(UserWarning, match=r"2 samples \(0, 1\)"),
        pytest.raises(ValueError, match=r"overflowed.* peak was 8466.* now 69906.* another folder"),
    ):
        run(derived, 3, directory=runs / "derived")


@pytest.mark.parametrize("experiment", [small, coin])
def test_a_run_that_cannot_have_wrapped_opens_and_resumes_in_silence(runs, experiment):
    assert Ensemble.load(runs / experiment.__name__).suspect == ()
    assert len(run(experiment, 3, directory=runs / experiment.__name__)) == 3


def test_the_stored_run_of_format_3_opens_and_resumes_in_silence(tmp_path):
    ensemble = Ensemble.load(HERE / "run-v3")
    assert ensemble.samples == ({"peak": 69999}, {"peak": 69906})
    assert pickle.loads(pickle.dumps(ensemble)).suspect == ()
    assert len(run(derived, 3, directory=shutil.copytree(HERE / "run-v3", tmp_path / "run"))) == 3


def test_a_pickled_ensemble_warns_too():
    data = (HERE / "wrapped" / "mixed.pickle").read_bytes()
    for _ in range(2):
        with pytest.warns(UserWarning, match=f"a pickled ensemble {WARNING}"):
            ensemble = pickle.loads(data)
        assert (peaks(ensemble), ensemble.suspect) == ([69999, 8467], (1,))
        data = pickle.dumps(ensemble)


def function(source, **reads):
    return {"<code>": {"source": source}, **reads}


@pytest.mark.parametrize(
    ("record", "suspect"),
    [
        (function("lambda rng: np.log(N)", np="numpy", N=3, g={"class": "Graph"}), False),
        (function("lambda rng: h(rng).sweep()", h="gt_cmp.cmp_hierarchy"), False),
        (function("lambda rng: f(rng)", f="gt_cmp.cmp_random_sweep"), True),
        (function("lambda rng: gt_cmp.cmp_sweep(rng)", gt_cmp="gt_cmp"), True),
        (function("lambda rng: e(rng)", e={"class": "gt_cmp.PowerLawExperiment"}), True),
        (function("lambda rng: tools.f(rng)", tools="our_lab"), True),
        (function("lambda rng: e(rng)", e={"class": "our_lab.Study"}), True),
        (function("def _(rng):\n    import tools"), True),
        (function(None), True),
        ({"cmp_parameters": {"n": 5}}, True),
    ],
)
def test_a_dict_is_suspect_unless_its_record_shows_that_it_ran_no_sweep(record, suspect):
    assert is_suspect({"x": 1.0}, record) == suspect


def sweep_of(n, rows, dtype):
    """The curves of some lists of cluster sizes, with their squares summed in `dtype`."""
    columns = []
    for sizes in rows:
        giant, *others = np.sort(sizes)[::-1]
        squares = np.square(others, dtype=np.int64).sum().astype(dtype)
        shares = np.array([sum(sizes), giant, others[0]]) / n
        columns.append((1, *shares, len(sizes), squares / sum(others)))
    return Sweep(*map(np.array, zip(*columns, strict=True)))


def test_no_wrapped_sweep_passes_and_most_others_do():
    rng, wrapped, cleared = np.random.default_rng(1), [], []
    for _ in range(1500):
        # All counts may share a factor, which hides the number of vertices.
        n, factor = int(10 ** rng.uniform(3, 6.5)), int(rng.choice([1, 1, 2, 3, 10]))
        shares = [rng.dirichlet(np.ones(rng.integers(3, 40))) for _ in range(rng.choice([1, 2, 9]))]
        rows = [factor * np.ceil(n * rng.uniform(0.1, 0.9) * row).astype(int) for row in shares]
        right, stored = (sweep_of(n * factor, rows, kind) for kind in (np.int64, np.int32))
        declared = {"class": "gt_cmp.PowerLawExperiment", "n": n * factor}
        if (right.susceptibility != stored.susceptibility).any():
            wrapped.append(stored.susceptibility.min() > 0)
            assert is_suspect(stored, {})
            assert is_suspect(stored, declared)
            assert not is_suspect(right, declared)  # As a hierarchy gave it.
        elif len(rows) == 9:
            cleared.append(not is_suspect(stored, {}))
    assert 50 < sum(wrapped) < len(wrapped) - 50
    assert np.mean(cleared) > 0.95


@pytest.mark.parametrize("size", [50_000, 65_536, 70_000])
def test_equal_halves_do_not_pass_for_a_graph_of_two_vertices(size):
    assert is_suspect(sweep_of(2 * size, [[size, size]], np.int32), {})
