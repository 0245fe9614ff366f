"""Speed and memory of I-V diagnosis: `python benchmarks/iv_speed.py data/external/iv`.

Exits with 1 if a ratio misses its target. Times are CPU time.
"""

import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from itertools import chain, repeat
from pathlib import Path

from pvlib.ivtools.utils import astm_e1036

from pvtriage.iv.curves import Curve
from pvtriage.iv.diagnosis import diagnose
from pvtriage.iv.published import read_sandia


def diagnose_all(curves: list[Curve], times: int) -> None:
    for _ in diagnose(chain.from_iterable(repeat(curves, times))):
        pass


def key_points_by_pvlib(curves: list[Curve]) -> None:
    with warnings.catch_warnings(action="ignore"):  # of poorly conditioned fits
        for curve in curves:
            astm_e1036(curve.voltage, curve.current)


def seconds(work: Callable[[], None]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def peak_bytes(work: Callable[[], None]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main(folder: str = "data/external/iv") -> None:
    curves = read_sandia(Path(folder))
    once, tenfold = partial(diagnose_all, curves, 1), partial(diagnose_all, curves, 10)
    peer = partial(key_points_by_pvlib, curves)
    ours, theirs = map(min, zip(*[(seconds(once), seconds(peer)) for _ in range(3)], strict=True))
    each = 1000 / len(curves)
    print(f"{len(curves)} curves: {ours * each:.2f} ms each; astm_e1036 {theirs * each:.2f} ms")
    ratios = [
        ("time against astm_e1036", ours / theirs, 1.0),
        ("time for ten times the curves", seconds(tenfold) / ours, 12.0),
        ("memory for ten times the curves", peak_bytes(tenfold) / peak_bytes(once), 1.2),
    ]
    for name, ratio, limit in ratios:
        print(f"{name}: {ratio:.2f} (at most {limit})")
    sys.exit(any(ratio > limit for _, ratio, limit in ratios))


if __name__ == "__main__":
    main(*sys.argv[1:])
