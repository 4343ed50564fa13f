"""A trained BERT or RoBERTa as NumPy arrays, read one at a time and without PyTorch."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np
import safetensors.numpy
from safetensors import safe_open
from tokenizers import Tokenizer

from ...errors import ModelError, SdpError
from ..transformer_settings import TransformerSettings
from .files import find_file

# What an adapter's product is multiplied by.
ADAPTER_SCALE = 2
QUERY, KEY, VALUE = (f"attention.self.{name}" for name in ("query", "key", "value"))
MIX, EXPAND, CONTRACT = "attention.output.dense", "intermediate.dense", "output.dense"
FIRST_NORM, SECOND_NORM = "attention.output.LayerNorm", "output.LayerNorm"
PARTS = (QUERY, KEY, VALUE, MIX, FIRST_NORM, EXPAND, CONTRACT, SECOND_NORM)
WORDS, POSITIONS, TYPES = (
    f"embeddings.{name}_embeddings.weight" for name in ("word", "position", "token_type")
)
EMBEDDING_NORM = "embeddings.LayerNorm"
_KINDS = ("bert", "roberta", "xlm-roberta")
_OLD_NAMES = {"gamma": "weight", "beta": "bias"}


class Unsupported(ModelError):
    """Only PyTorch can run this model."""


def fingerprint(parameters: Iterable[np.ndarray], tokenizer: Any) -> str:
    """Of the weights in use and the pieces. Names and order change between library releases."""
    parts = [hashlib.sha256(parameter.data).digest() for parameter in parameters]
    pieces = sorted(tokenizer.get_vocab().items())
    return hashlib.sha256(b"".join(sorted(parts)) + json.dumps(pieces).encode()).hexdigest()


def check_fingerprint(wanted: Mapping[str, str], found: str, name: str) -> None:
    if wanted["sha256"] != found:
        raise ModelError(
            f"These adapters were trained on '{wanted['name']}' (fingerprint "
            f"{wanted['sha256'][:12]}), and '{name}' has other weights or layers "
            f"({found[:12]}). Set the encoder's `name` to a copy of the original."
        )


class Checkpoint:
    """The base with its adapters merged, or the saved model if all of it was trained."""

    def __init__(self, settings: TransformerSettings, saved: Mapping[str, Any]) -> None:
        self._name, self._stored_as = settings.name, dict[str, str]()
        self._learnt = safetensors.numpy.load(saved["weights"])
        if description := saved.get("description"):
            self.config = self._supported(json.loads(description["config"]))
            self.tokenizer = Tokenizer.from_str(description["tokenizer"])
            self.unknown, self.window = json.loads(description["pieces"])
            self.layers = self.config["num_hidden_layers"]
        else:
            with self._reading():
                self._open_base(settings)
                found = fingerprint(map(self._read, self._names()), self.tokenizer)
            check_fingerprint(saved["base"], found, settings.name)
            self._check_adapters(settings)

    @property
    def first_position(self) -> int:
        return 0 if self.config["model_type"] == "bert" else self.config.get("pad_token_id", 1) + 1

    @property
    def epsilon(self) -> float:
        return float(self.config.get("layer_norm_eps", 1e-12))

    def tensor(self, name: str) -> np.ndarray:
        return self._learnt[name].astype(np.float32) if name in self._learnt else self._read(name)

    def pair(self, name: str) -> tuple[np.ndarray, np.ndarray]:
        """A layer's weight, with any adapter merged, and its bias. A matrix is [input, output]."""
        weight = self.tensor(f"{name}.weight")
        if f"{name}.lora_A.default.weight" in self._learnt:
            down, up = (self._learnt[f"{name}.lora_{side}.default.weight"] for side in "AB")
            # In double precision, so that the order in which BLAS adds makes no difference.
            weight += (ADAPTER_SCALE * up.astype(float) @ down.astype(float)).astype(np.float32)
        return weight.T, self.tensor(f"{name}.bias")

    def _open_base(self, settings: TransformerSettings) -> None:
        name = settings.name
        self.config = self._supported(json.loads(find_file(name, "config.json").read_bytes()))
        depth = self.config["num_hidden_layers"]
        self.layers = depth if settings.layers is None else settings.layers
        if not 0 < self.layers <= depth:
            raise SdpError(f"'{name}' has {depth} layers, not {self.layers}.")
        self.tokenizer = Tokenizer.from_file(str(find_file(name, "tokenizer.json")))
        unknown = map(self.tokenizer.token_to_id, ("<unk>", "[UNK]"))
        self.unknown = next(filter(None, unknown), 0)
        self.window = min(self.config.get("max_position_embeddings", 514) - 2, 512)
        self._path = find_file(name, "model.safetensors")
        with safe_open(self._path, "numpy") as file:
            for key in file.keys():  # noqa: SIM118  (it is no dict)
                stem, _, last = key.removeprefix("roberta.").removeprefix("bert.").rpartition(".")
                self._stored_as[f"{stem}.{_OLD_NAMES.get(last, last)}"] = key
            if file.get_slice(self._stored_as[WORDS]).get_dtype() not in ("F32", "F16"):
                raise Unsupported(f"'{name}' is stored neither in float32 nor in float16.")

    def _supported(self, config: dict[str, Any]) -> dict[str, Any]:
        if (
            config.get("model_type") not in _KINDS
            or config.get("hidden_act", "gelu") != "gelu"
            or config.get("position_embedding_type", "absolute") != "absolute"
            or config.get("is_decoder")
        ):
            raise Unsupported(f"'{self._name}' is no plain BERT, RoBERTa or XLM-RoBERTa.")
        return config

    def _names(self) -> list[str]:
        pairs = [f"encoder.layer.{i}.{part}" for i in range(self.layers) for part in PARTS]
        names = [f"{name}.{end}" for name in [EMBEDDING_NORM, *pairs] for end in ("weight", "bias")]
        return [WORDS, POSITIONS, TYPES, *names]

    def _check_adapters(self, settings: TransformerSettings) -> None:
        downs = {name: down for name, down in self._learnt.items() if ".lora_A." in name}
        found = {(int(name.split(".")[2]), len(down)) for name, down in downs.items()}
        layers = range(settings.frozen_layers, self.layers)
        if found != {(layer, settings.adapter_rank) for layer in layers}:
            raise ModelError(
                "The saved transformer has other layers or adapters than its config says."
            )

    def _read(self, name: str) -> np.ndarray:
        # Opened each time, so that the pages that were read do not add up in memory.
        with safe_open(self._path, "numpy") as file:
            return file.get_tensor(self._stored_as[name]).astype(np.float32, copy=False)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except SdpError:
            raise
        except Exception as error:  # json, safetensors and tokenizers each raise their own kinds
            raise ModelError(
                f"The files of '{self._name}' are damaged or incomplete ({error!r}). Fetch or "
                "copy them again."
            ) from error
