PYTHON ?= python3
BIN := .venv/bin
SWEEP ?= -m units=5,10,20,40,60 deadline=tight,medium,relaxed

.PHONY: run test quick lint pins

run: .venv/run.stamp
	$(BIN)/python -m rps.run $(SWEEP)

test: .venv/dev.stamp
	$(BIN)/python -m pytest -n 2 --dist loadfile -rs

quick: .venv/dev.stamp
	$(BIN)/python -m pytest -n 2 --dist loadfile -q -m "not slow"

lint: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Pin the newest versions that pyproject.toml allows. Use the oldest supported Python.
pins:
	$(PYTHON) -m venv --clear .venv-pins
	.venv-pins/bin/python -m pip install --quiet -e ".[dev]"
	.venv-pins/bin/python -m pip freeze --exclude-editable > constraints.txt

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/run.stamp: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -c constraints.txt -e .
	touch $@

.venv/dev.stamp: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[dev]"
	touch $@ .venv/run.stamp
