import re
from graphlib import TopologicalSorter
from itertools import islice, takewhile

import pytest

from spacy_sdp import formats
from spacy_sdp.redwoods import read_profile
from spacy_sdp.scoring import score_sentences

pytest.importorskip("delphin")


def test_agreement_with_the_official_graphs(sdp_data):
    official = {s.id: s for s in formats.read(sdp_data / "sdp2015-sample" / "dm.sdp")}
    last = max(official)
    converted = takewhile(lambda s: s.id <= last, read_profile(sdp_data / "redwoods" / "wsj00"))
    system = [s for s in converted if s.id in official and s.words == official[s.id].words]
    assert len(system) == 64
    assert score_sentences([official[s.id] for s in system], system)["LF"] >= 93


@pytest.mark.parametrize("profile", ["mrs", "wsj08", "ws201", "wlb03", "vm6", "trec"])
def test_graphs_are_well_formed(sdp_data, profile):
    sentences = list(islice(read_profile(sdp_data / "redwoods" / profile), 100))
    assert len(sentences) == 100
    for sentence in sentences:
        graph = sentence.graph
        assert not re.search(r"[⌊⌋¦\s]|</?\w+/?>", "".join(sentence.words))
        assert len(graph.tops) == 1
        assert list(graph.senses) == graph.nodes
        assert len({(edge.head, edge.dep) for edge in graph.edges}) == len(graph.edges)
        order = TopologicalSorter()
        for edge in graph.edges:
            order.add(edge.dep, edge.head)
        order.prepare()  # raises on a cycle
