"""Changing job.yaml on its user's behalf. Its comments and its other lines stay."""

import io
from collections.abc import Mapping
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.scalarstring import DoubleQuotedScalarString

from pvtriage.decoding import read_text, read_yaml
from pvtriage.errors import InputError
from pvtriage.files import atomic_file
from pvtriage.job.store import Store
from pvtriage.job.terms import JOB_FILE, terms_of
from pvtriage.settings.job import Said


def edit_job_file(store: Store, stated: Mapping[str, Any], said: Said) -> None:
    """A value of None empties its line. Raises InputError, and changes nothing, if one is wrong."""
    if not stated:
        terms_of(store, said)
        return
    path, yaml = store.folder / JOB_FILE, YAML()
    if not isinstance(read_yaml(path) or {}, dict):
        raise InputError(path, "it should hold lines such as `customer: Example Solar Ltd`.")
    yaml.preserve_quotes = True
    content, text = yaml.load(read_text(path)) or {}, io.StringIO()
    for key, value in stated.items():
        # In quotes, or "no" and "12:30" would be read back as other things.
        content[key] = DoubleQuotedScalarString(value) if isinstance(value, str) else value
    yaml.dump(content, text)
    with store.saving(), atomic_file(path) as draft:
        draft.write_text(text.getvalue(), encoding="utf-8")
        try:
            terms_of(store, said, draft)
        except InputError as error:
            raise InputError(
                JOB_FILE if error.path in (draft, str(draft)) else error.path, error.cause
            ) from None
