import resource
import struct
import subprocess
import sys
import zlib

import cv2
import numpy as np

READ = """
import sys
from pathlib import Path
from pvtriage.el.images import read_image
from pvtriage.errors import InputError
for name in sys.argv[1:]:
    try:
        print(read_image(Path(name)).shape)
    except InputError as error:
        print(error.cause)
"""


def cap():
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def test_under_a_cap_100_megapixels_are_read_and_more_than_the_limits_is_refused(tmp_path):
    real, claimed, sparse = (tmp_path / name for name in ("real.jpg", "claimed.png", "sparse.tif"))
    cv2.imwrite(str(real), np.zeros((10_000, 10_000), np.uint8))
    png = cv2.imencode(".png", np.zeros((16, 16), np.uint8))[1].tobytes()
    header = b"IHDR" + struct.pack(">II", 60_000, 60_000) + png[24:29]
    claimed.write_bytes(png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:])
    with sparse.open("wb") as file:
        file.truncate(3 * 10**9)
    command = [sys.executable, "-c", READ, real, claimed, sparse]
    env = {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, preexec_fn=cap, env=env, capture_output=True, text=True)
    assert [line.split(".")[0] for line in done.stdout.splitlines()] == [
        "(10000, 10000)",
        "more than 160 megapixels",
        "larger than 2 GB",
    ], done.stderr
