"""Whatever a release offered is still offered."""

import json
from pathlib import Path

from tests.releases.interface import interface


def test_no_flag_key_field_or_name_has_gone():
    now, kept = interface(), sorted(Path(__file__).parent.glob("*/interface.json"))
    assert len(kept) >= 3
    for file in kept:
        then = json.loads(file.read_bytes())
        assert all(then.values())
        assert [name for kind in then for name in then[kind] if name not in now[kind]] == [], file
