"""Copies a trained component's weights into the package, as the bundled English model.

python -m scripts.bundle MODEL... COMPONENT

Of several parsers, one fine-tuned from the other, the weights are averaged.
"""

import sys
from typing import Any

import spacy

from spacy_sdp import SdpError
from spacy_sdp.formats.files import open_binary_output
from spacy_sdp.pipeline.base import BUNDLED_FOLDER
from spacy_sdp.pipeline.neural import NeuralParser

from .running import run_script


def main() -> None:
    *models, name = sys.argv[1:]
    components: list[Any] = [spacy.load(model).get_pipe(name) for model in models]
    trained = components[0]
    if isinstance(trained, NeuralParser):
        for nodes in zip(*(component.model.walk() for component in components)):
            for param in nodes[0].param_names:
                nodes[0].set_param(param, sum(node.get_param(param) for node in nodes) / len(nodes))
        trained.saved_dtype = "float16"
    packed = trained.to_bytes()
    default: Any = spacy.blank("en").add_pipe(name)
    try:
        default.from_bytes(packed)
    except SdpError as error:
        raise SdpError(f"Only a model with the default config can be bundled. {error}") from error
    path = BUNDLED_FOLDER / trained.bundled["en"]
    with open_binary_output(path) as stream:
        stream.write(packed)
    print(f"{path}: {len(packed) / 1e6:.1f} MB")


if __name__ == "__main__":
    run_script(main)
