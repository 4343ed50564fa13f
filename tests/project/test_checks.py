"""The checks of `.ci/run` pass on harmless changes, and fail on deliberate breaks."""

import configparser
import re
import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("importlinter", reason="needs the dev extra")

CONTRACTS = Path(__file__).parents[2] / ".importlinter"


def write(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)


def lint(root, files):
    """The project's own contracts, on an empty package that has its layers."""
    contracts = configparser.ConfigParser()
    contracts.read(CONTRACTS)
    layers = re.findall(r"\w+", contracts["importlinter:contract:layers"]["layers"])
    packages = [".", "ml/pretrained", *layers]
    write(root / "spacy_sdp", {f"{package}/__init__.py": "" for package in packages} | files)
    program = "from importlinter.cli import lint_imports_command as lint; lint()"
    command = [sys.executable, "-c", program, CONTRACTS, "--no-cache"]
    return subprocess.run(command, cwd=root, capture_output=True, encoding="utf-8")


def test_imports_in_the_right_direction_pass(tmp_path):
    files = {
        "cli/parse.py": "from .. import graph, pipeline",
        "pipeline/parser.py": "from ..ml.pretrained import encoder",
        "ml/pretrained/encoder.py": "import torch, transformers, peft, safetensors",
    }
    result = lint(tmp_path, files)
    assert result.returncode == 0, result.stdout


def test_each_contract_fails_on_its_break(tmp_path):
    files = {
        "graph/edges.py": "def show():\n    from .. import display",
        "unplaced.py": "",
        "trees/one.py": "from . import two",
        "trees/two.py": "from . import one",
        "ml/lstm.py": "import torch.nn",
        "training/steps.py": "from peft import LoraConfig",
    }
    result = lint(tmp_path, files)
    assert result.returncode == 1
    assert "0 kept, 3 broken" in result.stdout
    for finding in [
        "graph.edges -> spacy_sdp.display",
        "unplaced",
        "lstm -> torch",
        "steps -> peft",
    ]:
        assert finding in result.stdout
