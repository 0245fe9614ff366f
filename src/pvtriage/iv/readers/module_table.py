"""The optional table that gives each file its module, serial number, time, conditions and grid."""

import re
import unicodedata
from collections import defaultdict
from functools import cache, partial
from pathlib import Path

from pvtriage.errors import InputError
from pvtriage.iv.readers.datasheets import MODULE_SUFFIXES, find_datasheet
from pvtriage.iv.readers.facts import Facts, curve_fields, stated_value
from pvtriage.iv.readers.names import FACTS, Meaning, Quantity, fold, meaning_of, unit_in
from pvtriage.iv.readers.options import ReadOptions
from pvtriage.iv.readers.sheets import Row, Sheet, sheets_of
from pvtriage.iv.readers.tables.header import listed
from pvtriage.iv.readers.times import is_clock, times_in_row, with_dates

_FILE = re.compile(r"(curve |nombre de(l)? )?(file|archivo|fichero|datei|path|ruta|pfad) ?(name)?")
_CURVE = re.compile(r"(curve|curva|kurve)( id)?")
_ID = re.compile("id")
_MODULE = re.compile(
    r"(module?|modulo|panel) ?(type?|name|model)?|modell?o?|type?|tipo( de modulo)?|datasheet"
)
# These are kept as text.
OF_PHOTOGRAPHS = {
    "grid": re.compile("grid|cuadricula|raster"),
    "corners": re.compile("corners|esquinas|ecken"),
    "test_current": re.compile("test current( a)?"),
}


class ModuleTable:
    """Rows name a file, with or without folder and suffix, or one curve of a file.

    The curve is `stem#label`, or its label in a column "curve".
    """

    def __init__(self, path: Path, cec_table: Path | None = None) -> None:
        self.path = path
        self._datasheet = cache(partial(find_datasheet, newer_table=cec_table))
        self._rows: dict[str, list[Row]] = defaultdict(list)
        sheet, names = _table_in(path)
        self._sheet, self._notation = sheet, sheet.notation
        self._names = names.cells
        self._meanings = [_meaning(name) for name in names.cells]
        self._file, self._module = _key_column(names), _column(_MODULE, names)
        self._curve = _column(_CURVE, names)
        self._clocks = [i for i, name in enumerate(names.cells) if is_clock(name)]
        self._texts = {name: _column(pattern, names) for name, pattern in OF_PHOTOGRAPHS.items()}
        for row in sheet.rows:
            if row.line > names.line:
                self._add(row)

    def facts_for(self, file: Path, curve_id: str) -> Facts | None:
        """What the table says of a file, or None if it has no row for it.

        The keys are Curve's field names and OF_PHOTOGRAPHS.
        """
        parts = file.absolute().parts
        paths = ["/".join(parts[start:]).replace("//", "/") for start in range(len(parts))]
        names = [name for path in paths for name in (path, path.removesuffix(file.suffix))]
        of_file = next((self._rows[key] for key in map(_key, names) if key in self._rows), [])
        of_curve = []
        if label := _key(curve_id.removeprefix(file.stem).removeprefix("#")):
            of_curve = self._rows.get(_key(curve_id), [])
            if self._curve == self._file:
                of_curve = of_curve or self._rows.get(label, [])
            elif (column := self._curve) is not None:
                of_curve = of_curve or [row for row in of_file if _key(row.cell(column)) == label]
                of_file = [row for row in of_file if not row.cell(column)]
        if not of_file and not of_curve:
            return None
        return self._agreed(of_file) | self._agreed(of_curve)

    def _add(self, row: Row) -> None:
        units = [cell if unit_in(cell) else "" for cell in map(row.cell, range(len(self._names)))]
        if not self._rows and any(len(unit) > 1 for unit in units):
            named = zip(self._names, units, strict=True)
            self._meanings = [
                _meaning(f"{name} ({unit})" if unit else name) for name, unit in named
            ]
        elif name := row.cell(self._file or 0):
            self._rows[_key(name)].append(row)

    def _agreed(self, rows: list[Row]) -> Facts:
        first, *others = [self._facts(row) for row in rows] or [{}]
        if any(facts != first for facts in others):
            lines = " and ".join(str(row.line) for row in rows)
            raise InputError(self.path, f"lines {lines} name the same file and disagree. Keep one.")
        return first

    def _facts(self, row: Row) -> Facts:
        facts: Facts = {}
        for column, meaning in sorted(enumerate(self._meanings), key=lambda item: item[1].rank):
            cell = row.cell(column)
            if meaning.quantity not in FACTS:
                continue
            value = stated_value(meaning, cell)
            if value is not None:
                facts[str(meaning.quantity)] = value
            elif self._notation.number(cell) is None or self._notation.is_value(cell):
                cause = f'line {row.line}: "{cell}" is no value for "{self._names[column]}".'
                raise InputError(self.path, f"{cause} Correct or empty that cell.")
        facts = curve_fields(facts) | times_in_row(
            with_dates(row, self._clocks), self._clocks, self._sheet
        )
        facts |= {
            name: row.cell(i) for name, i in self._texts.items() if i is not None and row.cell(i)
        }
        if self._module is not None and (module := row.cell(self._module)):
            beside = module.lower().endswith(MODULE_SUFFIXES)
            try:
                facts["datasheet"] = self._datasheet(
                    self.path.parent / module.replace("\\", "/") if beside else module
                )
            except InputError as error:
                raise InputError(self.path, f"line {row.line}: {error}") from None
        return facts


def _table_in(path: Path) -> tuple[Sheet, Row]:
    first: list[str] = []
    for sheet in sheets_of(path, ReadOptions()):
        for row in sheet.head[:50]:
            useful = any(
                _column(pattern, row) is not None for pattern in (_MODULE, *OF_PHOTOGRAPHS.values())
            ) or any(meaning_of(cell).quantity in FACTS or is_clock(cell) for cell in row.cells)
            if _key_column(row) is not None and useful:
                return sheet, row
            first = row.cells if len(row.cells) > len(first) else first
    raise InputError(
        path,
        f'found {listed(first) or "no names"}, but a module table has a column "file" and any of '
        '"module", "serial", "time", "irradiance", "temperature", "grid" and the like.',
    )


def _meaning(name: str) -> Meaning:
    return Meaning(Quantity.TEMPERATURE) if name == "T" else meaning_of(name)


def _key_column(names: Row) -> int | None:
    columns = (_column(pattern, names) for pattern in (_FILE, _CURVE, _ID))
    return next((column for column in columns if column is not None), None)


def _column(pattern: re.Pattern[str], names: Row) -> int | None:
    return next((i for i, name in enumerate(names.cells) if pattern.fullmatch(fold(name))), None)


def _key(name: str) -> str:
    # macOS spells accents in file names as two characters.
    return unicodedata.normalize("NFKC", name).casefold().replace("\\", "/").removeprefix("./")
