"""Trains the bundled entity weights: first the mentions on GUM, and then the links on all corpora.

With the mentions fixed, the links' inputs are computed once, and an epoch takes seconds.
"""

import random
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from spacy.language import Language
from spacy.training import Example
from spacy.util import minibatch
from thinc.api import Adam, Model, fix_random_seed, set_dropout_rate

from spacy_sdp.entities import network
from spacy_sdp.entities.component import EntityFinder
from spacy_sdp.entities.features import Links
from spacy_sdp.entities.found import Mentions
from spacy_sdp.entities.gold import NO_CLUSTER, UNKNOWN, Gold
from spacy_sdp.entities.inputs import Reading, gold_of, join_texts, read_docs
from spacy_sdp.entities.link_network import Inputs
from spacy_sdp.entities.network import Text
from spacy_sdp.entities.words import HE, NOUN, SHE
from spacy_sdp.errors import SdpError
from spacy_sdp.pipeline.following import ParserLink
from spacy_sdp.training.coref_corpora import GapCase, read_gap, read_gum, read_litbank

from .entity_words import fill_table
from .stories import make_stories

# A GAP passage has one labelled pronoun, which was chosen for being hard.
_GAP_WEIGHT = 2.0
_NOUN_WEIGHT = 0.5
_STORIES = 1200
_PIECE = 64
_PIECES_A_STEP = 3


class Course(NamedTuple):
    mention_epochs: int
    link_epochs: int
    link_dropout: float


_ANEW, _GOING_ON = Course(8, 10, 0.3), Course(4, 12, 0.4)


class Lesson(NamedTuple):
    text: Text
    gold: Gold


class Question(NamedTuple):
    """A GapCase on rows. Each name is a range."""

    text: Text
    pronoun: int
    names: list[range]
    answers: tuple[bool, bool]


class Piece(NamedTuple):
    """The arguments of `learn_links`."""

    inputs: Inputs
    is_noun: np.ndarray
    clusters: np.ndarray
    weights: np.ndarray


def train(
    nlp: Language,
    component: EntityFinder,
    litbank_docs: int,
    new_words: bool,
    limit: int = 0,
    from_bundled: bool = False,
    seed: int = 0,
) -> None:
    """On the parser that comes before the component. Without `new_words` the table stays.

    `limit` is the number of documents of each corpus, for a trial. `from_bundled` suits a parser
    that was itself trained on from the bundled one.
    """

    def cut(items: Iterable) -> Iterable:
        return islice(items, limit or None)

    if from_bundled:
        component.load_bundled()
    link = component.link
    link.adopt()
    gum = read_lessons(link, (example for _, example in cut(read_gum(nlp, "train"))))
    if new_words:
        heads = (
            (text.passage.words[mention.head], kind)
            for text, gold in gum
            for mention, kind in zip(gold.mentions, gold.types)
        )
        fill_table(component.model.get_ref("words"), heads)
    elif not from_bundled:
        component.copy_bundled_words()
        if not component.model.get_ref("words").row_of:
            raise SdpError("There are no bundled weights to take the words from. Give --new-words.")
    short = read_lessons(link, make_stories(nlp, limit or _STORIES))
    stories = list(map(join_lessons, minibatch(short, 20)))
    litbank = read_lessons(link, cut(islice(read_litbank(nlp), litbank_docs)))
    gap = read_questions(link, cut(read_gap(nlp, "development")))
    fix_random_seed(seed)
    if not from_bundled:
        labels = sorted({kind for lesson in gum for kind in lesson.gold.types})
        sample = join_texts([lesson.text for lesson in gum[::12]])
        network.initialize(component.model, sample, labels)
    fit(component.model, gum, stories, litbank, gap, _GOING_ON if from_bundled else _ANEW)
    component.has_weights, component.saved_dtype = True, "float16"


def fit(
    model: Model,
    gum: list[Lesson],
    stories: list[Lesson],
    litbank: list[Lesson],
    gap: list[Question],
    course: Course,
) -> None:
    train_mentions(model, gum, stories, course.mention_epochs)
    pieces = 2 * pieces_of_questions(model, gap)
    for corpus, lessons in [("gum", gum), ("litbank", litbank), ("stories", stories)]:
        pieces += pieces_of_lessons(model, lessons, corpus)
    train_links(model, pieces, course.link_epochs, course.link_dropout)


def read_lessons(link: ParserLink, examples: Iterable[Example]) -> list[Lesson]:
    lessons = []
    for batch in minibatch(examples, 4):
        for example, reading in zip(batch, read_docs(link, [each.predicted for each in batch])):
            if gold := gold_of(example, reading):
                lessons.append(Lesson(_compact(reading), gold))
    return lessons


def read_questions(link: ParserLink, cases: Iterable[GapCase]) -> list[Question]:
    questions = []
    for batch in minibatch(cases, 100):
        for case, reading in zip(batch, read_docs(link, [each.doc for each in batch])):
            names = [range(*np.searchsorted(reading.tokens, [s.start, s.end])) for s in case.names]
            pronoun = int(np.searchsorted(reading.tokens, case.pronoun))
            questions.append(Question(_compact(reading), pronoun, names, case.answers))
    return questions


def join_lessons(lessons: Sequence[Lesson]) -> Lesson:
    """Short texts are learnt faster together."""
    gold, first = Gold([], [], []), 0
    for text, (mentions, types, clusters) in lessons:
        gold.mentions.extend(mention.shifted(first) for mention in mentions)
        gold.types.extend(types)
        gold.clusters.extend(first + cluster for cluster in clusters)
        first += len(text.passage)
    return Lesson(join_texts([lesson.text for lesson in lessons]), gold)


def train_mentions(
    model: Model,
    gum: Sequence[Lesson],
    stories: Sequence[Lesson],
    epochs: int,
    dropout: float = 0.15,
) -> None:
    scorer = model.get_ref("mentions")
    set_dropout_rate(scorer, dropout)
    items = [(*lesson, True) for lesson in gum] + [(*lesson, False) for lesson in stories]
    _optimize(scorer, items, lambda item: network.learn_mentions(model, *item), epochs, 1, 4e-3)


def train_links(model: Model, pieces: Sequence[Piece], epochs: int, dropout: float) -> None:
    scorer = model.get_ref("links")
    set_dropout_rate(scorer, dropout)
    scorer.get_ref("upper").attrs["dropout_rate"] = 0.0
    _optimize(
        scorer,
        pieces,
        lambda piece: network.learn_links(model, *piece),
        epochs,
        _PIECES_A_STEP,
        2e-3,
    )


def pieces_of_lessons(model: Model, lessons: Iterable[Lesson], corpus: str) -> list[Piece]:
    """Of "gum" all mentions are learnt, and of "litbank" and "stories" those that they label."""
    pieces = []
    for text, gold in lessons:
        mentions = network.find_mentions(model, text)
        clusters = gold.cluster_of_rows(len(text.passage))[mentions.head]
        is_labelled, is_pronoun = clusters > NO_CLUSTER, mentions.kind != NOUN
        weight = {
            "gum": np.where(is_pronoun, 1.0, _NOUN_WEIGHT),
            "litbank": 0.5 * (is_labelled & (mentions.is_named | is_pronoun)),
            "stories": 0.5 * (is_labelled | is_pronoun),
        }[corpus]
        weights = network.link_weights(mentions) * weight[:, None]
        pieces += _cut(model, text, mentions, clusters, weights, _PIECE)
    return pieces


def pieces_of_questions(model: Model, questions: Sequence[Question]) -> list[Piece]:
    pieces = []
    for batch in minibatch(questions, 48):
        text = join_texts([question.text for question in batch])
        mentions = network.find_mentions(model, text)
        clusters, weights = np.full(len(mentions), NO_CLUSTER), np.zeros((len(mentions), 2))
        first = 0
        for number, question in enumerate(batch):
            last = first + len(question.text.passage)
            own = np.arange(*np.searchsorted(mentions.head, [first, last]))
            is_right, is_open = _judge(question, mentions, own, first)
            clusters[own] = np.where(is_right, number, np.where(is_open, UNKNOWN, NO_CLUSTER))
            pronoun = own[mentions.head[own] == first + question.pronoun]
            if is_right.any() and np.isin(mentions.kind[pronoun], (HE, SHE)).all():
                clusters[pronoun], weights[pronoun, 1] = number, _GAP_WEIGHT
            first = last
        pieces += _cut(model, text, mentions, clusters, weights, _PIECE // 4)
    return pieces


def _judge(
    question: Question, mentions: Mentions, own: np.ndarray, first: int
) -> tuple[np.ndarray, np.ndarray]:
    """Which mentions are the pronoun's by their names, and of which that cannot be told."""
    form, heads = question.text.passage.form, mentions.head[own] - first
    forms = [set(form[name].tolist()) for name in question.names]
    is_name = [
        np.isin(heads, name) | (np.isin(form[heads], list(mine - other)) & mentions.is_named[own])
        for name, mine, other in zip(question.names, forms, forms[::-1])
    ]
    is_other = ~is_name[0] & ~is_name[1] & (mentions.kind[own] == NOUN)
    is_person = is_other & (mentions.chance_of("person")[own] > 0.3)
    if not any(question.answers):
        return is_person, np.zeros(len(own), bool)
    shares_word = np.isin(form[heads], list(forms[0] & forms[1]))
    is_open = is_person & (~mentions.is_named[own] | shares_word)
    return is_name[question.answers.index(True)], is_open


def _cut(
    model: Model,
    text: Text,
    mentions: Mentions,
    clusters: np.ndarray,
    weights: np.ndarray,
    size: int,
) -> list[Piece]:
    """Each piece has `size` mentions to learn from, and their candidates."""
    rows, links, likeness = network.link_inputs(model, text, mentions)
    askers, pieces = np.flatnonzero(weights.any(axis=1)), []
    for chosen in np.array_split(askers, max(1, round(len(askers) / size))) if len(askers) else ():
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
        pieces.append(
            Piece(inputs, mentions.kind[used] == NOUN, clusters[used], weights[used] * own)
        )
    return pieces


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


def _compact(reading: Reading) -> Text:
    return reading.text._replace(vectors=reading.text.vectors.astype("float16"))
