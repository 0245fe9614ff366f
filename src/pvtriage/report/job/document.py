"""What the report to sign says, and in which order."""

import io
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import groupby
from pathlib import Path

from PIL import Image

from pvtriage.job.corrections import State
from pvtriage.job.lot import ANY, Decision
from pvtriage.job.modules import Module, Outcome
from pvtriage.report.iv.chart import Chart, chart_of
from pvtriage.report.job.blocks import (
    Banner,
    Block,
    Card,
    Column,
    Document,
    Facts,
    Heading,
    Picture,
    Row,
    Signatures,
    Table,
    Text,
    Tiles,
)
from pvtriage.report.job.corrections import state_of, what_changed
from pvtriage.report.job.records import claim_record
from pvtriage.report.job.summary import Summary
from pvtriage.report.job.wording import JobWording
from pvtriage.report.wording import DASH

_RED, _AMBER, _BLUE, _GREEN = "#b3261e", "#a15c00", "#1f6f8b", "#1e7a46"
COLOURS = {
    **dict.fromkeys((Outcome.FAULTY, Decision.REJECTED), _RED),
    **dict.fromkeys((Outcome.WITHHELD, Decision.INCOMPLETE), _AMBER),
    Outcome.MINOR_DEFECTS: _BLUE,
    **dict.fromkeys((Outcome.SOUND, Decision.ACCEPTED), _GREEN),
}
_ALWAYS_SHOWN = (
    "customer",
    "site",
    "report_number",
    "date",
    "inspector",
    "equipment",
    "calibration",
)
_MOST_CARDS, _MOST_CLAIM_CARDS, _MOST_SERIES, _MOST_ROWS = 6, 3, 4, 2000
_CHART = 250, 165  # pt
_PICTURE_PIXELS = 1100


class Composer:
    def __init__(
        self,
        summary: Summary,
        pictures: Mapping[str, str],
        pdfs: Mapping[tuple[str, str], str],
        folder: Path,
    ) -> None:
        """Files in `folder`: `pictures` by the photographs' ids, and `pdfs` by kind and id."""
        self._summary, self._pictures, self._pdfs, self._folder = summary, pictures, pdfs, folder
        self.words = JobWording(summary.terms.presentation.language)
        self._labels = self.words.labels

    def document(self) -> Document:
        """What is signed for comes first, and the long lists after the signatures."""
        parts = (
            *(self._particulars, self._result, self._criteria, self._worst, self._claims),
            *(self._series, self._corrections, self._unread, self._signatures, self._all_modules),
        )
        terms = self._summary.terms
        subtitle = " · ".join(
            filter(None, map(terms.particulars.get, ("report_number", "customer")))
        )
        return Document(
            self._labels["title"],
            subtitle,
            terms.logo,
            [block for part in parts for block in part()],
        )

    def _particulars(self) -> Iterator[Block]:
        told = dict.fromkeys(_ALWAYS_SHOWN, DASH) | self._summary.terms.particulars
        named = self.words.words["particulars"]
        pairs = [
            (named.get(key) or key.replace("_", " ").capitalize(), text)
            for key, text in told.items()
        ]
        days = dict.fromkeys(each.date().isoformat() for each in self._summary.period or ())
        pairs.insert(4, (self._labels["measured"], " – ".join(days) or DASH))
        yield Facts(pairs)

    def _result(self) -> Iterator[Block]:
        summary, words, labels = self._summary, self.words, self._labels
        counts = {
            kind: each for kind in (False, True) if any((each := summary.outcomes(kind)).values())
        }
        tally = " ".join(words.tally(each, kind) for kind, each in counts.items())
        if lot := summary.lot:
            yield Banner(words.decisions[lot.decision], words.decision(lot), COLOURS[lot.decision])
        else:
            worst = (
                min((each.urgency, each.outcome) for each in summary.modules)[1]
                if tally
                else Outcome.WITHHELD
            )
            yield Banner(labels["result"], tally or words.sentence("empty"), COLOURS[worst])
        for each in list(counts.values())[:1]:
            yield Tiles(
                [(n, words.verdicts[outcome], COLOURS[outcome]) for outcome, n in each.items()]
            )
        if lot:
            titles = [labels[key] for key in ("aql", "sample", "accept", "reject", "found")]
            rows = [
                Row(
                    [
                        labels["any_class"] if name == ANY else words.classes[name].capitalize(),
                        words.exactly(aql),
                        *map(str, (*plan[1:], found)),
                    ]
                )
                for name, (aql, plan, found) in lot.counts.items()
            ]
            yield Table(
                [Column(labels["class"], 0.25), *(Column(each, 0.15, True) for each in titles)],
                rows,
            )
            yield Text(f"{words.plan(lot)} {tally}", is_small=True)
        yield from self._cautions()

    def _cautions(self) -> Iterator[Block]:
        summary, words = self._summary, self.words
        copies = [f"{each.name} = {each.twin_of.name}" for each in summary.modules if each.twin_of]
        if copies:
            yield Text(
                words.sentence(
                    "twins", pairs=", ".join([*copies[:20], *["…"] * (len(copies) > 20)])
                )
            )
        counts = {
            "too_dim": sum(each.lacks_light for each in summary.modules),
            "unnamed": sum(len(each.curves) for each in summary.modules if each.is_unnamed),
            "corrected": sum(
                each.state == State.IN_FORCE and not each.correction.confirms
                for each in summary.judged.corrections
            ),
            "unread": len(summary.unread),
        }
        yield from (Text(words.counted(key, count)) for key, count in counts.items() if count)

    def _criteria(self) -> Iterator[Block]:
        words, judged, criteria = self.words, self._summary.judged, self._summary.terms.criteria
        yield Heading(self._labels["criteria"])
        if judged.photographs:
            yield from map(Text, words.of_photographs.limits(criteria))
        if judged.curves:
            yield Text(words.curve_limits(criteria))
        yield Text(f"{words.classed(criteria)} {words.sentence('outcomes')}")
        if judged.photographs:
            keys = ["not_covered", *["modes"] * any(rule.mode for rule in criteria.rules)]
            scope = " ".join(map(words.of_photographs.sentence, keys))
            yield Text(f"{scope} {words.sentence('power_basis')}", is_small=True)

    def _worst(self) -> Iterator[Block]:
        marked = [
            each
            for each in self._summary.modules
            if each.outcome in (Outcome.FAULTY, Outcome.WITHHELD)
        ]
        if marked:
            yield Heading(self._labels["worst"])
        for module in sorted(marked, key=lambda each: each.urgency)[:_MOST_CARDS]:
            figures: list[Picture | Chart] = []
            if module.photograph and (name := self._pictures.get(module.photograph.entry.id)):
                figures.append(self._picture(name))
            if module.curve:
                figures.append(chart_of(module.curve.diagnosis, self.words.of_curves, *_CHART))
            text = " ".join(self.words.findings(module))
            yield Card(
                _full_name(module),
                self.words.outcome(module),
                COLOURS[module.outcome],
                text,
                figures,
            )
        if len(marked) > _MOST_CARDS:
            yield Text(
                self.words.sentence("worst_limited", shown=_MOST_CARDS, total=len(marked)), True
            )

    def _claims(self) -> Iterator[Block]:
        summary, words, labels = self._summary, self.words, self._labels
        if not summary.claims:
            return
        records = [(claim, claim_record(claim, summary, words)) for claim in summary.claims]
        records.sort(
            key=lambda each: (-len(each[1]["changed_cells"] or ()), each[1]["pmp_change_pct"] or 0)
        )
        rows = [
            Row(
                [
                    claim.name,
                    words.dates(claim),
                    " ".join([told["summary"], *(w["text"] for w in told["warnings"])]),
                ]
            )
            for claim, told in records
        ]
        yield Heading(labels["claims"])
        yield from self._table({"module": 0.2, "before_after": 0.2, "change": 0.6}, rows)
        for claim, told in records[:_MOST_CLAIM_CARDS]:
            if told["changed_cells"] and (drawn := summary.comparisons[claim.name]["pictures"]):
                marked, changed = (
                    words.of_photographs.sentence("marked"),
                    words.of_photographs.labels["changed"],
                )
                yield Card(claim.name, changed, _RED, marked, [self._picture(drawn["changes"])])

    def _series(self) -> Iterator[Block]:
        if not (found := sorted(self._summary.series, key=lambda each: -len(each[1].times))):
            return
        from pvtriage.report.job.series_plot import series_plot  # matplotlib is slow to import

        yield Heading(self._labels["series"])
        for module, series in found[:_MOST_SERIES]:
            plot, colour = Picture(series_plot(series, self.words), "png"), COLOURS[module.outcome]
            yield Card(
                _full_name(module),
                self.words.outcome(module),
                colour,
                self.words.rate(series),
                [plot],
            )
        if rest := [
            Row([_full_name(module), self.words.rate(series)])
            for module, series in found[_MOST_SERIES:]
        ]:
            yield from self._table({"module": 0.25, "change": 0.75}, rest)

    def _corrections(self) -> Iterator[Block]:
        words, rows = self.words, []
        corrections = self._summary.judged.corrections
        for applied in (each for each in corrections if not each.correction.confirms):
            made = applied.correction
            what = f"{what_changed(made, words.language)} {state_of(applied, words)}".strip()
            signed = f"{made.signature.by}, {made.signature.at.date()}"
            rows.append(Row([made.id, what, made.signature.reason, signed]))
        yield Heading(self._labels["corrections"])
        columns = {"measurement": 0.17, "change": 0.4, "reason": 0.25, "by": 0.18}
        yield from self._table(columns, rows) if rows else [Text(words.sentence("no_corrections"))]

        if count := sum(
            each.state == State.IN_FORCE and each.correction.confirms for each in corrections
        ):
            yield Text(words.counted("confirmed", count))

    def _unread(self) -> Iterator[Block]:
        if rows := [Row([str(each.path), each.cause]) for each in self._summary.unread]:
            yield Heading(self._labels["unread"])
            yield from self._table({"file": 0.35, "reason": 0.65}, rows)

    def _signatures(self) -> Iterator[Block]:
        labels, told = self._labels, self._summary.terms.particulars
        signers = [(labels["inspected_by"], told.get("inspector", "")), (labels["approved_by"], "")]
        if signed := self._summary.signed:
            yield Text(
                self.words.sentence("signed", by=signed.by, at=signed.at.isoformat(" ", "minutes"))
            )
        yield Signatures(signers, [labels[key] for key in ("name", "date", "signature")])

    def _all_modules(self) -> Iterator[Block]:
        words, modules = self.words, self._summary.modules
        listed = (
            modules
            if len(modules) <= _MOST_ROWS
            else [m for m in modules if m.outcome != Outcome.SOUND]
        )
        rows = []
        for place, group in groupby(listed, lambda each: each.place):
            own = list(group)
            if place and listed is modules:
                counts = Counter(each.outcome for each in own if not each.is_string)
                tally = (
                    words.tally({each: counts[each] for each in Outcome}, False) if counts else ""
                )
                rows.append(Row([" · ".join(filter(None, (" / ".join(place), tally)))]))
            elif place:
                rows.append(Row([" / ".join(place)]))
            rows += map(self._module_row, own)
        if modules:
            yield Heading(self._labels["modules" if listed is modules else "modules_not_sound"])
            columns = {
                "module": 0.3,
                "verdict": 0.18,
                "photograph": 0.18,
                "curve": 0.22,
                "power_lost": 0.12,
            }
            yield from self._table(columns, rows, figures=1)

    def _module_row(self, module: Module) -> Row:
        words, seen, curve = self.words, module.photograph, module.curve
        found = " ".join(each.condition for each in curve.diagnosis.findings) if curve else ""
        cells = [
            f"{module.name} ({self._labels['string']})" if module.is_string else module.name,
            words.outcome(module),
            words.of_photographs.verdicts[seen.verdict].capitalize() if seen else DASH,
            f"{words.of_curves.verdicts[curve.diagnosis.verdict]} {found}".strip()
            if curve
            else DASH,
            words.number(module.power_lost_pct, 1),
        ]
        entry = seen.entry if seen else curve and curve.entry
        return Row(
            cells,
            COLOURS[module.outcome],
            self._pdfs.get((entry.kind, entry.id)) if entry else None,
        )

    def _table(
        self, widths: Mapping[str, float], rows: list[Row], figures: int = 0
    ) -> Iterator[Block]:
        """The last `figures` columns hold numbers."""
        first = len(widths) - figures
        columns = [
            Column(self._labels[key], width, at >= first)
            for at, (key, width) in enumerate(widths.items())
        ]
        most = 2 * _MOST_ROWS  # each module may have a heading
        yield Table(columns, rows[:most])
        if len(rows) > most:
            yield Text(
                self.words.sentence("rows_limited", shown=most, total=len(rows)), is_small=True
            )

    def _picture(self, name: str) -> Picture:
        with Image.open(self._folder / name) as picture:
            picture.thumbnail((_PICTURE_PIXELS, _PICTURE_PIXELS), reducing_gap=1)
            picture.save(file := io.BytesIO(), "JPEG", quality=80)
        return Picture(file.getvalue(), "jpeg")


def _full_name(module: Module) -> str:
    names = (
        module.place
        if module.is_string and module.place[-1:] == (module.name,)
        else (*module.place, module.name)
    )
    return " / ".join(names)
