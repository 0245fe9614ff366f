"""How a camera saw the module's plane: through a lens, and at an angle."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import cv2
import numpy as np

# In half diagonals, as of a 39 mm lens on full frame. It only sets the foreshortening.
_USUAL_FOCAL_LENGTH = 1.8
_OVERSAMPLING = 1.2  # detail is kept down to this much finer than the samples
_STRIDE, _FEWEST_STRIDES = 8, 32  # a view is smooth, so every eighth point settles those between
_NO_MAP: Any = None  # OpenCV's second map, where the first holds both x and y


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, points: np.ndarray) -> Self:
        return cls(points.real.min(), points.imag.min(), points.real.max(), points.imag.max())

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def corners(self) -> np.ndarray:
        """Clockwise from the top left."""
        x = np.array([self.left, self.right, self.right, self.left])
        return x + 1j * np.array([self.top, self.top, self.bottom, self.bottom])

    @property
    def outline(self) -> np.ndarray:
        """Enough points along the sides to follow them when a lens bends them."""
        return np.linspace(self.corners, np.roll(self.corners, -1), 8, endpoint=False).T.ravel()

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)


@dataclass(frozen=True)
class View:
    """Points are complex, x + iy, from the picture's top left corner. A pixel is 1 wide.

    The lens follows Fitzgibbon's division model, p / (1 + distortion · |p|²), with p measured from
    `centre` in units of `radius`. Barrel distortion is negative.
    """

    centre: complex
    radius: float
    distortion: float
    homography: np.ndarray  # from undistorted points to the plane

    @classmethod
    def head_on(cls) -> Self:
        """The plane is the picture."""
        return cls(0, 1, 0, np.eye(3))

    def to_plane(self, points: np.ndarray) -> np.ndarray:
        return _projected(self.homography, self._undistorted(points))

    def to_picture(self, points: np.ndarray) -> np.ndarray:
        straight = _projected(np.linalg.inv(self.homography), points)
        root = np.sqrt(np.maximum(1 - 4 * self.distortion * np.abs(straight) ** 2, 0))
        return self.centre + straight * (2 * self.radius / (1 + root))

    def to_scale(self, at: complex) -> Self:
        """This view with its axes in proportion, and a unit about a pixel long at that point."""
        axes = np.linalg.inv(self.homography)[:, :2] * [[1], [1], [_USUAL_FOCAL_LENGTH]]
        even = np.diag([*np.linalg.norm(axes, axis=0), 1]) @ self.homography
        origin, right, down = _projected(even, self._undistorted(at + np.array([0, 1, 1j])))
        scale = abs(((right - origin).conjugate() * (down - origin)).imag) ** -0.5
        return replace(self, homography=np.diag([scale, scale, 1]) @ even)

    def enlarged(self, factor: float, origin: complex) -> Self:
        """This view for a picture `factor` times the size, in which this one starts at `origin`."""
        homography = np.diag([factor, factor, 1]) @ self.homography
        centre, radius = origin + factor * self.centre, factor * self.radius
        return replace(self, centre=centre, radius=radius, homography=homography)

    def through(self, corners: np.ndarray) -> Self:
        """The same lens, turned so that four points, clockwise from the top left, make a box."""
        straight = self._undistorted(corners)
        matrix = cv2.getPerspectiveTransform(_pairs(straight), _pairs(Box(0, 0, 1, 1).corners))
        return replace(self, homography=matrix).to_scale(corners.mean())

    def sample(self, image: np.ndarray, box: Box, scale: float, outside: float = 0) -> np.ndarray:
        """`box` of the plane as float32, with `scale` pixels to its unit."""
        source = _without_aliasing(image, scale)
        points = self._lattice(box, scale, np.divide(source.shape, image.shape)[::-1])
        how = cv2.INTER_CUBIC if scale > _OVERSAMPLING else cv2.INTER_LINEAR
        sampled = cv2.remap(source, points, _NO_MAP, how, borderMode=cv2.BORDER_REPLICATE)
        far = np.subtract(source.shape[::-1], 0.5)
        sampled[cv2.inRange(points, np.full(2, -0.5), far) == 0] = outside
        return sampled

    def sample_labels(self, mask: np.ndarray, box: Box, scale: float, outside: int) -> np.ndarray:
        """The same pixels as `sample`, each with its nearest label."""
        points = self._lattice(box, scale, np.ones(2))
        return cv2.remap(mask, points, _NO_MAP, cv2.INTER_NEAREST, borderValue=(outside,))

    def _lattice(self, box: Box, scale: float, zoom: np.ndarray) -> np.ndarray:
        """For each sample, its column and row in the picture, whose sides are scaled by `zoom`."""
        width, height = (max(round(length * scale), 1) for length in (box.width, box.height))
        stride = _STRIDE if min(width, height) > _STRIDE * _FEWEST_STRIDES else 1
        x, y = (
            (start + (np.arange(-1, count // stride + 2) + 0.5) * stride / scale).astype(np.float32)
            for start, count in ((box.left, width), (box.top, height))
        )
        points = self.to_picture(x + 1j * y[:, None])
        pairs = (np.dstack([points.real, points.imag]) * zoom - 0.5).astype(np.float32)
        pairs = cv2.resize(pairs, None, fx=stride, fy=stride)
        return pairs[stride : stride + height, stride : stride + width]

    def _undistorted(self, points: np.ndarray) -> np.ndarray:
        offsets = (points - self.centre) / self.radius
        return offsets / (1 + self.distortion * np.abs(offsets) ** 2)


def _without_aliasing(image: np.ndarray, scale: float) -> np.ndarray:
    """The image as float32, without detail that is finer than the samples.

    Interpolation alone would skip pixels, and with them thin lines.
    """
    spacing = 1 / (scale * _OVERSAMPLING)
    if spacing > _OVERSAMPLING:
        size = [max(round(side / spacing), 1) for side in image.shape[::-1]]
        image = cv2.resize(image, size, interpolation=cv2.INTER_AREA)
    elif spacing > 1:  # as much blur as so slight a shrinking would add, in a tenth of the time
        side = (spacing**2 - 1 / 3) / 8
        kernel = np.array([side, 1 - 2 * side, side], np.float32)
        return cv2.sepFilter2D(image, cv2.CV_32F, kernel, kernel)
    return image.astype(np.float32, copy=False)


def _projected(matrix: np.ndarray, points: np.ndarray) -> np.ndarray:
    x, y, depth = (a * points.real + b * points.imag + c for a, b, c in matrix.tolist())
    # What lies beyond the horizon goes far away, instead of coming back from the other side.
    return (x + 1j * y) * (1 / np.maximum(depth, 1e-3))


def _pairs(points: np.ndarray) -> np.ndarray:
    return np.column_stack([points.real, points.imag]).astype(np.float32)
