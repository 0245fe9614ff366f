"""A project's Python files, read as syntax trees and never run."""

import ast
from collections.abc import Iterator
from pathlib import Path


class Code:
    """The modules under `src/` and `stages/`, by their dotted names."""

    def __init__(self, project: Path) -> None:
        self.files = {
            ".".join(file.relative_to(top).with_suffix("").parts).removesuffix(".__init__"): file
            for top, folder in ((project / "src", "."), (project, "stages"))
            for file in sorted((top / folder).rglob("*.py"))
            if not file.name.startswith(".")
        }
        self.trees = {name: _parsed(file) for name, file in self.files.items()}
        self.imports = {name: set(self._named(name)) & self.files.keys() for name in self.files}

    def reached_from(self, module: str) -> set[str]:
        """The module and all that it imports, however indirectly."""
        found, waiting = set(), [module]
        while waiting:
            if (name := waiting.pop()) not in found:
                found.add(name)
                waiting += self.imports[name]
        return found

    def _origin(self, statement: ast.ImportFrom, module: str) -> str:
        """The module that a statement in `module` imports from, even a relative one."""
        package = module if self.files[module].stem == "__init__" else module.rpartition(".")[0]
        above = package.rsplit(".", statement.level - 1)[0] if statement.level else ""
        return ".".join(filter(None, [above, statement.module]))

    def _named(self, module: str) -> Iterator[str]:
        for node in ast.walk(self.trees[module]):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                origin = self._origin(node, module)
                for alias in node.names:
                    inner = f"{origin}.{alias.name}"
                    yield inner if inner in self.files else origin


def _parsed(file: Path) -> ast.Module:
    try:
        return ast.parse(file.read_bytes())
    except (SyntaxError, ValueError):
        # It must stop only the stages that import it, and Python will then name the line.
        return ast.Module([ast.Assert(ast.Constant(file.read_bytes()))], [])
