"""The model that the commands run. Each process opens it once."""

from functools import lru_cache
from pathlib import Path

from pvtriage.el.card import MODEL_FILE
from pvtriage.el.segmenter import SHIPPED, Segmenter
from pvtriage.triage.batch.jobs import fingerprint


def load_segmenter(model: Path | None) -> Segmenter:
    """None is the shipped model, wherever this machine keeps it."""
    return _opened(model or SHIPPED, model_fingerprint(model))


def model_fingerprint(model: Path | None) -> str:
    path = model or SHIPPED
    return fingerprint(path / MODEL_FILE if path.is_dir() else path)


@lru_cache(maxsize=8)
def _opened(path: Path, version: str) -> Segmenter:
    return Segmenter(path)
