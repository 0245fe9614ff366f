"""`pvtriage el`: electroluminescence images."""

from pathlib import Path

import click


@click.group()
def el() -> None:
    """Electroluminescence images."""


@el.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=Path)
@click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="Folder for the masks and classes.json.",
)
@click.option(
    "--model",
    type=click.Path(exists=True, path_type=Path),
    help="A model from the pipeline, instead of the shipped one.",
)
@click.option(
    "--cell-size",
    type=click.IntRange(min=32),
    metavar="PX",
    help="The longer side of a cell in the images, if it is not 200 to 320 px.",
)
@click.option("--overlay", is_flag=True, help="Also write each image with its classes in colour.")
def segment(
    paths: tuple[Path, ...], out: Path, model: Path | None, cell_size: int | None, overlay: bool
) -> None:
    """Mark cracks, inactive areas, ribbons and more in images of cells.

    PATH is a PNG, TIFF or JPEG file, or a folder of them. Each gets <stem>.mask.png, of class
    indices.
    """
    from pvtriage.models.segmenter import Segmenter
    from pvtriage.report.el.masks import segment_files

    segmenter = Segmenter(model) if model else Segmenter.shipped()
    written = failed = 0
    for result in segment_files(paths, out, segmenter, cell_size, overlay):
        if result.message:
            click.echo(result.message, err=True)
        written += result.mask is not None
        failed += result.mask is None
    click.echo(f"{written} of {written + failed} masks written to {out}", err=True)
    if failed:
        raise SystemExit(1)
