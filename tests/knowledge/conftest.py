import pytest

from spacy_sdp.knowledge.documents import bundled_pipeline


@pytest.fixture(scope="session")
def bundled():
    return bundled_pipeline()
