# Each target installs what it needs, Sage included, into the virtual environment VENV.
# With PYTHON=/path/to/python on the command line, that interpreter is used as it is and nothing is installed.

VENV = .venv
BASE_PYTHON = python3
PYTHON = $(VENV)/bin/python
SIZE = 3 2
JOBS = 2
BENCH =
JUPYTER =
PYTEST = -m "not long"
DOCTEST =

extras = $(if $(filter command,$(origin PYTHON)),,$(1:%=$(VENV)/.extra-%))

.PHONY: help demo sage notebook test test-all pytest doctest lint doc bench clean
.NOTPARALLEL:

help:
	@echo 'make demo      draw an element of UOSp(3|2); another size with SIZE="4 2"'
	@echo 'make sage      open a Sage prompt with the package loaded'
	@echo 'make notebook  open the tutorials in Jupyter; its options go in JUPYTER="--no-browser"'
	@echo 'make test      run pytest and the doctests in JOBS=$(JOBS) processes; also make pytest, make doctest'
	@echo 'make test-all  the same with the long sweeps'
	@echo 'make lint      run ruff and mypy'
	@echo 'make doc       build the manual in doc/_build/html'
	@echo 'make bench     time each job beside its peer; some of them with BENCH=substring'
	@echo 'make clean     remove what was built, but not $(VENV)'
	@echo 'Add PYTHON=/path/to/python to use the Python of an existing Sage in place of $(VENV).'

demo: $(call extras,passagemath)
	$(PYTHON) -m sage_uosp $(SIZE)

sage: $(call extras,passagemath)
	@$(PYTHON) -c 'from sage.repl.interpreter import SageTerminalApp as App; \
	App.launch_instance(["-i", "-c", "from sage_uosp import *"])'

notebook: $(call extras,passagemath notebook)
	PYTHONPATH="$(CURDIR)" $(PYTHON) -m notebook doc/tutorials $(JUPYTER)

test: pytest doctest

test-all: PYTEST =
test-all: DOCTEST = --long
test-all: pytest doctest

pytest: $(call extras,passagemath test bench)
	OPENBLAS_NUM_THREADS=1 $(PYTHON) -m pytest -q --numprocesses $(JOBS) --dist worksteal $(PYTEST)

doctest: $(call extras,passagemath)
	$(PYTHON) tests/run_doctests.py --jobs $(JOBS) $(DOCTEST)

lint: $(call extras,passagemath lint)
	$(PYTHON) -m ruff check .
	$(PYTHON) -m mypy sage_uosp

doc: $(call extras,passagemath doc)
	$(PYTHON) -m sphinx -b html -W --keep-going -E -d doc/_build/doctrees doc doc/_build/html

bench: $(call extras,passagemath bench peers)
	$(PYTHON) -m benchmarks $(BENCH)

clean:
	rm -rf build dist doc/_build doc/reference .hypothesis .mypy_cache .pytest_cache .ruff_cache

# Pip comes last into a new environment, so it marks one that is complete.
$(VENV)/bin/pip:
	$(BASE_PYTHON) -m venv $(VENV)

# This peer asks for NumPy 1, which Sage cannot use. It runs on NumPy 2.
$(VENV)/.extra-peers: | $(VENV)/bin/pip
	$(VENV)/bin/python -m pip install --quiet --disable-pip-version-check --no-deps pyhypergeomatrix
	@touch $@

$(VENV)/.extra-%: setup.py | $(VENV)/bin/pip
	@$(if $(filter passagemath,$*),echo 'Installing Sage into $(VENV). The first time takes minutes and about 5 GB.')
	$(VENV)/bin/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@
