"""Which columns of a table hold what: by their names, by the user's word, or by their numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from pvtriage.iv.readers.facts import FACTS
from pvtriage.iv.readers.names import Meaning, Quantity, fold, meaning_of, unit_in
from pvtriage.iv.readers.options import NoCurveError, UnreadableError
from pvtriage.iv.readers.sheets import Row
from pvtriage.iv.readers.sweeps import Reading

_AXES = (Quantity.VOLTAGE, Quantity.CURRENT)


@dataclass(frozen=True)
class Header:
    names: list[str]
    meanings: list[Meaning]
    voltages: list[int]
    currents: list[int]
    guessed: bool = False  # by their numbers
    borrowed: bool = False  # from the table above, by rows under a title of their own

    @property
    def axes(self) -> list[int]:
        return self.voltages + self.currents

    def columns_of(self, *quantities: Quantity | None) -> list[int]:
        return [i for i, meaning in enumerate(self.meanings) if meaning.quantity in quantities]

    def has_units_in(self, row: Row) -> bool:
        return any(unit_in(row.cell(column)) for column in self.axes)

    def with_units(self, row: Row) -> "Header":
        """This header with the units from the row below it."""
        meanings = list(self.meanings)
        for column, name in enumerate(self.names):
            if unit := unit_in(row.cell(column)):
                named = meanings[column].quantity in (*_AXES, *FACTS)
                meaning = meanings[column] if named else meaning_of(f"{name} ({row.cell(column)})")
                meanings[column] = replace(meaning, unit=unit)
        return replace(self, meanings=meanings)


def header_in(row: Row, reading: Reading) -> Header | None:
    """The header, if the row names a voltage and a current."""
    chosen = (reading.options.voltage_column, reading.options.current_column)
    header = describe(row.cells, reading)
    if not header.voltages or not header.currents or header.voltages == header.currents:
        return None
    header = describe(_without_statements(row, header, reading), reading)
    header = replace(header, names=row.cells)
    if not header.voltages or not header.currents:
        return None
    names = [row.cell(column) for column in header.axes]
    if any(reading.notation.number(name) is not None for name in names):
        return None
    if all(choice and choice.isdigit() for choice in chosen):  # "Serial, A-17" is no header
        return header if any(meaning_of(name).quantity in _AXES for name in names) else None
    return header


def _without_statements(row: Row, header: Header, reading: Reading) -> list[str]:
    """ "Voltage, 40" and "Current: 9" state values, and name no columns."""
    names = list(row.cells)
    for column in header.axes:
        last_current = header.currents == [column]
        followed = reading.notation.is_value(row.cell(column + 1)) and not last_current
        if followed or re.search(r"[:=]\s*-?\d", names[column]):
            names[column] = ""
    return names


def describe(names: list[str], reading: Reading) -> Header:
    meanings = [meaning_of(name) for name in names]
    if any(meaning.quantity == Quantity.IRRADIANCE for meaning in meanings):
        # Beside G, a capital T is the temperature; alone it may be time.
        meanings = [
            Meaning(Quantity.TEMPERATURE, rank=1) if name == "T" else meaning
            for name, meaning in zip(names, meanings, strict=True)
        ]
    voltages = _columns(Quantity.VOLTAGE, reading.options.voltage_column, names, meanings)
    currents = _columns(Quantity.CURRENT, reading.options.current_column, names, meanings)
    if (
        currents
        and not any(meanings[i].rank for i in currents)
        and not reading.options.voltage_column
    ):
        # A corrected current belongs with the corrected voltage.
        alike = [i for i, m in enumerate(meanings) if (m.quantity, m.rank) == (Quantity.VOLTAGE, 0)]
        voltages = alike or voltages
    return Header(names, meanings, voltages, currents)


def columns_called(choice: str, names: list[str]) -> list[int]:
    for same in (str.strip, fold, lambda name: fold(re.sub(r"[(\[].*", "", name))):
        if found := [i for i, name in enumerate(names) if same(name) == same(choice) != ""]:
            return found
    return [int(choice) - 1] if choice.isdecimal() and 0 < int(choice) <= len(names) else []


def _columns(
    quantity: Quantity, choice: str | None, names: list[str], meanings: list[Meaning]
) -> list[int]:
    if choice:
        return columns_called(choice, names)
    found = [i for i, meaning in enumerate(meanings) if meaning.quantity == quantity]
    if len(found) > 1 and names[0] == "i" and "i" not in names[1:]:
        found = [i for i in found if i]  # a row counter
    best = max((meanings[i].rank for i in found), default=0)
    found = [i for i in found if meanings[i].rank == best]
    if len(found) == 2 and len({meanings[i].unit for i in found} - {None}) == 2:
        return found[:1]  # once in A and once in mA
    return found


def missing_column(header: Header, reading: Reading) -> UnreadableError:
    if not any(header.names):
        return NoCurveError(
            f"{len(header.names)} columns without names, and no two stand out as voltage and "
            "current. Give their positions with --voltage-column and --current-column."
        )
    if header.voltages and header.voltages == header.currents:
        return UnreadableError("one column cannot be both --voltage-column and --current-column.")
    found = zip(_AXES, (header.voltages, header.currents), strict=True)
    absent = [axis for axis, columns in found if not columns]
    asked = [f'"{name}"' for axis in absent if (name := getattr(reading.options, f"{axis}_column"))]
    called = f" called {' or '.join(asked)}" if asked else ""
    flags = " and ".join(f"--{axis}-column" for axis in absent)
    cause = f"no {' or '.join(absent)} column{called} among {listed(header.names)}."
    if len(absent) == 2:
        return NoCurveError(f"{cause} Name them with {flags}.")
    return UnreadableError(f"{cause} Name it with {flags}.")


def listed(names: Sequence[str]) -> str:
    return ", ".join(f'"{name[:40]}"' for name in names[:12]) + (", …" if len(names) > 12 else "")
