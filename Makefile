PYTHON ?= python3
BIN := .venv/bin
# The tested versions. `make CONSTRAINTS=` takes the newest instead.
CONSTRAINTS ?= constraints.txt
INSTALL := install --quiet $(CONSTRAINTS:%=--constraint %)

.PHONY: run test lint lowest constraints golden docs bench

run: .venv/installed
	@$(BIN)/gemini-rsa decks/five_storey.inp

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses auto --dist worksteal

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The smoke test at the lowest versions that pyproject.toml declares: without rslab, and then with it.
lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	$(PYTHON) .ci/requirements.py --lowest > .venv-lowest/all.txt
	$(PYTHON) .ci/requirements.py --lowest --without rslab > .venv-lowest/no-rslab.txt
	.venv-lowest/bin/pip install --quiet --requirement .venv-lowest/no-rslab.txt
	.venv-lowest/bin/pip install --quiet --no-deps --no-build-isolation .
	.venv-lowest/bin/python .ci/smoke.py superlu
	.venv-lowest/bin/pip install --quiet --requirement .venv-lowest/all.txt
	.venv-lowest/bin/pip check
	.venv-lowest/bin/python .ci/smoke.py ldlt

# Moves the tested versions to the newest. Commit the file only if .ci/run then passes.
constraints:
	$(PYTHON) -m venv --clear .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	echo "# The versions that the tests ran with. See docs/install.md." > constraints.txt
	$(BIN)/pip freeze --exclude-editable >> constraints.txt

golden: .venv/installed
	$(BIN)/gemini-rsa check decks --golden golden_outputs --update

docs: .venv/installed
	$(BIN)/python -m gemini_rsa.deck.reference > docs/cards.md

# The default install, as users get it, and the peer in a venv of its own. ROWS="S M" runs only those.
bench: .venv-peer/installed
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/pip $(INSTALL) .
	.venv-bench/bin/python benchmarks/run.py --peer .venv-peer/bin/python $(ROWS)

.venv-peer/installed:
	$(PYTHON) -m venv .venv-peer
	.venv-peer/bin/pip install --quiet numpy openseespy
	@touch $@

.venv/installed: pyproject.toml $(CONSTRAINTS)
	$(PYTHON) -m venv .venv
	$(BIN)/pip $(INSTALL) --editable .
	@touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip $(INSTALL) --editable ".[dev]"
	@touch $@
