from pvtriage.evaluation.el.contact_sheet import contact_sheet
from pvtriage.evaluation.saving import save_figure
from stages.el import paths


def main() -> None:
    """Show a few cells of each source with their merged masks."""
    save_figure(contact_sheet(paths.DATASET, "common"), paths.CONTACT_SHEET)
