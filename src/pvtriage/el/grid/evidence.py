"""What a profile says for and against places of its cells.

All functions take many candidates at once. `spans` is (candidates, cells, 2): where each cell
starts and ends. `levels` picks the rows of the profile that suit each candidate's size of cells.
"""

import numpy as np

from pvtriage.el.grid.profile import Profile

# A step is how unrelated the two sides of a column are, with the usual column's as 1.
_LEAST_STEP, _WORTH_OF_STEP = 1.4, 0.7  # where no line shows a gap, a step does in part
_STEP_AT_AN_END = 1.5  # assumed where a single cell has no neighbour
_STEP_BY_CHANCE = 0.1  # its log
# Two cells' lines differ by 0 if they are the same, and by 1 if they are unrelated.
_UNALIKE, _ALIKE = 0.75, 0.2
_FAINT_PATTERN = 0.05  # lines fainter than this are alike anyway
_AROUND_ENDS = np.array([-0.015, 0.02, 0.04, 0.07])  # outwards, in cells
# Each pair says where the odds start to count, and over which further range they grow to the full.
_DIM_RIM = 0.7, 0.15  # the outer rim of an end cell, over that cell
_DIM_END_CELL = 0.3, 0.1  # an end cell, over the brightest one
_LIT_BEYOND = 0.7, 0.3  # the light beyond an end, over the rim
_LIT_WITHIN = 0.75  # the light just within an end, over the rim
_ODDS_OF_DIM_END, _ODDS_OF_LIGHT_BEYOND = -2, -4
_WIDE_BAND, _OFF_THE_GAPS = 0.7, 0.15  # in cells


def at(rows: np.ndarray, levels: np.ndarray | int, positions: np.ndarray) -> np.ndarray:
    return rows[levels, np.minimum(np.maximum(positions.astype(int), 0), rows.shape[1] - 1)]


def gaps_of(spans: np.ndarray) -> np.ndarray:
    return (spans[..., :-1, 1] + spans[..., 1:, 0]) / 2


def presence_of_gaps(profile: Profile, spans: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """Whether a line shows at each gap, from 0 to 1."""
    gaps = gaps_of(spans)
    presence = at(profile.nearby_depths, levels, gaps) / profile.clear_depths[levels]
    presence += _WORTH_OF_STEP * (at(profile.steps, levels, gaps) - _LEAST_STEP).clip(0, 1)
    # No gap can be seen between two dark cells.
    for start, end in profile.bands:
        presence[(start - 2 < gaps) & (gaps < end + 2)] = 1
    return presence.clip(0, 1)


def likeness(patterns: np.ndarray, lit: np.ndarray) -> np.ndarray:
    """How well the lines in each cell repeat in the next; in a single cell, in its mirror image."""
    if patterns.shape[1] == 1:
        patterns = np.concatenate([patterns, patterns[..., ::-1]], 1)
        lit = np.ones((len(lit), 2), bool)
    patterns = patterns - patterns.mean(2, keepdims=True)
    first, second, both = patterns[:, :-1], patterns[:, 1:], lit[:, :-1] & lit[:, 1:]
    unlike = (((first - second) ** 2).mean(2) * both).sum(1)
    total = (((first**2 + second**2).mean(2) + _FAINT_PATTERN**2) * both).sum(1)
    return ((_UNALIKE - (unlike + 1e-9) / (total + 1e-9)) / (_UNALIKE - _ALIKE)).clip(0, 1)


def wafer_change(
    profile: Profile, spans: np.ndarray, levels: np.ndarray, seen: np.ndarray, cut_off: np.ndarray
) -> np.ndarray:
    """How clearly other wafers lie beyond the gaps that can be `seen`, from 0 to 1.

    With too many cells, every second or third gap is on a busbar. So the weakest such set counts.
    """
    count = spans.shape[1]
    if count == 1:
        ends = np.where(cut_off, at(profile.steps, levels, spans[:, 0]), _STEP_AT_AN_END)
        return np.log2(ends.mean(1)).clip(0, 1)
    steps = np.log2(at(profile.steps, levels, gaps_of(spans)))
    numbers = np.arange(1, count)
    sets = [numbers > 0, *(numbers % part > 0 for part in (2, 3) if count % part == 0)]
    means = [(steps * (seen & chosen)).sum(1) / (seen & chosen).sum(1).clip(1) for chosen in sets]
    return (np.min(means, 0) - _STEP_BY_CHANCE).clip(0, 1)


def odds_of_ends(
    profile: Profile, spans: np.ndarray, sampled: np.ndarray, cut_off: np.ndarray
) -> np.ndarray:
    """The light ends where the cells do: neither at a glowing margin, nor at a busbar."""
    cells, rims = sampled[:, [0, -1]].mean(2), sampled[:, [0, -1], [0, -1]]
    # Dark strings at the edge are added later.
    dim = np.maximum(
        (_DIM_RIM[0] - rims / cells) / _DIM_RIM[1],
        (_DIM_END_CELL[0] - cells / sampled.max((1, 2))[:, None]) / _DIM_END_CELL[1],
    ).clip(0, 1)
    ends, sizes = spans[:, [0, -1], [0, 1], None], np.diff(spans[:, :1])
    steps = (_AROUND_ENDS * sizes + np.sign(_AROUND_ENDS)) * [[-1], [1]]
    seen = (profile.start <= ends + steps) & (ends + steps < profile.end)
    around = at(profile.brightness[None], 0, ends + steps) * seen / rims[..., None]
    unlit = (_LIT_WITHIN - around[..., 0]).clip(0)
    spilt = (around[..., 1:].max(2) - _LIT_BEYOND[0]).clip(0, _LIT_BEYOND[1])
    return (_ODDS_OF_DIM_END * dim - unlit + _ODDS_OF_LIGHT_BEYOND * spilt * ~cut_off).sum(1)


def straddles_a_band(profile: Profile, spans: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Dark cells start and end at gaps. Other dark bands are the space between two modules."""
    straddles = np.zeros(len(spans), bool)
    for band in profile.bands:
        inside = (spans[:, 0, 0] < band[0]) & (band[1] < spans[:, -1, 1])
        off = np.abs(spans.reshape(len(spans), -1, 1) - band).min(1).max(1)
        straddles |= inside & (np.ptp(band) > _WIDE_BAND * sizes) & (off > _OFF_THE_GAPS * sizes)
    return straddles
