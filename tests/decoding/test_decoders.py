from functools import cache
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tree_checks import is_projective, is_tree

from spacy_sdp.decoding import chu_liu_edmonds, eisner, group_by_length
from spacy_sdp.errors import SdpError

both_decoders = pytest.mark.parametrize("decoder", [chu_liu_edmonds, eisner])
both_root_rules = pytest.mark.parametrize("single_root", [False, True])


@cache
def all_trees(words, projective, single_root):
    trees = [
        heads
        for heads in product(range(-1, words), repeat=words)
        if is_tree(heads)
        and (not projective or is_projective(heads))
        and (not single_root or heads.count(-1) == 1)
    ]
    return np.array(trees) + 1


def quality(scores, heads):
    """Fewest forbidden arcs first, then the sum of the others."""
    arcs = scores[np.arange(1, heads.shape[1] + 1), heads].astype(float)
    forbidden = np.isinf(arcs)
    return list(zip(-forbidden.sum(axis=1), np.where(forbidden, 0, arcs).sum(axis=1)))


def assert_best(decoder, scores, lengths, single_root):
    before = scores.copy()
    found = decoder(scores, lengths, single_root=single_root)
    np.testing.assert_array_equal(scores, before)
    for table, length, heads in zip(scores, lengths, found):
        trees = all_trees(length - 1, decoder is eisner, single_root)
        assert (trees == heads[1:length]).all(axis=1).any()
        assert quality(table, heads[None, 1:length])[0] == max(quality(table, trees))
        assert heads[0] == 0 and not heads[length:].any()


@st.composite
def batches(draw):
    lengths = draw(st.lists(st.integers(2, 6), min_size=1, max_size=3))
    size = max(lengths) + draw(st.integers(0, 1))
    scores = np.full((len(lengths), size, size), draw(st.sampled_from([np.nan, np.inf, 99.0])))
    value = st.sampled_from([-np.inf, -7.5, -1.0, 0.0, 1.0, 2.0, 30.25])
    for table, n in zip(scores, lengths):
        table[:n, :n].flat = draw(st.lists(value, min_size=n * n, max_size=n * n))
    return scores.astype(draw(st.sampled_from(["f", "d"]))), lengths


@both_decoders
@both_root_rules
@settings(max_examples=40)
@given(batch=batches())
def test_equals_brute_force(decoder, single_root, batch):
    assert_best(decoder, *batch, single_root)


@both_decoders
@both_root_rules
@pytest.mark.parametrize("root_bonus", [-20, 0, 6])
def test_equals_brute_force_with_nested_cycles(decoder, single_root, root_bonus):
    rng = np.random.default_rng(0)
    scores = rng.integers(0, 9, (150, 6, 6))
    scores = scores + scores.transpose(0, 2, 1) + rng.integers(0, 3, scores.shape)
    scores[:, :, 0] += root_bonus
    assert_best(decoder, scores, rng.integers(4, 7, 150), single_root)


@both_decoders
def test_single_root_equals_the_best_of_all_forced_roots(decoder):
    size = 30
    for table in np.random.default_rng(1).integers(0, 50, (5, size, size)).astype(float):
        table[:, 0] += 20
        forced = np.repeat(table[None], size - 1, axis=0)
        forced[:, 1:, 0] = np.where(np.eye(size - 1), table[1:, 0], -np.inf)
        best = max(quality(table, decoder(forced, [size] * (size - 1))[:, 1:]))
        assert quality(table, decoder(table[None], [size], single_root=True)[:, 1:]) == [best]


@both_decoders
@both_root_rules
def test_ties_do_not_depend_on_the_batch(decoder, single_root):
    rng = np.random.default_rng(2)
    scores, lengths = rng.integers(0, 3, (25, 12, 12)), rng.integers(1, 13, 25)
    for table, n, heads in zip(scores, lengths, decoder(scores, lengths, single_root)):
        assert decoder(table[None, :n, :n], [n], single_root)[0].tolist() == heads[:n].tolist()


def test_a_thousand_nested_cycles():
    size = 1001
    word = np.arange(2, size)
    scores = np.zeros((1, size, size))
    scores[0, word, word - 1] = scores[0, word - 1, word] = 10
    scores[0, -1, 0] = 1
    assert chu_liu_edmonds(scores, [size])[0].tolist() == [0, *range(2, size), 0]


@both_decoders
def test_lowest_float_acts_as_a_mask(decoder):
    scores = np.full((1, 4, 4), np.finfo(float).min)
    scores[0, 1, 2] = scores[0, 2, 1] = scores[0, 2, 3] = scores[0, 3, 0] = 1
    assert decoder(scores, [4], single_root=True).tolist() == [[0, 2, 3, 0]]


@both_decoders
def test_no_sentences_and_no_words(decoder):
    assert decoder(np.zeros((0, 3, 3)), []).shape == (0, 3)
    assert decoder(np.zeros((2, 1, 1)), [1, 1], single_root=True).tolist() == [[0], [0]]


@both_decoders
@pytest.mark.parametrize(
    "scores, lengths, message",
    [
        (np.zeros((3, 3)), [3], "shape"),
        (np.zeros((1, 3, 4)), [3], "shape"),
        (np.zeros((2, 3, 3)), [3], "2 lengths"),
        (np.zeros((1, 3, 3)), [4], "from 1 to 3"),
        (np.zeros((1, 3, 3)), [0], "count the root"),
        (np.zeros((1, 3, 3)), [2.5], "integers"),
        (np.full((1, 3, 3), np.nan), [3], "NaN"),
        (np.full((1, 3, 3), np.inf), [3], "inf"),
    ],
)
def test_bad_input(decoder, scores, lengths, message):
    with pytest.raises(SdpError, match=message):
        decoder(scores, lengths)


def test_groups_keep_to_their_budget():
    groups = [group.tolist() for group in group_by_length([2, 20, 5, 5, 3, 5], max_cells=50)]
    assert groups == [[1], [2, 3], [5, 4], [0]]
