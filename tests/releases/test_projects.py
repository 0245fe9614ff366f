"""A release's project is updated, and all that its owner put in stays."""

import subprocess
import sys

import pytest
import yaml

from pvtriage.project.template import TEMPLATE, template_files
from pvtriage.project.update import update_project
from pvtriage.settings.base import leaves
from tests.fixtures.releases import ARCHIVES

GONE = "src/pvtriage/models/segmenter.py"
NETWORK = """
from pvtriage.models.networks.blocks import double_conv
from pvtriage.models.networks.unet import UNet
from pvtriage.settings.segmentation import Network

def build(settings: Network, classes):
    return UNet(settings.widths, classes, double_conv, double_conv)
"""
SCRIPT = """
from pvtriage.el.segmenter import Segmenter

def main():
    print(Segmenter.__name__)
"""
STAGE = """stages:
  # Counts my cells.
  count:
    cmd: python -m stages count
    deps:
      - src/pvtriage/models/segmenter.py
      - data/el/dataset.zip
"""


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def python(project, *arguments):
    call = [sys.executable, *arguments]
    return subprocess.run(call, cwd=project, check=True, capture_output=True, text=True).stdout


def test_an_untouched_project_gets_our_files_and_no_others(old_project):
    notes = update_project(old_project)
    code = {
        file.relative_to(old_project).as_posix(): file.read_bytes()
        for folder in ("src", "stages", "data/raw")
        for file in (old_project / folder).rglob("*")
        if file.is_file()
    }
    assert code == template_files()
    assert (old_project / "dvc.yaml").read_bytes() == (TEMPLATE / "dvc.yaml").read_bytes()
    assert not list(old_project.rglob("*.yours"))
    assert [file.parent.name for file in old_project.rglob(".gitkeep")] == ["iv"]
    assert notes
    assert update_project(old_project) == []


def test_values_comments_stages_networks_and_scripts_stay(old_project):
    params = old_project / "params.yaml"
    code = GONE if (old_project / GONE).exists() else "data/code/count"
    edit(params, "seed: 42", "seed: 7 # my lucky number")
    edit(params, "    light_unet: model", "    light_unet: model\n    my_net: model")
    edit(old_project / "dvc.yaml", "stages:\n", STAGE.replace(GONE, code))
    (old_project / "src/pvtriage/models/networks/my_net.py").write_text(NETWORK)
    (old_project / "stages/count.py").write_text(SCRIPT)
    before = leaves(yaml.safe_load(params.read_bytes()))
    pipeline_before = (old_project / "dvc.yaml").read_text("utf-8")

    notes = update_project(old_project)

    assert (old_project / "stages/count.py").read_text() == SCRIPT
    assert before.items() <= leaves(yaml.safe_load(params.read_bytes())).items()
    assert "# my lucky number" in params.read_text("utf-8")
    pipeline = (old_project / "dvc.yaml").read_text("utf-8")
    assert "# Counts my cells." in pipeline
    stages = yaml.safe_load(pipeline)["stages"]
    assert stages.pop("count")["deps"] == ["data/code/count", "data/el/dataset.zip"]
    assert stages == yaml.safe_load((TEMPLATE / "dvc.yaml").read_bytes())["stages"]
    assert "dvc.yaml: kept your stage count." in notes or pipeline == pipeline_before
    assert python(old_project, "-m", "stages", "count") == "Segmenter\n"
    build = (
        "import sys; sys.path.insert(0, 'src'); from pvtriage.models.networks import my_net as m; "
        "print(type(m.build(m.Network(widths=[4, 4, 4, 4, 4]), 3)).__name__)"
    )
    assert python(old_project, "-c", build) == "UNet\n"


@pytest.mark.parametrize("old_project", ARCHIVES[:2], indirect=True, ids=["0.1", "0.2"])
def test_an_edited_file_of_ours_is_set_aside_when_it_goes(old_project):
    edit(old_project / GONE, "\n", "\n# mine\n")
    notes = update_project(old_project)
    assert "# mine" in (old_project / f"{GONE}.yours").read_text("utf-8")
    assert any(f"{GONE}.yours" in note for note in notes)
