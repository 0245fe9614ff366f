"""One small file for each stage's script, which changes when the code that it runs does.

DVC can only watch files. Watching these, it reruns nothing for a comment, a docstring, or a module
that a stage does not import.
"""

import ast
import hashlib
from pathlib import Path
from typing import Any

from pvtriage.files import atomic_folder, write_text
from pvtriage.project.code import Code

FOLDER = "data/code"
# Networks are imported by name at run time, so each has a fingerprint of its own.
_ENTRIES = {"stages.": "", "pvtriage.models.networks.": "networks/"}


def write_fingerprints(project: Path) -> None:
    """A line for each module that a script or a network reaches: its digest and its name."""
    code = Code(project)
    digests = {
        name: hashlib.sha256(ascii(_meaning(tree)).encode()).hexdigest()[:16]
        for name, tree in code.trees.items()
    }
    with atomic_folder(project / FOLDER) as draft:
        for prefix, folder in _ENTRIES.items():
            for entry in (name for name in code.files if name.startswith(prefix)):
                lines = (f"{digests[name]} {name}\n" for name in sorted(code.reached_from(entry)))
                write_text("".join(lines), draft / f"{folder}{entry.removeprefix(prefix)}")


def _meaning(node: Any) -> Any:
    """A tree without its docstrings, and without the empty fields that each Python adds."""
    if isinstance(node, list):
        return [_meaning(each) for each in node if not _is_docstring(each)]
    if isinstance(node, ast.AST):
        fields = ((name, _meaning(value)) for name, value in ast.iter_fields(node))
        return type(node).__name__, [field for field in fields if field[1] not in (None, [])]
    return node


def _is_docstring(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
