"""Encoders: a Batch of sentences in, one vector a word out."""

from collections.abc import Callable, Iterator

import numpy as np
from spacy.ml.staticvectors import StaticVectors
from spacy.tokens import Doc
from spacy.util import registry
from thinc.api import Model
from thinc.types import Ragged

from ..errors import SdpError
from .batch import Batch
from .dense import Array
from .embed import FeatureEmbed
from .lstm import BiLSTM, pack

# Large enough for efficient products at each time step, small enough to stay in the cache.
BUCKET_WORDS = 3000
BUCKET_CELLS = 400_000

SENTENCE_ENCODER = "sentence_encoder"


@registry.architectures("spacy_sdp.BiLSTMEncoder.v1")
def BiLSTMEncoder(
    width: int = 192,
    depth: int = 2,
    embed_width: int = 128,
    features: list[str] = ["NORM", "PREFIX3", "SUFFIX2", "SUFFIX4", "SHAPE"],  # noqa: B006
    min_count: int = 2,
    word_dropout: float = 0.5,
    include_static_vectors: bool = False,
) -> Model:
    """Summed feature embeddings under `depth` LSTM layers of `width` a direction."""
    embed = FeatureEmbed(embed_width, features, min_count, word_dropout)
    lstms = [BiLSTM(width, 2 * width if i else embed_width) for i in range(depth)]
    static = [_static_vectors(embed_width)] if include_static_vectors else []
    return Model(
        SENTENCE_ENCODER,
        _encode,
        init=_init_encoder,
        dims={"nO": 2 * width},
        layers=[embed, *lstms, *static],
        refs={"static": static[0] if static else None},
    )


@registry.architectures("spacy_sdp.SharedEncoder.v1")
def SharedEncoder(share: float = 1.0) -> Model:
    """Stands for the encoder of the nearest earlier parser, which then runs once for both.

    When the two learn together, this one takes part in a `share` of the updates.
    """
    if not 0 < share <= 1:
        raise SdpError(f"share must be above 0 and at most 1, but is {share}.")
    return Model(SENTENCE_ENCODER, _not_its_own, dims={"nO": None}, attrs={"share": share})


def _not_its_own(model: Model, batch: Batch, is_train: bool) -> tuple[Array, Callable]:
    raise SdpError("A shared encoder runs in the model of the parser that it belongs to.")


def as_encoder(tok2vec: Model) -> Model:
    """Lets any spaCy tok2vec, which works on whole Docs, serve as an encoder."""
    return tok2vec if tok2vec.name == SENTENCE_ENCODER else _from_docs(tok2vec)


def encode_in_buckets(
    encoder: Model, batch: Batch, min_sentences: int
) -> Iterator[tuple[list[int], Batch, Array]]:
    """Yield sentences of similar length: their numbers in `batch`, their Batch, their vectors."""
    # A tok2vec sees whole Docs, so it runs once. Our own encoder needs only the bucket.
    vectors = None if encoder.name == SENTENCE_ENCODER else encoder.predict(batch)
    for numbers in length_buckets(batch.lengths, min_sentences):
        bucket = Batch(batch.docs, [batch.segments[number] for number in numbers])
        if vectors is None:
            yield numbers, bucket, encoder.predict(bucket)
        else:
            yield numbers, bucket, vectors[encoder.ops.xp.asarray(batch.rows_of(numbers))]


def length_buckets(
    lengths: np.ndarray, min_sentences: int, max_words: int = BUCKET_WORDS
) -> Iterator[list[int]]:
    numbers: list[int] = []
    words = longest = 0
    sizes = lengths.tolist()
    for done, number in enumerate(sorted(range(len(sizes)), key=lambda i: -sizes[i])):
        full = words >= max_words or len(numbers) * longest**2 >= BUCKET_CELLS
        if full and min(len(numbers), len(lengths) - done) >= min_sentences:
            yield numbers
            numbers, words, longest = [], 0, 0
        numbers.append(number)
        words += sizes[number]
        longest = max(longest, sizes[number])
    if numbers:
        yield numbers


def _encode(model: Model, batch: Batch, is_train: bool) -> tuple[Array, Callable]:
    (vectors, row_of_word), embed_backprop = model.layers[0](batch, is_train)
    input_backprops = [embed_backprop]
    if model.has_ref("static"):
        static, static_backprop = model.get_ref("static")(batch, is_train)
        vectors = static + (vectors if row_of_word is None else vectors[row_of_word])
        row_of_word = None
        input_backprops.append(static_backprop)
    packing = pack(model.ops, batch)
    backprops = []
    for layer in model.layers[1 : len(model.layers) - bool(model.has_ref("static"))]:
        vectors, layer_backprop = layer((vectors, row_of_word, packing), is_train)
        row_of_word = None
        if is_train:
            backprops.append(layer_backprop)

    def backprop(d_vectors: Array) -> None:
        for layer_backprop in reversed(backprops):
            d_vectors = layer_backprop(d_vectors)
        for input_backprop in input_backprops:
            input_backprop(d_vectors)

    return vectors, backprop


def _init_encoder(model: Model, X: Batch, Y: object = None) -> None:
    for layer in model.layers:
        layer.initialize(X)


def _from_docs(tok2vec: Model) -> Model:
    return Model(
        "from_docs", _gather_from_docs, init=_init_from_docs, dims={"nO": None}, layers=[tok2vec]
    )


def _gather_from_docs(model: Model, batch: Batch, is_train: bool) -> tuple[Array, Callable]:
    xp = model.ops.xp
    per_doc, tok2vec_backprop = model.layers[0](batch.docs, is_train)
    ends = np.cumsum([len(doc) for doc in batch.docs]).tolist()
    start_of = {id(doc): end - len(doc) for doc, end in zip(batch.docs, ends)}
    rows = xp.asarray([start_of[id(s.doc)] + i for s in batch.segments for i in s.indices])
    vectors = xp.concatenate([array for array in per_doc if len(array)])

    def backprop(d_rows: Array) -> None:
        d_vectors = xp.zeros_like(vectors)
        d_vectors[rows] = d_rows
        tok2vec_backprop(xp.split(d_vectors, ends[:-1]))

    return vectors[rows], backprop


def _init_from_docs(model: Model, X: Batch, Y: object = None) -> None:
    tok2vec, docs = model.layers[0], [segment.doc for segment in X.segments[:10]]
    tok2vec.initialize(docs)
    model.set_dim("nO", tok2vec.maybe_get_dim("nO") or tok2vec.predict(docs)[0].shape[1])


def _static_vectors(width: int) -> Model:
    return Model("static", _look_up_static, init=_init_static, layers=[StaticVectors(width)])


def _look_up_static(model: Model, batch: Batch, is_train: bool) -> tuple[Array, Callable]:
    vocab = batch.docs[0].vocab
    words = Doc(vocab, words=[word for segment in batch.segments for word in segment.words])
    ragged, static_backprop = model.layers[0]([words], is_train)
    return ragged.data, lambda d_vectors: static_backprop(Ragged(d_vectors, ragged.lengths))


def _init_static(model: Model, X: Batch, Y: object = None) -> None:
    model.layers[0].initialize(X.docs[:1])
