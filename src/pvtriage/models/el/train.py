"""From a merged data set to a saved segmentation model."""

import hashlib
from collections import Counter
from dataclasses import replace
from pathlib import Path

import torch
from safetensors.torch import save
from torch import nn
from torch.utils.flop_counter import FlopCounterMode

from pvtriage.datasets.el.archive import Record, read_cells, read_manifest
from pvtriage.el.card import COUNTED_SIZE, METADATA_KEY, MODEL_FILE, WEIGHTS_FILE, Card
from pvtriage.el.contrast import level_exposure
from pvtriage.errors import InputError
from pvtriage.files import atomic_folder
from pvtriage.models.crops import Example
from pvtriage.models.el.fitting import train_network
from pvtriage.models.export import export_onnx
from pvtriage.models.training import Outcome, Run
from pvtriage.provenance import Origin, Split
from pvtriage.settings.clahe import Clahe
from pvtriage.settings.segmentation import Recipe, Sampling

_TRACED_SIZE = 128


def train_segmenter(
    dataset: Path, recipe: Recipe, clahe: Clahe, seed: int, run: Run, folder: Path
) -> Outcome:
    """Train the network named `run.name` and save it, with its card, in `folder`."""
    sampling = recipe.sampling
    used_clahe = clahe if sampling.contrast == "clahe" else None
    training, validation = (
        _examples(dataset, sampling, split, used_clahe) for split in (Split.TRAIN, Split.VALIDATION)
    )
    validation = _most_trusted(validation)
    with dataset.open("rb") as file:
        identity = f"{recipe}{used_clahe}{hashlib.file_digest(file, 'sha256').hexdigest()}"
    network, outcome = train_network(
        training, validation, recipe, seed, replace(run, identity=identity)
    )
    used = {
        split: [record for record in read_manifest(dataset) if _is_used(record, sampling, split)]
        for split in (Split.TRAIN, Split.VALIDATION)
    }
    sources = Counter(
        f"{record['source']}, {record['annotations'][sampling.scheme]['origin']}"
        for record in used[Split.TRAIN]
    )
    card = Card(
        network=run.name,
        scheme=sampling.scheme,
        classes=training[0].annotation.classes,
        clahe=used_clahe,
        siblings=recipe.network.siblings,
        parameters=sum(weights.numel() for weights in network.parameters()),
        multiply_adds=count_multiply_adds(network, COUNTED_SIZE),
        recipe={"seed": seed, **recipe.model_dump(mode="json")},
        trained_on=dict(sorted(sources.items())),
        modules=sorted({record["module"] for split in used.values() for record in split}),
        history=outcome.history,
        kept_epoch=outcome.kept_epoch,
        device=outcome.hardware.device,
        precision=outcome.hardware.precision,
    )
    save_segmenter(network, card, folder)
    return outcome


def save_segmenter(network: nn.Module, card: Card, folder: Path) -> None:
    """The ONNX file is the model; the weights beside it only serve a warm start."""
    weights = {name: value.contiguous() for name, value in network.state_dict().items()}
    with atomic_folder(folder) as draft:
        (draft / WEIGHTS_FILE).write_bytes(save(weights))
        export_onnx(
            network,
            _blank(1 + card.siblings),
            draft / MODEL_FILE,
            free_axes=(2, 3),
            metadata={METADATA_KEY: card.model_dump_json()},
        )


def count_multiply_adds(network: nn.Module, size: int) -> int:
    """The cost of one square image. It is counted on a small one, since it grows with the area."""
    with torch.no_grad(), FlopCounterMode(display=False) as counter:
        network.eval()(_blank(1))
    return round(counter.get_total_flops() / 2 * (size / _TRACED_SIZE) ** 2)


def _blank(channels: int) -> torch.Tensor:
    return torch.zeros(1, channels, _TRACED_SIZE, _TRACED_SIZE, dtype=torch.uint8)


def _is_used(record: Record, sampling: Sampling, split: Split) -> bool:
    return (
        record["split"] == split
        and sampling.scheme in record["annotations"]
        and not {record["id"], record["source"], *record["tags"]} & set(sampling.leave_out)
    )


def _most_trusted(examples: list[Example]) -> list[Example]:
    """A validation loss is a score too, and scores are not pooled across label origins."""
    origin = min((each.annotation.origin for each in examples), key=list(Origin).index)
    return [each for each in examples if each.annotation.origin == origin]


def _examples(
    dataset: Path, sampling: Sampling, split: Split, clahe: Clahe | None
) -> list[Example]:
    examples = [
        Example(
            cell.enhanced if clahe and cell.enhanced is not None else level_exposure(cell.image),
            cell.annotations[sampling.scheme],
        )
        for cell in read_cells(dataset, lambda record: _is_used(record, sampling, split))
    ]
    if not examples:
        raise InputError(
            dataset,
            f"no {split} image has a mask in the scheme {sampling.scheme!r}. Add masks of more "
            "modules, or check sampling.scheme and sampling.leave_out.",
        )
    return examples
