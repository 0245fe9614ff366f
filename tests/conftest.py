import os
from pathlib import Path

import pytest

from pvtriage.project import profiles  # before onnxruntime, whose telemetry pvtriage turns off

pytest_plugins = [
    f"tests.fixtures.{name}"
    for name in ("browser", "curves", "files", "jobs", "photographs", "releases", "walk_through")
]

# No test depends on the user's parameters, variables or GPU. So all profiles lie over the tests'
# own copy of params.yaml, which a new key must be added to.
profiles.DEFAULT_PARAMS = Path(__file__).parent / "fixtures/params.yaml"
for variable in [name for name in os.environ if name.startswith(("PVTRIAGE_", "SLURM_"))]:
    if variable != "PVTRIAGE_DATA":
        del os.environ[variable]
os.environ["PVTRIAGE_DEVICE"] = "cpu"
# Tests run side by side, and threads that wait for a busy core slow a training fourfold.
os.environ["PVTRIAGE_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"

# `make quick` leaves out the tests that use one of these.
SLOW_FIXTURES = {"browser", "follow", "old_project", "shared_data"}


def pytest_collection_modifyitems(items):
    for item in items:
        if SLOW_FIXTURES.intersection(item.fixturenames):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def shared_data():
    """The published data sets, laid out as `pvtriage data fetch all` leaves them."""
    if not (folder := os.environ.get("PVTRIAGE_DATA")):
        pytest.skip("needs the published data: set PVTRIAGE_DATA to its folder")
    return Path(folder).absolute()
