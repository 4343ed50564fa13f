"""The second kind of tag, which a `Sentence` keeps in its extras."""

from ..graph import Sentence
from . import conllu, tables


def universal_tags(sentence: Sentence) -> list[str] | None:
    """The UPOS of each word, from CoNLL-U, Universal PropBank or a Doc. A missing one is ""."""
    kept = sentence.extras.get("conllu", {})
    if kept.get("words") == sentence.words:
        return list(kept["upos"])
    stored = conllu.stored_rows(sentence)
    if stored is None or stored.sentence.words != sentence.words:
        return None
    return tables.read_column(row[conllu.UPOS] for row in stored.word_rows)
