PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint golden docs bench

run: .venv/installed
	@$(BIN)/gemini-rsa decks/five_storey.inp

test: .venv/installed-dev
	$(BIN)/pytest

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

golden: .venv/installed
	$(BIN)/gemini-rsa check decks --golden golden_outputs --update

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --editable ".[dev]"
	@touch $@
