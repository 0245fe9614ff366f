"""Profiles: overlays on params.yaml."""

from copy import deepcopy
from io import BytesIO
from typing import Any

from ruamel.yaml import YAML

from pvtriage.errors import PvtriageError
from pvtriage.project.template import PARAMS, TEMPLATE

DEFAULT = "default"
DEFAULT_PARAMS = TEMPLATE / PARAMS


def profile_names() -> list[str]:
    return [DEFAULT, *sorted(path.stem for path in (TEMPLATE / "profiles").glob("*.yaml"))]


def profile_params(profile: str = DEFAULT) -> Any:
    """params.yaml with a profile laid over it, comments kept."""
    if profile == DEFAULT:
        return commented_yaml().load(DEFAULT_PARAMS)
    if profile not in profile_names():
        choices = ", ".join(profile_names())
        raise PvtriageError(f"There is no profile {profile!r}. Choose from {choices}.")
    overlay = YAML(typ="safe").load(TEMPLATE / "profiles" / f"{profile}.yaml")
    params = profile_params(overlay.pop("extends", DEFAULT))
    _lay_over(params, overlay)
    return params


def _lay_over(params: dict[str, Any], overlay: dict[str, Any]) -> None:
    """Mappings merge key by key, except that `key!` replaces the whole of `key`."""
    for key, value in overlay.items():
        name = key.removesuffix("!")
        if isinstance(value, dict):
            if name != key or not isinstance(params.get(name), dict):
                params[name] = {}
            _lay_over(params[name], value)
        else:
            # A copy, or two keys that share a YAML anchor could not be set apart later.
            params[name] = deepcopy(value)


def commented_yaml() -> YAML:
    yaml = YAML()
    yaml.preserve_quotes, yaml.width = True, 4096
    return yaml


def dumped(params: Any) -> bytes:
    text = BytesIO()
    commented_yaml().dump(params, text)
    return text.getvalue()
