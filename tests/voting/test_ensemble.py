"""Real components: assembling an ensemble from saved members, and relabelling."""

from pathlib import Path

import pytest
import spacy
from spacy.cli import app
from typer.testing import CliRunner

from spacy_sdp import SemGraph, formats
from spacy_sdp.cli.main import main
from spacy_sdp.graph import Sentence
from spacy_sdp.training.corpus import make_corpus

CONFIG = Path(__file__).parents[2] / "configs" / "ensemble.cfg"
MEMBERS = ["graph", "biaffine", "transition"]
TEXTS = ["Dogs chase cats", "Cats eat fish", "Birds like seeds"]
GRAPH = SemGraph([(1, 0, "ARG1"), (1, 2, "ARG2")], [1])


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    path = tmp_path_factory.mktemp("corpus") / "dev.sdp"
    formats.write([Sentence(text.split(), GRAPH) for text in TEXTS * 5], path)
    return path


@pytest.fixture(scope="module")
def members(corpus):
    return {name: train([f"sdp_{name}"], corpus) for name in MEMBERS}


def train(factories, corpus):
    spacy.util.fix_random_seed(0)
    nlp = spacy.blank("en")
    for factory in factories:
        nlp.add_pipe(factory)
    examples = list(make_corpus(corpus)(nlp))
    optimizer = nlp.initialize(lambda: examples)
    for _ in range(12):
        nlp.update(examples, sgd=optimizer)
    return nlp


@pytest.mark.parametrize("senses", [True, False])
@pytest.mark.slow
def test_sourced_members_get_their_own_graphs(members, corpus, tmp_path, senses):
    arguments = ["assemble", CONFIG, tmp_path / "ensemble", "--paths.dev", corpus]
    for name in MEMBERS:
        members[name].to_disk(tmp_path / name)
        arguments += [f"--paths.{name}", tmp_path / name]
    if not senses:
        arguments += ["--nlp.pipeline", '["graph","biaffine","transition","sdp_voter"]']
        arguments += [
            "--corpora.dev.gold_columns",
            '["tags"]',
            "--components.sdp_voter.method",
            "blend",
        ]
    result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    for name in MEMBERS:
        (tmp_path / name).rename(tmp_path / f"moved-{name}")

    nlp = spacy.load(tmp_path / "ensemble")
    doc = nlp(TEXTS[0])
    assert set(doc._.sem_graphs) == {*MEMBERS, "main"}
    for name in MEMBERS:
        assert doc._.sem_graphs[name] == members[name](TEXTS[0])._.sem_graph
    assert nlp.get_pipe("sdp_voter").voter.is_settled
    assert doc._.sem_graph.replace(senses={}) == GRAPH
    assert bool(doc._.sem_graph.senses) == senses


@pytest.mark.slow
def test_relabelling_changes_labels_and_keeps_the_voted_edges(corpus, tmp_path):
    train(["sdp_graph", "sdp_labeler"], corpus).to_disk(tmp_path / "model")
    system, output = str(tmp_path / "system.sdp"), str(tmp_path / "out.sdp")
    formats.write([Sentence(TEXTS[0].split(), SemGraph([(1, 2, "wrong")], [0]))], system)
    assert main(["vote", system, system, "-o", output, "--relabel", str(tmp_path / "model")]) == 0
    assert [s.graph for s in formats.read(output)] == [SemGraph([(1, 2, "ARG2")], [0])]
