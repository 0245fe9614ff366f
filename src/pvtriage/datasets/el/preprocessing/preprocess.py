"""Preprocessing a whole archive, and settling its splits before anything learns from it."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pvtriage.datasets.el.archive import read_cells, write_cells
from pvtriage.datasets.el.cells import FIXED_SPLIT, SHARES_MODULE, Annotation, Cell
from pvtriage.datasets.el.preprocessing.capture import Capture
from pvtriage.datasets.el.preprocessing.duplicates import find_duplicates, fingerprint
from pvtriage.datasets.el.preprocessing.leakage import Change, Member, place
from pvtriage.datasets.el.preprocessing.snr_and_contrast import contrast_improvement, peak_to_low
from pvtriage.datasets.el.preprocessing.standard_view import capture_snr, to_standard_view
from pvtriage.el.contrast import enhance
from pvtriage.errors import InputError, PvtriageError
from pvtriage.progress import track
from pvtriage.settings.el_data import Preprocess


class Quality(NamedTuple):
    id: str
    snr: float
    contrast_improvement: float
    peak_to_low: float
    peak_to_low_enhanced: float


@dataclass
class _Survey:
    """What a first pass learns, so that the second needs one image in memory at a time."""

    members: list[Member] = field(default_factory=list)
    fingerprints: list[np.ndarray] = field(default_factory=list)
    gained: dict[str, dict[str, Annotation]] = field(default_factory=lambda: defaultdict(dict))
    changes: list[Change] = field(default_factory=list)


def preprocess(
    ingested: Path,
    captures: dict[str, Capture],
    settings: Preprocess,
    out: Path,
    fill_splits: bool = False,
    guests: Collection[str] = (),
) -> tuple[list[Quality], list[Change]]:
    """Write `out`. Return each image's quality, and what was folded, moved or dropped."""
    survey = _survey(ingested, captures, settings)
    duplicates = find_duplicates(survey.fingerprints, settings.duplicate_correlation)
    placement = place(survey.members, duplicates, fill_splits, guests)
    qualities = []

    def cells() -> Iterator[Cell]:
        kept = read_cells(ingested, lambda record: record["id"] in placement.splits)
        for raw in track(kept, "Preprocessing", len(placement.splits)):
            capture = captures[raw.id]
            cell = to_standard_view(raw, capture, settings.cell_width)
            enhanced = enhance(cell.image, settings.clahe)
            gain = contrast_improvement(cell.image, enhanced)
            ratios = peak_to_low(cell.image), peak_to_low(enhanced)
            qualities.append(Quality(cell.id, capture_snr(raw.image, capture), gain, *ratios))
            shared = {SHARES_MODULE} if cell.id in placement.shares_module else set()
            yield replace(
                cell,
                split=placement.splits[cell.id],
                enhanced=enhanced,
                annotations=cell.annotations | survey.gained[cell.id],
                tags=cell.tags | shared,
            )

    write_cells(cells(), out)
    return qualities, survey.changes + placement.changes


def _survey(ingested: Path, captures: dict[str, Capture], settings: Preprocess) -> _Survey:
    survey, problems = _Survey(), []
    first_with: dict[bytes, Member] = {}
    # Corrected pre-labels come last, so that they join their originals and not the reverse.
    originals = read_cells(ingested, lambda record: not captures[record["id"]].prepared)
    corrections = read_cells(ingested, lambda record: captures[record["id"]].prepared)
    for raw in track(chain(originals, corrections), "Looking for duplicates", len(captures)):
        try:
            cell = to_standard_view(raw, captures[raw.id], settings.cell_width)
        except InputError as problem:
            problems.append(str(problem))
            continue
        member = Member(cell.id, cell.source, cell.module, cell.split, FIXED_SPLIT in cell.tags)
        first = first_with.setdefault(hashlib.sha256(cell.image.tobytes()).digest(), member)
        # The same pixels again are one more annotation of that cell: a correction, for one.
        if first is not member and cell.grade is None and _may_join(member, first):
            gained = {f"{name}/{cell.id}": each for name, each in cell.annotations.items()}
            survey.gained[first.id].update(gained)
            survey.changes.append(Change("folded", cell.id, f"the same pixels as {first.id}"))
        else:
            survey.members.append(member)
            survey.fingerprints.append(fingerprint(cell.image, settings.cell_width))
    if problems:
        raise PvtriageError("\n  ".join(["some EL images cannot be preprocessed:", *problems]))
    return survey


def _may_join(member: Member, first: Member) -> bool:
    return not member.fixed or (first.fixed and member.split == first.split)
