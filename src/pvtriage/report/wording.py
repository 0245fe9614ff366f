"""Words and numbers in a customer's language. Each topic has its own in languages/, a file each."""

import math
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any, ClassVar

import yaml

from pvtriage.errors import PvtriageError

DASH = "–"


class Wording:
    topic: ClassVar[str]

    def __init__(self, language: str) -> None:
        self.language = language
        self.words = _words_in(self.topic, language)
        self.labels: dict[str, str] = self.words["labels"]
        self.verdicts: dict[str, str] = self.words["verdicts"]

    def number(self, value: float | None, decimals: int | None = None, sign: str = "") -> str:
        """A number with three significant digits, or else `decimals`; a dash if it is unknown."""
        if value is None or math.isnan(value):
            return DASH
        if math.isinf(value):
            return "∞"
        if decimals is None:
            decimals = min(max(2 - math.floor(math.log10(abs(value))), 0), 4) if value else 0
        return f"{value:{sign}z.{decimals}f}".replace(".", self.words["decimal_mark"])

    def exactly(self, value: float) -> str:
        """A number as a user would write it in a limit."""
        return f"{round(value, 4):g}".replace(".", self.words["decimal_mark"])

    def sentence(self, key: str, **values: object) -> str:
        return self.words["sentences"][key].format(**values)

    def counted(self, key: str, count: int, **values: object) -> str:
        return self.words["counts"][key][count != 1].format(n=count, **values)

    def listed(self, items: Sequence[str], joint: str = "and") -> str:
        return f" {self.words[joint]} ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


@cache
def _words_in(topic: str, language: str) -> dict[str, Any]:
    file = files(__package__) / topic / "languages" / f"{language}.yaml"
    if not language.isalpha() or not file.is_file():
        raise PvtriageError(f'There are no texts in "{language}". Choose "en" or "es".')
    return yaml.load(file.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
