#!/usr/bin/env bash
# The tests, on exactly the lowest versions that pyproject.toml declares. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."
env=$PWD/runs/lowest

python3 -m venv "$env"
"$env/bin/pip" install --quiet uv
python3 - >"$env/lowest.txt" <<'PYTHON'
import re, sys, tomllib

with open("pyproject.toml", "rb") as file:
    project = tomllib.load(file)["project"]
extras = [each for name, each in project["optional-dependencies"].items() if name != "dev"]
for requirement in sum(extras, project["dependencies"]):
    if not (bound := re.fullmatch(r"([\w.-]+)(?:\[.+])?[>=]=([\w.]+)", requirement)):
        sys.exit(f"pyproject.toml: give {requirement} one lower bound.")
    print(*bound.groups(), sep="==")
PYTHON
"$env/bin/uv" pip install --quiet --python "$env" --constraint "$env/lowest.txt" \
  --all-extras --requirement pyproject.toml --editable .

"$env/bin/python" -m pytest "$@"
