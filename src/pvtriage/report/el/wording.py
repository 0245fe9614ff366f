"""An inspection in words."""

from collections.abc import Mapping, Sequence
from typing import Any

from pvtriage.el.findings.measures import CellMeasures
from pvtriage.el.findings.picture_quality import Flaw
from pvtriage.el.findings.verdict import Verdict, count_findings, dark_substrings
from pvtriage.el.grid.geometry import Doubt
from pvtriage.report.text import printable
from pvtriage.settings.inspection import Limits

WARNINGS = {
    Doubt.AMBIGUOUS: "Another number of rows or columns fits nearly as well. Check the overlay, "
    "and state the right one with --grid.",
    Doubt.IRREGULAR: "The cells do not form a clear grid. Check the overlay, and state it with "
    "--grid and --corners.",
    Doubt.CUT_OFF: "The module goes on beyond the picture. Only its whole cells were inspected.",
    Doubt.STRINGS_ADDED: "Fewer than the usual six strings are lit, so dark ones were assumed "
    "beside them. If the module has no more, state its size with --grid.",
    Doubt.HALF_A_MODULE: "This looks like one half of a half-cut module. If the other half is "
    "dark, state the module with --corners and --grid.",
    Flaw.SMALL: "The cells have too few pixels to show a crack. Go closer.",
    Flaw.NOISY: "The picture is too noisy to judge. Expose for longer, or average several frames.",
    Flaw.BLURRED: "The picture is too blurred to judge. Focus in the infrared, and use a tripod.",
    Flaw.OVEREXPOSED: "The picture is too overexposed to judge. Expose for less time.",
}
FINDINGS = {
    "dark": "Dark",
    "inactive": "Inactive area",
    "cracked": "Cracked",
    "gridline": "Gridline faults",
}
MEASURES = (
    "Defect score",
    "Crack length",
    "Inactive (%)",
    "Gridline faults",
    "Brightness (%)",
)
_NO_MODULE = "No module or cell was found. If there is one, state it with --corners and --grid."


def summary(verdict: Verdict, cells: Sequence[CellMeasures], limits: Limits) -> str:
    if verdict == Verdict.NO_MODULE:
        return _NO_MODULE
    found, (whole, halves) = count_findings(cells, limits), dark_substrings(cells, limits)
    lit = [cell for cell in cells if cell.findings(limits) != ["dark"]]
    largest = max((cell.inactive_share for cell in lit), default=0)
    extent = f"({'up to ' * (found['inactive'] > 1)}{100 * largest:.0f} %)"
    counts = [
        (whole, "dark substring", ""),
        (halves, "dark half substring", ""),
        (found["dark"], "dark cell", " in all" * bool(whole or halves)),
        (found["inactive"], "cell", f" with an inactive area {extent}"),
        (found["cracked"], "cracked cell", ""),
        (found["gridline"], "cell", " with gridline faults"),
    ]
    parts = (f"{count} {thing}{'s' * (count > 1)}{more}" for count, thing, more in counts if count)
    unsure = verdict in (Verdict.TAKE_AGAIN, Verdict.DOUBTFUL_GRID)
    return f"{'Unreliable:' if unsure else 'Found'} {', '.join(parts) or 'no defect'}."


def measures(cell: Mapping[str, Any]) -> list[str]:
    """In the order of MEASURES."""
    return [
        f"{cell['defect_score']:.2f}",
        f"{cell['crack_length']:.2f}",
        f"{100 * cell['inactive_share']:.1f}",
        f"{cell['gridline_faults']}",
        f"{100 * cell['relative_brightness']:.0f}",
    ]


def particulars(record: Mapping[str, Any]) -> list[tuple[str, str]]:
    """What is known of the module and the picture, as label and value."""
    quality = record["quality"]
    known = {
        "Grid": quality and f"{record['rows']} × {record['columns']}",
        "Cell": quality and f"{quality['cell_pixels']:.0f} px",
        "Signal to noise": quality and f"{quality['snr']:.0f}",
        "File": record["file"],
    }
    return [(label, printable(value)) for label, value in known.items() if value]
