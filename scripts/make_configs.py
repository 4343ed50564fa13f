"""Writes the .cfg files of configs/ from its template.yml."""

from spacy_sdp.training.systems import CONFIGS

from .template import render_configs

if __name__ == "__main__":
    for name, text in render_configs(CONFIGS / "template.yml").items():
        (CONFIGS / name).write_text(text, encoding="utf-8", newline="\n")
