"""A JSON file as tables: an object's arrays are columns, and its other values notes above them."""

import json
import re
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from typing import Any

from pvtriage.decoding import read_text
from pvtriage.errors import InputError
from pvtriage.iv.readers.names import FACTS, Meaning, Quantity, meaning_of
from pvtriage.iv.readers.numbers import as_text

Rows = list[list[str]]
_LARGEST = 64 << 20  # bytes; the whole file is held in memory, at many times its size


def tables_in_json(path: Path, encoding: str | None) -> list[tuple[str, Rows]]:
    if path.stat().st_size > _LARGEST:
        raise InputError(path, f"JSON of over {_LARGEST >> 20} MB. Save the curves as CSV.")
    try:
        # With commas between them, the objects of a file that has one a line are a list.
        objects = re.sub(r"\}\s*\n(?=\{)", "},\n", read_text(path, encoding))
        content = json.loads(f"[{objects}]")
        return list(_tables("", content[0] if len(content) == 1 else content, []))
    except (ValueError, RecursionError) as error:
        raise InputError(path, f"not valid JSON ({error}). Export it again.") from None


def _tables(name: str, node: Any, inherited: Rows) -> Iterator[tuple[str, Rows]]:
    if isinstance(node, list) and node:
        if all(isinstance(item, list) and _is_flat(item) for item in node):
            yield name, inherited + [[*map(as_text, item)] for item in node]
        elif all(isinstance(item, dict) and _is_flat(item.values()) for item in node):
            keys = list(node[0])
            yield name, [*inherited, keys, *([as_text(row.get(k)) for k in keys] for row in node)]
        else:
            for position, item in enumerate(node, start=1):
                yield from _tables(str(position), item, inherited)
    elif isinstance(node, dict):
        own = [[key, as_text(value)] for key, value in node.items() if _is_flat([value])]
        name = next((text for key, text in own if meaning_of(key).quantity == Quantity.LABEL), name)
        # Key points further away are often the nameplate's, so only the object's own count.
        stated = [row for row in _values(node, "") if meaning_of(row[0]).quantity in FACTS]
        inherited = stated + inherited
        arrays = {key: array for key, value in node.items() if (array := _array(value))}
        if len(arrays) > 1:
            points = ([*map(as_text, values)] for values in zip_longest(*arrays.values()))
            yield name, [*own, *inherited, list(arrays), *points]
        for key in (key for key in node if key not in arrays):
            yield from _tables(key if len(node) > 1 and not own else name, node[key], inherited)


def _is_flat(values: Any) -> bool:
    return not any(isinstance(value, list | dict) for value in values)


def _array(value: Any) -> list[Any]:
    if isinstance(value, dict) and all(map(str.isdigit, value)):  # as pandas writes a column
        value = list(value.values())
    return value if isinstance(value, list) and _is_flat(value) else []


def _values(node: dict[str, Any], prefix: str) -> Iterator[list[str]]:
    """An object's keys and values, with those of inner objects that hold no points.

    One such is "ambient": {"temperature": 21}.
    """
    for key, value in node.items():
        if _is_flat([value]):
            yield [f"{prefix} {key}".strip(), as_text(value)]
        elif isinstance(value, dict) and not any(isinstance(v, list) for v in value.values()):
            yield from _values(value, prefix if meaning_of(key) == Meaning() else key)
