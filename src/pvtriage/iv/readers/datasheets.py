"""Finding a module's datasheet, by its name or in a YAML or PAN file."""

import difflib
import re
import unicodedata
from functools import cache
from pathlib import Path

from pvtriage.errors import InputError
from pvtriage.iv.curves import Datasheet
from pvtriage.iv.readers.cec import Entry, cec_table
from pvtriage.iv.readers.module_file import read_module_file
from pvtriage.iv.readers.pan import read_pan

THESIS_MODULES = (
    Datasheet(
        name="Astronergy CHSM6612P 315",
        voc=45.55,
        isc=9.02,
        vmp=35.83,
        imp=8.80,
        cells=72,
        alpha_pct=0.050,
        beta_pct=-0.311,
        substrings=3,
    ),
    Datasheet(
        name="SunEdison P310BMC", voc=46.1, isc=8.75, vmp=36.0, imp=8.61, cells=72, substrings=3
    ),
)
_SUGGESTIONS = 5
_WAY_OUT = "give a .PAN file, a YAML file with voc, isc, vmp, imp and cells, or a newer --cec-table"
MODULE_SUFFIXES = (".yaml", ".yml", ".pan")


def find_datasheet(module: str | Path, newer_table: Path | None = None) -> Datasheet:
    """The datasheet in a file, or of the module of that name. `newer_table` is searched first.

    Case, spaces and punctuation do not count, and part of a name will do if it fits one module
    only. A misspelt name is never guessed at: the error suggests the nearest ones.
    """
    if isinstance(module, Path) or module.lower().endswith(MODULE_SUFFIXES) or _is_file(module):
        read = read_pan if Path(module).suffix.lower() == ".pan" else read_module_file
        return read(Path(module))
    return look_up(module, newer_table)


def _is_file(text: str) -> bool:
    try:
        return Path(text).is_file()
    except OSError:  # too long for a path
        return False


@cache
def look_up(name: str, newer_table: Path | None = None) -> Datasheet:
    words = _words(name)
    key = "".join(words)
    for sheet in THESIS_MODULES:
        own = _words(sheet.name)
        if key in ("".join(own), "".join(own[1:])):
            return sheet
    table, keys = _catalogue(newer_table)
    # A letter more at the end is another product, so a whole model number goes first.
    holding = [row for row, full in enumerate(keys) if words and all(w in full for w in words)]
    rows = (
        [row for row in holding if table[row].name == name]
        or [row for row in holding if keys[row] == key]
        or [row for row in holding if _ends_with(table[row].name, words)]
        or [row for row in holding if _has_whole_words(table[row].name, words)]
    )
    # Makers list one product under several company names.
    if len({table[row][2:7] for row in rows}) == 1:
        return table[rows[0]].datasheet()
    if rows:
        names = _listed([table[row].name for row in rows])
        raise InputError(name, f"fits {len(rows)} modules, such as {names}. Give the full name.")
    near = [table[row].name for row in holding or _nearest(words, keys)]
    advice = f"Did you mean {_listed(near)}? If not, {_WAY_OUT}" if near else f"Instead, {_WAY_OUT}"
    raise InputError(name, f"no such module in the CEC table. {advice}.")


def _words(name: str) -> list[str]:
    # pvlib spells spaces and punctuation as underscores.
    plain = unicodedata.normalize("NFKD", name).casefold()
    return re.findall(r"[a-z0-9]+", re.sub(r"[\u0300-\u036f]", "", plain))


@cache
def _catalogue(newer_table: Path | None) -> tuple[list[Entry], list[str]]:
    """The modules and their keys. Newer tables drop old modules, so pvlib's fills in."""
    newer = [(_key(entry), entry) for entry in (cec_table(newer_table) if newer_table else ())]
    renewed = {key for key, _ in newer}
    keyed = newer + [(key, entry) for entry in cec_table() if (key := _key(entry)) not in renewed]
    return [entry for _, entry in keyed], [key for key, _ in keyed]


def _key(entry: Entry) -> str:
    return "".join(_words(entry.name))


def _has_whole_words(name: str, words: list[str]) -> bool:
    """Whether each of `words` is one word of `name`, or several run together."""
    own = _words(name)
    runs = {"".join(own[start:stop]) for stop in range(len(own) + 1) for start in range(stop)}
    return "".join(words) in runs or runs.issuperset(words)


def _ends_with(name: str, words: list[str]) -> bool:
    return _has_whole_words(name, words) and "".join(_words(name)).endswith(words[-1])


def _nearest(words: list[str], keys: list[str]) -> list[int]:
    """Rows by how many of the name's three-letter pieces they hold, then by likeness."""
    key = "".join(words)[:100]
    pieces = {key[start : start + 3] for start in range(len(key) - 2)}
    shared = [sum(piece in full for piece in pieces) for full in keys]
    least = max(1, len(pieces) / 2, max(shared) - 1)
    rows = [row for row, count in enumerate(shared) if count >= least]
    rows.sort(key=lambda row: (-shared[row], -difflib.SequenceMatcher(a=key, b=keys[row]).ratio()))
    return rows


def _listed(names: list[str]) -> str:
    return ", ".join(f'"{name}"' for name in names[:_SUGGESTIONS])
