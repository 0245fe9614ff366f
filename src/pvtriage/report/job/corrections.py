"""A person's corrections, as data and as sentences."""

from collections.abc import Iterable
from typing import Any

from pvtriage.job.corrections import Applied, Conditions, Correction, Signature, State
from pvtriage.report.el.wording import PhotographWording
from pvtriage.report.iv.wording import CurveWording
from pvtriage.report.job.wording import JobWording
from pvtriage.report.text import printable


def correction_records(history: Iterable[Applied], language: str) -> list[dict[str, Any]]:
    """One measurement's corrections that are in force or set aside.

    Those that only confirm a cell are left out.
    """
    shown = (each for each in history if each.state not in (State.REPLACED, State.UNDONE))
    return [correction_record(each, language) for each in shown if not each.correction.confirms]


def correction_record(applied: Applied, language: str) -> dict[str, Any]:
    made, state = applied
    change, said, words = made.change, made.change.said, JobWording(language)
    texts = [
        words.sentence("corrected", what=what_changed(made, language), **_signed(made.signature))
    ]
    return {
        "number": made.number,
        "kind": made.kind,
        "id": made.id,
        "state": str(state),
        "cell": change.cell and list(change.cell),
        "findings": said and list(said.findings),
        "share": said and said.share,
        "crack_mode": said and said.mode,
        **(
            change.hints.model_dump(mode="json")
            if change.hints
            else {"grid": None, "corners": None}
        ),
        **(change.conditions or Conditions()).model_dump(),
        "verdict": change.verdict,
        "dropped": change.drop,
        "was": list(made.was),
        **made.signature.model_dump(mode="json"),
        "undone": made.undone and made.undone.model_dump(mode="json"),
        "text": " ".join([*texts, state_of(applied, words)]).strip(),
    }


def state_of(applied: Applied, words: JobWording) -> str:
    """Empty for one that is in force."""
    undone = applied.correction.undone
    return words.words["states"][applied.state].format(**_signed(undone) if undone else {})


def what_changed(made: Correction, language: str) -> str:
    change, words, of_cells = made.change, JobWording(language), PhotographWording(language)
    if change.cell and change.said:
        now, was = (
            ", ".join(of_cells.findings.get(name, name).lower() for name in names or ["sound"])
            for names in (change.said.findings, made.was)
        )
        now += f", {words.exactly(100 * change.said.share)} %" if change.said.share else ""
        now = (
            of_cells.sentence("of_mode", what=now, modes=change.said.mode)
            if change.said.mode
            else now
        )
        key = "confirmed" if made.confirms else "repainted" if change.mask else "cell"
        return words.sentence(key, row=change.cell[0], column=change.cell[1], now=now, was=was)
    if change.hints and made.measured:
        now = "{}×{}".format(*made.measured.measures.shape)
        return words.sentence(
            "corners" if change.hints.corners else "grid", now=now, was=made.was[0]
        )
    if change.conditions:
        given = change.conditions.model_dump(exclude_none=True).items()
        return " ".join(words.sentence(name, value=words.exactly(value)) for name, value in given)
    verdicts = (of_cells if made.kind == "photograph" else CurveWording(language)).verdicts
    was, kind = verdicts[made.was[0]].lower(), words.words["kinds"][made.kind]
    if change.verdict:
        return words.sentence("verdict", kind=kind, now=verdicts[change.verdict].lower(), was=was)
    return words.sentence("dropped", kind=kind, was=was)


def _signed(signature: Signature) -> dict[str, str]:
    reason = printable(signature.reason).removesuffix(".")
    return {
        "by": printable(signature.by),
        "date": signature.at.date().isoformat(),
        "reason": reason,
    }
