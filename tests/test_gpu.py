"""With `spacy.require_gpu()`, the components give what they give on a CPU, and learn."""

import pytest
import spacy
import tiny
from thinc.compat import has_cupy_gpu

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not has_cupy_gpu, reason="needs a GPU and CuPy")]
TEXT = "Ann Berg founded Acme in 1990. She did not sell the firm, which makes shoes."


@pytest.fixture
def on_gpu():
    yield spacy.require_gpu
    spacy.require_cpu()


def facts(*names):
    nlp = spacy.blank("en")
    for name in names:
        nlp.add_pipe(name)
    return [fact.to_tuple(resolve=True) for fact in nlp(TEXT)._.sem_facts]


@pytest.mark.parametrize(
    "names",
    [
        ["sdp_graph"],
        ["sdp_graph", "sdp_roles"],
        ["sdp_graph", "sdp_roles", "sdp_entities"],
        ["sdp_transition", "sdp_senses"],
        ["sdp_rules", "sdp_senses"],
    ],
)
def test_the_bundled_weights(on_gpu, names):
    expected = facts(*names)
    on_gpu()
    assert expected and facts(*names) == expected


@pytest.mark.parametrize("factory", tiny.PARSERS)
def test_a_parser_learns_and_then_runs_on_a_cpu(on_gpu, factory, tmp_path):
    on_gpu()
    nlp = spacy.blank("en")
    tiny.add_parser(nlp, factory)
    assert tiny.learnt_by_heart(tiny.train(nlp))
    nlp.to_disk(tmp_path)
    spacy.require_cpu()
    assert tiny.learnt_by_heart(spacy.load(tmp_path))


def test_a_transformer_learns(on_gpu, small_transformer):
    on_gpu()
    nlp = spacy.blank("en")
    encoder = {"@architectures": "spacy_sdp.TransformerEncoder.v1", "name": str(small_transformer)}
    tiny.add_parser(nlp, "sdp_graph", encoder)
    assert tiny.learnt_by_heart(tiny.train(nlp, 200))
