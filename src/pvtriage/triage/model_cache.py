"""The model that the commands run. It is opened once for each number of cores that it may use."""

from functools import lru_cache
from pathlib import Path
from threading import Lock

from pvtriage.device import allowed_cores
from pvtriage.el.card import MODEL_FILE
from pvtriage.el.segmenter import SHIPPED, Segmenter
from pvtriage.output.ledger import sha256_of
from pvtriage.triage.batch.tasks import fingerprint

_OPENING = Lock()


def load_segmenter(model: Path | None) -> Segmenter:
    """None is the shipped model, wherever this machine keeps it."""
    return _opened(model)[0]


def model_hash(model: Path | None) -> str:
    """Raises InputError for a file that is no model."""
    return _opened(model)[1]


def _opened(model: Path | None) -> tuple[Segmenter, str]:
    file = model / MODEL_FILE if model and model.is_dir() else model or SHIPPED
    with _OPENING:
        return _cached(file, fingerprint(file), allowed_cores())


@lru_cache(maxsize=8)
def _cached(file: Path, version: str, cores: int) -> tuple[Segmenter, str]:
    return Segmenter(file), sha256_of(file)
