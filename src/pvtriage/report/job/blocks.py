"""The parts that the report is made of. The PDF and the page each draw them in their own way."""

from collections.abc import Sequence
from typing import NamedTuple

from pvtriage.report.iv.chart import Chart


class Heading(NamedTuple):
    text: str


class Text(NamedTuple):
    text: str
    is_small: bool = False


class Facts(NamedTuple):
    pairs: Sequence[tuple[str, str]]  # label and value


class Banner(NamedTuple):
    title: str
    text: str
    colour: str


class Tiles(NamedTuple):
    tiles: Sequence[tuple[int, str, str]]  # count, label and colour


class Column(NamedTuple):
    title: str
    width: float  # its share of the table
    is_figure: bool = False


class Row(NamedTuple):
    """One with a single cell heads the rows below it."""

    cells: Sequence[str]
    colour: str | None = None  # of its second cell
    link: str | None = None  # of its first: a file in the job


class Table(NamedTuple):
    columns: Sequence[Column]
    rows: Sequence[Row]


class Picture(NamedTuple):
    content: bytes
    kind: str  # jpeg or png


class Card(NamedTuple):
    """One module. Its figures stand side by side."""

    title: str
    badge: str
    colour: str
    text: str
    figures: Sequence[Picture | Chart]


class Signatures(NamedTuple):
    signers: Sequence[tuple[str, str]]  # role and name
    fields: Sequence[str]  # the labels of the name, the date and the signature


Block = Heading | Text | Facts | Banner | Tiles | Table | Card | Signatures


class Document(NamedTuple):
    title: str
    subtitle: str
    logo: bytes | None  # PNG
    blocks: Sequence[Block]
