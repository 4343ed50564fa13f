"""Sentences that are made up with their graphs."""

import random
from graphlib import TopologicalSorter
from pathlib import Path

import hard_kinds
import pytest

from spacy_sdp import SemGraph, Sentence, formats
from spacy_sdp.training.distil.kinds import GAP, generate_kinds
from spacy_sdp.training.distil.kinds_patterns import KINDS, PATTERNS
from spacy_sdp.training.distil.kinds_phrases import OPEN, Pattern, Phrase, Senses
from spacy_sdp.training.distil.kinds_stock import Stock


@pytest.fixture(scope="module")
def treebank():
    return list(formats.read(Path(__file__).parents[2] / "assets" / "sample" / "train.sdp"))


@pytest.fixture(scope="module")
def made(treebank):
    return generate_kinds(treebank, 300)


def named_edges(words, edges):
    return {(words[a], label, "_" if b == OPEN else words[b]) for a, b, label in edges}


def test_a_pattern_leads_open_edges_to_the_subject():
    phrases = {
        "party": Phrase(["the", "cook"], [(0, 1, "BV")], {}, 1),
        "do": Phrase(["peel", "figs"], [(0, OPEN, "ARG1"), (0, 1, "ARG2")], {}, 0),
    }
    pattern = Pattern("{party} may , alas , {do} | may=v_modal:e-h may>1>do do<party")
    words, edges, senses, head = pattern.fill(phrases.get, Senses([]), random.Random(0))
    assert named_edges(words, edges) == {
        ("the", "BV", "cook"),
        ("may", "ARG1", "peel"),
        ("peel", "ARG1", "cook"),
        ("peel", "ARG2", "figs"),
    }
    assert (head, senses) == (2, {2: "v_modal:e-h"})


def test_every_note_of_a_pattern_names_one_of_its_words():
    for text in {text for texts in PATTERNS.values() for text in texts}:
        pattern = Pattern(text)
        slots = {i for i, item in enumerate(pattern.items) if item[0] == "{"}
        assert slots <= pattern.nodes | set(pattern.bound), text


def test_a_predicate_keeps_the_edges_to_its_subject_open():
    edges = [(1, 0, "ARG1"), (1, 3, "ARG2"), (3, 0, "ARG1"), (3, 4, "ARG2")]
    senses = {0: "named:x-c", 1: "v:e-x-h", 3: "v:e-x-x", 4: "n:x"}
    sentence = Sentence(
        ["Ida", "tried", "to", "sell", "hats", "."],
        SemGraph(edges, [1], senses),
        lemmas=["Ida", "try", "to", "sell", "hat", "."],
        tags=["NNP", "VBD", "TO", "VB", "NNS", "."],
    )
    stock = Stock([sentence])
    assert [" ".join(c.predicate.words) for c in stock.active] == ["try to sell hats", "sell hats"]
    assert named_edges(*stock.active[0].predicate[:2]) == {
        ("try", "ARG1", "_"),
        ("try", "ARG2", "sell"),
        ("sell", "ARG1", "_"),
        ("sell", "ARG2", "hats"),
    }
    assert stock.past("try") == "tried"


def test_the_graphs_keep_the_rules_of_dm(made):
    assert len({tuple(sentence.words) for sentence in made}) == 300
    assert {sentence.id.split("-")[0] for sentence in made} == set(KINDS)
    for sentence in made:
        graph, order = sentence.graph, TopologicalSorter()
        assert len(graph.tops) == 1
        assert graph.tops[0] in graph.senses
        assert graph.nodes[-1] < len(sentence)
        assert len({frozenset((e.head, e.dep)) for e in graph.edges}) == len(graph.edges)
        roles = [(e.head, e.label) for e in graph.edges if e.label.startswith("ARG")]
        assert len(set(roles)) == len(roles)
        for edge in graph.edges:
            order.add(edge.head, edge.dep)
        order.prepare()


def test_a_gap_follows_a_verb_and_has_a_subject(made):
    gaps = [(s, i) for s in made for i, sense in s.graph.senses.items() if sense == GAP]
    assert len(gaps) > 15
    for sentence, i in gaps:
        edges, senses = sentence.graph.edges, sentence.graph.senses
        assert sentence.words[i] in ("and", "but", ",", ";")
        (before,) = [e.head for e in edges if e.dep == i and e.label.endswith(("_c", "conj"))]
        assert senses[before].startswith(("v", GAP))
        assert any((e.head, e.label) == (i, "ARG1") for e in edges)


def test_the_seed_decides(treebank):
    first, again, other = (generate_kinds(treebank, 10, seed) for seed in (0, 0, 1))
    assert first == again != other


def test_a_treebank_without_tags_gives_nothing(treebank):
    assert generate_kinds([Sentence(s.words, s.graph) for s in treebank], 10) == []


def test_no_test_sentence_is_made(made):
    lines = [line for kind in hard_kinds.KINDS.values() for line in kind.strip().splitlines()]
    held_out = {"".join(line.split(" | ")[0].lower().split()) for line in lines}
    assert len(held_out) == 120
    assert not held_out & {"".join(sentence.words).lower() for sentence in made}
