# Each target sets up its environment first. To choose the interpreter: make demo PYTHON=python3.12
NEW_ENOUGH := -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null
PYTHON ?= $(shell for name in python3 python3.13 python3.12 python3.11; do \
  $$name $(NEW_ENOUGH) && echo $$name && exit; done; echo python3)
BIN := .venv/bin
BENCH := .venv-bench
INSTALL = $(@D)/bin/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
TIMED := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 VECLIB_MAXIMUM_THREADS=1 \
  $(BENCH)/bin/python -u -m
DYNAMIC = $(TIMED) benchmarks.dynamic $(if $(DFTS),&& $(TIMED) benchmarks.galileo $(DFTS))
PIPELINE = $(BENCH)/bin/python -u -m benchmarks.pipeline $(if $(SCALE),--scale $(SCALE)) \
  $(if $(ENGINE),--engine $(ENGINE))
WEB = $(TIMED) benchmarks.web $(if $(SCALE),--scale $(SCALE))

.PHONY: help demo test lint catalogues commands dictionary bench bench-systems bench-dynamic bench-allocation \
  bench-life bench-pipeline bench-web

help:
	@echo "make demo   simulate three fleets and write their reports into demo/"
	@echo "make test   run the tests"
	@echo "make lint   check style, types and the direction of imports"
	@echo "make bench  run every benchmark; see docs/performance.md"

demo: .venv/.has-relstore
	@$(BIN)/relstore demo
	@echo "To put relstore on your PATH first: . $(BIN)/activate"

test: .venv/.has-test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: .venv/.has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

catalogues: .venv/.has-test
	$(BIN)/python -m tests.catalogues

commands: .venv/.has-test
	$(BIN)/python -m tests.commands

dictionary: .venv/.has-test
	$(BIN)/python -m tests.dictionary

# The other libraries get their own environment, so that their needs cannot change .venv.
# A missed target fails its benchmark, but the rest still run.
bench: $(BENCH)/.has-bench
	@$(MAKE) --no-print-directory --keep-going --jobs=1 \
	  bench-life bench-systems bench-allocation bench-dynamic bench-pipeline bench-web

bench-life: $(BENCH)/.has-bench
	$(TIMED) benchmarks.life $(CASES)

bench-pipeline: $(BENCH)/.has-bench
	$(PIPELINE)

bench-web: $(BENCH)/.has-bench
	$(WEB)

bench-allocation: $(BENCH)/.has-bench
	$(TIMED) benchmarks.allocation

bench-systems: $(BENCH)/.has-bench
	$(TIMED) benchmarks.systems $(TREES)

bench-dynamic: $(BENCH)/.has-bench
	$(DYNAMIC)

# pip is the last thing that venv installs, so a set-up that failed half way is tried again.
$(BIN)/pip $(BENCH)/bin/pip: %/bin/pip:
	@$(PYTHON) $(NEW_ENOUGH) || { \
	  echo "relstore needs Python 3.11 or later, and $(PYTHON) is older or missing."; \
	  echo "Install a newer one, and name it: make $(MAKECMDGOALS) PYTHON=python3.12"; \
	  exit 1; } >&2
	@$(PYTHON) -c 'import ensurepip, venv' 2>/dev/null || { \
	  echo "$(PYTHON) lacks its venv module. On Debian or Ubuntu: sudo apt install python3-venv"; \
	  exit 1; } >&2
	$(PYTHON) -m venv $*

.venv/.has-relstore: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) -e .
	@touch $@

.venv/.has-test .venv/.has-dev: .venv/.has-%: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) -e '.[$*]'
	@touch $@ .venv/.has-relstore

$(BENCH)/.has-bench: pyproject.toml constraints.txt | $(BENCH)/bin/pip
	$(INSTALL) -e '.[bench]'
	@touch $@
