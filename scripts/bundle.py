"""Copies a trained component's weights into the package, as the bundled English model.

python -m scripts.bundle MODEL... COMPONENT

Of several parsers, one fine-tuned from the other, the weights are averaged.
"""

import sys
from typing import Any

import spacy

from .bundled.bundling import bundle
from .running import run_script


def main() -> None:
    *models, name = sys.argv[1:]
    components: list[Any] = [spacy.load(model).get_pipe(name) for model in models]
    path = bundle(*components)
    print(f"{path}: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    run_script(main)
