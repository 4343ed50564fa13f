import pytest
from spacy.lang.en import English
from spacy.tokens import Doc

from spacy_sdp import SemGraph


@pytest.fixture(scope="session")
def vocab():
    return English().vocab


@pytest.fixture(scope="session")
def make_doc(vocab):
    """From words with * on the top, and edges such as "sang ARG1 Ann, the BV dog"."""

    def make(text, edges, senses=None):
        marked = text.split()
        words = [word.removesuffix("*") for word in marked]
        triples = [edge.split() for edge in edges.split(",") if edge]
        doc = Doc(vocab, words=words)
        doc._.sem_graph = SemGraph(
            [(words.index(head), words.index(dep), label) for head, label, dep in triples],
            [i for i, word in enumerate(marked) if word.endswith("*")],
            {words.index(word): sense for word, sense in (senses or {}).items()},
        )
        return doc

    return make
