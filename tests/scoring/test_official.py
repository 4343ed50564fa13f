"""Every figure that the official scorers print for real files."""

import json
import re

import pytest

from spacy_sdp import SemGraph, formats
from spacy_sdp.cli.main import main
from spacy_sdp.scoring import TOP_LABEL

COUNTS = {
    "edges in gold standard": "gold",
    "edges in system output": "system",
    "edges in common, labeled": "labelled",
    "edges in common, unlabeled": "unlabelled",
    "complete predications in gold standard": "gold_predicates",
    "complete predications in system output": "system_predicates",
    "semantic frames in gold standard": "gold_predicates",
    "semantic frames in system output": "system_predicates",
}


def score(capsys, *args):
    assert main(["score", "--json", *map(str, args)]) == 0
    return json.loads(capsys.readouterr().out)


def percent(fraction):
    """The toolkit prints 0/0 as NaN, where we give 0."""
    return pytest.approx(0 if fraction == "NaN" else 100 * float(fraction), abs=1e-4)


@pytest.mark.parametrize("name", ["dm", "psd"])
@pytest.mark.parametrize("tops", [True, False])
def test_sdp_toolkit(sdp_data, capsys, name, tops):
    cases = sdp_data / "scorer-cases"
    files = sdp_data / "sdp2015-sample" / f"{name}.sdp", cases / f"{name}.system.sdp"
    scores = score(capsys, *files, *([] if tops else ["--no-tops"]))
    report = (cases / f"{name}.expected.txt").read_text().split("## Scores ")[1 if tops else 2]

    figures = dict(re.findall(r"^([A-Z]{2}): (\S+)$", report, re.M))
    assert len(figures) == 14
    assert {key: scores[key] for key in figures} == {k: percent(v) for k, v in figures.items()}
    for title, key in COUNTS.items():
        assert f"Number of {title}: {scores['counts'][key]}\n" in report
    for key, table in zip(["per_label", "per_length"], report.split("### Breakdown")[1:]):
        rows = re.findall(r"^(\S+),(\d+),(\d+),(\S+),(\S+)$", table, re.M)
        expected = {
            kind.replace("-VIRTUAL-", TOP_LABEL): [int(gold), int(system), percent(p), percent(r)]
            for kind, gold, system, p, r in rows
        }
        assert {kind: list(row.values())[:4] for kind, row in scores[key].items()} == expected


@pytest.mark.parametrize("punct", [True, False])
def test_semeval_2016_script(sdp_data, capsys, punct):
    cases = sdp_data / "scorer-cases"
    files = sdp_data / "semeval2016" / "text.test.conll", cases / "text.test.system.conll.gz"
    scores = score(capsys, *files, *([] if punct else ["--no-punct"]))
    lines = (cases / "text.test.expected.txt").read_text().splitlines()
    keys, figures = lines[4:6] if punct else lines[1:3]
    assert [f"{scores[key]:.2f}%" for key in keys.split()] == figures.split()


def test_lf_is_the_ud_scripts_elas(sdp_data, capsys, tmp_path):
    udeval = pytest.importorskip("udtools.udeval")
    sentences = list(formats.read(sdp_data / "ewt" / "en_ewt-ud-dev.conllu.gz"))
    gold, system = tmp_path / "gold.conllu", tmp_path / "system.conllu"
    formats.write(sentences, gold)
    assert re.search(r"^\d+\.1\t", gold.read_text("utf8"), re.M), "needs empty nodes"
    for number, sentence in enumerate(sentences):
        edges = [
            (edge.head, edge.dep, "dep" if (number + i) % 7 == 0 else edge.label)
            for i, edge in enumerate(sentence.graph.edges)
            if (number + i) % 11
        ]
        if number % 3 == 0 and len(sentence) > 2:
            edges.append((0, 2, "obl:with"))
        sentence.graph = SemGraph(edges, sentence.graph.tops if number % 5 else [0])
    formats.write(sentences, system)

    elas = udeval.evaluate(*(udeval.load_conllu_file(str(path)) for path in (gold, system)))["ELAS"]
    scores = score(capsys, gold, system)
    assert 60 < scores["LF"] < 90
    expected = [100 * elas.precision, 100 * elas.recall, 100 * elas.f1]
    assert [scores["LP"], scores["LR"], scores["LF"]] == pytest.approx(expected, abs=1e-9)
