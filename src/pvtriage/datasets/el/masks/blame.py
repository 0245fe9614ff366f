"""Naming the annotation file that is at fault."""

import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from json import JSONDecodeError
from pathlib import Path
from xml.etree.ElementTree import ParseError

from pvtriage.errors import InputError


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Turn what a malformed annotation raises into an error that names its file."""
    try:
        yield
    except (JSONDecodeError, RecursionError) as error:
        raise InputError(path, f"not valid JSON ({error}). Mend it or export it again.") from None
    except KeyError as error:
        raise InputError(path, f"the entry {error} is missing. Export it again.") from None
    except (
        ArithmeticError,
        AttributeError,
        LookupError,
        OSError,
        ParseError,
        TypeError,
        ValueError,
        zlib.error,
    ) as error:
        raise InputError(path, f"cannot be read as an annotation: {error}.") from None
