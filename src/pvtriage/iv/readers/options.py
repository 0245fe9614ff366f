"""What a user can say about a file that the file leaves open."""

from dataclasses import dataclass

_CHOICES = {"voltage_unit": ("V", "mV"), "current_unit": ("A", "mA"), "decimal": (".", ",")}


@dataclass(frozen=True)
class ReadOptions:
    """Each is found from the file when None. A column is its name, or its number from 1."""

    voltage_column: str | None = None
    current_column: str | None = None
    curve_column: str | None = None
    voltage_unit: str | None = None
    current_unit: str | None = None
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if getattr(self, name) not in (None, *choices):
                raise ValueError(f"{name} must be one of {choices}")


class UnreadableError(Exception):
    """Why a sheet or a curve cannot be read. The caller adds the file's name."""


class NoCurveError(UnreadableError):
    """The sheet holds nothing like a curve, as a workbook's sheet of notes does."""
