import pytest
import spacy
import tiny
from spacy.matcher import Matcher

from benchmarks.roles import scores


def pipeline():
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_graph")
    nlp.add_pipe("sdp_roles")
    return nlp


@pytest.fixture(scope="module")
def nlp():
    return pipeline()


def roles(doc):
    graph = doc._.sem_graphs["propbank"]
    return {(graph.senses[e.head], e.label, doc[e.dep].text) for e in graph.edges}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ann sold the firm in 1994.", ["sell.01 ARG0 Ann", "sell.01 ARGM-TMP 1994"]),
        ("We regret Acme's purchase of the mill.", ["purchase.01 ARG1 mill"]),
        ("They saw the demolition of the bridge.", ["demolish.01 ARG1 bridge"]),
        ("She is afraid of dogs.", ["fear.01 ARG0 She"]),
        ("Bo sang a song.", ["sing.01 ARG0 Bo"]),
    ],
)
def test_verbs_nouns_and_adjectives_have_roles(nlp, text, expected):
    assert roles(nlp(text)) >= {tuple(role.split()) for role in expected}


def test_lemma_patterns_work_whatever_the_case(nlp):
    matcher = Matcher(nlp.vocab)
    matcher.add("buying", [[{"LEMMA": "buy", "POS": "VERB"}]])
    doc = nlp("Ann bought mice. BO IS BUYING CATS. It was a good buy.")
    assert [doc[start].text for _, start, _ in matcher(doc)] == ["bought", "BUYING"]


def test_what_happened_outranks_what_was_only_planned(nlp):
    done, planned = (nlp(f"Ann {words} the firm.")[-4] for words in ("sold", "hopes to sell"))
    assert done._.sem_happened > 0.75 > 0.5 > planned._.sem_happened


@pytest.mark.slow
def test_after_another_parser_it_brings_its_own_encoder(nlp, tmp_path):
    other = spacy.blank("en")
    other.add_pipe("sdp_graph", source=tiny.trained("sdp_graph"))
    other.add_pipe("sdp_roles")
    text = "Ann sold the firm that she had founded."
    with pytest.warns(UserWarning, match="runs the bundled one as well"):
        assert roles(other(text)) == roles(nlp(text)) != set()
    other.to_disk(tmp_path)
    assert roles(spacy.load(tmp_path)(text)) == roles(nlp(text))


def test_accuracy_on_the_dev_sentences(sdp_data):
    found = scores("fast")
    floors = {"roles_f": 80.2, "roles_noun_f": 65, "roleset_acc": 88, "pos_acc": 96.7}
    floors |= {"lemma_acc": 97.4, "happened_r": 80.5}
    assert {name: found[name] for name in floors if 100 * found[name] < floors[name]} == {}
