import pytest
from hypothesis import given
from strategies import sized_graphs

from spacy_sdp import SemGraph, formats
from spacy_sdp.cli.main import main
from spacy_sdp.errors import SdpError
from spacy_sdp.graph import Sentence
from spacy_sdp.scoring import guess_representation, score_sentences

WORDS = ["Mary", "wants", "to", "sing", "!"]
TAGS = ["NNP", "VBZ", "TO", "VB", "."]
GOLD = SemGraph(
    [(1, 0, "ARG1"), (1, 3, "ARG2"), (3, 0, "ARG1")], [1], {0: "named", 1: "v:e-h", 3: "v:e"}
)


def sentence(graph, words=WORDS, **fields):
    return Sentence(words, graph, **{"tags": TAGS[: len(words)], **fields})


def score(system, gold=GOLD, **options):
    return score_sentences([sentence(gold)], [sentence(system, tags=None)], **options)


def test_a_wrong_label_counts_in_each_measure():
    scores = score(GOLD.replace(edges=[(1, 0, "ARG1"), (1, 3, "ARG2"), (3, 0, "ARG2")]))
    keys = ["LF", "UF", "LM", "UM", "NLF", "NUF", "PF", "FF", "SF", "sense_acc"]
    assert [scores[key] for key in keys] == [75, 100, 0, 100, 50, 100, 50, 50, 100, 100]
    assert scores["per_label"]["ARG2"] == pytest.approx(
        {"gold": 1, "system": 2, "P": 50, "R": 100, "F": 200 / 3}
    )


def test_sf_covers_verbal_predicates_and_accuracy_covers_all_words():
    scores = score(GOLD.replace(senses={1: "v:e-h", 2: "p", 3: "v:e-x"}))
    assert [scores[key] for key in ["PF", "FF", "SF", "sense_acc"]] == [100, 50, 50, 40]


def test_measures_that_gold_does_not_allow_are_left_out():
    scores = score(GOLD, gold=GOLD.replace(senses={}))
    assert "PF" in scores and not {"FF", "SF", "sense_acc"} & set(scores)
    assert "PF" not in score_sentences([sentence(GOLD, tags=None)], [sentence(GOLD)])


def test_punctuation_and_tops_can_be_left_out():
    system = GOLD.replace(edges=[*GOLD.edges, (1, 4, "punct")])
    assert (score(system)["LP"], score(system, punct=False)["LP"]) == (80, 100)
    system = GOLD.replace(tops=[3])
    assert (score(system)["LF"], score(system, tops=False)["LF"]) == (75, 100)


@pytest.mark.parametrize(
    "name, core, other", [("pas", "verb_ARG1", "aux_ARG1"), ("psd", "ACT-arg", "TWHEN")]
)
def test_only_core_edges_make_a_predication(name, core, other):
    gold, system = SemGraph([(1, 0, core), (1, 3, other)]), SemGraph([(1, 0, core)])
    assert guess_representation([gold]) == name
    assert (score(system, gold)["PF"], score(system, gold, representation="dm")["PF"]) == (100, 0)


def test_recall_goes_by_sharing_in_gold_and_precision_by_sharing_in_the_system():
    words = ["The", "cat", "woke", "ate", "left", "dogs", "barked"]
    tags = ["DT", "NN", "VBD", "VBD", "VBD", "NNS", "VBD"]
    kept = [(0, 1, "BV"), (2, 1, "ARG1"), (3, 1, "ARG1"), (6, 5, "ARG1")]
    gold = Sentence(words, SemGraph([*kept, (4, 1, "ARG1")], [2]), tags=tags)
    scores = score_sentences([gold], [Sentence(words, SemGraph([*kept, (4, 5, "ARG1")], [2]))])
    assert scores["per_subject_sharing"] == {
        "1": {"gold": 1, "system": 0, "P": 0, "R": 100},
        "2": {"gold": 0, "system": 4, "P": 75, "R": 0},
        "3-": {"gold": 3, "system": 0, "P": 0, "R": pytest.approx(200 / 3)},
    }
    assert scores["per_sharing"]["3-"] == {"gold": 4, "system": 3, "P": 100, "R": 75}


@given(sized_graphs(), sized_graphs())
def test_the_rows_by_sharing_add_up_to_all_edges(first, second):
    scores = score_sentences(*([Sentence(["w"] * 8, g)] for g, _ in (first, second)), tops=False)
    rows, correct = scores["per_sharing"].values(), 100 * scores["counts"]["labelled"]
    assert sum(row["R"] * row["gold"] for row in rows) == pytest.approx(correct)
    assert sum(row["P"] * row["system"] for row in rows) == pytest.approx(correct)
    assert "per_subject_sharing" not in scores


def test_unknown_representation():
    with pytest.raises(SdpError, match="dm, pas, psd"):
        score(GOLD, representation="amr")


@given(sized_graphs(), sized_graphs())
def test_swapping_the_files_swaps_precision_and_recall(first, second):
    one, other = ([Sentence(["w"] * 8, graph)] for graph, _ in (first, second))
    forward, backward = score_sentences(one, other), score_sentences(other, one)
    assert (forward["LP"], forward["UP"]) == (backward["LR"], backward["UR"])
    assert (forward["LF"], forward["NLF"]) == (backward["LF"], backward["NLF"])
    assert (forward["LM"] == 100) == (first[0] == second[0])


@pytest.mark.parametrize(
    "system, message",
    [
        ([WORDS, ["Mary", "likes"]], r"sentence 2 \(id b\), at word 2: .* 'wants', .* 'likes'"),
        ([WORDS, WORDS[:4]], r"at word 5: .* '!', .* the end of the sentence"),
        ([WORDS], r"system output ends after 1 sentences, .* \(id b\): 'Mary wants"),
        ([WORDS] * 3, "gold data ends after 2 sentences"),
    ],
)
def test_the_first_difference_is_named(system, message):
    gold = [sentence(GOLD, id="a"), sentence(GOLD, id="b")]
    with pytest.raises(SdpError, match=message):
        score_sentences(gold, [sentence(SemGraph(), words) for words in system])


def test_nothing_to_score():
    with pytest.raises(SdpError, match="gold data has no sentences"):
        score_sentences([], [])
    with pytest.raises(SdpError, match="system output has words but no graphs"):
        score(None)


def test_command_compares_two_formats(tmp_path, capsys):
    gold, system = str(tmp_path / "gold.sdp"), str(tmp_path / "system.conllu")
    formats.write([sentence(GOLD)], gold)
    formats.write([sentence(GOLD.replace(edges=GOLD.edges[:2]))], system)
    assert main(["score", gold, system, "--details"]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert "Labelled LP 100.00 LR 75.00 LF 85.71 LM 0.00" in lines
    assert "ARG1 2 1 100.00 50.00 66.67" in lines
    assert lines[-4] == "Verbs sharing an ARG1 gold system P R"
    assert lines[-2] == "2 2 0 0.00 50.00"

    formats.write([sentence(SemGraph([(1, 0, "ARG1")]), ["Mary", "sings"])], system)
    assert main(["score", gold, system]) == 1
    assert f"{system} has 'sings'" in capsys.readouterr().err
