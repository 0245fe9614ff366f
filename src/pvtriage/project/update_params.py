"""A project's params.yaml for this release, with its owner's values and comments."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args, get_origin

from pydantic import TypeAdapter
from pydantic_core import to_jsonable_python
from ruamel.yaml import CommentedMap, YAMLError

from pvtriage.errors import InputError
from pvtriage.project.profiles import (
    DEFAULT,
    commented_yaml,
    dumped,
    profile_names,
    profile_params,
)
from pvtriage.settings.base import Settings, leaves
from pvtriage.settings.pipeline import Params

_ABSENT = object()


def updated_params(
    path: Path, recorded: str | None, wanted: str | None
) -> tuple[bytes, str, list[str]]:
    """The file's new content, the project's profile, and what was changed."""
    if not path.exists():
        profile = wanted or recorded or DEFAULT
        return dumped(profile_params(profile)), profile, [f"{path.name}: written anew."]
    params = _read(path)
    was = recorded if recorded in profile_names() else _closest_profile(params)
    profile, notes = wanted or was, []
    template = profile_params(profile)
    if profile != was:
        kept = list(_switch(params, profile_params(was), template))
        notes.append(f"changed from the profile {was} to {profile}")
        notes += [f"kept your {key}" for key in kept]
    notes += [f"added {key}" for key in _add_keys(params, template, Params)]
    content = dumped(params) if notes else path.read_bytes()
    return content, profile, [f"{path.name}: {note}." for note in notes]


def _read(path: Path) -> Any:
    try:
        params = commented_yaml().load(path.read_bytes())
    except YAMLError as error:
        raise InputError(path, f"not valid YAML, so nothing was updated: {error}") from None
    if not isinstance(params, dict):
        raise InputError(path, "holds no parameters. Remove it, and they are written anew.")
    return params


def _closest_profile(params: Any) -> str:
    own = leaves(params)

    def distance(profile: str) -> int:
        other = leaves(profile_params(profile))
        return sum(own.get(key, _ABSENT) != other.get(key, _ABSENT) for key in own | other)

    return min(profile_names(), key=distance)


def _switch(params: Any, old: Any, new: Any, prefix: str = "") -> Iterator[str]:
    """Take the new profile's value wherever the old one's still stands; yield the other keys."""
    for key in {**old, **new}:
        own, before, after = (each.get(key, _ABSENT) for each in (params, old, new))
        if before == after or own == after:
            continue
        if all(isinstance(each, dict) for each in (own, before, after)):
            yield from _switch(own, before, after, f"{prefix}{key}.")
        elif own != before:
            yield f"{prefix}{key}"
        elif after is _ABSENT:
            del params[key]
        else:
            params[key] = after


def _add_keys(params: Any, template: Any, kind: Any, prefix: str = "") -> Iterator[str]:
    """Add the settings that `template` shows and `params` lacks, and yield their keys.

    One that may be left out gets the value that it had anyway, so no result changes. Where the keys
    are the user's choice, as in a list of models, none is added.
    """
    if not isinstance(params, CommentedMap) or not isinstance(template, dict):
        return
    if get_origin(kind) is dict:
        for key in (key for key in template if key in params):
            yield from _add_keys(params[key], template[key], get_args(kind)[1], f"{prefix}{key}.")
    elif isinstance(kind, type) and issubclass(kind, Settings):
        for key, value in template.items():
            field = kind.model_fields[key]
            if key in params:
                yield from _add_keys(params[key], value, field.annotation, f"{prefix}{key}.")
                continue
            parsed: Any = TypeAdapter(field.rebuild_annotation()).validate_python(value)
            as_shown = field.is_required() or parsed == field.default
            # In front, since a comment that follows a section is tied to its last key.
            params.insert(0, key, value if as_shown else to_jsonable_python(field.default))
            yield f"{prefix}{key}"
