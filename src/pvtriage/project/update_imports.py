"""Pointing the imports in a user's own scripts at where pvtriage's names now are."""

import ast
from collections.abc import Collection, Iterator
from pathlib import Path

from pvtriage.files import write_bytes
from pvtriage.project.code import Code


def follow_moved_names(project: Path, ours: Collection[str]) -> Iterator[str]:
    """Rewrite what has one new home, and name what has none. `ours` are this release's files."""
    code = Code(project)
    paths = {name: file.relative_to(project).as_posix() for name, file in code.files.items()}
    library = [name for name in paths if paths[name] in ours and name.startswith("pvtriage.")]
    for module in (name for name in paths if paths[name] not in ours):
        lines = code.files[module].read_bytes().splitlines(keepends=True)
        found = (node for node in ast.walk(code.trees[module]) if isinstance(node, ast.ImportFrom))
        for node in sorted(found, key=lambda each: (-each.lineno, -each.col_offset)):
            origin = code.origin(node, module)
            homes = [_home(code, library, origin, alias.name) for alias in node.names]
            if None in homes:
                yield f"{paths[module]}:{node.lineno}: imports a name that has gone from {origin}."
            elif set(homes) != {origin}:
                statement = "; ".join(
                    f"from {home} import {ast.unparse(alias)}"
                    for home, alias in zip(homes, node.names, strict=True)
                )
                _replace(lines, node, statement)
                write_bytes(b"".join(lines), code.files[module])
                yield f"{paths[module]}:{node.lineno}: now reads `{statement}`."


def _home(code: Code, library: list[str], origin: str, name: str) -> str | None:
    """The module to import `name` from, which was once `origin`."""
    if not origin.startswith("pvtriage.") or f"{origin}.{name}" in code.files:
        return origin
    if origin in code.files and (name == "*" or _mentions(code.trees[origin], name)):
        return origin
    homes = [each for each in library if name in code.top_names(each)]
    homes = homes or [each.rpartition(".")[0] for each in library if each.endswith(f".{name}")]
    shared = {home: len({*home.split(".")} & {*origin.split(".")}) for home in homes}
    likeliest = [home for home in homes if shared[home] == max(shared.values())]
    return likeliest[0] if len(likeliest) == 1 else None


def _mentions(tree: ast.Module, name: str) -> bool:
    return any(
        name in (getattr(node, "name", 0), getattr(node, "id", 0)) for node in ast.walk(tree)
    )


def _replace(lines: list[bytes], node: ast.stmt, statement: str) -> None:
    first, last = node.lineno - 1, (node.end_lineno or node.lineno) - 1
    before, after = lines[first][: node.col_offset], lines[last][node.end_col_offset :]
    lines[first : last + 1] = [before + statement.encode() + after]
