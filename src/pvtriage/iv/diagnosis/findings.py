"""What a diagnosis says about one curve. Its text is a key and numbers; reports word it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from pvtriage.iv.curves import FAULTS, MEASUREMENT_ERRORS, Curve
from pvtriage.iv.physics.keypoints import KeyPoints, Trace


class State(StrEnum):
    YES = "yes"
    NO = "no"
    UNCLASSIFIED = "unclassified"


class Verdict(StrEnum):
    SOUND = "sound"  # every condition is "no", and surely no more than the allowed power is lost
    NO_FAULT_FOUND = "no fault found"  # none is "yes", but some fault or the power is in doubt
    FAULTY = "faulty"  # one of F1 to F6, or a shortfall
    MEASURE_AGAIN = "measure again"  # EM1 or EM2; the faults are then unclassified
    UNCLASSIFIED = "unclassified"  # no fault could be judged


URGENCY = (
    Verdict.FAULTY,
    Verdict.MEASURE_AGAIN,
    Verdict.UNCLASSIFIED,
    Verdict.NO_FAULT_FOUND,
    Verdict.SOUND,
)
UNJUDGED = (Verdict.MEASURE_AGAIN, Verdict.UNCLASSIFIED)


class Key(StrEnum):
    """Every message, with the names of its numbers.

    Units are V, A, Ω, W/m² and °C. A name that ends in `_pct` is a percentage.
    """

    # Evidence
    SWEEP_JUMPS = "sweep_jumps"  # voltage, current: where, and by how much, it jumps
    CURRENT_RISES = "current_rises"  # voltage, current: where, and by how much, it rises
    VOLTAGE_JUMPS = "voltage_jumps"  # start, end: the voltage leaps back from one to the other
    SWEEP_GAP = "sweep_gap"  # start, end: the voltages between which points are missing
    NO_SWEEP = "no_sweep"  # voltage_span, current_span: what the points cover
    LIGHT_CHANGES = "light_changes"  # start, end: the irradiances, in the tracer's order
    PASSES_DIFFER = "passes_differ"  # passes, least, most: the best points of each, in W
    POINTS_ZIGZAG = "points_zigzag"  # start, end: between these voltages
    VOLTAGE_STAYS = "voltage_stays"  # voltage, current: it stays there while so much current goes
    CURRENT_STAYS = "current_stays"  # current, voltage: it stays there up to that voltage
    POWER_STAYS = "power_stays"  # power, start, end: it stays there between those voltages
    LOW_VOC = "low_voc"  # voc, ideal, ratio_pct
    LOW_ISC = "low_isc"  # isc, ideal, ratio_pct
    LOW_SHUNT = "low_shunt"  # resistance, leak_pct: the share of Isc that leaks at Voc
    HIGH_SERIES = "high_series"  # resistance, expected: -dV/dI towards Voc, measured and sound
    STEP = "step"  # voltage, current, drop_pct: the lower plateau (F5 the first, F6 the second)
    CLASSIFIER_ONLY = "classifier_only"  # a learned classifier says so; no measured figure does
    VOC_BELOW_PEERS = "voc_below_peers"  # lost_pct, peers
    ISC_BELOW_PEERS = "isc_below_peers"  # lost_pct, peers

    # Shortfalls
    # lost_pct, least_pct, limit_pct, and its parts: current_pct, voltage_pct, fill_factor_pct
    POWER_MISSING = "power_missing"
    POWER_BELOW_PEERS = "power_below_peers"  # lost_pct, peers

    # Likely causes
    UNSTEADY_SWEEP = "unsteady_sweep"  # a loose contact, or light that changed during the sweep
    NOT_CONNECTED = "not_connected"  # open or shorted leads, or a tracer that did not trigger
    UNSTEADY_LIGHT = "unsteady_light"  # a cloud, and a sweep too slow for it
    PASSES_MERGED = "passes_merged"  # several sweeps were saved as one
    CHANNEL_CLIPPED = "channel_clipped"  # the tracer's range is too small
    LOAD_LIMITED = "load_limited"  # the load could not take the module's power
    SUBSTRINGS_BYPASSED = "substrings_bypassed"  # lost, total
    MODULES_MISSING = "modules_missing"  # lost, total: whole modules of a string
    VOLTAGE_LOST = "voltage_lost"  # shorted cells, PID, or cells hotter than stated
    THIN_FILM_VOLTAGE_LOST = "thin_film_voltage_lost"  # the same, where there are no diodes
    STRINGS_OPEN = "strings_open"  # lost, total: of those in parallel
    CURRENT_LOST = "current_lost"  # soiling, even shade, browning, or a wrong irradiance
    HALF_DISCONNECTED = "half_disconnected"  # one of two parallel halves is open
    SHUNTED_CELLS = "shunted_cells"  # gradual shade, PID, shunted or cracked cells
    RESISTIVE_CONTACTS = "resistive_contacts"  # corroded joints, connectors or long leads
    CRACKS_SEEN = "cracks_seen"  # cells: cracked or partly inactive in the module's photograph
    ONE_MISMATCH = "one_mismatch"  # shade, dirt or a broken cell: a bypass diode conducts
    SEVERAL_MISMATCHES = "several_mismatches"  # the same, to different degrees in several places
    THIN_FILM_MISMATCH = "thin_film_mismatch"  # the same, where there are no diodes

    # Why a condition is unclassified
    TOO_FEW_POINTS = "too_few_points"  # points, needed
    TOO_LITTLE_LIGHT = "too_little_light"  # irradiance, needed
    LIGHT_MAY_EXPLAIN = "light_may_explain"  # lost_pct, irradiance, needed: a lack of current
    MODULES_MAY_BE_MISSING = "modules_may_be_missing"  # lost_pct, total
    MODULES_EXTRA = "modules_extra"  # found, total
    STRINGS_MAY_BE_OPEN = "strings_may_be_open"  # lost_pct, total
    TOO_LITTLE_CURRENT = "too_little_current"  # isc, needed: when the irradiance is unknown
    TOO_NOISY = "too_noisy"  # noise_pct: of Isc
    NO_DATASHEET = "no_datasheet"
    NO_IRRADIANCE = "no_irradiance"  # without it, lost current cannot be told from weak light
    NO_TEMPERATURE = "no_temperature"  # the answer is another for hot cells than for cold ones
    IMPLAUSIBLE_TEMPERATURE = "implausible_temperature"  # temperature
    VOC_ABOVE_DATASHEET = "voc_above_datasheet"  # ratio: a string, or another module?
    ISC_ABOVE_DATASHEET = "isc_above_datasheet"  # ratio: parallel strings, or a wrong irradiance?
    STARTS_LATE = "starts_late"  # voltage: the sweep's lowest
    STOPS_EARLY = "stops_early"  # current: the sweep's lowest
    HIDDEN_BY_STEP = "hidden_by_step"  # a step covers the part of the curve that would show it
    HIDDEN_BY_SLOPE = "hidden_by_slope"  # the other resistance is so far off that it hides this one
    MEASUREMENT_ERROR = "measurement_error"
    CLASSIFIER_ABSTAINS = "classifier_abstains"  # it is unsure, or does not know the condition

    # What was assumed, and other notes
    UNKNOWN_IRRADIANCE = "unknown_irradiance"  # irradiance: the one that suits the module best
    UNKNOWN_TEMPERATURE = "unknown_temperature"  # temperature: likewise; coldest, hottest
    DERIVED_IRRADIANCE = "derived_irradiance"  # the file's came from the curve, and is not used
    DERIVED_TEMPERATURE = "derived_temperature"
    ASSUMED_COEFFICIENTS = "assumed_coefficients"  # the datasheet has none: typical ones are used
    ASSUMED_USUAL_SHAPE = "assumed_usual_shape"  # no ideal: losses are against a usual module
    CABLE_REMOVED = "cable_removed"  # resistance: all values are at the module's terminals
    IMPLAUSIBLE_COEFFICIENT = "implausible_coefficient"  # value, in %/K: it is not used
    REAR_LIGHT_ADDED = "rear_light_added"  # irradiance: the effective one
    NO_REAR_LIGHT = "no_rear_light"  # of a bifacial module
    EXPECTATION_LOWERED = "expectation_lowered"  # lost_pct: for age and tolerance
    LOW_LIGHT = "low_light"  # irradiance, needed: for acceptance
    POWER_IN_DOUBT = "power_in_doubt"  # most_pct, limit_pct
    POWER_ABOVE_EXPECTED = "power_above_expected"  # gain_pct
    SWEEP_TOO_FAST = "sweep_too_fast"  # spread_pct: of Pmp, between up and down
    VOLTAGE_OVERSHOOTS = "voltage_overshoots"  # excess_pct
    LIGHT_EVENED = "light_evened"  # change_pct: each current is scaled to one irradiance
    TOO_FEW_PEERS = "too_few_peers"  # needed
    PEERS_OFF_ALIKE = "peers_off_alike"  # curves, isc_pct, voc_pct, pmp_pct: of the expected

    # Only in diagnoses that were stored before version 0.3
    ASSUMED_STC = "assumed_stc"
    ASSUMED_TEMPERATURE = "assumed_temperature"  # temperature
    ASSUMED_IRRADIANCE = "assumed_irradiance"  # irradiance


POWER_DOUBTS = (Key.POWER_IN_DOUBT, Key.POWER_ABOVE_EXPECTED)


@dataclass(frozen=True, slots=True)
class Message:
    key: Key
    values: Mapping[str, float] = field(default_factory=dict)


class Opinion(NamedTuple):
    """What a learned classifier says of one curve."""

    classifier: str
    states: tuple[int, ...]  # for each condition: 1 yes, 0 no, −1 unclassified


@dataclass(frozen=True, slots=True)
class Finding:
    condition: str
    evidence: Message
    cause: Message
    power_lost: float  # W, this fault's part; NaN for a measurement error or when unknown


@dataclass(frozen=True, slots=True)
class Performance:
    """Measured over expected Pmp. The true factor lies between `low` and `high`."""

    factor: float
    low: float
    high: float
    expected: float  # W: the ideal's, less age and tolerance
    rated: float  # W: the same at STC
    # The parts of 100·(1 − factor).
    current_pct: float
    voltage_pct: float
    fill_factor_pct: float
    allowed_pct: float = math.nan  # the loss that it was judged against

    @property
    def uncertainty(self) -> float:
        return (self.high - self.low) / 2


@dataclass(frozen=True, slots=True)
class AmongPeers:
    """How far a curve lies above the middle of its group, under the same conditions."""

    count: int  # of the others
    isc_pct: float
    voc_pct: float
    fill_factor_pct: float
    pmp_pct: float


@dataclass(frozen=True, slots=True)
class Diagnosis:
    curve: Curve  # as it was given
    classifier: str
    verdict: Verdict
    conditions: Mapping[str, State]  # all of CONDITIONS, in that order
    findings: tuple[Finding, ...]  # one for each "yes"
    reasons: Mapping[str, Message]  # one for each "unclassified"
    notes: tuple[Message, ...]  # what was assumed
    measured: KeyPoints
    resistance_at_isc: float  # -dV/dI in Ω; infinite where the curve is flat, NaN if unknown
    resistance_at_voc: float
    ideal: Trace | None  # the sound module or string, at the curve's irradiance and temperature
    corrected: Trace | None  # the measured curve at STC, by IEC 60891
    power_lost: float  # W below the ideal Pmp (negative above it); NaN without an ideal
    power_lost_pct: float
    performance: Performance | None = None
    shortfalls: tuple[Message, ...] = ()  # power that is missing, whatever the conditions say
    peers: AmongPeers | None = None
    overruled: Verdict | None = None  # the verdict that a person has replaced

    @property
    def urgency(self) -> tuple[int, float]:
        """Sorts the worst first: by verdict, then by the share of power lost."""
        if math.isfinite(self.power_lost_pct):
            lost = self.power_lost_pct
        elif self.peers and math.isfinite(self.peers.pmp_pct):
            lost = -self.peers.pmp_pct
        else:
            watts = sum(each.power_lost for each in self.findings if each.power_lost > 0)
            lost = 100 * watts / (self.measured.pmp + watts) if watts else 0.0
        return URGENCY.index(self.verdict), -lost

    @property
    def loss_is_least(self) -> bool:
        """Whether light or heat is unknown, so that its losses are lower bounds."""
        unknown = (Key.UNKNOWN_IRRADIANCE, Key.UNKNOWN_TEMPERATURE)
        return any(note.key in unknown for note in self.notes)


@dataclass(frozen=True, slots=True)
class Repeatability:
    """How well the sweeps of one module agree."""

    serial: str
    sweeps: int
    isc_spread_pct: float  # (largest - smallest) / mean, at equal irradiance
    repeatable: bool  # within 2 %


def verdict_of(conditions: Mapping[str, State], messages: Iterable[Message]) -> Verdict:
    """`messages` are the shortfalls and the notes."""
    keys = {message.key for message in messages}
    faults = {conditions[name] for name in FAULTS}
    if any(conditions[name] == State.YES for name in MEASUREMENT_ERRORS):
        return Verdict.MEASURE_AGAIN
    if State.YES in faults or keys & {Key.POWER_MISSING, Key.POWER_BELOW_PEERS}:
        return Verdict.FAULTY
    if set(conditions.values()) == {State.NO} and keys.isdisjoint(POWER_DOUBTS):
        return Verdict.SOUND
    return Verdict.NO_FAULT_FOUND if State.NO in faults else Verdict.UNCLASSIFIED
