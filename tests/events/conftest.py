import pytest
import spacy

ACQUISITION = [
    "[Acme](buyer) bought [Zenith](target) for [$5 million](price) in [2019](date).",
    "[Acme](buyer) acquired [Zenith](target).",
]


@pytest.fixture(scope="session")
def bundled():
    nlp = spacy.blank("en")
    for name in ("sdp_graph", "sdp_roles", "sdp_entities"):
        nlp.add_pipe(name)
    return nlp


@pytest.fixture
def with_examples(bundled):
    """Gives the bundled pipeline with `sdp_events`, whose one type is "event"."""

    def add(examples=ACQUISITION, **config):
        bundled.add_pipe("sdp_events", config={"examples": {"event": examples}, **config})
        return bundled

    yield add
    for name in bundled.component_names[3:]:
        bundled.remove_pipe(name)
