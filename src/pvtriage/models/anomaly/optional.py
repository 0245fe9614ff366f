"""anomalib, which only the baselines DRAEM and PatchCore need."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from pvtriage.errors import PvtriageError


@contextmanager
def importing_anomalib() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about models of its own that are not used here
            yield
    except ModuleNotFoundError as error:
        raise PvtriageError(
            f"DRAEM and PatchCore come from anomalib ({error}). Install pvtriage[baselines], or "
            "take them out of anomaly.models."
        ) from None
