"""Speed and memory of I-V diagnosis: `python benchmarks/iv_speed.py data/external/iv`.

Exits with 1 if a ratio misses its target. Times are CPU time, and what is compared runs in turns,
so other work on the machine slows both sides alike.
"""

import sys
import time
import tracemalloc
import warnings
from collections import deque
from collections.abc import Iterator
from itertools import chain, islice, repeat
from pathlib import Path

from pvlib.ivtools.utils import astm_e1036

from pvtriage.datasets.iv.published import read_sandia
from pvtriage.iv.curves import Curve
from pvtriage.iv.diagnosis.diagnose import diagnose

TURNS = 15


def diagnoses(curves: list[Curve], times: int) -> Iterator[object]:
    return diagnose(chain.from_iterable(repeat(curves, times)))


def seconds(results: Iterator[object]) -> float:
    start = time.process_time()
    deque(results, maxlen=0)
    return time.process_time() - start


def peak_bytes(results: Iterator[object]) -> int:
    tracemalloc.start()
    deque(results, maxlen=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main(folder: str = "data/external/iv") -> None:
    warnings.simplefilter("ignore")  # of pvlib's poorly conditioned fits
    curves = read_sandia(Path(folder))
    runs = [
        ((astm_e1036(curve.voltage, curve.current) for curve in curves), len(curves)),
        (diagnoses(curves, 1), len(curves)),
        (diagnoses(curves, 10), 10 * len(curves)),
    ]
    turns = [
        [seconds(islice(results, count // TURNS + 1)) for results, count in runs]
        for _ in range(TURNS)
    ]
    peer, once, tenfold = map(sum, zip(*turns, strict=True))
    each = 1000 / len(curves)
    print(f"{len(curves)} curves: {once * each:.2f} ms each; astm_e1036 {peer * each:.2f} ms")
    small, large = (peak_bytes(diagnoses(curves, times)) for times in (1, 10))
    print(f"peak memory beyond the curves themselves: {large / 1e6:.1f} MB")
    ratios = [
        ("time against astm_e1036", once / peer, 0.5),
        ("time for ten times the curves", tenfold / once, 11.0),
        ("memory for ten times the curves", large / small, 1.2),
    ]
    for name, ratio, limit in ratios:
        print(f"{name}: {ratio:.2f} (at most {limit})")
    sys.exit(any(ratio > limit for _, ratio, limit in ratios))


if __name__ == "__main__":
    main(*sys.argv[1:])
