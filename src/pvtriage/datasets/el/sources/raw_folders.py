"""Making sense of a user's folders: which file is what, and which belong together."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from string import digits
from unicodedata import normalize

from pvtriage.datasets.el.masks.formats import DRAWING_SUFFIXES
from pvtriage.datasets.el.sources import raw_exports
from pvtriage.discovery import find_files
from pvtriage.el.images import IMAGE_SUFFIXES
from pvtriage.errors import InputError
from pvtriage.provenance import Split

ROOT_SET = "el"

_IMAGE_WORDS = {"images", "image", "img", "imgs", "jpegimages"}
_MASK_WORDS = {"masks", "mask", "labels", "segmentationclass", "segmentationclasspng"}
_FRAME_FOLDERS = {"calibration", "background", "repeat"}
_PART_OF_A_SET = _IMAGE_WORDS | _MASK_WORDS | _FRAME_FOLDERS | {"annotations", "ann"}
_SPLITS = {"val": Split.VALIDATION, "valid": Split.VALIDATION} | {
    each.value: each for each in Split
}
# Annotation tools and published sets name such folders, which say nothing of modules.
_NO_MODULE = re.compile(
    rf"({'|'.join(_SPLITS)}|trainval|default|ds)\d*|.*\.v\d+i\..*", re.IGNORECASE
)
_ARCHIVES = {".zip", ".tar", ".gz", ".7z", ".rar"}
_OTHER_IMAGES = {".webp", ".heic", ".avif", ".jp2", ".pgm", ".dng", ".cr2", ".cr3", ".nef", ".arw"}
_DESCRIPTIONS = ("set.yaml", "set.yml", "set.yaml.txt")  # Notepad adds the last suffix unseen
_MASK_ENDING = re.compile(r"[._-]mask$", re.IGNORECASE)
_MODULE_IN_NAME = re.compile(r"(.+?)[_ -](?:r\d+[_ -]?c\d+|cell[_ -]?\d+)", re.IGNORECASE)


@dataclass
class Layout:
    """The files of one set."""

    name: str
    folder: Path
    images: list[Path] = field(default_factory=list)
    masks: list[Path] = field(default_factory=list)
    drawings: list[Path] = field(default_factory=list)
    legends: list[Path] = field(default_factory=list)
    frames: list[Path] = field(default_factory=list)
    unread: list[Path] = field(default_factory=list)  # archives, other formats, closed folders
    unread_labels: list[Path] = field(default_factory=list)

    def folders_of(self, path: Path) -> tuple[str, ...]:
        return path.relative_to(self.folder).parts[:-1]

    def problems(self) -> Iterator[InputError]:
        """Data that would go unread. A camera's raw file beside its JPEG is no loss."""
        stems = {_fold(image.stem) for image in self.images}
        for path in self.unread:
            if path.is_dir():
                yield InputError(path, "this folder cannot be listed. Check its permissions.")
            elif path.suffix.lower() in _ARCHIVES:
                yield InputError(path, "packed. Unpack it.")
            elif _fold(path.stem) not in stems:
                yield InputError(path, "this format is not read. Convert it to PNG or TIFF.")
        if self.unread_labels and not (self.masks or self.drawings):
            cause = "labels in a format that is not read. Export them as COCO or the tool's JSON."
            yield InputError(self.unread_labels[0], cause)


class ByName:
    """Finds the file that another one refers to: by stem, and among several by the nearest path."""

    def __init__(self, files: Iterable[Path]) -> None:
        self._files = defaultdict(list)
        for file in files:
            self._files[_fold(file.stem)].append(file)

    def find(self, name: str, referrer: Path) -> Path | None:
        named = PureWindowsPath(name)  # takes both kinds of slash
        stem = named.stem if named.suffix.lower() in IMAGE_SUFFIXES else named.name
        hints = {*referrer.parts[:-1], *words(referrer.parent.name), *named.parts}
        nearness = {
            file: len(hints & {*file.parts, *words(file.parent.name)})
            for file in self._files[_fold(stem)]
        }
        nearest = [file for file in nearness if nearness[file] == max(nearness.values())]
        # Of a data set and one nested in it, both are as near.
        nearest = [
            file for file in nearest if file.parent.parent == referrer.parent.parent
        ] or nearest
        if len(nearest) > 1:
            raise InputError(referrer, f"fits both {nearest[0]} and {nearest[1]}. Rename one.")
        return nearest[0] if nearest else None


def find_sets(root: Path) -> list[Layout]:
    """A set for each folder in `root`. Loose files and folders like images/ form one more."""
    sets: dict[Path, Layout] = {}
    suffixes = (
        IMAGE_SUFFIXES | DRAWING_SUFFIXES | _ARCHIVES | _OTHER_IMAGES | {".csv", ".txt", ".npy"}
    )
    own_sets = set(filter(_is_a_set, root.glob("*")))
    for file in find_files([root] if root.is_dir() else [], suffixes):
        top = root / file.relative_to(root).parts[0]
        folder, name = (top, composed(top.name)) if top in own_sets else (root, ROOT_SET)
        _file_under(sets.setdefault(folder, Layout(name, folder)), file)
    return list(sets.values())


def description_in(folder: Path) -> Path | None:
    return min(
        (path for path in folder.glob("*") if _fold(path.name) in _DESCRIPTIONS), default=None
    )


def words(name: str) -> list[str]:
    return re.split(r"[\s_.-]+", raw_exports.FORMAT_TITLE.sub("", name.casefold()))


def composed(text: str) -> str:
    """macOS stores accents apart from their letters."""
    return normalize("NFC", text)


def masked_stem(mask: Path) -> str:
    return "img" if raw_exports.is_labelme_mask(mask) else _MASK_ENDING.sub("", mask.stem)


def class_in_name(folder: str) -> str:
    """`crack` for masks_crack or crack-masks."""
    return "_".join(word for word in words(folder) if word not in _MASK_WORDS)


def module_of(image: Path, layout: Layout) -> str:
    """The folder below images/, or what precedes `_r3_c4` or `_cell12`, or the folder above.

    Failing all, an image counts as a module of its own.
    """
    folders = [name for name in layout.folders_of(image) if not _NO_MODULE.fullmatch(name)]
    marks = [place for place, name in enumerate(folders) if _IMAGE_WORDS & set(words(name))]
    above, below = (folders[: marks[0]], folders[marks[-1] + 1 :]) if marks else ([], folders)
    stem = raw_exports.original_stem(image.stem)
    named = _MODULE_IN_NAME.match(stem)
    return "/".join(below) or (named[1] if named else "/".join(above) or stem)


def split_in_path(image: Path, layout: Layout) -> Split:
    for word in words("_".join(layout.folders_of(image))):
        if split := _SPLITS.get(word.rstrip(digits)):
            return split
    raise InputError(image, "in no folder named train, val or test. Move it, or drop keep_split.")


def _is_a_set(path: Path) -> bool:
    named_like_a_part = _PART_OF_A_SET & set(words(path.name))
    return path.is_dir() and (not named_like_a_part or description_in(path) is not None)


def _file_under(layout: Layout, file: Path) -> None:
    folders, suffix = layout.folders_of(file), file.suffix.lower()
    if raw_exports.is_redundant(folders, file.name):
        return
    if raw_exports.LEGEND.fullmatch(file.name):
        layout.legends.append(file)
    elif raw_exports.is_unread_label(folders, file.name):
        layout.unread_labels.append(file)
    elif raw_exports.is_labelme_mask(file):
        layout.masks.append(file)
    elif suffix in _ARCHIVES | _OTHER_IMAGES or file.is_dir():
        layout.unread.append(file)
    elif suffix in DRAWING_SUFFIXES:
        layout.drawings.append(file)
    elif suffix in IMAGE_SUFFIXES:
        if _FRAME_FOLDERS & set(map(str.casefold, folders)):
            layout.frames.append(file)
        elif _MASK_WORDS & set(words("_".join(folders))) or _MASK_ENDING.search(file.stem):
            layout.masks.append(file)
        else:
            layout.images.append(file)


def _fold(name: str) -> str:
    return composed(name).casefold()  # Windows ignores case
