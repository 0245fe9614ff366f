import pytest
import torch

from pvtriage.models.muon import Muon, orthogonalised


@pytest.mark.parametrize("shape", [(4, 36), (30, 5)])
@pytest.mark.parametrize("scale", [1e-6, 1e3])
def test_it_finds_the_orthogonal_factor_of_the_singular_value_decomposition(shape, scale):
    matrix = scale * torch.randn(shape, generator=torch.Generator().manual_seed(0))
    left, _, right = torch.linalg.svd(matrix, full_matrices=False)
    assert torch.allclose(orthogonalised(matrix), left @ right, atol=1e-3)


def test_directions_without_a_gradient_get_no_step():
    assert not orthogonalised(torch.zeros(3, 5)).any()
    rank_one = torch.outer(torch.arange(1.0, 4), torch.arange(1.0, 6))
    assert torch.linalg.svdvals(orthogonalised(rank_one)) == pytest.approx([1, 0, 0], abs=1e-3)


def test_it_steps_like_torchs_muon_on_a_convolution_and_like_adamw_on_its_bias():
    torch.manual_seed(0)
    start = [torch.randn(4, 8, 3, 3).to(memory_format=torch.channels_last), torch.randn(4)]
    ours, (matrix, bias) = [each.clone() for each in start], (start[0].flatten(1), start[1].clone())
    rates = {"lr": 0.05, "weight_decay": 0.1}
    optimizers = [
        Muon(ours, **rates),
        torch.optim.Muon([matrix], momentum=0.9, adjust_lr_fn="match_rms_adamw", **rates),
        torch.optim.AdamW([bias], **rates),
    ]
    for _ in range(5):
        ours[0].grad, ours[1].grad = (torch.randn_like(each) for each in ours)
        matrix.grad, bias.grad = ours[0].grad.flatten(1).clone(), ours[1].grad.clone()
        for optimizer in optimizers:
            optimizer.step()
    assert torch.equal(ours[1], bias)
    # torch's iteration leaves the singular values between 0.7 and 1.2.
    moved = matrix - start[0].flatten(1)
    assert (ours[0].flatten(1) - matrix).norm() < 0.3 * moved.norm()
