"""One segmentation model's scores as a page of Markdown."""

from typing import Any

from pvtriage.evaluation.el.grade_table import MARKS, grade_table
from pvtriage.evaluation.markdown import table

_POOLED = {
    "precision": "precision",
    "recall": "recall",
    "F1 (Dice)": "f1",
    "IoU": "iou",
    "AUPRO": "aupro",
    "tolerant F1": "tolerant_f1",
    "specificity": "specificity",
    "accuracy": "accuracy",
}
_BY_IMAGE = {
    "images that hold it": "images",
    "median IoU": "median_iou",
    "median recall": "median_recall",
    "images where truth or prediction does": "images_either",
    "median IoU there": "median_iou_either",
    "mean F1 there": "mean_image_f1",
}
_BY_GRADE = {
    "ROC AUC, 0 against any other grade": "auc_any_grade",
    "defective found at 2 % of sound": "found_at_2_pct_of_sound",
    **MARKS,
}


def score_page(name: str, scores: dict[str, Any]) -> str:
    model = scores["model"]
    parts = [
        f"# {name}\n",
        f"{model['parameters']:,} parameters, {model['multiply_adds'] / 1e9:.1f} G multiply-adds "
        f"for a 512×512 image. Trained on {model['crops']:,} crops of {model['crop']} px.\n",
    ]
    for subset, each in scores["masks"].items():
        sources = ", ".join(f"{count} {source}" for source, count in each["sources"].items())
        seen = {key: row for key, row in each["classes"].items() if row["images_either"]}
        parts += [
            f"## Test masks: {subset}\n",
            f"Images: {sources}. Pixel accuracy {each['pixel_accuracy']:.4f}.\n",
            _columns("pixels pooled", seen, _POOLED),
            _columns("by image", seen, _BY_IMAGE),
            _columns("mean over", each["means"], {key: key for key in each["means"]["all"]}),
        ]
    if scores["grades"]["cells"]:
        parts += [
            "## Defect score against the cells' grades\n",
            grade_table({name: scores["grades"]}, _BY_GRADE),
        ]
    return "\n".join(parts)


def _columns(title: str, rows: dict[str, dict[str, Any]], columns: dict[str, str]) -> str:
    body = ([name, *(row.get(key) for key in columns.values())] for name, row in rows.items())
    return table([title, *columns], body)
