"""One item of a profile as a sentence with its DM graph."""

from ..graph import SemGraph, Sentence
from .anchors import anchor
from .dependencies import Dependencies
from .lexicon import lemmas, senses
from .mrs import Mrs
from .profile import Item
from .semi import Semi
from .skips import NO_ANALYSIS, NO_TOP, Skip
from .tokens import read_tokens


def convert_item(item: Item, semi: Semi) -> Sentence:
    """Raises `Skip` if the item cannot give a sentence."""
    if not item.mrs:
        raise Skip(NO_ANALYSIS)
    tokens = read_tokens(item.tokens, item.text)
    mrs = Mrs(item.mrs)
    words = anchor(mrs, tokens)
    dependencies = Dependencies(mrs, words)
    top = dependencies.top()
    if top is None:
        raise Skip(NO_TOP)
    graph = SemGraph(dependencies.edges(), [top])
    return Sentence(
        words=[token.word for token in tokens],
        graph=graph.replace(senses=senses(graph.nodes, words, semi)),
        id=item.id,
        lemmas=lemmas(tokens, words),
        tags=[token.tag for token in tokens],
        spaces=[token.space for token in tokens],
    )
