"""Low-rank adapters (Hu et al. 2022) on the upper layers of a frozen transformer."""

import re
from typing import Any

import peft
import torch
from peft.tuners.lora import Linear as LoraLinear
from transformers.pytorch_utils import Conv1D

from ...errors import ModelError
from .checkpoint import ADAPTER_SCALE

_ADAPTER = "default"


def add_adapters(model: Any, rank: int, frozen_layers: int) -> None:
    """Layers below the first adapter need no backward pass."""
    linear = {
        name: module
        for name, module in model.named_modules()
        if isinstance(module, torch.nn.Linear | Conv1D)
        and (number := re.search(r"\.(\d+)\.", name))
        and int(number[1]) >= frozen_layers
    }
    if not linear:
        raise ModelError(f"frozen_layers = {frozen_layers} leaves no layer to train.")
    config = peft.LoraConfig(
        r=rank,
        lora_alpha=ADAPTER_SCALE * rank,
        target_modules=list(linear),
        fan_in_fan_out=any(isinstance(module, Conv1D) for module in linear.values()),
    )
    peft.inject_adapter_in_model(config, model)
    for module in model.modules():
        if isinstance(module, LoraLinear):
            module.__class__ = _FusedLoraLinear


def merge_adapters(model: Any) -> None:
    """Add the adapters to the base's weights, so that they cost nothing in prediction."""
    for name, module in list(model.named_modules()):
        if isinstance(module, LoraLinear):
            module.merge()
            model.set_submodule(name, module.get_base_layer())


class _FusedLoraLinear(LoraLinear):
    """The same function as peft's, with four fewer passes over the output."""

    def forward(self, x: torch.Tensor, *args: Any, **kwargs: Any) -> torch.Tensor:
        # An int8 layer has no `weight`, and reads float32.
        rows = x.reshape(-1, x.shape[-1]).to(getattr(self.base_layer, "weight", x).dtype)
        result = self.base_layer(rows)
        down = self.lora_A[_ADAPTER](rows) * self.scaling[_ADAPTER]
        up: Any = self.lora_B[_ADAPTER].weight
        result.addmm_(down, up.to(down.dtype).T)
        return result.view(*x.shape[:-1], -1)
