# Needs Python 3.11 or later. Choose it with PYTHON=..., and pass arguments to Snakemake or pytest with ARGS="...".
PYTHON ?= python3
RUN = .venv/bin/python -m
PYTEST = $(RUN) pytest -q --numprocesses auto --maxprocesses 8
READY = .venv/ready
LOG = .venv/install.log
INSTALL = >> $(LOG) 2>&1 $(RUN) pip install --constraint requirements.lock
FAILED = { tail -n 30 $(LOG); echo "The install failed for the reason above. $(LOG) has all of pip's output."; exit 1; } >&2
PINS = cat requirements.lock pyproject.toml | cksum
ADVICE = Python 3.11, 3.12 and 3.13 need no compiler: install one of them, and run for example 'make PYTHON=python3.13'. \
Python 3.14 needs a C compiler and its own headers. A later one must also build the solver PIQP, which needs a C++ \
compiler and CMake, and downloads more source code. See docs/workflow.md.

# Only the pinned packages count. With others on PYTHONPATH, as after loading a cluster's module, pip would leave
# them out of .venv. And pip refuses to install in .venv if it is set to user installs.
unexport PYTHONPATH
export PIP_USER = false

.PHONY: all paper verdict claims verify benchmark test test-seeds test-rounding lint picture new-pins

all: $(READY)
	$(RUN) snakemake --cores 4 $(ARGS)

paper verdict claims verify: $(READY)
	$(RUN) snakemake --cores 4 $@ $(ARGS)

benchmark: $(READY)-benchmark
	$(RUN) snakemake --cores 4 $@ $(ARGS)

# The tests of one file share their fixtures, and so go to one process. tests/conftest.py has the order.
test: $(READY)-test
	$(PYTEST) --dist loadfile --no-loadscope-reorder $(ARGS)

# The property tests on all their seeds, where `test` draws a sample.
test-seeds: $(READY)-test
	$(PYTEST) --dist worksteal -m hypothesis --hypothesis-profile all $(ARGS)

# The numerical tests with their data changed in the last bits, as another processor might. Choose SEEDS="...".
SEEDS ?= 1 2 3
test-rounding: $(READY)-test
	for seed in $(SEEDS); do $(PYTEST) --dist loadfile --ignore tests/workflow --rounding $$seed $(ARGS) || exit 1; done

lint: $(READY)-lint
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy

# Needs Graphviz.
picture: $(READY)
	$(RUN) snakemake report --rulegraph > docs/workflow.partial
	sed 's/digraph snakemake_dag {/& rankdir=LR; nodesep=0.08;/; s/color = "[0-9. ]*"/color="#0072B2"/' \
		docs/workflow.partial | tred | dot -Tsvg -o docs/workflow.svg
	rm docs/workflow.partial

# Each stamp is written last, so an interrupted set-up starts again. The pins are compared by content, since their
# dates may lie in the future.
$(READY): $(shell $(PINS) | cmp -s - $(READY) || echo new-pins)
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' \
		|| { echo "Python 3.11 or later is needed, and $(PYTHON) is not. $(ADVICE)" >&2; exit 1; }
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info >= (3, 14))' \
		|| echo "Not every pinned package has a wheel for this Python. $(ADVICE)" >&2
	@echo "Installing the workflow's packages in .venv, which takes a minute or two"
	@$(PYTHON) -m venv --clear .venv
	@$(INSTALL) --editable ".[workflow]" || $(FAILED)
	@$(PINS) > $@

# Adds the extra of that name in pyproject.toml.
$(READY)-%: $(READY)
	@echo "Adding the packages for 'make $*' to .venv"
	@$(INSTALL) --editable ".[$*]" || $(FAILED)
	@touch $@
