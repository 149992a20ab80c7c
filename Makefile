# Each target makes its own environment. Set PYTHON to choose the interpreter (3.11 or later).
PYTHON ?= python3
BIN := .venv/bin
AGS_BIN := .venv-ags4/bin

LAB ?= ../my-lab

.PHONY: serve run test quick lint bench example lock

run: .venv/installed
	$(BIN)/soilshear run

serve: .venv/installed
	$(BIN)/soilshear serve "$(LAB)"

test: lint .venv-ags4/installed
	$(BIN)/pytest -n auto

# For use while working: the tests that are not marked slow.
quick: .venv/installed-dev .venv-ags4/installed
	$(BIN)/pytest -n auto -m "not slow"

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-dev
	$(BIN)/python benchmarks/run.py $(BENCH)

# Write again what the code generates: the simulated logs, dvc.yaml and its charts, the default settings and the finding codes.
example: .venv/installed
	$(BIN)/python -m soilshear.simulation.example raw_data
	$(BIN)/python -c 'from soilshear.project.dvc.files import dvc_yaml; print(end=dvc_yaml("pipeline/soilshear"))' > dvc.yaml
	$(BIN)/python -c 'from soilshear.project.workspace import params_yaml; print(end=params_yaml())' > configs/params.yaml
	rm -f .dvc/plots/soilshear-*.json && $(BIN)/soilshear init > /dev/null
	$(BIN)/python -m soilshear.apps.findings_page docs/findings.md

# Pin the newest versions that work together.
lock:
	$(PYTHON) -m venv --clear .venv-lock
	.venv-lock/bin/pip install --quiet ".[dev]"
	.venv-lock/bin/pip freeze --exclude soilshear > constraints.txt
	rm -r .venv-lock

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable ".[dev]"
	touch $@

# python-ags4 needs an older pandas, so its checker has an environment of its own.
.venv-ags4/installed: tests/ags4-requirements.txt
	$(PYTHON) -m venv .venv-ags4
	$(AGS_BIN)/python -m pip install --quiet --requirement $<
	touch $@
