"""The kind of machine that a training ran on. Another kind rounds otherwise."""

import platform

import torch

from pvtriage.models.hardware import Hardware


def machine_kind(hardware: Hardware) -> str:
    if hardware.device == "cuda":
        processor = torch.cuda.get_device_name()
    else:
        capability = torch.backends.cpu.get_cpu_capability()
        processor = f"{platform.machine()} CPU with {capability}, {hardware.threads} threads"
    processes = hardware.devices * hardware.nodes
    return f"{processor}, {hardware.precision}" + f", {processes} devices" * (processes > 1)
