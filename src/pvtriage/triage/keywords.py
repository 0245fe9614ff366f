"""What `inspect` and `compare` are told, by a command's options or by the API's keywords."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from pvtriage.errors import InputError, PvtriageError
from pvtriage.iv.curves import Datasheet
from pvtriage.iv.readers.module_table import ModuleTable
from pvtriage.report.el.wording import PhotographWording
from pvtriage.settings.base import Settings, validate
from pvtriage.settings.inspection import GridHints, Limits, Particulars
from pvtriage.settings.job import Said, read_limits
from pvtriage.triage.arguments import Checked, Source, checked, name_of
from pvtriage.triage.measure import Measuring, Setup, entry_for


class SharedSerialError(PvtriageError):
    """A serial number names one module."""


class _Choices(Settings):
    model: Path | None = None
    limits: Path | None = None
    language: str | None = None
    all_modules: bool = False


@dataclass(frozen=True)
class Request:
    setup: Setup
    particulars: Particulars
    said: Said
    datasheet: Datasheet | None = None
    table: ModuleTable | None = None

    @classmethod
    def from_keywords(cls, caller: str, /, **options: Any) -> Self:
        def taken(kind: type[Checked]) -> Checked:
            own = {name: options.pop(name) for name in kind.model_fields if name in options}
            return checked(kind, own, caller)

        chosen, hints, particulars = taken(_Choices), taken(GridHints), taken(Particulars)
        told = checked(Limits, options, caller).model_dump(
            mode="json", by_alias=True, exclude_unset=True
        )
        if chosen.language is not None:
            told["language"] = PhotographWording(chosen.language).language
        said = Said(told, read_limits(chosen.limits) if chosen.limits else None)
        setup = Setup(chosen.model and chosen.model.absolute(), hints, chosen.all_modules)
        return cls(setup, particulars, said)

    def check_serial(self, modules: int) -> None:
        if self.particulars.serial and modules > 1:
            raise SharedSerialError(f"one serial number was given for {modules} modules.")

    def measuring(self, source: Source, keeps_pictures: bool = False) -> Measuring:
        """Raises InputError if its row of the module table is wrong. That row goes first."""
        file = name_of(source)
        try:
            row = (self.table and self.table.facts_for(file, file.stem)) or {}
            hints = self._with_row(self.setup.hints, row)
            particulars = self._with_row(self.particulars, row)
        except InputError as error:
            raise InputError(file, str(error)) from None
        sheet = row.get("datasheet", self.datasheet)
        entry = entry_for(
            file, **dict(particulars), time=row.get("time"), rated_cells=sheet and sheet.cells
        )
        setup = Setup(self.setup.model, hints, self.setup.all_modules)
        return Measuring(
            source.absolute() if isinstance(source, Path) else source, entry, setup, keeps_pictures
        )

    def _with_row(self, given: Checked, row: dict[str, Any]) -> Checked:
        own = {name: row[name] for name in type(given).model_fields if name in row}
        return (
            validate(type(given), dict(given) | own, self.table.path)
            if self.table and own
            else given
        )

    def check_modules_in(self, file: str, modules: int) -> None:
        if self.particulars.serial and modules > 1:
            raise InputError(file, f"shows {modules} modules, but one serial number was given.")
