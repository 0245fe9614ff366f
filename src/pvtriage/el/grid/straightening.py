"""Finding the view from the directions of a picture's lines.

Gaps, busbars and edges all run in one of two directions in the module's plane. So the lens and the
perspective can be fitted without knowing where the module ends, or which line is which.
"""

from typing import NamedTuple

import cv2
import numpy as np

from pvtriage.el.grid.view import Box, View

_WORKING_SIDE = 900  # px
_BLOCK = 4  # px that share one direction
_MOST_EDGES = 2000
_INDEPENDENT_EDGES = 300  # neighbouring blocks see the same line
# Distortion, two for its centre, two angles, two for the perspective: how far each usually strays.
_SPREADS = np.array([0.15, 0.12, 0.12, 0.5, 0.5, 0.4, 0.4])
_ROUGH_TOLERANCES = np.radians([15, 15, 10, 10, 6, 6, 3, 3, 2, 2, 2])
_EXACT_TOLERANCES = np.radians([15, 10, 5, 3, 2, 1, 1, 0.5, 0.5, 0.3, 0.3, 0.3])
_SQUASH = 8  # times, along the lines
_LEAST_SQUASHED = 32  # px
_FLOOR = 0.1  # of the cells' brightness, which is 1
_ALIGNED = np.radians(3)  # an edge within this angle runs along the rows or columns
_OF_ONE_FAMILY = 0.8  # the cosine of the largest angle between two edges of one direction
_STRONG, _HALF_WEIGHT = (
    0.9,
    0.3,
)  # a quantile of the edges; this much of it counts half
_CLEAR = 0.2  # of the clearest edge's weight
_DISTORTIONS = -0.6, 0.2  # beyond these the lens model folds over


class _Edges(NamedTuple):
    points: np.ndarray  # complex
    normals: np.ndarray  # complex, of length 1
    weights: np.ndarray


def rough_view(image: np.ndarray, box: Box) -> tuple[View, float]:
    """The view that straightens the lines in a box of the picture, and the share that it does.

    It turns the picture by 45° at most.
    """
    scale = min(_WORKING_SIDE / max(box.width, box.height), 1)
    head_on = View.head_on()
    edges = _edges(_evened(head_on.sample(image, box, scale, np.nan)))
    return _fit(_in_picture(edges, head_on, box, scale, scale), image.shape, _ROUGH_TOLERANCES)


def exact_view(image: np.ndarray, rough: View, box: Box) -> View:
    """A better view of a box in the rough one's plane.

    Squashing a picture along its lines magnifies their slopes, and averages away grain and noise.
    """
    scale = min(_WORKING_SIDE / max(box.width, box.height), 1)
    flat = _evened(rough.sample(image, box, scale, np.nan))
    height, width = flat.shape
    families = []
    for normal, window in ((1, (7, 1)), (1j, (1, 7))):
        x = width if normal == 1 else max(width // _SQUASH, _LEAST_SQUASHED)
        y = height if normal == 1j else max(height // _SQUASH, _LEAST_SQUASHED)
        squashed = cv2.resize(flat, (x, y), interpolation=cv2.INTER_AREA)
        # Without the lines of the other direction, which squashing has crowded together.
        edges = _edges(squashed - cv2.GaussianBlur(squashed, window, 3))
        along = np.abs(_dot(edges.normals, np.array(normal))) > _OF_ONE_FAMILY
        edges = _Edges(*(values[along] for values in edges))
        families.append(_in_picture(edges, rough, box, scale * x / width, scale * y / height))
    both = _Edges(*map(np.concatenate, zip(*families, strict=True)))
    if min(len(family.points) for family in families) < len(_SPREADS):
        return rough
    return _fit(both, image.shape, _EXACT_TOLERANCES)[0]


def _evened(picture: np.ndarray) -> np.ndarray:
    """So that the lines in dim cells count too."""
    return np.sqrt(picture.clip(0) + _FLOOR)


def _edges(picture: np.ndarray) -> _Edges:
    """The places where the structure tensor has one clear direction. NaN makes no edge."""
    smooth = cv2.GaussianBlur(picture, (7, 7), 1.2)
    dx, dy = cv2.Scharr(smooth, -1, 1, 0), cv2.Scharr(smooth, -1, 0, 1)
    products = np.nan_to_num(cv2.merge([dx * dx, dy * dy, dx * dy]), copy=False)
    blocks = [max(side // _BLOCK, 1) for side in picture.shape[::-1]]
    tensor = cv2.GaussianBlur(cv2.resize(products, blocks, interpolation=cv2.INTER_AREA), (5, 5), 1)
    xx, yy, xy = tensor.reshape(-1, 3).T
    doubled = xx - yy + 2j * xy  # its angle is twice the normal's
    strength = np.abs(doubled)
    coherence = strength / (xx + yy + 1e-9)
    weak = _HALF_WEIGHT * np.quantile(strength, _STRONG)
    weights = coherence**4 * strength / (strength + weak + 1e-6)
    clear = np.flatnonzero(weights > _CLEAR * weights.max())
    kept = np.random.default_rng(0).permutation(clear)[:_MOST_EDGES]  # a stride could miss lines
    rows, columns = np.divmod(kept, blocks[0])
    x, y = (columns + 0.5) * picture.shape[1] / blocks[0], (rows + 0.5) * len(picture) / blocks[1]
    return _Edges(x + 1j * y, np.exp(0.5j * np.angle(doubled[kept])), weights[kept])


def _in_picture(edges: _Edges, view: View, box: Box, x_scale: float, y_scale: float) -> _Edges:
    start, end = (
        view.to_picture(box.left + at.real / x_scale + 1j * (box.top + at.imag / y_scale))
        for at in (edges.points, edges.points + 0.1j * edges.normals)
    )
    return _Edges(start, 1j * np.exp(1j * np.angle(end - start)), edges.weights)


def _fit(edges: _Edges, shape: tuple[int, ...], tolerances: np.ndarray) -> tuple[View, float]:
    if len(edges.points) < len(_SPREADS):
        return View.head_on(), 0
    middle = complex(shape[1], shape[0]) / 2
    points = (edges.points - middle) / abs(middle)
    shares = edges.weights / edges.weights.sum()
    turn = np.angle(shares @ edges.normals**4) / 4
    start = np.array([0, 0, 0, turn, turn, 0, 0])
    values = start.copy()
    # Gauss-Newton with Cauchy weights, ever less tolerant of cracks, grain and the background.
    for tolerance in tolerances:
        trials = values + np.vstack([np.zeros(7), 1e-5 * np.eye(7)])
        both = _misalignments(trials, points, edges.normals)
        chosen = np.where(np.abs(both[0][0]) < np.abs(both[1][0]), *both)
        errors, slopes = chosen[0], (chosen[1:] - chosen[0]) / 1e-5
        trust = _INDEPENDENT_EDGES * shares * tolerance**2 / (tolerance**2 + errors**2) ** 2
        curvature = (slopes * trust) @ slopes.T + np.diag(_SPREADS**-2)
        values -= np.linalg.solve(
            curvature, slopes @ (trust * errors) + (values - start) / _SPREADS**2
        )
        values[0] = np.clip(values[0], *_DISTORTIONS)
    distortion, x, y, across, down, *perspective = values.tolist()
    homography = np.array(
        [[np.cos(across), np.sin(across), 0], [-np.sin(down), np.cos(down), 0], [*perspective, 1]]
    )
    view = View(middle + abs(middle) * complex(x, y), abs(middle), distortion, homography)
    return view.to_scale(shares @ edges.points), float(shares @ (np.abs(errors) < _ALIGNED))


def _misalignments(trials: np.ndarray, points: np.ndarray, normals: np.ndarray) -> list[np.ndarray]:
    """For each trial, the sine of each edge's angle to the plane's columns, and to its rows."""
    distortion, x, y, across, down, tilt_x, tilt_y = trials.T[..., None]
    offsets, tilt = points - (x + 1j * y), tilt_x + 1j * tilt_y
    shrink = 1 / (1 + distortion * _dot(offsets, offsets))
    straight = offsets * shrink
    depth = 1 + _dot(tilt, straight)
    sines = []
    for axis in (np.exp(1j * across), 1j * np.exp(1j * down)):
        # The gradient of the plane's coordinate: by the undistorted point, then through the lens.
        gradient = axis * depth - tilt * _dot(axis, straight)
        gradient -= 2 * distortion * _dot(offsets, gradient) * straight
        sines.append((gradient * normals.conjugate()).imag / np.abs(gradient))
    return sines


def _dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return first.real * second.real + first.imag * second.imag
