"""Edge scores that depend on the edges around them (Wang, Huang and Tu 2019).

Two edges score together if they are siblings (one head), co-parents (one dependent), or a chain
from a grandparent. A pair's score is a sum of `rank` products of three words' features, so a round
of mean-field inference is a few matrix products, and no array has three words as its axes.
"""

from collections.abc import Callable

from spacy.util import registry
from thinc.api import Model

from ..errors import SdpError
from .arcs import ArcScorer
from .batch import Batch
from .dense import Array, Dense, sigmoid
from .edges import PRIOR
from .parser import with_edges

# A word's features in each part that it can play.
PARENT, SIBLING, CHILD, COPARENT, TOP, MIDDLE, BOTTOM = _PARTS = range(7)
# What edge [i, j] hears from edges [j, k]: the parts of i, j and k, and whether i is the head and
# whether k is the dependent, in which cases those arrays are transposed.
_MESSAGES = [
    ((SIBLING, PARENT, SIBLING), False, True),
    ((COPARENT, CHILD, COPARENT), True, False),
    ((BOTTOM, MIDDLE, TOP), False, False),
    ((TOP, MIDDLE, BOTTOM), True, True),
]
_INITIAL_SCALE = 0.2


@registry.architectures("spacy_sdp.SecondOrderScorer.v1")
def SecondOrderScorer(
    tok2vec: Model,
    arc_width: int = 160,
    label_width: int = 128,
    edge_width: int = 160,
    edge_label_width: int = 64,
    sense_width: int = 128,
    rank: int = 32,
    iterations: int = 2,
) -> Model:
    """As `TreeAndEdgeScorer`, with second-order scores for the direct edges."""
    if min(rank, iterations) < 1:
        raise SdpError("rank and iterations must be at least 1.")
    edges = SecondOrderArcs(ArcScorer(edge_width), rank, iterations)
    return with_edges(tok2vec, arc_width, label_width, edges, edge_label_width, sense_width)


def SecondOrderArcs(first_order: Model, rank: int, iterations: int) -> Model:
    """Has the input and output of an `ArcScorer`."""
    return Model(
        "second_order_arcs",
        _forward,
        init=_init,
        dims={"nI": None},
        attrs={"iterations": iterations},
        layers=[first_order, Dense(len(_PARTS) * rank)],
    )


def _init(model: Model, X: object = None, Y: object = None) -> None:
    for layer in model.layers:
        layer.set_dim("nI", model.get_dim("nI"))
        layer.initialize()
    features = model.layers[1]
    features.set_param("W", _INITIAL_SCALE * features.get_param("W"))


def _forward(model: Model, inputs: tuple[Array, Batch], is_train: bool) -> tuple[Array, Callable]:
    vectors, batch = inputs
    ops, xp = model.ops, model.ops.xp
    by_word, first_backprop = model.layers[0](inputs, is_train)
    features, features_backprop = model.layers[1](vectors, is_train)
    # Arrays are [sentence, dependent, head]. The root, at 0, is no dependent and has no features.
    place = xp.asarray(batch.sentence_of_row), xp.asarray(batch.position_of_row + 1)
    count, size = len(batch.lengths), by_word.shape[1]
    first = xp.full((count, size, size), -xp.inf, dtype=by_word.dtype)
    first[place] = by_word
    padded = xp.zeros((count, size, features.shape[1]), dtype=features.dtype)
    padded[place] = features
    parts = xp.split(padded, len(_PARTS), axis=2)
    scores, rounds = first, []
    for _ in range(model.attrs["iterations"]):
        beliefs = sigmoid(ops, scores + PRIOR)
        scores = first + messages(parts, beliefs)
        rounds.append(beliefs)

    def backprop(d_by_word: Array) -> Array:
        d_scores, d_padded = xp.zeros_like(first), xp.zeros_like(padded)
        d_scores[place] = d_by_word
        d_first, d_parts = d_scores.copy(), xp.split(d_padded, len(_PARTS), axis=2)
        for beliefs in reversed(rounds):
            d_scores = _backprop_messages(parts, beliefs, d_scores, d_parts)
            d_scores *= beliefs * (1 - beliefs)
            d_first += d_scores
        return first_backprop(d_first[place]) + features_backprop(d_padded[place])

    return scores[place], backprop


def messages(parts: list[Array], beliefs: Array) -> Array:
    """For each edge, the sum of its pairs' scores, each times the belief in the other edge."""
    # An edge is not its own sibling or co-parent.
    total = -beliefs * _with_itself(parts)
    for (i, j, k), flip_result, flip_beliefs in _MESSAGES:
        heard = parts[j] * (_flip(beliefs, flip_beliefs) @ parts[k])
        total += _flip(parts[i] @ _flip(heard), flip_result)
    return total


def _backprop_messages(
    parts: list[Array], beliefs: Array, d_total: Array, d_parts: list[Array]
) -> Array:
    """Add to `d_parts`, and return the gradient of the beliefs."""
    d_beliefs = -d_total * _with_itself(parts)
    for twice, once, d_own in [
        (SIBLING, PARENT, -d_total * beliefs),
        (COPARENT, CHILD, _flip(-d_total * beliefs)),
    ]:
        d_parts[twice] += 2 * parts[twice] * (d_own @ parts[once])
        d_parts[once] += _flip(d_own) @ parts[twice] ** 2
    for (i, j, k), flip_result, flip_beliefs in _MESSAGES:
        others, d_result = _flip(beliefs, flip_beliefs), _flip(d_total, flip_result)
        summed, d_heard = others @ parts[k], _flip(d_result) @ parts[i]
        d_parts[i] += d_result @ (parts[j] * summed)
        d_parts[j] += d_heard * summed
        d_summed = d_heard * parts[j]
        d_parts[k] += _flip(others) @ d_summed
        d_beliefs += _flip(d_summed @ _flip(parts[k]), flip_beliefs)
    return d_beliefs


def _with_itself(parts: list[Array]) -> Array:
    return parts[SIBLING] ** 2 @ _flip(parts[PARENT]) + parts[CHILD] @ _flip(parts[COPARENT] ** 2)


def _flip(array: Array, wanted: bool = True) -> Array:
    return array.transpose(0, 2, 1) if wanted else array
