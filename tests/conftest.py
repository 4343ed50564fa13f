import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def sdp_data():
    """The folder of real corpora."""
    if not os.environ.get("SDP_DATA"):
        pytest.skip("needs the real corpora: set SDP_DATA")
    return Path(os.environ["SDP_DATA"]).resolve()
