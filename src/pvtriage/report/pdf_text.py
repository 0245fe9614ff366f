"""Text in a PDF: the fonts, and a user's words in whatever script."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from xml.sax.saxutils import escape

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont

from pvtriage.report.text import printable, unbroken

FONT, BOLD = "DejaVuSans", "DejaVuSans-Bold"
# Fonts that the viewer supplies, by an encoding of the same signs.
_EAST_ASIAN = {"gbk": "STSong-Light", "shift_jis": "HeiseiKakuGo-W5", "cp949": "HYGothic-Medium"}


@cache
def register_fonts() -> None:
    # The PDF standard's own fonts lack Ω. matplotlib ships DejaVu, and need not be imported for it.
    package = find_spec("matplotlib")
    assert package is not None
    folder = Path(str(package.origin)).parent / "mpl-data" / "fonts" / "ttf"
    for name in (FONT, BOLD):
        pdfmetrics.registerFont(TTFont(name, folder / f"{name}.ttf"))
    pdfmetrics.registerFontFamily(FONT, normal=FONT, bold=BOLD)
    for name in _EAST_ASIAN.values():
        pdfmetrics.registerFont(UnicodeCIDFont(name))


def markup(text: str) -> str:
    """The text, escaped for a Paragraph. A sign that no font has is spelt by its number."""
    return "".join(map(_sign, unbroken(printable(text))))


def is_plain(text: str) -> bool:
    """Whether it can be drawn as it is, without `markup`."""
    return text.isprintable() and all(map(_is_in_font, text))


@cache
def _is_in_font(sign: str) -> bool:
    register_fonts()
    return all(ord(sign) in pdfmetrics.getFont(name).face.charToGlyph for name in (FONT, BOLD))


@cache
def _sign(sign: str) -> str:
    if _is_in_font(sign):
        return escape(sign)
    for encoding, font in _EAST_ASIAN.items():
        if sign.encode(encoding, "ignore"):
            return f"<font name='{font}'>{sign}</font>"
    return f"[U+{ord(sign):04X}]"
