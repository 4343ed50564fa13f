"""The encoder on a pretrained transformer. It imports its libraries only when it is made."""

from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import numpy as np
from spacy.util import registry
from thinc.api import Model, torch2xp, xp2torch
from thinc.types import ArgsKwargs

from ..errors import ModelError
from .batch import Batch
from .dense import Array
from .encoder import SENTENCE_ENCODER
from .transformer_settings import TransformerSettings, missing_extra

_PACKAGES = ("torch", "transformers", "peft", "safetensors")
_TO_PREDICT = ("onnxruntime", "tokenizers", "safetensors", "huggingface_hub")


@registry.architectures("spacy_sdp.TransformerEncoder.v1")
def TransformerEncoder(
    name: str = "FacebookAI/roberta-base",
    layers: int | None = None,
    adapter_rank: int = 32,
    frozen_layers: int = 0,
    rate_factor: float | None = None,
    dropout: float = 0.0,
    precision: str = "auto",
) -> Model:
    """The first `layers` of a Hugging Face model. With `adapter_rank = 0`, all of it learns.

    The transformer learns at `rate_factor` times the optimizer's rate.
    """
    if rate_factor is None:
        rate_factor = 0.5 if adapter_rank else 0.03
    settings = TransformerSettings(
        name, layers, adapter_rank, frozen_layers, rate_factor, dropout, precision
    )
    shims = [make_shim(settings)]
    return Model(SENTENCE_ENCODER, _forward, init=_init, dims={"nO": None}, shims=shims)


def require_extra(purpose: str) -> None:
    if missing := _missing(_PACKAGES):
        raise missing_extra(purpose, f" (missing: {missing})")


def _missing(packages: tuple[str, ...]) -> str:
    return ", ".join(package for package in packages if find_spec(package) is None)


def make_shim(settings: TransformerSettings) -> Any:
    if not _missing(_PACKAGES):
        from .pretrained.shim import TransformerShim

        return TransformerShim(settings)
    if missing := _missing(_TO_PREDICT):
        raise ModelError(
            f"A pretrained encoder needs the extra `accurate` (missing: {missing}). In the clone, "
            "run: pip install '.[accurate]'. RoBERTa-base, for the accurate weights, is a download "
            "of 500 MB. To train one, run: pip install '.[transformers]', which takes 1 to 5 GB."
        )
    from .pretrained.saved import SavedTransformer

    return SavedTransformer(settings)


def _forward(model: Model, batch: Batch, is_train: bool) -> tuple[Array, Callable]:
    sentences = [segment.words for segment in batch.segments]
    output, shim_backprop = model.shims[0](ArgsKwargs((sentences,), {}), is_train)
    if isinstance(output, np.ndarray):
        return model.ops.xp.asarray(output), shim_backprop

    def backprop(d_vectors: Array) -> None:
        gradient = xp2torch(d_vectors, device=output.device)
        shim_backprop(ArgsKwargs((output,), {"grad_tensors": gradient}))

    return torch2xp(output.detach(), ops=model.ops), backprop


def _init(model: Model, X: object = None, Y: object = None) -> None:
    shim: Any = model.shims[0]
    shim.reset()
    model.set_dim("nO", shim.width())
