"""A project's dvc.yaml for this release, with its owner's stages, plots and comments."""

import re
import textwrap
from collections.abc import Collection
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from pvtriage.decoding import read_text, read_yaml
from pvtriage.errors import InputError
from pvtriage.project.fingerprints import FOLDER
from pvtriage.project.record import Record, digest, stage_digest
from pvtriage.project.template import PIPELINE, TEMPLATE


def updated_pipeline(
    project: Path, before: Record, files: Collection[str]
) -> tuple[bytes, list[str]]:
    """The file's new content, and what was changed. `files` are those of this release."""
    path, template = project / PIPELINE, (TEMPLATE / PIPELINE).read_bytes()
    content, notes = path.read_bytes(), [f"{PIPELINE}: has this release's stages."]
    if digest(content) == before.files[PIPELINE]:
        return template, notes
    own, sections, ours = _read(path), _blocks(template.decode()), yaml.safe_load(template)
    gone = before.files.keys() - {*files, PIPELINE}
    if digest(template) == before.files[PIPELINE] and not gone:
        return content, []
    own_sections = _blocks(read_text(path))
    stages = _blocks(_body(sections["stages"]))
    for name, block in _blocks(_body(own_sections["stages"])).items():
        original = before.stages.get(name)
        if stage_digest(own["stages"][name]) == original:
            continue
        if name in stages and stage_digest(ours["stages"][name]) != original:
            notes.append(f"{PIPELINE}: your version of the stage {name} was replaced.")
        else:
            stages[name] = _without_gone_files(block, own["stages"][name], gone)
            notes.append(f"{PIPELINE}: kept your stage {name}.")
    heading = sections["stages"].removesuffix(_body(sections["stages"]))
    sections["stages"] = heading + textwrap.indent("".join(stages.values()), "  ")
    # Plots and whatever else stands beside the stages are the user's to keep.
    sections |= {key: block for key, block in own_sections.items() if key != "stages"}
    return "".join(sections.values()).encode(), notes


def _read(path: Path) -> Any:
    pipeline = read_yaml(path)
    if not isinstance(pipeline, dict) or not isinstance(pipeline.get("stages"), dict):
        raise InputError(path, "has no stages, so nothing was updated. Restore it from git.")
    return pipeline


def _blocks(text: str) -> dict[str, str]:
    """The lines of each key of a mapping, with the comments above it, moved to the margin.

    A YAML library would tie those comments to the key before, and lose them with it.
    """
    lines, starts, depth, nodes = [f"{line}\n" for line in text.splitlines()], {}, 0, 0
    for event in yaml.parse(text):
        depth -= isinstance(event, yaml.CollectionEndEvent)
        if depth == 1 and isinstance(event, yaml.NodeEvent):
            nodes += 1  # keys and values take turns
            if nodes % 2 and isinstance(event, yaml.ScalarEvent) and event.start_mark:
                first, margin = event.start_mark.line, event.start_mark.column
                while first and lines[first - 1].strip()[:1] in ("", "#"):
                    first -= 1
                starts[event.value] = first
        depth += isinstance(event, yaml.CollectionStartEvent)
    spans = zip(starts, pairwise([*starts.values(), len(lines)]), strict=True)
    return {
        name: re.sub(rf"(?m)^ {{0,{margin}}}", "", "".join(lines[first:end]))
        for name, (first, end) in spans
    }


def _body(block: str) -> str:
    """What follows the line of a block's key."""
    return re.split(r"(?m)^[^#\s].*\n", block, maxsplit=1)[1]


def _without_gone_files(block: str, stage: Any, gone: Collection[str]) -> str:
    """A stage that watched files of ours that have gone watches its fingerprint instead."""
    script = re.search(r"-m stages (\S+)", str(stage.get("do", stage).get("cmd")))
    stand_in = f"{FOLDER}/{script[1]}" if script else "src/pvtriage"
    block = re.sub(r"[\w./-]+", lambda word: stand_in if word[0] in gone else word[0], block)
    lines = block.splitlines(keepends=True)
    listed = [number for number, line in enumerate(lines) if line.strip() == f"- {stand_in}"]
    return "".join(line for number, line in enumerate(lines) if number not in listed[1:])
