"""What `pvtriage init` last wrote into a project, so that an update can tell it from the user's."""

import hashlib
import json
from pathlib import Path
from typing import Any, Self

import yaml
from pydantic import BaseModel

from pvtriage.decoding import read_text
from pvtriage.errors import InputError
from pvtriage.files import write_json
from pvtriage.project.template import PIPELINE, TEMPLATE, template_files
from pvtriage.settings.base import validate

FORMAT_VERSION = 2
RECORD = ".pvtriage.json"
# Projects of format 1 hold no record. They all began with the same files.
_FORMAT_1 = Path(__file__).with_name("record_of_format_1.json")


class Record(BaseModel):
    format_version: int = FORMAT_VERSION
    profile: str | None
    files: dict[str, str]  # digests, by path
    stages: dict[str, str]  # digests, by name in dvc.yaml

    @classmethod
    def of_template(cls, profile: str) -> Self:
        pipeline = (TEMPLATE / PIPELINE).read_bytes()
        files = template_files(profile) | {PIPELINE: pipeline}
        stages = yaml.safe_load(pipeline)["stages"]
        return cls(
            profile=profile,
            files={name: digest(content) for name, content in files.items()},
            stages={name: stage_digest(stage) for name, stage in stages.items()},
        )

    @classmethod
    def read(cls, project: Path) -> Self:
        path = project / RECORD if (project / RECORD).exists() else _FORMAT_1
        try:
            record = validate(cls, json.loads(read_text(path)), path)
        except ValueError as error:
            raise InputError(path, f"not valid JSON ({error}). Restore it from git.") from None
        if record.format_version > FORMAT_VERSION:
            raise InputError(project, "made by a newer pvtriage. Upgrade to update it.")
        return record

    def write(self, project: Path) -> None:
        write_json(self.model_dump(), project / RECORD)


def digest(content: bytes) -> str:
    # Git on Windows changes line endings, which is no edit.
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:12]


def stage_digest(stage: Any) -> str:
    """A digest of a stage's meaning and not of its text, which `dvc stage add` lays out anew."""
    return digest(json.dumps(stage, sort_keys=True, default=str).encode())
