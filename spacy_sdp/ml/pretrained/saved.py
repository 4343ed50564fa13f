"""What a transformer has learnt, as it is saved. It predicts without PyTorch."""

import os
import threading
from collections.abc import Callable
from typing import Any

import numpy as np
import safetensors.numpy
import srsly
from thinc.api import Shim
from thinc.types import ArgsKwargs

from ...errors import ModelError
from ..runtime.session import is_installed
from ..transformer_settings import TransformerSettings, missing_extra
from .checkpoint import Unsupported
from .predictor import Predictor

FORMAT_VERSION = 2

# One for all models: opening one changes settings of the whole process for a moment.
opening = threading.RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=opening.acquire, after_in_parent=opening.release, after_in_child=opening.release
    )


class SavedTransformer(Shim):
    """The shim where only the extra `accurate` is installed, and the base of the one that learns.

    Its input is sentences as lists of words.
    """

    def __init__(self, settings: TransformerSettings) -> None:
        super().__init__(None)
        self.settings = settings
        self.storage_dtype = "float32"
        # The component's, which is for prediction.
        self.asked_precision: str | None = None
        self.reset()

    def reset(self) -> None:
        """Forget all that was learnt."""
        self._saved: dict[str, Any] = {}
        self._predictors: dict[bool, Predictor | None] = {}

    def __call__(self, inputs: ArgsKwargs, is_train: bool) -> tuple[Any, Callable[..., Any]]:
        return self.begin_update(inputs) if is_train else (self.predict(inputs), lambda _: None)

    def width(self) -> int:
        raise missing_extra("Training a pretrained encoder")

    def begin_update(self, inputs: ArgsKwargs) -> Any:
        raise missing_extra("Training a pretrained encoder")

    def predict(self, inputs: ArgsKwargs) -> Any:
        int8 = self._wants_int8 or self._precision == "int8"
        if self._precision == "bfloat16" or not (predictor := self._predictor(int8)):
            raise missing_extra("An encoder in bfloat16, or of a kind other than BERT or RoBERTa,")
        return predictor(*inputs.args)

    def learnt_arrays(self) -> list[np.ndarray]:
        """In the order of their names."""
        return [array for _, array in sorted(self._learnt_by_name().items())]

    def to_bytes(self) -> bytes:
        saved = self._saved
        if learnt := self._learnt_by_name():
            arrays = {name: array.astype(self.storage_dtype) for name, array in learnt.items()}
            saved = {**saved, "weights": safetensors.numpy.save(arrays)}
        return srsly.msgpack_dumps({**saved, "version": FORMAT_VERSION})

    def from_bytes(self, bytes_data: bytes) -> Any:
        saved: Any = srsly.msgpack_loads(bytes_data)
        if saved["version"] not in (1, FORMAT_VERSION):
            raise ModelError(
                f"The transformer's weights have format {saved['version']!r}, and this spacy-sdp "
                f"reads formats up to {FORMAT_VERSION}. Upgrade spacy-sdp."
            )
        self.reset()
        self._saved = saved
        if saved["version"] == 1:
            saved["spaces_every_word"] = True
        return self

    def to_device(self, device_type: str, device_id: int) -> None:
        self.from_bytes(self.to_bytes())

    def __getstate__(self) -> dict[str, Any]:
        """Another process opens the model for itself."""
        return {**vars(self), "_saved": srsly.msgpack_loads(self.to_bytes()), "_predictors": {}}

    @property
    def _precision(self) -> str:
        return "float32" if self.asked_precision == "float32" else self.settings.precision

    @property
    def _wants_int8(self) -> bool:
        return self.asked_precision == "int8" and self.settings.precision in ("auto", "int8")

    def _learnt_by_name(self) -> dict[str, np.ndarray]:
        return safetensors.numpy.load(self._saved["weights"]) if "weights" in self._saved else {}

    def _predictor(self, int8: bool) -> Predictor | None:
        """None if ONNX Runtime cannot run this model."""
        if "weights" not in self._saved or not is_installed():
            return None
        with opening:
            if int8 not in self._predictors:
                try:
                    self._predictors[int8] = Predictor(self.settings, self._saved, int8)
                except Unsupported:
                    self._predictors[int8] = None
            return self._predictors[int8]
