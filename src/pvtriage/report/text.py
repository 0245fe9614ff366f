"""A user's text, made safe for terminals and pages."""

import re

_UNIT = re.compile(r"(?<=\d) (?=%|°C|Ω|[VAW]\b)")


def printable(text: str) -> str:
    """The text without the control characters that would steer a terminal."""
    if text.isprintable():
        return text
    return "".join(sign if sign.isprintable() else " " if sign.isspace() else "?" for sign in text)


def unbroken(text: str) -> str:
    """The text with no line break possible between a number and its unit."""
    return _UNIT.sub("\xa0", text)
