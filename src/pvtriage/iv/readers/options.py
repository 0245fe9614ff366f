"""What a user can say about a file that the file leaves open."""

from dataclasses import dataclass
from typing import Literal

from pydantic import ConfigDict, with_config


@with_config(ConfigDict(extra="forbid", coerce_numbers_to_str=True))
@dataclass(frozen=True)
class ReadOptions:
    """Each is found from the file when None. A column is its name, or its number from 1."""

    voltage_column: str | None = None
    current_column: str | None = None
    curve_column: str | None = None
    voltage_unit: Literal["V", "mV"] | None = None
    current_unit: Literal["A", "mA"] | None = None
    decimal: Literal[".", ","] | None = None
    encoding: str | None = None

    @property
    def name_both_columns(self) -> bool:
        """Then the user's word stands against any check."""
        return bool(self.voltage_column and self.current_column)


class UnreadableError(Exception):
    """Why a sheet or a curve cannot be read. The caller adds the file's name."""


class NoCurveError(UnreadableError):
    """The sheet holds nothing like a curve, as a workbook's sheet of notes does."""
