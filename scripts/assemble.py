"""Runs `spacy assemble` on the members that were trained on a corpus.

python -m scripts.assemble CORPUS [SYSTEM]
"""

import argparse
import subprocess
import sys
from pathlib import Path

from spacy_sdp import SdpError

from .corpora import get_corpus, split_path
from .running import TRAINING, load_system, run_folder, run_script


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus")
    parser.add_argument("system", nargs="?", default="ensemble", help="a config in configs/")
    args = parser.parse_args()

    corpus, config = get_corpus(args.corpus), load_system(args.system)
    config["nlp"]["lang"] = corpus.lang
    paths, components = config["paths"], config["components"]
    paths["dev"] = str(split_path(args.corpus, "dev"))
    if "runs" in paths:
        paths["runs"] = str(TRAINING / args.corpus)
    for member in paths.keys() & set(config["ensemble"]["members"]):
        paths[member] = str(run_folder(args.corpus, member) / "model-best")
    if corpus.gold_columns:
        config["corpora"]["dev"]["gold_columns"] = corpus.gold_columns
    if "factory" in components.get("sdp_senses", {}) and not corpus.dm_senses:
        config["nlp"]["pipeline"].remove("sdp_senses")
        del components["sdp_senses"]
    for component in config.interpolate()["components"].values():
        if "source" in component and not Path(component["source"]).is_dir():
            raise SdpError(f"There is no model {component['source']}. Train the members first.")

    folder = run_folder(args.corpus, args.system)
    folder.mkdir(parents=True, exist_ok=True)
    config.to_disk(folder / "config.cfg", interpolate=False)
    command = ["spacy", "assemble", str(folder / "config.cfg"), str(folder / "model-best")]
    sys.exit(subprocess.run([sys.executable, "-m", *command]).returncode)


if __name__ == "__main__":
    run_script(main)
