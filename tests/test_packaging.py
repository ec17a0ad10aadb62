"""The package, the recipe and the citation file tell the same."""

import re
import tomllib
from pathlib import Path

import gt_cmp

ROOT = Path(__file__).parent.parent
RECIPE = (ROOT / "conda-recipe/recipe.yaml").read_text()
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text())


def test_one_version_everywhere():
    citation = (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    source = (ROOT / SETTINGS["tool"]["hatch"]["version"]["path"]).read_text()
    found = [
        re.search(r'^  version: "(.*)"', RECIPE, re.MULTILINE)[1],
        re.search(r"^version: (.*)", citation, re.MULTILINE)[1],
        re.search(r'^__version__ = "(.*)"', source, re.MULTILINE)[1],
    ]
    assert found == [gt_cmp.__version__] * 3


def test_the_citation_has_a_date_so_that_its_bibtex_has_a_year():
    citation = (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    assert re.search(r'^date-released: "\d{4}-\d\d-\d\d"$', citation, re.MULTILINE)


def test_the_recipe_tests_the_oldest_python_and_the_newest():
    assert 'python_version: - ${{ python_min }}.* - "*"' in " ".join(RECIPE.split())


def test_conda_and_pip_have_the_same_lower_bounds():
    conda = dict(re.findall(r"- (\S+) >=([\d.]+)$", RECIPE, re.MULTILINE))
    del conda["graph-tool-base"]  # It is not on PyPI.
    conda["python"] = re.search(r'python_min: "(.*)"', RECIPE)[1]
    project = SETTINGS["project"]
    needs = [*SETTINGS["build-system"]["requires"], *project["dependencies"]]
    needs.append("python" + project["requires-python"])
    assert conda == dict(need.split(">=") for need in needs if ">=" in need)
