import os
from pathlib import Path

import pytest

import pvtriage  # noqa: F401 (before any test imports onnxruntime, whose telemetry it turns off)

pytest_plugins = [
    f"tests.fixtures.{name}" for name in ("curves", "files", "photographs", "releases")
]

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="session")
def shared_data():
    """The published data sets, laid out as `pvtriage data fetch` leaves them."""
    folder = Path(os.environ.get("PVTRIAGE_DATA", ROOT / "data" / "external"))
    if not (folder / "iv" / "ivcurves").is_dir():
        pytest.skip("needs the published data: run `pvtriage data fetch` or set PVTRIAGE_DATA")
    return folder
