from pathlib import Path

from pvtriage.models.el.quantization import quantize_segmenter
from stages.el import paths


def main(name: str) -> None:
    """Make an 8-bit copy of the trained network `name`."""
    quantize_segmenter(Path("models/el", name), paths.DATASET, Path("models/el", f"{name}_int8"))
