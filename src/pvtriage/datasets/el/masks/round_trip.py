"""Telling a pre-label that people have worked on from one that comes back as it left."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

PRELABEL = "model-labelled"  # an image tag; its value is the digest of the mask as it left
CHECKED = "checked"  # an image tag that people set to accept a mask as it is
TAG_TYPES = {PRELABEL: "any_string", CHECKED: "none"}


def mask_digest(mask: np.ndarray, classes: Sequence[str]) -> str:
    """The same for equal masks, however their classes are numbered."""
    digest = hashlib.sha256()
    for name in sorted(classes[1:]):
        if (pixels := mask == classes.index(name)).any():
            digest.update(name.encode() + np.packbits(pixels).tobytes())
    return digest.hexdigest()[:16]


def is_untouched(tags: Mapping[str, Any], mask: np.ndarray, classes: Sequence[str]) -> bool:
    return PRELABEL in tags and CHECKED not in tags and tags[PRELABEL] == mask_digest(mask, classes)
