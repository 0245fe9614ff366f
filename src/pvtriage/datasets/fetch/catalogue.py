"""The published sets: where they are, on what terms, and how to know that they are whole."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from pvtriage.datasets.el.sources.escdd import LATER, LATER_FOLDER, LEGEND, ORIGINAL
from pvtriage.datasets.fetch import checks
from pvtriage.datasets.fetch.r_data import convert_sunsvoc


@dataclass(frozen=True)
class Published:
    folder: str  # under data/external
    terms: str
    repository: str
    commit: str
    upstream: str | None  # a pattern of paths there; its group is the path in `folder`
    files: str  # a pattern of the paths that `folder` keeps
    check: checks.Check
    convert: Callable[[Path], None] | None = None
    added: str = ""  # a part that a copy from the first release lacks


_UCF_PHOTOGRAPHS = r"LICENSE|\d+_\d+_AXITEC_AL295-M_2617127550(?:181|404|408|410|691)_[\w-]+\.jpg"
_ESCDD_SPLITS = "el_(?:images|masks)_(?:train|val|test)"
_ESCDD_ORIGINALS = f"{LEGEND}|{_ESCDD_SPLITS}/{ORIGINAL.pattern}"
_ESCDD_LATER = f"{_ESCDD_SPLITS}/{LATER.pattern.replace('P<module>', ':')}"


def _set_later_images_apart(folder: Path) -> None:
    for path in folder.glob("el_*/*_rf.png"):
        target = folder / LATER_FOLDER / path.relative_to(folder)
        target.parent.mkdir(parents=True, exist_ok=True)
        path.replace(target)


CATALOGUE = {
    "escdd": Published(
        folder="escdd",
        terms="EL cells with masks by Pratt, Mattheus and Klein (2023), as republished in E-SCDD "
        "(Hanifi et al., arXiv 2511.09604). E-SCDD's data card says MIT and asks that both works "
        "be cited; neither repository has a licence file. The BMRK images are ELPV cells, under "
        "CC BY-NC-SA 4.0: not for commercial use.",
        repository="https://github.com/sntubix/pv-ddpm",
        commit="542b4cb9e1c9f0cd340c6d4769c8ea4b803f79da",
        upstream=f"dataset/ESCDD/({_ESCDD_ORIGINALS}|{_ESCDD_LATER})",
        files=f"{_ESCDD_ORIGINALS}|{LATER_FOLDER}/{_ESCDD_LATER}",
        check=checks.escdd,
        convert=_set_later_images_apart,
        added=LATER_FOLDER,
    ),
    "sandia": Published(
        folder="iv/sandia",
        terms="Outdoor I-V curves of one module, from pvlib's test data. BSD-3-Clause.",
        repository="https://github.com/pvlib/pvlib-python",
        commit="6382338a",
        upstream=r"(?:tests/data/)?(LICENSE|PVsyst_demo\.csv)",
        files=r"LICENSE|PVsyst_demo\.csv",
        check=checks.texts({"PVsyst_demo.csv": "3c14e96c1d086908"}),
    ),
    "sunsvoc": Published(
        folder="iv/sunsvoc",
        terms="Outdoor I-V curves from the R package SunsVoc (Wang, Liu, Burleyson, French and "
        "Braid). BSD-3-Clause.",
        repository="https://github.com/cran/SunsVoc",
        commit="934efa299152c565572ccbfa0d1985503e3a3127",
        upstream=r"(?:data/)?(LICENSE|df_wbw\.rda)",
        files=r"LICENSE|df_wbw\.csv",
        check=checks.column("df_wbw.csv", "ivdf", "089b7adee264c2ba"),
        convert=convert_sunsvoc,
    ),
    "ucf": Published(
        folder="iv/ucf",
        terms="Flasher I-V curves of modules cracked under load, from the University of Central "
        "Florida, converted from the raw flashes to 1 sun. BSD-3-Clause.",
        repository="https://github.com/ucf-photovoltaics/darts_fair_workflows",
        commit="ce7c60ca",
        upstream=None,
        files=r"LICENSE|index\.csv|curves_1sun\.csv",
        check=checks.texts(
            {"index.csv": "7d316095216621f0", "curves_1sun.csv": "c9983babbb330a70"}
        ),
    ),
    "ucf-el": Published(
        folder="el-modules/ucf",
        terms="EL photographs of five modules, three of them cracked step by step under load, from "
        "the University of Central Florida. BSD-3-Clause.",
        repository="https://github.com/ucf-photovoltaics/darts_fair_workflows",
        commit="ce7c60ca",
        upstream=rf"(?:data/EL_DSLR_CMOS/\d+/)?({_UCF_PHOTOGRAPHS})",
        files=_UCF_PHOTOGRAPHS,
        check=checks.photographs(66),
    ),
    "ivcurves": Published(
        folder="iv/ivcurves",
        terms="Single-diode curves computed to high precision, by Cliff Hansen. BSD-3-Clause.",
        repository="https://github.com/cwhanse/ivcurves",
        commit="28e1c7e4",
        upstream=r"(?:ivcurves/test_sets/)?(LICENSE|case[12]\.(?:csv|json))",
        files=r"LICENSE|case[12]\.(?:csv|json)",
        check=checks.texts(
            {
                "case1.csv": "feedc14295710a53",
                "case1.json": "ec817cd666082712",
                "case2.csv": "cc285afd0f10c646",
                "case2.json": "f79fa62ae86aca52",
            }
        ),
    ),
    "pvimage": Published(
        folder="el-modules/pvimage",
        terms="EL photographs of two modules, from pvimage (CWRU SDLE). Apache-2.0.",
        repository="https://github.com/cwru-sdle/pvimage",
        commit="f5828b36",
        upstream=r"(?:.*/files/data/\w+/)?(LICENSE|A1 DH 2000hrs\.jpg|MMEL1\.JPG)",
        files=r"LICENSE|A1 DH 2000hrs\.jpg|MMEL1\.JPG",
        check=checks.images("A1 DH 2000hrs.jpg", "MMEL1.JPG"),
    ),
    "hobbs": Published(
        folder="el-modules/hobbs",
        terms="EL photographs of one cracked module, by Hobbs and Silverman. MIT.",
        repository="https://github.com/williamhobbs/PVRW-2023-EL",
        commit="319d4ea4",
        upstream=r"(?:images/)?(LICENSE|picture_(?:01c|05|09)\.jpg)",
        files=r"LICENSE|picture_(?:01c|05|09)\.jpg",
        check=checks.images("picture_01c.jpg", "picture_05.jpg", "picture_09.jpg"),
    ),
}
