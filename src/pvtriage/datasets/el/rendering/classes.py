"""The classes that are drawn. All but the last three are E-SCDD's."""

from enum import IntEnum, auto


class Label(IntEnum):
    BACKGROUND = 0
    SP_MULTI = auto()  # the gap between cells without a chamfer
    SP_MONO = auto()
    SP_DOGBONE = auto()  # between cells with their contacts at the back
    SP_MONO_HALFCUT = auto()
    SP_MULTI_HALFCUT = auto()
    RIBBONS = auto()
    BORDER = auto()
    PADDING = auto()
    CRACK = auto()
    STAR = auto()  # the core of an impact
    INACTIVE = auto()
    DEAD_CELL = auto()
    GRIDLINE = auto()
    CORROSION_RBN = auto()
    CORROSION_CELL = auto()
    RINGS = auto()
    BROKEN_RIBBON = auto()  # the band that such a ribbon no longer feeds
    BLOTCH = auto()  # any other area that gives too little light
    DESIGN_MARK = auto()  # what all cells of a type have, beside their ribbons


CLASSES = tuple(label.name.lower() for label in Label)
