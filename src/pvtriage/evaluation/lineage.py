"""Which stages of two runs were asked to do the same, going by their lock files."""

from collections.abc import Mapping
from functools import cache
from typing import Any

Stages = Mapping[str, Any]
_CODE = "data/code"  # the fingerprints are outputs, but they stand for source


def unchanged_stages(before: Stages, after: Stages) -> set[str]:
    """Those with the same code, parameters and data, as have all stages that they build on.

    Their inputs' hashes may still differ, since another machine rounds otherwise.
    """

    @cache
    def is_unchanged(name: str) -> bool:
        old, new = before.get(name), after[name]
        if old is None or any(old.get(key) != new.get(key) for key in ("cmd", "params")):
            return False
        was, now = ({dep["path"]: dep for dep in each.get("deps", ())} for each in (old, new))
        return was.keys() == now.keys() and all(
            was[path].get("md5") == now[path].get("md5") or is_remade(path) for path in now
        )

    def is_remade(path: str) -> bool:
        makers = [] if _within(path, _CODE) else makers_of(path, after)
        return bool(makers) and all(map(is_unchanged, makers))

    return set(filter(is_unchanged, after))


def makers_of(path: str, stages: Stages) -> list[str]:
    """The stages that write this file, the folder around it, or files in it."""
    return [
        name
        for name, stage in stages.items()
        if any(
            _within(path, out["path"]) or _within(out["path"], path)
            for out in stage.get("outs", ())
        )
    ]


def _within(path: str, folder: str) -> bool:
    return f"{path}/".startswith(f"{folder}/")
