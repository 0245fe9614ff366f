from pathlib import Path

from pvtriage.el.archive import write_cells
from pvtriage.models.generation import generate_cells
from pvtriage.models.training import Run
from pvtriage.settings.generation import Generation
from stages.el import paths
from stages.params import param


def main() -> None:
    """Train the DCGAN on defective training cells, and draw new ones."""
    log = Path("plots/training/dcgan")
    log.mkdir(parents=True, exist_ok=True)  # an output even when no cell is asked for
    cells = generate_cells(
        paths.PREPROCESSED,
        param("el.generate", Generation),
        param("seed", int),
        Run("dcgan", log),
    )
    write_cells(cells, paths.GENERATED)
