import os
import shutil
import stat
import subprocess
from dataclasses import replace

import cv2
import numpy as np
import pandas as pd
import pytest
import rdata
from click.testing import CliRunner

from pvtriage.cli.data import data
from pvtriage.datasets.fetch import checks, download
from pvtriage.datasets.fetch.catalogue import CATALOGUE
from pvtriage.datasets.fetch.fetch import fetch
from pvtriage.errors import InputError
from pvtriage.evaluation.iv.measured_page import score_table, write_figures
from pvtriage.evaluation.iv.measured_scores import benchmark

LEGEND = "ListOfClassesAndColorCodes_20221008.csv"
PICTURES = [
    f"el_{kind}_{split}/ARTS_0000{number}_r1_c1.png"
    for kind in ("images", "masks")
    for number, split in enumerate(("train", "val", "test"))
]
LATER = [f"el_{kind}_train/CSIR_00030_r11_c1_rf.png" for kind in ("images", "masks")]
EXTRAS = [
    *LATER,
    "el_images_train/12-ARTS_00001_r1_c1.png",
    "el_images_train/removed_padding/ARTS_00001_r1_c1_no_padding.png",
]


def git(folder, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
    return subprocess.check_output(["git", *identity, *arguments], cwd=folder, text=True).strip()


def publish(repository, published):
    """Commit the folder, then move on from that commit, as upstream does."""
    git(repository, "init", "--quiet")
    git(repository, "config", "uploadpack.allowFilter", "true")
    git(repository, "add", ".")
    git(repository, "commit", "--quiet", "-m", "Pinned")
    commit = git(repository, "rev-parse", "HEAD")
    git(repository, "rm", "--quiet", "-r", "--cached", ".")
    git(repository, "commit", "--quiet", "-m", "Later")
    return replace(published, repository=repository.as_uri(), commit=commit)


def files_in(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*.*"))


@pytest.fixture
def copy(tmp_path):
    folder = tmp_path / "upstream/dataset/ESCDD"
    for number, name in enumerate(PICTURES + EXTRAS):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        cv2.imwrite(folder / name, np.eye(16, k=number, dtype=np.uint8))
    (folder / LEGEND).write_text("Desc,Label\nbckgnd,0\ncrack,1\n")
    return folder


@pytest.fixture
def escdd(copy):
    return publish(copy.parents[1], CATALOGUE["escdd"])


@pytest.mark.parametrize("digits", [8, 40])
def test_only_the_real_images_of_the_pinned_commit_arrive(escdd, copy, tmp_path, digits):
    remarks = fetch(replace(escdd, commit=escdd.commit[:digits]), tmp_path / "out")
    assert files_in(tmp_path / "out/escdd") == sorted(
        [LEGEND, *PICTURES, *(f"later/{name}" for name in LATER)]
    )
    assert "el_images_test holds 1 images of 71 published." in remarks
    shutil.rmtree(tmp_path / "out/escdd/later")  # as the first release left it
    assert "later holds 1 images of 117 published." in fetch(escdd, tmp_path / "out")
    shutil.rmtree(copy.parents[1])
    assert fetch(escdd, tmp_path / "out")[0] == "already here."


def test_an_interrupted_download_resumes(escdd, tmp_path, monkeypatch):
    written, write = [], download.write_bytes

    def failing_once(content, path):
        written.append(path)
        if len(written) == 4:
            raise KeyboardInterrupt
        write(content, path)

    monkeypatch.setattr(download, "write_bytes", failing_once)
    monkeypatch.setattr(download, "_BATCH", 2)
    with pytest.raises(KeyboardInterrupt):
        fetch(escdd, tmp_path / "out")
    assert not (tmp_path / "out/escdd").exists()
    clone = tmp_path / "out/.unfinished/escdd/git"
    stored = git(clone, "cat-file", "--batch-all-objects", "--batch-check")
    assert stored.count("blob") == 4
    fetch(escdd, tmp_path / "out")
    assert len(written) == len(files_in(tmp_path / "out/escdd")) + 1


def test_gits_read_only_packs_are_removed_as_windows_needs(escdd, tmp_path, monkeypatch):
    unlink = os.unlink

    def as_on_windows(path, *, dir_fd=None):
        if not os.stat(path, dir_fd=dir_fd).st_mode & stat.S_IWRITE:
            raise PermissionError(path)
        unlink(path, dir_fd=dir_fd)

    monkeypatch.setattr(os, "unlink", as_on_windows)
    fetch(escdd, tmp_path / "out")
    assert not (tmp_path / "out/.unfinished/escdd").exists()


def test_ucfs_photographs_come_out_of_their_daily_folders(tmp_path):
    names = [f"20180724_120000_AXITEC_AL295-M_2617127550{n}_0PA-NO_s_A_V.jpg" for n in (404, 699)]
    day = tmp_path / "upstream/data/EL_DSLR_CMOS/20180724"
    day.mkdir(parents=True)
    for name in names:
        cv2.imwrite(day / name, np.eye(16, dtype=np.uint8) * 200)
    ucf = publish(tmp_path / "upstream", CATALOGUE["ucf-el"])
    with pytest.raises(InputError, match="1 of 66 photographs"):
        fetch(ucf, tmp_path / "out")
    fetch(replace(ucf, check=checks.photographs(1)), tmp_path / "out")
    assert files_in(tmp_path / "out/el-modules/ucf") == names[:1]


def test_the_iv_benchmark_runs_on_what_a_download_gives(
    tmp_path, sound_curve, shaded_curve, caplog
):
    sweeps = [sound_curve(950, heat, 60) for heat in (20, 35, 50)] + [shaded_curve(1, 1, 0.5)]
    rows = [
        {
            "tmst": 1551441600.0 + 86400 * day + 60 * minute,
            "ivdf": "V*I#" + "#".join(map("{}*{}".format, curve.voltage, curve.current)),
            "modt": float(curve.temperature),
            "poa": curve.irradiance if minute < 3 else 1200.0,
            "isc": curve.current[0],
            "voc": curve.voltage[-1],
            "pmp": (curve.voltage * curve.current).max(),
            "vmp": curve.voltage[(curve.voltage * curve.current).argmax()],
        }
        for day in (0, 1)
        for minute, curve in enumerate(sweeps)
    ]
    for folder in ("sunsvoc/data", "sandia/tests/data"):
        (tmp_path / folder).mkdir(parents=True)
    table = pd.DataFrame(rows).astype({"ivdf": object})
    rdata.write_rda(tmp_path / "sunsvoc/data/df_wbw.rda", {"df_wbw": table})
    small = (
        ",".join(map(str, each)) for each in (sweeps[0].voltage * 0.57, sweeps[0].current * 0.9)
    )
    sandia = "7,7,17,21,950,20,950\n{}\n{}\n".format(*small)
    (tmp_path / "sandia/tests/data/PVsyst_demo.csv").write_text(107 * sandia)
    for name, check in {
        "sandia": checks.texts({"PVsyst_demo.csv": checks.text_digest((107 * sandia).strip())}),
        "sunsvoc": checks.column(
            "df_wbw.csv", "ivdf", checks.text_digest("\n".join(table["ivdf"]))
        ),
    }.items():
        fetch(replace(publish(tmp_path / name, CATALOGUE[name]), check=check), tmp_path / "out")

    result = benchmark(tmp_path / "out/iv", "test", None, seed=0)
    write_figures(result, tmp_path / "plots")
    assert result.scores["sunsvoc"]["curves"] == {"smooth": 3, "step1": 1}
    assert result.scores["sunsvoc_rated"]["rules"] == {"faulty": 0, "sound_in_good_light": 1}
    assert "UCF curves are left out" in score_table(result.scores)
    assert "UCF curves are left out" in caplog.text


def test_a_missing_commit_says_what_to_do(escdd, tmp_path):
    with pytest.raises(InputError, match="--from DIR"):
        fetch(replace(escdd, commit="1" * 40), tmp_path / "out")


def test_r_data_becomes_the_csv(tmp_path):
    curves = ["V*I#0*1#2*0#", "V*I#0*2#3*0#"]
    table = pd.DataFrame({"tmst": [1551441028.0, 1551441628.0], "ivdf": np.array(curves, object)})
    (tmp_path / "upstream/data").mkdir(parents=True)
    rdata.write_rda(
        tmp_path / "upstream/data/df_wbw.rda", {"df_wbw": table.astype({"ivdf": object})}
    )
    sunsvoc = publish(tmp_path / "upstream", CATALOGUE["sunsvoc"])
    with pytest.raises(InputError, match="differs from the published"):
        fetch(sunsvoc, tmp_path / "out")
    assert not (tmp_path / "out/iv").exists()
    check = checks.column("df_wbw.csv", "ivdf", checks.text_digest("\n".join(curves)))
    fetch(replace(sunsvoc, check=check), tmp_path / "out")
    lines = (tmp_path / "out/iv/sunsvoc/df_wbw.csv").read_text().splitlines()
    assert lines[:2] == ["tmst,ivdf", f"2019-03-01T11:50:28Z,{curves[0]}"]


def command(*arguments):
    return CliRunner().invoke(data, ["fetch", *map(str, arguments)])


def test_the_command_takes_a_local_copy_shows_terms_and_names_damage(copy, tmp_path):
    result = command("escdd", "--from", copy, "--out", tmp_path / "out")
    assert result.exit_code == 0
    assert "CC BY-NC-SA" in result.stdout
    assert files_in(tmp_path / "out/escdd") == sorted([LEGEND, *PICTURES])

    (copy / PICTURES[-1]).unlink()
    result = command("escdd", "--from", copy, "--out", tmp_path / "other")
    assert result.exit_code == 1
    assert PICTURES[-1] in result.stderr
    assert not (tmp_path / "other").exists()


def test_wrong_calls_are_explained(tmp_path):
    assert command("escd").exit_code == 2
    assert all(name in command("--help").stdout for name in CATALOGUE)
    assert "Pass --from DIR" in command("ucf", "--out", tmp_path).stderr


def test_the_published_curves_pass_with_any_line_ends_but_not_changed(shared_data, tmp_path):
    fetch(CATALOGUE["ivcurves"], tmp_path, shared_data)
    path = tmp_path / "iv/ivcurves/case1.csv"
    path.write_text(path.read_text(), newline="\r\n")
    assert fetch(CATALOGUE["ivcurves"], tmp_path, tmp_path) == []
    path.write_text(path.read_text().replace("300", "301", 1))
    with pytest.raises(InputError, match="differs"):
        fetch(CATALOGUE["ivcurves"], tmp_path, tmp_path)
