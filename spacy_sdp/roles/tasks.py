"""Learns and predicts roles, rolesets, tags and factuality with a role network."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from thinc.api import Model

from ..graph import SemGraph
from ..ml.arcs import head_rows
from ..ml.batch import Batch
from ..ml.dense import Array, cross_entropy, log_softmax, sigmoid
from ..ml.edges import EdgeScorers, edge_targets
from .analysis import Analysis
from .lexicon import Entry, Lexicon, predicates_of
from .network import Int8Forward

# There are far fewer ratings than roles.
_HAPPENED_WEIGHT = 4.0
_TYPE_WEIGHT = 0.5


class Targets(NamedTuple):
    """Of one sentence. A class of -1, or a probability below 0, is not known."""

    tags: np.ndarray
    types: np.ndarray
    happened: np.ndarray
    choices: list[Sequence[int]]  # each word's possible rolesets
    chosen: np.ndarray  # 0 is no predicate, and 1 the first choice
    edges: np.ndarray | None
    chances: np.ndarray


class Prediction(NamedTuple):
    """Of a Batch, by row."""

    tags: list[int]
    entries: list[Entry]
    rolesets: dict[int, str]  # of the predicates
    happened: np.ndarray
    graphs: list[SemGraph]  # by sentence
    hidden: Array


def make_targets(lexicon: Lexicon, gold: Analysis) -> Targets:
    tags = [lexicon.tag_number.get(pair, -1) for pair in zip(gold.pos, gold.tags)]
    types = [lexicon.types.index(name) if name in lexicon.types else -1 for name in gold.types]
    happened = np.full(len(gold), -1, dtype=np.float32)
    happened[list(gold.happened)] = list(gold.happened.values())
    choices: list[Sequence[int]] = [()] * len(gold)
    chosen = np.full(len(gold), -1, dtype=np.int16)
    edges, chances = None, []
    if gold.graph is not None:
        predicates = predicates_of(gold)
        for i, word in enumerate(gold.words):
            entry = lexicon.entry_of(gold.lemmas[i] or word, gold.pos[i], gold.tags[i])
            choices[i], roleset = entry.rows, predicates.get(i)
            if entry.rows and (roleset is None or roleset in entry.rolesets):
                chosen[i] = 0 if roleset is None else entry.rolesets.index(roleset) + 1
        (edges,) = edge_targets([gold.graph.replace(tops=())], lexicon.edge_labels)
        chances = [edge.score for edge in gold.graph.edges if edge.head != edge.dep]
    tags_array, types_array = np.array([tags, types], dtype=np.int16)
    return Targets(
        tags_array, types_array, happened, choices, chosen, edges, np.array(chances, np.float32)
    )


def learn(
    model: Model, vectors: Array, batch: Batch, targets: list[Targets]
) -> tuple[float, Array]:
    """Add to the network's gradients, and return the loss and the gradient of the vectors."""
    ops, get = model.ops, model.get_ref
    states, backprop = model.begin_update((vectors, batch))
    hidden, hidden_backprop = get("words").begin_update(states)
    loss, d_hidden = 0.0, ops.xp.zeros_like(hidden)
    for name, weight in [("tags", 1.0), ("types", _TYPE_WEIGHT)]:
        scores, scores_backprop = get(name).begin_update(hidden)
        classes = np.concatenate([getattr(each, name) for each in targets])
        part, d_scores = cross_entropy(ops, scores, classes)
        loss += weight * part
        d_hidden += scores_backprop(weight * d_scores)

    wanted = ops.xp.asarray(np.concatenate([each.happened for each in targets]))[:, None]
    scores, scores_backprop = get("happened").begin_update(hidden)
    weights = (wanted >= 0).astype(scores.dtype) * _HAPPENED_WEIGHT
    loss += float((weights * (ops.xp.logaddexp(0, scores) - wanted * scores)).sum())
    d_hidden += scores_backprop(weights * (sigmoid(ops, scores) - wanted))

    chosen = np.concatenate([each.chosen for each in targets])
    if len(rows := np.flatnonzero(chosen >= 0)):
        choices = list(chain.from_iterable(each.choices for each in targets))
        padded = ops.xp.asarray(_padded([choices[row] for row in rows.tolist()]))
        scores, scores_backprop = get("rolesets").begin_update((hidden[rows], padded))
        part, d_scores = cross_entropy(ops, scores, chosen[rows])
        loss += part
        d_hidden[rows] += scores_backprop(d_scores)

    d_states = hidden_backprop(d_hidden)
    edges = {i: each.edges for i, each in enumerate(targets) if each.edges is not None}
    if edges:
        rows = batch.rows_of(list(edges))
        part, d_rows = EdgeScorers(get("edges"), get("labels")).learn(
            states[rows],
            Batch(batch.docs, [batch.segments[i] for i in edges]),
            list(edges.values()),
            np.concatenate([each.chances for each in targets]),
        )
        loss += part
        d_states[rows] += d_rows
    return loss, backprop(d_states)


def predict(
    model: Model,
    lexicon: Lexicon,
    vectors: Array,
    batch: Batch,
    words: list[str],
    threshold: float,
    every_label: bool = False,
    forward: Int8Forward | None = None,
) -> Prediction:
    """`words` are spelt as their lemmas should be.

    With `every_label`, a pair keeps each label that passes the threshold, for a student to learn.
    """
    ops, get = model.ops, model.get_ref
    states = forward(model, vectors, batch) if forward else model.predict((vectors, batch))
    hidden = get("words").predict(states)
    tags = get("tags").predict(hidden).argmax(axis=1).tolist()
    entries = list(map(lexicon.entry, words, tags))
    rolesets = {}
    if rows := [row for row, entry in enumerate(entries) if entry.rows]:
        padded = ops.xp.asarray(_padded([entries[row].rows for row in rows]))
        scores = ops.to_numpy(log_softmax(ops, get("rolesets").predict((hidden[rows], padded))))
        best, is_predicate = scores[:, 1:].argmax(axis=1), scores[:, 0] < np.log(0.5)
        for row, choice in zip(np.array(rows)[is_predicate].tolist(), best[is_predicate].tolist()):
            rolesets[row] = entries[row].rolesets[choice]
    happened = ops.to_numpy(sigmoid(ops, get("happened").predict(hidden)))[:, 0]

    sentence_of, position = batch.sentence_of_row.tolist(), batch.position_of_row.tolist()
    edges: list[list[tuple]] = [[] for _ in batch.segments]
    senses: list[dict[int, str]] = [{} for _ in batch.segments]
    for row, roleset in rolesets.items():
        if roleset:
            senses[sentence_of[row]][position[row]] = roleset
    taken = set()
    for head, dep, number, score in _roles(model, states, batch, rolesets, threshold, every_label):
        label = lexicon.edge_labels[number]
        if every_label or (head, number) not in taken:
            edges[sentence_of[dep]].append((position[head], position[dep], label, score))
            if label in lexicon.single_labels:
                taken.add((head, number))
    graphs = [SemGraph.from_rows(sorted(found), [], named) for found, named in zip(edges, senses)]
    return Prediction(tags, entries, rolesets, happened, graphs, hidden)


def _roles(
    model: Model,
    states: Array,
    batch: Batch,
    predicates: dict[int, str],
    threshold: float,
    every_label: bool,
) -> list[tuple[int, int, int, float]]:
    """The predicate's row, the role's row, the label's number and the score, surest first."""
    ops, scorers = model.ops, EdgeScorers(model.get_ref("edges"), model.get_ref("labels"))
    if not predicates:
        return []
    chances = scorers.chances(states, batch)[:, 1:]
    deps, positions = np.nonzero(chances > threshold)
    heads = head_rows(positions, deps, batch)
    is_predicate = np.zeros(len(chances), dtype=bool)
    is_predicate[list(predicates)] = True
    heads, deps, positions = (column[is_predicate[heads]] for column in (heads, deps, positions))
    scores = np.exp(ops.to_numpy(log_softmax(ops, scorers.labels.predict((states, heads, deps)))))
    scores *= chances[deps, positions, None]
    pairs, labels = np.nonzero(scores > threshold)
    if not every_label:
        is_best = labels == scores.argmax(axis=1)[pairs]
        pairs, labels = pairs[is_best], labels[is_best]
    columns = heads[pairs], deps[pairs], labels, scores[pairs, labels]
    order = np.argsort(-columns[-1], kind="stable")
    return list(zip(*(column[order].tolist() for column in columns)))


def analyses(model: Model, lexicon: Lexicon, found: Prediction, batch: Batch) -> list[Analysis]:
    """With the entity types, which only a student is told."""
    pos, tags = zip(*(lexicon.tags[number] for number in found.tags))
    numbers = model.get_ref("types").predict(found.hidden).argmax(axis=1).tolist()
    types = [lexicon.types[number] if lexicon.types else "" for number in numbers]
    happened: list[dict[int, float]] = [{} for _ in batch.segments]
    for row in rated_rows(lexicon, found):
        position = int(batch.position_of_row[row])
        happened[batch.sentence_of_row[row]][position] = float(found.happened[row])
    lemmas = [entry.lemma for entry in found.entries]
    pos_of, tags_of, lemmas_of, types_of = (
        batch.per_sentence(list(column)) for column in (pos, tags, lemmas, types)
    )
    words = [segment.words for segment in batch.segments]
    return list(map(Analysis, words, found.graphs, pos_of, tags_of, lemmas_of, happened, types_of))


def rated_rows(lexicon: Lexicon, found: Prediction) -> list[int]:
    """The predicates and other verbs, if factuality was learnt."""
    if not lexicon.knows_happened:
        return []
    is_verb = [pos == "VERB" for pos, _ in lexicon.tags]
    return [row for row, tag in enumerate(found.tags) if is_verb[tag] or row in found.rolesets]


def _padded(choices: list[Sequence[int]]) -> np.ndarray:
    lengths = np.fromiter(map(len, choices), np.intp, len(choices))
    padded = np.full((len(choices), lengths.max()), -1)
    padded[np.arange(lengths.max()) < lengths[:, None]] = list(chain.from_iterable(choices))
    return padded
