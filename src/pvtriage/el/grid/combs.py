"""Ways to divide a profile into cells, each with its score in rough log odds.

A comb has a tooth at each gap between two cells.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import numpy as np

from pvtriage.el.grid import evidence
from pvtriage.el.grid.evidence import at, gaps_of
from pvtriage.el.grid.profile import Profile

MOST_CELLS = 48  # in one direction
_SMALLEST_CELL = 7  # px
_KEPT, _CANDIDATES = 5, 30  # combs for each count of cells, and in all
_FAR_BEHIND = 4  # log odds: a comb that trails the best of its count by more is dropped

# Where a comb may start and end.
_AT_THE_EDGE, _SHORTEST = 0.01, 0.08  # of the profile's length
_MOST_LINES = 14  # tried at each end of a module that leaves the picture
_FAINTEST_LINE, _FAINT_BESIDE_DEEPEST = 0.02, 0.2  # of the brightness; of the deepest line

# In cells.
_CENTRE_GAPS = np.array([0, 0.06, 0.12, 0.18, 0.25, 0.33, 0.42, 0.52])
_WIDEST_GAP, _SAME_END = 0.35, 0.2
_MOST_LEFT_OVER = 0.92  # at the picture's edge; more is a whole cell
_SAMPLES = np.linspace(0.09, 0.91, 64)  # across a cell, clear of its dim rim
_INNER = np.s_[..., 12:-12]  # of those
_FEWEST_AROUND_CENTRE_GAP = 10  # cells
_COST_OF_CENTRE_GAP = 0.1  # of its lines' depth, for each cell of its width

_LIT, _BRIGHTEST_AT_LEAST = 0.35, 0.7  # of the brightest cell; of the profile's bright parts
_LEAST_LIT, _MOST_MISSING = 0.3, 0.3  # shares of the cells, and of the gaps

# The weights of the evidence.
_ODDS_OF_MISFIT = -4
_ODDS_OF_TEETH = 1.3  # times the log of their number
_ODDS_OF_MISSING_GAPS, _ODDS_OF_EACH_MISSING_GAP = -4, -0.3
_ODDS_OF_STEP_IN_CELL, _USUAL_STEP_IN_CELL, _STEP_OF_GRAIN = -1.5, 0.55, 0.4  # steps as logs
_ODDS_OF_CUT_OFF = -0.5  # for each end
_ODDS_OF_SIZE, _ODDS_OF_OFF_CENTRE = 1.5, -2  # a photographer fills the picture with the module
_ODDS_OF_FINER_COMB = -1.5


@dataclass(frozen=True)
class Comb:
    spans: np.ndarray  # (cells, 2): where each cell starts and ends
    score: float
    fit: float  # from 0 to 1: there is a line at every tooth, and the cells look alike
    wafer_change: float  # from 0 to 1: other wafers lie beyond the teeth
    gap_depth: float
    busbar_depth: float  # of the deepest line that the cells share inside
    bands: np.ndarray  # the widths of the dark stretches in it
    beyond: tuple[np.ndarray, np.ndarray]  # the brightness outwards from each end, the cells' as 1
    cut_off: float  # the share of a further cell that shows before the picture ends

    @cached_property
    def count(self) -> int:
        return len(self.spans)

    @cached_property
    def size(self) -> float:
        return float(self.spans[0, 1] - self.spans[0, 0])

    @cached_property
    def has_centre_gap(self) -> bool:
        return self.count > 2 and np.ptp(np.diff(self.spans[:, 0])) > 0.01 * self.size


def find_combs(profile: Profile, counts: Iterable[int], filled: bool) -> list[Comb]:
    """The best few combs of each count. If `filled`, all reach from end to end of the profile."""
    stretches = np.array([[profile.start, profile.end, 0, 0.0]]) if filled else _stretches(profile)
    combs = [comb for count in counts for comb in _combs_of(profile, stretches, count)]
    combs = sorted(combs, key=lambda comb: -comb.score)[:_CANDIDATES]
    return [
        replace(comb, score=comb.score + _ODDS_OF_FINER_COMB * _fit_of_finer(comb, combs) ** 2)
        for comb in combs
    ]


def _stretches(profile: Profile) -> np.ndarray:
    """Rows of start, end, and how much lit picture is left over before and after."""
    rising, falling = profile.edges()
    starts, ends = [(x, 0) for x in rising], [(x, 0) for x in falling]
    # Where the light reaches the picture's edge, the first whole cell may start at any line.
    slack, lines = _AT_THE_EDGE * profile.length, _lines(profile)
    middle = (profile.start + profile.end) / 2
    if (rising < profile.start + slack).any():
        starts += [(x, x - profile.start) for x in lines[lines < middle][:_MOST_LINES]]
    if (falling > profile.end - slack).any():
        ends += [(x, profile.end - x) for x in lines[lines > middle][-_MOST_LINES:]]
    pairs = [(start, end, before, after) for (start, before), (end, after) in product(starts, ends)]
    return np.array(pairs, float).reshape(-1, 4)


def _lines(profile: Profile) -> np.ndarray:
    level = profile.level(np.array(profile.length / 3))
    depths = profile.depths[level]
    is_deep = depths > max(_FAINT_BESIDE_DEEPEST * depths.max(), _FAINTEST_LINE)
    return np.flatnonzero((depths == profile.nearby_depths[level]) & is_deep) + 0.5


def _combs_of(profile: Profile, stretches: np.ndarray, count: int) -> list[Comb]:
    lengths = stretches[:, 1] - stretches[:, 0]
    is_whole = stretches[:, 2:].max(1, initial=0) < _MOST_LEFT_OVER * lengths / count
    is_long = lengths >= max(_SMALLEST_CELL * count, _SHORTEST * profile.length)
    if not len(stretches := stretches[is_whole & is_long]):
        return []
    levels = profile.level((stretches[:, 1:2] - stretches[:, :1]) / count)
    spans = _spans(profile, stretches, levels, count)
    missing = (1 - evidence.presence_of_gaps(profile, spans, levels)).sum(1) / max(count - 1, 1)
    kept = missing <= max(missing.min(), _MOST_MISSING)
    spans, levels, missing = spans[kept], levels[kept], missing[kept]
    cut_off, left_over = stretches[kept, 2:] > 0, stretches[kept, 2:].max(1)

    sizes = spans[:, 0, 1] - spans[:, 0, 0]
    across = spans[..., :1] + sizes[:, None, None] * _SAMPLES
    sampled = at(profile.brightness[None], 0, across) + 0.01
    brightness = sampled.mean(2)
    lit = brightness > _LIT * brightness.max(1, keepdims=True).clip(_BRIGHTEST_AT_LEAST)
    seen = lit[:, :-1] & lit[:, 1:]  # the teeth between two lit cells
    change = evidence.wafer_change(profile, spans, levels, seen, cut_off)
    likeness = evidence.likeness(at(profile.patterns, levels[..., None], across), lit)
    fits = np.maximum(likeness, change) * (1 - missing) ** 3
    fits *= ~evidence.straddles_a_band(profile, spans, sizes) & (lit.mean(1) > _LEAST_LIT)
    inner_steps = np.log2(at(profile.steps, levels[..., None], across[_INNER]).max(2)).mean(1)
    off_centre = (spans[:, 0, 0] + spans[:, -1, 1] - profile.start - profile.end) / profile.length
    odds = {
        "fit": _ODDS_OF_MISFIT * (1 - fits) + change - 1,
        # Many teeth that all fit are more evidence than a few, unless most are in the dark.
        "teeth": _ODDS_OF_TEETH * fits * np.log(np.minimum(count, 2 * seen.sum(1) + 1)),
        "missing gaps": (_ODDS_OF_MISSING_GAPS + _ODDS_OF_EACH_MISSING_GAP * count) * missing,
        "wafers that end in a cell": _ODDS_OF_STEP_IN_CELL
        * (inner_steps - _USUAL_STEP_IN_CELL - _STEP_OF_GRAIN * change).clip(0, count > 1),
        "ends": evidence.odds_of_ends(profile, spans, sampled, cut_off)
        + _ODDS_OF_CUT_OFF * cut_off.sum(1),
        "framing": _ODDS_OF_SIZE * np.log(sizes * count / profile.length)
        + _ODDS_OF_OFF_CENTRE * off_centre**2,
    }
    scores = np.sum(list(odds.values()), 0)
    return [
        Comb(
            spans[each],
            score=float(scores[each]),
            fit=float(fits[each]),
            wafer_change=float(change[each]),
            gap_depth=_usual_depth(profile, levels[each], gaps_of(spans[each])[seen[each]]),
            busbar_depth=_shared_depth(profile, levels[each], across[each, lit[each]]),
            bands=np.diff(profile.bands[_within(profile.bands, spans[each])]).ravel(),
            beyond=_beyond(profile, spans[each], brightness[each], cut_off[each]),
            cut_off=float(left_over[each] / sizes[each]),
        )
        for each in np.argsort(-scores, kind="stable")[:_KEPT]
        if scores[each] > scores.max() - _FAR_BEHIND
    ]


def _spans(profile: Profile, stretches: np.ndarray, levels: np.ndarray, count: int) -> np.ndarray:
    """Even spans for each stretch, with the gaps that it shows and the centre gap that suits it."""
    halved = count % 2 == 0 and count >= _FEWEST_AROUND_CENTRE_GAP
    centre_gaps = _CENTRE_GAPS[: None if halved else 1, None]
    start, end = stretches[:, :2].T[..., None]
    cells = np.arange(count)
    places = (cells + centre_gaps * (cells >= count // 2)) / (count + centre_gaps)
    rough = start[..., None] + (end - start)[..., None] * places[:, 1:]
    depths = at(profile.patterns, levels[..., None], rough).sum(2)
    best = (depths * (1 - _COST_OF_CENTRE_GAP * centre_gaps.T)).argmax(1)
    gap = np.zeros_like(start)
    if count > 1:
        widths = np.sort(at(profile.widths, levels, rough[np.arange(len(best)), best]))
        # A line is blurred to a few pixels, however thin the gap.
        gap = (widths[:, [(count - 2) // 2]] - 2).clip(0, _WIDEST_GAP * (end - start) / count)
    starts = start + (end - start + gap) * places[best]
    return np.stack([starts, starts + (end - starts[:, -1:])], -1)


def _usual_depth(profile: Profile, level: np.ndarray, gaps: np.ndarray) -> float:
    depths = at(profile.nearby_depths, level, gaps)
    return float(np.sort(depths)[len(depths) // 2]) if len(depths) else 0


def _shared_depth(profile: Profile, level: np.ndarray, across: np.ndarray) -> float:
    depths = at(profile.depths, level, across)
    return float(np.sort(depths, 0)[len(depths) // 2].max()) if len(depths) else 0


def _within(bands: np.ndarray, spans: np.ndarray) -> np.ndarray:
    return (spans[0, 0] < bands[:, 0]) & (bands[:, 1] < spans[-1, 1])


def _beyond(
    profile: Profile, spans: np.ndarray, brightness: np.ndarray, cut_off: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    before = profile.brightness[profile.start : int(spans[0, 0])][::-1] / brightness[0]
    after = profile.brightness[int(spans[-1, 1]) : profile.end] / brightness[-1]
    return before * ~cut_off[0], after * ~cut_off[1]


def _fit_of_finer(comb: Comb, combs: list[Comb]) -> float:
    """Every second gap makes a fine comb too. It loses if one with more teeth fits as well."""
    finer = (
        other.fit
        for other in combs
        if other.count > comb.count
        and other.count % comb.count == 0
        and abs(other.spans[0, 0] - comb.spans[0, 0]) < _SAME_END * other.size
        and abs(other.spans[-1, 1] - comb.spans[-1, 1]) < _SAME_END * other.size
    )
    return max(finer, default=0)
