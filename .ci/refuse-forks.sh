#!/usr/bin/env bash
# A Linux runner's job-started hook: it ends every job but a pull request from the repository itself.
# Copy it outside the checkout, where no pull request can change it: see docs/gpu.md.

is_our_own() {
  python3 -I - <<'PYTHON'
import json, os, sys

with open(os.environ["GITHUB_EVENT_PATH"], "rb") as file:
    source = json.load(file).get("pull_request", {}).get("head", {}).get("repo") or {}
sys.exit(source.get("full_name") != os.environ["GITHUB_REPOSITORY"])
PYTHON
}

# After a hook that merely fails, steps with `if: always()` still run. So the process that would run
# them has to go. The runner starts a new one for each job.
end_job() {
  local process=$PPID
  while ((process > 1)); do
    if [[ $(<"/proc/$process/comm") == Runner.Worker ]]; then
      kill -KILL "$process"
      return
    fi
    process=$(awk '$1 == "PPid:" { print $2 }' "/proc/$process/status")
  done
}

if ! is_our_own; then
  echo "This runner takes only pull requests from branches of its own repository." >&2
  end_job
  exit 1
fi
