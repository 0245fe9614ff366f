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
  coproc env/bin/pvtriage open reports --no-browser
  read -r link <&"${COPROC[0]}"
  for address in '' static/main.js api/modules; do
    curl --fail --silent --show-error --noproxy '*' --output /dev/null "$link$address"
  done
  kill "$COPROC_PID"
  wait
  env/bin/python -c 'import importlib.util as u; assert not u.find_spec("torch"), "torch came along"'
  du -sh ./*.whl env
  env/bin/pip uninstall --quiet --yes pvtriage
  rm -r reports
done
