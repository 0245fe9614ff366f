"""job.json, job.pdf and job.html."""

import json
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import quote

from pvtriage.output.journal import Done
from pvtriage.report.iv.chart import COLOURS
from pvtriage.report.job.document import Composer
from pvtriage.report.job.pdf import job_pdf
from pvtriage.report.job.records import job_record
from pvtriage.report.job.summary import Summary
from pvtriage.report.pages import TEMPLATES, data_address


def job_json(summary: Summary) -> bytes:
    """A line for each key, and for each item of a list."""

    def dumped(value: object) -> str:
        if isinstance(value, list) and value:
            return "[\n" + ",\n".join(map(json.dumps, value)) + "\n]"
        return json.dumps(value)

    fields = (f'"{key}": {dumped(value)}' for key, value in job_record(summary).items())
    return ("{" + ",\n".join(fields) + "}\n").encode()


def job_documents(
    summary: Summary, pictures: Mapping[str, str], pdfs: Mapping[tuple[str, str], str], folder: Path
) -> Done:
    composer = Composer(summary, pictures, pdfs, folder)
    document, words = composer.document(), composer.words
    page = TEMPLATES.get_template("job.html").render(
        document=document,
        words=words,
        labels=words.of_curves.labels,
        strokes={name: COLOURS[name] for name in ("measured", "ideal", "corrected")},
        kind_of=lambda block: type(block).__name__,
        data_address=data_address,
        quote=quote,
    )
    return Done(files={"job.pdf": job_pdf(document, words), "job.html": page.encode()})
