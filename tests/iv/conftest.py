"""One module of the CEC table as pvlib models it, so that our own model vouches for nothing."""

import numpy as np
import pytest
from pvlib import pvsystem

from pvtriage.iv.curves import Curve, Datasheet


@pytest.fixture(scope="session")
def cec_modules():
    return pvsystem.retrieve_sam("CECMod").T


@pytest.fixture(scope="session")
def pvlib_diode(cec_modules):
    module = cec_modules.loc["Canadian_Solar_Inc__CS6P_250P"]
    names = ["alpha_sc", "a_ref", "I_L_ref", "I_o_ref", "R_sh_ref", "R_s", "Adjust"]

    def under(irradiance=1000.0, temperature=25.0):
        return tuple(map(float, pvsystem.calcparams_cec(irradiance, temperature, *module[names])))

    return under


@pytest.fixture(scope="session")
def datasheet(pvlib_diode):
    rated, warm = (pvsystem.singlediode(*pvlib_diode(1000, celsius)) for celsius in (25, 50))
    return Datasheet(
        isc=rated["i_sc"],
        voc=rated["v_oc"],
        imp=rated["i_mp"],
        vmp=rated["v_mp"],
        cells=60,
        alpha_pct=100 * (warm["i_sc"] / rated["i_sc"] - 1) / 25,
        beta_pct=100 * (warm["v_oc"] / rated["v_oc"] - 1) / 25,
    )


@pytest.fixture(scope="session")
def sound_curve(pvlib_diode, datasheet):
    def sweep(irradiance=1000.0, temperature=25.0, points=150):
        diode = pvlib_diode(irradiance, temperature)
        voltage = np.linspace(0, pvsystem.v_from_i(0, *diode), points)
        current = pvsystem.i_from_v(voltage, *diode)
        return Curve("sound", voltage, current, irradiance, temperature, datasheet)

    return sweep


@pytest.fixture(scope="session")
def shaded_curve(pvlib_diode, datasheet):
    def sweep(*suns, points=150):
        """Each of the three substrings in its own light, behind its bypass diode."""
        current = np.linspace(1.001 * datasheet.isc, 0, 4000)
        whole = [pvsystem.v_from_i(current, *pvlib_diode(1000 * share)) for share in suns]
        voltage = np.maximum(np.array(whole) / 3, -0.4).sum(axis=0)
        sampled = np.linspace(0, voltage[-1], points)
        return Curve("shaded", sampled, np.interp(sampled, voltage, current), 1000, 25, datasheet)

    return sweep
