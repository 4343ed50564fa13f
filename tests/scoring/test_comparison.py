import json
import random
from statistics import NormalDist, stdev

import pytest

from spacy_sdp import SemGraph, Sentence, formats
from spacy_sdp.cli.main import main
from spacy_sdp.scoring import score_sentences
from spacy_sdp.scoring.comparison import compare_systems
from spacy_sdp.scoring.description import describe


def treebank(rights):
    """Each sentence has four edges, of which so many have the gold label."""
    graphs = ([(0, i + 1, "A" if i < right else "B") for i in range(4)] for right in rights)
    return [Sentence(list("abcd."), SemGraph(edges, [0])) for edges in graphs]


GOLD = treebank([4] * 300)


def test_the_interval_is_that_of_a_paired_mean():
    """With as many edges in every sentence, LF is a mean, whose interval has a formula."""
    rng = random.Random(0)
    one = [rng.randint(1, 4) for _ in GOLD]
    other = [right - (rng.random() < 0.2) for right in one]
    found = compare_systems(GOLD, treebank(one), treebank(other), tops=False)
    gains = [25 * (a - b) for a, b in zip(one, other)]
    error = NormalDist().inv_cdf(0.975) * stdev(gains) / len(gains) ** 0.5
    assert found["LF"] == pytest.approx(score_sentences(GOLD, treebank(one), tops=False)["LF"])
    assert found["difference"] == pytest.approx(sum(gains) / len(gains))
    expected = [found["difference"] - error, found["difference"] + error]
    assert found["interval"] == pytest.approx(expected, abs=0.12) and found["differs"]


def test_the_command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, rights in {"gold": [4] * 30, "a": [4, 3, 2] * 10, "b": [2, 3, 4] * 10}.items():
        formats.write(treebank(rights), f"{name}.sdp")
    assert main(["score", "gold.sdp", "a.sdp", "--against", "b.sdp"]) == 0
    assert "cannot tell the two apart" in capsys.readouterr().out
    assert (
        main(["score", "gold.sdp", "gold.sdp", "--against", "b.sdp", "--json", "--no-punct"]) == 0
    )
    found = json.loads(capsys.readouterr().out)["against"]
    assert found["differs"] and found["other_LF"] == pytest.approx(100 * 11 / 12)


def test_a_description_counts_shared_arguments_and_cycles():
    control = SemGraph([(1, 0, "ARG1"), (1, 3, "ARG2"), (3, 0, "ARG1")], [1])
    found = describe([control, SemGraph([(0, 1, "x"), (1, 0, "x"), (1, 0, "y")])])
    assert found.labels == {"ARG1": 2, "ARG2": 1, "x": 2, "y": 1}
    assert (found.arguments, found.shared, found.cyclic, found.topless) == (4, 1, 1, 1)
