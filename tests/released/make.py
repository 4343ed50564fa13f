"""Saves a small pipeline for each component, and a DocBin, with the results that they give.

Run it once for each release: python tests/released/make.py [FOLDER]
"""

import re
import shutil
import sys
from pathlib import Path

import spacy
import srsly
from spacy.tokens import DocBin, Span
from thinc.api import Adam, fix_random_seed

sys.path[:0] = map(str, Path(__file__).parents[1:3])

import tiny  # noqa: E402
from annotations import happened, names_and_tags  # noqa: E402

from scripts.examples import names_in, pages  # noqa: E402
from spacy_sdp import SemGraph, Sentence  # noqa: E402
from spacy_sdp.doc.sentences import sentence_to_doc  # noqa: E402

TEXT = "Mary wants to sing. The dog chased Bo. Rain fell."
LOG_LINEAR = {"model": {"@architectures": "spacy_sdp.LogLinearScorer.v1", "min_count": 1}}
PERCEPTRON = {"learner": {"@misc": "spacy_sdp.Perceptron.v1", "min_count": 1}}
STORY = "Ann Berg founded Acme in 1994. She did not sell the firm."
ROLE_WIDTHS = ("width", "lstm", "edge", "label", "word", "roleset", "embed")
FOLLOWERS = {
    "sdp_roles": {name if name == "width" else f"{name}_width": 12 for name in ROLE_WIDTHS},
    "sdp_entities": {f"{name}_width": 12 for name in ("mention", "link", "pair", "word")},
}


def blank():
    # A language without tokenizer exceptions keeps the files small.
    nlp = spacy.blank("xx")
    nlp.tokenizer = spacy.tokenizer.Tokenizer(nlp.vocab, suffix_search=FULL_STOP.search)
    return nlp


FULL_STOP = spacy.util.compile_suffix_regex([r"\."])


def pipelines():
    for factory in tiny.PARSERS:
        nlp = blank()
        tiny.add_parser(nlp, factory)
        yield factory, tiny.train(nlp)
    nlp = blank()
    joint = {"@architectures": "spacy_sdp.TreeAndEdgeScorer.v1", "tok2vec": tiny.ENCODER}
    widths = ("arc_width", "label_width", "edge_width", "edge_label_width", "sense_width")
    model = {**joint, **dict.fromkeys(widths, 16)}
    nlp.add_pipe("sdp_graph", config={"model": model, "min_label_count": 1, "normalise": True})
    yield "sdp_graph-joint", tiny.train(nlp, data=tiny.examples(nlp) * 3)
    nlp = blank()
    tiny.add_parser(nlp, "sdp_graph", graph_key="tree", reverse=True)
    tiny.add_parser(nlp, "sdp_transition", {"@architectures": "spacy_sdp.SharedEncoder.v1"})
    yield "sdp_transition-shared", tiny.train(nlp)
    for name, parts in {
        "sdp_transition-log-linear": [("sdp_transition", LOG_LINEAR)],
        "sdp_labeler": [("sdp_transition", LOG_LINEAR), ("sdp_labeler", {"min_count": 1})],
        "sdp_senses": [("sdp_senses", {})],
        "sdp_senses-perceptron": [("sdp_senses", PERCEPTRON)],
        "sdp_rules": [("sdp_rules", {"min_ratio": 0.5})],
        "sdp_voter": [
            ("sdp_rules", {"min_ratio": 0.5, "graph_key": "rules"}),
            ("sdp_transition", {**LOG_LINEAR, "graph_key": "parser"}),
            ("sdp_voter", {}),
        ],
    }.items():
        nlp = blank()
        for factory, config in parts:
            nlp.add_pipe(factory, config=config)
        yield name, tiny.train(nlp, steps=10, data=tiny.examples(nlp) * 8)
    for factory, model in FOLLOWERS.items():
        yield factory, follower(factory, model)
    nlp = follower("sdp_roles", FOLLOWERS["sdp_roles"])
    nlp.add_pipe("sdp_events", config={"examples": {"fall": ["[Rain](what) fell."]}})
    yield "sdp_events", nlp


def follower(factory, model):
    """A parser, and a component that has learnt on its vectors."""
    nlp = blank()
    tiny.add_parser(nlp, "sdp_graph")
    examples = tiny.examples(tiny.train(nlp))
    for reference in (example.reference for example in examples):
        graph = reference._.sem_graph
        roles = [edge for edge in graph.edges if edge.label.startswith("ARG")]
        senses = {edge.head: f"{reference[edge.head].lower_}.01" for edge in roles}
        reference._.sem_graphs["propbank"] = SemGraph(roles, (), senses)
        for token in reference:
            token.pos_, token.lemma_ = "VERB" if token.i in senses else "X", token.lower_
        for number, i in enumerate({edge.dep for edge in roles} - set(senses), 1):
            reference.spans[f"coref_clusters_{number}"] = [Span(reference, i, i + 1, "thing")]
    fix_random_seed(0)
    component, optimizer = nlp.add_pipe(factory, config={"model": model}), Adam(0.02)
    component.initialize(lambda: examples * 3, nlp=nlp)
    for _ in range(60):
        component.update(examples, sgd=optimizer)
    return nlp


def describe(doc):
    graphs = {key: graph.to_json() for key, graph in doc._.sem_graphs.items()}
    return {"graphs": graphs, "happened": happened(doc), **names_and_tags(doc)}


def main():
    here = Path(__file__).parent
    version = re.search(
        r'^version = "(.*)"', (here.parents[1] / "pyproject.toml").read_text(), re.M
    )
    folder = Path(sys.argv[1]) if sys.argv[1:] else here / version[1]
    folder.mkdir()
    try:
        save_all(folder)
    except BaseException:
        shutil.rmtree(folder)
        raise


def save_all(folder):
    names = {name for page in pages() for name in names_in(page.read_text("utf-8"))}
    (folder / "names.txt").write_text("".join(f"{name}\n" for name in sorted(names)))
    expected, followed = {}, {}
    for name, nlp in pipelines():
        nlp.to_disk(folder / name)
        doc = spacy.load(folder / name)(TEXT)
        expected[name] = doc._.sem_graph.to_json()
        if name in FOLLOWERS:
            followed[name] = describe(doc)

    english = spacy.blank("en")
    for factory in ("sdp_graph", *FOLLOWERS):
        english.add_pipe(factory)
    story = english(STORY)
    DocBin(docs=[story], store_user_data=True).to_disk(folder / "story.spacy")
    srsly.write_json(folder / "followers.json", {"pipelines": followed, "story": describe(story)})

    nlp = blank()
    graph = tiny.GOLD["Rain fell ."]
    sentence = Sentence(["Rain", "fell", "."], graph, "s1", extras={"sdp": {"version": 2014}})
    doc = sentence_to_doc(nlp.vocab, sentence)
    doc._.sem_graphs["other"] = graph.replace(edges=[(0, 1, "x", 0.5), (1, 0, "y", 0.25)])
    DocBin(docs=[doc], store_user_data=True).to_disk(folder / "docs.spacy")
    graphs = {key: graph.to_json() for key, graph in doc._.sem_graphs.items()}
    docbin = {"graphs": graphs, "id": sentence.id, "extras": sentence.extras}
    srsly.write_json(folder / "expected.json", {"text": TEXT, "graphs": expected, "docbin": docbin})


if __name__ == "__main__":
    main()
