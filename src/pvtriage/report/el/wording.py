"""An inspection in words. The words themselves are in languages/, a file for each language."""

from collections.abc import Iterable, Mapping
from typing import Any

from pvtriage.el.judge.findings import FINDINGS, MODULE_LIMITS
from pvtriage.el.judge.rules import Breach
from pvtriage.job.agreement import Statement
from pvtriage.job.judged import JudgedPhotograph
from pvtriage.report.text import printable
from pvtriage.report.wording import DASH, Wording
from pvtriage.settings.inspection import Limits, Rule

# All other limits are shares, and are told in per cent.
_COUNTS = (name for name, limit in MODULE_LIMITS.items() if limit.of == "cells")
_PLAIN_LIMITS = ("min_crack_length", "min_gridline_faults", *_COUNTS)


class PhotographWording(Wording):
    topic = "el"

    def __init__(self, language: str) -> None:
        super().__init__(language)
        self.findings: dict[str, str] = self.words["findings"]

    def warnings(self, keys: Iterable[str]) -> list[dict[str, str]]:
        return [{"key": str(key), "text": self.words["warnings"][key]} for key in keys]

    def advice(self, key: str) -> str:
        """What to do about a warning. It names flags, so it is for the terminal alone."""
        return self.words["advice"].get(key, "")

    def twin(self, serial: str) -> dict[str, str]:
        return {"key": "same_wafers", "text": self.sentence("twin", serial=printable(serial))}

    def summary(self, seen: JudgedPhotograph) -> str:
        found = seen.judgement
        if found.cells:
            things = ", ".join(self._counts(seen)) or self.sentence("nothing")
            text = self.sentence("unreliable" if found.provisional else "found", things=things)
        else:
            text = self.sentence("no_module")
        if seen.verdict == found.verdict:
            return text
        return self.sentence("overruled", verdict=self.verdicts[found.verdict], summary=text)

    def _counts(self, seen: JudgedPhotograph) -> list[str]:
        found = seen.judgement
        whole, halves = found.dark_substrings
        counts = {"dark_substrings": whole, "dark_half_substrings": halves}
        dark = "dark_in_all" if whole or halves else "dark"
        counts |= {dark if name == "dark" else name: found.counts[name] for name in FINDINGS}
        shares = (
            cell.measures.inactive_share for cell in found.cells if "inactive" in cell.findings
        )
        largest = self.number(100 * max(shares, default=0), 0)
        return [self.counted(key, count, pct=largest) for key, count in counts.items() if count]

    def breach(self, breach: Breach) -> str:
        rule = breach.rule
        is_count = rule in _PLAIN_LIMITS if isinstance(rule, str) else rule.max_share is None
        scale = 1 if is_count else 100
        value, limit = (
            self.exactly(round(scale * breach.value, 1)),
            self.exactly(scale * breach.limit),
        )
        if isinstance(rule, str):
            text = self.words["rules"][rule].format(value=value, limit=limit)
        else:
            key = "too_many_cells" if is_count else "too_large_a_share"
            text = self.sentence(key, what=self._matching(rule), value=value, limit=limit)
        return text if breach.defect_class == "major" else self._classed(text, breach.defect_class)

    def limits(self, limits: Limits) -> list[str]:
        """A paragraph on those that every job has, then a sentence for each rule of a contract."""
        scaled = {
            name: self.exactly(value * (1 if name in _PLAIN_LIMITS else 100))
            for name, value in limits
            if isinstance(value, int | float)
        }
        texts = [self.words["limits"].format(**scaled)]
        for rule in limits.rules:
            key, scale = ("most_cells", 1) if rule.max_share is None else ("most_share", 100)
            text = self.sentence(
                key, what=self._matching(rule), limit=self.exactly(scale * rule.limit)
            )
            texts.append(self._classed(text, rule.defect_class))
        return texts

    def _matching(self, rule: Rule) -> str:
        what = self.listed([self.findings[name].lower() for name in rule.finding], "or")
        return (
            self.sentence("of_mode", what=what, modes=self.listed(rule.mode, "or"))
            if rule.mode
            else what
        )

    def _classed(self, text: str, defect_class: str) -> str:
        return f"{text.removesuffix('.')} ({self.words['classes'][defect_class]})."

    def statement(self, said: Statement) -> dict[str, Any]:
        texts = self.words["agreement"]
        if said.state.endswith("not judged"):
            text = texts[said.state.replace(" ", "_")].format(condition=said.conditions[0])
            return said._asdict() | {"state": "not judged", "text": text}
        return said._asdict() | {"text": texts[said.seen][said.state]}

    def remarks(self, record: Mapping[str, Any]) -> list[str]:
        """After the summary: the verdict beside a doubt, patterns, the power, and corrections."""
        said = [pattern["text"] for pattern in record["patterns"]]
        if verdict := record["provisional_verdict"]:
            said.insert(0, self.sentence("provisional", verdict=self.verdicts[verdict]))
        if (lost := record["power_lost_pct"]) is not None:
            low, high = (self.number(each, 0) for each in record["power_lost_range_pct"])
            figures = {"lost": self.number(lost, 1), "low": low, "high": high}
            if (measured := record["measured_power_lost_pct"]) is not None:
                figures["measured"] = self.number(measured, 1)
            said.append(self.sentence("power" if measured is None else "power_measured", **figures))
        return said + [each["text"] for each in record["corrections"]]

    def measures(self, cell: Mapping[str, Any]) -> list[str]:
        """A cell's measures as text, in the order of the words' `measures`."""
        return [
            self.number(cell["crack_length"], 2),
            cell["crack_mode"] or DASH,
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
            "test_current": current and f"{self.exactly(current)} A",
            "grid": quality and f"{record['rows']} × {record['columns']}",
            "cell_size": quality and f"{quality['cell_pixels']:.0f} px",
            "snr": quality and f"{quality['snr']:.0f}",
            "file": record["file"],
            "version": record["version"],
        }
        return [(self.labels[key], printable(value)) for key, value in known.items() if value]
