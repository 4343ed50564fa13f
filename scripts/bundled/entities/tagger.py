"""The bounds and types of proper names, by a public tagger. It needs PyTorch."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from safetensors import safe_open
from spacy.lang.en import STOP_WORDS
from spacy.util import minibatch

from spacy_sdp.entities.passage import Passage
from spacy_sdp.ml.pretrained import int8
from spacy_sdp.ml.pretrained.base import open_base
from spacy_sdp.ml.pretrained.files import find_file
from spacy_sdp.ml.pretrained.network import WordEncoder
from spacy_sdp.ml.pretrained.pieces import SAMPLE

TAGGER = "dslim/bert-base-NER"
# The tagger's fourth class has works, events and adjectives of nations.
TYPES = {"PER": "person", "ORG": "organization", "LOC": "place", "MISC": ""}
_TAGS = ["O", *(f"{place}-{kind}" for kind in TYPES for place in "BI")]
# How much of a name's type comes from the document's other mentions of it.
_POOLED = 0.5


class TaggedName(NamedTuple):
    start: int
    end: int
    type: str
    chance: float


class Tagger:
    def __init__(self) -> None:
        model, self.cutter = open_base(TAGGER, None)
        self.network = WordEncoder(model.requires_grad_(False), autocast=False).eval()
        sample = self.cutter.windows([sentence.split() for sentence in SAMPLE])
        int8.to_int8(model, lambda: self.network(sample))
        numbers = json.loads(find_file(TAGGER, "config.json").read_bytes())["label2id"]
        with safe_open(find_file(TAGGER, "model.safetensors"), "numpy") as file:
            self.weight, self.bias = (
                file.get_tensor(f"classifier.{name}")[[numbers[tag] for tag in _TAGS]]
                for name in ("weight", "bias")
            )

    def __call__(self, passages: Sequence[Passage]) -> np.ndarray:
        """The chances of the tags, a row a word."""
        words = [word for passage in passages for word in passage.words]
        lengths = np.concatenate([np.bincount(passage.sentence) for passage in passages])
        sentences = np.split(np.arange(len(words)), np.cumsum(lengths)[:-1])
        may_name = np.array([not w.islower() and w.lower() not in STOP_WORDS for w in words])
        may_name &= np.array([word[0].isalpha() for word in words])
        chances = np.zeros((len(words), len(_TAGS)), "float16")
        chances[:, 0] = 1
        wanted = sorted((rows for rows in sentences if may_name[rows].any()), key=len)
        for batch in minibatch(wanted, 64):
            windows = self.cutter.windows([[words[i] for i in rows] for rows in batch])
            # It learnt to tag a word's first piece.
            windows.word_of_piece[1:][np.diff(windows.word_of_piece) == 0] = -1
            with torch.no_grad():
                scores = self.network(windows).numpy() @ self.weight.T + self.bias
            chances[np.concatenate(batch)] = torch.softmax(torch.from_numpy(scores), 1).numpy()
        return chances


def tag_names(passages: Sequence[Passage], folder: Path) -> list[list[TaggedName]]:
    """Each passage's names. The tags are kept in `folder`, as they take minutes."""
    text = "\n".join(" ".join(passage.words) for passage in passages)
    path = folder / f"names-{hashlib.sha256(text.encode()).hexdigest()[:16]}.npy"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        np.save(path, Tagger()(passages))
    parts = np.split(np.load(path), np.cumsum([len(passage) for passage in passages])[:-1])
    return list(map(read_names, passages, parts))


def read_names(passage: Passage, chances: np.ndarray) -> list[TaggedName]:
    best, bounds = chances.argmax(axis=1), list[list[int]]()
    for row in np.flatnonzero(best).tolist():
        goes_on = bounds and bounds[-1][1] == row > passage.sentence_start[row]
        if goes_on and _TAGS[best[row]][0] == "I":
            bounds[-1][1] += 1
        else:
            bounds.append([row, row + 1])
    by_type = chances[:, 1:].reshape(len(chances), len(TYPES), 2).sum(axis=2, dtype="float32")
    own = [by_type[start:end].mean(axis=0) for start, end in bounds]
    alike = defaultdict(list)
    for (start, end), types in zip(bounds, own):
        alike[tuple(passage.words[start:end])].append(types)
    means = {words: np.mean(types, axis=0) for words, types in alike.items()}
    names = []
    for (start, end), types in zip(bounds, own):
        types = (1 - _POOLED) * types + _POOLED * means[tuple(passage.words[start:end])]
        names.append(TaggedName(start, end, [*TYPES.values()][types.argmax()], types.max()))
    return names
