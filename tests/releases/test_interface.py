"""Whatever a release offered is still offered."""

import json

from tests.releases.interface import interface


def test_no_flag_key_field_or_name_has_gone(release):
    then, now = json.loads((release / "interface.json").read_bytes()), interface()
    assert all(then.values())
    assert [name for kind in then for name in then[kind] if name not in now[kind]] == []
