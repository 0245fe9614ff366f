PYTHON ?= python3
VENV := $(CURDIR)/.venv
export PATH := $(VENV)/bin:$(PATH)
# make looks commands up in the PATH it was started with, so name the folder.
BIN := "$(VENV)/bin"
INSTALLED := .venv/installed

.PHONY: repro test lint sources benchmark shipped paper

repro: $(INSTALLED)
	$(BIN)/python -m stages
	$(BIN)/dvc repro

test: $(INSTALLED)
	$(BIN)/python -m pytest

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# After a change of imports: list each stage's source files in dvc.yaml.
sources: $(INSTALLED)
	$(BIN)/python tools/stage_sources.py

# Another profile runs in a project of its own, so that dvc.lock stays true to params.yaml.
# STAGES names the stages to reproduce; all, if it is empty.
paper: export PVTRIAGE_DEVICE ?= cuda
shipped: STAGES = el_evaluate el_evaluate_int8
benchmark shipped paper: $(INSTALLED)
	$(BIN)/pvtriage init runs/$@ --profile $@ $(if $(wildcard runs/$@/dvc.yaml),--update)
	cp -Rpf data/external/. runs/$@/data/external
	cd runs/$@ && $(BIN)/dvc repro $(STAGES)

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --constraint constraints.txt --editable ".[train,dev]"
	touch $@
