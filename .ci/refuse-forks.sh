#!/usr/bin/env bash
# A runner's job-started hook: it fails every job but a pull request from the repository itself.
# Copy it outside the checkout, where no pull request can change it: see docs/experiments.md.
python3 - <<'PYTHON'
import json, os, sys

with open(os.environ["GITHUB_EVENT_PATH"], "rb") as file:
    source = json.load(file).get("pull_request", {}).get("head", {}).get("repo") or {}
if source.get("full_name") != os.environ["GITHUB_REPOSITORY"]:
    sys.exit("This runner takes only pull requests from branches of its own repository.")
PYTHON
