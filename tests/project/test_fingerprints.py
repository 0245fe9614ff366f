import pytest

from pvtriage.files import write_text
from pvtriage.project.fingerprints import FOLDER, write_fingerprints

FILES = {
    "stages/one.py": "from pvtriage import near",
    "stages/two.py": "import pvtriage.other",
    "src/pvtriage/near.py": "def load():\n    from .far import limit",
    "src/pvtriage/far.py": "def limit():\n    return 1",
    "src/pvtriage/other.py": "",
    "src/pvtriage/models/networks/net.py": "from pvtriage.other import *",
}


def fingerprints(project, files):
    for name, text in files.items():
        write_text(text, project / name)
    write_fingerprints(project)
    return {name: (project / FOLDER / name).read_bytes() for name in ("one", "two", "networks/net")}


@pytest.mark.parametrize(
    ("module", "text", "changed"),
    [
        ("far", '"""Far."""\ndef limit( ):\n  """Why."""\n  return (1)  # one\n', []),
        ("far", "def limit():\n    return 0", ["one"]),
        ("far", "def limit():\n    return True", ["one"]),
        ("far", "def limit(:", ["one"]),
        ("other", "X = 1", ["two", "networks/net"]),
        ("unused", "X = 1", []),
    ],
)
def test_a_fingerprint_follows_the_meaning_of_all_that_is_imported(tmp_path, module, text, changed):
    before = fingerprints(tmp_path, FILES)
    after = fingerprints(tmp_path, {f"src/pvtriage/{module}.py": text})
    assert [name for name in before if before[name] != after[name]] == changed
