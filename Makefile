# Each target does its own set-up, so it works on a fresh machine.
PYTHON ?= python3
VENV ?= .venv
PEERS ?= .venv-bench
BIN := $(VENV)/bin
SUDO := $(if $(filter 0,$(shell id -u)),,sudo)
# WeasyPrint finds Homebrew's Pango only on this path.
BREW := $(shell command -v brew >/dev/null && [ "$$(uname)" = Darwin ] && brew --prefix)
RUN := $(if $(BREW),DYLD_FALLBACK_LIBRARY_PATH=$(BREW)/lib )$(BIN)

.PHONY: report test test-editor lint docs bench pango

report: $(VENV)/.installed pango
	$(RUN)/calcpkg build projects/la_tower

test: $(VENV)/.installed-dev pango
	$(BIN)/python -m compileall -q calcpkg
	$(RUN)/pytest -n auto --dist worksteal

test-editor: $(VENV)/.installed
	npm --prefix editors/vscode run --silent package
	CALCPKG=$(abspath $(BIN))/calcpkg npm --prefix editors/vscode test --silent

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

docs: $(VENV)/.installed
	$(BIN)/python docs/generate.py

# The peers are no dependencies of calcpkg, so they get an environment of their own. `make bench ONLY=section` runs one.
bench: $(PEERS)/.installed pango
	$(PEERS)/bin/python -m benchmarks $(ONLY)

$(PEERS)/.installed: pyproject.toml
	$(SUDO) apt-get update -qq && $(SUDO) apt-get install -y -qq chromium libblas3 liblapack3
	command -v npm >/dev/null || $(SUDO) apt-get install -y -qq npm
	$(PYTHON) -m venv $(PEERS)
	$(PEERS)/bin/pip install --quiet --editable '.[dev]' efficalc openseespy structuralcodes
	npm install --silent --prefix $(PEERS) mathjax@4.0.0-beta.7 mathjax-modern-font@4.0.0-beta.7
	touch $@

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "calcpkg needs Python 3.11 or later: make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV) || { command -v apt-get && $(SUDO) apt-get update && $(SUDO) apt-get install -y python3-venv && $(PYTHON) -m venv $(VENV); }

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/.installed

# Without Pango there is still the HTML, so a failure here does not stop the build.
pango: $(VENV)/.installed
	@$(RUN)/python -c 'import weasyprint' >/dev/null 2>&1 || { \
	  echo "Installing Pango, which the PDF needs"; \
	  if command -v apt-get >/dev/null; then \
	    $(SUDO) apt-get update -qq && $(SUDO) apt-get install -y -qq libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0; \
	  elif command -v brew >/dev/null; then brew install pango; \
	  else false; fi; } || echo "Pango could not be installed"
