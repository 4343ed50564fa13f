"""Runs `spacy assemble` on the members that were trained on a corpus.

python -m scripts.assemble CORPUS
"""

import subprocess
import sys
from pathlib import Path

from spacy.util import load_config

from spacy_sdp import SdpError

from .corpora import get_corpus, split_path
from .running import run_folder, run_script


def main() -> None:
    name = sys.argv[1]
    corpus = get_corpus(name)
    config = load_config(Path("configs/ensemble.cfg"))
    config["nlp"]["lang"] = corpus.lang
    config["paths"]["dev"] = str(split_path(name, "dev"))
    config["corpora"]["dev"]["gold_columns"] = corpus.gold_columns
    for member in config["ensemble"]["members"]:
        model = run_folder(name, member) / "model-best"
        if not model.is_dir():
            raise SdpError(f"There is no model {model}. Run `train-members` first.")
        config["paths"][member] = str(model)
    if not corpus.dm_senses:
        config["nlp"]["pipeline"].remove("sdp_senses")
        del config["components"]["sdp_senses"]
    folder = run_folder(name, "ensemble")
    folder.mkdir(parents=True, exist_ok=True)
    config.to_disk(folder / "config.cfg", interpolate=False)
    command = ["spacy", "assemble", str(folder / "config.cfg"), str(folder / "model-best")]
    sys.exit(subprocess.run([sys.executable, "-m", *command]).returncode)


if __name__ == "__main__":
    run_script(main)
