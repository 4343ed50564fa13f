"""An encoder that adds features, such as a file's tags, to a pretrained one."""

from collections.abc import Callable

from spacy.util import registry
from thinc.api import Model

from .batch import Batch
from .dense import Array, dropout_mask
from .embed import FeatureEmbed
from .encoder import SENTENCE_ENCODER, as_encoder
from .lstm import BiLSTM, pack

# Brings new embeddings to the size of a transformer's vectors.
_EMBEDDING_SCALE = 4.0


@registry.architectures("spacy_sdp.StackedEncoder.v1")
def StackedEncoder(
    below: Model,
    features: list[str] = ["TAG"],  # noqa: B006
    width: int = 200,
    embed_width: int = 64,
) -> Model:
    """Side by side: `below`'s vectors, the features' embedding, and an LSTM layer over both."""
    embed = FeatureEmbed(embed_width, features, min_count=2, word_dropout=0.5)
    return Model(
        SENTENCE_ENCODER,
        _forward,
        init=_init,
        dims={"nO": None},
        attrs={"dropout_rate": 0.0},
        layers=[as_encoder(below), embed, BiLSTM(width, None)],
    )


def _forward(model: Model, batch: Batch, is_train: bool) -> tuple[Array, Callable]:
    xp = model.ops.xp
    below, embed, lstm = model.layers
    lower, below_backprop = below(batch, is_train)
    (embedded, row_of_word), embed_backprop = embed(batch, is_train)
    if row_of_word is not None:
        embedded = embedded[row_of_word]
    inputs = xp.hstack([lower, _EMBEDDING_SCALE * embedded])
    states, lstm_backprop = lstm((inputs, None, pack(model.ops, batch)), is_train)
    mask = dropout_mask(model.ops, inputs.shape, model.attrs["dropout_rate"]) if is_train else 1

    def backprop(d_vectors: Array) -> None:
        d_inputs, d_states = xp.split(d_vectors, [inputs.shape[1]], axis=1)
        d_inputs = d_inputs * mask + lstm_backprop(d_states)
        d_lower, d_embedded = xp.split(d_inputs, [lower.shape[1]], axis=1)
        embed_backprop(_EMBEDDING_SCALE * d_embedded)
        below_backprop(xp.ascontiguousarray(d_lower))

    return xp.hstack([inputs * mask, states]), backprop


def _init(model: Model, X: Batch, Y: object = None) -> None:
    below, embed, lstm = model.layers
    below.initialize(X)
    embed.initialize(X)
    lstm.set_dim("nI", below.get_dim("nO") + embed.get_dim("nO"))
    lstm.initialize()
    model.set_dim("nO", lstm.get_dim("nI") + lstm.get_dim("nO"))
