"""A transformer inside thinc: opened on first use, and saved as safetensors."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np
import safetensors.torch
import torch
from thinc.api import Optimizer, PyTorchShim, get_torch_default_device, torch2xp, xp2torch
from thinc.types import ArgsKwargs

from ...errors import ModelError
from . import int8, precision
from .checkpoint import check_fingerprint
from .pieces import SAMPLE, Cutter
from .saved import FORMAT_VERSION, SavedTransformer, opening

# `transformers` and `peft` take seconds to import, and ONNX Runtime needs neither.
if TYPE_CHECKING:
    from .base import Base
    from .network import WordEncoder

__all__ = ["FORMAT_VERSION", "TransformerShim"]

if hasattr(os, "register_at_fork"):
    # OpenMP's threads do not survive a fork, and a child that waits for them hangs.
    os.register_at_fork(after_in_child=lambda: torch.set_num_threads(1))


class TransformerShim(SavedTransformer, PyTorchShim):
    """Its input is sentences as lists of words.

    For prediction alone, the network has its adapters merged and its layers in low precision, on
    ONNX Runtime if the component asks for int8. The first update opens it in the form that learns.
    """

    def reset(self) -> None:
        """Forget all that was learnt."""
        super().reset()
        self._model, self._learns = None, False

    def width(self) -> int:
        return self._open(to_learn=True).transformer.config.hidden_size

    @property
    def cutter(self) -> Cutter:
        self._open(to_learn=False)
        return self._cutter

    def predict(self, inputs: ArgsKwargs) -> Any:
        is_plain = not self._learns and get_torch_default_device().type == "cpu"
        if is_plain and self._wants_int8 and (predictor := self._predictor(int8=True)):
            return predictor(*inputs.args)
        network = self._open(to_learn=False)
        if network.training:
            network.eval()
        with torch.no_grad():
            return network(self._cutter.windows(*inputs.args))

    def begin_update(self, inputs: ArgsKwargs) -> Any:
        network = self._open(to_learn=True)
        if not network.training:
            network.train()
        with _without_denormals():
            output = network(self._cutter.windows(*inputs.args))

        def backprop(grads: ArgsKwargs) -> None:
            with _without_denormals():
                torch.autograd.backward(*grads.args, **grads.kwargs)

        return output, backprop

    def finish_update(self, optimizer: Optimizer) -> None:
        factor = self.settings.rate_factor
        for name, parameter in self._trained().items() if self._learns else ():
            if parameter.grad is not None:
                arrays: Any = (torch2xp(parameter.data), torch2xp(parameter.grad))
                with _without_denormals():
                    updated, _ = optimizer((self.id, name), *arrays, lr_scale=factor)
                parameter.data = xp2torch(updated, device=parameter.device)
                parameter.grad = None

    def move_weights(self, move: Callable[[Any], Any]) -> None:
        """For training in several processes, which then use one thread each."""
        self._open(to_learn=True)
        torch.set_num_threads(1)
        for parameter in self._trained().values():
            parameter.data = xp2torch(move(torch2xp(parameter.data)))

    def average_with(self, others: Sequence["TransformerShim"]) -> None:
        sets = [shim._learnt() for shim in (self, *others)]
        mean = {name: torch.stack([s[name].float() for s in sets]).mean(dim=0) for name in sets[0]}
        self._model, self._learns, self._predictors = None, False, {}
        self._saved["weights"] = safetensors.torch.save(mean)

    def __getstate__(self) -> dict[str, Any]:
        """Another process opens the base for itself."""
        return {**super().__getstate__(), "_model": None, "_learns": False, "_cutter": None}

    def _learnt_by_name(self) -> dict[str, np.ndarray]:
        return {name: tensor.numpy() for name, tensor in self._learnt().items()}

    def _learnt(self) -> dict[str, torch.Tensor]:
        if self._learns:
            return {name: tensor.detach().cpu() for name, tensor in self._trained().items()}
        return safetensors.torch.load(self._saved["weights"]) if "weights" in self._saved else {}

    def _adapters(self) -> list[torch.Tensor]:
        """For an optimizer that changes them in place."""
        if not self.settings.adapter_rank:
            raise ModelError("This way of training needs adapters. Set `adapter_rank` above 0.")
        self._open(to_learn=True)
        return list(self._trained().values())

    def _trained(self) -> dict[str, torch.nn.Parameter]:
        return _trained(self._model.transformer)

    def _open(self, to_learn: bool) -> Any:
        with opening:
            if self._model is None or (to_learn and not self._learns):
                # Opening draws random numbers, which must not shift a resumed run's dropout.
                with torch.random.fork_rng(devices=[], enabled="weights" in self._saved):
                    model, self._cutter = self._open_base()
                    self._cutter.spaces_every_word = self._saved.get("spaces_every_word", False)
                    self._model, self._learns = self._prepare(model, to_learn), to_learn
                if to_learn:
                    self._predictors = {}
            return self._model

    def _open_base(self) -> "Base":
        from . import base

        if "description" in self._saved:
            return base.rebuild(self._saved["description"])
        settings = self.settings
        opened = base.open_base(settings.name, settings.layers)
        if not settings.adapter_rank:
            self._saved["description"] = base.describe(opened)
            return opened
        found = base.fingerprint(opened)
        wanted = self._saved.setdefault("base", {"name": settings.name, "sha256": found})
        check_fingerprint(wanted, found, settings.name)
        return opened

    def _prepare(self, model: Any, to_learn: bool) -> "WordEncoder":
        from . import adapters
        from .network import WordEncoder

        settings, device = self.settings, get_torch_default_device()
        if settings.adapter_rank:
            adapters.add_adapters(model, settings.adapter_rank, settings.frozen_layers)
        wanted = settings.precision if to_learn else self._precision
        chosen = precision.choose(wanted, device, to_learn)
        if chosen == "bfloat16" and model.config.model_type == "deberta":
            chosen = "float32"  # Its attention masks with a number that bfloat16 cannot hold.
        if to_learn:
            for module in model.modules():
                if isinstance(module, torch.nn.Dropout):
                    module.p = settings.dropout
        else:
            self._restore(model)
            adapters.merge_adapters(model)
            model.requires_grad_(False)
        network = WordEncoder(model.to(device), autocast=chosen == "bfloat16").eval()
        if chosen == "bfloat16":
            precision.to_bfloat16(model)
        elif chosen == "int8":
            sample = self._cutter.windows([sentence.split() for sentence in SAMPLE])
            int8.to_int8(model, lambda: network(sample))
        if to_learn:
            # Only now, so that a resumed run rounds the base as its first part did.
            self._restore(model)
        return network

    def _restore(self, model: torch.nn.Module) -> None:
        if "weights" not in self._saved:
            return
        tensors = safetensors.torch.load(self._saved["weights"])
        shapes = {name: parameter.shape for name, parameter in _trained(model).items()}
        if shapes != {name: tensor.shape for name, tensor in tensors.items()}:
            raise ModelError(
                "The saved transformer has other layers or adapters than its config says."
            )
        model.load_state_dict(tensors, strict=False)


@contextmanager
def _without_denormals() -> Iterator[None]:
    """Sharp attention makes tiny numbers, which cost a CPU a third of its speed."""
    torch.set_flush_denormal(True)
    try:
        yield
    finally:
        torch.set_flush_denormal(False)


def _trained(model: torch.nn.Module) -> dict[str, torch.nn.Parameter]:
    return {name: p for name, p in model.named_parameters() if p.requires_grad}
