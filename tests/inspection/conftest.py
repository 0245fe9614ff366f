import json

import cv2
import numpy as np
import pytest
from click.testing import CliRunner

from benchmarks.module_photographs import Build, Camera, drawn_cell, laminate, photograph
from pvtriage.cli.main import main


@pytest.fixture(scope="session")
def shoot():
    """A drawn module with vertical busbars, and its corners. `change` edits the cells in place."""

    def shoot(rows, columns, *, cuts=1, busbars=4, mono=True, side=96, change=None, **rest):
        rng, build = np.random.default_rng(0), rest.pop("build", Build())
        cells = np.array(
            [
                drawn_cell(side, busbars, mono, rng)[row % cuts * side // cuts :][: side // cuts]
                * rng.normal(1, 0.04)
                for row, _ in np.ndindex(rows, columns)
            ]
        ).reshape(rows, columns, -1, side)
        if change:
            change(cells)
        sheet, margin = laminate(cells, build)
        box = np.array([margin, margin, sheet.shape[1] - margin, len(sheet) - margin])
        if rest.pop("neighbours", False):
            framed = np.pad(sheet, side // 8)
            box += np.tile([framed.shape[1] + side // 8, side // 8], 2)
            sheet = np.tile(framed, 3)
        return photograph(sheet, box, Camera(**{"side": rest.pop("pixels", 900), **rest}), rng)

    return shoot


@pytest.fixture(scope="session")
def small_modules(shoot):
    """Two by two cells, so that the network is quick. The crack is in row 2, column 1."""

    def crack(cells):
        path = np.array([(20, 30), (90, 110), (130, 140), (215, 230)])
        line = cv2.polylines(np.zeros((256, 256), np.float32), [path], False, 1, 2)
        cells[1, 0] *= 1 - 0.6 * cv2.GaussianBlur(line, (0, 0), 0.8)

    def darken(cells):
        cells[0, 1] *= 0.05

    changes = {"sound": None, "cracked": crack, "dark": darken}
    return {
        name: shoot(2, 2, side=256, change=change, angles=(8, -6, 3), noise=0.008).image
        for name, change in changes.items()
    }


@pytest.fixture
def photographs(small_modules, tmp_path):
    folder = tmp_path / "photographs"
    folder.mkdir()
    for name, image in small_modules.items():
        cv2.imwrite(str(folder / f"{name}.png"), image)
    return folder


@pytest.fixture(scope="session")
def pvtriage():
    """Runs the command; `objects` holds what --json printed, by id."""

    def run(*arguments):
        result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
        if "--json" in arguments:
            result.objects = {
                each["id"]: each for each in map(json.loads, result.stdout.splitlines())
            }
        return result

    return run
