"""CoNLL-2009 and Universal PropBank. Cells are written with `|` for a tab and `¦` for `|`."""

import gzip
import os
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp import FormatError, SemGraph, Sentence, formats
from spacy_sdp.formats.tags import universal_tags

_FILES = {
    "conll09": """1|Oh|oh|oh|UH|UH|_|_|0|0|ROOT|ROOT|_|_

1|Zoë|zoë|zoë|NNP|NN|_|_|2|2|SBJ|SBJ|_|_|A0|A0
2|wants|want|want|VBZ|VBZ|_|_|0|0|ROOT|ROOT|Y|want.01|_|_
3|to|to|to|TO|TO|_|_|4|2|IM|IM|_|_|_|_
4|sing|sing|sing|VB|VB|_|_|2|2|OPRD|OPRD|Y|sing.01|A1|_

""",
    "english": """# propbank = no-up
# sent_id = a
1|Oh|oh|INTJ|UH|_|0|root|0:root|_||

# sent_id = b
1|Zoë|zoë|PROPN|NNP|_|2|nsubj|2:nsubj¦4:nsubj|_|_|A0|A0
2|wants|want|VERB|VBZ|_|0|root|0:root|_|want.01|V|_
3|to|to|PART|TO|_|4|mark|4:mark|_|_|_|_
3.1|go|go|VERB|VB|_|_|_|2:xcomp|_|||
4|sing|sing|VERB|VB|_|2|xcomp|2:xcomp|_|sing.01|A1|V

1|Hm|hm|INTJ|UH|_|0|root|0:root|_|_|

1|Ah|ah|INTJ|UH|_|0|root|0:root|_|_

""",
    "flagged": """# sent_id a
1|Oh|oh|INTJ|UH|_|0|root|_|_

# sent_id b
1|Zoë|zoë|PROPN|NNP|_|2|nsubj|_|_|A0|A0
2-3|wanna|_|_|_|_|_|_|_|_|_|_
2|wants|want|VERB|VBZ|_|0|root|Y|want.01|_|_
3|to|to|PART|TO|_|4|mark|_|_|_|_
4|sing|sing|VERB|VB|_|2|xcomp|Y|sing.01|A1|_

""",
    "named": """\
# global.columns = ID FORM LEMMA UPOS XPOS HEAD DEPREL UP:PRED UP:ARGHEADS UP:ARGSPANS
# sent_id = a
1|Oh|oh|INTJ|UH|0|root|_|_|_

# sent_id = b
1|Zoë|zoë|PROPN|NNP|2|nsubj|_|_|_
2|wants|want|VERB|VBZ|0|root|want.01|A0:1¦A1:4|A0:1-1¦A1:3-4
3|to|to|PART|TO|4|mark|_|_|_
4|sing|sing|VERB|VB|2|xcomp|sing.01|A0:1|A0:1-1

""",
}
FILES = {name: text.replace("|", "\t").replace("¦", "|") for name, text in _FILES.items()}
GRAPH = SemGraph([(1, 0, "A0"), (1, 3, "A1"), (3, 0, "A0")], senses={1: "want.01", 3: "sing.01"})
each_layout = pytest.mark.parametrize("layout", FILES)


def format_of(layout):
    return "conll09" if layout == "conll09" else "up"


@each_layout
@pytest.mark.parametrize("name", ["input", "x.conllu", "x.conll", "x.txt"])
def test_content_decides_and_the_file_comes_back(load, dump, layout, name):
    sentences = load(FILES[layout], name)
    first, second = sentences[:2]
    assert first.graph == (None if layout == "english" else SemGraph())
    assert (second.words, second.graph) == (["Zoë", "wants", "to", "sing"], GRAPH)
    assert (second.lemmas[1], second.tags) == ("want", ["NNP", "VBZ", "TO", "VB"])
    universal = None if layout == "conll09" else ["PROPN", "VERB", "PART", "VERB"]
    assert universal_tags(second) == universal
    assert dump(sentences, format_of(layout)) == (FILES[layout], {})


@each_layout
def test_the_file_comes_back_by_way_of_a_docbin(load, dump, layout, tmp_path):
    formats.write(load(FILES[layout]), tmp_path / "x.spacy")
    assert dump(formats.read(tmp_path / "x.spacy"), format_of(layout)) == (FILES[layout], {})


@each_layout
@pytest.mark.parametrize("target", ["conll09", "up1", "up2", "sdp", "mrp", "conllu"])
def test_conversions_keep_the_roles_and_the_tree_or_count_it(load, dump, layout, target):
    text, losses = dump(load(FILES[layout])[1:2], target)
    [sentence] = load(text)
    assert sentence.graph == (GRAPH.replace(senses={}) if target == "conllu" else GRAPH)
    if target in ("sdp", "mrp"):
        assert losses["basic trees"] == 1
    else:
        rows = [line.split("\t") for line in sentence.extras["conllu"]["lines"].split("\n")]
        assert [row[6] for row in rows if row[0].isdigit()] == ["2", "0", "4", "2"]
        assert "basic trees" not in losses
    assert ("UP:ARGSPANS values" in losses) == (layout == "named" and target != "up2")


@each_layout
def test_a_new_graph_replaces_only_the_roles(load, dump, layout):
    old = load(FILES[layout])[1]
    graph = SemGraph([(2, 0, "A2")], senses={2: "to.01"})
    [new] = load(dump([replace(old, graph=graph)], format_of(layout))[0])
    assert (new.graph, new.id, new.extras["conllu"]) == (graph, old.id, old.extras["conllu"])


WORD = st.integers(0, 3)


@given(
    st.lists(st.tuples(WORD, WORD, st.sampled_from(["ARG0", "AM-TMP", "C-V", "a:b"])), max_size=6),
    st.dictionaries(WORD, st.sampled_from(["go.01", "v:e-i"])),
    st.sampled_from([("conll09", "x.conll09"), ("up", "x.conllu"), ("up2", "x.conllup")]),
)
def test_a_sentence_without_extras_comes_back(load, dump, edges, senses, target):
    sentence = Sentence(["a", "b", "#", "d"], SemGraph(edges, (), senses), tags=list("WXYZ"))
    text, losses = dump([sentence], target[0])
    [found] = load(text, target[1], format=target[0].rstrip("2"))
    assert (found.words, found.tags, found.graph) == (sentence.words, sentence.tags, sentence.graph)
    assert not losses


@pytest.mark.parametrize("target", ["conll09", "up", "up2"])
def test_what_is_written_is_recognised_and_losses_are_counted(load, dump, target):
    sentence = Sentence(list("abcd"), GRAPH.replace(edges=[*GRAPH.edges, (1, 2, "V")], tops=[1]))
    text, losses = dump([sentence], target)
    assert load(text)[0].graph == GRAPH
    assert losses == {"tops": 1, "edges labelled V": 1}


def test_the_extension_and_the_input_choose_the_output():
    assert formats.output_format("x.conllup") == formats.output_format("x.conllup", "up") == "up2"
    assert formats.output_format("x.conllu", like="up") == "up1"
    assert formats.output_format("x.conllu", "conllu", like="up") == "conllu"
    assert formats.output_format("x.conll", like="conll09") == "conll09"


def test_the_shared_task_s_input_has_no_graph_and_its_guesses_stand_in(load):
    [sentence] = load("1\tSing\t_\tsing\t_\tVB\t_\t_\t_\t0\t_\tROOT\tY\t_\n\n")
    assert (sentence.graph, sentence.lemmas, sentence.tags) == (None, ["sing"], ["VB"])


@pytest.mark.parametrize(
    "layout, old, new, message",
    [
        ("conll09", "Y\tsing.01", "_\t_", "line 3: .*each of 1 predicates, found 16"),
        ("conll09", "Y\tsing.01", "y\tsing.01", "line 6: expected Y or _ in FILLPRED"),
        ("conll09", "\tA1\t_", "\tA1", "line 6: expected 16 columns, found 15"),
        ("english", "\tA1\tV", "\tA1", "line 10: .*each of 2 predicates, found 12"),
        ("flagged", "4\tmark", "9\tmark", "line 8: the head '9' is out of range"),
        ("named", "A1:4", "A1:5", "line 7: the head '5' is out of range"),
        ("named", "A1:4", "A1", "line 7: expected role:word"),
    ],
)
def test_a_bad_sentence_is_named_and_can_be_skipped(tmp_path, layout, old, new, message):
    path = tmp_path / "roles"
    path.write_text(FILES[layout].replace(old, new) + FILES[layout], encoding="utf-8")
    with pytest.raises(FormatError, match=f"roles, {message}"):
        list(formats.read(path))
    errors = []
    graphs = [each.graph for each in formats.Source(path).sentences(on_error=errors.append)]
    assert (len(errors), graphs.count(GRAPH)) == (1, 1)


def test_columns_may_be_named_after_their_makers(load, dump):
    syntax = "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL".replace(" ", " STANZA:")
    text = (
        f"# global.columns = STANZA:{syntax} GOLD:PRED GOLD:ARGHEADS\n# sentence-text = Kot śpi\n"
        "1\tKot\tkot\tNOUN\t_\t_\t2\tnsubj\t_\t_\n"
        "2\tśpi\tspać\tVERB\t_\t_\t0\tROOT\tsleep.01\tA0:1\n\n"
    )
    for name in ("gold.conllup", "gold.conllu", "input"):
        (sentence,) = load(text, name)
        assert sentence.graph == SemGraph([(1, 0, "A0")], [], {1: "sleep.01"})
        assert sentence.lemmas == ["kot", "spać"]
    assert dump([sentence], "up") == (text, {})


def test_roles_without_their_words_are_explained(load):
    with pytest.raises(FormatError, match="without the words.*UD treebank"):
        load("# global.columns = ID UP:PRED UP:ARGHEADS UP:ARGSPANS\n1\t_\t_\t_\n\n")


@pytest.mark.slow
@pytest.mark.skipif("SDP_DATA" not in os.environ, reason="needs SDP_DATA")
def test_the_english_corpus_comes_back(dump):
    path = Path(os.environ["SDP_DATA"], "propbank", "en_ewt-up-dev.conllu.gz")
    sentences = list(formats.read(path))
    assert sum(len(each.graph.senses) for each in sentences if each.graph) == 4977
    assert dump(sentences, "up") == (gzip.decompress(path.read_bytes()).decode(), {})
