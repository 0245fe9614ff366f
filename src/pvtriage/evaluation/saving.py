"""Saving a figure small enough to commit."""

import io
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

from pvtriage.files import atomic_file


def save_figure(figure: Figure, path: Path) -> None:
    """Save it as a PNG of 256 colours, or as a JPEG, which suits photographs."""
    drawn = io.BytesIO()
    figure.savefig(drawn, format="png", dpi=100)
    picture = Image.open(drawn).convert("RGB")
    with atomic_file(path) as draft:
        if path.suffix == ".png":
            picture.quantize(method=Image.Quantize.FASTOCTREE).save(draft)
        else:
            picture.save(draft, quality=80, subsampling=0)
