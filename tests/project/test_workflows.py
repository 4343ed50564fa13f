import re
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

import pytest
import spacy
import srsly
from spacy.cli.evaluate import evaluate

from scripts import assemble, corpora, train
from spacy_sdp import SdpError, SemGraph, Sentence, formats

ROOT = Path(__file__).parents[2]
SMALL = ["--training.max_steps", "2", "--training.eval_frequency", "2"]


def project_run(*arguments):
    command = [sys.executable, "-m", "spacy", "project", "run", *arguments]
    return subprocess.run(command, capture_output=True, text=True)


def run(script, monkeypatch, *arguments):
    monkeypatch.setattr(sys, "argv", ["script", *arguments])
    script.main()


@pytest.mark.slow
def test_the_demonstration_trains_a_model_that_parses(clone):
    trained = project_run("train")
    assert trained.returncode == 0, trained.stdout + trained.stderr
    assert "To train on a real corpus" in trained.stdout
    assert project_run("evaluate").returncode == 0
    scores = srsly.read_json("training/sample/graph/dev.scores.json")
    assert scores["LF"] > 85
    model = "training/sample/graph/model-best"
    doc = spacy.load(model)("Regulators, wary of the merger, declined to approve it.")
    edges = {(doc[e.head].text, e.label, doc[e.dep].text) for e in doc._.sem_graph.edges}
    assert {("declined", "ARG1", "Regulators"), ("approve", "ARG1", "Regulators")} <= edges
    formats.write(formats.read("assets/sample/dev.sdp"), "dev.spacy")
    assert evaluate(model, Path("dev.spacy"))["sdp_lf"] * 100 == pytest.approx(scores["LF"], abs=5)


@pytest.mark.slow
def test_one_command_makes_the_large_hybrid(clone):
    made = project_run("hybrid-large", ".", "--vars.epochs", "8")
    assert made.returncode == 0, made.stdout + made.stderr
    assert srsly.read_json("training/sample/ensemble-large/dev.scores.json")["LF"] > 60
    nlp = spacy.load("training/sample/ensemble-large/model-best")
    depths = [nlp.get_pipe_config(name)["model"]["tok2vec"]["depth"] for name in nlp.pipe_names[:3]]
    assert depths == [3, 2, 2]
    assert nlp.get_pipe("sdp_voter").voter.is_settled
    doc = nlp("The dog slept.")
    assert len(doc._.sem_graphs) == 4
    assert doc._.sem_graph.senses


@pytest.mark.parametrize(
    "arguments, message",
    [(["rules", "--deep"], "has none"), (["graph", "--longer", "0"], "above 0")],
)
def test_options_that_do_not_fit_are_refused(clone, monkeypatch, arguments, message):
    with pytest.raises(SdpError, match=message):
        run(train, monkeypatch, "sample", *arguments)


def test_a_missing_corpus_names_the_command_that_fetches_it(clone):
    with pytest.raises(SdpError, match="spacy project assets"):
        corpora.split_path("wsj", "train")
    assert not Path("corpus/wsj/train.sdp").exists()


@pytest.mark.slow
def test_own_files_with_spaces_in_their_names(clone):
    formats.write(formats.read("assets/sample/dev.sdp"), "my data.conllu")
    files = ["--vars.train", "my data.conllu", "--vars.dev", "my data.conllu"]
    own = ["--vars.corpus", "own", "--vars.lang", "xx", "--vars.epochs", "1", *files]
    trained = project_run("train", ".", *own)
    assert trained.returncode == 0, trained.stdout + trained.stderr
    assert spacy.load("training/own/graph/model-best").lang == "xx"


def test_the_official_sdp_split_has_section_20_as_dev(clone):
    Path("assets/sdp2015/2015").mkdir(parents=True)
    sentences = [Sentence(["Go"], SemGraph(tops=[0]), id) for id in ("21901001", "22001001")]
    formats.write(sentences, "assets/sdp2015/2015/en.dm.sdp")
    for split, sentence in zip(("train", "dev"), sentences):
        assert [s.id for s in formats.read(corpora.split_path("sdp2015-dm", split))] == [
            sentence.id
        ]


def test_held_out_sentences_are_never_trained_on(clone):
    Path("corpus/profiles").mkdir(parents=True)
    profiles = {"wsj00": ["20013001", "20014001"], "jh": ["1"], "wsj20": ["2"], "cb": ["3"]}
    for name, ids in profiles.items():
        Path("assets/redwoods", name).mkdir(parents=True)
        Path("assets/redwoods", name, "relations").touch()
        sentences = [Sentence(["Go"], SemGraph(tops=[0]), id) for id in ids]
        formats.write(sentences, f"corpus/profiles/{name}.sdp")
    for corpus, ids in [("redwoods", ["1", "20014001"]), ("wsj", ["20014001"])]:
        assert [s.id for s in formats.read(corpora.split_path(corpus, "train"))] == ids


@pytest.mark.slow
def test_the_hybrid_assembles_from_members_that_the_script_trained(clone, monkeypatch):
    for member in ("graph", "biaffine", "transition"):
        run(train, monkeypatch, "sample", member, *SMALL)
    with pytest.raises(SystemExit, match="^0$"):
        run(assemble, monkeypatch, "sample", "ensemble")
    doc = spacy.load("training/sample/ensemble/model-best")("The dog slept.")
    assert set(doc._.sem_graphs) == {"main", "graph", "biaffine", "transition"}


def test_every_registered_name_has_an_entry_point():
    source = "".join(path.read_text("utf-8") for path in (ROOT / "spacy_sdp").rglob("*.py"))
    registered = re.findall(
        r'@(thinc_)?(?:registry\.(\w+)|Language\.factory)\(\s*"([^"]+)"', source
    )
    points = [
        point for point in distribution("spacy-sdp").entry_points if "_scripts" not in point.group
    ]
    expected = {
        ((lib or "spacy_") + (group or "factories"), name) for lib, group, name in registered
    }
    assert {(point.group, point.name) for point in points} == expected
    assert all(callable(point.load()) for point in points)
