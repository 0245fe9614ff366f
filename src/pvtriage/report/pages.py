"""The templates of the HTML pages, in which every text is escaped."""

import base64

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from pvtriage.report.text import printable, unbroken

TEMPLATES = Environment(
    loader=PackageLoader("pvtriage.report"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.filters |= {"printable": printable, "unbroken": unbroken}


def data_address(kind: str, content: bytes) -> Markup:
    """An address that holds an image within the page. Base64 has nothing to escape."""
    return Markup(f"data:image/{kind};base64,{base64.b64encode(content).decode()}")
