from collections import Counter
from itertools import combinations, pairwise
from math import log
from os.path import commonprefix

from hypothesis import given
from hypothesis import strategies as st

from spacy_sdp.learners.brown import learn_clusters

TEXTS = st.lists(
    st.lists(st.sampled_from("abcdefg"), min_size=1, max_size=6), min_size=3, max_size=12
)


def information(sentences, class_of):
    """The mutual information of neighbouring classes, from its definition."""
    text = [class_of.get(word, word) for sentence in sentences for word in ("|", *sentence)] + ["|"]
    pairs, total = Counter(pairwise(text)), len(text) - 1
    left, right = Counter(text[:-1]), Counter(text[1:])
    return sum(n / total * log(n * total / left[a] / right[b]) for (a, b), n in pairs.items())


@given(TEXTS)
def test_no_word_would_do_better_in_another_class(sentences):
    found = learn_clusters(sentences, 3, min_count=1)
    best, sizes = information(sentences, found), Counter(found.values())
    assert set(found) == {word for sentence in sentences for word in sentence}
    assert len(sizes) == min(3, len(found))
    for word in (word for word in found if sizes[found[word]] > 1):
        assert all(information(sentences, found | {word: other}) <= best + 1e-9 for other in sizes)


@given(TEXTS)
def test_the_tree_joins_the_classes_that_lose_least(sentences):
    found = learn_clusters(sentences, 3, min_count=1)
    paths = set(found.values())

    def joined(pair):
        return information(sentences, {w: "x" if p in pair else p for w, p in found.items()})

    if len(paths) == 3:
        pairs = list(combinations(paths, 2))
        siblings = max(pairs, key=lambda pair: len(commonprefix(pair)))
        assert joined(siblings) >= max(map(joined, pairs)) - 1e-9


def test_parts_of_speech_come_out_and_rare_words_stay_out():
    sentences = [[d, n, v] for d in ("a", "the") for n in ("cat", "dog") for v in ("ran", "sat")]
    found = learn_clusters([*sentences, ["a", "gnu", "ran"]], 3)
    assert len(found) == 6 and len(set(found.values())) == 3
    assert (found["a"], found["cat"], found["ran"]) == (found["the"], found["dog"], found["sat"])
    assert learn_clusters([["once"]]) == {}
