"""An 8-bit copy of a saved segmentation model: a quarter of the size, and faster on a CPU."""

import logging
import tempfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import onnx
from onnxruntime.quantization import CalibrationDataReader, QuantType, quantize_static
from safetensors.numpy import load_file, save

from pvtriage.datasets.el.selection import first_cells
from pvtriage.el.card import INT8_SUFFIX, METADATA_KEY, MODEL_FILE, WEIGHTS_FILE
from pvtriage.el.design_map import line_depths, shared_lines
from pvtriage.el.segmenter import Segmenter
from pvtriage.files import atomic_folder
from pvtriage.provenance import Split

_CALIBRATION_IMAGES = 24


class _Images(CalibrationDataReader):
    def __init__(self, images: Iterable[np.ndarray]) -> None:
        self._images = iter(images)

    def get_next(self) -> dict[str, np.ndarray] | None:
        image = next(self._images, None)
        if image is None:
            return None
        return {"input": image}


def quantize_segmenter(source: Path, dataset: Path, folder: Path) -> None:
    """Copy the model in `source` to `folder`, with value ranges from its training images."""
    model = Segmenter(source)
    cells = first_cells(
        dataset,
        lambda record: record["split"] == Split.TRAIN and record["module"] in model.card.modules,
        _CALIBRATION_IMAGES,
    )
    images = [model.prepare(cell.image) for cell in cells]
    # All its lines are more than any design map has.
    depths = map(line_depths, images)
    maps = (shared_lines(own, own, each.shape) for own, each in zip(depths, images, strict=True))
    inputs = map(model.card.input_of, images, maps)
    quantized = _quantized(source / MODEL_FILE, inputs)
    card = model.card.model_copy(update={"network": model.card.network + INT8_SUFFIX})
    onnx.helper.set_model_props(quantized, {METADATA_KEY: card.model_dump_json()})
    with atomic_folder(folder) as draft:
        onnx.save(quantized, draft / MODEL_FILE)
        # Half precision is enough to train on from, and keeps the package small.
        weights = load_file(source / WEIGHTS_FILE).items()
        halved = {name: v.astype(np.float16) if v.dtype == np.float32 else v for name, v in weights}
        (draft / WEIGHTS_FILE).write_bytes(save(halved))


def _quantized(path: Path, images: Iterable[np.ndarray]) -> onnx.ModelProto:
    nodes = list(onnx.load(path).graph.node)
    convolutions = [index for index, node in enumerate(nodes) if node.op_type == "Conv"]
    # The input's scaling and the scores stay exact: in 8 bits they would move in steps.
    exact = nodes[: convolutions[0]] + nodes[convolutions[-1] :]
    logging.disable(logging.WARNING)  # advice on steps that the exporter has already taken
    try:
        with tempfile.TemporaryDirectory() as scratch:
            quantize_static(
                path,
                Path(scratch, MODEL_FILE),
                _Images(images),
                per_channel=True,
                reduce_range=True,  # full 8-bit weights overflow on processors without VNNI
                activation_type=QuantType.QUInt8,
                nodes_to_exclude=[node.name for node in exact],
            )
            return onnx.load(Path(scratch, MODEL_FILE))
    finally:
        logging.disable(logging.NOTSET)
