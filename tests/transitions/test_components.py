import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import fix_random_seed, load_config, load_model_from_config
from thinc.api import Adam

from spacy_sdp import SemGraph
from spacy_sdp.doc.storage import get_graph, set_graph
from spacy_sdp.errors import ModelError, SdpError

GRAPHS = {
    "Ann wants to sing": SemGraph([(1, 0, "ARG1"), (1, 3, "ARG2"), (3, 0, "ARG1")], [1]),
    "the dog saw cats": SemGraph([(0, 1, "BV"), (2, 1, "ARG1"), (2, 3, "ARG2")], [2]),
    "Bo shaves": SemGraph([(1, 0, "ARG1"), (1, 0, "ARG2")], [1]),
    "Hello": SemGraph([], [0]),
}
TREES = {
    "buy tea milk": SemGraph([(0, 1, "Pat"), (1, 2, "eCoo")], [0]),
    "old dogs sleep": SemGraph([(1, 0, "Desc"), (2, 1, "Agt")], [2]),
}
LOG_LINEAR = {"@architectures": "spacy_sdp.LogLinearScorer.v1", "min_count": 1, "epochs": 20}
NEURAL = {"tok2vec": {"width": 16, "depth": 1, "embed_width": 16, "word_dropout": 0.0}}
PROJECTIVE = {"@misc": "spacy_sdp.WeightedConversion.v1", "projective": True}


def system(name, **settings):
    return {"@misc": f"spacy_sdp.{name}System.v1", **settings}


def with_templates(name):
    return {**LOG_LINEAR, "templates": name}


def example(nlp, text, graph, **named):
    reference = nlp.make_doc(text)
    for key, each in {"main": graph, **named}.items():
        set_graph(reference, each, key)
    return Example(nlp.make_doc(text), reference)


def fit(nlp, examples, model=LOG_LINEAR):
    fix_random_seed(0)
    optimizer = nlp.initialize(lambda: examples * 2, sgd=Adam(0.01))
    for _ in range(60 if model is NEURAL else 1):
        nlp.update(examples, sgd=optimizer)
    return nlp


def trained(graphs, factory="sdp_transition", **config):
    nlp = spacy.blank("en")
    nlp.add_pipe(factory, config=config)
    return fit(nlp, [example(nlp, *pair) for pair in graphs.items()], config.get("model"))


def parses(nlp, texts):
    return {doc.text: get_graph(doc) for doc in nlp.pipe(texts)}


@pytest.mark.parametrize(
    "graphs, config",
    [
        (GRAPHS, {"model": NEURAL}),
        (GRAPHS, {"model": NEURAL, "system": system("List", reverse=True), "bootstrap_folds": 2}),
        (TREES, {"model": NEURAL, "system": system("MergingBeam")}),
        (GRAPHS, {"model": LOG_LINEAR, "bootstrap_folds": 3}),
        (GRAPHS, {"model": LOG_LINEAR, "system": system("TwoStack")}),
        (TREES, {"model": LOG_LINEAR, "system": system("ArcStandard", reverse=True)}),
        (TREES, {"model": LOG_LINEAR, "coordination_labels": ["eCoo"], "connect": True}),
        (TREES, {"model": with_templates("nivre-standard"), "system": system("ArcStandard")}),
        (TREES, {"model": with_templates("nivre-eager"), "system": system("ArcEager")}),
        (TREES, {"model": with_templates("huang-sagae"), "system": system("MergingBeam")}),
        (
            GRAPHS,
            {
                "model": LOG_LINEAR,
                "system": system("ArcEager"),
                "conversion": PROJECTIVE,
                "min_label_count": 1,
            },
        ),
    ],
)
@pytest.mark.slow
def test_a_parser_learns_its_corpus_and_keeps_it_when_saved(graphs, config):
    nlp = trained(graphs, **config)
    assert parses(nlp, graphs) == graphs
    loaded = load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())
    assert parses(loaded, graphs) == graphs
    assert all(0 < edge.score <= 1 for g in parses(loaded, graphs).values() for edge in g.edges)


@pytest.mark.parametrize("model", [NEURAL, LOG_LINEAR])
def test_a_corpus_without_edges_trains(model):
    graphs = {"Hello": SemGraph(), "Oh no": SemGraph()}
    assert parses(trained(graphs, model=model), [*graphs, ""]) == {**graphs, "": SemGraph()}


@pytest.mark.parametrize("model", [NEURAL, LOG_LINEAR])
def test_an_outside_graph_decides_what_the_words_cannot(model):
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_transition", config={"model": model, "outside_key": "hint"})
    pairs = [(SemGraph([(h, d, "ARG1")]), SemGraph([(h, d, "other")])) for h, d in [(0, 1), (1, 0)]]
    fit(nlp, [example(nlp, "fish fish", gold, hint=hint) for gold, hint in pairs], model)
    for gold, hint in pairs:
        doc = nlp.make_doc("fish fish")
        set_graph(doc, hint, "hint")
        assert get_graph(nlp(doc)) == gold
    with pytest.raises(SdpError, match="no graph 'hint'"):
        nlp("fish fish")


def test_a_frozen_earlier_component_gives_the_outside_graph_for_training():
    nlp = trained(TREES, model=LOG_LINEAR, graph_key="hint")
    names = ["sdp_transition"]
    nlp.config["training"].update(frozen_components=names, annotating_components=names)
    second = nlp.add_pipe(
        "sdp_transition", "second", config={"model": LOG_LINEAR, "outside_key": "hint"}
    )
    examples = [example(nlp, *pair) for pair in GRAPHS.items()]
    second.initialize(lambda: examples, nlp=nlp)
    assert parses(nlp, GRAPHS) == GRAPHS


@pytest.mark.parametrize(
    "config, message",
    [
        ({"bootstrap_folds": 1}, "bootstrap_folds"),
        ({"bootstrap_folds": 50}, "no 50 folds"),
        ({"outside_key": "main"}, "must differ"),
        ({"conversion": PROJECTIVE}, "tree system"),
        ({"system": system("ArcEager"), "conversion": {**PROJECTIVE, "projective": False}}, "proj"),
    ],
)
def test_settings_that_cannot_work_are_refused(config, message):
    with pytest.raises(SdpError, match=message):
        trained(TREES, model=LOG_LINEAR, **config)


@pytest.mark.parametrize("other", [system("List"), system("Swap", reverse=True)])
def test_weights_do_not_load_into_another_system(other):
    saved = trained(TREES, model=LOG_LINEAR).get_pipe("sdp_transition").to_bytes()
    config = {"model": LOG_LINEAR, "system": other}
    with pytest.raises(ModelError, match="trained with"):
        spacy.blank("en").add_pipe("sdp_transition", config=config).from_bytes(saved)


def test_weights_do_not_load_into_other_templates():
    saved = trained(TREES, model=LOG_LINEAR).get_pipe("sdp_transition").to_bytes()
    config = {"model": with_templates("huang-sagae")}
    with pytest.raises(ModelError, match="trained with"):
        spacy.blank("en").add_pipe("sdp_transition", config=config).from_bytes(saved)


def test_unknown_templates_are_refused():
    with pytest.raises(SdpError, match="rich, not 'nivre'"):
        trained(TREES, model=with_templates("nivre"))


def test_a_model_that_learnt_from_tags_warns_without_them():
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_transition", config={"model": LOG_LINEAR})
    tagged = Doc(nlp.vocab, ["Hello"], [False], tags=["UH"])
    fit(nlp, [Example(tagged, example(nlp, "Hello", GRAPHS["Hello"]).reference)])
    with pytest.warns(UserWarning, match="trained with TAG"):
        nlp("Hello")


@pytest.mark.parametrize("name", ["ihs", "ict-standard", "ict-eager", "ict-beam", "transition"])
@pytest.mark.slow
def test_the_configs_train(name, pytestconfig):
    config = load_config(pytestconfig.rootpath / "configs" / f"{name}.cfg", {"nlp.lang": "en"})
    nlp = load_model_from_config(config, auto_fill=True)
    fit(nlp, [example(nlp, *pair) for pair in TREES.items()] * 3)
    assert set(nlp.get_pipe("sdp_transition").labels) == {"Pat", "eCoo", "Desc", "Agt"}


def test_the_labeler_changes_only_labels_and_keeps_its_source():
    nlp = trained(GRAPHS, "sdp_labeler", source_key="vote", min_count=1, epochs=20)
    nlp = load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())
    doc = nlp.make_doc("Bo shaves .  the dog saw cats")
    inside = [(1, 0, "x", 0.5), (1, 0, "y"), (4, 5, "x"), (6, 5, "x"), (6, 7, "x")]
    source = SemGraph([*inside, (1, 6, "across")], [1, 6], {6: "v"})
    set_graph(doc, source, "vote")
    graph = get_graph(nlp(doc))
    labelled = [(1, 0, "ARG1"), (1, 0, "ARG2"), (4, 5, "BV"), (6, 5, "ARG1"), (6, 7, "ARG2")]
    assert graph == source.replace(edges=[*labelled, (1, 6, "across")])
    assert get_graph(doc, "vote") == source


def test_the_labeler_says_what_it_lacks():
    with pytest.raises(SdpError, match="no graph 'main'"):
        trained(GRAPHS, "sdp_labeler")("Hello")
    with pytest.raises(SdpError, match="no edges"):
        trained({"Hello": GRAPHS["Hello"]}, "sdp_labeler")
    with pytest.raises(ModelError, match="no weights"):
        spacy.blank("en").add_pipe("sdp_labeler")(Doc(spacy.blank("en").vocab))


def test_joined_buckets_parse_like_single_sentences(monkeypatch):
    nlp = trained(GRAPHS, model=NEURAL)
    monkeypatch.setattr("spacy_sdp.ml.encoder.BUCKET_WORDS", 10)
    texts = list(GRAPHS) * 30
    assert [get_graph(doc) for doc in nlp.pipe(texts)] == [GRAPHS[text] for text in texts]
