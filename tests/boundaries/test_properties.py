import json
import shutil
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc

from benchmarks.boundaries import LAYOUTS, f1
from scripts.bundled import sentence_finder as training
from scripts.bundled.layouts import ends, read_documents
from spacy_sdp import ModelError
from spacy_sdp.boundaries import weights
from spacy_sdp.boundaries.gaps import read_word
from spacy_sdp.doc.segments import sentence_bounds
from spacy_sdp.doc.words import visible

VOCABS = [spacy.blank(lang).vocab for lang in ("en", "xx")]
PRINTED = """The it Ann B. al Fig No Dr U.S. said etc Yahoo 1 2. (b) iv • - # ---- [3] [ ] ( ) :) 🎉
. . . ! ? ... … 。 , : ; " ” ' 好 é ² ٣ İ a@b.c http://a.b/c inter- Thanks"""
BLANK = ["\n", "\n", "\r\n", "\n\n", " ", "\t", "\xa0", "\u2029", "\x1c", "\u200b", "\xad"]
PIECES = [*PRINTED.split(), *BLANK, "a\xad"]
TOKENS = st.lists(
    st.tuples(st.sampled_from(PIECES) | st.text(min_size=1, max_size=3), st.booleans())
)
WORDS = st.lists(
    st.sampled_from(["The", "it", "Ann", "left.", "Dr.", "Thanks,", "12", "The", "好", "and"]),
    max_size=12,
)


@given(TOKENS, st.sampled_from(VOCABS))
def test_sentences_cover_any_doc_and_leave_it_alone(tokens, vocab):
    words, spaces = [word for word, _ in tokens], [space for _, space in tokens]
    doc = Doc(vocab, words, spaces)
    before = doc.to_array(["ORTH", "SPACY", "SENT_START"]).tolist()
    bounds = sentence_bounds(doc, words)
    assert [i for start, end in bounds for i in range(start, end)] == list(range(len(doc)))
    assert all(start < end for start, end in bounds)
    assert doc.to_array(["ORTH", "SPACY", "SENT_START"]).tolist() == before


@given(
    WORDS,
    st.sampled_from(["inter-|national", "Anglo-|Saxon", "NON-|STOP", "Thanks-|The", "COVID-|19"]),
    WORDS,
    st.sampled_from(["\n", "\r\n", " \n  "]),
)
def test_a_word_broken_at_a_line_end_stays_in_one_sentence(find, before, word, after, newline):
    sentences = find(" ".join([*before, word.replace("|", newline), *after]))
    assert any(word.replace("|", " ") in sentence for sentence in sentences)


@pytest.fixture
def own_weights(tmp_path, monkeypatch):
    """A copy of the weights, not yet loaded."""

    def forget():
        weights.load_weights.cache_clear()
        read_word.cache_clear()

    monkeypatch.setattr(weights, "PATH", tmp_path / shutil.copy(weights.PATH, tmp_path))
    forget()
    yield weights.PATH
    forget()


def test_threads_may_be_the_first_to_need_the_weights(own_weights):
    words = ["Results", "\n", "Sales", "rose", "in", "the", "\n", "spring", ".", "Costs", "fell"]
    doc = Doc(VOCABS[0], words, [False] * 2 + [True] * 3 + [False] * 3 + [True] * 3)
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(lambda _: sentence_bounds(doc, words), range(8)))
    assert results == [[(0, 2), (2, 9), (9, 11)]] * 8


def test_weights_of_another_format_are_refused(own_weights):
    own_weights.write_text(json.dumps({"version": weights.VERSION + 1}))
    with pytest.raises(ModelError, match=f"format {weights.VERSION + 1}"):
        weights.load_weights()


def test_the_script_learns_a_treebanks_habits(own_weights, tmp_path, find):
    def block(text):
        rows = [f"{i}\t{w}\t_\t_\t{w}\t_\t_\t_\t_\t_" for i, w in enumerate(text.split(), 1)]
        return "\n".join([f"# text = {text}", *rows, "", ""])

    sentences = ["Stay over", "We like it over", "Come over", "We say so over"]
    treebank = tmp_path / "train.conllu"
    treebank.write_text(f"# newdoc\n{''.join(map(block, sentences))}" * 15)
    assert len(find("We like it over We say so")) == 1
    training.learn(treebank)
    assert find("We like it over We say so") == ["We like it over", "We say so"]


def test_figures_on_ewt_dev(sdp_data, find):
    documents = read_documents(sdp_data / "ewt" / "en_ewt-ud-dev.conllu.gz")
    paragraphs = [paragraph for document in documents for paragraph in document]
    # `find` leaves out invisible characters.
    gold = ends(visible(sentence) for paragraph in paragraphs for sentence in paragraph)
    prose, wrapped, lines = (
        ends(find(LAYOUTS[name](paragraphs))) for name in ("paragraphs", "wrapped-60", "lines")
    )
    assert f1(set(gold), set(prose)) >= 94
    assert f1(set(gold), set(wrapped)) >= f1(set(gold), set(prose)) - 1
    assert len(set(pairwise(gold)) & set(pairwise(lines))) >= 0.95 * len(gold)
