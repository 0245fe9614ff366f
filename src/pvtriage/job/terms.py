"""The terms of a job: its limits, its lot and what its reports show.

They come from job.yaml, which is the user's, and from commands. What was said last holds, so a
later run or a correction is judged like the rest.
"""

import io
from dataclasses import dataclass, field
from importlib.resources import files
from pathlib import Path
from typing import Any

from pvtriage.decoding import read_yaml
from pvtriage.el.images import read_picture
from pvtriage.el.judge.rules import check_rules
from pvtriage.errors import InputError, PvtriageError
from pvtriage.files import write_bytes
from pvtriage.job.lot import plans_of
from pvtriage.job.store import Store
from pvtriage.settings.base import validate
from pvtriage.settings.job import Criteria, JobFile, Lot, Presentation, Said, limits_in, read_limits

JOB_FILE = "job.yaml"
_LOGO_PIXELS = 900
_LONGEST_PARTICULAR = 2000


@dataclass(frozen=True)
class Terms:
    criteria: Criteria
    presentation: Presentation
    lot: Lot | None = None
    logo: bytes | None = None  # PNG
    particulars: dict[str, str] = field(default_factory=dict)  # such as the customer


def terms_alone(said: Said) -> Terms:
    """The limits and the presentation for a command that has no job."""
    return Terms(*_split(said, "limits"))


def terms_of(store: Store, said: Said, draft: Path | None = None) -> Terms:
    """The job's limits and presentation, with what this command says.

    That is also noted in the job, and a new job gets its job.yaml. A `draft` stands in for that
    file.
    """
    path = draft or store.folder / JOB_FILE
    if not path.exists() and not path.is_symlink():
        write_bytes((files(__package__) / JOB_FILE).read_bytes(), path)
    content = read_yaml(path) or {}
    if isinstance(content, dict):
        content = {str(key): value for key, value in content.items()}
    job_file = validate(JobFile, content, path)
    stated = _stated_in(job_file, path)

    noted = store.note("terms")
    options, then = noted.get("options", {}), noted.get("stated", {})
    options = {name: each for name, each in options.items() if stated.get(name) == then.get(name)}
    if said.limits is not None:
        usual = Criteria().model_dump(mode="json", include=set(stated))
        options = {
            name: each for name, each in options.items() if name in Presentation.model_fields
        }
        options |= usual | dict(said.limits)
    options |= said.options
    criteria, presentation = _split(Said(options, stated), path)
    try:
        if job_file.lot:
            plans_of(job_file.lot)
    except PvtriageError as error:
        raise InputError(path, f"lot: {error}") from None
    logo = _logo(store.folder / job_file.logo) if job_file.logo else None
    particulars = {key: _as_text(each) for key, each in (job_file.model_extra or {}).items()}
    store.keep_note("terms", {"options": options, "stated": stated})
    return Terms(
        criteria, presentation, job_file.lot, logo, {k: v for k, v in particulars.items() if v}
    )


def _logo(path: Path) -> bytes:
    picture, file = read_picture(path).convert("RGBA"), io.BytesIO()
    picture.thumbnail((_LOGO_PIXELS, _LOGO_PIXELS))
    picture.save(file, "PNG")
    return file.getvalue()


def _as_text(value: object, depth: int = 3) -> str:
    """A particular may be a list, as of instruments, or have parts."""
    if not isinstance(value, dict | list):
        return "" if value is None else " ".join(str(value)[:_LONGEST_PARTICULAR].split())
    if depth == 0:
        return "…"
    if isinstance(value, list):
        return _as_text("; ".join(_as_text(each, depth - 1) for each in value[:30]))
    parts = (f"{key}: {_as_text(value[key], depth - 1)}" for key in list(value)[:30])
    return _as_text(", ".join(parts))


def _stated_in(job_file: JobFile, path: Path) -> dict[str, Any]:
    if isinstance(job_file.limits, Path):
        limits = read_limits(path.parent / job_file.limits)
    else:
        limits = limits_in(job_file.limits or {}, path, "limits")
    return limits | job_file.model_dump(include=set(Presentation.model_fields), exclude_none=True)


def _split(said: Said, source: object) -> tuple[Criteria, Presentation]:
    criteria, presentation = said.alone(source)
    check_rules(criteria, source)
    return criteria, presentation
