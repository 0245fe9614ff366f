"""Converting SunsVoc's R data file to the CSV that the pipeline reads."""

import warnings
from pathlib import Path

import pandas as pd

from pvtriage.errors import PvtriageError
from pvtriage.files import write_text


def convert_sunsvoc(folder: Path) -> None:
    try:
        import rdata
    except ImportError:
        raise PvtriageError("reading R data needs `pip install 'pvtriage[train]'`.") from None

    with warnings.catch_warnings(action="ignore"):  # of R classes that stay plain numbers
        table = rdata.read_rda(folder / "df_wbw.rda", default_encoding="utf-8")["df_wbw"]
    table.columns = table.columns.map(str)
    if pd.api.types.is_numeric_dtype(table["tmst"]):
        table["tmst"] = pd.to_datetime(table["tmst"], unit="s").dt.strftime("%Y-%m-%dT%H:%M:%SZ")
    write_text(table.to_csv(index=False, lineterminator="\n"), folder / "df_wbw.csv")
