"""What must hold before any stage starts."""

from pvtriage.settings.base import validate
from pvtriage.settings.pipeline import Params
from stages.params import PARAMS, read_params


def check_project() -> None:
    """Name every wrong parameter, also those of stages that would only start an hour later."""
    validate(Params, read_params(), PARAMS)
