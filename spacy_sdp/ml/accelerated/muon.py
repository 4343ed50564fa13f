"""Muon (Jordan et al. 2024). PyTorch's own needs bfloat16, which many processors only emulate."""

from typing import Any

import torch

_MOMENTUM = 0.9
_ITERATIONS = 5
# A quintic that takes small singular values near 1 in few iterations.
_A, _B, _C = 3.4445, -4.7750, 2.0315


class Muon(torch.optim.Optimizer):
    """Steps along the orthogonalised Nesterov momentum, about as far as AdamW does at one rate."""

    def __init__(self, matrices: list[torch.Tensor], weight_decay: float, dtype: torch.dtype):
        super().__init__(matrices, {"lr": 0.0})
        self._weight_decay, self._dtype = weight_decay, dtype

    @torch.no_grad()
    def step(self, closure: Any = None) -> Any:
        (group,) = self.param_groups
        for matrix in group["params"]:
            if matrix.grad is not None:
                mean = self.state[matrix].setdefault("momentum_buffer", torch.zeros_like(matrix))
                mean.lerp_(matrix.grad, 1 - _MOMENTUM)
                direction = _orthogonalised(matrix.grad.lerp(mean, _MOMENTUM), self._dtype)
                matrix.mul_(1 - group["lr"] * self._weight_decay)
                matrix.add_(direction, alpha=-0.2 * group["lr"] * max(matrix.shape) ** 0.5)


def _orthogonalised(matrix: torch.Tensor, dtype: torch.dtype) -> torch.Tensor:
    if len(matrix) > matrix.shape[1]:
        return _orthogonalised(matrix.T, dtype).T
    scaled = (matrix / matrix.norm().clamp(min=1e-7)).to(dtype)
    # NumPy computes only half of a symmetric product.
    x: Any = scaled.numpy() if dtype == torch.float32 else scaled
    for _ in range(_ITERATIONS):
        gram = x @ x.T
        x = _A * x + (_B * gram + _C * (gram @ gram.T)) @ x
    return torch.as_tensor(x)
