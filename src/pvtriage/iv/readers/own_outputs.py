"""Telling our outputs from a user's files: the ones are never read, the others never replaced."""

import re
from pathlib import Path

# By their content, since people rename them, and spreadsheets save them in their own way.
_STARTS = re.compile(
    rb"[^\n]{0,4}format_version\W+id\W+verdict"
    rb'|\{\s*"generator": "pvtriage"'
    rb'|\{"format_version": \d+, "id":'
    rb'|\{\s*"Modulo [^\n]*\{\s*"Isc TCLF"'
    rb'|\{\s*"EM1": \['
    rb'|<!DOCTYPE html>.{0,200}name="generator" content="pvtriage"',
    re.DOTALL,
)


def is_own_output(path: Path) -> bool:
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
