import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """The project's files in an empty folder, as the current one, without any corpora."""
    for name in ("configs", "scripts", "assets/sample"):
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "project.yml", tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("SDP_DATA", raising=False)
    return tmp_path
