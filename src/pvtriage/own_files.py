"""Telling our earlier results from a user's files, so that no reader takes them for input."""

import re
from pathlib import Path

# By their content, since people rename them, and spreadsheets save them in their own way.
_STARTS = re.compile(
    rb"[^\n]{0,4}format_version\W+id\W+verdict"
    rb'|\{\s*"generator": "pvtriage"'
    rb'|\{"format_version": \d+, "id":'
    rb'|\{\s*"Modulo [^\n]*\{\s*"Isc TCLF"'
    rb'|\{\s*"EM1": \['
    rb'|\{\s*"0": "background"'
    rb'|<!DOCTYPE html>.{0,200}name="generator" content="pvtriage"',
    re.DOTALL,
)


def is_own_output(path: Path) -> bool:
    """Whether pvtriage wrote this table, page or PDF. The user may have edited it since."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            start = file.read(2000)
            if start.startswith(b"%PDF"):
                return b"/Creator (pvtriage)" in start + file.read(8 << 20)
    except OSError:
        return False
    return bool(_STARTS.match(start))
