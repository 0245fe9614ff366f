"""Text files as rows of cells: their encoding and their separator."""

import codecs
import csv
import logging
import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from itertools import repeat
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
_OTHER_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gbk", "cp949", "big5"]
_WESTERN_SIGNS = frozenset("áéíóúñüäößçãõèàÁÉÍÓÚÑÜÄÖ°º²µ±Ω–\xa0")
_SEPARATORS = ("\t", ";", "|", ",", " ")
# A space does not part a name from its unit: "Voltage (V)", "U / V", "I in mA".
_SPACES = re.compile(r"(?<![/\s])(?<!\bin)\s+(?![\s/\[]|\(\D|in\s)")
_COMMA_AND_SPACE = re.compile(r"\s*(-?\d+,\d+, +)+-?\d+,\d+\s*")
_OPENS_CELL = re.compile(r'(^|[\t;,])"([^"]|"")*$')
_OPENS_LIST = re.compile(r'(^|[\t;,])"\w*[\[(][^"]*$')
_CLOSES_CELL = re.compile(r'([^"]|"")*"([\t;,]|$)')
_MOST_BREAKS = 8  # in one row; a quote that stays open for longer is a stray one
_MOST_BREAKS_IN_A_LIST = 4000  # NumPy prints some five numbers a line
_SHORTEST_LIST = 15
_CHUNK = 1 << 20
_LONGEST_LINE = 4 << 20  # four times a row of 20,000 points at full precision
_log = logging.getLogger(__name__)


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
            encoding, sure = _code_page(chunk)
            if not sure:
                advice = "If names come out garbled, save it as UTF-8."
                _log.warning(
                    "%s: some bytes are not valid UTF-8; read as %s. %s", path, encoding, advice
                )
            return encoding
    return "utf-8"


def _code_page(data: bytes) -> tuple[str, bool]:
    """The likeliest encoding of what is no valid UTF-8, and whether there is little doubt."""
    signs = [sign for sign in data.decode(errors="replace") if not sign.isascii()]
    if signs.count("\ufffd") <= len(signs) / 2:
        return "utf-8", False  # with a stray byte
    # Statistical detectors go astray on a file of digits with one "ó", so these come first.
    high = bytes(byte for byte in data if byte > 127)
    likely = {
        page: sum(sign in _WESTERN_SIGNS for sign in high.decode(page, "replace"))
        for page in _WESTERN_PAGES
    }
    page = max(likely, key=likely.__getitem__)
    other_script = re.search(rb"[\x80-\xff]{4}", data)  # accents come singly or in pairs
    if (likely[page] > 0.6 * len(high) and not other_script) or len(high) < 4:
        return page, page == "cp1252"
    from charset_normalizer import from_bytes

    words = b" ".join(dict.fromkeys(re.findall(rb"[@-\xff]*[\x80-\xff][@-\xff]*", data)))
    guess = from_bytes(words, cp_isolation=_OTHER_PAGES).best()
    return guess.encoding if guess else page, False


def lines_of(path: Path, encoding: str) -> Iterator[str]:
    """A quoted cell with line breaks is put on its first line, and leaves the others empty."""
    lines = _plain_lines(path, encoding)
    ahead: deque[str] = deque()
    while (line := _next_line(lines, ahead)) is not None:
        joined = 0
        while line.count('"') % 2 and _OPENS_CELL.search(line):
            most = _MOST_BREAKS_IN_A_LIST if _OPENS_LIST.search(line) else _MOST_BREAKS
            rest = _up_to_a_quote(lines, ahead, most)
            if not rest or not _CLOSES_CELL.match(rest[-1]):
                ahead.extendleft(reversed(rest))
                break
            line, joined = " ".join([line, *filter(None, rest)]), joined + len(rest)
        yield line
        yield from repeat("", joined)


def _up_to_a_quote(lines: Iterator[str], ahead: deque[str], most: int) -> list[str]:
    taken: list[str] = []
    while len(taken) < most and (line := _next_line(lines, ahead)) is not None:
        taken.append(line)
        if '"' in line.replace('""', ""):
            break
    return taken


def _next_line(lines: Iterator[str], ahead: deque[str]) -> str | None:
    return ahead.popleft() if ahead else next(lines, None)


def _plain_lines(path: Path, encoding: str) -> Iterator[str]:
    with path.open(encoding=encoding, errors="replace") as file:
        while line := file.readline(_LONGEST_LINE):
            if len(line) == _LONGEST_LINE:
                cause = f"a line is longer than {_LONGEST_LINE >> 20} MB."
                raise UnreadableError(f"{cause} Export the curve with one point a line.")
            # Joined files keep their byte-order marks; loggers and DOS pad the end.
            yield line.replace("\0", "").strip("\n\ufeff\x1a")


def splitter_for(sample: list[str]) -> Splitter:
    lines = [line for line in sample if line.strip()]
    if sum(bool(re.fullmatch(r'"[^"]*"', line)) for line in lines) > 0.8 * len(lines):
        # A spreadsheet took each line for one cell, and quoted it.
        inner = splitter_for([line.strip('"') for line in lines])
        return lambda line: inner(line.strip('"'))
    separator = _around_lists(lines, _separator(lines))
    if separator != " ":
        return lambda line: split_cells(line, separator)
    widths = Counter(len(_split_numbers(line)) for line in lines)
    width = max(widths, key=widths.__getitem__)
    return lambda line: _split_at_spaces(line, width)


def _separator(lines: list[str]) -> str:
    """The one that makes numbers of the most digits."""
    trial = [line[:1000] for line in lines[:: len(lines) // 25 + 1]]
    if sum(bool(_COMMA_AND_SPACE.fullmatch(line)) for line in trial) > len(trial) / 2:
        return ", "
    scores = {separator: _digits_read(trial, separator) for separator in _SEPARATORS}
    if max(scores.values()) <= 0.3 * sum(sign.isdigit() for line in trial for sign in line):
        # Text, or whole sweeps packed in cells: the first lines show the separator.
        for line in lines[:5]:
            if re.search("[\t;|,]", line):
                return max("\t;|,", key=line.count)
    # Spaces also cut numbers out of other cells' text, so they must win clearly.
    scores[" "] *= 0.6
    return max(scores, key=scores.__getitem__)


def _around_lists(lines: list[str], separator: str) -> str:
    """If `separator` only parts the lists within cells, the one that the header shares."""
    rows = lines[len(lines) // 2 :][:5]
    if not rows or min(len(_split(row, separator)) for row in rows) < _SHORTEST_LIST:
        return separator
    for other in "\t;|,".replace(separator, ""):
        widths = {len(_split(row, other)) for row in rows}
        for line in lines[:50] if 1 not in widths else ():
            names = _split(line, other)
            short = len(_split(line, separator)) < _SHORTEST_LIST or separator == " "
            if short and len(names) in widths and not re.search(r"\d[.,]\d", line):
                return other
    return separator


def _digits_read(lines: Iterable[str], separator: str) -> float:
    total = 0
    for line in lines:
        cells = _split_numbers(line) if separator == " " else _split(line, separator)
        numbers = [cell for cell in cells if Notation().is_value(cell) and cell[-1] != ","]
        if len(numbers) > 1:
            total += sum(sign.isdigit() for cell in numbers for sign in cell)
    return total


def split_cells(line: str, separator: str) -> list[str]:
    cells = _split(line, separator)
    if len(cells) == 1 and '"' not in line:
        # A header from another hand than the numbers.
        others = "[\t;]" if re.search(r"\d,\d|[\t;]", line) else ","
        return [cell.strip() for cell in re.split(others, line)]
    return cells


def _split(line: str, separator: str) -> list[str]:
    # Line by line, so that a stray quote (6" cells) cannot swallow the rest of the file.
    if '"' in line:
        csv.field_size_limit(max(csv.field_size_limit(), len(line)))
        cells = next(csv.reader([line], delimiter=separator[0], skipinitialspace=True))
    else:
        cells = line.split(separator)
    return [cell.strip() for cell in cells]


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
    ways = (
        quoted,
        re.split(r"\s{2,}|\t", bare),
        re.split(r"\s*[,;]\s*", bare),
        _SPACES.split(bare),
        bare.split(),
        _SPACES.split(line.strip()),
    )
    return next((cells for cells in ways if len(cells) == width), [line.strip()])
