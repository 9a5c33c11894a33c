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

docs: .venv/installed
	$(BIN)/python -m gemini_rsa.deck.reference > docs/cards.md

# The default install, as users get it, and the peer in a venv of its own. ROWS="S M" runs only those.
bench: .venv-peer/installed
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/pip install --quiet .
	.venv-bench/bin/python benchmarks/run.py --peer .venv-peer/bin/python $(ROWS)

.venv-peer/installed:
	$(PYTHON) -m venv .venv-peer
	.venv-peer/bin/pip install --quiet numpy openseespy
	@touch $@

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	@touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --editable ".[dev]"
	@touch $@
