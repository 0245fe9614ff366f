"""An inspection in words. The words themselves are in languages/, a file for each language."""

from collections.abc import Iterable, Mapping
from functools import cache
from importlib.resources import files
from typing import Any

import yaml

from pvtriage.el.findings.measures import FINDINGS
from pvtriage.el.findings.verdict import Verdict
from pvtriage.errors import PvtriageError
from pvtriage.report.text import printable

_PLAIN_LIMITS = ("min_crack_length", "min_gridline_faults", "max_broken_ribbons")  # no shares


class Wording:
    def __init__(self, language: str) -> None:
        self.language = language
        self.words = _words_in(language)
        self.labels: dict[str, str] = self.words["labels"]
        self.findings: dict[str, str] = self.words["findings"]
        self.verdicts: dict[str, str] = self.words["verdicts"]

    def number(self, value: float, decimals: int | None = None) -> str:
        text = f"{round(value, 4):g}" if decimals is None else f"{value:z.{decimals}f}"
        return text.replace(".", self.words["decimal_mark"])

    def sentence(self, key: str, **values: object) -> str:
        return self.words["sentences"][key].format(**values)

    def counted(self, key: str, count: int, **values: object) -> str:
        return self.words["counts"][key][count > 1].format(n=count, **values)

    def warnings(self, keys: Iterable[str]) -> list[dict[str, str]]:
        return [{"key": str(key), "text": self.words["warnings"][key]} for key in keys]

    def advice(self, key: str) -> str:
        """For the terminal alone, since it names flags."""
        return self.words["advice"].get(key, "")

    def summary(self, record: Mapping[str, Any]) -> str:
        if record["verdict"] == Verdict.NO_MODULE:
            return self.sentence("no_module")
        counts = {name: record[name] for name in ("dark_substrings", "dark_half_substrings")}
        dark = "dark_in_all" if any(counts.values()) else "dark"
        counts |= {dark if name == "dark" else name: record[f"{name}_cells"] for name in FINDINGS}
        lit = (cell["inactive_share"] for cell in record["cells"] if cell["verdict"] != "dark")
        largest = self.number(100 * max(lit, default=0), 0)
        things = [self.counted(key, count, pct=largest) for key, count in counts.items() if count]
        opening = "unreliable" if record["provisional_verdict"] else "found"
        return self.sentence(opening, things=", ".join(things) or self.sentence("nothing"))

    def rule(self, rule: str, value: float, limit: float) -> str:
        scale = 1 if rule in _PLAIN_LIMITS else 100
        shown = self.number(round(scale * value, 1)), self.number(scale * limit)
        return self.words["rules"][rule].format(value=shown[0], limit=shown[1])

    def limits(self, limits: Mapping[str, float]) -> str:
        scaled = {
            name: value * (1 if name in _PLAIN_LIMITS else 100) for name, value in limits.items()
        }
        return self.words["limits"].format(**{name: self.number(n) for name, n in scaled.items()})

    def remarks(self, record: Mapping[str, Any]) -> list[str]:
        """What follows the summary: the verdict beside a doubt, the patterns, and the power."""
        said = [pattern["text"] for pattern in record["patterns"]]
        if verdict := record["provisional_verdict"]:
            said.insert(0, self.sentence("provisional", verdict=self.verdicts[verdict]))
        if (lost := record["power_lost_pct"]) is not None:
            low, high = (self.number(each, 0) for each in record["power_lost_range_pct"])
            figures = {"lost": self.number(lost, 1), "low": low, "high": high}
            if (measured := record["measured_power_lost_pct"]) is not None:
                figures["measured"] = self.number(measured, 1)
            said.append(self.sentence("power" if measured is None else "power_measured", **figures))
        return said

    def measures(self, cell: Mapping[str, Any]) -> list[str]:
        """In the order of the words' `measures`."""
        return [
            self.number(cell["crack_length"], 2),
            cell["crack_mode"] or "–",
            self.number(100 * cell["inactive_share"], 1),
            self.number(100 * cell["uneven_share"], 1),
            self.number(100 * cell["relative_brightness"], 0),
            str(cell["gridline_faults"]),
        ]

    def particulars(self, record: Mapping[str, Any]) -> list[tuple[str, str]]:
        """What is known of the module and the picture, as label and value."""
        quality, current = record["quality"], record["test_current"]
        known = {
            "serial": record["serial"],
            "taken": record["taken"] and record["taken"].replace("T", " "),
            "camera": record["camera"],
            "test_current": current and f"{self.number(current)} A",
            "grid": quality and f"{record['rows']} × {record['columns']}",
            "cell_size": quality and f"{quality['cell_pixels']:.0f} px",
            "snr": quality and f"{quality['snr']:.0f}",
            "file": record["file"],
            "version": record["version"],
        }
        return [(self.labels[key], printable(value)) for key, value in known.items() if value]


@cache
def _words_in(language: str) -> dict[str, Any]:
    file = files(__package__) / "languages" / f"{language}.yaml"
    if not file.is_file():
        raise PvtriageError(f'There are no texts in "{language}". Choose "en" or "es".')
    return yaml.safe_load(file.read_bytes())
