"""Trains the fast weights on the corpora's own labels, and on the teacher's for far more text."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from thinc.api import Model, fix_random_seed

from spacy_sdp.entities import network
from spacy_sdp.entities.component import EntityFinder
from spacy_sdp.entities.features import Links
from spacy_sdp.entities.found import Mentions
from spacy_sdp.entities.gold import Gold
from spacy_sdp.entities.inputs import join_texts
from spacy_sdp.entities.mention import Mention
from spacy_sdp.entities.mention_network import Targets
from spacy_sdp.entities.network import Text
from spacy_sdp.entities.words import NOUN

from . import fitting
from .lessons import Lesson, in_batches, labels_of, mention_targets, name_targets

WIDTHS = {"mention_width": 192, "link_width": 160, "name_rows": 1 << 17}
# Chosen on the dev sets, for precision.
THRESHOLDS = [0.62, 0.65]
TAUGHT = ("whole", "tne", "gap")
# How often an epoch has each corpus's own labels.
_MENTION_REPEATS = {"gum": 3, "stories": 1}
_LINK_REPEATS = {"gum": 2, "gap": 2, "tne": 1, "litbank": 1, "stories": 1}
_MENTION_EPOCHS, _LINK_EPOCHS, _WORDS_A_STEP = 3, 7, 1000
# What the teacher's choice counts for, for a noun and for a pronoun.
_TAUGHT_WEIGHTS = (0.4, 1.0)
# Most nouns plainly refer to nothing. Only a sample of those is learnt, with more weight.
_PLAIN_NOUN, _SAMPLED = 0.03, 0.3


def train_student(
    component: EntityFinder, teacher: Model, lessons: Sequence[Lesson], seed: int
) -> None:
    """The lessons of the sources in TAUGHT need the teacher's vectors."""
    fix_random_seed(seed)
    component.model = model = network.EntityScorer(**WIDTHS)
    model.get_ref("words").copy_from(teacher.get_ref("words"))
    gum = [lesson for lesson in lessons if lesson.source == "gum"]
    network.initialize(model, join_texts([lesson.text for lesson in gum[::12]]), labels_of(gum))
    learn_mentions(model, teacher, lessons)
    fitting.train_links(model, link_pieces(model, teacher, lessons), _LINK_EPOCHS, 2e-3, 0.15)
    fitting.calibrate(model, [lesson for lesson in lessons if lesson.is_held_out])
    model.attrs["thresholds"] = THRESHOLDS
    component.reader, component.has_weights = None, True


def learn_mentions(model: Model, teacher: Model, lessons: Sequence[Lesson]) -> None:
    """The loose sentences show only names, so only the table of names learns from them."""
    items, loose = list[tuple[Text, Targets]](), list[tuple[Text, Targets]]()
    for source in [*TAUGHT, *_MENTION_REPEATS, "loose"]:
        for batch in in_batches([each for each in lessons if each.source == source], _WORDS_A_STEP):
            targets = [
                _taught_targets(teacher, each) if source in TAUGHT else mention_targets(model, each)
                for each in batch
            ]
            joined = fitting.join_targets([each.text for each in batch], targets)
            (loose if source == "loose" else items).extend(
                [joined] * _MENTION_REPEATS.get(source, 1)
            )
    fitting.train_mentions(model, items, _MENTION_EPOCHS, 3e-3, 0.1)
    fitting.fill_name_table(model, items + loose)


def link_pieces(model: Model, teacher: Model, lessons: Sequence[Lesson]) -> list[fitting.Piece]:
    pieces = []
    for source, repeats in _LINK_REPEATS.items():
        own = [each for each in lessons if each.source == source and not each.is_held_out]
        pieces += repeats * fitting.labelled_pieces(model, own)
    for batch in in_batches([each for each in lessons if each.source in TAUGHT], _WORDS_A_STEP):
        pieces += _taught_pieces(model, teacher, batch)
    return pieces


def _taught_targets(teacher: Model, lesson: Lesson) -> Targets:
    """The teacher's mentions. Where the tagger has the same name and is sure, its type holds."""
    found = network.find_mentions(teacher, lesson.teachers_text)
    columns = (found.head, found.start, found.end, found.name_start)
    mentions = list(map(Mention, *(column.tolist() for column in columns)))
    types = [found.labels[number] for number in found.types.argmax(axis=1)]
    targets = network.targets_of(teacher, lesson.text.passage, Gold(mentions, types, []))
    tagged = name_targets(lesson, found.labels)
    _, own, theirs = np.intersect1d(found.head, tagged.heads, return_indices=True)
    is_sure = (tagged.types[theirs].sum(axis=1) == 1) & found.is_named[own]
    targets.types[own[is_sure]] = tagged.types[theirs[is_sure]]
    return targets


def _taught_pieces(model: Model, teacher: Model, lessons: Sequence[Lesson]) -> list[fitting.Piece]:
    """The teacher scores the student's own mentions and candidates."""
    text = join_texts([lesson.text for lesson in lessons])
    theirs = Text(text.passage, np.vstack([lesson.teachers_text.vectors for lesson in lessons]))
    mentions = network.find_mentions(model, text)
    inputs = network.link_inputs(model, text, mentions)
    chances = _teachers_chances(teacher, theirs, mentions, inputs.links)
    linked = np.bincount(inputs.links.asker, chances[:, 0], len(mentions))
    is_pronoun = mentions.kind != NOUN
    weight = np.take(_TAUGHT_WEIGHTS, is_pronoun.astype(int))
    is_plain = ~is_pronoun & (linked < _PLAIN_NOUN)
    weight[is_plain] *= (np.random.random(is_plain.sum()) < _SAMPLED) / _SAMPLED
    weights = network.link_weights(mentions) * weight[:, None]
    return fitting.cut_pieces(inputs, ~is_pronoun, np.zeros(len(mentions), int), weights, chances)


def _teachers_chances(teacher: Model, text: Text, mentions: Mentions, links: Links) -> np.ndarray:
    """With its own types for them, as it has learnt."""
    found, types = network.find_mentions(teacher, text), mentions.types.copy()
    _, own, theirs = np.intersect1d(mentions.head, found.head, return_indices=True)
    types[own] = found.types[theirs]
    inputs = network.link_inputs(teacher, text, replace(mentions, types=types), links=links)
    return np.stack(network.chances_of(teacher, mentions, inputs)[2:], axis=1).astype("float32")
