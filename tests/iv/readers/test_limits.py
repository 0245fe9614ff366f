"""Files far beyond real use get a message, under a cap on memory and processor time."""

import subprocess
import sys
import zipfile

import pytest

CAPPED_READER = """
import os, resource, sys
from pathlib import Path
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # each thread reserves address space
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from pvtriage.iv.readers.batch import scan_folder
print(*scan_folder(Path(sys.argv[1])), sep="\\n")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
def test_oversized_files_are_refused(tmp_path):
    with (tmp_path / "1.csv").open("wb") as sparse:
        sparse.truncate(3 << 30)
    with (
        zipfile.ZipFile(tmp_path / "2.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/sharedStrings.xml", "w") as texts,
    ):
        for _ in range(257):
            texts.write(b" " * (1 << 20))
    (tmp_path / "3.csv").write_text("1.5," * 1_100_000)
    (tmp_path / "4.csv").write_text("V,I\n" + "1,2\n" * 500_001)

    printed = subprocess.check_output([sys.executable, "-c", CAPPED_READER, tmp_path], text=True)
    limits = ["larger than 2 GB", "over 256 MB", "longer than 4 MB", "over 500,000 points"]
    for limit, message in zip(limits, printed.splitlines(), strict=True):
        assert limit in message
