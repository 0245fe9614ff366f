"""Text files as rows of cells: their encoding and their separator."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from pvtriage.iv.readers.numbers import Notation
from pvtriage.iv.readers.options import UnreadableError

Splitter = Callable[[str], list[str]]

_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN_PAGES = ("cp1252", "mac_roman", "cp850")
_WESTERN_SIGNS = frozenset("áéíóúñüäößçãõèàÁÉÍÓÚÑÜÄÖ°º²µ±Ω–\xa0")
_SEPARATORS = ("\t", ";", "|", ",", ", ", " ")
# A space does not part a name from its unit: "Voltage (V)", "U / V", "I in mA".
_SPACES = re.compile(r"(?<![/\s])(?<!\bin)\s+(?![\s/\[]|\(\D|in\s)")
_CHUNK = 1 << 20
_LONGEST_LINE = 32 << 20


def encoding_of(path: Path) -> str:
    with path.open("rb") as file:
        chunk = file.read(_CHUNK)
        for mark, encoding in _BOMS:
            if chunk.startswith(mark):
                return encoding
        head = chunk.rstrip(b"\0")[:4096]
        for encoding, zeros in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
            if zeros.count(0) > 0.7 * len(zeros):
                return encoding
        if len(re.findall(rb"[\x01-\x08\x0e-\x19]", head)) > len(head) / 50:
            raise UnreadableError("this is neither text nor a workbook. Export it as CSV.")
        decoder = codecs.getincrementaldecoder("utf-8")()
        try:
            while chunk:
                decoder.decode(chunk)
                chunk = file.read(_CHUNK)
        except UnicodeDecodeError:
            return _code_page(chunk)
    return "utf-8"


def _code_page(data: bytes) -> str:
    # Statistical detectors go astray on a file of digits with one "ó", so those come first.
    high = bytes(byte for byte in data if byte > 127)
    share, page = (
        max(
            (
                sum(sign in _WESTERN_SIGNS for sign in high.decode(page, "replace")) / len(high),
                -order,
            )
            for order, page in enumerate(_WESTERN_PAGES)
        )
        if high
        else (1, 0)
    )
    if share > 0.6 or len(high) < 4:
        return _WESTERN_PAGES[-page]
    from charset_normalizer import from_bytes

    guess = from_bytes(b"\n".join(line for line in data.splitlines() if not line.isascii())).best()
    usable = guess is not None and not guess.encoding.startswith("utf")
    return guess.encoding if guess and usable else _WESTERN_PAGES[0]


def lines_of(path: Path, encoding: str) -> Iterator[str]:
    with path.open(encoding=encoding, errors="replace") as file:
        while line := file.readline(_LONGEST_LINE):
            if len(line) == _LONGEST_LINE:
                raise UnreadableError(f"a line is longer than {_LONGEST_LINE >> 20} MB.")
            # Joined files keep their byte-order marks; loggers and DOS pad the end.
            yield line.strip("\n\ufeff\0\x1a")


def splitter_for(sample: list[str]) -> Splitter:
    """The way to split lines that makes numbers of the most digits in `sample`."""
    lines = [line for line in sample if line.strip()]
    if lines and sum(bool(re.fullmatch(r'"[^"]*"', line)) for line in lines) > 0.8 * len(lines):
        # A spreadsheet took each line for one cell, and quoted it.
        inner = splitter_for([line.strip('"') for line in lines])
        return lambda line: inner(line.strip('"'))
    trial = [line[:1000] for line in lines[:: len(lines) // 25 + 1]]
    scores = {separator: _digits_read(trial, separator) for separator in _SEPARATORS}
    best = max(scores.values())
    if best < 0.3 * sum(sign.isdigit() for line in trial for sign in line) or best == 0:
        # Text, or whole sweeps packed in cells: the first lines show the separator.
        for line in lines[:5]:
            if separator := max("\t;|,", key=line.count) if re.search("[\t;|,]", line) else "":
                return lambda line: _split(line, separator)
    # Spaces also cut the dates and names in other cells into numbers, so they must win clearly.
    scores[" "] *= 0.6 if any(scores[mark] for mark in "\t;|") else 1
    chosen = max(scores, key=scores.__getitem__)
    if chosen == " ":
        width = Counter(len(line.split()) for line in lines).most_common(1)[0][0] if lines else 0
        return lambda line: _split_at_spaces(line, width)
    return lambda line: _split(line, chosen)


def _digits_read(lines: Iterable[str], separator: str) -> float:
    total = 0
    for line in lines:
        cells = line.split() if separator == " " else _split(line, separator)
        numbers = [cell for cell in cells if Notation().is_value(cell)]
        if len(numbers) > 1:
            total += sum(sign.isdigit() for cell in numbers for sign in cell)
    return total


def _split(line: str, separator: str) -> list[str]:
    # Line by line, so that a stray quote (6" cells) cannot swallow the rest of the file.
    if '"' in line:
        csv.field_size_limit(max(csv.field_size_limit(), len(line)))
        cells = next(csv.reader([line], delimiter=separator[0], skipinitialspace=True))
    else:
        cells = line.split(separator)
        if len(cells) == 1 and separator != ", ":
            cells = re.split("[\t;]", line)  # a header or a note from another program
    return [cell.strip() for cell in cells]


def _split_at_spaces(line: str, width: int) -> list[str]:
    line = line.strip()
    if not re.search("[A-DF-Za-df-z]", line):
        return line.split()
    bare = line.lstrip("#%! ")
    ways = (
        re.findall(r'"([^"]*)"', bare),
        re.split(r"\s{2,}|\t", bare),
        re.split(r"\s*[,;]\s*", bare),
        line.split(),
        _SPACES.split(bare),
        _SPACES.split(line),
        bare.split(),
    )
    fitting = [cells for cells in ways if len(cells) == width and cells[0] not in "#%!"]
    return fitting[0] if fitting else [line] if not line[0].isdigit() else line.split()
