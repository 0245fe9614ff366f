"""The Gramian angular fields of a diagnosed curve and of its ideal."""

import numpy as np

from pvtriage.iv.curves import Curve
from pvtriage.iv.diagnosis.findings import Diagnosis
from pvtriage.iv.gadf.fields import gadf_images, pictures
from pvtriage.iv.gadf.resampling import along_curve
from pvtriage.iv.gadf.voltage_steps import stepped
from pvtriage.iv.physics.keypoints import Trace

Pictures = dict[str, np.ndarray]
_SIZE = 120


def fields_of(diagnosis: Diagnosis) -> dict[str, Pictures]:
    """The pictures of the "measured" and the "ideal" curve, as far as there is one to show."""
    if (scale := _scale(diagnosis)) is None:
        return {}
    traces: dict[str, Curve | Trace | None] = {
        "measured": diagnosis.curve,
        "ideal": diagnosis.ideal,
    }
    return {
        name: pictures(trace.voltage, trace.current, *scale, _SIZE)
        for name, trace in traces.items()
        if trace
    }


def voltage_field(diagnosis: Diagnosis) -> np.ndarray | None:
    """The measured voltage's field alone, as `gadf_images` gives it."""
    if (scale := _scale(diagnosis)) is None:
        return None
    curve = diagnosis.curve
    shape = along_curve(curve.voltage / scale[0], curve.current / scale[1], _SIZE)
    return gadf_images(stepped(shape)[:1])


def _scale(diagnosis: Diagnosis) -> tuple[float, float] | None:
    """The ideal Voc and Isc, or else the curve's own."""
    curve = diagnosis.curve
    points = diagnosis.ideal.points if diagnosis.ideal else diagnosis.measured
    voc = points.voc if points.voc > 0 else curve.voltage.max(initial=0)
    isc = points.isc if points.isc > 0 else curve.current.max(initial=0)
    return (voc, isc) if voc > 0 and isc > 0 and curve.voltage.size > 1 else None
