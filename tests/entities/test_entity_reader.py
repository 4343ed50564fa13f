"""The windows in which the accurate weights read a passage."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp.entities.passage import Passage, attach, join
from spacy_sdp.entities.reader import cut_windows


def document(number, lengths):
    sentence = np.repeat(np.arange(len(lengths)), lengths)
    words = [f"{number} {s} {row}" for row, s in enumerate(sentence)]
    return Passage(words, 0 * sentence, 0 * sentence, sentence, attach(len(words), [], {}))


@given(st.lists(st.lists(st.integers(1, 200), min_size=1, max_size=8), min_size=1, max_size=3))
def test_each_word_is_read_among_whole_sentences_of_its_own_document(documents):
    passage = join([document(*each) for each in enumerate(documents)])
    windows, rows = cut_windows(passage)
    read = [word for window in windows for word in window]
    assert [read[row] for row in rows] == passage.words
    for window in windows:
        numbers, sentences, _ = zip(*(map(int, word.split()) for word in window))
        assert len(set(numbers)) == 1 and len(window) <= 380
        assert len(window) == sum(documents[numbers[0]][s] for s in set(sentences))
