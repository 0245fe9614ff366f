"""A diagnosis in words. The words themselves are in languages/, a file for each language."""

import math
from dataclasses import replace

from pvtriage.iv.diagnosis.findings import (
    POWER_DOUBTS,
    Diagnosis,
    Finding,
    Key,
    Message,
    Performance,
    Repeatability,
    Verdict,
)
from pvtriage.iv.physics.keypoints import KeyPoints
from pvtriage.report.text import printable
from pvtriage.report.wording import DASH, Wording

_SETTLED_BY = {Key.NO_IRRADIANCE: "the_irradiance", Key.NO_TEMPERATURE: "the_temperature"}


class CurveWording(Wording):
    topic = "iv"

    def __init__(self, language: str) -> None:
        super().__init__(language)
        self.conditions: dict[str, str] = self.words["conditions"]
        self.states: dict[str, str] = self.words["states"]

    def key_point(self, points: KeyPoints, name: str) -> str:
        value = getattr(points, name)
        decimals = (
            3 if name == "fill_factor" or value < 1 else 1 if name == "pmp" or value >= 100 else 2
        )
        return self.number(value, 0 if value >= 10_000 else decimals) + "*" * (
            name in points.extrapolated
        )

    def message(self, message: Message) -> str:
        texts = self.words["messages"]
        singular = texts.get(f"{message.key}.one") if message.values.get("lost") == 1 else None
        values = {name: self._value(name, value) for name, value in message.values.items()}
        return (singular or texts[message.key]).format(**values)

    def _value(self, name: str, value: float) -> str:
        whole = float(value).is_integer() or (name.endswith("_pct") and value >= 20)
        return self.number(value, 0 if whole else 1 if name.endswith("_pct") else None)

    def finding(self, finding: Finding) -> str:
        """Its evidence, its likely cause and what it costs."""
        parts = [self.message(finding.evidence), self.message(finding.cause)]
        if finding.power_lost > 0:
            parts.append(self.sentence("costs", lost=self.number(finding.power_lost)))
        return " ".join(parts)

    def summary(self, diagnosis: Diagnosis) -> str:
        """The verdict in a sentence or two."""
        if machine := diagnosis.overruled:
            measured = self.summary(replace(diagnosis, verdict=machine, overruled=None))
            return self.sentence(
                "overruled", verdict=self.verdicts[machine].lower(), summary=measured
            )
        match diagnosis.verdict:
            case Verdict.SOUND:
                return self._sound(diagnosis.performance)
            case Verdict.NO_FAULT_FOUND:
                return self._in_doubt(diagnosis)
            case Verdict.FAULTY:
                return self._faulty(diagnosis)
            case Verdict.MEASURE_AGAIN:
                cause = self.message(diagnosis.findings[0].cause)
                return self.sentence(diagnosis.verdict, cause=cause)
        return self.sentence(diagnosis.verdict)

    def _sound(self, performance: Performance | None) -> str:
        if performance is None or math.isnan(performance.allowed_pct):
            return self.sentence("sound")
        factor = self.number(100 * performance.factor, 0)
        allowed = self._value("allowed_pct", performance.allowed_pct)
        return self.sentence("sound_with_power", factor=factor, allowed=allowed)

    def _in_doubt(self, diagnosis: Diagnosis) -> str:
        if not diagnosis.reasons:
            return self.message(next(note for note in diagnosis.notes if note.key in POWER_DOUBTS))
        text = self.sentence(diagnosis.verdict, unjudged=self.listed(list(diagnosis.reasons)))
        keys = {reason.key for reason in diagnosis.reasons.values()}
        missing = [self.sentence(name) for key, name in _SETTLED_BY.items() if key in keys]
        return (
            f"{text} {self.sentence('settled_by', missing=self.listed(missing))}"
            if missing
            else text
        )

    def _faulty(self, diagnosis: Diagnosis) -> str:
        if not diagnosis.findings:
            return self.message(diagnosis.shortfalls[0])
        names = self.words["in_a_sentence"]
        with_loss = "faulty_with_least_loss" if diagnosis.loss_is_least else "faulty_with_loss"
        return self.sentence(
            with_loss if diagnosis.power_lost > 0 else "faulty",
            found=self.listed([names[finding.condition] for finding in diagnosis.findings]),
            lost=self.number(diagnosis.power_lost),
            lost_pct=self.number(diagnosis.power_lost_pct, 0),
        )

    def performance(self, diagnosis: Diagnosis) -> str:
        """The performance factor with its range.

        Under unknown conditions there is only the range.
        """
        if (found := diagnosis.performance) is None:
            return DASH
        shares = {name: getattr(found, name) for name in ("factor", "low", "high")}
        percents = {name: self.number(100 * share, 0) for name, share in shares.items()}
        key = "performance_range" if diagnosis.loss_is_least else "performance"
        return self.sentence(key, **percents)

    def performance_briefly(self, diagnosis: Diagnosis) -> str:
        if (found := diagnosis.performance) is None:
            return DASH
        if diagnosis.loss_is_least:
            return DASH.join(self.number(100 * share, 0) for share in (found.low, found.high))
        return "±".join(self.number(100 * share, 0) for share in (found.factor, found.uncertainty))

    def loss(self, diagnosis: Diagnosis, lost: float) -> str:
        """A loss in W or %, with a sign where it is only the least that may be lost."""
        if diagnosis.loss_is_least and not math.isnan(lost):
            return f"≥{self.number(max(lost, 0), 1)}"
        return self.number(lost, 1)

    def reasons(self, diagnosis: Diagnosis) -> list[tuple[str, str]]:
        """Each reason for "unclassified" once, after the conditions that it holds for."""
        codes: dict[str, list[str]] = {}
        for code, reason in diagnosis.reasons.items():
            codes.setdefault(self.message(reason), []).append(code)
        return [(", ".join(names), text) for text, names in codes.items()]

    def repeatability(self, result: Repeatability) -> str:
        return self.sentence(
            "repeatable" if result.repeatable else "not_repeatable",
            serial=printable(result.serial),
            sweeps=result.sweeps,
            spread_pct=self.number(result.isc_spread_pct, 1),
        )
