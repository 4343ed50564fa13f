import gzip
import io
import json
import os
import sys
from pathlib import Path

import pytest
import spacy

from spacy_sdp import SemGraph, Sentence, formats
from spacy_sdp.cli.main import main
from spacy_sdp.jobs.items import Text
from spacy_sdp.jobs.model import BatchParser, ModelSource
from spacy_sdp.training.corpus import make_corpus


@pytest.fixture
def parse(toy_options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: main(["parse", *arguments, *toy_options])


def feed(monkeypatch, text):
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(text.encode())))
    )


def summary(path):
    return [(sentence.id, " ".join(sentence.words)) for sentence in formats.read(path)]


def test_the_bundled_model_parses_standard_input(monkeypatch, capsys):
    feed(monkeypatch, "Mary wants to sing.\n")
    assert main(["parse", "-", "--to", "jsonl"]) == 0
    [sentence] = json.loads(capsys.readouterr().out)["sem_sentences"]
    graph = SemGraph.from_json(sentence)
    assert graph.edges == SemGraph([(1, 0, "ARG1"), (1, 3, "ARG2"), (3, 0, "ARG1")]).edges
    assert graph.senses[1].startswith("v")


def test_the_bundled_pipeline_cuts_glued_words():
    text = Text("1", "Ann didnot sell the timber.[12] It closed in 2019.It reopened.")
    [(_, sentences)] = BatchParser(ModelSource())([text])
    assert sentences[0].words[:7] == ["Ann", "did", "not", "sell", "the", "timber", "."]
    assert [sentence.words[0] for sentence in sentences] == ["Ann", "It", "It"]


def test_a_pipe_gets_sdp_and_no_remarks(parse, monkeypatch, capsys):
    feed(monkeypatch, "Ann sang.")
    assert parse("-") == 0
    out, err = capsys.readouterr()
    assert out.startswith("#SDP 2015\n#1\n1\tAnn\t_\t_\t+\t+\t") and err == ""


def test_a_terminal_gets_a_table_without_control_characters(parse, monkeypatch, capsys):
    feed(monkeypatch, "Ann \x1b]0 sang")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert parse("-") == 0
    out = capsys.readouterr().out
    assert out.startswith("Sentence 1\n#  Word") and "\\x1b" in out and "\x1b" not in out


def test_progress_shows_on_a_terminal(parse, monkeypatch, capsys):
    feed(monkeypatch, "Ann sang.")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert parse("-", "-o", "out.sdp") == 0
    assert "sentences/s" in capsys.readouterr().err


def test_folders_are_read_in_order_and_skipped_files_are_named(parse, tmp_path, capsys):
    (tmp_path / "in/b").mkdir(parents=True)
    (tmp_path / "in/a.TXT").write_text("Café open.\r\n\r\nIt is. We go.\r\n", "utf-16")
    (tmp_path / "in/b/c.txt.gz").write_bytes(gzip.compress(b"Bo left."))
    (tmp_path / "in/photo.png").write_bytes(b"\x89PNG\0")
    (tmp_path / "in/out.sdp").write_text("An earlier output.")
    assert parse("in", "-o", "in/out.sdp") == 0
    assert summary("in/out.sdp") == [
        ("in/a.TXT:1", "Café open ."),
        ("in/a.TXT:2.1", "It is ."),
        ("in/a.TXT:2.2", "We go ."),
        ("in/b/c.txt.gz:1", "Bo left ."),
    ]
    assert "skipping 2" in capsys.readouterr().err


def test_json_lines_keep_ids_fields_and_empty_texts(parse, tmp_path, capsys):
    records = [{"id": 7, "text": "Ann sang. Bo left.", "url": "x"}, {"id": "b", "text": " "}]
    records += [{"id": "c", "text": "Go\non."}, {"text": "Stop."}]
    (tmp_path / "in.jsonl").write_text("\n".join(map(json.dumps, records)))
    assert parse("in.jsonl", "-o", "out.jsonl") == 0
    found = [json.loads(line) for line in (tmp_path / "out.jsonl").read_text().splitlines()]
    assert [len(record.pop("sem_sentences")) for record in found] == [2, 0, 1, 1]
    assert found == [*records[:3], {"id": "4", "text": "Stop."}]

    assert parse("in.jsonl", "-o", "out.mrp") == 0
    assert [id for id, _ in summary("out.mrp")] == ["7.1", "7.2", "c", "4"]
    assert "texts without words: 1" in capsys.readouterr().err


def test_each_line_can_be_one_sentence(parse, monkeypatch):
    feed(monkeypatch, "Yahoo! Inc. rose. Really\nit fell\n")
    assert parse("-", "--unit", "sentence", "-o", "out.sdp") == 0
    first, second = formats.read("out.sdp")
    assert first.graph.tops == [0] and len(first) == 6 and second.words == ["it", "fell"]


def test_a_treebank_keeps_its_tokens_and_hides_its_graph(parse):
    words = ["New York-based", "firms", ".", "Don't", "#"]
    gold = Sentence(words, SemGraph([(1, 0, "ARG1")], [1], {1: "n"}), "s9", words, list("JN.V#"))
    formats.write([gold], "gold.sdp")
    assert parse("gold.sdp", "-o", "out.sdp") == 0
    gold.graph = SemGraph([(i, i + 1, "next") for i in range(4)], [0])
    assert list(formats.read("out.sdp")) == [gold]


def test_conllu_keeps_its_comments_and_columns(parse, monkeypatch, capsys):
    rows = "1\tAnn\tAnn\tPROPN\tNNP\tNumber=Sing\t2\tnsubj\t{}\tNote=x\n"
    rows += "2\tsang\tsing\tVERB\tVBD\t_\t0\troot\t{}\t_\n\n"
    head = "# newdoc\n# sent_id = a\n# text = Ann sang\n"
    feed(monkeypatch, head + rows.format("2:nsubj", "0:root"))
    assert parse("-") == 0
    assert capsys.readouterr().out == head + rows.format("0:root", "1:next")


@pytest.mark.parametrize(
    "name, content, message",
    [
        ("in.jsonl", b'{"text": "Fine."}\n{"text": "Cut', "in.jsonl, line 2: not JSON"),
        ("in.jsonl", b'{"text": "Fine."}\n{"body": "x"}', "line 2: expected an object with"),
        ("in.jsonl", b'{"text": "Fine."}\n[1]', "line 2: expected an object with"),
        ("in.jsonl", b'{"text": "\\ud83d"}', "line 1: unusable JSON"),
        ("in.txt", "咖啡馆今天开门了。".encode("gb18030"), "--encoding"),
    ],
)
@pytest.mark.slow
def test_bad_input_leaves_the_old_output(parse, tmp_path, capsys, name, content, message):
    (tmp_path / name).write_bytes(content)
    (tmp_path / "out.sdp").write_text("old")
    assert parse(name, "-o", "out.sdp") == 1
    assert message in capsys.readouterr().err
    assert (tmp_path / "out.sdp").read_text() == "old"
    assert sorted(os.listdir()) == [name, "out.sdp"]


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["in.txt", "absent.txt"], "absent.txt: No such file"),
        (["in.txt", "-o", "out.xyz"], "mrp, docbin, jsonl, table, conll09, up"),
        (["in.txt", "--model", "absent"], "Cannot load the pipeline absent"),
        (["in.txt", "--model", "blank"], "sets no semantic graph"),
        (["in.txt", "--engine", "ray"], "Name it with -o"),
        (["in.txt", "--shard-size", "5"], "need --engine ray"),
    ],
)
def test_bad_settings_are_explained(tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.txt").write_text("Ann sang.")
    if "blank" in arguments:
        spacy.blank("xx").to_disk("blank")
    assert main(["parse", *arguments]) == 1
    assert message in capsys.readouterr().err


def test_a_table_comes_back_as_records_and_a_folder_may_hold_other_data(parse, tmp_path, capsys):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/a.csv").write_text("key,said\nk1,It broke at once.\n")
    (tmp_path / "in/settings.json").write_text('{"retries": 3}')
    assert parse("in") == 0
    out, err = capsys.readouterr()
    assert json.loads(out).items() > {"id": "k1", "key": "k1", "said": "It broke at once."}.items()
    assert "skipping in/settings.json" in err


def test_colour_codes_are_no_words(parse, monkeypatch):
    feed(monkeypatch, "\x1b[1;32mAnn\x1b[0m sang")
    assert parse("-", "-o", "out.sdp") == 0 and summary("out.sdp") == [("1", "Ann sang")]


@pytest.mark.parametrize("head", ["0", "x"])
def test_only_the_words_of_conllu_must_be_readable(parse, monkeypatch, capsys, head):
    row = "{}\t{}\t_\t_\t_\t_\t{}\tdep\t{}\t_\n"
    rows = [row.format(1, "Ann", head, "PST.3SG|go"), row.format(2, " ", 1, "_")]
    feed(monkeypatch, "# text = Ann\n" + "".join(rows) + row.format(3, "left", 1, "9:x") + "\n")
    assert parse("-", "-o", "out.conllu") == 0
    [sentence] = formats.read("out.conllu")
    assert (sentence.words, sentence.graph) == (
        ["Ann", " ", "left"],
        SemGraph([(0, 2, "next")], [0]),
    )
    assert "warning: standard input, line 2" in capsys.readouterr().err


def test_mrp_names_the_framework_only_if_it_is_known(parse, tmp_path, capsys):
    def framework():
        return json.loads(capsys.readouterr().out).get("framework")

    (tmp_path / "in.mrp").write_text('{"id": "1", "framework": "psd", "input": "Ann sang."}')
    assert main(["parse", "in.mrp"]) == 0 and framework() == "dm"
    assert parse("in.mrp", "--framework", "pas") == 0 and framework() == "pas"
    assert parse("in.mrp", "-o", "out.mrp") == 0 and "--framework" in capsys.readouterr().err
    assert main(["convert", "out.mrp", "-o", "-"]) == 0 and framework() is None
    assert main(["convert", "out.mrp", "-o", "-", "--framework", "dm"]) == 0 and framework() == "dm"


def test_conllu_of_text_is_valid_and_has_upos(toy_options, tmp_path, monkeypatch):
    udtools = pytest.importorskip("udtools")
    monkeypatch.chdir(tmp_path)
    nlp = spacy.load(toy_options[1])
    nlp.add_pipe("toy_tagger")
    nlp.to_disk("model")
    record = {"id": "my mail/in box 1", "text": "The cafe\u0301 (new)\nis\xa0open.  Go\tin! "}
    (tmp_path / "in.jsonl").write_text(json.dumps(record))
    assert main(["parse", "in.jsonl", "--model", "model", "-o", "out.conllu"]) == 0
    assert "\tcafé\t_\tNOUN\tNN\t" in (tmp_path / "out.conllu").read_text("utf-8")
    state = udtools.Validator(lang="en", level=2, output=None).validate_files(["out.conllu"])
    # The labels of a semantic graph are not UD's.
    assert {each.testid for each in state.error_tracker} == {"unknown-udeprel", "unknown-eudeprel"}


def test_lines_stay_apart_when_the_pipeline_finds_its_own_sentences(toy_options, tmp_path):
    nlp = spacy.load(toy_options[1])
    nlp.add_pipe("sentencizer", first=True)
    nlp.to_disk(tmp_path)
    [(_, found)] = BatchParser(ModelSource(str(tmp_path)))([Text("1", "- Buy milk\n- Go. Now")])
    assert [sentence.words[-1] for sentence in found] == ["milk", ".", "Now"]


def test_weights_are_not_for_a_model(parse, capsys):
    with pytest.raises(SystemExit, match="2"):
        parse("-", "--weights", "accurate")
    assert "not allowed with argument --weights" in capsys.readouterr().err


def test_new_words_do_not_stay_in_the_vocabulary(toy_options):
    parser = BatchParser(ModelSource(toy_options[1]))
    [(_, [sentence])] = parser([Text("1", "Zyxxy sang")])
    assert sentence.words == ["Zyxxy", "sang"]
    assert "Zyxxy" not in parser.nlp.vocab.strings


def test_a_text_beyond_the_pipelines_limit_is_parsed_in_pieces(toy_options):
    parser = BatchParser(ModelSource(toy_options[1]))
    parser.nlp.max_length = 20_000
    [(_, sentences)] = parser([Text("a", "The children laughed. " * 1000)])
    assert [sentence.id for sentence in sentences] == [f"a.{i}" for i in range(1, 1001)]
    assert {len(sentence) for sentence in sentences} == {4}


@pytest.mark.filterwarnings("error")
def test_a_model_that_needs_tags_parses_a_tagged_treebank(tmp_path):
    gold = Sentence(["Rain", "fell"], SemGraph(senses={1: "v"}), "1", ["rain", "fall"], ["N", "V"])
    formats.write([gold], tmp_path / "gold.sdp")
    nlp = spacy.blank("en")
    nlp.add_pipe("sdp_senses", config={"features": ["tag", "lemma"]})
    corpus = make_corpus(tmp_path / "gold.sdp", gold_columns=["tags", "lemmas"])
    nlp.initialize(lambda: corpus(nlp))
    nlp.to_disk(tmp_path / "model")
    ((_, parsed),) = BatchParser(ModelSource(str(tmp_path / "model")))([gold])
    assert parsed[0].graph.senses == {1: "v"}


@pytest.mark.parametrize("name", ["out.conll09", "out.conllup", "out.sdp", "out.mrp"])
@pytest.mark.parametrize("source", ["in.txt", "in.sdp"])
def test_roles_can_be_written_in_the_place_of_the_main_graph(run, source, name):
    Path("in.txt").write_text("Ann sold the house.")
    formats.write([Sentence(["Ann", "sold", "the", "house", "."])], "in.sdp")
    assert run(f"parse {source} --roles -o {name}") == 0
    [sentence] = formats.read(name)
    assert sentence.graph.edges == SemGraph([(1, 0, "ARG0"), (1, 3, "ARG1")]).edges
    assert (sentence.graph.senses, sentence.lemmas[1]) == ({1: "sell.01"}, "sell")


def test_what_cannot_follow_a_parser_is_named(toy_options, tmp_path, capsys):
    (tmp_path / "in.txt").write_text("Ann sang.")
    arguments = [str(tmp_path / "in.txt"), *toy_options]
    assert main(["facts", *arguments]) == 0
    assert "warning: going on without sdp_roles" in capsys.readouterr().err
    for command, option, name in ("facts", "--resolve", "entities"), ("parse", "--roles", "roles"):
        assert main([command, *arguments, option]) == 1
        assert f"Cannot add sdp_{name}" in capsys.readouterr().err


@pytest.mark.slow
def test_a_pipeline_without_a_semantic_parser_gets_the_bundled_one(tmp_path, capsys):
    nlp = spacy.blank("en")
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "PRODUCT", "pattern": "Acme"}])
    nlp.to_disk(tmp_path / "own")
    (tmp_path / "a.txt").write_text("Ann bought Acme.")
    assert (
        main(["facts", str(tmp_path / "a.txt"), "--resolve", "--model", str(tmp_path / "own")]) == 0
    )
    bought = json.loads(capsys.readouterr().out)["roles"]["ARG2"][0]
    assert bought["entity"] == {"name": "Acme", "type": "object"}
