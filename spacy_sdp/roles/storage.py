"""Analyses on Docs. Importing this module registers `Token._.sem_happened`."""

from collections.abc import Mapping
from itertools import chain, repeat
from typing import Any

import numpy as np
from spacy.attrs import ENT_IOB, IDX, LEMMA, POS, TAG
from spacy.parts_of_speech import IDS as UNIVERSAL_TAGS
from spacy.tokens import Doc, Token
from spacy.vocab import Vocab

from ..doc.storage import get_graph, has_graph, set_graph, user_data
from ..doc.words import token_texts
from ..graph import SemGraph
from .analysis import NO_TYPE, Analysis

KEY = "propbank"
_HAPPENED = "sem_happened"
_COLUMNS: list[int | str] = [POS, TAG, LEMMA]

Token.set_extension(_HAPPENED, default=None, force=True)


def gold_roles(doc: Doc, key: str) -> SemGraph | None:
    """A file of roles is read as the main graph, which has no top then, unlike a parser's."""
    graph = get_graph(doc, key)
    if graph is None:
        graph = get_graph(doc)
        return None if graph is None or graph.tops else graph
    return graph


def has_only_a_parse(doc: Doc, key: str) -> bool:
    """Such as an example for the parser, whose tags need not be of the same kind."""
    return has_graph(doc) and gold_roles(doc, key) is None


def read_analysis(doc: Doc, graph: SemGraph | None) -> Analysis:
    """An entity's type counts for each word of it."""
    data = user_data(doc)
    stored = (data.get(_slot(offset)) for offset in doc.to_array(IDX).tolist())
    has_types = doc.has_annotation(ENT_IOB)
    return Analysis(
        token_texts(doc),
        graph,
        [token.pos_ for token in doc],
        [token.tag_ for token in doc],
        [token.lemma_ for token in doc],
        {i: chance for i, chance in enumerate(stored) if chance is not None},
        [token.ent_type_ or NO_TYPE if has_types and token.ent_iob else "" for token in doc],
    )


def to_doc(vocab: Vocab, analysis: Analysis, spaces: list[bool] | None = None) -> Doc:
    """One sentence, as `read_analysis` reads it back."""
    ents = [f"B-{name}" if name not in ("", NO_TYPE) else name for name in analysis.types]
    starts: list[Any] = [-1 if i else 1 for i in range(len(analysis))]
    doc = Doc(vocab, analysis.words, spaces, sent_starts=starts, ents=ents if any(ents) else None)
    fill_columns(doc, list(zip(analysis.pos, analysis.tags, analysis.lemmas)))
    set_graph(doc, analysis.graph, KEY)
    set_happened(doc, analysis.happened)
    return doc


def fill_columns(doc: Doc, rows: list[tuple[str, str, str]]) -> None:
    """Give each token the universal tag, tag and lemma of its row, where it has none."""
    if rows:
        add = doc.vocab.strings.add
        pos, tags, lemmas = zip(*rows)
        hashes = {name: add(name) for name in dict.fromkeys(tags + lemmas)}
        ids = chain(map(UNIVERSAL_TAGS.get, pos, repeat(0)), map(hashes.get, tags + lemmas))
        new = np.fromiter(ids, np.uint64, 3 * len(rows)).reshape(3, -1).T
        old: Any = doc.to_array(_COLUMNS)
        merged: Any = np.ascontiguousarray(np.where(old == 0, new, old))
        doc.from_array(_COLUMNS, merged)


def get_happened(doc: Doc, offset: int) -> float | None:
    return user_data(doc).get(_slot(offset))


def set_happened(doc: Doc, chances: Mapping[int, float]) -> None:
    data = user_data(doc)
    for i, offset in enumerate(doc.to_array(IDX).tolist()):
        if i in chances:
            data[_slot(offset)] = chances[i]
        else:
            data.pop(_slot(offset), None)


def _slot(offset: int) -> tuple[str, str, int, None]:
    return "._.", _HAPPENED, offset, None
