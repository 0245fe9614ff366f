"""What happens where there is a GPU, against imitations of one."""

from types import SimpleNamespace

import numpy as np
import onnx
import onnxruntime
import pytest
import torch
from torch.overrides import TorchFunctionMode
from torch.utils._pytree import tree_leaves

from pvtriage.datasets.el.cells import Annotation, Cell
from pvtriage.device import note_cpu
from pvtriage.el.segmenter import SHIPPED, Segmenter
from pvtriage.errors import PvtriageError
from pvtriage.models import hardware
from pvtriage.models.anomaly.examples import CLASSES, SCHEME
from pvtriage.models.anomaly.methods import build_detector
from pvtriage.models.anomaly.threshold import Thresholded
from pvtriage.models.crops import Example
from pvtriage.models.el import fitting
from pvtriage.models.el.train import save_segmenter
from pvtriage.provenance import Origin, Split
from pvtriage.settings.anomaly import AnomalyRecipe
from pvtriage.settings.segmentation import Network

CUDA, CPU = "CUDAExecutionProvider", "CPUExecutionProvider"


@pytest.fixture(autouse=True)
def _no_choice_yet(monkeypatch):
    monkeypatch.delenv("PVTRIAGE_DEVICE", raising=False)
    note_cpu.cache_clear()


def fit_card(monkeypatch, count=1, starts=True, capability=(8, 6)):
    monkeypatch.setattr(torch.version, "cuda", "13.0")
    answers = {
        "is_available": starts,
        "device_count": count,
        "get_device_capability": capability,
        "get_arch_list": ["sm_75", "sm_100", "sm_90a", "compute_120"],
        "is_bf16_supported": True,
    }
    for name, answer in answers.items():
        monkeypatch.setattr(torch.cuda, name, lambda *_, answer=answer: answer)


@pytest.mark.parametrize(
    ("card", "cause"),
    [
        ({"capability": (7, 0)}, "capability 7.0, and this torch needs 7.5. Install"),
        ({"starts": False}, "driver cannot start CUDA 13.0. Update"),
    ],
)
def test_a_card_that_torch_cannot_use_is_named(monkeypatch, capsys, card, cause):
    fit_card(monkeypatch, **card)
    assert [hardware.detect_hardware().device for _ in range(2)] == ["cpu", "cpu"]
    assert capsys.readouterr().err.count(cause) == 1
    monkeypatch.setenv("PVTRIAGE_DEVICE", "cuda")
    with pytest.raises(PvtriageError, match=cause):
        hardware.detect_hardware()


def test_a_card_is_used_and_only_missed_when_asked_for(monkeypatch, capsys):
    fit_card(monkeypatch, capability=(7, 5))
    assert hardware.detect_hardware().device == "cuda"
    fit_card(monkeypatch, count=0, starts=False)
    assert (hardware.detect_hardware().device, capsys.readouterr().err) == ("cpu", "")
    monkeypatch.setenv("PVTRIAGE_DEVICE", "cuda")
    with pytest.raises(PvtriageError, match="no GPU"):
        hardware.detect_hardware()


@pytest.fixture
def runtime(monkeypatch):
    """As onnxruntime-gpu does, it prints and goes on with the CPU when CUDA is not loaded."""
    state = SimpleNamespace(loaded=False, has_cuda=True, has_kernels=True, ran_on=[])

    class Session(onnxruntime.InferenceSession):
        def __init__(self, model, options, providers):
            super().__init__(model, options, [CPU])
            providers = [each if isinstance(each, str) else each[0] for each in providers]
            self.used = providers if state.loaded else [CPU]
            if self.used != providers:
                print("EP Error")

        def get_providers(self):
            return self.used

        def run(self, *arguments):
            if CUDA in self.used and not state.has_kernels:
                raise RuntimeError("no kernel image")
            state.ran_on.append(self.used[0])
            return super().run(*arguments)

    monkeypatch.setattr(onnxruntime, "InferenceSession", Session)
    monkeypatch.setattr(onnxruntime, "get_available_providers", lambda: [CUDA, CPU])
    monkeypatch.setattr(
        onnxruntime, "preload_dlls", lambda: setattr(state, "loaded", state.has_cuda)
    )
    return state


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """A model in floats."""
    folder, card = tmp_path_factory.mktemp("floats") / "model", Segmenter.shipped().card
    card = card.model_copy(update={"siblings": False})
    network = fitting.build_network("plain_unet", Network(widths=[2] * 5), len(card.classes))
    save_segmenter(network, card.model_copy(update={"network": "plain_unet"}), folder)
    return folder


@pytest.mark.parametrize(("device", "noted"), [("", False), ("cuda", True)])
def test_an_8_bit_model_stays_on_the_cpu(runtime, monkeypatch, capsys, device, noted):
    assert "QuantizeLinear" in {node.op_type for node in onnx.load(SHIPPED).graph.node}
    monkeypatch.setenv("PVTRIAGE_DEVICE", device)
    Segmenter.shipped().labels(np.zeros((64, 64), np.uint8))
    assert (runtime.ran_on, "8-bit" in capsys.readouterr().err) == ([CPU], noted)


@pytest.mark.parametrize(("device", "provider"), [("", CUDA), ("cuda", CUDA), ("cpu", CPU)])
def test_a_saved_model_runs_on_the_gpu(saved, runtime, monkeypatch, device, provider):
    monkeypatch.setenv("PVTRIAGE_DEVICE", device)
    Segmenter(saved).labels(np.zeros((64, 64), np.uint8))
    assert set(runtime.ran_on) == {provider}


@pytest.mark.parametrize("lacking", ["has_cuda", "has_kernels"])
def test_a_saved_model_never_falls_back_quietly(saved, runtime, monkeypatch, capsys, lacking):
    setattr(runtime, lacking, False)
    Segmenter(saved).labels(np.zeros((64, 64), np.uint8))
    printed = capsys.readouterr()
    assert (runtime.ran_on, printed.out) == ([CPU], "")
    assert "Using the CPU: ONNX Runtime cannot use the GPU" in printed.err
    monkeypatch.setenv("PVTRIAGE_DEVICE", "cuda")
    with pytest.raises(PvtriageError, match="Install onnxruntime-gpu"):
        Segmenter(saved)


def test_the_plain_runtime_says_that_it_has_no_gpu(saved, monkeypatch, capsys):
    monkeypatch.setenv("PVTRIAGE_DEVICE", "cuda")
    monkeypatch.setattr(onnxruntime, "get_available_providers", lambda: [CPU])
    Segmenter(saved)
    assert "Install onnxruntime-gpu" in capsys.readouterr().err


class Card(TorchFunctionMode):
    """Marks the memory of tensors that were sent to cuda, and refuses to mix it with other."""

    MAY_MIX = ("__getitem__", "copy_", "__set__", "_has_compatible_shallow_copy_type")

    def __init__(self):
        super().__init__()
        self.convolved_on = set()

    @staticmethod
    def holds(tensor):
        return getattr(tensor.untyped_storage(), "on_card", False)

    def __torch_function__(self, function, types, args=(), kwargs=None):
        name, kwargs = function.__name__, kwargs or {}
        tensors = [each for each in tree_leaves((args, kwargs)) if isinstance(each, torch.Tensor)]
        on_card = any(map(self.holds, tensors))
        if name == "cpu":
            return args[0].clone()
        if name == "to" and len(args) > 1 and str(args[1]) == "cuda":
            result, on_card = args[0].clone(), True
        elif on_card and function == torch.Tensor.device.__get__:
            return torch.device("cuda")
        else:
            if on_card and name not in self.MAY_MIX:
                assert name != "numpy"
                assert all(self.holds(each) or each.ndim == 0 for each in tensors), name
            if name == "conv2d":
                self.convolved_on.add("cuda" if on_card else "cpu")
            result = function(*args, **kwargs)
        for each in tree_leaves(result) if on_card else ():
            if isinstance(each, torch.Tensor):
                each.untyped_storage().on_card = True
        return result


@pytest.fixture
def card(monkeypatch):
    fit_card(monkeypatch)
    return Card()


IMAGE = np.random.default_rng(0).integers(0, 255, (128, 128), np.uint8)
DRAWN = Annotation((IMAGE < 4).astype(np.uint8), CLASSES, frozenset(CLASSES[1:]), Origin.PEOPLE)


def test_a_segmenter_is_calibrated_on_the_gpu(card):
    network = fitting.build_network("plain_unet", Network(widths=[2] * 5), 2).eval()
    with card:
        fitting._calibrate(network, [Example(IMAGE, DRAWN)], [1])
    assert card.convolved_on == {"cuda"}
    assert not any(map(card.holds, network.state_dict().values()))


@pytest.mark.parametrize("method", ["combined", "ei_ae"])
def test_a_detector_is_surveyed_and_calibrated_on_the_gpu(card, method):
    recipe = AnomalyRecipe(method=method, widths=[4] * 3, pretrained=False, pseudo={"cracks": 1})
    model = Thresholded(build_detector(recipe), 1)
    cells = [Cell("a", "a", "a", Split.TRAIN, IMAGE, annotations={SCHEME: DRAWN})]
    with card:
        model.survey(cells)
        model.calibrate(cells, 0.02)
    assert card.convolved_on == {"cuda"}
    assert not any(map(card.holds, model.state_dict().values()))
