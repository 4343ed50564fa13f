"""The training texts, and what each corpus says of mentions and of links. None says everything."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import minibatch
from thinc.api import Model

from spacy_sdp.entities import network
from spacy_sdp.entities.found import Mentions
from spacy_sdp.entities.gold import NO_CLUSTER, UNKNOWN, Gold
from spacy_sdp.entities.inputs import gold_of, read_docs
from spacy_sdp.entities.mention_network import REACH, Targets
from spacy_sdp.entities.network import Text
from spacy_sdp.entities.words import BREAKS, HE, NOUN, SHE
from spacy_sdp.pipeline.following import ParserLink
from spacy_sdp.training.coref_corpora import GapCase, read_gap, read_gum, read_litbank, read_tne

from . import texts
from .stories import make_stories
from .tagger import TYPES, TaggedName, tag_names

SOURCES = ("gum", "litbank", "stories", "gap", "tne", "whole", "loose")
_STORIES = 2500
_UNTAGGED = ("gum", "litbank", "stories")
# One document in so many is not learnt from, and calibrates the links.
_HELD_OUT = {"gum": 8, "tne": 20, "gap": 10}
# What the link of a noun and of a pronoun counts for. GAP's one pronoun was chosen for being hard.
_WEIGHTS = {
    "gum": (0.5, 1.0),
    "litbank": (0.4, 0.4),
    "tne": (0.5, 0.7),
    "stories": (0.5, 0.5),
    "gap": (0.0, 3.0),
}
_SURE_NAME, _SURE_TYPE = 0.45, 0.65


class Question(NamedTuple):
    """A GapCase on rows."""

    pronoun: int
    names: list[range]
    answers: tuple[bool, bool]


@dataclass(eq=False)
class Lesson:
    source: str
    text: Text
    gold: Gold | None = None
    question: Question | None = None
    names: list[TaggedName] = field(default_factory=list)
    is_held_out: bool = False
    teachers_vectors: np.ndarray | None = None

    @property
    def teachers_text(self) -> Text:
        return Text(self.text.passage, self.teachers_vectors)


def read_lessons(
    nlp: Language, link: ParserLink, source: str, folder: Path, limit: int = 0
) -> list[Lesson]:
    """`folder` keeps the tagger's work. `limit` is a number of documents, for a trial."""
    readers: dict[str, Callable[[], Iterable[Example | GapCase | Doc]]] = {
        "gum": lambda: (example for _, example in read_gum(nlp, "train")),
        "litbank": lambda: read_litbank(nlp),
        "tne": lambda: read_tne(nlp, "train"),
        "gap": lambda: read_gap(nlp, "development"),
        "stories": lambda: make_stories(nlp, _STORIES),
        "whole": lambda: map(nlp.make_doc, texts.parts_of_documents()),
        "loose": lambda: map(nlp.make_doc, texts.loose_sentences()),
    }
    lessons = []
    for batch in minibatch(islice(readers[source](), limit or None), 16):
        docs = [getattr(item, "predicted", getattr(item, "doc", item)) for item in batch]
        for item, reading in zip(batch, read_docs(link, docs)):
            text, tokens = reading
            lesson = Lesson(source, text._replace(vectors=text.vectors.astype("float16")))
            if isinstance(item, Example):
                lesson.gold = gold_of(item, reading)
            elif isinstance(item, GapCase):
                names = [range(*np.searchsorted(tokens, [s.start, s.end])) for s in item.names]
                pronoun = int(np.searchsorted(tokens, item.pronoun))
                lesson.question = Question(pronoun, names, item.answers)
            lessons += [lesson] * bool(len(tokens))
    if source not in _UNTAGGED:
        passages = [lesson.text.passage for lesson in lessons]
        for lesson, tagged in zip(lessons, tag_names(passages, folder)):
            lesson.names = tagged
    for lesson in lessons[1 :: _HELD_OUT[source]] if source in _HELD_OUT else ():
        lesson.is_held_out = True
    return lessons


def in_batches(
    lessons: Iterable[Lesson], words: int, with_held_out: bool = False
) -> list[list[Lesson]]:
    """At least so many words at a time."""
    batches: list[list[Lesson]] = []
    size = words
    for lesson in (each for each in lessons if with_held_out or not each.is_held_out):
        if size >= words:
            batches.append([])
            size = 0
        batches[-1].append(lesson)
        size += len(lesson.text.passage)
    return batches


def labels_of(gum: Iterable[Lesson]) -> list[str]:
    return sorted({kind for lesson in gum if lesson.gold for kind in lesson.gold.types})


def mention_targets(model: Model, lesson: Lesson, knows_heads: bool = False) -> Targets:
    """Only GUM marks all mentions. Elsewhere a word outside the marked ones teaches nothing."""
    passage = lesson.text.passage
    if lesson.source not in ("gum", "stories") or lesson.gold is None:
        targets = name_targets(lesson, model.attrs["labels"])
        if not knows_heads:
            return targets
        return with_common_nouns(targets, lesson, network.find_mentions(model, lesson.text).head)
    targets = network.targets_of(model, passage, lesson.gold)
    if lesson.source == "stories":
        targets.is_labelled[:] = False
        for mention in lesson.gold.mentions:
            targets.is_labelled[mention.start : mention.end] = True
    return targets


def name_targets(lesson: Lesson, labels: Sequence[str]) -> Targets:
    """The tagger does not say where a mention starts, nor whether "Danish" is one."""
    words = lesson.text.passage.words
    names = [n for n in lesson.names if n.chance > _SURE_NAME and n.end - n.start < REACH]
    heads = np.array([head_of_name(words, name) for name in names], int)
    is_labelled, types = np.zeros(len(words), bool), np.ones((len(names), len(labels)), bool)
    for name, allowed in zip(names, types):
        is_labelled[name.start : name.end] = bool(name.type)
        if name.chance > _SURE_TYPE and name.type:
            allowed[:] = [label == name.type for label in labels]
        elif name.chance > _SURE_TYPE and not words[name.end - 1].endswith("s"):
            allowed[:] = [label not in TYPES.values() for label in labels]
    bounds = [(-1, head - name.start, name.end - 1 - head) for head, name in zip(heads, names)]
    is_name = np.ones(len(names), bool)
    return Targets(is_labelled, heads, is_name, types, np.array(bounds, int).reshape(-1, 3))


def with_common_nouns(targets: Targets, lesson: Lesson, heads: np.ndarray) -> Targets:
    """Adds that these heads are no names, where the tagger and their spelling agree on that.

    With names alone, a model learns that in news every mention is one.
    """
    passage = lesson.text.passage
    is_common = np.array([word.islower() for word in passage.words])
    is_common[passage.sentence_start] = True
    for name in lesson.names:
        is_common[name.start : name.end] = False
    common = heads[is_common[heads]]
    size, n_types = len(common), targets.types.shape[1]
    more = common, np.zeros(size, bool), np.ones((size, n_types), bool), np.full((size, 3), -1)
    return Targets(targets.is_labelled, *map(np.concatenate, zip(targets[1:], more)))


def head_of_name(words: Sequence[str], name: TaggedName) -> int:
    rows = range(name.start + 1, name.end)
    end = next((i for i in rows if words[i] in BREAKS and name.type != "person"), name.end)
    return max((i for i in range(name.start, end) if words[i][0].isalpha()), default=name.start)


def link_labels(lesson: Lesson, mentions: Mentions) -> tuple[np.ndarray, np.ndarray]:
    """The clusters and weights that `learn_links` takes."""
    is_pronoun, clusters = mentions.kind != NOUN, np.full(len(mentions), NO_CLUSTER)
    weights = network.link_weights(mentions) * 0.0
    if lesson.question:
        is_right, is_open = _judge(lesson.question, mentions)
        clusters = np.where(is_right, 0, np.where(is_open, UNKNOWN, NO_CLUSTER))
        pronoun = (mentions.head == lesson.question.pronoun) & np.isin(mentions.kind, (HE, SHE))
        if is_right.any():
            clusters[pronoun], weights[pronoun, 1] = 0, _WEIGHTS["gap"][1]
    elif lesson.gold:
        clusters = lesson.gold.cluster_of_rows(len(mentions.passage))[mentions.head]
        if lesson.source == "tne":
            clusters = _clusters_by_heads(lesson.gold, mentions)
        is_labelled = clusters > NO_CLUSTER
        asks = {
            "gum": True,
            "litbank": is_labelled & (mentions.is_named | is_pronoun),
            "stories": is_labelled | is_pronoun,
            "tne": is_labelled,
        }[lesson.source]
        weight = asks * np.take(_WEIGHTS[lesson.source], is_pronoun.astype(int))
        weights = network.link_weights(mentions) * weight[:, None]
    return clusters, weights


def _clusters_by_heads(gold: Gold, mentions: Mentions) -> np.ndarray:
    """TNE's phrases come without trees, and it leaves out possessives and names before a noun."""
    of_row = np.full(len(mentions.passage), NO_CLUSTER)
    of_row[[mention.head for mention in gold.mentions]] = gold.clusters
    clusters, words = of_row[mentions.head], mentions.passage.words
    names = {
        i: tuple(words[mentions.name_start[i] : mentions.end[i]])
        for i in np.flatnonzero(mentions.is_named).tolist()
    }
    for i in (i for i in names if clusters[i] == NO_CLUSTER):
        clusters[i] = of_row[mentions.name_start[i] : mentions.end[i]].max()
    by_name = {name: clusters[i] for i, name in names.items() if clusters[i] > NO_CLUSTER}
    for i in (i for i in names if clusters[i] == NO_CLUSTER):
        clusters[i] = by_name.get(names[i], NO_CLUSTER)
    return np.where((clusters == NO_CLUSTER) & (mentions.kind != NOUN), UNKNOWN, clusters)


def _judge(question: Question, mentions: Mentions) -> tuple[np.ndarray, np.ndarray]:
    """Which mentions are the pronoun's by their names, and of which that cannot be told."""
    form, heads = mentions.passage.form, mentions.head
    forms = [set(form[name].tolist()) for name in question.names]
    is_name = [
        np.isin(heads, name) | (np.isin(form[heads], list(mine - other)) & mentions.is_named)
        for name, mine, other in zip(question.names, forms, forms[::-1])
    ]
    is_other = ~is_name[0] & ~is_name[1] & (mentions.kind == NOUN)
    is_person = is_other & (mentions.chance_of("person") > 0.3)
    if not any(question.answers):
        return is_person, np.zeros(len(heads), bool)
    shares_word = np.isin(form[heads], list(forms[0] & forms[1]))
    is_open = is_person & (~mentions.is_named | shares_word)
    return is_name[question.answers.index(True)], is_open
