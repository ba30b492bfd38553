# Paths are relative, so the folder's name may hold spaces.
PYTHON ?= python3
VENV := .venv
# With VENV=none, PYTHON runs in its own environment, such as conda's, and nothing is installed.
PY := "$(if $(filter none,$(VENV)),$(PYTHON),$(VENV)/bin/python)"

# The variables given on the command line. make exports their values to study/make/notebooks.py.
GIVEN := $(foreach name,$(.VARIABLES),$(if $(filter command,$(firstword $(origin $(name)))),$(name)))
# The project's own notebooks, without any copies that a reader has made.
LISTED := $(shell sed -n 's|^\[.*\.\(.*\)\]$$|notebooks/\1.ipynb|p' notebooks/contents.toml)
# Jupyter must find this environment's kernel before any of the user's.
JUPYTER := JUPYTER_PATH="$$($(PY) -c 'import sys; print(sys.prefix)')/share/jupyter"
# Without bytecode, each notebook and worker would compile all its imports anew.
unexport PYTHONHOME PYTHONDONTWRITEBYTECODE

# A PYTHON that is named replaces an environment which another interpreter made.
WHICH := -c 'import sys; print(sys.base_prefix, sys.version)' 2>/dev/null
ifneq ($(origin PYTHON),file)
ifneq ($(shell "$(PYTHON)" $(WHICH)),$(shell $(PY) $(WHICH)))
REPLACE := other-python
endif
endif

.NOTPARALLEL:
.PRECIOUS: $(VENV)/.with-%
.PHONY: help paper quick study verify article site lab test lint test-install test-browser test-wheels \
	other-python bench bench-speed bench-scale bench-interfaces bench-planner bench-run-all \
	best-known clean

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "  make %-14s %s\n", $$1, $$2}' Makefile
	@echo 'Parameters: make paper RUNS=5 INSTANCES=vrp45 writes to build/custom; see docs/running.md'

paper: $(VENV)/.with-notebooks ## Rebuild the paper's tables and figures
study: $(VENV)/.with-notebooks ## Rebuild the replication report and the further experiments
quick: $(VENV)/.with-notebooks ## A small version of the paper, in build/quick
paper study quick: $(if $(SCHEDULER),$(VENV)/.with-cluster)
	@$(PY) -m study.make.notebooks $@ $(GIVEN)

verify: $(VENV)/.with-notebooks ## Recompute some of the committed runs, and check the tables
	@$(PY) -m study.make.verify $(if $(filter SEED,$(GIVEN)),"$$SEED")

article: $(VENV)/.with-article ## Typeset docs/replication.pdf from the committed results
	@$(PY) -m study.article.typeset

site: $(VENV)/.with-notebooks $(VENV)/.with-site ## Render the notebooks and the docs as pages, in build/site
	@$(PY) -m study.make.site

lab: $(VENV)/.with-notebooks $(VENV)/.with-lab ## Open the notebooks in JupyterLab
	$(JUPYTER) $(PY) -m study.make.lab

test: $(VENV)/.with-test ## Run the tests, and nbval on the committed notebooks
	$(PY) -m pytest -q -n 2 --dist loadfile --no-loadscope-reorder
	$(JUPYTER) $(PY) -m pytest -q -n 2 --dist loadfile --nbval $(LISTED)

lint: $(VENV)/.with-test ## Run ruff and mypy
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy

test-install: $(VENV)/.with-test ## Install from a wheel and from git, and run outside the checkout
	$(PY) -m pytest -q tests/installation.py

test-browser: $(addprefix $(VENV)/.with-,test site lab browser) ## Try the site and JupyterLab in Chromium
	$(PY) -m pytest -q tests/in_browser.py

test-wheels: $(addprefix $(VENV)/.with-,test wheels) ## Check that the lock has wheels for each platform
	$(PY) -m pytest -q tests/wheels.py

bench: bench-speed bench-scale bench-planner ## Run the three benchmarks of the algorithms
bench-speed: $(VENV)/.with-notebooks ## The colonies against plain numba, and the rivals
	$(PY) -m benchmarks.speed
bench-scale: $(VENV)/.with-notebooks ## Time and memory at large sizes, and on two cores
	$(PY) -m benchmarks.scale
bench-interfaces: $(VENV)/.with-notebooks ## Each public function and command, on a small and a large input
	$(PY) -m benchmarks.interfaces
bench-planner: $(VENV)/.with-pyvrp ## The planner against PyVRP
	$(PY) -m benchmarks.fleet.planner
bench-run-all: $(VENV)/.with-notebooks ## Time each notebook as a reader runs it, on a fresh clone
	$(PY) -m benchmarks.run_all

best-known: $(VENV)/.with-pyvrp ## Search for better plans than data/best_known.json holds
	$(PY) -m benchmarks.best_known --solver PyVRP
	$(PY) -m benchmarks.best_known --solver Planner

clean: ## Remove caches and build/; keep the environment and the committed outputs
	rm -rf build dist .cache .hypothesis .mypy_cache .pytest_cache .ruff_cache
	find benchmarks dvrp dvrp_fleet notebooks study tests -name __pycache__ -prune -exec rm -rf {} +

ifeq ($(VENV),none)
$(VENV)/.with-%:
	@$(PY) -I study/make/active_environment.py
else
$(VENV)/.created: $(REPLACE)
	@"$(PYTHON)" -c 'import sys; sys.exit(None if (3, 11) <= sys.version_info < (3, 15) else \
		"The pinned packages need Python 3.11 to 3.14; name one with make PYTHON=...")'
	"$(PYTHON)" -m venv $(if $(wildcard $@),--clear) $(VENV)
	@touch $@

# The import writes the font list, and bytecode for only what is used, which is quicker.
$(VENV)/.with-%: $(VENV)/.created pyproject.toml requirements.lock
	@echo 'Installing the pinned packages for "$*" into $(VENV)'
	@$(PY) -m pip install -q --disable-pip-version-check --no-compile -c requirements.lock \
		-e '.[$(if $(filter test,$*),test$(COMMA)notebooks$(COMMA)cluster$(COMMA)article,$*)]'
	@$(PY) -c 'import dvrp.report$(if $(filter notebooks,$*),$(COMMA) $(KERNEL))'
	@touch $@
endif

COMMA := ,
KERNEL := study.make.notebooks, ipykernel.kernelapp, matplotlib.backends.backend_pdf
