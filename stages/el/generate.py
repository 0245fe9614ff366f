from pathlib import Path

from pvtriage.datasets.el.archive import write_cells
from pvtriage.files import write_text
from pvtriage.settings.generation import Generation
from stages.el import paths
from stages.params import param


def main() -> None:
    """Train the DCGAN on defective training cells, and draw new ones."""
    log = Path("plots/training/dcgan")
    settings = param("el.generate", Generation)
    if not settings.count:  # the folder is an output all the same, and git keeps no empty one
        write_text("No DCGAN was trained: el.generate.count is 0.\n", log / "README.txt")
        write_cells([], paths.GENERATED)
        return
    # torch takes seconds to import.
    from pvtriage.models.el.generation import generate_cells
    from pvtriage.models.training import Run

    cells = generate_cells(paths.PREPROCESSED, settings, param("seed", int), Run("dcgan", log))
    write_cells(cells, paths.GENERATED)
