"""Fetching ImageNet weights, or saying why that failed."""

from collections.abc import Iterator
from contextlib import contextmanager

from huggingface_hub.errors import HfHubHTTPError, LocalEntryNotFoundError

from pvtriage.errors import PvtriageError


@contextmanager
def imagenet_weights(name: str) -> Iterator[str]:
    """Yield timm's `name` for a block that may download its weights."""
    try:
        yield name
    except (HfHubHTTPError, LocalEntryNotFoundError) as error:
        raise PvtriageError(
            f"The ImageNet weights timm/{name} could not be downloaded from huggingface.co "
            f"({type(error).__name__}). Connect once, copy them into the Hugging Face cache, "
            "or set network.pretrained to false."
        ) from None
