"""Muon (Jordan et al., "Muon: An optimizer for hidden layers in neural networks").

A layer steps equally far along every direction that its momentum holds, so it learns rare patterns
as fast as common ones. The versions of torch and timm compute in bfloat16, which many CPUs lack.
"""

from collections.abc import Callable
from typing import Any

import torch
from torch import Tensor

_ADAM_STEP = 0.2  # the usual RMS of Adam's step over its rate: one rate then suits both
_NEGLIGIBLE = 1e-5  # of a matrix's squared norm; weaker directions are rounding noise


def orthogonalised(matrix: Tensor) -> Tensor:
    """The matrix with its singular values set to 1."""
    if len(matrix) > matrix.shape[1]:
        return orthogonalised(matrix.T).T
    unit = matrix / matrix.norm().clamp_min(1e-12)
    squares, directions = torch.linalg.eigh(unit @ unit.T)
    return directions * (squares.clamp_min(0) + _NEGLIGIBLE).rsqrt() @ directions.T @ unit


class Muon(torch.optim.AdamW):
    """Muon for weights that mix channels; AdamW for biases, norms and filters of one channel."""

    def step(self, closure: Callable[[], Any] | None = None) -> Any:
        loss = closure() if closure else None
        for group in self.param_groups:
            for weights in group["params"]:
                if weights.grad is not None and weights.ndim > 1 and min(weights.shape[:2]) > 1:
                    self._turn(weights, weights.grad, group)
                    weights.grad = None  # so that AdamW passes it by
        super().step()
        return loss

    @torch.no_grad()
    def _turn(self, weights: Tensor, gradient: Tensor, group: dict[str, Any]) -> None:
        state, momentum = self.state[weights], group["betas"][0]
        if not state:  # AdamW reads "step" when it resumes
            state.update(step=torch.zeros(()), exp_avg=torch.zeros_like(weights))
        state["exp_avg"].lerp_(gradient, 1 - momentum)
        turn = orthogonalised(gradient.lerp(state["exp_avg"], momentum).flatten(1))
        reach = group["lr"] * _ADAM_STEP * max(turn.shape) ** 0.5
        weights.mul_(1 - group["lr"] * group["weight_decay"])
        weights.sub_(turn.reshape(weights.shape), alpha=reach)
