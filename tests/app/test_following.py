"""The page judges only the module that was corrected. That must equal judging the whole job."""

from pathlib import Path

import numpy as np
import pytest

from benchmarks.job_speed import drawn_measures
from pvtriage.app import job_views
from pvtriage.app.module_views import module_view
from pvtriage.app.server import create_app
from pvtriage.app.session import Session
from pvtriage.el.judge.findings import FINDINGS
from pvtriage.job.entries import Measured
from pvtriage.job.store import Store
from pvtriage.triage.live_job import LiveJob
from pvtriage.triage.measure import entry_for


@pytest.mark.parametrize("peers", [False, True])
def test_any_corrections(pvtriage, job, write_curve, sound_curve, shaded_curve, module_file, peers):
    rng, names = np.random.default_rng(int(peers)), "abcdef"
    curves = [shaded_curve(1, 1, 0.6), *[sound_curve()] * 5]
    files = [write_curve(f"{name}.csv", curve) for name, curve in zip(names, curves, strict=True)]
    pvtriage("iv", "diagnose", *files, "--module", module_file, "--out", job.folder)
    with Store(job.folder) as store:
        for name in names:
            measured = Measured(measures=drawn_measures(rng, 0.05))
            store.put([entry_for(Path(f"{name}.jpg"), measured=measured)])
    job.state(f"lot: {{size: 6, aql: 10}}\nlimits: {{peers: {peers}}}")
    session, made = Session(job.folder), []
    client = create_app(session, "secret", 80).test_client()

    def everything(live):
        views = [module_view(live, ("photograph", name)) for name in names]
        return job_views.tiles(live), views, live.lot, live.queue(50)

    for _ in range(16):
        cell, finding = rng.integers(1, 3, 2).tolist(), rng.choice([*FINDINGS, "sound"])
        choices = [
            *[{"kind": "photograph", "cell": cell, "findings": [finding]}] * 2,
            {
                "kind": rng.choice(["photograph", "curve"]),
                "verdict": rng.choice(["sound", "faulty"]),
            },
            {"kind": "curve", "conditions": {"irradiance": rng.choice([800.0, 1000.0, 1200.0])}},
        ]
        message = {"id": rng.choice([*names[:3]]), "by": "Ana"} | rng.choice(choices)
        if made and rng.random() < 0.25:
            message = made.pop(rng.integers(len(made)))
        answer = client.post("/secret/api/correct", json=message)
        assert answer.status_code == 200, answer.json
        if "undo" not in message:
            made.append(message | {"undo": answer.json["number"]})
        assert everything(session.live) == everything(LiveJob(job.folder))
