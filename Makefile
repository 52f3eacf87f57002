PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: run test lint bench docs clean

# The sample night holds one notice on purpose, so status 3 ("needs a person") is its right result.
run: $(VENV)/.product
	$(BIN)/exdate run data/inbox --series data/series.csv --prices data/prices.csv \
	    --settlements data/settlements.csv --positions data/positions.csv --as-of 2025-06-02 || test $$? -eq 3

test: $(VENV)/.tools
	$(BIN)/python -m pytest -q -n auto

lint: $(VENV)/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

bench: $(VENV)/.tools
	$(BIN)/python -m benchmarks

docs: $(VENV)/.tools
	$(BIN)/python -m schemas.dictionary > docs/data-dictionary.md

clean:
	rm -rf $(VENV) build *.egg-info

$(VENV)/.product: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "exdate needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) --editable .
	touch $@

$(VENV)/.tools: $(VENV)/.product
	$(INSTALL) --editable '.[dev]'
	touch $@
