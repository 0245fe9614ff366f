"""Where the first release's manual imports `Segmenter` from."""

from pvtriage.el.segmenter import Segmenter

__all__ = ["Segmenter"]
