"""The templates of the HTML pages, in which every text is escaped."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from pvtriage.report.text import printable, unbroken

TEMPLATES = Environment(
    loader=PackageLoader("pvtriage.report"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.filters |= {"printable": printable, "unbroken": unbroken}
