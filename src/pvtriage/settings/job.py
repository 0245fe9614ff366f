"""What a user says of a job: its limits, its lot, and the particulars on its report."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, ConfigDict, Field, NonNegativeInt, model_validator

from pvtriage.decoding import read_yaml
from pvtriage.errors import InputError
from pvtriage.settings.base import Settings, validate
from pvtriage.settings.diagnosis import CurveLimits, DiagnosisSettings
from pvtriage.settings.inspection import DefectClass, Limits

Level = Literal["S-1", "S-2", "S-3", "S-4", "I", "II", "III"]
Aql = Annotated[float, Field(ge=0)]  # in % of the modules
# What `classes` may name: the limits on a whole module, and what makes a curve faulty.
_CLASSED = (
    *("min_brightness", *(name for name in Limits.model_fields if name.startswith("max_"))),
    *("max_loss", "peers", *(f"F{number}" for number in range(1, 7))),
)


class Criteria(Limits, CurveLimits):
    """All that a job's photographs and curves are judged by."""

    @model_validator(mode="after")
    def _classes_are_of_limits(self) -> Self:
        if unknown := [name for name in self.classes if name not in _CLASSED]:
            raise ValueError(f"classes: {unknown[0]} is none of {', '.join(_CLASSED)}")
        return self

    def for_curves(self) -> DiagnosisSettings:
        return DiagnosisSettings(**{name: getattr(self, name) for name in CurveLimits.model_fields})


class Presentation(Settings):
    """How much the reports show, and in which language."""

    language: Literal["en", "es"] = "en"
    max_pdfs: NonNegativeInt = 200  # of curves; the worst modules get one
    max_pictures: NonNegativeInt = 50  # in the page of photographs
    gadf: bool = False  # a curve's PDF shows its GADF images


@dataclass(frozen=True)
class Said:
    """What one command says of the criteria and the presentation, as plain data."""

    options: Mapping[str, Any] = field(default_factory=dict)
    limits: Mapping[str, Any] | None = None  # a file's, in place of all that commands have said

    def alone(self, source: object = "") -> tuple[Criteria, Presentation]:
        """What was said, with the defaults for all else."""
        values = {**(self.limits or {}), **self.options}
        shown = {name: values.pop(name) for name in Presentation.model_fields if name in values}
        return validate(Criteria, values, source), validate(Presentation, shown, source)


def _as_level(text: Any) -> Any:
    plain = str(text).upper().replace("-", "").replace(" ", "")
    return {"1": "I", "2": "II", "3": "III"}.get(plain, plain.replace("S", "S-"))


class Lot(Settings):
    size: Annotated[int, Field(ge=2)]
    level: Annotated[Level, BeforeValidator(_as_level)] = "II"
    aql: Aql | Annotated[dict[DefectClass, Aql], Field(min_length=1)]


class JobFile(Settings):
    """job.yaml. Every other key is a particular, such as `customer`, for the report's head."""

    model_config = ConfigDict(extra="allow")

    limits: dict[str, Any] | Path | None = None
    lot: Lot | None = None
    logo: Path | None = None
    language: Literal["en", "es"] | None = None
    gadf: bool | None = None

    @model_validator(mode="after")
    def _has_no_misspelt_key(self) -> Self:
        for key in self.model_extra or {}:
            if key in Criteria.model_fields or key in Lot.model_fields:
                raise ValueError(
                    f"{key} belongs under {'lot' if key in Lot.model_fields else 'limits'}"
                )
            if near := get_close_matches(key.lower(), type(self).model_fields, 1, 0.85):
                raise ValueError(f"{key} is not a known key. Did you mean {near[0]}?")
        return self


def read_limits(path: Path) -> dict[str, Any]:
    """Those that a YAML file sets."""
    return limits_in(read_yaml(path), path)


def limits_in(content: object, source: Path | str, key: str = "") -> dict[str, Any]:
    """Checked, and as plain data. Keys may be spelt like the commands' options."""
    if not isinstance(content, dict):
        raise InputError(source, "it should hold lines such as `max_cracked_share: 0.05`.")
    named = {str(name).lstrip("-").replace("-", "_"): value for name, value in content.items()}
    checked = validate(Criteria, named, source, key)
    return checked.model_dump(mode="json", by_alias=True, exclude_unset=True)
