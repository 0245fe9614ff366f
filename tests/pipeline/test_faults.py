"""Wrong input, a killed stage and a full disk."""

import resource

import pytest

# Kills DVC and the stage just before the stage would put its last output in place.
KILL = """
import os, signal, sys

def kill(event, arguments):
    if event == "os.rename" and str(arguments[1]).endswith("check.txt"):
        os.killpg(0, signal.SIGKILL)

if "stages" in sys.orig_argv:
    sys.addaudithook(kill)
"""


def test_a_wrong_parameter_is_named_before_any_training(project):
    done = project.run("dvc exp run -S model.eps=1.5", succeeds=False)
    assert "params.yaml: model.eps is 1.5, but it should be less than or equal to 1" in done.stderr
    assert "Traceback" not in done.stderr
    assert "epoch" not in done.stderr


@pytest.mark.parametrize(
    ("stage", "file"), [("iv_ingest", "iv/roof 7.csv"), ("el_ingest", "el/roof/images/cell 7.png")]
)
def test_an_unreadable_file_is_named(project, stage, file):
    path = project.folder / "data/raw" / file
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(b"\x89PNG\x00 cut short")
    done = project.run(f"dvc repro {stage}", succeeds=False)
    assert f"data/raw/{file}" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_killed_stage_is_not_taken_for_finished(project, reproduced, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(KILL)
    project.run(
        "dvc repro --force el_ingest",
        succeeds=False,
        env={"PYTHONPATH": str(tmp_path)},
        start_new_session=True,
    )
    assert (project.folder / "data/el/ingested.zip").exists()
    assert project.run("dvc repro").stages == ["el_ingest"]
    assert project.locked() == reproduced.locked()


def test_a_full_disk_leaves_no_output(project):
    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    (project.folder / "data/el/ingested.zip").unlink()
    done = project.run("python -B -m stages el.ingest", succeeds=False, preexec_fn=fill_disk)
    assert "data/el/ingested.zip: could not be written (File too large)" in done.stderr
    assert "Traceback" not in done.stderr
    assert list((project.folder / "data/el").glob("*ingested*")) == []
