"""The pipeline that a student or a teacher starts as, and the gold data that both learn from."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import spacy
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import fix_random_seed
from spacy.vocab import Vocab

from ... import formats
from ...doc.reading import read_english, read_sentences
from ...doc.segments import MAX_LENGTH, Segment
from ...errors import FormatError
from ...graph import Sentence
from ...pipeline.gold import split_graph
from ...pipeline.graph_parser import GraphParser
from ...roles.analysis import Analysis
from ...roles.gold import gold_analyses
from ...roles.storage import KEY
from ..corpus import NO_GRAPH
from ..role_corpus import as_examples, read_role_docs
from .course import Settings


def new_pipeline(config: dict[str, Any], roles: bool = False) -> Language:
    """`config` is the parser's."""
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph", config=config)
    if roles:
        labeler: Any = nlp.add_pipe("sdp_roles")
        # Now, while the parser is still the one that these weights belong to.
        labeler.require_weights()
        labeler.saved_dtype = "float32"
    return nlp


def make_room(
    parser: GraphParser, gold: list[Sentence], labels: Sequence[str], settings: Settings
) -> None:
    """For the gold sentences' classes, and for further edge `labels`."""
    from .student import as_golds

    fix_random_seed(settings.seed)
    if settings.from_bundled:
        parser.require_weights()
        parser.saved_dtype = "float32"
        parser.grow(as_golds(gold), whole_corpus=True)
    else:
        parser.start(as_golds(gold))
    for label in labels:
        parser.add_label(label)


def read_gold(path: Path) -> list[Sentence]:
    sentences = list(formats.read(path))
    for number, sentence in enumerate(sentences, 1):
        if sentence.graph is None:
            raise FormatError(path, None, NO_GRAPH.format(name=sentence.id or number))
    return sentences


def read_gold_roles(path: Path) -> dict[tuple[str, ...], Analysis]:
    """By the words that a model reads."""
    found = {}
    for doc in read_role_docs(spacy.blank("en").vocab, path):
        (example,) = as_examples([doc])
        segments = read_sentences(example.predicted, MAX_LENGTH, normalise=True)
        found.update({tuple(gold.words): gold for gold in gold_analyses(example, segments, KEY)})
    return found


def as_read(vocab: Vocab, treebank: Iterable[Sentence]) -> Iterator[Sentence]:
    """With the words that the parser will read for them."""
    for sentence in treebank:
        if sentence.words and sentence.graph is not None:
            doc = Doc(vocab, sentence.words, sentence.spaces)
            indices = list(range(len(sentence)))
            segment = read_english(Segment(doc, indices, sentence.words))
            moved = segment.indices != indices
            graph = split_graph(sentence.graph, [segment])[0] if moved else sentence.graph
            yield Sentence(segment.words, graph)
