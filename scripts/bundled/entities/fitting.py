"""Trains the two networks of sdp_entities over word vectors that stay as they are."""

import random
from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from spacy.util import minibatch
from thinc.api import Adam, Model, set_dropout_rate

from spacy_sdp.entities import link_network, mention_network, network
from spacy_sdp.entities.features import Links
from spacy_sdp.entities.inputs import join_texts
from spacy_sdp.entities.link_network import Inputs, Scores
from spacy_sdp.entities.mention_network import Targets
from spacy_sdp.entities.name_table import clues_of
from spacy_sdp.entities.network import Text
from spacy_sdp.entities.words import NOUN
from spacy_sdp.ml.dense import Array

from .lessons import Lesson, in_batches, link_labels

_PIECE, _WORDS_A_PIECE = 96, 400
_TABLE_EPOCHS, _TABLE_RATE, _TABLE_DROPOUT = 3, 0.15, 0.2
_FACTORS, _SHIFTS = np.arange(0.4, 1.35, 0.05), np.arange(-2, 1.05, 0.1)


class Piece(NamedTuple):
    """Some mentions and their candidates. A teacher's `chances` take the place of `clusters`."""

    inputs: Inputs
    is_noun: np.ndarray
    clusters: np.ndarray
    weights: np.ndarray
    chances: np.ndarray | None = None


def join_targets(texts: Sequence[Text], targets: Sequence[Targets]) -> tuple[Text, Targets]:
    """Short texts are learnt faster together."""
    firsts = np.cumsum([0, *(len(text.passage) for text in texts)])
    moved = [each._replace(heads=each.heads + first) for each, first in zip(targets, firsts)]
    return join_texts(texts), Targets(*map(np.concatenate, zip(*moved)))


def train_mentions(
    model: Model, items: Sequence[tuple[Text, Targets]], epochs: int, rate: float, dropout: float
) -> None:
    scorer = model.get_ref("mentions")
    set_dropout_rate(scorer, dropout)
    _optimize(
        scorer, items, lambda item: network.learn_mentions(model, *item).loss, epochs, 1, rate
    )


def fill_name_table(model: Model, items: Iterable[tuple[Text, Targets]]) -> None:
    """Fits what the network of mentions leaves unexplained, by AdaGrad."""
    table, scorer, names = model.get_ref("names"), model.get_ref("mentions"), list[tuple]()
    for text, targets in items:
        passage, chosen = text.passage, targets.is_name & (targets.bounds[:, 1:] >= 0).all(axis=1)
        inputs = network.word_inputs(model, text, network.known_words(model, passage))
        states, heads = np.vstack(list(map(scorer.predict, inputs))), targets.heads[chosen]
        if len(heads):
            scores = mention_network.score_details(scorer, states, passage, heads)[0].types
            before, after = targets.bounds[chosen, 1:].T
            hashes, firsts = clues_of(passage, heads - before, heads + after + 1)
            rows = np.split(hashes % table.get_dim("nV"), firsts[1:])
            # A name counts once in a text, or the frequent ones would be all that is learnt.
            own = zip(rows, scores, targets.types[chosen])
            names += {name[0][0]: name for name in own}.values()
    weights: Array = np.zeros((table.get_dim("nV"), len(model.attrs["labels"])), "float32")
    squares = np.full(len(weights), 0.1, "float32")
    for _ in range(_TABLE_EPOCHS):
        for batch in minibatch(random.sample(names, len(names)), 128):
            clues, scores, allowed = zip(*batch)
            flat, sizes = np.concatenate(clues), list(map(len, clues))
            kept = (np.random.random(len(flat)) > _TABLE_DROPOUT)[:, None] / (1 - _TABLE_DROPOUT)
            total = scores + np.add.reduceat(weights[flat] * kept, np.cumsum(sizes) - sizes)
            gradient = mention_network.any_of(model, total, np.array(allowed))[1]
            gradient = np.repeat(gradient, sizes, axis=0) * kept
            np.add.at(squares, flat, (gradient**2).sum(axis=1))
            np.add.at(weights, flat, -_TABLE_RATE * gradient / np.sqrt(squares[flat, None]))
    table.set_param("E", weights)


def train_links(
    model: Model, pieces: Sequence[Piece], epochs: int, rate: float, dropout: float
) -> None:
    def learn(piece: Piece) -> float:
        if piece.chances is None:
            return network.learn_links(model, *piece[:4]).loss
        scores, backprop = scorer.begin_update(piece.inputs)
        loss, gradient = _imitation_loss(scores, piece, piece.chances)
        backprop(gradient)
        return loss

    scorer = model.get_ref("links")
    set_dropout_rate(scorer, dropout)
    scorer.get_ref("upper").attrs["dropout_rate"] = 0.0
    _optimize(scorer, pieces, learn, epochs, 3, rate)


def _imitation_loss(scores: Scores, piece: Piece, wanted: np.ndarray) -> tuple[float, Scores]:
    """Cross-entropy, for the choice among all candidates and for that among nouns."""
    asker, candidate = piece.inputs.links[:2]
    loss, d_pairs, d_nothing = 0.0, np.zeros(len(asker)), np.zeros(piece.weights.shape)
    for column, allowed in enumerate([True, piece.is_noun[candidate]]):
        weight, pairs = piece.weights[:, column], wanted[:, column]
        nothing = 1 - np.bincount(asker, pairs, len(weight))
        own = link_network.chances(scores.pairs, scores.nothing[:, column], asker, allowed)
        loss -= (weight[asker] * pairs) @ np.log(own[0] + 1e-12) + weight * nothing @ np.log(own[1])
        d_pairs += weight[asker] * (own[0] - pairs)
        d_nothing[:, column] = weight * (own[1] - nothing)
    return loss, Scores(*((d * (abs(d) > 1e-7)).astype("float32") for d in (d_pairs, d_nothing)))


def labelled_pieces(model: Model, lessons: Iterable[Lesson]) -> list[Piece]:
    pieces = []
    for batch in in_batches(lessons, _WORDS_A_PIECE, with_held_out=True):
        parts = []
        for lesson in batch:
            mentions = network.find_mentions(model, lesson.text)
            inputs = network.link_inputs(model, lesson.text, mentions)
            parts += cut_pieces(inputs, mentions.kind == NOUN, *link_labels(lesson, mentions))
        pieces += [_join(parts)] if len(batch) > 1 and parts else parts
    return pieces


def _join(pieces: Sequence[Piece]) -> Piece:
    """A link stays within its piece, so clusters of the same number do not meet."""
    rows, links, likeness = zip(*(piece.inputs for piece in pieces))
    firsts = np.cumsum([0, *map(len, rows)])
    ends = np.hstack([np.stack(each[:2]) + first for each, first in zip(links, firsts)])
    flags = (links[0][i]._replace(ones=np.vstack([each[i].ones for each in links])) for i in (3, 4))
    joined = Links(ends[0], ends[1], np.vstack([each.words for each in links]), *flags)
    labels = (np.concatenate([piece[i] for piece in pieces]) for i in (1, 2, 3))
    return Piece(Inputs(np.vstack(rows), joined, np.vstack(likeness)), *labels)


def cut_pieces(
    whole: Inputs,
    is_noun: np.ndarray,
    clusters: np.ndarray,
    weights: np.ndarray,
    chances: np.ndarray | None = None,
) -> list[Piece]:
    """With the mentions fixed, the links' inputs are computed once for all epochs."""
    rows, links, likeness = whole
    askers, pieces = np.flatnonzero(weights.any(axis=1)), []
    for chosen in (
        np.array_split(askers, max(1, round(len(askers) / _PIECE))) if len(askers) else ()
    ):
        pairs = np.flatnonzero(np.isin(links.asker, chosen))
        used = np.union1d(chosen, links.candidate[pairs])
        part = Links(
            np.searchsorted(used, links.asker[pairs]),
            np.searchsorted(used, links.candidate[pairs]),
            links.words[used],
            links.of_mention._replace(ones=links.of_mention.ones[used]),
            links.of_pair._replace(ones=links.of_pair.ones[pairs]),
        )
        inputs, own = Inputs(rows[used], part, likeness[pairs]), np.isin(used, chosen)[:, None]
        labels = is_noun[used], clusters[used], weights[used] * own
        pieces.append(Piece(inputs, *labels, None if chances is None else chances[pairs]))
    return pieces


def calibrate(model: Model, held_out: Iterable[Lesson]) -> None:
    """Makes the chances of links fit documents that were not learnt from."""
    inputs, is_noun, clusters, weights, _ = _join(labelled_pieces(model, held_out))
    links, joined = inputs.links, model.get_ref("links").predict(inputs)

    def loss(of_nouns: bool, factor: float, shift: float) -> float:
        fitted = np.full(len(clusters), factor), np.full(len(clusters), shift)
        moved = link_network.calibrated(joined, links.asker, *fitted)
        own = weights * (is_noun == of_nouns)[:, None]
        return link_network.link_loss(moved, links, is_noun, clusters, own)[0]

    model.attrs["calibration"] = [
        list(map(float, min(product(_FACTORS, _SHIFTS), key=lambda pair: loss(of_nouns, *pair))))
        for of_nouns in (True, False)
    ]
    print("Calibration:", np.round(model.attrs["calibration"], 2).tolist(), flush=True)


def _optimize(
    scorer: Model, items: Sequence, learn: Callable, epochs: int, size: int, rate: float
) -> None:
    """Adam with decoupled weight decay, and a rate that falls to nothing."""
    optimizer = Adam(rate, L2=0.05, grad_clip=0.0, use_averages=False)
    steps, step = epochs * -(-len(items) // size), 0
    for epoch in range(epochs):
        loss = 0.0
        for batch in minibatch(random.sample(items, len(items)), size):
            optimizer.learn_rate = rate * min((step + 1) / 50, 1 - step / steps)
            loss += sum(map(learn, batch))
            scorer.finish_update(optimizer)
            step += 1
        print(f"{scorer.name}, epoch {epoch + 1}: loss {loss:.0f}", flush=True)
