"""Where a sample belongs and where its label came from."""

import hashlib
from enum import StrEnum


class Origin(StrEnum):
    """Who or what made a label, most trusted first. Scores are never pooled across origins."""

    PEOPLE = "people"
    INJECTED = "injected"
    SYNTHETIC = "synthetic"
    MODEL = "model-labelled"


class Split(StrEnum):
    TRAIN = "train"
    VALIDATION = "validation"
    TEST = "test"


def split_of(module: str, validation: float, test: float) -> Split:
    """A module's split, from its name alone, so that neither new data nor a seed moves it.

    `validation` and `test` are the expected shares of modules.
    """
    draw = stable_hash(module) / 2**64
    if draw < test:
        return Split.TEST
    return Split.VALIDATION if draw < test + validation else Split.TRAIN


def stable_hash(text: str) -> int:
    """64 bits that are the same in every process, unlike `hash`. Also seeds per-sample draws."""
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8])
