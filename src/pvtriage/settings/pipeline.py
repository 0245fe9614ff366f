"""All of params.yaml, with the checks that reach across its sections."""

from collections.abc import Iterable
from pathlib import Path
from typing import Self

from pydantic import model_validator

from pvtriage.settings.adaptation import Adaptation
from pvtriage.settings.anomaly import AnomalyParams
from pvtriage.settings.base import Seed, Settings, SplitShares
from pvtriage.settings.diagnosis import DiagnosisSettings, Examples, Partition
from pvtriage.settings.el_classes import ClassMaps
from pvtriage.settings.el_data import Ingest, Merge, Prelabel, Preprocess, Synthesis
from pvtriage.settings.evaluation import Evaluation
from pvtriage.settings.fleet import FleetSettings
from pvtriage.settings.gadf import CropSettings, GadfSettings, SeriesLengths
from pvtriage.settings.generation import Generation
from pvtriage.settings.iv_classifiers import NetworkSettings, ThesisSettings
from pvtriage.settings.iv_reports import ReportSettings
from pvtriage.settings.segmentation import ANYWHERE, CELL_CORNER, Recipe
from pvtriage.settings.study import Study

_NETWORKS = Path(__file__).parents[1] / "models" / "networks"


def network_names() -> list[str]:
    """The files under networks/ that build a segmentation network. Importing them takes torch."""
    files = sorted(_NETWORKS.glob("*.py"))
    return [file.stem for file in files if "\ndef build(" in file.read_text("utf-8")]


class IvParams(Settings):
    fleet: FleetSettings
    split: SplitShares
    series: SeriesLengths
    gadf: GadfSettings
    crops: CropSettings
    thesis: ThesisSettings
    network: NetworkSettings
    diagnosis: DiagnosisSettings
    examples: Examples
    reports: ReportSettings
    benchmark: list[Partition]


class ElParams(Settings):
    ingest: Ingest
    classes: ClassMaps
    preprocess: Preprocess
    synthesize: Synthesis
    prelabel: Prelabel
    generate: Generation
    merge: Merge
    models: dict[str, str]
    int8: list[str]
    adapt: Adaptation | None = None
    evaluation: Evaluation
    studies: dict[str, Study]


class Params(Settings):
    seed: Seed
    model: Recipe
    recipes: dict[str, Recipe]
    iv: IvParams
    el: ElParams
    anomaly: AnomalyParams

    def all_recipes(self) -> dict[str, Recipe]:
        """Every recipe, by its dotted key."""
        others = {f"recipes.{name}": recipe for name, recipe in self.recipes.items()}
        return {"model": self.model, **others}

    @model_validator(mode="after")
    def _names_exist(self) -> Self:
        recipes, networks, maps = self.all_recipes(), network_names(), self.el.classes
        _require("el.models", self.el.models, networks)
        _require("el.int8", self.el.int8, self.el.models)
        for name, key in self.el.models.items():
            _require(f"el.models.{name}", [key], recipes)
        for key, recipe in recipes.items():
            _check_classes(key, recipe, maps)
        for name, study in self.el.studies.items():
            _require(f"el.studies.{name}.network", [study.network], networks)
            _require(f"el.studies.{name}.recipe", [study.recipe], recipes)
            for recipe in study.recipes(recipes[study.recipe]):
                _check_classes(f"el.studies.{name}", recipe, maps)

        scoring = self.el.evaluation
        classes = {name for scheme in maps.schemes for name in maps.classes(scheme)}
        _require("el.evaluation.defects", scoring.defects, classes)
        _require("el.evaluation.grading_classes", scoring.grading_classes, classes)
        _require("el.evaluation.headline", scoring.headline, {*classes, *scoring.groups})
        for name, members in scoring.groups.items():
            _require(f"el.evaluation.groups.{name}", members, classes)
        _require("el.prelabel.graded_defects", self.el.prelabel.graded_defects, classes)
        _require("el.generate.defects", self.el.generate.defects, classes)
        _check_anomaly_classes(self.anomaly, maps)
        return self


def _check_anomaly_classes(anomaly: AnomalyParams, maps: ClassMaps) -> None:
    _require("anomaly.truth.scheme", [anomaly.truth.scheme], maps.schemes)
    classes = maps.classes(anomaly.truth.scheme)
    _require("anomaly.truth.cracks", anomaly.truth.cracks, classes)
    _require("anomaly.truth.ignored", anomaly.truth.ignored, classes)
    _require("anomaly.selection.withheld", anomaly.selection.withheld, classes)


def _check_classes(key: str, recipe: Recipe, maps: ClassMaps) -> None:
    _require(f"{key}.sampling.scheme", [recipe.sampling.scheme], maps.schemes)
    classes = maps.classes(recipe.sampling.scheme)
    _require(f"{key}.sampling.focus", recipe.sampling.focus, [ANYWHERE, CELL_CORNER, *classes])
    _require(f"{key}.calibrate", recipe.calibrate, classes)
    if isinstance(recipe.loss.class_weights, dict):
        _require(f"{key}.loss.class_weights", recipe.loss.class_weights, classes)


def _require(key: str, names: Iterable[str], choices: Iterable[str]) -> None:
    known = sorted(choices)
    if strangers := [name for name in names if name not in known]:
        raise ValueError(f"{key} names {', '.join(strangers)}. Choose from {', '.join(known)}.")
