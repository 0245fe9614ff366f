"""Lines of text as rows of cells: which separator parts them, and how."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from pvtriage.errors import InputError
from pvtriage.iv.readers.numbers import Notation

_SEPARATORS = "\t;|,"
# A space does not part a name from its unit: "Voltage (V)", "U / V", "I in mA".
_SPACES = re.compile(r"(?<![/\s])(?<!\bin)\s+(?![\s/\[]|\(\D|in\s)")
_QUOTED_CELL = re.compile(r'(?<![^\s;|,])"[^"]*("|$)')
_SHORTEST_LIST = 15
csv.field_size_limit(max(csv.field_size_limit(), 4 << 20))  # a cell may hold a whole sweep


def split_lines(
    path: Path, sample: list[str], lines: Iterator[str]
) -> Iterator[tuple[int, list[str], str]]:
    """Each row's line number, cells and text. `sample` is a copy of the first `lines`."""
    filled = [line for line in sample if line.strip()]
    if sum(bool(re.fullmatch(r'"[^"]*"', line)) for line in filled) > 0.8 * len(filled):
        # A spreadsheet took each line for one cell, and quoted it.
        filled, lines = [line.strip('"') for line in filled], (line.strip('"') for line in lines)
    bare = _QUOTED_CELL.sub("0", "\n".join(filled)).split("\n")
    separator = _around_lists(bare, _separator(bare))
    width = Counter(len(_split_numbers(line[:1000])) for line in bare).most_common(1)[0][0]
    numbered = enumerate(lines, start=1)
    for number, line in numbered:
        if separator == " ":
            yield number, _split_at_spaces(line, width), line
        elif '"' not in line:
            yield number, split_cells(line, separator), line
        else:
            try:
                yield number, _split_quoted(chain([line], _rest(numbered)), separator), line
            except csv.Error:
                raise InputError(path, f"line {number} opens a quote that never closes.") from None


def _rest(numbered: Iterator[tuple[int, str]]) -> Iterator[str]:
    """The lines that a quoted cell may go on in."""
    yield from (f" {line}" for _, line in numbered)
    raise csv.Error


def _split_quoted(lines: Iterator[str], separator: str) -> list[str]:
    return [*map(str.strip, next(csv.reader(lines, delimiter=separator, skipinitialspace=True)))]


def split_cells(line: str, separator: str) -> list[str]:
    if '"' in line:
        return _split_quoted(iter([line]), separator)
    if separator not in line:  # a header from another hand than the numbers
        return [
            *map(str.strip, re.split("[\t;]" if re.search(r"\d,\d|[\t;]", line) else ",", line))
        ]
    return [*map(str.strip, line.split(separator))]


def _separator(lines: list[str]) -> str:
    """The one that makes numbers of the most digits."""
    trial = [line[:1000] for line in lines[:: len(lines) // 25 + 1]]
    scores = {mark: sum(_digits(line.split(mark)) for line in trial) for mark in _SEPARATORS}
    # Spaces also cut numbers out of other cells' text, so they must win clearly.
    spaces = sum(_digits(_split_numbers(line)) for line in trial)
    if max(spaces, *scores.values()) <= 0.3 * sum(map(str.isdigit, "".join(trial))):
        # Text, or whole sweeps packed in cells: the first lines show the separator.
        first = next((line for line in lines[:5] if re.search("[\t;|,]", line)), "")
        return max(_SEPARATORS, key=first.count) if first or not spaces else " "
    return " " if 0.6 * spaces > max(scores.values()) else max(scores, key=scores.__getitem__)


def _digits(cells: list[str]) -> int:
    numbers = [cell for cell in map(str.strip, cells) if Notation().is_value(cell)]
    numbers = [cell for cell in numbers if cell[-1] != ","]
    return sum(map(str.isdigit, "".join(numbers))) if len(numbers) > 1 else 0


def _around_lists(lines: list[str], separator: str) -> str:
    """If `separator` only parts the lists within cells, the one that the header shares."""
    longest = max(lines, key=lambda line: line.count(separator))
    if longest.count(separator) < _SHORTEST_LIST:
        return separator
    headers = [line for line in lines[:50] if sum(map(str.isalpha, line)) > len(line) / 3]
    for other in _SEPARATORS.replace(separator, ""):
        count = longest.count(other)
        if count and longest not in headers and any(line.count(other) == count for line in headers):
            return other
    return separator


def _split_numbers(line: str) -> list[str]:
    return re.sub(r"(?<=\d) (?=m?[VAW]\b)", "", line).replace('"', "").split()


def _split_at_spaces(line: str, width: int) -> list[str]:
    """Names may hold spaces themselves, so the way that gives the table's width is taken."""
    if line.lstrip()[:1].isdigit() or not re.search("[A-DF-Za-df-z]", line):
        return _split_numbers(line)
    bare = line.strip().lstrip("#%! ")
    quoted = re.findall(r'"([^"]*)"', bare)
    if len(quoted) == width - 1 > 1:
        return ["", *quoted]  # R gives its row names no heading
    ways = quoted, re.split(r"\s{2,}|\s*[\t,;]\s*", bare), _SPACES.split(bare), bare.split()
    return next((cells for cells in ways if len(cells) == width), [line.strip()])
