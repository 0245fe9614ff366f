"""A batch as a plant: its folders, the power that it loses, and where to go first."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import NamedTuple

from pvtriage.iv.diagnosis.findings import URGENCY, Diagnosis, Key, Message, Verdict
from pvtriage.job.history import is_unnamed, latest, standing_of
from pvtriage.report.iv.results import Result, by_module
from pvtriage.report.iv.wording import CurveWording
from pvtriage.report.text import printable


class Visit(NamedTuple):
    result: Result  # the latest state of that string or module
    folder: str
    lost: float  # W


@dataclass(frozen=True)
class Part:
    """The whole plant or one folder. A module counts once in the watts, in its latest state."""

    name: str
    results: Sequence[Result]  # worst first
    verdicts: dict[Verdict, int]
    rated: float  # W at STC, of those that could be held against a datasheet, in known conditions
    given: float  # W of that, by their performance
    lost: float  # W, in the faulty ones
    visits: list[Visit]  # the faulty by their loss, then those to measure again
    unnamed: Sequence[Result]  # sweeps that may all be one module's, and are in none of the watts


def plant_of(ranked: Sequence[Result]) -> tuple[Part, list[Part]]:
    """The whole, and its folders by their loss. One folder is no division, and is left out."""
    names = _folder_names({result.file for result in ranked if result.file})
    folders = defaultdict(list)
    for result in ranked:
        folders[names.get(result.file, "")].append(result)
    parts = [_part(name, results, names) for name, results in folders.items() if len(folders) > 1]
    parts.sort(key=lambda part: (-part.lost, -len(part.visits), part.name))
    return _part("", ranked, names), parts


def _folder_names(files: set[Path]) -> dict[Path | None, str]:
    """Each file's folder, named from where the paths part.

    A tracer that makes a folder for each sweep divides no plant.
    """
    folders = {file: file.absolute().parent.parts for file in files}
    named_alike = all(parts[-1] in file.stem for file, parts in folders.items())
    if named_alike and len(set(folders.values())) == len(files):
        folders = {file: parts[:-1] for file, parts in folders.items()}
    levels = zip(*folders.values(), strict=False)
    shared = next((at for at, level in enumerate(levels) if len(set(level)) > 1), None)
    if shared is None:
        shared = min(map(len, folders.values()), default=1) - 1
    return {
        file: printable(PurePath(*parts[shared:]).as_posix()) for file, parts in folders.items()
    }


def _part(name: str, results: Sequence[Result], folders: dict[Path | None, str]) -> Part:
    rated, given, lost, visits = 0.0, 0.0, 0.0, []
    sharing = Counter(each.file for each in results if is_unnamed(each.diagnosis.curve))
    unnamed = []
    for sweeps in by_module(results):
        now = latest(sweeps, lambda each: standing_of(each.diagnosis))
        found, watts = now.diagnosis, _watts_lost(now.diagnosis)
        if found.verdict in (Verdict.FAULTY, Verdict.MEASURE_AGAIN):
            shown = watts if found.verdict == Verdict.FAULTY else math.nan
            visits.append(Visit(now, folders.get(now.file, ""), shown))
        if is_unnamed(found.curve) and sharing[now.file] > 1:
            unnamed.append(now)
            continue
        lost += watts
        if found.performance and not found.loss_is_least:
            rated += found.performance.rated
            given += found.performance.rated * found.performance.factor
    visits.sort(key=lambda visit: -visit.lost if visit.lost >= 0 else 1)
    counts = Counter(result.diagnosis.verdict for result in results)
    verdicts = {each: counts[each] for each in URGENCY}
    return Part(name, results, verdicts, rated, given, lost, visits, unnamed)


def _watts_lost(diagnosis: Diagnosis) -> float:
    """The loss at STC, if there is a datasheet.

    A small loss is measured more surely against the peers than against the datasheet.
    """
    if diagnosis.verdict != Verdict.FAULTY:
        return 0.0
    performance, peers = diagnosis.performance, diagnosis.peers
    large = any(shortfall.key == Key.POWER_MISSING for shortfall in diagnosis.shortfalls)
    if peers and math.isfinite(peers.pmp_pct) and not large:
        share = max(-peers.pmp_pct / 100, 0)
        return share * (performance.rated if performance else diagnosis.measured.pmp / (1 - share))
    if performance:
        return max(1 - performance.factor, 0) * performance.rated
    return sum(finding.power_lost for finding in diagnosis.findings if finding.power_lost > 0)


def headline(part: Part, words: CurveWording) -> str:
    """How many are faulty, what that costs, and what all give together."""
    faulty, total = part.verdicts[Verdict.FAULTY], len(part.results)
    key = "plant_rated" if part.rated else "plant_faulty"
    key = key if part.lost else "plant_count" if faulty else "plant_sound"
    lost = words.number(part.lost / 1000)
    sentences = [words.sentence(key, faulty=faulty, total=total, lost=lost)]
    if unsettled := total - faulty - part.verdicts[Verdict.SOUND]:
        sentences.append(words.sentence("plant_open", count=unsettled))
    if part.rated:
        rated, share = words.number(part.rated / 1000), 100 * part.given / part.rated
        sentences.append(words.sentence("plant_gives", rated=rated, share=words.number(share, 0)))
    if part.unnamed:
        files = sorted({printable(each.file.name) for each in part.unnamed if each.file})
        named = ", ".join([*files[:3], "…"] if len(files) > 3 else files)
        sentences.append(words.sentence("plant_unnamed", count=len(part.unnamed), files=named))
    return " ".join(sentences)


def warnings_of(results: Iterable[Result], words: CurveWording) -> list[str]:
    """What limits the whole survey: sensors in doubt, and weak light."""
    alike: dict[float, Message] = {}
    dim = 0
    for diagnosis, *_ in results:
        for note in diagnosis.notes:
            dim += note.key == Key.LOW_LIGHT
            if note.key == Key.PEERS_OFF_ALIKE:
                alike.setdefault(note.values["curves"], note)
    texts = [words.message(alike[size]) for size in sorted(alike, reverse=True)[:3]]
    return [*texts, words.sentence("plant_dim", count=dim)] if dim else texts


def to_look_for(diagnosis: Diagnosis, words: CurveWording) -> str:
    """The likely causes, or else the power that is missing."""
    causes = [finding.cause for finding in diagnosis.findings] or diagnosis.shortfalls
    return " ".join(dict.fromkeys(map(words.message, causes)))
