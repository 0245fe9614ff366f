"""Markdown tables."""

import math
from collections.abc import Iterable, Sequence


def table(header: Sequence[str], rows: Iterable[Sequence[object]], digits: int = 3) -> str:
    """The first column names the row; what is undefined shows as a dash."""
    body = ([_cell(value, digits) for value in row] for row in rows)
    lines = [header, [":--", *["--:"] * (len(header) - 1)], *body]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def _cell(value: object, digits: int) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "–"
    return f"{value:.{digits}f}" if isinstance(value, float) else str(value).replace("|", r"\|")
