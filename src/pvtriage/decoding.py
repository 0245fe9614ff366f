"""The one place where the bytes of a user's file become text."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

import yaml
from charset_normalizer import from_bytes

from pvtriage.errors import InputError

# The first that fits is taken. Among all code pages, statistics go astray on a file of digits
# with one "°": they take it for Chinese, and valid UTF-8 for cp1252.
_ENCODINGS = ["utf_32", "utf_16", "utf_8", "cp1252", "latin_1"]
_SAMPLE = 1 << 20  # bytes
_LONGEST_LINE = 4 << 20  # four times a row of 20,000 points at full precision


def read_text(path: Path, encoding: str | None = None) -> str:
    """The file's text, with "\\n" for every kind of line end. Raises InputError."""
    with _opened(path, encoding) as file:
        return _unpadded(file.read())


def read_lines(path: Path, encoding: str | None = None) -> Iterator[str]:
    """The text of `read_text` a line at a time, for files that are too large to hold."""
    with _opened(path, encoding) as file:
        while line := file.readline(_LONGEST_LINE):
            if len(line) == _LONGEST_LINE:
                raise InputError(path, f"a line is longer than {_LONGEST_LINE >> 20} MB.")
            yield _unpadded(line).removesuffix("\n")


def read_yaml(path: Path) -> Any:
    """Plain data only. Raises InputError, also for a repeated key."""
    try:
        return yaml.load(read_text(path), _StrictLoader)
    except yaml.MarkedYAMLError as error:
        line = f" at line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(path, f"not valid YAML{line}: {error.problem}.") from None
    except (yaml.YAMLError, ValueError, LookupError, AttributeError, RecursionError) as error:
        # PyYAML lets through what Python raises on a value such as 2026-13-01.
        raise InputError(path, f"not valid YAML: {str(error).splitlines()[0]}.") from None


def _unpadded(text: str) -> str:
    """Loggers and DOS pad a file's end, and joined files keep their byte-order marks."""
    return text.replace("\0", "").replace("\x1a", "").replace("\ufeff", "")


@contextmanager
def _opened(path: Path, encoding: str | None) -> Iterator[TextIO]:
    try:
        with path.open(encoding=encoding or encoding_of(path), errors="replace") as file:
            yield file
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror}.") from None
    except (UnicodeError, LookupError):
        raise InputError(path, f"cannot be read in the encoding {encoding}.") from None


def encoding_of(path: Path) -> str:
    """The file's encoding, for a library that opens the file itself. Raises OSError."""
    with path.open("rb") as file:
        sample = file.read(_SAMPLE)
    end = len(sample)
    while len(sample) == _SAMPLE and not sample[end - 4 : end].isascii():
        end -= 4  # so that the sample does not end within a character
    matches = from_bytes(
        sample[:end], cp_isolation=_ENCODINGS, threshold=math.inf, preemptive_behaviour=False
    )
    encoding = min((match.encoding for match in matches), key=_ENCODINGS.index)
    return "utf_8_sig" if encoding == "utf_8" else encoding  # which reads it with a mark or none


class _StrictLoader(yaml.SafeLoader):
    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        mapping = super().compose_mapping_node(anchor)
        seen = set()
        for key in (key for key, _ in mapping.value if isinstance(key, yaml.ScalarNode)):
            if key.value in seen:
                problem = f"{key.value} is given twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(key.value)
        return mapping

    def construct_yaml_int(self, node: Any) -> Any:
        """060 cells are not 48, and the serial number 0071 is not 57: they stay text."""
        is_octal = re.fullmatch(r"0\d+", node.value)
        return node.value if is_octal else super().construct_yaml_int(node)


_StrictLoader.add_constructor("tag:yaml.org,2002:int", _StrictLoader.construct_yaml_int)
