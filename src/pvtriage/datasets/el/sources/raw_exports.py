"""The names by which annotation tools lay out their exports."""

import re
from collections.abc import Sequence
from pathlib import Path

LEGEND = re.compile(
    r"(listofclasses.*|_?classes)\.csv|classes\.json|(class_names|label_names|labelmap)\.txt", re.I
)
# CVAT and Roboflow name an export's folder after its format, which says nothing of its files.
FORMAT_TITLE = re.compile(r"png-mask-semantic|(segmentation[ _]mask|cvat[ _]for[ _]images)[ _]1\.1")

_REDUNDANT_FOLDER = re.compile(
    r"meta|img_info|masks_(machine|human|instances)"  # Supervisely
    r"|SegmentationObject\w*|(SegmentationClass|Annotations)?Visualization"  # VOC, LabelMe
)
_REDUNDANT_FILE = re.compile(
    r"(meta|key_id_map|obj_class_to_machine_color)\.json"  # Supervisely
    r"|dataset_meta\.json|notes\.json|label_viz\.png"  # CVAT, Label Studio, LabelMe
    r"|.*\.overlay\.jpg"  # pvtriage el segment
)
_UNREAD_LABELS = re.compile(
    r"(.*/)?((labels|obj_\w+_data)/.+\.txt"  # YOLO
    r"|_annotations\.(csv|txt)"  # Roboflow
    r"|task-\d+-annotation-\d+-by-[^/]*)"  # Label Studio's brushes, which name no image
)
_UPLOAD_PREFIX = r"([0-9a-f]{8}(__|-))+"  # Label Studio
_COPY_SUFFIX = r"_(jpe?g|png|bmp|tiff?)\.rf\.\w+"  # Roboflow, on each augmented copy


def is_redundant(folders: Sequence[str], name: str) -> bool:
    """Previews, and what a tool keeps beside its annotations that says nothing more."""
    return bool(_REDUNDANT_FILE.fullmatch(name) or any(map(_REDUNDANT_FOLDER.fullmatch, folders)))


def is_unread_label(folders: Sequence[str], name: str) -> bool:
    return bool(_UNREAD_LABELS.fullmatch("/".join([*folders, name])))


def is_labelme_mask(file: Path) -> bool:
    """`labelme_export_json` writes img.png and label.png into a folder for each image."""
    return file.name == "label.png" and file.with_name("label_names.txt").exists()


def name_before_upload(name: str) -> str:
    return re.sub(f"^{_UPLOAD_PREFIX}", "", name)


def original_stem(stem: str) -> str:
    """A file's stem without what an annotation tool has added.

    Eight digits in front are more likely a date, and stay.
    """
    stem = stem if stem[:8].isdecimal() else name_before_upload(stem)
    return re.sub(f"{_COPY_SUFFIX}$", "", stem, flags=re.I)
