import gzip
import io
import json
import pickle
import re
import zlib

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin

from spacy_sdp import FormatError, SdpError, SemGraph, Sentence, formats
from spacy_sdp.doc.storage import set_graph
from spacy_sdp.formats import limits
from spacy_sdp.formats.decoding import decode_lines


def test_sdp(load, samples):
    first, second = load(samples["sdp"])
    assert (first.id, first.words) == ("s1", ["Zoë", "wants", "to", "sing", "."])
    assert first.lemmas == ["Zoë", "want", "to", "sing", ""]
    assert first.graph == SemGraph(
        [(1, 0, "ARG1"), (3, 0, "ARG1"), (1, 3, "ARG2")],
        [1],
        {0: "named:x-c", 1: "v:e-i-h", 3: "v:e-i"},
    )
    assert second.words == ["#", "7"]
    assert load(samples["sdp2014"])[0].graph == SemGraph([(1, 0, "ARG1")], [1])
    assert [(s.tags, s.graph) for s in load(samples["tokens"])] == [(["NN", "VBD"], None)]


def test_sdp_2015_without_its_header(load, samples):
    assert load(samples["sdp"].removeprefix("#SDP 2015\n")) == load(samples["sdp"])


def test_conll(load, samples):
    first = load(samples["conll"])[0]
    assert (first.words, first.tags) == (["猫", "想", "睡", "。"], ["NN", "VV", "VV", "PU"])
    assert first.graph == SemGraph([(1, 0, "Agt"), (2, 0, "Agt"), (1, 2, "dCont")], [1])
    assert load(samples["conll"].replace("\t_\t_\n", "\n"))[1].graph == SemGraph([], [0])
    assert load("1\t猫\t猫\tNN\tNN\t_\n")[0].graph is None


def test_conllu(load, samples):
    enhanced, basic = load(samples["conllu"])
    assert (enhanced.id, enhanced.words) == ("u1", ["Al", "ca", "n't", ",", "Zoë", "too", "."])
    assert enhanced.spaces == [True, False, False, True, True, False, True]
    edges = [(1, 0, "nsubj"), (1, 2, "advmod"), (1, 4, "conj:and"), (1, 6, "punct")]
    assert enhanced.graph == SemGraph(edges, [1])
    assert (basic.tags, basic.graph) == (["SYM", "VERB"], SemGraph([(1, 0, "dep")], [1]))


SUPAR = (
    "#2101\n1\tRain\train\tNN\t_\t_\t_\t_\t2:ARG1\t_\n2\tfell\tfall\tVBD\t_\t_\t_\t_\t0:root\t_\n\n"
)


@pytest.mark.parametrize("header", ["", "#SDP 2015\n"])
@pytest.mark.parametrize("name", ["input", "x.conllu"])
def test_ids_as_supar_leaves_them(load, dump, header, name):
    [sentence] = load(header + SUPAR, name)
    assert (sentence.id, sentence.graph) == ("2101", SemGraph([(1, 0, "ARG1")], [1]))
    assert dump([sentence], "conllu")[0] == header + SUPAR
    sentence.id = "new"
    assert "2101" not in dump([sentence], "conllu")[0]


def test_a_space_is_a_word(load, dump):
    text = SUPAR.replace("Rain\train", " \t ")
    assert load(text)[0].words == [" ", "fell"] and dump(load(text), "conllu") == (text, {})


def test_mrp(load, samples):
    [sentence] = load(samples["mrp"])
    assert sentence.words == ["Zoë", "is", "singing", ",", "loudly", "."]
    assert sentence.spaces == [True, True, False, True, False, False]
    assert sentence.graph == SemGraph([(2, 0, "ARG1"), (4, 2, "ARG1")], [2], {2: "v:e-i"})


def test_mrp_words_outside_nodes(load):
    [sentence] = load(json.dumps({"input": "O'Neil's 3.5 don't, well-known..."}), "x.mrp")
    assert sentence.words == ["O'Neil", "'s", "3.5", "do", "n't", ",", "well-known", "..."]
    assert sentence.graph is None


def test_a_doc_in_a_docbin_gives_each_of_its_sentences(load):
    words, starts = ["Go", "on", "Sit", "down"], [True, False, True, False]
    doc = Doc(spacy.vocab.Vocab(), words=words, sent_starts=starts)
    set_graph(doc, SemGraph([(2, 3, "mwe")], [0, 2]))
    first, second = load(DocBin(docs=[doc], store_user_data=True).to_bytes())
    assert (first.words, first.graph) == (["Go", "on"], SemGraph([], [0]))
    assert (second.words, second.graph) == (["Sit", "down"], SemGraph([(0, 1, "mwe")], [0]))


@pytest.mark.parametrize("data", [pickle.dumps([1]), zlib.compress(pickle.dumps([1])), b""])
def test_what_is_no_docbin_is_refused(load, data):
    with pytest.raises(FormatError, match="DocBin"):
        load(data, "other.spacy")


@pytest.mark.parametrize("kept", [{"lines": "2\tw\tw\tN"}, {"lines": 3}, 3])
def test_damaged_extras_in_a_docbin_are_refused_on_reading(tmp_path, kept):
    formats.write([Sentence(["w"], extras={"sdp": kept})], tmp_path / "x.spacy")
    with pytest.raises(FormatError, match="x.spacy: not a usable DocBin"):
        list(formats.read(tmp_path / "x.spacy"))


SAVED_AS = {
    "utf-8 mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-le without a mark": lambda text: text.encode("utf-16-le"),
    "utf-16-be without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "trailing blanks": lambda text: text.replace("\n", " \t\n"),
    "padded cells": lambda text: text.replace("\t", " \t "),
    "spare blank lines": lambda text: "\n\n" + text.replace("\n\n", "\n\n\n\n"),
    "double spacing": lambda text: text.replace("\n", "\r\r\n"),
    "no blank lines": lambda text: text.replace("\n\n", "\n"),
    "no last line end": lambda text: text.rstrip(),
    "spaces for tabs": lambda text: text.replace("\t", "  "),
}


@pytest.mark.parametrize("variant", SAVED_AS)
def test_files_as_people_save_them(load, sample, variant):
    saved = SAVED_AS[variant](sample.text)
    assert load(saved, f"INPUT.{sample.format.upper()}") == load(saved) == load(sample.text)


def test_files_joined_with_their_marks(load, sample):
    assert load(sample.text.encode("utf-8-sig") * 2) == load(sample.text) * 2


@given(
    st.lists(st.text("aé猫 \u2028", min_size=1), max_size=5),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(["utf-8", "utf-16", "gb18030"]),
    st.integers(4, 9),
)
def test_lines_do_not_depend_on_how_bytes_arrive(lines, end, encoding, size):
    data = end.join(lines).encode(encoding)
    chunks = [data[i : i + size] for i in range(0, len(data), size)]
    assert list(decode_lines(chunks, "x", encoding)) == list(enumerate(lines, 1))


def test_windows_1252_needs_no_name(load, samples):
    assert load(samples["sdp"].encode("cp1252")) == load(samples["sdp"])


def test_another_encoding_does(load, samples):
    data = samples["conll"].encode("gb18030")
    with pytest.raises(FormatError, match="line 3: .*--encoding"):
        load(data)
    assert load(data, encoding="gb18030") == load(samples["conll"])


@pytest.mark.parametrize("encoding", ["windows-1252", "windows-1250", "gb18030"])
def test_a_named_encoding_leaves_a_file_in_utf8_alone(load, samples, encoding):
    assert load(samples["sdp"], encoding=encoding) == load(samples["sdp"])


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize("size", [4, 5, 6, 1000])
def test_the_first_letter_beyond_ascii_may_come_late(encoding, size):
    lines = ["Plain words."] * 200 + ["Ann didn’t sell the café.", "“Not for €5.”"]
    data = "\n".join(lines).encode(encoding)
    chunks = [data[i : i + size] for i in range(0, len(data), size)]
    assert [line for _, line in decode_lines(chunks, "x")] == lines


@pytest.mark.parametrize(
    "data, message",
    [
        ("Ann didn’t sell.\n".encode() + b"Caf\xe9 too.", "line 2: the byte 0xe9"),
        ("Ann didn’t sell.\nBo didn’t".encode()[:-2], "line 2: .*cut short"),
        (
            "The café is near the hôtel.\nZoë went there, as did René and Noël.\n".encode("cp1252")
            + "Ann didn’t sell.".encode(),
            "line 3: .*UTF-8",
        ),
    ],
    ids=["damaged", "cut", "mixed"],
)
def test_utf8_is_never_read_as_windows_1252(data, message):
    with pytest.raises(FormatError, match=message):
        list(decode_lines([data], "x"))


@pytest.mark.parametrize("encoding", ["klingon", "zlib", "rot13"])
def test_unknown_encodings(load, encoding):
    with pytest.raises(SdpError, match="--encoding"):
        load("text", encoding=encoding)


@pytest.mark.parametrize(
    "name, old, new, line, cause",
    [
        ("sdp", "\tARG2\t_\t_", "\tARG2", 6, "found 8 columns, but line 3 has 10"),
        ("sdp", "VB\t-\t+", "VB\t-\t-", 3, "marks 2 words as pred"),
        ("sdp", "TO\t-", "TO\tno", 5, "top column must be"),
        ("sdp", "3\tto", "9\tto", 5, "expected word number 3"),
        ("conll", "3\tAgt", "5\tAgt", 2, "head '5' is out of range"),
        ("conll", "3\tAgt", "-1\tAgt", 2, "head '-1' is out of range"),
        ("conll", "3\tAgt", "x\tAgt", 2, "not a word number"),
        ("conll", "\tdCont\t_\t_", "\tdCont", 4, "expected 10 columns, found 8"),
        ("conll", "4\t。", "#N/A\t。", 5, "expected a word number"),
        ("conllu", "too.\n", "too.\0\n", 3, "NUL"),
        ("mrp", '"Zoë is', '"Zoe\u0308 is', 1, "anchors do not fit"),
        ("conllu", "2:advmod", "8:advmod", 7, "out of range"),
        ("conllu", "2:advmod", "advmod", 7, "head:label"),
        ("conllu", "5.1:punct", "5.2:punct", 8, "no empty node"),
        ("conllu", "2-3", "2-9", 5, "out of range"),
        ("mrp", '"source": 4', '"source": 9', 1, "no node"),
        ("mrp", '"to": 22', '"to": 99', 1, "out of range"),
        ("mrp", '"to": 3}', '"to": 9}', 1, "overlap"),
        ("mrp", '"flavor": 0', '"flavor": 2', 1, "bi-lexical"),
        ("mrp", '"sing"', '"\\ud800"', 1, "surrogate"),
    ],
)
def test_errors_name_file_line_and_cause(load, samples, name, old, new, line, cause):
    with pytest.raises(FormatError, match=f"bad.{name}, line {line}: .*{re.escape(cause)}"):
        load(samples[name].replace(old, new), f"bad.{name}")


@pytest.mark.parametrize(
    "name, last",
    [
        ("sdp", "3\tto\tto\tTO\t-\t-\t_\t_\t_\t_\n"),
        ("sdp", "#s2\n"),
        ("sdp", "1\t#\t#\t#"),
        ("conll", "3\tAgt\t_\t_\n"),
        ("conllu", "3\tn't\tno"),
        ("mrp", '"edges"'),
    ],
)
def test_truncated_files(load, samples, name, last):
    text = samples[name]
    with pytest.raises(FormatError, match=r"line \d+: .*cut short"):
        load(text[: text.index(last) + len(last)], f"cut.{name}")


def test_truncated_gzip(load, samples):
    with pytest.raises(FormatError, match="cut short"):
        load(gzip.compress(samples["sdp"].encode())[:-5])


def test_limits(load, monkeypatch):
    rows = [f"{i + 1}\tw\tw\tN\n" for i in range(limits.MAX_SENTENCE_WORDS + 1)]
    assert len(load("".join(rows[:-1]))[0]) == 10_000
    with pytest.raises(FormatError, match="line 10001: .*10,000 words"):
        load("".join(rows))
    with pytest.raises(FormatError, match="10,000 words"):
        load(json.dumps({"input": "w " * 10_001}), "long.mrp")
    with pytest.raises(FormatError, match="line 2: .*10,000,000 characters"):
        load(gzip.compress(b"#SDP 2015\n" + b"a" * 11_000_000, 1))
    with pytest.raises(FormatError, match="100,000 lines"):
        load("#SDP 2015\n" + "#\n" * 100_001)
    monkeypatch.setattr(limits, "MAX_DOCBIN_BYTES", 1000)
    with pytest.raises(FormatError, match="1,000 bytes"):
        load(zlib.compress(bytes(1001)))


def stdin(monkeypatch, text):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))


def test_detection_on_standard_input_consumes_nothing(monkeypatch, load, sample):
    stdin(monkeypatch, sample.text)
    source = formats.Source("-")
    assert (source.format, list(source.sentences())) == (sample.format, load(sample.text))


@pytest.mark.parametrize(
    "text, format",
    [
        ("Rain fell.\nIt stopped.\n", "text"),
        ("# Notes\n\n1 Buy more milk\n2 Call\n", "text"),
        ("1 of the best days in 2020 was a Monday\n", "text"),
        ("{braces} are text\n", "text"),
        ('{"id": 1, "text": "Rain fell."}\n', "jsonl"),
    ],
)
def test_texts_are_no_treebanks(monkeypatch, load, text, format):
    stdin(monkeypatch, text)
    source = formats.Source("-")
    assert source.format == format
    assert [line for _, line in source.lines()] == text.splitlines()
    with pytest.raises(FormatError, match="--from"):
        load(text)


def test_content_outranks_the_extension(load, samples):
    assert load(samples["conllu"], "ud.conll") == load(samples["conllu"])
    assert load("") == load("\n", "empty.conll") == load("#SDP 2015\n") == []


NOISE = st.sampled_from([bytes([byte]) for byte in b'\t\n\r #_+-.:|019"[]{},\0\xff'] + [b""])
DAMAGE = st.lists(
    st.tuples(st.integers(0, 2000), st.integers(0, 12), NOISE), min_size=1, max_size=3
)


def damaged(data, damage):
    for place, length, noise in damage:
        place %= len(data) + 1
        data = data[:place] + noise + data[place + length :]
    return data


def check_result_or_error(load, dump, data, name):
    try:
        sentences = load(data, name)
    except FormatError as error:
        assert name in str(error)
        return
    for format in ("sdp", "conll", "conllu", "mrp"):
        again = load(dump(sentences, format)[0], format=format)
        assert [len(s) for s in again if s.words] == [len(s) for s in sentences if s.words]


@given(DAMAGE)
def test_damage_gives_a_result_or_our_error(load, dump, sample, damage):
    check_result_or_error(load, dump, damaged(sample.text.encode(), damage), f"x.{sample.format}")


@given(st.data(), st.sampled_from([None, -1, 3, 1.5, True, "", "x", [], [[]], {}, [{}]]))
def test_mrp_with_any_value_anywhere(load, dump, samples, data, value):
    record = parent = json.loads(samples["mrp"])
    while True:
        key = data.draw(st.sampled_from([*parent] if type(parent) is dict else range(len(parent))))
        if not isinstance(parent[key], dict | list) or data.draw(st.integers(0, 3)) == 3:
            break
        parent = parent[key]
    parent[key] = value
    check_result_or_error(load, dump, json.dumps(record), "x.mrp")


@pytest.fixture(scope="module")
def unpacked_docbin(load, samples, tmp_path_factory):
    path = tmp_path_factory.mktemp("docbin") / "clean.spacy"
    formats.write(load(samples["sdp"]), path)
    return zlib.decompress(path.read_bytes())


@pytest.mark.filterwarnings("ignore:A part of a semantic graph")
@given(st.integers(0, 5000), NOISE)
def test_damaged_docbin(load, dump, unpacked_docbin, place, noise):
    damage = [(place, 1, noise)]
    check_result_or_error(load, dump, zlib.compress(damaged(unpacked_docbin, damage)), "x.spacy")
    check_result_or_error(load, dump, damaged(zlib.compress(unpacked_docbin), damage), "x.spacy")
