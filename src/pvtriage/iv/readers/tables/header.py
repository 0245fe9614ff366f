"""Which columns of a table hold what: by their names, or by the user's word."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from pvtriage.iv.readers.names import AXES, FACTS, Meaning, Quantity, fold, meaning_of, unit_in
from pvtriage.iv.readers.options import NoCurveError, ReadOptions, UnreadableError
from pvtriage.iv.readers.sheets import Row, Sheet
from pvtriage.iv.readers.times import is_clock


@dataclass(frozen=True)
class Header:
    names: list[str]
    meanings: list[Meaning]
    voltages: list[int]
    currents: list[int]
    guessed: bool = False  # by their numbers

    @property
    def axes(self) -> list[int]:
        return self.voltages + self.currents

    @property
    def has_both_axes(self) -> bool:
        return bool(self.voltages and self.currents and self.voltages != self.currents)

    @property
    def clocks(self) -> list[int]:
        return [i for i, name in enumerate(self.names) if is_clock(name)]

    def columns_of(self, *quantities: Quantity | None) -> list[int]:
        return [i for i, meaning in enumerate(self.meanings) if meaning.quantity in quantities]

    def with_units(self, row: Row) -> "Header":
        """This header with the units from the row below it."""
        meanings = list(self.meanings)
        for column, name in enumerate(self.names):
            if unit := unit_in(row.cell(column)):
                named = meanings[column].quantity in (*AXES, *FACTS)
                meaning = meanings[column] if named else meaning_of(f"{name} ({row.cell(column)})")
                meanings[column] = replace(meaning, unit=unit)
        return replace(self, meanings=meanings)


def header_in(row: Row, sheet: Sheet) -> Header | None:
    """The header, if the row names a voltage and a current."""
    if all(map(sheet.notation.is_value, row.cells[:40])):
        return None
    # "Current: 9" states a value, and names no column.
    names = ["" if re.search(r"[:=]\s*-?\d", name) else name for name in row.cells]
    header = describe(names, sheet.options)
    # So does "Voltage, 40", while a number after the current may be a note beside the table.
    values = [*header.axes, *(column + 1 for column in header.voltages)]
    if not header.has_both_axes or any(sheet.notation.is_value(row.cell(i)) for i in values):
        return None
    by_position = (sheet.options.voltage_column or "").isdigit()  # "Serial, A-17" is no header
    if by_position and not any(header.meanings[i].quantity in AXES for i in header.axes):
        return None
    return replace(header, names=row.cells)


def describe(names: list[str], options: ReadOptions) -> Header:
    meanings = [meaning_of(name) for name in names]
    if "T" in names and any(meaning.quantity == Quantity.IRRADIANCE for meaning in meanings):
        # Beside G, a capital T is the temperature; alone it may be time.
        meanings[names.index("T")] = Meaning(Quantity.TEMPERATURE, rank=1)
    currents = _columns(Quantity.CURRENT, options.current_column, names, meanings)
    # A corrected current belongs with the corrected voltage.
    roles = {meanings[column].role for column in currents}
    alike = [meaning if meaning.role in roles else Meaning() for meaning in meanings]
    voltages = _columns(Quantity.VOLTAGE, options.voltage_column, names, alike)
    voltages = voltages or _columns(Quantity.VOLTAGE, options.voltage_column, names, meanings)
    if len(voltages) > len(currents) == 1:  # "Voltage" beside "Diode voltage"
        plain = [i for i in voltages if re.fullmatch("(volta[gj]es?|[vu])( m?v)?", fold(names[i]))]
        voltages = plain or voltages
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


def missing_column(header: Header, options: ReadOptions) -> UnreadableError:
    if header.voltages and header.voltages == header.currents:
        return UnreadableError("one column cannot be both --voltage-column and --current-column.")
    absent = [axis for axis in AXES if not getattr(header, f"{axis}s")]
    asked = [f'"{name}"' for axis in absent if (name := getattr(options, f"{axis}_column"))]
    called = f" called {' or '.join(asked)}" if asked else ""
    among = listed(header.names) if any(header.names) else f"{len(header.names)} unnamed ones"
    flags = " and ".join(f"--{axis}-column" for axis in absent)
    cause = f"no {' or '.join(absent)} column{called} among {among}."
    if len(absent) == 2:
        return NoCurveError(f"{cause} Give their names or positions with {flags}.")
    return UnreadableError(f"{cause} Name it with {flags}.")


def listed(names: Sequence[str]) -> str:
    return ", ".join(f'"{name[:40]}"' for name in names[:12]) + (", …" if len(names) > 12 else "")
