#!/usr/bin/env bash
# A technician's install in a new environment, from a wheel and from a git URL of the last commit.
set -euo pipefail
root=$(git rev-parse --show-toplevel)
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT
cp -R "$root/examples" .
python3 -m venv env
env/bin/pip wheel --quiet --no-deps "$root"

for source in ./*.whl "git+file://$root"; do
  env/bin/pip install --quiet "$source"
  env/bin/pvtriage iv diagnose examples/iv --module examples/iv/module.yaml --out reports
  env/bin/pvtriage el inspect examples/el/roof-2.jpg --out reports
  env/bin/pvtriage el segment examples/el/cell.png --out reports
  env/bin/python -c 'import importlib.util as u; assert not u.find_spec("torch"), "torch came along"'
  du -sh ./*.whl env
  env/bin/pip uninstall --quiet --yes pvtriage
  rm -r reports
done
