"""The datasheet fit on all of the CEC table: `python benchmarks/iv_datasheet_fit.py`.

pvlib solves the fitted curves, so that our own solver vouches for nothing. Exits with 1 if the
fit, or the ideal's power at 60 °C, misses its limit.
"""

import sys

import numpy as np
from pvlib.pvsystem import singlediode

from pvtriage.iv.physics.datasheet_fit import fit_datasheet
from pvtriage.iv.physics.diode import RatedPoints
from pvtriage.iv.physics.ideal import ideal_curves
from pvtriage.iv.readers.cec import cec_table

TOLERANCE = 0.005
TARGET = 0.999
HOT, HOT_TOLERANCE = 60, 0.01


def main() -> None:
    rated = RatedPoints(*np.array([(e.isc, e.voc, e.imp, e.vmp) for e in cec_table()]).T)
    diode, physical = fit_datasheet(rated)
    solved = singlediode(*diode)
    ratios = np.array([solved["i_sc"], solved["v_oc"], solved["p_mp"]])
    error = np.abs(ratios / [rated.isc, rated.voc, rated.pmp] - 1).max(axis=0)
    negative = (diode.series_resistance < 0) | (diode.shunt_resistance <= 0)
    met = (error <= TOLERANCE) & ~negative
    print(f"{met.sum()} of {met.size} modules meet Isc, Voc and Pmp within {TOLERANCE:.1%}")
    print(f"largest error {error.max():.1e}; negative resistances {negative.sum()}")
    print(f"physical parameters: {physical.mean():.1%}")
    hot = singlediode(*ideal_curves([e.datasheet() for e in cec_table()], 1000, HOT).diode)["p_mp"]
    gamma = np.array([entry.gamma_pct for entry in cec_table()]) / 100
    off = np.abs(hot / rated.pmp / (1 + gamma * (HOT - 25)) - 1).max(skipna=False)
    print(f"largest error of Pmp at {HOT} °C, against the power coefficient: {off:.1e}")
    sys.exit(int(met.mean() < TARGET or not off <= HOT_TOLERANCE))


if __name__ == "__main__":
    main()
