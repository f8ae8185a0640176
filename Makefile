PYTHON ?= python3
BIN := .venv/bin

BIOME := @biomejs/biome@2.6.11

.PHONY: demo board test test-kernels test-lowest lint bench-setup

demo: .venv/.product
	mkdir -p build
	$(BIN)/flowshop solve examples/print-shop.csv --down Print=1440..1920 -o build/demo.png

board: .venv/.product
	$(BIN)/flowshop serve examples/biscuit-plant.xlsx --folder build/board

test: .venv/.dev
	$(BIN)/pytest -n 2

# Compiles every kernel again, with each index checked.
test-kernels: .venv/.dev
	NUMBA_BOUNDSCHECK=1 $(BIN)/pytest -n 2 tests/solver

# The same tests on the oldest version of each dependency that pyproject.toml allows.
test-lowest: .venv/.dev
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv
	$(BIN)/uv venv --quiet --clear --seed --python $(BIN)/python build/lowest
	$(BIN)/uv pip install --quiet --python build/lowest --resolution lowest-direct --editable '.[dev]'
	build/lowest/bin/pytest -n 2

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	npx --yes $(BIOME) ci

bench-setup: .venv/.bench

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/.dev .venv/.bench: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	touch $@
