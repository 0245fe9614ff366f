from pvtriage.datasets.el.archive import write_cells
from pvtriage.datasets.el.synthetic.copies import synthesize
from pvtriage.settings.el_data import Synthesis
from stages.el import paths
from stages.params import param


def main() -> None:
    """Lay cracks and dark zones of known shape into copies of sound cells."""
    cells = synthesize(paths.PREPROCESSED, param("el.synthesize", Synthesis), param("seed", int))
    write_cells(cells, paths.SYNTHETIC)
