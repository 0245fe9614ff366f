"""A user's text, made safe for terminals, pages and spreadsheets."""

import re

_UNIT = re.compile(r"(?<=\d) (?=%|°C|Ω|[VAW]\b)")


def printable(text: str) -> str:
    """Without the control characters that would steer a terminal."""
    return "".join(sign if sign.isprintable() else " " if sign.isspace() else "?" for sign in text)


def unbroken(text: str) -> str:
    """With no line break between a number and its unit."""
    return _UNIT.sub("\xa0", text)


def inert(value: object) -> object:
    """Text that no spreadsheet runs as a formula."""
    if not isinstance(value, str):
        return value
    text = printable(value)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
