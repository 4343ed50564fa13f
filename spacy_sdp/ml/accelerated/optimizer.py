"""Muon for a parser's hidden matrices and adapters, and AdamW for its other weights."""

from typing import Any

import numpy as np
import torch
from thinc.api import Model

from ..embed import FeatureEmbed
from ..parser import embeddings
from .lstm import fastest_dtype
from .muon import Muon

# A rare word's row takes large steps, and would soon lose the vector that it started from.
_EMBEDDING_RATE = 0.5


class MatrixOptimizer:
    """It changes the layers' arrays in place, so processes that share them see each update."""

    def __init__(self, model: Model, weight_decay: float) -> None:
        self.learn_rate = 0.0
        self._embeddings = embeddings(model)
        self._slots = [
            (node, name)
            for node in model.walk()
            if not isinstance(node, FeatureEmbed)
            for name in node.param_names
        ]
        self._tensors = [_split(node.get_param(name), name) for node, name in self._slots]
        groups: dict[str, list[torch.Tensor]] = {"hidden": [], "output": [], "vectors": []}
        for (node, name), tensors in zip(self._slots, self._tensors):
            is_hidden = node.name == "packed_bilstm" or node.attrs.get("activate")
            kind = "vectors" if name not in ("W", "U") else "hidden" if is_hidden else "output"
            groups[kind] += tensors
        others = [
            {"params": groups["output"], "weight_decay": weight_decay},
            {"params": groups["vectors"], "weight_decay": 0.0},
        ]
        self._optimizers: list[torch.optim.Optimizer] = [
            torch.optim.AdamW(others, betas=(0.9, 0.98), fused=True),
            Muon(groups["hidden"], weight_decay, fastest_dtype()),
        ]
        self._rate_factors = [1.0, 1.0]
        shim: Any
        for shim in (shim for node in model.walk() for shim in node.shims):
            self._optimizers.append(Muon(shim._adapters(), weight_decay, fastest_dtype()))
            self._rate_factors.append(shim.settings.rate_factor)

    def step(self, rate: float, scale: float) -> None:
        """`scale` multiplies the gradients, so that batches of any size count alike."""
        self.learn_rate = rate * _EMBEDDING_RATE
        for (node, name), tensors in zip(self._slots, self._tensors):
            gradient = node.get_grad(name) if node.has_grad(name) else None
            for i, tensor in enumerate(tensors):
                tensor.grad = None if gradient is None else _split(gradient, name)[i].mul_(scale)
        for optimizer, factor in zip(self._optimizers, self._rate_factors):
            for group in optimizer.param_groups:
                group["lr"] = rate * factor
            optimizer.step()
            optimizer.zero_grad(set_to_none=False)
        for embed in self._embeddings:
            embed.update_rows(self)

    def to_data(self) -> dict[str, Any]:
        return {
            "embeddings": [embed.optimizer_state() for embed in self._embeddings],
            "moments": [
                [
                    {key: np.atleast_1d(value.numpy()) for key, value in each.state[tensor].items()}
                    for tensor in _tensors_of(each)
                ]
                for each in self._optimizers
            ],
        }

    def from_data(self, data: dict[str, Any]) -> None:
        for embed, state in zip(self._embeddings, data["embeddings"], strict=True):
            embed.set_optimizer_state(state)
        for optimizer, moments in zip(self._optimizers, data["moments"], strict=True):
            for tensor, state in zip(_tensors_of(optimizer), moments, strict=True):
                optimizer.state[tensor] = {
                    key: torch.tensor(value[0] if key == "step" else value)
                    for key, value in state.items()
                }


def _tensors_of(optimizer: torch.optim.Optimizer) -> list[torch.Tensor]:
    return [tensor for group in optimizer.param_groups for tensor in group["params"]]


def _split(array: Any, name: str) -> list[torch.Tensor]:
    """An LSTM has a matrix for each direction."""
    tensor = torch.from_numpy(array)
    return list(tensor) if tensor.ndim == 3 and name != "b" else [tensor]
