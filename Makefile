# Every target does the set-up that it needs, into .venv. PYTHON=... chooses the interpreter.
# TESTS=... limits test, test-oldest and test-debian to some files.
BIN := .venv/bin
SUITE ?= trixie

.PHONY: demo test test-large test-faults lint docs benchmark
.PHONY: test-packages test-oldest test-conda test-debian

demo: .venv/.installed
	$(BIN)/gt-cmp clusters power --k-a 5 --alpha 1

test: .venv/.installed-dev
	$(BIN)/python -m pytest -q -n 2 $(TESTS)

test-large: .venv/.installed-dev
	$(BIN)/python -m pytest -v tests/large

test-faults: .venv/.installed-dev
	$(BIN)/python .ci/plant_faults.py

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/.installed-dev
	$(BIN)/python -m sphinx -q -E -W --keep-going -b html docs docs/_build/html
	@echo "The manual is in docs/_build/html/index.html"

benchmark: .venv/.installed
	set -e; for name in clusters real_networks sweep staircases hierarchy crowded critical theory generator ensemble held_graph reading places; do \
		$(BIN)/python benchmarks/$$name.py; done

test-packages: .venv/.installed
	.ci/test-packages

test-oldest: .venv/.installed
	.ci/test-oldest $(TESTS)

test-conda: .venv/.installed
	$(BIN)/python -m venv build/rattler
	build/rattler/bin/pip install -q 'py-rattler>=0.28' 'py-rattler-build>=0.73'
	build/rattler/bin/python .ci/test_conda.py $(BIN)/python

test-debian:
	.ci/test-debian $(SUITE) $(TESTS)

.venv/.installed: pyproject.toml gt_cmp/_support/version.py .ci/setup
	.ci/setup plot
	@touch $@

.venv/.installed-dev: pyproject.toml gt_cmp/_support/version.py .ci/setup
	.ci/setup dev
	@touch $@ .venv/.installed
