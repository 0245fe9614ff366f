PYTHON ?= python3
VENV := $(CURDIR)/.venv
export PATH := $(VENV)/bin:$(PATH)
# make looks commands up in the PATH it was started with, so name the folder.
BIN := "$(VENV)/bin"
INSTALLED := .venv/installed
INSTALL ?= $(BIN)/pip install
EPS ?= 0.2,0.4,0.6,0.8,1

.PHONY: repro test quick lint lowest gpu gpu-check sweep benchmark shipped claims claims-eps paper

repro: $(INSTALLED)
	$(BIN)/python -m stages
	$(BIN)/dvc repro

test: $(INSTALLED)
	$(BIN)/python -m pytest --numprocesses 2 --dist loadgroup

quick: $(INSTALLED)
	$(BIN)/python -m pytest --numprocesses 2 -m "not slow" --ignore tests/models --ignore tests/pipeline

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
	$(BIN)/zizmor --offline --quiet .github

lowest:
	tools/check_lowest.sh --numprocesses 2 --dist loadgroup

sweep: $(INSTALLED)
	$(BIN)/dvc exp run --queue -S 'model.eps=$(EPS)'
	$(BIN)/dvc exp run --run-all
	$(BIN)/dvc exp show --md --drop '^(?!Experiment|model.eps|el.light_unet.*(f1|auc|accuracy))'

# Another profile runs in a project of its own, so that dvc.lock stays true to params.yaml.
# STAGES names the stages to reproduce; all, if it is empty.
paper: export PVTRIAGE_DEVICE ?= cuda
shipped: STAGES = el_evaluate el_evaluate_int8
# The weights of 0.2.0, which that commit's own `make shipped` trains.
shipped: START = git show f9e2833:src/pvtriage/shipped/el/weights.safetensors > runs/$@/data/external/start.safetensors
claims claims-eps: STAGES = el_evaluate
benchmark paper: .venv/baselines
paper: $(if $(filter cpu,$(PVTRIAGE_DEVICE)),,gpu)
benchmark shipped claims claims-eps paper: $(INSTALLED)
	$(BIN)/pvtriage init runs/$@ --profile $@ $(if $(wildcard runs/$@/dvc.yaml),--update --reset-params)
	cp -Rpf data/external/. runs/$@/data/external
	$(START)
	cd runs/$@ && $(BIN)/dvc repro $(STAGES)

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(INSTALL) --constraint constraints.txt --editable ".[train,dev]"
	touch $@

# The two packages of ONNX Runtime overwrite each other, and installing pvtriage brings the plain one.
gpu: $(INSTALLED)
	if $(BIN)/pip show --quiet onnxruntime; then $(BIN)/pip uninstall --yes onnxruntime onnxruntime-gpu; fi
	$(BIN)/pip show --quiet onnxruntime-gpu || $(BIN)/pip install --constraint constraints.txt onnxruntime-gpu

gpu-check: .venv/baselines gpu
	$(BIN)/python -m benchmarks.gpu

.venv/baselines: $(INSTALLED)
	$(BIN)/pip install --constraint constraints.txt --editable ".[baselines]"
	touch $@
