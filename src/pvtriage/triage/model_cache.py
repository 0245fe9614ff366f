"""The model that the commands run. Each process opens it once."""

from functools import lru_cache
from pathlib import Path

from pvtriage.el.card import MODEL_FILE
from pvtriage.el.segmenter import SHIPPED, Segmenter
from pvtriage.output.ledger import sha256_of
from pvtriage.triage.batch.tasks import fingerprint


def load_segmenter(model: Path | None) -> Segmenter:
    """None is the shipped model, wherever this machine keeps it."""
    return _opened(_file_of(model), fingerprint(_file_of(model)))[0]


def model_hash(model: Path | None) -> str:
    """Raises InputError for a file that is no model."""
    return _opened(_file_of(model), fingerprint(_file_of(model)))[1]


def _file_of(model: Path | None) -> Path:
    return model / MODEL_FILE if model and model.is_dir() else model or SHIPPED


@lru_cache(maxsize=8)
def _opened(file: Path, version: str) -> tuple[Segmenter, str]:
    return Segmenter(file), sha256_of(file)
