"""The manual's shell examples run, and its lists are complete. Doctests cover the rest."""

import doctest
import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import gt_cmp

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(r"```console\n(.*?)```|code-block:: console\n\n((?:   [^\n]*\n|\n)+)", re.S)


def transcripts():
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.rst"))]:
        for number, match in enumerate(BLOCK.finditer(page.read_text(encoding="utf-8"))):
            yield pytest.param(textwrap.dedent(match[1] or match[2]), id=f"{page.name}-{number}")


@pytest.mark.parametrize("transcript", list(transcripts()))
def test_a_shell_example_prints_what_it_shows(transcript, tmp_path):
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    steps = re.split(r"^\$ ", transcript.replace("\\\n", ""), flags=re.M)[1:]
    assert steps
    for step in steps:
        command, _, shown = step.partition("\n")
        result = subprocess.run(
            command, shell=True, cwd=tmp_path, env=env, capture_output=True, text=True
        )
        assert result.returncode == 0, result.stderr
        checker = doctest.OutputChecker()
        assert checker.check_output(shown.strip(), result.stdout.strip(), doctest.ELLIPSIS)


def test_the_reference_lists_every_public_name():
    listed = re.findall(r"^   (\w+)$", (ROOT / "docs/api.rst").read_text(), re.M)
    public = [
        name
        for module in (gt_cmp, gt_cmp.theory, gt_cmp.plot)
        for name in module.__all__
        if getattr(module, name).__doc__
    ]
    assert sorted(listed) == sorted(public)


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_readme_and_the_index_list_every_page():
    pages = sorted(page.stem for page in ROOT.glob("docs/*.rst") if page.stem != "index")
    assert sorted(re.findall(r"^\| \[.*?\]\(docs/(.*?)\.rst\)", read("README.md"), re.M)) == pages
    assert sorted(re.findall(r"^   ([\w-]+)$", read("docs/index.rst"), re.M)) == pages


def test_the_citation_file_has_this_version_and_the_papers_of_the_manual():
    citation, manual = read("CITATION.cff"), " ".join(read("docs/model.rst").split())
    assert f"\nversion: {gt_cmp.__version__}\n" in citation
    papers = re.findall(
        r'"(.*?)"', manual.partition("three papers")[2].partition("Cite these too")[0]
    )
    assert len(papers) == citation.count("- type: article") == 3
    assert all(title in " ".join(citation.split()) for title in papers)
