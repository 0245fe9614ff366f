"""A whole job in words. The words themselves are in languages/, a file for each language."""

from pvtriage.job.claims import Claim
from pvtriage.job.history import Series, is_dim
from pvtriage.job.lot import ANY, Decision, LotResult
from pvtriage.job.modules import Module, Outcome
from pvtriage.report.el.wording import PhotographWording
from pvtriage.report.iv.wording import CurveWording
from pvtriage.report.text import printable
from pvtriage.report.wording import Wording
from pvtriage.settings.job import Criteria


class JobWording(Wording):
    topic = "job"

    def __init__(self, language: str) -> None:
        super().__init__(language)
        self.classes: dict[str, str] = self.words["classes"]
        self.decisions: dict[str, str] = self.words["decisions"]
        self.of_photographs, self.of_curves = PhotographWording(language), CurveWording(language)

    def decision(self, lot: LotResult) -> str:
        """Why the lot is accepted, rejected or incomplete."""
        needed, judged = lot.main.plan.sample_size, lot.sampled - lot.withheld
        said = [self.sentence("sample", judged=judged, needed=needed)]
        telling = {
            name: count
            for name, count in lot.counts.items()
            if count.nonconforming or count is lot.main
        }
        for name, (_, plan, found) in telling.items():
            which = "" if name == ANY else f" ({self.classes[name]})"
            said.append(
                self.sentence("nonconforming", which=which, found=found, accept=plan.accept)
            )
        if lot.missing:
            said.append(self.counted("missing", lot.missing))
            said += [self.sentence("cannot_be_accepted")] if lot.has_too_many else []
        if lot.withheld:
            could_turn = lot.decision == Decision.INCOMPLETE and not lot.has_too_many
            said.append(self.counted("could_turn" if could_turn else "cannot_turn", lot.withheld))
        return " ".join(said)

    def plan(self, lot: LotResult) -> str:
        text = self.sentence("plan", size=lot.lot.size, level=lot.lot.level)
        is_larger = lot.sampled > lot.main.plan.sample_size
        return f"{text} {self.sentence('larger_sample')}" if is_larger else text

    def tally(self, counts: dict[Outcome, int], of_strings: bool) -> str:
        parts = ", ".join(f"{n} {self.verdicts[name].lower()}" for name, n in counts.items() if n)
        total = self.counted("strings" if of_strings else "modules", sum(counts.values()))
        return f"{total}: {parts}."

    def outcome(self, module: Module) -> str:
        text = self.verdicts[module.outcome]
        return f"{text} ({self.classes['critical']})" if module.defect_class == "critical" else text

    def findings(self, module: Module) -> list[str]:
        """All that speaks against it in its latest state, a sentence or two each."""
        said = []
        if seen := module.photograph:
            words, found = self.of_photographs, seen.judgement
            said += [words.summary(seen), *map(words.breach, found.breaches)]
            said += [each["text"] for each in words.warnings(found.warnings)]
            said += [words.twin(name)["text"] for name in seen.twins[:3]]
        if module.curve:
            words_, diagnosis = self.of_curves, module.curve.diagnosis
            said.append(words_.summary(diagnosis))
            if diagnosis.verdict == "faulty":
                said += dict.fromkeys(words_.message(each.cause) for each in diagnosis.findings)
            said += [self.sentence("too_dim")] if is_dim(diagnosis) else []
        if module.is_unnamed:
            said.append(self.sentence("unnamed", count=len(module.curves)))
        return said

    def curve_limits(self, criteria: Criteria) -> str:
        figures = {
            name: self.exactly(value) for name, value in criteria if isinstance(value, int | float)
        }
        keys = ["curve_limits", *["aged"] * bool(criteria.age), *["peers"] * criteria.peers]
        keys += ["tolerance"] if criteria.tolerance is not None else []
        return " ".join(self.sentence(key, **figures) for key in keys)

    def classed(self, criteria: Criteria) -> str:
        named = (
            f"{self.words['limits'].get(k, k)}: {self.classes[v]}"
            for k, v in criteria.classes.items()
        )
        return (
            self.sentence("classed", named="; ".join(named))
            if criteria.classes
            else self.sentence("all_major")
        )

    def rate(self, series: Series) -> str:
        first, last = (str(series.times[at].astype("datetime64[D]")) for at in (0, -1))
        text = self.sentence("series", count=len(series.times), first=first, last=last)
        if series.rate is None:
            return f"{text} {self.sentence('no_rate')}"
        rate, low, high = (self.number(each, 2, sign="+") for each in series.rate[:3])
        return f"{text} {self.sentence('rate', rate=rate, low=low, high=high)}"

    def dates(self, claim: Claim) -> str:
        pair = claim.photographs or claim.curves or ()
        told = (
            e.entry.moment.isoformat(" ", "minutes") if e.entry.moment else e.entry.file
            for e in pair
        )
        return printable(" → ".join(told))
