"""Running one trial: a stage of the pipeline, with some parameters changed."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import yaml

from benchmarks.papers.parts import Parts
from pvtriage.errors import PvtriageError
from pvtriage.files import write_text
from pvtriage.models.hardware import detect_hardware
from pvtriage.models.machine import machine_kind
from pvtriage.project.create import create_project
from pvtriage.project.template import PARAMS, TEMPLATE
from pvtriage.project.update import update_project
from pvtriage.settings.base import Seed, Settings, leaves, validate

PROFILE = "replication"
Params = dict[str, Any]
_CLASS_SCORES = ("precision", "recall", "f1", "iou", "median_iou", "median_recall")
_MAP_SCORES = ("p_auroc", "p_ap", "p_f1", "aupro", "a_pro")


class Trial(Settings):
    stage: str
    set: dict[str, Any] = {}  # by dotted keys

    def params(self, profile: Params, seed: int) -> Params:
        params = json.loads(json.dumps(profile))  # a copy in which no two keys share a value
        for key, value in {**self.set, "seed": seed}.items():
            *sections, last = key.split(".")
            _at(params, sections)[last] = value
        return params


class Plan(Settings):
    seeds: list[Seed]
    trials: dict[str, Trial]

    @classmethod
    def read(cls) -> Self:
        path = TEMPLATE / "profiles" / PROFILE / "trials.yaml"
        return validate(cls, yaml.safe_load(path.read_bytes()), path)


@dataclass(frozen=True)
class Workshop:
    """The project in which all trials run, so that they share its data and its checkpoints."""

    project: Path
    profile: Params

    @classmethod
    def open(cls, project: Path, profile: Params) -> Self:
        (update_project if project.exists() else create_project)(project, PROFILE)
        return cls(project, profile)

    def run(self, name: str, trial: Trial, seed: int, parts: Parts) -> None:
        params = trial.params(self.profile, seed)
        recipe = [trial.stage, trial.set, _recipe(trial.stage, params)]
        if parts.has(name, seed, recipe):
            return
        print(f"Trial {name}, seed {seed}", file=sys.stderr)
        write_text(yaml.safe_dump(params, sort_keys=False), self.project / PARAMS)
        path = f"{Path(sys.executable).parent}{os.pathsep}"
        done = subprocess.run(
            [sys.executable, "-m", "dvc", "repro", trial.stage],
            cwd=self.project,
            env=os.environ | {"PATH": path + os.environ["PATH"]},
        )
        if done.returncode:
            raise PvtriageError(f"The trial {name} failed with seed {seed}, as DVC says above.")
        parts.write(
            name,
            seed,
            recipe,
            machine=machine_kind(detect_hardware()),
            scores=self._scores(trial.stage, params["el"]["evaluation"]["headline"]),
        )

    def _scores(self, stage: str, headline: list[str]) -> dict[str, Any]:
        kind, _, name = stage.partition("@")
        file = {"el_evaluate": f"el/{name}", "anomaly_evaluate": f"anomaly/models/{name}"}
        path = self.project / "metrics" / f"{file.get(kind, 'iv/evaluation')}.json"
        found = json.loads(path.read_bytes())
        if kind == "el_evaluate":
            return leaves(_segmenter_scores(_trusted(found), headline))
        if kind == "anomaly_evaluate":
            variants = {key.partition("/")[2] or "map": _trusted(x) for key, x in found.items()}
            return leaves({key: _map_scores(masks) for key, masks in variants.items()})
        return leaves({key: each for key, each in found.items() if key not in ("network", "rules")})


def _at(params: Params, sections: list[str]) -> Any:
    for section in sections:
        params = params[section]
    return params


def _recipe(stage: str, params: Params) -> object:
    """The parameters that say how the stage's model is trained."""
    kind, _, name = stage.partition("@")
    if kind == "el_evaluate":
        return _at(params, params["el"]["models"][name].split("."))
    if kind == "anomaly_evaluate":
        anomaly = params["anomaly"]
        return anomaly["selection"], anomaly["budget"], anomaly["models"][name]
    return params["iv"]["fleet"], params["iv"]["thesis"]


def _trusted(scores: dict[str, Any]) -> dict[str, Any]:
    return next(iter(scores["masks"].values()))


def _segmenter_scores(masks: dict[str, Any], headline: list[str]) -> dict[str, Any]:
    return {
        **{key: masks[key] for key in ("label_origin", "images", "pixel_accuracy")},
        "mean": {key: masks["means"]["all"][key] for key in ("f1", "iou")},
        **{
            name: {key: masks["classes"][name][key] for key in _CLASS_SCORES}
            for name in headline
            if name in masks["classes"]
        },
    }


def _map_scores(masks: dict[str, Any]) -> dict[str, Any]:
    scores = {
        target: {key: masks[target][key] for key in ("images", *_MAP_SCORES)}
        for target in ("all_defects", "cracks")
    }
    return {"label_origin": masks["label_origin"], **scores}
