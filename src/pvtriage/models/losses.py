"""Cross-entropy in its weighted, focal and truncated forms, and Dice."""

from dataclasses import dataclass

import torch
from torch import Tensor

from pvtriage.datasets.el.cells import IGNORE

_IMPOSSIBLE = -1e4  # a log-probability; -inf would turn gradients into NaN


def fold_unknown(log_probabilities: Tensor, known: Tensor) -> Tensor:
    """Count each class that an image's source never drew as background.

    Predicting such a class is then neither right nor wrong where the mask says background.
    `log_probabilities` is (images, pixels, classes) and `known` is (images, classes).
    """
    if known.all():
        return log_probabilities
    drawn = known[:, None, 1:]
    background, others = log_probabilities[..., :1], log_probabilities[..., 1:]
    undrawn = torch.cat([background, others.masked_fill(drawn, _IMPOSSIBLE)], -1)
    return torch.cat([undrawn.logsumexp(-1, True), others.masked_fill(~drawn, _IMPOSSIBLE)], -1)


@dataclass(frozen=True)
class PixelLoss:
    """`−w · α · (1 − p)^γ · g(p) · log p`, with p the probability of the true class.

    g is `eps` from p = `margin` up and 1 below (Wang and Li, equation 15), and takes no gradient.
    """

    class_weights: Tensor
    eps: float = 1
    margin: float = 0.98
    focal_alpha: float = 1
    focal_gamma: float = 0
    dice: float = 0

    def __call__(self, log_probabilities: Tensor, truth: Tensor) -> Tensor:
        """Takes (pixels, classes) and (pixels,)."""
        counted = truth != IGNORE
        truth = truth.where(counted, 0)
        log_p = log_probabilities.gather(1, truth[:, None])[:, 0]
        p = log_p.exp()
        losses = -self.focal_alpha * torch.where(p >= self.margin, self.eps, 1.0) * log_p
        if self.focal_gamma:
            losses = losses * (1 - p).clamp_min(1e-7) ** self.focal_gamma
        weights = self.class_weights.to(truth.device)[truth] * counted
        loss = (weights * losses).sum() / weights.sum().clamp_min(1e-9)
        if self.dice:
            loss = loss + self.dice * self._dice(log_probabilities, p, truth, counted.float())
        return loss

    def _dice(self, log_probabilities: Tensor, p: Tensor, truth: Tensor, counted: Tensor) -> Tensor:
        """Soft Dice loss over the whole batch, a weighted mean over the classes it holds."""
        with torch.autocast(truth.device.type, enabled=False):
            predicted = counted @ log_probabilities.exp()
        overlap = torch.zeros_like(predicted).index_add(0, truth, p * counted)
        actual = torch.zeros_like(predicted).index_add(0, truth, counted)
        weights = self.class_weights.to(truth.device) * (actual > 0)
        misses = 1 - 2 * overlap / (predicted + actual).clamp_min(1)
        return (weights * misses).sum() / weights.sum().clamp_min(1e-9)
