"""Saving a network as ONNX, which runs without torch and holds no pickle."""

import copy
import io
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

import onnx
import torch
from torch import Tensor, nn

from pvtriage.files import write_bytes


def export_onnx(
    network: nn.Module,
    example: Tensor,
    path: Path,
    *,
    outputs: Sequence[str] = ("output",),
    free_axes: Sequence[int] = (0,),
    metadata: Mapping[str, str] | None = None,
) -> None:
    """Write `network` with one input, named "input", whose `free_axes` may have any length.

    A part with a method `prepare_export` is exported in the faster form that this gives its copy.
    """
    network.eval()
    if any(hasattr(part, "prepare_export") for part in network.modules()):
        network = copy.deepcopy(network)
        for part in list(network.modules()):
            getattr(part, "prepare_export", lambda: None)()
    graph = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        # The tracing exporter takes a second, the torch.export one ten or more.
        torch.onnx.export(
            network,
            (example,),
            graph,  # type: ignore[arg-type]
            dynamo=False,
            input_names=["input"],
            output_names=list(outputs),
            dynamic_axes={"input": {axis: f"axis_{axis}" for axis in free_axes}},
        )
    model = onnx.load_from_string(graph.getvalue())
    onnx.helper.set_model_props(model, dict(metadata or {}))
    write_bytes(model.SerializeToString(), path)
