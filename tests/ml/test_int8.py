"""Linear layers in 8-bit integers, against PyTorch's own in float32."""

import copy

import pytest

torch = pytest.importorskip("torch", reason="needs the extra `transformers`")

from spacy_sdp.ml.pretrained import int8, precision  # noqa: E402

pytestmark = pytest.mark.skipif(
    not precision.has_int8(torch.device("cpu")), reason="needs a CPU with AVX2"
)


def errors(rough, exact):
    return (rough - exact).norm(dim=-1) / exact.norm(dim=-1)


def test_products_are_close_even_where_every_byte_is_at_its_limit():
    torch.manual_seed(0)
    linear, sample = torch.nn.Linear(256, 32).requires_grad_(False), torch.randn(500, 256)
    linear.weight[0] = 0.06
    high = torch.full((2, 256), 9.0)
    high[1, 0] = -9
    rows = torch.cat([sample[:9], high, torch.zeros(1, 256)])
    assert (errors(int8.Int8Linear(linear, sample)(rows), linear(rows)) < 0.03).all()


@pytest.mark.parametrize("size", [1e-6, 1, 1e3])
def test_gradients_of_any_size_pass_through_frozen_layers(size):
    torch.manual_seed(0)
    layers = [torch.nn.Linear(64, 64), torch.nn.Linear(64, 128), torch.nn.Linear(128, 48)]
    exact = torch.nn.Sequential(*layers[:2], torch.nn.GELU(), layers[2])
    exact[1:].requires_grad_(False)
    rough = copy.deepcopy(exact)
    int8.to_int8(rough, lambda: rough(torch.randn(2, 40, 64)))
    assert [isinstance(layer, int8.Int8Linear) for layer in rough] == [False, True, False, True]
    assert rough[0].weight.grad is None

    inputs, gradient = torch.randn(3, 7, 64), size * torch.randn(3, 7, 48)
    for network in (exact, rough):
        network(inputs).backward(gradient)
    assert errors(rough[0].weight.grad.flatten(), exact[0].weight.grad.flatten()) < 0.03
