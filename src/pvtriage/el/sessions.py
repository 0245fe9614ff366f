"""Opening a segmentation model in ONNX Runtime, on the CPU or on a GPU that really runs it."""

import os
import sys
import threading
from contextlib import redirect_stdout
from pathlib import Path

import numpy as np
import onnxruntime

from pvtriage.device import allowed_cores, give_up_gpu, note_cpu, requested_device
from pvtriage.el.card import INT8_SUFFIX, Card
from pvtriage.errors import InputError

_CUDA, _CPU = "CUDAExecutionProvider", "CPUExecutionProvider"
_CUDA_OPTIONS = {
    "use_tf32": "0",  # it keeps 10 bits of each factor, so masks would differ from the CPU's
    "cudnn_conv_algo_search": "HEURISTIC",  # else every new image size times all algorithms
}
_STDOUT = threading.Lock()


def cpu_session(path: Path) -> onnxruntime.InferenceSession:
    if not path.is_file():
        raise InputError(path, "no such model. Name a folder under models/el/ or its model.onnx.")
    onnxruntime.disable_telemetry_events()
    try:
        return onnxruntime.InferenceSession(path.read_bytes(), _options(), [_CPU])
    except Exception as error:  # ONNX Runtime's errors share no narrower base
        raise InputError(path, f"not an ONNX model that can be run ({error}).") from None


def gpu_session(path: Path, card: Card) -> onnxruntime.InferenceSession | None:
    """A session on the GPU, or None if the model is to stay on the CPU.

    It must have opened there first.
    """
    device = requested_device()
    if device == "cpu":
        return None
    if card.network.endswith(INT8_SUFFIX):
        # CUDA has no 8-bit kernels here. It would compute in floats, and mark other pixels.
        if device == "cuda":
            note_cpu("an 8-bit model runs only there. Name one that is not quantized")
        return None
    if _CUDA not in onnxruntime.get_available_providers():
        if device == "cuda":  # no error, since the variable may be meant for training alone
            note_cpu("saved models need another package for a GPU. Install onnxruntime-gpu")
        return None
    try:
        # ONNX Runtime prints its troubles where --json allows nothing else.
        with _STDOUT, redirect_stdout(sys.stderr):
            return _tried_on_gpu(path)
    except Exception as error:
        give_up_gpu(
            f"ONNX Runtime cannot use the GPU ({' '.join(str(error).split())[:200]}). Install "
            "onnxruntime-gpu[cuda,cudnn], in a version before 1.27 if the driver lacks CUDA 13"
        )
        return None


def _tried_on_gpu(path: Path) -> onnxruntime.InferenceSession:
    onnxruntime.preload_dlls()  # pip puts CUDA and cuDNN where the loader does not look
    providers = [(_CUDA, _CUDA_OPTIONS), _CPU]
    session = onnxruntime.InferenceSession(path.read_bytes(), _options(), providers)
    if _CUDA not in session.get_providers():
        raise RuntimeError("CUDA did not start")
    session.disable_fallback()
    # A card that is too old fails only now.
    channels = session.get_inputs()[0].shape[1]
    session.run(None, {"input": np.zeros((1, channels, 128, 128), np.uint8)})
    return session


def _options() -> onnxruntime.SessionOptions:
    options = onnxruntime.SessionOptions()
    if allowed_cores() != os.cpu_count():  # else it takes all, less their hyperthreads
        options.intra_op_num_threads = allowed_cores()
    # Spinning threads would take the cores from decoding and scoring between two runs.
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    options.enable_mem_pattern = False  # it would hold one more block for each size of tile
    return options
