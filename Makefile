PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PEERS ?= .venv-peers
WORKERS ?= logical
# A file's tests stay on one worker, so that its fixtures are built once.
PYTEST := $(BIN)/python -m pytest --numprocesses $(WORKERS) --maxprocesses 8 --dist loadfile
ESLINT := .ci/node_modules/.bin/eslint --config .ci/eslint.config.mjs --max-warnings 0

.PHONY: animation run test test-slow test-browser test-all lint lint-js bench bench-honesty bench-solvers bench-browser bench-startup bench-costs

run: $(VENV)/run.stamp
	$(BIN)/python -m streamlit run app.py

test: $(VENV)/dev.stamp
	$(PYTEST) -m 'not slow and not browser'

test-slow: $(VENV)/dev.stamp
	$(PYTEST) -m 'slow and not browser'

test-browser: $(VENV)/dev.stamp
	$(PYTEST) -m browser

test-all: test test-slow test-browser

animation: $(VENV)/dev.stamp
	$(BIN)/python -m benchmarks.animation

lint: $(VENV)/dev.stamp lint-js
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy
	PYTHONPATH=. $(BIN)/lint-imports .ci/imports.toml --no-cache

# The modules run joined into one text, and only there do a clash and an unused export show.
# All but the live scene use only a part of what they import from it.
JOINED = $(PYTHON) logitcore/drawing/bundle.py logitcore/drawing/$$entry.js > .ci/joined.js
lint-js: .ci/node_modules/lint.stamp
	$(ESLINT) logitcore pages
	for entry in live/component live/feed; do $(JOINED) && $(ESLINT) .ci/joined.js || exit; done
	for entry in live/still dials/component pictures/component document/page; do \
		$(JOINED) && $(ESLINT) --rule 'no-unused-vars: off' .ci/joined.js || exit; done

bench: bench-honesty bench-solvers bench-browser bench-startup bench-costs

# BESIDE names a commit to compare with.
bench-costs: $(VENV)/dev.stamp
	$(BIN)/python -m benchmarks.costs $(if $(BESIDE),--beside $(BESIDE))
	$(BIN)/python -m benchmarks.wide_tables

bench-startup: $(VENV)/dev.stamp
	$(BIN)/python -m benchmarks.startup

# PARTS picks some of those listed in benchmarks/honesty/__main__.py.
bench-honesty: $(VENV)/dev.stamp
	$(BIN)/python -m benchmarks.honesty $(PARTS)

# PARTS picks some of: a b c d e airports folds growth dashboard.
bench-solvers: $(VENV)/dev.stamp $(PEERS)/peers.stamp
	$(BIN)/python -m benchmarks.solvers --peers $(PEERS)/bin/python $(PARTS)

# PARTS picks some of those listed in benchmarks/browser.py. BESIDE names a commit to compare with.
bench-browser: $(VENV)/dev.stamp
	$(BIN)/python -m benchmarks.browser $(if $(BESIDE),--beside $(BESIDE)) $(PARTS)

# The peers live apart because adelie needs NumPy 1.
$(PEERS)/peers.stamp: benchmarks/peers.txt
	$(PYTHON) -m venv $(PEERS)
	$(PEERS)/bin/python -m pip install -r benchmarks/peers.txt
	@touch $@

# pip comes last into a new environment, so a half-made one is made again.
$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null || { \
		echo "logitcore needs Python 3.11 or later, but $(PYTHON) is: $$($(PYTHON) --version 2>&1)"; \
		echo "Install a newer one and name it, as in: make run PYTHON=python3.12"; \
		exit 1; } >&2
	$(PYTHON) -m venv $(VENV)

$(VENV)/run.stamp: requirements.txt | $(BIN)/pip
	$(BIN)/python -m pip install -r requirements.txt
	@touch $@

$(VENV)/dev.stamp: requirements.txt pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install -e '.[dev]'
	@touch $@ $(VENV)/run.stamp

.ci/node_modules/lint.stamp: .ci/package.json
	cd .ci && npm install --no-package-lock --no-audit --no-fund --ignore-scripts
	@touch $@
