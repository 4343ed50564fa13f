import tarfile

import numpy as np
import pytest
from gradients import check_gradients, to_float64
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_sdp import FormatError, SemGraph
from spacy_sdp.doc.segments import Segment
from spacy_sdp.ml.batch import Batch
from spacy_sdp.roles import tasks
from spacy_sdp.roles.analysis import Analysis
from spacy_sdp.roles.frame_files import Alias, read_aliases
from spacy_sdp.roles.lemmas import Lemmatiser
from spacy_sdp.roles.lexicon import learn_lexicon
from spacy_sdp.roles.measures import measure
from spacy_sdp.roles.network import Classes, RoleScorer, initialize
from spacy_sdp.training.role_corpus import skeleton_graph


def analysis(text, edges=(), senses=None, happened=None):
    words, pos, lemmas = map(list, zip(*(word.split("/") for word in text.split())))
    graph = None if edges is None else SemGraph(edges, (), senses)
    types = ["person" if tag == "PROPN" else "O" for tag in pos]
    return Analysis(words, graph, pos, [tag[:2] for tag in pos], lemmas, happened or {}, types)


SOLD = analysis(
    "Ann/PROPN/Ann sold/VERB/sell it/PRON/it",
    [(1, 0, "ARG0"), (1, 2, "ARG1", 0.7)],
    {1: "sell.01"},
    {1: 0.9},
)
SELLS = analysis("It/PRON/it sells/VERB/sell", [(1, 0, "ARG1")], {1: "sell.02"}, {1: 0.4})
TAGS_ONLY = analysis("Bo/PROPN/Bo left/VERB/leave", None)

FRAMES = """<frameset><predicate lemma="seize">
<roleset id="seize.02" name="jam"><aliases><alias pos="v">seize_up</alias></aliases></roleset>
<roleset id="seize.01" name="take"><aliases>
  <alias pos="v">seize</alias> <alias pos="n">seizure</alias> <alias pos="l">make_seizure</alias>
</aliases><example></rel></roleset>
<roleset id="seizure.01" name="fit"><aliases><alias pos="n">seizure</alias></aliases></roleset>
<roleset id="sing.01"><alias pos="v">sing</alias><rel relloc="1">sang</rel></roleset>
</predicate></frameset>"""


@pytest.mark.parametrize("depth", [0, 2])
def test_gradients_equal_finite_differences(depth):
    rng, corpus = np.random.default_rng(0), [SOLD, TAGS_ONLY, SELLS]
    lexicon = learn_lexicon(corpus * 3)
    model = RoleScorer(None, 5, 3, depth, 3, 3, 6, 2, embed_width=0)
    sizes = (lexicon.edge_labels, lexicon.tags, lexicon.types, lexicon.rolesets)
    batch = Batch([], [Segment(None, list(range(len(each))), each.words) for each in corpus])
    initialize(model, 4, Classes(*map(len, sizes)), batch)
    to_float64(model, rng)
    targets = [tasks.make_targets(lexicon, each) for each in corpus]
    vectors = rng.normal(size=(7, 4))
    check_gradients(model, vectors, lambda: tasks.learn(model, vectors, batch, targets), rng)


@pytest.mark.parametrize("packed", [False, True])
def test_frame_files_lead_a_noun_to_its_verb_even_if_they_are_bad_xml(tmp_path, packed):
    path = tmp_path / "frames"
    path.mkdir()
    (path / "seize.xml").write_text(FRAMES)
    if packed:
        with tarfile.open(path := tmp_path / "frames.tar.gz", "w:gz") as archive:
            archive.add(tmp_path / "frames", "frames")
    aliases = read_aliases(path)
    assert Alias("seizure", "NOUN", "seizure.01", False) in aliases
    lexicon = learn_lexicon([SOLD, SELLS], aliases)
    assert lexicon.entry_of("seizure", "NOUN", "NO").rolesets == ["seize.01"]
    assert lexicon.entry_of("seize", "VERB", "VE").rolesets == ["seize.01"]
    assert lexicon.entry_of("sell", "VERB", "VE").rolesets == ["sell.01", "sell.02"]
    assert lexicon.entry_of("blorp", "VERB", "VE").rolesets == ["blorp.01"]
    assert lexicon.entry("Sang", lexicon.tag_number["VERB", "VE"])[:2] == ("sing", ["sing.01"])
    assert lexicon.entry_of("table", "NOUN", "NO").rolesets == []


def test_a_folder_without_frame_files_is_refused(tmp_path):
    for path in (tmp_path, tmp_path / "missing"):
        with pytest.raises(FormatError, match=path.name):
            read_aliases(path)


def test_unknown_words_get_lemmas_by_their_endings():
    past = "walked/walk talked/talk parked/park baked/bake raked/rake faked/fake kicked/kick"
    past += " tried/try cried/cry dried/dry went/go"
    examples = [(word, "VBD", lemma) for word, lemma in (pair.split("/") for pair in past.split())]
    lemmatiser = Lemmatiser.learn([*examples, ("Oslo", "NNP", "Oslo"), ("Went", "VBD", "go")])
    found = [lemmatiser.lemma(word, "VBD") for word in ("Went", "fried", "waked", "Barked")]
    assert found == ["go", "fry", "wake", "bark"]
    assert lemmatiser.lemma("poked", "VBD", frozenset(["poke"])) == "poke"
    assert lemmatiser.lemma("drank", "VBD", frozenset(["drink"])) == "drink"
    assert lemmatiser.lemma("McKay", "NNP") == "McKay"


@settings(max_examples=50, derandomize=True, deadline=None)
@given(st.permutations([0, 1, 2, -1]))
def test_moving_words_and_moving_them_back_changes_nothing(order):
    moved = SOLD.moved(["?" if i < 0 else SOLD.words[i] for i in order], order)
    assert moved.happened == {order.index(1): 0.9} and moved.pos[order.index(-1)] == ""
    assert moved.moved(SOLD.words, [order.index(i) for i in range(3)]) == SOLD
    assert Analysis.from_data(moved.to_data()) == moved


def test_scores_equal_those_counted_by_hand():
    wrong = analysis(
        "Ann/NOUN/ann sold/VERB/sell it/PRON/it",
        [(1, 0, "ARG0"), (1, 2, "ARG2"), (0, 2, "ARG1")],
        {1: "sell.02"},
        {1: 0.1},
    )
    scores = measure([(SOLD, wrong), (SELLS, SELLS)])
    assert [scores[f"roles_{name}"] for name in ("p", "r", "f", "verb_f", "noun_f")] == [
        *(2 / 4, 2 / 3, 4 / 7, 4 / 6),
        None,
    ]
    assert (scores["roleset_acc"], scores["pos_acc"], scores["lemma_acc"]) == (0.5, 0.8, 0.8)
    assert scores["happened_r"] == pytest.approx(-1)


def test_a_span_of_a_skeleton_becomes_an_edge_to_its_head():
    # The old mill that was sold
    cells = [("-", "(ARG1*"), ("-", "*"), ("-", "*)"), ("-", "(R-ARG1*)")]
    cells += [("be.03", "*"), ("sell.01", "(V*)")]
    skeleton = [[*"1234567", roleset, "(ARG2*)", role] for roleset, role in cells]
    pos = ["DET", "ADJ", "NOUN", "PRON", "AUX", "VERB"]
    graph = skeleton_graph(skeleton, [2, 2, -1, 5, 5, 2], pos)
    assert graph == SemGraph([(5, 2, "ARG1")], (), {5: "sell.01"})
