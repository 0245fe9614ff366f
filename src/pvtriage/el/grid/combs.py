"""Ways to divide a profile into cells, each with the evidence for it.

A comb has a tooth at each gap between two cells. Scores are rough log odds.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from pvtriage.el.grid.profile import Profile

MOST_CELLS = 48  # in one direction
_SMALLEST_CELL = 7  # px
_CENTRE_GAPS = np.array([0, 0.06, 0.12, 0.18, 0.25, 0.33, 0.42, 0.52])  # in cells
_FEWEST_AROUND_CENTRE_GAP = 10
_SAMPLES = np.linspace(0.09, 0.91, 64)  # across a cell, clear of its dim rim
_AROUND_ENDS = np.array([-0.015, 0.02, 0.04, 0.07])  # outwards, in cells
_LEAST_LIT = 0.3  # of the cells
_FAINT_PATTERN = 0.05
_KEPT = 5  # for each count
_CANDIDATES = 30  # in all


@dataclass(frozen=True)
class Comb:
    spans: np.ndarray  # (cells, 2): where each cell starts and ends
    score: float
    fit: float  # from 0 to 1: there is a line at every tooth, and the cells look alike
    stepping: float  # from 0 to 1: other wafers lie beyond the teeth
    gap_depth: float
    busbar_depth: float  # of the deepest line that the cells share inside
    bands: np.ndarray  # the widths of the dark stretches in it
    beyond: tuple[np.ndarray, np.ndarray]  # the brightness outwards from each end, the cells' as 1
    cut_off: float  # the share of a further cell that shows before the picture ends

    @property
    def count(self) -> int:
        return len(self.spans)

    @property
    def size(self) -> float:
        return float(self.spans[0, 1] - self.spans[0, 0])

    @property
    def has_centre_gap(self) -> bool:
        return self.count > 2 and np.ptp(np.diff(self.spans[:, 0])) > 0.01 * self.size


def find_combs(profile: Profile, counts: Iterable[int], filled: bool) -> list[Comb]:
    """The best few combs of each count. If `filled`, all reach from end to end of the profile."""
    stretches = np.array([[profile.start, profile.end, 0, 0.0]]) if filled else _stretches(profile)
    combs = [comb for count in counts for comb in _combs_of(profile, stretches, count)]
    combs = sorted(combs, key=lambda comb: -comb.score)[:_CANDIDATES]
    return [replace(comb, score=comb.score - 1.5 * _divisible(comb, combs)) for comb in combs]


def _stretches(profile: Profile) -> np.ndarray:
    """Rows of start, end, and how much lit picture is left over before and after."""
    rising, falling = profile.edges()
    starts, ends = [(x, 0) for x in rising], [(x, 0) for x in falling]
    # Where the light reaches the picture's edge, the first whole cell may start at any line.
    slack, lines = 0.01 * profile.length, _lines(profile)
    middle = (profile.start + profile.end) / 2
    if (rising < profile.start + slack).any():
        starts += [(x, x - profile.start) for x in lines[lines < middle][:14]]
    if (falling > profile.end - slack).any():
        ends += [(x, profile.end - x) for x in lines[lines > middle][-14:]]
    pairs = [(start, end, before, after) for (start, before), (end, after) in product(starts, ends)]
    return np.array(pairs, float).reshape(-1, 4)


def _lines(profile: Profile) -> np.ndarray:
    level = profile.level(np.array(profile.length / 3))
    depths = profile.depths[level]
    peaks = (depths == profile.nearby_depths[level]) & (depths > max(0.2 * depths.max(), 0.02))
    return np.flatnonzero(peaks) + 0.5


def _combs_of(profile: Profile, stretches: np.ndarray, count: int) -> list[Comb]:
    lengths = stretches[:, 1] - stretches[:, 0]
    whole = stretches[:, 2:].max(1, initial=0) < 0.92 * lengths / count
    stretches = stretches[whole & (lengths >= max(_SMALLEST_CELL * count, 0.08 * profile.length))]
    if not len(stretches):
        return []
    levels = profile.level((stretches[:, 1:2] - stretches[:, :1]) / count)
    spans = _spans(profile, stretches, levels, count)
    missing = (1 - _presence(profile, spans, levels)).sum(1) / max(count - 1, 1)
    kept = missing <= max(missing.min(), 0.3)
    spans, levels, missing = spans[kept], levels[kept], missing[kept]
    cut_off, left_over = stretches[kept, 2:] > 0, stretches[kept, 2:].max(1)

    sizes = spans[:, 0, 1] - spans[:, 0, 0]
    across = spans[..., :1] + sizes[:, None, None] * _SAMPLES
    sampled = _at(profile.brightness[None], 0, across) + 0.01
    brightness = sampled.mean(2)
    lit = brightness > 0.35 * brightness.max(1, keepdims=True).clip(0.7)
    seen = lit[:, :-1] & lit[:, 1:]  # the teeth between two lit cells
    stepping = _stepping(profile, spans, levels, seen, cut_off)
    likeness = _likeness(_at(profile.patterns, levels[..., None], across), lit)
    support = np.maximum(likeness, stepping)
    fits = support * (1 - missing) ** 3 * ~_straddles_a_band(profile, spans, sizes)
    fits *= lit.mean(1) > _LEAST_LIT
    inner_steps = np.log2(_at(profile.steps, levels[..., None], across[..., 12:-12]).max(2)).mean(1)
    off_centre = (spans[:, 0, 0] + spans[:, -1, 1] - profile.start - profile.end) / profile.length
    odds = {
        "fit": 4 * (fits - 1) + stepping - 1,
        # Many teeth that all fit are more evidence than a few, unless most are in the dark.
        "teeth": 1.3 * fits * np.log(np.minimum(count, 2 * seen.sum(1) + 1)),
        "missing gaps": -(4 + 0.3 * count) * missing,
        "wafers that end in a cell": -1.5
        * (inner_steps - 0.55 - 0.4 * stepping).clip(0, count > 1),
        "ends": _odds_of_ends(profile, spans, sampled, cut_off) - 0.5 * cut_off.sum(1),
        "framing": 1.5 * np.log(sizes * count / profile.length) - 2 * off_centre**2,
    }
    scores = np.sum(list(odds.values()), 0)
    return [
        Comb(
            spans[each],
            score=float(scores[each]),
            fit=float(fits[each]),
            stepping=float(stepping[each]),
            gap_depth=_usual(
                _at(profile.nearby_depths, levels[each], _teeth(spans[each])[seen[each]])
            ),
            busbar_depth=_shared_depth(profile, levels[each], across[each, lit[each]]),
            bands=np.diff(profile.bands[_within(profile.bands, spans[each])]).ravel(),
            beyond=_beyond(profile, spans[each], brightness[each], cut_off[each]),
            cut_off=float(left_over[each] / sizes[each]),
        )
        for each in np.argsort(-scores, kind="stable")[:_KEPT]
        if scores[each] > scores.max() - 4
    ]


def _spans(profile: Profile, stretches: np.ndarray, levels: np.ndarray, count: int) -> np.ndarray:
    """Even spans for each stretch, with the gaps that it shows and the centre gap that suits it."""
    halved = count % 2 == 0 and count >= _FEWEST_AROUND_CENTRE_GAP
    centre_gaps = _CENTRE_GAPS[: None if halved else 1, None]
    start, end = stretches[:, :2].T[..., None]
    cells = np.arange(count)
    places = (cells + centre_gaps * (cells >= count // 2)) / (count + centre_gaps)
    rough = start[..., None] + (end - start)[..., None] * places[:, 1:]
    sharpness = _at(profile.patterns, levels[..., None], rough).sum(2) * (1 - 0.1 * centre_gaps.T)
    best = sharpness.argmax(1)
    gap = np.zeros_like(start)
    if count > 1:
        widths = np.sort(_at(profile.widths, levels, rough[np.arange(len(best)), best]))
        # A line is blurred to a few pixels, however thin the gap.
        gap = (widths[:, [(count - 2) // 2]] - 2).clip(0, 0.35 * (end - start) / count)
    starts = start + (end - start + gap) * places[best]
    return np.stack([starts, starts + (end - starts[:, -1:])], -1)


def _teeth(spans: np.ndarray) -> np.ndarray:
    return (spans[..., :-1, 1] + spans[..., 1:, 0]) / 2


def _presence(profile: Profile, spans: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """From 0 to 1 for each tooth: whether there is a line."""
    teeth = _teeth(spans)
    presence = _at(profile.nearby_depths, levels, teeth) / profile.clear_depths[levels]
    presence += 0.7 * (_at(profile.steps, levels, teeth) - 1.4).clip(0, 1)
    # No gap can be seen between two dark cells.
    for start, end in profile.bands:
        presence[(start - 2 < teeth) & (teeth < end + 2)] = 1
    return presence.clip(0, 1)


def _likeness(patterns: np.ndarray, lit: np.ndarray) -> np.ndarray:
    """How well the lines in each cell repeat in the next; in a single cell, in its mirror image."""
    if patterns.shape[1] == 1:
        patterns = np.concatenate([patterns, patterns[..., ::-1]], 1)
        lit = np.ones((len(lit), 2), bool)
    patterns = patterns - patterns.mean(2, keepdims=True)
    first, second, both = patterns[:, :-1], patterns[:, 1:], lit[:, :-1] & lit[:, 1:]
    unlike = (((first - second) ** 2).mean(2) * both).sum(1)
    total = (((first**2 + second**2).mean(2) + _FAINT_PATTERN**2) * both).sum(1)
    return ((0.75 - (unlike + 1e-9) / (total + 1e-9)) / 0.55).clip(0, 1)


def _odds_of_ends(
    profile: Profile, spans: np.ndarray, sampled: np.ndarray, cut_off: np.ndarray
) -> np.ndarray:
    """The light ends where the cells do: neither at a glowing margin, nor at a busbar."""
    cells, rims = sampled[:, [0, -1]].mean(2), sampled[:, [0, -1], [0, -1]]
    # Dark strings at the edge are added later.
    dim = np.maximum(
        (0.7 - rims / cells) / 0.15, (0.3 - cells / sampled.max((1, 2))[:, None]) / 0.1
    )
    ends, sizes = spans[:, [0, -1], [0, 1], None], np.diff(spans[:, :1])
    steps = (_AROUND_ENDS * sizes + np.sign(_AROUND_ENDS)) * [[-1], [1]]
    seen = (profile.start <= ends + steps) & (ends + steps < profile.end)
    around = _at(profile.brightness[None], 0, ends + steps) * seen / rims[..., None]
    unlit, spilt = (0.75 - around[..., 0]).clip(0), (around[..., 1:].max(2) - 0.7).clip(0, 0.3)
    return -(2 * dim.clip(0, 1) + unlit + 4 * spilt * ~cut_off).sum(1)


def _usual(depths: np.ndarray) -> float:
    return float(np.sort(depths)[len(depths) // 2]) if len(depths) else 0


def _shared_depth(profile: Profile, level: np.ndarray, across: np.ndarray) -> float:
    depths = _at(profile.depths, level, across)
    return float(np.sort(depths, 0)[len(depths) // 2].max()) if len(depths) else 0


def _stepping(
    profile: Profile, spans: np.ndarray, levels: np.ndarray, seen: np.ndarray, cut_off: np.ndarray
) -> np.ndarray:
    """From 0 to 1: how clearly other wafers lie beyond the teeth.

    Every second or third tooth of too fine a comb is on a busbar, so the weakest such set counts.
    """
    count = spans.shape[1]
    if count == 1:
        ends = np.where(cut_off, _at(profile.steps, levels, spans[:, 0]), 1.5)
        return np.log2(ends.mean(1)).clip(0, 1)
    steps = np.log2(_at(profile.steps, levels, _teeth(spans)))
    numbers = np.arange(1, count)
    sets = [numbers > 0, *(numbers % part > 0 for part in (2, 3) if count % part == 0)]
    means = [(steps * (seen & chosen)).sum(1) / (seen & chosen).sum(1).clip(1) for chosen in sets]
    return (np.min(means, 0) - 0.1).clip(0, 1)


def _straddles_a_band(profile: Profile, spans: np.ndarray, pitches: np.ndarray) -> np.ndarray:
    """Dark cells start and end at teeth. Other dark bands are the space between two modules."""
    straddles = np.zeros(len(spans), bool)
    for band in profile.bands:
        inside = (spans[:, 0, 0] < band[0]) & (band[1] < spans[:, -1, 1])
        off = np.abs(spans.reshape(len(spans), -1, 1) - band).min(1).max(1)
        straddles |= inside & (np.ptp(band) > 0.7 * pitches) & (off > 0.15 * pitches)
    return straddles


def _within(bands: np.ndarray, spans: np.ndarray) -> np.ndarray:
    return (spans[0, 0] < bands[:, 0]) & (bands[:, 1] < spans[-1, 1])


def _beyond(
    profile: Profile, spans: np.ndarray, brightness: np.ndarray, cut_off: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    before = profile.brightness[profile.start : int(spans[0, 0])][::-1] / brightness[0]
    after = profile.brightness[int(spans[-1, 1]) : profile.end] / brightness[-1]
    return before * ~cut_off[0], after * ~cut_off[1]


def _divisible(comb: Comb, combs: list[Comb]) -> float:
    """Every second gap makes a fine comb too. It loses if one with more teeth fits as well."""
    finer = (
        other.fit
        for other in combs
        if other.count > comb.count
        and other.count % comb.count == 0
        and abs(other.spans[0, 0] - comb.spans[0, 0]) < 0.2 * other.size
        and abs(other.spans[-1, 1] - comb.spans[-1, 1]) < 0.2 * other.size
    )
    return max(finer, default=0) ** 2


def _at(rows: np.ndarray, levels: np.ndarray | int, positions: np.ndarray) -> np.ndarray:
    return rows[levels, positions.astype(int).clip(0, rows.shape[1] - 1)]
