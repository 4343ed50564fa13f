"""The settings of a pretrained encoder, which can be checked without PyTorch."""

from dataclasses import dataclass

from ..errors import ModelError, SdpError

PRECISIONS = ("auto", "int8", "bfloat16", "float32")


@dataclass
class TransformerSettings:
    name: str
    layers: int | None
    adapter_rank: int
    frozen_layers: int
    rate_factor: float
    dropout: float
    precision: str

    def __post_init__(self) -> None:
        if self.precision not in PRECISIONS:
            raise SdpError(f"precision is one of {', '.join(PRECISIONS)}, not '{self.precision}'.")
        if self.adapter_rank < 0 or self.frozen_layers < 0:
            raise SdpError("adapter_rank and frozen_layers cannot be negative.")
        if self.frozen_layers and not self.adapter_rank:
            raise SdpError(
                "frozen_layers is for adapters. With adapter_rank = 0, all layers learn."
            )


def missing_extra(purpose: str, missing: str = "") -> ModelError:
    return ModelError(
        f"{purpose} needs the extra `transformers`{missing}. In the clone, run: pip install "
        "'.[transformers]'. That takes about 1 GB with PyTorch's CPU build, and 5 GB with CUDA. "
        "RoBERTa-base, for the accurate weights, is 500 MB more."
    )
