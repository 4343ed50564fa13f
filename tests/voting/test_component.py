import pickle

import pytest
import spacy
from spacy.language import Language
from spacy.training import Example

from spacy_sdp import SemGraph
from spacy_sdp.doc.sentences import sentence_to_doc
from spacy_sdp.errors import ModelError, SdpError
from spacy_sdp.graph import Sentence
from spacy_sdp.pipeline.voter import name_graphs

TEXT = "Dogs chase cats"
RIGHT = SemGraph([(1, 0, "ARG1"), (1, 2, "ARG2")], [1])
WRONG = SemGraph([(1, 0, "ARG1"), (0, 2, "compound")], [1])
ANSWERS = {"right": RIGHT, "wrong": WRONG, "rules": SemGraph([(1, 2, "ARG2")])}


@Language.factory("fixed_graph", default_config={"graph_key": "main"})
class FixedGraph:
    def __init__(self, nlp, name, answer, graph_key):
        self.graph, self.graph_key, self.abstains = ANSWERS[answer], graph_key, answer == "rules"

    def __call__(self, doc):
        words = [token.i for token in doc if not token.is_space]
        doc._.sem_graphs[self.graph_key] = self.graph.renumber(dict(enumerate(words)))
        return doc


def pipeline(answers, **config):
    nlp = spacy.blank("xx")
    for name, answer in zip("abc", answers.split()):
        nlp.add_pipe("fixed_graph", name, config={"answer": answer})
    name_graphs(nlp, nlp.pipe_names).add_pipe("sdp_voter", config=config)
    return nlp


def examples(nlp, text=TEXT):
    return [Example(nlp.make_doc(text), sentence_to_doc(nlp.vocab, Sentence(TEXT.split(), RIGHT)))]


def test_it_votes_without_training_and_keeps_the_members_graphs():
    nlp = pipeline("right wrong wrong")
    nlp.initialize()
    for doc in [
        nlp(TEXT),
        *nlp.pipe([TEXT] * 3, batch_size=2),
        pickle.loads(pickle.dumps(nlp))(TEXT),
    ]:
        assert (doc._.sem_graph, doc._.sem_graphs["a"]) == (WRONG, RIGHT)
        assert [edge.score for edge in doc._.sem_graph.edges] == pytest.approx([2 / 3, 1])
    assert nlp("")._.sem_graph == SemGraph()


def test_given_settings():
    nlp = pipeline("right wrong wrong", weights={"b": 1, "c": 1, "a": 3}, graph_key="voted")
    assert nlp(TEXT)._.sem_graphs["voted"] == RIGHT
    assert nlp.evaluate(examples(nlp))["sdp_lf"] == 1
    assert (
        pipeline("wrong right wrong", members=["b", "c"], method="blend")(TEXT)._.sem_graph == RIGHT
    )


def test_components_say_whether_they_abstain():
    assert pipeline("wrong right rules", threshold=0.7)(TEXT)._.sem_graph.tops == [1]
    assert pipeline("wrong right rules", threshold=0.7, abstaining=[])(TEXT)._.sem_graph.tops == []


@pytest.mark.parametrize("text", [TEXT, "\nDogs  chase cats"])
def test_tuned_settings_are_saved(tmp_path, text):
    nlp = pipeline("wrong wrong right")
    given = examples(nlp, text)
    nlp.initialize(lambda: given)
    assert not given[0].predicted._.sem_graphs
    nlp.to_disk(tmp_path)
    copy = pipeline("wrong wrong right").from_bytes(nlp.to_bytes())
    for each in (nlp, copy, spacy.load(tmp_path)):
        assert each(TEXT)._.sem_graph == RIGHT

    def reload(**settings):
        return spacy.load(tmp_path, config={"components": {"sdp_voter": settings}})

    assert reload(threshold=0.99).get_pipe("sdp_voter").voter.threshold == 0.99
    with pytest.raises(ModelError, match="Initialize it again"):
        reload(members=["a", "b"])(TEXT)


def test_members_with_random_weights_are_not_weighed():
    nlp = pipeline("right")
    nlp.add_pipe("sdp_graph", before="sdp_voter", config={"graph_key": "new", "min_label_count": 1})
    sentence = Sentence(list("abcdefghijklmnopqrstuvwxyz"), RIGHT)
    reference = sentence_to_doc(nlp.vocab, sentence)
    labels = [(i, i + 1, str(i)) for i in range(25)]
    reference._.sem_graph = SemGraph(labels)
    with pytest.warns(UserWarning, match="'sdp_graph' has not been trained"):
        nlp.initialize(lambda: [Example(nlp.make_doc(reference.text), reference)])
    assert nlp.get_pipe("sdp_voter").voter.weights is None


def test_errors():
    with pytest.raises(SdpError, match=r"misses its member 'x': the Doc has the graphs \['a'\]"):
        pipeline("right", members=["a", "x"])(TEXT)
    with pytest.raises(SdpError, match="misses its member 'b'"):
        list(pipeline("right wrong").pipe([TEXT], disable=["b"]))
    with pytest.raises(SdpError, match="its own `graph_key`"):
        pipeline("right")(TEXT)
    with pytest.raises(SdpError, match="has weights for"):
        pipeline("right wrong", members=["a", "b"], weights={"a": 1})
    with pytest.raises(SdpError, match="'x' is not a component"):
        name_graphs(pipeline("right"), ["x"])
    nlp = pipeline("right wrong")
    with pytest.raises(SdpError, match="has a gold graph"):
        nlp.initialize(lambda: [Example(nlp.make_doc(TEXT), nlp.make_doc(TEXT))])
