"""metrics/README.md: real cells first, and scores on what was drawn or simulated after them."""

from collections.abc import Iterator

from pvtriage.evaluation.el.grade_table import MARKS, grade_table
from pvtriage.evaluation.markdown import table
from pvtriage.evaluation.summary import EL_DIGITS, IV_DIGITS, Results
from pvtriage.provenance import Origin

_CLASS_SCORES = {
    "precision": "precision",
    "recall": "recall",
    "F1": "f1",
    "IoU": "iou",
    "AUPRO": "aupro",
}
_NO_MASKS = (
    "**This run has no masks drawn by people**, so it cannot say how well a real defect is "
    "outlined. Run `pvtriage data fetch escdd` and `dvc repro`, or add masks of your own.\n"
)


def front_page(results: Results) -> str:
    return "\n".join(_parts(results))


def _parts(results: Results) -> Iterator[str]:
    yield "# Scores of this run\n"
    if by_people := _mask_table(results, Origin.PEOPLE):
        yield "## Real cells against people's masks\n"
        yield by_people
    models = {**results.el, **{f"{name} (no labels)": x for name, x in results.anomaly.items()}}
    grades = {name: x["grades"] for name, x in models.items() if x.get("grades", {}).get("cells")}
    if grades:
        yield "## Real cells against the experts' grades\n"
        yield grade_table(grades, MARKS, EL_DIGITS)
    if not by_people:
        yield _NO_MASKS

    data = results.iv["data"]
    yield "## I-V classifiers\n"
    yield f"{data['curves']:,} curves, {data['source']}; labels: {data['origin']}.\n"
    rows = ([name, x["mean_f1"], x["false_alarm_rate"]] for name, x in results.classifiers.items())
    yield table(["classifier", "mean F1", "findings on sound curves"], rows, IV_DIGITS)

    if drawn := _mask_table(results, Origin.SYNTHETIC):
        yield "## A check of the training: drawn defects\n"
        yield (
            "The program that drew these defects into sound cells also drew some that the networks "
            "learned from. The scores show that training works. Real defects are much harder.\n"
        )
        yield drawn
    yield (
        "The pages under [el/](el), [anomaly/](anomaly/scores.md) and [iv/](iv) hold every score. "
        f"Trained on: {'; '.join(results.machines)}.\n"
    )


def _mask_table(results: Results, origin: Origin) -> str:
    """Empty if no test mask is of this origin."""
    masks = {name: x["masks"][origin] for name, x in results.el.items() if origin in x["masks"]}
    rows = [
        [
            f"{name}: {model}",
            *(scores.get(key) for key in _CLASS_SCORES.values()),
            scores["images"],
            f"{scores['images_either'] - scores['images']} of {scores['images_without']}",
        ]
        for name in results.headline
        for model, each in masks.items()
        if (scores := each["classes"].get(name))
    ]
    if not rows:
        return ""
    sources = {source: n for each in masks.values() for source, n in each["sources"].items()}
    images = " and ".join(f"{count} from {source}" for source, count in sources.items())
    header = ["class: model", *_CLASS_SCORES, "images with the class", "others marked with it"]
    return f"Test images: {images}. Their pixels are pooled.\n\n" + table(header, rows, EL_DIGITS)
