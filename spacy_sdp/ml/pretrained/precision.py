"""The fastest arithmetic that the processor has, for a transformer's linear layers."""

from typing import Any

import torch

from ...errors import SdpError


def choose(wanted: str, device: torch.device, to_learn: bool) -> str:
    """bfloat16 is the more exact of the two fast ones."""
    if wanted == "int8" and not to_learn and not has_int8(device):
        raise SdpError("precision = 'int8' needs a CPU with AVX2. Choose 'auto'.")
    if wanted == "auto" or (wanted == "int8" and not has_int8(device)):
        if has_bfloat16(device):
            return "bfloat16"
        return "int8" if has_int8(device) else "float32"
    return wanted


def has_bfloat16(device: torch.device) -> bool:
    """In hardware. Emulated, it is slower than float32."""
    if device.type == "cuda":
        return torch.cuda.is_bf16_supported(including_emulation=False)
    return _cpu_has(device, "_is_avx512_bf16_supported")


def has_int8(device: torch.device) -> bool:
    return _cpu_has(device, "_is_avx2_supported") and hasattr(torch.ops.onednn, "qlinear_pointwise")


def largest_int8_weight() -> int:
    """Without VNNI, two byte products are added in 16 bits, where weights of 8 would overflow."""
    return 127 if _cpu_has(torch.device("cpu"), "_is_vnni_supported") else 63


def _cpu_has(device: torch.device, check: str) -> bool:
    return device.type == "cpu" and bool(getattr(torch.cpu, check, bool)())


def to_bfloat16(model: Any) -> None:
    """The frozen linear layers. Embeddings and the sums between layers stay in float32."""
    for module in model.modules():
        if isinstance(module, torch.nn.Linear) and not module.weight.requires_grad:
            module.to(torch.bfloat16)
