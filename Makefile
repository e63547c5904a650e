PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
# -P: import nothing from this folder, where a user's random.py may lie.
RUN := $(BIN)/python -P -m
# --frozen: the locked versions, whatever index or resolution a user's uv is set to.
SYNC := UV_PROJECT_ENVIRONMENT=.venv $(BIN)/uv sync --frozen --python $(BIN)/python

unexport VIRTUAL_ENV PYTHONPATH PIP_USER PIP_TARGET PIP_PREFIX

.PHONY: book test test-all lint check oldest fresh bench lab serve

book: $(READY)
	$(BIN)/popmodels build

test: $(READY)
	$(BIN)/pytest -n 2 -m "not slow"

# The browser reads the built book, so build it afresh.
test-all: book
	$(BIN)/pytest -n 2 --dist worksteal

lint: $(READY)
	$(BIN)/uv lock --check --quiet
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(RUN) ci.complexity popmodels ci
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

check: $(READY)
	$(BIN)/popmodels check $(CHECK_FLAGS)

# The script calls make itself, which must not inherit this run's -j.
oldest: $(READY)
	MAKEFLAGS= bash ci/try-wheel.sh oldest

fresh: $(READY)
	bash ci/fresh.sh

bench: $(READY)
	$(RUN) ci.benchmarks

lab: $(READY)
	test -d _build/html/_static/lab || $(BIN)/popmodels build
	$(SYNC) --extra lab
	$(RUN) popmodels.publish.lab
	JUPYTER_CONFIG_PATH="$$PWD/ci/jupyter" $(BIN)/jupyter-lab --ServerApp.root_dir=. \
		--LabApp.default_url=/lab/tree/lab $(LAB_FLAGS)

serve: book
	$(RUN) http.server --bind 127.0.0.1 --directory _build/html

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "popmodels needs Python 3.11 or newer: make PYTHON=python3.11 ...")'
	$(PYTHON) -P -m venv .venv
	$(RUN) pip install --quiet --no-user uv

$(READY): pyproject.toml uv.lock | $(BIN)/uv
	$(SYNC)
	touch $@
