import pytest
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab
from strategies import sized_graphs

from spacy_sdp import SemGraph
from spacy_sdp.doc.storage import set_graph
from spacy_sdp.graph import Sentence
from spacy_sdp.pipeline.scorer import MEASURES, make_graph_scorer
from spacy_sdp.scoring import score_sentences

VOCAB = Vocab()
score = make_graph_scorer()


def doc(words, graph, key="main", **fields):
    made = Doc(VOCAB, words, **fields)
    if graph is not None:
        set_graph(made, graph, key)
    return made


def joined(graphs, positions):
    """The graphs of sentences of eight words, as one graph over the given token positions."""
    parts = [g.renumber(dict(enumerate(positions[8 * i :]))) for i, g in enumerate(graphs)]
    return SemGraph(
        [edge for part in parts for edge in part.edges],
        [top for part in parts for top in part.tops],
        {i: sense for part in parts for i, sense in part.senses.items()},
    )


senses = st.dictionaries(st.integers(0, 7), st.sampled_from(["v:e", "n:x"]), max_size=4)
graphs = st.builds(lambda sized, senses: sized[0].replace(senses=senses), sized_graphs(), senses)


@given(st.lists(st.tuples(graphs, graphs), min_size=1, max_size=3), st.booleans())
def test_a_document_scores_as_its_sentences_do(pairs, with_whitespace):
    words, tags = list("abcdefgh"), ["VB", "NN"] * 4
    gold, system = zip(*pairs)
    expected = score_sentences(
        *([Sentence(words, g, tags=tags) for g in s] for s in (gold, system))
    )

    positions = list(range(8 * len(pairs)))
    fields = {"tags": tags * len(pairs), "sent_starts": [i % 8 == 0 for i in positions]}
    reference = doc(words * len(pairs), joined(gold, positions), **fields)
    tokens = (["\n"] * with_whitespace + words) * len(pairs)
    positions = [i for i, token in enumerate(tokens) if token != "\n"]
    scores = score([Example(doc(tokens, joined(system, positions)), reference)])
    for measure in MEASURES:
        fraction = pytest.approx(expected[measure] / 100) if measure in expected else None
        assert scores[f"sdp_{measure.lower()}"] == fraction


def test_edges_of_tokens_that_do_not_align_are_errors():
    gold = SemGraph([(1, 0, "ARG1"), (1, 3, "ARG2"), (2, 3, "ARG1")], [1])
    split = SemGraph([(1, 0, "ARG1"), (1, 5, "ARG2"), (4, 5, "ARG1"), (4, 2, "mwe")], [1])
    whole = ["We", "like", "well-made", "chairs"]
    pieces = ["We", "like", "well", "-", "made", "chairs"]
    scores = score([Example(doc(pieces, split), doc(whole, gold))])
    assert (scores["sdp_lp"], scores["sdp_lr"]) == (3 / 5, 3 / 4)
    scores = score([Example(doc(whole, gold), doc(pieces, split))])
    assert (scores["sdp_lp"], scores["sdp_lr"]) == (3 / 4, 3 / 5)
    assert scores["sdp_per_label"]["ARG1"] == {"p": 0.5, "r": 0.5, "f": 0.5}


def test_missing_graphs():
    words, graph = ["Dogs", "bark"], SemGraph([(1, 0, "ARG1")], [1])
    right = Example(doc(words, graph), doc(words, graph))
    no_gold = Example(doc(words, graph), doc(words, None))
    no_prediction = Example(doc(words, None), doc(words, graph))
    assert score([right, no_gold])["sdp_lf"] == 1
    scores = score([right, no_prediction])
    assert (scores["sdp_lp"], scores["sdp_lr"], scores["sdp_lm"]) == (1, 0.5, 0.5)
    assert set(score([no_gold]).values()) == {None}


def test_a_named_graph_is_compared_with_the_main_gold_graph():
    words, graph = ["Dogs", "bark"], SemGraph([(1, 0, "ARG1")], [1])
    examples = [Example(doc(words, graph, "eisner"), doc(words, graph))]
    assert (score(examples, graph_key="eisner")["sdp_lf"], score(examples)["sdp_lf"]) == (1, 0)
