"""The network of `sdp_entities`: from a Passage and its word vectors to mentions and links."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, cast

import numpy as np
from spacy.util import registry
from thinc.api import Model, NumpyOps

from ..ml.dense import Array, log_softmax
from . import link_network as linking
from . import mention_network as finding
from .chains import MIN_TO_NAME, LinkChances
from .features import Links, describe, word_flags
from .found import Mentions
from .gold import Gold
from .mention import NO_NAME, Mention
from .name_table import NameTable, clues_of
from .passage import COMPOUND, FEMALE, IS_CONTENT, KIND, MALE, OBJECT, SUBJECT, TITLE, Passage
from .word_table import WordTable
from .words import NOUN, THAT

MIN_SCORE = 0.6
# A word that the graph has as a verb's subject or object needs less.
_MIN_HEAD, _MIN_ARGUMENT = 0.4, 0.1
# What the odds of a type are multiplied by, where an earlier `ner` has chosen it.
_HINT = 3.0
_BLOCK = 2048


class Text(NamedTuple):
    """A Passage, with the encoder's vector for each row."""

    passage: Passage
    vectors: Array


@registry.architectures("spacy_sdp.EntityScorer.v1")
def EntityScorer(
    mention_width: int = 160,
    link_width: int = 128,
    pair_width: int = 64,
    word_width: int = 56,
    product_width: int = 32,
    name_rows: int = 0,
) -> Model:
    """Maps a Text to its Mentions and their LinkChances. It runs on the CPU."""
    widths = [mention_width, link_width, pair_width, word_width, product_width, name_rows]
    refs = {
        "words": WordTable(word_width),
        "mentions": finding.MentionScorer(mention_width),
        "links": linking.LinkScorer(link_width, pair_width, product_width),
        **({"names": NameTable(name_rows)} if name_rows else {}),
    }
    model: Model = Model(
        "sdp_entities",
        _forward,
        layers=list(refs.values()),
        refs=dict(refs),
        params={"mean": None, "scale": None},
        attrs={
            "labels": [],
            "widths": widths,
            # A factor and a shift for the links of nouns, and of pronouns.
            "calibration": [[1.0, 0.0], [1.0, 0.0]],
            # The default `min_score`, and what a description needs to join a name.
            "thresholds": [MIN_SCORE, MIN_TO_NAME],
        },
    )
    for node in model.walk():
        node.ops = NumpyOps()
    return model


def initialize(model: Model, sample: Text, labels: list[str]) -> None:
    """The sample gives the scale of the encoder's vectors."""
    model.attrs["labels"] = labels
    vectors = sample.vectors.astype("float32")
    deviation = vectors.std(axis=0)
    model.set_param("mean", vectors.mean(axis=0))
    model.set_param("scale", 1 / (deviation + deviation.mean() + 1e-3))
    inputs = next(word_inputs(model, sample, known_words(model, sample.passage)))
    finding.initialize(model.get_ref("mentions"), inputs.shape[1], len(labels))
    mentions = find_mentions(model, sample)
    linking.initialize(model.get_ref("links"), link_inputs(model, sample, mentions))


def _forward(model: Model, text: Text, is_train: bool) -> tuple[Any, Callable]:
    known = known_words(model, text.passage)
    mentions = find_mentions(model, text, known=known)
    return (mentions, link_chances(model, text, mentions, known)), lambda _: None


def word_inputs(model: Model, text: Text, known: Array) -> Iterator[Array]:
    """A row for each word, in blocks."""
    flags, spelling = word_flags(text.passage), text.passage.spelling
    for i in range(0, len(spelling), _BLOCK):
        rows = slice(i, i + _BLOCK)
        vectors = _scaled(model, text.vectors[rows])
        yield np.hstack([vectors, known[spelling[rows]], 2 * flags.dense(rows)])


def find_mentions(
    model: Model,
    text: Text,
    given: Sequence[tuple[Mention, str]] = (),
    known: Array | None = None,
    hints: Sequence[tuple[Mention, str]] = (),
) -> Mentions:
    """Every personal pronoun is one. `given` mentions stay as they are, with any type they have.

    `hints` are another model's names, which only weigh on the types of those that end alike.
    """
    passage, scorer, labels = text.passage, model.get_ref("mentions"), model.attrs["labels"]
    known = known_words(model, passage) if known is None else known
    states = np.vstack(list(map(scorer.predict, word_inputs(model, text, known))))
    chance, kind = finding.head_chances(scorer, states), passage.traits[:, KIND]
    is_personal = (kind != NOUN) & (kind != THAT)
    is_argument = (passage.role >= OBJECT) & (passage.role <= SUBJECT) & ~passage.is_verb
    is_head = is_personal | (chance > np.where(is_argument, _MIN_ARGUMENT, _MIN_HEAD))
    is_head[[mention.head for mention, _ in given]] = True
    head = np.flatnonzero(is_head)
    details, _ = finding.score_details(scorer, states, passage, head)
    distances = details.bounds.argmax(axis=2).T * (kind[head] == NOUN)
    start, end = head - distances[finding.START], head + distances[finding.LAST] + 1
    is_named = (details.is_name > 0) & (kind[head] == NOUN)
    name_start = np.where(is_named, head - distances[finding.NAME_START], NO_NAME)
    start = np.where(is_named, np.minimum(start, name_start), start)
    _mend_bounds(model, passage, start, name_start, end)
    if (table := model.maybe_get_ref("names")) and table.has_param("E") and is_named.any():
        clues = clues_of(passage, name_start[is_named], end[is_named])
        details.types[is_named] += table.predict(clues)
    types, score = np.exp(log_softmax(model.ops, details.types)), chance[head]
    rank = end - name_start + score
    for i, (mention, label) in zip(np.searchsorted(head, [m.head for m, _ in given]), given):
        start[i], end[i], name_start[i] = mention.start, mention.end, mention.name_start
        rank[i] = np.inf
        if label in labels:
            types[i] = np.eye(len(labels))[labels.index(label)]
    kept = _outside_names(len(passage), head, name_start, end, rank) | (rank == np.inf)
    hinted = {mention.end: labels.index(label) for mention, label in hints if label in labels}
    names = np.flatnonzero(kept & (name_start != NO_NAME))
    for i in (i for i in names.tolist() if end[i] in hinted and rank[i] < np.inf):
        types[i, hinted[end[i]]] *= _HINT
    # A given type outweighs all guesses.
    weights = np.where(rank[names] == np.inf, len(names), 1) / types[names].sum(axis=1)
    types[names] = _pooled(types[names] * weights[:, None], passage, name_start[names], end[names])
    columns = [column[kept] for column in (head, start, end, name_start, score, types)]
    gender = _genders(model, passage, name_start[kept], end[kept])
    return Mentions(passage, *columns, labels=labels, gender=gender)  # type: ignore[misc]


def link_inputs(
    model: Model,
    text: Text,
    mentions: Mentions,
    known: Array | None = None,
    links: Links | None = None,
) -> linking.Inputs:
    known = known_words(model, text.passage) if known is None else known
    links = describe(mentions) if links is None else links
    words = known[text.passage.spelling[links.words]]
    parts = [
        _scaled(model, text.vectors[mentions.head]),
        words.reshape(len(words), links.words.shape[1] * known.shape[1]),
        2 * mentions.types,
        2 * mentions.score[:, None],
        2 * links.of_mention.dense(),
    ]
    heads = words[:, 0] / (np.linalg.norm(words[:, 0], axis=1, keepdims=True) + 1e-6)
    likeness = np.empty((len(links.asker), 2), "float32")
    for i in range(0, len(likeness), _BLOCK):
        asker, candidate = links.asker[i : i + _BLOCK], links.candidate[i : i + _BLOCK]
        for column, rows in enumerate([heads, mentions.types]):
            likeness[i : i + _BLOCK, column] = np.einsum("pk,pk->p", rows[asker], rows[candidate])
    return linking.Inputs(np.hstack(parts), links, 2 * likeness)


def link_chances(
    model: Model, text: Text, mentions: Mentions, known: Array | None = None
) -> LinkChances:
    return chances_of(model, mentions, link_inputs(model, text, mentions, known))


def chances_of(model: Model, mentions: Mentions, inputs: linking.Inputs) -> LinkChances:
    asker, candidate = inputs.links.asker, inputs.links.candidate
    scores = model.get_ref("links").predict(inputs)
    fitted = np.array(model.attrs["calibration"], "float32")[1 - (mentions.kind == NOUN)]
    pairs, nothing = linking.calibrated(scores, asker, *fitted.T)
    among_all, _ = linking.chances(pairs, nothing[:, 0], asker)
    among_nouns, _ = linking.chances(pairs, nothing[:, 1], asker, mentions.kind[candidate] == NOUN)
    return LinkChances(asker, candidate, among_all, among_nouns)


def targets_of(model: Model, passage: Passage, gold: Gold) -> finding.Targets:
    labels = model.attrs["labels"]
    head, start, end, name_start = np.array([m[:4] for m in gold.mentions], int).reshape(-1, 4).T
    is_name = name_start != NO_NAME
    bounds = np.stack([head - start, np.where(is_name, head - name_start, -1), end - 1 - head], 1)
    bounds[bounds[:, finding.LAST] >= finding.REACH, finding.LAST] = 0
    # A gold mention may cross a sentence boundary that the parser has drawn.
    before, after = head - passage.sentence_start[head], passage.sentence_end[head] - 1 - head
    bounds[bounds > np.stack([before, before, after], axis=1).clip(max=finding.REACH - 1)] = -1
    types = np.array(gold.types, str)[:, None] == np.array(labels)
    types[~types.any(axis=1)] = True
    return finding.Targets(np.ones(len(passage), bool), head, is_name, types, bounds)


def learn_mentions(model: Model, text: Text, targets: finding.Targets) -> finding.Learnt:
    inputs = np.vstack(list(word_inputs(model, text, known_words(model, text.passage))))
    return finding.learn(model.get_ref("mentions"), inputs, text.passage, targets)


def learn_links(
    model: Model,
    inputs: linking.Inputs,
    is_noun: np.ndarray,
    clusters: np.ndarray,
    weights: np.ndarray,
) -> finding.Learnt:
    """The arrays have a row for each mention, as for `link_loss`."""
    scores, backprop = model.get_ref("links").begin_update(inputs)
    loss, gradient = linking.link_loss(scores, inputs.links, is_noun, clusters, weights)
    return finding.Learnt(loss, backprop(gradient))


def link_weights(mentions: Mentions) -> np.ndarray:
    """For a fully labelled text. A pronoun also learns to choose among the nouns alone."""
    return np.stack([mentions.kind <= THAT, (mentions.kind != NOUN) & (mentions.kind <= THAT)], 1)


def known_words(model: Model, passage: Passage) -> Array:
    return model.get_ref("words").predict(passage.spellings)


def _scaled(model: Model, vectors: Array) -> Array:
    scaled = vectors - model.get_param("mean")
    scaled *= model.get_param("scale")
    return scaled


def _pooled(types: Array, passage: Passage, starts: np.ndarray, ends: np.ndarray) -> Array:
    """The mentions of one name in a document share their types."""
    numbers: dict[tuple, int] = {}
    bounds = zip(passage.document[starts].tolist(), starts.tolist(), ends.tolist())
    name = [numbers.setdefault((d, *passage.words[a:b]), len(numbers)) for d, a, b in bounds]
    totals = np.zeros((len(numbers), types.shape[1]), "float32")
    np.add.at(totals, name, types)
    return (totals / totals.sum(axis=1, keepdims=True))[name]


def _genders(model: Model, passage: Passage, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    table, genders = cast(WordTable, model.get_ref("words")), np.zeros(len(starts), int)
    for i in np.flatnonzero((starts != NO_NAME) & (ends - starts > 1)).tolist():
        first = passage.words[starts[i]]
        genders[i] = FEMALE if first in table.female else MALE if first in table.male else 0
    return genders


def _mend_bounds(
    model: Model, passage: Passage, start: np.ndarray, name_start: np.ndarray, end: np.ndarray
) -> None:
    """A name takes the first names before it, and no mention has half a pair of quotation marks."""
    words, table = passage.words, cast(WordTable, model.get_ref("words"))
    for i in np.flatnonzero(start < name_start).tolist():
        for row in range(name_start[i] - 1, start[i] - 1, -1):
            if not words[row].istitle() or passage.traits[row, TITLE]:
                break
            if words[row] in table.female or words[row] in table.male:
                name_start[i] = row
    # A mention has the nouns before its name, as in "anthropologist Ken Barger".
    for i in np.flatnonzero((name_start > 0) & (passage.role[start - 1] == COMPOUND)).tolist():
        first = passage.sentence_start[start[i]]
        while start[i] > first and passage.role[start[i] - 1] == COMPOUND:
            if not start[i] <= passage.up[start[i] - 1] < end[i]:
                break
            start[i] -= 1
    for i in np.flatnonzero((name_start > 0) & (end - name_start == 1)).tolist():
        # A number is a name only with its noun, as in "Section 5".
        first = name_start[i]
        if (
            len(words[first]) < 4
            and words[first][0].isdigit()
            and first > passage.sentence_start[first]
        ):
            name_start[i] -= (
                words[first - 1].istitle() and passage.traits[first - 1, IS_CONTENT] > 0
            )
            start[i] = min(start[i], name_start[i])
    is_mark = np.array([word in '"“”' for word in passage.spellings])[passage.spelling]
    marks = np.append(0, np.cumsum(is_mark))
    for i in np.flatnonzero((marks[end] - marks[start]) % 2).tolist():
        if name_start[i] != NO_NAME:
            start[i] = name_start[i]
        elif end[i] < passage.sentence_end[start[i]] and is_mark[end[i]]:
            end[i] += 1


def _outside_names(
    length: int, head: np.ndarray, name_start: np.ndarray, end: np.ndarray, rank: np.ndarray
) -> np.ndarray:
    """Of names that overlap, the one of the highest rank has the words."""
    owner = np.full(length, -1)
    names = np.flatnonzero((name_start != NO_NAME) & (end - name_start > 1))
    for i in names[np.argsort(rank[names])].tolist():
        owner[name_start[i] : end[i]] = i
    return (owner[head] < 0) | (owner[head] == np.arange(len(head)))
