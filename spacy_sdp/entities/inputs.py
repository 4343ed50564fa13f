"""From Docs to what the entity model reads: its Text, earlier annotations, and gold mentions."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from spacy.tokens import Doc
from spacy.training import Example
from thinc.api import to_numpy

from ..doc.layout import layout_of
from ..doc.storage import get_plain_graph, has_graph
from ..doc.words import token_texts
from ..pipeline.following import ParserLink
from ..pipeline.handover import Encoded
from .clusters import clusters_of
from .gold import Gold, Tree, make_gold, mention_in_tree
from .mention import CLITICS, NO_NAME, Mention, mention_of
from .network import Text
from .passage import Passage, attach, join

# The labels of OntoNotes and CoNLL 2003. Amounts are left to the model.
TYPES = {
    **dict.fromkeys(["PERSON", "PER"], "person"),
    **dict.fromkeys(["GPE", "LOC", "FAC"], "place"),
    **dict.fromkeys(["DATE", "TIME"], "time"),
    **dict.fromkeys(["WORK_OF_ART", "LAW", "LANGUAGE"], "abstract"),
    **{"ORG": "organization", "EVENT": "event", "PRODUCT": "object"},
}
_NO_NAMES = frozenset(["CARDINAL", "ORDINAL", "PERCENT", "MONEY", "QUANTITY", "NORP"])


class Reading(NamedTuple):
    """A Doc's Text, and the token of each row. Blanks, bullets and citation marks have none."""

    text: Text
    tokens: np.ndarray

    def on_rows(self, mention: Mention) -> Mention | None:
        """None if its head has no row."""
        head, start, end, name_start = np.searchsorted(self.tokens, mention[:4]).tolist()
        if head == len(self.tokens) or self.tokens[head] != mention.head:
            return None
        return Mention(head, start, end, NO_NAME if mention.name_start == NO_NAME else name_start)


def read_docs(link: ParserLink, docs: list[Doc]) -> list[Reading]:
    """A Doc that the linked parser has not parsed is parsed now, and stays as it is."""
    parser = link.parser(docs[0] if docs else None)
    is_in_pipeline = link.is_in_pipeline(parser)
    missing = [doc for doc in docs if not (is_in_pipeline and has_graph(doc, parser.graph_key))]
    parser.add_reader(link.component.name)
    parses = dict(zip(map(id, missing), parser.predict(missing))) if missing else {}
    readings = []
    for doc, encoded in zip(docs, link.encode(docs)):
        edges: list[tuple[int, int, str, float]] = []
        senses: dict[int, str] = {}
        for indices, graph in parses.get(id(doc), ()):
            edges += [(indices[e.head], indices[e.dep], e.label, e.score) for e in graph.edges]
            senses |= {indices[i]: sense for i, sense in graph.senses.items()}
        if id(doc) not in parses and (plain := get_plain_graph(doc, parser.graph_key)):
            edges, senses = plain.edges, plain.senses
        words = token_texts(doc)
        words = layout_of(doc, words).forms(words, is_bare=True)
        readings.append(_read(words, encoded, attach(len(doc), edges, senses)))
    return readings


def _read(words: list[str], encoded: Encoded, attachments: tuple[np.ndarray, ...]) -> Reading:
    lengths = list(map(len, encoded.segments))
    indices = np.fromiter(chain.from_iterable(s.indices for s in encoded.segments), int)
    firsts = np.flatnonzero(np.diff(indices, prepend=-1))
    tokens, vectors = indices[firsts], to_numpy(encoded.vectors)
    row_of = np.full(len(words), -1)
    row_of[tokens] = rows = np.arange(len(tokens))
    breaks = [i for i in np.flatnonzero(row_of < 0).tolist() if words[i].count("\n") > 1]
    up, role, is_verb, subject = (column[tokens] for column in attachments)
    passage = Passage(
        [words[i] or "." for i in tokens.tolist()],
        np.zeros(len(tokens), int),
        np.unique(np.searchsorted(breaks, tokens), return_inverse=True)[1],
        np.unique(np.repeat(np.arange(len(lengths)), lengths)[firsts], return_inverse=True)[1],
        (np.where(row_of[up] < 0, rows, row_of[up]), role, is_verb, np.append(row_of, -1)[subject]),
    )
    return Reading(
        Text(passage, vectors if len(firsts) == len(indices) else vectors[firsts]), tokens
    )


def join_texts(texts: Sequence[Text]) -> Text:
    if len(texts) == 1:
        return texts[0]
    return Text(join([text.passage for text in texts]), np.vstack([text.vectors for text in texts]))


def names_of(doc: Doc, words: list[str]) -> Iterable[tuple[Mention, str]]:
    """`doc.ents` as mentions, with their types."""
    for span in doc.ents:
        if span.label_ in _NO_NAMES:
            continue
        start, end = span.start, span.end - (len(span) > 1 and words[span.end - 1] in CLITICS)
        while end - start > 1 and words[end - 1].isspace():
            end -= 1
        kind, head = (
            TYPES.get(span.label_, span.label_.lower()),
            mention_of(words, start, end).head,
        )
        first = start + (head > start and words[start].lower() == "the")
        yield Mention(head, start, end, NO_NAME if kind == "time" else first), kind


def tree_of(doc: Doc) -> Tree:
    return Tree(
        token_texts(doc),
        [token.pos_ for token in doc],
        [token.head.i for token in doc],
        [token.dep_ for token in doc],
    )


def gold_of(example: Example, reading: Reading) -> Gold | None:
    """None if the reference has no clusters. Without its tree, heads are guessed from the words."""
    reference, clusters = example.reference, clusters_of(example.reference)
    if not clusters:
        return None
    tree, has_tree = tree_of(reference), reference.has_annotation("DEP")
    found = []
    for number, spans in enumerate(clusters):
        for span in spans:
            mention: Mention | None
            if has_tree:
                mention = mention_in_tree(tree, span.start, span.end, span.label_ == "person")
            else:
                mention = mention_of(tree.words, span.start, span.end)
            found.append((mention, span.label_, number))
    to_predicted = Aligner(example, to_predicted=True)
    moved = ((m and to_predicted(m), kind, number) for m, kind, number in found)
    placed = ((m and reading.on_rows(m), kind, number) for m, kind, number in moved)
    return make_gold((m, kind, number) for m, kind, number in placed if m)


class Aligner:
    """Moves mentions between the tokens of an Example's two Docs."""

    def __init__(self, example: Example, to_predicted: bool) -> None:
        self.aligned = None
        if token_texts(example.reference) != token_texts(example.predicted):
            self.aligned = example.alignment.y2x if to_predicted else example.alignment.x2y

    def __call__(self, mention: Mention) -> Mention | None:
        if self.aligned is None:
            return mention
        rows = (
            mention.head,
            mention.start,
            mention.end - 1,
            max(mention.name_start, mention.start),
        )
        head, start, last, name_start = (self.aligned[row].tolist() for row in rows)
        if not (head and start and last and name_start):
            return None
        is_named = mention.name_start != NO_NAME
        return Mention(head[-1], start[0], last[-1] + 1, name_start[0] if is_named else NO_NAME)
