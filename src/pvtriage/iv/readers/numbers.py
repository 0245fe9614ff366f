"""Numbers as people and spreadsheets spell them."""

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

_MISSING = re.compile(
    r"|[-–—?*.]+|=?na\(\)|n[./]?[ad]\.?|#[\w/]+[!?]?|#+|null|none|k\.a\.|s/d"
    r"|[-+]?(ol|ovl|ovld|ovf|overflow|overload|∞)",
    re.IGNORECASE,
)
_NUMBER = re.compile(
    r"(?P<sign>[-+]?)\s?(?P<digits>\d{1,3}([ '’]\d{3})+([.,]\d*)?|\d[\d.,]*|[.,]\d+)"
    r"(?P<exponent>[eE][-+]?\d{1,3})?"
    r"\s*(?P<unit>[mkμu]?[VAW]|[vaw]|[°o]? ?[CF]|k?W/m\^?2|%|Ω|[Oo]hms?|m?s|m|ft|mm\^?2|AWG)?"
)
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_PREFIXED = {"mV": 1e-3, "kV": 1e3, "mA": 1e-3, "μA": 1e-6, "uA": 1e-6}
_OVERLOAD = 1e30  # SCPI instruments send 9.9e37 for a reading out of range


@dataclass(frozen=True)
class Notation:
    """How one sheet writes numbers. Only a cell like 1,234 needs `decimal` to be understood."""

    decimal: str | None = None

    def number(self, cell: str) -> float | None:
        """The cell's value: NaN if it marks a missing one, None if it is text. 9 mA is 0.009."""
        if "_" not in cell and not (self.decimal == "," and "." in cell):
            try:
                value = float(cell)
            except ValueError:
                pass
            else:
                return value if abs(value) < _OVERLOAD else math.nan
        match = _match(cell)
        if match is None:
            return math.nan if _MISSING.fullmatch(cell) else None
        try:
            value = float(match["sign"] + self._plain(match["digits"]) + (match["exponent"] or ""))
        except ValueError:
            return None
        return value * _PREFIXED.get(match["unit"], 1) if abs(value) < _OVERLOAD else math.nan

    def is_value(self, cell: str) -> bool:
        value = self.number(cell)
        return value is not None and not math.isnan(value)

    def array(self, cells: Sequence[str]) -> np.ndarray | None:
        """All cells at once, or None if one of them is text."""
        if self.decimal != ",":
            try:
                values = np.array(cells, dtype=float)
            except ValueError:
                pass
            else:
                return np.where(np.abs(values) < _OVERLOAD, values, np.nan)
        numbers = [self.number(cell.strip()) for cell in cells]
        return None if None in numbers else np.array(numbers, dtype=float)

    def _plain(self, digits: str) -> str:
        digits = re.sub(r"[ '’]", "", digits)
        decimal = _shown_decimal(digits) or self.decimal
        if decimal is None:
            return digits.replace(",", ".")
        thousands = "," if decimal == "." else "."
        whole = digits.partition(decimal)[0]
        if thousands in digits and not _GROUPED[thousands].fullmatch(whole):
            raise ValueError(digits)  # a date, say
        return digits.replace(thousands, "").replace(",", ".")


def notation_of(rows: list[list[str]]) -> str | None:
    """The decimal mark that the unmistakable numbers among a sheet's cells agree on."""
    # Lines above the header often come from another hand than the data, so they have no say.
    numeric = ([cell for cell in cells if cell.lstrip("-+−")[:1].isdigit()] for cells in rows)
    data = [cells for cells in numeric if len(cells) > 1]
    for tried in (data[:: len(data) // 40 + 1] + data[:3] + data[-3:], data):
        matches = (_match(cell) for cells in tried for cell in cells[:40] + cells[40:][-5:])
        if len(marks := {_shown_decimal(each["digits"]) for each in matches if each} - {None}) == 1:
            return marks.pop()
    return None


def as_text(value: object) -> str:
    """A value from a workbook or from JSON as a cell."""
    if isinstance(value, float) and re.fullmatch(r"-?\d+\.\d{3}", repr(value)):
        return f"{value!r}0"  # a stored number must not pass for thousands
    return "" if value is None else str(value).strip()


def is_ambiguous(cell: str) -> bool:
    """Whether the cell is like 1,234, which may be about one or over a thousand."""
    match = _match(cell)
    return bool(match and any(form.fullmatch(match["digits"]) for form in _GROUPED.values()))


def typed_unit(cell: str) -> str:
    """The unit beside a number, as in "9.2 mA"; mostly there is none."""
    match = _match(cell) if cell[-1:].isalpha() or "W" in cell or "m" in cell else None
    return (match and match["unit"]) or ""


def _match(cell: str) -> re.Match[str] | None:
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("–", "-")
    return _NUMBER.fullmatch(cell.removeprefix("'"))


def _shown_decimal(digits: str) -> str | None:
    marks = [mark for mark in digits if mark in ".,"]
    if not marks:
        return None
    last = marks[-1]
    if _GROUPED[last].fullmatch(digits):
        return None if len(marks) == 1 else ",."[last == ","]
    return last if marks.count(last) == 1 else None
