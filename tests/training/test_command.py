"""`spacy-sdp train`, as a user calls it."""

from dataclasses import replace
from pathlib import Path

import pytest
import spacy
from spacy.tokens import Doc
from spacy.util import load_config_from_str

from spacy_sdp import Edge, formats
from spacy_sdp.cli.main import main
from spacy_sdp.doc.sentences import sentence_to_doc
from spacy_sdp.scoring import score_sentences
from spacy_sdp.training import output, recipes, run
from spacy_sdp.training.treebank import hold_out

SAMPLE = Path(__file__).parents[2] / "assets" / "sample"
SMALL = ["--components.sdp_graph.model.tok2vec.width", "24"]
TWO_STEPS = ["--training.max_steps", "2"]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    formats.write(formats.read(SAMPLE / "dev.sdp"), "small.sdp")


def train(*arguments):
    return main(["train", "small.sdp", "-o", "my model", *map(str, arguments)])


def relabelled(path):
    sentences = list(formats.read("small.sdp"))
    for sentence in sentences:
        edges = [Edge(e.head, e.dep, e.label.replace("BV", "det")) for e in sentence.graph.edges]
        sentence.graph = sentence.graph.replace(edges=edges)
    formats.write(sentences, path)


def labels_in(model, text="The dog slept."):
    return {edge.label for edge in spacy.load(model)(text)._.sem_graph.edges}


@pytest.mark.slow
def test_it_trains_a_pipeline_with_senses_that_can_be_fine_tuned(capsys):
    arguments = ["--lang", "xx", "-o", "first", "--epochs", "8", *SMALL]
    assert main(["train", str(SAMPLE / "train.sdp"), *arguments]) == 0
    printed = capsys.readouterr().out
    nlp = spacy.load("first")
    assert nlp.meta["performance"]["sdp_lf"] > 0.5
    assert f"LF {100 * nlp.meta['performance']['sdp_lf']:.2f}" in printed
    assert "spacy-sdp parse FILE --model first" in printed
    assert nlp("The dog slept.")._.sem_graph.senses and not Path("first", output.WORK).exists()
    relabelled("small.sdp")
    assert train("--base", "first", "--epochs", 15) == 0
    assert "det" in labels_in("my model")


@pytest.mark.parametrize("base", ["fast", "accurate"])
@pytest.mark.slow
def test_bundled_weights_learn_a_new_label(base, request):
    if base == "accurate":
        pytest.importorskip("peft", reason="needs the extra `transformers`")
        request.getfixturevalue("from_hub")("FacebookAI/roberta-base")
    relabelled("small.sdp")
    steps = {"fast": 50, "accurate": 25}[base]
    short = ["--training.max_steps", steps, "--training.batcher.words", 30]
    # One held-out sentence would pick the best checkpoint by chance.
    assert train("--base", base, "--dev", "small.sdp", *short) == 0
    assert labels_in("my model") == {"det", "ARG1"}


def test_a_folder_that_it_did_not_make_is_left_alone(capsys):
    Path("my model").mkdir()
    Path("my model/config.cfg").write_text("mine")
    assert train("--lang", "en", *TWO_STEPS) == 1
    assert "did not make it" in capsys.readouterr().err
    assert [path.read_text() for path in Path("my model").iterdir()] == ["mine"]


@pytest.mark.slow
def test_its_own_folder_is_replaced_but_for_the_users_files():
    assert train("--lang", "en", *TWO_STEPS) == 0
    Path("my model/notes.txt").write_text("mine")
    assert train("--lang", "en", "--system", "biaffine", *TWO_STEPS) == 0
    assert spacy.load("my model").pipe_names == ["sdp_biaffine", "sdp_senses"]
    assert Path("my model/notes.txt").exists() and not Path("my model/sdp_graph").exists()


@pytest.mark.slow
def test_an_interrupted_system_goes_on_after_its_finished_members(monkeypatch, capsys):
    started, real = [], run.train

    def interrupted_once(config, folder, **options):
        started.append(folder.name)
        if len(started) == 2:
            raise KeyboardInterrupt
        return real(config, folder, **options)

    monkeypatch.setattr(run, "train", interrupted_once)
    command = ["--lang", "en", "--system", "ict", "--dev", "small.sdp"]
    assert train(*command) == 130
    assert train("--lang", "en") == 1 and "unfinished run" in capsys.readouterr().err
    assert train(*command) == 0
    assert started == ["ict-standard", "ict-eager", "ict-eager", "ict-beam", "labeler"]
    assert_has_learnt_the_file(members=3, lf=42, senses=95)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("system", "members", "lf", "senses"),
    [
        ("peking", 18, 90, 65),  # Its labeler calls a rare sense unknown.
        ("riga", 5, 80, 95),
        ("copenhagen:packing", 0, 80, 95),
        ("ihs", 0, 90, 95),
    ],
)
def test_each_papers_system_is_one_command(system, members, lf, senses):
    owner = {"peking": "weighted", "riga": "distance"}.get(system, "sdp_graph")
    width = [] if system == "ihs" else [f"--components.{owner}.model.tok2vec.width", "24"]
    # Eighteen heads need longer to fit one narrow encoder.
    epochs = ["--epochs", 14 if system == "peking" else 8]
    assert train("--lang", "en", "--system", system, "--dev", "small.sdp", *epochs, *width) == 0
    assert_has_learnt_the_file(members, lf, senses)


def assert_has_learnt_the_file(members, lf, senses):
    assert main(["parse", "small.sdp", "--model", "my model", "-o", "out.sdp"]) == 0
    scores = score_sentences(formats.read("small.sdp"), formats.read("out.sdp"))
    assert scores["LF"] > lf and scores["sense_acc"] > senses
    nlp = spacy.load("my model")
    doc = nlp(
        sentence_to_doc(nlp.vocab, replace(next(iter(formats.read("small.sdp"))), graph=None))
    )
    assert len(doc._.sem_graphs) == 1 + members


def test_a_pretrained_encoder_follows_epochs(small_transformer, capsys):
    command = ["--lang", "no", "--encoder", small_transformer, "--epochs", 0.4]
    assert train(*command, "--print-config") == 0
    config = load_config_from_str(capsys.readouterr().out)
    assert (config["training"]["max_steps"], config["nlp"]["lang"]) == (4, "nb")
    assert not Path("my model").exists()
    assert train(*command) == 0
    assert spacy.load("my model").get_pipe("sdp_graph").model.get_ref("encoder").shims


def test_a_system_that_reads_tags_still_does_with_a_pretrained_encoder(small_transformer):
    system = ["--system", "copenhagen", "--encoder", small_transformer]
    assert train("--lang", "en", *system, *TWO_STEPS) == 0
    nlp = spacy.load("my model")
    model, words = nlp.get_pipe("sdp_graph").model, ["Dogs", "bark"]
    docs = [Doc(nlp.vocab, words, tags=[tag, tag], lemmas=words) for tag in ("NN", "DT")]
    assert any(node.shims for node in model.walk())
    assert (model.predict(docs[:1]) != model.predict(docs[1:])).any()


@pytest.mark.parametrize(("depth", "kept", "frozen"), [(6, 6, 0), (12, 10, 2), (24, 20, 4)])
@pytest.mark.slow
def test_a_deep_encoder_is_spared_its_outer_layers(depth, kept, frozen, capsys):
    transformers = pytest.importorskip("transformers", reason="needs the extra `transformers`")
    transformers.BertConfig(num_hidden_layers=depth).save_pretrained("encoder")
    assert train("--lang", "en", "--encoder", "encoder", "--print-config") == 0
    model = load_config_from_str(capsys.readouterr().out)["components"]["sdp_graph"]["model"]
    assert (model["tok2vec"]["layers"], model["tok2vec"]["frozen_layers"]) == (kept, frozen)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "--lang"),
        (["--lang", "qq"], "no language 'qq'"),
        (["--lang", "en", "--system", "best"], "Choose from"),
        (["--lang", "en", "--epoch", "3"], "no option --epoch"),
        (["--lang", "en", "--trainig.dropout", "0.1"], "no setting"),
        (["--lang", "en", "--training.dropuot", "0.1"], "dropuot"),
        (["--lang", "en", "--system", "ihs", "--encoder", "x"], "has none"),
        (["--lang", "en", "--system", "entities"], "reads CorefUD files"),
        (["--lang", "fi", "--base", "fast"], "language 'en'"),
        (["--base", "nowhere"], "pipeline's folder"),
    ],
)
def test_mistakes_get_a_message(arguments, message, capsys):
    assert train(*arguments) == 1
    assert message in capsys.readouterr().err


def test_a_file_without_graphs_is_named(capsys):
    formats.write([replace(s, graph=None) for s in formats.read("small.sdp")], "plain.spacy")
    assert main(["train", "plain.spacy", "--lang", "en", "-o", "model"]) == 1
    assert "plain.spacy: sentence" in capsys.readouterr().err and not Path("model").exists()


def test_the_held_out_part_is_not_trained_on():
    sentences = list(formats.read(SAMPLE / "train.sdp"))
    kept, held = ({sentence.id for sentence in part} for part in hold_out(sentences))
    assert len(held) == len(sentences) // 10 and len(kept | held) == len(sentences) > len(kept)


def test_small_corpora_get_more_epochs_and_more_regularisation():
    sentences = list(formats.read(SAMPLE / "train.sdp"))
    small, large = (recipes.settings_for(sentences * n, "en") for n in (1, 2000))
    assert small.epochs > large.epochs and small.dropout > large.dropout
