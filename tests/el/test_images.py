import struct

import cv2
import numpy as np
import pytest
from PIL import Image

from pvtriage.el import images
from pvtriage.el.images import read_image, to_uint8
from pvtriage.errors import InputError

GREY = np.random.default_rng(0).integers(0, 256, (40, 60), np.uint8)
TWELVE_BITS = np.random.default_rng(0).integers(0, 4096, (40, 60), np.uint16)


@pytest.mark.parametrize("suffix", [".png", ".tif"])
@pytest.mark.parametrize("channels", [1, 3, 4])
@pytest.mark.parametrize("grey", [GREY, TWELVE_BITS], ids=["8", "16"])
def test_grey_pixels_survive_every_container(put, suffix, channels, grey):
    planes = [grey] * 3 + [np.full_like(grey, np.iinfo(grey.dtype).max)]
    image = read_image(put(f"célula 1 [a]{suffix}", np.dstack(planes[:channels])))
    assert image.dtype == grey.dtype
    np.testing.assert_array_equal(image, grey)


@pytest.mark.parametrize(
    ("pixels", "name"),
    [(GREY, "a.png"), (GREY, "a.tif"), (GREY, "a.jpg"), (TWELVE_BITS, "a.tif")],
)
def test_exif_rotation_is_applied_once(tmp_path, pixels, name):
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.fromarray(pixels).save(tmp_path / name, exif=exif, quality=100 if "jpg" in name else None)
    np.testing.assert_allclose(read_image(tmp_path / name), np.rot90(pixels, -1), atol=2)


def test_big_endian_and_floating_point_tiffs(tmp_path):
    Image.frombytes("I;16B", (60, 40), TWELVE_BITS.astype(">u2").tobytes()).save(tmp_path / "a.tif")
    Image.fromarray(GREY / np.float32(255)).save(tmp_path / "b.tif")
    np.testing.assert_array_equal(read_image(tmp_path / "a.tif"), TWELVE_BITS)
    np.testing.assert_array_equal(to_uint8(read_image(tmp_path / "b.tif")), GREY)


def tiff(data, bits, *, white_is_zero=False, floating=False, planes=1):
    """An uncompressed TIFF of GREY's size, in layouts that neither Pillow nor OpenCV writes."""
    tags = {256: 60, 257: 40, 258: bits, 262: 2 if planes > 1 else int(not white_is_zero), 273: 8}
    tags |= {277: planes, 279: len(data), 284: min(planes, 2), 339: 3 if floating else 1}
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
    head = b"II*\0" + struct.pack("<I", 8 + len(data))
    return head + data + struct.pack("<H", len(tags)) + entries + bytes(4)


PACKED = np.packbits(GREY[..., None].astype(int) * 64 >> np.arange(13, -1, -1) & 1)


@pytest.mark.parametrize(
    "content",
    [
        tiff(PACKED.tobytes(), 14),
        tiff((GREY / 255).tobytes(), 64, floating=True),
        tiff((GREY.astype(np.uint32) * 0x01010101).tobytes(), 32),
        tiff((~GREY.astype(np.uint16)).tobytes(), 16, white_is_zero=True),
    ],
    ids=["packed 14 bits", "doubles", "unsigned 32 bits", "white is zero"],
)
def test_tiffs_of_scientific_cameras_and_software(tmp_path, content):
    (tmp_path / "a.tif").write_bytes(content)
    np.testing.assert_array_equal(to_uint8(read_image(tmp_path / "a.tif")), GREY)


def test_deep_colour_by_channel_is_refused_and_not_scrambled(tmp_path):
    (tmp_path / "a.tif").write_bytes(tiff(3 * TWELVE_BITS.tobytes(), 16, planes=3))
    with pytest.raises(InputError, match="stored by channel"):
        read_image(tmp_path / "a.tif")


@pytest.mark.parametrize("suffix", [".png", ".tif", ".jpg"])
@pytest.mark.parametrize("pixels", [GREY, np.dstack([TWELVE_BITS] * 3)], ids=["8", "48"])
@pytest.mark.parametrize("kept", [0, 0.01, 0.7])
def test_a_file_cut_short_is_named(tmp_path, suffix, pixels, kept):
    data = cv2.imencode(suffix, GREY if suffix == ".jpg" else pixels)[1].tobytes()
    path = tmp_path / f"short{suffix}"
    path.write_bytes(data[: int(kept * len(data))])
    with pytest.raises(InputError, match="short"):
        read_image(path)


def test_limits_are_stated(put, monkeypatch):
    with pytest.raises(InputError, match="only 8×8"):
        read_image(put("icon.png", GREY[:8, :8]))
    monkeypatch.setattr(images, "MAX_PIXELS", 2000)
    with pytest.raises(InputError, match="megapixels"):
        read_image(put("large.png", GREY))


@pytest.mark.parametrize("factor", [1, 256, 257])
def test_8_bits_saved_as_16_come_back_exactly(factor):
    np.testing.assert_array_equal(to_uint8(GREY.astype(np.uint16) * factor), GREY)


def test_12_bits_use_the_whole_range_despite_a_hot_pixel():
    image = np.tile(TWELVE_BITS, (4, 4))
    image[0, 0] = 65535
    np.testing.assert_allclose(to_uint8(image)[1:], image[1:] / 4095 * 255, atol=0.51)
