from itertools import chain

from pvtriage.datasets.iv.stores.fleet import RAW, read_fleet
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.store import write_diagnoses
from pvtriage.provenance import Split
from pvtriage.settings.diagnosis import DiagnosisSettings, Examples
from stages.iv import paths
from stages.params import param


def main() -> None:
    """Diagnose the user's curves, and a few simulated ones that nothing was trained on."""
    settings, examples = param("iv.diagnosis", DiagnosisSettings), param("iv.examples", Examples)
    fleet = read_fleet(paths.CURVES)
    own = fleet.source == RAW
    unseen = fleet.take(~own & (fleet.split == Split.TEST)).curves[:examples]
    # The user's strings and cables are not those of the simulation.
    plain = DiagnosisSettings(classifier=settings.classifier)
    diagnoses = chain(
        diagnose(fleet.take(own).curves, settings, paths.MODELS),
        diagnose(unseen, plain, paths.MODELS),
    )
    write_diagnoses(diagnoses, paths.DIAGNOSES)
