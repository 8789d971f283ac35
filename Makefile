# Every target makes the environment that it needs.
PYTHON ?= python3
BIN := .venv/bin
DDE := $(BIN)/dde

.PHONY: tables test lint bench sensitivity baselines figures

tables: .venv/installed
	$(DDE) run table1
	$(DDE) run table2
	@for table in table1 table2; do for format in md tex; do \
	  cp results/$$table/table.$$format results/$$table.$$format && \
	  cp results/$$table/comparison.$$format results/$$table-comparison.$$format || exit 1; \
	done; done

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses auto --maxprocesses 4

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# `make bench PARTS="engine atsp"` runs only those.
bench: .venv-bench/installed
	.venv-bench/bin/python -m benchmarks $(PARTS)

baselines: .venv/installed
	$(DDE) run baselines-table1
	$(DDE) run baselines-table2
	$(BIN)/python -m benchmarks.baselines

# The figures in the README and the tutorial.
figures: .venv/installed
	$(DDE) run atsp
	cp results/atsp/figures/run-length.svg docs/figures/run-length.svg
	$(DDE) run examples/tutorial/study.yaml
	cp results/study/figures/convergence.svg docs/figures/tutorial.svg

sensitivity: .venv/installed
	$(DDE) run sensitivity-table1 --no-report
	$(DDE) run sensitivity-table2 --no-report
	$(BIN)/python -m benchmarks.sensitivity

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	@touch $@

.venv-bench/installed: pyproject.toml
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/python -m pip install --quiet --editable '.[bench]'
	@touch $@
