"""The fastest arithmetic that the processor has, for a transformer's linear layers."""

from collections.abc import Callable
from typing import Any

import torch

from ...errors import SdpError


def choose(wanted: str, device: torch.device, to_learn: bool) -> str:
    """bfloat16 is the more exact of the two fast ones, and int8 has no backward pass."""
    if wanted == "int8" and not to_learn and not has_int8(device):
        raise SdpError("precision = 'int8' needs a CPU with AVX2. Choose 'auto'.")
    if wanted == "auto" or (wanted == "int8" and to_learn):
        if has_bfloat16(device):
            return "bfloat16"
        return "int8" if has_int8(device) and not to_learn else "float32"
    return wanted


def has_bfloat16(device: torch.device) -> bool:
    """In hardware. Emulated, it is slower than float32."""
    if device.type == "cuda":
        return torch.cuda.is_bf16_supported(including_emulation=False)
    return _cpu_has(device, "_is_avx512_bf16_supported")


def has_int8(device: torch.device) -> bool:
    return _cpu_has(device, "_is_avx2_supported") and hasattr(torch.ops.onednn, "qlinear_pointwise")


def _largest_weight() -> int:
    """Without VNNI, two byte products are added in 16 bits, where weights of 8 would overflow."""
    return 127 if _cpu_has(torch.device("cpu"), "_is_vnni_supported") else 63


def _cpu_has(device: torch.device, check: str) -> bool:
    return device.type == "cpu" and bool(getattr(torch.cpu, check, bool)())


def to_bfloat16(model: Any) -> None:
    """The frozen linear layers. Embeddings and the sums between layers stay in float32."""
    for module in model.modules():
        if isinstance(module, torch.nn.Linear) and not module.weight.requires_grad:
            module.to(torch.bfloat16)


def to_int8(model: Any, run_on_sample: Callable[[], object]) -> None:
    inputs: dict[torch.nn.Module, torch.Tensor] = {}
    linear = {n: m for n, m in model.named_modules() if isinstance(m, torch.nn.Linear)}
    for module in linear.values():
        module.register_forward_pre_hook(lambda m, x: inputs.update({m: x[0].flatten(0, -2)}))
    with torch.no_grad():
        run_on_sample()
        for name, module in linear.items():
            if module in inputs:
                model.set_submodule(name, Int8Linear(module, inputs.pop(module)))


class Int8Linear(torch.nn.Module):
    """A scale for each output and each piece, so that a result does not depend on its batch.

    A few input features are always huge, and would leave the others few levels. So features are
    centred and evened out on a sample, and the weights make up for it (Xiao et al. 2023).
    """

    def __init__(self, linear: torch.nn.Linear, sample: torch.Tensor) -> None:
        super().__init__()
        centre = sample.median(dim=0).values
        spread = (sample - centre).abs().quantile(0.95, dim=0)
        spread = spread.clamp(min=max(float(spread.mean()), 1e-6)) ** 0.75
        self.evening, self.shift = 1 / spread, -centre / spread
        self.bias = linear.weight @ centre + (0 if linear.bias is None else linear.bias)
        weight = linear.weight * spread
        self.scales = weight.abs().amax(dim=1).clamp(min=1e-12) / _largest_weight()
        weights = (weight / self.scales[:, None]).round().to(torch.int8)
        self.packed = torch.ops.onednn.qlinear_prepack(weights, None)
        self.zero_points = torch.zeros(len(weights), dtype=torch.long)

    def forward(self, x: torch.Tensor) -> torch.Tensor:
        rows = torch.addcmul(self.shift, x.reshape(-1, x.shape[-1]), self.evening)
        largest = torch.maximum(rows.amax(dim=1, keepdim=True), -rows.amin(dim=1, keepdim=True))
        scale = largest.clamp_(min=1e-12).div_(127)
        # Unsigned, around 128: oneDNN's kernel for signed input is hundreds of times slower.
        levels = torch.addcmul(torch.tensor(128.5), rows, 1 / scale, out=rows).to(torch.uint8)
        result = torch.ops.onednn.qlinear_pointwise(
            *(levels, 1.0, 128),
            *(self.packed, self.scales, self.zero_points),
            *(None, 1.0, 0, torch.float32, "none", [], ""),
        )
        return torch.addcmul(self.bias, result, scale, out=result).view(*x.shape[:-1], -1)
