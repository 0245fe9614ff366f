"""When a sweep was taken. A date that could be read in two ways is not read at all."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import permutations

from pvtriage.iv.readers.names import fold
from pvtriage.iv.readers.sheets import Row, Sheet

# Any other word, such as "calibration" or "report", makes it the date of something else.
_OF_THE_SWEEP = r"(mess|measure(ment|d)|test|sweep|scan|start|local|utc|(de )?medi(da|cion))"
_WORD = r"(tmst|time ?stamps?|date|time|taken|fecha|hora|datum|(uhr)?zeit(stempel)?)"
_CLOCK = re.compile(rf"({_OF_THE_SWEEP} ?)?({_WORD}( (and|y|und))? ?){{1,2}}{_OF_THE_SWEEP}?")
_YEAR_FIRST = re.compile(r"(?<!\d)((?:19|20)\d\d)([-/.:]?)(\d\d)\2(\d\d)(?!\d)")
_YEAR_LAST = re.compile(r"(?<![\d./-])(\d\d?)([-/.])(\d\d?)\2((?:19|20)\d\d)(?!\d)")
_MONTHS = (
    *("jan|ene", "feb", "mar|mär", "apr|abr", "may|mai", "jun"),
    *("jul", "aug|ago", "sep", "oct|okt", "nov", "dec|dic|dez"),
)
_NAME = rf"(?P<month>{'|'.join(_MONTHS)})[a-zä]*"
_SPELT = [
    re.compile(rf"(?i){first}[ .,/-]+(?:de )?{second}[ .,/-]+(?:de )?(?P<year>(?:19|20)\d\d)")
    for first, second in permutations((_NAME, r"(?<!\d)(?P<day>\d\d?)(?:st|nd|rd|th)?"))
]
_LIKE_A_DATE = re.compile(r"\d+[-/.]\w+[-/.]\d+")
_DAY_COUNT = re.compile(r"[45]\d{4}([.,]\d+)?")  # as a spreadsheet keeps a date, from 2009 on
_OF_DAY = re.compile(r"(?i)(?<![\d:+-])(\d\d?):(\d\d)(?::(\d\d))?[.,\d]*\s*(?:([ap])\.?m\b)?")


def is_clock(name: str) -> bool:
    return len(name) < 40 and bool(_CLOCK.fullmatch(fold(name)))


def time_in(cells: Iterable[str], sheet: Sheet | None = None) -> datetime | None:
    """The time in these cells, by the clock as it is written.

    The date and the time of day may stand in cells of their own.
    """
    text = " ".join(cell[:60] for cell in cells)
    if date := _YEAR_FIRST.search(text):
        year, month, day = map(int, date.group(1, 3, 4))
    elif date := _YEAR_LAST.search(text):
        day, month, year = map(int, date.group(1, 3, 4))
        if date[2] != "." and day != month:
            day_first = _is_day_first(text)
            if day_first is None and sheet:
                day_first = _is_day_first_in(sheet)
            if day_first is None:
                return None
            day, month = (day, month) if day_first else (month, day)
    elif date := _SPELT[0].search(text) or _SPELT[1].search(text):
        year, day = int(date["year"]), int(date["day"])
        month = next(n for n, names in enumerate(_MONTHS, 1) if date["month"].lower() in names)
    else:
        return None
    # A spreadsheet gives a date alone the time 00:00, so the last time counts.
    rest = f"{text[: date.start()]} {text[date.end() :]}"
    *_, (hour, minute, second, half) = [("", "", "", ""), *_OF_DAY.findall(rest)]
    hours = int(hour or 0) % 12 + 12 * (half.lower() == "p") if half else int(hour or 0)
    try:
        return datetime(year, month, day, hours, int(minute or 0), int(second or 0))
    except ValueError:
        return None


def time_in_notes(lines: Sequence[str]) -> datetime | None:
    """The time that lines such as "Date: 2026-03-14" and "Time, 11:20" state."""
    pairs = (re.split(r'[\s"]*[\t,;|:=][\s"]*', line.lstrip('#" '), maxsplit=1) for line in lines)
    return time_in(pair[1] for pair in pairs if len(pair) == 2 and is_clock(pair[0]))


def times_in_row(row: Row, clocks: Sequence[int], sheet: Sheet) -> dict[str, datetime]:
    """The row's time as a sweep's facts. They are empty if the columns `clocks` hold no date."""
    cells = [row.cell(column) for column in clocks]
    time = time_in(cells, sheet) if cells else None
    if time is None and (date := _LIKE_A_DATE.search(" ".join(cells)[:200])):
        sheet.warn(f'the date "{date[0]}" is not used. Write it year first, as in 2026-03-14.')
    return {"time": time} if time else {}


def with_dates(row: Row, clocks: Sequence[int]) -> Row:
    """The row with dates in place of a spreadsheet's day counts.

    This is not for a tracer's table of points, where such numbers may be microseconds.
    """
    cells = list(row.cells)
    for column in (each for each in clocks if _DAY_COUNT.fullmatch(row.cell(each))):
        seconds = round(86_400 * float(cells[column].replace(",", ".")))
        cells[column] = str(datetime(1899, 12, 30) + timedelta(seconds=seconds))
    return row._replace(cells=cells)


def _is_day_first(text: str) -> bool | None:
    orders = {int(a) > 12 for a, _, b, _ in _YEAR_LAST.findall(text) if max(int(a), int(b)) > 12}
    return orders.pop() if len(orders) == 1 else None


@lru_cache(maxsize=1)
def _is_day_first_in(sheet: Sheet) -> bool | None:
    return _is_day_first(" ".join(row.text[:300] for row in sheet.head))
