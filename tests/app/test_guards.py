"""Who may ask the server, and for what. Flask's test client opens no socket."""

import socket
import urllib.error
import urllib.request
from importlib.resources import files
from string import Formatter

import pytest
import yaml

from benchmarks.browser import opened
from pvtriage.app import server
from pvtriage.app.session import Session

HERE = "http://127.0.0.1:8000"
CORRECTION = {"kind": "photograph", "id": "a", "by": "Ana", "cell": [1, 1], "findings": ["dark"]}


@pytest.fixture
def session(job):
    job.add("a")
    return Session(job.folder)


@pytest.fixture
def ask(session):
    client = server.create_app(session, "secret", 8000).test_client()
    return lambda path, method="GET", **more: client.open(
        path, method=method, **{"base_url": HERE} | more
    )


def test_the_command_serves_only_its_link_and_leaves_current_reports(job):
    job.add("a")
    with opened(job.folder) as link:
        assert link.startswith("http://127.0.0.1:")
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        assert b"pvtriage" in direct.open(link).read()
        with pytest.raises(urllib.error.HTTPError, match="403"):
            direct.open(link.rsplit("/", 2)[0])
        message = b'{"kind": "photograph", "id": "a", "by": "Ana", "verdict": "faulty"}'
        headers = {"Content-Type": "application/json"}
        direct.open(urllib.request.Request(f"{link}api/correct", message, headers))
    assert job.read("inspections.json")["modules"][0]["verdict"] == "faulty"


def test_a_port_that_is_taken(pvtriage, job):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = pvtriage("open", job.folder, "--port", taken.getsockname()[1])
    assert (result.exit_code, "--port" in result.stderr, job.folder.exists()) == (2, True, False)


@pytest.mark.parametrize(
    ("path", "more"),
    [
        ("/", {}),
        ("/api/modules", {}),
        ("/secre/api/modules", {}),
        ("/static/main.js", {}),
        ("/sécret/", {}),
        ("/secret/api/modules", {"base_url": "http://elsewhere.example:8000"}),
        ("/secret/api/modules", {"base_url": "http://127.0.0.1:8001"}),
        ("/secret/api/modules", {"headers": {"Origin": "http://elsewhere.example"}}),
        ("/secret/api/modules", {"headers": {"Origin": "null"}}),
    ],
)
def test_strangers_are_refused(ask, path, more):
    assert ask("/secret/api/modules", headers={"Origin": HERE}).json[0]["id"] == "a"
    assert ask(path, **more).status_code == 403
    assert (
        ask(path.replace("modules", "correct"), "POST", json=CORRECTION, **more).status_code == 403
    )


def test_nothing_outside_the_job_is_read_or_written(ask, job, tmp_path):
    (tmp_path / "private.yaml").write_text("max_cracked_share: 0.5")
    for name in ("../../x.csv", "/x.csv", "..\\..\\x.csv", "a/../../../x.csv", "..", "x\0.csv"):
        kept = ask("/secret/api/upload", "PUT", query_string={"name": name}, data=b"1").json["name"]
        assert (job.folder / "uploads" / kept).resolve().is_relative_to(job.folder / "uploads")
    (job.folder / "uploads/link").symlink_to(tmp_path)
    assert ask("/secret/api/upload?name=link/x.csv", "PUT", data=b"1").status_code == 400
    assert sorted(each.name for each in tmp_path.iterdir()) == ["job", "private.yaml"]

    for name in ("../../private.yaml", str(tmp_path / "private.yaml"), "link/private.yaml"):
        for route, message in (
            ("settle", {"contract": name}),
            ("settle", {"logo": name}),
            ("measure", {"files": [name]}),
        ):
            answer = ask(f"/secret/api/{route}", "POST", json=message)
            assert "not within the job" in answer.json["error"]
    for path in ("download/job.sqlite", "download/../job.yaml", "static/../server.py"):
        assert ask(f"/secret/{path}").status_code == 404


def test_uploads_are_limited_and_replace_nothing(ask, job, monkeypatch):
    names = [
        ask("/secret/api/upload?name=a.csv", "PUT", data=content).json["name"]
        for content in (b"one", b"two", b"one")
    ]
    assert names == ["a.csv", "a-2.csv", "a.csv"]
    monkeypatch.setattr(server, "LARGEST_UPLOAD", 10)
    assert ask("/secret/api/upload?name=b.csv", "PUT", data=b"x" * 11).status_code == 413
    assert {each.name: each.read_bytes() for each in (job.folder / "uploads").iterdir()} == {
        "a.csv": b"one",
        "a-2.csv": b"two",
    }


@pytest.mark.parametrize(
    ("route", "message", "cause"),
    [
        ("correct", CORRECTION | {"cell": [7, 1]}, "no cell 7,1"),
        ("correct", CORRECTION | {"findings": ["mouldy"]}, "mouldy"),
        ("correct", CORRECTION | {"by": " "}, "a name"),
        ("correct", CORRECTION | {"id": "b"}, "no longer"),
        ("correct", CORRECTION | {"verdict": "sound"}, "one cell"),
        ("correct", [], "Not saved"),
        ("settle", {"lot": {"size": 10, "aql": 2.6}, "particulars": {"site": "x"}}, "AQL"),
        ("settle", {"limits": {"max_cracked_share": 7}, "particulars": {"site": "x"}}, "cracked"),
        ("measure", {"files": ["a.csv"], "told": {"module": "No such module"}}, "No such module"),
    ],
)
def test_a_wrong_message_changes_nothing(ask, job, session, route, message, cause):
    before = (job.folder / "job.yaml").read_bytes(), ask("/secret/api/status").json
    answer = ask(f"/secret/api/{route}", "POST", json=message)
    assert (answer.status_code, cause in answer.json["error"]) == (400, True), answer.json
    assert ((job.folder / "job.yaml").read_bytes(), ask("/secret/api/status").json) == before


def test_job_yaml_keeps_what_its_user_wrote(ask, job):
    job.state("# Order 4711\ncustomer: Solar Park Ltd  # as on the order\nsite: Roof\n")
    ask("/secret/api/settle", "POST", json={"particulars": {"site": "no", "date": "12:30"}})
    text = (job.folder / "job.yaml").read_text()
    assert text.startswith("# Order 4711\ncustomer: Solar Park Ltd  # as on the order\n")
    assert yaml.safe_load(text) == {"customer": "Solar Park Ltd", "site": "no", "date": "12:30"}

    job.state("customer: [")
    assert "job.yaml" in ask("/secret/api/status").json["problem"]
    assert ask("/secret/api/settle", "POST", json={"particulars": {"site": "x"}}).status_code == 400
    assert (job.folder / "job.yaml").read_text() == "customer: ["


def test_both_languages_have_the_same_words():
    def outline(words):
        if isinstance(words, dict):
            return [(key, outline(each)) for key, each in words.items()]
        return sorted(name for _, name, _, _ in Formatter().parse(words) if name)

    english, spanish = (
        yaml.safe_load((files("pvtriage.app") / f"languages/{name}.yaml").read_bytes())
        for name in ("en", "es")
    )
    assert len(english.pop("keys")) == len(spanish.pop("keys"))
    assert outline(english) == outline(spanish)
