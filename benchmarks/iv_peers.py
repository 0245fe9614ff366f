"""What `--peers` finds in simulated plants: `python benchmarks/iv_peers.py [SEED]`.

Exits with 1 if too few faults are found, or too many sound strings are called faulty.
"""

import sys
from collections import Counter

import numpy as np

from pvtriage.datasets.iv.simulation.plant import FAULTS, Plants, Sensors
from pvtriage.iv.diagnosis.diagnose import diagnose
from pvtriage.iv.diagnosis.findings import Key, Verdict
from pvtriage.iv.diagnosis.peers import among_peers
from pvtriage.settings.diagnosis import DiagnosisSettings

# Plants, and the strings of each kind in one, in the order of FAULTS.
SURVEYS = [(50, (85, 5, 5, 5)), (250, (9, 1, 1, 1)), (50, (16, 8, 8, 8))]
LIMITS = {"sound": (0, 0.01), "module missing": (0.98, 1), "soiled by 7 %": (0.95, 1)}


def main(seed: str = "2") -> None:
    plants, rng, missed = Plants(), np.random.default_rng(int(seed)), False
    for count, mix in SURVEYS:
        kinds = np.repeat(list(FAULTS), mix).tolist()
        alone, beside, warned = Counter(), Counter(), 0
        for _ in range(count):
            found = list(diagnose(plants.draw([FAULTS[kind] for kind in kinds], Sensors(), rng)))
            compared = among_peers(found, DiagnosisSettings())
            for tally, results in ((alone, found), (beside, compared)):
                verdicts = zip(kinds, (each.verdict for each in results), strict=True)
                tally.update(kind for kind, verdict in verdicts if verdict == Verdict.FAULTY)
            warned += any(note.key == Key.PEERS_OFF_ALIKE for note in compared[0].notes)
        print(f"{count} plants of {len(kinds)} strings; the sensors were doubted in {warned}")
        for kind, each in zip(FAULTS, mix, strict=True):
            total = count * each
            share, (low, high) = beside[kind] / total, LIMITS.get(kind, (0, 1))
            print(
                f"  {kind}: {share:.1%} of {total} faulty; {alone[kind] / total:.1%} without peers"
            )
            missed |= not low <= share <= high
    sys.exit(missed)


if __name__ == "__main__":
    main(*sys.argv[1:])
