"""Which parts of a parser's network run on ONNX Runtime, in each precision."""

from collections.abc import Iterator

from thinc.api import Model

from ...errors import SdpError
from ..batch import Batch
from ..dense import Array
from ..encoder import length_buckets
from .layers import FastLSTM, FusedProjections, can_run

INT8, FLOAT32 = "int8", "float32"
# The LSTM gains nothing from more, and the scorers' arrays then fit the cache.
INT8_BUCKET_WORDS = 1000
# Their first layer is a Dense one on the words' vectors.
_SCORERS = ("arc_scorer", "label_scorer", "sense_scorer")


def check_precision(precision: str | None) -> None:
    if precision not in (None, INT8, FLOAT32):
        raise SdpError(f"precision is '{INT8}', '{FLOAT32}' or null, not {precision!r}.")


def ask_for_precision(encoder: Model, precision: str | None) -> None:
    """A pretrained encoder chooses its runtime by itself."""
    for node in encoder.walk():
        for shim in node.shims:
            if hasattr(shim, "asked_precision"):
                shim.asked_precision = precision


class Int8Network:
    """A parser on `BiLSTMEncoder`. The embeddings, and the scorers' last layers, stay in thinc."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._embed, *self._lstms = model.get_ref("encoder").layers
        self._first_layers = [each.layers[0] for each in model.layers if each.name in _SCORERS]
        self._run_lstms, self._project = FastLSTM(), FusedProjections()

    @staticmethod
    def fits(model: Model) -> bool:
        names = [layer.name for layer in model.get_ref("encoder").layers]
        is_plain = names[:1] == ["feature_embed"] and set(names[1:]) == {"packed_bilstm"}
        return is_plain and can_run(model)

    def encode(self, batch: Batch, min_sentences: int) -> Iterator[tuple[list[int], Batch, Array]]:
        """As `encode_in_buckets`."""
        for numbers in length_buckets(batch.lengths, min_sentences, INT8_BUCKET_WORDS):
            bucket = Batch(batch.docs, [batch.segments[number] for number in numbers])
            vectors, row_of_word = self._embed.predict(bucket)
            yield (
                numbers,
                bucket,
                self._run_lstms(
                    self._lstms, vectors.take(row_of_word, axis=0), bucket.lengths, base=4
                ),
            )

    def project(self, vectors: Array) -> Array:
        return self._project(self._first_layers, vectors) if self._first_layers else vectors
