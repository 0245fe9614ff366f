"""Reading EL images as cameras and image editors save them."""

import io
import warnings
from contextlib import suppress
from pathlib import Path

import cv2
import numpy as np
from PIL import ExifTags, Image, ImageOps

from pvtriage.errors import InputError

IMAGE_SUFFIXES = frozenset({".png", ".tif", ".tiff", ".jpg", ".jpeg", ".bmp"})
MAX_PIXELS = 160_000_000
MAX_BYTES = 2 * 10**9
MIN_SIDE = 16

_FORMATS = ("PNG", "TIFF", "JPEG", "BMP")
_TOO_LARGE = f"more than {MAX_PIXELS // 10**6} megapixels. Scale it down."
_SENSOR_BITS = (8, 10, 12, 14, 16)
_HOT_PIXEL_SHARE = 1e-4
_TIFF_STARTS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_PNG_BIT_DEPTH_OFFSET = 24


def read_image(path: Path) -> np.ndarray:
    """The image as upright grey pixels: uint8, or uint16 if the file has more than 8 bits.

    The content decides the format, not the suffix. Colour becomes luma, alpha is dropped, and
    of several pages the first is read. Sides start at MIN_SIDE; the area ends at MAX_PIXELS.
    """
    data = _read_bytes(path)
    picture = _open(data, path)
    if _is_deep_colour(picture, data):
        # Pillow would keep the high byte only, which is all but empty for a 12-bit sensor.
        if _tiff_tag(picture, ExifTags.Base.PlanarConfiguration) == 2:
            raise InputError(path, "16-bit colour, stored by channel. Save it interleaved or grey.")
        _load(picture, path)
        return np.asarray(cv2.imdecode(np.frombuffer(data, np.uint8), cv2.IMREAD_ANYDEPTH))
    picture.draft("L", picture.size)  # lets a JPEG skip its colour planes
    _load(picture, path)
    if picture.mode.startswith("I;16"):
        pixels = np.array(picture, np.uint16)
        white_is_zero = _tiff_tag(picture, ExifTags.Base.PhotometricInterpretation) == 0
        return ~pixels if white_is_zero else pixels
    if picture.mode in ("I", "F"):
        pixels = np.asarray(picture)
        # Pillow takes all 32-bit integers for signed.
        unsigned = _tiff_tag(picture, ExifTags.Base.SampleFormat, 1) == 1
        return _fit_16_bits(pixels.view(np.uint32) if unsigned else pixels, path)
    picture.info.pop("transparency", None)
    return np.array(picture.getchannel("L") if picture.mode == "LAB" else picture.convert("L"))


def read_picture(path: Path) -> Image.Image:
    """The upright image in its own mode, for masks, whose palette and colours carry meaning."""
    picture = open_picture(path)
    _load(picture, path)
    return picture


def checked_pixels(array: np.ndarray, name: Path) -> np.ndarray:
    """A caller's array as a file would hold it: grey or RGB, and uint8 or uint16."""
    pixels = np.asarray(array)
    if pixels.ndim not in (2, 3) or pixels.shape[2:] not in ((), (1,), (3,), (4,)):
        cause = f"its shape is {pixels.shape}, but should be (height, width) or (height, width, 3)."
        raise InputError(name, cause)
    if pixels.dtype.kind not in "uif":
        raise InputError(name, f"it holds {pixels.dtype}, but should hold numbers.")
    _check_size(pixels.shape[1], pixels.shape[0], name)
    if pixels.ndim == 3:
        pixels = pixels[..., 0] if pixels.shape[2] == 1 else pixels[..., :3]
    if pixels.dtype not in (np.uint8, np.uint16):
        # Subtracting a dark frame leaves some noise under zero, but not this much.
        if pixels.min() < -pixels.max().astype(float) / 4:
            raise InputError(name, "its values reach far under 0, which should mean no light.")
        pixels = _fit_16_bits(pixels.astype(np.float32), name)
        pixels = pixels.astype(np.uint8) if pixels.max() < 256 else pixels
    return np.array(pixels, order="C")


def open_picture(path: Path) -> Image.Image:
    """Its tags are read, but not yet its pixels."""
    return _open(_read_bytes(path), path)


def orientation(path: Path) -> int:
    """The EXIF orientation that reading applies: 1 for none, and from 5 on the sides swap."""
    with suppress(OSError, ValueError, SyntaxError, EOFError):  # reading will name the damage
        with warnings.catch_warnings(action="ignore"):
            tag = open_picture(path).getexif().get(ExifTags.Base.Orientation, 1)
        if tag in range(2, 9):
            return int(tag)
    return 1


def upright(pixels: np.ndarray, orientation: int) -> np.ndarray:
    """Pixels as an image with that EXIF orientation is shown."""
    picture = Image.fromarray(pixels)
    picture.getexif()[ExifTags.Base.Orientation] = orientation
    ImageOps.exif_transpose(picture, in_place=True)
    return np.array(picture)


def to_uint8(image: np.ndarray, bits: int | None = None) -> np.ndarray:
    """Map the sensor's range to 0-255, without stretching the image's own contrast.

    Without `bits`, the sensor is taken to have the fewest of 8, 10, 12, 14 and 16 that hold all
    but its hot pixels, and 8-bit data saved as 16 bits comes back exactly.
    """
    if image.dtype == np.uint8:
        return image
    if bits is None:
        counts = cv2.calcHist([image], [0], None, [2**16], [0, 2**16]).ravel().astype(np.int64)
        if not (np.flatnonzero(counts) % 256).any():
            return (image >> 8).astype(np.uint8)
        brightest = np.searchsorted(counts.cumsum(), (1 - _HOT_PIXEL_SHARE) * counts.sum())
        bits = next(bits for bits in _SENSOR_BITS if brightest < 2**bits)
    return cv2.convertScaleAbs(image, alpha=255 / (2**bits - 1))


def gain_to_8_bits(image: np.ndarray) -> float:
    """What `to_uint8` multiplies by."""
    sample = np.ascontiguousarray(image[::3, ::3])
    return float(to_uint8(sample).mean() / max(sample.mean(), 1e-6))


def _read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(path, f"larger than {MAX_BYTES // 10**9} GB. Save one page of it.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(path, f"cannot be read ({error.strerror}).") from None


def _open(data: bytes, path: Path) -> Image.Image:
    picture: Image.Image
    try:
        # Pillow warns of large images, which are checked below, and of odd camera tags.
        with warnings.catch_warnings(action="ignore"):
            picture = Image.open(io.BytesIO(data), formats=_FORMATS)
    except Image.DecompressionBombError:
        raise InputError(path, _TOO_LARGE) from None
    except (OSError, ValueError):
        picture = _open_rare_tiff(data, path)
    _check_size(*picture.size, path)
    return picture


def _check_size(width: int, height: int, path: Path) -> None:
    if width * height > MAX_PIXELS:
        raise InputError(path, _TOO_LARGE)
    if min(width, height) < MIN_SIDE:
        raise InputError(path, f"only {width}×{height} pixels. Use the image at its full size.")


def _open_rare_tiff(data: bytes, path: Path) -> Image.Image:
    """OpenCV reads what Pillow lacks: packed 10 and 14 bits, and the doubles of NumPy or MATLAB."""
    pixels = None
    if data.startswith(_TIFF_STARTS):
        level = cv2.utils.logging.setLogLevel(cv2.utils.logging.LOG_LEVEL_SILENT)
        with suppress(cv2.error):
            flags = cv2.IMREAD_ANYDEPTH | cv2.IMREAD_ANYCOLOR
            pixels = cv2.imdecode(np.frombuffer(data, np.uint8), flags)
        cv2.utils.logging.setLogLevel(level)
    if pixels is None:
        cause = "not a whole PNG, TIFF, JPEG or BMP image" if data else "the file is empty"
        raise InputError(path, f"{cause}. Copy or export it again.")
    if pixels.dtype.kind != "u" or pixels.itemsize > 2:
        pixels = _fit_16_bits(pixels, path)
    return Image.fromarray(cv2.cvtColor(pixels, cv2.COLOR_BGR2GRAY) if pixels.ndim > 2 else pixels)


def _load(picture: Image.Image, path: Path) -> None:
    try:
        with warnings.catch_warnings(action="ignore"):
            ImageOps.exif_transpose(picture, in_place=True)
    except (OSError, ValueError, SyntaxError, EOFError) as error:
        raise InputError(path, f"cut short or damaged ({error}). Copy it again.") from None


def _is_deep_colour(picture: Image.Image, data: bytes) -> bool:
    if picture.mode not in ("RGB", "RGBA", "LA"):
        return False
    if picture.format == "PNG":
        return data[_PNG_BIT_DEPTH_OFFSET] == 16
    return _tiff_tag(picture, ExifTags.Base.BitsPerSample) == 16


def _tiff_tag(picture: Image.Image, tag: int, default: int | None = None) -> int | None:
    """A tag's value for the first channel; `default` too if the picture is no TIFF."""
    value = getattr(picture, "tag_v2", {}).get(tag, default)
    return value[0] if isinstance(value, tuple) else value


def _fit_16_bits(pixels: np.ndarray, path: Path) -> np.ndarray:
    """32-bit and floating-point TIFFs hold counts, or shares of full scale."""
    if not np.isfinite(pixels).all():
        raise InputError(path, "holds NaN or infinite pixels. Export it with 8 or 16 bits.")
    top = float(pixels.max())
    gain = 65535 if pixels.dtype.kind == "f" and top <= 1 else min(1, 65535 / max(top, 1))
    return np.rint(np.clip(pixels * gain, 0, 65535)).astype(np.uint16)
