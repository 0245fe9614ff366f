"""The table in the terminal, printed a page at a time so that any batch fits in memory."""

from collections import Counter
from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from pvtriage.iv.diagnosis.findings import URGENCY, Diagnosis, Key, Repeatability, Verdict
from pvtriage.report.iv.wording import CurveWording
from pvtriage.report.text import printable

_PAGE = 100  # curves
_STYLES = {
    Verdict.FAULTY: "bold red",
    Verdict.MEASURE_AGAIN: "bold yellow",
    Verdict.UNCLASSIFIED: "dim",
    Verdict.NO_FAULT_FOUND: "cyan",
    Verdict.SOUND: "green",
}
_COLUMNS = {"isc": "Isc A", "voc": "Voc V", "pmp": "Pmp W", "fill_factor": "FF"}


class TerminalReport:
    def __init__(self, console: Console, words: CurveWording) -> None:
        self._console = console
        self._words = words
        self._page: list[Diagnosis] = []
        self._verdicts: Counter[Verdict] = Counter()
        self._extrapolated = False
        # Reasons and assumptions mostly hold for a whole batch: each is said once, at the end.
        self._remarks: dict[tuple[str, Key], tuple[str, str]] = {}
        self._times: Counter[tuple[str, Key]] = Counter()

    def add(self, diagnosis: Diagnosis) -> None:
        self._verdicts[diagnosis.verdict] += 1
        self._extrapolated |= not _COLUMNS.keys().isdisjoint(diagnosis.measured.extrapolated)
        self._remember_remarks(diagnosis)
        self._page.append(diagnosis)
        if len(self._page) == _PAGE:
            self._print_page()

    def close(self, repeats: Iterable[Repeatability]) -> None:
        words = self._words
        self._print_page()
        for key, (name, text) in self._remarks.items():
            count = self._times[key]
            who = words.sentence("such_as", name=name, count=count) if count > 1 else name
            self._print(Text.assemble((f"{who}: ", "bold"), key[0], text))
        for result in repeats:
            self._print(Text(words.repeatability(result), "" if result.repeatable else "yellow"))
        if self._extrapolated:
            self._print(Text(words.labels["extrapolated"], "dim"))
        if self._verdicts.total() > 1:
            counts = (
                Text(f"{words.verdicts[verdict]}: {self._verdicts[verdict]}", _STYLES[verdict])
                for verdict in URGENCY
                if self._verdicts[verdict]
            )
            self._print(Text("   ").join(counts))

    def _remember_remarks(self, diagnosis: Diagnosis) -> None:
        remarks = {("", note.key): note for note in diagnosis.notes}
        if diagnosis.verdict != Verdict.MEASURE_AGAIN:
            for reason in diagnosis.reasons.values():
                codes = [
                    code for code, other in diagnosis.reasons.items() if other.key == reason.key
                ]
                which = (
                    "" if diagnosis.verdict == Verdict.UNCLASSIFIED else f" ({', '.join(codes)})"
                )
                remarks[f"{self._words.states['unclassified']}{which}. ", reason.key] = reason
        for key, message in remarks.items():
            self._times[key] += 1
            if key not in self._remarks:
                self._remarks[key] = printable(diagnosis.curve.id), self._words.message(message)

    def _print_page(self) -> None:
        if not self._page:
            return
        self._console.print(self._table())
        self._console.print()
        for diagnosis in self._page:
            if diagnosis.findings or diagnosis.shortfalls:
                self._print(Text(printable(diagnosis.curve.id), "bold"))
            for finding in diagnosis.findings:
                name = f"{finding.condition} {self._words.conditions[finding.condition]}. "
                self._print(
                    Text.assemble((name, _STYLES[diagnosis.verdict]), self._words.finding(finding)),
                    2,
                )
            for shortfall in diagnosis.shortfalls:
                lead = f"{self._words.labels['shortfall']}. ", _STYLES[diagnosis.verdict]
                self._print(Text.assemble(lead, self._words.message(shortfall)), 2)
        if any(diagnosis.findings or diagnosis.shortfalls for diagnosis in self._page):
            self._console.print()
        self._page = []

    def _table(self) -> Table:
        words = self._words
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
        table.add_column(words.labels["curve"], overflow="fold")
        table.add_column(words.labels["verdict"], no_wrap=True)
        table.add_column(words.labels["found"], overflow="fold")
        percents = (f"{words.labels[name]} %" for name in ("lost", "performance_short"))
        for heading in (*_COLUMNS.values(), *percents):
            table.add_column(heading, justify="right", no_wrap=True)
        for diagnosis in self._page:
            table.add_row(
                Text(printable(diagnosis.curve.id)),
                Text(words.verdicts[diagnosis.verdict], _STYLES[diagnosis.verdict]),
                Text(" ".join(finding.condition for finding in diagnosis.findings)),
                *(Text(words.key_point(diagnosis.measured, name)) for name in _COLUMNS),
                Text(words.loss(diagnosis, diagnosis.power_lost_pct)),
                Text(words.performance_briefly(diagnosis)),
            )
        return table

    def _print(self, text: Text, indent: int = 0) -> None:
        if self._console.is_terminal:
            self._console.print(Padding.indent(text, indent))
        else:
            self._console.print(Text(" " * indent) + text, soft_wrap=True)
