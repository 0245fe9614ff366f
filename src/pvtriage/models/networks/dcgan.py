"""The DCGAN of Radford et al., for square grey images whose side is a power of two."""

from itertools import pairwise

from torch import nn

NOISE = 100


class Dcgan(nn.Module):
    """The generator maps (images, NOISE, 1, 1) to [−1, 1]; the discriminator gives logits."""

    def __init__(self, size: int, width: int) -> None:
        super().__init__()
        widths = [width * min(2**level, 8) for level in range(size.bit_length() - 3)]
        up: list[nn.Module] = [nn.ConvTranspose2d(NOISE, widths[-1], 4, bias=False)]
        for deep, shallow in pairwise([*reversed(widths), 1]):
            enlarge = nn.ConvTranspose2d(deep, shallow, 4, 2, 1, bias=False)
            up += [nn.BatchNorm2d(deep), nn.ReLU(), enlarge]
        self.generator = nn.Sequential(*up, nn.Tanh())

        down: list[nn.Module] = [nn.Conv2d(1, width, 4, 2, 1), nn.LeakyReLU(0.2)]
        for shallow, deep in pairwise(widths):
            shrink = nn.Conv2d(shallow, deep, 4, 2, 1, bias=False)
            down += [shrink, nn.BatchNorm2d(deep, track_running_stats=False), nn.LeakyReLU(0.2)]
        self.discriminator = nn.Sequential(*down, nn.Conv2d(widths[-1], 1, 4), nn.Flatten(0))

        for layer in self.modules():
            if isinstance(layer, nn.Conv2d | nn.ConvTranspose2d):
                nn.init.normal_(layer.weight, std=0.02)
