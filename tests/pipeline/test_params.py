"""params.yaml, the profiles, and what dvc.yaml says of them."""

import re
from pathlib import Path

import pytest
import yaml

from pvtriage.errors import InputError
from pvtriage.project.profiles import profile_params
from pvtriage.settings.base import validate
from pvtriage.settings.pipeline import Params

ROOT = Path(__file__).parents[2]
PROFILES = sorted(file.stem for file in (ROOT / "profiles").glob("*.yaml"))
PIPELINE = yaml.safe_load((ROOT / "dvc.yaml").read_bytes())
STAGES = {name: stage.get("do", stage) for name, stage in PIPELINE["stages"].items()}


def test_params_yaml_is_valid_whatever_its_values():
    assert validate(Params, yaml.safe_load((ROOT / "params.yaml").read_bytes()), "params.yaml")


@pytest.mark.parametrize("profile", PROFILES)
def test_a_profile_is_valid_and_is_not_the_default(profile):
    default = validate(Params, profile_params(), "params.yaml")
    assert validate(Params, profile_params(profile), profile) != default


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("model.esp", 0.6, "model.esp is not a known key"),
        ("model.eps", "high", "model.eps is 'high', but it should be a valid number"),
        ("iv.fleet.modules", 0, "iv.fleet.modules is 0, but"),
        ("model.sampling.scheme", "mine", "model.sampling.scheme names mine. Choose from common"),
        ("model.sampling.focus.craks", 1, "model.sampling.focus names craks"),
        ("model.loss.class_weights.gridline", 2, "model.loss.class_weights names gridline"),
        ("el.models.unet", "model", "el.models names unet. Choose from attention_segnet"),
        ("el.models.pspnet", "recipes.psp", "el.models.pspnet names recipes.psp"),
        ("el.evaluation.headline", ["cracks"], "el.evaluation.headline names cracks"),
    ],
)
def test_a_wrong_parameter_is_named(key, value, message):
    params = holder = profile_params()
    *sections, last = key.split(".")
    for section in sections:
        holder = holder[section]
    holder[last] = value
    with pytest.raises(InputError, match=re.escape(f"params.yaml: {message}")):
        validate(Params, params, "params.yaml")


def script_of(name):
    return STAGES[name]["cmd"].split()[3]


@pytest.mark.parametrize("name", [name for name in STAGES if name != "code"])
def test_a_stage_watches_the_fingerprint_of_its_script(name):
    assert STAGES[name]["deps"][0] == f"data/code/{script_of(name)}"


@pytest.mark.parametrize("name", STAGES)
def test_a_stage_declares_the_parameters_it_reads(name):
    script = (ROOT / f"stages/{script_of(name).replace('.', '/')}.py").read_text("utf-8")
    declared = {key for key in STAGES[name].get("params", []) if "$" not in key}
    assert declared == set(re.findall(r'param\("(.+?)"', script))


def leaves(tree, prefix=""):
    for key, value in tree.items():
        nested = isinstance(value, dict) and value
        yield from leaves(value, f"{prefix}{key}.") if nested else [f"{prefix}{key}."]


def test_every_parameter_belongs_to_a_stage():
    params = profile_params()
    owned = {key for stage in STAGES.values() for key in stage.get("params", [])}
    owned |= set(re.findall(r"foreach: \$\{(.+?)}", (ROOT / "dvc.yaml").read_text("utf-8")))
    owned |= set(params["el"]["models"].values())  # el_train's ${item}
    prefixes = tuple(f"{key}." for key in owned)
    assert [key for key in leaves(params) if not key.startswith(prefixes)] == []
