"""Frozen linear layers in 8-bit integers, for prediction and for training the adapters on them."""

from collections.abc import Callable
from typing import Any

import torch

from .precision import largest_int8_weight

# From 0 to 1: how much of the inputs' unevenness moves to the weights, which have as few levels.
_EVENING = 0.35
_Rows = dict[torch.nn.Module, torch.Tensor]


def to_int8(model: Any, run_on_sample: Callable[[], torch.Tensor]) -> None:
    """A layer that gradients pass through gets a backward pass in int8 as well."""
    frozen = {
        name: module
        for name, module in model.named_modules()
        if isinstance(module, torch.nn.Linear) and not module.weight.requires_grad
    }
    inputs, gradients = _observe(list(frozen.values()), run_on_sample)
    model.zero_grad()
    with torch.no_grad():
        for name, module in frozen.items():
            if module in inputs:
                layer = Int8Linear(module, inputs.pop(module), gradients.pop(module, None))
                model.set_submodule(name, layer)


def _observe(layers: list[torch.nn.Linear], run: Callable[[], torch.Tensor]) -> tuple[_Rows, _Rows]:
    """What each layer reads, and the gradient that it gets from an arbitrary loss."""
    inputs: _Rows = {}
    gradients: _Rows = {}

    def note(layer: torch.nn.Module, arguments: Any, output: torch.Tensor) -> None:
        inputs[layer] = arguments[0].detach().flatten(0, -2)
        if output.requires_grad:
            output.register_hook(lambda rows: gradients.update({layer: rows.flatten(0, -2)}))

    for layer in layers:
        layer.register_forward_hook(note)
    with torch.enable_grad():
        output = run()
    if output.requires_grad:
        output.backward(torch.randn(output.shape, generator=torch.Generator().manual_seed(0)))
    return inputs, gradients


class Int8Linear(torch.nn.Module):
    def __init__(
        self, linear: torch.nn.Linear, sample: torch.Tensor, gradient: torch.Tensor | None = None
    ) -> None:
        super().__init__()
        self.product = _Product(linear.weight, linear.bias, sample, sample.median(dim=0).values)
        self.transposed = None
        if gradient is not None:
            # Gradients come in any size, so they have no centre.
            centre = torch.zeros(linear.out_features)
            self.transposed = _Product(linear.weight.T, None, gradient, centre)

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        rows = x.reshape(-1, x.shape[-1])
        result = _Reversible.apply(rows, self) if rows.requires_grad else self.product(rows)
        return result if x.ndim == 2 else result.view(*x.shape[:-1], -1)


class _Reversible(torch.autograd.Function):
    """The gradient is that of the unrounded layer, as in Wortsman et al. (2023)."""

    @staticmethod
    def forward(context: Any, rows: torch.Tensor, layer: Int8Linear) -> torch.Tensor:
        context.transposed = layer.transposed
        return layer.product(rows)

    @staticmethod
    def backward(context: Any, *gradients: torch.Tensor) -> tuple[torch.Tensor, None]:
        return context.transposed(gradients[0].contiguous()), None


class _Product:
    """A scale for each output and each piece, so that a result does not depend on its batch.

    A few input features are always huge, and would leave the others few levels. So features are
    centred and evened out on a sample, and the weights make up for it (Xiao et al. 2023).
    """

    def __init__(
        self,
        weight: torch.Tensor,
        bias: torch.Tensor | None,
        sample: torch.Tensor,
        centre: torch.Tensor,
    ) -> None:
        spread = (sample - centre).abs().amax(dim=0)
        spread = spread.clamp(min=max(float(spread.mean()), 1e-6)) ** _EVENING
        self.evening, self.shift = 1 / spread, -centre / spread
        self.bias = weight @ centre + (0 if bias is None else bias)
        weight = (weight * spread).contiguous()
        self.scales = weight.abs().amax(dim=1).clamp(min=1e-12) / largest_int8_weight()
        weights = (weight / self.scales[:, None]).round().to(torch.int8)
        self.packed = torch.ops.onednn.qlinear_prepack(weights, None)
        self.sums = weights.sum(dim=1) * self.scales
        self.zero_points = torch.zeros(len(weights), dtype=torch.long)

    def __call__(self, rows: torch.Tensor) -> torch.Tensor:
        rows = torch.addcmul(self.shift, rows, self.evening)
        least = rows.amin(dim=1, keepdim=True)
        scale = (rows.amax(dim=1, keepdim=True) - least).clamp_(min=1e-12).div_(255)
        # Unsigned: oneDNN's kernel for signed input is hundreds of times slower.
        levels = torch.addcmul(0.5 - least / scale, rows, 1 / scale, out=rows).to(torch.uint8)
        result = torch.ops.onednn.qlinear_pointwise(
            *(levels, 1.0, 0),
            *(self.packed, self.scales, self.zero_points),
            *(None, 1.0, 0, torch.float32, "none", [], ""),
        )
        return torch.addcmul(self.bias, result, scale, out=result).addmm_(least, self.sums[None])
