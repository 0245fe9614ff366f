"""The files that this release puts into a project."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the pipeline's files; in a checkout they lie at its root.
TEMPLATE = _PACKAGE / "template" if (_PACKAGE / "template").is_dir() else _PACKAGE.parents[1]
PIPELINE, PARAMS = "dvc.yaml", "params.yaml"
IGNORE_LISTS = (".gitignore", ".dvcignore", ".dvc/.gitignore")
_GUIDES = ("data/raw/iv/README.md", "data/raw/el/README.md")
_NOT_COPIED = {"__pycache__", "template", ".DS_Store"}


def template_files(profile: str | None = None) -> dict[str, bytes]:
    """The library, the stages' scripts and the guides, by their paths in a project."""
    files = {name: (TEMPLATE / name).read_bytes() for name in _GUIDES}
    if profile and (own_stages := TEMPLATE / "profiles" / profile / "stages.yaml").is_file():
        files[f"{profile}/{PIPELINE}"] = own_stages.read_bytes()
    for source, target in ((TEMPLATE / "stages", "stages"), (_PACKAGE, "src/pvtriage")):
        for file in sorted(source.rglob("*")):
            inside = file.relative_to(source)
            if file.is_file() and _NOT_COPIED.isdisjoint(inside.parts):
                files[f"{target}/{inside.as_posix()}"] = file.read_bytes()
    return files
