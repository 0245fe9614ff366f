"""Triage of solar modules from I-V curves and electroluminescence images.

The names in `__all__` and `pvtriage.scoring.aupro` are the public API: see docs/interface.md.
"""

import os
from importlib import import_module
from typing import Any

# ONNX Runtime reports to Microsoft unless this is set before it is imported.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")

_HOMES = {
    "Curve": "iv.curves",
    "Datasheet": "iv.curves",
    "DiagnosisSettings": "settings.diagnosis",
    "InputError": "errors",
    "PvtriageError": "errors",
    "compare": "triage.compare",
    "describe": "report.iv.records",
    "diagnose": "iv.diagnosis.diagnose",
    "inspect": "triage.inspect",
    "load_curves": "iv.readers.batch",
    "segment": "triage.segment",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    # On demand: help stays instant, and a stage imports no more than it uses.
    if name in _HOMES:
        return getattr(import_module(f"pvtriage.{_HOMES[name]}"), name)
    if name == "scoring":
        return import_module("pvtriage.scoring")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
