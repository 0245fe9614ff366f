"""Models side by side against the experts' grades, as Markdown."""

from collections.abc import Mapping
from typing import Any

from pvtriage.evaluation.el.grades import AUC
from pvtriage.evaluation.markdown import table

MARKS = {"sound cells marked": "sound_marked", "defective cells marked": "defective_marked"}


def grade_table(models: Mapping[str, Any], columns: Mapping[str, str], digits: int = 3) -> str:
    """What was scored, and a row for each model's `grade_agreement`."""
    counts = next(iter(models.values()))["types"]
    scored = "; ".join(
        f"{name}: {each['sound_cells']} sound and {each['defective_cells']} defective cells of "
        f"{each['modules']} module{'s' * (each['modules'] != 1)}"
        for name, each in counts.items()
    )
    rows = (
        [
            name,
            each[AUC],
            *(each["types"].get(wafer_type, {}).get("roc_auc") for wafer_type in counts),
            *(each[key] for key in columns.values()),
        ]
        for name, each in models.items()
    )
    return (
        f"Sound is grade 0 and defective is grade 1. No model learned from these modules "
        f"({scored}). The ROC AUC is the mean of those within each wafer type. A cell is marked "
        "if any of its pixels is called a defect.\n\n"
        + table(["model", "ROC AUC", *counts, *columns], rows, digits)
    )
