import csv
import io
import itertools
import re
import sys
from pathlib import Path

import numpy as np
import pytest
from cases import graph
from graph_tool.collection import data
from matplotlib.image import imread

import gt_cmp
from gt_cmp._support import progress
from gt_cmp.cli import main

ROADS = "from,to,km\na,b,1\nb,c,1\nc,d,1\nd,=e,3\n"
TOWNS = "name,people\n=e,4\nd,3\nc,0\nb,6\na,8\nisle,9\n"
NETWORK = "roads.csv --nodes towns.csv --mass people"

ENDS = ", with the ends in columns 1 (from) and 2 (to)"


@pytest.fixture
def hierarchy(tmp_path, monkeypatch, capsys):
    """Run the subcommand in a folder with the two files, and return what it printed."""
    monkeypatch.chdir(tmp_path)
    Path("roads.csv").write_text(ROADS)
    Path("towns.csv").write_text(TOWNS)

    def run(options, status=0):
        assert main(["hierarchy", *options.split()]) == status
        return capsys.readouterr()

    return run


def merges(out):
    return rows(out, "joins that of")


def rows(out, heading):
    table = next((part for part in out.split("\n\n") if heading in part), "")
    return [line.split() for line in table.splitlines()[1:]]


def said(out):
    return dict(line.split(maxsplit=1) for line in out.partition("\n\n")[0].splitlines())


def coreness(text):
    return {row["name"]: float(row["coreness"]) for row in csv.DictReader(io.StringIO(text))}


def test_a_cluster_that_leads_is_printed_with_its_share_and_its_core(hierarchy):
    out, err = hierarchy(f"{NETWORK} --count 3")
    assert out.startswith("network  roads.csv: 6 vertices, 4 edges" + ENDS)
    assert out.splitlines()[1:] == [
        "model    Algebraic(alpha=1), mass = people",
        "levels   clusters merge at 2 values of k_a, from 6 down to 3",
        "lead     one cluster leads from the start (k_a = 6), with at least 50% of the active "
        "vertices",
        "share    least at k_a = 4, with 2 of 4; over half from k_a = 3 down",
        "merge    none: no two clusters of several vertices ever meet",
        "",
        "core vertex  coreness",
        "          b         6",
        "          a         6",
        "         =e         3",
        "and 1 more vertex at 3",
    ]
    assert err == ""


def test_the_headline_is_the_merge_of_two_large_clusters_in_words_and_in_the_picture(hierarchy):
    headline = "the largest merge is at k_a = 5, where clusters of 35 and 142 vertices become one"
    out = hierarchy("power --alpha 0.5 --count 1 --plot tree.svg").out
    assert out.splitlines()[3:5] == [
        f"merge    {headline}",
        "size     the merged cluster has 390 vertices, as it gains 213 more at the same k_a",
    ]
    assert merges(out) == [["5", "4345", "35", "2575", "142"]]
    assert all(part in Path("tree.svg").read_text() for part in headline.split(", "))


@pytest.mark.parametrize("network", ["power --delta 2", f"{NETWORK} --weights km --grid 5.4321987"])
def test_a_title_rounds_the_k_a_that_the_summary_gives_in_full(hierarchy, network):
    headline = re.search("^(merge|lead) .*", hierarchy(f"{network} --plot tree.svg").out, re.M)[0]
    k_a = re.search(r"k_a = (\d+\.\d{7,})", headline)[1]
    texts = " ".join(re.findall("<!--(.*?)-->", Path("tree.svg").read_text()))
    assert f"k_a ≈ {float(k_a):.4g}" in texts
    assert not re.search(r"\.\d{5}", texts)


def test_names_that_are_numbers_are_quoted(hierarchy):
    out = hierarchy("as-22july06 --count 2").out
    assert "leads from the start (k_a = 2016), with at least 96%" in out.splitlines()[3]
    assert rows(out, "core vertex") == [['"7018"', "2016"], ['"701"', "2016"]]


def history(g, law, mass, values):
    """From the first merge down: each k_a, and its active clusters with the largest first."""
    for k_a in values:
        label = gt_cmp.label_cmp_clusters(g, k_a, law, mass=mass).a.tolist()
        active = [v for v in range(len(mass)) if mass[v] >= k_a]
        clusters = {frozenset(u for u in active if label[u] == label[v]) for v in active}
        if len(clusters) < len(active):
            yield k_a, sorted(clusters, key=len, reverse=True)


@pytest.mark.parametrize("grid", [None, [12, 9, 7, 4, 2, 1]])
def test_every_sentence_is_true_of_the_partitions(hierarchy, grid):
    seen = set()
    for seed in range(40):
        rng, n = np.random.default_rng(seed), 40
        edges = rng.integers(n, size=(rng.integers(5, 70), 2))
        mass = rng.integers(1, 14, n).tolist()
        Path("roads.csv").write_text("from,to\n" + "".join(f"{u},{v}\n" for u, v in edges))
        Path("towns.csv").write_text("id,people\n" + "".join(f"{v},{mass[v]}\n" for v in range(n)))
        options = f"--grid {' '.join(map(str, grid))}" if grid else ""
        text = said(hierarchy(f"{NETWORK} --reach 1 --count 1 {options}").out)
        g, values = graph(n, edges.tolist()), grid or sorted(set(mass), reverse=True)
        steps = list(history(g, gt_cmp.Constant(1), mass, values))
        seen |= {check_merge(text["merge"], text.get("size"), steps), check_lead(text, steps)}
    assert seen == {"no merge", "minor", "major", "no lead", "from the start", "later"}


def check_merge(text, gain, steps):
    found = []  # the smaller side, the larger, the largest cluster of all, k_a, and the union
    for (_, before), (k_a, after) in itertools.pairwise(steps):
        for cluster in after:
            parts = [len(part) for part in before if part <= cluster and len(part) > 1]
            found += [(size, parts[0], len(before[0]), k_a, len(cluster)) for size in parts[1:]]
    if not found:
        assert text.startswith("none")
        return "no merge"
    largest = [merge for merge in found if merge[0] == max(found)[0]]
    minor = any(leader > 10 * size for size, _, leader, *_ in largest)
    assert any(
        text.endswith(f"k_a = {k_a}, where clusters of {size} and {host} vertices become one")
        and re.findall(r"\d+", gain or "")
        == ([] if minor or union == size + host else [str(union), str(union - size - host)])
        for size, host, _, k_a, union in largest
    )
    assert text.startswith("even the largest is minor" if minor else "the largest merge is")
    return "minor" if minor else "major"


def check_lead(text, steps):
    led, leader = [], steps[-1][1][0]
    for k_a, (first, *others) in reversed(steps):
        if not first <= leader or (others and len(others[0]) == len(first)):
            break
        led.insert(0, (k_a, len(first), sum(map(len, [first, *others]))))
        leader = first
    if not led:
        assert text["lead"].endswith(f"the two largest have {len(leader)} vertices each")
        return "no lead"
    from_start = len(led) == len(steps)
    assert ("the start (k_a = {})" if from_start else "k_a = {} down").format(led[0][0]) in text[
        "lead"
    ]
    k_a, size, active = min(led, key=lambda row: row[1] / row[2])
    assert ("all the" if size == active else f"least {100 * size // active}%") in text["lead"]
    if size < active:
        most = list(itertools.takewhile(lambda row: 2 * row[1] > row[2], reversed(led)))
        half = f"; over half from k_a = {most[-1][0]} down" if 0 < len(most) < len(led) else ""
        assert text["share"] == f"least at k_a = {k_a}, with {size} of {active}{half}"
    return "from the start" if from_start else "later"


def test_a_printed_merge_holds_at_the_printed_level_and_not_above(hierarchy):
    rows, law = merges(hierarchy("power --alpha 0.7 --count 8").out), gt_cmp.Algebraic(0.7)
    levels = [float(row[0]) for row in rows]
    assert len(rows) == 8
    assert levels == sorted(levels, reverse=True)
    for level, (_, u, size, v, host_size) in zip(levels, rows, strict=True):
        at, above = (
            gt_cmp.label_cmp_clusters(data["power"], k_a, law).a for k_a in (level, level + 1e-6)
        )
        assert at[int(u)] == at[int(v)]
        assert [(above == above[int(w)]).sum() for w in (u, v)] == [int(size), int(host_size)]


def test_components_that_join_nothing_do_not_crowd_out_the_merges(hierarchy):
    roads, towns = ROADS.replace("c,d", "c,f,1\nf,d"), TOWNS + "f,0\n"
    Path("roads.csv").write_text(roads + "".join(f"u{i},v{i},1\n" for i in range(30)))
    Path("towns.csv").write_text(towns + "".join(f"u{i},5\nv{i},5\n" for i in range(30)))
    (row,) = merges(hierarchy(f"{NETWORK} --count 1").out)
    assert row[1:] == ["=e", "2", "a", "2"]


def test_coreness_is_written_by_name_and_safe_for_a_spreadsheet(hierarchy):
    out, err = hierarchy(f"{NETWORK} -o -")
    assert coreness(out) == {"a": 6, "b": 6, "c": 0, "d": 3, "'=e": 3, "isle": 0}
    assert hierarchy(f"{NETWORK} -o coreness.csv").out == err
    assert Path("coreness.csv").read_text() == out


def test_coreness_is_the_librarys(hierarchy):
    expected = gt_cmp.cmp_hierarchy(data["power"], gt_cmp.Logarithmic(2), combine="product")
    out, err = hierarchy("power --delta 2 --combine product -o -")
    assert list(coreness(out).values()) == expected.coreness().a.tolist()
    assert "combine = product" in err


def test_lengths_need_no_grid(hierarchy):
    # "=e" lies 3 km from "d", and its range is 4 / k_a.
    out = hierarchy(f"{NETWORK} --weights km -o -").out
    expected = {"a": 6, "b": 6, "c": 0, "d": 1.5, "'=e": 4 / 3, "isle": 0}
    assert coreness(out) == pytest.approx(expected)


def test_a_grid_answers_for_its_values(hierarchy):
    out, err = hierarchy(f"{NETWORK} --weights km --grid 1:8:4 -o -")
    assert "grid     4 values of k_a, from 8 down to 1" in err
    assert coreness(out) == {"a": 4, "b": 4, "c": 0, "d": 1, "'=e": 1, "isle": 0}
    assert hierarchy(f"{NETWORK} --weights km --k-a 1 2 4 8 -o -").out == out


@pytest.mark.parametrize(
    ("options", "ending"),
    [
        ("--reach 0.5", "levels   none: no clusters merge\n"),
        ("--grid 20", "levels   none: no clusters merge on this grid\n"),
        ("--grid 2", "grid     k_a = 2; the summary knows no other k_a\n"),
    ],
)
def test_a_hierarchy_with_little_to_show_says_why(hierarchy, options, ending):
    assert ending in hierarchy(f"{NETWORK} {options} --plot tree.svg").out
    assert Path("tree.svg").stat().st_size


def test_the_picture_grows_with_the_branches(hierarchy):
    hierarchy("power --count 3 --plot few.png")
    hierarchy("power --alpha 0.5 --count 40 --plot many.png")
    assert len(imread("many.png")) > 2 * len(imread("few.png"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-o tree.png", "a picture goes to --plot"),
        ("--plot tree.csv", "--plot must end in .png"),
        ("-o towns.csv", "would replace the input"),
    ],
)
def test_outputs_are_checked_before_any_work(hierarchy, options, message):
    out, err = hierarchy(f"{NETWORK} {options}", 2)
    assert out == ""
    assert message in err
    assert Path("towns.csv").read_text() == TOWNS


@pytest.mark.parametrize("options", ["", "--grid 2 4 8"])
def test_long_work_shows_progress_on_a_terminal(hierarchy, monkeypatch, options):
    monkeypatch.setattr(progress, "_DELAY_SECONDS", 0)
    assert hierarchy(f"power {options}").err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "/s]" in hierarchy(f"power {options}").err


def test_a_grid_does_not_deny_the_merges_outside_it(hierarchy):
    assert "the largest merge is" in hierarchy("dolphins").out
    out = hierarchy("dolphins --grid 2 5").out
    assert "no two clusters of several vertices meet within this grid" in out


def test_the_headline_of_a_tie_can_stand_alone_in_a_picture(hierarchy):
    Path("tie.csv").write_text("source,target\na,b\nb,c\nd,e\ne,f\n")
    hierarchy("tie.csv --plot tie.svg")
    assert "no cluster leads in the end: the two largest have 3" in Path("tie.svg").read_text()
